use crate::{case, paper, relot_with, solve};
use serde_json::{Value as Json, json};

fn assert_reasons(scenario: &Json, phrases: &[&str]) {
    let run = solve(scenario, &[]);
    assert_eq!((run.status, &run.json()["status"]), (1, &json!("infeasible")));
    let reasons = run.json()["reasons"].to_string();
    phrases.iter().for_each(|phrase| assert!(reasons.contains(phrase), "{phrase} is not in {reasons}"));
}

#[test]
fn a_due_date_too_soon() {
    assert_reasons(
        &case("due-too-soon"),
        &[
            "earliest possible due date is 6.16 days",
            "committed minimum of 1,000 units of Component 3 from Recycler 1",
        ],
    );
}

#[test]
fn a_demand_too_high() {
    assert_reasons(
        &case("demand-too-high"),
        &["At most 8,082 can be made", "several limits must give way together"],
    );
}

#[test]
fn a_cap_too_low() {
    let mut scenario = paper();
    scenario["co2_cap_kg"] = json!(1_500_000);
    assert_reasons(&scenario, &["least possible is 1,972,345 kg"]);
}

#[test]
fn a_component_without_an_offer_or_a_route() {
    let mut scenario = paper();
    scenario["components"].as_array_mut().unwrap().push(json!({"name": "Cord"}));
    assert_reasons(&scenario, &["Cord has no offer", "Cord has no route"]);
}

#[test]
fn a_machine_too_small() {
    let mut scenario = paper();
    scenario["machines"][1]["capacity"] = json!(5000);
    assert_reasons(&scenario, &["Raising Machine 2’s capacity of 5,000 to 7,797 gives a plan"]);
}

#[test]
fn a_shared_machine_that_is_one_product_short() {
    let mut scenario = paper();
    scenario["routes"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|route| route["machine"] = json!("Machine 1"));
    for offer in scenario["offers"].as_array_mut().unwrap() {
        (offer["max_units"], offer["truck_days"]) = (json!(1_000_000), json!(0.01));
    }
    (scenario["machines"][0]["yield"], scenario["machines"][0]["capacity"]) = (json!(1), json!(300_000));
    (scenario["assemblers"][0]["yield"], scenario["assemblers"][0]["capacity"]) =
        (json!(1), json!(1_000_000));
    (scenario["demand"], scenario["co2_cap_kg"]) = (json!(100_001), json!(1e12));
    assert_reasons(&scenario, &["At most 100,000 can be made"]);
}

#[test]
fn limits_that_conflict_only_together() {
    let mut scenario = case("small");
    (scenario["due_days"], scenario["co2_cap_kg"]) = (json!(7), json!(1_960_000));
    assert_reasons(&scenario, &["but not both together"]);
}

#[test]
fn two_causes_that_each_rule_a_plan_out() {
    let mut scenario = case("due-too-soon");
    scenario["machines"][1]["capacity"] = json!(5000);
    assert_reasons(
        &scenario,
        &["give way together", "Machine 2’s capacity of 5,000 to 7,797", "due date of 5 days to 6.16 days"],
    );
}

#[test]
fn no_time_is_not_called_infeasible() {
    let run = relot_with(paper().to_string().as_bytes(), &["solve", "-", "--json", "--time-limit", "0"]);
    assert_eq!((run.status, &run.json()["status"]), (1, &json!("unknown")));
}
