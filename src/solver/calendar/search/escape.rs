//! Two ways out of a local optimum, which take turns: simulated annealing and record-to-record travel.

use super::Search;
use super::neighbourhood::{Neighbourhood, Subproblem};
use super::round::WORK_A_NEIGHBOURHOOD;
use crate::solver::calendar::clock::OutOfTime;
use crate::solver::calendar::solution::Lots;

/// The work of an escape, for each pair of switches and at most.
const WORK_A_PAIR: u64 = 400;
const MOST_WORK: u64 = 5_000_000;
/// As shares of the gap between the draft and the bound: the heat of annealing, and how far travel may fall behind.
const HEAT: f64 = 2.0;
const DEVIATION: f64 = 0.2;
/// Annealing takes a window of periods with about this many switches.
const SWITCHES_TO_ANNEAL: usize = 400;
/// Travel gains by its number of steps, so its neighbourhoods grow only while they take less work than this.
const WORK_OF_A_QUICK_STEP: u64 = 100_000;

impl Search<'_> {
    /// Returns what the campaign's draft gains.
    pub(super) async fn escape(&mut self, index: usize, round: u64) -> Result<f64, OutOfTime> {
        let work = (WORK_A_PAIR * (self.model.switch_count() as u64).pow(2)).min(MOST_WORK);
        self.escapes += 1;
        let gain = match self.escapes % 2 {
            1 => self.anneal(index, work).await?,
            _ => self.travel(index, work).await?,
        };
        // A larger draft is seldom at a local optimum, even when its gains are small.
        let rest = (round / 2).max(round.saturating_sub(work / 2));
        Ok(gain + self.improve(index, Lots::Fractional, rest).await?)
    }

    fn gap_of(&self, subproblem: &Subproblem) -> f64 {
        (self.bound() - self.target.level(&subproblem.solution.objectives))
            .max(subproblem.objective.tolerance)
    }

    async fn anneal(&mut self, index: usize, work: u64) -> Result<f64, OutOfTime> {
        let (subproblem, periods) =
            (self.subproblem(&self.campaigns[index], Lots::Fractional), self.model.periods);
        let length = (periods * SWITCHES_TO_ANNEAL / self.model.switch_count().max(1)).max(2).min(periods);
        let first = self.dice.below(periods - length + 1);
        let window = Neighbourhood {
            switching: (0..self.model.items.len()).collect(),
            switch_periods: first..first + length,
            size_periods: first.saturating_sub(length)..periods.min(first + 2 * length),
            ..Neighbourhood::default()
        };
        let heat = HEAT * self.gap_of(&subproblem) * length as f64 / periods as f64;
        let better = subproblem.anneal(
            &window,
            (&mut self.clock, &mut self.dice),
            &mut self.pseudocosts,
            (heat, work),
        );
        let Some(better) = better.await? else { return Ok(0.0) };
        let gain = subproblem.objective.of(subproblem.solution) - subproblem.objective.of(&better);
        self.campaigns[index].draft = better;
        Ok(gain)
    }

    /// Each step turns a switch off and solves its neighbourhood, and is taken unless it ends far behind the draft.
    async fn travel(&mut self, index: usize, work: u64) -> Result<f64, OutOfTime> {
        let (last, mut gains, campaign) = (self.clock.work + work, 0.0, &mut self.campaigns[index]);
        let mut traveller = campaign.traveller.take().unwrap_or_else(|| campaign.draft.clone());
        while self.clock.work < last && !self.is_over() {
            let (subproblem, before) =
                (self.subproblem(&self.campaigns[index], Lots::Fractional), self.clock.work);
            let (objective, record) = (subproblem.objective, subproblem.objective.of(subproblem.solution));
            let limit = record + DEVIATION * self.gap_of(&subproblem);
            if objective.of(&traveller) > limit {
                traveller = subproblem.solution.clone();
            }
            let mut neighbourhood = self.steps.next(&traveller, false);
            let switch = self.steps.any_switch_on(&neighbourhood, &traveller);
            neighbourhood.kick = switch.map(|switch| (switch, limit - objective.of(&traveller)));
            let outcome = Subproblem { solution: &traveller, ..subproblem }
                .solve(&neighbourhood, &mut self.clock, &mut self.pseudocosts, WORK_A_NEIGHBOURHOOD)
                .await?;
            let gain =
                outcome.better.as_ref().map_or(0.0, |next| objective.of(&traveller) - objective.of(next));
            let spent = self.clock.work - before;
            self.steps.report(gain.max(0.0), spent, outcome.is_exhausted && spent < WORK_OF_A_QUICK_STEP);
            traveller = outcome.better.unwrap_or(traveller);
            if objective.of(&traveller) < record {
                gains += record - objective.of(&traveller);
                self.campaigns[index].draft = traveller.clone();
            }
            self.report();
        }
        self.campaigns[index].traveller = Some(traveller);
        Ok(gains)
    }
}
