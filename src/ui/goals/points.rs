//! A curve's points as a table.

use crate::editor::board::Outlook;
use crate::editor::curve::{self, Span};
use crate::editor::{Action, Axis, Field, Work};
use crate::fuzzy::{Curve, Goal, Shape};
use crate::plan::sheets::heading;
use crate::scenario::Place;
use crate::ui::form::TextField;
use crate::ui::widgets::icon::{Icon, icon, icon_button};
use crate::ui::widgets::select::select;
use crate::ui::{Send, Shared};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub goal: Goal,
    pub work: Shared<Work>,
    pub outlook: Outlook,
    pub is_valid: bool,
}

#[component]
pub fn Points(props: &Props) -> Html {
    let Props { send, work, outlook, .. } = props;
    let (goal, curve) = (props.goal, &work.scenario.goals[props.goal]);
    let set =
        |curve: Option<Curve>| curve.map(|curve| send.on(Action::SetCurve(goal, curve))).unwrap_or_default();
    let added =
        props.is_valid.then(|| curve::with_point(curve, None, Span::around(curve, None, None))).flatten();
    let row = |index: usize| {
        let fault = outlook.fault_at(Place::Point(goal, index));
        let input = |axis: Axis, name: &str| {
            let field = Field::Point(goal, index, axis);
            let label = format!("{} point {}, {name}", goal.title(), index + 1);
            let is_at_fault = work.drafts.contains_key(&field)
                || fault
                    .is_some_and(|cause| cause.starts_with("Satisfaction") == (axis == Axis::Satisfaction));
            let fault = fault.filter(|_| is_at_fault).map(|cause| AttrValue::from(cause.to_owned()));
            html! { <td><TextField {send} {field} {label} text={work.text_of(field)} {fault} is_number=true /></td> }
        };
        let removed = curve::without_point(curve, index);
        html! {
            <tr>
                {input(Axis::Value, "value")}
                {input(Axis::Satisfaction, "satisfaction")}
                <td>{icon_button(Icon::Close, format!("Remove {} point {}", goal.noun(), index + 1), removed.is_none(), set(removed))}</td>
            </tr>
        }
    };
    let shapes = [None, Some(Shape::Exponential(-2.0)), Some(Shape::Hyperbolic)];
    let shape = curve.shape.map_or(0, |shape| if shape == Shape::Hyperbolic { 2 } else { 1 });
    let reshape = {
        let curve = curve.clone();
        send.with(move |index: usize| Action::SetCurve(goal, curve::reshaped(&curve, shapes[index])))
    };
    let bend = Field::Point(goal, 0, Axis::Bend);
    html! {
        <>
            <div class="controls">
                {select("Shape", ["Straight lines", "Exponential", "Hyperbolic"].into_iter().map(String::from), shape, move |index| reshape.emit(index))}
                if shape == 1 {
                    <label class="grow">
                        {"Bend s"}
                        <TextField {send} field={bend} label={format!("Bend s of {}", goal.noun())} text={work.text_of(bend)} is_number=true
                            fault={outlook.fault_at(Place::Shape(goal)).map(|cause| AttrValue::from(cause.to_owned()))} />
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
