use crate::{case, number, paper, path, relot, solve};

/// The reference answers are rounded to six decimals.
const ROUNDING: f64 = 1e-6;

#[test]
fn every_reference_case_is_solved_to_its_known_range() {
    for (name, expected) in case("expected").as_object().unwrap() {
        let run = solve(&case(name), &[]);
        let answer = run.json();
        if expected["feasible"] == false {
            assert_eq!((run.status, answer["status"].as_str()), (1, Some("infeasible")), "{name}");
            continue;
        }
        let (satisfaction, bound) = (number(&answer["satisfaction"]), number(&answer["bound"]));
        assert_eq!((run.status, answer["status"].as_str()), (0, Some("optimal")), "{name}");
        assert!(satisfaction >= number(&expected["best_known"]) - 1e-4, "{name}: {satisfaction}");
        assert!(satisfaction <= number(&expected["upper_bound"]) + ROUNDING, "{name}: {satisfaction}");
        assert!(
            bound >= number(&expected["best_known"]) - ROUNDING && bound - satisfaction <= 1e-4,
            "{name}: {bound}"
        );
    }
}

#[test]
fn sweeps_give_the_papers_tables_7_and_8() {
    let tables = [
        ("demand", "6110,6305,6695,6890", [0.953023, 0.888488, 0.668192, 0.473965]),
        ("due_days", "7,9,12,18", [0.789583, 0.816346, 0.821124, 0.821124]),
    ];
    for (input, values, optima) in tables {
        let answers = relot(&[
            "sweep",
            &path("paper-as-run"),
            "--vary",
            input,
            "--values",
            values,
            "--json",
            "--time-limit",
            "600",
        ])
        .json();
        for (index, optimum) in optima.into_iter().enumerate() {
            assert!((number(&answers[index]["satisfaction"]) - optimum).abs() < 1e-4, "{input} {index}");
        }
    }
}

#[test]
fn single_objectives_give_the_papers_table_9() {
    for (goal, optimum) in [("cost", 3_677_328.06), ("co2", 1_972_345.0), ("lead_time", 6.153846)] {
        let answer = solve(&paper(), &["--minimize", goal]).json();
        assert!((number(&answer["objectives"][goal]) / optimum - 1.0).abs() < 1e-4, "{goal}");
        assert!(number(&answer["bound"]) <= optimum + ROUNDING, "{goal}");
    }
}

#[test]
fn a_proven_plan_is_the_same_on_every_run() {
    assert_eq!(solve(&case("plant"), &[]).out, solve(&case("plant"), &[]).out);
}

#[test]
fn goals_out_of_reach_are_named_with_curves_that_fit() {
    let run = relot(&["solve", &path("paper-as-printed"), "--time-limit", "600"]);
    assert_eq!(run.status, 0);
    for words in [
        "Satisfaction 0.00%",
        "overshoots cost by $",
        "and is at the limit on lead time.",
        "Curves that fit this scenario would run: cost from $4,50",
    ] {
        assert!(run.out.contains(words), "{words} is not in {}", run.out);
    }
}

#[test]
fn a_sweep_reaches_any_number_by_name_and_by_percent() {
    let sweep = |input: &str, values: &str| {
        relot(&["sweep", &path("paper-as-run"), "--vary", input, "--values", values, "--json"]).json()
    };
    let by_percent = sweep("offers/Component 3/Recycler 2/recycled/unit_cost", "-10%,+10%");
    assert_eq!(by_percent, sweep("offers/12/unit_cost", "108,132"));
    assert!(number(&by_percent[0]["satisfaction"]) > number(&by_percent[1]["satisfaction"]));
    assert_eq!(sweep("assemblers/*/capacity", "100,9000")[0]["status"], "infeasible");
}
