//! The names that the open plant and all the sheets have, by which a column of one sheet can be known.

use crate::formats::spellings::{folded, mentions_a_total};
use crate::import::records::Sheet;
use crate::import::subject::Named;
use crate::scenario::{Plant, Table};
use itertools::Itertools;
use std::collections::HashMap;

/// Enough rows of a sheet for its names to meet those of the others.
const LINES_LISTED: usize = 3_000;

/// What a name is in one place. The open plant has no sheet.
#[derive(Clone, Copy, PartialEq)]
struct Entry {
    sheet: Option<usize>,
    named: Named,
    table: Option<Table>,
}

#[derive(Clone, Default)]
pub struct Directory {
    entries: HashMap<String, Vec<Entry>>,
    /// Those that stand in a table, as they are spelt.
    placed: Vec<(String, Entry)>,
}

/// A spreadsheet drops the zeros before a code.
fn key(name: &str) -> String {
    folded(name.trim_start_matches('0'))
}

impl Directory {
    pub fn of(plant: &Plant) -> Self {
        let mut directory = Self::default();
        for named in Named::ALL {
            for &table in named.tables() {
                for cell in plant.cells(table, "name") {
                    directory.add(plant.get(cell).text(), Entry { sheet: None, named, table: Some(table) });
                }
            }
        }
        for name in plant.supplier_names() {
            directory.add(name, Entry { sheet: None, named: Named::Supplier, table: None });
        }
        directory
    }

    fn add(&mut self, name: &str, entry: Entry) {
        let entries = self.entries.entry(key(name)).or_default();
        if !entries.contains(&entry) {
            entries.push(entry);
            self.placed.extend(entry.table.map(|_| (name.to_owned(), entry)));
        }
    }

    /// `table` is the one that the column's names must be in, by where they stand.
    pub fn list(&mut self, sheet: &Sheet, column: usize, named: Named, table: Option<Table>) {
        for raw in sheet.lines().iter().take(LINES_LISTED).filter_map(|line| line.get(column)) {
            let name = raw.shown();
            if !mentions_a_total(&name) {
                self.add(&name, Entry { sheet: Some(sheet.index), named, table });
            }
        }
    }

    fn elsewhere(&self, name: &str, sheet: &Sheet) -> impl Iterator<Item = &Entry> {
        let own = Some(sheet.index);
        self.entries.get(&key(name)).into_iter().flatten().filter(move |entry| entry.sheet != own)
    }

    /// Whether the plant or another sheet has the name.
    pub fn has(&self, named: Named, name: &str, sheet: &Sheet) -> bool {
        self.elsewhere(name, sheet).any(|entry| entry.named == named)
    }

    pub fn is_in_the_plant(&self, named: Named, name: &str, sheet: &Sheet) -> bool {
        self.elsewhere(name, sheet).any(|entry| entry.named == named && entry.sheet.is_none())
    }

    pub fn stands_in(&self, table: Table, name: &str, sheet: &Sheet) -> bool {
        self.elsewhere(name, sheet).any(|entry| entry.table == Some(table))
    }

    /// As the plant and the other sheets have them.
    pub fn names_in(&self, table: Table, sheet: &Sheet) -> Vec<&str> {
        let placed = self
            .placed
            .iter()
            .filter(|(_, entry)| entry.table == Some(table) && entry.sheet != Some(sheet.index));
        placed.map(|(name, _)| name.as_str()).unique_by(|name| key(name)).collect()
    }
}
