//! The rules of the model, one function each. Nothing here comes from the solver.

use super::Plan;
use super::statement::Statement;
use crate::fuzzy::Objectives;
use crate::scenario::{Material, Network, Table};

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
        demand_is_met(network, &plan)?;
        parts_suffice(network, &plan)?;
        material_suffices(network, &plan)?;
        capacities_hold(network, &plan)?;
        orders_are_in_range(network, &plan)?;
        locks_hold(network, &plan)?;
        let recycled_share = recycled_share_is_met(network, &plan)?;
        let statement = Statement::new(network, &plan);
        let objectives = statement.objectives(network);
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

fn demand_is_met(network: &Network, plan: &Plan) -> Verdict {
    let made = network
        .assemblers
        .iter()
        .zip(&plan.starts)
        .map(|(assembler, &starts)| assembler.r#yield * starts as f64);
    at_most(network.demand, made.sum(), || "Demand is not met.".into())
}

fn parts_suffice(network: &Network, plan: &Plan) -> Verdict {
    let starts = plan.starts.iter().sum::<u64>() as f64;
    network.components.iter().zip(&network.routes_of).try_for_each(|(component, routes)| {
        let made = routes
            .iter()
            .map(|&route| network.machine_for(route).r#yield * plan.releases[route].total() as f64);
        at_most(component.per_product * starts, made.sum(), || {
            format!("Too few of {} are made.", component.name)
        })
    })
}

fn material_suffices(network: &Network, plan: &Plan) -> Verdict {
    for (index, component) in network.components.iter().enumerate() {
        for material in Material::ALL {
            let released: u64 =
                network.routes_of[index].iter().map(|&route| plan.releases[route].of(material)).sum();
            let offers =
                network.offers_of[index].iter().filter(|&&offer| network.offers[offer].material == material);
            let usable =
                offers.map(|&offer| (1.0 - network.offers[offer].defect_rate) * plan.purchases[offer] as f64);
            at_most(released as f64, usable.sum(), || {
                format!("Too little {} material is bought for {}.", material.key(), component.name)
            })?;
        }
    }
    Ok(())
}

fn capacities_hold(network: &Network, plan: &Plan) -> Verdict {
    let mut loads = vec![0; network.machines.len()];
    for (release, &machine) in plan.releases.iter().zip(&network.machine_of) {
        loads[machine] += release.total();
    }
    let machines = network.machines.iter().map(|machine| (&machine.name, machine.capacity)).zip(&loads);
    let assemblers =
        network.assemblers.iter().map(|assembler| (&assembler.name, assembler.capacity)).zip(&plan.starts);
    machines.chain(assemblers).try_for_each(|((name, capacity), &load)| {
        at_most(load as f64, capacity, || format!("{name} is over capacity."))
    })
}

fn orders_are_in_range(network: &Network, plan: &Plan) -> Verdict {
    for (row, (offer, &units)) in network.offers.iter().zip(&plan.purchases).enumerate() {
        if units > 0 || (offer.committed && offer.locked_units.is_none()) {
            let breach = || format!("The order of {} is out of range.", network.row_name(Table::Offers, row));
            at_most(offer.min_units, units as f64, breach)?;
            at_most(units as f64, offer.max_units, breach)?;
        }
    }
    Ok(())
}

/// Recycled parts beyond what assembly takes do not count. Returns the share.
fn recycled_share_is_met(network: &Network, plan: &Plan) -> Result<f64, String> {
    let (starts, mut parts, mut recycled) = (plan.starts.iter().sum::<u64>() as f64, 0.0, 0.0);
    for (component, routes) in network.components.iter().zip(&network.routes_of) {
        let made = routes
            .iter()
            .map(|&route| network.machine_for(route).r#yield * plan.releases[route].recycled as f64);
        parts += component.per_product * starts;
        recycled += (made.sum::<f64>() + TOLERANCE).min(component.per_product * starts);
    }
    at_most(network.order.min_recycled_share.unwrap_or(0.0) * parts, recycled, || {
        "Too few parts are recycled.".into()
    })?;
    Ok(if recycled > TOLERANCE * network.components.len() as f64 { recycled / parts } else { 0.0 })
}

fn locks_hold(network: &Network, plan: &Plan) -> Verdict {
    let broken = network.lock_cells().find(|&cell| {
        network.get(cell).number().is_some_and(|lock| lock != plan.units(cell.table, cell.row) as f64)
    });
    broken.map_or(Ok(()), |cell| {
        Err(format!("The lock on {} is not kept.", network.row_name(cell.table, cell.row)))
    })
}

fn limits_hold(network: &Network, objectives: &Objectives) -> Verdict {
    at_most(objectives.lead_time, network.order.due_days, || "A delivery is late.".into())?;
    at_most(objectives.co2, network.order.co2_cap_kg.unwrap_or(f64::INFINITY), || {
        "CO₂ is over its cap.".into()
    })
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
        assert_eq!(breach(|plant, _| plant.machines[2].capacity = 8000.0), "Machine 3 is over capacity.");
        assert_eq!(breach(|plant, _| plant.assemblers[1].capacity = 10.0), "Assembler 2 is over capacity.");
        assert!(breach(|_, plan| plan.purchases[0] = 2001).contains("out of range"));
        assert_eq!(breach(|plant, _| plant.order.due_days = 10.0), "A delivery is late.");
        assert_eq!(breach(|plant, _| plant.order.co2_cap_kg = Some(2e6)), "CO₂ is over its cap.");
        assert_eq!(
            breach(|plant, _| plant.assemblers[0].locked_units = Some(7.0)),
            "The lock on Assembler 1 is not kept."
        );
        assert_eq!(
            breach(|plant, _| plant.order.min_recycled_share = Some(0.5)),
            "Too few parts are recycled."
        );
        assert_eq!(breach(|_, plan| plan.starts.clear()), "The plan is for another plant.");
    }

    #[test]
    fn recycled_parts_that_assembly_does_not_take_do_not_count() {
        let mut plant = Plant::clone(&paper().1);
        plant.offers.iter_mut().for_each(|offer| (offer.max_units, offer.truck_days) = (1e5, 0.0));
        (plant.order.demand, plant.order.co2_cap_kg) = (85.0, None);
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
