//! A goal's curve. On the page its axes and its line are two layers, so that a drag lays out no text.

use super::axes::{self, Drawn, Frame, Plot};
use super::colour;
use crate::analysis::report::figure::{Scale, Span};
use crate::fuzzy::{Curve, Goal};
use crate::plan::sheets::heading;
use plotters::prelude::*;

pub fn axes(goal: Goal, span: Span, frame: Frame, currency: &str) -> String {
    on_axes(goal, span, frame, currency, &|_| Ok(()))
}

pub fn line(goal: Goal, curve: &Curve, span: Span, frame: Frame) -> String {
    axes::sketch(frame, &|plot| draw_line(plot, goal, curve, span))
}

/// In one piece, with the plan's value marked.
pub fn for_print(goal: Goal, curve: &Curve, frame: Frame, currency: &str, value: f64) -> String {
    let span = Span::around(curve, Some(value), None);
    on_axes(goal, span, frame, currency, &|plot| {
        draw_line(plot, goal, curve, span)?;
        let mark = plot.pixel((span.share(value), curve.membership(value)));
        plot.area.draw(&Circle::new(mark, 4, axes::STRONG.filled()))
    })
}

fn on_axes(goal: Goal, span: Span, frame: Frame, currency: &str, series: &dyn Fn(&Plot) -> Drawn) -> String {
    let (across, up) = (Scale::amounts(span, heading(goal, currency)), Scale::shares(Span::UNIT, ""));
    axes::draw(frame, &across, &up, false, series)
}

fn draw_line(plot: &Plot, goal: Goal, curve: &Curve, span: Span) -> Drawn {
    let straight = curve.polyline(0.002);
    let inner = straight.points.iter().map(|point| (span.share(point.value), point.satisfaction));
    let outline: Vec<_> =
        [(0.0, 1.0)].into_iter().chain(inner).chain([(1.0, 0.0)]).map(|at| plot.pixel(at)).collect();
    let area = [&outline[..], &[plot.pixel((0.0, 0.0))]].concat();
    plot.area.draw(&Polygon::new(area, colour(goal.into()).mix(0.1)))?;
    plot.area.draw(&PathElement::new(outline, colour(goal.into()).stroke_width(2)))
}
