//! Numbers as people write them: with either decimal mark, with thousands set apart, and with a
//! currency, a unit or a percent sign. What can be read in two ways is never guessed.

use crate::scenario::{Asked, Kind, PriceBreak, Unit};
use crate::text::{self, quoted};
use serde::{Deserialize, Serialize};

/// What is known of the decimal mark. It matters only for the likes of "1,500" and "1.500".
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Decimal {
    Point,
    Comma,
    /// A point is a decimal mark, as everywhere on the page, but a comma may be either.
    PointOrComma,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spelling {
    pub decimal: Decimal,
    /// Whether a share without a percent sign is a percentage, if that is known.
    pub in_percent: Option<bool>,
}

pub const TYPED: Spelling = Spelling { decimal: Decimal::PointOrComma, in_percent: Some(true) };

/// A number's digits and marks, without what stood around them.
struct Bare {
    digits: String,
    is_negative: bool,
    has_percent_sign: bool,
}

fn is_currency(affix: &str) -> bool {
    let has_sign = affix.chars().any(|c| "$£¥元円圓".contains(c) || ('\u{20a0}'..='\u{20cf}').contains(&c));
    let is_code = affix.len() == 3 && affix.bytes().all(|byte| byte.is_ascii_uppercase());
    (has_sign && affix.chars().count() <= 4)
        || is_code
        || ["kr", "kr.", "zł", "Kč", "Ft", "Fr.", "Rs", "Rs."].contains(&affix)
}

/// Full-width digits and signs, as East Asian keyboards type them, become plain ones.
pub fn plain(input: &str) -> String {
    let plain = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        '￥' => '¥',
        '−' => '-',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    input.chars().map(plain).collect()
}

fn bare(input: &str, unit: Unit) -> Option<Bare> {
    let input = plain(input);
    let first = input.find(|c: char| c.is_ascii_digit())?;
    let starts_with_mark =
        input[..first].ends_with(['.', ',']) && !input[..first - 1].ends_with(char::is_alphabetic);
    let (start, end) =
        (first - usize::from(starts_with_mark), input.rfind(|c: char| c.is_ascii_digit())? + 1);
    let (before, after) =
        (input[..start].replace(['-', '+'], ""), input[end..].trim_start_matches(['.', ',']).trim());
    let words: &[&str] = match unit {
        Unit::Money => &[],
        Unit::Share => &["%"],
        Unit::Kg => &["kg"],
        Unit::Days => &["d", "day", "days"],
        Unit::Units | Unit::Products => &["units", "unit", "pcs", "products"],
        Unit::Load => &["units", "unit", "pcs"],
        Unit::Periods => &["periods"],
    };
    let fits = |affix: &str| {
        affix.is_empty()
            || (unit == Unit::Money && is_currency(affix))
            || words.iter().any(|word| word.eq_ignore_ascii_case(affix))
    };
    (fits(before.trim()) && fits(after) && before.len() + 1 >= start).then(|| Bare {
        digits: input[start..end].to_owned(),
        is_negative: input[..start].contains('-'),
        has_percent_sign: input.contains('%'),
    })
}

/// The decimal mark that the digits themselves show. An error if they can be read in two ways.
fn own_mark(digits: &str) -> Result<Option<char>, char> {
    let Some((before, after)) = digits.rsplit_once(['.', ',']) else { return Ok(None) };
    let mark = if digits[before.len()..].starts_with('.') { '.' } else { ',' };
    let could_be_thousands = (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3;
    match mark {
        _ if before.contains(mark) => Ok(Some(if mark == '.' { ',' } else { '.' })),
        _ if could_be_thousands && before.bytes().chain(after.bytes()).all(|byte| byte.is_ascii_digit()) => {
            Err(mark)
        }
        _ => Ok(Some(mark)),
    }
}

/// The decimal mark that a cell gives away, for the sake of its neighbours.
pub fn clue(input: &str, unit: Unit) -> Option<char> {
    let bare = bare(input, unit)?;
    own_mark(&bare.digits).ok()?.filter(|&mark| with_mark(&bare.digits, mark).is_some())
}

fn with_mark(digits: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split([' ', '\'', '’', '.', ',']).collect();
    // Groups of two are how lakhs and crores are written.
    let is_grouped = |(index, group): (usize, &&str)| match index {
        0 => (1..=3).contains(&group.len()) && !group.starts_with('0'),
        _ => group.len() == 3 || (group.len() == 2 && index + 1 < groups.len()),
    };
    (groups.len() == 1 || groups.iter().enumerate().all(is_grouped)).then_some(())?;
    let plain = if fraction.is_empty() { groups.concat() } else { format!("{}.{fraction}", groups.concat()) };
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A CO₂ target: "−20 %", "20% less", "37,400 kg" or "37.4 t".
pub fn co2_target(input: &str) -> Result<Asked, String> {
    let text = plain(input).replace(['–', '—'], "-").to_lowercase().replace("co₂", "").replace("co2", "");
    let text = text.trim();
    let in_tonnes = ["tonnes", "tonne", "t"].into_iter().find_map(|unit| text.strip_suffix(unit));
    let asked = match (text.strip_suffix("less"), in_tonnes) {
        (Some(share), _) if share.contains('%') => {
            typed(share, Unit::Share).map(|share| Asked::Change(-share.abs()))
        }
        _ if text.contains('%') => typed(text, Unit::Share).map(Asked::Change),
        (_, Some(tonnes)) => typed(tonnes, Unit::Kg).map(|tonnes| Asked::Kg(text::shifted(tonnes, 3))),
        _ => read(text, Kind::Amount(Unit::Kg), Spelling { decimal: Decimal::Point, ..TYPED }).map(Asked::Kg),
    };
    let advice = |cause: String| match cause.contains("could be") {
        true => cause,
        false => {
            format!("{} is no target. Write a change such as −20%, or an amount in kg.", quoted(input.trim()))
        }
    };
    asked.map_err(advice)?.checked()
}

/// Reads a number of a numeric `kind`. Shares come back as fractions.
pub fn read(input: &str, kind: Kind, spelling: Spelling) -> Result<f64, String> {
    let (input, unit) = (input.trim(), kind.unit().unwrap_or(Unit::Units));
    if input.is_empty() {
        return Err("Enter a number.".into());
    }
    let not_a_number = || format!("{} is not a number.", quoted(input));
    let bare = bare(input, unit).ok_or_else(not_a_number)?;
    let mark = match (own_mark(&bare.digits), spelling.decimal) {
        (Ok(mark), _) => mark.unwrap_or('.'),
        (Err(_), Decimal::Point) | (Err('.'), Decimal::PointOrComma) => '.',
        (Err(_), Decimal::Comma) => ',',
        (Err(mark), _) => {
            let [thousands, decimal] = ["", "."].map(|with| bare.digits.replace(mark, with));
            let decimal = decimal.trim_end_matches('0').trim_end_matches('.');
            return Err(format!(
                "{} could be {thousands} or {decimal}. Write it without a thousands mark.",
                quoted(input)
            ));
        }
    };
    let size = with_mark(&bare.digits, mark).ok_or_else(not_a_number)?;
    let number = if bare.is_negative { 0.0 - size } else { size };
    if bare.has_percent_sign { Ok(text::shifted(number, -2)) } else { unsigned(number, kind, spelling) }
}

/// A number without a percent sign. If it is a share, it may be a fraction or a percentage.
pub fn unsigned(number: f64, kind: Kind, spelling: Spelling) -> Result<f64, String> {
    let shown = text::exact(number);
    match spelling.in_percent {
        _ if kind.unit() != Some(Unit::Share) => Ok(number),
        Some(true) if kind == Kind::Yield && number > 0.0 && number <= 1.0 => Err(format!(
            "This is in percent, so {shown} is a very low yield. Write {}, or {shown}% if that is meant.",
            text::exact_percent(number)
        )),
        Some(true) => Ok(text::shifted(number, -2)),
        None if number > 1.0 => Err(format!(
            "{shown} has no % sign, and its header has no unit. Write {shown}% or {}.",
            text::exact(text::shifted(number, -2))
        )),
        _ => Ok(number),
    }
}

pub fn flag(shown: &str) -> Result<bool, String> {
    match shown.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "✓" | "✔" | "ja" | "oui" | "wahr" | "vrai" | "是" => Ok(true),
        "no" | "n" | "false" | "0" | "-" | "nein" | "non" | "falsch" | "faux" | "否" => Ok(false),
        _ => Err(format!("Must be yes or no, not {}.", quoted(shown))),
    }
}

/// Reads a number that is typed outside the scenario's own fields.
pub fn typed(input: &str, unit: Unit) -> Result<f64, String> {
    read(input, Kind::Amount(unit), TYPED)
}

/// Reads numbers that are set apart by semicolons, or else by commas or spaces.
pub fn list(input: &str, unit: Unit) -> Result<Vec<f64>, String> {
    let separator = [";", ", ", " "].into_iter().find(|separator| input.trim().contains(separator));
    let separator = separator.unwrap_or(if own_mark(input.trim()).is_err() { ";" } else { "," });
    input.split(separator).filter(|part| !part.trim().is_empty()).map(|part| typed(part, unit)).collect()
}

/// Reads price breaks that are written as "100: 9.50; 500: 9".
pub fn price_breaks(
    input: &str,
    spelling: Spelling,
    read_price: &mut dyn FnMut(&str) -> Result<f64, String>,
) -> Result<Vec<PriceBreak>, String> {
    let step = |step: &str| {
        let (units, price) = step.split_once([':', '@', '=']).ok_or_else(|| {
            format!(
                "{} is no break. Write the units and their price, as in “100: 9.50; 500: 9”.",
                quoted(step.trim())
            )
        })?;
        Ok(PriceBreak {
            from_units: read(units.trim().trim_end_matches('+'), Kind::Amount(Unit::Units), spelling)?,
            unit_cost: read_price(price)?,
        })
    };
    input.split([';', '\n']).filter(|step| !step.trim().is_empty()).map(step).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::garbled;

    #[test]
    fn reads_what_people_write() {
        let money = [
            ("1,234.5", 1234.5),
            ("1.234,5 €", 1234.5),
            ("$ 1,234,567", 1234567.0),
            ("1\u{a0}234,50", 1234.5),
            ("1'234", 1234.0),
            ("NT$12,34,567", 1234567.0),
        ];
        let more = [
            ("0,125", 0.125),
            ("1.500", 1.5),
            ("12,5", 12.5),
            ("-$.5", -0.5),
            ("1.5E+03", 1500.0),
            ("EUR 7.", 7.0),
            ("１２３", 123.0),
            ("kr.5", 5.0),
        ];
        for (text, number) in money.into_iter().chain(more) {
            assert_eq!(typed(text, Unit::Money), Ok(number), "{text}");
        }
        assert_eq!(
            [typed("95%", Unit::Share), typed(" 0,7 % ", Unit::Share), typed("7", Unit::Share)],
            [Ok(0.95), Ok(0.007), Ok(0.07)]
        );
    }

    #[test]
    fn refuses_what_is_no_number_or_is_two() {
        for text in
            ["12abc", "1,23,4", "1.2.3", "5k", "3 t", "5%", "NaN", "1e999", "--5", "1-2", "(5)", "1 2"]
        {
            assert!(typed(text, Unit::Kg).unwrap_err().contains("is not a number"), "{text}");
        }
        assert!(typed("1,500", Unit::Kg).unwrap_err().contains("could be 1500 or 1.5"));
        assert!(
            read("5", Kind::DefectRate, Spelling { in_percent: None, ..TYPED })
                .unwrap_err()
                .contains("no % sign")
        );
        assert!(read("0.95", Kind::Yield, TYPED).unwrap_err().contains("Write 95"));
    }

    #[test]
    fn whatever_the_form_shows_reads_back_the_same() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let number = text::shifted(f64::from(rng.u32(..2_000_000)), rng.i32(-12..14));
            assert_eq!(typed(&text::exact(number), Unit::Money), Ok(number));
            assert_eq!(typed(&text::exact_percent(number), Unit::Share), Ok(number));
        }
    }

    /// A slip may give another number, but never one with other digits or another sign than the text has.
    #[test]
    fn garbled_text_is_refused_by_name_or_read_with_the_digits_that_it_has() {
        let (mut rng, mut read, mut refused) = (fastrand::Rng::with_seed(2), 0, 0);
        let digits =
            |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').to_owned();
        for (sample, unit) in
            [("−€1.234,56", Unit::Money), ("7,654.5 kg", Unit::Kg), ("12,5 %", Unit::Share)].repeat(10_000)
        {
            let text = String::from_utf8_lossy(&garbled(&mut rng, sample.as_bytes())).into_owned();
            match typed(&text, unit) {
                Ok(number) => {
                    let first = text.find(|c: char| c.is_ascii_digit()).unwrap();
                    let (mantissa, shown) =
                        (text[first..].split(['e', 'E']).next().unwrap(), format!("{number:e}"));
                    let is_rounded = digits(mantissa).len() > 15
                        || text[first..].contains(['e', 'E']) && !number.is_normal();
                    assert!(
                        is_rounded || digits(shown.split('e').next().unwrap()) == digits(mantissa),
                        "{text}: {number}"
                    );
                    assert!(
                        number == 0.0 || (number < 0.0) == text[..first].contains(['-', '−']),
                        "{text}: {number}"
                    );
                    read += 1;
                }
                Err(cause) => {
                    assert!(
                        text.trim().is_empty() || cause.starts_with(&quoted(text.trim())),
                        "{text}: {cause}"
                    );
                    refused += 1;
                }
            }
        }
        assert!(read > 3000 && refused > 3000, "{read} read, {refused} refused");
    }
}
