//! The solver against brute force, on seeded scenarios small enough to list every plan of.

use super::{Aim, Settings, Solver, Status};
use crate::fuzzy::{Goal, Objectives};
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

#[test]
fn the_compromise_is_the_best_of_all_plans() {
    let (mut without_plan, mut out_of_reach, mut in_between) = (0, 0, 0);
    for seed in SEEDS {
        let (scenario, network) = tiny_scenario(seed);
        let all = brute_force(&network.plant);
        let answer = finish(Solver::new(&network, Aim::Compromise(scenario.goals.clone()), EXACT).solve());
        let Some(best) = all.iter().map(|objectives| scenario.goals.level(objectives)).reduce(f64::max)
        else {
            assert_eq!(answer.status, Status::Infeasible, "seed {seed}");
            without_plan += 1;
            continue;
        };
        assert_eq!(answer.status, Status::Optimal, "seed {seed}");
        let found = *answer.plan.unwrap().objectives();
        assert!(
            (scenario.goals.level(&found) - best).abs() < 1e-5,
            "seed {seed}: {found:?} is not at {best}"
        );
        assert!(answer.bound.unwrap() >= best - 1e-12, "seed {seed}");
        assert_undominated(seed, &found, &all);
        out_of_reach += usize::from(best < 0.0);
        in_between += usize::from(0.0 < best && best < 1.0);
    }
    assert!(
        without_plan > 20 && out_of_reach > 20 && in_between > 100,
        "{without_plan}, {out_of_reach}, {in_between}"
    );
}

#[test]
fn shapes_operators_and_recycled_shares_give_the_best_of_all_plans() {
    let mut given_up = 0;
    for seed in 0..1000 {
        let (scenario, network) = tiny_scenario_with_options(seed);
        let (all, goals) = (brute_force(&network.plant), &scenario.goals);
        let answer = finish(
            Solver::new(&network, Aim::Compromise(goals.clone()), Settings { gap: 1e-4, seconds: 60.0 })
                .solve(),
        );
        let best = all.iter().map(|objectives| goals.score(objectives)).reduce(f64::max);
        assert_eq!(
            answer.status,
            if best.is_some() { Status::Optimal } else { Status::Infeasible },
            "seed {seed}"
        );
        if let (Some(best), Some(plan)) = (best, answer.plan) {
            assert!(
                (goals.score(plan.objectives()) - best).abs() <= 1e-4,
                "seed {seed}: {:?} is not at {best}",
                plan.objectives()
            );
            assert!(answer.bound.unwrap() >= best - 1e-9, "seed {seed}");
            given_up += usize::from(best > 0.0 && goals.satisfaction(plan.objectives()) == 0.0);
        }
    }
    assert!(given_up > 20, "{given_up}");
}

#[test]
fn real_terms_give_the_best_of_all_plans() {
    let (mut with_plan, mut with_fees, mut with_spare) = (0, 0, 0);
    for seed in 0..2000 {
        let (scenario, network) = tiny_scenario_with_terms(seed);
        let (all, goals) = (brute_force(&network.plant), &scenario.goals);
        let minimized = Goal::ALL[seed as usize % 3];
        for (aim, sign) in [(Aim::Compromise(goals.clone()), 1.0), (Aim::Minimize(minimized), -1.0)] {
            let answer = finish(Solver::new(&network, aim.clone(), Settings { gap: 2e-5, ..EXACT }).solve());
            let best = all.iter().map(|objectives| sign * aim.value(objectives)).reduce(f64::max);
            assert_eq!(
                answer.status,
                if best.is_some() { Status::Optimal } else { Status::Infeasible },
                "seed {seed}"
            );
            let (Some(best), Some(plan)) = (best, answer.plan) else { continue };
            let found = plan.objectives();
            assert!(
                (sign * aim.value(found) - best).abs() <= 2e-5 * best.abs().max(1.0),
                "seed {seed}: {found:?} is not at {best}"
            );
            assert!(sign * answer.bound.unwrap() >= best - 1e-9, "seed {seed}");
            assert_undominated(seed, found, &all);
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
fn each_objective_alone_is_the_least_of_all_plans() {
    for (seed, goal) in SEEDS.zip(Goal::ALL.into_iter().cycle()) {
        let (_, network) = tiny_scenario(seed);
        let all = brute_force(&network.plant);
        let answer = finish(Solver::new(&network, Aim::Minimize(goal), EXACT).solve());
        let least = all.iter().map(|objectives| objectives[goal]).reduce(f64::min);
        assert_eq!(
            answer.status,
            if least.is_some() { Status::Optimal } else { Status::Infeasible },
            "seed {seed}"
        );
        if let (Some(least), Some(plan)) = (least, answer.plan) {
            assert!((plan.objectives()[goal] - least).abs() <= 1e-6 * least + 1e-9, "seed {seed}");
            assert!(answer.bound.unwrap() <= least + 1e-9, "seed {seed}");
            assert_undominated(seed, plan.objectives(), &all);
        }
    }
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
