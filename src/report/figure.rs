//! A chart as shapes in the units of its axes.

use crate::fuzzy::Goal;
use crate::plan::Plan;
use crate::report::sheets::{Entry, Sheet};
use serde::{Deserialize, Serialize};

pub type Spot = (f64, f64);

/// The values that an axis shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub const UNIT: Span = Span { low: 0.0, high: 1.0 };

    /// All of `values`, with a margin. It is never empty.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) =
            finite.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        if low > high {
            return Self::UNIT;
        }
        let margin = (0.08 * (high - low)).max(if high - low > 1e-6 * high.abs() {
            0.0
        } else {
            (0.01 * high.abs()).max(0.01)
        });
        Self { low: if low >= 0.0 { (low - margin).max(0.0) } else { low - margin }, high: high + margin }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// Where a value lies, from 0 at the low end to 1 at the high.
    pub fn share(self, value: f64) -> f64 {
        ((value - self.low) / self.width()).clamp(0.0, 1.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ticks {
    Amounts,
    Shares,
    None,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    pub span: Span,
    pub title: String,
    pub ticks: Ticks,
}

impl Scale {
    pub fn amounts(span: Span, title: impl Into<String>) -> Self {
        Self { span, title: title.into(), ticks: Ticks::Amounts }
    }

    pub fn shares(span: Span, title: impl Into<String>) -> Self {
        Self { span, title: title.into(), ticks: Ticks::Shares }
    }

    pub fn unmarked(high: f64) -> Self {
        Self { span: Span { low: 0.0, high }, title: String::new(), ticks: Ticks::None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Blue,
    Green,
    Purple,
    Amber,
    Grey,
    Strong,
}

impl From<Goal> for Ink {
    fn from(goal: Goal) -> Self {
        match goal {
            Goal::Cost => Ink::Blue,
            Goal::Co2 => Ink::Green,
            Goal::LeadTime => Ink::Purple,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Dot,
    Diamond,
    Cross,
}

/// Where a label lies from its spot.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Side {
    Left,
    Right,
    Above,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Line(Vec<Spot>, Ink),
    /// With its opacity.
    Area(Vec<Spot>, Ink, f64),
    Mark(Spot, Ink, Mark),
    Label(Spot, String, Side),
}

/// What shows on hover or focus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tip {
    /// Opposite corners, which are the same for a point.
    pub over: [Spot; 2],
    pub text: String,
    /// The plan that a click shows.
    pub plan: Option<Plan>,
}

impl Tip {
    /// The digits of its text. They name a point in a link, however many others have been found by then.
    pub fn key(&self) -> String {
        self.text.chars().filter(char::is_ascii_digit).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Breadth {
    Half,
    Full,
    /// Too full to shrink: on a phone it scrolls sideways.
    Wide,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// Its title is the figure's.
    pub data: Sheet,
    /// What its data can be trusted for, and how to read the picture.
    pub claim: String,
    pub note: String,
    pub across: Scale,
    pub up: Scale,
    pub height: u32,
    pub breadth: Breadth,
    pub legend: Vec<(Ink, String)>,
    pub shapes: Vec<Shape>,
    pub tips: Vec<Tip>,
}

impl Figure {
    pub fn new(data: Sheet, across: Scale, up: Scale) -> Self {
        Self {
            data,
            claim: String::new(),
            note: String::new(),
            across,
            up,
            height: 250,
            breadth: Breadth::Half,
            legend: Vec::new(),
            shapes: Vec::new(),
            tips: Vec::new(),
        }
    }

    pub fn mark(&mut self, at: Spot, ink: Ink, mark: Mark, text: String) {
        self.shapes.push(Shape::Mark(at, ink, mark));
        self.tips.push(Tip { over: [at; 2], text, plan: None });
    }

    pub fn label(&mut self, at: Spot, text: impl Into<String>, side: Side) {
        self.shapes.push(Shape::Label(at, text.into(), side));
    }

    pub fn line(&mut self, through: impl IntoIterator<Item = Spot>, ink: Ink) {
        self.shapes.push(Shape::Line(through.into_iter().collect(), ink));
    }

    pub fn rectangle(&mut self, (left, bottom): Spot, (right, top): Spot, ink: Ink, opacity: f64) {
        let corners = vec![(left, bottom), (right, bottom), (right, top), (left, top)];
        self.shapes.push(Shape::Area(corners, ink, opacity));
    }

    pub fn bar(&mut self, from: Spot, to: Spot, ink: Ink, text: String) {
        self.rectangle(from, to, ink, 0.9);
        self.tips.push(Tip { over: [from, to], text, plan: None });
    }

    /// One line through `(x, y, words for x, words for y)`. It breaks, with a cross, where there is no y.
    pub fn series(
        title: &str,
        across: Scale,
        up: Scale,
        ink: Ink,
        points: &[(f64, Option<f64>, String, String)],
    ) -> Self {
        let entry = |scale: &Scale, value: f64| {
            if scale.ticks == Ticks::Shares { Entry::Share(value) } else { Entry::amount(value) }
        };
        let rows = points.iter().map(|(x, y, _, words)| {
            vec![entry(&across, *x), y.map_or(Entry::text(words), |y| entry(&up, y))]
        });
        let mut figure = Self::new(Sheet::new(title, &[&across.title, &up.title], rows), across, up);
        for run in points.split(|point| point.1.is_none()) {
            figure.line(run.iter().filter_map(|point| Some((point.0, point.1?))), ink);
        }
        for (x, y, x_words, y_words) in points {
            let (at, text) = ((*x, y.unwrap_or(figure.up.span.low)), format!("{x_words}: {y_words}"));
            if y.is_some() {
                figure.mark(at, ink, Mark::Dot, text);
            } else {
                figure.mark(at, Ink::Strong, Mark::Cross, text);
                figure.label(at, y_words.to_lowercase(), Side::Above);
            }
        }
        figure
    }
}
