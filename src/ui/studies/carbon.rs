//! The decision on a CO₂ target, with the choice of its baseline, and the products' footprints.

use super::compare::use_pins;
use super::report::{StudyView, study};
use crate::analysis::studies::Study;
use crate::editor::Action;
use crate::editor::state::Verdict;
use crate::formats::Refusal;
use crate::formats::pin::Pin;
use crate::scenario::{Against, Asked, Baseline};
use crate::text;
use crate::ui::browser::once;
use crate::ui::panel::PanelProps;
use crate::ui::printout::{DecisionPage, Matter};
use crate::ui::widgets::notice::Notice;
use crate::ui::widgets::select::select;
use crate::ui::workers::export;
use crate::ui::workspace::Workspace;
use crate::worker::analyst::PlanFile;
use yew::prelude::*;

const A_USUAL_TARGET: Asked = Asked::Change(-0.1);

pub fn footprints(PanelProps { workspace, date, .. }: &PanelProps) -> Html {
    html! {
        <>
            <div class="controls">{export::plan_button("Footprints as a workbook", PlanFile::Footprints, workspace, *date)}</div>
            {study(workspace, Study::Footprints)}
        </>
    }
}

#[component]
pub fn Decision(props: &PanelProps) -> Html {
    let PanelProps { workspace, kept, on, .. } = props;
    let (scenario, pins) = (&workspace.work.scenario, use_pins(props).readable());
    let price = workspace.state.price(scenario);
    let page = kept.get::<DecisionPage>().and_then(|page| page.0.clone()).filter(|_| price.is_some());
    let onended = {
        let kept = kept.clone();
        Callback::from(move |report| kept.keep(DecisionPage(report)))
    };
    let print = page.map(|report| once(on.print.reform(move |_| Matter::Decision(report.clone()))));
    html! {
        <>
            <div class="card controls">
                {baseline_choice(workspace, pins)}
                if scenario.asked_target().is_some() {
                    <p>{"Share gives a link that opens this page."}</p>
                    <button class="primary" disabled={print.is_none()} onclick={print}>{"Print this page"}</button>
                } else {
                    <p>{"Type a target on the CO₂ card, as a change from the baseline or in kg."}</p>
                    <button class="primary" onclick={once(workspace.on(Action::SetTarget(Some(A_USUAL_TARGET))))}>{"Try "}{A_USUAL_TARGET.as_typed()}</button>
                }
            </div>
            if let Some(price) = price {
                <div class="stack decision"><StudyView workspace={workspace.clone()} study={Study::Decision(price.into(), workspace.state.target.anchor_plans.to_vec())} {onended} /></div>
            } else if scenario.asked_target().is_some() {
                <p class="status progress" role="status">{"Waiting for the target’s price."}</p>
            }
        </>
    }
}

enum Choice {
    Cheapest,
    UsualRule,
    /// The one that has been chosen already.
    Kept,
    OnShow,
    Pin(Pin),
}

fn baseline_choice(workspace: &Workspace, pins: Vec<Pin>) -> Html {
    let Workspace { work, state, .. } = workspace;
    let target = &work.scenario.target;
    let kept = target.baseline.as_ref().filter(|_| target.against == Against::Chosen);
    let mut choices = vec![
        ("the cheapest plan".to_owned(), Choice::Cheapest),
        ("the usual rule’s plan".into(), Choice::UsualRule),
    ];
    let chosen =
        if kept.is_some() { choices.len() } else { usize::from(target.against == Against::UsualRule) };
    choices.extend(kept.map(|baseline| (text::shortened(&baseline.name, 60), Choice::Kept)));
    let is_at_rest = state.current().is_some() && state.verdict != Verdict::Searching;
    choices.extend(is_at_rest.then(|| ("the plan on show".into(), Choice::OnShow)));
    choices.extend(
        pins.into_iter()
            .filter(|pin| pin.plan.is_some())
            .map(|pin| (format!("the pin {}", pin.label), Choice::Pin(pin))),
    );
    let (names, choices): (Vec<String>, Vec<Choice>) = choices.into_iter().unzip();
    let workspace = workspace.clone();
    let onchoose = move |index: usize| match action_for(&choices[index], &workspace) {
        Ok(action) => action.into_iter().for_each(|action| workspace.onedit.emit(action)),
        Err(refusal) => {
            Notice::refusal("That plan cannot be the baseline.", refusal).show();
            // Drawing again puts the choice back.
            workspace.onedit.emit(Action::LetGo);
        }
    };
    select("Baseline", names, chosen, onchoose.into())
}

fn action_for(choice: &Choice, Workspace { work, state, .. }: &Workspace) -> Result<Option<Action>, Refusal> {
    let chosen = |baseline: Baseline| Action::SetBaseline(Against::Chosen, Some(baseline.into()));
    let currency = &work.scenario.plant.order.currency;
    Ok(match choice {
        Choice::Cheapest => Some(Action::SetBaseline(Against::Cheapest, None)),
        Choice::UsualRule => Some(Action::SetBaseline(Against::UsualRule, None)),
        Choice::Kept => None,
        Choice::OnShow => state.current().map(|shown| {
            let name = format!("the earlier plan of {}", text::money(shown.plan.objectives().cost, currency));
            chosen(shown.plan.as_a_baseline(&shown.network, &name))
        }),
        Choice::Pin(pin) => {
            let (_, network, plan) = pin.open()?;
            if network.currency() != currency {
                return Err(Refusal::because(format!(
                    "Its costs are in {}, and this scenario’s in {currency}.",
                    network.currency()
                )));
            }
            plan.map(|plan| {
                chosen(plan.as_a_baseline(&network, &format!("the plan pinned as {}", pin.label)))
            })
        }
    })
}
