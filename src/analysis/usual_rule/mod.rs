//! The plan that the usual rule of planning software gives: lot for lot, from the cheapest supplier in time.

mod assembly;
mod supply;
#[cfg(test)]
mod tests;

use crate::network::{ItemId, Load, Network, OfferId, Per, RecipeId, ResourceId, RunId, StockId};
use crate::plan::statement::Line;
use crate::plan::{CheckedPlan, Plan, TOLERANCE};
use crate::scenario::Material;

pub const RULE: &str = "The rule buys each period’s net need from the cheapest supplier that is in time, and makes \
    nothing ahead. It tears cores down only where that is cheaper or the suppliers fall short, and keeps your locks.";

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
    let (mut plan, mut stocks) = (Plan::empty(network), network.stocks.map(|_| 0.0));
    for index in 0..network.periods {
        let opened = Period::new(network, index, &stocks);
        let period = opened.planned(&mut components).map_err(|cause| cause + &network.when(index) + ".")?;
        period.purchases.iter().for_each(|(offer, &units)| plan.purchases[(index, offer)] = units);
        period.runs.iter().for_each(|(recipe, &units)| plan.runs[(index, recipe)] = units);
        stocks = period.stocks;
    }
    CheckedPlan::new(network, plan)
}

/// One period while it is being planned.
#[derive(Clone)]
struct Period<'a> {
    network: &'a Network,
    index: usize,
    /// Below zero where more is planned to leave than has entered so far.
    stocks: Per<StockId, f64>,
    purchases: Per<OfferId, f64>,
    runs: Per<RecipeId, f64>,
    room: Per<ResourceId, f64>,
    /// Also those that cost more than buying what they give.
    uses_dear_cores: bool,
}

/// Why a need cannot be met, without the period and the full stop.
struct Shortage {
    cause: String,
    /// A component that other components may have crowded out.
    crowded_out: Option<ItemId>,
}

impl<'a> Period<'a> {
    /// With the period's demand, receipts and returns in its stocks.
    fn new(network: &'a Network, index: usize, before: &Per<StockId, f64>) -> Self {
        Self {
            network,
            index,
            stocks: network
                .stocks
                .iter()
                .map(|(id, stock)| before[id] + stock.sure(index) - stock.demand[index])
                .collect(),
            purchases: network.offers.map(|_| 0.0),
            runs: network.recipes.map(|_| 0.0),
            room: network.resources.map(|resource| resource.capacity[index]),
            uses_dear_cores: false,
        }
    }

    fn may_wait(&self, item: ItemId) -> bool {
        self.network.may_be_owed(self.index, self.network.items[item].stock)
    }

    /// The finished units that it lacks.
    fn need(&self, item: ItemId) -> f64 {
        self.network.stock_of(item).minimum[self.index] - self.stocks[self.network.items[item].stock]
    }

    fn has_begun(&self, run: RunId) -> bool {
        self.network.runs[run].recipes.iter().any(|&recipe| self.runs[recipe] > 0.0)
    }

    /// A run that has begun needs no second set-up.
    fn setup_time(&self, run: RunId, load: &Load) -> f64 {
        if self.has_begun(run) { 0.0 } else { load.setup }
    }

    /// How many more units a run has room for.
    fn room_for(&self, run: RunId) -> f64 {
        let within = |load: &Load| {
            let time = self.room[load.resource] + ROUND_OFF - self.setup_time(run, load);
            if time > 0.0 { (time / load.per_unit).floor() } else { 0.0 }
        };
        self.network.runs[run].loads.iter().map(within).fold(f64::INFINITY, f64::min)
    }

    fn run(&mut self, id: RecipeId, units: f64) {
        let (recipe, run) = (&self.network.recipes[id], self.network.run_of(id));
        for load in run.loads.iter().filter(|_| units > 0.0) {
            self.room[load.resource] -= load.per_unit * units + self.setup_time(recipe.run, load);
        }
        self.runs[id] += units;
        recipe.takes.iter().for_each(|flow| self.stocks[flow.stock] -= flow.units * units);
        run.gives.iter().for_each(|flow| self.stocks[flow.stock] += flow.units * units);
    }

    /// What a good unit costs in a run that gives `good` of them.
    fn price(&self, run: RunId, good: f64) -> f64 {
        let units = units_for(good, self.network.runs[run].good_share).max(1.0);
        let line = Line::run(self.network, self.index, run, units);
        line.cost / line.good
    }

    /// With as much of the products that may wait as there are parts for.
    fn planned(&self, components: &mut [ItemId]) -> Result<Self, String> {
        let cause = match self.attempt(1.0, components) {
            Ok(period) => return Ok(period),
            Err(cause) => cause,
        };
        if !self.network.products().any(|product| self.may_wait(product)) {
            return Err(cause);
        }
        let (mut best, mut fits, mut fails) = (self.attempt(0.0, components)?, 0.0, 1.0);
        for _ in 0..BISECTIONS {
            let share = f64::midpoint(fits, fails);
            match self.attempt(share, components) {
                Ok(period) => (best, fits) = (period, share),
                Err(_) => fails = share,
            }
        }
        Ok(best)
    }

    fn attempt(&self, share_of_waiting: f64, components: &mut [ItemId]) -> Result<Self, String> {
        self.in_some_order(share_of_waiting, components).or_else(|_| {
            Self { uses_dear_cores: true, ..self.clone() }.in_some_order(share_of_waiting, components)
        })
    }

    fn in_some_order(&self, share_of_waiting: f64, components: &mut [ItemId]) -> Result<Self, String> {
        let mut reorderings = 0;
        loop {
            let mut period = self.clone();
            let Err(shortage) = period.assemble(share_of_waiting).and_then(|()| period.supply(components))
            else {
                return Ok(period);
            };
            match components.iter().position(|&item| Some(item) == shortage.crowded_out) {
                Some(position @ 1..) if reorderings < MOST_REORDERINGS => {
                    components[..=position].rotate_right(1)
                }
                _ => return Err(shortage.cause),
            }
            reorderings += 1;
        }
    }

    fn over_capacity(&self, run: RunId) -> String {
        format!("{} is over capacity", self.network.resource_title(self.network.runs[run].loads[0].resource))
    }
}

/// The fewest units that give `good` ones.
fn units_for(good: f64, good_share: f64) -> f64 {
    ((good - ROUND_OFF) / good_share).ceil().max(0.0)
}
