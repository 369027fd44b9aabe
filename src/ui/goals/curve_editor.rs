//! The chart of a curve, with the plan marked on it and a handle on each point.

use super::pointer;
use super::target::{self, Line};
use crate::editor::Action;
use crate::editor::curve::{self, Span};
use crate::editor::drag::{Grip, Handle, Motion, Pixels};
use crate::fuzzy::{Curve, Goal, Point};
use crate::text;
use crate::ui::browser;
use crate::ui::chart::{self, Frame};
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq, Clone)]
pub struct Props {
    pub onedit: Callback<Action>,
    pub goal: Goal,
    pub curve: Curve,
    /// The plan's.
    pub value: Option<f64>,
    /// That of the plan before.
    pub value_before: Option<f64>,
    /// The values that the plant can reach.
    pub reach: Option<[f64; 2]>,
    pub target: Option<Line>,
    pub currency: AttrValue,
    pub is_frozen: bool,
    /// While one of its points is held.
    pub held_span: Option<Span>,
}

#[component]
pub fn CurveEditor(props: &Props) -> Html {
    let node = use_node_ref();
    let frame = Frame::for_curve(browser::use_size(&node));
    let last_span = use_mut_ref(|| None::<Span>);
    let span = props.held_span.unwrap_or_else(|| {
        Span::around(
            &props.curve,
            props.value.into_iter().chain(props.target.map(|line| line.kg)),
            *last_span.borrow(),
        )
    });
    last_span.replace(Some(span));

    let goal = props.goal;
    let axes = use_memo((span, frame), |(span, frame)| chart::embedded(chart::curve::axes(*span, *frame)));
    let line = use_memo((props.curve.clone(), span, frame), |(curve, span, frame)| {
        chart::embedded(chart::curve::line(goal, curve, *span, *frame))
    });
    let place = |value: f64, satisfaction: f64| {
        let (x, y) = frame.at(span.share(value), satisfaction);
        format!("left:{x:.1}px;top:{y:.1}px")
    };

    let handles = curve::handles(&props.curve);
    // Handles are larger than their points and may overlap, so a press goes to the nearest.
    let nearest = {
        let spots: Vec<Pixels> =
            handles.iter().map(|point| frame.at(span.share(point.value), point.satisfaction)).collect();
        let node = node.clone();
        Callback::from(move |event: MouseEvent| {
            let (x, y) = within(&node, &event);
            let distance = |&index: &usize| (spots[index].0 - x).hypot(spots[index].1 - y);
            (0..spots.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
        })
    };
    let onpointerdown = {
        let (nearest, onedit) = (nearest.clone(), props.onedit.clone());
        Callback::from(move |event: PointerEvent| {
            let index = nearest.emit(event.clone().into());
            pointer::press(
                &event,
                (Handle { grip: Grip::Point(goal, index), span }, handle_id(goal, index)),
                frame,
                &onedit,
            );
        })
    };
    let handle = |(index, point): (usize, &Point)| {
        let onkeydown = {
            let props = props.clone();
            move |event: KeyboardEvent| {
                let Some(action) = key_action(&event, &props, index, span) else { return };
                event.prevent_default();
                if let Action::SetCurve(_, curve) = &action {
                    browser::focus_soon(handle_id(goal, index.min(curve.points.len() - 1)));
                }
                props.onedit.emit(action);
            }
        };
        let value = text::objective(goal, point.value, &props.currency);
        let reading = format!("{value} · {}", text::rough_percent(point.satisfaction));
        let (id, side) = (handle_id(goal, index), chart::third(span.share(point.value)));
        let name =
            if index < props.curve.points.len() { format!("point {}", index + 1) } else { "bend".into() };
        html! {
            <div class={classes!("handle", side)} id={id.clone()} data-testid={id} style={place(point.value, point.satisfaction)}
                role="slider" tabindex="0" aria-label={format!("{} curve, {name}", goal.title())}
                aria-valuenow={text::exact(point.value)} aria-valuemin={text::exact(span.low)} aria-valuemax={text::exact(span.high)}
                aria-valuetext={reading.clone()} data-reading={reading}
                onpointerdown={&onpointerdown} {onkeydown}
                onkeyup={pointer::onkeyup(&props.onedit)} onblur={props.onedit.reform(|_| Action::Drag(Motion::EndNudging))} />
        }
    };
    let ondblclick = {
        let (props, node) = (props.clone(), node.clone());
        move |event: MouseEvent| {
            let (across, _) = frame.shares(within(&node, &event).0 - frame.at(0.0, 0.0).0, 0.0);
            let is_on = |class| event.target_unchecked_into::<Element>().matches(class) == Ok(true);
            let pressed = is_on(".handle").then(|| nearest.emit(event.clone()));
            let action = match pressed {
                _ if props.is_frozen || is_on(".target-line") => None,
                Some(index) => Some(Action::Drag(Motion::DoubleClick(goal, index))),
                None => curve::with_point(&props.curve, Some(span.low + across * span.width()), span)
                    .map(|curve| Action::SetCurve(goal, curve)),
            };
            action.into_iter().for_each(|action| props.onedit.emit(action));
        }
    };
    html! {
        <div class={classes!("curve", props.is_frozen.then_some("stale"))} ref={node} {ondblclick}>
            if frame.is_measured() {
                <div aria-hidden="true">{(*axes).clone()}</div>
                <div aria-hidden="true">{(*line).clone()}</div>
                if let Some([left, right]) = props.reach.map(|ends| ends.map(|end| frame.at(span.share(end), 0.0))) {
                    <div class="reachable" style={format!("left:{:.1}px;top:{:.1}px;width:{:.1}px", left.0, left.1, right.0 - left.0)} />
                }
                if let Some(value) = props.value_before.filter(|_| props.value.is_some()) {
                    <div class="ghost" data-testid={format!("ghost-{}", goal.key())} style={place(value, props.curve.membership(value))} />
                }
                if let Some(value) = props.value {
                    <div class="marker" data-testid={format!("marker-{}", goal.key())}
                        style={format!("{};height:{:.1}px", place(value, props.curve.membership(value)), frame.at(0.0, 0.0).1 - frame.at(0.0, props.curve.membership(value)).1)}>
                        <span>{"Plan"}</span>
                    </div>
                }
                if let Some(line) = props.target { {target::line(line, frame, span, &props.onedit)} }
                if !props.is_frozen { <div>{for handles.iter().enumerate().map(handle)}</div> }
            }
        </div>
    }
}

/// From the chart's corner.
fn within(chart: &NodeRef, event: &MouseEvent) -> Pixels {
    let corner = chart.cast::<Element>().map(|chart| chart.get_bounding_client_rect());
    let (left, top) = corner.map_or((0.0, 0.0), |corner| (corner.left(), corner.top()));
    (f64::from(event.client_x()) - left, f64::from(event.client_y()) - top)
}

fn handle_id(goal: Goal, index: usize) -> String {
    format!("handle-{}-{index}", goal.key())
}

fn key_action(
    event: &KeyboardEvent,
    Props { goal, curve, .. }: &Props,
    index: usize,
    span: Span,
) -> Option<Action> {
    match pointer::plain_key(event)?.as_str() {
        "Delete" | "Backspace" => Some(Action::SetCurve(*goal, curve::without_point(curve, index)?)),
        "Enter" | "+" => {
            let (left, right) = curve.segments().nth(index.min(curve.points.len() - 2))?;
            Some(Action::SetCurve(
                *goal,
                curve::with_point(curve, Some(left.value.midpoint(right.value)), span)?,
            ))
        }
        _ => pointer::nudge(event, Handle { grip: Grip::Point(*goal, index), span }),
    }
}
