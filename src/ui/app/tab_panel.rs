//! Picks what the chosen tab shows.

use crate::editor::state::Verdict;
use crate::ui::calendar;
use crate::ui::explore::Explore;
use crate::ui::form::Form;
use crate::ui::import::{self, Import};
use crate::ui::method::Method;
use crate::ui::orders::Orders;
use crate::ui::panel::PanelProps;
use crate::ui::plan::PlanView;
use crate::ui::shared::Shared;
use crate::ui::view::Tab;
use yew::prelude::*;

/// Only the plan follows the drag of a curve. All else keeps the workspace as it was, and no analysis runs.
#[component]
pub fn TabPanel(props: &PanelProps) -> Html {
    let resting = use_mut_ref(|| props.workspace.clone());
    if props.workspace.is_dragging && props.workspace.drag.is_some() {
        resting.borrow_mut().state.verdict = Verdict::Searching;
    } else {
        resting.replace(props.workspace.clone());
    }
    let at_rest = PanelProps { workspace: resting.borrow().clone(), ..props.clone() };
    let is_single_order = props.workspace.work.scenario.plant.is_single_order();
    match props.view.tab() {
        Tab::Plan if is_single_order => html! { <PlanView ..props.clone() /> },
        Tab::Plan => html! { <calendar::PlanView workspace={props.workspace.clone()} {at_rest} /> },
        Tab::Orders if is_single_order => html! { <Orders ..at_rest /> },
        Tab::Orders => html! { <calendar::Today ..at_rest /> },
        Tab::Scenario => html! {
            <>
                {import(&at_rest)}
                if is_single_order { <Form ..at_rest.clone() /> } else { <calendar::Form ..at_rest.clone() /> }
                if at_rest.kept.get::<import::Request>().is_none() { <import::Sources work={at_rest.workspace.work.clone()} /> }
            </>
        },
        Tab::Explore => html! { <Explore ..at_rest /> },
        Tab::Method => html! { <Method ..at_rest /> },
    }
}

fn import(PanelProps { workspace, kept, on, .. }: &PanelProps) -> Option<Html> {
    let request = Shared(kept.get::<import::Request>()?);
    Some(
        html! { <Import work={workspace.work.clone()} {request} kept={kept.clone()} onopen={&on.open} onedit={&workspace.onedit} /> },
    )
}
