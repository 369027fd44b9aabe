//! The card that is always in view: overall satisfaction, how sure it is, and what has just changed.

mod advice;
mod verdict;

use super::workspace::Workspace;
use crate::editor::calendar::moves;
use crate::editor::state::{PlanState, Shown, Verdict};
use crate::editor::{changes, guide};
use crate::fuzzy::Origin;
use crate::scenario::{Place, Plant, Table};
use crate::text;
use yew::prelude::*;

const LOTS_LISTED: usize = 2;
const NEXT_TO_NOTHING: f64 = 0.1;

#[derive(Clone, Copy)]
pub enum Request {
    Stop,
    SearchLonger,
    Reveal(Place),
    Import(Table),
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    /// How long the search has run.
    pub seconds: Option<u32>,
    pub is_dragging: bool,
    pub onrequest: Callback<Request>,
}

impl Props {
    fn button(&self, label: impl Into<AttrValue>, request: Request) -> Html {
        html! { <button onclick={self.onrequest.reform(move |_| request)}>{label.into()}</button> }
    }
}

#[component]
pub fn ResultCard(props: &Props) -> Html {
    let Workspace { work, state, .. } = &props.workspace;
    let plant = &work.scenario.plant;
    let to_fill = guide::next_table(plant).filter(|_| {
        state.current().is_none()
            && (plant.components.is_empty()
                || state.faults.iter().all(|fault| guide::is_unfilled(work, fault.place)))
    });
    let story = match (&state.verdict, to_fill) {
        (_, Some(table)) => advice::guide(props, table),
        (Verdict::Mistakes, _) => advice::mistakes(props),
        (Verdict::NoPlan(reasons), _) => advice::no_plan(&props.workspace, reasons.as_deref()),
        _ => verdict::view(props),
    };
    let satisfaction = state.shown.as_ref().and_then(Shown::satisfaction);
    let has_no_plan = matches!(state.verdict, Verdict::NoPlan(_)) && to_fill.is_none();
    // A drag leaves the words as they are, since laying out text at every move would slow it.
    let footnote = use_mut_ref(Html::default);
    if !props.is_dragging {
        *footnote.borrow_mut() = what_changed(state).unwrap_or_else(|| meaning(state));
    }
    html! {
        <section class="card summary" aria-label="Result">
            <div class={classes!("score", state.out_of_date.then_some("stale"))}>
                <h2>{"Overall satisfaction"}</h2>
                <p class={classes!("figure", satisfaction.is_none().then_some("none"))} data-testid={satisfaction.map(|_| "satisfaction")}>
                    {satisfaction.map_or(if has_no_plan { "No plan" } else { "–" }.into(), text::percent)}
                </p>
                <div class="meter"><i style={format!("width:{:.1}%", 100.0 * satisfaction.unwrap_or(0.0))} /></div>
            </div>
            <div class="story" data-testid="story">{story}</div>
            <div class="about">
                <h2 title={plant.order.name.clone()}>{&plant.order.name}</h2>
                <p>{facts(plant)}</p>
            </div>
            <div class={classes!("footnote", props.is_dragging.then_some("waiting"))}>{footnote.borrow().clone()}</div>
        </section>
    }
}

fn facts(plant: &Plant) -> String {
    let Plant { order, components, offers, products, .. } = plant;
    let sources = format!(
        "{} and {}",
        text::counted(components.len(), "component"),
        text::counted(offers.len(), "offer")
    );
    let output = match (order.periods, order.demand.and(order.due_days)) {
        (Some(periods), _) => {
            format!(
                "{} over {}",
                text::counted(products.len(), "product"),
                text::counted(periods as usize, plant.period_noun())
            )
        }
        (None, Some(days)) => {
            format!("{} products in {}", text::amount(order.planned_demand()), text::days(days))
        }
        (None, None) => return sources,
    };
    format!("{output}, from {sources}")
}

fn meaning(state: &PlanState) -> Html {
    // As where the only choice is between a cheap slow supplier and a dear quick one.
    let is_fitted = |shown: &Shown| {
        shown.goals.operator.goals_on().all(|goal| shown.goals[goal].origin == Origin::Fitted)
    };
    let lacks_a_middle_way =
        state.current().is_some_and(is_fitted) && state.bound.is_some_and(|bound| bound < NEXT_TO_NOTHING);
    html! {
        if lacks_a_middle_way {
            <p>{"There is no middle way here: every plan is near the worst on one goal. Raise the unacceptable value of the goal that can give, or switch it off."}</p>
        } else if state.current().is_some() || state.verdict == Verdict::Searching {
            <p>{"Satisfaction is how well the worst-off goal is met, from 0% at its unacceptable value to 100% at its ideal."}</p>
        }
    }
}

fn what_changed(state: &PlanState) -> Option<Html> {
    let (before, now) = state.before.as_ref().zip(state.current())?;
    if before.network.has_calendar() != now.network.has_calendar() {
        return None;
    }
    let (lots, count): (Vec<String>, usize) =
        if now.network.is_single_order() && before.network.is_single_order() {
            let lots = changes::lots(before, now);
            (lots.iter().take(LOTS_LISTED).map(|lot| lot.in_words()).collect(), lots.len())
        } else {
            let lots = moves::moves(before, now);
            (lots.iter().take(LOTS_LISTED).map(|lot| lot.in_words(&now.network)).collect(), lots.len())
        };
    let more = (count > LOTS_LISTED).then(|| text::counted(count - LOTS_LISTED, "more lot"));
    let listed: Vec<String> = lots.into_iter().chain(more).collect();
    let differences = match &changes::objectives(before, now)[..] {
        // The totals are of other periods now.
        _ if now.closed_periods > before.closed_periods => "the calendar has rolled forward".into(),
        _ if now.closed_periods < before.closed_periods => "the calendar has rolled back".into(),
        [] => "the same cost, CO₂ and lead time".into(),
        objectives => objectives.join(" · "),
    };
    let listed = if listed.is_empty() { "Every lot is as it was.".into() } else { listed.join(" · ") };
    Some(html! {
        <div data-testid="changes">
            <p><b>{"Since the plan before: "}</b>{differences}</p>
            <p title={listed.clone()}>{listed}</p>
        </div>
    })
}
