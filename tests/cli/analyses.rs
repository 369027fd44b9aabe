//! Fronts, sweeps, risks and reasons, on the small cases that they can get wrong.

use crate::{Run, number, path, relot, relot_with};
use serde_json::{Value as Json, json};

fn ask(command: &str, case: &str, flags: &[&str]) -> Run {
    relot(&[&[command, &path(&format!("analyses/{case}")), "--patience", "1000"], flags].concat())
}

fn figures(front: &Json) -> Vec<[u64; 3]> {
    let of = |point: &Json| {
        ["cost", "co2", "lead_time"].map(|goal| number(&point["objectives"][goal]).round() as u64)
    };
    let mut all: Vec<_> = front["front"].as_array().unwrap().iter().map(of).collect();
    all.sort();
    all
}

#[test]
fn a_small_front_is_whole_and_comes_first() {
    let front = ask("front", "front-misses", &["--json"]).json();
    assert_eq!(
        (figures(&front), &front["front_is_complete"]),
        (vec![[1000, 200, 30], [1100, 500, 3], [3000, 400, 2]], &json!(true))
    );
    let text = ask("front", "front-misses", &[]).out;
    assert!(text.find("whole front: 3 plans").unwrap() < text.find("Payoff table").unwrap(), "{text}");
}

/// Each of three parts comes whole from one of three offers, so there are 27 plans to try.
#[test]
fn seeded_small_fronts_have_every_plan_that_no_other_beats() {
    for seed in 0..25 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let terms: Vec<[u64; 3]> = (0..9).map(|_| [rng.u64(1..30), rng.u64(1..30), rng.u64(1..30)]).collect();
        let offers = terms.iter().enumerate().map(|(row, [cost, co2, days])| {
            json!({"component": format!("Part {}", row / 3), "supplier": format!("S{row}"), "unit_cost": cost, "co2_kg": co2, "lead_days": days})
        });
        let parts = (0..3).map(|part| json!({"name": format!("Part {part}"), "bought_ready": true}));
        let scenario = json!({
            "format": 1, "demand": 1, "due_days": 30, "assemblers": [{"name": "Bench"}],
            "components": parts.collect::<Json>(), "offers": offers.collect::<Json>(),
        });
        let plan = |choice: usize| {
            let chosen = [choice % 3, 3 + choice / 3 % 3, 6 + choice / 9].map(|row| terms[row]);
            chosen
                .iter()
                .fold([0; 3], |[cost, co2, days], own| [cost + own[0], co2 + own[1], days.max(own[2])])
        };
        let beats = |a: [u64; 3], b: [u64; 3]| a != b && (0..3).all(|goal| a[goal] <= b[goal]);
        let mut right: Vec<_> =
            (0..27).map(plan).filter(|&own| !(0..27).any(|other| beats(plan(other), own))).collect();
        right.sort();
        right.dedup();
        let front =
            relot_with(scenario.to_string().as_bytes(), &["front", "-", "--json", "--patience", "1000"])
                .json();
        assert_eq!((figures(&front), &front["front_is_complete"]), (right, &json!(true)), "seed {seed}");
    }
}

#[test]
fn a_large_front_says_that_it_is_a_sample_and_has_a_budget() {
    let front = |flags: &[&str]| relot(&[&["front", &path("paper-as-run")], flags].concat());
    let answer = front(&["--json", "--patience", "1000"]).json();
    assert_eq!((&answer["front_is_complete"], &answer["budget_seconds"]), (&json!(false), &json!(40.0)));
    let hurried = front(&["--budget", "0.000001", "--patience", "1"]);
    assert!(
        hurried.out.contains("Left untried") || hurried.out.contains("No plan was found in time"),
        "{}",
        hurried.out
    );
}

#[test]
fn a_price_that_the_bounds_leave_open_is_given_as_a_range() {
    let answer = relot(&["front", &path("analyses/next-tonne"), "--json"]).json();
    let step = &answer["next_steps"][0];
    let ([least, most], sentence) =
        ([0, 1].map(|end| number(&step["extra_cost_range"][end])), step["sentence"].as_str().unwrap());
    assert!(least <= 207_300.0 && 207_200.0 <= most, "{step}");
    assert!(sentence.contains("costs between") || most - least < 0.001 * 607e6, "{sentence}");
}

#[test]
fn a_margin_is_not_out_of_reach_while_more_can_be_bought() {
    let run = ask("risk", "margin-overshoots", &["--fill", "0.9", "--json"]);
    let safer = &run.json()["with_margin"];
    assert_eq!(
        (run.status, &safer["safety_margin"], &safer["locks"][0]["supplier"]),
        (0, &json!(7), &json!("S2"))
    );
    assert!(number(&safer["risk"]["chance_of_filling"]) >= 0.9, "{safer}");
}

#[test]
fn one_period_counts_as_filled_without_a_product_that_may_be_late() {
    let run = ask("risk", "one-period-risk", &["--fill", "0.9"]);
    assert!(run.status == 0 && run.out.contains("A period counts as filled without it"), "{}", run.out);
}

#[test]
fn a_sweep_marks_an_invalid_value_and_solves_the_others() {
    let flags = ["--vary", "machines/Lathe/yield", "--values", "-10%,0%,+10%", "--json"];
    let runs = ask("sweep", "sweep-yield", &flags).json();
    assert_eq!([0, 1].map(|run| number(&runs[run]["objectives"]["cost"])), [1170.0, 1060.0]);
    assert_eq!(
        (&runs[2]["status"], &runs[2]["plan"], &runs[2]["value"]),
        (&json!("invalid"), &Json::Null, &json!(1.045))
    );
    assert!(ask("sweep", "sweep-yield", &flags[..4]).out.contains("not 104.5 %"));
}

#[test]
fn a_range_moves_with_its_demand() {
    let runs =
        ask("sweep", "sweep-range", &["--vary", "demand", "--values", "50,100,+100%", "--json"]).json();
    let planned = [0, 1, 2].map(|run| number(&runs[run]["planned_demand"]));
    assert!(
        (2.0 * planned[0] - planned[1]).abs() < 1e-9 && (2.0 * planned[1] - planned[2]).abs() < 1e-9,
        "{planned:?}"
    );
}

#[test]
fn a_sweep_of_a_price_says_when_a_break_applies_instead() {
    let text = ask("sweep", "sweep-price", &["--vary", "offers/*/unit_cost", "--values=-50%,+50%"]).out;
    assert!(text.contains("A price break applies to A from S (new)"), "{text}");
}

#[test]
fn an_offer_that_cannot_be_used_says_why() {
    assert!(
        ask("why", "not-valid", &[]).out.contains("C1 from S1 (new): Its pack, 5, is over its maximum of 2.")
    );
}
