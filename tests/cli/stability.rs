//! `solve --start-from`: a plan that holds still.

use crate::actions::scenario;
use crate::{Run, case, number, relot_with};
use serde_json::{Value as Json, json};
use std::collections::{BTreeMap, BTreeSet};

fn run(scenario: &Json, last: Option<&Json>, flags: &[&str]) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), last.map(Json::to_string).unwrap_or_default()).unwrap();
    let start = if last.is_some() { vec!["--start-from", file.path().to_str().unwrap()] } else { Vec::new() };
    let arguments =
        [&["solve", "-", "--json", "--time-limit", "1", "--patience", "1000"], &start[..], flags].concat();
    relot_with(scenario.to_string().as_bytes(), &arguments)
}

fn purchases(answer: &Json) -> BTreeMap<String, f64> {
    let key = |line: &Json| {
        ["period", "component", "supplier", "material"].map(|key| line[key].to_string()).join(" ")
    };
    answer["plan"]["purchases"]
        .as_array()
        .unwrap()
        .iter()
        .map(|line| (key(line), number(&line["units"])))
        .collect()
}

fn moved(before: &Json, after: &Json) -> usize {
    let (before, after) = (purchases(before), purchases(after));
    before
        .keys()
        .chain(after.keys())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .filter(|key| before.get(*key) != after.get(*key))
        .count()
}

#[test]
fn one_more_unit_moves_few_purchases() {
    let base = run(&scenario("nervous-base.json"), None, &[]).json();
    assert!(moved(&base, &run(&scenario("nervous-plus-one.json"), Some(&base), &[]).json()) <= 4);
    assert_eq!(moved(&base, &run(&scenario("nervous-base.json"), Some(&base), &[]).json()), 0);

    let mut quarter = case("quarter");
    let base = run(&quarter, None, &[]).json();
    quarter["products"][1]["demand"][6] = json!(number(&quarter["products"][1]["demand"][6]) + 1.0);
    assert!(moved(&base, &run(&quarter, Some(&base), &[]).json()) <= purchases(&base).len() / 10);
}

/// Ten a week from Acme at 3, and Zed at `price`.
fn seals(price: f64, calendar: Json) -> Json {
    let mut file = json!({
        "format": 1, "calendar": {"periods": 4, "period_days": 7, "start_date": "2027-01-04"}, "assemblers": [{"name": "Bench"}],
        "products": [{"name": "Pump", "demand": 10, "holding_cost": 1}], "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 1}],
        "offers": [{"component": "Seal", "supplier": "Acme", "unit_cost": 3}, {"component": "Seal", "supplier": "Zed", "unit_cost": price}],
    });
    file["calendar"].as_object_mut().unwrap().extend(calendar.as_object().unwrap().clone());
    file
}

#[test]
fn lots_move_only_for_the_least_gain_and_the_bound_is_that_of_the_free_plan() {
    let cheapest = ["--minimize", "cost"];
    let base = run(&seals(4.0, json!({})), None, &cheapest).json();
    let after = |price, calendar| {
        let answer = run(&seals(price, calendar), Some(&base), &cheapest).json();
        assert!(number(&answer["bound"]) <= 40.0 * price + 1e-6);
        (number(&answer["objectives"]["cost"]).round(), answer["status"] == "optimal", answer)
    };
    let (cost, is_optimal, answer) = after(2.98, json!({}));
    assert_eq!((cost, is_optimal, moved(&base, &answer)), (120.0, false, 0));
    assert!(answer["notes"][0].as_str().unwrap().contains("cost +$0.80"));
    assert!(matches!(after(2.98, json!({"least_gain": 0})), (119.0, true, _)));
    assert!(matches!(after(2.0, json!({})), (80.0, true, _)));
    assert!(matches!(after(2.0, json!({"least_gain": 0.5})), (120.0, false, _)));

    let (cost, is_optimal, answer) = after(2.0, json!({"frozen_periods": 2}));
    assert_eq!((cost, is_optimal, &answer["holding_still"]["frozen"]), (100.0, false, &json!("all_lots")));
    assert_eq!(answer["holding_still"]["free_objectives"]["cost"], 80.0);
}

#[test]
fn frozen_periods_that_leave_no_plan_are_planned_anew_and_say_so() {
    let base = run(&seals(4.0, json!({})), None, &[]).json();
    let mut more = seals(4.0, json!({"frozen_periods": 2}));
    more["products"][0]["demand"] = json!([15, 10, 10, 10]);
    let answer = run(&more, Some(&base), &[]).json();
    assert_eq!((moved(&base, &answer), &answer["holding_still"]["frozen"]), (1, &json!("nothing")));
    assert!(
        answer["notes"][0].as_str().unwrap().starts_with("No plan was found with the first 2 weeks frozen")
    );
}

#[test]
fn a_last_plan_is_lined_up_by_its_date_and_what_is_gone_is_named() {
    let mut first = seals(4.0, json!({}));
    first["products"][0]["demand"] = json!([1, 2, 3, 4]);
    let base = run(&first, None, &[]).json();
    let mut next = seals(1.0, json!({"start_date": "2027-01-11", "frozen_periods": 3}));
    next["products"][0]["demand"] = json!([2, 3, 4, 5]);
    let answer = run(&next, Some(&base), &[]).json();
    assert_eq!(answer["objectives"]["cost"], 3.0 * 9.0 + 5.0);

    next["offers"][0]["supplier"] = json!("Other");
    assert!(
        run(&next, Some(&base), &[])
            .err
            .contains("3 lots are left out. The scenario has no offer “Seal, Acme, new”")
    );
    for refused in
        [run(&first, Some(&answer), &[]), run(&first, Some(&first), &[]), run(&first, Some(&json!([1])), &[])]
    {
        assert_eq!((refused.status, &*refused.out), (2, ""));
    }
}
