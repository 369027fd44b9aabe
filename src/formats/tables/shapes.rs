//! Price lists with several prices on a row: for several quantities, suppliers or materials.

use super::columns::supplier_in;
use super::lexicon::{Found, Rank, Role, word_ends};
use super::measure::{Measure, count};
use super::words::{self, mentions};
use super::{Layout, values};
use crate::scenario::Material;

const FROM_WORDS: [&str; 13] =
    ["from", "ab", "at", "over", "above", "and", "or", "more", "up", "to", "under", "below", "min"];
const QUANTITY_WORDS: [&str; 8] = ["qty", "quantity", "pcs", "pc", "pieces", "units", "off", "break"];
/// A number up to this, as in "Price 2", counts the breaks and not their units.
const MOST_BREAKS: f64 = 20.0;

impl Layout<'_> {
    pub(super) fn read_shape(&mut self) {
        let Some(price) = self.lexicon.price() else { return };
        self.pair_numbered_breaks(price);
        self.find_prices_by_quantity(price);
        self.find_prices_by_material(price);
        let mut names =
            (0..self.table.key_columns()).rev().filter(|&field| self.lexicon.fields[field].is_required());
        if let Some(across) = names.find(|&field| !self.has(Role::Field(field))) {
            self.find_prices_by_name(price, across);
        }
        // "Price per" is the price itself where there is no other.
        let per =
            self.with_role(Role::UnitOf(price)).find(|&index| mentions(&self.columns[index].name, "price"));
        if let Some(index) = per.filter(|&index| !self.gives(price) && !self.columns[index].is_chosen()) {
            self.columns[index].role = Role::Field(price);
        }
    }

    pub(super) fn unchosen(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| !self.columns[index].is_chosen()).collect()
    }

    /// "Qty 1, Price 1, Qty 2, Price 2", with or without the numbers.
    fn pair_numbered_breaks(&mut self, price: usize) {
        let minimum = self.table.column("min_units").map(Role::Field);
        let (mut quantities, mut prices) = (Vec::new(), Vec::new());
        for index in self.unchosen() {
            let name = &self.columns[index].name;
            let is_ordinal = |word: &&str| count(word).is_some_and(|number| number <= MOST_BREAKS);
            let ordinal =
                name.split(|c: char| !c.is_ascii_digit()).find(is_ordinal).filter(|_| !name.contains('+'));
            let Some(found) =
                self.lexicon.find(&ordinal.map_or(name.clone(), |ordinal| name.replacen(ordinal, " ", 1)))
            else {
                continue;
            };
            match found.role {
                Role::Quantity | Role::BreakUnits => quantities.push((index, found, ordinal.is_some())),
                role if Some(role) == minimum && ordinal.is_some() => quantities.push((index, found, true)),
                role if role == Role::BreakPrice || role == Role::Field(price) => {
                    prices.push((index, found, ordinal.is_some()))
                }
                _ => {}
            }
        }
        let is_numbered = |list: &[(usize, Found, bool)]| list.iter().any(|column| column.2);
        let are_paired = quantities.len() > 1 || is_numbered(&quantities) && is_numbered(&prices);
        if are_paired && (prices.len() == quantities.len() || prices.len() == quantities.len() + 1) {
            let base = prices.len() - quantities.len();
            let roles = prices
                .into_iter()
                .enumerate()
                .map(|(at, column)| (column, if at < base { Role::Field(price) } else { Role::BreakPrice }));
            for ((index, found, _), role) in
                roles.chain(quantities.into_iter().map(|column| (column, Role::BreakUnits)))
            {
                self.columns[index].take(Found { role, ..found });
            }
        }
    }

    /// The quantity in a header such as "100+" or "Price 100–499", whether more than the number shows that it
    /// is one, and the price's unit.
    pub(super) fn quantity_in(&self, header: &str) -> Option<(f64, bool, Measure)> {
        let (mut units, mut rest, mut is_marked) =
            (None, String::new(), header.contains(['+', '≥', '>', '<', '@']));
        let lower = header.to_lowercase();
        for word in header.split(|c: char| c.is_whitespace() || "+≥><=@-–()[]_".contains(c)) {
            let digits = word.trim_end_matches(char::is_alphabetic);
            let (suffix, word_in_lower) = (word[digits.len()..].to_lowercase(), word.to_lowercase());
            let is_after_per = rest.trim_end().ends_with("per") || rest.trim_end().ends_with('/');
            match count(digits).filter(|_| {
                !is_after_per && (["", "k"].contains(&&*suffix) || QUANTITY_WORDS.contains(&&*suffix))
            }) {
                Some(_) if units.is_some() => is_marked = true,
                Some(number) => units = Some(if suffix == "k" { 1000.0 * number } else { number }),
                None if FROM_WORDS.contains(&&*word_in_lower) => is_marked = true,
                None if QUANTITY_WORDS.contains(&&*word_in_lower) => {}
                None => rest = rest + " " + word,
            }
        }
        let units = match units? {
            year if (2001.0..2100.0).contains(&year) => return None,
            _ if lower.contains('<') || lower.contains("up to") || mentions(header, "under,below") => 0.0,
            units
                if lower.contains('>') && !lower.contains('=')
                    || mentions(header, "over,above") && !lower.contains("and") =>
            {
                units + 1.0
            }
            units => units,
        };
        let as_price = self
            .lexicon
            .find(rest.trim())
            .filter(|found| Some(found.role) == self.lexicon.price().map(Role::Field));
        Some((
            units,
            is_marked,
            as_price.map(|found| found.measure).or(Some(Measure::of(&rest)).filter(Measure::is_plain))?,
        ))
    }

    fn find_prices_by_quantity(&mut self, price: usize) {
        let is_open = |index: &usize| {
            let column = &self.columns[*index];
            column.has_header
                && (column.role == Role::Unread
                    || column.role == Role::Field(price) && !column.measure.is_plain())
        };
        let with_quantity = |index: usize| Some((index, self.quantity_in(&self.columns[index].name)?));
        let found: Vec<_> = self.unchosen().into_iter().filter(is_open).filter_map(with_quantity).collect();
        let are_a_series =
            found.len() > 1 && found.iter().any(|(_, (units, ..))| *units > found.len() as f64 + 1.0);
        // A unit over the first of them holds for all.
        let mut shared = Measure::default();
        for (index, (units, _, measure)) in
            found.into_iter().filter(|(_, (_, is_marked, _))| *is_marked || are_a_series)
        {
            shared = measure.within(&shared);
            self.columns[index].take(Found {
                role: Role::PriceFrom(units),
                rank: Rank::Usual,
                measure: shared.clone(),
            });
        }
    }

    /// A header that is a field's name with other words before or after it: those words, and the field.
    fn qualified(&self, header: &str) -> Vec<(String, Found)> {
        let trimmed = |words: &str| {
            words.trim_matches(|c: char| c.is_whitespace() || "-–:,_()[]".contains(c)).to_owned()
        };
        let ends = word_ends(header);
        let before = ends
            .iter()
            .filter_map(|&end| Some((trimmed(&header[..end]), self.lexicon.find(header[end..].trim())?)));
        let after = ends.iter().rev().filter(|&&end| !header[..end].contains('(')).filter_map(|&end| {
            let (words, measure) = supplier_in(&trimmed(&header[end..]));
            self.lexicon
                .find(&header[..end])
                .map(|found| (words, Found { measure: measure.within(&found.measure), ..found }))
        });
        before
            .chain(after)
            .filter(|(words, found)| !words.is_empty() && self.lexicon.is_numeric(found.role))
            .collect()
    }

    /// "New price" beside "Reman price".
    fn find_prices_by_material(&mut self, price: usize) {
        let Some(field) = self.table.column("material").filter(|&field| !self.has(Role::Field(field))) else {
            return;
        };
        let with_material = |index: usize| {
            self.qualified(&self.columns[index].name).into_iter().find_map(|(words, found)| {
                // A core price is the deposit on the old part.
                let material = values::choice(Material::KEYS, &words)
                    .filter(|_| words.len() > 1 && !mentions(&words, "core"))?;
                Some((index, material, found))
            })
        };
        let found: Vec<_> = self.unchosen().into_iter().filter_map(with_material).collect();
        if found
            .iter()
            .any(|(_, material, found)| *material != Material::New.key() && found.role == Role::Field(price))
        {
            for (index, material, found) in found {
                self.columns[index].take(found);
                self.columns[index].implies = Some((field, material.into()));
            }
            let plain: Vec<usize> = self.with_role(Role::Field(price)).collect();
            for index in plain {
                self.columns[index].implies.get_or_insert((field, Material::New.key().into()));
            }
        }
    }

    /// Suppliers across the top, or else components. `across` is that field.
    fn find_prices_by_name(&mut self, price: usize, across: usize) {
        let is_known = |name: &str| self.known[across].has(name);
        let is_a_name = |name: &str| {
            is_known(name)
                || !words::has_word(name, words::ASIDES)
                    && name.contains(char::is_alphabetic)
                    && !Measure::of(name).is_a_unit()
        };
        let has_price = self.gives(price);
        let with_name = |index: usize| {
            let (column, heading) = (&self.columns[index], &self.header.headings[index]);
            if let Some((group, found)) = heading.group.clone().zip(heading.found.clone()) {
                let (name, unit) = supplier_in(&group);
                return Some((name, Found { measure: found.measure.within(&unit), ..found }, true));
            }
            let is_open =
                column.role == Role::Unread || !column.measure.remarks.is_empty() || is_known(&column.name);
            (column.has_header && is_open).then_some(())?;
            let (name, measure) = supplier_in(&column.name);
            let qualified = self.qualified(&column.name).into_iter().next().filter(|_| !is_known(&name));
            let has_prices = !has_price
                && (self.cells(index).next().is_none() || self.cells(index).any(values::has_a_number));
            let bare = has_prices.then_some((
                name,
                Found { role: Role::Field(price), rank: Rank::Usual, measure },
                false,
            ));
            qualified.map(|(name, found)| (name, found, true)).or(bare)
        };
        let mut found: Vec<_> =
            self.unchosen().into_iter().filter_map(|index| Some((index, with_name(index)?))).collect();
        let priced: Vec<String> = found
            .iter()
            .filter(|(_, (name, found, _))| found.role == Role::Field(price) && is_a_name(name))
            .map(|(_, (name, ..))| name.clone())
            .collect();
        // Where some headers say "price", the others are not prices.
        let some_say_price = found.iter().any(|(_, (name, found, says))| {
            *says && found.role == Role::Field(price) && priced.contains(name)
        });
        found.retain(|(_, (name, _, says))| {
            priced.contains(name) && (*says || !some_say_price || is_known(name))
        });
        if priced.len() > 1 && across > 0 || priced.iter().any(|name| is_known(name)) || self.gives(across) {
            for (index, (name, found, _)) in found {
                self.columns[index].take(found);
                self.columns[index].implies = Some((across, name));
            }
        }
    }
}
