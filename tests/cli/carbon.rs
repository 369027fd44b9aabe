//! `target` and `footprint`. The figures of chairs-and-toner are HiGHS's.

use crate::{Run, case, number, path, relot, relot_with, solve};
use serde_json::{Value as Json, json};

fn ask(command: &str, scenario: &Json, flags: &[&str]) -> Run {
    relot_with(scenario.to_string().as_bytes(), &[&[command, "-", "--patience", "1000"], flags].concat())
}

fn target(scenario: &Json, co2: &str, flags: &[&str]) -> Json {
    ask("target", scenario, &[&["--co2", co2, "--json"], flags].concat()).json()
}

#[track_caller]
fn assert_within(share: f64, found: &Json, right: f64) {
    assert!((number(found) - right).abs() <= share * right.abs(), "{found}, not {right}");
}

/// Twenty pumps over two weeks. A clean seal costs $2 more and saves 4 kg, and only six a week are to be had.
fn pumps() -> Json {
    json!({
        "format": 1, "calendar": {"periods": 2, "period_days": 7, "when_short": "late"},
        "products": [{"name": "Pump", "demand": 10, "holding_cost": 1}],
        "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 1}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "offers": [
            {"component": "Seal", "supplier": "Dirty", "unit_cost": 10, "co2_kg": 5},
            {"component": "Seal", "supplier": "Clean", "unit_cost": 12, "co2_kg": 1, "max_units": 6},
        ],
        "suppliers": [{"name": "Clean", "order_cost": 3}],
        "assemblers": [{"name": "Bench"}],
    })
}

#[test]
fn a_fifth_less_on_chairs_and_toner_costs_what_highs_finds() {
    let answer = target(&case("carbon/chairs-and-toner"), "37400", &["--time-limit", "3"]);
    assert_within(1e-3, &answer["objectives"]["cost"], 81_783.45);
    assert_within(1e-3, &answer["baseline"]["objectives"]["cost"], 80_176.25);
    assert_within(1e-3, &answer["baseline"]["objectives"]["co2"], 46_737.0);
    assert!(answer["baseline"]["plan"]["purchases"].is_array());
    assert_within(0.02, &answer["cost_per_tonne"], 171.9);
    assert!(number(&answer["objectives"]["co2"]) <= 37_400.0);
    let changes = answer["changes"].as_array().unwrap();
    for goal in ["cost", "co2"] {
        let whole = number(&answer["objectives"][goal]) - number(&answer["baseline"]["objectives"][goal]);
        assert!((changes.iter().map(|change| number(&change[goal])).sum::<f64>() - whole).abs() < 1e-6);
    }
    assert!(changes.is_sorted_by_key(|change| -number(&change["co2"]).abs()));
    assert_eq!(
        [&changes[0]["item"], &changes[0]["source"], &changes.last().unwrap()["item"]],
        [&json!("Aluminium base"), &json!("Hazel"), &Json::Null]
    );
}

#[test]
fn the_footprints_of_chairs_and_toner_are_those_of_highs_plans() {
    let mut scenario = case("carbon/chairs-and-toner");
    for (cap, right) in [(Json::Null, [5.11, 39.9, 27.5]), (json!(37_400), [5.11, 25.9, 25.7])] {
        scenario["co2_target_kg"] = cap;
        let answer =
            ask("footprint", &scenario, &["--minimize", "cost", "--time-limit", "2", "--json"]).json();
        (0..3)
            .for_each(|product| assert_within(0.01, &answer["footprint"][product]["co2_kg"], right[product]));
        assert_eq!(
            (&answer["footprint"][1]["product"], &answer["footprint"][1]["units"]),
            (&json!("Task chair"), &json!(630))
        );
    }
}

#[test]
fn the_shops_own_workbook_gives_its_weights_and_its_co2() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("shop.json");
    assert_eq!(
        relot(&["convert", "tests/cases/carbon/chairs-and-toner.xlsx", out.to_str().unwrap(), "--strict"])
            .status,
        0
    );
    let (read, right): (Json, _) =
        (serde_json::from_slice(&std::fs::read(out).unwrap()).unwrap(), case("carbon/chairs-and-toner"));
    for (table, key) in
        [("components", "weight_kg"), ("builds", "co2_kg"), ("offers", "co2_kg"), ("cores", "co2_kg")]
    {
        let column = |file: &Json| {
            file[table].as_array().unwrap().iter().map(|row| number(&row[key])).collect::<Vec<_>>()
        };
        assert_eq!(column(&read), column(&right), "{table}");
    }
}

#[test]
fn a_target_is_never_met_by_delivering_less() {
    let answer = target(&pumps(), "-90%", &[]);
    assert_eq!(
        [&answer["shortfalls"]["late"], &answer["objectives"]["co2"], &answer["objectives"]["cost"]]
            .map(number),
        [0.0, 52.0, 230.0]
    );
    assert_eq!(
        [&answer["asked_kg"], &answer["co2_target_kg"], &answer["status"]],
        [&json!(10), &json!(52), &json!("optimal")]
    );
    assert!(
        answer["sentences"][0].as_str().unwrap().starts_with("−90% is out of reach without delivering less")
    );
}

#[test]
fn frozen_lots_give_way_before_a_target_makes_anything_late() {
    let (mut scenario, folder) = (pumps(), tempfile::tempdir().unwrap());
    let last = folder.path().join("last.json");
    std::fs::write(&last, solve(&scenario, &["--minimize", "cost"]).out).unwrap();
    scenario["calendar"]["frozen_periods"] = json!(1);
    let flags = ["--start-from", last.to_str().unwrap()];
    for (co2, frozen) in [("80", "all_lots"), ("60", "nothing")] {
        let answer = target(&scenario, co2, &flags);
        assert_eq!(
            (number(&answer["shortfalls"]["late"]), &answer["holding_still"]["frozen"]),
            (0.0, &json!(frozen))
        );
    }
}

#[test]
fn a_target_that_the_baseline_meets_costs_nothing() {
    let answer = target(&pumps(), "1000 kg", &[]);
    assert_eq!(
        (
            number(&answer["extra_cost"]),
            &answer["cost_per_tonne"],
            answer["changes"].as_array().unwrap().len()
        ),
        (0.0, &Json::Null, 1)
    );
}

#[test]
fn another_answer_is_the_baseline_only_if_it_passes_the_check() {
    let (mut scenario, folder) = (pumps(), tempfile::tempdir().unwrap());
    let earlier = folder.path().join("earlier.json");
    std::fs::write(&earlier, target(&scenario, "-20%", &[]).to_string()).unwrap();
    let flags = ["--co2", "-10%", "--baseline", earlier.to_str().unwrap()];
    let text = ask("target", &scenario, &flags).out;
    assert!(
        text.contains("8 kg less CO₂ than the plan in earlier.json costs $7 more: +3.3%, or $875 a tonne."),
        "{text}"
    );
    assert!(text.contains("Seal: buy 2 more new from Clean") && text.contains("Purchases"), "{text}");
    scenario["offers"][1]["max_units"] = json!(1);
    let run = ask("target", &scenario, &flags);
    assert!(run.status == 2 && run.err.contains("earlier.json: Its plan fails the check"), "{}", run.err);
}

#[test]
fn a_target_or_a_weight_that_makes_no_sense_is_refused() {
    for (flags, cause) in [
        (&["--co2", "20%"][..], "write −20%"),
        (&["--co2", "-101%"], "more than 100%"),
        (&["--co2", "green"], "is no target"),
        (&[], "has no target of its own"),
        (&["--co2", "-5%", "--minimize", "co2"], "--minimize"),
    ] {
        let run = ask("target", &pumps(), flags);
        assert!(run.status == 2 && run.err.contains(cause), "{flags:?}: {}", run.err);
    }
    let mut scenario = pumps();
    (scenario["components"][0]["weight_kg"], scenario["co2_target_kg"]) = (json!(-1), json!(-5));
    let refusal = ask("footprint", &scenario, &[]).err;
    assert!(
        refusal.contains("“Seal”, weight_kg: Must be more than 0")
            && refusal.contains("co2_target_kg: Must be 0 or more"),
        "{refusal}"
    );
}

#[test]
fn with_no_plan_both_say_why_and_solve_takes_the_target_for_a_cap() {
    for flags in [&["target", "--co2", "-5%"][..], &["footprint"]] {
        let run = relot(&[flags, &[&path("due-too-soon")]].concat());
        assert!(run.status == 1 && run.out.contains("There is no plan"), "{}", run.out);
    }
    let mut scenario = pumps();
    (scenario["co2_target_kg"], scenario["calendar"]["when_short"]) = (json!(10), json!("no_plan"));
    let reasons = solve(&scenario, &[]).json()["reasons"].to_string();
    assert!(
        reasons.contains("No plan stays under the CO₂ target of 10 kg. The least possible is 52 kg."),
        "{reasons}"
    );
}

#[test]
fn a_price_that_rests_on_an_estimate_says_so() {
    let mut scenario = pumps();
    scenario["offers"]
        .as_array_mut()
        .unwrap()
        .push(json!({"component": "Seal", "supplier": "Silent", "unit_cost": 9}));
    let text = ask("target", &scenario, &["--co2", "-20%"]).out;
    assert!(
        text.contains("Part of the CO₂ is an estimate.")
            && text.contains("from Silent (its CO₂ is an estimate)"),
        "{text}"
    );
}

#[test]
fn a_price_names_what_counts_as_no_co2_for_want_of_a_figure() {
    let mut scenario = pumps();
    let mut add = |table: &str, row: Json| scenario[table].as_array_mut().unwrap().push(row);
    add("components", json!({"name": "Motor", "bought_ready": true}));
    add("bill", json!({"product": "Pump", "component": "Motor", "units": 1}));
    add("offers", json!({"component": "Motor", "supplier": "Silent", "unit_cost": 9}));
    let text = ask("target", &scenario, &["--co2", "-20%"]).out;
    assert!(text.contains("With no CO₂ figure, and so counted as 0 kg: Motor."), "{text}");
}

#[test]
fn a_target_leaves_fitted_curves_where_they_are() {
    let mut scenario = pumps();
    let curves =
        |scenario: &Json| relot_with(scenario.to_string().as_bytes(), &["fit", "-"]).json()["goals"].clone();
    let open = curves(&scenario);
    assert!(open["cost"].is_object());
    scenario["co2_target_kg"] = json!(80);
    assert_eq!(curves(&scenario), open);
}

#[test]
fn the_footprints_under_a_target_are_those_of_the_cheapest_plan() {
    let mut scenario = pumps();
    scenario["co2_target_kg"] = json!(80);
    scenario["goals"] = json!({"co2": {"off": true}, "lead_time": {"off": true}});
    let answer = ask("footprint", &scenario, &["--json"]).json();
    assert_within(1e-9, &answer["objectives"]["cost"], 213.0);
    assert_within(1e-3, &answer["bound"], 213.0);
}

#[test]
fn footprints_are_written_as_a_workbook() {
    use calamine::Reader;
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("footprints.xlsx");
    assert_eq!(
        ask(
            "footprint",
            &case("carbon/chairs-and-stools"),
            &["--minimize", "cost", "--workbook", out.to_str().unwrap()]
        )
        .status,
        0
    );
    let mut workbook = calamine::open_workbook_auto(out).unwrap();
    assert_eq!(workbook.worksheet_range("Footprints").unwrap()[(1, 2)], 7.5);
    assert!(workbook.sheet_names().contains(&"What they rest on".to_owned()));
}
