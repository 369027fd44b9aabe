//! The plan beside the usual rule of planning software.

use crate::analysis::usual_rule;
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::scenario::Network;
use crate::text;
use crate::ui::shared::Shared;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub network: Shared<Network>,
    pub plan: Shared<CheckedPlan>,
}

#[component]
pub fn Worth(Props { network, plan }: &Props) -> Html {
    let usual = use_memo(network.clone(), |network| usual_rule::plan(network).map(|plan| *plan.objectives()));
    let amount = |goal: Goal, value: f64| text::objective(goal, value, &network.order.currency);
    let (finding, detail) = match &*usual {
        Ok(usual) => {
            let [cost, co2] = [(Goal::Cost, "costs"), (Goal::Co2, "emits")].map(|(goal, verb)| {
                match plan.objectives()[goal] - usual[goal] {
                    difference if difference.abs() < 0.005 => format!("{verb} the same"),
                    difference => format!(
                        "{verb} {} {}",
                        amount(goal, difference.abs()),
                        if difference < 0.0 { "less" } else { "more" }
                    ),
                }
            });
            let [own_cost, own_co2, days] = Goal::ALL.map(|goal| amount(goal, usual[goal]));
            (
                format!("Against the usual rule, this plan {cost} and {co2}."),
                format!(
                    "The rule’s plan comes to {own_cost} and {own_co2} of CO₂, with a lead time of {days}."
                ),
            )
        }
        Err(cause) => ("The usual rule of planning software gives no valid plan here.".into(), cause.clone()),
    };
    html! {
        <section class="card worth" data-testid="worth" aria-label="What the plan is worth">
            <p><b>{finding}</b>{" "}{detail}</p>
            <p><small>{usual_rule::RULE}</small></p>
        </section>
    }
}
