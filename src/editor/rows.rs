//! Adding, copying, removing and renaming rows, so that the tables that refer to them follow.

use super::{Field, Work};
use crate::scenario::{Cell, Kind, Plant, Table, Value};
use std::collections::HashSet;

/// The cells that refer to a row by its name.
fn references(plant: &Plant, table: Table, row: usize) -> Vec<Cell> {
    let name = plant.rows(table).get(row, 0);
    let columns = Table::LISTS.into_iter().flat_map(|other| {
        let referring = other
            .columns()
            .iter()
            .enumerate()
            .filter(move |(_, column)| column.kind == Kind::Reference(table));
        referring.map(move |(column, _)| (other, column))
    });
    let cells = columns.flat_map(|(table, column)| {
        (0..plant.rows(table).count()).map(move |row| Cell { table, row, column })
    });
    cells.filter(|&cell| plant.get(cell) == name).collect()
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
    /// A new offer or route is for `component`, or else for the first component that has none. A new
    /// supplier is the first of the offers' that has no row.
    pub(super) fn add_row(&mut self, table: Table, component: Option<usize>) {
        let plant = self.plant();
        let row = plant.rows(table).count();
        plant.rows_mut(table).append();
        if table.key_columns() > 1 {
            let served: HashSet<&str> = (0..row).map(|row| plant.rows(table).get(row, 0).text()).collect();
            let unserved =
                plant.components.iter().find(|component| !served.contains(component.name.as_str()));
            let chosen =
                component.and_then(|row| plant.components.get(row)).or(unserved).or(plant.components.last());
            let name = chosen.map_or(String::new(), |component| component.name.clone());
            plant.set(Cell { table, row, column: 0 }, Value::Text(&name));
        }
        let stem = match table {
            Table::Components => "Component",
            Table::Offers | Table::Suppliers => "Supplier",
            Table::Machines => "Machine",
            _ => "Assembler",
        };
        let sellers = if table == Table::Suppliers { plant.supplier_names() } else { Vec::new() };
        let sellers: Vec<String> = sellers.into_iter().map(String::from).collect();
        self.set_apart(table, row, sellers.into_iter().chain((1..).map(|number| format!("{stem} {number}"))));
    }

    /// Gives a row a name of its own, or a route a machine of its own.
    fn set_apart(&mut self, table: Table, row: usize, names: impl Iterator<Item = String>) {
        let (plant, cell) =
            (&self.scenario.plant, Cell { table, row, column: usize::from(table.key_columns() > 1) });
        let name = match table {
            Table::Routes => unused(plant, cell, plant.machines.iter().map(|machine| machine.name.clone())),
            _ => unused(plant, cell, names),
        };
        self.set(cell, Value::Text(&name.unwrap_or_default()));
    }

    /// A component's copy gets copies of its offers and routes, and a machine's of its routes.
    pub(super) fn copy_row(&mut self, table: Table, row: usize) {
        let referring = references(&self.scenario.plant, table, row);
        self.duplicate(table, row);
        let original =
            self.scenario.plant.rows(table).get(row, usize::from(table == Table::Offers)).text().to_owned();
        self.set_apart(
            table,
            row + 1,
            (1..).map(|number| {
                format!("{original} copy{}", if number > 1 { format!(" {number}") } else { String::new() })
            }),
        );
        let name = self.scenario.plant.rows(table).get(row + 1, 0).text().to_owned();
        for cell in referring.into_iter().rev() {
            self.duplicate(cell.table, cell.row);
            self.set(Cell { row: cell.row + 1, ..cell }, Value::Text(&name));
        }
    }

    fn duplicate(&mut self, table: Table, row: usize) {
        self.plant().rows_mut(table).duplicate(row);
        self.move_drafts(table, |other| Some(if other > row { other + 1 } else { other }));
    }

    /// The offers and routes that name the row go with it.
    pub(super) fn remove_row(&mut self, table: Table, row: usize) {
        let referring = if self.has_namesake(table, row) {
            Vec::new()
        } else {
            references(&self.scenario.plant, table, row)
        };
        for (table, row) in
            referring.into_iter().rev().map(|cell| (cell.table, cell.row)).chain([(table, row)])
        {
            self.plant().rows_mut(table).delete(row);
            self.move_drafts(table, |other| {
                (other != row).then(|| if other > row { other - 1 } else { other })
            });
        }
    }

    fn move_drafts(&mut self, table: Table, moved: impl Fn(usize) -> Option<usize>) {
        for (field, draft) in std::mem::take(&mut self.drafts).iter() {
            let field = match *field {
                Field::Cell(cell) if cell.table == table => {
                    moved(cell.row).map(|row| Field::Cell(Cell { row, ..cell }))
                }
                field => Some(field),
            };
            field.into_iter().for_each(|field| self.drafts.insert(field, draft.clone()));
        }
    }

    fn has_namesake(&self, table: Table, row: usize) -> bool {
        self.is_taken(table, row, self.scenario.plant.rows(table).get(row, 0))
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
        let plant = &self.scenario.plant;
        let referring = if old.is_empty() || self.has_namesake(cell.table, cell.row) {
            Vec::new()
        } else {
            references(plant, cell.table, cell.row)
        };
        referring.into_iter().chain([cell]).for_each(|cell| self.set(cell, Value::Text(name)));
        Ok(())
    }
}
