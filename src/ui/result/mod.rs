//! The card that is always in view: overall satisfaction, how sure it is, and what has just changed.

mod advice;
mod lead;
mod price;
mod verdict;

use super::browser::once;
use super::workspace::Workspace;
use crate::editor::state::{PlanState, Verdict};
use crate::editor::{changes, guide};
use crate::plan::TOLERANCE;
use crate::report::changes::{Changes, in_words};
use crate::report::{steadiness, summary};
use crate::scenario::{Place, Table};
use crate::text;
use yew::prelude::*;

const CHANGES_LISTED: usize = 2;

#[derive(Clone, Copy)]
pub enum Request {
    Stop,
    SearchLonger,
    ShowDecision,
    Reveal(Place),
    Import(Table),
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub onrequest: Callback<Request>,
}

impl Props {
    fn button(&self, label: impl Into<AttrValue>, request: Request) -> Html {
        html! { <button onclick={once(self.onrequest.reform(move |_| request))}>{label.into()}</button> }
    }
}

#[component]
pub fn ResultCard(props: &Props) -> Html {
    let Workspace { work, state, .. } = &props.workspace;
    let plant = &work.scenario.plant;
    let seconds = verdict::use_seconds_searched(&props.workspace);
    let to_fill = guide::next_table(plant).filter(|_| {
        state.current().is_none()
            && (plant.components.is_empty()
                || state.faults.iter().all(|fault| guide::is_unfilled(work, fault.place)))
    });
    let (has_a_target, price) = (work.scenario.asked_target().is_some(), state.price(&work.scenario));
    let story = match (&state.verdict, to_fill) {
        (_, Some(table)) => advice::guide(props, table),
        (Verdict::Mistakes, _) => advice::mistakes(props),
        (Verdict::NoPlan(reasons), _) => advice::no_plan(&props.workspace, reasons.as_deref()),
        _ => verdict::view(
            props,
            seconds,
            has_a_target.then(|| price::story(&props.workspace, price.as_ref())),
        ),
    };
    let without_a_figure =
        if matches!(state.verdict, Verdict::NoPlan(_)) && to_fill.is_none() { "No plan" } else { "–" };
    // A drag leaves the words as they are, since laying out text at every move would slow it.
    let footnote = use_mut_ref(Html::default);
    if !props.workspace.is_dragging {
        *footnote.borrow_mut() = match &price {
            Some(price) => price::changes(&props.workspace, price).unwrap_or_default(),
            None if has_a_target => {
                html! { <p>{"The price is that of the cheapest plan that meets the target, and delivers no less."}</p> }
            }
            None => what_changed(state).unwrap_or_else(|| meaning(state)),
        };
    }
    html! {
        <section class={classes!("card", "summary", has_a_target.then_some("priced"))} aria-label="Result">
            <div class={classes!("score", state.out_of_date.then_some("stale"))}>
                if has_a_target { {price::lead(price.as_ref(), without_a_figure)} } else { {lead::view(&props.workspace, without_a_figure)} }
            </div>
            <div class="story" data-testid="story">{story}</div>
            <div class="about">
                <h2 title={plant.order.name.clone()}>{&plant.order.name}</h2>
                <p>{summary::facts(plant)}</p>
            </div>
            <div class={classes!("footnote", props.workspace.is_dragging.then_some("waiting"))}>{footnote.borrow().clone()}</div>
        </section>
    }
}

fn meaning(state: &PlanState) -> Html {
    html! {
        if state.current().is_some_and(|shown| shown.goals.rest_on_a_fit()) {
            <p>{"Curves that you have not set are fitted: 100% at the plant’s best, and 50% at Relot’s estimate of what is still acceptable. Drag one to ask for more."}</p>
        } else if state.current().is_some() || state.verdict == Verdict::Searching {
            <p>{"Satisfaction is how well the worst-off goal is met, from 0% at its unacceptable value to 100% at its ideal."}</p>
        }
    }
}

fn what_changed(state: &PlanState) -> Option<Html> {
    let (before, now) = state.before.as_ref().zip(state.current())?;
    let lots = changes::lots(before, now)?;
    let differences = match () {
        // The totals are of other periods now.
        _ if now.closed_periods > before.closed_periods => "the calendar has rolled forward".into(),
        _ if now.closed_periods < before.closed_periods => "the calendar has rolled back".into(),
        _ if now.network.placed_since_the_start() != before.network.placed_since_the_start() => {
            "orders that are placed are no part of the plan’s totals".into()
        }
        _ => in_one_line(&changes::differences((before.plan.objectives(), before.plan.shortfalls()), now)),
    };
    let held = state.steadiness.filter(|_| state.verdict != Verdict::Searching);
    let held = held.and_then(|held| steadiness::price(&now.network, &now.plan, &held));
    let differences = differences + &held.map_or(String::new(), |price| format!(" · holding still: {price}"));
    // After a roll, the sums are of other periods too.
    let sums = (now.closed_periods == before.closed_periods)
        .then(|| Changes::between((&before.network, &before.plan), (&now.network, &now.plan)));
    let listed = match (lots.len(), sums) {
        (0, _) => "Every lot is as it was.".into(),
        (count, Some(sums)) => largest(&sums).unwrap_or_else(|| {
            format!("The same amounts from every source, with {} moved in time.", text::counted(count, "lot"))
        }),
        (count, None) => format!("{} changed.", text::counted(count, "lot")),
    };
    Some(two_lines("Since the plan before", differences, listed))
}

fn in_one_line(differences: &[String]) -> String {
    if differences.is_empty() {
        "the same cost, CO₂ and lead time".into()
    } else {
        differences.join(" · ")
    }
}

/// Nothing if no amount has changed.
fn largest(changes: &Changes) -> Option<String> {
    let mut lines = changes.lines.iter().filter(|line| line.units.abs() > TOLERANCE);
    let listed: Vec<String> = lines.by_ref().take(CHANGES_LISTED).map(in_words).collect();
    let more =
        Some(lines.count()).filter(|&count| count > 0).map(|count| text::counted(count, "more change"));
    (!listed.is_empty()).then(|| listed.into_iter().chain(more).collect::<Vec<_>>().join(" · "))
}

fn two_lines(against: &str, differences: String, listed: String) -> Html {
    html! {
        <div data-testid="changes">
            <p title={format!("{against}: {differences}")}><b>{against}{": "}</b>{differences}</p>
            <p title={listed.clone()}>{listed}</p>
        </div>
    }
}
