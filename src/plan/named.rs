//! A plan whose lots go by their names, as programs read it and as it is stored. Unlike a [`Plan`], it
//! still means the same when rows are moved or tables are added.

use super::by_stage::{Plan, Release};
use crate::network::Network;
use crate::scenario::{Material, Table};
use crate::text::{exact, quoted};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::HashMap;

/// Lots of zero are left out. Periods count from 1, and are absent without a calendar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedPlan<Purchase = NamedPurchase> {
    purchases: Vec<Purchase>,
    releases: Vec<NamedRelease>,
    assembly: Vec<NamedStarts>,
    /// Absent without cores.
    #[serde(skip_serializing_if = "Option::is_none")]
    teardowns: Option<Vec<NamedTeardown>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedPurchase {
    component: String,
    supplier: String,
    material: Material,
    #[serde(deserialize_with = "units")]
    units: u64,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedRelease {
    component: String,
    machine: String,
    #[serde(deserialize_with = "units")]
    new_units: u64,
    #[serde(deserialize_with = "units")]
    recycled_units: u64,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedStarts {
    assembler: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    product: Option<String>,
    #[serde(deserialize_with = "units")]
    units: u64,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedTeardown {
    core: String,
    #[serde(deserialize_with = "units")]
    units: u64,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

/// To JSON, and to the programs that write it, 100.0 is as whole as 100.
fn whole<E: Error>(number: f64) -> Result<u64, E> {
    if number >= 0.0 && number.fract() == 0.0 {
        Ok(number as u64)
    } else {
        Err(E::custom(format!("{} is not a whole number from 0 up", exact(number))))
    }
}

fn units<'a, D: Deserializer<'a>>(parser: D) -> Result<u64, D::Error> {
    whole(f64::deserialize(parser)?)
}

fn period<'a, D: Deserializer<'a>>(parser: D) -> Result<Option<usize>, D::Error> {
    let period = Option::<f64>::deserialize(parser)?.map(whole).transpose()?;
    Ok(period.map(|period| usize::try_from(period).unwrap_or(usize::MAX)))
}

impl NamedPlan {
    /// `plan` must be for `network`.
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let mut named = Self {
            purchases: Vec::new(),
            releases: Vec::new(),
            assembly: Vec::new(),
            teardowns: (!network.plant.cores.is_empty()).then(Vec::new),
        };
        for index in 0..network.periods {
            let period = network.period_number(index);
            for (offer, &units) in network
                .plant
                .offers
                .iter()
                .zip(network.in_period(&plan.purchases, index))
                .filter(|lot| *lot.1 > 0)
            {
                let (component, supplier) = (offer.component.clone(), offer.supplier.clone());
                named.purchases.push(NamedPurchase {
                    component,
                    supplier,
                    material: offer.material(),
                    units,
                    period,
                });
            }
            for (route, release) in network
                .plant
                .routes
                .iter()
                .zip(network.in_period(&plan.releases, index))
                .filter(|lot| lot.1.total() > 0)
            {
                let (component, machine) = (route.component.clone(), route.machine.clone());
                named.releases.push(NamedRelease {
                    component,
                    machine,
                    new_units: release.new,
                    recycled_units: release.recycled,
                    period,
                });
            }
            for (pairing, &units) in
                network.pairings.iter().zip(network.in_period(&plan.starts, index)).filter(|lot| *lot.1 > 0)
            {
                let product = network.plant.products.get(pairing.product).map(|product| product.name.clone());
                named.assembly.push(NamedStarts {
                    assembler: network.plant.assemblers[pairing.assembler].name.clone(),
                    product,
                    units,
                    period,
                });
            }
            for (core, &units) in network
                .plant
                .cores
                .iter()
                .zip(network.in_period(&plan.teardowns, index))
                .filter(|lot| *lot.1 > 0)
            {
                named.teardowns.get_or_insert_default().push(NamedTeardown {
                    core: core.name.clone(),
                    units,
                    period,
                });
            }
        }
        named
    }

    pub fn map_purchases<Purchase>(self, map: impl FnMut(NamedPurchase) -> Purchase) -> NamedPlan<Purchase> {
        let Self { purchases, releases, assembly, teardowns } = self;
        NamedPlan { purchases: purchases.into_iter().map(map).collect(), releases, assembly, teardowns }
    }

    /// The lots by the rows of `network`, or the first that it lacks. The plan has yet to be checked.
    pub fn resolve(&self, network: &Network) -> Result<Plan, String> {
        let rows_of = |table: Table| {
            let rows: HashMap<_, _> = (0..network.plant.rows(table).count())
                .map(|row| (network.plant.row_key(table, row), row))
                .collect();
            move |key: &[&str]| {
                let missing =
                    || format!("The scenario has no {} {}.", table.row_noun(), quoted(&key.join(", ")));
                rows.get(key).copied().ok_or_else(missing)
            }
        };
        let [offer, route, assembler, product, core] =
            [Table::Offers, Table::Routes, Table::Assemblers, Table::Products, Table::Cores].map(rows_of);
        let first_of = |period: Option<usize>, count: usize| match period.unwrap_or(1) {
            period if (1..=network.periods).contains(&period) => Ok((period - 1) * count),
            period => Err(format!("The scenario has no period {period}.")),
        };
        let mut plan = Plan::empty(network);
        for lot in &self.purchases {
            let row = offer(&[&lot.component, &lot.supplier, lot.material.key()])?;
            plan.purchases[first_of(lot.period, network.plant.offers.len())? + row] = lot.units;
        }
        for lot in &self.releases {
            let row = route(&[&lot.component, &lot.machine])?;
            plan.releases[first_of(lot.period, network.plant.routes.len())? + row] =
                Release { new: lot.new_units, recycled: lot.recycled_units };
        }
        for lot in &self.assembly {
            let wanted =
                (lot.product.as_ref().map_or(Ok(0), |name| product(&[name]))?, assembler(&[&lot.assembler])?);
            let row =
                network.pairings.iter().position(|pairing| (pairing.product, pairing.assembler) == wanted);
            let row = row.ok_or_else(|| format!("{} does not make that product.", quoted(&lot.assembler)))?;
            plan.starts[first_of(lot.period, network.pairings.len())? + row] = lot.units;
        }
        for lot in self.teardowns.iter().flatten() {
            plan.teardowns[first_of(lot.period, network.plant.cores.len())? + core(&[&lot.core])?] =
                lot.units;
        }
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Plant;
    use crate::testing::paper;
    use std::sync::Arc;

    #[test]
    fn lots_follow_their_names_when_rows_move() {
        let network = paper().1;
        let plan = Plan { purchases: (0..12).collect(), starts: vec![0, 7], ..Plan::empty(&network) };
        let (named, mut plant) = (NamedPlan::new(&network, &plan), Plant::clone(&network.plant));
        plant.offers.reverse();
        plant.assemblers.reverse();
        let moved = named.resolve(&Network::new(Arc::new(plant.clone())).unwrap()).unwrap();
        assert_eq!((moved.purchases, moved.starts), ((0..12).rev().collect(), vec![7, 0]));

        plant.assemblers.remove(0);
        let refusal = named.resolve(&Network::new(Arc::new(plant)).unwrap()).unwrap_err();
        assert_eq!(refusal, "The scenario has no assembler “Assembler 2”.");
    }
}
