//! Counts the work of a search, pauses it often, and ends it at its deadline.

use super::lp::{Ending, Lp};
use crate::task::pause;
use web_time::Instant;

/// About a millisecond, in the operations that an [`Lp`] counts.
const WORK_BETWEEN_PAUSES: u64 = 100_000;
const PIVOTS_AT_A_TIME: usize = 16;
/// A solve that takes more pivots than this for each row is going round in circles.
const MOST_PIVOTS_A_ROW: usize = 50;

pub struct OutOfTime;

#[derive(Default)]
pub struct Clock {
    pub deadline: Option<Instant>,
    /// A browser's `usize` would wrap round after a minute.
    pub work: u64,
    /// Time is also out once the work has come to this.
    pub most_work: Option<u64>,
    pub nodes: usize,
    pub pivots: usize,
    next_pause: u64,
    /// The work at which the task at hand must make way.
    last_work: Option<u64>,
}

impl Clock {
    pub fn until(deadline: Option<Instant>) -> Self {
        Self { deadline, ..Self::default() }
    }

    /// Until further notice, time is also out after so much more work.
    pub fn allow(&mut self, work: Option<u64>) {
        self.last_work = work.map(|work| self.work + work);
    }

    pub fn check(&self) -> Result<(), OutOfTime> {
        let is_spent = [self.last_work, self.most_work].into_iter().flatten().any(|last| self.work >= last);
        if is_spent || crate::solver::is_past(self.deadline) { Err(OutOfTime) } else { Ok(()) }
    }

    pub async fn spend(&mut self, operations: usize) -> Result<(), OutOfTime> {
        self.pass(operations as u64).await
    }

    pub async fn pass(&mut self, work: u64) -> Result<(), OutOfTime> {
        self.work += work;
        if self.work >= self.next_pause {
            self.check()?;
            self.next_pause = self.work + WORK_BETWEEN_PAUSES;
            pause().await;
        }
        Ok(())
    }

    pub async fn solve(&mut self, lp: &mut Lp, cutoff: f64) -> Result<Ending, OutOfTime> {
        let last = lp.pivots + MOST_PIVOTS_A_ROW * (lp.row_count() + PIVOTS_AT_A_TIME);
        loop {
            let (work, pivots) = (lp.work(), lp.pivots);
            let ending = lp.solve(PIVOTS_AT_A_TIME, cutoff);
            self.pivots += lp.pivots - pivots;
            self.spend(lp.work().wrapping_sub(work) + 1).await?;
            if ending != Ending::Unfinished || lp.pivots > last {
                return Ok(ending);
            }
        }
    }
}
