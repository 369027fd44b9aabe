//! The rules of the model, one function each. Nothing here comes from the solver.

use super::statement::Statement;
use super::{Plan, TOLERANCE};
use crate::fuzzy::Objectives;
use crate::network::{Activity, Network, OfferTerms, StockId};
use crate::scenario::Table;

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
        self.stocks_suffice()?;
        self.capacities_hold()?;
        self.orders_keep_their_terms()?;
        self.locks_hold()
    }

    fn stocks_suffice(&self) -> Verdict {
        let Self { network, statement, period, .. } = *self;
        for (id, stock) in network.stocks.iter().filter(|stock| !network.may_be_owed(period, stock.0)) {
            at_most(stock.minimum[period], statement.balances[(period, id)].closing(), || {
                shortage(network, id)
            })?;
        }
        Ok(())
    }

    fn capacities_hold(&self) -> Verdict {
        let Self { network, statement, period, .. } = *self;
        for (id, resource) in network.resources.iter() {
            at_most(statement.loads[(period, id)], resource.capacity[period], || {
                format!("{} is over capacity", network.resource_title(id))
            })?;
        }
        Ok(())
    }

    fn orders_keep_their_terms(&self) -> Verdict {
        let Self { network, plan, period, .. } = *self;
        for offer in network.offers.ids() {
            let OfferTerms { min_units, max_units, pack_units, committed, locked_units, .. } =
                network.terms[(period, offer)];
            let units = plan.purchases[(period, offer)];
            let breach = |rule: &str| format!("The order of {} is {rule}", network.offer_name(offer));
            if units > 0 || (committed && locked_units.is_none()) {
                at_most(min_units, units as f64, || breach("out of range"))?;
                at_most(units as f64, max_units, || breach("out of range"))?;
                at_most((units % pack_units as u64) as f64, 0.0, || breach("not in whole packs"))?;
            }
        }
        Ok(())
    }

    fn locks_hold(&self) -> Verdict {
        let Self { network, plan, period, .. } = *self;
        let breach = |name: &str| Err(format!("The lock on {name} is not kept"));
        for (id, resource) in network.resources.iter() {
            let units =
                || resource.runs.iter().map(|&run| plan.run_units(network, period, run) as f64).sum::<f64>();
            if resource.lock(period).is_some_and(|lock| lock != units()) {
                return breach(network.resource_name(id));
            }
        }
        for activity in network.activities() {
            let lock = match activity {
                Activity::Purchase(offer) => network.terms[(period, offer)].locked_units,
                Activity::Run(run) => network.runs[run].lock(period),
            };
            if lock.is_some_and(|lock| lock != plan.units(network, period, activity) as f64) {
                return breach(&network.name(activity));
            }
        }
        Ok(())
    }
}

fn shortage(network: &Network, stock: StockId) -> String {
    let stock = &network.stocks[stock];
    let origin = network.items[stock.item].origin;
    match (network.given_name(origin), origin.table, stock.material) {
        (None, ..) => "Demand is not met".into(),
        (Some(name), _, Some(material)) => {
            format!("Too little {} material is bought for {name}", material.key())
        }
        (Some(name), Table::Products, _) => format!("Too few of {name} are assembled"),
        (Some(name), Table::Cores, _) => format!("Too few of {name} have come back"),
        (Some(name), ..) => format!("Too few of {name} are made"),
    }
}

/// Over all periods. Recycled parts beyond what assembly takes do not count. Returns the share.
fn recycled_share_is_met(network: &Network, statement: &Statement) -> Result<f64, String> {
    let (mut parts, mut recycled, mut has_recycled) = (0.0, 0.0, false);
    for (id, stock) in network.stocks.iter().filter(|stock| stock.1.counts_for_share) {
        let made = stock.all_sure_recycled()
            + statement.balances.of(id).map(|balance| balance.recycled).sum::<f64>();
        let taken: f64 = statement.balances.of(id).map(|balance| balance.taken).sum();
        parts += taken;
        recycled += f64::min(made + TOLERANCE, taken);
        has_recycled |= made > 0.0 && taken > 0.0;
    }
    at_most(network.min_recycled_share * parts, recycled, || "Too few parts are recycled.".into())?;
    Ok(if has_recycled { recycled / parts } else { 0.0 })
}

fn limits_hold(network: &Network, statement: &Statement, objectives: &Objectives) -> Verdict {
    if let Some(late) = statement.purchases.iter().find(|line| !line.is_in_time(network)) {
        return Err(format!("A delivery is late{}.", network.when(late.period)));
    }
    at_most(objectives.co2, network.co2_cap, || "CO₂ is over its cap.".into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::RecipeId;
    use crate::scenario::Plant;
    use crate::solver::{Aim, Settings, Solver};
    use crate::task::finish;
    use crate::testing::{paper, plan_of};
    use std::sync::Arc;

    /// The paper's three routes have two recipes each, and its assemblers come next.
    const FIRST_ASSEMBLER: usize = 6;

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
        let recipe = |index| (0, RecipeId::at(index));
        assert_eq!(breach(|_, plan| plan.runs[recipe(FIRST_ASSEMBLER)] -= 1), "Demand is not met.");
        assert_eq!(
            breach(|_, plan| plan.runs[recipe(FIRST_ASSEMBLER)] += 2),
            "Too few of Component 1 are made."
        );
        let all_recycled = |_: &mut Plant, plan: &mut Plan| {
            plan.runs[recipe(3)] += std::mem::take(&mut plan.runs[recipe(2)])
        };
        assert!(breach(all_recycled).starts_with("Too little recycled"));
        assert_eq!(
            breach(|plant, _| plant.machines[2].capacity = Some(8000.0)),
            "Machine 3 is over capacity."
        );
        assert_eq!(
            breach(|plant, _| plant.assemblers[1].capacity = Some(10.0)),
            "Assembler 2 is over capacity."
        );
        assert!(breach(|plant, _| plant.offers[1].max_units = Some(3000.0)).contains("out of range"));
        assert_eq!(breach(|plant, _| plant.order.due_days = Some(10.0)), "A delivery is late.");
        assert_eq!(breach(|plant, _| plant.order.co2_cap_kg = Some(2e6)), "CO₂ is over its cap.");
        assert_eq!(
            breach(|plant, _| plant.assemblers[0].locked_units = Some(7.0)),
            "The lock on Assembler 1 is not kept."
        );
        assert_eq!(
            breach(|plant, _| plant.routes[0].locked_units = Some(7.0)),
            "The lock on Component 1 on Machine 1 is not kept."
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
        assert_eq!(breach(|plant, _| drop(plant.offers.pop())), "The plan is for another plant.");
    }

    #[test]
    fn recycled_parts_that_assembly_does_not_take_do_not_count() {
        let mut plant = Plant::clone(&paper().1.plant);
        plant.offers.iter_mut().for_each(|offer| (offer.max_units, offer.truck_days) = (None, None));
        (plant.order.demand, plant.order.co2_cap_kg) = (Some(85.0), None);
        let network = Network::new(Arc::new(plant)).unwrap();
        let plan = plan_of(&network, &[1000; 12], &[0, 900, 200, 0, 200, 0, 0, 100]);
        assert!((CheckedPlan::new(&network, plan).unwrap().recycled_share() - 1.0 / 3.0).abs() < 1e-6);
    }
}
