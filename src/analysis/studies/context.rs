//! What every study works with: the scenario, the plan on show, and ways to solve and to report.

use super::budget::Budget;
use super::gaps::{Bracket, Difference, Standing};
use crate::fuzzy::{Goal, Goals, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfall, Shortfalls};
use crate::report::sheets::{self, Entry, Sheet};
use crate::report::{Block, Remedy, Report, shortfalls};
use crate::scenario::{Edit, Scenario};
use crate::solver::{Aim, Answer, Engine, Meter, Settings, Settled, Solver, Status};
use crate::text;
use itertools::Itertools;
use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;
use web_time::Instant;

/// Results that come faster than this are shown together.
const REPORT_INTERVAL: Duration = Duration::from_millis(200);

pub struct StudyContext<'a> {
    pub scenario: &'a Scenario,
    pub network: &'a Network,
    /// The plan on show, if there is one.
    pub plan: Option<CheckedPlan>,
    /// A single order's solves end by proof, so its studies need none.
    pub budget: Option<Budget<'a>>,
    pub meter: &'a Meter,
    /// On the score of the plan on show.
    bound: Cell<Option<f64>>,
    /// Proven.
    pub least_shortfalls: Shortfalls,
    /// Solves of this very plant fall no more short than the plan on show, so that they compare with it.
    settled: Cell<Option<Settled>>,
    show: &'a dyn Fn(Report),
    next_report: Cell<Instant>,
}

/// How a solve of a changed scenario went.
pub enum Outcome {
    Plan {
        plan: Box<CheckedPlan>,
        is_proven: bool,
        /// What the plan reaches of the solve's aim, and the bound on that.
        bracket: Bracket,
        least_shortfalls: Shortfalls,
    },
    NoPlan,
    OutOfTime,
    /// The change made the scenario invalid.
    Mistake(String),
}

impl Outcome {
    pub fn of(answer: Answer, aim: &Aim) -> Self {
        match answer.plan {
            Some(plan) => Outcome::Plan {
                bracket: Bracket { found: aim.value(plan.objectives()), bound: answer.bound },
                plan: Box::new(plan),
                is_proven: answer.status == Status::Optimal,
                least_shortfalls: answer.least_shortfalls,
            },
            None if answer.status == Status::Infeasible => Outcome::NoPlan,
            None => Outcome::OutOfTime,
        }
    }

    pub fn plan(&self) -> Option<&CheckedPlan> {
        if let Outcome::Plan { plan, .. } = self { Some(plan) } else { None }
    }

    pub fn mistake(&self) -> Option<&str> {
        if let Outcome::Mistake(cause) = self { Some(cause) } else { None }
    }

    pub fn objectives(&self) -> Option<&Objectives> {
        self.plan().map(CheckedPlan::objectives)
    }

    pub fn bracket(&self) -> Option<Bracket> {
        if let Outcome::Plan { bracket, .. } = self { Some(*bracket) } else { None }
    }

    pub fn standing(&self) -> Option<Standing<'_>> {
        let Outcome::Plan { ref plan, bracket, least_shortfalls, .. } = *self else { return None };
        Some(Standing { plan, bracket, least_shortfalls })
    }

    pub fn against(&self, other: &Self) -> Option<Difference> {
        Some(self.standing()?.against(other.standing()?))
    }

    pub fn bound(&self) -> Option<f64> {
        self.bracket()?.bound
    }

    /// Nothing if there was no solve.
    pub fn status(&self) -> Option<Status> {
        match self {
            Outcome::Plan { is_proven: true, .. } => Some(Status::Optimal),
            Outcome::Plan { .. } => Some(Status::Feasible),
            Outcome::NoPlan => Some(Status::Infeasible),
            Outcome::OutOfTime => Some(Status::Unknown),
            Outcome::Mistake(_) => None,
        }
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
        meter: &'a Meter,
        show: &'a dyn Fn(Report),
    ) -> Self {
        let budget = (!Engine::of(network).ends_by_proof()).then(|| Budget::new(network, None, meter));
        let least_shortfalls = Shortfalls::default();
        Self {
            settled: Cell::new(
                plan.as_ref().map(|plan| Settled { found: plan.shortfalls(), least: least_shortfalls }),
            ),
            least_shortfalls,
            scenario,
            network,
            plan,
            budget,
            meter,
            bound: Cell::new(None),
            show,
            next_report: Cell::new(Instant::now()),
        }
    }

    /// On the score and the shortfalls of the plan on show.
    pub fn with_bounds(self, bound: Option<f64>, least: Shortfalls) -> Self {
        self.settled.set(self.settled.get().map(|settled| Settled { least, ..settled }));
        Self { bound: Cell::new(bound), least_shortfalls: least, ..self }
    }

    /// For a front, which goes past a CO₂ target and always has a budget. `open` is the scenario without its target.
    pub fn for_a_front<'b>(
        &'b self,
        open: Option<&'b (Scenario, Network)>,
        seconds: Option<f64>,
    ) -> StudyContext<'b> {
        let (scenario, network) =
            open.map_or((self.scenario, self.network), |(scenario, network)| (scenario, network));
        let seconds = seconds.or(self.budget.as_ref().map(Budget::seconds));
        let context = StudyContext::new(scenario, network, self.plan.clone(), self.meter, self.show);
        let context = context.with_bounds(None, self.least_shortfalls);
        StudyContext { budget: Some(Budget::new(network, seconds, self.meter)), ..context }
    }

    /// Nothing if it has no target.
    pub fn without_target(&self) -> Option<(Scenario, Network)> {
        Some((self.scenario.without_target(), self.network.without_target()?))
    }

    /// For this very plant.
    pub fn solver(&self, aim: Aim, settings: Settings) -> Solver<'_> {
        Solver::new(self.network, aim, settings).sharing_shortfalls(&self.settled).metered(self.meter)
    }

    /// Whether differences are held against the gaps of the solves.
    pub fn marks_gaps(&self) -> bool {
        !Engine::of(self.network).ends_by_proof()
    }

    /// Shares the budget among so many solves.
    pub fn expect_solves(&self, solves: usize) {
        self.budget.iter().for_each(|budget| budget.share_among(solves));
    }

    pub fn lacks_time_for(&self, solves: usize) -> bool {
        self.budget.as_ref().is_some_and(|budget| budget.lacks_time_for(solves))
    }

    pub fn most_solves(&self) -> usize {
        self.budget.as_ref().map_or(usize::MAX, Budget::most_solves)
    }

    /// `blocks`, and then the budget if there is one.
    pub fn with_budget(&self, mut blocks: Vec<Block>, remarks: &[&str], untried: &[String]) -> Vec<Block> {
        let remarks = if self.marks_gaps() { remarks } else { &[] };
        blocks.extend(self.budget.as_ref().map(|budget| budget.block(remarks, untried)));
        blocks
    }

    /// Takes one solve, unless the bound of the plan on show is known or of no use.
    pub async fn find_bound(&self) {
        if self.marks_gaps() && self.bound.get().is_none() {
            self.bound.set(self.solve_near(self.scenario, self.plan.as_ref()).await.bound());
        }
    }

    /// Of the plan on show.
    pub fn bracket(&self) -> Option<Bracket> {
        Some(Bracket { found: self.goals().score(self.plan.as_ref()?.objectives()), bound: self.bound.get() })
    }

    /// Between a solve's plan and the plan on show.
    pub fn difference(&self, outcome: &Outcome) -> Option<Difference> {
        let base = Standing {
            plan: self.plan.as_ref()?,
            bracket: self.bracket()?,
            least_shortfalls: self.least_shortfalls,
        };
        Some(outcome.standing()?.against(base))
    }

    pub fn goals(&self) -> &Goals {
        &self.scenario.goals
    }

    /// Reports after `done` solves of `total`. The last report is never skipped.
    pub fn report(&self, done: usize, total: usize, blocks: impl FnOnce() -> Vec<Block>) {
        if done >= total || Instant::now() >= self.next_report.get() {
            self.report_now(done, total, blocks());
        }
    }

    /// Before work that has no reports of its own.
    pub fn report_now(&self, done: usize, total: usize, blocks: Vec<Block>) {
        (self.show)(Report { blocks, progress: (done, total) });
        self.next_report.set(Instant::now() + REPORT_INTERVAL);
    }

    pub fn conclude(&self, blocks: Vec<Block>) {
        self.report(0, 0, || blocks);
    }

    /// Ends the study with nothing but the reason.
    pub fn refuse(&self, reason: &str) {
        self.conclude(vec![Block::paragraph("", reason)]);
    }

    /// The plan on show. Without one, the study ends by saying so.
    pub fn require_plan(&self) -> Option<&CheckedPlan> {
        if self.plan.is_none() {
            self.refuse("This needs a plan, and the scenario has none.");
        }
        self.plan.as_ref()
    }

    pub fn settings(&self) -> Settings {
        self.settings_for(self.goals())
    }

    fn settings_for(&self, goals: &Goals) -> Settings {
        Settings::for_a_study(self.network, goals, self.budget.as_ref().map(Budget::seconds_a_solve))
    }

    /// A scenario that has not changed gets the very plan on show, and not another that is as good.
    pub async fn solve(&self, changed: &Scenario) -> Outcome {
        match self.plan.as_ref().zip(self.bracket()).filter(|_| changed == self.scenario) {
            Some((plan, bracket)) => {
                let least_shortfalls = self.least_shortfalls;
                let is_least = |kind| {
                    Bracket { found: least_shortfalls[kind], bound: Some(plan.shortfalls()[kind]) }
                        .is_closed()
                };
                let is_proven = bracket.is_closed() && Shortfall::ALL.into_iter().all(is_least);
                Outcome::Plan { plan: plan.clone().into(), is_proven, bracket, least_shortfalls }
            }
            None => self.solve_near(changed, self.plan.as_ref()).await,
        }
    }

    /// `near` is a plan for the same rows, which the change may have made invalid.
    pub async fn solve_near(&self, changed: &Scenario, near: Option<&CheckedPlan>) -> Outcome {
        match changed.validate() {
            Ok(network) => {
                let aim = Aim::Compromise(changed.goals.clone());
                let solver = Solver::new(&network, aim.clone(), self.settings_for(&changed.goals))
                    .starting_from(near.map(CheckedPlan::lots));
                let is_this_plant = Arc::ptr_eq(&changed.plant, &self.scenario.plant);
                let solver = if is_this_plant { solver.sharing_shortfalls(&self.settled) } else { solver };
                Outcome::of(solver.metered(self.meter).solve().await, &aim)
            }
            Err(faults) => {
                Outcome::Mistake(faults.iter().take(1).map(|fault| fault.on_page(&changed.plant)).collect())
            }
        }
    }

    /// A single order's plan is found again at once, so it need not come along.
    pub fn remedy(&self, label: &str, edit: Edit, plan: &CheckedPlan) -> Remedy {
        Remedy { label: label.into(), edit, plan: self.marks_gaps().then(|| plan.lots().clone()) }
    }

    pub fn objective(&self, goal: Goal, value: f64) -> String {
        text::objective(goal, value, self.network.currency())
    }

    pub fn heading(&self, goal: Goal) -> String {
        sheets::heading(goal, self.network.currency())
    }

    /// None unless the calendar allows any.
    pub fn shortfalls(&self) -> &'static [Shortfall] {
        if self.network.allows_shortfalls { &Shortfall::ALL } else { &[] }
    }

    /// `leading`, and then a heading for each of [`Self::shortfalls`].
    pub fn before_shortfalls<'b>(&self, leading: &[&'b str]) -> Vec<&'b str> {
        leading.iter().copied().chain(self.shortfalls().iter().map(|kind| kind.title())).collect()
    }

    /// The cells under those.
    pub fn shortfalls_of(&self, plan: &CheckedPlan) -> Vec<Entry> {
        self.shortfalls().iter().map(|&kind| Entry::amount(plan.shortfalls()[kind])).collect()
    }

    /// `leading`, and then a heading for satisfaction and for each objective.
    pub fn header(&self, leading: &[&str]) -> Vec<String> {
        let names = leading.iter().copied().chain([self.goals().score_name()]).map(String::from);
        names.chain(Goal::ALL.map(|goal| self.heading(goal))).collect()
    }

    /// The cells under [`Self::header`].
    pub fn row(&self, leading: impl IntoIterator<Item = Entry>, objectives: &Objectives) -> Vec<Entry> {
        let score = Entry::score(self.goals(), self.goals().score(objectives));
        leading
            .into_iter()
            .chain([score])
            .chain(Goal::ALL.map(|goal| Entry::amount(objectives[goal])))
            .collect()
    }

    /// The shortfalls, satisfaction and the objectives, as changes from `base`. Satisfaction's is in points.
    pub fn changes(&self, base: &CheckedPlan, plan: &CheckedPlan) -> Vec<Entry> {
        let shortfalls = self
            .shortfalls()
            .iter()
            .map(|&kind| Entry::Change(plan.shortfalls()[kind] - base.shortfalls()[kind], 2));
        let (base, objectives) = (base.objectives(), plan.objectives());
        let change = |goal: Goal| {
            Entry::Change(objectives[goal] - base[goal], if base[goal] < 1000.0 { 2 } else { 0 })
        };
        let gain = Entry::Change(100.0 * self.gain(base, objectives), 2);
        shortfalls.chain([gain]).chain(Goal::ALL.map(change)).collect()
    }

    /// The lots of plans for this plant, side by side.
    pub fn lots<'b>(
        &self,
        title: &str,
        plans: impl IntoIterator<Item = (&'b str, Option<&'b CheckedPlan>)>,
    ) -> Sheet {
        let plans = plans.into_iter().map(|(label, plan)| (label, plan.map(|plan| (self.network, plan))));
        sheets::side_by_side(title, &plans.collect::<Vec<_>>(), |_| true)
    }

    /// "cost +$15, CO₂ −5 kg, satisfaction −1.50 points", with shortfalls and lead time only if they change.
    pub fn changes_in_words(&self, base: &CheckedPlan, plan: &CheckedPlan) -> String {
        let shortfalls = shortfalls::changes(base.shortfalls(), plan.shortfalls());
        let (base, objectives) = (base.objectives(), plan.objectives());
        let changes = Goal::ALL.into_iter().filter_map(|goal| {
            let change = objectives[goal] - base[goal];
            let (noun, size) =
                (goal.noun(), self.objective(goal, text::rounded(change.abs(), -2, f64::round)));
            match change {
                ..=-0.005 => Some(format!("{noun} −{size}")),
                0.005.. => Some(format!("{noun} +{size}")),
                _ => (goal != Goal::LeadTime).then(|| format!("{noun} the same")),
            }
        });
        let points = text::signed(100.0 * self.gain(base, objectives), 2);
        let score = format!("{} {points} points", self.goals().score_name().to_lowercase());
        shortfalls.chain(changes).chain([score]).join(", ")
    }

    pub fn gain(&self, base: &Objectives, objectives: &Objectives) -> f64 {
        self.goals().score(objectives) - self.goals().score(base)
    }
}
