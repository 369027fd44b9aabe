//! A single order's Plan tab: the figures that a planner reports, a picture of the plan, and its tables.

pub mod figures;
mod picture;
mod tables;

use super::browser;
use super::panel::PanelProps;
use super::printout::Matter;
use super::shared::Shared;
use super::widgets::icon::{Icon, icon};
use super::workers::export;
use super::workspace::Workspace;
use crate::analysis::assumptions;
use crate::editor::examples;
use crate::editor::state::{Shown, Verdict};
use crate::worker::analyst::PlanFile;
use figures::Figures;
use picture::Picture;
use tables::Tables;
use yew::prelude::*;

pub fn notes(shown: &Shown) -> Html {
    let notes = assumptions::notes(&shown.network, &shown.goals, Some(&shown.plan));
    html! {
        if !notes.is_empty() {
            <ul class="card notes" aria-label="Assumptions">for note in notes { <li>{icon(Icon::Warning)}{note}</li> }</ul>
        }
    }
}

pub fn files(workspace: &Workspace, date: time::Date, onprint: &Callback<Matter>) -> Html {
    html! {
        <div class="controls">
            {export::plan_button("Plan as a workbook", PlanFile::Workbook, workspace, date)}
            {export::plan_button("Plan as CSV", PlanFile::Csv(export::csv_style()), workspace, date)}
            <button onclick={onprint.reform(|_| Matter::Report)}>{"Print the report"}</button>
        </div>
    }
}

#[component]
pub fn PlanView(PanelProps { workspace, example, date, on, .. }: &PanelProps) -> Html {
    let (state, picture) = (&workspace.state, use_node_ref());
    let shows_picture = browser::use_is_in_view(&picture);
    let Some(shown) = &state.shown else {
        return html! { <p class="card empty">{"What to buy, machine and assemble shows here once there is a plan."}</p> };
    };
    html! {
        <div class={classes!("stack", "plan", state.out_of_date.then_some("stale"))}>
            <Figures workspace={workspace.clone()} shown={shown.clone()} onshow={&on.show} />
            <Picture node={&picture} network={Shared(shown.network.clone())} plan={Shared(shown.plan.clone())} />
            {notes(shown)}
            {files(workspace, *date, &on.print)}
            <p class="source">{example.map(|example| example.note())}{" "}{examples::CITATION}</p>
            <Tables shown={shown.clone()} before={state.before.clone()} is_searching={state.verdict == Verdict::Searching}
                is_held={workspace.is_dragging && shows_picture} />
        </div>
    }
}
