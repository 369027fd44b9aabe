//! A point of a curve in the hand. The editor holds the one drag that there can be, and the page only
//! reports what the pointer and the keys do.

use super::curve::{self, Span};
use crate::fuzzy::{Curve, Goal, Point};

/// A hand trembles by less than this many pixels while it clicks.
const TREMBLE: f64 = 2.0;

/// Across and down.
pub type Pixels = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub goal: Goal,
    pub index: usize,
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

impl Handle {
    pub fn moved(self, curve: &Curve, (across, up): (f64, f64)) -> Curve {
        curve::moved(
            curve,
            self.index,
            Point { value: across * self.span.width(), satisfaction: up },
            self.span,
        )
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
