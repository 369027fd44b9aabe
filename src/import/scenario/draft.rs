//! A plant while facts are written to it, with where each value came from and what its times are counted in.

use crate::import::facts::Fact;
use crate::import::values::{Datum, times};
use crate::import::words::units::Size;
use crate::scenario::{CapacityUnit, Cell, Place, Plant, Table, Value};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// What one sheet has given to one row.
#[derive(Default)]
pub struct Written {
    pub lines: Vec<usize>,
    pub columns: BTreeSet<usize>,
    /// As a [`crate::scenario::Source`] has them.
    pub periods: Vec<usize>,
    pub part: Vec<f64>,
}

#[derive(Default)]
pub struct Draft<'a> {
    pub plant: Plant,
    pub is_new: bool,
    /// How many components the plant had.
    pub parts_before: usize,
    /// The items whose stock is below 0, with the units that are owed.
    pub owed: Vec<(String, f64)>,
    /// For each assembler whose capacity is given as a time, the minutes in its unit.
    pub assembly_minutes: BTreeMap<String, f64>,
    /// For each row that the files have, its first sheet and its number there.
    pub origins: HashMap<(Table, usize), (&'a str, usize)>,
    /// By table, row and sheet.
    pub written: BTreeMap<(Table, usize, &'a str), Written>,
    pub given: HashSet<Cell>,
    /// These go last of all, since rows are known by their positions.
    pub removed: BTreeSet<(Table, usize)>,
    /// Where a mistake is named already, and the tables that could not be read at all.
    pub faulty: BTreeSet<Place>,
    pub unread: BTreeSet<Table>,
    positions: HashMap<(Table, String), usize>,
}

impl<'a> Draft<'a> {
    pub fn new(plant: Plant, is_new: bool) -> Self {
        let rows = Table::LISTS
            .into_iter()
            .flat_map(|table| (0..plant.rows(table).count()).rev().map(move |row| (table, row)));
        let positions =
            rows.map(|(table, row)| ((table, plant.row_key(table, row).join("\n")), row)).collect();
        Self { parts_before: plant.components.len(), plant, is_new, positions, ..Self::default() }
    }

    pub fn find(&self, table: Table, key: &[&str]) -> Option<usize> {
        self.positions.get(&(table, key.join("\n"))).copied()
    }

    /// What a blank stands for is left to the caller.
    pub fn append(&mut self, table: Table, key: &[&str]) -> usize {
        let row = self.plant.rows(table).count();
        self.plant.rows_mut(table).append();
        for (column, name) in key.iter().enumerate().filter(|name| table.columns()[name.0].is_required()) {
            self.plant.set(Cell { table, row, column }, Value::Text(name));
        }
        self.positions.entry((table, key.join("\n"))).or_insert(row);
        row
    }

    /// The row with this key, which is added if the plant lacks it.
    pub fn row(&mut self, table: Table, key: &[&str], sheet: &'a str, line: usize) -> usize {
        let row = self.find(table, key).unwrap_or_else(|| self.append(table, key));
        self.origins.entry((table, row)).or_insert((sheet, line));
        row
    }

    /// The rows of a table that the files have.
    pub fn imported(&self, table: Table) -> impl Iterator<Item = usize> + '_ {
        (0..self.plant.rows(table).count()).filter(move |&row| self.origins.contains_key(&(table, row)))
    }

    /// Two sheets or rows of one import must not say different things about a cell.
    pub fn set(&mut self, cell: Cell, datum: &Datum, sheet: &'a str, fact: &Fact) -> Result<(), String> {
        let value = match datum {
            Datum::Measured(_) => self.in_own_unit(cell, datum)?.into(),
            Datum::ByPeriod(values) if values.is_empty() && self.plant.get(cell).periods().is_some() => {
                return Ok(());
            }
            _ => datum.value(),
        };
        if self.given.contains(&cell) && cell.column >= cell.table.key_columns() {
            let agrees = self.plant.get(cell) == value
                || value == Value::Absent
                || cell.described().key == "description";
            return agrees.then_some(()).ok_or_else(|| {
                format!(
                    "Another sheet or row has given this as {}. Leave one of them out.",
                    self.plant.shown(cell)
                )
            });
        }
        self.given.extend((value != Value::Absent).then_some(cell));
        self.plant.set(cell, value);
        let written = self.written.entry((cell.table, cell.row, sheet)).or_default();
        written.columns.extend(Some(cell.column).filter(|&column| column >= cell.table.key_columns()));
        if written.periods.is_empty()
            && written.lines.first() != Some(&fact.line)
            && written.lines.len() <= fact.more_lines.len()
        {
            written.lines.extend([fact.line].iter().chain(&fact.more_lines));
        }
        Ok(())
    }

    /// A time, or the cost of one, in the unit of the cell's machine or assembler.
    pub fn in_own_unit(&mut self, cell: Cell, datum: &Datum) -> Result<Option<f64>, String> {
        let Some(amount) = datum.amount() else { return Ok(None) };
        Ok(Some(match (amount.size, amount.per) {
            (Some(Size::Minutes(minutes)), _) => {
                times(amount.number, minutes / self.minutes_counted_in(cell, minutes)?)
            }
            (_, Some(Size::Minutes(minutes))) => {
                times(amount.number, self.minutes_counted_in(cell, minutes)? / minutes)
            }
            (None, None) => amount.number,
            _ => {
                return Err(format!(
                    "It is in a unit that cannot be turned into that of {}.",
                    cell.described().label
                ));
            }
        }))
    }

    /// A capacity that is given as a time makes its machine count time.
    fn minutes_counted_in(&mut self, cell: Cell, given: f64) -> Result<f64, String> {
        let key = match cell.table {
            Table::Routes | Table::Steps => "machine",
            Table::Builds => "assembler",
            _ => "name",
        };
        let name = self.plant.get(Cell::at(cell.table, cell.row, key)).text().to_owned();
        let is_open = |table: Table, row: usize| {
            cell.described().key == "capacity"
                || self.plant.get(Cell::at(table, row, "capacity")) == Value::Absent
        };
        if let Some(row) = self
            .find(Table::Assemblers, &[&name])
            .filter(|_| matches!(cell.table, Table::Assemblers | Table::Builds))
        {
            let unknown = "This is a time, and nothing says what the assembler’s capacity is counted in. Give both in one unit, as plain numbers.";
            (is_open(Table::Assemblers, row) || self.assembly_minutes.contains_key(&name))
                .then_some(())
                .ok_or(unknown)?;
            return Ok(*self.assembly_minutes.entry(name).or_insert(given));
        }
        let Some(row) = self.find(Table::Machines, &[&name]) else { return Ok(given) };
        let is_open = is_open(Table::Machines, row);
        let machine = &mut self.plant.machines[row];
        if machine.capacity_unit() == CapacityUnit::Units
            && is_open
            && (cell.table == Table::Machines || machine.capacity_unit.is_none())
        {
            machine.capacity_unit =
                Some(if given < 60.0 { CapacityUnit::Minutes } else { CapacityUnit::Hours });
        }
        self.minutes_of(&name).ok_or("This is a time, and the machine’s capacity is counted in units. Count it in minutes or hours first.".into())
    }

    /// In the unit that a machine or an assembler is counted in, if that is a time.
    pub fn minutes_of(&self, name: &str) -> Option<f64> {
        match self.find(Table::Machines, &[name]).map(|row| self.plant.machines[row].capacity_unit()) {
            Some(CapacityUnit::Minutes) => Some(1.0),
            Some(CapacityUnit::Hours) => Some(60.0),
            _ => self.assembly_minutes.get(name).copied(),
        }
    }
}
