//! `payoff`, `front`, `why`, `fit` and `schema`, and `risk` on a calendar.

use crate::{Run, number, paper, relot, relot_with, solve};
use serde_json::{Value as Json, json};

/// A hundred pumps of one seal each, with a cheap dirty seal, a dear clean one, and two that are cheaper still.
fn order() -> Json {
    json!({
        "format": 1, "demand": 100, "due_days": 14,
        "goals": {
            "cost": {"points": [[400, 1], [1400, 0]]},
            "co2": {"points": [[100, 1], [1100, 0]]},
            "lead_time": {"points": [[20, 1], [40, 0]]},
        },
        "components": [{"name": "Seal", "bought_ready": true}],
        "offers": [
            {"component": "Seal", "supplier": "Clean", "unit_cost": 10, "co2_kg": 1},
            {"component": "Seal", "supplier": "Small", "unit_cost": 5, "co2_kg": 1, "max_units": 20},
            {"component": "Seal", "supplier": "Slow", "unit_cost": 4, "co2_kg": 1, "lead_days": 30},
            {"component": "Seal", "supplier": "Dirty", "unit_cost": 8, "co2_kg": 11, "min_units": 80},
        ],
        "assemblers": [{"name": "Bench"}],
    })
}

/// The same as two weeks of fifty.
fn calendar() -> Json {
    let mut scenario = order();
    scenario.as_object_mut().unwrap().retain(|key, _| key != "demand" && key != "due_days");
    scenario["calendar"] = json!({"periods": 2, "period_days": 7});
    scenario["products"] = json!([{"name": "Pump", "demand": 50, "holding_cost": 1}]);
    scenario["bill"] = json!([{"product": "Pump", "component": "Seal", "units": 1}]);
    scenario["components"][0]["holding_cost"] = json!(1);
    scenario["offers"][1]["max_units"] = json!(10);
    scenario
}

/// With time enough for the slowest machine.
fn ask(command: &str, scenario: &Json, flags: &[&str]) -> Run {
    let budget: &[&str] = if ["risk", "fit"].contains(&command) { &[] } else { &["--budget", "100000"] };
    relot_with(
        scenario.to_string().as_bytes(),
        &[&[command, "-", "--time-limit", "600"], budget, flags].concat(),
    )
}

#[test]
fn the_payoff_table_has_what_each_objective_alone_comes_to() {
    for scenario in [paper(), calendar()] {
        let answer = ask("payoff", &scenario, &["--json"]).json();
        for goal in ["cost", "co2", "lead_time"] {
            let (own, alone) = (&answer["payoff"][goal], solve(&scenario, &["--minimize", goal]).json());
            let [found, least] = [own, &alone].map(|answer| number(&answer["objectives"][goal]));
            assert!((found - least).abs() <= 1e-4 * least && number(&own["bound"]) <= found, "{goal}");
            assert_eq!((&own["status"], &own["minimized"]), (&json!("optimal"), &json!(goal)));
        }
    }
    let text = ask("payoff", &order(), &[]).out;
    assert!(
        text.contains("Payoff table") && text.contains("Least cost") && text.contains("740.00"),
        "{text}"
    );
}

#[test]
fn the_front_runs_from_the_cleanest_plan_to_the_cheapest() {
    for (scenario, cheapest) in [(order(), 740.0), (calendar(), 780.0)] {
        let answer = ask("front", &scenario, &["--json"]).json();
        let points = answer["front"].as_array().unwrap().iter();
        let points: Vec<_> =
            points.map(|point| ["co2", "cost"].map(|goal| number(&point["objectives"][goal]))).collect();
        assert_eq!(points, [[100.0, 900.0], [900.0, cheapest]]);
        assert_eq!(
            answer["front"][1]["plan"]["purchases"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|lot| lot["supplier"] == "Dirty")
                .count(),
            1
        );
        assert_eq!((&answer["next_steps"][0]["extra_cost"], &answer["untried"]), (&Json::Null, &json!([])));
    }
    let step = &ask("front", &paper(), &["--json"]).json()["next_steps"][0];
    assert!(
        step["goal"] == "co2" && step["less_by"] == 1000.0 && number(&step["extra_cost"]) > 0.0,
        "{step}"
    );
    let text = ask("front", &calendar(), &[]).out;
    assert!(text.contains("This is the whole front") && !text.contains("gap"), "{text}");
}

#[test]
fn why_says_what_stands_against_each_cheaper_offer() {
    let text = ask("why", &order(), &["--component", "Seal"]).out;
    for sentence in [
        "Seal from Small (new) costs $5.00, against $10.00 paid to Clean. It is at its limit of 20.",
        "It takes 30 days, and must arrive within 14 days.",
        "With 80 of it: cost −$160, CO₂ +800 kg, satisfaction −30.00 points.",
        "Small is at its limit for new Seal",
    ] {
        assert!(text.contains(sentence), "{sentence}\n{text}");
    }

    let answer = ask("why", &calendar(), &["--json"]).json();
    let (limit, unused) = (&answer["limits"][0], &answer["unused_offers"]);
    assert_eq!(limit["input"], "offers/Seal/Small/new/max_units");
    assert_eq!(
        limit["eased"],
        json!([{"from": 10, "to": 11, "period": 1}, {"from": 10, "to": 11, "period": 2}])
    );
    assert_eq!((number(&limit["changes"]["cost"]), &limit["difference"]), (-10.0, &json!("exact")));
    assert_eq!(
        [&unused[0]["supplier"], &unused[0]["units"], &unused[1]["status"]],
        [&json!("Dirty"), &json!(80), &json!("infeasible")]
    );
    assert_eq!(answer["cheaper_offers"].as_array().unwrap().len(), 3);
}

#[test]
fn why_keeps_to_one_component_and_names_a_price_break() {
    let mut scenario = order();
    scenario["components"].as_array_mut().unwrap().push(json!({"name": "Bolt", "bought_ready": true}));
    let bolts = json!({"component": "Bolt", "supplier": "Shop", "unit_cost": 1, "co2_kg": 0, "price_breaks": [[200, 0.9]]});
    scenario["offers"].as_array_mut().unwrap().push(bolts);
    let answer = ask("why", &scenario, &["--json", "--component", "Bolt"]).json();
    assert!(
        ["limits", "unused_offers", "cheaper_offers"].iter().all(|key| answer[key] == json!([])),
        "{answer}"
    );
    let next = &answer["price_breaks"][0];
    assert_eq!((&next["least_units"], number(&next["changes"]["cost"])), (&json!(200), 80.0));
    let refused = ask("why", &scenario, &["--component", "bolts"]);
    assert!(
        refused.status == 2 && refused.err.contains("no component “bolts”. Try “Bolt”"),
        "{}",
        refused.err
    );
}

#[test]
fn fit_writes_curves_that_span_the_payoff_table() {
    let mut scenario = calendar();
    scenario["goals"].as_object_mut().unwrap().remove("co2");
    let ends = |file: &Json, goal: &str| [0, 1].map(|point| number(&file["goals"][goal]["points"][point][0]));
    let fitted = ask("fit", &scenario, &[]).json();
    assert_eq!([ends(&fitted, "cost"), ends(&fitted, "co2")], [[780.0, 901.0], [100.0, 1700.0]]);
    assert!(solve(&fitted, &[]).json()["fitted_goals"].is_null());

    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("fitted.json");
    assert_eq!(ask("fit", &scenario, &[out.to_str().unwrap(), "--missing"]).status, 0);
    let kept: Json = serde_json::from_slice(&std::fs::read(out).unwrap()).unwrap();
    assert_eq!([ends(&kept, "cost"), ends(&kept, "co2")], [[400.0, 1400.0], [100.0, 1700.0]]);
}

#[test]
fn with_no_plan_each_command_gives_the_reasons() {
    let mut scenario = order();
    scenario["assemblers"][0]["capacity"] = json!(90);
    for command in ["payoff", "front", "why", "fit"] {
        let run = ask(command, &scenario, &[]);
        assert!(run.status == 1 && (run.out + &run.err).contains("Bench"), "{command}");
    }
}

#[test]
fn risk_gives_each_periods_chance_and_stocks_that_a_file_can_take() {
    let mut scenario = calendar();
    let sure = ask("risk", &scenario, &["--json", "--demand-spread", "0"]).json();
    assert_eq!(sure["risk"]["chance_of_filling"], 1.0);

    let answer = ask("risk", &scenario, &["--json", "--fill", "0.9", "--demand-spread", "20%"]).json();
    let (periods, found) = (answer["risk"]["periods"].as_array().unwrap(), &answer["with_min_stocks"]);
    assert!(
        periods.len() == 2
            && periods.iter().all(|period| (number(&period["chance_of_filling"]) - 0.52).abs() < 0.02)
    );
    // 10 · √t times Φ⁻¹ of a little over 0.9.
    assert_eq!(found["min_stocks"], json!([{"product": "Pump", "min_stock": [13, 19]}]));
    scenario["products"][0]["min_stock"] = found["min_stocks"][0]["min_stock"].clone();
    let again = ask("risk", &scenario, &["--json", "--demand-spread", "0.2", "--seed", "7"]).json();
    assert!(number(&again["risk"]["chance_of_filling"]) >= 0.9);
    assert_eq!(
        number(&found["extra_cost"]),
        number(&again["objectives"]["cost"]) - number(&answer["objectives"]["cost"])
    );
    assert!(ask("risk", &calendar(), &["--fill", "0.9"]).out.contains("Proposed minimum stocks"));
}

#[test]
fn an_order_with_cores_gets_a_margin_and_spreads_that_do_not_apply_are_refused() {
    let mut scenario = order();
    assert!(ask("risk", &scenario, &["--demand-spread", "0.1"]).err.contains("demand_uncertainty"));
    assert!(ask("risk", &calendar(), &["--returns-spread", "0.1"]).err.contains("no cores"));
    assert_eq!(ask("risk", &calendar(), &["--demand-spread", "10"]).status, 2);

    scenario["cores"] = json!([{"name": "Old pump", "on_hand": 100}]);
    scenario["recoveries"] = json!([{"core": "Old pump", "component": "Seal", "units": 0.5}]);
    let found = &ask("risk", &scenario, &["--json", "--fill", "0.9", "--demand-spread", "0"]).json()["with_min_stocks"];
    // The recoveries have a standard deviation of 5.
    assert!((6.0..=8.0).contains(&number(&found["safety_margin"])), "{found}");
}

#[test]
fn the_schema_has_every_table_of_a_calendar() {
    let schema = relot(&["schema"]).json();
    assert!(
        calendar().as_object().unwrap().keys().all(|key| schema["properties"][key].is_object()),
        "{schema}"
    );
}
