//! Makes the lots whole once the switches are. It goes period by period, so that the later ones, which are
//! still free, can make up for what rounding does to the earlier.

use super::{Mip, is_fractional};
use crate::solver::calendar::clock::{Clock, OutOfTime};
use crate::solver::calendar::model::Role;
use crate::solver::range::Range;

/// A stage that is stuck is tried again this often before the rounding goes further back.
const TRIES_AT_A_DEPTH: usize = 5;
const MOST_TRIES: usize = 4 * TRIES_AT_A_DEPTH;

const TRIES_IN_A_SEARCH: usize = 4;
const TRIES_WITHOUT_MORE_PACKS: usize = 2;

/// Lots that are rounded together, by their positions.
type Stage = Vec<usize>;

impl Mip<'_> {
    /// The runs of each period, and last all purchases, which can always be rounded up.
    fn stages(&self) -> Vec<Stage> {
        let period = |position: usize| self.variable(position).period;
        let lots = self.whole.iter().filter(|lot| !lot.1.is_binary()).map(|lot| lot.0);
        let (runs, purchases): (Stage, Stage) =
            lots.partition(|&position| self.variable(position).role < Role::Packs);
        runs.chunk_by(|&a, &b| period(a) == period(b)).map(Vec::from).chain([purchases]).collect()
    }

    /// The whole sizes on either side. A lot that was only bounded there would trade fractions with its neighbour for ever.
    pub(super) fn sizes(&self, position: usize) -> [Range; 2] {
        [self.lp.value(position).ceil(), self.lp.value(position).floor()].map(Range::only)
    }

    /// Returns a lot that cannot be made whole, if there is one.
    async fn round_stage(
        &mut self,
        stage: &[usize],
        clock: &mut Clock,
        cutoff: f64,
    ) -> Result<Option<usize>, OutOfTime> {
        let mut is_whole = false;
        while !std::mem::replace(&mut is_whole, true) {
            clock.spend(stage.len()).await?;
            for &position in stage {
                if is_fractional(self.variable(position).role, self.lp.value(position)) {
                    is_whole = false;
                    if !self.round(position, self.sizes(position), true, clock, cutoff).await? {
                        return Ok(Some(position));
                    }
                }
            }
        }
        stage.iter().for_each(|&position| self.hold(position));
        Ok(None)
    }

    /// Holds a lot at the first of `sizes` that leaves a solution, if any does.
    async fn pin(&mut self, position: usize, sizes: [Range; 2], clock: &mut Clock) -> Result<(), OutOfTime> {
        let mark = self.trail.len();
        for size in sizes {
            if !self.lp.range(position).within(size).is_empty() {
                self.narrow(position, size);
                if self.holds(clock, f64::INFINITY).await? {
                    return Ok(());
                }
                self.back_to(mark);
            }
        }
        self.holds(clock, f64::INFINITY).await.map(drop)
    }

    /// Returns whether the lots are all whole now. With a finite `cutoff`, it gives up where it is stuck.
    pub async fn round_lots(&mut self, clock: &mut Clock, cutoff: f64) -> Result<bool, OutOfTime> {
        if !self.fix_switches(clock, cutoff).await? {
            return Ok(false);
        }
        let is_whole_packs =
            |lot: &&(usize, Role)| lot.1 == Role::Packs && !is_fractional(lot.1, self.lp.value(lot.0));
        let packs: Vec<(usize, Range)> = self
            .whole
            .iter()
            .filter(is_whole_packs)
            .map(|lot| (lot.0, Range { low: self.lp.value(lot.0).round(), ..self.lp.range(lot.0) }))
            .collect();
        packs.iter().for_each(|pack| self.hold(pack.0));
        for (position, range) in self.margins.clone() {
            self.trail.push((position, self.lp.range(position)));
            self.lp.set_range(position, range);
        }
        self.holds(clock, f64::INFINITY).await?;
        let stages = self.stages();
        // Where the trail stood before each stage that has begun, and the lots that have been stuck at the furthest.
        let (mut marks, mut furthest, mut stuck) = (Vec::new(), 0, Vec::new());
        while let Some(stage) = stages.get(marks.len()) {
            marks.push(self.trail.len());
            let Some(position) = self.round_stage(stage, clock, cutoff).await? else { continue };
            if marks.len() > furthest {
                (furthest, stuck) = (marks.len(), Vec::new());
            }
            let repeats = stuck.iter().filter(|lot: &&(usize, _)| lot.0 == position).count();
            stuck.extend(std::iter::repeat_n(
                (position, self.sizes(position)),
                if repeats > 0 { TRIES_AT_A_DEPTH / 2 } else { 1 },
            ));
            if cutoff.is_finite() && stuck.len() > TRIES_IN_A_SEARCH {
                return Ok(false);
            }
            // It goes further back each time, and gives those lots their room first.
            let depth = stuck.len() / TRIES_AT_A_DEPTH;
            marks.truncate(marks.len().saturating_sub(depth * depth).max(1));
            self.back_to(marks.pop().unwrap_or_default());
            if stuck.len() > TRIES_WITHOUT_MORE_PACKS {
                packs.iter().for_each(|&(position, range)| self.lp.set_range(position, range));
            }
            if stuck.len() >= MOST_TRIES {
                stuck.clear();
                if !self.allow_breaches() {
                    return Ok(false);
                }
            }
            self.holds(clock, f64::INFINITY).await?;
            for &(position, sizes) in stuck.iter().rev() {
                self.pin(position, sizes, clock).await?;
            }
        }
        self.holds(clock, cutoff).await
    }
}
