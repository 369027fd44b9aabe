//! The rules of the model, one function each. Nothing here comes from the solver.

use super::Plan;
use super::statement::{Line, Statement};
use crate::fuzzy::Objectives;
use crate::network::{Network, OfferTerms};
use crate::scenario::{Material, Table};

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
        if !plan.fits(network) {
            return Err("The plan is for another plant.".into());
        }
        let statement = Statement::new(network, &plan);
        for period in 0..network.periods {
            let rules = Period { network, plan: &plan, statement: &statement, period };
            rules.hold().map_err(|breach| format!("{breach}{}.", network.when(period)))?;
        }
        let recycled_share = recycled_share_is_met(network, &statement)?;
        let objectives = statement.objectives();
        limits_hold(network, &statement, &objectives)?;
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

/// The rules that hold in each period. A breach has no full stop, since the period may follow.
struct Period<'a> {
    network: &'a Network,
    plan: &'a Plan,
    statement: &'a Statement,
    period: usize,
}

impl Period<'_> {
    fn hold(&self) -> Verdict {
        self.demand_is_met()?;
        self.parts_suffice()?;
        self.material_suffices()?;
        self.cores_suffice()?;
        self.routes_take_their_material()?;
        self.capacities_hold()?;
        self.orders_keep_their_terms()?;
        self.locks_hold()
    }

    fn own<'b, T>(&self, list: &'b [T]) -> &'b [T] {
        self.network.in_period(list, self.period)
    }

    fn demand_is_met(&self) -> Verdict {
        for (row, (terms, stock)) in
            self.network.product_stocks.iter().zip(self.own(&self.statement.products)).enumerate()
        {
            if terms.late_cost.is_none() || self.period + 1 == self.network.periods {
                at_most(
                    stock.leaving + terms.min_stock[self.period],
                    stock.opening + stock.entering,
                    || {
                        self.network.plant.products.get(row).map_or("Demand is not met".into(), |product| {
                            format!("Too few of {} are assembled", product.name)
                        })
                    },
                )?;
            }
        }
        Ok(())
    }

    fn parts_suffice(&self) -> Verdict {
        for (row, balance) in self.own(&self.statement.balances).iter().enumerate() {
            let min_stock = self.network.component_stocks[row].min_stock[self.period];
            at_most(balance.taken + min_stock, balance.on_hand + balance.parts_made(), || {
                format!("Too few of {} are made", self.network.plant.components[row].name)
            })?;
        }
        Ok(())
    }

    fn material_suffices(&self) -> Verdict {
        for (component, balance) in
            self.network.plant.components.iter().zip(self.own(&self.statement.balances))
        {
            for (material, flow) in Material::ALL.map(|material| (material, balance.of(material))) {
                at_most(flow.released, flow.opening + flow.bought, || {
                    format!("Too little {} material is bought for {}", material.key(), component.name)
                })?;
            }
        }
        Ok(())
    }

    fn cores_suffice(&self) -> Verdict {
        for ((core, stock), terms) in self
            .network
            .plant
            .cores
            .iter()
            .zip(self.own(&self.statement.cores))
            .zip(self.own(&self.network.teardown_terms))
        {
            at_most(stock.leaving, stock.opening + stock.entering, || {
                format!("Too few of {} have come back", core.name)
            })?;
            at_most(stock.leaving, terms.capacity, || {
                format!("The teardown of {} is over capacity", core.name)
            })?;
        }
        Ok(())
    }

    fn routes_take_their_material(&self) -> Verdict {
        for (row, (route, release)) in
            self.own(&self.network.route_terms).iter().zip(self.own(&self.plan.releases)).enumerate()
        {
            for material in Material::ALL.into_iter().filter(|&material| !route.takes(material)) {
                at_most(release.of(material) as f64, 0.0, || {
                    format!(
                        "{} takes no {} material",
                        self.network.plant.row_name(Table::Routes, row),
                        material.key()
                    )
                })?;
            }
        }
        Ok(())
    }

    fn capacities_hold(&self) -> Verdict {
        let Self { network, statement, .. } = *self;
        for (table, loads, capacities) in [
            (Table::Machines, &statement.machine_loads, &network.machine_capacities),
            (Table::Assemblers, &statement.assembler_loads, &network.assembler_capacities),
        ] {
            for (row, (&load, &capacity)) in self.own(loads).iter().zip(self.own(capacities)).enumerate() {
                at_most(load, capacity, || {
                    format!("{} is over capacity", network.plant.row_name(table, row))
                })?;
            }
        }
        Ok(())
    }

    fn orders_keep_their_terms(&self) -> Verdict {
        let network = self.network;
        for (row, (offer, &units)) in
            self.own(&network.offer_terms).iter().zip(self.own(&self.plan.purchases)).enumerate()
        {
            let OfferTerms { min_units, max_units, pack_units, committed, locked_units, .. } = *offer;
            let breach =
                |rule: &str| format!("The order of {} is {rule}", network.plant.row_name(Table::Offers, row));
            let is_excused = || {
                network.plant.has_calendar()
                    && Line::smallest_purchase(row, offer).days > network.due_days(self.period) + TOLERANCE
            };
            if units > 0 || (committed && locked_units.is_none() && !is_excused()) {
                at_most(min_units, units as f64, || breach("out of range"))?;
                at_most(units as f64, max_units, || breach("out of range"))?;
                at_most((units % pack_units as u64) as f64, 0.0, || breach("not in whole packs"))?;
            }
        }
        Ok(())
    }

    fn locks_hold(&self) -> Verdict {
        let Self { network, plan, .. } = *self;
        let keeps = |table: Table, row: usize, lock: Option<f64>, units: &dyn Fn() -> f64| match lock {
            Some(lock) if lock != units() => {
                Err(format!("The lock on {} is not kept", network.plant.row_name(table, row)))
            }
            _ => Ok(()),
        };
        for (row, offer) in self.own(&network.offer_terms).iter().enumerate() {
            keeps(Table::Offers, row, offer.locked_units, &|| self.own(&plan.purchases)[row] as f64)?;
        }
        for (row, route) in self.own(&network.route_terms).iter().enumerate() {
            keeps(Table::Routes, row, route.locked_units, &|| self.own(&plan.releases)[row].total() as f64)?;
        }
        for (row, &lock) in self.own(&network.assembler_locks).iter().enumerate() {
            let starts =
                || network.pairings.iter().zip(self.own(&plan.starts)).filter(|lot| lot.0.assembler == row);
            keeps(Table::Assemblers, row, lock, &|| starts().map(|lot| *lot.1 as f64).sum())?;
        }
        for (at, (pairing, run)) in
            network.pairings.iter().zip(self.own(&network.assembler_terms)).enumerate()
        {
            let Some(row) = pairing.build else { continue };
            keeps(Table::Builds, row, run.locked_units, &|| self.own(&plan.starts)[at] as f64)?;
        }
        for (row, teardown) in self.own(&network.teardown_terms).iter().enumerate() {
            keeps(Table::Cores, row, teardown.locked_units, &|| self.own(&plan.teardowns)[row] as f64)?;
        }
        Ok(())
    }
}

/// Over all periods. Recycled parts beyond what assembly takes do not count. Returns the share.
fn recycled_share_is_met(network: &Network, statement: &Statement) -> Result<f64, String> {
    let (mut parts, mut recycled, mut has_recycled) = (0.0, 0.0, false);
    for row in 0..network.plant.components.len() {
        let balances = statement.balances[row..].iter().step_by(network.plant.components.len());
        let (made, taken) =
            balances.fold((0.0, 0.0), |sum, balance| (sum.0 + balance.recycled.parts, sum.1 + balance.taken));
        parts += taken;
        recycled += f64::min(made + TOLERANCE, taken);
        has_recycled |= made > 0.0 && taken > 0.0;
    }
    at_most(network.plant.order.min_recycled_share() * parts, recycled, || {
        "Too few parts are recycled.".into()
    })?;
    Ok(if has_recycled { recycled / parts } else { 0.0 })
}

fn limits_hold(network: &Network, statement: &Statement, objectives: &Objectives) -> Verdict {
    for line in &statement.purchases {
        at_most(line.days, network.due_days(line.period), || {
            format!("A delivery is late{}.", network.when(line.period))
        })?;
    }
    at_most(objectives.co2, network.plant.order.co2_cap_kg(), || "CO₂ is over its cap.".into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::Release;
    use crate::scenario::Plant;
    use crate::solver::{Aim, Settings, Solver};
    use crate::task::finish;
    use crate::testing::paper;
    use std::sync::Arc;

    fn breach(spoil: impl Fn(&mut Plant, &mut Plan)) -> String {
        let (scenario, network) = paper();
        let answer =
            finish(Solver::new(&network, Aim::Compromise(scenario.goals), Settings::default()).solve());
        let (mut plant, mut plan) = (Plant::clone(&network.plant), answer.plan.unwrap().plan);
        spoil(&mut plant, &mut plan);
        CheckedPlan::new(&Network::new(Arc::new(plant)).unwrap(), plan).unwrap_err()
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
        let mut plant = Plant::clone(&paper().1.plant);
        plant.offers.iter_mut().for_each(|offer| (offer.max_units, offer.truck_days) = (None, None));
        (plant.order.demand, plant.order.co2_cap_kg) = (Some(85.0), None);
        let releases = vec![
            Release { new: 0, recycled: 900 },
            Release { new: 200, recycled: 0 },
            Release { new: 200, recycled: 0 },
        ];
        let plan = Plan { purchases: vec![1000; 12], releases, starts: vec![0, 100], teardowns: Vec::new() };
        let share = CheckedPlan::new(&Network::new(Arc::new(plant)).unwrap(), plan).unwrap().recycled_share();
        assert!((share - 1.0 / 3.0).abs() < 1e-6);
    }
}
