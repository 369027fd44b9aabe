//! Which row of the plant an entry of a sheet by period is for. A name that the plant lacks may be added.

use super::columns::{PeriodSheet, Role};
use super::lines::Entry;
use super::reading::Reading;
use super::words as said;
use crate::formats::grid::Raw;
use crate::formats::tables::KnownNames;
use crate::formats::tables::words::{self, mentions};
use crate::scenario::{Cell, Material, Plant, Table, Value};
use crate::text::quoted;
use std::collections::HashMap;

/// A table's rows by the key fields that a sheet has. All but the first are in lower case.
pub struct Rows {
    table: Table,
    known: KnownNames,
    by_key: HashMap<Vec<String>, Vec<usize>>,
    /// By all their names, as they are spelt. Two suppliers may differ by case alone.
    by_whole_key: HashMap<Vec<String>, usize>,
}

impl Rows {
    pub fn new(sheet: &PeriodSheet, table: Table, plant: &Plant) -> Self {
        let mut by_key = HashMap::<_, Vec<_>>::new();
        for row in 0..plant.rows(table).count() {
            let own = plant
                .row_key(table, row)
                .into_iter()
                .enumerate()
                .filter(|name| name.0 == 0 || sheet.column(Role::Key(name.0)).is_some());
            let key = own.map(|(index, name)| if index == 0 { name.to_owned() } else { name.to_lowercase() });
            by_key.entry(key.collect()).or_default().push(row);
        }
        let whole_key = |row| (plant.row_key(table, row).into_iter().map(String::from).collect(), row);
        let by_whole_key = (0..plant.rows(table).count()).map(whole_key).collect();
        Self { table, known: KnownNames::of_rows(plant, table), by_key, by_whole_key }
    }

    fn find(&self, names: &[String]) -> &[usize] {
        if let Some(row) = self.by_whole_key.get(names) {
            return std::slice::from_ref(row);
        }
        let first = self.known.find(&names[0]).unwrap_or(&names[0]).to_owned();
        let others = names[1..].iter().enumerate().map(|(at, name)| match words::material(name) {
            Some(material) if at > 0 => material.key().to_owned(),
            _ => name.to_lowercase(),
        });
        self.by_key.get(&[first].into_iter().chain(others).collect::<Vec<_>>()).map_or(&[], Vec::as_slice)
    }
}

impl Reading<'_, '_> {
    /// The table and the row that an entry names. Nothing if it is to be left out.
    fn row_of(&mut self, entry: &Entry) -> Result<Option<(Table, usize)>, String> {
        let (table, first, shown) =
            (self.sheet.subject.table, &entry.names[0], quoted(&entry.names.join(", ")));
        match self
            .rows
            .iter()
            .map(|rows| (rows.table, rows.find(&entry.names)))
            .find(|found| !found.1.is_empty())
        {
            Some((table, &[row])) => return Ok(Some((table, row))),
            Some(_) => {
                return Err(format!(
                    "Several {} fit {shown}. Add a column for each of their names.",
                    table.key()
                ));
            }
            None if first.is_empty() => return Err(format!("It names no {}.", table.row_noun())),
            None => {}
        }
        let is_first = self.draft.is_new
            || self.draft.plant.rows(table).count() == self.added.get(&table).map_or(0, Vec::len);
        let usually_adds = !self.around.is_template && is_first;
        match self.dialogue.choose_for_unknown_names(usually_adds, !is_first || table == Table::Components) {
            "skip" => {
                self.mention("Left out, since the plant does not have their names", entry.line.number);
                Ok(None)
            }
            "add" if table.key_columns() == 1 => {
                let names = self.around.names;
                let assembles = names(Table::Builds, first)
                    || mentions(first, said::ASSEMBLY) && !names(Table::Routes, first);
                self.add(if table == Table::Machines && assembles { Table::Assemblers } else { table }, entry)
                    .map(Some)
            }
            _ => Err(format!("There is no {} named {shown}.", table.row_noun())),
        }
    }

    fn add(&mut self, table: Table, entry: &Entry) -> Result<(Table, usize), String> {
        if let Some(fault) = table.check_size(self.draft.plant.rows(table).count() + 1) {
            return Err(format!("{}: {}", table.title(), fault.cause));
        }
        let (row, name) = (self.draft.append(table, self.name, entry.line.number), &entry.names[0]);
        self.draft.plant.set(Cell { table, row, column: 0 }, Value::Text(name));
        // Being on order does not put a part in the product.
        if let Some(column) = table.column("per_product") {
            self.draft.plant.set(Cell { table, row, column }, Value::Number(0.0));
        }
        if let Some(rows) = self.rows.iter_mut().find(|rows| rows.table == table) {
            rows.known.add(name);
            rows.by_key.insert(vec![name.clone()], vec![row]);
        }
        self.added.entry(table).or_default().push(quoted(name));
        Ok((table, row))
    }

    pub(super) fn cell_of(&mut self, entry: &Entry) -> Result<Option<Cell>, String> {
        let Some((table, row)) = self.row_of(entry)? else { return Ok(None) };
        let text = |role| self.sheet.column(role).and_then(|column| entry.line.get(column)).map(Raw::shown);
        let is_recycled = match (text(Role::Material), text(Role::Supplier)) {
            (Some(word), _) => {
                words::material(&word)
                    .ok_or_else(|| format!("Must be new or recycled, not {}.", quoted(&word)))?
                    == Material::Recycled
            }
            (None, Some(supplier)) => {
                self.is_recycled.get(&(self.draft.plant.row_name(table, row), supplier.to_lowercase()))
                    == Some(&true)
            }
            (None, None) => false,
        };
        if is_recycled {
            self.mention("Read as recycled material", entry.line.number);
        }
        Ok(Some(Cell::at(
            table,
            row,
            if is_recycled { "recycled_receipts" } else { self.sheet.subject.field().key },
        )))
    }
}
