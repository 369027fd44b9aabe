//! One goal's card: the plan's value, the curve to drag, and its points to type.

mod curve_editor;
mod grip;
mod points;

use super::{Send, Shared};
use crate::analysis::summary::limiting_goals;
use crate::editor::Work;
use crate::editor::board::Outlook;
use crate::fuzzy::{Curve, Goal};
use crate::scenario::Place;
use crate::text;
use curve_editor::CurveEditor;
use points::Points;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub goal: Goal,
    pub work: Shared<Work>,
    pub outlook: Outlook,
}

#[component]
pub fn GoalCard(props: &Props) -> Html {
    let Props { send, work, outlook, .. } = props;
    let goal = props.goal;
    let is_valid = !outlook
        .faults
        .iter()
        .any(|fault| matches!(fault.place, Place::Curve(of) | Place::Shape(of) | Place::Point(of, _) if of == goal));
    // While typed points do not make a curve, the chart keeps the last one that they made.
    let drawn = use_mut_ref(|| Curve::through(&[(0.0, 1.0), (1.0, 0.0)]));
    if is_valid {
        drawn.replace(work.scenario.goals[goal].clone());
    }
    let is_typing = use_state_eq(|| false);
    let toggle = {
        let is_typing = is_typing.setter();
        move |event: Event| is_typing.set(event.target_unchecked_into::<web_sys::HtmlDetailsElement>().open())
    };

    let currency = &work.scenario.plant.order.currency;
    let shown = outlook.shown.as_ref();
    let value = shown.map(|shown| shown.plan.objectives()[goal]);
    let membership = shown.zip(value).map(|(shown, value)| shown.goals[goal].membership(value));
    let is_limiting = outlook
        .current()
        .is_some_and(|shown| limiting_goals(&shown.goals, shown.plan.objectives()).contains(&goal));
    html! {
        <section class={classes!("card", "goal", goal.key())} aria-label={goal.title()}>
            <div class={classes!("goal-head", outlook.out_of_date.then_some("stale"))}>
                <h2>{goal.title()}</h2>
                <span class="tag">
                    if is_limiting { {if membership == Some(0.0) { "Not met" } else { "Holds satisfaction down" }} }
                </span>
                <p class="value" data-testid={format!("value-{}", goal.key())} data-value={value.map(text::exact)}>
                    {value.map_or("–".into(), |value| text::objective(goal, value, currency))}
                </p>
                <p class="membership">
                    if let Some(membership) = membership { <b>{text::percent(membership)}</b>{" satisfied"} }
                </p>
            </div>
            <CurveEditor {send} {goal} curve={drawn.borrow().clone()} {value} currency={currency.clone()} is_frozen={!is_valid} />
            <details ontoggle={toggle}>
                <summary>{"Exact values and shape"}</summary>
                if *is_typing || !is_valid {
                    <Points {send} {goal} work={work.clone()} outlook={outlook.clone()} {is_valid} />
                }
            </details>
        </section>
    }
}
