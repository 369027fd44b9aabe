use super::validate::check_plant;
use super::validate_lots::check_lots;
use super::{Fault, OfferTerms, Plant, RunTerms};
use std::collections::HashMap;
use std::ops::Deref;
use std::rc::Rc;

/// A valid plant, with the names that link its tables resolved to rows, and the terms of every lot.
#[derive(Debug)]
pub struct Network {
    plant: Rc<Plant>,
    /// The order's planned demand, worked out once.
    pub demand: f64,
    /// Per component, the rows of its offers.
    pub offers_of: Vec<Vec<usize>>,
    /// Per component, the rows of its routes.
    pub routes_of: Vec<Vec<usize>>,
    /// Per route, the row of its machine.
    pub machine_of: Vec<usize>,
    pub offer_terms: Vec<OfferTerms>,
    pub route_terms: Vec<RunTerms>,
    pub assembler_terms: Vec<RunTerms>,
}

impl Network {
    pub fn new(plant: Rc<Plant>) -> Result<Self, Vec<Fault>> {
        let faults = check_plant(&plant);
        if !faults.is_empty() {
            return Err(faults);
        }
        let components = rows_by_name(&mut plant.components.iter().map(|component| &component.name));
        let machines = rows_by_name(&mut plant.machines.iter().map(|machine| &machine.name));
        let suppliers = rows_by_name(&mut plant.suppliers.iter().map(|supplier| &supplier.name));
        let by_component = |names: &mut dyn Iterator<Item = &String>| {
            let mut rows = vec![Vec::new(); components.len()];
            names.enumerate().for_each(|(row, name)| rows[components[name]].push(row));
            rows
        };
        let offers_of = by_component(&mut plant.offers.iter().map(|offer| &offer.component));
        // The highest, so that an unknown never wins as carbon-free.
        let estimated_co2: Vec<f64> = (offers_of.iter())
            .map(|rows| rows.iter().filter_map(|&row| plant.offers[row].co2_kg).fold(0.0, f64::max))
            .collect();
        let offer_terms = plant.offers.iter().map(|offer| {
            let fee_of =
                suppliers.get(&offer.supplier).filter(|&&row| plant.suppliers[row].order_cost() > 0.0);
            let estimate =
                if offer.co2_kg.is_none() { estimated_co2[components[&offer.component]] } else { 0.0 };
            OfferTerms::new(offer, fee_of.copied(), estimate, plant.order.whole_trucks())
        });
        let machine_of: Vec<usize> = plant.routes.iter().map(|route| machines[&route.machine]).collect();
        let route_terms = plant
            .routes
            .iter()
            .zip(&machine_of)
            .map(|(route, &row)| RunTerms::of_route(route, &plant.machines[row]));
        let network = Self {
            routes_of: by_component(&mut plant.routes.iter().map(|route| &route.component)),
            offer_terms: offer_terms.collect(),
            route_terms: route_terms.collect(),
            assembler_terms: plant.assemblers.iter().map(RunTerms::of_assembler).collect(),
            offers_of,
            machine_of,
            demand: plant.order.planned_demand(),
            plant: plant.clone(),
        };
        let faults = check_lots(&network);
        if faults.is_empty() { Ok(network) } else { Err(faults) }
    }

    /// The parts in one product, of all components together.
    pub fn parts_a_product(&self) -> f64 {
        self.components.iter().map(|component| component.per_product()).sum()
    }
}

impl Deref for Network {
    type Target = Plant;

    fn deref(&self) -> &Plant {
        &self.plant
    }
}

fn rows_by_name<'a>(names: &mut dyn Iterator<Item = &'a String>) -> HashMap<&'a String, usize> {
    names.zip(0..).collect()
}
