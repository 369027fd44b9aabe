//! After the aim, each goal in turn is lowered as far as it goes with no loss to the others.

use super::{Aim, Deadline, Progress, Solver, Watch, Work};
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::plan::CheckedPlan;
use crate::sorting::Sort;

pub struct Step {
    pub from: CheckedPlan,
    pub goal: Goal,
    pub caps: Objectives,
    pub operations_left: u64,
}

impl Solver<'_> {
    /// `take` is the engine's search for one step. It ends by counted work, so alike on every machine.
    pub(super) async fn run_second_phase(
        &self,
        progress: &mut Progress,
        deadline: Deadline,
        watch: &mut Watch<'_>,
        take: impl AsyncFn(Step) -> (Option<CheckedPlan>, Work),
    ) {
        let Some(mut plan) = progress.plan.clone().filter(|_| self.second_phase) else { return };
        let turns = self.turns(plan.objectives());
        for (index, &goal) in turns.iter().enumerate() {
            let operations_left = deadline.operations().saturating_sub(progress.work.operations);
            progress.work.is_stopped_by_clock |= operations_left > 0 && deadline.is_past();
            if operations_left == 0 || deadline.is_past() {
                break;
            }
            watch(&|| self.answer(progress.clone()));
            // No objective may rise, but a goal that is off holds nothing back before its own turn.
            let is_free = |goal: Goal| turns[index + 1..].contains(&goal) && self.is_off(goal);
            let caps =
                PerGoal::from_fn(
                    |goal| if is_free(goal) { self.caps[goal] } else { plan.objectives()[goal] },
                );
            let (better, work) = take(Step { from: plan.clone(), goal, caps, operations_left }).await;
            plan = better.unwrap_or(plan);
            (progress.plan, progress.work) = (Some(plan.clone()), progress.work + work);
        }
    }

    fn is_off(&self, goal: Goal) -> bool {
        matches!(&self.aim, Aim::Compromise(goals) if goals.operator.off[goal])
    }

    /// The least satisfied goal gains first, and those that are off last.
    fn turns(&self, objectives: &Objectives) -> Vec<Goal> {
        let mut turns = Goal::ALL.to_vec();
        match &self.aim {
            Aim::Compromise(goals) => {
                let level = |goal: Goal| {
                    if self.is_off(goal) { f64::INFINITY } else { goals[goal].level(objectives[goal]) }
                };
                turns.sort_with(|&a, &b| level(a).total_cmp(&level(b)));
            }
            Aim::Minimize(minimized) => turns.retain(|goal| goal != minimized),
        }
        turns
    }
}
