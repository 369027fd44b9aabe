//! Real terms, blanks, and goals that are left out or off.

use crate::{case, number, paper, relot_with, solve};
use serde_json::{Value as Json, json};

/// The reference answers are rounded to six decimals.
const ROUNDING: f64 = 1e-6;

/// 100 products of one bearing each, with nothing that is not needed.
fn bearings(offers: Json) -> Json {
    let mut scenario = json!({
        "format": 1, "demand": 100, "due_days": 30,
        "components": [{"name": "Bearing", "bought_ready": true}], "offers": offers, "assemblers": [{"name": "Bench"}],
    });
    scenario["offers"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|offer| offer["component"] = json!("Bearing"));
    scenario
}

fn cheapest(scenario: &Json) -> Json {
    solve(scenario, &["--minimize", "cost"]).json()
}

/// Returns the answer and its nodes. No plan of the solver may have been rejected.
fn counted(scenario: &Json, flags: &[&str]) -> (Json, usize) {
    let run = solve(scenario, &[flags, &["--work"]].concat());
    assert!(run.err.ends_with(" 0 rejections\n"), "{}", run.err);
    (run.json(), run.err.split(' ').nth(1).unwrap().parse().unwrap())
}

#[test]
fn the_plants_with_terms_are_proven_within_their_known_ranges() {
    let known = [
        ("terms-few", [0.738461, 0.738462], [5053.0, 5053.34]),
        ("terms-small", [0.837154, 0.837156], [340_454.0, 340_454.21]),
        ("terms-plant", [0.814285, 0.814286], [3_370_391.0, 3_370_391.48]),
        ("terms-large", [0.425096, 0.849184], [35_025_968.0, 35_054_832.85]),
    ];
    for (name, [best, most], [least, cheapest]) in known {
        let (answer, nodes) = counted(&case(name), &["--gap", "1e-3"]);
        let satisfaction = number(&answer["satisfaction"]);
        assert!(answer["status"] == "optimal" && nodes < 500, "{name}: {nodes} nodes");
        assert!(
            (best - 1e-3..=most + ROUNDING).contains(&satisfaction) && number(&answer["bound"]) >= best,
            "{name}: {satisfaction}"
        );

        let (answer, _) = counted(&case(name), &["--minimize", "cost", "--gap", "5e-4"]);
        let cost = number(&answer["objectives"]["cost"]);
        assert!(
            (least..=cheapest * 1.001).contains(&cost) && number(&answer["bound"]) <= cheapest,
            "{name}: {cost}"
        );
    }
}

#[test]
fn equal_sellers_and_huge_numbers_are_proven_at_their_optimum() {
    let known = [
        ("twin-offers-1", 0.452453, 500),
        ("twin-offers-5", 0.74932, 1000),
        ("last-resort-price", 0.865306, 2000),
        ("millions", 0.743867, 200_000),
    ];
    for (name, best, most_nodes) in known {
        let (answer, nodes) = counted(&case(name), &[]);
        assert!(answer["status"] == "optimal" && nodes < most_nodes, "{name}: {nodes} nodes");
        assert!((number(&answer["satisfaction"]) - best).abs() < 1e-4, "{name}: {}", answer["satisfaction"]);
        assert!(number(&answer["bound"]) >= best - ROUNDING, "{name}: {}", answer["bound"]);
    }
}

#[test]
fn a_last_resort_at_any_price_leaves_the_bound_true() {
    for price in [1e4, 1e7, 1e9, 1e12, 1e15] {
        let mut scenario = case("last-resort-price");
        let offers = scenario["offers"].as_array_mut().unwrap().iter_mut();
        offers
            .filter(|offer| offer["supplier"] == "Last resort")
            .for_each(|offer| offer["unit_cost"] = json!(price));
        let answer = solve(&scenario, &[]).json();
        assert!(
            number(&answer["bound"]) >= 0.865306 && number(&answer["satisfaction"]) >= 0.865306 - 1e-4,
            "{price}"
        );
    }
}

#[test]
fn more_is_bought_to_fill_a_pack_or_to_reach_a_break() {
    let answer = cheapest(&bearings(
        json!([{"supplier": "Yard", "unit_cost": 10, "pack_units": 48, "lead_days": 10}]),
    ));
    assert_eq!(answer["objectives"], json!({"cost": 1440.0, "co2": 0.0, "lead_time": 10.0}));
    assert_eq!(
        answer["plan"]["left_over"],
        json!([{"component": "Bearing", "parts": 44.0, "material": 0.0}])
    );

    let answer = cheapest(&bearings(
        json!([{"supplier": "Yard", "unit_cost": 10, "price_breaks": [[112, 8], [500, 7]]}]),
    ));
    let purchase = &answer["plan"]["purchases"][0];
    assert_eq!((number(&purchase["units"]), number(&purchase["unit_price"])), (112.0, 8.0));
}

#[test]
fn a_suppliers_fee_is_paid_once_and_a_misspelt_one_is_named() {
    let mut scenario = bearings(json!([
        {"supplier": "Yard", "unit_cost": 1, "max_units": 50},
        {"supplier": "Yard", "material": "recycled", "unit_cost": 1, "max_units": 50},
        {"supplier": "Shop", "unit_cost": 2},
    ]));
    for (fee, cost) in [(60, 160.0), (120, 200.0)] {
        scenario["suppliers"] =
            json!([{"name": "Yard", "order_cost": fee}, {"name": "Shpo", "order_cost": 5}]);
        let answer = cheapest(&scenario);
        assert_eq!(number(&answer["objectives"]["cost"]), cost);
        assert!(answer["notes"].to_string().contains("No offer names the supplier “Shpo”"));
    }
}

#[test]
fn an_unknown_co2_never_wins_and_is_called_an_estimate() {
    let scenario = bearings(json!([
        {"supplier": "Unknown", "unit_cost": 1},
        {"supplier": "Clean", "unit_cost": 3, "co2_kg": 2},
        {"supplier": "Dirty", "unit_cost": 2, "co2_kg": 5},
    ]));
    assert_eq!(solve(&scenario, &["--minimize", "co2"]).json()["plan"]["purchases"][0]["supplier"], "Clean");
    let answer = cheapest(&scenario);
    assert_eq!(
        (number(&answer["objectives"]["co2"]), &answer["plan"]["purchases"][0]["co2_is_estimate"]),
        (500.0, &json!(true))
    );
    assert!(answer["notes"][0].as_str().unwrap().starts_with("500 kg of the CO₂ is an estimate"));
}

#[test]
fn goals_that_are_left_out_are_fitted_and_stay_left_out() {
    let scenario = bearings(
        json!([{"supplier": "Clean", "unit_cost": 3, "co2_kg": 2}, {"supplier": "Dirty", "unit_cost": 2, "co2_kg": 5}]),
    );
    let answer = solve(&scenario, &[]).json();
    assert_eq!(answer["fitted_goals"]["cost"]["points"], json!([[200.0, 1.0], [400.0, 0.0]]));
    assert!(
        (number(&answer["satisfaction"]) - 0.75).abs() < 0.01
            && answer["notes"][0].to_string().contains("fitted")
    );
    assert_eq!(cheapest(&scenario)["satisfaction"], Json::Null);

    let folder = tempfile::tempdir().unwrap();
    let [book, file] = ["out.xlsx", "out.json"].map(|name| folder.path().join(name).display().to_string());
    relot_with(scenario.to_string().as_bytes(), &["convert", "-", &book]);
    relot_with(b"", &["convert", &book, &file]);
    let saved: Json = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    ["components", "offers", "assemblers", "goals"]
        .iter()
        .for_each(|key| assert_eq!(saved[key], scenario[key], "{key}"));
}

#[test]
fn a_goal_that_is_off_has_no_say_until_the_others_have_had_theirs() {
    let mut scenario = paper();
    scenario["goals"]["co2"]["off"] = json!(true);
    scenario["goals"]["lead_time"]["off"] = json!(true);
    let answer = solve(&scenario, &[]).json();
    assert!((number(&answer["objectives"]["cost"]) / 3_677_328.06 - 1.0).abs() < 1e-4);
    assert_eq!(answer["satisfaction"], answer["memberships"]["cost"]);

    scenario["goals"]["cost"]["off"] = json!(true);
    let run = solve(&scenario, &[]);
    assert!(run.status == 2 && run.err.contains("One goal at least must be on"));
}

#[test]
fn every_new_number_can_be_swept() {
    let mut scenario = bearings(json!([{"supplier": "Yard", "unit_cost": 10, "price_breaks": [[110, 9]]}]));
    scenario["suppliers"] = json!([{"name": "Yard"}]);
    scenario["goals"] =
        json!({"cost": {"points": [[0, 1], [5000, 0]]}, "co2": {"off": true}, "lead_time": {"off": true}});
    for (input, value, cost) in [
        ("offers/1/price_breaks", "-10%", 891.0),
        ("offers/1/price_breaks/1/from_units", "105", 945.0),
        ("offers/*/price_breaks/1/unit_cost", "9.5", 1000.0),
        ("offers/1/pack_units", "60", 1080.0),
        ("suppliers/Yard/order_cost", "7", 997.0),
        ("components/Bearing/on_hand", "40", 600.0),
    ] {
        let run = relot_with(
            scenario.to_string().as_bytes(),
            &["sweep", "-", "--json", "--vary", input, "--values", value],
        );
        assert!((number(&run.json()[0]["objectives"]["cost"]) - cost).abs() < 1e-6, "{input}");
    }
}

#[test]
fn terms_that_leave_no_plan_are_explained() {
    let reasons = |scenario: &Json| solve(scenario, &[]).json()["reasons"].to_string();
    let late = reasons(&bearings(json!([{"supplier": "Yard", "unit_cost": 1, "lead_days": 45}])));
    let phrases = [
        "earliest possible due date is 45 days",
        "The quickest, from Yard, takes 45 days",
        "Shortening the lead time of 45 days on Bearing from Yard (new) to 30 days",
    ];
    phrases.iter().for_each(|phrase| assert!(late.contains(phrase), "{phrase} is not in {late}"));

    let packs =
        reasons(&bearings(json!([{"supplier": "Yard", "unit_cost": 1, "pack_units": 48, "max_units": 120}])));
    assert!(
        packs.contains("come to only 96 good units")
            && packs.contains("maximum of 120 on Bearing from Yard (new) to 144"),
        "{packs}"
    );

    let mut scenario = bearings(json!([{"supplier": "Yard", "unit_cost": 1}]));
    scenario["components"][0]["bought_ready"] = json!(false);
    assert!(reasons(&scenario).contains("it can be bought ready"));
    scenario["machines"] = json!([{"name": "Lathe", "capacity": 8, "capacity_unit": "hours"}]);
    scenario["routes"] =
        json!([{"component": "Bearing", "machine": "Lathe", "time_per_unit": 0.075, "setup_time": 1.25}]);
    assert!(reasons(&scenario).contains("Raising Lathe’s capacity of 8 hours to 8.75 hours"));
    scenario["routes"][0]["material"] = json!("recycled");
    assert!(reasons(&scenario).contains("sold only new, and none of its routes takes new material"));
}

#[test]
fn terms_that_make_no_sense_are_refused_by_their_place() {
    let mut scenario = bearings(json!([
        {"supplier": "A", "unit_cost": 1, "price_breaks": [[50, 1], [20, 2]]},
        {"supplier": "B", "unit_cost": 1, "pack_units": 0},
        {"supplier": "C", "unit_cost": 1, "truck_days": 10},
        {"supplier": "D", "price_breaks": [[50]]},
    ]));
    scenario["demand"] = Json::Null;
    let run = solve(&scenario, &[]);
    let phrases = [
        "row 1 “Bearing from A (new)”, price_breaks: Break 2: The units must rise",
        "pack_units: Must be more than 0",
        "truck_units: A time for each truck needs the truck’s load",
        "price_breaks: Break 1 must be two numbers",
        "row 4 “Bearing from D (new)”, unit_cost: This is missing",
        "demand: This is missing",
    ];
    phrases.iter().for_each(|phrase| {
        assert!(run.status == 2 && run.err.contains(phrase), "{phrase} is not in {}", run.err)
    });
}
