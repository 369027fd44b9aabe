//! A point of a curve, or the CO₂ target, in the hand. The editor holds the one drag that there can be, and the page only
//! reports what the pointer and the keys do.

use super::curve::{self, Span};
use crate::fuzzy::{Curve, Goal, Point};
use crate::scenario::{Asked, Scenario};
use crate::text::rounded;

/// A hand trembles by less than this many pixels while it clicks.
const TREMBLE: f64 = 2.0;

/// Across and down.
pub type Pixels = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    Point(Goal, usize),
    Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub grip: Grip,
    /// The chart's axis, which holds still until the drag ends.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    pub id: i32,
    /// A drag is measured from here, so that the point never jumps to the pointer.
    pub pressed_at: Pixels,
    pub plot_size: Pixels,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    pub handle: Handle,
    /// Absent while the arrow keys hold it.
    pub pointer: Option<Pointer>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// It takes over from any other drag.
    Press(Handle, Pointer),
    Move {
        pointer: i32,
        to: Pixels,
    },
    Release {
        pointer: i32,
    },
    /// On this point of the goal's curve, which it removes.
    DoubleClick(Goal, usize),
    /// By these shares of the axes, across and up.
    Nudge(Handle, (f64, f64)),
    /// The arrow key is up, or its handle has lost the focus.
    EndNudging,
}

/// Where a handle stands.
#[derive(PartialEq)]
pub enum Position {
    Curve(Goal, Curve),
    Target(Option<Asked>),
}

impl Handle {
    pub fn goal(self) -> Goal {
        if let Grip::Point(goal, _) = self.grip { goal } else { Goal::Co2 }
    }

    pub fn position_in(self, scenario: &Scenario) -> Position {
        match self.grip {
            Grip::Point(goal, _) => Position::Curve(goal, scenario.goals[goal].clone()),
            Grip::Target => Position::Target(scenario.asked_target()),
        }
    }

    pub fn moved(self, scenario: &Scenario, (across, up): (f64, f64)) -> Position {
        let by = Point { value: across * self.span.width(), satisfaction: up };
        match self.grip {
            Grip::Point(goal, index) => {
                Position::Curve(goal, curve::moved(&scenario.goals[goal], index, by, self.span))
            }
            Grip::Target => Position::Target(self.moved_target(scenario, by.value)),
        }
    }

    /// A percentage stays one.
    fn moved_target(self, scenario: &Scenario, by: f64) -> Option<Asked> {
        let asked = scenario.asked_target()?;
        let Some(from) = scenario.target_kg().filter(|_| by != 0.0) else { return Some(asked) };
        let kg = (from + by).min(self.span.high).max(self.span.low).max(0.0);
        Some(match (asked, scenario.target.baseline.as_ref().map(|baseline| baseline.objectives.co2)) {
            (Asked::Change(_), Some(all)) if all > 0.0 => {
                let grain = Span { low: 0.0, high: self.span.width() / all }.grain();
                Asked::Change(rounded(kg / all - 1.0, grain, f64::round).min(0.0) + 0.0)
            }
            _ => Asked::Kg(rounded(kg, self.span.grain(), f64::round)),
        })
    }
}

impl Pointer {
    pub fn is_still_at(self, (x, y): Pixels) -> bool {
        (x - self.pressed_at.0).hypot(y - self.pressed_at.1) < TREMBLE
    }

    /// The shares of the axes by which it has moved.
    pub fn shares_to(self, (x, y): Pixels) -> (f64, f64) {
        ((x - self.pressed_at.0) / self.plot_size.0, (self.pressed_at.1 - y) / self.plot_size.1)
    }
}
