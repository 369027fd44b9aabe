//! What it costs that a plan holds still, in a planner's words.

use super::shortfalls;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::solver::{Frozen, Steadiness};
use crate::text;

/// Nothing if the plan is as good as the best that was found with every lot free.
pub fn price(network: &Network, plan: &CheckedPlan, steadiness: &Steadiness) -> Option<String> {
    let difference = |goal: Goal| {
        let change = text::to_decimals(plan.objectives()[goal] - steadiness.free_objectives[goal], 2);
        let amount = text::objective(goal, change.abs(), network.currency());
        (change != 0.0).then(|| format!("{} {}{amount}", goal.noun(), if change < 0.0 { "−" } else { "+" }))
    };
    let changes = shortfalls::changes(steadiness.free_shortfalls, plan.shortfalls());
    let changes: Vec<String> = changes.chain(Goal::ALL.into_iter().filter_map(difference)).collect();
    let is_worse = plan.shortfalls().compare(steadiness.free_shortfalls).is_gt()
        || Goal::ALL
            .into_iter()
            .any(|goal| plan.objectives()[goal] >= steadiness.free_objectives[goal] + 0.005);
    (is_worse && !changes.is_empty()).then(|| changes.join(", "))
}

pub fn in_words(network: &Network, plan: &CheckedPlan, steadiness: &Steadiness) -> String {
    let periods = text::counted(network.frozen_periods.min(network.periods), network.plant.period_noun());
    let frozen = match steadiness.frozen {
        _ if network.frozen_periods == 0 => String::new(),
        Frozen::AllLots => format!("The lots of the first {periods} are frozen. "),
        Frozen::Purchases => format!(
            "No plan was found with all lots of the first {periods} frozen, so only their purchases are. "
        ),
        Frozen::Nothing => {
            format!("No plan was found with the first {periods} frozen, so they are planned anew. ")
        }
    };
    match price(network, plan, steadiness) {
        Some(price) => format!(
            "{frozen}Holding still comes to {price}, against the best plan found with every lot free."
        ),
        None => format!("{frozen}Holding still costs nothing: no better plan was found with every lot free."),
    }
}
