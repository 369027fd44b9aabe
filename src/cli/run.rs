//! The solve that each command starts with.

use super::arguments::{PlanOptions, SolveOptions};
use super::files;
use super::progress::Line;
use crate::analysis::payoff::Extremes;
use crate::analysis::{self, assumptions, diagnosis};
use crate::formats::{Refusal, answer};
use crate::fuzzy::{Goal, Goals};
use crate::network::Network;
use crate::plan::{Figure, Plan, Shortfall};
use crate::report::steadiness;
use crate::scenario::Scenario;
use crate::solver::{Aim, Answer, LastPlan, Meter, Settings, Solver, Status};
use crate::task;

/// One solve, with the reasons if it has no plan.
pub struct Run {
    pub scenario: Scenario,
    pub network: Network,
    pub aim: Aim,
    /// The shortfall that is minimised. The aim is then cost, which comes after it.
    pub asked: Option<Shortfall>,
    pub answer: Answer,
    pub reasons: Vec<String>,
    /// Of all the solves that went into it, or into a question about it.
    pub meter: Meter,
}

impl Run {
    /// As `relot solve` does it, with the files that it reads and writes.
    pub fn as_asked(asked: &PlanOptions) -> Result<Self, Refusal> {
        Self::with_files(asked, |scenario, network, last| {
            Ok(Self::following(scenario, network, asked.minimize, &asked.options, last))
        })
    }

    /// `solve` gets the plan to start from.
    pub fn with_files(
        PlanOptions { file, start_from, out, decimal, .. }: &PlanOptions,
        solve: impl FnOnce(Scenario, Network, Option<Plan>) -> Result<Self, Refusal>,
    ) -> Result<Self, Refusal> {
        let out = out.as_ref().map(|out| files::plan_destination(out, *decimal, file)).transpose()?;
        let (scenario, network) = files::open(file)?;
        let last = start_from.as_ref().map(|source| files::last_plan(source, &network)).transpose()?;
        let run = solve(scenario, network, last)?;
        if let (Some(out), Some(plan)) = (out, &run.answer.plan) {
            files::save_plan(&run, plan, &out)?;
        }
        Ok(run)
    }

    pub fn new(
        scenario: Scenario,
        network: Network,
        minimize: Option<Figure>,
        options: &SolveOptions,
    ) -> Self {
        Self::following(scenario, network, minimize, options, None)
    }

    pub fn following(
        mut scenario: Scenario,
        network: Network,
        minimize: Option<Figure>,
        options: &SolveOptions,
        last: Option<Plan>,
    ) -> Self {
        let settings = options.settings();
        let meter = options.meter();
        if minimize.is_none() {
            fit_missing_curves(&mut scenario, &network, settings, &meter);
        }
        let (aim, asked) = match minimize {
            Some(Figure::Goal(goal)) => (Aim::Minimize(goal), None),
            Some(Figure::Shortfall(kind)) => (Aim::Minimize(Goal::Cost), Some(kind)),
            // With no plan to fit the curves to, what is left to ask is whether there is one after all.
            None if scenario.goals.lack_a_curve() => (Aim::Minimize(Goal::Cost), None),
            None => (Aim::Compromise(scenario.goals.clone()), None),
        };
        let solver = Solver::new(&network, aim.clone(), settings).asked_for(asked).metered(&meter);
        let answer = search(solver, last.as_ref(), Line::new(&aim, asked, network.currency()));
        let reasons = match answer.status {
            Status::Infeasible => {
                diagnosis::sentences(&task::finish(diagnosis::explain(&network, settings.seconds, &meter)))
            }
            _ => Vec::new(),
        };
        Self { scenario, network, aim, asked, answer, reasons, meter }
    }

    pub fn solved(&self) -> answer::Solved {
        answer::Solved {
            reasons: self.reasons.clone(),
            notes: self.notes(),
            stopped_by_clock: self.meter.is_stopped_by_clock(),
            ..answer::Solved::new(&self.scenario.goals, &self.network, &self.answer)
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let (network, plan) = (&self.network, self.answer.plan.as_ref());
        let held =
            plan.zip(self.answer.steadiness).map(|(plan, held)| steadiness::in_words(network, plan, &held));
        held.into_iter().chain(assumptions::notes(network, &self.scenario.goals, plan)).collect()
    }

    /// Curves that fit, if the scenario's own leave every plan without satisfaction.
    pub fn curves_to_offer(&self, settings: Settings) -> Option<Goals> {
        let (Aim::Compromise(goals), Some(plan)) = (&self.aim, &self.answer.plan) else { return None };
        (goals.score(plan.objectives()) <= 0.0).then_some(())?;
        Some(analysis::fit::all(goals, &extremes(&self.network, settings, &self.meter)?))
    }
}

pub fn search<'a>(solver: Solver<'a>, last: Option<&'a Plan>, mut progress: Line) -> Answer {
    let solver = solver.following(last.map(|lots| LastPlan { lots, holds_still: true }));
    task::finish(solver.solve_watched(&mut |answer| progress.show(answer)))
}

/// The three solves share one time limit.
fn extremes(network: &Network, settings: Settings, meter: &Meter) -> Option<Extremes> {
    task::finish(Extremes::find(network, settings.seconds / Goal::ALL.len() as f64, meter))
}

pub fn fit_missing_curves(scenario: &mut Scenario, network: &Network, settings: Settings, meter: &Meter) {
    if scenario.goals.lack_a_curve()
        && let Some(extremes) = extremes(network, settings, meter)
    {
        scenario.goals = analysis::fit::left_out(&scenario.goals, &extremes);
    }
}
