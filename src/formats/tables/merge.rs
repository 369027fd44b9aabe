//! Entries into a plant. A row with known names is updated, in the fields that the sheet gives, and any
//! other row is added, with the rows of other tables that it names.

use super::entries::Entry;
use super::lexicon::{Role, named_table};
use super::names::KnownNames;
use super::values::Datum;
use super::{Draft, Layout};
use crate::formats::dialogue::{self, Dialogue, some_of, topic};
use crate::scenario::{Cell, Kind, Place, Plant, Table, Value};
use crate::text::{self, quoted};
use std::collections::{HashMap, HashSet};

impl Layout<'_> {
    /// Spells each name as the plant does, or as the sheet first did.
    pub(super) fn respell(&mut self, entries: &mut [Entry], dialogue: &mut Dialogue) {
        let mut respelt = Vec::new();
        for (index, field) in self.lexicon.fields.iter().enumerate() {
            let Some(named) = named_table(self.table, field) else { continue };
            let mut new = KnownNames::default();
            for entry in entries.iter_mut() {
                let Some(Datum::Text(name)) = &mut entry.values[index] else { continue };
                if self.is_template && named == self.table && self.grid.named_rows.contains(&entry.line) {
                    continue;
                }
                // A table's own rows, and the names in a whole scenario, may differ by case alone.
                let first = new.find(name).filter(|_| named != self.table && !self.is_template);
                match self.known_name(index, name).or(first).map(String::from) {
                    Some(known) if known != *name => respelt.push(format!(
                        "{} as {}",
                        quoted(&std::mem::replace(name, known.clone())),
                        quoted(&known)
                    )),
                    Some(_) => {}
                    None => {
                        if let Some(other) = new.find(name).filter(|other| other != name) {
                            dialogue.warnings.push(format!(
                                "{}: {} and {} are kept apart, though they are spelt alike.",
                                self.label,
                                quoted(other),
                                quoted(name)
                            ));
                        }
                        new.add(name);
                    }
                }
            }
        }
        let mut seen = HashSet::new();
        respelt.retain(|pair| seen.insert(pair.clone()));
        dialogue
            .notes
            .extend((!respelt.is_empty()).then(|| format!("{}: Read {}.", self.label, some_of(respelt))));
    }

    /// One stock list has products and cores among its parts, and one list of routes has the products' assembly.
    pub(super) fn divert_products_and_cores(
        &self,
        entries: &mut Vec<Entry>,
        draft: &mut Draft,
        dialogue: &mut Dialogue,
    ) {
        if self.is_template || ![Table::Components, Table::Routes].contains(&self.table) {
            return;
        }
        for table in [Table::Products, Table::Cores] {
            let known = KnownNames::of(&draft.plant, table);
            let rows: HashMap<String, usize> = (0..draft.plant.rows(table).count())
                .map(|row| (draft.plant.row_name(table, row), row))
                .collect();
            let row_of = |entry: &Entry| {
                known
                    .find(entry.text(0))
                    .filter(|name| !self.known[0].has(name))
                    .and_then(|name| rows.get(name).copied())
            };
            let (mut lines, mut unused) = (Vec::new(), Vec::new());
            for entry in entries.extract_if(.., |entry| entry.faults.is_empty() && row_of(entry).is_some()) {
                lines.push(entry.line);
                let given = self
                    .lexicon
                    .fields
                    .iter()
                    .zip(&entry.values)
                    .skip(1)
                    .filter_map(|(field, datum)| Some((field, datum.as_ref()?)));
                for (field, datum) in
                    given.filter(|given| *given.1 != Datum::Blank && self.table == Table::Components)
                {
                    let Some((column, row)) = table.column(field.key).zip(row_of(&entry)) else {
                        unused.extend((!unused.contains(&field.label)).then_some(field.label));
                        continue;
                    };
                    let fault = draft.set(Cell { table, row, column }, datum, &self.label, entry.line).err();
                    dialogue.causes.extend(fault.map(|cause| {
                        format!("{}, row {}, {}: {cause}", self.label, entry.line, field.label)
                    }));
                }
            }
            let (label, nouns, rows) = (&self.label, table.key(), dialogue::rows(&lines));
            match (self.table, &unused[..]) {
                _ if lines.is_empty() => {}
                (Table::Routes, _) => dialogue.warnings.push(format!(
                    "{label}: Left out, since only parts have routes and these are {nouns}: {rows}."
                )),
                (_, []) => dialogue.notes.push(format!("{label}: Read as {nouns}: {rows}.")),
                _ => dialogue
                    .warnings
                    .push(format!("{label}: Read as {nouns}, without {}: {rows}.", text::listed(&unused))),
            }
        }
    }

    /// Adds the rows that the entries refer to and the plant lacks, or leaves those entries out, or refuses them.
    pub(super) fn settle_references(
        &self,
        entries: &mut Vec<Entry>,
        draft: &mut Draft,
        dialogue: &mut Dialogue,
    ) {
        for (index, field) in self.lexicon.fields.iter().enumerate() {
            let Kind::Reference(tables @ &[other, ..]) = field.kind else { continue };
            // An earlier column may have added to the same table.
            let present = KnownNames::of(&draft.plant, other);
            let is_unknown = |entry: &Entry| {
                let name = entry.text(index);
                !name.is_empty() && !present.has(name) && !self.further[index].has(name)
            };
            let mut seen = HashSet::new();
            let unknown: Vec<(String, usize)> = entries
                .iter()
                .filter(|entry| is_unknown(entry) && seen.insert(entry.text(index)))
                .map(|entry| (entry.text(index).to_owned(), entry.line))
                .collect();
            if unknown.is_empty() || tables.iter().any(|table| draft.unread.contains(table)) {
                continue;
            }
            let (label, nouns, had_none) =
                (&self.label, other.title().to_lowercase(), self.known[index].is_empty());
            let usually_adds = !self.is_template && (draft.is_new || had_none);
            let names = some_of(unknown.iter().map(|name| quoted(&name.0)));
            match dialogue.choose_for_unknown_names(usually_adds, !had_none) {
                "add" => {
                    let counts_them =
                        other.column("per_product").is_some_and(|column| self.has(Role::OfComponent(column)));
                    let unneeded =
                        other.column("per_product").filter(|_| !had_none && !counts_them && !draft.has_bill);
                    for (name, line) in &unknown {
                        let row = draft.append(other, label, *line);
                        draft.plant.set(Cell { table: other, row, column: 0 }, Value::Text(name));
                        unneeded.into_iter().for_each(|column| {
                            draft.plant.set(Cell { table: other, row, column }, Value::Number(0.0))
                        });
                    }
                    let how_many = match other.column("per_product") {
                        Some(_) if unneeded.is_some() => {
                            ", with none in a product, since the parts list does not have them"
                        }
                        Some(_) if !counts_them && !draft.has_bill => ", with one of each in a product",
                        _ => "",
                    };
                    dialogue.warnings.push(format!("{label}: Added to the {nouns}{how_many}: {names}."));
                }
                "skip" => {
                    let lines: Vec<usize> =
                        entries.iter().filter(|entry| is_unknown(entry)).map(|entry| entry.line).collect();
                    dialogue.warnings.push(format!(
                        "{label}: Left out, since the {nouns} do not have {names}: {}.",
                        dialogue::rows(&lines)
                    ));
                    entries.retain(|entry| !is_unknown(entry));
                }
                _ => {
                    for entry in entries.iter_mut().filter(|entry| is_unknown(entry)) {
                        // As validation words it.
                        let named = if self.table.may_repeat_keys() { tables } else { &tables[..1] };
                        let nouns: Vec<&str> = named.iter().map(|table| table.row_noun()).collect();
                        let cause = format!(
                            "There is no {} named {}.",
                            text::alternatives(&nouns),
                            quoted(entry.text(index))
                        );
                        entry.faults.push((entry.line, field.label, cause));
                    }
                }
            }
        }
    }

    pub(super) fn merge(&self, entries: Vec<Entry>, draft: &mut Draft, dialogue: &mut Dialogue) {
        let (table, label, before) = (self.table, &self.label, draft.plant.rows(self.table).count());
        let key_of = |plant: &Plant, row: usize| {
            plant.row_key(table, row).into_iter().map(String::from).collect::<Vec<_>>()
        };
        let mut known: HashMap<Vec<String>, usize> = (0..before)
            .filter(|_| !table.may_repeat_keys())
            .map(|row| (key_of(&draft.plant, row), row))
            .collect();
        let (repeated, mut rows) = (self.repeated_rows(&entries, draft), Vec::new());
        let components: HashMap<String, usize> = draft
            .plant
            .components
            .iter()
            .enumerate()
            .map(|(row, component)| (component.name.clone(), row))
            .collect();
        let (mut left_out, mut of_other_kind, mut lacking) = (Vec::new(), Vec::new(), Vec::new());
        let has_faults = entries.iter().any(|entry| !entry.faults.is_empty());
        let options = [("ask", "stop at them"), ("skip", "leave them out")];
        let skips =
            has_faults && dialogue.choose(topic::FAULTY_ROWS, "Rows with mistakes", &options, true) == "skip";
        for (mut entry, repeated) in entries.into_iter().zip(repeated) {
            if skips && !entry.faults.is_empty() {
                left_out.push(entry.faults[0].0);
                continue;
            }
            let key = self.key(&entry);
            let found = repeated.or_else(|| known.remove(&key)).or_else(|| {
                // With no column for the material, a row means the offer that the supplier has.
                let last = key.len() - 1;
                let Kind::Choice(choices) = self.lexicon.fields[last].kind else { return None };
                entry.values[last].is_none().then_some(())?;
                let row = choices
                    .iter()
                    .find_map(|choice| known.remove(&[&key[..last], &[choice.to_string()]].concat()))?;
                of_other_kind.push(entry.line);
                Some(row)
            });
            let row = found.unwrap_or_else(|| draft.append(table, label, entry.line));
            rows.push(row);
            if found.is_none() {
                // What a stock list adds to a parts list is not in the product.
                let is_extra = |&column: &usize| draft.is_new && before > 0 && !self.gives(column);
                if let Some(column) = table.column("per_product").filter(is_extra) {
                    draft.plant.set(Cell { table, row, column }, Value::Number(0.0));
                }
                // Another sheet may give a product's demand.
                let is_lacking = |field: &usize| {
                    let comes_later =
                        table == Table::Products && *field > 0 && !self.is_template && !self.gives(*field);
                    self.lexicon.fields[*field].is_required()
                        && entry.values[*field].is_none()
                        && !comes_later
                };
                for column in (0..entry.values.len()).filter(is_lacking) {
                    draft.faulty.insert(Place::Cell(Cell { table, row, column }));
                    lacking.extend((!self.gives(column)).then_some(self.lexicon.fields[column].label));
                }
            }
            draft.origins.insert((table, row), (label.clone(), entry.line));
            let mut faults = std::mem::take(&mut entry.faults);
            let own = entry
                .values
                .iter()
                .enumerate()
                .filter_map(|(column, datum)| Some((Cell { table, row, column }, datum.as_ref()?)));
            let component = components.get(entry.text(0)).into_iter().flat_map(|&row| {
                entry.of_component.iter().map(move |(column, datum)| {
                    (Cell { table: Table::Components, row, column: *column }, datum)
                })
            });
            // Times come last, since the row may say what its machine is counted in.
            let (times, others): (Vec<_>, Vec<_>) =
                own.chain(component).partition(|(_, datum)| matches!(datum, Datum::Time(..)));
            for (cell, datum) in others.into_iter().chain(times) {
                faults.extend(
                    draft
                        .set(cell, datum, label, entry.line)
                        .err()
                        .map(|cause| (entry.line, cell.described().label, cause)),
                );
            }
            let is_named = !draft.plant.row_key(table, row).contains(&"");
            let name = if is_named {
                format!(" {}", quoted(&draft.plant.row_name(table, row)))
            } else {
                String::new()
            };
            for (line, field, cause) in faults {
                dialogue.causes.push(format!("{label}, row {line}{name}, {field}: {cause}"));
                let column = self.lexicon.fields.iter().position(|own| own.label == field);
                draft.faulty.extend(column.map(|column| Place::Cell(Cell { table, row, column })));
            }
        }
        self.settle_repeated(&rows, before, draft, dialogue);
        lacking.sort_unstable();
        lacking.dedup();
        dialogue.causes.extend((!lacking.is_empty()).then(|| {
            format!("{label}: No column is assigned to {}, which new rows need.", text::listed(&lacking))
        }));
        dialogue.warn_about_rows(&format!("{label}: Left out for mistakes"), &left_out);
        dialogue.warnings.extend((!of_other_kind.is_empty()).then(|| {
            format!(
                "{label}: With no material given, the supplier’s recycled offer is updated in {}.",
                dialogue::rows(&of_other_kind)
            )
        }));
    }
}
