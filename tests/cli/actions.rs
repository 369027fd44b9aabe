//! `relot actions`, on a small made-up file for each fault that a planner would meet.

use crate::{Run, number, relot, relot_with};
use serde_json::{Value as Json, json};

pub fn file(name: &str) -> String {
    format!("tests/inputs/mondays/{name}")
}

pub fn scenario(name: &str) -> Json {
    serde_json::from_slice(&std::fs::read(file(name)).unwrap()).unwrap()
}

pub fn run_on(scenario: &Json, today: &str, flags: &[&str]) -> Run {
    relot_with(
        scenario.to_string().as_bytes(),
        &[&["actions", "-", "--today", today, "--patience", "1000"], flags].concat(),
    )
}

fn answer_to(scenario: &Json) -> Json {
    run_on(scenario, "2027-01-04", &["--json"]).json()
}

fn answer(name: &str, today: &str) -> Json {
    relot(&["actions", &file(name), "--today", today, "--json", "--time-limit", "1", "--patience", "1000"])
        .json()
}

fn of_kind<'a>(answer: &'a Json, kind: &str) -> Vec<&'a Json> {
    answer["actions"].as_array().unwrap().iter().filter(|action| action["kind"] == kind).collect()
}

/// The same with other names and three times the quantities, so that the rule is tested and not the file.
fn with_a_variant(name: &str) -> [(Json, f64); 2] {
    let mut other: Json = serde_json::from_str(
        &scenario(name).to_string().replace("Housing", "Zylinder").replace("Pump", "Gerät"),
    )
    .unwrap();
    for (table, key) in [("products", "demand"), ("components", "receipts")] {
        for units in other[table][0][key].as_array_mut().unwrap() {
            *units = json!(3.0 * number(units));
        }
    }
    [(scenario(name), 1.0), (other, 3.0)]
}

#[test]
fn a_late_open_order_is_expedited() {
    for (file, times) in with_a_variant("open-order-one-week-late.json") {
        let answer = answer_to(&file);
        let [action] = of_kind(&answer, "expedite")[..] else { panic!("{answer}") };
        assert!((number(&action["saves"]) / times - 2000.0).abs() < 50.0);
        assert_eq!((&action["date"], &action["saves_in"]), (&json!("2027-01-18"), &json!("cost")));
    }
    for (file, times) in with_a_variant("open-order-late-no-plan.json") {
        let run = run_on(&file, "2027-01-04", &["--json"]);
        assert_eq!((run.status, number(&of_kind(&run.json(), "expedite")[0]["units"])), (1, 100.0 * times));
        assert!(run.json()["reasons"][1].as_str().unwrap().starts_with("Expedite"));
    }
}

#[test]
fn a_needless_open_order_is_cut_and_free_stock_is_named() {
    for (file, times) in with_a_variant("open-order-not-needed-gets-built.json") {
        let answer = answer_to(&file);
        assert_eq!(number(&of_kind(&answer, "cancel")[0]["units"]), 90.0 * times);
        assert!(
            of_kind(&answer, "start")[0]["sentence"]
                .as_str()
                .unwrap()
                .contains("is blank, so the plan counts its stock as free")
        );
    }
    for name in ["cores-torn-down-for-nothing.json", "no-holding-cost-year.xlsx"] {
        let notes = answer(name, "2027-01-04")["notes"].to_string();
        assert!(
            notes.contains("stock is counted as free") && notes.contains("Give a holding rate"),
            "{notes}"
        );
    }
    let mut with_a_rate = scenario("cores-torn-down-for-nothing.json");
    with_a_rate["calendar"]["holding_rate"] = json!(0.2);
    assert!(!answer_to(&with_a_rate)["notes"].to_string().contains("counted as free"));
}

#[test]
fn each_week_buys_its_own_need() {
    let answer = answer("equal-plans-buy-early.xlsx", "2027-01-04");
    let purchases =
        answer["plan"]["purchases"].as_array().unwrap().iter().filter(|line| line["component"] == "Seal");
    // Nothing can come for the first week, so the second has its need too.
    assert_eq!(purchases.map(|line| number(&line["units"])).collect::<Vec<_>>(), [60.0, 60.0, 80.0]);
    assert!(!answer["notes"].to_string().contains("counted as free"));
}

#[test]
fn a_part_past_the_horizon_is_ordered_now_and_the_rest_is_planned() {
    let mut file = scenario("one-part-past-horizon.json");
    file["calendar"]["when_short"] = json!("late");
    let answer = answer_to(&file);
    assert_eq!(
        answer["plan"]["assembly"].as_array().unwrap().iter().map(|lot| number(&lot["units"])).sum::<f64>(),
        40.0
    );
    assert_eq!(
        (&answer["actions"][0]["kind"], &answer["actions"][0]["item"]),
        (&json!("late"), &json!("Valve"))
    );
    assert!(
        answer["actions"][0]["sentence"].as_str().unwrap().contains("Casting takes 42 days from Foundry")
    );
    assert_eq!(
        (&of_kind(&answer, "order")[0]["item"], &of_kind(&answer, "order")[0]["date"]),
        (&json!("Casting"), &json!("2027-01-04"))
    );
}

#[test]
fn a_past_start_is_overdue_and_a_weekend_is_no_order_date() {
    let answer = answer("start-date-in-past.json", "2026-12-24");
    assert!(of_kind(&answer, "overdue")[0]["sentence"].as_str().unwrap().contains("19 days ago"));
    assert!(
        of_kind(&answer, "order").is_empty() && answer["notes"].to_string().contains("Roll forward to today")
    );

    let mut file = scenario("order-by-on-weekend.json");
    assert!(answer_to(&file)["notes"].to_string().contains("falls on a weekend"));
    file["calendar"]["working_days"] = json!(["Mon", "Tue", "Wed", "Thu", "Fri"]);
    assert_eq!(answer_to(&file)["actions"][0]["date"], "2027-01-08");
    file["calendar"]["holidays"] = json!(["2027-01-08"]);
    assert!(
        run_on(&file, "2027-01-04", &[]).out.contains("- Order 10 Seal from Acme by Thursday 7 January: $30")
    );
}

#[test]
fn a_purchase_lists_the_demand_that_it_serves() {
    let answer = answer("pegging.xlsx", "2027-01-11");
    let seals = of_kind(&answer, "order").into_iter().find(|action| action["item"] == "Seal").unwrap();
    let covers =
        json!([{"item": "Pump", "period": 1, "units": 10}, {"item": "Valve", "period": 1, "units": 5}]);
    assert_eq!((&seals["units"], &seals["covers"]), (&json!(40), &covers));
}

#[test]
fn the_list_is_the_same_as_text_json_and_a_file() {
    let (folder, file) = (tempfile::tempdir().unwrap(), scenario("open-order-not-needed-gets-built.json"));
    let [csv, book] = ["list.csv", "list.xlsx"].map(|name| folder.path().join(name));
    let text = run_on(&file, "2027-01-04", &["--out", csv.to_str().unwrap()]).out;
    let answer = run_on(&file, "2027-01-04", &["--json", "--out", book.to_str().unwrap()]).json();
    assert_eq!(answer["actions"].as_array().unwrap().len(), 2);
    for sentence in
        answer["actions"].as_array().unwrap().iter().map(|action| action["sentence"].as_str().unwrap())
    {
        assert!(text.contains(sentence) && std::fs::read_to_string(&csv).unwrap().contains(sentence));
        assert!(crate::purchase_orders::cells(&book, "What to do").iter().any(|cell| *cell == sentence));
    }
    assert_eq!(run_on(&file, "4.1.2027", &[]).status, 2);
}
