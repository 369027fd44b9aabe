//! What each lot of a plan costs, emits, takes and yields, straight from the scenario's terms. The checker
//! holds these figures against the rules, and the analyses read them instead of working out their own.

use super::stock::{Balance, Stock, Stocks};
use super::{Plan, TOLERANCE};
use crate::fuzzy::Objectives;
use crate::network::Network;
use crate::network::by_stage::{OfferTerms, RunTerms, Trucks};

/// A full load of a fractional size must not spill into one more truck by round-off.
const TRUCK_ROUND_OFF: f64 = 1e-14;

/// One purchase, release, assembly run or teardown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    /// The row of its offer, route, pairing or core.
    pub row: usize,
    /// From 0.
    pub period: usize,
    pub units: f64,
    pub good: f64,
    /// For a purchase, the price paid after any break.
    pub unit_cost: f64,
    /// The offer's own order cost, or the set-up.
    pub fixed_cost: f64,
    pub cost: f64,
    pub co2: f64,
    /// What it takes of its machine's or its assembler's capacity.
    pub load: f64,
    /// The trucks that a purchase fills, and the days until the last of it has arrived.
    pub trucks: f64,
    pub days: f64,
}

impl Line {
    /// `units` must be above zero.
    pub fn purchase(row: usize, terms: &OfferTerms, units: f64) -> Self {
        let OfferTerms {
            unit_cost,
            ref price_breaks,
            order_cost,
            co2_kg,
            good_share,
            lead_days,
            trucks,
            // These are for the statement as a whole, and for the checker.
            material: _,
            fee_of: _,
            pack_units: _,
            min_units: _,
            max_units: _,
            committed: _,
            locked_units: _,
        } = *terms;
        let reached = price_breaks.iter().rfind(|step| step.from_units <= units + TOLERANCE);
        let unit_cost = reached.map_or(unit_cost, |step| step.unit_cost);
        let (trucks, truck_days) = trucks.map_or((0.0, 0.0), |Trucks { units: load, days, are_whole }| {
            let loads = units / load;
            (if are_whole { (loads * (1.0 - TRUCK_ROUND_OFF)).ceil() } else { loads }, days)
        });
        let days = lead_days + trucks * truck_days;
        Self { trucks, days, ..Self::priced(row, units, good_share, [unit_cost, order_cost, co2_kg]) }
    }

    /// `units` must be above zero.
    pub fn run(row: usize, terms: &RunTerms, units: f64) -> Self {
        let RunTerms {
            setup_cost,
            unit_cost,
            disposal_cost,
            co2_kg,
            good_share,
            time_per_unit,
            setup_time,
            // These are for the checker.
            capacity: _,
            material: _,
            locked_units: _,
        } = *terms;
        let unit_cost = unit_cost + disposal_cost * (1.0 - good_share);
        let load = setup_time + time_per_unit * units;
        Self { load, ..Self::priced(row, units, good_share, [unit_cost, setup_cost, co2_kg]) }
    }

    fn priced(row: usize, units: f64, good_share: f64, [unit_cost, fixed_cost, co2_kg]: [f64; 3]) -> Self {
        let (good, cost, co2) = (good_share * units, fixed_cost + unit_cost * units, co2_kg * units);
        Self { row, units, good, unit_cost, fixed_cost, cost, co2, ..Self::default() }
    }

    /// The smallest purchase that an offer allows, other than none.
    pub fn smallest_purchase(row: usize, terms: &OfferTerms) -> Self {
        Self::purchase(
            row,
            terms,
            terms.pack_units * ((terms.min_units - TOLERANCE) / terms.pack_units).ceil().max(1.0),
        )
    }

    pub fn scrap(&self) -> f64 {
        self.units - self.good
    }

    /// The sums of the units, the good units, the cost and the CO₂.
    pub fn total<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Line {
        lines.into_iter().fold(Line::default(), |sum, line| Line {
            units: sum.units + line.units,
            good: sum.good + line.good,
            cost: sum.cost + line.cost,
            co2: sum.co2 + line.co2,
            ..sum
        })
    }
}

/// What a supplier charges once a period, because something is bought from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fee {
    /// The supplier's row.
    pub row: usize,
    pub period: usize,
    pub cost: f64,
}

/// Everything in it goes period after period, and within one in the order of the rows.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// The lots that are not zero.
    pub purchases: Vec<Line>,
    pub releases: Vec<Line>,
    pub assembly: Vec<Line>,
    pub teardowns: Vec<Line>,
    pub fees: Vec<Fee>,
    pub machine_loads: Vec<f64>,
    pub assembler_loads: Vec<f64>,
    /// Of the components.
    pub balances: Vec<Balance>,
    pub products: Vec<Stock>,
    pub cores: Vec<Stock>,
    pub holding_cost: f64,
    pub late_cost: f64,
}

impl Statement {
    /// The plan need not be valid.
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let purchases =
            lines(&mut plan.purchases.iter().copied(), network.plant.offers.len(), &|lot, units| {
                Line::purchase(lot, &network.offer_terms[lot], units)
            });
        let runs = |lots: &mut dyn Iterator<Item = u64>, terms: &[RunTerms]| {
            lines(lots, terms.len() / network.periods, &|lot, units| Line::run(lot, &terms[lot], units))
        };
        let releases = runs(&mut plan.releases.iter().map(|release| release.total()), &network.route_terms);
        let assembly = runs(&mut plan.starts.iter().copied(), &network.assembler_terms);
        let teardowns = runs(&mut plan.teardowns.iter().copied(), &network.teardown_terms);

        let suppliers = network.plant.suppliers.len();
        let mut is_used = vec![false; suppliers * network.periods];
        for line in &purchases {
            network.offer_terms[line.row]
                .fee_of
                .into_iter()
                .for_each(|row| is_used[line.period * suppliers + row] = true);
        }
        let fee = |used: usize| Fee {
            row: used % suppliers,
            period: used / suppliers,
            cost: network.plant.suppliers[used % suppliers].order_cost(),
        };
        let fees = (0..is_used.len()).filter(|&used| is_used[used]).map(fee).collect();

        let loads = |lines: &[Line], count: usize, owner: &dyn Fn(usize) -> usize| {
            let mut loads = vec![0.0; count * network.periods];
            lines.iter().for_each(|line| loads[line.period * count + owner(line.row)] += line.load);
            loads
        };
        let machine_loads =
            loads(&releases, network.plant.machines.len(), &|route| network.machine_of[route]);
        let assembler_loads =
            loads(&assembly, network.plant.assemblers.len(), &|pairing| network.pairings[pairing].assembler);
        let Stocks { components: balances, products, cores, holding_cost, late_cost } =
            Stocks::new(network, plan, &assembly);
        Self {
            purchases,
            releases,
            assembly,
            teardowns,
            fees,
            machine_loads,
            assembler_loads,
            balances,
            products,
            cores,
            holding_cost,
            late_cost,
        }
    }

    pub fn total_fees(&self) -> f64 {
        self.fees.iter().fold(0.0, |sum, fee| sum + fee.cost)
    }

    /// Each stage's name and totals, in the order of the flow. Suppliers' fees are part of purchasing.
    pub fn stages(&self) -> [(&'static str, Line); 3] {
        let bought = Line::total(&self.purchases);
        [
            ("Purchasing", Line { cost: bought.cost + self.total_fees(), ..bought }),
            ("Machining", Line::total(&self.releases)),
            ("Assembly", Line::total(&self.assembly)),
        ]
    }

    pub(super) fn objectives(&self) -> Objectives {
        let total = Line::total(
            self.purchases.iter().chain(&self.releases).chain(&self.assembly).chain(&self.teardowns),
        );
        let lead_time = self.purchases.iter().map(|line| line.days).fold(0.0, f64::max);
        Objectives {
            cost: total.cost + self.total_fees() + self.holding_cost + self.late_cost,
            co2: total.co2,
            lead_time,
        }
    }
}

/// Those of a single order's `lines` that are on `rows`.
pub fn lines_of<'a>(lines: &'a [Line], rows: &'a [usize]) -> impl Iterator<Item = &'a Line> {
    rows.iter().filter_map(|row| Some(&lines[lines.binary_search_by_key(row, |line| line.row).ok()?]))
}

/// `line` is given a lot's position among all periods' lots, of which each period has `count`.
fn lines(lots: &mut dyn Iterator<Item = u64>, count: usize, line: &dyn Fn(usize, f64) -> Line) -> Vec<Line> {
    let used = lots.enumerate().filter(|&(_, units)| units > 0);
    let mut lines: Vec<Line> = used
        .map(|(lot, units)| Line { row: lot % count, period: lot / count, ..line(lot, units as f64) })
        .collect();
    // Searches and the page keep several statements.
    lines.shrink_to_fit();
    lines
}
