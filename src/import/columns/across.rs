//! Headers that are names: suppliers, materials, products, parts or warehouses across the top.

use super::{Layout, Trust};
use crate::formats::spellings::mentions_a_total;
use crate::import::dialogue::Weight;
use crate::import::lexicon::{Found, Lexicon, Rank, is_numeric, word_ends};
use crate::import::subject::{Named, Subject};
use crate::import::values::{Measure, choice, has_a_number, rough_number};
use crate::import::words::headers::{ASIDES, NO_NAMES};
use crate::import::words::units::Size;
use crate::import::words::{has_word, mentions};
use crate::scenario::{Material, Table};
use crate::text::quoted;

/// "Alder (EUR)" is a supplier and a unit, and "Alder (UK)" is all name.
pub fn supplier_in(header: &str) -> (String, Measure) {
    let has_unit = |at: usize| {
        let unit = Measure::of(&header[at..]);
        let is_money = unit.currency.is_some()
            || unit.per.is_some()
            || unit.scale.is_some()
            || unit.size == Some(Size::PIECE);
        (unit.is_a_unit() && is_money).then(|| (header[..at].trim().to_owned(), unit))
    };
    let starts = header.match_indices([' ', '(', '[']).map(|found| found.0).filter(|&at| at > 0);
    starts.into_iter().find_map(has_unit).unwrap_or((header.into(), Measure::default()))
}

fn may_be_a_name(header: &str) -> bool {
    !has_word(header, ASIDES) && !has_word(header, NO_NAMES) && !Measure::of(header).is_a_unit()
}

impl Layout<'_> {
    pub(super) fn find_across(&mut self) {
        match self.subject {
            Subject::List(Table::Offers) => self.find_prices_across(),
            Subject::List(Table::Bill | Table::Recoveries) => self.find_matrix(),
            Subject::List(Table::Components)
                if self.is_a_stock_list() && self.context.trust != Trust::Own =>
            {
                self.find_warehouses()
            }
            Subject::ByPeriod(_, key) if !self.gives(key) && !self.gives(self.subject.item_key()) => {
                for index in self.names_across(Named::Item) {
                    self.imply(index, key, self.subject.item_key(), self.columns[index].name.clone());
                }
            }
            _ => {}
        }
    }

    fn imply(&mut self, index: usize, key: &str, implied: &'static str, name: String) {
        self.assign(index, key);
        let column = &mut self.columns[index];
        (column.rank, column.measure, column.implies) =
            (Rank::Usual, Measure::default(), Some((implied, name)));
    }

    /// The columns of numbers whose headers are no fields.
    fn names_across(&self, named: Named) -> Vec<usize> {
        let is_one = |&index: &usize| {
            let column = &self.columns[index];
            let is_known = self.context.directory.has(named, &column.name, self.sheet);
            column.has_header
                && (is_known || may_be_a_name(&column.name) && self.sheet.cells(index).any(has_a_number))
        };
        self.free().into_iter().filter(is_one).collect()
    }

    /// A stock list with a column for each place, and perhaps one for their sum.
    fn find_warehouses(&mut self) {
        let holds_numbers = |&index: &usize| {
            self.sheet.holds_numbers(index) && !self.sheet.holds_positions(index)
                || self.columns[index].has_header && self.sheet.holds_numbers(index)
        };
        let numbers: Vec<usize> = self.free().into_iter().filter(holds_numbers).collect();
        let sum = self
            .column("on_hand")
            .or(numbers.iter().copied().find(|&index| mentions_a_total(&self.columns[index].name)));
        let places: Vec<usize> = numbers
            .into_iter()
            .filter(|&index| {
                Some(index) != sum && !mentions(&self.columns[index].name, "value,cost,price,no,id")
            })
            .collect();
        let adds_up = sum.is_some_and(|sum| {
            self.sheet.lines().iter().all(|line| {
                let number = |index: usize| line.get(index).and_then(rough_number).unwrap_or(0.0);
                (places.iter().map(|&index| number(index)).sum::<f64>() - number(sum)).abs() < 1e-6
            })
        });
        match sum {
            Some(sum) if self.columns[sum].is_chosen() => return,
            Some(sum) if adds_up && places.len() > 1 => self.columns[sum].explain(),
            None if !self.gives("per_product") && !places.is_empty() => {}
            _ => return,
        }
        for index in places {
            let name = self.columns[index].name.clone();
            if sum.is_some() || may_be_a_name(&name) || has_word(&name, "warehouse,bin,location,line,stock") {
                let is_sure = sum.is_some() || has_word(&name, "warehouse,wh,whse,store,stores,stock");
                self.columns[index].doubt = (!is_sure)
                    .then(|| (Weight::Doubt, format!("Is {} the stock in one place?", quoted(&name))));
                self.imply(index, "on_hand", "location", name);
            }
        }
    }

    /// Products or cores across the top, or else components.
    fn find_matrix(&mut self) {
        let (whole, directory) = (&self.subject.keys()[0], self.context.directory);
        let is_chosen_across = self.columns.iter().any(|column| column.implies.is_some());
        let has_quantity = ["units", "rate", "extended_units"].iter().any(|key| self.has(key));
        if !is_chosen_across && has_quantity && self.has(whole.key) && self.has("component") {
            return;
        }
        let named = |table: Table| -> Vec<(usize, String)> {
            let name_of = |index: usize| {
                let column = &self.columns[index];
                let tails = column.name.match_indices(' ').map(|(at, _)| column.name[at + 1..].to_owned());
                let mut names = [column.name.clone()]
                    .into_iter()
                    .chain(self.sheet.headings()[index].parts.last().cloned())
                    .chain(tails);
                let holds_names =
                    column.field.is_some_and(|field| !is_numeric(field)) && !self.sheet.holds_numbers(index);
                names
                    .find(|name| directory.stands_in(table, name, self.sheet))
                    .filter(|_| column.has_header && !holds_names)
                    .map(|name| (index, name))
            };
            self.unchosen().into_iter().filter_map(name_of).collect()
        };
        let (wholes, parts) = (named(whole.kind.tables()[0]), named(Table::Components));
        let are_parts = parts.len() > wholes.len() || self.has(whole.key) && wholes.is_empty();
        let (across, down) = if are_parts { ("component", whole.key) } else { (whole.key, "component") };
        let mut found = if are_parts { parts } else { wholes };
        let mut unknown = self.names_across(Named::Item);
        unknown.retain(|&index| Lexicon::of_any().find(&self.columns[index].name).is_none());
        if found.is_empty()
            && !has_quantity
            && unknown.len() > usize::from(self.has(whole.key) && self.has("component"))
        {
            found = unknown.into_iter().map(|index| (index, self.columns[index].name.clone())).collect();
        }
        for (index, name) in found {
            self.imply(index, "units", across, name);
        }
        if self.columns.iter().all(|column| column.implies.is_none()) {
            return;
        }
        for column in &mut self.columns {
            let key = column.key();
            match &mut column.implies {
                Some(implied) => implied.0 = across,
                None if [across, "units"].contains(&key) => column.field = None,
                None => {}
            }
        }
        if let Some(index) = self
            .free()
            .into_iter()
            .find(|&index| !self.sheet.holds_numbers(index))
            .filter(|_| !self.has(down))
        {
            self.assign(index, down);
        }
    }

    fn find_prices_across(&mut self) {
        self.find_prices_by_material();
        if let Some((key, named)) = [("supplier", Named::Supplier), ("component", Named::Item)]
            .into_iter()
            .find(|name| !self.has(name.0))
        {
            self.find_prices_by_name(key, named);
        }
        // "Price per" is the price itself where there is no other.
        let is_the_price =
            |&index: &usize| mentions(&self.columns[index].name, "price") && !self.columns[index].is_chosen();
        if let Some(index) =
            self.with_key("per").into_iter().find(is_the_price).filter(|_| !self.gives("unit_cost"))
        {
            self.assign(index, "unit_cost");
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
            .filter_map(|&end| Some((trimmed(&header[..end]), self.lexicon().find(header[end..].trim())?)));
        let after = ends.iter().rev().filter(|&&end| !header[..end].contains('(')).filter_map(|&end| {
            let (words, measure) = supplier_in(&trimmed(&header[end..]));
            self.lexicon()
                .find(&header[..end])
                .map(|found| (words, Found { measure: measure.within(&found.measure), ..found }))
        });
        before.chain(after).filter(|(words, found)| !words.is_empty() && is_numeric(found.field)).collect()
    }

    /// "New price" beside "Reman price".
    fn find_prices_by_material(&mut self) {
        let with_material = |index: usize| {
            self.qualified(&self.columns[index].name).into_iter().find_map(|(words, found)| {
                // A core price is the deposit on the old part.
                let material = choice(Material::KEYS, &words)
                    .filter(|_| words.len() > 1 && !mentions(&words, "core"))?;
                Some((index, material, found))
            })
        };
        let found: Vec<_> = self.unchosen().into_iter().filter_map(with_material).collect();
        let has_recycled = found
            .iter()
            .any(|(_, material, found)| *material != Material::New.key() && found.field.key == "unit_cost");
        if self.has("material") || !has_recycled {
            return;
        }
        for (index, material, found) in found {
            self.columns[index].take(found);
            self.columns[index].implies = Some(("material", material.into()));
        }
        for index in self.with_key("unit_cost") {
            self.columns[index].implies.get_or_insert(("material", Material::New.key().into()));
        }
    }

    /// Suppliers across the top, or else components.
    fn find_prices_by_name(&mut self, across: &'static str, named: Named) {
        let is_known = |name: &str| self.context.directory.has(named, name, self.sheet);
        let is_a_name =
            |name: &str| is_known(name) || may_be_a_name(name) && name.contains(char::is_alphabetic);
        let Some(price) = self.lexicon().field("unit_cost") else { return };
        // Each with whether its header says which field it is.
        let with_name = |index: usize| {
            let column = &self.columns[index];
            if let Some((group, field)) = column.group.as_ref().zip(column.field) {
                let (name, unit) = supplier_in(group);
                return Some((
                    name,
                    Found { field, rank: column.rank, measure: column.measure.clone().within(&unit) },
                    true,
                ));
            }
            (column.has_header
                && (column.field.is_none() || !column.measure.remarks.is_empty() || is_known(&column.name)))
            .then_some(())?;
            let (name, measure) = supplier_in(&column.name);
            let qualified = self.qualified(&column.name).into_iter().next().filter(|_| !is_known(&name));
            let has_prices = !self.gives("unit_cost")
                && (self.sheet.is_empty(index) || self.sheet.cells(index).any(has_a_number));
            let bare =
                has_prices.then_some((name, Found { field: price, rank: Rank::Usual, measure }, false));
            qualified.map(|(name, found)| (name, found, true)).or(bare)
        };
        let mut found: Vec<_> =
            self.unchosen().into_iter().filter_map(|index| Some((index, with_name(index)?))).collect();
        let prices = || {
            found.iter().map(|own| &own.1).filter(|(name, found, _)| found.field == price && is_a_name(name))
        };
        let priced: Vec<String> = prices().map(|(name, ..)| name.clone()).collect();
        // Where some headers say "price", the others are not prices.
        let some_say_price = prices().any(|(.., says)| *says);
        found.retain(|(_, (name, _, says))| {
            priced.contains(name) && (*says || !some_say_price || is_known(name))
        });
        if priced.len() > 1 && named == Named::Supplier
            || priced.iter().any(|name| is_known(name))
            || self.gives(across)
        {
            for (index, (name, found, _)) in found {
                self.columns[index].take(found);
                self.columns[index].implies = Some((across, name));
            }
        }
    }
}
