//! A plan whose lots go by their names, as programs read it and as it is stored. Unlike a [`Plan`], it
//! still means the same when rows are moved or tables are added.

use super::Plan;
use crate::network::{Activity, ItemId, Network, OfferId, Stage};
use crate::scenario::{Material, Names, Table};
use crate::text::{exact, quoted};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::HashMap;

/// Lots of zero are left out. Periods count from 1, and are absent without a calendar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedPlan<Purchase = NamedPurchase> {
    purchases: Vec<Purchase>,
    releases: Vec<NamedRelease>,
    assembly: Vec<NamedStarts>,
    /// Absent without cores.
    #[serde(skip_serializing_if = "Option::is_none")]
    teardowns: Option<Vec<NamedCores>>,
    /// Absent unless some core can be scrapped.
    #[serde(skip_serializing_if = "Option::is_none")]
    scrapped: Option<Vec<NamedCores>>,
    /// Absent without substitutes.
    #[serde(skip_serializing_if = "Option::is_none")]
    substitutions: Option<Vec<NamedSubstitution>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedPurchase {
    component: String,
    supplier: String,
    material: Material,
    units: Units,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedRelease {
    component: String,
    machine: String,
    new_units: Units,
    recycled_units: Units,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedStarts {
    assembler: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    product: Option<String>,
    units: Units,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedCores {
    core: String,
    units: Units,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedSubstitution {
    component: String,
    substitute: String,
    /// Of the component.
    units: Units,
    #[serde(default, deserialize_with = "period", skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

/// A number from 0 up. One that is whole is written as `100`, and never as `100.0`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Units(f64);

impl Serialize for Units {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 {
            (self.0 as u64).serialize(serializer)
        } else {
            self.0.serialize(serializer)
        }
    }
}

impl<'a> Deserialize<'a> for Units {
    fn deserialize<D: Deserializer<'a>>(parser: D) -> Result<Self, D::Error> {
        match f64::deserialize(parser)? {
            units @ 0.0.. => Ok(Self(units)),
            units => Err(D::Error::custom(format!("{} is not a number from 0 up", exact(units)))),
        }
    }
}

/// To JSON, and to the programs that write it, 3.0 is as whole as 3.
fn period<'a, D: Deserializer<'a>>(parser: D) -> Result<Option<usize>, D::Error> {
    match Option::<f64>::deserialize(parser)? {
        Some(period) if period < 0.0 || period.fract() != 0.0 => {
            Err(D::Error::custom(format!("{} is not a whole number from 0 up", exact(period))))
        }
        period => Ok(period.map(|period| period as usize)),
    }
}

impl NamedPlan {
    /// `plan` must be for `network`.
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let has = |stage: Stage| network.runs.values().any(|run| run.stage == stage);
        let mut named = Self {
            purchases: Vec::new(),
            releases: Vec::new(),
            assembly: Vec::new(),
            teardowns: has(Stage::Teardown).then(Vec::new),
            scrapped: has(Stage::Scrapping).then(Vec::new),
            substitutions: has(Stage::Substitution).then(Vec::new),
        };
        for index in 0..network.periods {
            let period = network.period_number(index);
            for (id, offer) in network.offers.iter().filter(|offer| plan.purchases[(index, offer.0)] > 0.0) {
                named.purchases.push(NamedPurchase {
                    component: network.goods(id).into(),
                    supplier: network.seller(id).into(),
                    material: offer.material,
                    units: Units(plan.purchases[(index, id)]),
                    period,
                });
            }
            for (id, run) in network.runs.iter().filter(|run| plan.run_units(network, index, run.0) > 0.0) {
                let (item, place) = (network.item_name(run.item).into(), network.place(id).into());
                let units = Units(plan.run_units(network, index, id));
                match run.stage {
                    Stage::Machining => {
                        let [new_units, recycled_units] = plan.by_material(network, index, id).map(Units);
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
                    Stage::Teardown => {
                        named.teardowns.get_or_insert_default().push(NamedCores { core: item, units, period })
                    }
                    Stage::Scrapping => {
                        named.scrapped.get_or_insert_default().push(NamedCores { core: item, units, period })
                    }
                    Stage::Substitution => {
                        let lot = NamedSubstitution { component: item, substitute: place, units, period };
                        named.substitutions.get_or_insert_default().push(lot);
                    }
                }
            }
        }
        named
    }

    pub fn map_purchases<Purchase>(self, map: impl FnMut(NamedPurchase) -> Purchase) -> NamedPlan<Purchase> {
        let Self { purchases, releases, assembly, teardowns, scrapped, substitutions } = self;
        NamedPlan {
            purchases: purchases.into_iter().map(map).collect(),
            releases,
            assembly,
            teardowns,
            scrapped,
            substitutions,
        }
    }

    /// The lots by the rows of `network`, or the first that it lacks. The plan has yet to be checked.
    pub fn resolve(&self, network: &Network) -> Result<Plan, String> {
        let (plan, causes) = self.carry_over(network, 0);
        causes.into_iter().next().map_or(Ok(plan), Err)
    }

    /// The lots that `network` has, whose calendar starts so many periods later, and why it lacks each other one.
    pub fn carry_over(&self, network: &Network, closed_periods: usize) -> (Plan, Vec<String>) {
        // A name in two tables means the product, or the assembler, which come first.
        let mut activities: HashMap<_, Activity> = HashMap::new();
        for activity in network.activities() {
            activities.entry((network.stage(activity), network.key(activity))).or_insert(activity);
        }
        let find = |stage: Option<Stage>, key: &[&str]| {
            activities.get(&(stage, key.to_vec())).copied().ok_or_else(|| missing(network, stage, key))
        };
        let run_for = |stage: Stage, key: &[&str]| match find(Some(stage), key)? {
            Activity::Run(run) => Ok::<_, String>(run),
            Activity::Purchase(_) => unreachable!("a purchase has no stage"),
        };
        let (mut plan, mut causes) = (Plan::empty(network), Vec::new());
        let mut place = |period: Option<usize>, set: &dyn Fn(&mut Plan, usize) -> Result<(), String>| {
            causes.extend(match period.unwrap_or(1) {
                period if (1..=closed_periods).contains(&period) => None,
                period if period > 0 && period - closed_periods <= network.periods => {
                    set(&mut plan, period - closed_periods - 1).err()
                }
                period => Some(format!("The scenario has no period {period}.")),
            })
        };
        let set_run = |plan: &mut Plan, period: usize, stage: Stage, key: &[&str], units: Units| {
            run_for(stage, key).map(|run| plan.set_run(network, period, run, units.0, 0.0))
        };
        for lot in &self.purchases {
            place(lot.period, &|plan, period| {
                let offer = find(None, &[&lot.component, &lot.supplier, lot.material.key()])?;
                plan.purchases[(period, OfferId::at(network.origin(offer).row))] = lot.units.0;
                Ok(())
            });
        }
        for lot in &self.releases {
            place(lot.period, &|plan, period| {
                let run = run_for(Stage::Machining, &[&lot.component, &lot.machine])?;
                let units = [lot.new_units.0, lot.recycled_units.0];
                let is_refused = |&material: &Material| {
                    units[material as usize] > 0.0 && network.recipe_for(run, material).is_none()
                };
                if let Some(material) = Material::ALL.into_iter().find(is_refused) {
                    let name = network.name(Activity::Run(run));
                    return Err(format!(
                        "{name} takes no {} material{}.",
                        material.key(),
                        network.when(period)
                    ));
                }
                plan.set_run(network, period, run, units.iter().sum(), lot.recycled_units.0);
                Ok(())
            });
        }
        for lot in &self.assembly {
            // A plan that names no product is for the first.
            let first = network.given_name(network.items[ItemId::at(0)].origin);
            let key: Vec<&str> =
                lot.product.as_deref().or(first).into_iter().chain([&*lot.assembler]).collect();
            place(lot.period, &|plan, period| set_run(plan, period, Stage::Assembly, &key, lot.units));
        }
        for (stage, lots) in [(Stage::Teardown, &self.teardowns), (Stage::Scrapping, &self.scrapped)] {
            for lot in lots.iter().flatten() {
                place(lot.period, &|plan, period| set_run(plan, period, stage, &[&lot.core], lot.units));
            }
        }
        for lot in self.substitutions.iter().flatten() {
            let key = [&*lot.component, &lot.substitute];
            place(lot.period, &|plan, period| set_run(plan, period, Stage::Substitution, &key, lot.units));
        }
        (plan, causes)
    }
}

/// Why the scenario has no lot with these names.
fn missing(network: &Network, stage: Option<Stage>, key: &[&str]) -> String {
    let lacks =
        |table: Table, name: &str| format!("The scenario has no {} {}.", table.row_noun(), quoted(name));
    let names = Names::of(&network.plant);
    let is_among = |tables: &[Table], name| names.among(tables, name).next().is_some();
    let table = match (stage, key) {
        (Some(Stage::Assembly), [product, _])
            if !is_among(&[Table::Products, Table::Components], product) =>
        {
            return lacks(Table::Products, product);
        }
        (Some(Stage::Assembly), [.., place]) if !is_among(&[Table::Assemblers, Table::Machines], place) => {
            return lacks(Table::Assemblers, place);
        }
        (Some(Stage::Assembly), [.., place]) => {
            return format!("{} does not make that product.", quoted(place));
        }
        (Some(Stage::Scrapping), [core]) if is_among(&[Table::Cores], core) => {
            return format!("{} has no scrap value, so none is scrapped.", quoted(core));
        }
        (None, _) => Table::Offers,
        (Some(Stage::Machining), _) => Table::Routes,
        (Some(Stage::Substitution), _) => Table::Substitutes,
        _ => Table::Cores,
    };
    lacks(table, &key.join(", "))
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
