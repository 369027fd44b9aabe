//! What each lot of a plan costs, emits, takes and yields, straight from the scenario's terms. The checker
//! holds these figures against the rules, and the analyses read them instead of working out their own.

use super::{Plan, TOLERANCE};
use crate::fuzzy::Objectives;
use crate::scenario::{Material, Network, OfferTerms, RunTerms, Trucks};

/// A full load of a fractional size must not spill into one more truck by round-off.
const TRUCK_ROUND_OFF: f64 = 1e-14;

/// One purchase, release or assembly run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    /// The row of its offer, route or assembler.
    pub row: usize,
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

/// What a supplier charges once, because something is bought from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fee {
    /// The supplier's row.
    pub row: usize,
    pub cost: f64,
}

/// Where one component's units come from and go to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Balance {
    pub new: MaterialBalance,
    pub recycled: MaterialBalance,
    pub on_hand: f64,
    /// The parts that assembly takes.
    pub taken: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MaterialBalance {
    /// Without the defects.
    pub bought: f64,
    /// To machines, or all that is bought if the component is bought ready.
    pub released: f64,
    /// The good parts made of it.
    pub parts: f64,
}

impl Balance {
    pub fn of(&self, material: Material) -> &MaterialBalance {
        match material {
            Material::New => &self.new,
            Material::Recycled => &self.recycled,
        }
    }

    pub fn parts_made(&self) -> f64 {
        self.new.parts + self.recycled.parts
    }

    pub fn parts_left(&self) -> f64 {
        self.on_hand + self.parts_made() - self.taken
    }

    pub fn material_left(&self) -> f64 {
        self.new.bought - self.new.released + self.recycled.bought - self.recycled.released
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// The lots that are not zero, in the order of their rows.
    pub purchases: Vec<Line>,
    pub releases: Vec<Line>,
    pub assembly: Vec<Line>,
    /// In the order of their rows.
    pub fees: Vec<Fee>,
    /// By machine.
    pub machine_loads: Vec<f64>,
    /// By component.
    pub balances: Vec<Balance>,
}

impl Statement {
    pub(super) fn new(network: &Network, plan: &Plan) -> Self {
        let purchases = lines(&mut plan.purchases.iter().copied(), &|row, units| {
            Line::purchase(row, &network.offer_terms[row], units)
        });
        let releases = lines(&mut plan.releases.iter().map(|release| release.total()), &|row, units| {
            Line::run(row, &network.route_terms[row], units)
        });
        let assembly = lines(&mut plan.starts.iter().copied(), &|row, units| {
            Line::run(row, &network.assembler_terms[row], units)
        });

        let mut is_used = vec![false; network.suppliers.len()];
        purchases
            .iter()
            .filter_map(|line| network.offer_terms[line.row].fee_of)
            .for_each(|row| is_used[row] = true);
        let fees = (0..is_used.len()).filter(|&row| is_used[row]);
        let fees = fees.map(|row| Fee { row, cost: network.suppliers[row].order_cost() }).collect();

        let mut machine_loads = vec![0.0; network.machines.len()];
        releases.iter().for_each(|line| machine_loads[network.machine_of[line.row]] += line.load);
        let starts = Line::total(&assembly).units;
        let balances = (0..network.components.len()).map(|row| balance(network, plan, row, starts)).collect();
        Self { purchases, releases, assembly, fees, machine_loads, balances }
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
        let total = Line::total(self.purchases.iter().chain(&self.releases).chain(&self.assembly));
        let lead_time = self.purchases.iter().map(|line| line.days).fold(0.0, f64::max);
        Objectives { cost: total.cost + self.total_fees(), co2: total.co2, lead_time }
    }
}

/// Those of a statement's `lines` that are on `rows`.
pub fn lines_of<'a>(lines: &'a [Line], rows: &'a [usize]) -> impl Iterator<Item = &'a Line> {
    rows.iter().filter_map(|row| Some(&lines[lines.binary_search_by_key(row, |line| line.row).ok()?]))
}

fn lines(lots: &mut dyn Iterator<Item = u64>, line: &dyn Fn(usize, f64) -> Line) -> Vec<Line> {
    lots.enumerate().filter(|&(_, units)| units > 0).map(|(row, units)| line(row, units as f64)).collect()
}

fn balance(network: &Network, plan: &Plan, row: usize, starts: f64) -> Balance {
    let component = &network.components[row];
    let [new, recycled] = Material::ALL.map(|material| {
        let mut balance = MaterialBalance::default();
        for &offer in
            network.offers_of[row].iter().filter(|&&offer| network.offer_terms[offer].material == material)
        {
            balance.bought += network.offer_terms[offer].good_share * plan.purchases[offer] as f64;
        }
        if component.bought_ready() {
            (balance.released, balance.parts) = (balance.bought, balance.bought);
        }
        for &route in &network.routes_of[row] {
            let units = plan.releases[route].of(material) as f64;
            balance.released += units;
            balance.parts += network.route_terms[route].good_share * units;
        }
        balance
    });
    Balance { new, recycled, on_hand: component.on_hand(), taken: component.per_product() * starts }
}
