//! Text that stays text in a spreadsheet, which runs what looks like a formula and converts what looks like a value.

use std::borrow::Cow;

/// A spreadsheet may split on any of these, whichever the file was written with.
const MARKS: [char; 5] = [';', ',', '\t', '\n', '\r'];
/// Spreadsheets keep no more of a number.
const MOST_DIGITS: usize = 15;
/// Of a text within a formula, in Excel.
const MOST_CHARS: usize = 255;

const CONSTANTS: &str = "true,false,wahr,falsch,vrai,faux,verdadero,falso,vero,waar,onwaar,\
    #n/a,#div/0!,#name?,#null!,#num!,#ref!,#value!";
/// Each may be cut down to three letters.
const MONTHS: &str = "january,february,march,april,may,june,july,august,september,october,november,december,\
    januar,februar,märz,mrz,mai,juni,juli,oktober,dezember,janvier,février,mars,avril,juin,juillet,août,septembre,\
    octobre,novembre,décembre,enero,abril,agosto,diciembre,gennaio,maggio,giugno,luglio,settembre,ottobre,mrt,mei";
/// Exponents, times, dates and currencies.
const AFTER_A_NUMBER: &str = "e,a,p,am,pm,t,z,年,月,日,kr,zł,kč,ft,chf,eur,usd";

/// As a field of CSV or of the clipboard, before any quoting: `'=1+1`, `a;'=1+1` or `="007"`.
pub fn inert(text: &str) -> String {
    let guarded = without_formulas(text);
    let opens_a_formula = text.split(MARKS).next().is_some_and(is_a_formula);
    if would_change(text) && !opens_a_formula {
        format!("=\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

pub(super) fn without_formulas(text: &str) -> String {
    with_each_formula(text, |formula| format!("'{formula}").into())
}

/// Undoes [`inert`].
pub fn revived(field: &str) -> String {
    let field = field.trim();
    let in_a_formula = || {
        let inner = field.strip_prefix("=\"")?.strip_suffix('"')?;
        (!inner.replace("\"\"", "").contains('"')).then(|| inner.replace("\"\"", "\""))
    };
    // After a space, quotes are left to the field.
    let in_quotes = || field.strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.contains('"'));
    let guarded = in_a_formula().unwrap_or_else(|| in_quotes().unwrap_or(field).into());
    with_each_formula(&guarded, |formula| formula.strip_prefix('\'').unwrap_or(formula).into())
}

/// Apostrophes count as part of one, so that a text's own can be told from the one that is added.
fn is_a_formula(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\'' | '"'))
        .starts_with(['=', '+', '-', '@'])
}

fn with_each_formula(text: &str, change: fn(&str) -> Cow<'_, str>) -> String {
    let mut changed = String::with_capacity(text.len());
    for piece in text.split_inclusive(MARKS) {
        let (space, rest) = piece.split_at(piece.len() - piece.trim_start().len());
        changed += space;
        changed += &if is_a_formula(rest) { change(rest) } else { rest.into() };
    }
    changed
}

/// Errs towards yes, since what is read as a value differs by language.
fn would_change(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_among = |list: &str, word: &str| list.split(',').any(|own| own == word);
    let is_of_a_value = |word: &str| {
        word.chars().count() >= 3 && MONTHS.split(',').any(|month| month.starts_with(word))
            || is_among(AFTER_A_NUMBER, word) && !text.starts_with(word)
    };
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    // Brackets around a number are a minus, but after one they hold a remark.
    let has_a_remark = text.split_once(char::is_numeric).is_some_and(|(_, rest)| rest.contains('('));
    let is_a_value = !has_a_remark
        && text.contains(char::is_numeric)
        && !text.contains([';', '"'])
        && words.all(is_of_a_value);
    let changes = is_a_value && !is_plain_integer(&text) && !is_iso_date(&text)
        || is_among(CONSTANTS, &text)
        || text.starts_with(['\'', '"']);
    changes && text.chars().count() <= MOST_CHARS
}

fn is_plain_integer(text: &str) -> bool {
    text.len() <= MOST_DIGITS && text.parse::<u64>().is_ok_and(|number| number.to_string() == text)
}

fn is_iso_date(text: &str) -> bool {
    text.replace(|c: char| c.is_ascii_digit(), "0") == "0000-00-00"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_would_convert_is_written_as_a_formula_of_text() {
        let converted = "00123|12E3|1234567890123456789|1-2|MAR1|1.10|TRUE|100: 9.5|1,500|3/4|5%|$5|(5)|3 Okt|2 pm|#N/A|'a";
        for text in converted.split('|') {
            assert_eq!(inert(text), format!("=\"{text}\""));
        }
        for text in
            "|0|123|123456789012345|2027-03-11|Frame|Component 1|P-200|E1|M8 x 20|May|1/2\"|a, b|2 (2027-01-11)".split('|')
        {
            assert_eq!(inert(text), text);
        }
    }

    #[test]
    fn no_formula_starts_after_any_mark() {
        let cases = [
            ("=1+1", "'=1+1"),
            ("-5", "'-5"),
            ("x;=1+1", "x;'=1+1"),
            ("x, @a\t+1\n-2", "x, '@a\t'+1\n'-2"),
            ("x;\"=1\"", "x;'\"=1\""),
            ("'=1", "''=1"),
        ];
        cases.into_iter().for_each(|(text, written)| assert_eq!(inert(text), written));
    }

    #[test]
    fn every_text_is_revived() {
        let mut rng = fastrand::Rng::with_seed(1);
        let signs: Vec<char> = "'\"=-;,\t\n 01eé".chars().collect();
        for _ in 0..20_000 {
            let text: String = (0..rng.usize(..7)).map(|_| signs[rng.usize(..signs.len())]).collect();
            assert_eq!(revived(&inert(text.trim())), text.trim());
        }
    }
}
