//! What a cell's number format says about its number.

use crate::formats::grid::Raw;
use std::collections::HashMap;
use std::rc::Rc;

const MAX_LABEL_CHARS: usize = 40;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum NumberFormat {
    #[default]
    Plain,
    Percentage,
    /// The words or signs that it shows around the number.
    Labelled(Rc<str>),
}

impl NumberFormat {
    pub fn labelled(label: &str) -> Self {
        let label = label.trim_matches(|c: char| c.is_whitespace() || "()-+".contains(c));
        match label.chars().take(MAX_LABEL_CHARS).collect::<String>() {
            label if label.is_empty() => Self::Plain,
            label => Self::Labelled(label.into()),
        }
    }

    /// Reads the section for positive numbers of a format code, such as `[$¥-411]#,##0;…`.
    pub fn of_code(code: &str) -> Self {
        let (mut label, code) = (String::new(), code.replace("General", "0"));
        let mut chars = code.chars();
        while let Some(c) = chars.next() {
            match c {
                ';' => break,
                '%' => return Self::Percentage,
                '"' => label.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => label.extend(chars.next()),
                // These only leave room for the next character, or fill with it.
                '_' | '*' => drop(chars.next()),
                '[' => {
                    let inside: String = chars.by_ref().take_while(|&c| c != ']').collect();
                    label.extend(inside.strip_prefix('$').and_then(|money| money.split('-').next()));
                }
                '0' | '#' | '?' | '.' | ',' | '@' if label.ends_with(' ') => {}
                '0' | '#' | '?' | '.' | ',' | '@' => label.push(' '),
                _ => label.push(c),
            }
        }
        Self::labelled(&label)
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
        }
    }
}

#[cfg(test)]
mod tests {
    use super::NumberFormat;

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
        ];
        for (code, label) in labels {
            assert_eq!(NumberFormat::of_code(code), NumberFormat::labelled(label), "{code}");
        }
        assert_eq!(NumberFormat::of_code("0.00%"), NumberFormat::Percentage);
    }
}
