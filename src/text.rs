//! Numbers and names as a planner reads them.

use crate::fuzzy::Goal;
use std::cmp::Ordering;
use time::Date;

/// 15 × 1.005 falls just short of 15.075 in binary, and is rounded up all the same.
fn past_round_off(number: f64) -> f64 {
    if number.fract() == 0.0 { number } else { number * (1.0 + 4.0 * f64::EPSILON) }
}

/// A half goes away from zero, as on an invoice.
pub fn to_decimals(number: f64, decimals: usize) -> f64 {
    rounded(past_round_off(number), -(decimals as i32), f64::round)
}

/// Rounded to `decimals`, with commas between thousands.
pub fn fixed(number: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", past_round_off(number.abs()));
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    let (integer, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let mut text = String::from(if number < 0.0 && !is_zero { "-" } else { "" });
    for (index, digit) in integer.chars().enumerate() {
        if index > 0 && (integer.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

pub fn signed(number: f64, decimals: usize) -> String {
    let size = fixed(number.abs(), decimals);
    let sign = if size == fixed(0.0, decimals) {
        ""
    } else if number < 0.0 {
        "−"
    } else {
        "+"
    };
    format!("{sign}{size}")
}

pub fn whole(number: f64) -> String {
    fixed(number, 0)
}

/// With up to `decimals` places, and no trailing zeros.
pub fn trimmed(number: f64, decimals: usize) -> String {
    let text = fixed(number, decimals);
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// The shortest text that reads back as the same number.
pub fn exact(number: f64) -> String {
    if number == 0.0 || (1e-7..1e16).contains(&number.abs()) {
        (number + 0.0).to_string()
    } else {
        format!("{number:e}")
    }
}

/// Multiplies by a power of ten in decimal, so that 0.07 becomes 7 and not 7.000000000000001.
pub fn shifted(number: f64, places: i32) -> f64 {
    let scientific = format!("{number:e}");
    let shift = || {
        let (digits, exponent) = scientific.split_once('e')?;
        format!("{digits}e{}", exponent.parse::<i32>().ok()? + places).parse().ok()
    };
    shift().unwrap_or(number)
}

/// The power of ten at or below `size`, as its exponent.
pub fn magnitude(size: f64) -> i32 {
    size.log10().floor().clamp(-300.0, 300.0) as i32
}

/// Rounds, in the given way, to a multiple of ten to the power of `exponent`.
pub fn rounded(number: f64, exponent: i32, way: fn(f64) -> f64) -> f64 {
    shifted(way(shifted(number, -exponent)), exponent)
}

pub fn exact_percent(share: f64) -> String {
    exact(shifted(share, 2))
}

pub fn percent(share: f64) -> String {
    format!("{}%", fixed(share * 100.0, 2))
}

/// To a tenth of a point at most.
pub fn rough_percent(share: f64) -> String {
    trimmed(100.0 * share, 1) + "%"
}

/// A lot's size, with the decimals that a pack or a batch may give it.
pub fn units(number: f64) -> String {
    trimmed(number, 6)
}

/// Whole above a thousand, where the decimals no longer tell a planner anything.
pub fn amount(number: f64) -> String {
    match number.abs() {
        size if size >= 1000.0 || number.fract() == 0.0 => whole(number),
        size if size >= 0.1 => fixed(number, 2),
        _ => trimmed(number, 5),
    }
}

/// A symbol goes before the amount, and a word or code after it.
pub fn in_currency(amount: &str, currency: &str) -> String {
    if currency.chars().next_back().is_some_and(char::is_alphabetic) {
        format!("{amount} {currency}")
    } else if let Some(size) = amount.strip_prefix('-') {
        format!("-{currency}{size}")
    } else {
        format!("{currency}{amount}")
    }
}

pub fn money(number: f64, currency: &str) -> String {
    in_currency(&amount(number), currency)
}

/// Cents at least, and as many more as the price has, within reason.
pub fn price_decimals(price: f64) -> usize {
    trimmed(price, 6).split_once('.').map_or(0, |(_, fraction)| fraction.len()).max(2)
}

pub fn price(price: f64, currency: &str) -> String {
    in_currency(&fixed(price, price_decimals(price)), currency)
}

pub fn days(number: f64) -> String {
    if number == 1.0 { "1 day".into() } else { format!("{} days", amount(number)) }
}

/// "4 January 2027", which no country reads as another day.
pub fn date(date: Date) -> String {
    format!("{} {} {}", date.day(), date.month(), date.year())
}

/// "Friday 8 January", for a day that is near.
pub fn day(date: Date) -> String {
    format!("{} {} {}", date.weekday(), date.day(), date.month())
}

pub fn objective(goal: Goal, value: f64, currency: &str) -> String {
    match goal {
        Goal::Cost => money(value, currency),
        Goal::Co2 => format!("{} kg", amount(value)),
        Goal::LeadTime => days(value),
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed<S: AsRef<str>>(items: &[S]) -> String {
    joined(items, "and")
}

/// "a", "a or b", "a, b or c".
pub fn alternatives<S: AsRef<str>>(items: &[S]) -> String {
    joined(items, "or")
}

fn joined<S: AsRef<str>>(items: &[S], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Alphabetical, but with "Part 2" before "Part 10".
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn parts(text: &str) -> (&str, usize, &str) {
        let (stem, number) = text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        (stem, number.len(), number)
    }
    let ((stem_a, digits_a, number_a), (stem_b, digits_b, number_b)) = (parts(a), parts(b));
    let stems = stem_a
        .bytes()
        .map(|byte| byte.to_ascii_lowercase())
        .cmp(stem_b.bytes().map(|byte| byte.to_ascii_lowercase()));
    stems.then((digits_a, number_a, stem_a).cmp(&(digits_b, number_b, stem_b)))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(count as f64), if count == 1 { "" } else { "s" })
}

/// The first `most` names, and then the number of the rest as so many of `noun`.
pub fn first_few(names: impl Iterator<Item = String>, most: usize, noun: &str) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    if let Some(more @ 1..) = names.len().checked_sub(most) {
        names.splice(most.., [counted(more, noun)]);
    }
    names
}

pub fn shortened(text: &str, most_chars: usize) -> String {
    text.char_indices().nth(most_chars).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// A user's text in quotes, cut short if it is long.
pub fn quoted(text: &str) -> String {
    format!("“{}”", shortened(text, 70))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_thousands_and_drops_the_sign_of_zero() {
        assert_eq!(fixed(-1234567.891, 2), "-1,234,567.89");
        assert_eq!(fixed(-0.001, 2), "0.00");
        assert_eq!(trimmed(1200.0, 2), "1,200");
    }

    #[test]
    fn percentages_keep_their_decimal_digits() {
        assert_eq!(exact_percent(0.07), "7");
        assert_eq!(shifted(81.3, -2), 0.813);
    }

    #[test]
    fn currency_words_follow_the_amount() {
        assert_eq!(
            [money(1500.0, "€"), money(1500.0, "SEK"), money(2.5, "")],
            ["€1,500", "1,500 SEK", "2.50"]
        );
    }
}
