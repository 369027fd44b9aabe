//! What a few words say about a number: "USD per 100", "tonnes", "weeks", "%".

use super::Amount;
use crate::formats::{currency, number};
use crate::import::words::units::{FILLERS, OCCASIONS, Size, is_among, size};
use crate::scenario::{Attribute, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Per {
    Size(Size),
    /// Per order, truck or set-up.
    Occasion,
    Other,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measure {
    pub currency: Option<String>,
    /// Cents, or thousands.
    pub scale: Option<f64>,
    pub size: Option<Size>,
    pub per: Option<Per>,
    pub in_percent: Option<bool>,
    /// One that stands by itself, and is no year.
    pub number: Option<f64>,
    /// The words that say none of this.
    pub remarks: Vec<String>,
}

/// Its digit is no number, and its "-eq" no range.
pub fn without_co2(text: &str) -> String {
    let mut text = text.replace('₂', "2");
    while let Some(at) = text.as_bytes().windows(3).position(|run| run.eq_ignore_ascii_case(b"co2")) {
        let rest = text[at + 3..].to_ascii_lowercase();
        let ending = ["-eq.", "-eq", "-e", "eq", "e"].into_iter().find(|ending| rest.starts_with(ending));
        text.replace_range(at..at + 3 + ending.map_or(0, str::len), " ");
    }
    text
}

/// Runs of letters, runs of digits with their marks, and single signs. "US$" stays whole.
fn tokens(text: &str) -> Vec<String> {
    let text = without_co2(&number::plain(text))
        .replace("m²", "sqm")
        .replace("m2", "sqm")
        .replace("M2", "sqm")
        .replace("(s)", "");
    let (chars, mut tokens, mut at) = (text.chars().collect::<Vec<char>>(), Vec::new(), 0);
    let is_letter = |c: &char| c.is_alphabetic() && !currency::is_sign(*c);
    let digits_from = |at: usize| chars[at..].iter().take_while(|c| c.is_ascii_digit()).count();
    while let Some(first) = chars.get(at) {
        let mut end =
            at + chars[at..].iter().take_while(|c| is_letter(c)).count().max(digits_from(at)).max(1);
        while first.is_ascii_digit()
            && chars.get(end).is_some_and(|&c| {
                ".,'".contains(c) && digits_from(end + 1) > 0
                    || c.is_whitespace() && digits_from(end + 1) == 3
            })
        {
            end += 1 + digits_from(end + 1);
        }
        let is_prefix = end - at <= 3 && first.is_ascii_uppercase() && *first != 'K';
        end += usize::from(is_prefix && chars.get(end).is_some_and(|&c| currency::is_sign(c)));
        if first.is_alphanumeric() || currency::is_sign(*first) || "/%‰¢".contains(*first) {
            tokens.push(chars[at..end].iter().collect());
        }
        at = end;
    }
    tokens
}

/// A count of units. Its marks can only set thousands apart.
pub fn count(token: &str) -> Option<f64> {
    let mut groups = token.split(['.', ',', '\'', ' ']);
    let first = groups.next().filter(|first| !first.is_empty())?.to_owned();
    let digits = groups.try_fold(first, |digits, group| (group.len() == 3).then(|| digits + group))?;
    digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn named_count(word: &str) -> Option<f64> {
    match word {
        "hundred" | "c" => Some(100.0),
        "thousand" | "k" => Some(1000.0),
        _ => None,
    }
}

impl Measure {
    pub fn of(text: &str) -> Self {
        let (mut measure, originals) = (Self::default(), tokens(text));
        let words: Vec<String> = originals.iter().map(|token| token.to_lowercase()).collect();
        let mut at = 0;
        while let Some(word) = words.get(at).map(String::as_str) {
            let (original, next) = (&originals[at], words.get(at + 1).map_or("", String::as_str));
            let follows_number = at > 0 && words[at - 1].starts_with(|c: char| c.is_ascii_digit());
            at += 1;
            match word {
                "/" if follows_number => {}
                "per" | "/" | "pro" | "je" | "par" | "por" | "for" if !next.is_empty() => {
                    at += measure.read_per(&originals[at..])
                }
                "%" | "percent" | "percentage" | "pct" => measure.in_percent = Some(true),
                "fraction" => measure.in_percent = Some(false),
                "¢" | "ct" | "cts" | "cent" | "cents" => measure.scale = Some(0.01),
                "pence" => (measure.scale, measure.currency) = (Some(0.01), Some("£".into())),
                "k" | "thousand" | "thousands" | "000" | "000s" | "tsd" => {
                    measure.scale = Some(1000.0);
                    at += usize::from(next == "s");
                }
                "x" if count(next) == Some(1000.0) => (measure.scale, at) = (Some(1000.0), at + 1),
                "working" | "business" | "work" if size(next) == Some(Size::Days(1.0)) => {
                    (measure.size, at) = (size("wd"), at + 1)
                }
                _ if let Some(named) = currency::of_nation(word, next) => {
                    (measure.currency, at) = (Some(named), at + 1)
                }
                _ if currency::is_known(original) && size(word).is_none() => measure.mark(original),
                _ if word.len() == 4 && word.starts_with(['k', 't']) && currency::is_known(&word[1..]) => {
                    (measure.scale, measure.currency) = (Some(1000.0), Some(word[1..].to_uppercase()));
                }
                _ if is_among(word, FILLERS) => {}
                _ => match (size(word), count(word)) {
                    (Some(Size::PIECE | Size::Pack), _) if measure.size.is_some() => {}
                    (Some(size), _) => measure.size = Some(size),
                    (_, Some(1990.0..=2100.0)) if word.len() == 4 && word != "2000" => {
                        measure.remarks.push(word.into())
                    }
                    (_, Some(number)) => measure.number = Some(number),
                    _ => measure.remarks.push(original.clone()),
                },
            }
        }
        measure
    }

    /// Of "$ CAD", the code tells more.
    fn mark(&mut self, mark: &str) {
        if self.currency.as_ref().is_none_or(|known| currency::is_in(known, mark)) {
            self.currency = Some(mark.into());
        } else if self.currency.as_ref().is_some_and(|known| !currency::is_in(mark, known)) {
            self.size = Some(Size::Other);
        }
    }

    /// Reads what follows "per", and returns how many tokens that took.
    fn read_per(&mut self, tokens: &[String]) -> usize {
        let word = |at: usize| tokens.get(at).map_or(String::new(), |token| token.to_lowercase());
        // A capital M is the trade's sign for a thousand, and a small one is a metre.
        let counted = count(&word(0)).or(named_count(&word(0))).or((tokens[0] == "M").then_some(1000.0));
        let (per, taken) = match (counted, size(&word(usize::from(counted.is_some())))) {
            (Some(0.0), _) => (Per::Size(Size::Other), 1),
            (Some(units), _) if word(1) == "k" => (Per::Size(Size::Units(1000.0 * units)), 2),
            (Some(units), Some(each)) => (Per::Size(each.times(units)), 2),
            (Some(units), None) => (Per::Size(Size::Units(units)), 1),
            (None, Some(Size::Pack)) => match count(&word(2)).filter(|&units| word(1) == "of" && units > 0.0)
            {
                Some(units) => (Per::Size(Size::Units(units)), 3),
                None => (Per::Size(Size::Pack), 1),
            },
            (None, Some(each)) => (Per::Size(each), 1),
            (None, None) if is_among(&word(0), OCCASIONS) => (Per::Occasion, 1),
            (None, None) => (Per::Other, 1),
        };
        self.per = Some(per);
        taken
    }

    /// What a price is for, from a cell such as "100", "each", "per 1,000" or "USD/100".
    pub fn per(text: &str) -> Self {
        let said = Self::of(text);
        match said {
            Self { per: Some(_), .. } | Self { currency: Some(_), size: None, number: None, .. } => said,
            _ if ["set", "kit", "e"].contains(&&*text.to_lowercase()) => Self::of("per unit"),
            _ => Self::of(&format!("per {text}")),
        }
    }

    /// Whether it is all unit, with no other word.
    pub fn is_plain(&self) -> bool {
        self.remarks.is_empty() && self.number.is_none()
    }

    pub fn is_a_unit(&self) -> bool {
        self.is_plain() && *self != Self::default()
    }

    /// With what it leaves unsaid taken from `general`. "$1.50" under "cents" is not in cents.
    pub fn within(self, general: &Measure) -> Self {
        Self {
            scale: self.scale.or(general.scale.filter(|&scale| scale > 1.0 || self.currency.is_none())),
            currency: self.currency.or(general.currency.clone()),
            size: self.size.or(general.size),
            per: self.per.or(general.per),
            in_percent: self.in_percent.or(general.in_percent),
            ..self
        }
    }

    /// One of this measure in the field's own unit, with what is left to convert. Nothing if it cannot be.
    pub fn one_of(&self, field: &Attribute) -> Option<Amount> {
        let unit = field.kind.unit().unwrap_or(Unit::Money);
        let counts_items = matches!(unit, Unit::Units | Unit::Products);
        let is_of_items = |size: Size| size.in_base_unit().is_some() || size == Size::Pack;
        let (factor, size) = match (self.size, unit) {
            (None | Some(Size::PIECE), _) => (1.0, None),
            (Some(Size::Kg(factor)), Unit::Kg)
            | (Some(Size::Days(factor)), Unit::Days)
            | (Some(Size::Share(factor)), Unit::Share)
            | (Some(Size::Units(factor)), Unit::Load) => (factor, None),
            (Some(Size::Minutes(60.0)), Unit::Days) => (1.0 / 24.0, None),
            (Some(Size::Minutes(_)), Unit::Load) => (1.0, self.size),
            (Some(size), _) if counts_items && is_of_items(size) => (1.0, self.size),
            _ => return None,
        };
        let is_each = is_for_each_unit(field);
        let (divisor, per) = match self.per {
            None | Some(Per::Size(Size::PIECE)) => (1.0, None),
            Some(Per::Occasion) if !is_each => (1.0, None),
            // As in "Qty per alternator".
            Some(Per::Other)
                if is_each && (unit != Unit::Money || field.key != "unit_cost" || !field.is_required()) =>
            {
                (1.0, None)
            }
            Some(Per::Size(Size::Units(units))) if is_each => {
                (units, Some(Size::PIECE).filter(|_| unit == Unit::Money))
            }
            Some(Per::Size(Size::Pack)) if field.key == "pack_units" => (1.0, None),
            Some(Per::Size(size))
                if is_each && is_of_items(size) && matches!(unit, Unit::Money | Unit::Kg) =>
            {
                (1.0, Some(size))
            }
            Some(Per::Size(days @ Size::Days(_)))
                if field.varies && unit != Unit::Money || field.key == "holding_cost" =>
            {
                (1.0, Some(days))
            }
            Some(Per::Size(Size::Minutes(minutes))) if field.key == "hourly_rate" => (minutes / 60.0, None),
            Some(Per::Size(time @ Size::Minutes(_))) if field.key == "overtime_cost" => (1.0, Some(time)),
            _ => return None,
        };
        let is_money_alone = self.currency.is_some() || self.scale.is_some_and(|scale| scale < 1.0);
        let fits = self.number.is_none()
            && (unit == Unit::Money || !is_money_alone)
            && (unit == Unit::Share || self.in_percent.is_none());
        fits.then(|| Amount {
            number: self.scale.unwrap_or(1.0) * factor / divisor,
            size,
            per,
            currency: None,
        })
    }

    pub fn fits(&self, field: &Attribute) -> bool {
        self.one_of(field).is_some()
    }
}

/// Whether a figure for 100 units is 100 times the field's.
pub fn is_for_each_unit(field: &Attribute) -> bool {
    [
        "unit_cost",
        "price_breaks",
        "break_price",
        "disposal_cost",
        "co2_kg",
        "stock_co2_kg",
        "weight_kg",
        "time_per_unit",
        "per_product",
        "units",
    ]
    .contains(&field.key)
}
