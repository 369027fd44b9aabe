//! The cells of any workbook, a scenario as a workbook with one sheet a table, and any tables of results as one.

mod additions;
mod cells;
pub mod kept;
mod limits;
pub mod settings;
#[cfg(test)]
mod tests;
mod titles;
mod write;

pub use additions::users_addition;
pub use cells::{Book, SHOWN_SCALED, grids};
pub use write::{scenario, sheets};

pub const GOALS_SHEET: &str = "Goals";
/// The first and the last sheet of a plan's workbook.
pub const PLAN_SHEETS: [&str; 2] = ["Summary", "Purchase orders"];

/// A zip archive, or the container of old and of encrypted workbooks.
pub fn looks_like_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
        || bytes.starts_with(b"PK\x05\x06")
        || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
}

/// A number format that shows text as it is. It marks a name that would else be taken for a total, trimmed or respelt.
const NAME_FORMAT: &str = "@\\ ";

/// Stands in a cell whose values are on a sheet of their own.
pub const BY_PERIOD: &str = "by period";

/// The name of that sheet.
pub fn title_by_period(table: crate::scenario::Table, column: usize) -> String {
    format!("{} - {}", table.title(), table.columns()[column].label)
}
