//! Charts, drawn by plotters as SVG. They are drawn in the light theme's colours, which is how they
//! download; on the page, the style sheet swaps each for the present theme's.

mod axes;

pub use axes::Frame;

use crate::editor::curve::Span;
use crate::fuzzy::{Curve, Goal};
use crate::plan::sheets::heading;
use axes::Scale;
use plotters::prelude::*;
use yew::Html;

pub fn colour(goal: Goal) -> RGBColor {
    [RGBColor(0x25, 0x63, 0xc9), RGBColor(0x0f, 0x7b, 0x5c), RGBColor(0x8a, 0x4b, 0xc4)][goal as usize]
}

/// plotters escapes all text, so users' names cannot become markup.
pub fn embedded(svg: String) -> Html {
    Html::from_html_unchecked(svg.into())
}

pub fn curve(goal: Goal, curve: &Curve, span: Span, frame: Frame, currency: &str) -> String {
    let across = Scale::amounts(span, heading(goal, currency));
    axes::draw(frame, &across, &Scale::shares(Span { low: 0.0, high: 1.0 }, String::new()), |chart| {
        let inner = curve.points.iter().map(|point| (span.share(point.value), point.satisfaction));
        let outline = [(0.0, 1.0)].into_iter().chain(inner).chain([(1.0, 0.0)]);
        chart.draw_series(
            AreaSeries::new(outline, 0.0, colour(goal).mix(0.1)).border_style(colour(goal).stroke_width(2)),
        )?;
        Ok(())
    })
}
