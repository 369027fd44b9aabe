//! Charts, drawn by plotters as SVG. They are drawn in the light theme's colours, which is how they
//! download; on the page, the style sheet swaps each for the present theme's.

mod axes;
mod figure;

pub use axes::Frame;
pub use figure::{figure, frame_for};

use crate::analysis::report::figure::{Ink, Scale, Span};
use crate::fuzzy::{Curve, Goal};
use crate::plan::sheets::heading;
use plotters::prelude::*;
use yew::Html;

fn colour(ink: Ink) -> RGBColor {
    match ink {
        Ink::Blue => RGBColor(0x25, 0x63, 0xc9),
        Ink::Green => RGBColor(0x0f, 0x7b, 0x5c),
        Ink::Purple => RGBColor(0x8a, 0x4b, 0xc4),
        Ink::Amber => RGBColor(0xc2, 0x6a, 0x0a),
        Ink::Grey => axes::MUTED,
        Ink::Strong => axes::STRONG,
    }
}

/// plotters escapes all text, so users' names cannot become markup.
pub fn embedded(svg: String) -> Html {
    Html::from_html_unchecked(svg.into())
}

/// The class that keeps a tooltip at this share of the width inside its chart.
pub fn third(share: f64) -> &'static str {
    ["left", "middle", "right"][(share * 2.99) as usize]
}

/// On the page the plan moves too often to be part of the drawing, and on paper it is `marked`.
pub fn curve(
    goal: Goal,
    curve: &Curve,
    span: Span,
    frame: Frame,
    currency: &str,
    marked: Option<f64>,
) -> String {
    axes::draw(
        frame,
        &Scale::amounts(span, heading(goal, currency)),
        &Scale::shares(Span::UNIT, ""),
        false,
        &|plot| {
            let straight = curve.polyline(0.002);
            let inner = straight.points.iter().map(|point| (span.share(point.value), point.satisfaction));
            let outline: Vec<_> =
                [(0.0, 1.0)].into_iter().chain(inner).chain([(1.0, 0.0)]).map(|at| plot.pixel(at)).collect();
            plot.area.draw(&Polygon::new(
                [&outline[..], &[plot.pixel((0.0, 0.0))]].concat(),
                colour(goal.into()).mix(0.1),
            ))?;
            plot.area.draw(&PathElement::new(outline, colour(goal.into()).stroke_width(2)))?;
            marked.map_or(Ok(()), |value| {
                plot.area.draw(&Circle::new(
                    plot.pixel((span.share(value), curve.membership(value))),
                    4,
                    axes::STRONG.filled(),
                ))
            })
        },
    )
}
