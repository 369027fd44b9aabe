//! The way from a blank scenario to its first plan.

use super::{Field, Work};
use crate::scenario::{Place, Plant, Table, Value};

/// The first table that a new plant has yet to fill. Parts that are bought ready need no machines.
pub fn next_table(plant: &Plant) -> Option<Table> {
    let is_machined = plant.components.iter().any(|component| !component.bought_ready());
    let is_needed = |table: Table| match table {
        Table::Machines | Table::Routes => is_machined,
        Table::Components | Table::Offers | Table::Assemblers => true,
        _ => false,
    };
    Table::OF_AN_ORDER.into_iter().find(|&table| is_needed(table) && plant.rows(table).count() == 0)
}

/// Whether a fault is only that a cell has yet to be filled in.
pub fn is_unfilled(work: &Work, place: Place) -> bool {
    matches!(place, Place::Cell(cell)
        if work.scenario.plant.get(cell) == Value::Absent && !work.drafts.contains_key(&Field::Cell(cell)))
}
