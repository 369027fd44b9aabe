//! The CO₂ target: its field, its line, and the chart that has the line while the goal's own curve is off.

use super::pointer;
use crate::editor::drag::{Grip, Handle, Motion};
use crate::editor::{Action, Field};
use crate::fuzzy::{Goal, Objectives};
use crate::report::figure::Span;
use crate::scenario::Scenario;
use crate::text;
use crate::ui::browser;
use crate::ui::chart::{self, Frame};
use crate::ui::widgets::text_field::TextField;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

const HANDLE_ID: &str = "handle-target";

#[derive(Clone, Copy, PartialEq)]
pub struct Line {
    pub kg: f64,
    baseline: Option<Objectives>,
}

impl Line {
    pub fn of(scenario: &Scenario) -> Option<Self> {
        Some(Self {
            kg: scenario.target_kg()?,
            baseline: scenario.target.baseline.as_ref().map(|baseline| baseline.objectives),
        })
    }

    /// "37,400 kg · −20.0%".
    fn reading(self) -> String {
        let all = self.baseline.map(|baseline| baseline.co2).filter(|&all| all > 0.0);
        let change = all.map(|all| format!(" · {}%", text::signed(100.0 * (self.kg / all - 1.0), 1)));
        text::objective(Goal::Co2, self.kg, "") + &change.unwrap_or_default()
    }
}

pub fn field(workspace: &Workspace) -> Html {
    let field = Field::co2_target();
    html! {
        <label class="target" title="A change from the cheapest plan, such as −20%, or an amount in kg.">
            <span>{"Target"}</span>
            <TextField onedit={&workspace.onedit} {field} label="CO₂ target" text={workspace.text_of(field)} fault={workspace.fault_of(field)}
                is_number=false placeholder="try −10%" />
        </label>
    }
}

pub fn line(line: Line, frame: Frame, span: Span, onedit: &Callback<Action>) -> Html {
    let handle = Handle { grip: Grip::Target, span };
    let ((x, top), (_, bottom)) = (frame.at(span.share(line.kg), 1.0), frame.at(0.0, 0.0));
    let onpointerdown = {
        let onedit = onedit.clone();
        move |event: PointerEvent| pointer::press(&event, (handle, HANDLE_ID.into()), frame, &onedit)
    };
    let onkeydown = {
        let onedit = onedit.clone();
        move |event: KeyboardEvent| {
            if let Some(action) = pointer::nudge(&event, handle) {
                event.prevent_default();
                // The first move switches the curve off, and the line is then another chart's.
                browser::focus_soon(HANDLE_ID.into());
                onedit.emit(action);
            }
        }
    };
    html! {
        <div class={classes!("target-line", chart::third(span.share(line.kg)))} id={HANDLE_ID} data-testid={HANDLE_ID}
            style={format!("left:{x:.1}px;top:{top:.1}px;height:{:.1}px", bottom - top)}
            role="slider" tabindex="0" aria-label="CO₂ target line" aria-valuenow={text::exact(line.kg)}
            aria-valuemin={text::exact(span.low)} aria-valuemax={text::exact(span.high)} aria-valuetext={line.reading()} data-reading={line.reading()}
            {onpointerdown} {onkeydown} onkeyup={pointer::onkeyup(onedit)} onblur={onedit.reform(|_| Action::Drag(Motion::EndNudging))} />
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    /// While the line is held.
    pub held_span: Option<Span>,
}

/// Cost against CO₂, of the plans that are known so far.
#[component]
pub fn TargetChart(Props { workspace: Workspace { work, state, onedit, .. }, held_span }: &Props) -> Html {
    let node = use_node_ref();
    let frame = Frame::for_curve(browser::use_size(&node));
    let last_spans = use_mut_ref(|| None::<[Span; 2]>);
    let (front, target) = (&state.target.front, Line::of(&work.scenario));
    let plan = state.shown.as_ref().map(|shown| *shown.plan.objectives());
    let plans = || front.iter().copied().chain(plan).chain(target.and_then(|line| line.baseline));
    let last = *last_spans.borrow();
    let spans = target.filter(|_| plans().next().is_some()).map(|line| {
        let across = held_span.unwrap_or_else(|| Span::of(plans().map(|plan| plan.co2).chain([line.kg])));
        let held_up = held_span.and(last).map(|[_, up]| up);
        [across, held_up.unwrap_or_else(|| Span::of(plans().map(|plan| plan.cost)))]
    });
    last_spans.replace(spans);
    let axes = use_memo((spans, frame), |(spans, frame)| {
        spans.map(|spans| chart::embedded(chart::curve::front_axes(spans, *frame)))
    });
    let drawn = use_memo((front.clone(), spans, frame), |(front, spans, frame)| {
        spans.map(|spans| chart::embedded(chart::curve::front_line(front, spans, *frame)))
    });
    let place = |plan: Objectives, [across, up]: [Span; 2]| {
        let (x, y) = frame.at(across.share(plan.co2), up.share(plan.cost));
        format!("left:{x:.1}px;top:{y:.1}px")
    };
    html! {
        <div class="curve" ref={node}>
            if let Some((target, spans)) = target.zip(spans).filter(|_| frame.is_measured()) {
                <div aria-hidden="true">{(*axes).clone()}</div>
                <div aria-hidden="true">{(*drawn).clone()}</div>
                if let Some(baseline) = target.baseline { <div class="ghost" style={place(baseline, spans)}><span>{"Baseline"}</span></div> }
                if let Some(plan) = plan { <div class="marker" data-testid="marker-co2" style={place(plan, spans)} /> }
                {line(target, frame, spans[0], onedit)}
            } else {
                <p class="waiting">{"The target is drawn here once it has a baseline."}</p>
            }
        </div>
    }
}
