//! A plant while sheets are read into it, with where each of its rows came from.

use super::values::{Datum, times};
use crate::scenario::{CapacityUnit, Cell, Place, Plant, Table, Value};
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Draft {
    pub plant: Plant,
    pub is_new: bool,
    /// For each row that the import gives, its sheet and its number there.
    pub origins: HashMap<(Table, usize), (String, usize)>,
    /// The cells that it has filled.
    pub given: HashSet<Cell>,
    /// Where a mistake is named already, and the tables that could not be read at all.
    pub faulty: BTreeSet<Place>,
    pub unread: BTreeSet<Table>,
}

impl Draft {
    pub fn append(&mut self, table: Table, sheet: &str, line: usize) -> usize {
        let row = self.plant.rows(table).count();
        self.plant.rows_mut(table).append();
        self.origins.insert((table, row), (sheet.into(), line));
        row
    }

    /// Two sheets or rows of one import must not say different things about a cell.
    pub(super) fn set(&mut self, cell: Cell, datum: &Datum, sheet: &str, line: usize) -> Result<(), String> {
        let in_own_unit;
        let value = match *datum {
            Datum::Time(time, minutes) => {
                in_own_unit = times(time, minutes / self.minutes_counted_in(cell, minutes)?);
                Value::Number(in_own_unit)
            }
            Datum::ByPeriod if self.plant.get(cell).periods().is_some() => return Ok(()),
            _ => datum.value(),
        };
        if self.given.contains(&cell) && cell.column >= cell.table.key_columns() {
            return match self.plant.get(cell) {
                own if own == value || value == Value::Absent => Ok(()),
                _ => Err(format!(
                    "Another sheet or row has given this as {}. Leave one of them out.",
                    self.plant.shown(cell)
                )),
            };
        }
        self.origins.entry((cell.table, cell.row)).or_insert_with(|| (sheet.into(), line));
        self.given.extend((value != Value::Absent).then_some(cell));
        self.plant.set(cell, value);
        Ok(())
    }

    /// The minutes in what the cell's machine is counted in. A capacity given as a time makes it count time.
    fn minutes_counted_in(&mut self, cell: Cell, given: f64) -> Result<f64, String> {
        let machines = &mut self.plant.machines;
        let machine = match cell.table {
            Table::Routes => {
                machines.iter_mut().find(|machine| machine.name == self.plant.routes[cell.row].machine)
            }
            _ => machines.get_mut(cell.row),
        };
        let Some(machine) = machine else { return Ok(given) };
        let is_open =
            cell.table == Table::Machines || machine.capacity.is_none() && machine.capacity_unit.is_none();
        if machine.capacity_unit() == CapacityUnit::Units && is_open {
            machine.capacity_unit =
                Some(if given < 60.0 { CapacityUnit::Minutes } else { CapacityUnit::Hours });
        }
        match machine.capacity_unit() {
            CapacityUnit::Minutes => Ok(1.0),
            CapacityUnit::Hours => Ok(60.0),
            CapacityUnit::Units => Err("This is a time, and the machine’s capacity is counted in units. Count it in minutes or hours first.".into()),
        }
    }
}
