//! What each lot of a plan costs, emits and yields, straight from the scenario's tables.

use super::Plan;
use crate::fuzzy::Objectives;
use crate::scenario::{Network, Offer};

/// One purchase, release or assembly run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    /// The row of its offer, route or assembler.
    pub row: usize,
    pub units: f64,
    pub good: f64,
    pub cost: f64,
    pub co2: f64,
}

impl Line {
    pub fn scrap(&self) -> f64 {
        self.units - self.good
    }

    pub fn total<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Line {
        lines.into_iter().fold(Line::default(), |sum, line| Line {
            row: 0,
            units: sum.units + line.units,
            good: sum.good + line.good,
            cost: sum.cost + line.cost,
            co2: sum.co2 + line.co2,
        })
    }
}

/// The lines of the lots that are not zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub purchases: Vec<Line>,
    pub releases: Vec<Line>,
    pub assembly: Vec<Line>,
}

impl Statement {
    pub(super) fn new(network: &Network, plan: &Plan) -> Self {
        let purchases = lines(plan.purchases.iter().copied(), |row, units| {
            let offer = &network.offers[row];
            (1.0 - offer.defect_rate, offer.order_cost + offer.unit_cost * units, offer.co2_kg)
        });
        let releases = lines(plan.releases.iter().map(|release| release.total()), |row, units| {
            let machine = network.machine_for(row);
            let unit_cost = machine.unit_cost + machine.disposal_cost * (1.0 - machine.r#yield);
            (machine.r#yield, machine.setup_cost + unit_cost * units, network.routes[row].co2_kg)
        });
        let assembly = lines(plan.starts.iter().copied(), |row, units| {
            let assembler = &network.assemblers[row];
            let unit_cost = assembler.unit_cost + assembler.disposal_cost * (1.0 - assembler.r#yield);
            (assembler.r#yield, assembler.setup_cost + unit_cost * units, assembler.co2_kg)
        });
        Self { purchases, releases, assembly }
    }

    /// Each stage's name and totals, in the order of the flow.
    pub fn stages(&self) -> [(&'static str, Line); 3] {
        [("Purchasing", &self.purchases), ("Machining", &self.releases), ("Assembly", &self.assembly)]
            .map(|(name, lines)| (name, Line::total(lines)))
    }

    pub(super) fn objectives(&self, network: &Network) -> Objectives {
        let total = Line::total(self.purchases.iter().chain(&self.releases).chain(&self.assembly));
        let days = self.purchases.iter().map(|line| delivery(network, line).days);
        Objectives { cost: total.cost, co2: total.co2, lead_time: days.fold(0.0, f64::max) }
    }
}

/// `terms` gives a lot's good share, its whole cost, and its CO₂ a unit.
fn lines(lots: impl Iterator<Item = u64>, terms: impl Fn(usize, f64) -> (f64, f64, f64)) -> Vec<Line> {
    let line = |(row, units): (usize, u64)| {
        let units = units as f64;
        let (good_share, cost, co2) = terms(row, units);
        Line { row, units, good: good_share * units, cost, co2: co2 * units }
    };
    lots.enumerate().filter(|&(_, units)| units > 0).map(line).collect()
}

pub struct Delivery {
    pub trucks: f64,
    pub days: f64,
}

impl Delivery {
    pub fn new(offer: &Offer, units: f64, whole_trucks: bool) -> Self {
        let loads = units / offer.truck_units;
        // A full load of a fractional size must not spill into one more truck by round-off.
        let trucks = if whole_trucks { (loads * (1.0 - 1e-14)).ceil() } else { loads };
        Self { trucks, days: trucks * offer.truck_days }
    }
}

pub fn delivery(network: &Network, purchase: &Line) -> Delivery {
    Delivery::new(&network.offers[purchase.row], purchase.units, network.order.whole_trucks)
}
