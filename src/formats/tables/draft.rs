//! A plant while sheets are read into it, with where each of its rows came from and what its times are counted in.

use super::values::{Datum, times};
use crate::scenario::{CapacityUnit, Cell, Place, Plant, Table, Value};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Draft {
    pub plant: Plant,
    pub is_new: bool,
    /// Whether a bill, the plant's or a sheet's, says what goes into the products.
    pub has_bill: bool,
    /// For each assembler whose capacity is given as a time, the minutes in its unit.
    pub assembly_minutes: BTreeMap<String, f64>,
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
    pub fn set(&mut self, cell: Cell, datum: &Datum, sheet: &str, line: usize) -> Result<(), String> {
        let value = match *datum {
            Datum::Time(time, minutes) => Value::Number(self.in_own_unit(cell, time, minutes)?),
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

    /// A time, from a unit of so many minutes to that of the cell's machine or assembler.
    pub fn in_own_unit(&mut self, cell: Cell, time: f64, minutes: f64) -> Result<f64, String> {
        let own = match cell.table {
            Table::Assemblers => {
                *self.assembly_minutes.entry(self.plant.assemblers[cell.row].name.clone()).or_insert(minutes)
            }
            Table::Builds if self.machine_of(cell).is_none() => {
                let name = &self.plant.builds[cell.row].assembler;
                let row = self.plant.assemblers.iter().position(|assembler| assembler.name == *name);
                let is_limited = row.is_some_and(|row| {
                    self.plant.get(Cell::at(Table::Assemblers, row, "capacity")) != Value::Absent
                });
                let unknown = "This is a time, and nothing says what the assembler’s capacity is counted in. Give both in one unit, as plain numbers.";
                self.assembly_minutes
                    .get(name)
                    .copied()
                    .or((!is_limited).then_some(minutes))
                    .ok_or(unknown)?
            }
            _ => self.minutes_counted_in(cell, minutes)?,
        };
        Ok(times(time, minutes / own))
    }

    /// The row of the machine that the cell's row is, or runs on.
    fn machine_of(&self, cell: Cell) -> Option<usize> {
        let plant = &self.plant;
        let name = match cell.table {
            Table::Routes => &plant.routes[cell.row].machine,
            Table::Steps => plant.steps[cell.row].machine.as_ref()?,
            Table::Builds => Some(&plant.builds[cell.row].assembler)
                .filter(|&name| plant.assemblers.iter().all(|assembler| assembler.name != *name))?,
            _ => return Some(cell.row),
        };
        plant.machines.iter().position(|machine| machine.name == *name)
    }

    /// The minutes in what the cell's machine is counted in. A capacity given as a time makes it count time.
    fn minutes_counted_in(&mut self, cell: Cell, given: f64) -> Result<f64, String> {
        let machine = self.machine_of(cell).and_then(|row| self.plant.machines.get_mut(row));
        let Some(machine) = machine else { return Ok(given) };
        let is_open = cell.described().key == "capacity"
            || machine.capacity.is_none()
                && machine.by_period == Default::default()
                && machine.capacity_unit.is_none();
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
