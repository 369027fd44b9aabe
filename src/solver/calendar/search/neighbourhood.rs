//! Fix-and-optimise: most of a solution is held as it is, and the rest is solved again as a small programme.

use crate::network::Network;
use crate::solver::calendar::bound::cuts::Separator;
use crate::solver::calendar::clock::{Clock, OutOfTime};
use crate::solver::calendar::dice::Dice;
use crate::solver::calendar::lp::{Ending, Lp};
use crate::solver::calendar::mip::{Mip, Pseudocosts};
use crate::solver::calendar::model::{Model, NO_ITEM, Role};
use crate::solver::calendar::planes::Plane;
use crate::solver::calendar::solution::{Lots, Solution};
use crate::solver::range::Range;
use itertools::{Itertools, chain, iproduct};
use std::ops::Range as Periods;

const ROUNDS_OF_CUTS: usize = 10;
/// In parts, where a stock is short.
const MARGIN_OF_A_REPAIR: f64 = 3.0;
const NONE: u32 = u32::MAX;

/// The lots of some items may change within some periods, and of some of those, whether they are used.
#[derive(Clone, Default)]
pub struct Neighbourhood {
    pub switching: Vec<usize>,
    pub resizing: Vec<usize>,
    pub switch_periods: Periods<usize>,
    pub size_periods: Periods<usize>,
    /// Only the switches that the relaxation has otherwise may change.
    pub follows_relaxation: bool,
    pub is_a_repair: bool,
    /// A switch that must be turned off, and how much worse the solution may get for that.
    pub kick: Option<(u32, f64)>,
}

/// To lower: the greater of two planes, and the breaches.
#[derive(Clone, Copy)]
pub struct Objective {
    pub planes: [Plane; 2],
    pub penalty: f64,
    /// A gain that is not worth a search.
    pub tolerance: f64,
}

impl Objective {
    pub fn of(&self, solution: &Solution) -> f64 {
        self.planes[0].at(&solution.objectives).max(self.planes[1].at(&solution.objectives))
            + self.penalty * solution.breach
    }

    /// By the first plane.
    pub fn cost_of(&self, model: &Model, index: usize) -> f64 {
        let variable = &model.variables[index];
        let breach = if variable.role.is_breach() { self.penalty / variable.size } else { 0.0 };
        self.planes[0].slope(variable) + breach
    }
}

pub struct Outcome {
    pub better: Option<Solution>,
    /// Whether the search came to its end.
    pub is_exhausted: bool,
}

pub struct Subproblem<'a> {
    pub network: &'a Network,
    pub model: &'a Model,
    pub solution: &'a Solution,
    /// Of the model's variables, for the lead time that is allowed.
    pub ranges: &'a [Range],
    pub objective: Objective,
    pub lots: Lots,
    /// The relaxation's values.
    pub relaxed: &'a [f64],
}

/// The variables that are free, and for each of the model's, its position among them.
struct Free {
    variables: Vec<u32>,
    positions: Vec<u32>,
    rows: Vec<u32>,
}

impl Subproblem<'_> {
    /// The neighbourhood's lots, and all that follows from them: stocks, fees and breaches.
    fn free(&self, neighbourhood: &Neighbourhood, may_breach: bool) -> Free {
        let (model, values) = (self.model, &self.solution.values);
        let mut free =
            Free { variables: Vec::new(), positions: vec![NONE; model.variables.len()], rows: Vec::new() };
        let add = |free: &mut Free, index: u32| {
            if free.positions[index as usize] == NONE && self.ranges[index as usize].high > 0.0 {
                free.positions[index as usize] = free.variables.len() as u32;
                free.variables.push(index);
            }
        };
        for (items, may_switch) in [(&neighbourhood.switching, true), (&neighbourhood.resizing, false)] {
            for (&item, period) in iproduct!(items, neighbourhood.size_periods.clone()) {
                for piece in &model.items[item].pieces[period] {
                    let differs = |switch: u32| {
                        self.relaxed
                            .get(switch as usize)
                            .is_none_or(|relaxed| (values[switch as usize] - relaxed).abs() > 1e-3)
                    };
                    let is_open = !neighbourhood.follows_relaxation || piece.switch.is_none_or(differs);
                    if may_switch && is_open && neighbourhood.switch_periods.contains(&period) {
                        chain!(piece.switch, piece.fee, [piece.extra])
                            .for_each(|index| add(&mut free, index));
                    } else if piece.switch.is_none_or(|switch| values[switch as usize] > 0.0) {
                        add(&mut free, piece.extra);
                    }
                }
            }
        }
        let (mut is_taken, mut next) = (vec![false; model.rows.len()], 0);
        while let Some(&index) = free.variables.get(next) {
            for &(row, _) in model.rows_of.of(index as usize) {
                if !std::mem::replace(&mut is_taken[row as usize], true) {
                    free.rows.push(row);
                    let determines = model.determines[row as usize];
                    chain!(
                        determines.variable,
                        determines.allowance,
                        determines.breach.filter(|_| may_breach)
                    )
                    .for_each(|index| add(&mut free, index));
                }
            }
            next += 1;
        }
        free
    }

    /// Adds a row with the held variables' part taken into its range. One with a single variable left narrows that.
    fn add_row(&self, lp: &mut Lp, free: &Free, terms: &[(u32, f64)], range: Range) {
        let (mut own, mut held) = (Vec::new(), 0.0);
        for &(index, coefficient) in terms {
            match free.positions[index as usize] {
                NONE => held += coefficient * self.solution.values[index as usize],
                position if coefficient != 0.0 => own.push((position, coefficient)),
                _ => {}
            }
        }
        let range = Range { low: range.low - held, high: range.high - held };
        let role = |position: u32| self.model.variables[free.variables[position as usize] as usize].role;
        match own[..] {
            [] => {}
            [(position, coefficient)] if role(position).is_whole() => {
                let (low, high) = (range.low / coefficient, range.high / coefficient);
                let whole = match self.lots.are_whole(role(position)) {
                    true => {
                        Range { low: (low.min(high) - 1e-9).ceil(), high: (low.max(high) + 1e-9).floor() }
                    }
                    false => Range { low: low.min(high), high: low.max(high) },
                };
                let narrowed = lp.range(position as usize).within(whole);
                lp.set_range(position as usize, Range { low: narrowed.low.min(narrowed.high), ..narrowed });
            }
            _ => lp.add_row(&own, range),
        }
    }

    /// With one more variable, for how far the second plane is above the first. Returns the present objective too.
    fn programme(&self, free: &Free) -> (Lp, f64) {
        let (model, values, [first, second]) = (self.model, &self.solution.values, self.objective.planes);
        let above = Plane {
            cost: second.cost - first.cost,
            co2: second.co2 - first.co2,
            constant: second.constant - first.constant,
        };
        let (now, mut terms) = (above.at(&self.solution.objectives), Vec::new());
        let (mut most, mut size, mut free_part) = (now.max(0.0), 0.0_f64, 0.0);
        for (&index, position) in free.variables.iter().zip(0..) {
            let variable = &model.variables[index as usize];
            let coefficient = above.slope(variable);
            terms.push((position, coefficient));
            (most, size) =
                (most + coefficient.abs() * variable.range.high, size.max(coefficient.abs() * variable.size));
            free_part += coefficient * values[index as usize];
        }
        let variables = free
            .variables
            .iter()
            .map(|&index| (self.ranges[index as usize], model.variables[index as usize].size));
        let mut lp = Lp::new(variables.chain([(Range::up_to(most), size)]));
        for row in free.rows.iter().map(|&row| &model.rows[row as usize]) {
            self.add_row(&mut lp, free, &row.terms, row.range);
        }
        terms.push((free.variables.len() as u32, -1.0));
        if first != second {
            lp.add_row(&terms, Range::at_most(free_part - now));
        }
        let mut costs: Vec<f64> =
            free.variables.iter().map(|&index| self.objective.cost_of(model, index as usize)).collect();
        let parts = free.variables.iter().zip(&costs).map(|(&index, cost)| cost * values[index as usize]);
        let present = parts.sum::<f64>() + now.max(0.0);
        costs.push(1.0);
        lp.set_costs(&costs, true);
        (lp, present)
    }

    /// The stocks of parts that a repair is to make up.
    fn short_stocks(&self, neighbourhood: &Neighbourhood) -> impl Iterator<Item = u32> {
        let is_repaired = move |&&item: &&usize| neighbourhood.is_a_repair && item >= self.model.heads;
        let items = neighbourhood.switching.iter().filter(is_repaired).map(|&item| &self.model.items[item]);
        let stocks = items.flat_map(|item| {
            neighbourhood.switch_periods.clone().map(|period| (item.stock[period], item.from_nowhere[period]))
        });
        stocks.filter(|pair| self.solution.values[pair.1 as usize] > 0.0).map(|pair| pair.0)
    }

    /// Keeps the switches, and makes all lots whole. That may take breaches.
    pub async fn round(&self, clock: &mut Clock) -> Result<Option<Solution>, OutOfTime> {
        let (model, resizing) = (self.model, (0..self.model.items.len()).collect());
        let free = self.free(
            &Neighbourhood { resizing, size_periods: 0..model.periods, ..Neighbourhood::default() },
            true,
        );
        let mut mip = Mip::new(self.programme(&free).0, model, free.variables, self.objective.tolerance);
        mip.forbid_breaches();
        clock.spend(30 * mip.variables.len()).await?;
        let (is_whole, mut values) =
            (mip.round_lots(clock, f64::INFINITY).await?, self.solution.values.clone());
        mip.write(&mut values);
        Ok(is_whole.then(|| Solution::settle(model, values, Lots::Whole)).flatten())
    }

    /// Anneals the neighbourhood's switches. `heat` is shared among those that are on.
    pub async fn anneal(
        &self,
        neighbourhood: &Neighbourhood,
        (clock, dice): (&mut Clock, &mut Dice),
        pseudocosts: &mut Pseudocosts,
        (heat, work): (f64, u64),
    ) -> Result<Option<Solution>, OutOfTime> {
        let (free, mut values) = (self.free(neighbourhood, false), self.solution.values.clone());
        let (lp, present) = self.programme(&free);
        let mut mip = Mip::new(lp, self.model, free.variables, self.objective.tolerance);
        mip.anneal(clock, dice, &values, (heat, work)).await?;
        let money = 1.0 / self.objective.planes[0].cost.max(f64::MIN_POSITIVE.sqrt());
        let cutoff = present - self.objective.tolerance;
        let (_, is_found) =
            mip.search(clock, pseudocosts, (cutoff, money), (work / 10, self.lots), &mut values).await?;
        let better = is_found.then(|| Solution::settle(self.model, values, self.lots)).flatten();
        Ok(better.filter(|better| self.objective.of(better) < self.objective.of(self.solution)))
    }

    pub async fn solve(
        &self,
        neighbourhood: &Neighbourhood,
        clock: &mut Clock,
        pseudocosts: &mut Pseudocosts,
        work: u64,
    ) -> Result<Outcome, OutOfTime> {
        let (model, free) = (self.model, self.free(neighbourhood, neighbourhood.is_a_repair));
        let ((mut lp, present), mut leeway) = (self.programme(&free), 0.0);
        if let Some((switch, loss)) =
            neighbourhood.kick.filter(|kick| free.positions[kick.0 as usize] != NONE)
        {
            lp.set_range(free.positions[switch as usize] as usize, Range::only(0.0));
            leeway = loss;
        }
        let (cutoff, first_cut) = (present + leeway - self.objective.tolerance, lp.row_count());
        clock.spend(30 * free.variables.len() + model.variables.len() / 4).await?;
        let mut mip = Mip::new(lp, model, free.variables.clone(), self.objective.tolerance);

        let short = self.short_stocks(neighbourhood).map(|stock| free.positions[stock as usize]);
        short
            .filter(|&position| position != NONE)
            .for_each(|position| mip.keep_margin(position as usize, MARGIN_OF_A_REPAIR));

        let is_free =
            |item: usize| neighbourhood.switching.contains(&item) || neighbourhood.resizing.contains(&item);
        let fixed = |user: usize| (!is_free(user)).then_some(&self.solution.values[..]);
        let separator = Separator::new(self.network, model, neighbourhood.switching.iter().copied(), &fixed);
        let (mut values, periods) = (self.solution.values.clone(), &neighbourhood.switch_periods);
        // They hold for plans, and parts that a breach brings would break them.
        let rounds = if neighbourhood.is_a_repair { 0 } else { ROUNDS_OF_CUTS };
        for round in 0..=rounds {
            if clock.solve(&mut mip.lp, cutoff).await? != Ending::Optimal {
                return Ok(Outcome { better: None, is_exhausted: true });
            }
            let variables = free.variables.iter().map(|&index| index as usize);
            let cuts = match round < rounds {
                true => separator.cuts_near(
                    &mut values,
                    variables.zip(mip.lp.values()),
                    round > 0,
                    periods.clone(),
                ),
                false => Vec::new(),
            };
            clock.spend(10 * free.variables.len()).await?;
            mip.lp.drop_slack_rows(first_cut);
            if cuts.is_empty() {
                break;
            }
            cuts.iter().for_each(|cut| self.add_row(&mut mip.lp, &free, &cut.terms, cut.range));
        }
        let money = 1.0 / self.objective.planes[0].cost.max(f64::MIN_POSITIVE.sqrt());
        let (is_exhausted, is_found) =
            mip.search(clock, pseudocosts, (cutoff, money), (work, self.lots), &mut values).await?;
        clock.spend(if is_found { 3 * values.len() } else { 0 }).await?;
        let better = is_found.then(|| Solution::settle(model, values, self.lots)).flatten();
        Ok(Outcome {
            better: better
                .filter(|better| self.objective.of(better) < self.objective.of(self.solution) + leeway),
            is_exhausted,
        })
    }
}

impl Model {
    /// The items whose lots are in a variable's rows, or for one of an item, that item.
    pub fn items_beside(&self, index: usize) -> Vec<usize> {
        let terms = self.rows_of.of(index).iter().flat_map(|&(row, _)| &self.rows[row as usize].terms);
        let lots = terms
            .map(|term| &self.variables[term.0 as usize])
            .filter(|variable| variable.item != NO_ITEM && variable.role != Role::Stock);
        lots.map(|variable| variable.item as usize).sorted_unstable().dedup().collect()
    }
}
