//! The plan of the point that is chosen on the front, and the two ways to make it the user's own.

use crate::analysis::fit;
use crate::editor::Action;
use crate::editor::state::Shown;
use crate::fuzzy::{Goal, Operator};
use crate::plan::{CheckedPlan, Plan};
use crate::report::changes::Changes;
use crate::report::sheets;
use crate::scenario::Asked;
use crate::text;
use crate::ui::browser::once;
use crate::ui::shared::Shared;
use crate::ui::widgets::sheet::SheetView;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

pub const ID: &str = "chosen-plan";

pub fn view(workspace: &Workspace, plan: &Plan, onchoose: &Callback<Option<String>>) -> Option<Html> {
    let shown = workspace.state.current()?;
    let without_target = shown.network.without_target();
    let network = without_target.as_ref().unwrap_or(&shown.network);
    let plan = CheckedPlan::new(network, plan.clone()).ok()?;
    let changes = Changes::between((network, &shown.plan), (network, &plan));
    let changes = (!changes.lines.is_empty())
        .then(|| changes.sheet("Changes from the present plan", network.currency(), usize::MAX));
    let sheets = changes
        .into_iter()
        .chain([sheets::goals(network, &shown.goals, &plan)])
        .chain(sheets::for_a_page(network, &plan));
    let operator = shown.goals.operator;
    let mut goals = fit::through(&shown.goals, plan.objectives());
    goals.operator = Operator { weights: operator.weights, gamma: operator.gamma, ..goals.operator };
    let adopt = |action: Action| {
        let (onedit, onchoose) = (workspace.onedit.clone(), onchoose.clone());
        once(Callback::from(move |_| {
            onchoose.emit(None);
            onedit.emit(action.clone());
        }))
    };
    let figures =
        Goal::ALL.map(|goal| text::objective(goal, plan.objectives()[goal], network.currency())).join(" · ");
    let target = Asked::Kg(text::rounded(plan.objectives().co2, -2, f64::ceil));
    Some(html! {
        <>
            <div class="card controls">
                <p id={ID} tabindex="-1">
                    <b>{format!("The chosen plan: {figures}.")}</b>{" The curves can be set so that it satisfies all three goals alike."}{side_effects(shown)}
                </p>
                <button onclick={adopt(Action::SetTarget(Some(target)))}>{"Make its CO₂ the target"}</button>
                <button class="primary" onclick={adopt(Action::SetCompromise(goals))}>{"Make it the compromise"}</button>
            </div>
            for sheet in sheets { <SheetView sheet={Shared::new(sheet)} /> }
        </>
    })
}

fn side_effects(Shown { network, goals, .. }: &Shown) -> Option<String> {
    let switched_on = Goal::ALL
        .into_iter()
        .filter(|&goal| goals.operator.off[goal])
        .map(|goal| format!("switches {} on", goal.noun()));
    let rebalanced = (!goals.is_max_min()).then(|| "balances the goals by the paper’s method".to_owned());
    let untargeted = network.plant.order.co2_target_kg.map(|_| "takes the CO₂ target away".to_owned());
    let all: Vec<String> = switched_on.chain(rebalanced).chain(untargeted).collect();
    (!all.is_empty()).then(|| format!(" That also {}.", text::listed(&all)))
}
