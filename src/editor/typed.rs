//! Numbers as they are typed into the scenario's fields, and as the fields show them.

use crate::formats::currency;
use crate::formats::number::{self, Decimal, Spelling};
use crate::scenario::{Kind, PriceBreak, Unit};
use crate::text::{self, quoted};

/// As the charts' axes write large numbers. After kg, a T might be tonnes.
const PREFIXES: [(char, i32); 4] = [('k', 3), ('K', 3), ('M', 6), ('G', 9)];

pub struct Reader<'a> {
    pub kind: Kind,
    pub currency: &'a str,
    /// Whether "1,500" can only be 1500. Elsewhere it may be a price of one and a half.
    pub has_thousands: bool,
}

/// With commas between the thousands, if it is a plain number.
pub fn with_separators(number: &str) -> String {
    let (whole, fraction) = number.split_at(number.find('.').unwrap_or(number.len()));
    match whole.parse::<i64>() {
        Ok(whole) if whole.abs() >= 1000 => text::whole(whole as f64) + fraction,
        _ => number.to_owned(),
    }
}

impl Reader<'_> {
    pub fn number(&self, input: &str) -> Result<f64, String> {
        if self.kind.unit() != Some(Unit::Money) {
            return self.scaled(input);
        }
        let (amount, rate) =
            input.split_once(" at ").map_or((input, None), |(amount, rate)| (amount, Some(rate)));
        let size = self.scaled(amount)?;
        let Some(rate) = rate else {
            return self.foreign_mark(amount).map_or(Ok(size), |mark| {
                Err(format!(
                    "What is 1 {mark} in {}? Add the rate, as in {}.",
                    self.currency,
                    quoted(&format!("{} at 1.1", amount.trim()))
                ))
            });
        };
        match number::typed(rate, Unit::Money)? {
            rate if rate > 0.0 => Ok(text::rounded(size * rate, -9, f64::round)),
            _ => Err("The rate must be more than 0.".into()),
        }
    }

    pub fn price_breaks(&self, input: &str) -> Result<Vec<PriceBreak>, String> {
        let price = Reader { kind: Kind::Amount(Unit::Money), ..*self };
        let of_units = Spelling { decimal: Decimal::Point, ..number::TYPED };
        number::price_breaks(input, of_units, &mut |text| price.number(text))
    }

    fn scaled(&self, input: &str) -> Result<f64, String> {
        let decimal = match self.has_thousands {
            true if input.contains(',') => Decimal::Point,
            // Nobody ends a fraction in 0, so "1.500" is likely thousands too.
            true if input.trim_end().ends_with('0') => Decimal::Unknown,
            _ => number::TYPED.decimal,
        };
        let read = |text: &str| number::read(text, self.kind, Spelling { decimal, ..number::TYPED });
        read(input).or_else(|cause| {
            let (rest, power) = without_prefix(input).ok_or(cause.clone())?;
            read(&rest).map(|number| text::shifted(number, power)).map_err(|_| cause)
        })
    }

    fn foreign_mark(&self, amount: &str) -> Option<String> {
        let amount = without_prefix(amount).map_or(amount.to_owned(), |(rest, _)| rest);
        let amount = number::plain(&amount);
        let is_digit = |c: char| c.is_ascii_digit();
        let around =
            format!("{} {}", &amount[..amount.find(is_digit)?], &amount[amount.rfind(is_digit)? + 1..]);
        let mut marks = around.split([' ', '-', '+', '.', ',']).filter(|mark| !mark.is_empty());
        let is_foreign =
            |mark: &&str| !self.currency.trim().is_empty() && !currency::is_in(mark, self.currency);
        marks.find(is_foreign).map(String::from)
    }
}

/// "3.7M kg" as "3.7 kg" and 6.
fn without_prefix(input: &str) -> Option<(String, i32)> {
    let (digits, after) = input.split_at(input.rfind(|c: char| c.is_ascii_digit())? + 1);
    PREFIXES.into_iter().find_map(|(prefix, power)| {
        let rest =
            after.trim_start().strip_prefix(prefix).filter(|rest| !rest.starts_with(char::is_alphabetic))?;
        Some((format!("{digits}{rest}"), power))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const DOLLARS: Reader = Reader { kind: Kind::Amount(Unit::Money), currency: "$", has_thousands: false };

    #[test]
    fn a_number_may_be_written_as_an_axis_writes_it() {
        for (text, number) in [("3.7M", 3.7e6), ("$3.7 M", 3.7e6), ("12k", 12e3), ("1,5k USD", 1500.0)] {
            assert_eq!(DOLLARS.number(text), Ok(number), "{text}");
        }
        let kg = Reader { kind: Kind::Amount(Unit::Kg), ..DOLLARS };
        assert_eq!([kg.number("2.1M kg"), kg.number("5 kg")], [Ok(2.1e6), Ok(5.0)]);
        assert_eq!(kg.number("5 Mt"), Err("“5 Mt” is not a number.".into()));
    }

    #[test]
    fn another_currency_needs_its_rate() {
        assert_eq!(
            DOLLARS.number("10 EUR"),
            Err("What is 1 EUR in $? Add the rate, as in “10 EUR at 1.1”.".into())
        );
        assert!(DOLLARS.price_breaks("100: €9").unwrap_err().starts_with("What is 1 € in $?"));
        assert_eq!(
            [DOLLARS.number("10 EUR at 1.08"), DOLLARS.number("10 USD"), DOLLARS.number("$10")],
            [Ok(10.8), Ok(10.0), Ok(10.0)]
        );
    }

    #[test]
    fn what_a_field_shows_reads_back_and_a_doubtful_comma_is_still_asked_about() {
        let large = Reader { has_thousands: true, ..DOLLARS };
        for number in [999.5, 1000.0, 2100.0, 1234.125, 3_887_702.0, -1500.0] {
            assert_eq!(large.number(&with_separators(&text::exact(number))), Ok(number));
        }
        assert_eq!(with_separators("3887702.5"), "3,887,702.5");
        assert!(large.number("1.500").unwrap_err().contains("could be 1500 or 1.5"));
        assert!(DOLLARS.number("1,125").unwrap_err().contains("could be 1125 or 1.125"));
    }
}
