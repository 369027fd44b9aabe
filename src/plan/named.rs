//! A plan whose lots go by their names, as programs read it and as it is stored. Unlike a [`Plan`], it
//! still means the same when rows are moved or tables are added.

use super::Plan;
use crate::network::{Activity, Network, OfferId, Origin, RunId, Stage};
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
            teardowns: network.items_of(Table::Cores).next().map(|_| Vec::new()),
        };
        for index in 0..network.periods {
            let period = network.period_number(index);
            for (id, offer) in network.offers.iter().filter(|offer| plan.purchases[(index, offer.0)] > 0) {
                named.purchases.push(NamedPurchase {
                    component: network.goods(id).into(),
                    supplier: network.seller(id).into(),
                    material: offer.material,
                    units: plan.purchases[(index, id)],
                    period,
                });
            }
            for (id, run) in network.runs.iter().filter(|run| plan.run_units(network, index, run.0) > 0) {
                let (item, place) =
                    (network.item_name(run.item).into(), network.resource_name(run.resource()).into());
                let units = plan.run_units(network, index, id);
                match run.stage {
                    Stage::Machining => {
                        let [new_units, recycled_units] = plan.by_material(network, index, id);
                        named.releases.push(NamedRelease {
                            component: item,
                            machine: place,
                            new_units,
                            recycled_units,
                            period,
                        });
                    }
                    Stage::Assembly => {
                        let product = network.given_name(network.items[run.item].origin).map(|_| item);
                        named.assembly.push(NamedStarts { assembler: place, product, units, period });
                    }
                    Stage::Teardown => named.teardowns.get_or_insert_default().push(NamedTeardown {
                        core: item,
                        units,
                        period,
                    }),
                }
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
                rows.get(key).map(|&row| Origin { table, row }).ok_or_else(missing)
            }
        };
        let [offer, route, assembler, product, core] =
            [Table::Offers, Table::Routes, Table::Assemblers, Table::Products, Table::Cores].map(rows_of);
        let index_of = |period: Option<usize>| match period.unwrap_or(1) {
            period if (1..=network.periods).contains(&period) => Ok(period - 1),
            period => Err(format!("The scenario has no period {period}.")),
        };
        let runs: HashMap<Origin, RunId> = network.runs.iter().map(|(id, run)| (run.origin, id)).collect();
        let builds = network.runs.iter().filter(|run| run.1.stage == Stage::Assembly);
        let builds: HashMap<_, RunId> = builds
            .map(|(id, run)| {
                ((network.items[run.item].origin.row, network.resources[run.resource()].origin), id)
            })
            .collect();
        let mut plan = Plan::empty(network);
        for lot in &self.purchases {
            let id = OfferId::at(offer(&[&lot.component, &lot.supplier, lot.material.key()])?.row);
            plan.purchases[(index_of(lot.period)?, id)] = lot.units;
        }
        for lot in &self.releases {
            let (run, period) = (runs[&route(&[&lot.component, &lot.machine])?], index_of(lot.period)?);
            let units = [lot.new_units, lot.recycled_units];
            let is_refused = |&material: &Material| {
                units[material as usize] > 0 && network.recipe_for(run, material).is_none()
            };
            if let Some(material) = Material::ALL.into_iter().find(is_refused) {
                return Err(format!(
                    "{} takes no {} material{}.",
                    network.name(Activity::Run(run)),
                    material.key(),
                    network.when(period)
                ));
            }
            plan.set_run(
                network,
                period,
                run,
                lot.new_units.saturating_add(lot.recycled_units),
                lot.recycled_units,
            );
        }
        for lot in &self.assembly {
            let product = lot.product.as_ref().map(|name| product(&[name])).transpose()?;
            let run = builds.get(&(product.map_or(0, |product| product.row), assembler(&[&lot.assembler])?));
            let run = run.ok_or_else(|| format!("{} does not make that product.", quoted(&lot.assembler)))?;
            plan.set_run(network, index_of(lot.period)?, *run, lot.units, 0);
        }
        for lot in self.teardowns.iter().flatten() {
            plan.set_run(network, index_of(lot.period)?, runs[&core(&[&lot.core])?], lot.units, 0);
        }
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Plant;
    use crate::testing::{paper, plan_of};
    use std::sync::Arc;

    #[test]
    fn lots_follow_their_names_when_rows_move() {
        let network = paper().1;
        let plan = plan_of(&network, &Vec::from_iter(0..12), &[0, 5, 0, 0, 0, 0, 0, 7]);
        let (named, mut plant) = (NamedPlan::new(&network, &plan), Plant::clone(&network.plant));
        plant.offers.reverse();
        plant.assemblers.reverse();
        let moved = named.resolve(&Network::new(Arc::new(plant.clone())).unwrap()).unwrap();
        assert_eq!(moved, plan_of(&network, &Vec::from_iter((0..12).rev()), &[0, 5, 0, 0, 0, 0, 7, 0]));

        let mut for_new = plant.clone();
        for_new.routes[0].material = Some(Material::New);
        let refusal = named.resolve(&Network::new(Arc::new(for_new)).unwrap()).unwrap_err();
        assert_eq!(refusal, "Component 1 on Machine 1 takes no recycled material.");

        plant.assemblers.remove(0);
        let refusal = named.resolve(&Network::new(Arc::new(plant)).unwrap()).unwrap_err();
        assert_eq!(refusal, "The scenario has no assembler “Assembler 2”.");
    }
}
