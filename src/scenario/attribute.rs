//! What a column of a table holds, and what it means when it is left blank. Files, validation, sweeps
//! and the form all work from this.

use crate::fuzzy::Goal;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Products,
    Units,
    Money,
    Kg,
    Days,
    /// A fraction in files and a percentage on the page.
    Share,
    /// Whatever a machine's capacity is counted in.
    Load,
    Periods,
}

impl Unit {
    pub fn of(goal: Goal) -> Self {
        match goal {
            Goal::Cost => Unit::Money,
            Goal::Co2 => Unit::Kg,
            Goal::LeadTime => Unit::Days,
        }
    }

    pub fn label(self, currency: &str) -> &str {
        match self {
            Unit::Products => "products",
            Unit::Units => "units",
            Unit::Money => currency,
            Unit::Kg => "kg",
            Unit::Days => "days",
            Unit::Share => "%",
            Unit::Load | Unit::Periods => "",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Any text, or none.
    Label,
    Name,
    /// The name of a row in one of these tables.
    Reference(&'static [super::Table]),
    /// Text such as 2027-01-04.
    Date,
    /// Each a list in a file, and elsewhere text with commas.
    Dates,
    Weekdays,
    /// One of these words.
    Choice(&'static [&'static str]),
    Flag,
    /// Zero or more.
    Amount(Unit),
    /// Of either sign.
    Signed(Unit),
    /// More than zero.
    Positive(Unit),
    /// Zero or more, and of any size, since a huge number is how many people write "no limit".
    Limit(Unit),
    /// The size that a lot must have.
    Lock,
    /// What a lot is a multiple of.
    Pack,
    Yield,
    DefectRate,
    PriceBreaks,
}

impl Kind {
    /// The tables whose rows it may name.
    pub fn tables(self) -> &'static [super::Table] {
        if let Kind::Reference(tables) = self { tables } else { &[] }
    }

    pub fn is_a_list(self) -> bool {
        matches!(self, Kind::Dates | Kind::Weekdays)
    }

    /// The unit of a number, or nothing for other kinds.
    pub fn unit(self) -> Option<Unit> {
        match self {
            Kind::Amount(unit) | Kind::Signed(unit) | Kind::Positive(unit) | Kind::Limit(unit) => Some(unit),
            Kind::Lock | Kind::Pack => Some(Unit::Units),
            Kind::Yield | Kind::DefectRate => Some(Unit::Share),
            Kind::Label
            | Kind::Name
            | Kind::Reference(_)
            | Kind::Date
            | Kind::Dates
            | Kind::Weekdays
            | Kind::Choice(_)
            | Kind::Flag
            | Kind::PriceBreaks => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blank {
    /// A blank is a mistake.
    Required,
    /// The plan is the same as with this value.
    Means(Value<'static>),
    /// No one value stands for it. The words say what holds instead.
    Unset(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attribute {
    pub key: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    pub blank: Blank,
    /// Whether a list with a value for each period may stand for it.
    pub varies: bool,
}

impl Attribute {
    pub fn unit<'a>(&self, currency: &'a str) -> &'a str {
        self.kind.unit().map_or("", |unit| unit.label(currency))
    }

    /// Over its column in a sheet.
    pub fn heading(&self, currency: &str) -> String {
        match self.unit(currency) {
            "" => self.label.to_owned(),
            unit => format!("{} ({unit})", self.label),
        }
    }

    /// Whether its values happen in their periods, like a demand, and do not hold on from one to the next, like a price.
    pub fn is_a_flow(&self) -> bool {
        matches!(self.key, "demand" | "returns" | "receipts" | "recycled_receipts" | "in_progress")
    }

    pub fn is_required(&self) -> bool {
        self.blank == Blank::Required
    }

    /// What a blank means, as the form writes numbers. Empty if it must be filled in.
    pub fn blank_in_words(&self) -> String {
        match self.blank {
            Blank::Required => String::new(),
            Blank::Unset(words) | Blank::Means(Value::Text(words)) => words.into(),
            Blank::Means(Value::Number(f64::INFINITY)) => "no limit".into(),
            Blank::Means(value) => value.in_words(self.kind.unit()),
        }
    }
}

/// From `from_units` on, every unit of the purchase costs `unit_cost`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub struct PriceBreak {
    pub from_units: f64,
    pub unit_cost: f64,
}

impl From<[f64; 2]> for PriceBreak {
    fn from([from_units, unit_cost]: [f64; 2]) -> Self {
        Self { from_units, unit_cost }
    }
}

impl From<PriceBreak> for [f64; 2] {
    fn from(step: PriceBreak) -> Self {
        [step.from_units, step.unit_cost]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Text(&'a str),
    Number(f64),
    Flag(bool),
    /// One at least.
    PriceBreaks(&'a [PriceBreak]),
    /// A value or a blank for each period.
    ByPeriod(&'a [Option<f64>]),
    Absent,
}

impl From<Option<f64>> for Value<'_> {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Value::Absent, Value::Number)
    }
}

impl<'a> Value<'a> {
    pub fn text(self) -> &'a str {
        if let Value::Text(text) = self { text } else { "" }
    }

    pub fn number(self) -> Option<f64> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }

    /// The length of a list.
    pub fn periods(self) -> Option<usize> {
        if let Value::ByPeriod(values) = self { Some(values.len()) } else { None }
    }

    /// A number holds in every period.
    pub fn in_period(self, period: usize) -> Option<f64> {
        if let Value::ByPeriod(values) = self { *values.get(period)? } else { self.number() }
    }

    /// Over all periods, of which a number holds in each.
    pub fn total(self, periods: usize) -> f64 {
        (0..self.periods().unwrap_or(periods)).filter_map(|period| self.in_period(period)).sum()
    }

    /// As it is typed: a share in percent, and price breaks as "100: 9.5; 500: 9".
    pub fn in_words(self, unit: Option<Unit>) -> String {
        use crate::text::{exact, exact_percent};
        match self {
            Value::Text(text) => text.into(),
            Value::Number(share) if unit == Some(Unit::Share) => exact_percent(share),
            Value::Number(number) => exact(number),
            Value::Flag(flag) => if flag { "yes" } else { "no" }.into(),
            Value::PriceBreaks(breaks) => {
                let steps = breaks.iter().map(|step| exact(step.from_units) + ": " + &exact(step.unit_cost));
                steps.collect::<Vec<_>>().join("; ")
            }
            Value::ByPeriod(values) => {
                values.iter().map(|&value| Value::from(value).in_words(unit)).collect::<Vec<_>>().join("; ")
            }
            Value::Absent => String::new(),
        }
    }
}
