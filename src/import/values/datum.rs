//! What a cell holds: a number among words, a choice, or a word for nothing.

use super::measure::Measure;
use crate::formats::currency;
use crate::formats::grid::Raw;
use crate::formats::number::{self, Decimal, Spelling};
use crate::import::words::units::Size;
use crate::import::words::{cells, is_listed};
use crate::scenario::{Attribute, Kind, PriceBreak, Unit, Value};
use std::rc::Rc;

/// A number with what is still to be converted, which takes its item, its machine, the calendar or a rate.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Amount {
    pub number: f64,
    pub size: Option<Size>,
    pub per: Option<Size>,
    pub currency: Option<Rc<str>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Blank,
    Text(Rc<str>),
    Number(f64),
    Measured(Box<Amount>),
    Flag(bool),
    /// Each from its units on. They are in the measure of the amount, whose own number is 1.
    PriceBreaks(Box<(Vec<PriceBreak>, Amount)>),
    /// Empty if another sheet has the values.
    ByPeriod(Box<[Option<f64>]>),
}

impl From<Amount> for Datum {
    fn from(amount: Amount) -> Self {
        match amount {
            Amount { number, size: None, per: None, currency: None } => Datum::Number(number),
            _ => Datum::Measured(amount.into()),
        }
    }
}

impl Datum {
    pub fn value(&self) -> Value<'_> {
        match self {
            Datum::Blank => Value::Absent,
            Datum::Text(text) => Value::Text(text),
            Datum::Number(number) => Value::Number(*number),
            Datum::Measured(amount) => Value::Number(amount.number),
            Datum::Flag(flag) => Value::Flag(*flag),
            Datum::PriceBreaks(breaks) => Value::PriceBreaks(&breaks.0),
            Datum::ByPeriod(values) => Value::ByPeriod(values),
        }
    }

    pub fn number(&self) -> Option<f64> {
        self.value().number()
    }

    pub fn amount(&self) -> Option<Amount> {
        match self {
            Datum::Number(number) => Some(Amount { number: *number, ..Amount::default() }),
            Datum::Measured(amount) => Some(Amount::clone(amount)),
            Datum::PriceBreaks(breaks) => Some(breaks.1.clone()),
            _ => None,
        }
    }

    /// Puts what [`Datum::amount`] gave back, after a conversion.
    pub fn set_amount(&mut self, amount: Amount) {
        let Datum::PriceBreaks(breaks) = self else { return *self = amount.into() };
        breaks.0.iter_mut().for_each(|step| step.unit_cost = times(step.unit_cost, amount.number));
        breaks.1 = Amount { number: 1.0, ..amount };
    }

    pub fn scale(&mut self, factor: f64) {
        if let Some(amount) = self.amount().filter(|_| factor != 1.0) {
            self.set_amount(Amount { number: times(amount.number, factor), ..amount });
        }
    }
}

/// What stands before a number, its digits and marks, and what stands after it.
pub fn split(text: &str) -> Option<(&str, &str, &str)> {
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let opens_with_mark =
        text[..first].ends_with(['.', ',']) && !text[..first - 1].ends_with(char::is_alphabetic);
    let (start, mut end) = (first - usize::from(opens_with_mark), first);
    loop {
        end += text[end..].bytes().take_while(u8::is_ascii_digit).count();
        let joins = |mark: &&str| {
            text[end..].strip_prefix(mark).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        match [".", ",", "'", "’", " ", "e", "E", "e+", "E+", "e-", "E-"].into_iter().find(joins) {
            Some(mark) => end += mark.len(),
            None => return Some((&text[..start], &text[start..end], &text[end..])),
        }
    }
}

/// The decimal mark that a cell gives away.
pub fn clue(raw: &Raw) -> Option<char> {
    let text = raw.as_text().filter(|text| text.contains(['.', ',', '．', '，']))?;
    number::clue(split(&number::plain(text))?.1, Unit::Units)
}

/// Good enough to tell numbers from words, and to check a total.
pub fn rough_number(raw: &Raw) -> Option<f64> {
    match raw {
        _ if let Some(number) = raw.as_number() => Some(number),
        Raw::Share(number) => Some(*number),
        Raw::DoubtfulZero => Some(0.0),
        Raw::Text(text) if text.contains(char::is_numeric) => {
            let text = number::plain(text);
            let (before, digits, after) = split(&text)?;
            // "M8" and "T-100" are codes.
            let words = before.trim_end_matches(['-', '+', ' ']);
            let may_be_money = words.contains(currency::is_sign) || words.split(' ').any(currency::is_known);
            (may_be_money || !before.contains(char::is_alphabetic)).then_some(())?;
            let is_plain =
                before.is_empty() && after.is_empty() || Measure::of(&format!("{before} {after}")).is_plain();

            let spelling = Spelling { decimal: Decimal::Point, in_percent: None };
            number::read(digits, Kind::Amount(Unit::Units), spelling).ok().filter(|_| is_plain)
        }
        _ => None,
    }
}

pub fn has_a_number(raw: &Raw) -> bool {
    *raw == Raw::Uncomputed || rough_number(raw).is_some()
}

fn is_dash(text: &str) -> bool {
    text.chars().all(|c| "-–—−".contains(c))
}

pub fn is_no_quote(raw: &Raw) -> bool {
    raw.as_text().is_some_and(|text| {
        let is_words = !text.contains(|c: char| c.is_ascii_digit());
        is_words
            && (is_dash(text.trim_matches(|c: char| c.is_whitespace() || currency::is_sign(c)))
                || is_listed(text, cells::NO_VALUE)
                || is_listed(text, cells::NO_QUOTE))
    })
}

pub fn choice(choices: &[&'static str], text: &str) -> Option<&'static str> {
    let exact = choices.iter().find(|choice| choice.eq_ignore_ascii_case(text));
    let in_other_words = || {
        choices.iter().find(|choice| is_listed(text, choice) || is_listed(text, cells::choice_names(choice)))
    };
    exact.or_else(in_other_words).copied()
}

/// What a word or a dash in place of a number means.
pub fn in_words(field: &Attribute, text: &str) -> Option<Datum> {
    let unit = field.kind.unit();
    let is_accounting_zero = || {
        let said = Measure::of(text);
        unit == Some(Unit::Money) && text.contains(['-', '–']) && said.is_plain() && said.currency.is_some()
    };
    match text {
        _ if text.contains(|c: char| c.is_ascii_digit()) => None,
        _ if is_accounting_zero()
            || matches!(field.kind, Kind::Amount(_)) && is_listed(text, cells::ZERO) =>
        {
            Some(Datum::Number(0.0))
        }
        _ if unit == Some(Unit::Days) && is_listed(text, cells::AT_ONCE) => Some(Datum::Number(0.0)),
        _ if (field.key == "capacity" || field.is_a_flow()) && is_listed(text, cells::SHUT) => {
            Some(Datum::Number(0.0))
        }
        _ if field.is_required() => None,
        // A blank would be one of each.
        _ if is_dash(text) && field.key == "per_product" => Some(Datum::Number(0.0)),
        _ if is_dash(text) || is_listed(text, cells::NO_VALUE) || text == field.blank_in_words() => {
            Some(Datum::Blank)
        }
        _ => (matches!(field.kind, Kind::Limit(_)) && (text == "∞" || is_listed(text, cells::NO_LIMIT)))
            .then_some(Datum::Blank),
    }
}

/// To 15 digits, so that 0.07 tonnes are 70 kg and not 70.00000000000001.
pub fn times(number: f64, factor: f64) -> f64 {
    if factor == 1.0 {
        number
    } else {
        format!("{:.14e}", number * factor).parse().unwrap_or(number * factor)
    }
}
