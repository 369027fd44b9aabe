//! What goes to an import and comes back from it. This is plain data, so that the page needs no reader.

use super::dialogue::Question;
use crate::formats::Refusal;
use crate::report::sheets::Sheet;
use crate::scenario::{Imported, Scenario, Table};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// This table of the open scenario.
    Table(Table),
    NewPlant,
    /// The open scenario, whose facts the files replace.
    Refresh,
    /// The open scenario if the cells seem to belong to it, and else a new plant.
    #[default]
    Either,
}

/// What becomes of a doubt that has no answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Manner {
    /// It takes its default with a warning, unless it is a firm one.
    #[default]
    Script,
    Strict,
    /// It is shown with its default, which the user accepts by going on.
    Page,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub target: Target,
    pub manner: Manner,
    /// Topics and answers, the latest last. What is not answered is worked out from the cells.
    pub answers: Vec<(String, String)>,
    /// From the outcome of the last import.
    pub remembered: String,
    /// The open scenario's, which a worker is not sent with the plant.
    pub imported: Option<Arc<Imported>>,
    /// The date in whose period a calendar starts. Without it, the demand sets the start.
    pub today: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub is_new: bool,
    /// Whether it is a whole scenario, in the sheets that Relot writes.
    pub is_template: bool,
    pub is_a_refresh: bool,
    pub totals: Vec<Total>,
    /// The rows that do not count, by sheet and reason.
    pub left_out: Vec<String>,
    pub questions: Vec<Question>,
    pub sheets: Vec<SheetPreview>,
    /// What was read, and how.
    pub notes: Vec<String>,
    /// What was assumed, or is not used.
    pub warnings: Vec<String>,
    /// With no cells yet, a refusal has no causes.
    pub outcome: Result<Outcome, Refusal>,
    /// A whole scenario that is refused for its mistakes, as far as it could be read. Relot saves such ones too.
    pub unfinished: Option<Scenario>,
}

impl Preview {
    /// Its own, and then those of each sheet and its columns.
    pub fn all_questions(&self) -> impl Iterator<Item = &Question> {
        let of_sheets = self.sheets.iter().flat_map(|sheet| sheet.questions.iter().chain(&sheet.columns));
        self.questions.iter().chain(of_sheets)
    }
}

/// "6 products", with "620 in demand" and "28 in stock".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Total {
    pub count: String,
    pub details: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SheetPreview {
    pub name: String,
    /// Which table it is, and what stands for each column that it lacks.
    pub questions: Vec<Question>,
    /// What each column holds.
    pub columns: Vec<Question>,
    /// The first few.
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub scenario: Scenario,
    /// The first that was read.
    pub table: Table,
    pub summary: String,
    /// Absent for a new plant, and if nothing changes.
    pub changes: Option<Sheet>,
    /// The columns that the user has assigned so far, to be stored for the next import.
    pub remembered: String,
}
