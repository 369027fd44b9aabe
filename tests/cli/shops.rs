//! Time, levels, lots and shortfalls. The cases are made up, and their figures are those of HiGHS.

use crate::{case, number, path, relot, relot_with, solve};
use serde_json::{Value as Json, json};

const COST: [&str; 2] = ["--minimize", "cost"];

fn assert_proven(name: &str, expected: &Json) {
    let answer = solve(&case(name), &COST).json();
    let is_near = |found: &Json, key: &str| {
        (found.as_f64().unwrap_or(0.0) - expected[key].as_f64().unwrap_or(0.0)).abs() < 1e-3
    };
    assert_eq!(answer["status"], "optimal", "{name}");
    assert!(is_near(&answer["objectives"]["cost"], "least_cost"), "{name}: {}", answer["objectives"]);
    for kind in ["late", "under_minimum"] {
        assert!(is_near(&answer["shortfalls"][kind], kind), "{name}: {}", answer["shortfalls"]);
    }
}

#[test]
fn each_rule_gives_its_proven_figure() {
    let expected = case("rules/expected");
    assert_eq!(expected.as_object().unwrap().len(), 19);
    for (name, figures) in expected.as_object().unwrap() {
        assert_proven(&format!("rules/{name}"), figures);
    }
}

#[test]
fn more_is_built_than_sold_where_the_recycled_share_needs_it() {
    assert_proven("share-needs-more-starts", &json!({"least_cost": 200}));
}

#[test]
fn months_have_their_true_lengths_and_starts() {
    assert_proven("february", &json!({"least_cost": 70}));
    let text = relot(&["solve", &path("february"), COST[0], COST[1]]).out;
    assert!(["2027-02-01", "2027-03-01", "2027-04-01"].iter().all(|start| text.contains(start)), "{text}");
}

#[test]
fn a_rebuild_shop_is_as_little_late_as_it_can_be() {
    let flags = ["--json", "--time-limit", "10", "--patience", "1000"];
    let answer = relot(&[&["solve", &path("turbos-week-1")], &COST[..], &flags].concat()).json();
    let (short, cost) = (&answer["shortfalls"], number(&answer["objectives"]["cost"]));
    let under = number(&short["under_minimum"]);
    assert!(short["late"] == 12.0 && (17.43..=18.5).contains(&under), "{short}");
    assert!(cost <= 77_065.0 * if under < 18.0 { 1.1 } else { 1.03 }, "{cost}");
    let owed: f64 = short["items"].as_array().unwrap().iter().map(|item| number(&item["late"])).sum();
    assert!((owed - 12.0).abs() < 1e-6 && number(&short["late_bound"]) <= 12.0, "{short}");
}

#[test]
fn what_is_late_comes_first_in_the_text() {
    let run = relot(&["solve", &path("rules/late-at-first"), COST[0], COST[1]]);
    assert!(
        run.status == 0 && run.out.find("Late: ").unwrap() < run.out.find("Purchases").unwrap(),
        "{}",
        run.out
    );
}

#[test]
fn an_export_says_what_it_limits_the_earlier_steps_to() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("model.lp");
    let export = |step: &str| {
        let run =
            relot(&["convert", &path("rules/dip-under-minimum"), file.to_str().unwrap(), "--minimize", step]);
        assert_eq!(run.status, 0, "{}", run.err);
        std::fs::read_to_string(&file).unwrap()
    };
    assert!(!export("late").contains("The model limits"));
    assert!(export("under_minimum").contains("The model limits late to 0"));
    assert!(export("cost").contains("under_minimum to 0.75"));
}

#[test]
fn a_cap_that_rules_out_every_plan_is_the_only_cause_given() {
    let flags = ["solve", &path("over-the-cap"), "--json", "--minimize", "cost", "--patience", "100"];
    let answer = relot(&flags).json();
    let reasons = answer["reasons"].as_array().unwrap();
    assert!(answer["status"] == "infeasible" && reasons[0].as_str().unwrap().contains("CO₂ cap"), "{answer}");
    assert!(reasons.iter().all(|reason| !reason.as_str().unwrap().contains("short")), "{answer}");
}

/// A turbo of a cartridge, which is built from a shaft.
fn turbos() -> Json {
    json!({
        "format": 1, "calendar": {"periods": 2, "period_days": 7},
        "products": [{"name": "Turbo", "demand": 5}],
        "components": [{"name": "Cartridge"}, {"name": "Shaft", "bought_ready": true}],
        "bill": [{"product": "Turbo", "component": "Cartridge", "units": 1}, {"product": "Cartridge", "component": "Shaft", "units": 1}],
        "offers": [{"component": "Shaft", "supplier": "Mill", "unit_cost": 5}],
        "machines": [{"name": "Balancer"}], "assemblers": [{"name": "Bench"}],
    })
}

fn assert_refused(spoil: impl FnOnce(&mut Json), phrases: &[&str]) {
    let mut scenario = turbos();
    spoil(&mut scenario);
    let run = relot_with(scenario.to_string().as_bytes(), &["solve", "-"]);
    assert!(run.status == 2 && phrases.iter().all(|phrase| run.err.contains(phrase)), "{}", run.err);
}

fn push(file: &mut Json, table: &str, row: Json) {
    file[table].as_array_mut().unwrap().push(row);
}

#[test]
fn a_circle_is_refused_with_its_rows() {
    assert_refused(
        |file| push(file, "bill", json!({"product": "Shaft", "component": "Cartridge", "units": 1})),
        &["“Cartridge” is part of itself", "(bill line 2)", "(bill line 3)"],
    );
    assert_refused(
        |file| file["substitutes"] = json!([{"component": "Shaft", "substitute": "Cartridge"}]),
        &["is part of itself", "(bill line 2)", "(substitute 1)"],
    );
}

#[test]
fn rows_that_cannot_be_planned_are_refused_by_name() {
    assert_refused(
        |file| file["steps"] = json!([{"item": "Cartridge", "machine": "Lathe"}]),
        &["steps, row 1", "no machine named “Lathe”"],
    );
    assert_refused(
        |file| file["open_orders"] = json!([{"item": "Shaft", "units": 5, "due": "2027-01-05"}]),
        &["start"],
    );
    assert_refused(
        |file| {
            let build = |product, cost| json!({"product": product, "assembler": "Bench", "family": "A", "setup_cost": cost});
            file["builds"] = json!([build("Turbo", 5), build("Cartridge", 6)]);
        },
        &["builds, row 2", "shares one set-up on Bench", "build 1"],
    );
    assert_refused(
        |file| {
            file["cores"] = json!([{"name": "Old turbo", "scrap_value": 9}]);
            push(file, "offers", json!({"component": "Old turbo", "supplier": "Yard", "unit_cost": 8}));
        },
        &["offers, row 2", "buying more would always pay"],
    );
    assert_refused(
        |file| {
            file["cores"] = json!([{"name": "Shaft"}]);
            file["steps"] = json!([{"item": "Shaft", "machine": "Balancer"}]);
        },
        &["steps, row 1", "name"],
    );
    assert_refused(
        |file| {
            (file["calendar"], file["due_days"]) = (Json::Null, json!(9));
            file["builds"] = json!([{"product": "Turbo", "assembler": "Bench", "days": 2}]);
        },
        &["builds, row 1", "calendar"],
    );
}

#[test]
fn levels_and_steps_have_limits() {
    let with_levels = |file: &mut Json, levels: usize| {
        for level in 3..=levels {
            let whole = if level == 3 { "Shaft".into() } else { format!("Part {}", level - 1) };
            push(file, "components", json!({"name": format!("Part {level}"), "bought_ready": true}));
            push(file, "bill", json!({"product": whole, "component": format!("Part {level}"), "units": 1}));
        }
    };
    let mut deepest = turbos();
    with_levels(&mut deepest, 50);
    assert_eq!(solve(&deepest, &COST).json()["objectives"]["cost"], 50.0);
    assert_refused(|file| with_levels(file, 51), &["bill, row 51", "more than 50 levels"]);
    assert_refused(
        |file| file["steps"] = vec![json!({"item": "Turbo"}); 201].into(),
        &["steps, row 201", "200"],
    );
}
