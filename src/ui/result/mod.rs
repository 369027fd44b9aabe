//! The card that is always in view: overall satisfaction, how sure it is, and what has just changed.

mod advice;
mod footnote;
mod lead;
mod price;
mod verdict;

use super::browser::once;
use super::workspace::Workspace;
use crate::editor::guide;
use crate::editor::state::Verdict;
use crate::report::summary;
use crate::scenario::{Place, Table};
use yew::prelude::*;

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
        *footnote.borrow_mut() = footnote::view(&props.workspace, price.as_ref());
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
