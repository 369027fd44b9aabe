//! The terms of each lot, with every blank filled in and every name resolved.
//!
//! The checker, the solver and the export each take these apart without `..`, and the records are taken
//! apart here in the same way. So the compiler leads a new field to each place that must state its rule.

use super::{Assembler, Machine, Material, Offer, PriceBreak, Route};

/// The terms of a purchase.
#[derive(Clone, Debug, PartialEq)]
pub struct OfferTerms {
    pub material: Material,
    pub unit_cost: f64,
    pub price_breaks: Vec<PriceBreak>,
    pub order_cost: f64,
    /// The supplier's row, if it has one with a fee.
    pub fee_of: Option<usize>,
    pub co2_kg: f64,
    pub good_share: f64,
    pub lead_days: f64,
    pub trucks: Option<Trucks>,
    pub pack_units: f64,
    pub min_units: f64,
    pub max_units: f64,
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

/// The terms of a release to a machine, or of products started on an assembler.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RunTerms {
    pub setup_cost: f64,
    pub unit_cost: f64,
    pub disposal_cost: f64,
    pub co2_kg: f64,
    pub good_share: f64,
    pub time_per_unit: f64,
    pub setup_time: f64,
    /// The whole of the machine's or the assembler's.
    pub capacity: f64,
    /// The only one that it takes.
    pub material: Option<Material>,
    pub locked_units: Option<f64>,
}

impl OfferTerms {
    /// `estimated_co2` stands in for a blank.
    pub(super) fn new(offer: &Offer, fee_of: Option<usize>, estimated_co2: f64, whole_trucks: bool) -> Self {
        let Offer {
            component: _,
            supplier: _,
            material: _,
            unit_cost: _,
            order_cost: _,
            defect_rate: _,
            truck_days: _,
            min_units: _,
            max_units: _,
            committed: _,
            lead_days: _,
            pack_units: _,
            co2_kg,
            truck_units,
            locked_units,
            ref price_breaks,
        } = *offer;
        Self {
            material: offer.material(),
            unit_cost: offer.unit_cost(),
            price_breaks: price_breaks.clone(),
            order_cost: offer.order_cost(),
            fee_of,
            co2_kg: co2_kg.unwrap_or(estimated_co2),
            good_share: 1.0 - offer.defect_rate(),
            lead_days: offer.lead_days(),
            trucks: truck_units.map(|units| Trucks {
                units,
                days: offer.truck_days(),
                are_whole: whole_trucks,
            }),
            pack_units: offer.pack_units(),
            min_units: offer.min_units(),
            max_units: offer.max_units(),
            committed: offer.committed(),
            locked_units,
        }
    }
}

impl RunTerms {
    pub(super) fn of_route(route: &Route, machine: &Machine) -> Self {
        let Route {
            component: _,
            machine: _,
            co2_kg: _,
            time_per_unit: _,
            setup_time: _,
            setup_cost,
            unit_cost,
            r#yield,
            material,
            locked_units,
        } = *route;
        Self {
            setup_cost: setup_cost.unwrap_or(machine.setup_cost()),
            unit_cost: unit_cost.unwrap_or(machine.unit_cost()),
            disposal_cost: machine.disposal_cost(),
            co2_kg: route.co2_kg(),
            good_share: r#yield.unwrap_or(machine.r#yield()),
            time_per_unit: route.time_per_unit(),
            setup_time: route.setup_time(),
            capacity: machine.capacity(),
            material,
            locked_units,
        }
    }

    pub(super) fn of_assembler(assembler: &Assembler) -> Self {
        Self {
            setup_cost: assembler.setup_cost(),
            unit_cost: assembler.unit_cost(),
            disposal_cost: assembler.disposal_cost(),
            co2_kg: assembler.co2_kg(),
            good_share: assembler.r#yield(),
            time_per_unit: 1.0,
            setup_time: 0.0,
            capacity: assembler.capacity(),
            material: None,
            locked_units: assembler.locked_units,
        }
    }

    pub fn takes(&self, material: Material) -> bool {
        self.material.is_none_or(|only| only == material)
    }
}
