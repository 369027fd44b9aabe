//! From a header's words to the field that its column holds.

use super::subject::{Named, Subject};
use super::values::{Measure, Per};
use super::words::headers::{self, CODES, LABELS, Names};
use super::words::units::Size;
use super::words::{simplified, stem};
use crate::formats::currency;
use crate::scenario::{Attribute, Kind, Table, Unit};
use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

/// A longer header is a sentence.
const MAX_HEADER_BYTES: usize = 120;
const NEARLY_THE_SAME: f64 = 0.75;

/// Of two columns for one field, the one with the higher rank is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    #[default]
    Loose,
    Usual,
    Best,
    /// The field's own label or key.
    Own,
    /// By the user, with the turn of the answer.
    Chosen(usize),
}

#[derive(Clone, Debug)]
pub struct Found {
    pub field: &'static Attribute,
    pub rank: Rank,
    pub measure: Measure,
}

#[derive(Default)]
pub struct Lexicon {
    pub fields: Vec<Attribute>,
    names: HashMap<String, (usize, Rank)>,
}

pub fn is_numeric(field: &Attribute) -> bool {
    field.kind.unit().is_some() || field.kind == Kind::PriceBreaks
}

/// "Qty shipped", "Shipped qty" and "Shipped quantity" are one name. What follows "Qty per" stays behind it.
fn key_of(name: &str) -> String {
    let name = simplified(name);
    let name = if name.contains("quantity") { name.replace("quantity", "qty") } else { name };
    match name.strip_prefix("qty").filter(|rest| !rest.starts_with("per") && !["to", "from"].contains(rest)) {
        Some(rest) => format!("{rest}qty"),
        None => name,
    }
}

impl Lexicon {
    pub fn of(subject: Subject) -> &'static Self {
        static ALL: LazyLock<HashMap<Subject, OnceLock<Lexicon>>> =
            LazyLock::new(|| Subject::all().map(|subject| (subject, OnceLock::new())).collect());
        ALL[&subject].get_or_init(|| Self::default().with(subject))
    }

    /// For a sheet of which nothing is known yet.
    pub fn of_any() -> &'static Self {
        static ANY: LazyLock<Lexicon> = LazyLock::new(|| {
            let lists = [Table::Offers].into_iter().chain(Table::LISTS).map(Subject::List);
            lists
                .chain(Subject::usual_by_date())
                .chain([Subject::Goals])
                .fold(Lexicon::default(), Lexicon::with)
        });
        &ANY
    }

    fn with(mut self, subject: Subject) -> Self {
        let fields = subject.fields();
        for (index, field) in (self.fields.len()..).zip(&fields) {
            let own = format!("{0},{1},{0}{2},{1}{2}", field.key, field.label, field.unit(""));
            match field.key {
                // Beside a code, a "Name" describes. In a stock list, a "Minimum" is no order's.
                "name" if subject != Subject::Order => self.add(&own, index, Rank::Loose),
                "min_units" if !subject.is_of_its_table(field.key) => self.add(field.key, index, Rank::Usual),
                _ if subject.is_of_its_table(field.key) => self.add(&own, index, Rank::Own),
                _ => self.add(&own, index, Rank::Usual),
            }
            let names = headers::of_field(subject, field.key);
            self.add_names(names, index);
            if matches!(field.key, "reference" | "substitute") {
                self.add_with(names.usual, CODES, index, Rank::Usual);
            }
            if let Some(measured) =
                field.key.strip_suffix("_in").and_then(|key| fields.iter().find(|other| other.key == key))
            {
                let words = format!(
                    "{},{}",
                    measured.label.trim_end_matches(" a unit"),
                    headers::of_field(subject, measured.key).usual
                );
                self.add_with(&words, "unit,uom", index, Rank::Usual);
            }
            self.add_nouns(subject, field, index);
        }
        self.fields.extend(fields);
        self
    }

    fn add_nouns(&mut self, subject: Subject, field: &Attribute, index: usize) {
        let Some(named) = subject.named_by(field).filter(|_| !matches!(field.key, "substitute" | "after"))
        else {
            return;
        };
        let tables = subject.tables_named_by(field);
        let has_two_items =
            subject.keys().iter().filter(|key| subject.named_by(key) == Some(Named::Item)).count() > 1;
        let tables = if has_two_items || named == Named::Supplier {
            &tables[..1]
        } else {
            &[&tables[..1], named.tables()].concat()
        };
        for (turn, &table) in tables.iter().enumerate() {
            let nouns = headers::nouns(table);
            let rank = if turn == 0 || table == Table::Components { Rank::Usual } else { Rank::Loose };
            let (of_code, of_label) =
                if named == Named::Supplier { (Rank::Loose, rank) } else { (rank, Rank::Loose) };
            self.add(nouns.usual, index, rank);
            self.add_with(nouns.usual, CODES, index, of_code);
            self.add_with(nouns.usual, LABELS, index, of_label);
            self.add(nouns.loose, index, Rank::Loose);
            self.add_with(nouns.loose, &format!("{CODES},{LABELS}"), index, Rank::Loose);
        }
    }

    fn add_names(&mut self, names: Names, field: usize) {
        for (list, rank) in [(names.best, Rank::Best), (names.usual, Rank::Usual), (names.loose, Rank::Loose)]
        {
            self.add(list, field, rank);
        }
    }

    fn add_with(&mut self, names: &str, endings: &str, field: usize, rank: Rank) {
        for name in names.split(',').filter(|name| !name.is_empty()) {
            endings.split(',').for_each(|ending| self.add(&format!("{name}{ending}"), field, rank));
        }
    }

    fn add(&mut self, names: &str, field: usize, rank: Rank) {
        for name in names.split(',').map(key_of).filter(|name| !name.is_empty()) {
            let known = self.names.entry(name).or_insert((field, rank));
            if rank > known.1 {
                *known = (field, rank);
            }
        }
    }

    pub fn field(&'static self, key: &str) -> Option<&'static Attribute> {
        self.fields.iter().find(|field| field.key == key)
    }

    /// Only as Relot itself writes it, in a plant with this currency.
    pub fn find_own(&'static self, header: &str, currency: &str) -> Option<Found> {
        let field = self
            .fields
            .iter()
            .find(|field| header.starts_with(field.label) && header == field.heading(currency))?;
        let measure = Measure {
            in_percent: (field.kind.unit() == Some(Unit::Share)).then_some(true),
            currency: (field.kind.unit() == Some(Unit::Money) && !currency.is_empty())
                .then(|| currency.into()),
            ..Measure::default()
        };
        Some(Found { field, rank: Rank::Own, measure })
    }

    /// A header is a known name, with a unit before, after or around it, and with anything in brackets. Exports may put
    /// the name of their table before it, as in "Order Lines/Product".
    pub fn find(&'static self, header: &str) -> Option<Found> {
        (header.len() <= MAX_HEADER_BYTES).then_some(())?;
        let (words, bracketed) = header.split_at(stem(header).len());
        let with = |name: &str, unit: &str| self.with_unit(name, unit, bracketed);
        let ends = word_ends(words);
        let unit_after = || ends.iter().rev().find_map(|&end| with(&words[..end], &words[end..]));
        let unit_before = || {
            ends.iter()
                .find_map(|&end| with(&words[end..], &words[..end]).filter(|found| found.measure.is_a_unit()))
        };
        // As in "kg CO2e per unit".
        let unit_around = || {
            let starts = ends.iter().filter(|&&start| Measure::of(&words[..start]).is_a_unit());
            let names = starts.flat_map(|&start| {
                ends.iter().rev().filter(move |&&end| end > start).map(move |&end| start..end)
            });
            names
                .filter_map(|name| {
                    with(&words[name.clone()], &format!("{} {}", &words[..name.start], &words[name.end..]))
                })
                .find(|found| found.measure.is_a_unit() && found.measure.per.is_some())
        };
        let within_a_table = || {
            let (table, own) = header.split_once('/')?;
            let is_of_lines = super::words::mentions(table, "line,component");
            self.find(own).filter(|_| is_of_lines)
        };
        let whole = || self.with_unit(header, "", "").filter(|found| found.rank == Rank::Own);
        within_a_table().or_else(unit_after).or_else(unit_before).or_else(unit_around).or_else(whole)
    }

    fn with_unit(&'static self, name: &str, unit: &str, bracketed: &str) -> Option<Found> {
        let &(index, rank) = self.names.get(&key_of(name))?;
        let field = &self.fields[index];
        if !is_numeric(field) {
            return (Measure::of(unit) == Measure::default()).then(|| Found {
                field,
                rank,
                measure: Measure::default(),
            });
        }
        // A name is compared without its signs, and those are part of the unit.
        let signs = name.replace(|c: char| !currency::is_sign(c) && !"%‰¢".contains(c), "");
        let is_for_a_pack = field.key == "unit_cost"
            && Measure::of(&format!("per {unit}")).per == Some(Per::Size(Size::Pack));
        let unit = format!("{signs} {} {unit}", if is_for_a_pack { "per" } else { "" });
        let beside = Measure::of(&unit);
        // "Weight per 100 (kg)" is not per 100 kg.
        let [first, second] = if field.key == "weight_kg" { [bracketed, &unit] } else { [&unit, bracketed] };
        let mut measure = Measure::of(&format!("{first} {second}"));
        // In "Available hours", the unit is part of the name.
        if let (Some(Unit::Load), None, time @ Some(Size::Minutes(_))) =
            (field.kind.unit(), measure.size, Measure::of(name).size)
        {
            measure.size = time;
        }
        (beside.is_plain() && admits(field, &beside)).then_some(Found { field, rank, measure })
    }

    /// The field that a header is a slip for.
    pub fn misspelt<'a>(
        header: &str,
        mut fields: impl Iterator<Item = &'a Attribute>,
    ) -> Option<&'a Attribute> {
        let stem = simplified(stem(header));
        let is_near = |own: &str| {
            stem.len() < 60
                && strsim::normalized_damerau_levenshtein(&stem, &simplified(own)) >= NEARLY_THE_SAME
        };
        fields.find(|field| is_near(field.label) || is_near(field.key))
    }
}

/// "Price per kg" is a price in another unit, but "Stock $" and "Stock days" are other things altogether.
fn admits(field: &Attribute, beside: &Measure) -> bool {
    let counts_items = matches!(field.kind.unit(), Some(Unit::Units | Unit::Products));
    beside.fits(field)
        || beside.per.is_some()
        || beside.size.is_some() && !counts_items
        || field.key.ends_with("_units") && beside.currency.is_none()
}

/// Where a run of letters or of digits ends, and the end itself.
pub fn word_ends(text: &str) -> Vec<usize> {
    let pairs = text.chars().zip(text.char_indices().skip(1));
    let is_end = |before: char, after: char| {
        before.is_alphanumeric()
            && (!after.is_alphanumeric()
                || before.is_numeric() != after.is_numeric()
                || before.is_lowercase() && after.is_uppercase())
    };
    pairs
        .filter(|&(before, (_, after))| is_end(before, after))
        .map(|(_, (at, _))| at)
        .chain([text.len()])
        .collect()
}
