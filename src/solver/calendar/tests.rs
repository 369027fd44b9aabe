//! The calendar's engine against brute force, a recursion, and the engine for single orders.

use crate::formats::json;
use crate::fuzzy::Goal;
use crate::scenario::Network;
use crate::solver::{Aim, Answer, Settings, Solver, Status};
use crate::task::finish;
use crate::testing::{as_a_calendar, brute_force_calendar, tiny_calendar, tiny_scenario_with_terms};
use serde_json::json;
use std::rc::Rc;

const SETTINGS: Settings = Settings { gap: 1e-4, seconds: 600.0 };

fn solve(network: &Network, aim: &Aim) -> Answer {
    finish(Solver::new(network, aim.clone(), SETTINGS).solve())
}

/// `best` is the aim's best value, if there is a plan.
fn assert_proves(seed: u64, network: &Network, aim: &Aim, best: Option<f64>) {
    let answer = solve(network, aim);
    assert_eq!(
        answer.status,
        best.map_or(Status::Infeasible, |_| Status::Optimal),
        "seed {seed}: {best:?}, {:?}",
        answer.bound
    );
    let (Some(best), Some(plan), Some(bound)) = (best, answer.plan, answer.bound) else { return };
    let (found, size) = (aim.value(plan.objectives()), best.abs().max(1.0));
    assert!((found - best).abs() <= SETTINGS.gap * size, "seed {seed}: {found} is not {best}");
    let past = if matches!(aim, Aim::Minimize(_)) { bound - best } else { best - bound };
    assert!(past <= 1e-7 * size, "seed {seed}: {best} is past the bound {bound}");
}

#[test]
fn tiny_calendars_get_the_best_of_all_plans() {
    let (mut with_plan, mut with_teardowns) = (0, 0);
    for seed in 0..400 {
        let (scenario, network) = tiny_calendar(seed);
        let (Some(all), goal) = (brute_force_calendar(&network), Goal::ALL[seed as usize % 3]) else {
            continue;
        };
        let best = all.iter().map(|objectives| scenario.goals.score(objectives)).reduce(f64::max);
        assert_proves(seed, &network, &Aim::Compromise(scenario.goals), best);
        assert_proves(seed, &network, &Aim::Minimize(goal), all.iter().map(|of| of[goal]).reduce(f64::min));
        with_plan += usize::from(best.is_some());
        with_teardowns += usize::from(best.is_some() && !network.cores.is_empty());
    }
    assert!((60..300).contains(&with_plan) && with_teardowns > 30, "{with_plan}, {with_teardowns}");
}

#[test]
fn one_period_of_one_product_gives_the_single_orders_answer() {
    for seed in 0..400 {
        let (scenario, order) = tiny_scenario_with_terms(seed);
        // A commitment that cannot arrive leaves an order without a plan, and is excused on a calendar.
        if !crate::analysis::diagnosis::late_commitments(&order).is_empty() {
            continue;
        }
        let calendar = Network::new(Rc::new(as_a_calendar(&order, 1))).unwrap();
        for aim in [Aim::Compromise(scenario.goals), Aim::Minimize(Goal::ALL[seed as usize % 3])] {
            let exact = finish(Solver::new(&order, aim.clone(), Settings { gap: 1e-7, ..SETTINGS }).solve());
            assert_proves(seed, &calendar, &aim, exact.plan.map(|plan| aim.value(plan.objectives())));
        }
    }
}

/// Wagner and Whitin's recursion: the last order covers all periods from its own on.
fn least_cost_by_recursion(demand: &[f64], order_costs: &[f64], holding_cost: f64) -> f64 {
    let mut least = vec![0.0];
    for end in 1..=demand.len() {
        let with_last_order = |first: usize| {
            let held: f64 = (first..end).map(|period| demand[period] * (period - first) as f64).sum();
            let is_needed = demand[first..end].iter().any(|&units| units > 0.0);
            least[first] + f64::from(is_needed) * order_costs[first] + holding_cost * held
        };
        least.push((0..end).map(with_last_order).fold(f64::INFINITY, f64::min));
    }
    least[demand.len()]
}

#[test]
fn one_item_without_capacity_costs_what_the_recursion_says() {
    for seed in 0..40 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (periods, holding_cost) = (rng.usize(2..30), f64::from(rng.u8(1..5)) / 2.0);
        let demand: Vec<f64> = (0..periods).map(|_| f64::from(rng.u8(..150).saturating_sub(25))).collect();
        let order_costs: Vec<f64> = (0..periods).map(|_| f64::from(rng.u16(20..400))).collect();
        let file = json!({
            "format": 1, "calendar": {"periods": periods, "period_days": 7},
            "products": [{"name": "Pump", "demand": demand, "holding_cost": holding_cost}],
            "components": [{"name": "Kit", "bought_ready": true, "holding_cost": holding_cost}],
            "bill": [{"product": "Pump", "component": "Kit", "units": 1}],
            "offers": [{"component": "Kit", "supplier": "Mill", "unit_cost": 0, "order_cost": order_costs}],
            "assemblers": [{"name": "Bench"}],
        });
        let network = json::read(&file.to_string()).unwrap().validate().unwrap();
        let least = least_cost_by_recursion(&demand, &order_costs, holding_cost);
        assert_proves(seed, &network, &Aim::Minimize(Goal::Cost), Some(least));
    }
}

#[test]
fn a_known_plan_is_kept_when_there_is_no_time() {
    let (scenario, network) = (0..)
        .map(tiny_calendar)
        .find(|(_, network)| {
            network.periods == 3 && solve(network, &Aim::Minimize(Goal::Cost)).plan.is_some()
        })
        .unwrap();
    let known = solve(&network, &Aim::Minimize(Goal::Cost)).plan;
    let hasty = || {
        Solver::new(&network, Aim::Compromise(scenario.goals.clone()), Settings { seconds: 0.0, ..SETTINGS })
    };
    assert_eq!(finish(hasty().solve()).status, Status::Unknown);
    assert_eq!(finish(hasty().starting_from(known.clone()).solve()).plan, known);
}
