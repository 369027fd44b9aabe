//! The two plans that a CO₂ target lies between, the cheapest and the cleanest, and the target that they allow.

use super::usual_rule;
use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, Plan, Shortfalls};
use crate::report::price::GAP_THAT_MATTERS;
use crate::scenario::{Against, Baseline, Co2Target, Scenario};
use crate::solver::{Aim, Meter, NO_CAPS, Settings, Settled, Solver};
use crate::text;
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::sync::Arc;

/// Of the cheapest plan's time: for a first look at the least CO₂, and for the search if the target is below that.
const SHARE_FOR_A_FIRST_LOOK: f64 = 0.3;
pub const SHARE_FOR_THE_LEAST_CO2: f64 = 0.6;

/// Between the two, each in the middle of the widest stretch that is left.
const POINTS_BETWEEN: usize = 15;

/// A plan on its way from the search that checked it. It is checked again before it is shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub lots: Plan,
    pub objectives: Objectives,
    pub shortfalls: Shortfalls,
}

impl From<&CheckedPlan> for Point {
    fn from(plan: &CheckedPlan) -> Self {
        Self { lots: plan.lots().clone(), objectives: *plan.objectives(), shortfalls: plan.shortfalls() }
    }
}

/// Of a plant with no target. Neither plan falls more short than it must.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Anchors {
    pub cheapest: Point,
    pub cleanest: Point,
    pub settled: Settled,
    /// Proven.
    pub least_co2: f64,
    /// Whether the search for the cleanest has had its full time.
    pub is_thorough: bool,
    of_the_cheapest: Arc<Baseline>,
    /// Or why the rule gives no plan.
    pub of_the_usual_rule: Result<Arc<Baseline>, String>,
}

impl Anchors {
    /// For the plant of `network` without its target. Both searches start from those of `known` that are
    /// valid. Nothing if no plan is found.
    pub async fn find(
        network: &Network,
        target: &Co2Target,
        known: &[Plan],
        settings: Settings,
        meter: &Meter,
    ) -> Option<Self> {
        let without_target = network.without_target();
        let (network, settled) = (without_target.as_ref().unwrap_or(network), Cell::new(None));
        let solver = |goal: Goal, share: f64| {
            let settings = Settings { seconds: share * settings.seconds, ..settings };
            Solver::new(network, Aim::Minimize(goal), settings).sharing_shortfalls(&settled).metered(meter)
        };
        let mut known: Vec<_> =
            known.iter().filter_map(|lots| CheckedPlan::new(network, lots.clone()).ok()).collect();
        let answer = solver(Goal::Cost, 1.0).helped_by(&known).solve().await;
        let (cheapest, least_shortfalls) = (answer.plan?, answer.least_shortfalls);
        let (cost, shortfalls) = (cheapest.objectives().cost, cheapest.shortfalls());
        let least_cost = answer.bound.unwrap_or(cost.min(0.0));
        let name = if cost - least_cost <= GAP_THAT_MATTERS * cost.abs() {
            "the cheapest plan"
        } else {
            "the cheapest plan found"
        };
        let mut anchors = Self {
            cheapest: Point::from(&cheapest),
            cleanest: Point::from(&cheapest),
            settled: Settled { found: shortfalls, least: least_shortfalls },
            least_co2: 0.0,
            is_thorough: false,
            of_the_cheapest: Arc::new(Baseline { least_cost, ..cheapest.as_a_baseline(network, name) }),
            of_the_usual_rule: usual_rule::plan(network)
                .map(|plan| plan.as_a_baseline(network, "the usual rule’s plan").into()),
        };
        settled.set(Some(anchors.settled));
        known.push(cheapest);
        known.retain(|plan| plan.shortfalls().compare(shortfalls).is_le());
        for share in [SHARE_FOR_A_FIRST_LOOK, SHARE_FOR_THE_LEAST_CO2] {
            anchors.is_thorough = share == SHARE_FOR_THE_LEAST_CO2;
            let start = known.iter().min_by(|a, b| a.objectives().co2.total_cmp(&b.objectives().co2));
            let search = solver(Goal::Co2, share).starting_from(start.map(CheckedPlan::lots));
            let answer = if anchors.is_thorough { search } else { search.briefly() }.solve().await;
            let Some(cleanest) = answer.plan else { continue };
            anchors.cleanest = Point::from(&cleanest);
            anchors.least_co2 = anchors.least_co2.max(answer.bound.unwrap_or(0.0));
            known.push(cleanest);
            if anchors.suffice_for(target) {
                break;
            }
        }
        Some(anchors)
    }

    /// Gives `found` a rough plan for each of some targets between the two, so that a drag has one at once.
    pub async fn fill_in(&self, network: &Network, settings: Settings, found: impl Fn(Point)) {
        let without_target = network.without_target();
        let (network, settled) = (without_target.as_ref().unwrap_or(network), Cell::new(Some(self.settled)));
        let mut known = Vec::from_iter(CheckedPlan::new(network, self.cleanest.lots.clone()));
        let mut tried = vec![self.cleanest.objectives.co2, self.cheapest.objectives.co2];
        for _ in 0..POINTS_BETWEEN {
            let widest = (1..tried.len())
                .max_by(|&a, &b| (tried[a] - tried[a - 1]).total_cmp(&(tried[b] - tried[b - 1])));
            let Some(place) = widest.filter(|&place| tried[place] > tried[place - 1]) else { return };
            tried.insert(place, tried[place - 1].midpoint(tried[place]));
            let solver = Solver::new(network, Aim::Minimize(Goal::Cost), settings)
                .capped(Objectives { co2: tried[place], ..NO_CAPS });
            let plan = solver
                .sharing_shortfalls(&settled)
                .helped_by(&known)
                .without_second_phase()
                .briefly()
                .solve()
                .await
                .plan;
            plan.iter().for_each(|plan| found(plan.into()));
            known.extend(plan);
        }
    }

    /// If not, a longer search for the least CO₂ may come nearer to the target.
    pub fn suffice_for(&self, target: &Co2Target) -> bool {
        let asked = target.asked.and_then(|asked| asked.in_kg(Some(&self.baseline_for(target).1)));
        self.is_thorough || asked.is_none_or(|kg| kg >= self.cleanest.objectives.co2)
    }

    /// The one that the target has, while that is of this plant, so that a link shows everyone the same figures.
    fn baseline_for(&self, Co2Target { against, baseline, .. }: &Co2Target) -> (Against, Arc<Baseline>) {
        let holds =
            |own: &&Arc<Baseline>| *against == Against::Chosen || own.plant == self.of_the_cheapest.plant;
        match (baseline.as_ref().filter(holds), against, &self.of_the_usual_rule) {
            (Some(own), ..) | (None, Against::UsualRule, Ok(own)) => (*against, own.clone()),
            _ => (Against::Cheapest, self.of_the_cheapest.clone()),
        }
    }

    /// Gives a scenario that asks for a target its baseline, and the nearest target that a plan is known to meet.
    pub fn set_target(&self, scenario: &mut Scenario) {
        let Some(asked) = scenario.asked_target() else { return };
        let (against, baseline) = self.baseline_for(&scenario.target);
        let asked_kg = asked.in_kg(Some(&baseline)).unwrap_or(self.cleanest.objectives.co2);
        (scenario.target.against, scenario.target.baseline) = (against, Some(baseline));
        let nearest = text::to_decimals(self.cleanest.objectives.co2, 7);
        scenario.set_target_kg(Some(asked_kg.max(nearest)));
    }
}
