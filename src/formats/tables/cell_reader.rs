//! From one cell to the value of a field, in the field's own unit and the scenario's currency.

use super::currency;
use super::exchange::Exchange;
use super::measure::{Measure, Per, Size};
use super::values::{Datum, choice, flag, in_words, split, times};
use crate::formats::dialogue::Dialogue;
use crate::formats::grid::Raw;
use crate::formats::number::{self, Decimal, Spelling};
use crate::formats::workbook::BY_PERIOD;
use crate::scenario::{Attribute, Kind, PriceBreak, Unit};
use crate::text::{self, quoted};
use std::collections::{BTreeMap, HashMap};
use time::Date;

const UNCOMPUTED: &str = "The cell holds a formula that was never computed. Open the workbook in a spreadsheet, recalculate it and save it.";

/// What a cell's header and its row say about it.
#[derive(Clone, Default)]
pub struct Setting {
    pub measure: Measure,
    /// From a column of currencies.
    pub currency: Option<String>,
    pub pack_units: Option<f64>,
}

pub struct CellReader {
    pub decimal: Decimal,
    /// Overrules the headers.
    pub in_percent: Option<bool>,
    pub exchange: Exchange,
    /// The dates of the sheet that is being read, by how it writes them.
    pub dates: HashMap<String, Date>,
    /// For each field that was converted: how often, and the first case.
    pub conversions: BTreeMap<&'static str, (usize, String)>,
}

impl CellReader {
    pub fn read(&mut self, field: &Attribute, raw: Option<&Raw>, setting: &Setting) -> Result<Datum, String> {
        let Some(raw) = raw else {
            return if field.is_required() { Err("The cell is empty.".into()) } else { Ok(Datum::Blank) };
        };
        let shown = raw.shown();
        match (field.kind, raw) {
            (_, Raw::Uncomputed) => Err(UNCOMPUTED.into()),
            (_, Raw::DoubtfulZero) if field.is_required() => Err(UNCOMPUTED.into()),
            (Kind::Flag, _) => flag(&shown).map(Datum::Flag),
            (_, Raw::Text(text)) if field.varies && text == BY_PERIOD => Ok(Datum::ByPeriod),
            (Kind::Date, _) if let Some(date) = self.dates.get(&shown) => Ok(Datum::Text(date.to_string())),
            (Kind::Date | Kind::Dates, Raw::Date(_)) => Ok(Datum::Text(shown)),
            (_, Raw::Date(_)) => self.read(field, Some(&Raw::Unusable("a date".into())), setting),
            (Kind::Label | Kind::Name | Kind::Reference(_), Raw::Unusable(_)) => {
                Err(format!("The cell holds {shown}. Format it as text, and type the name again."))
            }
            (
                Kind::Label | Kind::Name | Kind::Reference(_) | Kind::Date | Kind::Dates | Kind::Weekdays,
                _,
            ) => Ok(Datum::Text(shown)),
            (Kind::Choice(choices), _) => choice(choices, &shown)
                .map(|choice| Datum::Text(choice.into()))
                .or_else(|| in_words(field, &shown))
                .ok_or_else(|| format!("Must be {}, not {}.", text::alternatives(choices), quoted(&shown))),
            (_, Raw::Text(text)) if let Some(datum) = in_words(field, text) => Ok(datum),
            (Kind::PriceBreaks, _) => self.price_breaks(field, &shown, setting).map(Datum::PriceBreaks),
            _ => self.number(field, raw, setting),
        }
    }

    /// What the user types is spelt as in the form, whatever the file's decimal mark.
    pub fn read_typed(&mut self, field: &Attribute, raw: &Raw) -> Result<Datum, String> {
        let in_percent = (field.kind.unit() == Some(Unit::Share)).then_some(true);
        let setting = Setting { measure: Measure { in_percent, ..Measure::default() }, ..Setting::default() };
        let of_file = std::mem::replace(&mut self.decimal, Decimal::PointOrComma);
        let datum = self.read(field, Some(raw), &setting);
        self.decimal = of_file;
        datum
    }

    pub fn note_conversions(&mut self, sheet: &str, dialogue: &mut Dialogue) {
        for (field, (count, first)) in std::mem::take(&mut self.conversions) {
            dialogue.notes.push(format!(
                "{sheet}: {field} is converted in {}: {}.",
                text::counted(count, "cell"),
                first.trim_end()
            ));
        }
    }

    fn price_breaks(
        &mut self,
        field: &Attribute,
        text: &str,
        setting: &Setting,
    ) -> Result<Vec<PriceBreak>, String> {
        // Relot writes these with a point, whatever the spreadsheet's own mark.
        let is_own = !text.contains(',') && text.contains(": ");
        let decimal =
            if is_own || self.decimal == Decimal::Unknown { Decimal::PointOrComma } else { self.decimal };
        let (price, outer) = (
            Attribute { kind: Kind::Amount(Unit::Money), ..*field },
            std::mem::replace(&mut self.decimal, decimal),
        );
        let breaks = number::price_breaks(text, Spelling { decimal, in_percent: None }, &mut |text| {
            Ok(self
                .number(&price, &Raw::Text(text.trim().into()), setting)?
                .value()
                .number()
                .unwrap_or_default())
        });
        self.decimal = outer;
        breaks
    }

    /// The number in a text, and what its other words say.
    fn parse(&self, field: &Attribute, input: &str) -> Result<(f64, Measure), String> {
        let (text, not_a_number) = (number::plain(input), || format!("{} is not a number.", quoted(input)));
        let (before, digits, after) = split(&text).ok_or_else(not_a_number)?;
        let after =
            after.strip_prefix(['.', ',']).map_or(after, |rest| rest.trim_start_matches(['-', '–'])).trim();
        if after.starts_with(['-', '–']) && after.contains(|c: char| c.is_ascii_digit()) {
            return Err(format!("{} is a range. Write the one number to plan with.", quoted(input)));
        }
        let is_money = field.kind.unit() == Some(Unit::Money);
        let after = match after {
            "c" if is_money => "cents",
            "p" if is_money => "pence",
            "+" if field.key == "min_units" => "",
            _ => after,
        };
        let before = if field.kind == Kind::Pack && before.ends_with(" of ") { "" } else { before };
        let words = format!("{} {after}", before.replacen(['-', '+'], "", 1));
        let mut measure = Measure::of(&words);
        if is_money
            && measure.currency.is_none()
            && (currency::looks_like_a_code(words.trim()) || words.trim() == self.exchange.home)
            && !measure.is_plain()
        {
            measure = Measure { currency: Some(words.trim().into()), ..Measure::default() };
        }
        if is_money && measure.size == Some(Size::Units(1.0)) {
            measure.per.get_or_insert(Per::Units(1.0));
        }
        let is_unit = |c: char| c.is_alphanumeric() || currency::is_sign(c) || " /%‰¢.,".contains(c);
        (measure.is_plain() && words.chars().all(is_unit)).then_some(()).ok_or_else(not_a_number)?;
        // Between commas, "1,000" of what comes in whole units is no decimal.
        let is_a_count = matches!(field.kind.unit(), Some(Unit::Units | Unit::Products))
            && !["per_product", "units"].contains(&field.key);
        let decimal =
            if is_a_count && self.decimal == Decimal::PointOrComma { Decimal::Point } else { self.decimal };
        let size = number::read(digits, Kind::Amount(Unit::Units), Spelling { decimal, in_percent: None })?;
        Ok((if before.contains('-') { 0.0 - size } else { size }, measure))
    }

    fn number(&mut self, field: &Attribute, raw: &Raw, setting: &Setting) -> Result<Datum, String> {
        let (unit, shown) = (field.kind.unit(), quoted(&raw.shown()));
        let (number, typed, formatted) = match raw {
            Raw::Share(share) if unit == Some(Unit::Share) => return Ok(Datum::Number(*share)),
            Raw::Number(number) => (*number, Measure::default(), Measure::default()),
            Raw::DoubtfulZero => (0.0, Measure::default(), Measure::default()),
            Raw::Labelled(number, label) => (*number, Measure::default(), of_format(field, label)),
            Raw::Text(text) => {
                self.parse(field, text).map(|(number, typed)| (number, typed, Measure::default()))?
            }
            Raw::Share(_) => return Err(format!("{shown} is a percentage. Check the cell’s format.")),
            Raw::Flag(_) | Raw::Date(_) | Raw::Unusable(_) | Raw::Uncomputed => {
                return Err(format!("The cell holds {}, which is not a number.", raw.shown()));
            }
        };
        if formatted.size.zip(setting.measure.size).is_some_and(|(own, header)| own != header) {
            return Err("The cell’s format shows another unit than its header.".into());
        }
        let has_percent_sign = typed.in_percent.or(formatted.in_percent) == Some(true);
        let rate =
            if unit == Some(Unit::Money) { self.rate(field, &typed, &formatted, setting)? } else { 1.0 };
        let measure = typed.within(&Measure { currency: None, ..formatted }.within(&setting.measure));
        let mut factor = measure.factor(field).ok_or_else(|| {
            format!("{shown} is in a unit that cannot be turned into that of {}.", field.label)
        })?;
        if measure.per == Some(Per::Pack) && unit == Some(Unit::Money) {
            factor /= setting.pack_units.ok_or("The price is for a pack, and the row has no pack size.")?;
        }
        let converted = match measure.size {
            _ if has_percent_sign => return Ok(Datum::Number(text::shifted(number, -2))),
            None if unit == Some(Unit::Share) => {
                let spelling =
                    Spelling { decimal: self.decimal, in_percent: self.in_percent.or(measure.in_percent) };
                return number::unsigned(number, field.kind, spelling).map(Datum::Number);
            }
            _ => times(number, factor * rate),
        };
        if factor != 1.0 {
            let first = || {
                format!(
                    "{shown} is read as {} {}",
                    text::exact(times(number, factor)),
                    if unit == Some(Unit::Money) { "each" } else { field.unit("") }
                )
            };
            self.conversions.entry(field.label).or_insert_with(|| (0, first())).0 += 1;
        }
        Ok(match measure.size {
            Some(Size::Minutes(minutes)) if unit == Some(Unit::Load) => Datum::Time(converted, minutes),
            // An export's way to say that there is no pack.
            _ if field.kind == Kind::Pack && converted == 0.0 => Datum::Blank,
            _ => Datum::Number(converted),
        })
    }

    /// What is typed in the cell or its row comes before a format, and that before the header. But a format
    /// in the scenario's own currency is often just the sheet's default.
    fn rate(
        &mut self,
        field: &Attribute,
        typed: &Measure,
        formatted: &Measure,
        setting: &Setting,
    ) -> Result<f64, String> {
        let foreign_format =
            formatted.currency.as_ref().filter(|mark| !currency::is_in(mark, &self.exchange.home));
        let mut mark: Option<&String> = None;
        for other in
            [typed.currency.as_ref(), setting.currency.as_ref(), foreign_format].into_iter().flatten()
        {
            match mark {
                Some(first) if !currency::is_in(first, other) && !currency::is_in(other, first) => {
                    return Err(format!("The amount is marked both {first} and {other}."));
                }
                Some(first) if !currency::is_in(first, other) => {}
                _ => mark = Some(other),
            }
        }
        let header = setting.measure.currency.as_ref();
        let mark = header
            .filter(|header| mark.is_none_or(|mark| currency::is_in(mark, header)))
            .or(mark)
            .or(formatted.currency.as_ref());
        self.exchange.has_unmarked_prices |=
            mark.is_none() && field.is_required() && field.key == "unit_cost";
        Ok(mark.map_or(1.0, |mark| self.exchange.rate(mark)))
    }
}

/// A format only shows the number, so its "k" scales nothing, and a currency on a count is a slip.
fn of_format(field: &Attribute, label: &str) -> Measure {
    let said = Measure::of(label);
    let is_money = field.kind.unit() == Some(Unit::Money);
    let code = said.remarks.iter().find(|word| currency::looks_like_a_code(word)).cloned();
    Measure {
        currency: said.currency.or(code).filter(|_| is_money),
        scale: said.scale.filter(|&scale| is_money && scale < 1.0),
        number: None,
        remarks: Vec::new(),
        ..said
    }
}
