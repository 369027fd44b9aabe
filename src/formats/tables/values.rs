//! What a cell holds: a number among words, a choice, or a word for nothing.

use super::currency;
use super::measure::Measure;
use super::words::{self, is_listed};
use crate::formats::grid::Raw;
use crate::formats::number::{self, Decimal, Spelling};
use crate::scenario::{Attribute, Kind, PriceBreak, Unit, Value};
use crate::text::quoted;

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Blank,
    Text(String),
    Number(f64),
    /// A machine's time, with the minutes in its unit.
    Time(f64, f64),
    Flag(bool),
    PriceBreaks(Vec<PriceBreak>),
    /// Another sheet has the values.
    ByPeriod,
}

impl Datum {
    pub fn value(&self) -> Value<'_> {
        match self {
            Datum::Blank => Value::Absent,
            Datum::Text(text) => Value::Text(text),
            Datum::Number(number) | Datum::Time(number, _) => Value::Number(*number),
            Datum::Flag(flag) => Value::Flag(*flag),
            Datum::PriceBreaks(breaks) => Value::PriceBreaks(breaks),
            Datum::ByPeriod => Value::ByPeriod(&[]),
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
    number::clue(split(&number::plain(raw.as_text()?))?.1, Unit::Units)
}

/// Good enough to tell numbers from words, and to check a total.
pub fn rough_number(raw: &Raw) -> Option<f64> {
    match raw {
        Raw::Number(number) | Raw::Labelled(number, _) | Raw::Share(number) => Some(*number),
        Raw::DoubtfulZero => Some(0.0),
        Raw::Text(text) => {
            let text = number::plain(text);
            let (before, digits, after) = split(&text)?;
            let is_plain = before.is_empty() && after.is_empty()
                || Measure::of(&format!("{before} {after}")).remarks.is_empty();
            number::read(
                digits,
                Kind::Amount(Unit::Units),
                Spelling { decimal: Decimal::Point, in_percent: None },
            )
            .ok()
            .filter(|_| is_plain)
        }
        Raw::Flag(_) | Raw::Date(_) | Raw::Unusable(_) | Raw::Uncomputed => None,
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
                || is_listed(text, words::NO_VALUE)
                || is_listed(text, words::NO_QUOTE))
    })
}

pub fn choice(choices: &[&'static str], text: &str) -> Option<&'static str> {
    let exact = choices.iter().find(|choice| choice.eq_ignore_ascii_case(text));
    exact
        .or_else(|| {
            choices
                .iter()
                .find(|choice| is_listed(text, choice) || is_listed(text, words::choice_names(choice)))
        })
        .copied()
}

pub fn flag(shown: &str) -> Result<bool, String> {
    match shown.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "✓" | "✔" | "ja" | "oui" | "wahr" | "vrai" | "是" => Ok(true),
        "no" | "n" | "false" | "0" | "-" | "nein" | "non" | "falsch" | "faux" | "否" => Ok(false),
        _ => Err(format!("Must be yes or no, not {}.", quoted(shown))),
    }
}

/// What a word or a dash in place of a number means.
pub fn in_words(field: &Attribute, text: &str) -> Option<Datum> {
    let (is_limit, unit) = (matches!(field.kind, Kind::Limit(_)), field.kind.unit());
    let is_accounting_zero = unit == Some(Unit::Money)
        && text.contains(['-', '–'])
        && Measure::of(text).is_plain()
        && Measure::of(text).currency.is_some();
    match text {
        _ if text.contains(|c: char| c.is_ascii_digit()) => None,
        _ if is_accounting_zero || matches!(field.kind, Kind::Amount(_)) && is_listed(text, words::ZERO) => {
            Some(Datum::Number(0.0))
        }
        _ if unit == Some(Unit::Days) && is_listed(text, words::AT_ONCE) => Some(Datum::Number(0.0)),
        _ if field.is_required() => None,
        // A blank would be one of each.
        _ if is_dash(text) && field.key == "per_product" => Some(Datum::Number(0.0)),
        _ if is_dash(text) || is_listed(text, words::NO_VALUE) || text == field.blank_in_words() => {
            Some(Datum::Blank)
        }
        _ => (is_limit && (text == "∞" || is_listed(text, words::NO_LIMIT))).then_some(Datum::Blank),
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
