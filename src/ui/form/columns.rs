//! Which of a table's columns are shown, and which are folded away because the plant does not use them.

use crate::scenario::{Cell, Place, Plant, Table, Value};
use crate::ui::workspace::Workspace;

/// A table this narrow hides nothing.
const FEW_COLUMNS: usize = 4;
/// What most plants fill in, shown while a table is still empty.
const USUAL: [&str; 6] = ["unit_cost", "co2_kg", "lead_days", "max_units", "capacity", "yield"];

/// Those that a plant of its kind has.
pub fn of(plant: &Plant, table: Table) -> Vec<usize> {
    // A bill says what goes into each product.
    let is_replaced = |column: usize| {
        table.columns()[column].key == "per_product"
            && !plant.products.is_empty()
            && plant.components.iter().all(|component| component.per_product.is_none())
    };
    (0..plant.columns(table).len()).filter(|&column| !is_replaced(column)).collect()
}

pub fn at_first(workspace: &Workspace, table: Table) -> Vec<bool> {
    let is_new = workspace.work.scenario.plant.rows(table).count() <= 1 && workspace.state.shown.is_none();
    let is_shown = |(column, key): (usize, &str)| {
        column < table.key_columns()
            || (column < FEW_COLUMNS && table.columns_of_an_order().len() <= FEW_COLUMNS)
            || (is_new && table != Table::Routes && USUAL.contains(&key))
            || matches!(key, "co2_kg" | "on_hand" | "holding_cost")
    };
    table.columns().iter().map(|column| column.key).enumerate().map(is_shown).collect()
}

/// Adds those that are in use. None is taken away, so that a column does not vanish while it is cleared.
pub fn add_used(shown: &mut [bool], Workspace { work, state, .. }: &Workspace, table: Table) {
    let rows = work.scenario.plant.rows(table);
    for place in state.faults.iter().map(|fault| fault.place) {
        if let Place::Cell(Cell { table: of, column, .. }) = place
            && of == table
        {
            shown[column] = true;
        }
    }
    for (column, is_shown) in shown.iter_mut().enumerate().filter(|(_, is_shown)| !**is_shown) {
        *is_shown = table.columns()[column].is_required()
            || (0..rows.count())
                .any(|row| !matches!(rows.get(row, column), Value::Absent | Value::Flag(false)));
    }
}
