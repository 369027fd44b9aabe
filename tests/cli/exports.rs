//! Made-up workbooks as planning systems export them. Each gives its right values, or the right question.

use crate::{number, relot};
use serde_json::Value as Json;
use std::path::Path;

const FOLDER: &str = "tests/inputs/exports";

fn rows<'a>(file: &'a Json, table: &str) -> impl Iterator<Item = &'a Json> {
    file[table].as_array().into_iter().flatten()
}

/// Through all levels.
fn parts_in(file: &Json, whole: &str, part: &str) -> f64 {
    let lines = rows(file, "bill").filter(|line| line["product"] == whole);
    let of_line =
        |line: &Json| number(&line["units"]) * parts_in(file, line["component"].as_str().unwrap(), part);
    if whole == part { 1.0 } else { lines.map(of_line).sum() }
}

/// With the open orders, each in the first period that does not start before it is there.
fn supply(file: &Json, row: &Json, field: &str, periods: usize) -> Json {
    let day = |date: &Json| {
        let [year, month, day] =
            [0..4, 5..7, 8..10].map(|digits| date.as_str().unwrap()[digits].parse::<i32>().unwrap());
        f64::from(
            time::Date::from_calendar_date(year, (month as u8).try_into().unwrap(), day as u8)
                .unwrap()
                .to_julian_day(),
        )
    };
    let mut units: Vec<f64> = (0..periods).map(|period| row[field][period].as_f64().unwrap_or(0.0)).collect();
    for order in rows(file, "open_orders").filter(|order| order["item"] == row["name"]) {
        let days = day(&order["due"]) - day(&file["calendar"]["start_date"]);
        units[(days / number(&file["calendar"]["period_days"])).ceil() as usize] += number(&order["units"]);
    }
    units.into()
}

fn value(out: &Path, place: &str, right: &Json) -> Json {
    let file: Json = serde_json::from_slice(&std::fs::read(out).unwrap()).unwrap();
    let find = |table, test: &dyn Fn(&Json) -> bool| {
        rows(&file, table).find(|row| test(row)).cloned().unwrap_or_default()
    };
    let least = |goal| {
        relot(&["solve", out.to_str().unwrap(), "--minimize", goal, "--time-limit", "600", "--json"]).json()
    };
    match place.split('/').collect::<Vec<_>>()[..] {
        ["least_cost"] => least("cost")["objectives"]["cost"].clone(),
        ["least_co2"] => least("co2")["objectives"]["co2"].clone(),
        ["calendar", field] => file["calendar"][field].clone(),
        ["bill", whole, part, _] => parts_in(&file, whole, part).into(),
        ["offers", part, supplier, field] => {
            find("offers", &|row| row["component"] == part && row["supplier"] == supplier)[field].clone()
        }
        [table, name, field @ ("receipts" | "in_progress")] => {
            supply(&file, &find(table, &|row| row["name"] == name), field, right.as_array().unwrap().len())
        }
        [table, name, field] => find(table, &|row| row["name"] == name)[field].clone(),
        _ => panic!("{place} is no place"),
    }
}

fn is_right(value: &Json, right: &Json) -> bool {
    match (value, right) {
        (Json::Array(values), Json::Array(right)) => {
            values.len() == right.len() && values.iter().zip(right).all(|pair| is_right(pair.0, pair.1))
        }
        (Json::Number(_), Json::Number(_)) => {
            (number(value) - number(right)).abs() < 1e-6 * number(right).max(1.0)
        }
        _ => value == right,
    }
}

#[test]
fn every_export_gives_its_right_values_or_the_right_question() {
    check_all_in(FOLDER);
}

#[test]
fn so_do_the_same_kinds_in_other_words() {
    check_all_in("tests/inputs/exports-reworded");
}

fn check_all_in(inputs: &str) {
    let expected: Json =
        serde_json::from_slice(&std::fs::read(format!("{inputs}/expected.json")).unwrap()).unwrap();
    let (folder, mut wrong) = (tempfile::tempdir().unwrap(), Vec::new());
    for (name, case) in expected.as_object().unwrap() {
        let (file, out) = (format!("{inputs}/{name}"), folder.path().join(format!("{name}.json")));
        let today = case["today"].as_str().unwrap_or("2027-01-04");
        let own = rows(case, "args").map(|argument| argument.as_str().unwrap());
        let run = relot(
            &["convert", &file, out.to_str().unwrap(), "--strict", "--today", today]
                .into_iter()
                .chain(own)
                .collect::<Vec<_>>(),
        );
        let said = run.err.replace(&file, "").to_lowercase();
        match (run.status, case["asks"].as_str(), case["values"].as_object()) {
            (2, Some(words), _) if said.contains(&words.to_lowercase()) => {}
            (0, _, Some(values)) => {
                let read = values.iter().map(|(place, right)| (place, value(&out, place, right), right));
                wrong.extend(
                    read.filter(|own| !is_right(&own.1, own.2))
                        .map(|(place, value, right)| format!("{name}: {place} is {value}, not {right}")),
                );
            }
            _ => wrong.push(format!("{name}: {}", run.err)),
        }
    }
    assert!(wrong.is_empty() && expected.as_object().unwrap().len() > 100, "{}", wrong.join("\n"));
}

#[test]
fn without_strict_a_new_doubt_takes_its_default_and_warns() {
    let folder = tempfile::tempdir().unwrap();
    let (file, out) = (format!("{FOLDER}/forecast-two-versions.xlsx"), folder.path().join("out.json"));
    let convert = |flags: &[&str]| relot(&[&["convert", &file, out.to_str().unwrap()], flags].concat());
    let lenient = convert(&[]);
    assert!(lenient.status == 0 && lenient.err.contains("Taken as: “Latest”"), "{}", lenient.err);
    let strict = convert(&["--strict"]);
    assert!(
        strict.status == 2 && strict.err.contains("--answer \"version/version=Budget|Latest|all\""),
        "{}",
        strict.err
    );
    assert_eq!(convert(&["--strict", "--answer", "version/version=budget"]).status, 0);
    assert!(convert(&["--today", "4.1.2027"]).err.contains("such as 2027-01-04"));
}

#[test]
fn a_plans_own_workbook_is_named_as_one() {
    let folder = tempfile::tempdir().unwrap();
    let plan = folder.path().join("plan.xlsx");
    relot(&["solve", &crate::path("paper-as-run"), "--out", plan.to_str().unwrap()]);
    let run = relot(&["solve", plan.to_str().unwrap()]);
    assert!(run.status == 2 && run.err.contains("a plan that Relot wrote"), "{}", run.err);
}

#[test]
fn a_workbook_that_was_zipped_as_a_stream_opens() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json");
    let (file, mut bytes) =
        (folder.path().join("late.xlsx"), std::fs::read("tests/inputs/streamed.xlsx").unwrap());
    // The time in its first part's header.
    bytes[10] ^= 1;
    std::fs::write(&file, bytes).unwrap();
    let list = &format!("offers={}", file.display());
    let run = relot(&["convert", "tests/inputs/base.json", out.to_str().unwrap(), "--import", list]);
    assert!(run.err.contains("Frame from Birch (new): Unit cost from 12 $ to 8 $"), "{}", run.err);
}
