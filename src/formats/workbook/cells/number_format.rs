//! What a cell's number format says about its number.

use crate::formats::grid::Raw;
use std::collections::HashMap;
use std::rc::Rc;
use std::str::Chars;

const MAX_LABEL_CHARS: usize = 40;
const MOST_CONDITIONS: usize = 2;
/// In the label of a number that is shown in thousands or millions, and is stored whole.
pub const SHOWN_SCALED: char = '÷';
/// The signs that several currencies share, by the locale that a format names with them.
const LOCAL_SIGNS: [(&str, u32, &str, &str); 15] = [
    ("$", 0x080a, "es-MX", "MXN"),
    ("$", 0x1009, "en-CA", "CAD"),
    ("$", 0x0c0c, "fr-CA", "CAD"),
    ("$", 0x0c09, "en-AU", "AUD"),
    ("$", 0x1409, "en-NZ", "NZD"),
    ("$", 0x4809, "en-SG", "SGD"),
    ("$", 0x1004, "zh-SG", "SGD"),
    ("$", 0x3c09, "en-HK", "HKD"),
    ("$", 0x2c0a, "es-AR", "ARS"),
    ("$", 0x340a, "es-CL", "CLP"),
    ("$", 0x240a, "es-CO", "COP"),
    ("¥", 0x0804, "zh-CN", "CNY"),
    ("kr", 0x0406, "da-DK", "DKK"),
    ("kr", 0x0414, "nb-NO", "NOK"),
    ("kr", 0x040f, "is-IS", "ISK"),
];

/// From the likes of "$-80A", as a format has it in brackets.
fn currency_in(bracketed: &str) -> &str {
    let (sign, locale) = bracketed.split_once('-').unwrap_or((bracketed, ""));
    let is_it = |&&(own, id, tag, _): &&(&str, u32, &str, &str)| {
        own == sign.trim_end_matches('.').replace('￥', "¥")
            && (locale == tag || u32::from_str_radix(locale, 16) == Ok(id))
    };
    LOCAL_SIGNS.iter().find(is_it).map_or(sign, |local| local.3)
}

/// The numbers for which a section of a format holds: those below, at or above a limit.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition([bool; 3], f64);

impl Condition {
    /// From the likes of "<=1".
    fn of(bracketed: &str) -> Option<Self> {
        let limit =
            bracketed.strip_prefix(['<', '=', '>'])?.trim_start_matches(['=', '>']).trim().parse().ok()?;
        Some(Self(['<', '=', '>'].map(|sign| bracketed.contains(sign)), limit))
    }

    fn holds_for(&self, number: f64) -> bool {
        self.0[usize::from(number >= self.1) + usize::from(number > self.1)]
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum NumberFormat {
    #[default]
    Plain,
    Percentage,
    /// The words or signs that it shows around the number.
    Labelled(Rc<str>),
    /// A code, which it shows with zeros in front to so many digits.
    Padded(usize),
    /// The first where the condition holds, and else the second.
    Either(Condition, Rc<[NumberFormat; 2]>),
}

impl NumberFormat {
    pub fn labelled(label: &str) -> Self {
        let label = label.trim_matches(|c: char| c.is_whitespace() || "()-+".contains(c));
        match label.chars().take(MAX_LABEL_CHARS).collect::<String>() {
            label if label.is_empty() => Self::Plain,
            label => Self::Labelled(label.into()),
        }
    }

    /// Reads the sections for positive numbers of a format code, such as `[$¥-411]#,##0;…`.
    pub fn of_code(code: &str) -> Self {
        if (3..=MAX_LABEL_CHARS).contains(&code.len()) && code.bytes().all(|byte| byte == b'0') {
            return Self::Padded(code.len());
        }
        Self::of_sections(&mut code.replace("General", "0").chars(), MOST_CONDITIONS)
    }

    fn of_sections(chars: &mut Chars, conditions_left: usize) -> Self {
        let mut label = String::new();
        let mut condition = None;
        let mut is_percentage = false;
        while let Some(c) = chars.next() {
            match c {
                ';' => break,
                '%' => is_percentage = true,
                '"' => label.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => label.extend(chars.next()),
                // These only leave room for the next character, or fill with it.
                '_' | '*' => drop(chars.next()),
                '[' => {
                    let inside: String = chars.by_ref().take_while(|&c| c != ']').collect();
                    label.extend(inside.strip_prefix('$').map(currency_in));
                    condition = condition.or(Condition::of(&inside));
                }
                ',' if label.ends_with(' ') && !chars.as_str().starts_with(['0', '#', '?']) => {
                    label.extend([SHOWN_SCALED, ' '])
                }
                '0' | '#' | '?' | '.' | ',' | '@' if label.ends_with(' ') => {}
                '0' | '#' | '?' | '.' | ',' | '@' => label.push(' '),
                _ => label.push(c),
            }
        }
        let own = if is_percentage { Self::Percentage } else { Self::labelled(&label) };
        match condition.filter(|_| conditions_left > 0) {
            Some(condition) => {
                Self::Either(condition, Rc::new([own, Self::of_sections(chars, conditions_left - 1)]))
            }
            None => own,
        }
    }

    /// For each style of a binary workbook, from the number of its format and the codes that the file has.
    pub fn of_styles(styles: &[u16], codes: &HashMap<u16, String>) -> Vec<Self> {
        let own: HashMap<u16, Self> = codes.iter().map(|(&id, code)| (id, Self::of_code(code))).collect();
        let built_in = |id: u16| if matches!(id, 9 | 10) { Self::Percentage } else { Self::Plain };
        styles.iter().map(|&id| own.get(&id).cloned().unwrap_or(built_in(id))).collect()
    }

    pub fn applied_to(&self, number: f64) -> Raw {
        match self {
            Self::Plain => Raw::Number(number),
            Self::Percentage => Raw::Share(number),
            Self::Labelled(label) => Raw::Labelled(number, label.clone()),
            &Self::Padded(digits) if number >= 0.0 && number.fract() == 0.0 => {
                Raw::Text(format!("{number:0digits$}"))
            }
            Self::Padded(_) => Raw::Number(number),
            Self::Either(condition, sections) => {
                sections[usize::from(!condition.holds_for(number))].applied_to(number)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{NumberFormat, Raw};

    #[test]
    fn a_code_gives_its_currency_or_unit_and_padding_is_no_percentage() {
        let labels = [
            ("[$¥-411]#,##0", "¥"),
            ("#,##0.00\\ [$€-407];[Red]\\-#,##0.00", "€"),
            ("_(\"$\"* #,##0.00_);_(\"$\"* \\(#,##0.00\\);_(\"$\"* \"-\"??_)", "$"),
            ("0 \"weeks\"", "weeks"),
            ("#,##0\\ \\z\\ł", "zł"),
            ("0.0\\%", "%"),
            ("0.0_%", ""),
            ("[$-409]General", ""),
            ("[$$-80A]#,##0.00", "MXN"),
            ("[$$-en-CA]#,##0.00", "CAD"),
            ("#,##0.0,", "÷"),
        ];
        for (code, label) in labels {
            assert_eq!(NumberFormat::of_code(code), NumberFormat::labelled(label), "{code}");
        }
        assert_eq!(NumberFormat::of_code("0.00%"), NumberFormat::Percentage);
    }

    #[test]
    fn a_condition_chooses_the_section_and_zeros_pad_a_code() {
        let cents = NumberFormat::of_code("[<1]0.00\"¢\";$0.00");
        assert_eq!(
            [0.5, 1.0].map(|number| cents.applied_to(number)),
            [Raw::Labelled(0.5, "¢".into()), Raw::Labelled(1.0, "$".into())]
        );
        assert_eq!(NumberFormat::of_code("000000").applied_to(410.0), Raw::Text("000410".into()));
    }
}
