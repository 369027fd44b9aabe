//! A plan whose lots go by their names, as programs read it and as it is stored. Unlike a [`Plan`], it
//! still means the same when rows are moved or tables are added.

use super::{Plan, Release};
use crate::scenario::{Material, Network, Table};
use crate::text::quoted;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// Lots of zero are left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NamedPlan {
    purchases: Vec<NamedPurchase>,
    releases: Vec<NamedRelease>,
    assembly: Vec<NamedStarts>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedPurchase {
    component: String,
    supplier: String,
    material: Material,
    units: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedRelease {
    component: String,
    machine: String,
    new_units: u64,
    recycled_units: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedStarts {
    assembler: String,
    units: u64,
}

impl NamedPlan {
    /// `plan` must be for `network`.
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let mut named = Self::default();
        for (offer, &units) in network.offers.iter().zip(&plan.purchases).filter(|lot| *lot.1 > 0) {
            let (component, supplier) = (offer.component.clone(), offer.supplier.clone());
            named.purchases.push(NamedPurchase { component, supplier, material: offer.material(), units });
        }
        for (route, release) in network.routes.iter().zip(&plan.releases).filter(|lot| lot.1.total() > 0) {
            let (component, machine) = (route.component.clone(), route.machine.clone());
            named.releases.push(NamedRelease {
                component,
                machine,
                new_units: release.new,
                recycled_units: release.recycled,
            });
        }
        for (assembler, &units) in network.assemblers.iter().zip(&plan.starts).filter(|lot| *lot.1 > 0) {
            named.assembly.push(NamedStarts { assembler: assembler.name.clone(), units });
        }
        named
    }

    /// The lots by the rows of `network`, or the first that it lacks. The plan has yet to be checked.
    pub fn resolve(&self, network: &Network) -> Result<Plan, String> {
        let rows_of = |table: Table| {
            let rows: HashMap<_, _> =
                (0..network.rows(table).count()).map(|row| (network.row_key(table, row), row)).collect();
            move |key: &[&str]| {
                let missing =
                    || format!("The scenario has no {} {}.", table.row_noun(), quoted(&key.join(", ")));
                rows.get(key).copied().ok_or_else(missing)
            }
        };
        let ([offer, route, assembler], mut plan) = (Table::LOTS.map(rows_of), Plan::empty(network));
        for lot in &self.purchases {
            plan.purchases[offer(&[&lot.component, &lot.supplier, lot.material.key()])?] = lot.units;
        }
        for lot in &self.releases {
            plan.releases[route(&[&lot.component, &lot.machine])?] =
                Release { new: lot.new_units, recycled: lot.recycled_units };
        }
        for lot in &self.assembly {
            plan.starts[assembler(&[&lot.assembler])?] = lot.units;
        }
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Plant;
    use crate::testing::paper;
    use std::rc::Rc;

    #[test]
    fn lots_follow_their_names_when_rows_move() {
        let network = paper().1;
        let plan = Plan { purchases: (0..12).collect(), starts: vec![0, 7], ..Plan::empty(&network) };
        let (named, mut plant) = (NamedPlan::new(&network, &plan), Plant::clone(&network));
        plant.offers.reverse();
        plant.assemblers.reverse();
        let moved = named.resolve(&Network::new(Rc::new(plant.clone())).unwrap()).unwrap();
        assert_eq!((moved.purchases, moved.starts), ((0..12).rev().collect(), vec![7, 0]));

        plant.assemblers.remove(0);
        let refusal = named.resolve(&Network::new(Rc::new(plant)).unwrap()).unwrap_err();
        assert_eq!(refusal, "The scenario has no assembler “Assembler 2”.");
    }
}
