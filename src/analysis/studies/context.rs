//! What every study works with: the scenario, the plan on show, and ways to solve and to report.

use crate::analysis::report::{Block, Report};
use crate::fuzzy::{Goal, Goals, Objectives};
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, heading};
use crate::scenario::{Network, Scenario};
use crate::solver::{Aim, Settings, Solver, Status};
use crate::text;
use std::cell::Cell;
use std::time::Duration;
use web_time::Instant;

/// Results that come faster than this are shown together.
const REPORT_INTERVAL: Duration = Duration::from_millis(200);

pub struct StudyContext<'a> {
    pub scenario: &'a Scenario,
    pub network: &'a Network,
    /// The plan on show, if there is one.
    pub plan: Option<CheckedPlan>,
    show: &'a dyn Fn(Report),
    next_report: Cell<Instant>,
}

/// How a solve of a changed scenario went.
pub enum Outcome {
    Plan {
        plan: Box<CheckedPlan>,
        is_proven: bool,
    },
    NoPlan,
    OutOfTime,
    /// The change made the scenario invalid.
    Mistake(String),
}

impl Outcome {
    pub fn plan(&self) -> Option<&CheckedPlan> {
        if let Outcome::Plan { plan, .. } = self { Some(plan) } else { None }
    }

    pub fn objectives(&self) -> Option<&Objectives> {
        self.plan().map(CheckedPlan::objectives)
    }

    pub fn recycled_share(&self) -> Entry {
        self.plan().map_or(Entry::Empty, |plan| Entry::Share(plan.recycled_share()))
    }

    pub fn words(&self) -> &str {
        match self {
            Outcome::Plan { is_proven: true, .. } => "Proven best",
            Outcome::Plan { .. } => "Best found",
            Outcome::NoPlan => "No plan",
            Outcome::OutOfTime => "None found",
            Outcome::Mistake(_) => "Not valid",
        }
    }
}

impl<'a> StudyContext<'a> {
    pub fn new(
        scenario: &'a Scenario,
        network: &'a Network,
        plan: Option<CheckedPlan>,
        show: &'a dyn Fn(Report),
    ) -> Self {
        Self { scenario, network, plan, show, next_report: Cell::new(Instant::now()) }
    }

    pub fn goals(&self) -> &Goals {
        &self.scenario.goals
    }

    /// Reports after `done` solves of `total`. The last report is never skipped.
    pub fn report(&self, done: usize, total: usize, blocks: impl FnOnce() -> Vec<Block>) {
        if done >= total || Instant::now() >= self.next_report.get() {
            (self.show)(Report { blocks: blocks(), progress: (done, total) });
            self.next_report.set(Instant::now() + REPORT_INTERVAL);
        }
    }

    pub fn conclude(&self, blocks: Vec<Block>) {
        self.report(0, 0, || blocks);
    }

    /// The plan on show. Without one, the study ends by saying so.
    pub fn require_plan(&self) -> Option<&CheckedPlan> {
        if self.plan.is_none() {
            self.conclude(vec![Block::text(
                "",
                ["This needs a plan, and the scenario has none.".to_owned()],
            )]);
        }
        self.plan.as_ref()
    }

    pub fn settings(&self) -> Settings {
        self.settings_for(self.goals())
    }

    /// Small plants can afford the precision that the paper's figures have, unless goals make up for each other.
    fn settings_for(&self, goals: &Goals) -> Settings {
        let size = self.network.components.len() as f64;
        let is_quick = size <= 3.0 && goals.operator.share_of_least().is_none();
        Settings { gap: if is_quick { 1e-5 } else { 1e-4 }, seconds: (size / 50.0).clamp(2.0, 20.0) }
    }

    pub async fn solve(&self, changed: &Scenario) -> Outcome {
        match changed.validate() {
            Ok(network) => {
                let known =
                    self.plan.as_ref().and_then(|plan| CheckedPlan::new(&network, plan.lots().clone()).ok());
                let (aim, settings) =
                    (Aim::Compromise(changed.goals.clone()), self.settings_for(&changed.goals));
                outcome(Solver::new(&network, aim, settings).starting_from(known)).await
            }
            Err(faults) => {
                Outcome::Mistake(faults.iter().take(1).map(|fault| fault.on_page(&changed.plant)).collect())
            }
        }
    }

    pub fn objective(&self, goal: Goal, value: f64) -> String {
        text::objective(goal, value, &self.network.order.currency)
    }

    pub fn heading(&self, goal: Goal) -> String {
        heading(goal, &self.network.order.currency)
    }

    /// `leading`, and then a heading for satisfaction and for each objective.
    pub fn header(&self, leading: &[&str]) -> Vec<String> {
        let names = leading.iter().copied().chain([self.goals().score_name()]).map(String::from);
        names.chain(Goal::ALL.map(|goal| self.heading(goal))).collect()
    }

    /// The cells under [`Self::header`].
    pub fn figures(&self, objectives: Option<&Objectives>) -> Vec<Entry> {
        let Some(objectives) = objectives else { return vec![Entry::Empty; 4] };
        [Entry::score(self.goals(), self.goals().score(objectives))]
            .into_iter()
            .chain(Goal::ALL.map(|goal| Entry::amount(objectives[goal])))
            .collect()
    }

    /// The same cells, as changes from `base`. Satisfaction's is in points.
    pub fn changes(&self, base: &Objectives, outcome: &Outcome) -> Vec<Entry> {
        let Some(objectives) = outcome.objectives() else {
            return vec![Entry::text(outcome.words()), Entry::Empty, Entry::Empty, Entry::Empty];
        };
        let change = |goal: Goal| {
            Entry::Change(objectives[goal] - base[goal], if base[goal] < 1000.0 { 2 } else { 0 })
        };
        [Entry::Change(100.0 * self.gain(base, objectives), 2)]
            .into_iter()
            .chain(Goal::ALL.map(change))
            .collect()
    }

    pub fn gain(&self, base: &Objectives, objectives: &Objectives) -> f64 {
        self.goals().score(objectives) - self.goals().score(base)
    }
}

pub async fn outcome(solver: Solver<'_>) -> Outcome {
    let answer = solver.solve().await;
    match answer.plan {
        Some(plan) => Outcome::Plan { plan: Box::new(plan), is_proven: answer.status == Status::Optimal },
        None if answer.status == Status::Infeasible => Outcome::NoPlan,
        None => Outcome::OutOfTime,
    }
}
