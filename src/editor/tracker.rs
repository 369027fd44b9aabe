//! Keeps the plan's state in step with the work, and with the answers that arrive.

use super::Work;
use super::front::KnownFront;
use super::state::{BaselineSearch, PlanState, Shown, TargetState, Verdict};
use crate::analysis::anchors::{Anchors, Point};
use crate::fuzzy::{Goals, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, NamedPlan, Plan, Shortfalls};
use crate::scenario::{Fault, Plant, check_curves};
use crate::solver::{Aim, Engine, Found, Status, Steadiness};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

/// A drag changes no rule, so earlier plans stay valid, and one of them may suit the new curves best.
/// It keeps as many as have this many lots between them.
const LOTS_REMEMBERED: usize = 500_000;
const PLANS_REMEMBERED: (usize, usize) = (4, 512);
/// A calendar's search seldom ends with the same plan twice, so an undo brings back one of this many.
const EARLIER_CALENDARS: usize = 12;

const HAS_MISTAKES: &str = "The scenario has mistakes.";

type Question = (Rc<Network>, Goals);
type Validated = Result<Rc<Network>, Vec<Fault>>;

#[derive(Default)]
pub struct Tracker {
    pub state: PlanState,
    validated: Option<(Arc<Plant>, Validated)>,
    /// The scenario to solve, unless it has mistakes.
    question: Option<Question>,
    plans: VecDeque<Rc<CheckedPlan>>,
    pub front: KnownFront,
    closed_periods: usize,
    /// Each with whether its search had ended.
    earlier_calendars: VecDeque<(Shown, bool)>,
    /// What was on show as the latest step began, even if it was out of date.
    at_start_of_step: Option<Shown>,
}

impl Tracker {
    /// Takes in the work as it now stands, and returns whether there is a new question to answer.
    pub fn review(&mut self, work: &Work) -> bool {
        let (plant, goals) = (&work.scenario.plant, &work.scenario.goals);
        if !self.validated.as_ref().is_some_and(|(known, _)| Arc::ptr_eq(known, plant)) {
            self.leave_plant_for(plant);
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
        self.state.faults = Rc::new(faults);
        if matches!((&question, &self.question), (Some(new), Some(old)) if Rc::ptr_eq(&new.0, &old.0) && new.1 == old.1)
        {
            return false;
        }
        let was_fitted =
            |(new, old): (&Question, &Question)| Rc::ptr_eq(&new.0, &old.0) && new.1.are_given_like(&old.1);
        let stays_carried =
            self.state.is_carried && question.as_ref().zip(self.question.as_ref()).is_some_and(was_fitted);
        (self.question, self.closed_periods) = (question, work.closed_periods);
        self.state.verdict = if self.question.is_some() { Verdict::Searching } else { Verdict::Mistakes };
        (self.state.bound, self.state.out_of_date) = (None, true);
        (self.state.is_carried, self.state.chance) = (false, None);
        (self.state.steadiness, self.state.target.least_cost) = (None, None);
        if self.question.is_none() {
            // The plans for half-typed numbers on the way to a mistake are of no interest.
            self.state.shown = self.at_start_of_step.clone();
        }
        let is_of_this_work =
            |(shown, _): &&(Shown, bool)| Arc::ptr_eq(&shown.network.plant, plant) && shown.goals == *goals;
        let undone = self.earlier_calendars.iter().find(is_of_this_work).cloned();
        match self.state.shown.clone().filter(|_| stays_carried).map(|shown| (shown, true)).or(undone) {
            Some((carried, true)) => self.show_carried(carried.plan),
            // Its search goes on from it.
            Some((unfinished, false)) => {
                self.plans.push_back(unfinished.plan);
                self.show_best_known();
            }
            None => {
                self.admit_from_the_front();
                self.show_best_known();
            }
        }
        self.question.is_some()
    }

    fn leave_plant_for(&mut self, plant: &Plant) {
        if self.is_about(plant) {
            let plans = std::mem::take(&mut self.plans);
            self.add_to_the_front(plans.iter().map(|plan| Point::from(&**plan)));
            self.state.target.cheapest = None;
        } else {
            self.plans.clear();
            self.front = KnownFront::default();
            let baseline = if self.validated.is_some() { BaselineSearch::Due } else { BaselineSearch::Done };
            self.state.target = TargetState { baseline, ..TargetState::default() };
            (self.state.extremes, self.state.least_shortfalls) = (None, Shortfalls::default());
        }
        self.validated = None;
    }

    /// Whether its extremes and its front hold for that plant.
    pub fn is_about(&self, plant: &Plant) -> bool {
        self.validated.as_ref().is_some_and(|(known, _)| known.is_same_but_for_target(plant))
    }

    pub fn take_anchors(&mut self, anchors: Option<Anchors>) {
        let Some(anchors) = anchors else { return self.state.target.baseline = BaselineSearch::Failed };
        let target = &mut self.state.target;
        (target.baseline, target.least_co2) = (BaselineSearch::Done, anchors.least_co2);
        target.anchor_plans = [anchors.cheapest.lots.clone(), anchors.cleanest.lots.clone()].into();
        self.front.set_anchors(anchors, self.most_plans());
        self.state.target.front = self.front.figures();
    }

    pub fn add_to_the_front(&mut self, points: impl IntoIterator<Item = Point>) {
        self.front.add(points, self.most_plans());
        self.state.target.front = self.front.figures();
    }

    pub fn admit_from_the_front(&mut self) {
        let network = self.network().filter(|network| network.plant.order.co2_target_kg.is_some());
        self.take_candidate(network.and_then(|network| self.front.cheapest_under(network.co2_cap)));
    }

    fn most_plans(&self) -> usize {
        let lots = 1 + self.network().map_or(0, Network::lot_count);
        (LOTS_REMEMBERED / lots).clamp(PLANS_REMEMBERED.0, PLANS_REMEMBERED.1)
    }

    fn aim(&self) -> Option<Aim> {
        self.question.as_ref().map(|(network, goals)| Aim::of(network, goals))
    }

    /// The state's own bound is always on the score.
    fn take_bounds(&mut self, found: &Found) {
        (self.state.bound, self.state.least_shortfalls) = (found.bound, found.least_shortfalls);
        if let (Some(Aim::Minimize(_)), Some((_, goals))) = (self.aim(), &self.question) {
            self.state.target.least_cost = found.bound;
            self.state.bound =
                found.bound.map(|cost| goals.score(&Objectives { cost, ..Objectives::default() }));
        }
    }

    /// Before a drag or an edit, so that the plan can be compared with what it was.
    pub fn note_before(&mut self) {
        self.at_start_of_step = self.state.shown.clone();
        if let Some(shown) = self.state.current().cloned() {
            let is_settled = self.state.verdict != Verdict::Searching || self.state.is_carried;
            if !Engine::of(&shown.network).ends_by_proof() {
                self.earlier_calendars.truncate(EARLIER_CALENDARS - 1);
                self.earlier_calendars.push_front((shown.clone(), is_settled));
            }
            self.state.before = Some(shown);
        }
    }

    /// Shows the plan of a link or a file if it passes the checker. A search then only says how good it is.
    pub fn carry(&mut self, plan: &NamedPlan) -> Result<(), String> {
        self.carry_lots(plan.resolve(self.network().ok_or(HAS_MISTAKES)?)?)
    }

    pub fn carry_lots(&mut self, lots: Plan) -> Result<(), String> {
        let plan = CheckedPlan::new(self.network().ok_or(HAS_MISTAKES)?, lots)?;
        self.show_carried(Rc::new(plan));
        Ok(())
    }

    fn show_carried(&mut self, plan: Rc<CheckedPlan>) {
        self.plans.push_back(plan.clone());
        self.show(plan);
        self.state.is_carried = true;
    }

    /// Lets the search replace the plan that was carried.
    pub fn release_carried(&mut self) {
        if std::mem::take(&mut self.state.is_carried) {
            self.note_before();
        }
    }

    /// The plant in question, unless the scenario has mistakes.
    pub fn network(&self) -> Option<&Network> {
        self.question.as_ref().map(|(network, _)| &**network)
    }

    fn show(&mut self, plan: Rc<CheckedPlan>) {
        if let Some((network, goals)) = self.question.clone().filter(|_| !self.state.is_carried) {
            self.state
                .chance
                .take_if(|_| self.state.shown.as_ref().is_some_and(|shown| !Rc::ptr_eq(&shown.plan, &plan)));
            self.state.shown = Some(Shown { network, goals, plan, closed_periods: self.closed_periods });
            self.state.out_of_date = false;
        }
    }

    fn show_best_known(&mut self) {
        let Some(aim) = self.aim() else { return };
        let best = self.plans.iter().max_by_key(|plan| aim.rank(plan));
        best.cloned().into_iter().for_each(|plan| self.show(plan));
    }

    /// Checks a plan against the present plant, whatever it was solved for, and remembers it if it passes.
    fn admit(&mut self, plan: Option<Plan>) -> Option<Rc<CheckedPlan>> {
        let plan = Rc::new(CheckedPlan::new(&self.question.as_ref()?.0, plan?).ok()?);
        self.plans.retain(|known| {
            (known.objectives(), known.shortfalls()) != (plan.objectives(), plan.shortfalls())
        });
        self.plans.push_back(plan.clone());
        self.plans.drain(..self.plans.len().saturating_sub(self.most_plans()));
        Some(plan)
    }

    /// Of an answer to earlier curves, or of a remedy. It is shown only while it is the best known.
    pub fn take_candidate(&mut self, plan: Option<Plan>) {
        if self.admit(plan).is_some() && self.state.verdict == Verdict::Searching {
            self.show_best_known();
        }
    }

    pub fn take_so_far(&mut self, found: Found) {
        self.take_bounds(&found);
        self.heed(found.steadiness);
        self.take_candidate(found.plan);
    }

    /// A plan that holds still is shown though a better one is known.
    fn heed(&mut self, steadiness: Option<Steadiness>) {
        self.state.steadiness = steadiness;
        if steadiness.is_some() {
            self.plans.clear();
        }
    }

    pub fn take_final(&mut self, found: Found) {
        let status = found.status;
        self.take_bounds(&found);
        self.heed(found.steadiness);
        match (status, self.admit(found.plan)) {
            (Status::Optimal, Some(plan)) if self.carries_a_worse_plan_than(&plan) => self.stop(),
            // The solver's own plan, and not the best remembered, so that a link shows everyone the same.
            (Status::Optimal, Some(plan)) => {
                self.show(plan);
                self.state.verdict = Verdict::Proven;
            }
            (Status::Infeasible, _) if !self.state.is_carried => {
                (self.state.verdict, self.state.shown) = (Verdict::NoPlan(None), None)
            }
            _ => self.stop(),
        }
        self.state.target.cheapest = self.state.cheapest_under_the_target();
    }

    fn carries_a_worse_plan_than(&self, plan: &CheckedPlan) -> bool {
        let carried = self.state.current().filter(|_| self.state.is_carried);
        carried.zip(self.aim()).is_some_and(|(own, aim)| aim.rank(&own.plan) < aim.rank(plan))
    }

    pub fn search_again(&mut self) {
        if self.question.is_some() {
            self.state.verdict = Verdict::Searching;
        }
    }

    pub fn stop(&mut self) {
        if self.state.verdict == Verdict::Searching {
            self.state.verdict = Verdict::Unproven;
            self.show_best_known();
        }
    }
}
