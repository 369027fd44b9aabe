//! The tabs that question the plan. Each pane is a few controls above a study's report.

mod compare;
pub mod figure;
mod operator;
pub mod overrides;
mod report;
mod risk;
mod sweep;

use super::import::Opened;
use super::view::{Analysis, View};
use super::widgets::select::select;
use super::workers::export;
use super::workspace::Workspace;
use crate::analysis::studies::Study;
use crate::formats::milp::Dialect;
use crate::worker::analyst::Export;
pub use report::study;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub analysis: Analysis,
    pub onshow: Callback<View>,
    /// For a pin.
    pub onopen: Callback<Opened>,
}

pub fn choice(view: View, title: &'static str, current: View, onshow: &Callback<View>) -> Html {
    html! { <button aria-pressed={(view == current).to_string()} onclick={onshow.reform(move |_| view)}>{title}</button> }
}

#[component]
pub fn Studies(Props { workspace, analysis, onshow, onopen }: &Props) -> Html {
    let current = View::Analysis(*analysis);
    let pane = match analysis {
        Analysis::Sweep => html! { <sweep::Sweep ..workspace.clone() /> },
        Analysis::Tornado => study(workspace, Study::Tornado),
        Analysis::Overrides => html! { <overrides::Overrides ..workspace.clone() /> },
        Analysis::Compare => html! { <compare::Compare workspace={workspace.clone()} {onopen} /> },
        Analysis::Front => study(workspace, Study::TradeOffs),
        Analysis::Balance => operator::view(workspace),
        Analysis::Limits => study(workspace, Study::Limits),
        Analysis::UnusedOffers => html! { <UnusedOffers ..workspace.clone() /> },
        Analysis::Flow => study(workspace, Study::Flow),
        Analysis::Filling => html! { <risk::Filling ..workspace.clone() /> },
        Analysis::Demand => risk::demand(workspace),
        Analysis::Method => method(workspace),
    };
    html! {
        <>
            if current.tab().views().count() > 1 { <div class="choices">{for current.tab().views().map(|view| choice(view, view.title(), current, onshow))}</div> }
            <div><div class="stack" key={current.key()}>{pane}</div></div>
        </>
    }
}

#[component]
fn UnusedOffers(workspace: &Workspace) -> Html {
    let chosen = use_state_eq(|| 0_usize);
    let names = ["All".to_owned()]
        .into_iter()
        .chain(workspace.work.scenario.plant.components.iter().map(|component| component.name.clone()));
    let setter = chosen.setter();
    html! {
        <>
            <div class="card controls">{select("Component", names, *chosen, move |index| setter.set(index))}</div>
            {study(workspace, Study::UnusedOffers(chosen.checked_sub(1)))}
        </>
    }
}

fn method(workspace: &Workspace) -> Html {
    let button = |label: &'static str, dialect| {
        let scenario = workspace.work.scenario.clone();
        let disabled = !workspace.state.faults.is_empty() || scenario.goals.lack_a_curve();
        html! { <button {disabled} onclick={move |_| export::download(scenario.clone(), Export::Model(dialect))}>{label}</button> }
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
