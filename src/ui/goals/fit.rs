//! The button that stretches the curves over what the plant can reach, and says what it did.

use crate::analysis::{assumptions, fit};
use crate::editor::Action;
use crate::fuzzy::Goal;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst::{self, use_job};
use crate::ui::workspace::Workspace;
use crate::worker::analyst::{Job, Reply};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub class: &'static str,
}

#[component]
pub fn FitButton(Props { workspace, class }: &Props) -> Html {
    let job = use_job(&workspace.work);
    let disabled = job.is_running() || workspace.state.current().is_none();
    let label = if job.is_running() { "Fitting…" } else { "Fit curves to this scenario" };
    let workspace = workspace.clone();
    let onclick = move |_| {
        let for_reply = workspace.clone();
        match workspace.state.extremes {
            Some(extremes) => apply(&workspace, Some(Reply::Extremes(Some(extremes)))),
            None => job.start(Job::Extremes, (move |reply| apply(&for_reply, reply)).into()),
        }
    };
    html! { <button class={*class} {disabled} {onclick}>{label}</button> }
}

fn apply(workspace: &Workspace, reply: Option<Reply>) {
    let extremes = match reply {
        Some(Reply::Extremes(Some(extremes))) => extremes,
        Some(_) => return Notice::problem("No plan was found in time to fit the curves to.").show(),
        None => return Notice::problem(analyst::UNAVAILABLE).show(),
    };
    let goals = fit::all(&workspace.work.scenario.goals, &extremes);
    let ends = assumptions::curve_ends(&goals, &Goal::ALL, workspace.currency());
    workspace.onedit.emit(Action::SetGoals(goals));
    Notice::lasting(format!("The curves now fit what the plant can reach: {ends}.")).show();
}
