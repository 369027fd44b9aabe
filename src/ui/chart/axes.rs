//! The frame and the axes of every chart. Series are drawn in shares of each axis, from 0 to 1, so
//! plotters never meets an empty or extreme range, and overlays find their places by the same sum.

use crate::analysis::report::figure::{Scale, Ticks};
use crate::text;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub const STRONG: RGBColor = RGBColor(0x17, 0x22, 0x2b);
pub const MUTED: RGBColor = RGBColor(0x55, 0x62, 0x6e);
const GRID: RGBColor = RGBColor(0xe4, 0xe8, 0xec);
const PIXELS_A_TICK: (f64, f64) = (58.0, 34.0);

pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub struct Plot<'a> {
    pub area: DrawingArea<SVGBackend<'a>, Shift>,
    frame: Frame,
}

impl Plot<'_> {
    pub fn pixel(&self, (across, up): (f64, f64)) -> (i32, i32) {
        let (x, y) = self.frame.at(across, up);
        (x.round() as i32, y.round() as i32)
    }

    fn write(&self, text: &str, anchor: (HPos, VPos), at: (f64, f64), (right, down): (i32, i32)) -> Drawn {
        let (x, y) = self.pixel(at);
        if text.is_empty() {
            Ok(())
        } else {
            self.area.draw_text(text, &label(anchor.0, anchor.1), (x + right, y + down))
        }
    }
}

/// A chart's size, and the margins around its plot, in pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    width: u32,
    height: u32,
    pub left: u32,
    pub top: u32,
    pub bottom: u32,
}

impl Frame {
    const RIGHT: u32 = 14;

    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, left: 42, top: 18, bottom: 44 }
    }

    pub fn is_measured(self) -> bool {
        self.width > self.left + Self::RIGHT + 20
    }

    fn plot_size(self) -> (f64, f64) {
        (
            f64::from(self.width) - f64::from(self.left + Self::RIGHT + 1),
            f64::from(self.height - self.top - self.bottom - 1),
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

/// Round values and their labels, about `count` of them.
fn ticks(Scale { span, ticks, .. }: &Scale, count: f64) -> Vec<(f64, String)> {
    let rough = span.width() / count.clamp(2.0, 12.0);
    let steps = [1.0, 2.0, 5.0, 10.0].map(|digit| text::shifted(digit, text::magnitude(rough)));
    let step = steps.into_iter().find(|&step| step >= 0.9 * rough).unwrap_or(rough);
    let size = span.high.abs().max(span.low.abs());
    let prefix = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|&(unit, _)| size >= 1e4_f64.max(unit) && step >= unit / 1e3);
    let (unit, suffix) = match ticks {
        Ticks::Amounts => prefix.unwrap_or((1.0, "")),
        Ticks::Shares => (0.01, "%"),
        Ticks::None => return Vec::new(),
    };
    let decimals = (-text::magnitude(1.001 * step / unit)).clamp(0, 12) as usize;
    let values = (0..40).map(|index| ((span.low / step - 1e-9).ceil() + f64::from(index)) * step);
    values
        .take_while(|&value| value <= span.high + 1e-9 * step)
        .map(|value| (value, text::fixed(value / unit, decimals) + suffix))
        .collect()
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
    sketch(frame, &|plot| {
        if on_white {
            plot.area.fill(&WHITE)?;
        }
        let (width, height) = frame.plot_size();
        for (value, text) in ticks(across, width / PIXELS_A_TICK.0) {
            let share = across.span.share(value);
            plot.area.draw(&PathElement::new([plot.pixel((share, 0.0)), plot.pixel((share, 1.0))], GRID))?;
            let anchor = if (1.0 - share) * width < 8.0 { HPos::Right } else { HPos::Center };
            plot.write(&text, (anchor, VPos::Top), (share, 0.0), (0, 11))?;
        }
        for (value, text) in ticks(up, height / PIXELS_A_TICK.1) {
            let share = up.span.share(value);
            plot.area.draw(&PathElement::new([plot.pixel((0.0, share)), plot.pixel((1.0, share))], GRID))?;
            plot.write(&text, (HPos::Right, VPos::Center), (0.0, share), (-8, 0))?;
        }
        plot.write(&across.title, (HPos::Center, VPos::Top), (0.5, 0.0), (0, 30))?;
        plot.write(
            &up.title,
            (HPos::Left, VPos::Top),
            (0.0, 1.0),
            (2 - frame.left as i32, 4 - frame.top as i32),
        )?;
        series(plot)
    })
}

/// A drawing without axes.
pub fn sketch(frame: Frame, content: &dyn Fn(&Plot) -> Drawn) -> String {
    let mut svg = String::new();
    let draw_into = |svg: &mut String| -> Drawn {
        let area = SVGBackend::with_string(svg, (frame.width, frame.height)).into_drawing_area();
        let plot = Plot { area, frame };
        content(&plot)?;
        plot.area.present()
    };
    if frame.is_measured() && draw_into(&mut svg).is_ok() { svg } else { String::new() }
}
