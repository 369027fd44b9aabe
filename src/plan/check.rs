//! The rules of the model, one function each. Nothing here comes from the solver.

use super::statement::Statement;
use super::{Plan, Rank, Shortfalls, TOLERANCE};
use crate::fuzzy::{Goals, Objectives};
use crate::network::{Activity, Network, OfferTerms, Share, StockId, is_multiple};
use crate::scenario::Table;
use crate::text::exact;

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

    pub fn shortfalls(&self) -> Shortfalls {
        self.statement.shortfalls
    }

    pub fn rank(&self, goals: &Goals) -> Rank {
        Rank { shortfalls: self.shortfalls(), level: goals.level(&self.objectives) }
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
        self.runs_keep_their_terms()?;
        self.stocks_suffice()?;
        self.capacities_hold()?;
        self.orders_keep_their_terms()?;
        self.orders_reach_their_value()?;
        self.locks_hold()
    }

    fn runs_keep_their_terms(&self) -> Verdict {
        let Self { network, plan, period, .. } = *self;
        for (id, recipe) in network.recipes.iter().filter(|recipe| plan.runs[(period, recipe.0)] != 0.0) {
            let batch = network.runs[recipe.run].batch_units;
            let breach = |rule: &str| Err(format!("{} {rule}", network.name(Activity::Run(recipe.run))));
            if !is_multiple(plan.runs[(period, id)], batch) {
                return breach(&format!("is not in whole batches of {}", exact(batch)));
            }
            if !network.ends_in_time(period, recipe.run) {
                return breach("would end after the calendar if it starts");
            }
        }
        Ok(())
    }

    fn stocks_suffice(&self) -> Verdict {
        let Self { network, statement, period, .. } = *self;
        for (id, stock) in network.stocks.iter() {
            let least = if network.allows_shortfalls { 0.0 } else { stock.minimum[period] };
            at_most(least, statement.balances[(period, id)].held(), || shortage(network, id))?;
        }
        Ok(())
    }

    fn capacities_hold(&self) -> Verdict {
        let Self { network, statement, period, .. } = *self;
        for (id, resource) in network.resources.iter() {
            at_most(statement.loads[(period, id)], resource.most_load(period), || {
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
            if units != 0.0 || (committed && locked_units.is_none()) {
                at_most(min_units, units, || breach("out of range"))?;
                at_most(units, max_units, || breach("out of range"))?;
                is_multiple(units, pack_units).then_some(()).ok_or_else(|| breach("not in whole packs"))?;
            }
        }
        Ok(())
    }

    fn orders_reach_their_value(&self) -> Verdict {
        let Self { network, statement, period, .. } = *self;
        let mut values = network.suppliers.map(|_| None);
        let first = statement.purchases.partition_point(|line| line.period < period);
        for line in statement.purchases[first..].iter().take_while(|line| line.period == period) {
            if let Some(supplier) = network.offers[line.id].fee_of {
                *values[supplier].get_or_insert(0.0) += line.unit_cost * line.units;
            }
        }
        for (id, supplier) in network.suppliers.iter() {
            at_most(supplier.min_order_value, values[id].unwrap_or(f64::INFINITY), || {
                format!("The order from {} is under its minimum value", network.supplier_name(id))
            })?;
        }
        Ok(())
    }

    fn locks_hold(&self) -> Verdict {
        let Self { network, plan, period, .. } = *self;
        let breach = |name: &str| Err(format!("The lock on {name} is not kept"));
        for (id, resource) in network.resources.iter() {
            let units = || resource.runs.iter().map(|&run| plan.run_units(network, period, run)).sum::<f64>();
            if resource.lock(period).is_some_and(|lock| (lock - units()).abs() > TOLERANCE) {
                return breach(network.resource_name(id));
            }
        }
        for activity in network.activities() {
            let lock = network.lock(period, activity);
            if lock.is_some_and(|lock| (lock - plan.units(network, period, activity)).abs() > TOLERANCE) {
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

/// The recycled units that assembly can have taken from a stock: those that were there in time, and that nothing
/// else has had to take.
fn recycled_assembled(network: &Network, statement: &Statement, id: StockId) -> f64 {
    let (mut there, mut assembled) = (0.0, 0.0);
    for (period, balance) in statement.balances.of(id).enumerate() {
        there += network.stocks[id].sure_recycled(period) + balance.recycled;
        let taken = balance.assembled.min(there);
        (assembled, there) = (assembled + taken, (there - taken).min(balance.held().max(0.0)));
    }
    assembled
}

/// Over all periods. Returns the share.
fn recycled_share_is_met(network: &Network, statement: &Statement) -> Result<f64, String> {
    let (mut parts, mut recycled, mut has_recycled) = (0.0, 0.0, false);
    for (id, stock) in network.stocks.iter().filter(|stock| stock.1.share != Share::Uncounted) {
        let own = recycled_assembled(network, statement, id);
        let assembled: f64 = statement.balances.of(id).map(|balance| balance.assembled).sum();
        let (all, counted) = match stock.share {
            Share::SubAssembly { parts } => (parts * own, parts * own),
            _ => (assembled, f64::min(own + TOLERANCE, assembled)),
        };
        (parts, recycled) = (parts + all, recycled + counted);
        has_recycled |= own > 0.0 && all > 0.0;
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
        assert_eq!(breach(|_, plan| plan.runs[recipe(FIRST_ASSEMBLER)] -= 1.0), "Demand is not met.");
        assert_eq!(
            breach(|_, plan| plan.runs[recipe(FIRST_ASSEMBLER)] += 2.0),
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
