//! What holds the plan down, and how far the search has come.

use super::{Props, Request};
use crate::editor::state::{Shown, Verdict};
use crate::report::{shortfalls, summary};
use crate::text;
use crate::ui::goals::FitButton;
use crate::ui::shared::Shared;
use crate::ui::widgets::icon::{Icon, icon};
use crate::ui::workspace::Workspace;
use gloo::timers::callback::Interval;
use web_time::Instant;
use yew::prelude::*;

/// How long the search for the present work has run, once that is long enough to show.
#[hook]
pub fn use_seconds_searched(workspace: &Workspace) -> Option<u32> {
    let seconds = use_state_eq(|| 0);
    let is_searching = workspace.state.verdict == Verdict::Searching && !workspace.is_dragging;
    let setter = seconds.setter();
    use_effect_with(is_searching.then(|| Shared(workspace.work.scenario.plant.clone())), move |searched| {
        let started = Instant::now();
        setter.set(0);
        let clock = searched
            .as_ref()
            .map(|_| Interval::new(500, move || setter.set(started.elapsed().as_secs() as u32)));
        move || drop(clock)
    });
    Some(*seconds).filter(|&seconds| is_searching && seconds > 0)
}

/// `price` takes the headline's place, and leaves satisfaction nothing to say.
pub fn view(props: &Props, seconds: Option<u32>, price: Option<Html>) -> Html {
    let state = &props.workspace.state;
    let scored = state.current().filter(|shown| shown.satisfaction().is_some() && price.is_none());
    let is_a_calendar = !props.workspace.work.scenario.plant.is_single_order();
    let calendar = scored.filter(|_| is_a_calendar);
    let gap = || {
        let Shown { network, goals, plan, .. } = calendar?;
        summary::gap_in_words(goals, plan.objectives(), state.bound?, network.currency())
    };
    let status = match (&state.verdict, seconds) {
        (Verdict::Proven, _) => html! { <span class="proven">{icon(Icon::Check)}{state.certainty()}</span> },
        (Verdict::Unproven, _) => html! {
            <>
                <span title={state.certainty()}>{gap().or(state.certainty()).unwrap_or("None is ruled out".into())}</span>
                {props.button(if state.is_carried { "Search for a better one" } else { "Search longer" }, Request::SearchLonger)}
            </>
        },
        (_, Some(seconds)) => {
            let figure = |words: &str, score: Option<f64>| {
                scored
                    .zip(score)
                    .map(|(shown, score)| format!(" · {words} {}", summary::score(&shown.goals, score)))
            };
            let best = if state.is_carried { "this plan" } else { "best so far" };
            html! {
                <>
                    <span class="spinner" />
                    <span>
                        {format!("Searching for {seconds} s")}
                        if let Some(gap) = gap() {
                            {" · "}{gap}
                        } else {
                            {figure(best, scored.map(|shown| shown.score()))}
                            {figure("at most", state.bound)}
                        }
                    </span>
                    {props.button("Stop", Request::Stop)}
                </>
            }
        }
        // This is what a drag shows, and an animation would take frames from it.
        (_, None) => html! { <><span class="spinner still" />{"Searching"}</> },
    };
    let headline = match scored {
        // It would flicker between each move and its answer.
        Some(_) if props.workspace.is_dragging => "The plan is following…".into(),
        Some(shown) if shown.goals.rest_on_a_fit() && shown.score() > 0.0 && state.extremes.is_some() => {
            state
                .against_the_cheapest()
                .map_or("It gives up nothing on cost: no cheaper plan was found.".into(), |(_, words)| words)
        }
        Some(shown) => summary::what_limits(&shown.goals, shown.plan.objectives(), shown.network.currency()),
        None if state.current().is_some() => {
            "This plan keeps every rule. It has no curves to be scored by yet.".into()
        }
        None if state.verdict == Verdict::Unproven => "The search ended before it found a plan.".into(),
        None => "Looking for a plan…".to_owned(),
    };
    let own_score = scored.and_then(|shown| summary::own_score(&shown.goals, shown.plan.objectives()));
    let short = state.current().and_then(|shown| shortfalls::headline(&shown.network, &shown.plan));
    html! {
        <>
            if let Some(short) = short {
                <p class="short" data-testid="short" title={short.clone()}>{icon(Icon::Warning)}<span>{short}</span></p>
            }
            {price.clone().unwrap_or_else(|| html! { <p class="headline">{headline}</p> })}
            <p class="status" data-testid="status">
                if let Some(satisfaction) = scored.filter(|shown| shown.goals.rest_on_a_fit()).and_then(Shown::satisfaction) {
                    <b><span data-testid="satisfaction">{text::percent(satisfaction)}</span>{" satisfied ·"}</b>
                }
                for lead in state.is_carried.then(|| if is_a_calendar { "Kept plan" } else { "The shared plan, checked" }.into()).into_iter().chain(own_score) {
                    <b>{lead}{" ·"}</b>
                }
                {status}
                if price.is_some() && state.verdict != Verdict::Searching { {props.button("Decision page", Request::ShowDecision)} }
                if scored.is_some_and(|shown| shown.score() <= 0.0) && !props.workspace.is_dragging {
                    <FitButton workspace={props.workspace.clone()} class="primary" />
                }
            </p>
        </>
    }
}
