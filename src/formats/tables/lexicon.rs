//! From a header's words to what its column holds.

use super::currency;
use super::measure::{Measure, Per};
use super::words::{self, Names, simplified};
use crate::scenario::{Attribute, Blank, Kind, Table, Unit};
use std::collections::HashMap;

/// A longer header is a sentence.
const MAX_HEADER_BYTES: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Unread,
    Field(usize),
    /// A field of the component that the row names.
    OfComponent(usize),
    Currency,
    /// What a field is counted in, row by row: "per 100" or "weeks".
    UnitOf(usize),
    /// The same, for a field that only its cells can tell.
    AnyUnit,
    /// The quantity from which a price holds, and a price that holds from such a quantity.
    BreakUnits,
    BreakPrice,
    /// A price that holds from the quantity in its header.
    PriceFrom(f64),
    /// One that a price list does not explain.
    Quantity,
    /// The share of a core's parts that are good.
    Rate,
    /// How deep a row lies in an indented bill.
    Level,
}

const RATE: Attribute = Attribute {
    key: "rate",
    label: "Recovery rate",
    kind: Kind::Amount(Unit::Share),
    blank: Blank::Required,
    varies: false,
};

/// Of two columns for one field, the one with the higher rank is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Loose,
    Usual,
    Own,
    /// By the user, with the position of the answer.
    Chosen(usize),
}

#[derive(Clone, Debug)]
pub struct Found {
    pub role: Role,
    pub rank: Rank,
    pub measure: Measure,
}

pub struct Lexicon<'a> {
    pub fields: &'a [Attribute],
    pub table: Option<Table>,
    pub currency: String,
    names: HashMap<String, (Role, Rank)>,
    reads_reserved: bool,
}

pub fn heading(column: &Attribute, currency: &str) -> String {
    match column.unit(currency) {
        "" => column.label.to_owned(),
        unit => format!("{} ({unit})", column.label),
    }
}

/// The table whose rows a field names.
pub fn named_table(table: Table, field: &Attribute) -> Option<Table> {
    match field.kind {
        Kind::Reference(tables) => Some(tables[0]),
        Kind::Name => Table::LISTS.into_iter().find(|other| other.row_noun() == field.key).or(Some(table)),
        _ => None,
    }
}

impl<'a> Lexicon<'a> {
    pub fn of_fields(fields: &'a [Attribute], currency: &str) -> Self {
        Self::new(fields, None, currency)
    }

    /// A buyer's column for a minimum stock must not turn a single order into something else.
    pub fn of_table(table: Table, currency: &str) -> Self {
        Self::of_columns(table, table.columns_of_an_order(), currency)
    }

    pub fn of_whole_table(table: Table, currency: &str) -> Self {
        Self::of_columns(table, table.columns(), currency)
    }

    fn of_columns(table: Table, fields: &'a [Attribute], currency: &str) -> Self {
        let mut lexicon = Self::new(fields, Some(table), currency);
        if lexicon.fields.iter().any(|field| field.kind.unit() == Some(Unit::Money)) {
            lexicon.add(words::CURRENCY_HEADERS, Role::Currency, Rank::Usual);
            lexicon.add(words::UNIT_HEADERS, Role::AnyUnit, Rank::Loose);
        }
        match table {
            Table::Products | Table::Cores | Table::Builds => {
                lexicon.add(words::ITEM_HEADERS, Role::Field(0), Rank::Loose)
            }
            Table::Bill => lexicon.add(words::LEVEL_HEADERS, Role::Level, Rank::Usual),
            Table::Recoveries => lexicon.add(words::RATE_HEADERS, Role::Rate, Rank::Usual),
            _ => {}
        }
        if table == Table::Builds {
            lexicon.add(words::row_names(Table::Machines).usual, Role::Field(1), Rank::Loose);
        }
        if let Some(price) = lexicon.price() {
            lexicon.add(words::PER_HEADERS, Role::UnitOf(price), Rank::Usual);
            lexicon.add(words::BREAK_UNITS_HEADERS, Role::BreakUnits, Rank::Usual);
            lexicon.add(words::BREAK_PRICE_HEADERS, Role::BreakPrice, Rank::Usual);
            lexicon.add(words::QUANTITY_HEADERS, Role::Quantity, Rank::Loose);
            if let Some(field) = Table::Components.column("per_product") {
                let names = words::field_names(Some(Table::Components), "per_product").usual;
                let names = names.replace("per unit,", "per product,").replace("qty per,quantity per,", "");
                lexicon.add(&(names + ",qty per unit,per product"), Role::OfComponent(field), Rank::Usual);
            }
        }
        lexicon
    }

    fn new(fields: &'a [Attribute], table: Option<Table>, currency: &str) -> Self {
        let mut lexicon =
            Self { fields, table, currency: currency.into(), names: HashMap::new(), reads_reserved: false };
        for (index, field) in fields.iter().enumerate() {
            if lexicon.is_reserved(field) {
                continue;
            }
            let (role, names) = (Role::Field(index), lexicon.names_of(field));
            let unit = field.unit("");
            lexicon.add(&format!("{0},{1},{0}{unit},{1}{unit}", field.key, field.label), role, Rank::Own);
            lexicon.add(
                table.and_then(|table| named_table(table, field)).map_or("", Table::row_noun),
                role,
                Rank::Own,
            );
            lexicon.add(names.usual, role, Rank::Usual);
            lexicon.add(names.loose, role, Rank::Loose);
            if matches!(field.kind.unit(), Some(Unit::Days | Unit::Kg | Unit::Load)) {
                let stem = field.label.trim_end_matches(" a unit");
                lexicon.add(&format!("{stem} unit,{stem} uom"), Role::UnitOf(index), Rank::Usual);
            }
        }
        lexicon
    }

    /// For headers that are known to be Relot's own.
    pub fn with_reserved(mut self) -> Self {
        for (index, field) in self.fields.iter().enumerate() {
            if self.is_reserved(field) {
                self.add(field.label, Role::Field(index), Rank::Own);
            }
        }
        Self { reads_reserved: true, ..self }
    }

    fn is_reserved(&self, field: &Attribute) -> bool {
        words::is_reserved(self.table.unwrap_or(Table::Order), field.key)
    }

    /// Whether a header can stand for the field.
    pub fn reads(&self, field: &Attribute) -> bool {
        self.reads_reserved || !self.is_reserved(field)
    }

    /// Whether the header is that of a reserved field, as a file or a workbook spells it in any currency.
    pub fn spells_reserved(&self, header: &str) -> bool {
        self.fields.iter().filter(|field| self.is_reserved(field)).any(|field| {
            let is_money = field.kind.unit() == Some(Unit::Money);
            header == field.key
                || header == heading(field, &self.currency)
                || is_money && header.split(" (").next() == Some(field.label)
        })
    }

    pub fn names_of(&self, field: &Attribute) -> Names {
        match self.table.and_then(|table| named_table(table, field)) {
            Some(named) => words::row_names(named),
            None => words::field_names(self.table, field.key),
        }
    }

    fn add(&mut self, names: &str, role: Role, rank: Rank) {
        for name in names.split(',').map(simplified).filter(|name| !name.is_empty()) {
            let known = self.names.entry(name).or_insert((role, rank));
            if rank > known.1 {
                *known = (role, rank);
            }
        }
    }

    /// The price, in a table that has price breaks.
    pub fn price(&self) -> Option<usize> {
        self.table?.column("price_breaks").and(self.table?.column("unit_cost"))
    }

    /// The field whose kind of values a column holds.
    pub fn field(&self, role: Role) -> Option<&'a Attribute> {
        match role {
            Role::Field(field) => self.fields.get(field),
            Role::OfComponent(field) => Table::Components.columns().get(field),
            Role::BreakPrice | Role::PriceFrom(_) => self.fields.get(self.price()?),
            Role::BreakUnits | Role::Quantity => self.fields.get(self.table?.column("min_units")?),
            Role::Rate => Some(&RATE),
            Role::Unread | Role::Level | Role::Currency | Role::UnitOf(_) | Role::AnyUnit => None,
        }
    }

    pub fn is_numeric(&self, role: Role) -> bool {
        self.field(role).is_some_and(|field| field.kind.unit().is_some() || field.kind == Kind::PriceBreaks)
    }

    /// A header is a known name, with a unit before or after it, and with anything in brackets.
    pub fn find(&self, header: &str) -> Option<Found> {
        // Only to the letter, since "Demand" beside a part is seldom that for spares.
        let is_its_key =
            |field: &Attribute| self.reads_reserved && header == field.key && self.is_reserved(field);
        if let Some(own) = self.fields.iter().position(is_its_key) {
            return Some(Found { role: Role::Field(own), rank: Rank::Own, measure: Measure::default() });
        }
        if let Some(own) = self.fields.iter().position(|field| {
            header.starts_with(field.label) && header == heading(field, &self.currency) && self.reads(field)
        }) {
            let in_percent = (self.fields[own].kind.unit() == Some(Unit::Share)).then_some(true);
            let is_money = self.fields[own].kind.unit() == Some(Unit::Money) && !self.currency.is_empty();
            let measure = Measure {
                in_percent,
                currency: is_money.then(|| self.currency.clone()),
                ..Measure::default()
            };
            return Some(Found { role: Role::Field(own), rank: Rank::Own, measure });
        }
        (header.len() <= MAX_HEADER_BYTES).then_some(())?;
        let (words, bracketed) = header.split_at(header.find(['(', '[', '（']).unwrap_or(header.len()));
        let with = |name: &str, unit: &str| {
            let &(role, rank) = self.names.get(&simplified(name))?;
            // A name is compared without its signs, and those are part of the unit.
            let (signs, is_numeric) = (
                name.replace(|c: char| !currency::is_sign(c) && !"%‰¢".contains(c), ""),
                self.is_numeric(role),
            );
            let unit = &if is_numeric { format!("{signs} {unit}") } else { unit.into() };
            let is_for_a_pack = self.price().map(Role::Field) == Some(role)
                && Measure::of(&format!("per {unit}")).per == Some(Per::Pack);
            let unit = &if is_for_a_pack { format!("per {unit}") } else { unit.clone() };
            let beside = Measure::of(unit);
            let fits = if is_numeric {
                beside.is_plain() && self.admits(role, &beside)
            } else {
                beside == Measure::default()
            };
            let measure = if is_numeric { Measure::of(&format!("{unit} {bracketed}")) } else { beside };
            fits.then_some(Found { role, rank, measure })
        };
        let ends = word_ends(words);
        (ends.iter().rev().find_map(|&end| with(&words[..end], &words[end..])))
            .or_else(|| {
                ends.iter().find_map(|&end| {
                    with(&words[end..], &words[..end]).filter(|found| found.measure.is_a_unit())
                })
            })
            .or_else(|| with(header, "").filter(|found| found.rank == Rank::Own))
    }

    /// "Price per kg" is a price in the wrong unit, but "Stock $" and "Max kg" are other things altogether.
    fn admits(&self, role: Role, beside: &Measure) -> bool {
        self.field(role).is_some_and(|field| {
            beside.per.is_some()
                || beside.size.is_some() && field.kind.unit() != Some(Unit::Units)
                || beside.factor(field).is_some()
                || field.key.ends_with("_units") && beside.currency.is_none()
        })
    }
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
