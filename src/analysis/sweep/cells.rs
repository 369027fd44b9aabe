//! One cell of the plant's tables, or a whole column.

use super::Change;
use crate::scenario::{Attribute, Cell, Plant, Scenario, Table, Value};
use crate::text;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cells {
    pub table: Table,
    /// Every row if absent.
    pub row: Option<usize>,
    pub column: usize,
}

impl Cells {
    /// Reads `demand`, or `TABLE/ROW/COLUMN`. A row is its names joined by slashes, its number, or `*`.
    pub fn parse(path: &str, plant: &Plant) -> Result<Self, String> {
        let numbers = |table: Table| {
            table.columns().iter().filter(|column| column.kind.unit().is_some()).map(|column| column.key)
        };
        let column_of = |table: Table, key: &str| {
            table.column(key).filter(|_| numbers(table).any(|number| number == key))
        };
        let choices = |table: Table| numbers(table).collect::<Vec<_>>().join(", ");
        let Some((table, (row, column))) =
            path.split_once('/').and_then(|(table, rest)| Some((table, rest.rsplit_once('/')?)))
        else {
            let column = column_of(Table::Order, path).ok_or_else(|| {
                let example = "machines/Machine 1/capacity";
                format!(
                    "There is no number {}. Use {}, or TABLE/ROW/COLUMN as in “{example}”.",
                    text::quoted(path),
                    choices(Table::Order)
                )
            })?;
            return Ok(Self { table: Table::Order, row: Some(0), column });
        };
        let table = Table::LISTS.into_iter().find(|known| known.key() == table).ok_or_else(|| {
            format!(
                "There is no table {}. Use one of {}.",
                text::quoted(table),
                Table::LISTS.map(Table::key).join(", ")
            )
        })?;
        let column = column_of(table, column).ok_or_else(|| {
            format!("{} has no number {}. Use one of {}.", table.key(), text::quoted(column), choices(table))
        })?;
        let count = plant.rows(table).count();
        let named = (0..count).find(|&index| plant.row_key(table, index).join("/") == row);
        let numbered = || {
            row.parse::<usize>().ok().filter(|number| (1..=count).contains(number)).map(|number| number - 1)
        };
        match named.or_else(numbered) {
            None if row != "*" => Err(format!("{} has no row {}.", table.key(), text::quoted(row))),
            row => Ok(Self { table, row, column }),
        }
    }

    pub fn each(self, plant: &Plant) -> impl Iterator<Item = Cell> + use<> {
        let count = plant.rows(self.table).count();
        let rows = self.row.map_or(0..count, |row| row..count.min(row + 1));
        rows.map(move |row| Cell { table: self.table, row, column: self.column })
    }

    pub fn described(self) -> &'static Attribute {
        &self.table.columns()[self.column]
    }

    pub fn name(self, plant: &Plant) -> String {
        match self.row.and(self.each(plant).next()) {
            Some(cell) => plant.cell_name(cell),
            None => format!("{}, every {}", self.described().label, self.table.row_noun()),
        }
    }

    pub fn changed(self, scenario: &Scenario, change: Change) -> Result<Scenario, String> {
        if self.each(&scenario.plant).next().is_none() {
            return Err(format!("There is no such {}.", self.table.row_noun()));
        }
        let mut changed = scenario.clone();
        let plant = Rc::make_mut(&mut changed.plant);
        for cell in self.each(plant) {
            let absent = || format!("There is no {} to change by a percentage.", cell.described().label);
            let value = change.applied_to(plant.get(cell).number()).ok_or_else(absent)?;
            plant.set(cell, Value::Number(value));
        }
        Ok(changed)
    }
}
