//! Time, levels, lots and shortfalls against brute force.

use super::{SETTINGS, aims, assert_proves};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::{CheckedPlan, NamedPlan};
use crate::scenario::{Plant, Table, Value};
use crate::solver::{Aim, Answer, Solver, Status};
use crate::task::finish;
use crate::testing::{BLANK_LIMIT, Outcome, read, tiny_shop, unbeaten_plans};
use serde_json::json;
use std::collections::BTreeMap;

/// Where the solver's answer and the list of all plans part, if they do.
fn disagreement(aim: &Aim, answer: &Answer, all: &[Outcome]) -> Option<String> {
    let sign = if matches!(aim, Aim::Minimize(_)) { 1.0 } else { -1.0 };
    let best = all.iter().map(|of| sign * aim.value(&of.objectives)).reduce(f64::min);
    let truth = best.map(|best| [all[0].late, all[0].under_minimum, best]);
    let Some(plan) = &answer.plan else {
        let agrees = truth.is_none() && answer.status == Status::Infeasible;
        return (!agrees).then(|| format!("{:?}, and the best is {truth:?}", answer.status));
    };
    let (short, least) = (plan.shortfalls(), answer.least_shortfalls);
    let found = [short.late, short.under_minimum, sign * aim.value(plan.objectives())];
    let bounds = [least.late, least.under_minimum, sign * answer.bound.unwrap()];
    // Only with a lot that brute force does not reach may the solver do better.
    let mut lots = plan.lots().purchases.values().chain(plan.lots().runs.values());
    let may_be_better = lots.any(|&units| units > BLANK_LIMIT);
    let mut agrees = answer.work.rejections == 0;
    for ((found, bound), best) in found.into_iter().zip(bounds).zip(truth.unwrap_or([f64::INFINITY; 3])) {
        let size = found.abs().max(1.0);
        agrees &= bound <= best + 1e-7 * size;
        if (found - best).abs() > SETTINGS.gap * size {
            agrees &= found < best && may_be_better;
            break;
        }
    }
    (!agrees).then(|| {
        let (status, rejections) = (answer.status, answer.work.rejections);
        format!("{status:?} at {found:?} with bounds {bounds:?} and {rejections} rejections, and the best is {truth:?}")
    })
}

/// Each rule on time, levels and lots, and whether the plant has it or, where that shows, the plan uses it.
fn rules_in(network: &Network, plan: &CheckedPlan) -> Vec<(&'static str, bool)> {
    let plant: &Plant = &network.plant;
    let named = serde_json::to_value(NamedPlan::new(network, plan.lots())).unwrap();
    let lots = |list: &str| named[list].as_array().into_iter().flatten();
    let names = |list: &str, key: &str, table: Table| {
        lots(list).any(|lot| plant.cells(table, "name").any(|cell| lot[key] == plant.get(cell).text()))
    };
    let is_fractional = |lot: &serde_json::Value| lot["units"].as_f64().unwrap().fract() > 0.0;
    let mut rules = vec![
        ("no calendar", !plant.has_calendar()),
        ("late", plan.shortfalls().late > 0.0),
        ("under minimum", plan.shortfalls().under_minimum > 0.0),
        ("sub-assembly", names("assembly", "product", Table::Components)),
        ("build on a machine", names("assembly", "assembler", Table::Machines)),
        ("bought core", names("purchases", "component", Table::Cores)),
        ("bought product", names("purchases", "component", Table::Products)),
        ("core in a core", lots("teardowns").any(|lot| lot["core"] == "Old engine")),
        ("scrap", lots("scrapped").count() > 0),
        ("substitution", lots("substitutions").count() > 0),
        ("fractional pack", lots("purchases").any(is_fractional)),
        ("fractional batch", lots("assembly").any(is_fractional)),
        ("recycled share", plant.order.min_recycled_share() > 0.0 && plan.recycled_share() > 0.0),
    ];
    let fields = [
        (Table::Order, &["arrive_by_day", "months", "holding_rate", "production_days"][..]),
        (Table::Components, &["in_progress", "demand"]),
        (Table::Routes, &["days", "batch_units"]),
        (Table::Builds, &["family"]),
        (Table::Assemblers, &["overtime_cost"]),
        (Table::Machines, &["max_overtime"]),
        (Table::Suppliers, &["min_order_value"]),
        (Table::Steps, &["after", "share"]),
        (Table::OpenOrders, &["due"]),
    ];
    for (table, keys) in fields {
        let is_given = |key| plant.cells(table, key).any(|cell| plant.get(cell) != Value::Absent);
        rules.extend(keys.iter().map(|&key| (key, is_given(key))));
    }
    rules
}

#[test]
fn tiny_shops_get_the_least_shortfalls_and_then_the_best_of_all_plans() {
    let (mut counts, mut without_plan, mut unproven) = (BTreeMap::new(), 0, 0);
    for seed in 0..500 {
        let (scenario, network) = tiny_shop(seed);
        let Some(all) = unbeaten_plans(&scenario.plant) else { continue };
        without_plan += usize::from(all.is_empty());
        for aim in aims(&scenario) {
            let answer = finish(Solver::new(&network, aim.clone(), SETTINGS).briefly().solve());
            unproven += usize::from(answer.status == Status::Feasible);
            assert_eq!(disagreement(&aim, &answer, &all), None, "seed {seed}, {aim:?}");
            if let Some(plan) = answer.plan.filter(|_| aim == Aim::Minimize(Goal::Cost)) {
                for (rule, occurs) in rules_in(&network, &plan) {
                    *counts.entry(rule).or_insert(0) += usize::from(occurs);
                }
            }
        }
    }
    assert!(without_plan > 20 && counts.values().min() >= Some(&3), "{without_plan}, {counts:?}");
    assert!(unproven < 10, "{unproven}");
}

#[test]
fn more_is_built_where_that_leaves_no_remainder_to_hold() {
    let least_cost_is = |cost: f64, offer: serde_json::Value, seals_a_pump: u32| {
        let file = json!({
            "format": 1, "calendar": {"periods": 1, "period_days": 7}, "offers": [offer],
            "products": [{"name": "Pump", "demand": 1}],
            "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 100}],
            "bill": [{"product": "Pump", "component": "Seal", "units": seals_a_pump}],
            "assemblers": [{"name": "Bench"}],
        });
        assert_proves(0, &read(&file.to_string()).1, &Aim::Minimize(Goal::Cost), Some(cost));
    };
    // 20 seals give 19 good ones, and 7 packs of 11 go into 11 pumps.
    least_cost_is(
        2.0,
        json!({"component": "Seal", "supplier": "Mill", "unit_cost": 0.1, "defect_rate": 0.05}),
        1,
    );
    least_cost_is(
        7.7,
        json!({"component": "Seal", "supplier": "Mill", "unit_cost": 0.1, "pack_units": 11}),
        7,
    );
}
