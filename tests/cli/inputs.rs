//! The made-up files of `tests/inputs`, and the options that answer what they leave open.

use crate::{Run, number, relot, relot_with, solve};
use serde_json::Value as Json;

const BASE: &str = "tests/inputs/base.json";

/// The run, and the scenario if it wrote one.
fn convert(source: &str, input: &[u8], flags: &[&str]) -> (Run, Option<Json>) {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json");
    let run = relot_with(input, &[&["convert", source, out.to_str().unwrap()], flags].concat());
    (run, std::fs::read(out).ok().map(|bytes| serde_json::from_slice(&bytes).unwrap()))
}

fn least(scenario: &Json, objective: &str) -> f64 {
    number(&solve(scenario, &["--minimize", "cost"]).json()["objectives"][objective])
}

#[test]
fn every_file_gives_its_right_result() {
    let expected: Json = serde_json::from_str(include_str!("../inputs/expected.json")).unwrap();
    assert_eq!(expected.as_object().unwrap().len(), 43);
    for (name, right) in expected.as_object().unwrap() {
        let path = format!("tests/inputs/{name}");
        let (run, scenario) = match name.split('-').next().unwrap() {
            "book" => convert(&path, b"", &[]),
            table => convert(BASE, b"", &["--import", &format!("{table}={path}")]),
        };
        let said = run.err.replace(&path, "").to_lowercase();
        let names = |key: &str| {
            let mut words = right[key].as_array().into_iter().flatten();
            right[key].is_array() && words.all(|word| said.contains(&word.as_str().unwrap().to_lowercase()))
        };
        let Some(scenario) = scenario else {
            assert!(
                run.status == 2 && (names("refused_naming") || names("or_refused_naming")),
                "{}",
                run.err
            );
            continue;
        };
        assert!(right["cost"].is_number(), "{name} is not refused");
        for objective in ["cost", "co2"].into_iter().filter(|&objective| right[objective].is_number()) {
            assert!((least(&scenario, objective) - number(&right[objective])).abs() < 1e-6, "{name}");
        }
        assert!(right["warned_naming"].is_null() || names("warned_naming"), "{}", run.err);
        let mut suppliers = scenario["offers"].as_array().unwrap().iter().map(|offer| &offer["supplier"]);
        assert!(right["supplier"].is_null() || suppliers.any(|name| *name == right["supplier"]), "{name}");
    }
}

#[test]
fn a_workbook_in_no_template_needs_only_its_order() {
    let file = "tests/inputs/alternators.xlsx";
    let bare = relot(&["solve", file]);
    assert!(
        bare.status == 2 && bare.err.contains("--set demand=VALUE and --set due_days=VALUE"),
        "{}",
        bare.err
    );
    for (due, cost) in [("due_days=30", 15_440.0), ("due_days=14", 15_920.0)] {
        let (run, scenario) = convert(file, b"", &["--set", "demand=400", "--set", due]);
        assert!((least(&scenario.unwrap(), "cost") - cost).abs() < 1e-6);
        for phrase in [
            "“Notes” is not used",
            "every part is bought ready",
            "assembly is free",
            "6 components, 11 offers",
        ] {
            assert!(run.err.contains(phrase), "{phrase} is not in {}", run.err);
        }
    }
}

#[test]
fn each_workbook_format_gives_its_formats_merges_and_hidden_parts() {
    for ending in ["xlsx", "xls", "xlsb", "ods"] {
        let import = format!("offers=tests/inputs/workbooks/layout.{ending}");
        let (run, refused) = convert(BASE, b"", &["--import", &import]);
        assert!(refused.is_none() && run.err.contains("--rate JPY=RATE"), "{}", run.err);
        let (run, scenario) = convert(BASE, b"", &["--import", &import, "--rate", "JPY=0.007"]);
        let offers = &scenario.expect(&run.err)["offers"];
        let field = |key: &str| [0, 1, 2, 3].map(|row| number(&offers[row][key]));
        assert_eq!(
            ["unit_cost", "defect_rate", "lead_days"].map(field),
            [[10.0, 6.3, 2.0, 3.0], [0.05, 0.005, 0.0, 0.0], [14.0, 3.0, 4.0, 5.0]],
            "{ending}"
        );
        for phrase in ["Hidden, and read like the others: row 4", "hidden sheet “Old prices” is not used"]
        {
            assert!(run.err.contains(phrase), "{phrase} is not in {}", run.err);
        }
        let (_, old) = convert(BASE, b"", &["--import", &import, "--sheet", "old prices"]);
        assert_eq!(old.unwrap()["offers"][0]["unit_cost"], 1);
    }
}

#[test]
fn options_answer_what_a_file_leaves_open() {
    let list = b"Part;Landed;Qty\nFrame;1.500;40\nSpring;2;1\n";
    let flags = "--import offers=- --column Landed=unit_cost --column Qty=max_units --set supplier=Cedar --decimal comma --unknown-names skip";
    let flags: Vec<&str> = flags.split(' ').collect();
    let (run, scenario) = convert(BASE, list, &flags);
    let added =
        serde_json::json!({"component": "Frame", "supplier": "Cedar", "unit_cost": 1500, "max_units": 40});
    assert_eq!(scenario.expect(&run.err)["offers"][4], added);
    assert!(run.err.contains("Added Frame from Cedar") && run.err.contains("“Spring”: row 3"), "{}", run.err);
    let (slip, nothing) = convert(BASE, list, &[&flags[..], &["--set", "colour=red"]].concat());
    assert!(nothing.is_none() && slip.err.contains("--set colour=red: It fits no"), "{}", slip.err);
}

#[test]
fn an_import_that_changes_nothing_says_so() {
    let (run, _) = convert(BASE, b"Part,Vendor,Price\nFrame,Alder,10\n", &["--import", "offers=-"]);
    assert!(run.status == 0 && run.err.contains("Nothing changes."), "{}", run.err);
}
