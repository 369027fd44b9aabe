//! What is shown of a plan or a study, as plain data: tables, figures and sentences. The page, the terminal and
//! the files only draw it.

pub mod changes;
pub mod figure;
pub mod price;
pub mod sheets;
pub mod shortfalls;
pub mod steadiness;
pub mod summary;

use crate::plan::Plan;
use crate::scenario::Edit;
use figure::Figure;
use serde::{Deserialize, Serialize};
use sheets::Sheet;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Text {
        title: String,
        paragraphs: Vec<String>,
        formulas: Vec<String>,
    },
    /// `offers` has a button or none for each row, or is empty.
    Sheet {
        sheet: Sheet,
        note: String,
        offers: Vec<Option<Remedy>>,
    },
    Figure(Figure),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remedy {
    /// An imperative, for a button.
    pub label: String,
    pub edit: Edit,
    /// One that has passed the checker with the edit made. A search might not find it again.
    pub plan: Option<Plan>,
}

impl Block {
    pub fn text(title: &str, paragraphs: impl IntoIterator<Item = String>) -> Self {
        Self::with_formulas(title, paragraphs.into_iter().collect(), Vec::new())
    }

    pub fn with_formulas(title: &str, paragraphs: Vec<String>, formulas: Vec<String>) -> Self {
        Block::Text { title: title.into(), paragraphs, formulas }
    }

    pub fn paragraph(title: &str, paragraph: &str) -> Self {
        Self::text(title, [paragraph.into()])
    }

    pub fn sheet(sheet: Sheet, note: impl Into<String>) -> Self {
        Block::Sheet { sheet, note: note.into(), offers: Vec::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub blocks: Vec<Block>,
    /// The solves done, and the solves in all.
    pub progress: (usize, usize),
}
