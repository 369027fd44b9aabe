//! A curve's points as a table.

use crate::editor::curve::{self, Span};
use crate::editor::{Action, Axis, Field};
use crate::fuzzy::{Curve, Goal, Shape};
use crate::report::sheets::heading;
use crate::scenario::Place;
use crate::ui::widgets::icon::{Icon, delete_button, icon};
use crate::ui::widgets::select::select;
use crate::ui::widgets::text_field::TextField;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub goal: Goal,
    pub workspace: Workspace,
    pub is_valid: bool,
}

#[component]
pub fn Points(props: &Props) -> Html {
    let workspace @ Workspace { work, state, onedit, .. } = &props.workspace;
    let (goal, curve) = (props.goal, &work.scenario.goals[props.goal]);
    let set = |curve: Option<Curve>| {
        curve.map(|curve| workspace.on(Action::SetCurve(goal, curve))).unwrap_or_default()
    };
    let added =
        props.is_valid.then(|| curve::with_point(curve, None, Span::around(curve, None, None))).flatten();
    let row = |index: usize| {
        let fault = state.fault_at(Place::Point(goal, index));
        let input = |axis: Axis, name: &str| {
            let field = Field::Point(goal, index, axis);
            let label = format!("{} point {}, {name}", goal.title(), index + 1);
            let is_at_fault = work.drafts.contains_key(&field)
                || fault
                    .is_some_and(|cause| cause.starts_with("Satisfaction") == (axis == Axis::Satisfaction));
            let fault = fault.filter(|_| is_at_fault).map(|cause| AttrValue::from(cause.to_owned()));
            html! { <td><TextField {onedit} {field} {label} text={workspace.text_of(field)} {fault} is_number=true /></td> }
        };
        let removed = curve::without_point(curve, index);
        html! {
            <tr>
                {input(Axis::Value, "value")}
                {input(Axis::Satisfaction, "satisfaction")}
                <td>{delete_button(format!("Remove {} point {}", goal.noun(), index + 1), removed.is_none(), set(removed))}</td>
            </tr>
        }
    };
    let shapes = [None, Some(Shape::Exponential(-2.0)), Some(Shape::Hyperbolic)];
    let shape = curve.shape.map_or(0, |shape| if shape == Shape::Hyperbolic { 2 } else { 1 });
    let reshape = {
        let curve = curve.clone();
        onedit.reform(move |index: usize| Action::SetCurve(goal, curve::reshaped(&curve, shapes[index])))
    };
    let bend = Field::Point(goal, 0, Axis::Bend);
    html! {
        <>
            <div class="controls">
                {select("Shape", ["Straight lines", "Exponential", "Hyperbolic"], shape, reshape)}
                if shape == 1 {
                    <label class="grow">
                        {"Bend s"}
                        <TextField {onedit} field={bend} label={format!("Bend s of {}", goal.noun())} text={workspace.text_of(bend)} is_number=true
                            fault={workspace.fault_of(bend)} />
                    </label>
                }
            </div>
            <table class="entry">
                <thead>
                    <tr>
                        <th class="number">{heading(goal, &work.scenario.plant.order.currency)}</th>
                        <th class="number">{"Satisfaction (%)"}</th>
                        <td />
                    </tr>
                </thead>
                <tbody>{for (0..curve.points.len()).map(row)}</tbody>
            </table>
            <button disabled={added.is_none()} onclick={set(added.clone())}>{icon(Icon::Plus)}{"Add a point"}</button>
        </>
    }
}
