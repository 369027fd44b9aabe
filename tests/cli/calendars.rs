//! Products, cores and calendars.

use crate::{case, number, relot, relot_with, solve};
use serde_json::{Value as Json, json};
use std::path::Path;

/// Pumps of one seal each, over three weeks from a Monday.
fn pumps() -> Json {
    json!({
        "format": 1, "calendar": {"periods": 3, "period_days": 7, "start_date": "2027-01-04"},
        "products": [{"name": "Pump", "demand": [10, 0, 30], "holding_cost": 2}],
        "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 1}],
        "bill": [{"product": "Pump", "component": "Seal", "units": 1}],
        "offers": [{"component": "Seal", "supplier": "Mill", "unit_cost": 5, "order_cost": 100, "lead_days": 2}],
        "assemblers": [{"name": "Bench", "capacity": 40}],
        "cores": [{"name": "Old pump", "returns": [0, 8, 0], "unit_cost": 1}],
        "recoveries": [{"core": "Old pump", "component": "Seal", "units": 0.5}],
    })
}

fn reasons(scenario: &Json) -> String {
    let answer = solve(scenario, &["--minimize", "cost"]).json();
    assert_eq!(answer["status"], "infeasible");
    answer["reasons"].to_string()
}

/// Returns the scenario, and what was said.
fn converted(from: &Path, flags: &[&str]) -> (Json, String) {
    let out = from.with_file_name("out.json");
    let run = relot(&[&["convert", from.to_str().unwrap(), out.to_str().unwrap()], flags].concat());
    let file = if run.status == 0 { std::fs::read(out).unwrap() } else { b"null".to_vec() };
    (serde_json::from_slice(&file).unwrap(), run.err)
}

#[test]
fn a_plan_has_its_periods_its_teardowns_and_its_order_by_days() {
    let answer = solve(&pumps(), &["--minimize", "cost"]).json();
    // One order of 36, of which 26 are held for two weeks, and all 8 cores when they are needed.
    assert!((number(&answer["objectives"]["cost"]) - (100.0 + 36.0 * 5.0 + 52.0 + 8.0)).abs() < 1e-6);
    assert_eq!(answer["plan"]["teardowns"], json!([{"core": "Old pump", "units": 8, "period": 3}]));
    assert_eq!(answer["plan"]["assembly"][1]["product"], "Pump");
    let text = relot_with(pumps().to_string().as_bytes(), &["solve", "-", "--minimize", "cost"]).out;
    assert!(text.contains("Order by day") && text.contains("2027-01-09"), "{text}");
}

#[test]
fn the_reference_plants_get_plans_within_their_known_ranges() {
    let known =
        [("range", 0.84681, 0.846811), ("month", 0.834436, 0.835393), ("workshop", 0.826847, 0.828572)];
    for (name, best, most) in known {
        let run = solve(&case(name), &["--gap", "0.02", "--work"]);
        let (answer, satisfaction) = (run.json(), number(&run.json()["satisfaction"]));
        assert!(answer["status"] == "optimal" && run.err.ends_with(" 0 rejections\n"), "{name}: {}", run.err);
        assert!(
            (best - 0.02..most + 1e-6).contains(&satisfaction) && number(&answer["bound"]) >= best,
            "{name}"
        );
    }
}

#[test]
fn with_no_plan_the_first_shortfall_is_named_with_what_mends_it() {
    let mut scenario = pumps();
    scenario["assemblers"][0]["capacity"] = json!([10, 5, 20]);
    let said = reasons(&scenario);
    assert!(said.contains("Bench is short of capacity in period 3 by 5"), "{said}");
    assert!(said.contains("There is a plan with Bench’s capacity at 25 in period 3"), "{said}");

    let mut scenario = pumps();
    scenario["offers"][0]["lead_days"] = json!(9);
    let said = reasons(&scenario);
    assert!(said.contains("Seal is 10 parts short in period 1: its quickest offer takes 9"), "{said}");
    assert!(said.contains("10 more of Seal on hand"), "{said}");

    let mut scenario = pumps();
    (scenario["offers"][0]["co2_kg"], scenario["co2_cap_kg"]) = (json!(2), json!(50));
    assert!(reasons(&scenario).contains("The least possible is 72 kg"));
}

#[test]
fn workbooks_and_links_hold_all_of_a_calendar() {
    let folder = tempfile::tempdir().unwrap();
    let (file, workbook) = (folder.path().join("plant.json"), folder.path().join("plant.xlsx"));
    let mut locked = pumps();
    locked["offers"][0]["locked_units"] = json!([null, 7, null]);
    for scenario in [locked, case("range"), case("workshop")] {
        std::fs::write(&file, scenario.to_string()).unwrap();
        assert_eq!(relot(&["convert", file.to_str().unwrap(), workbook.to_str().unwrap()]).status, 0);
        let (own, _) = converted(&file, &[]);
        assert_eq!(converted(&workbook, &[]), (own.clone(), String::new()));
        std::fs::write(&file, relot(&["link", file.to_str().unwrap()]).out).unwrap();
        assert_eq!(converted(&file, &[]).0, own);
    }
}

#[test]
fn demand_is_read_from_a_grid_and_from_dated_rows() {
    let folder = tempfile::tempdir().unwrap();
    let (file, table) = (folder.path().join("plant.json"), folder.path().join("orders.csv"));
    std::fs::write(&file, pumps().to_string()).unwrap();
    let import = |text: &str| {
        std::fs::write(&table, text).unwrap();
        let (scenario, said) = converted(&file, &["--import", &format!("products={}", table.display())]);
        (scenario["products"][0]["demand"].clone(), said)
    };
    assert_eq!(import("Product,Week 1,Week 2,Week 3\npump,4,,6\n").0, json!([4, 0, 6]));
    let (demand, said) = import(
        "Item,Date,Qty,Customer\nPump,1/4/2027,3,A\nPump,1/10/2027,4,B\nPump,1/18/2027,5,A\nPump,3/1/2027,9,C\n",
    );
    assert_eq!(demand, json!([7, 0, 5]));
    assert!(said.contains("Left out as outside the calendar: row 5") && said.contains("Customer"), "{said}");
    assert!(import("Item,Date,Qty\nPump,1/4/2027,3\n").1.contains("either way round"));
    assert!(import("Item,Date,Qty\nFan,2027-01-04,3\n").1.contains("row 2: There is no product named “Fan”"));
}

#[test]
fn what_does_not_fit_a_calendar_is_refused_by_name() {
    let refusal = |spoil: &dyn Fn(&mut Json)| {
        let mut scenario = pumps();
        spoil(&mut scenario);
        let run = solve(&scenario, &[]);
        assert_eq!(run.status, 2);
        run.err
    };
    assert!(refusal(&|file| file["calendar"]["periods"] = json!(1e9)).contains("from 1 to 120"));
    assert!(refusal(&|file| file["products"][0]["demand"] = json!([1, 2])).contains("The list has 2 values"));
    assert!(refusal(&|file| file["safety_margin"] = json!(5)).contains("min_stock"));
}
