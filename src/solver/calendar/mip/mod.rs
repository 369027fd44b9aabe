//! The search for whole solutions of one linear programme: two dives, a small branch and bound, annealing,
//! and the rounding of lots. They find solutions and prove nothing.

mod annealing;
mod rounding;

use super::clock::{Clock, OutOfTime};
use super::lp::{Ending, Lp};
use super::model::{Model, Role, Variable};
use super::solution::Lots;
use crate::solver::range::Range;
use crate::sorting::Sort;
use std::collections::HashSet;

/// A switch this near to 0 or 1 is taken for it. Fixing it there then shows whether that was so.
const SWITCH_TOLERANCE: f64 = 1e-5;
/// The relaxation uses the rules' tolerance, and is that far from whole lots.
const LOT_TOLERANCE: f64 = 2e-5;

/// Making lots whole takes as long as a hundred nodes, so a search ends after this many tries.
const MOST_ROUNDINGS: usize = 3;

/// However slow its pivots are.
const LEAST_NODES: u64 = 40;

/// About a twentieth of a second, in the operations that the simplex method counts.
const WORK_OF_A_DIVE: u64 = 5_000_000;

pub fn is_fractional(role: Role, value: f64) -> bool {
    (value - value.round()).abs() > if role.is_binary() { SWITCH_TOLERANCE } else { LOT_TOLERANCE }
}

/// What branching on each of the model's variables has cost so far, a unit down and up.
pub struct Pseudocosts(Vec<[f64; 2]>);

impl Pseudocosts {
    /// To start with, a variable is worth a share of what it costs.
    pub fn new(model: &Model) -> Self {
        let guess = |role: Role, cost: f64| cost * if role == Role::Fee { 1.0 } else { 0.1 };
        Self(model.variables.iter().map(|variable| [guess(variable.role, variable.cost); 2]).collect())
    }

    pub fn score(&self, variable: usize, value: f64) -> f64 {
        let ([down, up], fraction) = (self.0[variable], value - value.floor());
        let least = 0.01 * (down + up) + 1e-9;
        (down * fraction).max(least * fraction) * (up * (1.0 - fraction)).max(least * (1.0 - fraction))
    }

    /// `loss` is in money.
    pub fn learn(&mut self, variable: usize, from: f64, to: Range, loss: f64) {
        let (side, moved) = if to.low > from { (1, to.low - from) } else { (0, from - to.high) };
        self.0[variable][side] = 0.5 * (self.0[variable][side] + loss.max(0.0) / moved.max(0.01));
    }
}

pub struct Mip<'a> {
    pub lp: Lp,
    model: &'a Model,
    /// For each of the programme's variables that is the model's, which one.
    pub variables: Vec<u32>,
    /// The positions of the whole ones: the binaries and then the lots, each by period.
    whole: Vec<(usize, Role)>,
    /// The ranges to go back to.
    trail: Vec<(usize, Range)>,
    /// The stocks that keep a margin until the lots are rounded, with their true ranges.
    margins: Vec<(usize, Range)>,
    /// A change of the objective that is too small to matter.
    pub tolerance: f64,
}

impl<'a> Mip<'a> {
    pub fn new(lp: Lp, model: &'a Model, variables: Vec<u32>, tolerance: f64) -> Self {
        let of = |position: usize| &model.variables[variables[position] as usize];
        let mut whole: Vec<(usize, Role)> = (0..variables.len())
            .map(|position| (position, of(position).role))
            .filter(|pair| pair.1.is_whole())
            .collect();
        whole.sort_on(|variable| (!variable.1.is_binary(), of(variable.0).period));
        Self { lp, model, variables, whole, trail: Vec::new(), margins: Vec::new(), tolerance }
    }

    /// `values` with the programme's in the place of the model's.
    pub fn write(&self, values: &mut [f64]) {
        for (&variable, value) in self.variables.iter().zip(self.lp.values()) {
            values[variable as usize] = value;
        }
    }

    fn variable(&self, position: usize) -> &'a Variable {
        &self.model.variables[self.variables[position] as usize]
    }

    fn narrow(&mut self, position: usize, side: Range) {
        let range = self.lp.range(position);
        self.trail.push((position, range));
        self.lp.set_range(position, range.within(side));
    }

    fn hold(&mut self, position: usize) {
        self.narrow(position, Range::only(self.lp.value(position).round() + 0.0));
    }

    fn back_to(&mut self, mark: usize) {
        for (position, range) in self.trail.drain(mark..).rev() {
            self.lp.set_range(position, range);
        }
    }

    fn sides(&self, position: usize) -> [Range; 2] {
        let value = self.lp.value(position);
        [Range::from(value.ceil()), Range::up_to(value.floor())]
    }

    async fn holds(&mut self, clock: &mut Clock, cutoff: f64) -> Result<bool, OutOfTime> {
        Ok(clock.solve(&mut self.lp, cutoff).await? == Ending::Optimal)
    }

    fn fractional(&self, last_role: Role) -> impl Iterator<Item = (usize, Role)> + '_ {
        self.whole.iter().copied().filter(move |&(position, role)| {
            role <= last_role && is_fractional(role, self.lp.value(position))
        })
    }

    /// Takes the better side of a fraction, or with `is_hasty` the upper if that costs no more than the tolerance.
    async fn round(
        &mut self,
        position: usize,
        [up, down]: [Range; 2],
        is_hasty: bool,
        clock: &mut Clock,
        cutoff: f64,
    ) -> Result<bool, OutOfTime> {
        let (mark, before) = (self.trail.len(), self.lp.objective());
        self.narrow(position, up);
        let upper = self.holds(clock, cutoff).await?.then(|| self.lp.objective());
        if upper.is_some_and(|upper| is_hasty && upper <= before + self.tolerance) {
            return Ok(true);
        }
        self.back_to(mark);
        self.narrow(position, down);
        if self.holds(clock, upper.unwrap_or(cutoff)).await? {
            return Ok(true);
        }
        self.back_to(mark);
        if upper.is_some() {
            self.narrow(position, up);
        }
        Ok(self.holds(clock, cutoff).await? && upper.is_some())
    }

    /// Makes the switches leave room for rounding.
    pub fn keep_margin(&mut self, position: usize, units: f64) {
        let range = self.lp.range(position);
        self.margins.push((position, range));
        self.lp.set_range(position, Range { low: (range.low + units).min(range.high), ..range });
    }

    pub fn forbid_breaches(&mut self) {
        for position in 0..self.variables.len() {
            if self.variable(position).role.is_breach() {
                self.lp.set_range(position, Range::only(0.0));
            }
        }
    }

    /// Lets the rules be broken, at their penalty. Returns whether that is new.
    fn allow_breaches(&mut self) -> bool {
        let mut is_new = false;
        for position in 0..self.variables.len() {
            let variable = self.variable(position);
            if variable.role.is_breach() && self.lp.range(position) != variable.range {
                self.lp.set_range(position, variable.range);
                is_new = true;
            }
        }
        is_new
    }

    /// Holds the switches as they are. Returns whether there is still a solution.
    async fn fix_switches(&mut self, clock: &mut Clock, cutoff: f64) -> Result<bool, OutOfTime> {
        for index in 0..self.whole.partition_point(|pair| pair.1.is_binary()) {
            self.hold(self.whole[index].0);
        }
        if cutoff.is_finite() {
            self.holds(clock, cutoff).await
        } else {
            self.holds_with_breaches(clock).await
        }
    }

    /// Turns switches on, the fullest first and many at a time. Where that is stuck, it goes on with breaches.
    pub async fn dive_quickly(&mut self, clock: &mut Clock) -> Result<bool, OutOfTime> {
        let mut most = usize::MAX;
        while self.holds_with_breaches(clock).await? {
            let mut open: Vec<usize> = self.fractional(Role::Switch).map(|pair| pair.0).collect();
            open.sort_with(|&a, &b| self.lp.value(b).total_cmp(&self.lp.value(a)));
            clock.spend(self.whole.len()).await?;
            let (count, mark, mut taken) = ((open.len() / 2).min(most), self.trail.len(), HashSet::new());
            if count <= 1 {
                let Some(&position) = open.first() else { return Ok(true) };
                if !(self.round(position, self.sides(position), false, clock, f64::INFINITY).await?
                    || self.allow_breaches())
                {
                    break;
                }
                most = most.max(1).saturating_mul(2);
                continue;
            }
            // Switches of one item and period stand in for each other, so one of them is enough for a step.
            for &position in &open[..count] {
                let variable = self.variable(position);
                if taken.insert((variable.item, variable.period)) {
                    self.narrow(position, Range::only(1.0));
                }
            }
            most = if self.holds(clock, f64::INFINITY).await? {
                most.saturating_mul(2)
            } else {
                self.back_to(mark);
                count / 4
            };
        }
        Ok(false)
    }

    /// Tries both sides of each switch, and then of each number of packs. The earliest periods go first, since
    /// they have the least choice. What is left after [`WORK_OF_A_DIVE`] is done quickly.
    pub async fn dive(&mut self, clock: &mut Clock) -> Result<bool, OutOfTime> {
        let last_work = clock.work + WORK_OF_A_DIVE;
        while self.holds_with_breaches(clock).await? {
            if clock.work > last_work && !self.dive_quickly(clock).await? {
                break;
            }
            clock.spend(self.whole.len()).await?;
            let first = [Role::Switch, Role::Packs]
                .into_iter()
                .find_map(|role| self.fractional(role).find(|pair| pair.1 == role));
            let Some((first, role)) = first else { return self.fix_switches(clock, f64::INFINITY).await };
            let period = |position: usize| self.variable(position).period;
            let alike =
                self.fractional(role).filter(|pair| pair.1 == role && period(pair.0) == period(first));
            let mut open: Vec<usize> = alike.map(|pair| pair.0).collect();
            open.sort_with(|&a, &b| self.lp.value(b).total_cmp(&self.lp.value(a)));
            for position in open {
                if is_fractional(role, self.lp.value(position))
                    && !(self.round(position, self.sizes(position), false, clock, f64::INFINITY).await?
                        || self.allow_breaches())
                {
                    return Ok(false);
                }
                self.holds(clock, f64::INFINITY).await?;
            }
        }
        Ok(false)
    }

    async fn holds_with_breaches(&mut self, clock: &mut Clock) -> Result<bool, OutOfTime> {
        Ok(self.holds(clock, f64::INFINITY).await?
            || (self.allow_breaches() && self.holds(clock, f64::INFINITY).await?))
    }

    /// Holds the switches that cannot change without the objective passing `cutoff`.
    fn fix_by_reduced_costs(&mut self, cutoff: f64) {
        let room = cutoff - self.lp.objective();
        for index in 0..self.whole.partition_point(|pair| pair.1.is_binary()) {
            let position = self.whole[index].0;
            if self.lp.reduced_cost(position).abs() > room && self.lp.range(position) == Range::up_to(1.0) {
                self.narrow(position, Range::only(self.lp.value(position)));
            }
        }
    }

    /// Depth-first branch and bound on switches and packs, for solutions under `cutoff`. Each is written to
    /// `best`. Returns whether the tree was searched to its end within `work`, and whether any was found.
    /// `money` is what a unit of the objective is worth.
    pub async fn search(
        &mut self,
        clock: &mut Clock,
        pseudocosts: &mut Pseudocosts,
        (mut cutoff, money): (f64, f64),
        (work, lots): (u64, Lots),
        best: &mut [f64],
    ) -> Result<(bool, bool), OutOfTime> {
        struct Open {
            mark: usize,
            position: usize,
            side: Range,
            value: f64,
            objective: f64,
        }
        let (mut open, mut is_found) = (Vec::<Open>::new(), false);
        let mut is_alive = self.holds(clock, cutoff).await?;
        let (mut roundings, last_work, least_nodes) = (0, clock.work + work, clock.nodes + LEAST_NODES);
        while clock.work < last_work || clock.nodes < least_nodes {
            clock.nodes += 1;
            clock.spend(self.whole.len() / 2).await?;
            if is_alive {
                self.fix_by_reduced_costs(cutoff);
                let score = |pair: &(usize, Role)| {
                    pseudocosts.score(self.variables[pair.0] as usize, self.lp.value(pair.0))
                };
                let best_of = |is_wanted: fn(Role) -> bool| {
                    self.fractional(Role::Packs)
                        .filter(|pair| is_wanted(pair.1))
                        .max_by(|a, b| score(a).total_cmp(&score(b)))
                };
                if let Some((position, _)) =
                    best_of(Role::is_binary).or_else(|| best_of(|role| role == Role::Packs))
                {
                    let (mark, value, objective) =
                        (self.trail.len(), self.lp.value(position), self.lp.objective());
                    let [up, down] = self.sides(position);
                    let sides = if value - value.floor() > 0.4 { [down, up] } else { [up, down] };
                    open.extend(sides.map(|side| Open { mark, position, side, value, objective }));
                } else if roundings == MOST_ROUNDINGS {
                    break;
                } else if match lots {
                    Lots::Fractional => self.fix_switches(clock, cutoff).await?,
                    Lots::Whole => {
                        roundings += 1;
                        self.round_lots(clock, cutoff).await?
                    }
                } {
                    self.write(best);
                    (cutoff, is_found) = (self.lp.objective() - self.tolerance, true);
                }
            }
            open.retain(|node| node.objective < cutoff);
            let Some(node) = open.pop() else { return Ok((true, is_found)) };
            self.back_to(node.mark);
            self.narrow(node.position, node.side);
            let ending = clock.solve(&mut self.lp, cutoff).await?;
            is_alive = ending == Ending::Optimal;
            let loss = if is_alive { self.lp.objective() } else { cutoff } - node.objective;
            if loss.is_finite() {
                let variable = self.variables[node.position] as usize;
                pseudocosts.learn(variable, node.value, node.side, money * loss);
            }
        }
        Ok((false, is_found))
    }
}
