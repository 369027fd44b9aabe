//! Made-up sheets in the shapes that buyers and planners have. The base plant has two components and two suppliers.

mod calendars;
mod faults;
mod levels;
mod lists;
mod periods;
mod refresh;
mod text;
mod workbooks;

use super::{Choices, File, Preview, Target};
use crate::formats::json;
use crate::scenario::{Scenario, Table};

fn base() -> Scenario {
    json::read(include_str!("../../../tests/inputs/base.json")).unwrap()
}

/// What a new plant of a single order must be told.
const ORDER: [(&str, &str); 2] = [("value//demand", "10"), ("value//due_days", "5")];

fn choices(target: Target, answers: &[(&str, &str)]) -> Choices {
    let answers = answers.iter().map(|&(topic, answer)| (topic.into(), answer.into())).collect();
    Choices { target, answers, ..Choices::default() }
}

fn preview(open: &Scenario, files: &[File], choices: &Choices) -> Preview {
    super::preview(open, files, choices, &|_| {})
}

fn imported(open: &Scenario, target: Target, bytes: &[u8], answers: &[(&str, &str)]) -> Preview {
    preview(open, &[File { name: "list", bytes }], &choices(target, answers))
}

fn previewed(target: Target, bytes: &[u8], answers: &[(&str, &str)]) -> Preview {
    imported(&base(), target, bytes, answers)
}

/// Every change, as in "Frame from Birch (new): Unit cost 8 $", and then all that is said, or the causes of
/// a refusal after "refused: ".
fn told(preview: &Preview) -> (String, String) {
    let said = [&preview.left_out[..], &preview.warnings, &preview.notes].concat().join("\n");
    match &preview.outcome {
        Ok(outcome) => {
            let rows = outcome.changes.iter().flat_map(|sheet| &sheet.rows);
            let changes = rows.map(|row| {
                format!("{}: {}", row[1].shown(), format!("{} {}", row[2].shown(), row[4].shown()).trim())
            });
            (changes.collect::<Vec<_>>().join("; ").replace(" (new)", ""), said)
        }
        Err(refusal) => (format!("refused: {}", refusal.0.join("\n")), said),
    }
}

/// A list, its changes or a part of its refusal, and a part of what is said about it.
type Case = (&'static str, &'static str, &'static str);

fn check(table: Table, cases: &[Case]) {
    check_in(&base(), table, &[], cases);
}

fn check_in(open: &Scenario, table: Table, answers: &[(&str, &str)], cases: &[Case]) {
    let is_wrong = |&(list, right, phrase): &Case| {
        let (result, said) = told(&imported(open, Target::Table(table), list.as_bytes(), answers));
        let is_right = match right.strip_prefix("refused: ") {
            Some(cause) => result.starts_with("refused: ") && result.contains(cause),
            None => result == right,
        };
        (!is_right || !said.contains(phrase)).then(|| format!("{list}\n  gives {result}\n  says {said}"))
    };
    let wrong: Vec<String> = cases.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}
