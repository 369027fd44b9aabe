//! The time that a study may take, shared out among its solves.

use crate::network::Network;
use crate::report::Block;
use crate::solver::{Deadline, Meter, Settings};
use crate::text;
use itertools::Itertools;
use std::cell::Cell;

const USUAL_SECONDS: f64 = 40.0;
/// A study of few solves ends early, since a search gains little after this many times its least.
const LONGEST_SOLVE: f64 = 5.0;
/// The largest plants get more time than usual, for this many solves.
const FEWEST_SOLVES: f64 = 10.0;
/// The rest goes on checking and reporting.
const SHARE_FOR_SOLVES: f64 = 0.9;
const MOST_NAMED: usize = 8;

pub struct Budget<'a> {
    seconds: f64,
    least_a_solve: f64,
    a_solve: Cell<f64>,
    deadline: Deadline,
    meter: &'a Meter,
    counted_before: f64,
}

impl<'a> Budget<'a> {
    /// By the plant's size, unless `seconds` are given.
    pub fn new(network: &Network, seconds: Option<f64>, meter: &'a Meter) -> Self {
        let least = Settings::least_seconds(network);
        let usual = USUAL_SECONDS.max((FEWEST_SOLVES * least).round());
        let seconds = seconds.unwrap_or(usual);
        let least_a_solve = least * seconds / usual;
        Self {
            seconds,
            least_a_solve,
            a_solve: Cell::new(least_a_solve),
            deadline: meter.deadline(seconds),
            meter,
            counted_before: meter.counted_seconds(),
        }
    }

    pub fn share_among(&self, solves: usize) {
        let share = SHARE_FOR_SOLVES * self.seconds / solves.max(1) as f64;
        self.a_solve.set(share.clamp(self.least_a_solve, LONGEST_SOLVE * self.least_a_solve));
    }

    /// For an answer that the user is waiting for.
    pub fn hurry(&self) {
        self.a_solve.set(2.0 * self.least_a_solve);
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn seconds_a_solve(&self) -> f64 {
        self.a_solve.get()
    }

    /// Whether `solves` more would take it past its time, by the counted work or else by the clock.
    pub fn lacks_time_for(&self, solves: usize) -> bool {
        let latest_start = self.seconds - solves as f64 * self.a_solve.get();
        self.meter.counted_seconds() - self.counted_before > latest_start
            || self.meter.stops_at(self.deadline.part(latest_start / self.seconds))
    }

    /// How many solves it has time for if each takes its least.
    pub fn most_solves(&self) -> usize {
        (self.seconds / self.least_a_solve + 1e-9) as usize
    }

    /// States the budget, then `remarks`, and what there was no time for.
    pub fn block(&self, remarks: &[&str], untried: &[String]) -> Block {
        let [all, each] = [self.seconds, self.a_solve.get()].map(|seconds| text::trimmed(seconds, 2));
        let mut paragraphs =
            vec![format!("This study takes up to {all} s, and up to {each} s for each solve.")];
        paragraphs.extend(remarks.iter().map(|&remark| remark.to_owned()));
        if !untried.is_empty() {
            let more =
                (untried.len() > MOST_NAMED).then(|| format!("and {} more", untried.len() - MOST_NAMED));
            paragraphs
                .push(format!("Left untried: {}.", untried.iter().take(MOST_NAMED).chain(&more).join("; ")));
        }
        Block::text("Time and gaps", paragraphs)
    }
}
