//! Counts the work of a search, pauses it often, and ends it when the work or the time is spent.

use super::lp::{Ending, Lp};
use crate::solver::Deadline;
use crate::task::pause;

/// About a millisecond, in the operations that an [`Lp`] counts.
const WORK_BETWEEN_PAUSES: u64 = 100_000;
const PIVOTS_AT_A_TIME: usize = 16;
/// A solve that takes more pivots than this for each row is going round in circles.
const MOST_PIVOTS_A_ROW: usize = 50;

/// What a pivot and a node take besides the work that they count. With these, all counts take about the same time.
const OPERATIONS_A_PIVOT: u64 = 160;
const OPERATIONS_A_NODE: u64 = 1500;

pub struct OutOfTime;

pub struct Clock {
    pub deadline: Deadline,
    pub has_passed_deadline: bool,
    pub work: u64,
    /// Time is also out once the work has come to this.
    pub most_work: Option<u64>,
    /// Or once [`Self::operations`] has come to this.
    pub most_operations: u64,
    /// Or at once.
    pub is_stopped: bool,
    pub nodes: u64,
    pub pivots: u64,
    next_pause: u64,
    /// The work at which the task at hand must make way.
    last_work: Option<u64>,
}

impl Clock {
    pub fn until(deadline: Deadline) -> Self {
        Self {
            deadline,
            has_passed_deadline: false,
            work: 0,
            most_work: None,
            most_operations: u64::MAX,
            is_stopped: false,
            nodes: 0,
            pivots: 0,
            next_pause: 0,
            last_work: None,
        }
    }

    /// Until further notice, time is also out after so much more work.
    pub fn allow(&mut self, work: Option<u64>) {
        self.last_work = work.map(|work| self.work + work);
    }

    pub fn operations(&self) -> u64 {
        self.work + OPERATIONS_A_PIVOT * self.pivots + OPERATIONS_A_NODE * self.nodes
    }

    pub fn check(&mut self) -> Result<(), OutOfTime> {
        let is_spent = self.is_stopped
            || [self.last_work, self.most_work].into_iter().flatten().any(|last| self.work >= last)
            || self.operations() >= self.most_operations;
        self.has_passed_deadline |= !is_spent && self.deadline.is_past();
        if is_spent || self.has_passed_deadline { Err(OutOfTime) } else { Ok(()) }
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
            self.pivots += (lp.pivots - pivots) as u64;
            self.pass(lp.work() - work + 1).await?;
            if ending != Ending::Unfinished || lp.pivots > last {
                return Ok(ending);
            }
        }
    }
}
