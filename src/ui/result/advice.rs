//! What to do next, where there is no plan to speak of.

use super::{Props, Request};
use crate::analysis::diagnosis::Reason;
use crate::editor::{Action, guide};
use crate::scenario::{Edit, Table};
use crate::text;
use crate::ui::widgets::icon::{Icon, icon};
use crate::ui::workspace::Workspace;
use yew::prelude::*;

const FAULTS_LISTED: usize = 3;

pub fn guide(props: &Props, table: Table) -> Html {
    let workspace = &props.workspace;
    let (step, advice) = match table {
        Table::Components => (1, "List the components that go into one product."),
        Table::Offers | Table::Suppliers => (2, "Say who sells each component, new or recycled."),
        Table::Machines => (3, "Do you machine the parts, or buy them ready?"),
        Table::Routes => (3, "Say which component can run on which machine."),
        _ => (4, "List the lines that assemble the product."),
    };
    let all_ready = || {
        let cells = workspace.work.scenario.plant.cells(Table::Components, "bought_ready");
        Action::Mend(Edit::Tick(cells.collect(), true))
    };
    html! {
        <>
            <p class="headline">{advice}</p>
            <p class="status">
                {format!("Step {step} of 4")}
                <button class="primary" onclick={workspace.on(Action::AddRow(table))}>{format!("Add the first {}", table.row_noun())}</button>
                {props.button("Paste them from a spreadsheet", Request::Import(table))}
                if table == Table::Machines { <button onclick={workspace.on(all_ready())}>{"They are bought ready"}</button> }
            </p>
        </>
    }
}

pub fn mistakes(Props { workspace: Workspace { work, state, .. }, onrequest, .. }: &Props) -> Html {
    let are_blanks = state.faults.iter().all(|fault| guide::is_unfilled(work, fault.place));
    let task = match are_blanks {
        true => text::counted(state.faults.len(), "field") + " to fill in",
        false => text::counted(state.faults.len(), "mistake") + " to mend",
    };
    let reveal = |place| onrequest.reform(move |_| Request::Reveal(place));
    let headline = match state.shown {
        Some(_) => format!("This plan is out of date: {task}."),
        None => format!("{task} before there is a plan."),
    };
    html! {
        <>
            <p class={classes!("headline", (!are_blanks).then_some("alarm"))}>{icon(Icon::Warning)}{headline}</p>
            <ul class="faults">
                for fault in state.faults.iter().take(FAULTS_LISTED) {
                    <li>
                        <button class="link" onclick={reveal(fault.place)}>
                            {fault.on_page(&work.scenario.plant)}
                        </button>
                    </li>
                }
            </ul>
        </>
    }
}

pub fn no_plan(workspace: &Workspace, reasons: Option<&[Reason]>) -> Html {
    let Some(reasons) = reasons else {
        return html! { <p class="status"><span class="spinner" />{"No plan meets every limit. Working out why…"}</p> };
    };
    html! {
        <ul class="reasons">
            for reason in reasons {
                <li>
                    <span>{&reason.sentence}</span>
                    if let Some(remedy) = &reason.remedy {
                        <button onclick={workspace.on(Action::Remedy(remedy.clone().into()))}>{&remedy.label}</button>
                    }
                </li>
            }
        </ul>
    }
}
