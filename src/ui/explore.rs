//! The Explore tab: the analyses by the question that each answers, and the chosen one.

use super::browser::{self, once};
use super::panel::PanelProps;
use super::settings::Setting;
use super::studies::carbon::{self, Decision};
use super::studies::compare::Compare;
use super::studies::sweep::Sweep;
use super::studies::{front, operator, overrides, risk, study};
use super::view::{Analysis, View};
use super::widgets::icon::{Icon, icon};
use super::widgets::select::select;
use crate::analysis::studies::Study;
use yew::prelude::*;

pub const HEADING_ID: &str = "question";

#[component]
pub fn Explore(props: &PanelProps) -> Html {
    let View::Analysis(analysis) = props.view else { return questions(props) };
    html! {
        <>
            <div class="question">
                <button class="link" onclick={once(props.on.show.reform(|_| View::Explore))}>{icon(Icon::Back)}{"All questions"}</button>
                <h2 id={HEADING_ID} tabindex="-1">{analysis.question()}</h2>
            </div>
            <div><div class="stack" key={props.view.key()}>{pane(analysis, props)}</div></div>
        </>
    }
}

fn questions(PanelProps { workspace, on, .. }: &PanelProps) -> Html {
    let button = |&analysis: &Analysis| {
        let view = View::Analysis(analysis);
        let onclick = on.show.reform(move |_| {
            browser::focus_soon(HEADING_ID.into());
            view
        });
        html! {
            if view.suits(&workspace.work.scenario.plant) {
                <button onclick={once(onclick)}>{analysis.question()}{" "}<small>{view.title()}</small></button>
            }
        }
    };
    html! {
        <div class="columns questions">
            for (heading, analyses) in Analysis::GROUPS {
                <section class="card" aria-label={heading}><h2>{heading}</h2>{for analyses.iter().map(button)}</section>
            }
        </div>
    }
}

fn pane(analysis: Analysis, props: &PanelProps) -> Html {
    let workspace = &props.workspace;
    match analysis {
        Analysis::Decision => html! { <Decision ..props.clone() /> },
        Analysis::Footprints => carbon::footprints(props),
        Analysis::Sweep => html! { <Sweep ..props.clone() /> },
        Analysis::Tornado => study(workspace, Study::Tornado),
        Analysis::Overrides if workspace.work.scenario.plant.is_single_order() => {
            html! { <overrides::Overrides ..workspace.clone() /> }
        }
        Analysis::Overrides => overrides::of_a_calendar(props),
        Analysis::Compare => html! { <Compare ..props.clone() /> },
        Analysis::Front => front(props),
        Analysis::Balance => operator::view(workspace),
        Analysis::Limits => study(workspace, Study::Limits),
        Analysis::UnusedOffers => unused_offers(props),
        Analysis::Flow => study(workspace, Study::Flow),
        Analysis::Filling => risk::filling(props),
        Analysis::Demand => risk::demand(workspace),
    }
}

fn unused_offers(PanelProps { workspace, settings, on, .. }: &PanelProps) -> Html {
    let components = &workspace.work.scenario.plant.components;
    let number = settings.get(Setting::Component).and_then(|number| number.parse::<usize>().ok());
    let chosen = number.filter(|&number| number <= components.len()).unwrap_or(0);
    let names = ["All"].into_iter().chain(components.iter().map(|component| component.name.as_str()));
    let onchoose = on.setting(Setting::Component).reform(|index: usize| index.to_string());
    html! {
        <>
            <div class="card controls">{select("Component", names, chosen, onchoose)}</div>
            {study(workspace, Study::UnusedOffers(chosen.checked_sub(1)))}
        </>
    }
}
