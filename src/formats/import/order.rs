//! A new plant's order: from its Order sheet, where each line is a field's name with its value beside it, and
//! from the user's answers. A list, such as the holidays, may have several lines.

use super::periods::Calendar;
use super::proposal::Purpose;
use super::{Import, Reading};
use crate::formats::dialogue::{Question, topic};
use crate::formats::grid::{Grid, Line, MAX_CELL_CHARS, MAX_COLUMNS, Raw};
use crate::formats::tables::{self, Datum, Lexicon, Measure, Role, Setting, is_same_name};
use crate::formats::workbook::settings::{FORMAT, GAMMA, METHOD, OFF, SETTINGS, WEIGHTS};
use crate::fuzzy::{Goal, Method};
use crate::scenario::{Attribute, Blank, Cell, Place, Table, Value};
use crate::text::quoted;

/// What a plant with no Order sheet is asked for.
const ASKED: [(&str, &str); 4] = [
    ("demand", "Products to make"),
    ("due_days", "Due in (days)"),
    ("name", "Name"),
    ("currency", "Currency"),
];

/// Whether the sheet has a line for the demand, and is no list of orders.
pub fn is_one(grid: &Grid) -> bool {
    let is_field = |line: &Line| {
        let names = |title: &str| line.cells.iter().any(|cell| is_same_name(&cell.1.shown(), title));
        names("Demand") || names("Due in") || names("due_days") || names("Field")
    };
    !grid.faults.is_empty() || grid.lines.iter().any(is_field)
}

/// A field's cell, and what its name says about it.
type Given = Option<(Option<Raw>, Measure)>;

impl Import<'_> {
    /// `currency` is the one to take if neither the sheet nor the user names one.
    pub(super) fn read_order(&self, currency: Option<&str>, reading: &mut Reading) {
        let (own, sheet) = (Table::Order.columns(), self.with_purpose(Purpose::Table(Table::Order)).next());
        let mut fields: Vec<Attribute> = [own, &SETTINGS].concat();
        let mut given: Vec<Given> = sheet.map_or(vec![None; fields.len()], |sheet| {
            lines(&sheet.grid, &fields, self.proposal.is_template, reading)
        });
        let has_demand_by_period = self.subjects().iter().any(|subject| subject.is_demand());
        let has_products = has_demand_by_period
            || self.with_purpose(Purpose::Table(Table::Products)).any(|sheet| sheet.grid.lines.len() > 1);
        let has_calendar = has_demand_by_period
            || given[Cell::at(Table::Order, 0, "periods").column]
                .as_ref()
                .is_some_and(|given| given.0.is_some());
        let is_replaced = |key| key == "demand" && has_products || key == "due_days" && has_calendar;
        for key in ["demand", "due_days"].into_iter().filter(|&key| is_replaced(key)) {
            fields[Cell::at(Table::Order, 0, key).column].blank = Blank::Unset("none");
        }
        let typed: Vec<Option<Raw>> = fields
            .iter()
            .map(|field| {
                // A calendar that is made from the demand reads its own answers.
                let is_of_calendar = has_demand_by_period
                    && !self.proposal.is_template
                    && Calendar::ASKED.contains(&field.key);
                Raw::text(reading.dialogue.answer(&topic::value("", field.key)).filter(|_| !is_of_calendar)?)
            })
            .collect();
        let stated = Cell::at(Table::Order, 0, "currency");
        reading.states_currency = given[stated.column].is_some() || typed[stated.column].is_some();
        for (key, text) in [("currency", currency), ("name", self.name.filter(|_| sheet.is_none()))] {
            text.into_iter()
                .for_each(|text| reading.draft.plant.set(Cell::at(Table::Order, 0, key), Value::Text(text)));
        }
        reading.dialogue.notes.extend(
            currency
                .filter(|_| !reading.states_currency)
                .map(|currency| format!("The plant’s currency is {currency}, as its prices are.")),
        );
        for (key, label) in
            ASKED.into_iter().filter(|asked| !self.proposal.is_template && !is_replaced(asked.0))
        {
            let cell = Cell::at(Table::Order, 0, key);
            let in_sheet = given[cell.column].as_ref().and_then(|given| given.0.as_ref()).map(Raw::shown);
            let answer = in_sheet.unwrap_or_else(|| reading.draft.plant.get(cell).in_words(None));
            reading.dialogue.ask(Question::new(&topic::value("", key), label, &answer), true);
        }
        for (index, (field, typed)) in fields.iter().zip(typed).enumerate() {
            let cell = Cell { table: Table::Order, row: 0, column: index };
            let datum = match (typed, given[index].take()) {
                (Some(raw), _) => reading.reader.read_typed(field, &raw),
                (None, Some((raw, measure))) => {
                    reading.reader.read(field, raw.as_ref(), &Setting { measure, ..Setting::default() })
                }
                (None, None) if field.is_required() && !self.sheets.is_empty() => {
                    Err("This is missing.".into())
                }
                (None, None) => continue,
            };
            let entered = datum.and_then(|datum| match index.checked_sub(own.len()) {
                Some(setting) => enter_setting(setting, &datum, reading),
                None => {
                    reading.draft.plant.set(cell, datum.value());
                    Ok(())
                }
            });
            if let Err(cause) = entered {
                let asked = ASKED.iter().find(|asked| asked.0 == field.key && sheet.is_none());
                reading
                    .dialogue
                    .causes
                    .push(format!("Order, {}: {cause}", asked.map_or(field.label, |asked| asked.1)));
                reading.draft.faulty.insert(Place::Cell(cell));
            }
        }
        reading.reader.exchange.home.clone_from(&reading.draft.plant.order.currency);
        reading.reader.note_conversions("Order", &mut reading.dialogue);
    }
}

fn lines(
    grid: &Grid,
    fields: &[Attribute],
    is_template: bool,
    Reading { dialogue, .. }: &mut Reading,
) -> Vec<Given> {
    let (lexicon, mut given) = (Lexicon::of_fields(fields, ""), vec![None; fields.len()]);
    let lexicon = if is_template { lexicon.with_reserved() } else { lexicon };
    let titled = |title: &str| {
        grid.lines
            .iter()
            .flat_map(|line| &line.cells)
            .find(|cell| is_same_name(&cell.1.shown(), title))
            .map(|cell| cell.0)
    };
    let names_in = titled("Field").or(titled("Demand")).unwrap_or(0);
    let values_in = titled("Value").unwrap_or(names_in + 1);
    let (mut unknown, mut unused) = (Vec::new(), Vec::new());
    dialogue.causes.extend(grid.faults.iter().map(|fault| format!("Order: {fault}")));
    // The last line of a list, and its name, which holds for a line right under it too.
    let mut list: Option<(usize, String)> = None;
    for line in grid.lines.iter().filter(|line| !is_same_name(&line.shown(names_in), "Field")) {
        let above = list.take().filter(|list| list.0 + 1 == line.number && line.get(names_in).is_none());
        let name = above.map_or_else(|| line.shown(names_in), |list| list.1);
        let Some((Role::Field(index), mut measure)) =
            lexicon.find(&name).map(|found| (found.role, found.measure))
        else {
            unknown.push((line, name));
            continue;
        };
        for (_, raw) in line.cells.iter().filter(|cell| cell.0 != names_in && cell.0 != values_in) {
            match Measure::of(&raw.shown()) {
                unit if unit.is_a_unit() && fields[index].kind.unit().is_some() => {
                    measure = unit.within(&measure)
                }
                _ => unused.push(format!("{} in row {}", quoted(&raw.shown()), line.number)),
            }
        }
        if fields[index].kind.is_a_list() {
            let entries = line.get(values_in).map(Raw::shown);
            if entries.as_ref().is_some_and(|text| text.chars().count() >= MAX_CELL_CHARS) {
                let (row, label) = (line.number, fields[index].label);
                dialogue
                    .causes
                    .push(format!("Order, row {row}: The cell is too long. Give {label} several lines."));
            }
            let before =
                given[index].take().and_then(|(raw, _): (Option<Raw>, _)| raw).map(|raw| raw.shown());
            let all = before.into_iter().chain(entries).reduce(|before, entries| before + ", " + &entries);
            (given[index], list) = (Some((all.map(Raw::Text), measure)), Some((line.number, name)));
            continue;
        }
        if given[index].is_some() {
            dialogue.causes.push(format!(
                "Order, row {}: {} is a second line for {}.",
                line.number,
                quoted(&name),
                fields[index].label
            ));
        } else if measure.factor(&fields[index]).is_none() && line.get(values_in).is_some() {
            dialogue.causes.push(format!(
                "Order, row {}: {}",
                line.number,
                tables::wrong_unit(&name, &fields[index])
            ));
            measure = Measure::default();
        }
        given[index].get_or_insert((line.get(values_in).cloned(), measure));
    }
    for (at, (line, name)) in unknown.into_iter().enumerate() {
        let free = fields
            .iter()
            .zip(&given)
            .filter(|field| field.1.is_none() && lexicon.reads(field.0))
            .map(|field| field.0);
        match (at < MAX_COLUMNS).then(|| tables::misspelt(&name, free)).flatten() {
            Some(meant) => dialogue.causes.push(format!(
                "Order: There is no field {}. Did you mean “{}”?",
                quoted(&name),
                tables::heading(meant, "")
            )),
            None => unused.push(format!("row {} {}", line.number, quoted(&line.in_words()))),
        }
    }
    dialogue.warn_about("Order: Not used", unused);
    given
}

fn enter_setting(setting: usize, datum: &Datum, reading: &mut Reading) -> Result<(), String> {
    let operator = &mut reading.goals.operator;
    match (setting, datum) {
        (METHOD, Datum::Text(name)) => operator.method = method(name)?,
        (FORMAT, Datum::Number(format)) if *format > 1.0 => {
            return Err("This workbook is from a newer version of Relot.".into());
        }
        (GAMMA, Datum::Number(gamma)) => operator.gamma = *gamma,
        (WEIGHTS..GAMMA, Datum::Number(weight)) => {
            operator.weights[Goal::ALL[setting - WEIGHTS]] = thirds_restored(*weight)
        }
        (OFF.., Datum::Flag(off)) => operator.off[Goal::ALL[setting - OFF]] = *off,
        _ => {}
    }
    Ok(())
}

fn method(name: &str) -> Result<Method, String> {
    let known = Method::ALL.into_iter().find(|method| is_same_name(name, method.key()));
    known.ok_or_else(|| {
        format!("Must be one of {}, not {}.", Method::ALL.map(Method::key).join(", "), quoted(name))
    })
}

/// Spreadsheets keep 15 digits, which would turn the default weights into the user's own.
fn thirds_restored(weight: f64) -> f64 {
    if (weight - 1.0 / 3.0).abs() < 1e-14 { 1.0 / 3.0 } else { weight }
}
