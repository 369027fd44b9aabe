//! The rules of the model, one function each. Nothing here comes from the solver.

use super::Plan;
use super::statement::{Line, Statement};
use crate::fuzzy::Objectives;
use crate::scenario::{Material, Network, OfferTerms, Table};

/// A rule holds when it is met to within this.
pub const TOLERANCE: f64 = 1e-6;

/// A plan that obeys every rule. Only the checker makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct CheckedPlan {
    plan: Plan,
    statement: Statement,
    objectives: Objectives,
    recycled_share: f64,
}

type Verdict = Result<(), String>;

impl CheckedPlan {
    /// Checks a plan, and names the first rule that it breaks.
    pub fn new(network: &Network, plan: Plan) -> Result<Self, String> {
        let lots = [plan.purchases.len(), plan.releases.len(), plan.starts.len()];
        if lots != [network.offers.len(), network.routes.len(), network.assemblers.len()] {
            return Err("The plan is for another plant.".into());
        }
        let statement = Statement::new(network, &plan);
        demand_is_met(network, &statement)?;
        parts_suffice(network, &statement)?;
        material_suffices(network, &statement)?;
        routes_take_their_material(network, &plan)?;
        capacities_hold(network, &statement)?;
        orders_keep_their_terms(network, &plan)?;
        locks_hold(network, &plan)?;
        let recycled_share = recycled_share_is_met(network, &statement)?;
        let objectives = statement.objectives();
        limits_hold(network, &objectives)?;
        Ok(Self { plan, statement, objectives, recycled_share })
    }

    pub fn lots(&self) -> &Plan {
        &self.plan
    }

    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Of the parts that go into assembly.
    pub fn recycled_share(&self) -> f64 {
        self.recycled_share
    }

    pub fn objectives(&self) -> &Objectives {
        &self.objectives
    }
}

fn at_most(used: f64, available: f64, breach: impl FnOnce() -> String) -> Verdict {
    if used <= available + TOLERANCE { Ok(()) } else { Err(breach()) }
}

fn demand_is_met(network: &Network, statement: &Statement) -> Verdict {
    at_most(network.demand, Line::total(&statement.assembly).good, || "Demand is not met.".into())
}

fn parts_suffice(network: &Network, statement: &Statement) -> Verdict {
    network.components.iter().zip(&statement.balances).try_for_each(|(component, balance)| {
        at_most(balance.taken, balance.on_hand + balance.parts_made(), || {
            format!("Too few of {} are made.", component.name)
        })
    })
}

fn material_suffices(network: &Network, statement: &Statement) -> Verdict {
    for (component, balance) in network.components.iter().zip(&statement.balances) {
        for material in Material::ALL {
            at_most(balance.of(material).released, balance.of(material).bought, || {
                format!("Too little {} material is bought for {}.", material.key(), component.name)
            })?;
        }
    }
    Ok(())
}

fn routes_take_their_material(network: &Network, plan: &Plan) -> Verdict {
    for (row, (route, release)) in network.route_terms.iter().zip(&plan.releases).enumerate() {
        for material in Material::ALL.into_iter().filter(|&material| !route.takes(material)) {
            at_most(release.of(material) as f64, 0.0, || {
                format!("{} takes no {} material.", network.row_name(Table::Routes, row), material.key())
            })?;
        }
    }
    Ok(())
}

fn capacities_hold(network: &Network, statement: &Statement) -> Verdict {
    let holds = |name: &str, load, capacity| at_most(load, capacity, || format!("{name} is over capacity."));
    for (machine, &load) in network.machines.iter().zip(&statement.machine_loads) {
        holds(&machine.name, load, machine.capacity())?;
    }
    statement.assembly.iter().try_for_each(|line| {
        holds(&network.assemblers[line.row].name, line.load, network.assembler_terms[line.row].capacity)
    })
}

fn orders_keep_their_terms(network: &Network, plan: &Plan) -> Verdict {
    for (row, (offer, &units)) in network.offer_terms.iter().zip(&plan.purchases).enumerate() {
        let OfferTerms { min_units, max_units, pack_units, committed, locked_units, .. } = *offer;
        let breach = |rule: &str| format!("The order of {} is {rule}.", network.row_name(Table::Offers, row));
        if units > 0 || (committed && locked_units.is_none()) {
            at_most(min_units, units as f64, || breach("out of range"))?;
            at_most(units as f64, max_units, || breach("out of range"))?;
            at_most((units % pack_units as u64) as f64, 0.0, || breach("not in whole packs"))?;
        }
    }
    Ok(())
}

/// Recycled parts beyond what assembly takes do not count. Returns the share.
fn recycled_share_is_met(network: &Network, statement: &Statement) -> Result<f64, String> {
    let (mut parts, mut recycled) = (0.0, 0.0);
    for balance in &statement.balances {
        parts += balance.taken;
        recycled += (balance.recycled.parts + TOLERANCE).min(balance.taken);
    }
    at_most(network.order.min_recycled_share() * parts, recycled, || "Too few parts are recycled.".into())?;
    let has_recycled =
        statement.balances.iter().any(|balance| balance.recycled.parts.min(balance.taken) > 0.0);
    Ok(if has_recycled { recycled / parts } else { 0.0 })
}

fn locks_hold(network: &Network, plan: &Plan) -> Verdict {
    let keeps = |table: Table, row: usize, lock: Option<f64>| match lock {
        Some(units) if units != plan.units(table, row) as f64 => {
            Err(format!("The lock on {} is not kept.", network.row_name(table, row)))
        }
        _ => Ok(()),
    };
    network
        .offer_terms
        .iter()
        .zip(0..)
        .try_for_each(|(offer, row)| keeps(Table::Offers, row, offer.locked_units))?;
    for (table, runs) in
        [(Table::Routes, &network.route_terms), (Table::Assemblers, &network.assembler_terms)]
    {
        runs.iter().zip(0..).try_for_each(|(run, row)| keeps(table, row, run.locked_units))?;
    }
    Ok(())
}

fn limits_hold(network: &Network, objectives: &Objectives) -> Verdict {
    at_most(objectives.lead_time, network.order.due_days(), || "A delivery is late.".into())?;
    at_most(objectives.co2, network.order.co2_cap_kg(), || "CO₂ is over its cap.".into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::Release;
    use crate::scenario::Plant;
    use crate::solver::{Aim, Settings, Solver};
    use crate::task::finish;
    use crate::testing::paper;
    use std::rc::Rc;

    fn breach(spoil: impl Fn(&mut Plant, &mut Plan)) -> String {
        let (scenario, network) = paper();
        let answer =
            finish(Solver::new(&network, Aim::Compromise(scenario.goals), Settings::default()).solve());
        let (mut plant, mut plan) = (Plant::clone(&network), answer.plan.unwrap().plan);
        spoil(&mut plant, &mut plan);
        CheckedPlan::new(&Network::new(Rc::new(plant)).unwrap(), plan).unwrap_err()
    }

    #[test]
    fn each_rule_catches_its_own_breach() {
        assert_eq!(breach(|_, plan| plan.starts[0] -= 1), "Demand is not met.");
        assert_eq!(breach(|_, plan| plan.starts[0] += 2), "Too few of Component 1 are made.");
        let all_recycled = |release: Release| Release { new: 0, recycled: release.total() };
        assert!(
            breach(|_, plan| plan.releases[1] = all_recycled(plan.releases[1]))
                .starts_with("Too little recycled")
        );
        assert_eq!(
            breach(|plant, _| plant.machines[2].capacity = Some(8000.0)),
            "Machine 3 is over capacity."
        );
        assert_eq!(
            breach(|plant, _| plant.assemblers[1].capacity = Some(10.0)),
            "Assembler 2 is over capacity."
        );
        assert!(breach(|_, plan| plan.purchases[0] = 2001).contains("out of range"));
        assert_eq!(breach(|plant, _| plant.order.due_days = Some(10.0)), "A delivery is late.");
        assert_eq!(breach(|plant, _| plant.order.co2_cap_kg = Some(2e6)), "CO₂ is over its cap.");
        assert_eq!(
            breach(|plant, _| plant.assemblers[0].locked_units = Some(7.0)),
            "The lock on Assembler 1 is not kept."
        );
        assert_eq!(
            breach(|plant, _| plant.order.min_recycled_share = Some(0.5)),
            "Too few parts are recycled."
        );
        assert!(breach(|plant, _| plant.offers[0].pack_units = Some(7.0)).ends_with("not in whole packs."));
        assert_eq!(breach(|plant, _| plant.offers[0].lead_days = Some(14.9)), "A delivery is late.");
        assert_eq!(breach(|plant, _| plant.routes[0].setup_time = Some(1e6)), "Machine 1 is over capacity.");
        assert_eq!(
            breach(|plant, _| plant.routes[0].time_per_unit = Some(50.0)),
            "Machine 1 is over capacity."
        );
        assert_eq!(
            breach(|plant, _| plant.routes[0].r#yield = Some(0.5)),
            "Too few of Component 1 are made."
        );
        assert_eq!(
            breach(|plant, _| plant.routes[0].material = Some(Material::New)),
            "Component 1 on Machine 1 takes no recycled material."
        );
        assert_eq!(breach(|_, plan| plan.starts.clear()), "The plan is for another plant.");
    }

    #[test]
    fn recycled_parts_that_assembly_does_not_take_do_not_count() {
        let mut plant = Plant::clone(&paper().1);
        plant.offers.iter_mut().for_each(|offer| (offer.max_units, offer.truck_days) = (None, None));
        (plant.order.demand, plant.order.co2_cap_kg) = (Some(85.0), None);
        let releases = vec![
            Release { new: 0, recycled: 900 },
            Release { new: 200, recycled: 0 },
            Release { new: 200, recycled: 0 },
        ];
        let plan = Plan { purchases: vec![1000; 12], releases, starts: vec![0, 100] };
        let share = CheckedPlan::new(&Network::new(Rc::new(plant)).unwrap(), plan).unwrap().recycled_share();
        assert!((share - 1.0 / 3.0).abs() < 1e-6);
    }
}
