//! The column of goals, which stays in view beside every tab. A narrow screen shows one at a time.

mod card;
mod curve_editor;
mod fit;
mod pointer;
mod points;
mod target;

pub use fit::FitButton;

use super::browser::once;
use super::workspace::Workspace;
use crate::fuzzy::Goal;
use crate::text;
use card::GoalCard;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub chosen: Goal,
    /// To a strip of their figures.
    pub is_folded: bool,
    pub onchoose: Callback<Goal>,
    pub onfold: Callback<bool>,
}

#[component]
pub fn Goals(Props { workspace, chosen, is_folded, onchoose, onfold }: &Props) -> Html {
    pointer::use_pointer(workspace.drag.and_then(|drag| Some(drag.pointer?.id)), &workspace.onedit);
    let is_folded = *is_folded;
    let value = |goal: Goal| {
        let shown = workspace.state.shown.as_ref()?;
        Some(text::objective(goal, shown.plan.objectives()[goal], workspace.currency()))
    };
    html! {
        <div class="goals">
            <div class="goal-chooser">
                for goal in Goal::ALL {
                    <button class={goal.key()} aria-pressed={(goal == *chosen && !is_folded).to_string()} onclick={onchoose.reform(move |_| goal)}>
                        {goal.title()}<small>{value(goal)}</small>
                    </button>
                }
            </div>
            for goal in Goal::ALL { <GoalCard workspace={workspace.clone()} {goal} {is_folded} is_chosen={goal == *chosen} /> }
            <div class="goals-foot">
                if !is_folded {
                    <p>{"Drag a point to re-plan."}</p>
                    <FitButton workspace={workspace.clone()} class="link" />
                }
                <button class="link" aria-expanded={(!is_folded).to_string()} onclick={once(onfold.reform(move |_| !is_folded))}>
                    {if is_folded { "Show the curves" } else { "Fold the goals" }}
                </button>
            </div>
        </div>
    }
}
