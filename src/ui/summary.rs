//! The top card: overall satisfaction, how sure it is, and what to do when there is none.

use super::app::Msg;
use super::planning::Event;
use super::{Send, Shared};
use crate::analysis::diagnosis::Reason;
use crate::analysis::summary;
use crate::editor::board::{Outlook, Shown, Verdict};
use crate::editor::examples::{self, Example};
use crate::editor::{Action, Work};
use crate::scenario::{Plant, Table};
use crate::text;
use crate::ui::widgets::icon::{Icon, icon};
use yew::prelude::*;

const FAULTS_LISTED: usize = 3;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub work: Shared<Work>,
    pub outlook: Outlook,
    pub example: Option<Example>,
    pub seconds: Option<u32>,
    pub is_fitting: bool,
}

fn satisfaction(shown: &Shown) -> f64 {
    shown.goals.satisfaction(shown.plan.objectives())
}

fn score(shown: &Shown) -> f64 {
    shown.goals.score(shown.plan.objectives())
}

#[component]
pub fn Summary(props: &Props) -> Html {
    let Props { send, work, outlook, example, .. } = props;
    let plant = &work.scenario.plant;
    let to_fill = examples::first_empty_table(plant)
        .filter(|_| plant.components.is_empty() || outlook.faults.is_empty());
    let story = match (&outlook.verdict, to_fill) {
        (_, Some(table)) => guide(send, table),
        (Verdict::Mistakes, _) => mistakes(props),
        (Verdict::NoPlan(reasons), _) => no_plan(send, reasons.as_deref()),
        _ => verdict(props),
    };
    html! {
        <>
            <section class="card summary" aria-label="Result">
                <div class={classes!("score", outlook.out_of_date.then_some("stale"))}>
                    <h2>{"Overall satisfaction"}</h2>
                    if let Some(shown) = &outlook.shown {
                        <p class="figure" data-testid="satisfaction">{text::percent(satisfaction(shown))}</p>
                    } else {
                        <p class="figure none">{if matches!(outlook.verdict, Verdict::NoPlan(_)) && to_fill.is_none() { "No plan" } else { "–" }}</p>
                    }
                    <div class="meter"><i style={format!("width:{:.1}%", 100.0 * outlook.shown.as_ref().map_or(0.0, satisfaction))} /></div>
                </div>
                <div class="story" data-testid="story">{story}</div>
                <div class="about">
                    <h2>{&plant.order.name}</h2>
                    <p>{facts(plant)}</p>
                    if let Some(example) = example { <p>{example.note()}</p> }
                </div>
            </section>
            <div class="goals-head">
                <p>{"Drag the points to say how satisfying each value is. The plan follows."}</p>
                {fit_button(props, false)}
            </div>
        </>
    }
}

fn facts(plant: &Plant) -> Html {
    let (demand, due) = (text::amount(plant.order.planned_demand()), text::days(plant.order.due_days()));
    let (components, offers) =
        (text::counted(plant.components.len(), "component"), text::counted(plant.offers.len(), "offer"));
    html! { <><span>{format!("{demand} products in {due},")}</span>{" "}<span>{format!("from {components} and {offers}")}</span></> }
}

fn fit_button(props: &Props, is_advised: bool) -> Html {
    html! {
        <button class={if is_advised { "primary" } else { "link" }} onclick={props.send.on(Event::Fit)}
            disabled={props.is_fitting || props.outlook.current().is_none()}>
            {if props.is_fitting { "Fitting…" } else { "Fit curves to this scenario" }}
        </button>
    }
}

fn verdict(props: &Props) -> Html {
    let Props { send, work, outlook, seconds, .. } = props;
    let shown = outlook.current();
    let certainty = outlook.certainty();
    let status = match (&outlook.verdict, seconds) {
        (Verdict::Proven, _) => html! { <span class="proven">{icon(Icon::Check)}{certainty}</span> },
        (Verdict::Unproven, _) => html! {
            <>
                {certainty.unwrap_or("None is ruled out".into())}
                <button onclick={send.on(Event::SolveLonger)}>{"Search longer"}</button>
            </>
        },
        (_, Some(seconds)) => html! {
            <>
                <span class="spinner" />
                {format!("Searching for {seconds} s")}
                {shown.map(|shown| format!(" · best so far {}", text::percent(score(shown))))}
                {outlook.bound.map(|bound| format!(" · at most {}", text::percent(bound)))}
                <button onclick={send.on(Event::Stop)}>{"Stop"}</button>
            </>
        },
        // This is what a drag shows, and an animation would take frames from it.
        (_, None) => html! { <><span class="spinner still" />{"Searching"}</> },
    };
    let needs_curves = examples::has_placeholder_curves(&work.scenario);
    let headline = match shown {
        Some(_) if needs_curves => {
            "This is your first plan. Enter your own figures below, then fit the curves to them.".into()
        }
        Some(shown) => {
            summary::what_limits(&shown.goals, shown.plan.objectives(), &shown.network.order.currency)
        }
        None if outlook.verdict == Verdict::Unproven => "The search ended before it found a plan.".into(),
        None => "Looking for a plan…".to_owned(),
    };
    html! {
        <>
            <p class="headline">{headline}</p>
            <p class="status" data-testid="status">
                {shown.and_then(|shown| summary::own_score(&shown.goals, shown.plan.objectives())).map(|score| html! { <b>{score}{" ·"}</b> })}
                {status}
                if shown.is_some_and(|shown| needs_curves || score(shown) <= 0.0) { {fit_button(props, true)} }
            </p>
        </>
    }
}

fn guide(send: &Send, table: Table) -> Html {
    let (step, advice) = match table {
        Table::Components => (1, "List the components that go into one product."),
        Table::Offers | Table::Suppliers => (2, "Say who sells each component, new or recycled."),
        Table::Machines => (3, "List the machines that turn material into parts."),
        Table::Routes => (4, "Say which component can run on which machine."),
        Table::Order | Table::Assemblers => (5, "List the lines that assemble the product."),
    };
    html! {
        <>
            <p class="headline">{advice}</p>
            <p class="status">
                {format!("Step {step} of 5 to a first plan")}
                <button class="primary" onclick={send.on(Action::AddRow(table))}>{format!("Add the first {}", table.row_noun())}</button>
                <button onclick={send.on(Msg::Import(Some(crate::ui::import::Request::into_table(table))))}>{"Paste them from a spreadsheet"}</button>
            </p>
        </>
    }
}

fn mistakes(Props { send, work, outlook, .. }: &Props) -> Html {
    let count = text::counted(outlook.faults.len(), "mistake");
    html! {
        <>
            <p class="headline alarm">
                {icon(Icon::Warning)}
                {if outlook.shown.is_some() { format!("This plan is out of date: {count} to mend.") } else { format!("{count} to mend before there is a plan.") }}
            </p>
            <ul class="faults">
                for fault in outlook.faults.iter().take(FAULTS_LISTED) {
                    <li><button class="link" onclick={send.on(Msg::Reveal(fault.place))}>{fault.on_page(&work.scenario.plant)}</button></li>
                }
            </ul>
        </>
    }
}

fn no_plan(send: &Send, reasons: Option<&[Reason]>) -> Html {
    let Some(reasons) = reasons else {
        return html! { <p class="status"><span class="spinner" />{"No plan meets every limit. Working out why…"}</p> };
    };
    html! {
        <ul class="reasons">
            for reason in reasons {
                <li>
                    <span>{&reason.sentence}</span>
                    if let Some(remedy) = &reason.remedy {
                        <button onclick={send.on(Action::Mend(remedy.edit.clone()))}>{&remedy.label}</button>
                    }
                </li>
            }
        </ul>
    }
}
