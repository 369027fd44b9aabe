//! From the rows of a sheet to entries for a table: one a row, or one for each name across the top.

use super::bills::UNITS;
use super::cell_reader::{CellReader, Setting};
use super::levels::level;
use super::lexicon::Role;
use super::measure::{Measure, Per, Size};
use super::values::{self, Datum};
use super::{Layout, currency};
use crate::formats::grid::{Line, Raw};
use crate::scenario::{Attribute, Kind, PriceBreak, Unit};
use crate::text::quoted;

#[derive(Clone, Default)]
pub struct Entry {
    /// The number of its row in the sheet.
    pub line: usize,
    /// For each field, nothing if the sheet does not give it.
    pub values: Vec<Option<Datum>>,
    /// Fields of the component that it names.
    pub of_component: Vec<(usize, Datum)>,
    /// Prices with the quantities from which they hold.
    pub tiers: Vec<PriceBreak>,
    /// The share of a core's parts that are good.
    pub rate: Option<f64>,
    /// In an indented bill.
    pub level: Option<usize>,
    /// The row, the field's label and the cause.
    pub faults: Vec<(usize, &'static str, String)>,
}

impl Entry {
    pub fn text(&self, field: usize) -> &str {
        self.values[field].as_ref().map_or("", |datum| datum.value().text())
    }

    pub fn number(&self, field: usize) -> Option<f64> {
        self.values[field].as_ref()?.value().number()
    }
}

/// A row, as far as it belongs to one supplier or material across the top.
struct Row<'a> {
    layout: &'a Layout<'a>,
    line: &'a Line,
    implied: Option<&'a (usize, String)>,
}

impl Layout<'_> {
    /// `constants` stand for the columns that the sheet lacks.
    pub(super) fn entries(
        &self,
        rows: &[Line],
        constants: &[(usize, Datum)],
        reader: &mut CellReader,
    ) -> Vec<Entry> {
        let mut across: Vec<Option<&(usize, String)>> = Vec::new();
        for implied in self.columns.iter().filter_map(|column| column.implies.as_ref()) {
            across.extend((!across.contains(&Some(implied))).then_some(Some(implied)));
        }
        across.extend(across.is_empty().then_some(None));
        let parts = rows
            .iter()
            .flat_map(|line| across.iter().map(move |&implied| Row { layout: self, line, implied }));
        let quoted = parts.filter(|row| row.implied.is_none() || row.has_a_price() || row.has_units());
        quoted
            .take(self.table.max_rows().max(rows.len()) + 1)
            .map(|row| row.entry(constants, reader))
            .collect()
    }
}

impl Row<'_> {
    fn columns(&self) -> impl Iterator<Item = (usize, Role)> + '_ {
        let columns = self.layout.columns.iter().enumerate();
        let own = columns.filter(|(_, column)| {
            column.doubt.is_none()
                && column.implies.as_ref().is_none_or(|implied| Some(implied) == self.implied)
        });
        own.map(|(index, column)| (index, column.role))
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = usize> + '_ {
        self.columns().filter(move |column| column.1 == role).map(|column| column.0)
    }

    fn cell(&self, role: Role) -> Option<&Raw> {
        self.line.get(self.with_role(role).next()?)
    }

    fn quote(&self, column: usize) -> Option<&Raw> {
        self.line.get(column).filter(|raw| !values::is_no_quote(raw))
    }

    fn has_a_price(&self) -> bool {
        self.layout.lexicon.price().is_some_and(|price| {
            self.with_role(Role::Field(price)).any(|column| self.quote(column).is_some())
        })
    }

    /// In a matrix of products and parts, a 0 or a dash is no line. An "x" is a mistake, since it is no quantity.
    fn has_units(&self) -> bool {
        let is_some = |raw: &Raw| {
            (!values::is_no_quote(raw) || raw.shown().eq_ignore_ascii_case("x"))
                && values::rough_number(raw) != Some(0.0)
        };
        self.layout.has_parts()
            && [Role::Field(UNITS), Role::Rate].into_iter().filter_map(|role| self.cell(role)).any(is_some)
    }

    /// The header's unit, with what the row's columns of units and currencies say.
    fn setting(&self, column: usize, field: &Attribute, pack_units: Option<f64>) -> Result<Setting, String> {
        let (layout, mut measure) = (self.layout, self.layout.columns[column].measure.clone());
        let price = layout.lexicon.price().filter(|_| ["unit_cost", "price_breaks"].contains(&field.key));
        if let Some(beside) = price
            .and_then(|price| self.with_role(Role::Field(price)).next())
            .filter(|_| field.kind == Kind::PriceBreaks)
        {
            measure = measure.within(&layout.columns[beside].measure);
        }
        let owner = price.or_else(|| layout.table.column(field.key));
        if let Some(raw) =
            owner.and_then(|owner| self.cell(Role::UnitOf(owner))).filter(|raw| !values::is_no_quote(raw))
        {
            let text = raw.shown();
            let unit = if price.is_some() { per(&text) } else { Measure::of(&text) };
            if !unit.is_a_unit() || unit.factor(field).is_none() {
                return Err(format!(
                    "It is given per {}, which cannot be turned into units. Convert it, or leave that column out.",
                    quoted(&text)
                ));
            }
            // "Each" beside "Price per 100" only says what is counted.
            let is_each = unit.per == Some(Per::Units(1.0)) && !values::has_a_number(raw);
            measure = if is_each { measure } else { unit.within(&measure) };
        }
        let is_money = price.is_some() || field.kind.unit() == Some(Unit::Money);
        let currency =
            self.cell(Role::Currency).filter(|raw| is_money && !values::is_no_quote(raw)).map(|raw| {
                let text = raw.shown();
                Measure::of(&text).currency.filter(|_| !currency::is_known(&text)).unwrap_or(text)
            });
        Ok(Setting { measure, currency, pack_units })
    }

    fn entry(&self, constants: &[(usize, Datum)], reader: &mut CellReader) -> Entry {
        let (layout, line) = (self.layout, self.line.number);
        let (fields, price) = (layout.lexicon.fields, layout.lexicon.price());
        let mut entry = Entry { line, values: vec![None; fields.len()], ..Entry::default() };
        constants.iter().for_each(|(field, datum)| entry.values[*field] = Some(datum.clone()));
        self.implied
            .into_iter()
            .for_each(|(field, name)| entry.values[*field] = Some(Datum::Text(name.clone())));
        reader.exchange.place.1 = line;
        let pack = layout.table.column("pack_units");
        let mut read = |entry: &mut Entry, column: usize, raw: Option<&Raw>| {
            let field = layout.lexicon.field(layout.columns[column].role)?;
            let setting = if raw.is_some() {
                self.setting(column, field, pack.and_then(|pack| entry.number(pack)))
            } else {
                Ok(Setting::default())
            };
            setting
                .and_then(|setting| reader.read(field, raw, &setting))
                .map_err(|cause| entry.faults.push((line, field.label, cause)))
                .ok()
        };
        let has_tiers = self.columns().any(|(column, role)| {
            matches!(role, Role::BreakPrice | Role::PriceFrom(_)) && self.quote(column).is_some()
        });
        // The pack comes first, since a price may be for one.
        let (packs, others): (Vec<_>, Vec<_>) =
            self.columns().partition(|column| Some(column.1) == pack.map(Role::Field));
        for (column, role) in packs.into_iter().chain(others) {
            let raw = self.line.get(column);
            match role {
                Role::Field(field) if Some(field) == price && has_tiers && self.quote(column).is_none() => {}
                Role::Field(field) => entry.values[field] = read(&mut entry, column, raw),
                Role::Rate => {
                    entry.rate = read(&mut entry, column, raw).and_then(|datum| datum.value().number())
                }
                Role::Level => entry.level = raw.and_then(level),
                Role::OfComponent(field) if raw.is_some() => {
                    let datum = read(&mut entry, column, raw);
                    entry.of_component.extend(datum.map(|datum| (field, datum)));
                }
                _ => {}
            }
        }
        let Some(price) = price else { return entry };
        let mut number = |entry: &mut Entry, column: usize, is_quantity: bool| {
            let raw = self.quote(column)?;
            let start = raw.as_text().filter(|_| is_quantity).and_then(|range| {
                Raw::text(range.trim_start_matches(['≥', '>', '=']).split(['-', '–']).next()?)
            });
            read(entry, column, Some(start.as_ref().unwrap_or(raw)))?.value().number()
        };
        let (mut quantities, prices): (Vec<usize>, Vec<usize>) =
            (self.with_role(Role::BreakUnits).collect(), self.with_role(Role::BreakPrice).collect());
        let own_quantity = (quantities.len() > prices.len())
            .then(|| quantities.remove(0))
            .and_then(|column| number(&mut entry, column, true));
        let minimum =
            layout.table.column("min_units").and_then(|field| entry.number(field)).filter(|_| !has_tiers);
        entry.tiers.extend(
            entry.number(price).map(|unit_cost| PriceBreak {
                from_units: own_quantity.or(minimum).unwrap_or(0.0),
                unit_cost,
            }),
        );
        for (quantity, column) in quantities.into_iter().zip(prices) {
            match (number(&mut entry, quantity, true), number(&mut entry, column, false)) {
                // Exports fill the breaks that an offer does not have with zeros.
                (None | Some(0.0), None | Some(0.0)) => {}
                (Some(from_units), Some(unit_cost)) => entry.tiers.push(PriceBreak { from_units, unit_cost }),
                _ => entry.faults.push((
                    line,
                    "Price breaks",
                    "A break needs both its quantity and its price.".into(),
                )),
            }
        }
        for (column, role) in self.columns() {
            if let Role::PriceFrom(from_units) = role {
                let unit_cost = number(&mut entry, column, false);
                entry.tiers.extend(unit_cost.map(|unit_cost| PriceBreak { from_units, unit_cost }));
            }
        }
        let has_only_tiers = self.with_role(Role::Field(price)).next().is_none()
            && self.columns().any(|column| matches!(column.1, Role::BreakPrice | Role::PriceFrom(_)));
        if has_only_tiers && entry.tiers.is_empty() && entry.faults.is_empty() {
            entry.faults.push((line, fields[price].label, "The row has no price.".into()));
        }
        entry
    }
}

/// What a price is for, from a cell such as "100", "each", "per 1,000" or "USD/100".
fn per(text: &str) -> Measure {
    let said = Measure::of(text);
    match said {
        Measure { per: Some(_), .. } | Measure { currency: Some(_), size: None, number: None, .. } => said,
        Measure { size: Some(Size::Units(1.0)), number: None, scale: None, .. } => Measure::of("per unit"),
        _ if text.eq_ignore_ascii_case("set") || text.eq_ignore_ascii_case("kit") || text == "E" => {
            Measure::of("per unit")
        }
        _ => Measure::of(&format!("per {text}")),
    }
}
