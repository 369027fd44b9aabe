//! Each study's figures on awkward made-up scenarios, held against solves of their own.

use super::{PATIENT, best_plan, blocks, prose, titled};
use crate::analysis::risk::Question;
use crate::analysis::studies::Study;
use crate::analysis::sweep::{Change, Input};
use crate::formats::pin::Pin;
use crate::fuzzy::{Goal, Method};
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::report::sheets::Entry;
use crate::scenario::{Edit, Scenario};
use crate::solver::{Aim, Solver};
use crate::task::finish;
use crate::testing::{tiny_calendar, tiny_scenario_with_options, tiny_scenario_with_terms};
use crate::text;
use std::sync::Arc;

/// Two solves' gaps, with room for the straight pieces of a curved goal.
const SCORES_WITHIN: f64 = 5e-4;

/// With straight curves, on which its plan can be proven whatever the operator.
fn calendar(seed: u64) -> Scenario {
    let mut scenario = tiny_calendar(seed).0;
    Goal::ALL.into_iter().for_each(|goal| scenario.goals[goal].shape = None);
    scenario
}

/// Single orders and calendars, each with its best plan. Each further period makes the proofs far slower.
fn planned(most_periods: f64) -> Vec<(Scenario, CheckedPlan)> {
    let calendars =
        (0..120).map(calendar).filter(|scenario| scenario.plant.order.periods <= Some(most_periods));
    let orders = (0..25).map(tiny_scenario_with_options).chain((25..60).map(tiny_scenario_with_terms));
    let scenarios = orders.map(|(scenario, _)| scenario).chain(calendars);
    let planned: Vec<_> =
        scenarios.filter_map(|scenario| best_plan(&scenario).map(|plan| (scenario, plan))).collect();
    assert!(planned.iter().filter(|(scenario, _)| scenario.plant.has_calendar()).count() > 8);
    planned
}

fn best_score(scenario: &Scenario) -> Option<f64> {
    scenario.validate().ok()?;
    best_plan(scenario).map(|plan| scenario.goals.score(plan.objectives()))
}

fn number(entry: &Entry) -> Option<f64> {
    match *entry {
        Entry::Number(number, _) | Entry::Change(number, _) | Entry::Share(number) => Some(number),
        Entry::Text(_) | Entry::Date(_) | Entry::Empty => None,
    }
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: Option<f64>, within: f64, scenario: &Scenario) {
    let is_near =
        found.zip(expected).map_or(found == expected, |(a, b)| (a - b).abs() <= within * b.abs().max(1.0));
    assert!(is_near, "{found:?} is not {expected:?} in {}", crate::formats::json::compact(scenario));
}

fn edited(scenario: &Scenario, edit: &Edit) -> Scenario {
    let mut scenario = scenario.clone();
    edit.apply(Arc::make_mut(&mut scenario.plant));
    scenario
}

#[test]
fn a_sweep_and_the_tornado_have_the_scores_of_the_changed_scenarios() {
    for (scenario, plan) in planned(1.0) {
        let input = Input::parse("offers/*/unit_cost", &scenario).unwrap();
        let changes = [Change::By(-0.5), Change::By(0.5)];
        let runs = blocks(&scenario, Study::Sweep(input, changes.into()));
        for (row, change) in titled(&runs, "Runs").rows.iter().zip(changes) {
            let expected = best_score(&input.changed(&scenario, change).unwrap());
            assert_near(number(&row[2]), expected, SCORES_WITHIN, &scenario);
        }

        let swings = blocks(&scenario, Study::Tornado);
        let demand = Input::parse(
            if scenario.plant.has_calendar() { "products/1/demand" } else { "demand" },
            &scenario,
        );
        let names = ["Demand", "Demand, P0"].map(Entry::text);
        let row = titled(&swings, "What matters most").rows.iter().find(|row| names.contains(&row[0]));
        let higher = best_score(&demand.unwrap().changed(&scenario, Change::By(0.1)).unwrap());
        let gain = higher.map(|score| score - scenario.goals.score(plan.objectives()));
        match row {
            Some(row) => {
                assert_near(number(&row[2]).map(|points| points / 100.0), gain, SCORES_WITHIN, &scenario)
            }
            None => {
                assert!(!scenario.plant.is_single_order(), "only a calendar moves its demand as a column")
            }
        }
    }
}

#[test]
fn each_button_of_a_limit_or_an_offer_gains_what_its_row_says() {
    let mut buttons = 0;
    for (scenario, plan) in planned(2.0) {
        let reports = [Study::Limits, Study::UnusedOffers(None)].map(|study| blocks(&scenario, study));
        for block in reports.iter().flatten() {
            let Block::Sheet { sheet, offers, .. } = block else { continue };
            for (row, remedy) in
                sheet.rows.iter().zip(offers).filter_map(|(row, offer)| Some((row, offer.as_ref()?)))
            {
                let said = scenario.goals.score(plan.objectives()) + number(&row[2]).unwrap() / 100.0;
                let reached = best_score(&edited(&scenario, &remedy.edit)).unwrap();
                // A calendar's lock leaves the offer's other periods free, which the trial held.
                let is_freer = scenario.plant.has_calendar() && remedy.label == "Lock it in";
                let reached = if is_freer { reached.min(said) } else { reached };
                assert_near(Some(reached), Some(said), SCORES_WITHIN, &scenario);
                assert!(remedy.label != "Lock it in" || number(&row[1]) > Some(0.0), "{row:?}");
                buttons += 1;
            }
        }
    }
    assert!(buttons > 200, "{buttons}");
}

#[test]
fn overrides_and_methods_are_set_against_plans_of_their_own() {
    let mut locked = 0;
    for (scenario, _) in planned(1.0) {
        let methods = blocks(&scenario, Study::Operators);
        for (row, method) in titled(&methods, "The four plans").rows.iter().zip(Method::ALL) {
            let mut scenario = scenario.clone();
            scenario.goals.operator.method = method;
            assert_near(number(&row[2]), best_score(&scenario), SCORES_WITHIN, &scenario);
        }
        if let locks @ [_, ..] = &scenario.plant.locks()[..] {
            let free = edited(&scenario, &Edit::Set(locks.iter().map(|&cell| (cell, None)).collect()));
            let report = blocks(&scenario, Study::Overrides(None));
            let said = number(&super::sheet(&report).rows[1][1]);
            assert_near(said, best_score(&free), SCORES_WITHIN, &scenario);
            locked += 1;
        }
    }
    assert!(locked > 5, "{locked}");
}

#[test]
fn the_payoff_table_has_each_least_and_the_front_its_own_plans() {
    for (scenario, _) in planned(1.0) {
        let (network, report) = (scenario.validate().unwrap(), blocks(&scenario, Study::TradeOffs));
        for (index, goal) in Goal::ALL.into_iter().enumerate() {
            let least = finish(Solver::new(&network, Aim::Minimize(goal), PATIENT).solve()).plan.unwrap();
            let said = number(&titled(&report, "Payoff table").rows[index][2 + index]);
            assert_near(said, Some(least.objectives()[goal]), 2e-4, &scenario);
        }
        let front = super::figure(&report);
        let plans: Vec<_> = front.tips.iter().filter_map(|tip| tip.plan.clone()).collect();
        assert!(!plans.is_empty() && plans.len() + 1 == front.data.rows.len());
        for (plan, row) in plans.into_iter().zip(&front.data.rows) {
            let objectives = *CheckedPlan::new(&network, plan).unwrap().objectives();
            assert_eq!(row[2..5], Goal::ALL.map(|goal| Entry::amount(objectives[goal])));
        }
    }
}

#[test]
fn flows_balance_and_stages_add_up() {
    for (scenario, plan) in planned(2.0) {
        let report = blocks(&scenario, Study::Flow);
        for goal in [Goal::Cost, Goal::Co2] {
            let stages = &titled(&report, &format!("{} by stage", goal.title())).rows;
            let total = stages.iter().map(|row| number(&row[1])).sum();
            assert_near(total, Some(plan.objectives()[goal]), 0.01, &scenario);
        }
        let flows = &titled(&report, "From suppliers to products").rows;
        let plant = &scenario.plant;
        let stations =
            plant.machines.iter().map(|row| &row.name).chain(plant.assemblers.iter().map(|row| &row.name));
        for name in stations.map(String::as_str).chain(["Bought ready"]) {
            let [out, into] = [0, 1].map(|end| {
                flows.iter().filter(|row| row[end] == Entry::text(name)).map(|row| number(&row[3])).sum()
            });
            assert_near(out, into, 1e-5, &scenario);
        }
    }
}

#[test]
fn a_pin_the_method_and_the_risk_have_the_plans_own_figures() {
    for (scenario, plan) in planned(2.0) {
        let (network, satisfaction) =
            (scenario.validate().unwrap(), scenario.goals.satisfaction(plan.objectives()));
        let report = blocks(
            &scenario,
            Study::Compare(vec![Pin::new("A".into(), &scenario, Some((&network, plan.lots())))]),
        );
        assert_eq!(
            titled(&report, "Side by side").rows[0][1..],
            [Entry::Share(satisfaction), Entry::Share(satisfaction)]
        );
        assert!(prose(&report).contains("Lots that differ\nNone."));

        assert!(
            prose(&blocks(&scenario, Study::Method))
                .contains(&format!("L = {}", text::fixed(satisfaction, 4)))
        );

        let by_period = Study::Periods(Question { chance: 0.9, ..Question::DEFAULT });
        let report =
            blocks(&scenario, if network.plant.is_single_order() { Study::Filling(0.9) } else { by_period });
        let Block::Sheet { sheet, offers, .. } = &report[1] else { continue };
        let chance = number(&sheet.rows[1][if network.plant.is_single_order() { 2 } else { 1 }]).unwrap();
        let score = number(&sheet.rows[1][if network.plant.is_single_order() { 3 } else { 2 }]);
        assert!(chance >= 0.9 || format!("{report:?}").contains("is met from period"));
        if let Some(remedy) = &offers[1] {
            assert_near(score, best_score(&edited(&scenario, &remedy.edit)), SCORES_WITHIN, &scenario);
        }
    }
}

#[test]
fn without_a_plan_each_study_says_so() {
    let scenarios = (0..60).flat_map(|seed| [tiny_scenario_with_terms(seed).0, calendar(seed)]);
    for scenario in scenarios.filter(|scenario| best_plan(scenario).is_none()).take(12) {
        let risks = [Study::Filling(0.9), Study::Periods(Question::DEFAULT)];
        for study in [Study::Tornado, Study::TradeOffs, Study::Flow, Study::Limits, Study::UnusedOffers(None)]
            .into_iter()
            .chain(risks)
        {
            assert!(prose(&blocks(&scenario, study)).contains("This needs a plan"));
        }
        let methods = blocks(&scenario, Study::Operators);
        assert!(titled(&methods, "The four plans").rows.iter().all(|row| row[1] == Entry::text("No plan")));
    }
}
