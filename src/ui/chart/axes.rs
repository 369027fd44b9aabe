//! The frame and the axes of every chart.

use crate::report::figure::{Scale, Span, Spot, Ticks};
use crate::text;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub const STRONG: RGBColor = RGBColor(0x17, 0x22, 0x2b);
pub const MUTED: RGBColor = RGBColor(0x55, 0x62, 0x6e);
const GRID: RGBColor = RGBColor(0xe4, 0xe8, 0xec);
const PIXELS_A_TICK_UP: f64 = 26.0;

pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub struct Plot<'a> {
    /// In pixels, for what is set off from a spot.
    pub canvas: DrawingArea<SVGBackend<'a>, Shift>,
    /// In the units of the axes.
    pub area: DrawingArea<SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>,
    spans: [Span; 2],
}

impl<'a> Plot<'a> {
    /// The nearest spot that the axes show.
    pub fn within(&self, (x, y): Spot) -> Spot {
        let [across, up] = self.spans;
        (x.max(across.low).min(across.high), y.max(up.low).min(up.high))
    }

    pub fn pixel(&self, spot: Spot) -> (i32, i32) {
        self.area.map_coordinate(&self.within(spot))
    }

    pub fn series(
        &self,
        series: &mut dyn Iterator<Item = DynElement<'static, SVGBackend<'a>, Spot>>,
    ) -> Drawn {
        for element in series {
            self.area.draw(&element)?;
        }
        Ok(())
    }

    pub fn line(&self, spots: &[Spot], style: ShapeStyle) -> Drawn {
        self.series(&mut LineSeries::new(spots.iter().map(|&spot| self.within(spot)), style))
    }

    fn write(&self, text: &str, anchor: (HPos, VPos), at: Spot, (right, down): (i32, i32)) -> Drawn {
        let (x, y) = self.pixel(at);
        if text.is_empty() {
            Ok(())
        } else {
            self.canvas.draw_text(text, &label(anchor.0, anchor.1), (x + right, y + down))
        }
    }
}

/// A chart's size, and the margins around its plot, in pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    width: u32,
    height: u32,
    pub left: u32,
    pub right: u32,
    pub top: u32,
    pub bottom: u32,
    /// The least room for a label on the axis across.
    pixels_a_tick: f64,
}

impl Frame {
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, left: 42, right: 14, top: 18, bottom: 44, pixels_a_tick: 52.0 }
    }

    /// With no room for an axis's title, which the goal's card has already.
    pub fn for_curve((width, height): (u32, u32)) -> Self {
        Self { top: 22, bottom: 25, pixels_a_tick: 42.0, ..Self::new(width, height) }
    }

    pub fn is_measured(self) -> bool {
        self.width > self.left + self.right + 20 && self.height > self.top + self.bottom + 1
    }

    pub fn plot_size(self) -> (f64, f64) {
        let room = |size: u32, margins: u32| f64::from(size) - f64::from(margins + 1);
        (room(self.width, self.left + self.right), room(self.height, self.top + self.bottom))
    }

    /// The pixel at the given shares of the axes, for the handles and tips that lie over a chart.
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

/// At most `most` round values, with their labels.
fn ticks(Scale { span, ticks, .. }: &Scale, most: f64) -> Vec<(f64, String)> {
    let size = span.high.abs().max(span.low.abs());
    // plotters' search for round values does not end on a range that is lost in round-off.
    if *ticks == Ticks::None || !(1e-12 * size..f64::MAX).contains(&span.width()) {
        return Vec::new();
    }
    let values = RangedCoordf64::from(span.low..span.high).key_points(most.clamp(3.0, 12.0) as usize);
    let step = if let [first, second, ..] = values[..] { second - first } else { span.width() / 2.0 };
    let prefix = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|&(unit, _)| size >= 1e4_f64.max(unit) && step >= unit / 1e3);
    let (unit, suffix) = if *ticks == Ticks::Shares { (0.01, "%") } else { prefix.unwrap_or((1.0, "")) };
    let decimals = (-text::magnitude(1.001 * step / unit)).clamp(0, 12) as usize;
    values.into_iter().map(|value| (value, text::fixed(value / unit, decimals) + suffix)).collect()
}

pub fn label(across: HPos, down: VPos) -> TextStyle<'static> {
    ("sans-serif", 14.5).into_font().color(&MUTED).pos(Pos::new(across, down))
}

/// Draws the grid and the axes, and then whatever `series` draws.
pub fn draw(
    frame: Frame,
    across: &Scale,
    up: &Scale,
    on_white: bool,
    series: &dyn Fn(&Plot) -> Drawn,
) -> String {
    let (x, y) = (across.span, up.span);
    sketch(frame, [x, y], &|plot| {
        if on_white {
            plot.canvas.fill(&WHITE)?;
        }
        let (width, height) = frame.plot_size();
        for (value, text) in ticks(across, width / frame.pixels_a_tick) {
            plot.line(&[(value, y.low), (value, y.high)], GRID.into())?;
            let anchor = if (1.0 - x.share(value)) * width < 8.0 { HPos::Right } else { HPos::Center };
            plot.write(&text, (anchor, VPos::Top), (value, y.low), (0, 11))?;
        }
        for (value, text) in ticks(up, height / PIXELS_A_TICK_UP) {
            plot.line(&[(x.low, value), (x.high, value)], GRID.into())?;
            plot.write(&text, (HPos::Right, VPos::Center), (x.low, value), (-8, 0))?;
        }
        plot.write(&across.title, (HPos::Center, VPos::Top), (x.low.midpoint(x.high), y.low), (0, 30))?;
        let corner = (2 - frame.left as i32, 4 - frame.top as i32);
        plot.write(&up.title, (HPos::Left, VPos::Top), (x.low, y.high), corner)?;
        series(plot)
    })
}

/// A drawing without axes.
pub fn sketch(frame: Frame, spans @ [x, y]: [Span; 2], content: &dyn Fn(&Plot) -> Drawn) -> String {
    let mut svg = String::new();
    let draw_into = |svg: &mut String| -> Drawn {
        let canvas = SVGBackend::with_string(svg, (frame.width, frame.height)).into_drawing_area();
        let [(left, bottom), (right, top)] = [frame.at(0.0, 0.0), frame.at(1.0, 1.0)];
        let pixels = (left as i32..right as i32, bottom as i32..top as i32);
        let area = canvas.apply_coord_spec(Cartesian2d::new(x.low..x.high, y.low..y.high, pixels));
        let plot = Plot { canvas, area, spans };
        content(&plot)?;
        plot.canvas.present()
    };
    if frame.is_measured() && draw_into(&mut svg).is_ok() { svg } else { String::new() }
}
