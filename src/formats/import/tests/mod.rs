//! Made-up sheets in the shapes that buyers and planners have. The base plant has two components and two suppliers.

mod calendars;
mod lists;
mod periods;
mod text;
mod workbooks;

use super::{Choices, Preview, Source, Target, preview};
use crate::formats::json;
use crate::scenario::{Scenario, Table};

fn base() -> Scenario {
    json::read(include_str!("../../../../tests/inputs/base.json")).unwrap()
}

fn choices(target: Target, answers: &[(&str, &str)]) -> Choices {
    let answers = answers.iter().map(|&(topic, answer)| (topic.into(), answer.into())).collect();
    Choices { target, answers, ..Choices::default() }
}

fn previewed(bytes: &[u8], choices: &Choices) -> Preview {
    preview(&base(), &[Source { name: "list", bytes }], choices)
}

/// Every change, as in "Frame from Birch (new): Unit cost 8 $", and then all that is said, or the causes of
/// a refusal after "refused: ".
fn told(preview: &Preview) -> (String, String) {
    let said = [&preview.warnings[..], &preview.notes].concat().join("\n");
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

/// Each case is a list, its changes or a part of its refusal, and a part of what is said about it.
fn check(table: Table, cases: &[(&str, &str, &str)]) {
    let is_wrong = |&(list, right, phrase): &(&str, &str, &str)| {
        let (result, said) = told(&previewed(list.as_bytes(), &choices(Target::Table(table), &[])));
        let is_right = match right.strip_prefix("refused: ") {
            Some(cause) => result.starts_with("refused: ") && result.contains(cause),
            None => result == right,
        };
        (!is_right || !said.contains(phrase)).then(|| format!("{list}\n  gives {result}\n  says {said}"))
    };
    let wrong: Vec<String> = cases.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}
