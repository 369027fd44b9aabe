//! Charts, drawn by plotters as SVG. They are drawn in the light theme's colours, which is how they
//! download; on the page, the style sheet swaps each for the present theme's.

mod axes;
pub mod curve;
mod figure;

pub use axes::Frame;
pub use figure::{figure, frame_for};

use crate::report::figure::Ink;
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
