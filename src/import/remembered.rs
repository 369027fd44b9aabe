//! The columns that the user has assigned, kept for next month's list.

use super::dialogue::topic;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const MOST_KEPT: usize = 500;

type Answers = Vec<(String, String)>;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    /// The latest last.
    columns: Answers,
}

pub fn read(stored: &str) -> Answers {
    serde_json::from_str(stored).map(|stored: Stored| stored.columns).unwrap_or_default()
}

/// Of all the answers, those about columns that have a name.
pub fn write(answers: &[(String, String)]) -> String {
    let mut columns = Answers::new();
    for answer in answers.iter().rev().filter(|answer| answer.0.starts_with(topic::COLUMN)) {
        if columns.len() < MOST_KEPT && columns.iter().all(|later| later.0 != answer.0) {
            columns.insert(0, answer.clone());
        }
    }
    serde_json::to_string(&Stored { version: VERSION, columns }).unwrap_or_default()
}
