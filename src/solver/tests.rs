//! The solver against brute force, on seeded scenarios small enough to list every plan of.

use super::{Aim, Settings, Solver, Status};
use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::Plant;
use crate::task::finish;
use crate::testing::{
    brute_force, brute_force_calendar, tiny_calendar, tiny_scenario, tiny_scenario_with_options,
    tiny_scenario_with_terms, with_blank_limits,
};

const EXACT: Settings = Settings { gap: 1e-7, seconds: 600.0 };
const SEEDS: std::ops::Range<u64> = 0..600;

fn assert_undominated(seed: u64, found: &Objectives, all: &[Objectives]) {
    let dominates = |other: &&Objectives| {
        Goal::ALL.iter().all(|&goal| other[goal] <= found[goal] + 1e-9)
            && Goal::ALL.iter().any(|&goal| other[goal] < found[goal] - 1e-4)
    };
    assert_eq!(all.iter().find(dominates), None, "seed {seed}: {found:?} is dominated");
}

/// Solves to `gap`, and holds the status, the plan and the bound against `all` plans. `merit` is what the aim raises.
/// Returns the plan, with the best merit.
fn assert_best(
    seed: u64,
    network: &Network,
    (aim, gap): (Aim, f64),
    all: &[Objectives],
    merit: impl Fn(&Objectives) -> f64,
) -> Option<(CheckedPlan, f64)> {
    let sign = if matches!(aim, Aim::Minimize(_)) { -1.0 } else { 1.0 };
    let answer = finish(Solver::new(network, aim, Settings { gap, ..EXACT }).solve());
    let best = all.iter().map(&merit).reduce(f64::max);
    assert_eq!(answer.status, best.map_or(Status::Infeasible, |_| Status::Optimal), "seed {seed}");
    let (plan, best) = answer.plan.zip(best)?;
    let found = plan.objectives();
    assert!(
        (merit(found) - best).abs() <= gap.max(1e-6) * best.abs().max(1.0),
        "seed {seed}: {found:?} is not at {best}"
    );
    assert!(sign * answer.bound.unwrap() >= best - 1e-9, "seed {seed}");
    Some((plan, best))
}

#[test]
fn the_compromise_and_each_objective_alone_are_the_best_of_all_plans() {
    let (mut with_plan, mut out_of_reach, mut in_between) = (0, 0, 0);
    for (seed, goal) in SEEDS.zip(Goal::ALL.into_iter().cycle()) {
        let (scenario, network) = tiny_scenario(seed);
        let all = brute_force(&network.plant);
        for aim in [Aim::Compromise(scenario.goals), Aim::Minimize(goal)] {
            let Some((plan, best)) =
                assert_best(seed, &network, (aim.clone(), EXACT.gap), &all, |of| aim.level(of))
            else {
                continue;
            };
            assert_undominated(seed, plan.objectives(), &all);
            if matches!(aim, Aim::Compromise(_)) {
                with_plan += 1;
                out_of_reach += usize::from(best < 0.0);
                in_between += usize::from(0.0 < best && best < 1.0);
            }
        }
    }
    assert!(
        SEEDS.end - with_plan > 20 && out_of_reach > 20 && in_between > 100,
        "{with_plan}, {out_of_reach}, {in_between}"
    );
}

/// Its CO₂ cap becomes a target, under a wider cap. Nothing if it has none.
fn with_a_target(network: &Network) -> Option<Network> {
    let mut plant = Plant::clone(&network.plant);
    let cap = plant.order.co2_cap_kg?;
    (plant.order.co2_cap_kg, plant.order.co2_target_kg) = (Some(2.0 * cap), Some(cap));
    Some(Network::new(plant.into()).unwrap())
}

#[test]
fn a_target_rules_out_the_plans_that_a_cap_would() {
    let (mut orders, mut calendars) = (0, 0);
    for seed in SEEDS {
        let Some(network) = with_a_target(&tiny_scenario(seed).1) else { continue };
        let (aim, all) = ((Aim::Minimize(Goal::Cost), EXACT.gap), brute_force(&network.plant));
        orders += usize::from(assert_best(seed, &network, aim, &all, |of| -of.cost).is_some());
    }
    for seed in 0..100 {
        let capped = tiny_calendar(seed).1;
        let Some(network) = with_a_target(&capped) else { continue };
        let least_cost = |network: &Network| {
            brute_force_calendar(&network.plant).map(|all| all.iter().map(|of| of.cost).reduce(f64::min))
        };
        assert_eq!(
            (least_cost(&network), network.co2_cap),
            (least_cost(&capped), capped.co2_cap),
            "seed {seed}"
        );
        calendars += 1;
    }
    assert!(orders > 20 && calendars > 5, "{orders}, {calendars}");
}

#[test]
fn shapes_operators_and_recycled_shares_give_the_best_of_all_plans() {
    let mut given_up = 0;
    for seed in 0..1000 {
        let (scenario, network) = tiny_scenario_with_options(seed);
        let (all, goals) = (brute_force(&network.plant), &scenario.goals);
        let found =
            assert_best(seed, &network, (Aim::Compromise(goals.clone()), 1e-4), &all, |of| goals.score(of));
        given_up += usize::from(
            found.is_some_and(|(plan, best)| best > 0.0 && goals.satisfaction(plan.objectives()) == 0.0),
        );
    }
    assert!(given_up > 20, "{given_up}");
}

#[test]
fn real_terms_give_the_best_of_all_plans() {
    let (mut with_plan, mut with_fees, mut with_spare) = (0, 0, 0);
    for (seed, goal) in (0..2000).zip(Goal::ALL.into_iter().cycle()) {
        let (scenario, network) = tiny_scenario_with_terms(seed);
        let all = brute_force(&network.plant);
        for (aim, sign) in [(Aim::Compromise(scenario.goals), 1.0), (Aim::Minimize(goal), -1.0)] {
            let Some((plan, _)) =
                assert_best(seed, &network, (aim.clone(), 2e-5), &all, |of| sign * aim.value(of))
            else {
                continue;
            };
            assert_undominated(seed, plan.objectives(), &all);
            with_plan += 1;
            with_fees += usize::from(!plan.statement().fees.is_empty());
            with_spare += usize::from(
                network.items.ids().any(|item| plan.statement().material_left(&network, 0, item) >= 1.0),
            );
        }
    }
    assert!(
        with_plan > 1000 && with_fees > 300 && with_spare > 200,
        "{with_plan}, {with_fees}, {with_spare}"
    );
}

/// Brute force stops at a limit of its own, so the solver may do better than it, and must never do worse.
#[test]
fn with_blank_limits_no_cap_of_either_engine_cuts_off_a_better_plan() {
    let mut matched = [0, 0];
    for seed in 0..600 {
        let is_calendar = seed % 3 > 0;
        let (scenario, network) = with_blank_limits(
            if is_calendar { tiny_calendar(seed).0 } else { tiny_scenario_with_terms(seed).0 },
            seed,
        );
        let all = if is_calendar {
            brute_force_calendar(&network.plant)
        } else {
            Some(brute_force(&network.plant))
        };
        for aim in [Aim::Compromise(scenario.goals), Aim::Minimize(Goal::Cost)] {
            let sign = if matches!(aim, Aim::Minimize(_)) { -1.0 } else { 1.0 };
            let Some(listed) =
                all.iter().flatten().map(|objectives| sign * aim.value(objectives)).reduce(f64::max)
            else {
                continue;
            };
            let answer = finish(
                Solver::new(&network, aim.clone(), Settings { gap: 1e-4, ..EXACT })
                    .without_second_phase()
                    .solve(),
            );
            let (size, found) =
                (listed.abs().max(1.0), answer.plan.map(|plan| sign * aim.value(plan.objectives())));
            assert!(found >= Some(listed - 1e-4 * size), "seed {seed}: {found:?} is worse than {listed}");
            assert!(sign * answer.bound.unwrap() >= listed - 1e-7 * size, "seed {seed}");
            matched[usize::from(is_calendar)] += usize::from(found <= Some(listed + 1e-7 * size));
        }
    }
    assert!(matched.iter().all(|&count| count > 100), "{matched:?}");
}

#[test]
fn every_answer_on_the_way_has_a_true_bound() {
    for seed in SEEDS.take(200) {
        let (scenario, network) = tiny_scenario(seed);
        let best = brute_force(&network.plant)
            .iter()
            .map(|objectives| scenario.goals.satisfaction(objectives))
            .reduce(f64::max);
        let solver = Solver::new(&network, Aim::Compromise(scenario.goals.clone()), EXACT);
        finish(solver.solve_watched(&mut |so_far| {
            assert!(so_far().bound >= best.map(|best| best - 1e-12), "seed {seed}")
        }));
    }
}

#[test]
fn running_out_of_time_proves_nothing() {
    let (scenario, network) = crate::testing::paper();
    let answer = finish(
        Solver::new(&network, Aim::Compromise(scenario.goals), Settings { seconds: 0.0, ..EXACT }).solve(),
    );
    assert_eq!((answer.status, answer.plan, answer.bound), (Status::Unknown, None, Some(1.0)));
}

#[test]
fn prices_from_other_curves_still_prove_the_best_of_all_plans() {
    for seed in SEEDS.step_by(2) {
        let (scenario, network) =
            if seed % 4 == 0 { tiny_scenario(seed) } else { tiny_scenario_with_terms(seed) };
        let (all, prices) = (brute_force(&network.plant), std::cell::Cell::new(None));
        let (mut goals, mut known) = (scenario.goals, None);
        for (goal, shift) in Goal::ALL.into_iter().zip([0.1, -0.3, 0.02]) {
            let curve = &goals[goal];
            goals[goal] = curve.stretched(curve.best(), curve.worst() + shift * curve.width());
            let solver = Solver::new(&network, Aim::Compromise(goals.clone()), EXACT).without_second_phase();
            let answer = finish(solver.starting_from(known.as_ref()).sharing_prices(&prices).solve());
            let best = all.iter().map(|objectives| goals.level(objectives)).reduce(f64::max);
            let found = answer.plan.as_ref().map(|plan| goals.level(plan.objectives()));
            assert_eq!(found.is_some(), best.is_some(), "seed {seed}");
            assert!(found.zip(best).is_none_or(|(found, best)| (found - best).abs() < 1e-5), "seed {seed}");
            known = answer.plan.map(|plan| plan.lots().clone());
        }
    }
}
