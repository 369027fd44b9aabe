//! Scenarios in and out: files and their schema, workbooks, links, single tables, and models for other solvers.
//! Plans go out as JSON, workbooks and CSV.

pub mod answer;
pub mod carried;
pub mod csv;
pub mod currency;
pub mod decode;
pub mod grid;
pub mod json;
pub mod link;
pub mod milp;
pub mod number;
pub mod orders;
pub mod pin;
pub mod schema;
pub mod spellings;
#[cfg(test)]
pub mod tests;
pub mod workbook;

use crate::scenario::{Fault, Scenario};
use crate::text;

/// Room for the most offers with the most price breaks, unless their names are very long too.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// Why something could not be opened: sentences that each name a place and a cause.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Refusal(pub Vec<String>);

impl Refusal {
    const MOST_SHOWN: usize = 100;

    pub fn because(sentence: impl Into<String>) -> Self {
        Self(vec![sentence.into()])
    }

    pub fn listing(sentences: impl ExactSizeIterator<Item = String>) -> Self {
        let more = sentences.len().saturating_sub(Self::MOST_SHOWN);
        let rest = (more > 0).then(|| format!("There are {} more.", text::whole(more as f64)));
        Self(sentences.take(Self::MOST_SHOWN).chain(rest).collect())
    }

    pub fn of(scenario: &Scenario, faults: &[Fault]) -> Self {
        Self::listing(faults.iter().map(|fault| fault.in_file(&scenario.plant)))
    }
}

pub fn check_size(bytes: usize) -> Result<(), Refusal> {
    if bytes > MAX_FILE_BYTES {
        return Err(Refusal::because(format!(
            "The file is larger than the {} MB that Relot opens.",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(())
}

/// Refuses to hand out a scenario file that would not open again.
pub fn check_written(bytes: usize) -> Result<(), String> {
    check_size(bytes).map_err(|_| {
        format!(
            "The scenario would take {} MB, and Relot opens {} MB at most. Remove rows or price breaks, or shorten the names.",
            bytes.div_ceil(1 << 20),
            MAX_FILE_BYTES >> 20
        )
    })
}
