//! Price lists with several prices on a row, for several quantities.

use super::{Layout, Trust};
use crate::import::dialogue::Weight;
use crate::import::lexicon::{Found, Rank};
use crate::import::subject::Subject;
use crate::import::values::{Measure, count};
use crate::import::words::headers::{FROM_WORDS, QUANTITY_WORDS};
use crate::import::words::{is_listed, mentions};
use crate::scenario::Table;
use crate::text::{exact, quoted};
use itertools::Itertools;

/// A number up to this, as in "Price 2", counts the breaks and not their units.
const MOST_BREAKS: f64 = 20.0;

impl Layout<'_> {
    pub(super) fn find_breaks(&mut self) {
        if self.subject != Subject::List(Table::Offers) {
            return;
        }
        self.find_numbered_breaks();
        self.find_prices_by_quantity();
        self.settle_quantities();
        self.pair_breaks();
    }

    /// "Qty 1, Price 1, Qty 2, Price 2", with or without the numbers.
    fn find_numbered_breaks(&mut self) {
        let (mut quantities, mut prices) = (Vec::new(), Vec::new());
        for index in self.unchosen() {
            let name = &self.columns[index].name;
            let is_ordinal = |word: &&str| count(word).is_some_and(|number| number <= MOST_BREAKS);
            let ordinal =
                name.split(|c: char| !c.is_ascii_digit()).find(is_ordinal).filter(|_| !name.contains('+'));
            let Some(found) =
                self.lexicon().find(&ordinal.map_or(name.clone(), |ordinal| name.replacen(ordinal, " ", 1)))
            else {
                continue;
            };
            match found.field.key {
                "quantity" | "break_units" => quantities.push((index, found, ordinal.is_some())),
                "min_units" if ordinal.is_some() => quantities.push((index, found, true)),
                "break_price" | "unit_cost" => prices.push((index, found, ordinal.is_some())),
                _ => {}
            }
        }
        let is_numbered = |list: &[(usize, Found, bool)]| list.iter().any(|column| column.2);
        let are_paired = quantities.len() > 1 || is_numbered(&quantities) && is_numbered(&prices);
        let Some(base @ 0..=1) = prices.len().checked_sub(quantities.len()).filter(|_| are_paired) else {
            return;
        };
        let prices = prices
            .into_iter()
            .enumerate()
            .map(|(at, column)| (column, if at < base { "unit_cost" } else { "break_price" }));
        for ((index, found, _), key) in
            prices.chain(quantities.into_iter().map(|column| (column, "break_units")))
        {
            self.columns[index].take(found);
            self.assign(index, key);
        }
    }

    /// The quantity in a header such as "100+" or "Price 100–499", whether more than the number shows that it
    /// is one, and the price's unit.
    pub(super) fn quantity_in(&self, header: &str) -> Option<(f64, bool, Measure)> {
        let mut is_marked = header.contains(['+', '≥', '>', '<', '@']);
        let (mut units, mut rest) = (None, String::new());
        let lower = header.to_lowercase();
        for word in header.split(|c: char| c.is_whitespace() || "+≥><=@-–()[]_".contains(c)) {
            let digits = word.trim_end_matches(char::is_alphabetic);
            let suffix = word[digits.len()..].to_lowercase();
            let is_after_per = rest.trim_end().ends_with("per") || rest.trim_end().ends_with('/');
            match count(digits).filter(|_| {
                !is_after_per && (["", "k"].contains(&&*suffix) || is_listed(&suffix, QUANTITY_WORDS))
            }) {
                Some(_) if units.is_some() => is_marked = true,
                Some(number) => units = Some(if suffix == "k" { 1000.0 * number } else { number }),
                None if is_listed(word, FROM_WORDS) => is_marked = true,
                None if is_listed(word, QUANTITY_WORDS) => {}
                None => rest = rest + " " + word,
            }
        }
        let is_past_it = lower.contains('>') && !lower.contains('=')
            || mentions(header, "over,above") && !lower.contains("and");
        let units = match units? {
            year if (2001.0..2100.0).contains(&year) => return None,
            _ if lower.contains('<') || mentions(header, "up to,under,below") => 0.0,
            units => units + f64::from(u8::from(is_past_it)),
        };
        let as_price = self.lexicon().find(rest.trim()).filter(|found| found.field.key == "unit_cost");
        Some((
            units,
            is_marked,
            as_price.map(|found| found.measure).or(Some(Measure::of(&rest)).filter(Measure::is_plain))?,
        ))
    }

    fn find_prices_by_quantity(&mut self) {
        let is_open = |index: &usize| {
            let column = &self.columns[*index];
            column.has_header
                && (column.field.is_none() || column.key() == "unit_cost" && !column.measure.is_plain())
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
            self.assign(index, "unit_cost");
            let column = &mut self.columns[index];
            (column.rank, column.measure, column.implies) =
                (Rank::Usual, shared.clone(), Some(("break_units", exact(units))));
        }
    }

    /// A plain "Qty" in a price list is a break's if an offer comes on several rows, and harmless if it is 1. In the
    /// only list that there is, it is the part's in a product.
    fn settle_quantities(&mut self) {
        let keys: Vec<usize> =
            self.subject.keys().iter().flat_map(|field| self.with_key(field.key)).collect();
        for index in self.with_key("quantity") {
            let offers = self.sheet.lines().iter().filter(|line| line.get(index).is_some());
            let mut offers =
                offers.map(|line| keys.iter().map(|&key| line.shown(key).to_lowercase()).collect::<Vec<_>>());
            let has_repeats = offers.clone().rev().skip(1).any(|offer| offer.iter().all(String::is_empty))
                || !offers.all_unique();
            let is_one = self.sheet.cells(index).all(|raw| raw.shown() == "1");
            let key = match () {
                _ if self.has("break_units") => "",
                _ if has_repeats || self.has("break_price") => "break_units",
                _ if self.context.lacks_parts && !self.has("per_product") => "per_product",
                _ => "",
            };
            self.assign(index, key);
            let column = &mut self.columns[index];
            column.is_explained = is_one || self.context.trust == Trust::Own;
            let question = format!(
                "{} could be the minimum, the maximum, or the units that the price is for. Which is it?",
                quoted(&column.name)
            );
            column.doubt = (key.is_empty() && !column.is_explained).then_some((Weight::FirmDoubt, question));
        }
    }

    /// Each pair gives a row of its own. A quantity that is left over is that of the row's price.
    fn pair_breaks(&mut self) {
        let (quantities, prices) = (self.with_key("break_units"), self.with_key("break_price"));
        let unpaired = match quantities.len().checked_sub(prices.len()) {
            Some(0 | 1) => None,
            Some(_) => quantities.last(),
            None => prices.last(),
        };
        if let Some(&index) = unpaired {
            let question = format!(
                "Each price break needs a quantity and a price, and {} has no partner. What does it hold?",
                quoted(&self.columns[index].name)
            );
            self.columns[index].doubt = Some((Weight::FirmDoubt, question));
        }
        for (quantity, price) in quantities.into_iter().rev().zip(prices.into_iter().rev()) {
            self.assign(price, "unit_cost");
            for index in [quantity, price] {
                self.columns[index].implies = Some(("break", price.to_string()));
            }
        }
    }
}
