//! A goal's curve. On the page its axes and its line are two layers, so that a drag lays out no text.

use super::axes::{self, Drawn, Frame, Plot};
use super::colour;
use crate::fuzzy::{Curve, Goal, Objectives};
use crate::report::figure::{Scale, Span};
use crate::report::sheets::heading;
use plotters::prelude::*;

pub fn axes(span: Span, frame: Frame) -> String {
    on_axes(Scale::amounts(span, ""), frame, &|_| Ok(()))
}

pub fn line(goal: Goal, curve: &Curve, span: Span, frame: Frame) -> String {
    axes::sketch(frame, [span, Span::UNIT], &|plot| draw_line(plot, goal, curve, span))
}

/// Of cost against CO₂, in a goal's place.
pub fn front_axes([across, up]: [Span; 2], frame: Frame) -> String {
    axes::draw(frame, &Scale::amounts(across, ""), &Scale::amounts(up, ""), false, &|_| Ok(()))
}

pub fn front_line(plans: &[Objectives], spans: [Span; 2], frame: Frame) -> String {
    let spots: Vec<_> = plans.iter().map(|plan| (plan.co2, plan.cost)).collect();
    axes::sketch(frame, spans, &|plot| plot.line(&spots, colour(Goal::Cost.into()).stroke_width(2)))
}

/// In one piece, with the plan's value marked.
pub fn for_print(goal: Goal, curve: &Curve, frame: Frame, currency: &str, value: f64) -> String {
    let span = Span::around(curve, Some(value), None);
    on_axes(Scale::amounts(span, heading(goal, currency)), frame, &|plot| {
        draw_line(plot, goal, curve, span)?;
        plot.area.draw(&Circle::new((value, curve.membership(value)), 4, axes::STRONG.filled()))
    })
}

fn on_axes(across: Scale, frame: Frame, series: &dyn Fn(&Plot) -> Drawn) -> String {
    axes::draw(frame, &across, &Scale::shares(Span::UNIT, ""), false, series)
}

fn draw_line(plot: &Plot, goal: Goal, curve: &Curve, span: Span) -> Drawn {
    let (straight, colour) = (curve.polyline(0.002), colour(goal.into()));
    let inner = straight.points.iter().map(|point| plot.within((point.value, point.satisfaction)));
    let outline = [(span.low, 1.0)].into_iter().chain(inner).chain([(span.high, 0.0)]);
    plot.series(&mut AreaSeries::new(outline, 0.0, colour.mix(0.1)).border_style(colour.stroke_width(2)))
}
