//! A plan that follows a last one, on tiny made-up shops.

use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::Plan;
use crate::solver::{Aim, Answer, Frozen, LastPlan, Meter, Settings, Solver, Status};
use crate::task::finish;
use crate::testing::tiny_shop;

fn solved(network: &Network, goal: Goal, last: Option<&Plan>) -> Answer {
    let meter = Meter::with_patience(1e4);
    let solver = Solver::new(network, Aim::Minimize(goal), Settings::within(0.05)).metered(&meter);
    finish(solver.following(last.map(|lots| LastPlan { lots, holds_still: true })).solve())
}

#[test]
fn holding_still_loses_no_plan_keeps_to_its_threshold_and_claims_nothing_untrue() {
    let (mut held, mut frozen) = (0, 0);
    for seed in 0..150 {
        let mut network = tiny_shop(seed).1;
        // A plan for another aim, or lots that need not be valid at all.
        let mut last =
            solved(&network, Goal::Co2, None).plan.map_or(Plan::empty(&network), |plan| plan.lots().clone());
        if let Some(offer) = network.offers.ids().next().filter(|_| seed % 3 == 0) {
            last.purchases[(0, offer)] += 1.5;
        }
        network.least_gain = 0.3;
        network.frozen_periods = (seed % 2) as usize;
        let [free, following] = [None, Some(&last)].map(|last| solved(&network, Goal::Cost, last));
        assert_eq!(free.plan.is_some(), following.plan.is_some(), "seed {seed}");
        let Some((best, own)) = free.plan.zip(following.plan).filter(|_| free.status == Status::Optimal)
        else {
            continue;
        };
        let (least, cost) = (best.objectives().cost, own.objectives().cost);
        let slack = 1e-3 * least.abs().max(1.0);
        assert!(following.bound.is_none_or(|bound| bound <= least + slack), "seed {seed}");
        assert!(following.status != Status::Optimal || cost <= least + slack, "seed {seed}");
        if following.steadiness.unwrap().frozen == Frozen::Nothing {
            assert!(
                cost - 0.3 * cost.abs() <= least + slack
                    && own.shortfalls().late <= best.shortfalls().late + 1e-5,
                "seed {seed}"
            );
            held += usize::from(cost > least + slack);
        } else {
            let is_kept = |offer| own.lots().purchases[(0, offer)] == last.purchases[(0, offer)];
            assert!(seed % 3 == 0 || network.offers.ids().all(is_kept), "seed {seed}");
            frozen += 1;
        }
    }
    assert!(held > 3 && frozen > 10, "{held} and {frozen}");
}
