//! The optional fields that go beyond the paper.

use crate::{number, paper, path, relot, relot_with, solve};
use serde_json::{Value as Json, json};

fn paper_with(field: &str, value: Json) -> Json {
    let mut scenario = paper();
    scenario[field] = value;
    scenario
}

#[test]
fn a_curved_goal_is_reported_from_its_true_curve() {
    let mut scenario = paper();
    scenario["goals"]["co2"] =
        json!({"points": [[1_900_000, 1], [2_300_000, 0]], "shape": {"kind": "exponential", "s": -2}});
    let answer = solve(&scenario, &[]).json();
    let psi = (number(&answer["objectives"]["co2"]) - 1.9e6) / 4e5;
    assert!(
        (number(&answer["memberships"]["co2"]) - ((2.0 * psi).exp() - 2_f64.exp()) / (1.0 - 2_f64.exp()))
            .abs()
            < 1e-12
    );
}

#[test]
fn an_operator_has_a_score_and_satisfaction_stays_the_least_membership() {
    let operator =
        json!({"kind": "weighted_additive", "weights": {"cost": 0.5, "co2": 0.3, "lead_time": 0.2}});
    let answer = solve(&paper_with("operator", operator), &[]).json();
    let [cost, co2, days] = ["cost", "co2", "lead_time"].map(|goal| number(&answer["memberships"][goal]));
    assert!((number(&answer["score"]) - (0.5 * cost + 0.3 * co2 + 0.2 * days)).abs() < 1e-12);
    assert_eq!(number(&answer["satisfaction"]), cost.min(co2).min(days));
    assert!((0.0..=1e-4).contains(&(number(&answer["bound"]) - number(&answer["score"]))));

    let unbalanced =
        json!({"kind": "weighted_max_min", "weights": {"cost": 0.5, "co2": 0.5, "lead_time": 0.5}});
    assert!(
        solve(&paper_with("operator", unbalanced), &[])
            .err
            .contains("operator: The weights must sum to 1, not 1.5")
    );
}

#[test]
fn uncertain_demand_is_planned_as_one_quantity_and_can_be_swept() {
    let range = paper_with(
        "demand_uncertainty",
        json!({"kind": "triangular", "low": 6110, "high": 7280, "alpha": 0.8}),
    );
    assert_eq!(
        solve(&range, &[]).json()["objectives"],
        solve(&paper_with("demand", json!(6773)), &[]).json()["objectives"]
    );
    let swept = relot_with(
        range.to_string().as_bytes(),
        &["sweep", "-", "--vary", "demand_alpha", "--values", "0,1", "--json"],
    )
    .json();
    assert_eq!([0, 1].map(|run| number(&swept[run]["planned_demand"])), [6305.0, 6890.0]);
}

#[test]
fn a_recycled_share_is_met_or_the_most_possible_is_named() {
    assert!(number(&solve(&paper(), &[]).json()["recycled_share"]) < 0.5);
    let share = number(&solve(&paper_with("min_recycled_share", json!(0.55)), &[]).json()["recycled_share"]);
    assert!((0.549_999..0.551).contains(&share), "{share}");
    let reasons = solve(&paper_with("min_recycled_share", json!(0.99)), &[]).json()["reasons"].to_string();
    assert!(
        reasons.contains("No plan reaches the least recycled share of 99%. The most possible is"),
        "{reasons}"
    );
}

#[test]
fn a_safety_margin_from_risk_gives_the_plan_that_was_simulated() {
    let answer =
        relot(&["risk", &path("paper-as-run"), "--fill", "95%", "--json", "--time-limit", "600"]).json();
    let safer = &answer["with_margin"];
    assert!(
        number(&answer["risk"]["chance_of_filling"]) < 0.5
            && number(&safer["risk"]["chance_of_filling"]) >= 0.95
    );
    assert!(number(&safer["extra_cost"]) > 0.0);
    assert_eq!(
        solve(&paper_with("safety_margin", safer["safety_margin"].clone()), &[]).json()["plan"],
        safer["plan"]
    );
}

#[test]
fn curves_and_weights_are_swept_like_any_other_number() {
    let operator = |cost: f64, co2: f64, gamma: f64| json!({"kind": "compensatory", "weights": {"cost": cost, "co2": co2, "lead_time": co2}, "gamma": gamma});
    let mut scenario = paper();
    scenario["operator"] = operator(0.5, 0.25, 0.5);
    let sweep = |input: &str, value: &str| {
        relot_with(
            scenario.to_string().as_bytes(),
            &["sweep", "-", "--vary", input, "--values", value, "--json", "--time-limit", "600"],
        )
    };
    for (input, value, place, changed) in [
        ("operator/gamma", "1", "/operator/gamma", json!(1)),
        ("operator/weights/cost", "+50%", "/operator", operator(0.75, 0.125, 0.5)),
        ("goals/co2/2/satisfaction", "0.7", "/goals/co2/points/1/1", json!(0.7)),
    ] {
        let mut by_hand = scenario.clone();
        *by_hand.pointer_mut(place).unwrap() = changed;
        assert_eq!(sweep(input, value).json()[0]["score"], solve(&by_hand, &[]).json()["score"], "{input}");
    }
    assert_eq!((sweep("goals/cost/s", "1").status, sweep("goals/cost/2/value", "1").status), (2, 2));
}
