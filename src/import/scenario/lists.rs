//! Facts become the rows of a table, or update those that it has. A list that is read twice adds nothing.

use super::Writer;
use crate::import::columns::Trust;
use crate::import::dialogue::Weight;
use crate::import::facts::{Fact, Facts, place_of};
use crate::import::subject::Subject::List;
use crate::import::values::Datum;
use crate::scenario::{Blank, Cell, Kind, Place, Table, Value};
use crate::text::{self, quoted};
use itertools::Itertools;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The fields in which a fact must agree with a step or an open order to stand for it, and the one of them that must
/// not be blank. An order with a reference is still the same one when its date moves.
fn likenesses(table: Table) -> &'static [(&'static [&'static str], &'static str)] {
    match table {
        Table::Steps => &[(&["item", "machine", "after"], "item")],
        _ => &[
            (&["item", "due", "material", "supplier", "reference"], "item"),
            (&["item", "reference"], "reference"),
        ],
    }
}

impl<'a> Writer<'a, '_> {
    pub(super) fn write_rows(&mut self, facts: &Facts<'a>, table: Table, rows: &[Fact]) {
        let positions = if table.may_repeat_keys() {
            self.repeated_rows(facts, table, rows)
        } else {
            self.keyed_rows(facts, table, rows)
        };
        let mut lacking = BTreeSet::new();
        for (fact, row) in rows.iter().zip(positions) {
            self.draft.origins.entry((table, row)).or_insert((facts.label(), fact.line));
            self.add_named_rows(facts, table, fact);
            // Times come last, since the row may say what its machine is counted in.
            for (key, datum) in
                fact.values.iter().sorted_by_key(|value| matches!(value.1, Datum::Measured(_)))
            {
                if let Some(column) = table.column(key).filter(|_| self.takes(facts, key, datum)) {
                    self.set(Cell { table, row, column }, datum, facts, fact);
                }
            }
            for (column, field) in table
                .columns()
                .iter()
                .enumerate()
                .filter(|field| field.1.is_required() || !fact.faults.is_empty())
            {
                let cell = Cell { table, row, column };
                // Another sheet may give a product's demand.
                let comes_later = field.key == "demand" && !facts.is_own();
                let is_missing = field.is_required()
                    && !comes_later
                    && matches!(self.draft.plant.get(cell), Value::Absent | Value::Text(""))
                    && fact.get(field.key).is_none();
                let is_named = fact.faults.iter().any(|fault| fault.0 == field.label);
                self.draft.faulty.extend((is_missing || is_named).then_some(Place::Cell(cell)));
                lacking.extend(
                    (is_missing && !is_named && !facts.layout.gives(field.key)).then_some(field.label),
                );
            }
        }
        let lacking: Vec<&str> = lacking.into_iter().collect();
        self.dialogue.causes.extend((!lacking.is_empty()).then(|| {
            format!(
                "{}: No column is assigned to {}, which new rows need.",
                facts.label(),
                text::listed(&lacking)
            )
        }));
    }

    /// An export has a 0 or a blank for what it does not use. A single order takes nothing unasked that needs a calendar.
    pub(super) fn takes(&mut self, facts: &Facts, key: &str, datum: &Datum) -> bool {
        let layout = facts.layout;
        let needs_a_calendar = matches!(
            key,
            "days" | "min_stock" | "holding_cost" | "batch_units" | "overtime_cost" | "max_overtime"
        );
        if facts.is_own() || !needs_a_calendar || self.draft.plant.has_calendar() {
            return true;
        }
        let is_taken = self.items.has_products && key != "days"
            || layout.column(key).is_none_or(|index| {
                let column = &layout.columns[index];
                column.is_chosen()
                    || layout.context.trust == Trust::Aimed
                        && column
                            .field
                            .is_some_and(|field| column.name == key || column.name.starts_with(field.label))
            });
        let name = layout
            .column(key)
            .filter(|_| !is_taken && datum.number() > Some(0.0))
            .map(|index| quoted(&layout.columns[index].name));
        name.into_iter().for_each(|name| {
            self.dialogue
                .warn(format!("{}: The column {name} is not used, since there is no calendar.", layout.label))
        });
        is_taken
    }

    pub(super) fn set(&mut self, cell: Cell, datum: &Datum, facts: &Facts<'a>, fact: &Fact) {
        // An export has a 0 for what nobody has filled in.
        let is_idle = *datum == Datum::Number(0.0)
            && match cell.described().key {
                "min_stock" => facts.layout.context.trust == Trust::Guessed,
                "weight_kg" => !facts.is_own(),
                _ => false,
            };
        if let Err(cause) =
            self.draft.set(cell, if is_idle { &Datum::Blank } else { datum }, facts.label(), fact)
        {
            self.dialogue.causes.push(format!(
                "{}, {}: {cause}",
                place_of(facts.label(), facts.subject, fact),
                cell.described().label
            ));
            self.draft.faulty.insert(Place::Cell(cell));
        }
    }

    /// A figure that has no field where it stands is asked about, until the user confirms its column.
    pub(super) fn cannot_place(&mut self, facts: &Facts, fact: &Fact, key: &str) {
        let layout = facts.layout;
        let Some(index) = layout.column(key).filter(|_| fact.number(key) > Some(0.0)) else { return };
        let (name, item) = (quoted(&layout.columns[index].name), quoted(facts.item(fact)));
        self.dialogue.note_row(&layout.label, &format!("Relot has no use for {name}"), fact.line);
        if !layout.columns[index].is_chosen() && !self.dialogue.has_asked(&layout.columns[index].topic) {
            let question = format!(
                "Relot cannot plan with {name} for {item}, and reads it only where it can. Is that what it holds?"
            );
            layout.ask_about(index, (Weight::Doubt, question), self.dialogue);
        }
    }

    /// Those that it refers to, and the plant lacks so far.
    pub(super) fn add_named_rows(&mut self, facts: &Facts<'a>, table: Table, fact: &Fact) {
        for field in table.columns().iter().filter(|field| matches!(field.kind, Kind::Reference(_))) {
            let name = fact.text(field.key);
            if let Some(other) = self
                .items
                .table_of(name, field.kind.tables())
                .filter(|&other| self.draft.find(other, &[name]).is_none())
            {
                self.draft.row(other, &[name], facts.label(), fact.line);
            }
        }
    }

    /// A key that one sheet has twice gives two rows, which validation then names.
    fn keyed_rows(&mut self, facts: &Facts, table: Table, rows: &[Fact]) -> Vec<usize> {
        let mut taken = HashSet::new();
        let mut position = |fact: &Fact| {
            let key = fact.key(table);
            // With no column for the material, a row means the offer that the supplier has.
            let recycled = || {
                self.draft
                    .find(table, &[key[0], key[1], "recycled"])
                    .filter(|_| fact.get("material").is_none())
            };
            let own = self.draft.find(table, &key);
            let found = own
                .or_else(|| (table == Table::Offers).then(recycled).flatten())
                .filter(|row| !taken.contains(row));
            if own.is_none() && found.is_some() {
                self.dialogue.note_row(
                    facts.label(),
                    "With no material given, the supplier’s recycled offer is updated",
                    fact.line,
                );
            }
            let row = found.unwrap_or_else(|| self.draft.append(table, &key));
            taken.insert(row);
            row
        };
        rows.iter().map(&mut position).collect()
    }

    /// Rows that are alike are taken in turn, and a field that the sheet lacks tells none apart.
    fn repeated_rows(&mut self, facts: &Facts, table: Table, rows: &[Fact]) -> Vec<usize> {
        let (draft, mut found) = (&mut self.draft, vec![None; rows.len()]);
        let count = draft.plant.rows(table).count();
        let mut others: Vec<usize> =
            (0..count).rev().filter(|&row| !draft.origins.contains_key(&(table, row))).collect();
        for (keys, telling) in likenesses(table) {
            let cells: Vec<Cell> = keys
                .iter()
                .filter(|key| rows.iter().any(|fact| fact.get(key).is_some()))
                .map(|key| Cell::at(table, 0, key))
                .collect();
            let of_row = |row: usize| {
                cells.iter().map(|&cell| draft.plant.filled(Cell { row, ..cell }).text()).join("\n")
            };
            let mut free: HashMap<String, Vec<usize>> =
                others.iter().copied().into_group_map_by(|&row| of_row(row));
            for (fact, row) in rows
                .iter()
                .zip(&mut found)
                .filter(|(fact, row)| row.is_none() && !fact.text(telling).is_empty())
            {
                let filled = |cell: &Cell| match (fact.text(cell.described().key), cell.described().blank) {
                    ("", Blank::Means(value)) => value.text(),
                    (text, _) => text,
                };
                *row = free.get_mut(&cells.iter().map(filled).join("\n")).and_then(Vec::pop);
            }
            others = free.into_values().flatten().sorted().rev().collect();
        }
        let with_others: HashSet<String> =
            others.iter().map(|&row| draft.plant.row_name(table, row)).collect();
        let beside = rows
            .iter()
            .zip(&found)
            .filter(|own| own.1.is_none() && self.earlier.is_none())
            .map(|own| own.0.text("item"));
        let what =
            format!("{}: Added beside other {}s that the plant has for", facts.label(), table.row_noun());
        self.dialogue.warn_about(&what, beside.filter(|item| with_others.contains(*item)).unique());
        let mut positions: Vec<usize> = rows
            .iter()
            .zip(found)
            .map(|(fact, row)| row.unwrap_or_else(|| draft.append(table, &fact.key(table))))
            .collect();
        if table == Table::Steps {
            // An item's steps follow each other as in the sheet, also where a new one stands between two that it had.
            let steps = draft.plant.steps.clone();
            for listed in (0..rows.len()).into_group_map_by(|&at| rows[at].text("item")).into_values() {
                let sorted: Vec<usize> = listed.iter().map(|&at| positions[at]).sorted().collect();
                for (at, to) in listed.into_iter().zip(sorted) {
                    draft.plant.steps[to] = steps[std::mem::replace(&mut positions[at], to)].clone();
                }
            }
        }
        positions
    }

    pub(super) fn remove_others(&mut self) {
        for table in Table::LISTS
            .into_iter()
            .filter(|&table| self.removes_others && self.all.iter().any(|facts| facts.subject == List(table)))
        {
            let others = (0..self.draft.plant.rows(table).count()).map(|row| (table, row));
            self.draft.removed.extend(others.filter(|row| !self.draft.origins.contains_key(row)));
        }
    }
}
