//! What the page says about the scenario: its mistakes, the plan on show, and how sure that plan is.

use super::Work;
use crate::analysis::diagnosis::Reason;
use crate::analysis::summary;
use crate::fuzzy::Goals;
use crate::plan::CheckedPlan;
use crate::scenario::{Fault, Network, Place, Plant, check_curves};
use crate::solver::Status;
use crate::worker::planner::Found;
use std::collections::VecDeque;
use std::rc::Rc;

/// A drag changes no rule, so earlier plans stay valid, and one of them may suit the new curves best.
const PLANS_REMEMBERED: usize = 32;

/// A checked plan, with the plant and the curves that it was last good for.
#[derive(Clone)]
pub struct Shown {
    pub network: Rc<Network>,
    pub goals: Goals,
    pub plan: Rc<CheckedPlan>,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.plan, &other.plan) && self.goals == other.goals
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Verdict {
    /// The scenario has mistakes, so nothing is being solved.
    #[default]
    Mistakes,
    Searching,
    Proven,
    /// The search ended, or was stopped, before its proof.
    Unproven,
    /// The reasons arrive a little later.
    NoPlan(Option<Vec<Reason>>),
}

#[derive(Clone, Default, PartialEq)]
pub struct Outlook {
    /// In the order of their places.
    pub faults: Rc<Vec<Fault>>,
    pub shown: Option<Shown>,
    /// The plan on show is for an earlier scenario.
    pub out_of_date: bool,
    pub verdict: Verdict,
    pub bound: Option<f64>,
}

impl Outlook {
    pub fn current(&self) -> Option<&Shown> {
        self.shown.as_ref().filter(|_| !self.out_of_date)
    }

    /// How good the plan on show is known to be.
    pub fn certainty(&self) -> Option<String> {
        let shown = self.current()?;
        let shortfall = self.bound.map(|bound| bound - shown.goals.score(shown.plan.objectives()));
        Some(shortfall.map_or("A valid plan, not proven best".into(), |shortfall| {
            summary::certainty(self.verdict == Verdict::Proven, shortfall, " points")
        }))
    }

    pub fn fault_at(&self, place: Place) -> Option<&str> {
        let first = self.faults.get(self.faults.partition_point(|fault| fault.place < place))?;
        (first.place == place).then_some(&first.cause)
    }
}

type Validated = Result<Rc<Network>, Vec<Fault>>;

#[derive(Default)]
pub struct Board {
    pub outlook: Outlook,
    validated: Option<(Rc<Plant>, Validated)>,
    /// The scenario to solve, unless it has mistakes.
    question: Option<(Rc<Network>, Goals)>,
    plans: VecDeque<Rc<CheckedPlan>>,
}

impl Board {
    /// Takes in the work as it now stands, and returns whether there is a new question to answer.
    pub fn review(&mut self, work: &Work) -> bool {
        let (plant, goals) = (&work.scenario.plant, &work.scenario.goals);
        if !self.validated.as_ref().is_some_and(|(known, _)| Rc::ptr_eq(known, plant)) {
            self.validated = None;
            self.plans.clear();
        }
        let (_, validated) =
            self.validated.get_or_insert_with(|| (plant.clone(), Network::new(plant.clone()).map(Rc::new)));
        let in_tables = validated.as_ref().err().into_iter().flatten().cloned();
        let faults = Fault::merged(work.draft_faults(), in_tables.chain(check_curves(goals)));

        let question = validated
            .as_ref()
            .ok()
            .filter(|_| faults.is_empty())
            .map(|network| (network.clone(), goals.clone()));
        self.outlook.faults = Rc::new(faults);
        if matches!((&question, &self.question), (Some(new), Some(old)) if Rc::ptr_eq(&new.0, &old.0) && new.1 == old.1)
        {
            return false;
        }
        self.question = question;
        self.outlook.verdict = if self.question.is_some() { Verdict::Searching } else { Verdict::Mistakes };
        (self.outlook.bound, self.outlook.out_of_date) = (None, true);
        self.show_best_known();
        self.question.is_some()
    }

    pub fn has_question(&self) -> bool {
        self.question.is_some()
    }

    fn show(&mut self, plan: Rc<CheckedPlan>) {
        if let Some((network, goals)) = self.question.clone() {
            (self.outlook.shown, self.outlook.out_of_date) = (Some(Shown { network, goals, plan }), false);
        }
    }

    fn show_best_known(&mut self) {
        let Some((_, goals)) = &self.question else { return };
        let best = self
            .plans
            .iter()
            .max_by(|a, b| goals.level(a.objectives()).total_cmp(&goals.level(b.objectives())));
        best.cloned().into_iter().for_each(|plan| self.show(plan));
    }

    /// Checks a plan against the present plant, whatever it was solved for, and remembers it if it passes.
    fn admit(&mut self, found: Found) -> Option<Rc<CheckedPlan>> {
        let plan = Rc::new(CheckedPlan::new(&self.question.as_ref()?.0, found.plan?).ok()?);
        self.plans.retain(|known| known.objectives() != plan.objectives());
        self.plans.push_back(plan.clone());
        self.plans.drain(..self.plans.len().saturating_sub(PLANS_REMEMBERED));
        Some(plan)
    }

    /// An answer to earlier curves. Its plan is shown only while it is the best known for the present ones.
    pub fn take_stale(&mut self, found: Found) {
        if self.admit(found).is_some() && self.outlook.verdict == Verdict::Searching {
            self.show_best_known();
        }
    }

    pub fn take_so_far(&mut self, found: Found) {
        self.outlook.bound = found.bound;
        self.take_stale(found);
    }

    pub fn take_final(&mut self, found: Found) {
        let status = found.status;
        self.outlook.bound = found.bound;
        match (status, self.admit(found)) {
            // The solver's own plan, and not the best remembered, so that a link shows everyone the same.
            (Status::Optimal, Some(plan)) => {
                self.show(plan);
                self.outlook.verdict = Verdict::Proven;
            }
            (Status::Infeasible, _) => {
                (self.outlook.verdict, self.outlook.shown) = (Verdict::NoPlan(None), None)
            }
            _ => self.stop(),
        }
    }

    pub fn take_reasons(&mut self, reasons: Vec<Reason>) {
        self.outlook.verdict = Verdict::NoPlan(Some(reasons));
    }

    pub fn search_again(&mut self) {
        if self.has_question() {
            self.outlook.verdict = Verdict::Searching;
        }
    }

    pub fn stop(&mut self) {
        if self.outlook.verdict == Verdict::Searching {
            self.outlook.verdict = Verdict::Unproven;
            self.show_best_known();
        }
    }
}
