//! From one cell to the value of a field, as far as the cell, its row and its header can convert it.

use super::datum::{Amount, Datum, choice, in_words, split};
use super::measure::{Measure, Per, without_co2};
use crate::formats::currency;
use crate::formats::grid::Raw;
use crate::formats::number::{self, Decimal, Spelling};
use crate::formats::workbook::{BY_PERIOD, SHOWN_SCALED};
use crate::import::dialogue::Dialogue;
use crate::import::words::units::Size;
use crate::scenario::{Attribute, Kind, PriceBreak, Unit};
use crate::text::{self, quoted};
use std::collections::BTreeMap;

const UNCOMPUTED: &str = "The cell holds a formula that was never computed. Open the workbook in a spreadsheet, recalculate it and save it.";

/// What a cell's header and its row say about it.
#[derive(Clone, Default)]
pub struct Setting {
    pub measure: Measure,
    /// From a column of currencies.
    pub currency: Option<String>,
}

pub struct CellReader {
    pub decimal: Decimal,
    /// Overrules the headers.
    pub in_percent: Option<bool>,
    /// The scenario's currency.
    pub home: String,
    /// For each field that was converted: how often, and the first case.
    conversions: BTreeMap<&'static str, (usize, String)>,
}

impl CellReader {
    pub fn new(decimal: Decimal, home: &str) -> Self {
        Self { decimal, in_percent: None, home: home.into(), conversions: BTreeMap::new() }
    }

    pub fn read(&mut self, field: &Attribute, raw: Option<&Raw>, setting: &Setting) -> Result<Datum, String> {
        let Some(raw) = raw else {
            return if field.is_required() { Err("The cell is empty.".into()) } else { Ok(Datum::Blank) };
        };
        let is_a_name = matches!(field.kind, Kind::Name | Kind::Reference(_));
        match (field.kind, raw) {
            (_, Raw::Uncomputed) => Err(UNCOMPUTED.into()),
            (_, Raw::DoubtfulZero) if field.is_required() => Err(UNCOMPUTED.into()),
            (Kind::Flag, _) => number::flag(&raw.shown()).map(Datum::Flag),
            (_, Raw::Text(text)) if field.varies && text == BY_PERIOD => Ok(Datum::ByPeriod([].into())),
            (_, Raw::Date(_)) if is_a_name => {
                self.read(field, Some(&Raw::Unusable("a date".into())), setting)
            }
            (_, Raw::Unusable(what)) if is_a_name => {
                Err(format!("The cell holds {what}. Format it as text, and type the name again."))
            }
            (
                Kind::Label | Kind::Name | Kind::Reference(_) | Kind::Date | Kind::Dates | Kind::Weekdays,
                _,
            ) => Ok(Datum::Text(raw.as_text().map_or_else(|| raw.shown().into(), Into::into))),
            (Kind::Choice(choices), _) => choice(choices, &raw.shown())
                .map(|choice| Datum::Text(choice.into()))
                .or_else(|| in_words(field, &raw.shown()))
                .ok_or_else(|| {
                    format!("Must be {}, not {}.", text::alternatives(choices), quoted(&raw.shown()))
                }),
            (_, Raw::Text(text)) if let Some(datum) = in_words(field, text) => Ok(datum),
            (Kind::PriceBreaks, _) => self.price_breaks(field, &raw.shown(), setting),
            (_, Raw::Text(text))
                if field.key == "unit_cost"
                    && let Some(breaks) = as_breaks(text) =>
            {
                self.price_breaks(field, &breaks, setting)
            }
            _ => self.amount(field, raw, setting).map(|amount| match amount.number {
                // An export's way to say that there is no pack.
                0.0 if field.kind == Kind::Pack => Datum::Blank,
                _ => amount.into(),
            }),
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

    fn price_breaks(&mut self, field: &Attribute, text: &str, setting: &Setting) -> Result<Datum, String> {
        // Relot writes these with a point, whatever the spreadsheet's own mark.
        let is_own = !text.contains(',') && text.contains(": ");
        let decimal =
            if is_own || self.decimal == Decimal::Unknown { Decimal::PointOrComma } else { self.decimal };
        let price = Attribute { kind: Kind::Amount(Unit::Money), ..*field };
        let of_file = std::mem::replace(&mut self.decimal, decimal);
        let mut shared: Option<Amount> = None;
        let breaks: Result<Vec<PriceBreak>, String> =
            number::price_breaks(text, Spelling { decimal, in_percent: None }, &mut |text| {
                let amount = self.amount(&price, &Raw::Text(text.trim().into()), setting)?;
                let measure = Amount { number: 1.0, ..amount.clone() };
                let is_alike = *shared.get_or_insert_with(|| measure.clone()) == measure;
                if is_alike {
                    Ok(amount.number)
                } else {
                    Err("Give all its prices in one currency and unit.".into())
                }
            });
        self.decimal = of_file;
        let breaks = breaks?;
        Ok(shared.map_or(Datum::Blank, |shared| Datum::PriceBreaks((breaks, shared).into())))
    }

    /// The number in a text, and what its other words say.
    fn parse(&self, field: &Attribute, input: &str) -> Result<(f64, Measure), String> {
        if let Some(whole) = input.parse::<u32>().ok().filter(|_| !input.starts_with('+')) {
            return Ok((whole.into(), Measure::default()));
        }
        let not_a_number = || format!("{} is not a number.", quoted(input));
        let text = without_co2(&number::plain(input));
        // Planning systems write 10- and (10) for −10.
        let negated = text.strip_suffix('-').filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
        let negated = negated.or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
        let (before, digits, after) = split(negated.unwrap_or(&text)).ok_or_else(not_a_number)?;
        let after =
            after.strip_prefix(['.', ',']).map_or(after, |rest| rest.trim_start_matches(['-', '–'])).trim();
        if after.starts_with(['-', '–']) && after.contains(|c: char| c.is_ascii_digit()) {
            return Err(format!("{} is a range. Write the one number to plan with.", quoted(input)));
        }
        let is_money = field.kind.unit() == Some(Unit::Money);
        let after = match after {
            "c" if is_money => "cents",
            "p" if is_money => "pence",
            "M" if field.kind.unit() == Some(Unit::Days) => "months",
            "+" if matches!(field.key, "min_units" | "break_units") => "",
            _ => after,
        };
        let before = if field.kind == Kind::Pack && before.ends_with(" of ") { "" } else { before };
        let words = format!("{} {after}", before.replacen(['-', '+'], "", 1));
        let mut measure = Measure::of(&words);
        let is_a_code = currency::looks_like_a_code(words.trim()) || words.trim() == self.home;
        if is_money && measure.currency.is_none() && is_a_code && !measure.is_plain() {
            measure = Measure { currency: Some(words.trim().into()), ..Measure::default() };
        }
        if is_money && measure.size == Some(Size::PIECE) {
            measure.per.get_or_insert(Per::Size(Size::PIECE));
        }
        let is_unit = |c: char| c.is_alphanumeric() || currency::is_sign(c) || " /%‰¢.,".contains(c);
        (measure.is_plain() && words.chars().all(is_unit)).then_some(()).ok_or_else(not_a_number)?;
        // Between commas, "1,000" of what comes in whole units is no decimal.
        let is_a_count = matches!(field.kind.unit(), Some(Unit::Units | Unit::Products))
            && !["per_product", "units"].contains(&field.key);
        let decimal =
            if is_a_count && self.decimal == Decimal::PointOrComma { Decimal::Point } else { self.decimal };
        let size = number::read(digits, Kind::Amount(Unit::Units), Spelling { decimal, in_percent: None })?;
        Ok((if before.contains('-') || negated.is_some() { 0.0 - size } else { size }, measure))
    }

    fn amount(&mut self, field: &Attribute, raw: &Raw, setting: &Setting) -> Result<Amount, String> {
        let (unit, shown) = (field.kind.unit(), || quoted(&raw.shown()));
        let plain = |number: f64| Amount { number, ..Amount::default() };
        let (number, typed, formatted) = match raw {
            Raw::Share(share) if unit == Some(Unit::Share) => return Ok(plain(*share)),
            Raw::Number(number) => (*number, Measure::default(), Measure::default()),
            Raw::DoubtfulZero => (0.0, Measure::default(), Measure::default()),
            Raw::Labelled(number, label) => (*number, Measure::default(), of_format(field, label)),
            Raw::Text(text) => {
                self.parse(field, text).map(|(number, typed)| (number, typed, Measure::default()))?
            }
            Raw::Share(_) => return Err(format!("{} is a percentage. Check the cell’s format.", shown())),
            Raw::Date(_) => return Err("The cell holds a date, which is not a number.".into()),
            Raw::Flag(_) | Raw::Unusable(_) | Raw::Uncomputed => {
                return Err(format!("The cell holds {}, which is not a number.", raw.shown()));
            }
        };
        if formatted.size.zip(setting.measure.size).is_some_and(|(own, header)| own != header) {
            return Err("The cell’s format shows another unit than its header.".into());
        }
        let has_percent_sign = typed.in_percent.or(formatted.in_percent) == Some(true);
        let currency =
            if unit == Some(Unit::Money) { self.currency(&typed, &formatted, setting)? } else { None };
        let measure = typed.within(&Measure { currency: None, ..formatted }.within(&setting.measure));
        let one = measure.one_of(field).ok_or_else(|| {
            format!("{} is in a unit that cannot be turned into that of {}.", shown(), field.label)
        })?;
        if has_percent_sign || field.key == "efficiency" && number > 2.0 {
            return Ok(plain(text::shifted(number, -2)));
        }
        if unit == Some(Unit::Share) && measure.size.is_none() {
            let spelling =
                Spelling { decimal: self.decimal, in_percent: self.in_percent.or(measure.in_percent) };
            return number::unsigned(number, field.kind, spelling).map(plain);
        }
        let converted = super::times(number, one.number);
        if one.number != 1.0 {
            let unit = if unit == Some(Unit::Money) { "each" } else { field.unit("") };
            let first = || (0, format!("{} is read as {} {unit}", shown(), text::exact(converted)));
            self.conversions.entry(field.label).or_insert_with(first).0 += 1;
        }
        Ok(Amount { number: converted, currency: currency.map(Into::into), ..one })
    }

    /// What is typed in the cell or its row comes before a format, and that before the header. But a format
    /// in the scenario's own currency is often just the sheet's default.
    fn currency(
        &self,
        typed: &Measure,
        formatted: &Measure,
        setting: &Setting,
    ) -> Result<Option<String>, String> {
        let foreign_format = formatted.currency.as_ref().filter(|mark| !currency::is_in(mark, &self.home));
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
        let header = setting
            .measure
            .currency
            .as_ref()
            .filter(|header| mark.is_none_or(|mark| currency::is_in(mark, header)));
        Ok(header.or(mark).or(formatted.currency.as_ref()).cloned())
    }
}

/// A distributor's "20-180:0.47,200-:0.39" or "1+ $3, 25+ $2", as breaks are typed.
fn as_breaks(text: &str) -> Option<String> {
    (text.contains(':') || text.matches('+').count() > 1).then_some(())?;
    let steps = text.split(if text.contains([';', '|', '\n']) { &[';', '|', '\n'][..] } else { &[','] });
    let step = |step: &str| {
        let (range, price) = step.split_once(':').or_else(|| step.split_once('+'))?;
        let from = range.split(['-', '–', '+']).next()?.trim();
        from.starts_with(|c: char| c.is_ascii_digit()).then(|| format!("{from}: {price}"))
    };
    Some(steps.filter(|step| !step.trim().is_empty()).map(step).collect::<Option<Vec<_>>>()?.join(";"))
}

/// A format only shows the number, so its "k" scales nothing, and a currency on a count is a slip.
fn of_format(field: &Attribute, label: &str) -> Measure {
    let said = Measure::of(label);
    let is_money = field.kind.unit() == Some(Unit::Money);
    let code = said.remarks.iter().find(|word| currency::looks_like_a_code(word)).cloned();
    // The header's "in thousands" then tells how it is shown, too.
    let whole = label.contains(SHOWN_SCALED).then_some(1.0);
    Measure {
        currency: said.currency.or(code).filter(|_| is_money),
        scale: whole.or(said.scale.filter(|&scale| is_money && scale < 1.0)),
        size: said.size.filter(|_| whole.is_none()),
        number: None,
        remarks: Vec::new(),
        ..said
    }
}
