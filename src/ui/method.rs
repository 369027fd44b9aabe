//! The Method tab: the paper's steps with the scenario's numbers, and its tables of results.

use super::panel::PanelProps;
use super::studies::{choice, study};
use super::view::{Analysis, Tab, View};
use super::workers::export;
use super::workspace::Workspace;
use crate::analysis::studies::Study;
use crate::analysis::studies::published::{self, PaperTable};
use crate::editor::examples::Example;
use crate::formats::milp::Dialect;
use crate::worker::analyst::Export;
use yew::prelude::*;

#[component]
pub fn Method(props: &PanelProps) -> Html {
    let PanelProps { view, workspace, on, .. } = props;
    let is_the_paper = use_memo(workspace.work.clone(), |work| published::is_the_paper(&work.scenario));
    let pane = match *view {
        View::Paper(table) if *is_the_paper => html! {
            <><p class="source">{caption(table)}</p>{study(workspace, Study::Paper(table))}</>
        },
        View::Paper(table) => not_the_paper(table, props),
        _ => steps(workspace),
    };
    html! {
        <>
            <div class="choices">{for Tab::Method.views().map(|each| choice(each, each.title(), *view, &on.show))}</div>
            <div><div class="stack" key={view.key()}>{pane}</div></div>
        </>
    }
}

fn caption(table: PaperTable) -> &'static str {
    match table {
        PaperTable::Plan => {
            "The paper’s Table 6 is the plan with the most satisfaction. Here it is solved again."
        }
        PaperTable::Demand => {
            "The paper’s Table 7 moves the demand by 3 % and 6 % each way. Here each run is solved again."
        }
        PaperTable::DueDate => {
            "The paper’s Table 8 has the order due in 7 to 18 days. Here each run is solved again."
        }
        PaperTable::Payoff => {
            "The paper’s Table 9 sets the compromise beside each goal minimised alone. Here all four are solved again."
        }
    }
}

fn not_the_paper(table: PaperTable, PanelProps { on, .. }: &PanelProps) -> Html {
    let own = match table {
        PaperTable::Plan => View::Plan,
        PaperTable::Demand | PaperTable::DueDate => View::Analysis(Analysis::Sweep),
        PaperTable::Payoff => View::Analysis(Analysis::Front),
    };
    html! {
        <div class="card controls">
            <p>
                <b>{"This is not the paper’s case."}</b>
                {" Its data or its curves differ, so it would give other numbers than the paper’s table. What you have edited is kept under Your scenarios."}
            </p>
            <button class="primary" onclick={on.open_example.reform(|_| Example::PaperAsRun)}>{"Open the paper’s case"}</button>
            <button onclick={on.show.reform(move |_| own)}>{"Ask this of my scenario"}</button>
        </div>
    }
}

fn steps(workspace: &Workspace) -> Html {
    let button = |label: &'static str, dialect| {
        let scenario = workspace.work.scenario.clone();
        let shortfalls = workspace.state.current().map(|shown| shown.plan.shortfalls());
        let disabled = !workspace.state.faults.is_empty() || scenario.goals.lack_a_curve();
        html! { <button {disabled} onclick={move |_| export::download(scenario.clone(), Export::Model(dialect, shortfalls))}>{label}</button> }
    };
    html! {
        <>
            {study(workspace, Study::Method)}
            <div class="card controls">
                <p>{"Any MILP solver, such as HiGHS, solves the model files to the same L."}</p>
                {button("Download LP", Dialect::Lp)}
                {button("Download MPS", Dialect::Mps)}
            </div>
        </>
    }
}
