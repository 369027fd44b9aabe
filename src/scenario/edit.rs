//! A change to the tables that an analysis proposes.

use super::{Cell, Plant, Table, Value, WhenShort};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// A number for each cell, or nothing to empty it.
    Set(Vec<(Cell, Option<f64>)>),
    /// For each cell, a number or a blank for every period.
    SetByPeriod(Vec<(Cell, Vec<Option<f64>>)>),
    /// Sets or clears each of these flags.
    Tick(Vec<Cell>, bool),
    /// One of the words that the cell can hold.
    Choose(Cell, String),
    /// A new row for the user to fill in, for a component if one is given.
    AddRow(Table, Option<usize>),
    /// Several at once.
    All(Vec<Edit>),
}

impl Edit {
    /// With one number, or a blank, where all periods agree.
    pub fn of_periods(cell: Cell, values: Vec<Option<f64>>) -> Self {
        match values.iter().all(|&value| value == values[0]) {
            true => Edit::Set(vec![(cell, values[0])]),
            false => Edit::SetByPeriod(vec![(cell, values)]),
        }
    }

    /// Lets a calendar's plans be late, or under a minimum.
    pub fn allowing_shortfalls() -> Self {
        Edit::Choose(Cell::at(Table::Order, 0, "when_short"), WhenShort::Late.key().into())
    }

    pub fn apply(&self, plant: &mut Plant) {
        match self {
            Edit::Set(values) => values.iter().for_each(|&(cell, value)| plant.set(cell, value.into())),
            Edit::SetByPeriod(lists) => {
                lists.iter().for_each(|(cell, values)| plant.set(*cell, Value::ByPeriod(values)))
            }
            Edit::Tick(cells, flag) => cells.iter().for_each(|&cell| plant.set(cell, Value::Flag(*flag))),
            Edit::Choose(cell, word) => plant.set(*cell, Value::Text(word)),
            Edit::AddRow(table, _) => plant.rows_mut(*table).append(),
            Edit::All(edits) => edits.iter().for_each(|edit| edit.apply(plant)),
        }
    }
}
