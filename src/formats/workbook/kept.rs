//! What a scenario keeps beside its tables, each as a sheet: packed like a link, and cut to the length of cells.

use crate::formats::grid::{Grid, MAX_CELL_CHARS};
use crate::formats::{MAX_FILE_BYTES, link};
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::{Co2Target, Imported};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub trait Kept: Serialize + DeserializeOwned {
    const TITLE: &str;
    const HEADER: &str;

    fn sheet(&self) -> Sheet {
        let packed = link::packed(&serde_json::to_string(self).expect("text and numbers"));
        let pieces = packed.as_bytes().chunks(MAX_CELL_CHARS);
        Sheet::new(
            Self::TITLE,
            &[Self::HEADER],
            pieces.map(|piece| vec![Entry::text(&String::from_utf8_lossy(piece))]),
        )
    }

    /// Nothing if the sheet has been changed.
    fn read(grid: &Grid) -> Option<Self> {
        let packed: String = grid.lines.iter().skip(1).map(|line| line.shown(0)).collect();
        serde_json::from_str(&link::unpacked(&packed, MAX_FILE_BYTES).ok()?).ok()
    }
}

impl Kept for Imported {
    const TITLE: &str = "Kept for a refresh";
    const HEADER: &str = "How your files were read. Relot needs this as it is.";
}

impl Kept for Co2Target {
    const TITLE: &str = "Kept for the CO₂ target";
    const HEADER: &str = "The plan that the target is measured against. Relot needs this as it is.";
}
