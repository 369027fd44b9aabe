//! What can be bought, and on which terms.

use super::{ItemId, StockId, SupplierId, TOLERANCE};
use crate::scenario::{Material, PriceBreak};

/// A full load of a fractional size must not spill into one more truck by round-off.
const TRUCK_ROUND_OFF: f64 = 1e-14;

#[derive(Debug)]
pub struct Offer {
    pub item: ItemId,
    pub into: StockId,
    pub material: Material,
    /// Its supplier, if that has a fee or a minimum order value.
    pub fee_of: Option<SupplierId>,
    pub is_co2_estimated: bool,
}

#[derive(Debug)]
pub struct Supplier {
    /// Paid once in each period in which anything is bought from it.
    pub fee: f64,
    /// What its goods must then come to.
    pub min_order_value: f64,
}

/// Of an offer in one period, with every blank filled in.
#[derive(Clone, Debug, PartialEq)]
pub struct OfferTerms {
    pub unit_cost: f64,
    pub price_breaks: Vec<PriceBreak>,
    pub order_cost: f64,
    pub co2_kg: f64,
    pub good_share: f64,
    pub lead_days: f64,
    pub trucks: Option<Trucks>,
    pub pack_units: f64,
    pub min_units: f64,
    pub max_units: f64,
    /// Its minimum must be bought, unless it is locked.
    pub committed: bool,
    pub locked_units: Option<f64>,
}

/// They arrive one after another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trucks {
    pub units: f64,
    pub days: f64,
    pub are_whole: bool,
}

impl OfferTerms {
    /// The fewest units in whole packs that reach `units`.
    pub fn in_packs(&self, units: f64) -> f64 {
        self.pack_units * ((units - TOLERANCE) / self.pack_units).ceil().max(0.0)
    }

    /// What each unit costs in a purchase of so many.
    pub fn price_at(&self, units: f64) -> f64 {
        let reached = self.price_breaks.iter().rfind(|step| step.from_units <= units + TOLERANCE);
        reached.map_or(self.unit_cost, |step| step.unit_cost)
    }

    /// The price before any break, and then each break's.
    pub fn prices(&self) -> impl Iterator<Item = f64> {
        std::iter::once(self.unit_cost).chain(self.price_breaks.iter().map(|step| step.unit_cost))
    }

    /// The smallest purchase, other than none.
    pub fn least_units(&self) -> f64 {
        self.in_packs(self.min_units).max(self.pack_units)
    }

    /// The largest purchase that arrives within `days`.
    pub fn most_units(&self, days: f64) -> f64 {
        let in_time = match (days + TOLERANCE - self.lead_days, self.trucks) {
            (..0.0, _) => 0.0,
            (days_left, Some(Trucks { units, days, are_whole })) if days > 0.0 => {
                units * if are_whole { (days_left / days).floor() } else { days_left / days }
            }
            _ => f64::INFINITY,
        };
        self.pack_units * ((self.max_units + TOLERANCE).min(in_time) / self.pack_units).floor()
    }

    /// Whether a plan must buy something.
    pub fn is_forced(&self) -> bool {
        self.locked_units.map_or(self.committed && self.min_units > TOLERANCE, |units| units > 0.0)
    }

    pub fn trucks_for(&self, units: f64) -> f64 {
        self.trucks.map_or(0.0, |trucks| {
            let loads = units / trucks.units;
            if trucks.are_whole { (loads * (1.0 - TRUCK_ROUND_OFF)).ceil() } else { loads }
        })
    }

    /// Until the last of them has arrived.
    pub fn days_for(&self, units: f64) -> f64 {
        self.lead_days + self.trucks_for(units) * self.trucks.map_or(0.0, |trucks| trucks.days)
    }

    pub fn least_days(&self) -> f64 {
        self.days_for(self.least_units())
    }
}
