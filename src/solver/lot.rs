//! One decision, as both engines see it: how much to buy on an offer, or to give a run. A purchase is counted
//! in packs and a run in batches, so that every lot is a plain whole number.

use super::range::Range;
use super::tolerances::{QUOTIENT_ROUND_OFF, SLACK, TIE};
use crate::network::{self, Network, Offer, OfferId, OfferTerms, Run, RunId, SupplierId, Trucks};
use crate::scenario::Material;

/// From this size of the lot on, each of its units costs `cost`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tier {
    pub from: f64,
    pub cost: f64,
}

/// What a release takes of a machine.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    /// The machine's shared row.
    pub row: usize,
    pub per_unit: f64,
    pub setup: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lot {
    /// The index of its offer or its run.
    pub source: usize,
    /// The scenario's units in each of the lot's.
    pub pack: f64,
    /// Good units for each unit of the lot.
    pub rate: f64,
    /// Of each unit, below the first tier.
    pub cost: f64,
    /// They rise, and all start above `min`.
    pub tiers: Vec<Tier>,
    pub co2: f64,
    /// Paid once if the lot is not zero.
    pub fixed_cost: f64,
    /// A supplier whose fee is due if the lot is not zero.
    pub fee_of: Option<SupplierId>,
    /// The least size other than zero.
    pub min: f64,
    pub allowed: Range,
    pub load: Option<Load>,
    /// What a purchase brings, or all that a release takes.
    pub material: Option<Material>,
    lead_days: f64,
    trucks: Option<Trucks>,
}

impl Load {
    pub fn on_row(row: usize, load: &network::Load) -> Self {
        Self { row, per_unit: load.per_unit, setup: load.setup }
    }

    pub fn of(self, units: f64) -> f64 {
        if units > 0.0 { self.setup + self.per_unit * units } else { 0.0 }
    }

    /// The most units that fit into `room`, with `leeway` of a unit to spare.
    pub fn fitting(self, room: f64, leeway: f64) -> f64 {
        match room - self.setup {
            time if self.per_unit > 0.0 => (time / self.per_unit + leeway).floor().max(0.0),
            time if time >= 0.0 => f64::INFINITY,
            _ => 0.0,
        }
    }
}

/// The most units of a run that fit, if `room` gives what each resource has left.
pub fn fitting(run: &Run, room: impl Fn(&network::Load) -> f64) -> f64 {
    let within = |load: &network::Load| Load::on_row(0, load).fitting(room(load), 0.0);
    run.loads.iter().map(within).fold(f64::INFINITY, f64::min)
}

impl Lot {
    /// `most` is the units that there is room for, in whole batches.
    pub fn run(network: &Network, period: usize, id: RunId, most: f64) -> Self {
        let run @ &Run {
            setup_cost,
            unit_cost,
            co2_kg,
            good_share,
            batch_units: pack,
            // Each engine has its own way with these.
            recipes: _,
            gives: _,
            delay: _,
            loads: _,
            family: _,
            locks: _,
            origin: _,
            stage: _,
            item: _,
        } = &network.runs[id];
        Self {
            source: id.index(),
            pack,
            rate: pack * good_share,
            cost: pack * unit_cost,
            co2: pack * co2_kg,
            fixed_cost: setup_cost,
            min: 1.0,
            allowed: run
                .lock(period)
                .map_or(Range::up_to((most / pack).round()), |units| Range::only((units / pack).round())),
            material: network.only_material(id),
            ..Self::default()
        }
    }

    pub fn purchase(network: &Network, period: usize, id: OfferId) -> Self {
        let Offer { material, fee_of, item: _, into: _, is_co2_estimated: _ } = network.offers[id];
        let OfferTerms {
            unit_cost,
            ref price_breaks,
            order_cost,
            co2_kg,
            good_share,
            lead_days,
            trucks,
            pack_units: pack,
            min_units,
            max_units,
            committed,
            locked_units,
        } = network.terms[(period, id)];
        let packs_from = |units: f64| ((units - SLACK) / pack).ceil().max(0.0);
        let allowed = Range {
            low: if committed { packs_from(min_units) } else { 0.0 },
            high: ((max_units + SLACK) / pack).floor(),
        };
        let (min, mut cost, mut tiers) =
            (packs_from(min_units).max(1.0), pack * unit_cost, Vec::<Tier>::new());
        for step in price_breaks {
            let tier = Tier { from: packs_from(step.from_units), cost: pack * step.unit_cost };
            tiers.pop_if(|last| last.from == tier.from);
            if tier.from <= min { cost = tier.cost } else { tiers.push(tier) }
        }
        Self {
            source: id.index(),
            pack,
            rate: pack * good_share,
            cost,
            tiers,
            co2: pack * co2_kg,
            fixed_cost: order_cost,
            fee_of,
            min,
            allowed: locked_units.map_or(allowed, |units| Range::only((units / pack).round())),
            load: None,
            material: Some(material),
            lead_days,
            trucks: trucks.filter(|trucks| trucks.days > 0.0),
        }
    }

    /// A supply that costs nothing and has no limit of its own.
    pub fn free() -> Self {
        Self { pack: 1.0, rate: 1.0, min: 1.0, allowed: Range::ANY, ..Self::default() }
    }

    pub fn is_recycled(&self) -> bool {
        self.material == Some(Material::Recycled)
    }

    pub fn days(&self, units: f64) -> f64 {
        let on_the_road = self.trucks.map_or(0.0, |trucks| {
            let loads = units * self.pack / trucks.units;
            trucks.days * if trucks.are_whole { (loads * (1.0 - QUOTIENT_ROUND_OFF)).ceil() } else { loads }
        });
        if units > 0.0 { self.lead_days + on_the_road } else { 0.0 }
    }

    /// The most units that arrive within `days`.
    pub fn arriving_by(&self, days: f64) -> f64 {
        let days_left = days * (1.0 + TIE) - self.lead_days;
        match self.trucks {
            _ if days_left < 0.0 => 0.0,
            None => f64::INFINITY,
            Some(trucks) => {
                let loads = days_left / trucks.days;
                let loads =
                    if trucks.are_whole { loads.floor() * (1.0 + 0.1 * QUOTIENT_ROUND_OFF) } else { loads };
                (trucks.units * loads / self.pack).floor()
            }
        }
    }

    /// What each unit costs in a lot of this size.
    #[inline]
    pub fn cost_a_unit(&self, units: f64) -> f64 {
        self.tiers.iter().rfind(|tier| tier.from <= units).map_or(self.cost, |tier| tier.cost)
    }

    pub fn cost_of(&self, units: f64) -> f64 {
        if units > 0.0 { self.fixed_cost + self.cost_a_unit(units) * units } else { 0.0 }
    }

    /// No lot up to this size costs more.
    pub fn most_cost(&self, units: f64) -> f64 {
        let dearest = self.tiers.iter().map(|tier| tier.cost).fold(self.cost, f64::max);
        if units > 0.0 { self.fixed_cost + dearest * units } else { 0.0 }
    }

    /// The fewest units that give `good` good ones.
    pub fn units_for(&self, good: f64) -> f64 {
        (good / self.rate).ceil().max(0.0)
    }

    /// The largest size that can be right if no more than `good` is of use. A larger lot than it takes
    /// is no better on any count but cost, and so pays only at the start of a tier that makes it cheaper.
    pub fn largest_useful(&self, good: f64) -> f64 {
        let enough = self.units_for(good).max(self.min).max(self.allowed.low);
        let pays = |tier: &&Tier| tier.from > enough && self.cost_of(tier.from) < self.cost_of(enough);
        self.tiers.iter().rfind(pays).map_or(enough, |tier| tier.from)
    }

    /// Whether a unit of one does for a unit of the other, but for fixed costs, sizes and time.
    pub fn is_substitute_for(&self, other: &Self) -> bool {
        (self.pack, self.rate, self.cost, self.co2, self.material)
            == (other.pack, other.rate, other.cost, other.co2, other.material)
    }

    /// Whether swapping the two in a plan changes nothing.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        self.is_substitute_for(other) && *self == Self { source: self.source, ..other.clone() }
    }
}
