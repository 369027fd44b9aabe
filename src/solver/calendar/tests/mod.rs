//! The calendar's engine against brute force, a recursion, and the engine for single orders.

mod shops;
mod stability;
mod ties;

use crate::formats::json;
use crate::fuzzy::Goal;
use crate::network::{Network, PerPeriod, RecipeId};
use crate::plan::Plan;
use crate::scenario::Scenario;
use crate::solver::calendar::bound::totals::least_of_totals;
use crate::solver::calendar::formulate::formulate;
use crate::solver::calendar::planes::Plane;
use crate::solver::calendar::scope::Scope;
use crate::solver::{Aim, Answer, Settings, Solver, Status};
use crate::task::finish;
use crate::testing::{as_a_calendar, brute_force_calendar, plan_of, tiny_calendar, tiny_scenario_with_terms};
use serde_json::json;
use std::sync::Arc;

const SETTINGS: Settings = Settings { gap: 1e-4, seconds: 600.0 };

fn solve(network: &Network, aim: &Aim) -> Answer {
    finish(Solver::new(network, aim.clone(), SETTINGS).solve())
}

fn aims(scenario: &Scenario) -> impl Iterator<Item = Aim> {
    Goal::ALL.map(Aim::Minimize).into_iter().chain([Aim::Compromise(scenario.goals.clone())])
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
    let (mut with_plan, mut with_teardowns, mut with_close_totals) = (0, 0, 0);
    for seed in 0..400 {
        let (scenario, network) = tiny_calendar(seed);
        let (Some(all), goal) = (brute_force_calendar(&network.plant), Goal::ALL[seed as usize % 3]) else {
            continue;
        };
        let best = all.iter().map(|objectives| scenario.goals.score(objectives)).reduce(f64::max);
        assert_proves(seed, &network, &Aim::Compromise(scenario.goals), best);
        assert_proves(seed, &network, &Aim::Minimize(goal), all.iter().map(|of| of[goal]).reduce(f64::min));
        let weights = Plane { cost: 1.0, co2: 0.5, constant: 0.0 };
        let least = all.iter().map(|objectives| weights.at(objectives)).fold(f64::INFINITY, f64::min);
        let by_totals = least_of_totals(&network, &formulate(&network, Scope::default()), weights);
        assert!(by_totals <= least, "seed {seed}: {least} is under the bound {by_totals}");
        with_close_totals += usize::from(by_totals > least / 2.0);
        with_plan += usize::from(best.is_some());
        with_teardowns += usize::from(best.is_some() && !network.plant.cores.is_empty());
    }
    assert!((60..300).contains(&with_plan) && with_teardowns > 30, "{with_plan}, {with_teardowns}");
    assert!(with_close_totals > 5, "{with_close_totals}");
}

#[test]
fn one_period_of_one_product_gives_the_single_orders_answer() {
    for seed in 0..400 {
        let (scenario, order) = tiny_scenario_with_terms(seed);
        // A commitment that cannot arrive leaves an order without a plan, and is excused on a calendar.
        if !crate::analysis::diagnosis::late_commitments(&order).is_empty() {
            continue;
        }
        let calendar = Network::new(Arc::new(as_a_calendar(&order.plant, 1))).unwrap();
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
    assert_eq!(finish(hasty().starting_from(known.as_ref().map(|plan| plan.lots())).solve()).plan, known);
}

#[test]
fn lots_to_start_near_may_be_any_lots() {
    let mut with_plan = 0;
    for seed in 0..200 {
        let (network, rng) = (tiny_calendar(seed).1, &mut fastrand::Rng::with_seed(seed));
        let mut units = || [0.0, 0.0, 0.5, 1.0, 2.0, 5.0, 1e300][rng.usize(..7)];
        let near = Plan {
            purchases: PerPeriod::from_fn(network.periods, &network.offers, |_, _| units()),
            runs: PerPeriod::from_fn(
                network.periods - usize::from(seed % 10 == 0),
                &network.recipes,
                |_, _| units(),
            ),
        };
        let solver = || Solver::new(&network, Aim::Minimize(Goal::Cost), SETTINGS).without_second_phase();
        let [plain, guided] = [solver(), solver().starting_from(Some(&near))]
            .map(|solver| finish(solver.solve()).plan.map_or(-1.0, |plan| plan.objectives().cost));
        assert!((plain - guided).abs() <= SETTINGS.gap * plain.max(1.0), "seed {seed}: {plain}, {guided}");
        with_plan += usize::from(plain >= 0.0);
    }
    assert!(with_plan > 30, "{with_plan}");
}

/// Pumps of one machined seal each, with a press that has time for 40 in a week.
fn pumps(demand: [u32; 6], locked_purchases: [Option<u32>; 6]) -> Network {
    let file = json!({
        "format": 1, "calendar": {"periods": 6, "period_days": 7},
        "products": [{"name": "Pump", "demand": demand, "holding_cost": 3}],
        "components": [{"name": "Seal", "holding_cost": 1}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "offers": [
            {"component": "Seal", "supplier": "Mill", "unit_cost": 5, "order_cost": 50},
            {"component": "Seal", "supplier": "Shop", "unit_cost": 9, "locked_units": locked_purchases},
        ],
        "machines": [{"name": "Press", "capacity": 90}],
        "routes": [{"component": "Seal", "machine": "Press", "time_per_unit": 2, "setup_time": 10}],
        "assemblers": [{"name": "Bench"}],
    });
    json::read(&file.to_string()).unwrap().validate().unwrap()
}

fn first_plan(network: &Network, near: Option<Plan>) -> Plan {
    let answer = finish(Solver::for_any_plan(network, SETTINGS.seconds).starting_from(near.as_ref()).solve());
    assert_eq!(answer.work.pivots, 0);
    answer.plan.unwrap().lots().clone()
}

#[test]
fn netting_makes_a_peak_ahead_where_the_machine_is_full() {
    let plan = first_plan(&pumps([10, 10, 10, 10, 10, 110], [None; 6]), None);
    assert_eq!(
        plan.runs.of(RecipeId::at(0)).copied().collect::<Vec<_>>(),
        [10, 10, 20, 40, 40, 40].map(f64::from)
    );
}

#[test]
fn the_first_plan_keeps_the_lots_that_it_starts_near() {
    // All from the dearer supplier, as no search would choose, and with an empty last period, as after a roll.
    let network = pumps([20, 20, 23, 20, 20, 30], [None, Some(25), None, None, None, None]);
    let before = plan_of(
        &network,
        &[0, 20, 0, 20, 0, 20, 0, 20, 0, 20, 0, 0],
        &[20, 20, 20, 20, 20, 0].map(|units| [units, 0, units]).concat(),
    );
    let after = first_plan(&network, Some(before));
    assert!(after.runs.of(RecipeId::at(2)).eq(&[20, 20, 23, 20, 20, 30].map(f64::from)));
    assert!(after.purchases.values().eq(&[0, 20, 0, 25, 0, 20, 0, 20, 0, 20, 28, 0].map(f64::from)));
}
