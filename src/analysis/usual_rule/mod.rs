//! The plan that the usual rule of planning software gives: lot for lot, from the cheapest supplier in time.
//!
//! It goes through the products' periods. In each it plans every item below them too, for the period in which
//! those products need it.

mod assembly;
mod supply;
#[cfg(test)]
mod tests;

use crate::network::{ItemId, Network, Per, PerPeriod, RecipeId, RunId, Stage, StockId, units_in};
use crate::plan::statement::Line;
use crate::plan::{CheckedPlan, Plan, Room, TOLERANCE};
use crate::scenario::Material;
use std::rc::Rc;

pub const RULE: &str = "The rule buys each period’s net need from the cheapest supplier that is in time, and starts \
    nothing sooner than it must. It tears cores down only where that is cheaper or the suppliers fall short, takes \
    overtime and substitutes only where it must, buys and scraps no cores, and keeps your locks.";

/// How often a component that finds its machines full may choose before the others.
const MOST_REORDERINGS: usize = 3;
/// Of the share of the products with a late cost that fits into a period.
const BISECTIONS: usize = 8;
/// Less than the checker's tolerance, so that a need that counts as met passes it.
const ROUND_OFF: f64 = TOLERANCE / 10.0;

/// The rule's plan, or a sentence on why it gives no valid one.
pub fn plan(network: &Network) -> Result<CheckedPlan, String> {
    // Those with the least choice of machines choose first.
    let mut components: Vec<ItemId> = network.components().collect();
    components.sort_by_key(|&item| {
        let runs = &network.items[item].runs;
        (runs.iter().filter_map(|&run| network.recipe_for(run, Material::New)).count(), runs.len())
    });
    let mut planning = Planning::new(network);
    planning.buy_what_is_forced();
    let longest_lead = planning.offsets.values().map(|offset| offset.lead + offset.delay).max().unwrap_or(0);
    for index in 0..network.periods + longest_lead {
        planning.index = index;
        planning = planning
            .planned(&mut components)
            .map_err(|shortage| shortage.cause + &network.when(shortage.period) + ".")?;
        index.checked_sub(longest_lead).into_iter().for_each(|period| planning.reach_order_values(period));
    }
    if network.allows_shortfalls {
        planning.plan.postpone_what_lacks_inputs(network);
    }
    CheckedPlan::new(network, planning.plan)
}

/// In periods.
#[derive(Clone, Copy, Default)]
struct Offset {
    /// How long before the products' period an item's finished units are needed, at most.
    lead: usize,
    /// Of its slowest run. All its runs start that long before.
    delay: usize,
}

fn offsets(network: &Network) -> Per<ItemId, Offset> {
    let delay = |run: &RunId| network.runs[*run].delay;
    let mut offsets =
        network.items.map(|item| Offset { lead: 0, delay: item.runs.iter().map(delay).max().unwrap_or(0) });
    let start = |offset: Offset| offset.lead + offset.delay;
    for id in network.components() {
        offsets[id].lead = network.users_of(id).iter().map(|user| start(offsets[user.0])).max().unwrap_or(0);
    }
    for (id, core) in network.items.iter().rev().filter(|item| item.1.is_taken_apart) {
        let given = network.runs[core.runs[0]].gives.iter().map(|flow| network.stocks[flow.stock].item);
        offsets[id].lead = given.map(|item| start(offsets[item])).max().unwrap_or(0);
    }
    offsets
}

#[derive(Clone)]
struct Planning<'a> {
    network: &'a Network,
    offsets: Rc<Per<ItemId, Offset>>,
    /// The products' period, which may be past the calendar's end while the items below catch up.
    index: usize,
    /// At each period's end. Below zero where more is planned to leave than has entered so far.
    stocks: PerPeriod<StockId, f64>,
    plan: Plan,
    room: Room,
    /// It then also tears down cores that cost more than buying what they give, and takes overtime and substitutes.
    is_last_resort: bool,
}

/// Why a need cannot be met.
struct Shortage {
    /// Without the period and the full stop.
    cause: String,
    period: usize,
    /// A component that other components may have crowded out.
    crowded_out: Option<ItemId>,
}

impl<'a> Planning<'a> {
    /// With all demand, receipts and returns in its stocks.
    fn new(network: &'a Network) -> Self {
        let mut totals = network.stocks.map(|_| 0.0);
        let stocks = PerPeriod::from_fn(network.periods, &network.stocks, |period, id| {
            totals[id] += network.stocks[id].sure(period) - network.stocks[id].demand[period];
            totals[id]
        });
        Self {
            network,
            offsets: offsets(network).into(),
            index: 0,
            stocks,
            plan: Plan::empty(network),
            room: Room::of(network, |period, resource| network.resources[resource].capacity[period]),
            is_last_resort: false,
        }
    }

    /// That whose need of an item is planned now, if it is one of the calendar's.
    fn period_of(&self, item: ItemId) -> Option<usize> {
        self.index.checked_sub(self.offsets[item].lead).filter(|&period| period < self.network.periods)
    }

    /// That in which its runs start for that need.
    fn start_of(&self, item: ItemId) -> Option<usize> {
        self.period_of(item)?.checked_sub(self.offsets[item].delay)
    }

    fn may_wait(&self, item: ItemId) -> bool {
        let has_late_cost = self.network.stock_of(item).late_cost.is_some();
        self.period_of(item).is_some_and(|period| has_late_cost && period + 1 < self.network.periods)
    }

    /// The finished units that it lacks.
    fn need(&self, item: ItemId) -> f64 {
        let stock = self.network.items[item].stock;
        self.period_of(item)
            .map_or(0.0, |period| self.network.stocks[stock].minimum[period] - self.stocks[(period, stock)])
    }

    fn runs_of(&self, item: ItemId, stage: Stage) -> impl Iterator<Item = RunId> + Clone + use<'a> {
        let network = self.network;
        network.items[item].runs.iter().copied().filter(move |&run| network.runs[run].stage == stage)
    }

    fn batches(&self, period: usize, run: RunId) -> f64 {
        (self.plan.run_units(self.network, period, run) / self.network.runs[run].batch_units).round()
    }

    /// The units of the fewest batches that give `good` ones, as far as there is room for more.
    fn units_for(&self, period: usize, id: RunId, good: f64) -> f64 {
        let (run, batches) = (&self.network.runs[id], self.batches(period, id));
        let mut fitting = self.room.fitting(run, period, batches);
        if self.is_last_resort {
            fitting = fitting.max(self.room.fitting_with_overtime(self.network, run, period, batches));
        }
        run.batch_units * units_for(good, run.good_share * run.batch_units).min(fitting - batches).max(0.0)
    }

    fn add(&mut self, period: usize, stock: StockId, units: f64) {
        (period..self.network.periods).for_each(|period| self.stocks[(period, stock)] += units);
    }

    fn run(&mut self, period: usize, id: RecipeId, units: f64) {
        if units <= 0.0 {
            return;
        }
        let (recipe, run) = (&self.network.recipes[id], self.network.run_of(id));
        let (before, more) = (self.batches(period, recipe.run), (units / run.batch_units).round());
        self.room.resize(run, period, before, before + more);
        let own = (self.plan.runs[(period, id)] / run.batch_units).round();
        self.plan.runs[(period, id)] = units_in(own + more, run.batch_units);
        recipe.takes.iter().for_each(|flow| self.add(period, flow.stock, -flow.units * units));
        run.gives.iter().for_each(|flow| self.add(period + run.delay, flow.stock, flow.units * units));
    }

    /// What a good unit costs in a run that gives `good` of them.
    fn price(&self, run: RunId, good: f64) -> f64 {
        let units = units_for(good, self.network.runs[run].good_share).max(1.0);
        let line = Line::run(self.network, 0, run, units);
        line.cost / line.good
    }

    /// With as much of the products that may wait as there are parts for. Where any need may wait, what cannot be
    /// met now is left to the next period.
    fn planned(&self, components: &mut [ItemId]) -> Result<Self, Shortage> {
        let shortage = match self.attempt(1.0, components) {
            (planning, Some(_)) if self.network.allows_shortfalls => return Ok(planning),
            (planning, None) => return Ok(planning),
            (_, Some(shortage)) => shortage,
        };
        if !self.network.products().any(|product| self.may_wait(product)) {
            return Err(shortage);
        }
        let ((mut best, shortage), mut fits, mut fails) = (self.attempt(0.0, components), 0.0, 1.0);
        shortage.map_or(Ok(()), Err)?;
        for _ in 0..BISECTIONS {
            let share = f64::midpoint(fits, fails);
            match self.attempt(share, components) {
                (planning, None) => (best, fits) = (planning, share),
                _ => fails = share,
            }
        }
        Ok(best)
    }

    /// As far as it gets, with its first shortage.
    fn attempt(&self, share_of_waiting: f64, components: &mut [ItemId]) -> (Self, Option<Shortage>) {
        match self.in_some_order(share_of_waiting, components, false) {
            (_, Some(_)) => self.in_some_order(share_of_waiting, components, true),
            planned => planned,
        }
    }

    fn in_some_order(
        &self,
        share_of_waiting: f64,
        components: &mut [ItemId],
        is_last_resort: bool,
    ) -> (Self, Option<Shortage>) {
        let mut reorderings = 0;
        loop {
            let mut planning = Self { is_last_resort, ..self.clone() };
            let shortage = planning.assemble(share_of_waiting).or(planning.supply(components));
            let crowded_out = shortage.as_ref().and_then(|shortage| shortage.crowded_out);
            match components.iter().position(|&item| Some(item) == crowded_out) {
                Some(position @ 1..) if reorderings < MOST_REORDERINGS => {
                    components[..=position].rotate_right(1)
                }
                _ => return (planning, shortage),
            }
            reorderings += 1;
        }
    }

    fn shortage_of(&self, item: ItemId, cause: String) -> Shortage {
        Shortage { cause, period: self.period_of(item).unwrap_or(0), crowded_out: None }
    }

    fn over_capacity(&self, run: RunId) -> Shortage {
        let run = &self.network.runs[run];
        let loads = run.loads.iter().map(|load| self.network.resource_title(load.resource));
        self.shortage_of(
            run.item,
            format!("{} is over capacity", crate::text::alternatives(&loads.collect::<Vec<_>>())),
        )
    }
}

/// The fewest units that give `good` ones.
fn units_for(good: f64, good_share: f64) -> f64 {
    ((good - ROUND_OFF) / good_share).ceil().max(0.0)
}
