use super::validate::{check_choices, check_plant};
use super::{Fault, Machine, Plant};
use std::collections::HashMap;
use std::ops::Deref;
use std::rc::Rc;

/// A valid plant, with the names that link its tables resolved to rows.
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
}

impl Network {
    pub fn new(plant: Rc<Plant>) -> Result<Self, Vec<Fault>> {
        let faults = check_plant(&plant);
        if !faults.is_empty() {
            return Err(faults);
        }
        let components = rows_by_name(plant.components.iter().map(|component| &component.name));
        let machines = rows_by_name(plant.machines.iter().map(|machine| &machine.name));
        let by_component = |names: &mut dyn Iterator<Item = &String>| {
            let mut rows = vec![Vec::new(); components.len()];
            names.enumerate().for_each(|(row, name)| rows[components[name]].push(row));
            rows
        };
        let network = Self {
            offers_of: by_component(&mut plant.offers.iter().map(|offer| &offer.component)),
            routes_of: by_component(&mut plant.routes.iter().map(|route| &route.component)),
            machine_of: plant.routes.iter().map(|route| machines[&route.machine]).collect(),
            demand: plant.order.planned_demand(),
            plant: plant.clone(),
        };
        let crowded = check_choices(&network);
        if crowded.is_empty() { Ok(network) } else { Err(crowded) }
    }

    pub fn machine_for(&self, route: usize) -> &Machine {
        &self.machines[self.machine_of[route]]
    }
}

impl Deref for Network {
    type Target = Plant;

    fn deref(&self) -> &Plant {
        &self.plant
    }
}

fn rows_by_name<'a>(names: impl Iterator<Item = &'a String>) -> HashMap<&'a String, usize> {
    names.zip(0..).collect()
}
