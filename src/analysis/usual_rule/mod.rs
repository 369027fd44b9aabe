//! The plan that the usual rule of planning software gives: lot for lot, from the cheapest supplier in time.

mod assembly;
mod supply;
#[cfg(test)]
mod tests;

use crate::network::Network;
use crate::network::by_stage::RunTerms;
use crate::plan::by_stage::{Plan, Release, statement::Line};
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Material, Table};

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
    let mut stocks = Stocks::opening(network);
    // Those with the least choice of machines choose first.
    let mut components: Vec<usize> = (0..network.plant.components.len()).collect();
    let choice = |row: usize| {
        let routes = &network.routes_of[row];
        (
            routes.iter().filter(|&&route| network.route_terms[route].takes(Material::New)).count(),
            routes.len(),
        )
    };
    components.sort_by_key(|&component| choice(component));

    let mut plan = Plan::default();
    for index in 0..network.periods {
        let opened = Period::new(network, index, stocks);
        let period = opened.planned(&mut components).map_err(|cause| cause + &network.when(index) + ".")?;
        plan.purchases.extend(period.lots.purchases);
        plan.releases.extend(period.lots.releases);
        plan.starts.extend(period.lots.starts);
        plan.teardowns.extend(period.lots.teardowns);
        stocks = period.stocks;
    }
    CheckedPlan::of_stages(network, plan)
}

/// Below zero where more is planned to leave than has entered so far.
#[derive(Clone)]
struct Stocks {
    products: Vec<f64>,
    parts: Vec<f64>,
    /// New and recycled.
    material: Vec<[f64; 2]>,
    cores: Vec<f64>,
}

impl Stocks {
    /// Material on hand enters with the first period's receipts.
    fn opening(network: &Network) -> Self {
        Self {
            products: network.product_stocks.iter().map(|terms| terms.on_hand).collect(),
            parts: network.component_stocks.iter().map(|terms| terms.on_hand).collect(),
            material: vec![[0.0; 2]; network.plant.components.len()],
            cores: network.core_stocks.iter().map(|terms| terms.on_hand).collect(),
        }
    }
}

/// One period while it is being planned.
#[derive(Clone)]
struct Period<'a> {
    network: &'a Network,
    index: usize,
    stocks: Stocks,
    lots: Plan,
    machine_room: Vec<f64>,
    assembler_room: Vec<f64>,
    /// Also those that cost more than buying what they give.
    uses_dear_cores: bool,
}

/// Why a need cannot be met, without the period and the full stop.
struct Shortage {
    cause: String,
    /// A component that other components may have crowded out.
    crowded_out: Option<usize>,
}

impl<'a> Period<'a> {
    /// With the period's demand, receipts and returns in its stocks.
    fn new(network: &'a Network, index: usize, mut stocks: Stocks) -> Self {
        for (stock, terms) in stocks.products.iter_mut().zip(&network.product_stocks) {
            *stock -= terms.given[index];
        }
        for (stock, terms) in stocks.cores.iter_mut().zip(&network.core_stocks) {
            *stock += terms.given[index];
        }
        for (stock, terms) in stocks.material.iter_mut().zip(&network.component_stocks) {
            *stock = Material::ALL.map(|of| stock[of as usize] + terms.sure_material(of, index));
        }
        let lots = Plan {
            purchases: vec![0; network.plant.offers.len()],
            releases: vec![Release::default(); network.plant.routes.len()],
            starts: vec![0; network.pairings.len()],
            teardowns: vec![0; network.plant.cores.len()],
        };
        let [machine_room, assembler_room] = [&network.machine_capacities, &network.assembler_capacities]
            .map(|capacities| network.in_period(capacities, index).to_vec());
        Self { network, index, stocks, lots, machine_room, assembler_room, uses_dear_cores: false }
    }

    fn own<T>(&self, list: &'a [T]) -> &'a [T] {
        self.network.in_period(list, self.index)
    }

    fn may_wait(&self, product: usize) -> bool {
        self.network.product_stocks[product].late_cost.is_some() && self.index + 1 < self.network.periods
    }

    /// With as much of the products that may wait as there are parts for.
    fn planned(&self, components: &mut [usize]) -> Result<Self, String> {
        let cause = match self.attempt(1.0, components) {
            Ok(period) => return Ok(period),
            Err(cause) => cause,
        };
        if !(0..self.stocks.products.len()).any(|product| self.may_wait(product)) {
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

    fn attempt(&self, share_of_waiting: f64, components: &mut [usize]) -> Result<Self, String> {
        self.in_some_order(share_of_waiting, components).or_else(|_| {
            Self { uses_dear_cores: true, ..self.clone() }.in_some_order(share_of_waiting, components)
        })
    }

    fn in_some_order(&self, share_of_waiting: f64, components: &mut [usize]) -> Result<Self, String> {
        let mut reorderings = 0;
        loop {
            let mut period = self.clone();
            let Err(shortage) = period.assemble(share_of_waiting).and_then(|()| period.supply(components))
            else {
                return Ok(period);
            };
            match components.iter().position(|&row| Some(row) == shortage.crowded_out) {
                Some(position @ 1..) if reorderings < MOST_REORDERINGS => {
                    components[..=position].rotate_right(1)
                }
                _ => return Err(shortage.cause),
            }
            reorderings += 1;
        }
    }

    fn over_capacity(&self, table: Table, row: usize) -> String {
        self.network.plant.row_name(table, row) + " is over capacity"
    }
}

/// The fewest units that give `good` ones.
fn units_for(good: f64, good_share: f64) -> f64 {
    ((good - ROUND_OFF) / good_share).ceil().max(0.0)
}

/// How many more units a run has room for. One that has begun has had its set-up.
fn units_within(room: f64, terms: &RunTerms, begun: u64) -> f64 {
    let room = room + ROUND_OFF - if begun == 0 { terms.setup_time } else { 0.0 };
    if room > 0.0 { (room / terms.time_per_unit).floor() } else { 0.0 }
}

/// The time that `units` more take.
fn load_of(units: f64, terms: &RunTerms, begun: u64) -> f64 {
    terms.time_per_unit * units + if begun == 0 && units > 0.0 { terms.setup_time } else { 0.0 }
}

/// What a good unit costs in a run that gives `good` of them.
fn run_price(terms: &RunTerms, good: f64) -> f64 {
    let line = Line::run(0, terms, units_for(good, terms.good_share).max(1.0));
    line.cost / line.good
}
