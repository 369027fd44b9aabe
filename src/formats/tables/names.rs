//! Names match whatever their case and spacing.

use super::lexicon::named_table;
use crate::formats::number;
use crate::scenario::{Attribute, Cell, Plant, Table};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct KnownNames {
    exact: HashSet<String>,
    /// Nothing where two known names differ only by case.
    folded: HashMap<String, Option<String>>,
}

fn folded(name: &str) -> String {
    number::plain(name).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

impl KnownNames {
    /// The rows of `table`, and for suppliers, who need no row, those that the offers name.
    pub fn of(plant: &Plant, table: Table) -> Self {
        let mut names = Self::default();
        (0..plant.rows(table).count())
            .for_each(|row| names.add(plant.get(Cell { table, row, column: 0 }).text()));
        if table == Table::Suppliers {
            plant.supplier_names().into_iter().for_each(|name| names.add(name));
        }
        names
    }

    /// For each field of `table`, the names that it can hold.
    pub fn by_field(plant: &Plant, table: Table) -> Vec<Self> {
        let known = |field| named_table(table, field).map(|named| Self::of(plant, named)).unwrap_or_default();
        table.columns().iter().map(known).collect()
    }

    /// For each field of `table`, the names in the other tables that it may refer to, as a bill's product may
    /// be a component. With `only_used`, those that it has already.
    pub fn further_by_field(plant: &Plant, table: Table, only_used: bool) -> Vec<Self> {
        let further = |field: &Attribute| {
            let [first, others @ ..] = field.kind.tables() else { return Self::default() };
            let texts = |table, key| plant.cells(table, key).map(|cell| plant.get(cell).text());
            let (own, used): (HashSet<&str>, HashSet<&str>) =
                (texts(*first, "name").collect(), texts(table, field.key).collect());
            let mut names = Self::default();
            let all = others.iter().flat_map(|&other| texts(other, "name"));
            all.filter(|name| !own.contains(name) && (!only_used || used.contains(name)))
                .for_each(|name| names.add(name));
            names
        };
        table.columns().iter().map(further).collect()
    }

    /// Those by which a sheet can name the rows that `table` has.
    pub fn of_rows(plant: &Plant, table: Table) -> Self {
        let mut names = Self::by_field(plant, table).swap_remove(0);
        Self::further_by_field(plant, table, true)[0].iter().for_each(|name| names.add(name));
        names
    }

    pub fn add(&mut self, name: &str) {
        if self.exact.insert(name.into()) {
            self.folded.entry(folded(name)).and_modify(|known| *known = None).or_insert(Some(name.into()));
        }
    }

    /// As it is spelt already.
    pub fn find(&self, name: &str) -> Option<&str> {
        self.exact.get(name).or_else(|| self.folded.get(&folded(name))?.as_ref()).map(String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.exact.iter().map(String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.exact.is_empty()
    }
}
