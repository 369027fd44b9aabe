//! Which columns are left out with a word, and which cannot be without asking.

use super::lexicon::{Rank, Role, heading};
use super::measure::{Measure, Per};
use super::words::{self, mentions, simplified};
use super::{Layout, currency, values};
use crate::formats::dialogue::{Dialogue, some_of};
use crate::formats::grid::{Raw, column_letters};
use crate::scenario::{Attribute, Kind};
use crate::text::quoted;
use std::collections::HashSet;

const NEARLY_THE_SAME: f64 = 0.75;

/// The field that a name is a slip for.
pub fn misspelt<'a>(name: &str, mut fields: impl Iterator<Item = &'a Attribute>) -> Option<&'a Attribute> {
    let stem = simplified(name.split(['(', '[']).next().unwrap_or(name));
    let is_near = |own: &str| {
        stem.len() < 60 && strsim::normalized_damerau_levenshtein(&stem, &simplified(own)) >= NEARLY_THE_SAME
    };
    fields.find(|field| is_near(field.label) || is_near(field.key))
}

pub fn wrong_unit(name: &str, field: &Attribute) -> String {
    let unit = match field.unit("") {
        "" if field.key == "unit_cost" => "the price of one unit",
        "" => "Relot’s unit",
        unit => unit,
    };
    format!("{} looks like {}, but its unit cannot be turned into {unit}.", quoted(name), field.label)
}

impl Layout<'_> {
    pub(super) fn settle_columns(&mut self, dialogue: &mut Dialogue) {
        self.settle_repeats();
        self.settle_quantities();
        for index in 0..self.columns.len() {
            self.settle_unit(index, dialogue);
        }
        for index in 0..self.columns.len() {
            if self.columns[index].is_free() && self.columns[index].doubt.is_none() {
                self.columns[index].doubt =
                    self.doubt_about_unread(index).or_else(|| self.doubt_about_notes(index));
            }
        }
        let label = &self.label;
        dialogue.causes.extend(
            self.columns.iter().filter_map(|column| Some(format!("{label}: {}", column.doubt.as_ref()?))),
        );
        let is_left_out =
            |index: &usize| self.columns[*index].doubt.is_none() && self.cells(*index).next().is_some();
        let named = |index: usize| {
            if self.columns[index].has_header {
                quoted(&self.columns[index].name)
            } else {
                column_letters(index)
            }
        };
        let unread: Vec<String> = self.with_role(Role::Unread).filter(is_left_out).map(named).collect();
        dialogue.warn_about_unused_columns(label, &unread);
        let mut across: Vec<String> =
            self.columns.iter().filter_map(|column| Some(quoted(&column.implies.as_ref()?.1))).collect();
        across.dedup();
        if let Some((field, _)) = self.columns.iter().find_map(|column| column.implies.as_ref()) {
            let noun = self.lexicon.fields[*field].label.to_lowercase();
            dialogue
                .warnings
                .push(format!("{label}: The headers are taken to name the {noun}: {}.", some_of(across)));
        }
    }

    /// Of several columns for one thing, the best named is read. Names go by which are known.
    fn settle_repeats(&mut self) {
        for first in 0..self.columns.len() {
            let (role, implies) = (self.columns[first].role, self.columns[first].implies.clone());
            if matches!(role, Role::Unread | Role::BreakUnits | Role::BreakPrice) {
                continue;
            }
            let rivals: Vec<usize> =
                self.with_role(role).filter(|&index| self.columns[index].implies == implies).collect();
            let field = self.lexicon.field(role);
            let is_a_name = field.is_some_and(|field| matches!(field.kind, Kind::Name | Kind::Reference(_)));
            let merit = |&index: &usize| {
                let column = &self.columns[index];
                let known = match role {
                    Role::Field(field) if is_a_name => {
                        self.cells(index).filter(|raw| self.known[field].has(&raw.shown())).count()
                    }
                    _ => 0,
                };
                // Of a code and a description, the other sheets show which one names the row.
                let is_shared = is_a_name
                    && !self.is_template
                    && self.mostly(index, |raw| (self.is_mentioned)(&raw.shown()));
                let is_usable = field.is_none_or(|field| column.measure.factor(field).is_some());
                (
                    column.is_chosen().then_some(column.rank),
                    self.cells(index).next().is_some(),
                    known,
                    is_shared,
                    is_usable,
                    // Beside "Unit cost", a "Net price" is as likely to be what is paid.
                    column.rank.min(
                        if self.lexicon.price().map(Role::Field) == Some(role) && !self.is_template {
                            Rank::Usual
                        } else {
                            Rank::Own
                        },
                    ),
                )
            };
            let Some(best) = rivals.iter().copied().rev().max_by_key(merit).filter(|_| rivals.len() > 1)
            else {
                continue;
            };
            let is_tied = |index: &usize| {
                *index != best
                    && !is_a_name
                    && merit(index) == merit(&best)
                    && !self.cells(*index).eq(self.cells(best))
            };
            let tied: Vec<usize> = rivals.iter().copied().filter(is_tied).collect();
            for index in rivals.into_iter().filter(|&index| index != best) {
                let (name, other) = (quoted(&self.columns[index].name), quoted(&self.columns[best].name));
                let what = field.map_or("the same thing", |field| field.label);
                let column = &mut self.columns[index];
                (column.role, column.implies) = (Role::Unread, None);
                column.doubt = tied.contains(&index).then(|| {
                    format!(
                        "The column {name} is a second one for {what}, beside {other}. Say which to read."
                    )
                });
            }
        }
    }

    /// A plain "Qty" in a price list is a break's if an offer comes on several rows, and harmless if it is 1.
    fn settle_quantities(&mut self) {
        let keys: Vec<usize> =
            (0..self.table.key_columns()).flat_map(|field| self.with_role(Role::Field(field))).collect();
        let has_minimum = self.table.column("min_units").is_some_and(|field| self.has(Role::Field(field)));
        for index in self.with_role(Role::Quantity).collect::<Vec<_>>() {
            let (mut seen, lines) = (HashSet::new(), &self.grid.lines[self.header.end..]);
            let has_repeats = lines.iter().filter(|line| line.get(index).is_some()).any(|line| {
                let key: Vec<String> = keys.iter().map(|&key| line.shown(key).to_lowercase()).collect();
                key.iter().all(String::is_empty) && line.number < lines[lines.len() - 1].number
                    || !seen.insert(key)
            });
            let is_one = self.cells(index).all(|raw| raw.shown() == "1");
            let is_clear = !self.has(Role::BreakUnits)
                && (has_repeats || self.has(Role::BreakPrice) || is_one && !has_minimum);
            let column = &mut self.columns[index];
            column.role = if is_clear { Role::BreakUnits } else { Role::Unread };
            column.doubt = (!is_clear && !is_one && !self.is_template).then(|| {
                format!("{} could be the minimum, the maximum, or the units that the price is for. Say which, or leave it out.", quoted(&column.name))
            });
        }
        let [quantities, prices] =
            [Role::BreakUnits, Role::BreakPrice].map(|role| self.with_role(role).count());
        let unpaired = if prices > quantities { Role::BreakPrice } else { Role::BreakUnits };
        let last = self.with_role(unpaired).last();
        if let Some(index) = last.filter(|_| prices > quantities || quantities > prices + 1) {
            let name = quoted(&self.columns[index].name);
            self.columns[index].doubt =
                Some(format!("Each price break needs a quantity and a price, and {name} has no partner."));
        }
    }

    fn settle_unit(&mut self, index: usize, dialogue: &mut Dialogue) {
        let has_cells = self.cells(index).next().is_some();
        let (label, column) = (&self.label, &mut self.columns[index]);
        let Some(field) = self.lexicon.field(column.role).filter(|_| has_cells) else { return };
        let name = quoted(&column.name);
        match column.measure.factor(field) {
            Some(_) if column.measure.remarks.is_empty() => {}
            Some(_) => {
                let remark = quoted(&column.measure.remarks.join(" "));
                dialogue.warnings.push(format!(
                    "{label}: {name} is read as {}, and {remark} changes nothing.",
                    field.label
                ));
            }
            None if column.is_chosen() => {
                let currency = column.measure.currency.take().filter(|_| field.unit("$") == "$");
                column.measure = Measure { currency, ..Measure::default() };
                dialogue.warnings.push(format!(
                    "{label}: {name} is read as {}, with its numbers as they stand.",
                    field.label
                ));
            }
            None => {
                column.doubt = Some(
                    wrong_unit(&column.name, field)
                        + " Convert it, or say that its numbers are right as they stand.",
                )
            }
        }
    }

    /// A note such as "price per 100" or "quoted in EUR" changes what its row's price means.
    fn doubt_about_notes(&self, index: usize) -> Option<String> {
        let price = self.lexicon.price().filter(|&price| self.gives(price))?;
        let (has_currency, has_per) = (self.has(Role::Currency), self.has(Role::UnitOf(price)));
        let changes_the_price = |text: &str| {
            let is_about_it = mentions(text, "price,quot")
                || text.to_lowercase().starts_with("per ")
                || currency::is_unmistakable(text);
            let said = if is_about_it { Measure::of(text) } else { return false };
            let is_foreign =
                said.currency.is_some_and(|mark| !currency::is_in(&mark, &self.lexicon.currency));
            said.number.is_none()
                && (is_foreign && !has_currency
                    || !has_per && matches!(said.per, Some(Per::Units(units)) if units > 1.0))
        };
        let line = self.grid.lines[self.header.end..].iter().find(|line| {
            line.cells.len() > 1 && line.get(index).and_then(Raw::as_text).is_some_and(changes_the_price)
        })?;
        let (name, note) = (quoted(&self.columns[index].name), quoted(&line.shown(index)));
        Some(format!(
            "In row {}, {name} says {note}, which may change the price. Put that in the price’s cell, or leave the column out.",
            line.number
        ))
    }

    /// A column that is not read may be meant for a field that no other column gives.
    fn doubt_about_unread(&self, index: usize) -> Option<String> {
        let column = &self.columns[index];
        (column.has_header && self.cells(index).next().is_some()).then_some(())?;
        let free = (0..self.lexicon.fields.len())
            .filter(|&field| !self.gives(field))
            .map(|field| &self.lexicon.fields[field])
            .filter(|field| self.lexicon.reads(field));
        let is_told = |field: &&Attribute| mentions(&column.name, self.lexicon.names_of(field).telling);
        let may_be_meant = !self.is_template
            && column.rank == Rank::Loose
            && !mentions(&column.name, words::ASIDES)
            && self.mostly(index, values::has_a_number);
        let is_a_bound_on_stock = mentions(&column.name, "min,max") && mentions(&column.name, "stock,level");
        let meant = misspelt(&column.name, free.clone())
            .or_else(|| free.clone().find(is_told).filter(|_| may_be_meant && !is_a_bound_on_stock))?;
        Some(format!("There is no column {}. Did you mean “{}”?", quoted(&column.name), heading(meant, "")))
    }
}
