//! The plant as subproblems: one for each component, and one for assembly.
//!
//! Every subproblem has the same shape. *Makers* (routes, or assemblers) turn material into good units,
//! and *supplies* (offers) provide the material. Once the number of starts and the longest delivery
//! are fixed, subproblems meet only in the shared rows: cost, CO₂, new parts, and each machine.

use crate::plan::TOLERANCE;
use crate::scenario::{Material, Network, OfferTerms, RunTerms};
use crate::sort;

/// The rules' tolerance, less a margin so that round-off never makes the checker disagree.
pub const SLACK: f64 = 0.9 * TOLERANCE;

pub const COST: usize = 0;
pub const CO2: usize = 1;
/// The parts in assembly that are not recycled.
pub const NEW_PARTS: usize = 2;
pub const FIRST_MACHINE: usize = 3;
pub const UNLIMITED: f64 = 1e18;

/// One decision: how many units to buy on an offer, release on a route, or start on an assembler.
#[derive(Clone, Debug, Default)]
pub struct Lot {
    /// The row of its offer, route or assembler in the scenario.
    pub source: usize,
    /// Good units for each unit of the lot.
    pub rate: f64,
    pub cost: f64,
    pub co2: f64,
    /// Paid once if the lot is not zero.
    pub fixed_cost: f64,
    /// The least size other than zero.
    pub min: f64,
    pub allowed: Range,
    /// The shared row of a route's machine.
    pub machine: Option<usize>,
    pub recycled: bool,
    truck_units: f64,
    truck_days: f64,
    whole_trucks: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ANY: Range = Range { low: 0.0, high: f64::INFINITY };

    pub fn up_to(high: f64) -> Self {
        Self { high, ..Self::ANY }
    }

    pub fn from(low: f64) -> Self {
        Self { low, ..Self::ANY }
    }

    pub fn only(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn within(self, other: Range) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Moves each end out of the forbidden sizes between zero and `min`.
    pub fn skipping_to(self, min: f64) -> Self {
        Self {
            low: if self.low > 0.0 { self.low.max(min) } else { 0.0 },
            high: if self.high < min { self.high.min(0.0) } else { self.high },
        }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }
}

impl Lot {
    fn maker(source: usize, run: &RunTerms) -> Self {
        let cost = run.unit_cost + run.disposal_cost * (1.0 - run.good_share);
        let allowed = Range::up_to((run.capacity + SLACK).floor());
        Self {
            source,
            rate: run.good_share,
            cost,
            co2: run.co2_kg,
            fixed_cost: run.setup_cost,
            min: 1.0,
            allowed,
            ..Self::default()
        }
        .locked_at(run.locked_units)
    }

    fn supply(source: usize, offer: &OfferTerms) -> Self {
        let min = (offer.min_units - SLACK).ceil();
        Self {
            source,
            rate: offer.good_share,
            cost: offer.unit_cost,
            co2: offer.co2_kg,
            fixed_cost: offer.order_cost,
            min: min.max(1.0),
            allowed: Range {
                low: if offer.committed { min.max(0.0) } else { 0.0 },
                high: (offer.max_units + SLACK).floor(),
            },
            machine: None,
            recycled: offer.material == Material::Recycled,
            truck_units: offer.trucks.map_or(1.0, |trucks| trucks.units),
            truck_days: offer.trucks.map_or(0.0, |trucks| trucks.days),
            whole_trucks: offer.trucks.is_some_and(|trucks| trucks.are_whole),
        }
        .locked_at(offer.locked_units)
    }

    fn locked_at(self, units: Option<f64>) -> Self {
        Self { allowed: units.map_or(self.allowed, Range::only), ..self }
    }

    pub fn days(&self, units: f64) -> f64 {
        if self.truck_days == 0.0 {
            return 0.0;
        }
        let loads = units / self.truck_units;
        self.truck_days * if self.whole_trucks { (loads * (1.0 - 1e-14)).ceil() } else { loads }
    }

    /// The most units that arrive within `days`.
    pub fn arriving_by(&self, days: f64) -> f64 {
        if self.truck_days == 0.0 {
            return f64::INFINITY;
        }
        let loads = days / self.truck_days * (1.0 + 1e-13);
        (self.truck_units * if self.whole_trucks { loads.floor() * (1.0 + 1e-15) } else { loads }).floor()
    }

    pub fn cost_of(&self, units: f64) -> f64 {
        if units > 0.0 { self.fixed_cost + self.cost * units } else { 0.0 }
    }

    /// The fewest units that give `good` good ones.
    pub fn units_for(&self, good: f64) -> f64 {
        (good / self.rate).ceil().max(0.0)
    }
}

#[derive(Clone, Debug)]
pub struct Subproblem {
    /// Makers first, then supplies.
    pub lots: Vec<Lot>,
    pub makers: usize,
    pub output: Output,
    /// The makers from the highest yield, if new parts are counted. Otherwise empty.
    pub by_yield: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Output {
    PartsPerStart(f64),
    /// Assembly. Its one supply is free, and stands for the starts that the components allow.
    Products(f64),
}

impl Subproblem {
    /// The good units to make, at the fewest of `starts`.
    pub fn need(&self, starts: Range) -> f64 {
        match self.output {
            Output::PartsPerStart(parts) => parts * starts.low - SLACK,
            Output::Products(demand) => demand - SLACK,
        }
    }

    /// Writes each lot's range for a plan with `starts`, delivered within `days`. No range goes past
    /// what the order can need, which keeps a typed capacity of 999999999 out of the arithmetic.
    pub fn ranges(&self, starts: Range, days: f64, ranges: &mut Vec<Range>) {
        let (makers, supplies) = self.lots.split_at(self.makers);
        let need = self.need(starts);
        let up_to =
            |lot: &Lot, good: f64| Range::up_to(lot.units_for(good).max(lot.min).max(lot.allowed.low));
        ranges.clear();
        ranges.extend(makers.iter().map(|lot| lot.allowed.within(up_to(lot, need))));
        if let Output::Products(_) = self.output {
            ranges.push(Range::only(starts.high));
            return;
        }
        let forced: f64 = makers.iter().map(|lot| lot.allowed.low).sum();
        let material = forced + makers.iter().map(|lot| lot.units_for(need)).fold(0.0, f64::max);
        ranges.extend(supplies.iter().map(|lot| {
            lot.allowed
                .within(up_to(lot, material))
                .within(Range::up_to(lot.arriving_by(days)))
                .skipping_to(lot.min)
        }));
    }

    /// The parts of `need` that are new, once `recycled` units of material have gone to the best makers.
    pub fn new_parts(&self, need: f64, units: &[f64], mut recycled: f64) -> f64 {
        let made = self.by_yield.iter().map(|&maker| {
            let units = units[maker].min(recycled);
            recycled -= units;
            self.lots[maker].rate * units
        });
        if self.by_yield.is_empty() { 0.0 } else { (need - made.sum::<f64>()).max(0.0) }
    }

    /// Whether the most whole units of material fall short even at the best yield. A relaxation misses
    /// this by a fraction of a unit, and a search would try every way to share out the makers.
    pub fn lacks_material(&self, need: f64, ranges: &[Range]) -> bool {
        let best_rate = self.lots[..self.makers].iter().map(|lot| lot.rate).fold(0.0, f64::max);
        let material = self.material_from(ranges.iter().map(|range| range.high * (1.0 + 1e-12)));
        best_rate * (material[0].floor() + material[1].floor()) * (1.0 + 1e-12) + 1e-9 < need
    }

    /// The units of new and of recycled material that `units` provide, before rounding down.
    pub fn material(&self, units: &[f64]) -> [f64; 2] {
        self.material_from(units.iter().copied())
    }

    fn material_from(&self, units: impl Iterator<Item = f64>) -> [f64; 2] {
        let mut material = [SLACK; 2];
        for (lot, units) in self.lots.iter().zip(units).skip(self.makers) {
            material[usize::from(lot.recycled)] += lot.rate * units;
        }
        material
    }
}

pub struct Model {
    /// The components in their order, then assembly.
    pub subproblems: Vec<Subproblem>,
    /// What each shared row may hold. For cost and CO₂, an amount that no sensible plan exceeds.
    pub ceilings: Vec<f64>,
    /// The total starts worth trying, or nothing if the assemblers cannot meet demand.
    pub starts: Option<Range>,
    /// No sensible plan has a longer delivery.
    pub longest_delivery: f64,
    /// The new parts allowed for each start, if there is a minimum recycled share.
    pub new_parts_a_start: Option<f64>,
}

impl Model {
    pub fn new(network: &Network) -> Self {
        let mut subproblems: Vec<Subproblem> =
            (0..network.components.len()).map(|row| component(network, row)).collect();
        let assembly = assembly(network);
        let starts = starts_worth_trying(&assembly);
        subproblems.push(assembly);

        let mut ceilings = vec![1.0, 1.0, UNLIMITED];
        ceilings.extend(
            network.machines.iter().map(|machine| (machine.capacity() + SLACK).floor().min(UNLIMITED)),
        );
        let (mut ranges, mut longest_delivery) = (Vec::new(), 0.0_f64);
        for subproblem in &subproblems {
            subproblem.ranges(
                Range::only(starts.map_or(0.0, |starts| starts.high)),
                f64::INFINITY,
                &mut ranges,
            );
            for (lot, range) in subproblem.lots.iter().zip(&ranges) {
                ceilings[COST] += lot.cost_of(range.high);
                ceilings[CO2] += lot.co2 * range.high;
                longest_delivery = longest_delivery.max(lot.days(range.high));
            }
        }
        let parts: f64 = network.components.iter().map(|component| component.per_product()).sum();
        Self {
            subproblems,
            ceilings,
            starts,
            longest_delivery,
            new_parts_a_start: least_share(network).map(|share| (1.0 - share) * parts),
        }
    }
}

fn least_share(network: &Network) -> Option<f64> {
    network.order.min_recycled_share.filter(|&share| share > 0.0)
}

fn component(network: &Network, row: usize) -> Subproblem {
    let routes = network.routes_of[row].iter().map(|&route| Lot {
        machine: Some(FIRST_MACHINE + network.machine_of[route]),
        ..Lot::maker(route, &network.route_terms[route])
    });
    let offers = network.offers_of[row].iter().map(|&offer| Lot::supply(offer, &network.offer_terms[offer]));
    let (lots, makers): (Vec<Lot>, _) = (routes.chain(offers).collect(), network.routes_of[row].len());
    let mut by_yield: Vec<usize> = (0..makers).filter(|_| least_share(network).is_some()).collect();
    sort::by(&mut by_yield, |&a, &b| lots[b].rate.total_cmp(&lots[a].rate));
    Subproblem {
        lots,
        makers,
        output: Output::PartsPerStart(network.components[row].per_product()),
        by_yield,
    }
}

fn assembly(network: &Network) -> Subproblem {
    let assemblers = network.assembler_terms.iter().enumerate().map(|(row, run)| Lot::maker(row, run));
    let kits = Lot { rate: 1.0, min: 1.0, allowed: Range::ANY, ..Lot::default() };
    Subproblem {
        lots: assemblers.chain([kits]).collect(),
        makers: network.assemblers.len(),
        output: Output::Products(network.demand),
        by_yield: Vec::new(),
    }
}

/// Filling the highest yields first takes the fewest starts. Filling the lowest first takes the most
/// that a plan can have without a start to spare.
fn starts_worth_trying(assembly: &Subproblem) -> Option<Range> {
    let mut lots: Vec<&Lot> = assembly.lots[..assembly.makers].iter().collect();
    sort::by(&mut lots, |a, b| a.rate.total_cmp(&b.rate));
    let forced = lots.iter().map(|lot| lot.allowed.low).sum::<f64>();
    let need = assembly.need(Range::ANY) - lots.iter().map(|lot| lot.rate * lot.allowed.low).sum::<f64>();
    let fill = |order: &mut dyn Iterator<Item = &&Lot>| {
        let (starts, missing) = order.fold((forced, need), |(starts, missing), lot| {
            let units = lot.units_for(missing).min(lot.allowed.high - lot.allowed.low);
            (starts + units, missing - units * lot.rate)
        });
        (missing <= 1e-9).then_some(starts)
    };
    let low = fill(&mut lots.iter().rev())?;
    Some(Range { low, high: fill(&mut lots.iter()).map_or(low, |high| high.max(low)) })
}
