//! The scenario file, format 1.

mod options;
mod read;
mod write;

pub use read::read;
pub use write::{compact, compact_carrying, number, pretty, pretty_carrying};

use crate::scenario::{Attribute, Table, uncertainty_kind_of};

const FORMAT: u64 = 1;

/// The columns that are fields of their row. The rest of the order's are inside `demand_uncertainty`.
fn own_columns(table: Table) -> impl Iterator<Item = (usize, &'static Attribute)> + Clone {
    table
        .columns()
        .iter()
        .enumerate()
        .filter(move |(_, column)| table != Table::Order || uncertainty_kind_of(column.key).is_none())
}
