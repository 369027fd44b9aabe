//! What ends a search that has no proof. Counted work does, so that it ends alike on every machine. The clock is
//! only a guard, and an answer says so if that has had a say.

use std::cell::Cell;
use std::time::Duration;
use web_time::Instant;

/// The operations of a calendar's search that a second of the time limit stands for: about what a 2.6 GHz core does.
/// With fewer, the clock would seldom end a search, but plans would be worse for the same limit.
const OPERATIONS_A_SECOND: f64 = 100e6;

/// Adds up the solves that serve one question.
pub struct Meter {
    /// How many times its limit a search may take before the clock stops it.
    patience: f64,
    operations: Cell<u64>,
    is_stopped_by_clock: Cell<bool>,
}

impl Default for Meter {
    fn default() -> Self {
        Self::with_patience(1.0)
    }
}

impl Meter {
    pub fn with_patience(patience: f64) -> Self {
        Self { patience, operations: Cell::new(0), is_stopped_by_clock: Cell::new(false) }
    }

    /// From now.
    pub fn deadline(&self, seconds: f64) -> Deadline {
        Deadline { started: Instant::now(), seconds, patience: self.patience }
    }

    pub(super) fn add(&self, operations: u64) {
        self.operations.set(self.operations.get() + operations);
    }

    /// The time that the work so far stands for.
    pub fn counted_seconds(&self) -> f64 {
        self.operations.get() as f64 / OPERATIONS_A_SECOND
    }

    pub fn note_stop_by_clock(&self) {
        self.is_stopped_by_clock.set(true);
    }

    /// Whether the clock has passed `deadline`, and so has a say in the answer.
    pub fn stops_at(&self, deadline: Deadline) -> bool {
        if deadline.is_past() {
            self.note_stop_by_clock();
        }
        deadline.is_past()
    }

    /// If not, the same question gets the same answer again.
    pub fn is_stopped_by_clock(&self) -> bool {
        self.is_stopped_by_clock.get()
    }
}

/// The end of a search, or of one of its phases.
#[derive(Clone, Copy)]
pub struct Deadline {
    started: Instant,
    seconds: f64,
    patience: f64,
}

impl Deadline {
    pub fn after(seconds: f64) -> Self {
        Meter::default().deadline(seconds)
    }

    /// The end of the first `share` of the time.
    pub fn part(self, share: f64) -> Self {
        Self { seconds: share * self.seconds, ..self }
    }

    pub fn operations(self) -> u64 {
        (self.seconds * OPERATIONS_A_SECOND) as u64
    }

    /// Nothing if it is too far off to tell.
    pub fn left(self) -> Option<Duration> {
        Some(
            Duration::try_from_secs_f64((self.patience * self.seconds).max(0.0))
                .ok()?
                .saturating_sub(self.started.elapsed()),
        )
    }

    pub fn is_past(self) -> bool {
        self.left() == Some(Duration::ZERO)
    }
}
