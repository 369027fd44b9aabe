//! What the page says about the scenario: its mistakes, the plan on show, and how sure that plan is.

use crate::analysis::diagnosis::Reason;
use crate::analysis::payoff::Extremes;
use crate::fuzzy::{Goal, Goals, Objectives, Operator};
use crate::network::Network;
use crate::plan::{CheckedPlan, NamedPlan, Plan, Shortfalls};
use crate::report::price::{Cheapest, Price};
use crate::report::{shortfalls, summary};
use crate::scenario::{Fault, Place, Scenario};
use crate::solver::{Aim, Steadiness};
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

    /// Whether it is sought as the cheapest under a target.
    pub fn is_for_a_price(&self) -> bool {
        matches!(Aim::of(&self.network, &self.goals), Aim::Minimize(_))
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

/// Whether the baseline that the work has is of its present plant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum BaselineSearch {
    /// It came with the work, or has been found for this plant.
    #[default]
    Done,
    Due,
    Failed,
}

/// What goes with a CO₂ target.
#[derive(Clone, Default, PartialEq)]
pub struct TargetState {
    pub baseline: BaselineSearch,
    /// Proven.
    pub least_co2: f64,
    /// Of the plans that are known, from the cleanest to the cheapest.
    pub front: Rc<[Objectives]>,
    /// The cheapest and the cleanest.
    pub anchor_plans: Rc<[Plan]>,
    /// Proven, while cost is the only goal.
    pub least_cost: Option<f64>,
    /// Under this very target. It gives the price while other goals are on.
    pub cheapest: Option<Cheapest>,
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
    pub target: TargetState,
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

    pub fn cheapest_under_the_target(&self) -> Option<Cheapest> {
        match self.current()? {
            shown if shown.is_for_a_price() => {
                Some(Cheapest::of(&shown.plan, self.steadiness.as_ref(), self.target.least_cost))
            }
            _ => self.target.cheapest,
        }
    }

    /// Of the target of `scenario`, which the plan on show is for.
    pub fn price(&self, scenario: &Scenario) -> Option<Price> {
        let shown = self.current().filter(|_| self.target.baseline == BaselineSearch::Done)?;
        Price::new(
            scenario,
            (&shown.network, &shown.plan),
            self.cheapest_under_the_target()?,
            self.target.least_co2,
        )
    }

    /// How good the plan on show is known to be.
    pub fn certainty(&self) -> Option<String> {
        let shown = self.current()?;
        let cost = shown.plan.objectives().cost;
        let (shortfall, unit) = match shown.is_for_a_price() {
            true => (self.target.least_cost.map(|least| (cost - least) / cost.abs().max(1e-9)), "%"),
            false => (
                self.bound.filter(|_| !shown.goals.lack_a_curve()).map(|bound| bound - shown.score()),
                " points",
            ),
        };
        let is_proven = self.verdict == Verdict::Proven;
        Some(shortfall.map_or(summary::NOT_PROVEN.into(), |shortfall| {
            summary::certainty(is_proven, shortfall, unit)
                + if is_proven { "" } else { shortfalls::among(&shown.plan) }
        }))
    }

    pub fn fault_at(&self, place: Place) -> Option<&str> {
        let first = self.faults.get(self.faults.partition_point(|fault| fault.place < place))?;
        (first.place == place).then_some(&first.cause)
    }
}
