//! The terms of each lot, with every blank filled in and every name resolved.
//!
//! The checker, the solver and the export each take these apart without `..`, and the records are taken
//! apart here in the same way. So the compiler leads a new field to each place that must state its rule.

use crate::scenario::{
    Assembler, Build, Component, Core, Machine, Material, Offer, PriceBreak, Product, Record, Route,
};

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

/// The terms of a release to a machine, of products started on an assembler, or of cores torn down.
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
            by_period: _,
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
            by_period: _,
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

    /// Without the assembler's lock, which is on all its products together.
    pub(super) fn of_build(build: &Build, assembler: &Assembler) -> Self {
        let Build {
            by_period: _,
            product: _,
            assembler: _,
            time_per_unit: _,
            setup_time: _,
            setup_cost,
            unit_cost,
            r#yield,
            locked_units,
        } = *build;
        Self {
            setup_cost: setup_cost.unwrap_or(assembler.setup_cost()),
            unit_cost: unit_cost.unwrap_or(assembler.unit_cost()),
            disposal_cost: assembler.disposal_cost(),
            co2_kg: assembler.co2_kg(),
            good_share: r#yield.unwrap_or(assembler.r#yield()),
            time_per_unit: build.time_per_unit(),
            setup_time: build.setup_time(),
            capacity: assembler.capacity(),
            material: None,
            locked_units,
        }
    }

    pub(super) fn of_teardown(core: &Core) -> Self {
        Self {
            setup_cost: core.setup_cost(),
            unit_cost: core.unit_cost(),
            disposal_cost: 0.0,
            co2_kg: core.co2_kg(),
            good_share: 1.0,
            time_per_unit: 1.0,
            setup_time: 0.0,
            capacity: core.capacity(),
            material: None,
            locked_units: core.locked_units,
        }
    }

    pub fn takes(&self, material: Material) -> bool {
        self.material.is_none_or(|only| only == material)
    }
}

/// The terms of keeping a product, a component or a core in stock.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StockTerms {
    pub on_hand: f64,
    /// By period, what moves whatever the plan: a product's demand, a component's receipts, a core's returns.
    pub given: Vec<f64>,
    /// By period.
    pub min_stock: Vec<f64>,
    pub holding_cost: f64,
    /// Absent unless it may fall below zero before the last period.
    pub late_cost: Option<f64>,
    /// A component's good material at the start, new and recycled.
    material_on_hand: [f64; 2],
    /// A component's, by period. Its `given` are the new ones.
    recycled_receipts: Vec<f64>,
}

impl StockTerms {
    fn new<R: Record>(record: &R, periods: usize, of_period: fn(&R) -> (f64, f64)) -> Self {
        let (given, min_stock) = (0..periods).map(|period| of_period(&record.in_period(period))).unzip();
        Self { given, min_stock, ..Self::default() }
    }

    pub(super) fn of_product(product: &Product, periods: usize) -> Self {
        let by_period = Self::new(product, periods, |product| (product.demand(), product.min_stock()));
        Self {
            on_hand: product.on_hand(),
            holding_cost: product.holding_cost(),
            late_cost: product.late_cost,
            ..by_period
        }
    }

    pub(super) fn of_component(component: &Component, periods: usize) -> Self {
        let by_period =
            Self::new(component, periods, |component| (component.receipts(), component.min_stock()));
        Self {
            on_hand: component.on_hand(),
            holding_cost: component.holding_cost(),
            material_on_hand: [component.new_material(), component.recycled_material()],
            recycled_receipts: (0..periods)
                .map(|period| component.in_period(period).recycled_receipts())
                .collect(),
            ..by_period
        }
    }

    pub(super) fn of_core(core: &Core, periods: usize) -> Self {
        let by_period = Self::new(core, periods, |core| (core.returns(), 0.0));
        Self { on_hand: core.on_hand(), holding_cost: core.holding_cost(), ..by_period }
    }

    /// Of a component, at the start of the calendar.
    pub fn material_on_hand(&self, material: Material) -> f64 {
        self.material_on_hand[material as usize]
    }

    /// A component's good material that is already on order for a period.
    pub fn receipts(&self, material: Material, period: usize) -> f64 {
        match material {
            Material::New => self.given[period],
            Material::Recycled => self.recycled_receipts[period],
        }
    }

    /// A component's material that a period gains whatever the plan: receipts, and in the first, what is on hand.
    pub fn sure_material(&self, material: Material, period: usize) -> f64 {
        self.receipts(material, period) + if period == 0 { self.material_on_hand(material) } else { 0.0 }
    }

    /// The same, of all periods together.
    pub fn all_sure_material(&self, material: Material) -> f64 {
        (0..self.given.len()).map(|period| self.sure_material(material, period)).sum()
    }
}
