//! The column of goals, which stays in view beside every tab. A narrow screen shows one at a time.

mod card;
mod curve_editor;
mod fit;
mod grip;
mod points;

pub use fit::FitButton;

use super::workspace::Workspace;
use crate::fuzzy::Goal;
use crate::text;
use card::GoalCard;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub chosen: Goal,
    pub is_dragging: bool,
    pub onchoose: Callback<Goal>,
}

#[component]
pub fn Goals(Props { workspace, chosen, is_dragging, onchoose }: &Props) -> Html {
    let value = |goal: Goal| {
        let shown = workspace.state.shown.as_ref()?;
        Some(text::objective(goal, shown.plan.objectives()[goal], workspace.currency()))
    };
    html! {
        <div class="goals">
            <div class="goal-chooser">
                for goal in Goal::ALL {
                    <button class={goal.key()} aria-pressed={(goal == *chosen).to_string()} onclick={onchoose.reform(move |_| goal)}>
                        {goal.title()}<small>{value(goal)}</small>
                    </button>
                }
            </div>
            for goal in Goal::ALL { <GoalCard workspace={workspace.clone()} {goal} {is_dragging} is_chosen={goal == *chosen} /> }
            <div class="goals-foot">
                <p>{"Drag a point. The plan follows."}</p>
                <FitButton workspace={workspace.clone()} class="link" />
            </div>
        </div>
    }
}
