//! A planner's own workbook, and the options that answer what its sheets leave open.

use crate::{Run, number, relot};
use serde_json::{Value as Json, json};
use std::path::Path;

const STARTERS: &str = "tests/inputs/starters.xlsx";

fn converted(folder: &Path, flags: &[&str]) -> (Json, Run) {
    let out = folder.join("out.json");
    let run = relot(&[&["convert", STARTERS, out.to_str().unwrap()], flags].concat());
    let file = if run.status == 0 { std::fs::read(out).unwrap() } else { b"null".to_vec() };
    (serde_json::from_slice(&file).unwrap(), run)
}

#[test]
fn a_workbook_that_follows_no_template_gives_a_whole_calendar_and_its_plan() {
    let folder = tempfile::tempdir().unwrap();
    let (file, run) = converted(folder.path(), &[]);
    assert_eq!(
        file["calendar"],
        json!({"periods": 6, "period_days": 7, "start_date": "2027-03-01", "arrive_by_day": 0, "when_short": "late"}),
        "{}",
        run.err
    );
    let starter = json!({"name": "ST-12", "demand": [40, 45, 50, 0, 60, 55], "on_hand": 10, "min_stock": 5, "holding_cost": 0.8, "description": "Starter 12 V"});
    assert_eq!(file["products"][0], starter);
    assert_eq!(file["bill"][5], json!({"product": "ST-24", "component": "BRG", "units": 2}));
    assert_eq!(
        file["cores"],
        json!([{"name": "CORE-12", "on_hand": 15, "returns": [20, 25, 20, 0, 30, 25], "holding_cost": 0.1}])
    );
    assert_eq!(file["recoveries"][2], json!({"core": "CORE-12", "component": "BRG", "units": 0.5}));
    let order = json!({"item": "ARM-24", "units": 40, "due": "2027-03-09", "supplier": "Alder", "reference": "4471", "unit_cost": 42});
    assert_eq!((&file["open_orders"][0], &file["open_orders"][2]["material"]), (&order, &json!("recycled")));
    assert_eq!(
        file["machines"],
        json!([{"name": "Lathe", "capacity": [24, 24, 24, 0, 24, 24], "capacity_unit": "hours"}])
    );
    assert_eq!(file["routes"][1]["time_per_unit"], 0.25);
    for said in [
        "6 periods of 7 days, from 2027-03-01",
        "“Order date” is not used",
        "Left out as “Cancelled”: row 5",
        "only if they are there on its first day",
    ] {
        assert!(run.err.contains(said), "{said}: {}", run.err);
    }
    let answer =
        relot(&["solve", STARTERS, "--minimize", "cost", "--gap", "0.02", "--time-limit", "600", "--json"])
            .json();
    assert!(
        (8233.5..8233.57 * 1.021).contains(&number(&answer["objectives"]["cost"])),
        "{}",
        answer["objectives"]
    );
}

#[test]
fn options_set_the_calendar_leave_a_sheet_out_and_settle_a_doubt() {
    let folder = tempfile::tempdir().unwrap();
    let (file, _) = converted(folder.path(), &["--set", "period_days=14", "--table", "open pos=none"]);
    assert_eq!(file["products"][0]["demand"], json!([85, 50, 115]));
    assert_eq!((&file["machines"][0]["capacity"], &file["open_orders"]), (&json!([48, 24, 48]), &Json::Null));

    let later = ["--set", "start_date=2027-03-08"];
    let (_, run) = converted(folder.path(), &later);
    assert!(
        run.status == 2
            && run.err.contains("Open POs, row 3")
            && run.err.contains("--answer overdue=first|skip"),
        "{}",
        run.err
    );
    let (file, _) = converted(folder.path(), &[&later[..], &["--answer", "overdue=first"]].concat());
    assert_eq!(file["open_orders"][1]["units"], 200);

    for (flags, said) in [
        (["--answer", "overdue=never"], "overdue=first|skip"),
        (["--table", "Forcast=demand"], "fits no sheet"),
        (["--set", "periods=500"], "from 1 to 120"),
    ] {
        let (_, run) = converted(folder.path(), &flags);
        assert!(run.status == 2 && run.err.contains(said), "{}", run.err);
    }
}
