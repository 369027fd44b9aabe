//! A made-up turbocharger shop's own workbook, on three Mondays.

use crate::{Run, relot};
use serde_json::{Value as Json, json};
use std::path::Path;

const FIRST: &str = "static/examples/turbo-shop.xlsx";
const SECOND: [&str; 4] = ["--refresh", "tests/inputs/mondays/turbos-week-2.xlsx", "--today", "2026-12-28"];
const THIRD: [&str; 4] = ["--refresh", "tests/inputs/mondays/turbos-week-3.xlsx", "--today", "2027-01-04"];

fn read(path: &Path) -> Json {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn converted(from: &Path, to: &Path, flags: &[&str]) -> Run {
    let run = relot(&[&["convert", from.to_str().unwrap(), to.to_str().unwrap()], flags].concat());
    assert_eq!(run.status, 0, "{}", run.err);
    run
}

/// Without its name and its record of imports.
fn plant(path: &Path) -> Json {
    let mut file = read(path);
    file.as_object_mut().unwrap().retain(|key, _| key != "name" && key != "imported");
    file
}

#[test]
fn the_first_week_gives_its_plant_after_one_question() {
    let folder = tempfile::tempdir().unwrap();
    let [own, right] = ["own.json", "right.json"].map(|name| folder.path().join(name));
    converted(Path::new(FIRST), &own, &["--today", "2026-12-21", "--strict", "--answer", "overdue=first"]);
    converted(Path::new(&crate::path("turbos-week-1")), &right, &[]);
    assert_eq!(plant(&own), plant(&right));
}

#[test]
fn a_refresh_gives_what_the_new_workbook_alone_would_and_asks_nothing_again() {
    let folder = tempfile::tempdir().unwrap();
    let [kept, next, alone] = ["kept.xlsx", "next.json", "alone.json"].map(|name| folder.path().join(name));
    converted(Path::new(FIRST), &kept, &["--today", "2026-12-21", "--answer", "overdue=first"]);
    for (from, flags) in [(&kept, SECOND), (&next, THIRD), (&next, THIRD)] {
        converted(from, &next, &[&flags[..], &["--strict"]].concat());
        converted(Path::new(flags[1]), &alone, &flags[2..]);
        let [mut refreshed, mut new] = [&next, &alone].map(|path| plant(path));
        for file in [&mut refreshed, &mut new] {
            file["open_orders"].as_array_mut().unwrap().sort_by_key(Json::to_string);
        }
        assert_eq!(refreshed, new);
    }
    assert!(converted(&next, &next, &THIRD).err.contains("Nothing changes."));
}

#[test]
fn a_frozen_record_keeps_curves_locks_and_corrections_through_a_refresh() {
    let folder = tempfile::tempdir().unwrap();
    let [edited, next] = ["edited.json", "next.json"].map(|name| folder.path().join(name));
    let mut file = read(Path::new("tests/frozen/imported-v1.json"));
    file["goals"] = json!({"cost": {"points": [[70000, 1], [90000, 0]]}});
    file["offers"][0]["unit_cost"] = json!(59);
    file["offers"][1]["locked_units"] =
        json!([null, null, null, null, 20, null, null, null, null, null, null, null, null]);
    file["offers"].as_array_mut().unwrap().remove(2);
    file["machines"][0]["overtime_cost"] = json!(40);
    std::fs::write(&edited, file.to_string()).unwrap();
    let run = converted(&edited, &next, &SECOND);
    assert!(run.err.contains("Your corrections are kept: Unit cost, TH-GT15 from Foundry"), "{}", run.err);
    let after = read(&next);
    assert_eq!((&after["goals"], &after["machines"]), (&file["goals"], &file["machines"]));
    assert_eq!(
        (&after["offers"][0]["unit_cost"], &after["offers"][1]["locked_units"][3]),
        (&json!(59), &json!(20))
    );
    assert_eq!(after["offers"][2], file["offers"][2]);
    assert_eq!(
        (&after["calendar"]["start_date"], &after["components"][2]["on_hand"]),
        (&json!("2026-12-28"), &json!(2))
    );
}

#[test]
fn a_frozen_workbook_has_the_same_record() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json");
    converted(Path::new("tests/frozen/imported-v1.xlsx"), &out, &[]);
    assert_eq!(read(&out), read(Path::new("tests/frozen/imported-v1.json")));
}

#[test]
fn days_with_no_column_are_asked_about_and_closed() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json");
    let run = converted(Path::new("tests/inputs/mondays/daily-orders-weekend.xlsx"), &out, &[]);
    assert!(run.err.contains("Is the plant closed then?"), "{}", run.err);
    let file = read(&out);
    assert_eq!(
        (&file["assemblers"][0]["capacity"][2], &file["calendar"]["working_days"][4]),
        (&json!(0), &json!("Fri"))
    );
}
