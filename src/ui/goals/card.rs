//! One goal's card: the plan's value, the curve to drag, and its values to type.

use super::curve_editor::CurveEditor;
use super::points::Points;
use super::target::{self, Line, TargetChart};
use crate::editor::{Action, Axis, Field};
use crate::fuzzy::{Curve, Goal, Origin};
use crate::report::summary::limiting_goals;
use crate::scenario::Place;
use crate::text;
use crate::ui::browser;
use crate::ui::widgets::text_field::TextField;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub goal: Goal,
    pub is_chosen: bool,
    pub is_folded: bool,
}

#[component]
pub fn GoalCard(Props { workspace, goal, is_chosen, is_folded }: &Props) -> Html {
    let (goal, Workspace { work, state, onedit, drag, is_dragging, .. }) = (*goal, workspace);
    let (curve, is_off) = (&work.scenario.goals[goal], work.scenario.goals.operator.off[goal]);
    let has_fault = |is_it: &dyn Fn(Place) -> bool| state.faults.iter().any(|fault| is_it(fault.place));
    let has_bad_points =
        has_fault(&|place| matches!(place, Place::Shape(of) | Place::Point(of, _) if of == goal));
    let is_valid = !has_bad_points && !has_fault(&|place| place == Place::Curve(goal));
    // While typed points do not make a curve, the chart keeps the last one that they made.
    let drawn = use_mut_ref(Curve::missing);
    if is_valid {
        drawn.replace(curve.clone());
    }
    let is_open = use_state_eq(|| false);
    let ontoggle = {
        let is_open = is_open.setter();
        move |event: Event| is_open.set(event.target_unchecked_into::<web_sys::HtmlDetailsElement>().open())
    };

    let (currency, is_missing) = (workspace.currency(), curve.origin == Origin::Missing);
    let [value, value_before] =
        [&state.shown, &state.before].map(|shown| Some(shown.as_ref()?.plan.objectives()[goal]));
    let scored = state.shown.as_ref().filter(|shown| shown.satisfaction().is_some());
    let membership = scored.zip(value).map(|(shown, value)| shown.goals[goal].membership(value));
    let is_limiting = !state.out_of_date
        && scored.is_some_and(|shown| limiting_goals(&shown.goals, shown.plan.objectives()).contains(&goal));
    // A drag leaves it as it is, or it would flicker between each move and its answer.
    let tag = use_mut_ref(|| None);
    if !is_dragging {
        tag.replace(is_limiting.then_some(if membership == Some(0.0) {
            "Not met"
        } else {
            "Holds satisfaction down"
        }));
    }
    let reach = state.reach(goal, &work.scenario.goals.operator);
    let reach_in_words = reach.map(|ends| {
        let [best, worst] = ends.map(|end| text::objective(goal, end, currency));
        if best == worst { format!("Reachable: {best}") } else { format!("Reachable: {best} to {worst}") }
    });
    // Enter ends a step of undo, as leaving the field does.
    let onkeydown = onedit
        .filter_reform(|event: KeyboardEvent| (browser::key_of(&event) == "Enter").then_some(Action::LetGo));
    let onkeydown = move |event| _ = onkeydown.emit(event);
    let end = |axis: Axis, title: &'static str| {
        let field = Field::Point(goal, 0, axis);
        let fault = work.drafts.get(&field).map(|draft| AttrValue::from(draft.cause.clone()));
        html! {
            <label>
                <span>{title}</span>
                <TextField {onedit} {field} label={format!("{title} {}", goal.noun())} text={workspace.text_of(field)} {fault}
                    is_number=true disabled={is_missing} />
            </label>
        }
    };
    let (takes_a_target, is_folded) = (goal == Goal::Co2, *is_folded);
    let has_a_target = takes_a_target && work.scenario.asked_target().is_some();
    let has_a_bad_target = takes_a_target && workspace.fault_of(Field::co2_target()).is_some();
    // A mistake must stay within reach.
    let is_strip = (is_folded || is_off && !has_a_target) && is_valid;
    let shows_the_front = is_off && has_a_target && is_valid;
    let held_span = drag.filter(|drag| drag.handle.goal() == goal).map(|drag| drag.handle.span);
    // Its card keeps its size, so that the target's field stays where it is being typed in.
    let is_overruled = goal == Goal::Cost
        && is_valid
        && work.scenario.asked_target().is_some()
        && work.scenario.goals.operator.has_only_cost_on();
    let shows_its_curve = !is_strip && !shows_the_front && !is_overruled;
    let target = Line::of(&work.scenario).filter(|_| takes_a_target);
    let is_estimated = takes_a_target
        && state.shown.as_ref().is_some_and(|shown| shown.plan.statement().has_estimated_co2(&shown.network));
    html! {
        <section class={classes!("card", "goal", goal.key(), (is_off && !has_a_target).then_some("off"), is_chosen.then_some("chosen"), is_strip.then_some("strip"), is_missing.then_some("missing"))} aria-label={goal.title()}>
            <div class={classes!("goal-head", state.out_of_date.then_some("stale"))}>
                <div class="goal-title">
                    <h2>{goal.title()}</h2>
                    if is_estimated { <small title="Part of it is an estimate: an offer in the plan gives no CO₂.">{"est."}</small> }
                    if curve.origin == Origin::Fitted && !shows_the_front && !is_overruled { <small title="Relot fits this curve to the plant, until you change it.">{"fitted"}</small> }
                    {switch(workspace, goal)}
                </div>
                <p class="value" data-testid={format!("value-{}", goal.key())} data-value={value.map(text::exact)}>
                    {value.map_or("–".into(), |value| text::objective(goal, value, currency))}
                </p>
                <p class="membership">
                    if is_off && has_a_target { {"Held to its target"} }
                    else if is_overruled { {"As low as it goes"} }
                    else if is_off { {"Off: it has no say"} }
                    else if let Some(membership) = membership { <b>{text::percent(membership)}</b>{" satisfied"} }
                </p>
                <span class="tag">{tag.borrow().filter(|_| !is_overruled)}</span>
            </div>
            // The field stays in one place, so that it keeps the focus while the card changes around it.
            <div class="ends" {onkeydown}>
                if shows_its_curve { {end(Axis::Ideal, "Ideal")}{end(Axis::Unacceptable, "Unacceptable")} }
                if takes_a_target && (!is_folded || has_a_bad_target) { {target::field(workspace)} }
            </div>
            if !is_strip && shows_the_front {
                <TargetChart workspace={workspace.clone()} {held_span} />
                <p class="reach front">{"The least cost found for each amount. Drag the target."}</p>
            } else if !is_strip && is_overruled {
                <p class="curve empty">{"The plan is the cheapest that meets the CO₂ target. This curve has a say again once another goal is on."}</p>
                <p class="reach" />
            } else if !is_strip && is_missing {
                <p class="curve empty">{"Its curve is fitted to the plant once there is a plan."}</p>
            } else if !is_strip {
                <CurveEditor {onedit} {goal} curve={drawn.borrow().clone()} {value} {value_before} {reach} {target} currency={currency.to_owned()} is_frozen={!is_valid}
                    {held_span} />
                <p class="reach" title="From the best that the plant can do, to what this comes to when another goal is put first.">{reach_in_words}</p>
                <details {ontoggle}>
                    <summary>{"Exact values"}</summary>
                    if *is_open || has_bad_points { <Points workspace={workspace.clone()} {goal} {is_valid} /> }
                </details>
            }
        </section>
    }
}

fn switch(workspace: &Workspace, goal: Goal) -> Html {
    let mut switched = workspace.work.scenario.goals.operator;
    switched.off[goal] = !switched.off[goal];
    let is_last = switched.goals_on().next().is_none();
    html! {
        <button class="switch" role="switch" aria-checked={switched.off[goal].to_string()} aria-label={format!("{} counts", goal.title())}
            title={if is_last { "One goal at least stays on" } else { "Switch this goal on or off" }} disabled={is_last}
            onclick={workspace.on(Action::SetOperator(switched))} />
    }
}
