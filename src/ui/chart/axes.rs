//! The frame and the axes of every chart. Series are drawn in shares of each axis, from 0 to 1, so
//! plotters never meets an empty or extreme range, and overlays find their places by the same sum.

use crate::editor::curve::Span;
use crate::text;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub const INK: RGBColor = RGBColor(0x55, 0x62, 0x6e);
const GRID: RGBColor = RGBColor(0xe4, 0xe8, 0xec);
const PIXELS_A_TICK: (f64, f64) = (58.0, 48.0);

pub type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A chart's size, and the margins around its plot, in pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    width: u32,
    height: u32,
    pub left: u32,
    pub top: u32,
}

impl Frame {
    const RIGHT: u32 = 14;
    const BOTTOM: u32 = 44;

    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, left: 42, top: 18 }
    }

    pub fn is_measured(self) -> bool {
        self.width > self.left + Self::RIGHT + 20
    }

    fn plot_size(self) -> (f64, f64) {
        (
            f64::from(self.width) - f64::from(self.left + Self::RIGHT + 1),
            f64::from(self.height - self.top - Self::BOTTOM - 1),
        )
    }

    /// The pixel at the given shares of the axes.
    pub fn at(self, across: f64, up: f64) -> (f64, f64) {
        let (width, height) = self.plot_size();
        (f64::from(self.left) + across * width, f64::from(self.top) + (1.0 - up) * height)
    }

    /// The shares of the axes that these distances in pixels come to.
    pub fn shares(self, across: f64, up: f64) -> (f64, f64) {
        let (width, height) = self.plot_size();
        (across / width, up / height)
    }
}

#[derive(Clone, PartialEq)]
pub struct Scale {
    pub span: Span,
    pub title: String,
    is_share: bool,
}

impl Scale {
    pub fn amounts(span: Span, title: String) -> Self {
        Self { span, title, is_share: false }
    }

    pub fn shares(span: Span, title: String) -> Self {
        Self { span, title, is_share: true }
    }

    /// Round values and their labels, at most about `count` of them.
    fn ticks(&self, count: f64) -> Vec<(f64, String)> {
        let rough = self.span.width() / count.max(2.0);
        let exponent = text::magnitude(rough);
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|digit| text::shifted(digit, exponent))
            .into_iter()
            .find(|&step| step >= 0.8 * rough)
            .unwrap_or(rough);
        let size = self.span.high.abs().max(self.span.low.abs());
        let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")].into_iter();
        let (unit, suffix) = if self.is_share {
            (0.01, "%")
        } else {
            units
                .into_iter()
                .find(|&(unit, _)| size >= unit && size >= 1e4 && step >= unit / 1e3)
                .unwrap_or((1.0, ""))
        };
        let decimals = (-text::magnitude(1.001 * step / unit)).clamp(0, 12) as usize;
        let values = (0..40).map(|index| ((self.span.low / step - 1e-9).ceil() + f64::from(index)) * step);
        values
            .take_while(|&value| value <= self.span.high + 1e-9 * step)
            .map(|value| (value, text::fixed(value / unit, decimals) + suffix))
            .collect()
    }
}

pub fn label(across: HPos, down: VPos) -> TextStyle<'static> {
    ("sans-serif", 14.5).into_font().color(&INK).pos(Pos::new(across, down))
}

/// Draws the grid and the axes, and then whatever `series` draws.
pub fn draw(frame: Frame, across: &Scale, up: &Scale, series: impl FnOnce(&mut Plot) -> Drawn) -> String {
    let mut svg = String::new();
    let draw_into = |svg: &mut String| -> Drawn {
        let root = SVGBackend::with_string(svg, (frame.width, frame.height)).into_drawing_area();
        let pixel =
            |(x, y): (f64, f64), right: i32, down: i32| (x.round() as i32 + right, y.round() as i32 + down);
        let (width, height) = frame.plot_size();
        for (value, text) in across.ticks(width / PIXELS_A_TICK.0) {
            let share = across.span.share(value);
            root.draw(&PathElement::new(
                [pixel(frame.at(share, 0.0), 0, 4), pixel(frame.at(share, 1.0), 0, 0)],
                GRID,
            ))?;
            let anchor = if (1.0 - share) * width < 12.0 { HPos::Right } else { HPos::Center };
            root.draw_text(&text, &label(anchor, VPos::Top), pixel(frame.at(share, 0.0), 0, 11))?;
        }
        for (value, text) in up.ticks(height / PIXELS_A_TICK.1) {
            let share = up.span.share(value);
            root.draw(&PathElement::new(
                [pixel(frame.at(0.0, share), 0, 0), pixel(frame.at(1.0, share), 0, 0)],
                GRID,
            ))?;
            root.draw_text(&text, &label(HPos::Right, VPos::Center), pixel(frame.at(0.0, share), -8, 0))?;
        }
        root.draw_text(&across.title, &label(HPos::Center, VPos::Top), pixel(frame.at(0.5, 0.0), 0, 30))?;
        root.draw_text(&up.title, &label(HPos::Left, VPos::Top), (0, 2))?;
        let area = root.margin(frame.top, Frame::BOTTOM, frame.left, Frame::RIGHT);
        series(&mut ChartBuilder::on(&area).build_cartesian_2d(0.0..1.0, 0.0..1.0)?)?;
        root.present()
    };
    if frame.is_measured() && draw_into(&mut svg).is_ok() { svg } else { String::new() }
}
