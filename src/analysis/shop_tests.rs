//! What must hold of every analysis on made-up tiny shops, with all the rules on time, levels and lots.

use super::diagnosis::explain;
use super::risk::{Question, simulate};
use super::usual_rule;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::records::{self, Role};
use crate::plan::{CheckedPlan, Shortfalls};
use crate::scenario::Plant;
use crate::solver::{Aim, Meter, Settings, Solver};
use crate::task::finish;
use crate::testing::tiny_shop;

const PATIENT: Settings = Settings { gap: 1e-4, seconds: 600.0 };

/// With the seed and the cheapest plan.
fn shops() -> impl Iterator<Item = (u64, Network, Option<CheckedPlan>)> {
    (0..250).map(|seed| {
        let network = tiny_shop(seed).1;
        let plan = finish(Solver::new(&network, Aim::Minimize(Goal::Cost), PATIENT).briefly().solve()).plan;
        (seed, network, plan)
    })
}

#[test]
fn each_record_adds_up_to_its_closing_stock() {
    for (seed, network, plan) in shops() {
        let Some(plan) = plan else { continue };
        for item in network.items.ids() {
            let record = records::of_item(&network, &plan, item);
            for period in 0..network.periods {
                let signed = record.iter().map(|series| match series.role {
                    Role::Opening | Role::Enters => series.values[period],
                    Role::Leaves | Role::Closing => -series.values[period],
                    Role::Lot(_) | Role::Aside => 0.0,
                });
                assert!(signed.sum::<f64>().abs() < 1e-5, "seed {seed}, period {period}: {record:?}");
            }
        }
    }
}

#[test]
fn the_usual_rule_mostly_has_a_plan_and_never_beats_the_best() {
    let (mut with_plan, mut with_usual) = (0, 0);
    for (seed, network, plan) in shops() {
        with_plan += usize::from(plan.is_some());
        let Ok(usual) = usual_rule::plan(&network) else { continue };
        let (best, cost) =
            (plan.expect("the usual rule has one"), |plan: &CheckedPlan| plan.objectives().cost);
        let order = best.shortfalls().compare(usual.shortfalls());
        let is_no_dearer = cost(&best) <= cost(&usual) + PATIENT.gap * cost(&usual).abs().max(1.0);
        assert!(order.is_lt() || order.is_eq() && is_no_dearer, "seed {seed}");
        with_usual += 1;
    }
    assert!(4 * with_usual > 3 * with_plan, "{with_usual} of {with_plan}");
}

#[test]
fn with_nothing_left_to_luck_a_plan_that_is_not_late_fills_every_period() {
    let mut certain = 0;
    for (seed, network, plan) in shops() {
        let is_sure = network.terms.values().all(|terms| terms.good_share == 1.0)
            && network.runs.values().flat_map(|run| &run.gives).all(|flow| flow.units.fract() == 0.0);
        let Some(plan) = plan.filter(|plan| is_sure && plan.shortfalls() == Shortfalls::default()) else {
            continue;
        };
        let question = Question { demand_spread: 0.0, returns_spread: 0.0, ..Question::DEFAULT };
        assert_eq!(finish(simulate(&network, &plan, question, 1)).lowest_chance(), 1.0, "seed {seed}");
        certain += 1;
    }
    assert!(certain > 20, "{certain}");
}

#[test]
fn no_plan_gets_a_cause_and_each_remedy_brings_a_plan_that_passes_the_check() {
    let (mut without_plan, mut mended) = (0, 0);
    for (seed, network, _) in shops().filter(|shop| shop.2.is_none() && !shop.1.plant.is_single_order()) {
        let reasons = finish(explain(&network, PATIENT.seconds, &Meter::default()));
        assert!(!reasons.is_empty(), "seed {seed}");
        let plans = reasons.into_iter().flat_map(|reason| reason.remedy).filter_map(|remedy| {
            let mut plant = Plant::clone(&network.plant);
            remedy.edit.apply(&mut plant);
            Some(CheckedPlan::new(&Network::new(plant.into()).ok()?, remedy.plan.expect("a plan")))
        });
        let passes: Vec<bool> = plans.map(|plan| plan.is_ok()).collect();
        assert!(!passes.contains(&false), "seed {seed}");
        (without_plan, mended) = (without_plan + 1, mended + usize::from(!passes.is_empty()));
    }
    assert!(without_plan > 10 && 10 * mended >= 9 * without_plan, "{mended} of {without_plan}");
}
