//! One line on a terminal that says how a long solve is going.

use super::output;
use crate::plan::{CheckedPlan, Shortfall};
use crate::solver::{Aim, Answer};
use crate::text;
use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\r\x1b[2K";

pub struct Line<'a> {
    aim: &'a Aim,
    asked: Option<Shortfall>,
    currency: &'a str,
    started: Instant,
    /// Never, if standard error is not a terminal.
    due: Option<Instant>,
    shown: bool,
}

impl<'a> Line<'a> {
    pub fn new(aim: &'a Aim, asked: Option<Shortfall>, currency: &'a str) -> Self {
        let started = Instant::now();
        Self {
            aim,
            asked,
            currency,
            started,
            due: stderr().is_terminal().then_some(started + INTERVAL),
            shown: false,
        }
    }

    pub fn show(&mut self, answer: &dyn Fn() -> Answer) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let answer = answer();
        let figure = |value: f64| match self.aim {
            _ if self.asked.is_some() => text::trimmed(value, 2),
            Aim::Compromise(_) => text::percent(value),
            Aim::Minimize(goal) => super::tables::printable(&text::objective(*goal, value, self.currency)),
        };
        let value = |plan: CheckedPlan| {
            self.asked.map_or(self.aim.value(plan.objectives()), |kind| plan.shortfalls()[kind])
        };
        let best = answer.plan.map(value).map_or("none yet".into(), figure);
        let bound = answer.bound.map_or("none".into(), figure);
        output::draw(&format!(
            "{ERASE_LINE}{:.1} s   best so far {best}   bound {bound}",
            self.started.elapsed().as_secs_f64()
        ));
        (self.due, self.shown) = (Some(Instant::now() + INTERVAL), true);
    }
}

impl Drop for Line<'_> {
    fn drop(&mut self) {
        if self.shown {
            output::draw(ERASE_LINE);
        }
    }
}
