//! The tabs that question the plan. Each pane is a few controls above a study's report.

mod compare;
mod figure;
mod operator;
mod overrides;
mod report;
mod risk;
mod sweep;

use super::Context;
use super::app::Msg;
use super::documents::Export;
use super::tabs::Tab;
use crate::analysis::studies::Study;
use crate::formats::milp::Dialect;
use crate::ui::widgets::select::select;
use report::StudyView;
use yew::prelude::*;

type Pane = (&'static str, fn(&Context) -> Html);

fn study(props: &Context, study: Study) -> Html {
    html! { <StudyView context={props.clone()} {study} /> }
}

fn panes(tab: Tab) -> &'static [Pane] {
    match tab {
        Tab::WhatIf => &[
            ("Sweep an input", |props| html! { <sweep::Sweep ..props.clone() /> }),
            ("What matters most", |props| study(props, Study::Tornado)),
            ("Overrides", |props| html! { <overrides::Overrides ..props.clone() /> }),
            ("Compare", |props| html! { <compare::Compare ..props.clone() /> }),
        ],
        Tab::TradeOffs => {
            &[("The front", |props| study(props, Study::TradeOffs)), ("Ways to balance", operator::view)]
        }
        Tab::Why => &[
            ("Limits", |props| study(props, Study::Limits)),
            ("Unused offers", |props| html! { <UnusedOffers ..props.clone() /> }),
            ("Flow", |props| study(props, Study::Flow)),
        ],
        Tab::Risk => &[
            ("Chance of filling the order", |props| html! { <risk::Filling ..props.clone() /> }),
            ("Uncertain demand", risk::demand),
        ],
        Tab::Method => &[("Method", method)],
        Tab::Plan | Tab::Scenario => &[],
    }
}

#[derive(Properties, PartialEq)]
pub struct TabProps {
    pub tab: Tab,
    pub context: Context,
}

#[component]
pub fn Studies(TabProps { tab, context }: &TabProps) -> Html {
    // One choice for each tab, so that each comes back as it was left.
    let chosen = use_state_eq(|| [0; Tab::ALL.len()]);
    let (panes, current) = (panes(*tab), chosen[*tab as usize]);
    let choice = |(index, (name, _)): (usize, &Pane)| {
        let (setter, mut choices) = (chosen.setter(), *chosen);
        choices[*tab as usize] = index;
        html! { <button aria-pressed={(index == current).to_string()} onclick={move |_| setter.set(choices)}>{*name}</button> }
    };
    html! {
        <>
            if panes.len() > 1 { <div class="choices">{for panes.iter().enumerate().map(choice)}</div> }
            <div>{for panes.get(current).map(|(name, view)| html! { <div class="stack" key={*name}>{view(context)}</div> })}</div>
        </>
    }
}

#[component]
fn UnusedOffers(props: &Context) -> Html {
    let chosen = use_state_eq(|| 0_usize);
    let names = ["All".to_owned()]
        .into_iter()
        .chain(props.work.scenario.plant.components.iter().map(|component| component.name.clone()));
    let setter = chosen.setter();
    html! {
        <>
            <div class="card controls">{select("Component", names, *chosen, move |index| setter.set(index))}</div>
            {study(props, Study::UnusedOffers(chosen.checked_sub(1)))}
        </>
    }
}

fn method(props: &Context) -> Html {
    let button = |label: &'static str, dialect| {
        html! { <button disabled={!props.outlook.faults.is_empty()} onclick={props.send.on(Msg::Export(Export::Model(dialect)))}>{label}</button> }
    };
    html! {
        <>
            <div class="card controls">
                <p>{"The six steps of T. S. Su’s paper, with this scenario’s numbers. Any MILP solver, such as HiGHS, solves the model files to the same L."}</p>
                {button("Download LP", Dialect::Lp)}
                {button("Download MPS", Dialect::Mps)}
            </div>
            {study(props, Study::Method)}
        </>
    }
}
