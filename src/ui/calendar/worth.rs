//! The plan beside the usual rule of planning software.

use crate::analysis::usual_rule;
use crate::editor::Work;
use crate::editor::state::Shown;
use crate::fuzzy::Goal;
use crate::plan::TOLERANCE;
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::workers::analyst;
use crate::ui::workers::remote::News;
use crate::worker::analyst::{Job, Reply};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub work: Shared<Work>,
    /// The work's plan, if it has one yet.
    pub shown: Option<Shown>,
}

#[component]
pub fn Worth(Props { work, shown }: &Props) -> Html {
    let (answer, question) = (use_state(|| None), shown.as_ref().map(|shown| Shared(shown.network.clone())));
    let (setter, scenario) = (answer.setter(), work.scenario.clone());
    use_effect_with(question.clone(), move |question| {
        let asked = question.clone();
        let listener = move |news| match news {
            News::Reply(reply, _) => setter.set(Some((asked.clone(), Some(reply)))),
            News::Failed => setter.set(Some((asked.clone(), None))),
            News::Ended => {}
        };
        let pending = question.as_ref().map(|_| analyst::ask(&scenario, Job::UsualRule, listener.into()));
        move || drop(pending)
    });
    let (finding, detail) = match (shown, &*answer) {
        (Some(shown), Some((asked, reply))) if *asked == question => in_words(shown, reply.as_ref()),
        _ => ("Against the usual rule…".into(), String::new()),
    };
    html! {
        <section class="card worth" data-testid="worth" aria-label="What the plan is worth">
            <p><b>{finding}</b>{" "}{detail}</p>
            <p><small>{usual_rule::RULE}</small></p>
        </section>
    }
}

fn in_words(Shown { network, plan, .. }: &Shown, reply: Option<&Reply>) -> (String, String) {
    let amount = |goal: Goal, value: f64| text::objective(goal, value, network.currency());
    match reply {
        Some(Reply::UsualRule(usual, short)) => {
            let comparison = |own: f64, other: f64| if own < other { "less" } else { "more" };
            let first = match plan.shortfalls() {
                own if own.compare(*short).is_eq() => String::new(),
                own if (own.late - short.late).abs() > TOLERANCE => format!(
                    "is {} late ({} against {}), ",
                    comparison(own.late, short.late),
                    text::amount(own.late),
                    text::amount(short.late)
                ),
                own => {
                    format!("is {} under its minimums, ", comparison(own.under_minimum, short.under_minimum))
                }
            };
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
                format!("Against the usual rule, this plan {first}{cost} and {co2}."),
                format!(
                    "The rule’s plan comes to {own_cost} and {own_co2} of CO₂, with a lead time of {days}."
                ),
            )
        }
        Some(Reply::Refused(cause)) => {
            ("The usual rule of planning software gives no valid plan here.".into(), cause.0.join(" "))
        }
        _ => (String::new(), analyst::UNAVAILABLE.into()),
    }
}
