use crate::{Run, paper, path, relot, relot_with, solve};
use serde_json::json;

fn assert_refused(run: &Run, phrases: &[&str]) {
    assert_eq!((run.status, run.out.as_str()), (2, ""), "{}", run.err);
    phrases.iter().for_each(|phrase| assert!(run.err.contains(phrase), "{phrase} is not in {}", run.err));
}

#[test]
fn every_mistake_is_named_at_once() {
    let mut scenario = paper();
    scenario["machines"][2]["yield"] = json!(95);
    scenario["offers"][0]["min_units"] = json!(9000);
    scenario["offers"][1]["comitted"] = json!(true);
    scenario["offers"][2]["unit_cost"] = json!("dear");
    scenario["offers"][4]["supplier"] = json!("Supplier 1");
    scenario["routes"][0]["machine"] = json!("Lathe");
    scenario["goals"]["co2"]["points"][2][1] = json!(0.9);
    let run = solve(&scenario, &[]);
    let phrases = [
        "machines, row 3 “Machine 3”, yield: Must be from 0.1 % to 100 %, not 9500 %. As a fraction, 95 % is 0.95.",
        "offers, row 1 “Component 1 from Supplier 1 (new)”, min_units: The minimum of 9000 is above the maximum of 2000",
        "There is no field “comitted”. Did you mean “committed”?",
        "unit_cost: Must be a number, not the text “dear”",
        "An earlier row has the same component, supplier and material",
        "There is no machine named “Lathe”",
        "goals, co2, point 3: Satisfaction may not rise",
    ];
    assert_refused(&run, &phrases);
    assert_eq!(run.err.lines().count(), phrases.len());
}

#[test]
fn what_is_no_scenario_is_refused() {
    let deep = "[".repeat(100_000);
    let inputs = [
        ("", "empty"),
        ("{\"format\": 1,", "line 1"),
        ("[]", "one JSON object"),
        ("{\"format\": 2}", "newer version"),
        (&deep, "recursion limit"),
    ];
    for (input, phrase) in inputs {
        assert_refused(&relot_with(input.as_bytes(), &["solve", "-"]), &[phrase]);
    }
    assert_refused(&relot(&["solve", "missing.json"]), &["missing.json: Cannot read it"]);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let mut scenario = paper();
    scenario["components"] = (0..5001).map(|index| json!({"name": index.to_string()})).collect();
    assert_refused(
        &solve(&scenario, &[]),
        &["components: There are 5,001 rows, and Relot plans with at most 5,000"],
    );
    assert_refused(&relot_with(&vec![b' '; 65 << 20], &["solve", "-"]), &["larger than the 64 MB"]);
}

#[test]
fn bad_flags_are_refused() {
    let file = path("paper-as-run");
    assert_refused(&relot(&["solve", &file, "--gap", "-1"]), &["--gap", "0 or more"]);
    assert_refused(
        &relot(&["solve", &file, "--minimize", "fun"]),
        &["cost, co2, lead_time, late or under_minimum"],
    );
    assert_refused(
        &relot(&["sweep", &file, "--vary", "colour", "--values", "1"]),
        &["There is no number “colour”"],
    );
    assert_refused(
        &relot(&["sweep", &file, "--vary", "demand", "--values", "1,-5"]),
        &["--values -5: demand: Must be 0 or more"],
    );
    assert_refused(&relot(&["convert", &file, "model.doc"]), &["must end in"]);
}
