//! The scenario file, format 1.

mod document;
mod options;
mod read;
mod repeats;
mod survey;
#[cfg(test)]
mod tests;
mod write;

pub use read::{read, read_with_warnings};
pub use write::{compact, compact_carrying, number, pretty, pretty_carrying};

use crate::scenario::{Attribute, CALENDAR_FIELDS, Table, uncertainty_kind_of};

pub(super) const FORMAT: u64 = 1;
const PLAN: &str = "plan";
pub(super) const CO2_TARGET: &str = "co2_target";
pub(super) const IMPORTED: &str = "imported";

/// The columns that are fields of their row. The rest of the order's are inside `demand_uncertainty` and `calendar`.
pub(super) fn own_columns(table: Table) -> impl Iterator<Item = (usize, &'static Attribute)> + Clone {
    let is_nested = move |key| {
        table == Table::Order && (uncertainty_kind_of(key).is_some() || CALENDAR_FIELDS.contains(&key))
    };
    table.columns().iter().enumerate().filter(move |(_, column)| !is_nested(column.key))
}

pub(super) fn calendar_columns() -> impl Iterator<Item = (usize, &'static Attribute)> + Clone {
    Table::Order.columns().iter().enumerate().filter(|(_, column)| CALENDAR_FIELDS.contains(&column.key))
}
