//! What the page says about the scenario: its mistakes, the plan on show, and how sure that plan is.

use crate::analysis::diagnosis::Reason;
use crate::analysis::payoff::Extremes;
use crate::fuzzy::{Goal, Goals, Objectives, Operator};
use crate::network::Network;
use crate::plan::{CheckedPlan, NamedPlan, Shortfalls};
use crate::report::{shortfalls, summary};
use crate::scenario::{Fault, Place};
use crate::solver::Steadiness;
use std::rc::Rc;

/// A checked plan, with the plant and the curves that it was last good for.
#[derive(Clone)]
pub struct Shown {
    pub network: Rc<Network>,
    pub goals: Goals,
    pub plan: Rc<CheckedPlan>,
    /// Those of its work.
    pub closed_periods: usize,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.plan, &other.plan) && self.goals == other.goals
    }
}

impl Shown {
    /// Nothing while a curve is missing.
    pub fn satisfaction(&self) -> Option<f64> {
        (!self.goals.lack_a_curve()).then(|| self.goals.satisfaction(self.plan.objectives()))
    }

    pub fn score(&self) -> f64 {
        self.goals.score(self.plan.objectives())
    }

    pub fn named(&self) -> NamedPlan {
        NamedPlan::new(&self.network, self.plan.lots())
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
pub struct PlanState {
    /// In the order of their places.
    pub faults: Rc<Vec<Fault>>,
    pub shown: Option<Shown>,
    /// The plan on show is for an earlier scenario.
    pub out_of_date: bool,
    /// The plan on show came with the work, or back with an undo, and stays until the scenario changes.
    pub is_carried: bool,
    /// The plan as it was before the latest drag or edit.
    pub before: Option<Shown>,
    pub verdict: Verdict,
    pub bound: Option<f64>,
    /// Proven.
    pub least_shortfalls: Shortfalls,
    /// Present if the plan on show follows the one before.
    pub steadiness: Option<Steadiness>,
    pub extremes: Option<Extremes>,
    /// That the plan on show fills the order.
    pub chance: Option<f64>,
}

impl PlanState {
    pub fn current(&self) -> Option<&Shown> {
        self.shown.as_ref().filter(|_| !self.out_of_date)
    }

    /// The values that the plant can reach. They take in the plan on show, which may come from a longer search,
    /// or pay no heed to a goal that is off.
    pub fn reach(&self, goal: Goal, operator: &Operator) -> Option<[f64; 2]> {
        let [best, worst] = self.extremes?.range(goal, operator);
        let own = self.current().map_or(best, |shown| shown.plan.objectives()[goal]);
        Some([best.min(own), worst.max(own)])
    }

    /// The cheapest plan's objectives, and what the plan on show gives up and gains against it. Nothing if
    /// that costs no more.
    pub fn against_the_cheapest(&self) -> Option<(Objectives, String)> {
        let (shown, cheapest) = (self.current()?, self.extremes?.cheapest());
        Some((
            cheapest,
            summary::against_the_cheapest(shown.plan.objectives(), &cheapest, shown.network.currency())?,
        ))
    }

    /// How good the plan on show is known to be.
    pub fn certainty(&self) -> Option<String> {
        let shown = self.current()?;
        let shortfall = self.bound.filter(|_| !shown.goals.lack_a_curve()).map(|bound| bound - shown.score());
        let is_proven = self.verdict == Verdict::Proven;
        Some(shortfall.map_or(summary::NOT_PROVEN.into(), |shortfall| {
            summary::certainty(is_proven, shortfall, " points")
                + if is_proven { "" } else { shortfalls::among(&shown.plan) }
        }))
    }

    pub fn fault_at(&self, place: Place) -> Option<&str> {
        let first = self.faults.get(self.faults.partition_point(|fault| fault.place < place))?;
        (first.place == place).then_some(&first.cause)
    }
}
