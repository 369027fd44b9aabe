//! Steps and open orders, of which an item may have several. A list that is read twice adds nothing.

use super::entries::Entry;
use super::{Draft, Layout};
use crate::formats::dialogue::Dialogue;
use crate::scenario::{Blank, Cell, Table};
use crate::text::quoted;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// The fields in which an entry must agree with a row to stand for it, and the one of them that must not be
/// blank. The closest likeness comes first.
fn likenesses(table: Table) -> &'static [(&'static [&'static str], &'static str)] {
    match table {
        Table::Steps => &[(&["item", "machine", "after"], "item")],
        // An order with a reference is still the same one when its date moves.
        Table::OpenOrders => &[
            (&["item", "due", "material", "supplier", "reference"], "item"),
            (&["item", "reference"], "reference"),
        ],
        _ => &[],
    }
}

impl Layout<'_> {
    /// For each entry, the row that it updates. Rows that are alike are taken in turn, and a field that the
    /// sheet lacks tells none apart.
    pub(super) fn repeated_rows(&self, entries: &[Entry], draft: &Draft) -> Vec<Option<usize>> {
        let (table, plant, mut found) = (self.table, &draft.plant, vec![None; entries.len()]);
        for (keys, telling) in likenesses(table) {
            let is_given = |&column: &usize| entries.iter().any(|entry| entry.values[column].is_some());
            let columns: Vec<usize> =
                keys.iter().filter_map(|key| table.column(key)).filter(is_given).collect();
            let taken: HashSet<usize> = found.iter().copied().flatten().collect();
            let is_free = |row: &usize| !taken.contains(row) && !draft.origins.contains_key(&(table, *row));
            let of_row = |row| {
                columns.iter().map(|&column| plant.filled(Cell { table, row, column }).text()).collect()
            };
            let mut free: HashMap<Vec<&str>, Vec<usize>> =
                (0..plant.rows(table).count()).rev().filter(is_free).into_group_map_by(|&row| of_row(row));
            for (entry, row) in entries.iter().zip(&mut found) {
                if row.is_none() && table.column(telling).is_some_and(|column| !entry.text(column).is_empty())
                {
                    let key: Vec<&str> = columns.iter().map(|&column| self.filled(entry, column)).collect();
                    *row = free.get_mut(&key).and_then(Vec::pop);
                }
            }
        }
        found
    }

    /// With what a blank stands for.
    pub(super) fn filled<'e>(&self, entry: &'e Entry, field: usize) -> &'e str {
        match (entry.text(field), self.lexicon.fields[field].blank) {
            ("", Blank::Means(value)) => value.text(),
            (text, _) => text,
        }
    }

    /// `rows` are those that the sheet gave, in its order, and the table had `before` of its own.
    pub(super) fn settle_repeated(
        &self,
        rows: &[usize],
        before: usize,
        draft: &mut Draft,
        dialogue: &mut Dialogue,
    ) {
        let table = self.table;
        if !table.may_repeat_keys() {
            return;
        }
        let item = |row: usize| draft.plant.row_name(table, row);
        let with_others: HashSet<String> =
            (0..before).filter(|&row| !draft.origins.contains_key(&(table, row))).map(item).collect();
        let added =
            (before..draft.plant.rows(table).count()).map(item).filter(|name| with_others.contains(name));
        dialogue.warn_about(
            &format!("{}: Added beside other {}s that the plant has for", self.label, table.row_noun()),
            added.unique().map(|name| quoted(&name)),
        );
        // Mistakes are known by their rows, which must then stay.
        if table == Table::Steps && dialogue.causes.is_empty() {
            order_steps(rows, draft);
        }
    }
}

/// An item's steps follow each other as in the sheet, also where a new one stands between two that it had.
fn order_steps(rows: &[usize], draft: &mut Draft) {
    let (steps, origins) = (draft.plant.steps.clone(), draft.origins.clone());
    for listed in rows.iter().copied().into_group_map_by(|&row| &steps[row].item).into_values() {
        for (&from, &to) in listed.iter().zip(listed.iter().sorted()) {
            draft.plant.steps[to] = steps[from].clone();
            draft.origins.insert((Table::Steps, to), origins[&(Table::Steps, from)].clone());
        }
    }
}
