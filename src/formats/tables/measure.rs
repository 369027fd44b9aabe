//! What a few words say about a number: "USD per 100", "tonnes", "weeks", "%".

use super::currency;
use crate::formats::number;
use crate::scenario::{Attribute, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Kg(f64),
    Minutes(f64),
    /// Weeks and months are no number of a machine's minutes, since it does not run all day.
    Days(f64),
    Units(f64),
    Share(f64),
    /// Boxes, metres and the like, which Relot cannot turn into units.
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Per {
    Units(f64),
    Pack,
    /// Per order, truck or set-up.
    Occasion,
    /// Per kilogram, metre, month and the like.
    Measure,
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

const FILLERS: &str = "in of the net ex excl excluding vat tax approx est estimated avg average calendar exw fob fca dap ddp cif e eq x";
const PACKS: &str =
    "pack packs pk pkg package box boxes bag bags carton cartons case cases reel reels roll rolls tray";
const OCCASIONS: &str = "order orders delivery shipment truck load setup run batch lot changeover po";
const OTHER_SIZES: &str = "m cm mm km metre metres meter meters ft foot feet l litre litres liter liters gal pallet pallets pair pairs shift shifts year years yr million mio";
const POUND_KG: f64 = 0.453_592_37;

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn size(word: &str) -> Option<Size> {
    Some(match word {
        "kg" | "kgs" | "kilo" | "kilos" | "kilogram" | "kilograms" => Size::Kg(1.0),
        "g" | "gr" | "gram" | "grams" | "grammes" => Size::Kg(0.001),
        "t" | "mt" | "tonne" | "tonnes" | "ton" | "tons" => Size::Kg(1000.0),
        "lb" | "lbs" => Size::Kg(POUND_KG),
        "s" | "sec" | "secs" | "second" | "seconds" => Size::Minutes(1.0 / 60.0),
        "min" | "mins" | "minute" | "minutes" => Size::Minutes(1.0),
        "h" | "hr" | "hrs" | "hour" | "hours" => Size::Minutes(60.0),
        "d" | "day" | "days" | "tag" | "tage" | "jours" | "días" => Size::Days(1.0),
        "wd" | "workdays" => Size::Days(7.0 / 5.0),
        "w" | "wk" | "wks" | "week" | "weeks" | "woche" | "wochen" | "semaines" => Size::Days(7.0),
        "mo" | "month" | "months" => Size::Days(30.0),
        "unit" | "units" | "pc" | "pcs" | "pce" | "piece" | "pieces" | "ea" | "each" | "part" | "parts"
        | "item" | "items" | "product" | "products" | "nos" | "qty" | "st" | "stk" | "stück" => {
            Size::Units(1.0)
        }
        "dozen" | "doz" | "dz" => Size::Units(12.0),
        "ppm" => Size::Share(1e-6),
        "‰" => Size::Share(1e-3),
        _ if [OTHER_SIZES, PACKS].iter().any(|list| is_among(word, list)) => Size::Other,
        _ => return None,
    })
}

/// Runs of letters, runs of digits with their marks, and single signs. "US$" stays whole.
fn tokens(text: &str) -> Vec<String> {
    let text = number::plain(text).replace('₂', "2").replace("CO2", " ").replace("co2", " ");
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
                "k" | "thousand" | "thousands" | "000" | "tsd" => {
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
                    (Some(Size::Units(1.0)), _) if measure.size.is_some() => {}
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
            (Some(units), _) if word(1) == "k" => (Per::Units(1000.0 * units), 2),
            (Some(units), Some(Size::Units(each))) => (Per::Units(units * each), 2),
            (Some(_), Some(_)) => (Per::Measure, 2),
            (Some(units), None) => (Per::Units(units), 1),
            (None, _) if is_among(&word(0), PACKS) => match count(&word(2)).filter(|_| word(1) == "of") {
                Some(units) => (Per::Units(units), 3),
                None => (Per::Pack, 1),
            },
            (None, Some(Size::Units(each))) => (Per::Units(each), 1),
            (None, Some(_)) => (Per::Measure, 1),
            (None, None) if is_among(&word(0), OCCASIONS) => (Per::Occasion, 1),
            (None, None) => (Per::Other, 1),
        };
        self.per = Some(if per == Per::Units(0.0) { Per::Measure } else { per });
        taken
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
            per: self.per.or(general.per.clone()),
            in_percent: self.in_percent.or(general.in_percent),
            ..self
        }
    }

    /// What turns a number in this measure into the field's own unit, but for its currency, a pack's size and
    /// a machine's time. Nothing if it cannot be told.
    pub fn factor(&self, field: &Attribute) -> Option<f64> {
        let unit = field.kind.unit().unwrap_or(Unit::Money);
        let size = match (self.size, unit) {
            (None | Some(Size::Units(1.0)), _) | (Some(Size::Minutes(_)), Unit::Load) => 1.0,
            (Some(Size::Kg(factor)), Unit::Kg)
            | (Some(Size::Days(factor)), Unit::Days)
            | (Some(Size::Share(factor)), Unit::Share)
            | (Some(Size::Units(factor)), Unit::Units | Unit::Products | Unit::Load) => factor,
            (Some(Size::Minutes(60.0)), Unit::Days) => 1.0 / 24.0,
            _ => return None,
        };
        let divisor = match (&self.per, is_for_each_unit(field)) {
            (None | Some(Per::Units(1.0)), _) | (Some(Per::Occasion), false) => 1.0,
            (Some(Per::Units(units)), true) => *units,
            (Some(Per::Pack), _)
                if unit == Unit::Money && is_for_each_unit(field) || field.key == "pack_units" =>
            {
                1.0
            }
            // As in "Qty per alternator".
            (Some(Per::Other), true) if unit == Unit::Units => 1.0,
            _ => return None,
        };
        let is_money_alone = self.currency.is_some() || self.scale.is_some_and(|scale| scale < 1.0);
        let fits = self.number.is_none()
            && (unit == Unit::Money || !is_money_alone)
            && (unit == Unit::Share || self.in_percent.is_none());
        fits.then(|| self.scale.unwrap_or(1.0) * size / divisor)
    }
}

/// Whether a figure for 100 units is 100 times the field's.
pub fn is_for_each_unit(field: &Attribute) -> bool {
    ["unit_cost", "price_breaks", "disposal_cost", "co2_kg", "time_per_unit", "per_product", "units"]
        .contains(&field.key)
}
