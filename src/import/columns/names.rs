//! Which columns name the rows: those whose names the other sheets have, or else the best headed.

use super::{Layout, Trust};
use crate::formats::grid::Raw;
use crate::import::lexicon::Rank;
use crate::import::subject::Named;
use crate::import::values::has_a_number;
use crate::import::words::{has_word, headers};
use crate::scenario::{Attribute, Table};

impl Layout<'_> {
    pub(super) fn find_names(&mut self) {
        if matches!(self.subject.table(), Table::Bill | Table::Recoveries) && self.context.trust != Trust::Own
        {
            self.find_wholes();
        }
        let fields = self
            .subject
            .keys()
            .iter()
            .chain(self.lexicon().field("supplier").filter(|_| self.subject.is_by_period()));
        for field in fields {
            if let Some(named) = self.subject.named_by(field) {
                self.find_name(field, named);
            }
        }
    }

    fn count(&self, index: usize, test: impl Fn(&str) -> bool) -> usize {
        self.sheet.cells(index).filter(|raw| test(&raw.shown())).count()
    }

    pub(super) fn is_a_label(&self, index: usize) -> bool {
        has_word(&self.columns[index].name, headers::LABELS)
    }

    /// Whether a column with no telling header has the names of other sheets.
    pub(super) fn is_given_away(&self, index: usize, named: Named) -> bool {
        let is_known = |raw: &Raw| self.context.directory.has(named, &raw.shown(), self.sheet);
        // A small number is as likely a quantity.
        let is_a_code = |raw: &Raw| raw.as_text().is_some() || raw.as_number() > Some(999.0);
        self.sheet.mostly(index, |raw| is_a_code(raw) && is_known(raw)) && !self.sheet.holds_positions(index)
    }

    /// Where the parent is headed "Item" or "Material", its names or their repeats give it away.
    fn find_wholes(&mut self) {
        let whole = &self.subject.keys()[0];
        let table = whole.kind.tables()[0];
        let is_headed = |index: &usize| {
            self.columns[*index].key() == whole.key && self.columns[*index].rank > Rank::Loose
        };
        let may_be = |&index: &usize| {
            let column = &self.columns[index];
            ([whole.key, "component"].contains(&column.key())
                || column.is_free() && self.is_given_away(index, Named::Item))
                && !(column.rank == Rank::Loose && self.is_a_label(index) && column.field.is_some())
                && !self.sheet.holds_positions(index)
        };
        let pool: Vec<usize> = (0..self.columns.len()).filter(may_be).collect();
        let stands = |index: usize| {
            self.sheet.mostly(index, |raw| self.context.directory.stands_in(table, &raw.shown(), self.sheet))
        };
        let is_repeated = |index: usize| {
            self.sheet.has_repeats(index) || self.sheet.has_blanks(index) || self.sheet.lines().len() == 1
        };
        let has_levels = self.has("level");
        let found = match pool[..] {
            _ if pool
                .iter()
                .any(|&index| self.columns[index].is_chosen() && self.columns[index].key() == whole.key) =>
            {
                return;
            }
            [_] if has_levels => None,
            [only] => Some(only).filter(|only| is_headed(only) || stands(*only)),
            _ => (pool.iter().copied().find(|index| is_headed(index) && stands(*index)))
                .or_else(|| pool.iter().copied().find(is_headed))
                .or_else(|| pool.iter().copied().find(|&index| stands(index)))
                .or_else(|| {
                    pool.first().copied().filter(|&first| {
                        !has_levels && is_repeated(first) && !self.sheet.holds_numbers(first)
                    })
                }),
        };
        for index in pool.into_iter().filter(|&index| !self.columns[index].is_chosen()).collect::<Vec<_>>() {
            let is_another_whole = found.is_some()
                && self.columns[index].key() == whole.key
                && self.columns[index].rank > Rank::Loose;
            let key = if Some(index) == found || is_another_whole { whole.key } else { "component" };
            if key != self.columns[index].key() {
                self.columns[index].rank = if key == whole.key { Rank::Best } else { Rank::Loose };
                self.assign(index, key);
            }
        }
    }

    fn find_name(&mut self, field: &'static Attribute, named: Named) {
        let (sheet, directory) = (self.sheet, self.context.directory);
        let is_main = field.key == self.subject.item_key();
        let is_whole = !is_main && named == Named::Item && field.key != "substitute";
        let may_be = |&index: &usize| {
            let column = &self.columns[index];
            // A list of purchases may head its suppliers "Name".
            let is_loose = column.rank == Rank::Loose && column.key() == "name" && !is_main;
            // A routing may head its work centres "No.", which its items have not needed.
            let is_spare = column.is_explained && column.rank == Rank::Loose && named == Named::Resource;
            let is_open = column.is_free() && !is_whole || is_loose || is_spare;
            let describes = is_main && column.key() == "description" && !column.is_chosen();
            column.key() == field.key
                || describes
                || is_open && column.implies.is_none() && self.is_given_away(index, named)
        };
        let mut candidates: Vec<usize> = (0..self.columns.len()).filter(may_be).collect();
        if field.key == "name" && self.lexicon().field("supplier").is_some() {
            candidates.retain(|&index| {
                self.columns[index].rank > Rank::Loose
                    || !self.is_given_away(index, Named::Supplier)
                    || self.is_given_away(index, named)
            });
        }
        if candidates.is_empty() && field.is_required() {
            candidates.extend(self.first_free_text(field));
        }
        let known = |index: usize| self.count(index, |name| directory.has(named, name, sheet));
        let in_plant = |index: usize| self.count(index, |name| directory.is_in_the_plant(named, name, sheet));
        let most_known = candidates
            .iter()
            .filter(|&&index| !sheet.holds_positions(index))
            .map(|&index| known(index))
            .max()
            .unwrap_or(0);
        let merit = |&index: &usize| {
            let column = &self.columns[index];
            let is_its = column.key() == field.key;
            let chosen = column.is_chosen().then_some(column.rank);
            let is_as_written = self.context.trust == Trust::Own && is_its;
            let is_shared = 2 * known(index) > most_known;
            (
                chosen,
                is_as_written,
                !sheet.is_empty(index),
                !sheet.holds_positions(index),
                in_plant(index) > 0,
                is_shared,
                is_its.then_some(column.rank),
                named == Named::Supplier && !sheet.holds_numbers(index),
                !self.is_a_label(index),
            )
        };
        let Some(best) = candidates.iter().copied().rev().max_by_key(merit) else { return };
        for index in candidates {
            let may_describe = is_main
                && (self.is_a_label(index) || named != Named::Item)
                && self.with_key("description").iter().all(|&own| own == index);
            match () {
                _ if index == best => self.assign(index, field.key),
                _ if may_describe && self.lexicon().field("description").is_some() => {
                    self.assign(index, "description")
                }
                _ if self.columns[index].key() == field.key => self.columns[index].explain(),
                _ => {}
            }
        }
    }

    /// With no header to go by, the names come first.
    fn first_free_text(&self, field: &Attribute) -> Option<usize> {
        let is_unheaded = |index: usize| {
            !self.columns[index].has_header
                || self.sheet.has_periods_across() && field.key == self.subject.item_key()
        };
        let is_text = |index: usize| {
            self.sheet.mostly(index, |raw| !has_a_number(raw)) && !self.sheet.holds_dates(index)
        };
        let is_leading = |index: usize| {
            index == 0 && !self.sheet.has_header() && self.columns.len() > 1 && !self.sheet.holds_dates(index)
        };
        self.free().into_iter().find(|&index| {
            is_unheaded(index) && !self.sheet.is_empty(index) && (is_text(index) || is_leading(index))
        })
    }
}
