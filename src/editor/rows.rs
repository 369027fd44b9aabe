//! Adding, copying, removing and renaming rows, so that the tables that refer to them follow.

use super::{Field, Work};
use crate::scenario::{Cell, Kind, Names, Plant, Table, Value};
use crate::sorting::Sorted;
use itertools::Itertools;
use std::collections::HashSet;

/// The cells that refer to a row by its name, and not to its namesake in another table.
fn references(plant: &Plant, table: Table, row: usize) -> Vec<Cell> {
    let (name, names) = (plant.rows(table).get(row, 0), Names::of(plant));
    let referring = Table::LISTS.into_iter().flat_map(|other| {
        let columns = other.columns().iter().filter(move |column| column.kind.tables().contains(&table));
        columns.flat_map(move |column| plant.cells(other, column.key))
    });
    let means_it = |cell: Cell| names.named_by(cell).is_some_and(|named| named.table == table);
    referring.filter(|&cell| plant.get(cell) == name && means_it(cell)).sorted_with(Cell::cmp).collect()
}

fn names(plant: &Plant, tables: &[Table]) -> Vec<String> {
    let of_table = |&table: &Table| (0..plant.rows(table).count()).map(move |row| plant.row_name(table, row));
    tables.iter().flat_map(of_table).collect()
}

/// The first of `candidates` that, put in `cell`, makes its row unlike all others.
fn unused(plant: &Plant, cell: Cell, mut candidates: impl Iterator<Item = String>) -> Option<String> {
    let but_cell = |row: usize| {
        let mut key = plant.row_key(cell.table, row);
        let own = key.remove(cell.column);
        (key, own)
    };
    let others = (0..plant.rows(cell.table).count()).filter(|&row| row != cell.row).map(but_cell);
    let rest = but_cell(cell.row).0;
    let taken: HashSet<&str> = others.filter(|(key, _)| *key == rest).map(|(_, own)| own).collect();
    candidates.find(|candidate| !taken.contains(candidate.as_str()))
}

impl Work {
    /// A new row that names another is for the row `of`, or else for the first that has none yet. A new
    /// supplier is the first of the offers' that has no row.
    pub(super) fn add_row(&mut self, table: Table, of: Option<usize>) {
        let plant = self.plant();
        let row = plant.rows(table).count();
        let is_all_bought = row > 0 && plant.components.iter().all(|component| component.bought_ready());
        plant.rows_mut(table).append();
        if table == Table::Components && is_all_bought {
            plant.set(Cell::at(table, row, "bought_ready"), Value::Flag(true));
        }
        if let Kind::Reference(&[other, ..]) = table.columns()[0].kind {
            let served: HashSet<&str> = (0..row).map(|row| plant.rows(table).get(row, 0).text()).collect();
            let names = names(plant, &[other]);
            let unserved = names.iter().find(|name| !served.contains(name.as_str()));
            let name = of.and_then(|row| names.get(row)).or(unserved).or(names.last());
            plant.set(Cell { table, row, column: 0 }, Value::Text(name.map_or("", String::as_str)));
        }
        let stem =
            if table == Table::Offers { Table::Suppliers } else { table }.title().trim_end_matches('s');
        let sellers = if table == Table::Suppliers { plant.supplier_names() } else { Vec::new() };
        let sellers: Vec<String> = sellers.into_iter().map(String::from).collect();
        self.set_apart(table, row, sellers.into_iter().chain((1..).map(|number| format!("{stem} {number}"))));
    }

    /// Gives a row a name of its own, or one that pairs two others, such as a route, a pair of its own.
    fn set_apart(&mut self, table: Table, row: usize, candidates: impl Iterator<Item = String>) {
        let (plant, cell) =
            (&self.scenario.plant, Cell { table, row, column: usize::from(table.key_columns() > 1) });
        // Nothing is part of itself, or stands in for itself.
        let is_other = |name: &String| cell.column == 0 || name != plant.rows(table).get(row, 0).text();
        let name = match cell.described().kind {
            _ if table.may_repeat_keys() => return,
            Kind::Reference(tables) => unused(plant, cell, names(plant, tables).into_iter().filter(is_other)),
            _ => unused(plant, cell, candidates),
        };
        self.set(cell, Value::Text(&name.unwrap_or_default()));
    }

    /// The copy gets copies of the rows that name the original, such as a component's offers and routes. An order
    /// that has been placed stays one.
    pub(super) fn copy_row(&mut self, table: Table, row: usize) {
        let referring = references(&self.scenario.plant, table, row);
        self.duplicate(table, row);
        let original =
            self.scenario.plant.rows(table).get(row, usize::from(table == Table::Offers)).text().to_owned();
        let numbered = (2..).map(|number| format!("{original} copy {number}"));
        self.set_apart(table, row + 1, [format!("{original} copy")].into_iter().chain(numbered));
        let name = self.scenario.plant.rows(table).get(row + 1, 0).text().to_owned();
        for cell in referring.into_iter().rev().filter(|cell| cell.table != Table::OpenOrders) {
            self.duplicate(cell.table, cell.row);
            self.set(Cell { row: cell.row + 1, ..cell }, Value::Text(&name));
        }
    }

    fn duplicate(&mut self, table: Table, row: usize) {
        self.plant().rows_mut(table).duplicate(row);
        self.move_drafts(table, |other| Some(if other > row { other + 1 } else { other }));
    }

    /// The rows that name it go with it.
    pub(super) fn remove_row(&mut self, table: Table, row: usize) {
        let referring = self.dependants(table, row);
        for (table, row) in
            referring.into_iter().rev().map(|cell| (cell.table, cell.row)).dedup().chain([(table, row)])
        {
            self.plant().rows_mut(table).delete(row);
            self.move_drafts(table, |other| {
                (other != row).then(|| if other > row { other - 1 } else { other })
            });
        }
    }

    fn move_drafts(&mut self, table: Table, moved: impl Fn(usize) -> Option<usize>) {
        for (field, draft) in std::mem::take(&mut self.drafts) {
            let field = match field {
                Field::Cell(cell) if cell.table == table => {
                    moved(cell.row).map(|row| Field::Cell(Cell { row, ..cell }))
                }
                Field::Period(cell, period) if cell.table == table => {
                    moved(cell.row).map(|row| Field::Period(Cell { row, ..cell }, period))
                }
                field => Some(field),
            };
            self.drafts.extend(field.map(|field| (field, draft)));
        }
    }

    /// The cells that refer to a row. There are none while another row has its name too.
    fn dependants(&self, table: Table, row: usize) -> Vec<Cell> {
        let plant = &self.scenario.plant;
        let has_namesake = self.is_taken(table, row, plant.rows(table).get(row, 0));
        if has_namesake { Vec::new() } else { references(plant, table, row) }
    }

    /// By another row than this.
    fn is_taken(&self, table: Table, row: usize, name: Value) -> bool {
        let rows = self.scenario.plant.rows(table);
        (0..rows.count()).any(|other| other != row && rows.get(other, 0) == name)
    }

    /// Refuses a name that is taken, since the two rows' offers and routes could never be told apart again.
    pub(super) fn rename(&mut self, cell: Cell, name: &str) -> Result<(), String> {
        let plant = &self.scenario.plant;
        if name.is_empty() {
            return Err("Enter a name.".into());
        }
        if self.is_taken(cell.table, cell.row, Value::Text(name)) {
            return Err(format!("Another {} has this name.", cell.table.row_noun()));
        }
        let old = plant.get(cell).text().to_owned();
        // A name that the offers know already makes this that supplier's row, and renames no one.
        if cell.table == Table::Suppliers && !old.is_empty() && !self.sells(name) {
            self.rename_supplier(&old, name);
        }
        let referring = if old.is_empty() { Vec::new() } else { self.dependants(cell.table, cell.row) };
        referring.into_iter().chain([cell]).for_each(|cell| self.set(cell, Value::Text(name)));
        Ok(())
    }
}
