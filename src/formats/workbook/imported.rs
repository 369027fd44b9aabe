//! What a scenario keeps of its imports, as a sheet: packed like a link, and cut to the length of cells.

use crate::formats::grid::{Grid, MAX_CELL_CHARS};
use crate::formats::{MAX_FILE_BYTES, link};
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::Imported;

pub const TITLE: &str = "Kept for a refresh";
const HEADER: &str = "How your files were read. Relot needs this as it is.";

pub(super) fn sheet(imported: &Imported) -> Sheet {
    let packed = link::packed(&serde_json::to_string(imported).expect("text and numbers"));
    let pieces = packed.as_bytes().chunks(MAX_CELL_CHARS);
    Sheet::new(TITLE, &[HEADER], pieces.map(|piece| vec![Entry::text(&String::from_utf8_lossy(piece))]))
}

/// Nothing if the sheet has been changed.
pub fn read(grid: &Grid) -> Option<Imported> {
    let packed: String = grid.lines.iter().skip(1).map(|line| line.shown(0)).collect();
    serde_json::from_str(&link::unpacked(&packed, MAX_FILE_BYTES).ok()?).ok()
}
