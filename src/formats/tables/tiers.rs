//! An offer with several prices, on several rows or in several columns, becomes one with price breaks.

use super::Layout;
use super::entries::Entry;
use super::lexicon::Role;
use super::values::Datum;
use crate::formats::dialogue::{self, Dialogue};
use crate::text::exact;
use std::collections::HashMap;

/// The positions of the fields that an offer's prices settle.
struct Fields {
    price: usize,
    breaks: usize,
    minimum: usize,
    maximum: usize,
}

impl Layout<'_> {
    pub(super) fn joined(&self, entries: Vec<Entry>, dialogue: &mut Dialogue) -> Vec<Entry> {
        let keys = ["unit_cost", "price_breaks", "min_units", "max_units"];
        let [Some(price), Some(breaks), Some(minimum), Some(maximum)] =
            keys.map(|key| self.table.column(key))
        else {
            return entries;
        };
        let fields = Fields { price, breaks, minimum, maximum };
        let (mut offers, mut positions) = (Vec::<Vec<Entry>>::new(), HashMap::new());
        for entry in entries {
            let key = self.key(&entry);
            let is_named = key.iter().all(|part| !part.is_empty()) && entry.faults.is_empty();
            let at = if is_named { *positions.entry(key).or_insert(offers.len()) } else { offers.len() };
            offers.resize_with(offers.len().max(at + 1), Vec::new);
            offers[at].push(entry);
        }
        let repeated: Vec<usize> =
            offers.iter().flat_map(|rows| &rows[1..]).map(|entry| entry.line).collect();
        let has_columns =
            self.columns.iter().any(|column| matches!(column.role, Role::BreakPrice | Role::PriceFrom(_)));
        let states_breaks = has_columns
            || !repeated.is_empty()
                && offers.iter().any(|rows| rows.iter().any(|row| row.tiers != rows[0].tiers));
        let joined: Vec<Entry> =
            offers.into_iter().map(|rows| self.offer(rows, &fields, states_breaks)).collect();
        if !repeated.is_empty() && joined.iter().all(|entry| entry.faults.is_empty()) {
            let how = if states_breaks { "as price breaks" } else { "since they say the same" };
            dialogue.notes.push(format!(
                "{}: Joined to an earlier row for the same offer, {how}: {}.",
                self.label,
                dialogue::rows(&repeated)
            ));
        }
        joined
    }

    /// The names that tell an entry from others, with what a blank stands for.
    pub(super) fn key(&self, entry: &Entry) -> Vec<String> {
        (0..self.table.key_columns()).map(|field| self.filled(entry, field).to_owned()).collect()
    }

    fn offer(&self, mut rows: Vec<Entry>, fields: &Fields, states_breaks: bool) -> Entry {
        let from = |entry: &Entry| entry.tiers.first().map_or(0.0, |tier| tier.from_units);
        rows.sort_by(|a, b| from(a).total_cmp(&from(b)));
        let mut rows = rows.into_iter();
        let mut offer = rows.next().unwrap_or_default();
        for row in rows {
            let first = offer.line;
            // "1 to 99" and "100 to 499" are one offer up to 499.
            let is_a_range = offer
                .number(fields.maximum)
                .is_some_and(|most| most <= from(&row) && most + 1.0 >= from(&row));
            for (field, datum) in row.values.iter().enumerate().skip(self.table.key_columns()) {
                match (&offer.values[field], datum) {
                    _ if field == fields.price || field == fields.minimum => {}
                    _ if field == fields.maximum && is_a_range => offer.values[field].clone_from(datum),
                    (_, None | Some(Datum::Blank)) => {}
                    (None | Some(Datum::Blank), _)
                        if field != fields.maximum || offer.values[field].is_none() =>
                    {
                        offer.values[field].clone_from(datum)
                    }
                    (own, _) if own == datum => {}
                    _ => {
                        let cause = format!(
                            "Row {first} has the same offer with another value. An offer has one for all its prices."
                        );
                        offer.faults.push((row.line, self.lexicon.fields[field].label, cause));
                    }
                }
            }
            if row.tiers.iter().any(|tier| {
                offer
                    .tiers
                    .iter()
                    .rev()
                    .take(MOST_COMPARED)
                    .any(|own| own.from_units == tier.from_units && own != tier)
            }) {
                let cause = format!(
                    "An earlier row has the same component, supplier and material: row {first}, with another price for the same quantity."
                );
                offer.faults.push((row.line, self.lexicon.fields[fields.price].label, cause));
            }
            offer.tiers.extend(row.tiers);
            offer.of_component.extend(row.of_component);
        }
        self.set_prices(&mut offer, fields, states_breaks);
        offer
    }

    /// The price for the least quantity is the offer's own, and that quantity is its minimum.
    fn set_prices(&self, offer: &mut Entry, fields: &Fields, states_breaks: bool) {
        let mut tiers = std::mem::take(&mut offer.tiers);
        tiers.sort_by(|a, b| a.from_units.total_cmp(&b.from_units));
        tiers.dedup();
        let Some((least, breaks)) = tiers.split_first() else { return };
        let label = self.lexicon.fields[fields.breaks].label;
        if let Some(pair) = tiers
            .windows(2)
            .find(|pair| pair[0].from_units == pair[1].from_units)
            .filter(|_| offer.faults.is_empty())
        {
            offer.faults.push((
                offer.line,
                label,
                format!("There are two prices from {} units.", exact(pair[0].from_units)),
            ));
        }
        offer.values[fields.price] = Some(Datum::Number(least.unit_cost));
        if least.from_units > offer.number(fields.minimum).unwrap_or(1.0) {
            offer.values[fields.minimum] = Some(Datum::Number(least.from_units));
        }
        match (&offer.values[fields.breaks], breaks) {
            (Some(Datum::PriceBreaks(_)), []) => {}
            (Some(Datum::PriceBreaks(_)), _) => offer.faults.push((
                offer.line,
                label,
                "The offer has breaks in this cell and in other rows or columns too.".into(),
            )),
            (_, []) if states_breaks => offer.values[fields.breaks] = Some(Datum::Blank),
            (_, []) => {}
            _ => offer.values[fields.breaks] = Some(Datum::PriceBreaks(breaks.into())),
        }
    }
}

/// More than an offer may have, and few enough that a list of one offer on every row is quick.
const MOST_COMPARED: usize = 50;
