//! A new plant's order: from its Order sheet, where each line is a field's name with its value beside it, and
//! from the user's answers. A list, such as the holidays, may have several lines.

use crate::formats::grid::{Grid, MAX_CELL_CHARS, MAX_COLUMNS, Raw};
use crate::formats::workbook::settings::{FORMAT, GAMMA, METHOD, OFF, WEIGHTS};
use crate::fuzzy::{Goal, Goals, Method};
use crate::import::columns::Trust;
use crate::import::dialogue::{Dialogue, Question, Weight, some_of, topic};
use crate::import::facts::Spelling;
use crate::import::lexicon::Lexicon;
use crate::import::subject::{DEMAND, Subject};
use crate::import::values::{Datum, Measure, Setting};
use crate::import::words::headers::is_everyday;
use crate::import::words::is_same_name;
use crate::import::{Import, calendar};
use crate::scenario::{Attribute, Blank, Cell, Place, Plant, Table, Value};
use crate::text::quoted;
use std::collections::BTreeSet;

/// What a plant with no Order sheet is asked for.
const ASKED: [(&str, &str); 4] = [
    ("demand", "Products to make"),
    ("due_days", "Due in (days)"),
    ("name", "Name"),
    ("currency", "Currency"),
];

/// A field's cell, and what its name says about it.
type Given = Option<(Option<Raw>, Measure)>;

#[derive(Default)]
pub struct OrderRead {
    pub states_currency: bool,
    /// Where a mistake is named already.
    pub faulty: BTreeSet<Place>,
}

pub(in crate::import) fn read(
    import: &Import,
    plant: &mut Plant,
    goals: &mut Goals,
    spelling: &Spelling,
    dialogue: &mut Dialogue,
) -> OrderRead {
    let (sheet, is_whole) = (import.sheet_of(Subject::Order), import.proposal.trust == Trust::Own);
    let (fields, cell) = (&Lexicon::of(Subject::Order).fields, |key| Cell::at(Table::Order, 0, key));
    let mut given =
        sheet.map_or(vec![None; fields.len()], |sheet| lines(sheet.grid, fields, is_whole, dialogue));
    let in_sheet = |given: &[Given], key| {
        given[cell(key).column].as_ref().and_then(|given| given.0.as_ref()).map(Raw::shown)
    };
    let has_dates = import.sheet_of(DEMAND).is_some();
    let has_products = has_dates
        || import.sheet_of(Subject::List(Table::Products)).is_some_and(|sheet| sheet.grid.lines.len() > 1);
    let has_calendar = has_dates || in_sheet(&given, "periods").is_some();
    let is_replaced = |key| key == "demand" && has_products || key == "due_days" && has_calendar;
    let stem = import
        .files
        .first()
        .filter(|_| sheet.is_none() && import.files.len() == 1)
        .and_then(|file| file.name.rsplit_once('.'));
    stem.into_iter().for_each(|(stem, _)| plant.set(cell("name"), Value::Text(stem)));
    for (key, label) in ASKED.into_iter().filter(|asked| !is_whole && !is_replaced(asked.0)) {
        let answer = in_sheet(&given, key).unwrap_or_else(|| plant.get(cell(key)).in_words(None));
        dialogue.ask(Question::new(&topic::value("", key), label, &answer).weighing(Weight::Choice));
    }
    let states_currency =
        given[cell("currency").column].is_some() || dialogue.answer(&topic::value("", "currency")).is_some();
    let (mut reader, mut faulty) =
        (spelling.reader(sheet.map_or(0, |sheet| sheet.file), ""), BTreeSet::new());
    for (column, field) in fields.iter().enumerate() {
        let field = &Attribute {
            blank: if is_replaced(field.key) { Blank::Unset("none") } else { field.blank },
            ..*field
        };
        // A calendar that is made from the demand reads its own answers.
        let is_of_calendar =
            has_dates && !is_whole && calendar::ASKED.iter().any(|asked| asked.0 == field.key);
        let datum = match (
            dialogue.answer(&topic::value("", field.key)).filter(|_| !is_of_calendar).and_then(Raw::text),
            given[column].take(),
        ) {
            (Some(typed), _) => reader.read_typed(field, &typed),
            (None, Some((raw, measure))) => {
                reader.read(field, raw.as_ref(), &Setting { measure, ..Setting::default() })
            }
            (None, None) if field.is_required() && !import.sheets.is_empty() => {
                Err("This is missing.".into())
            }
            (None, None) => continue,
        };
        let cell = Cell { table: Table::Order, row: 0, column };
        let entered = datum.and_then(|datum| match column.checked_sub(Table::Order.columns().len()) {
            Some(setting) => enter_setting(setting, &datum, goals),
            None => {
                plant.set(cell, datum.value());
                Ok(())
            }
        });
        if let Err(cause) = entered {
            let asked = ASKED.iter().find(|asked| asked.0 == field.key && sheet.is_none());
            dialogue.causes.push(format!("Order, {}: {cause}", asked.map_or(field.label, |asked| asked.1)));
            faulty.insert(Place::Cell(cell));
        }
    }
    reader.note_conversions("Order", dialogue);
    OrderRead { states_currency, faulty }
}

fn lines(grid: &Grid, fields: &[Attribute], is_whole: bool, dialogue: &mut Dialogue) -> Vec<Given> {
    let mut given = vec![None; fields.len()];
    let is_read = |field: &Attribute| is_whole || !is_everyday(Table::Order, field.key);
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
        let found = Lexicon::of(Subject::Order).find(&name).filter(|found| is_read(found.field));
        let Some((index, mut measure)) = found
            .and_then(|found| Some((fields.iter().position(|field| field == found.field)?, found.measure)))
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
        } else if fields[index].kind.unit().is_some()
            && !measure.fits(&fields[index])
            && line.get(values_in).is_some()
        {
            dialogue.causes.push(format!(
                "Order, row {}: The unit of {} cannot be turned into that of {}.",
                line.number,
                quoted(&name),
                fields[index].heading("")
            ));
            measure = Measure::default();
        }
        given[index].get_or_insert((line.get(values_in).cloned(), measure));
    }
    for (at, (line, name)) in unknown.into_iter().enumerate() {
        let free = fields
            .iter()
            .zip(&given)
            .filter(|field| field.1.is_none() && is_read(field.0))
            .map(|field| field.0);
        match (at < MAX_COLUMNS).then(|| Lexicon::misspelt(&name, free)).flatten() {
            Some(meant) => dialogue.causes.push(format!(
                "Order: There is no field {}. Did you mean “{}”?",
                quoted(&name),
                meant.heading("")
            )),
            None => unused.push(format!("row {} {}", line.number, quoted(&line.in_words()))),
        }
    }
    dialogue.warnings.extend((!unused.is_empty()).then(|| format!("Order: Not used: {}.", some_of(unused))));
    given
}

fn enter_setting(setting: usize, datum: &Datum, goals: &mut Goals) -> Result<(), String> {
    let operator = &mut goals.operator;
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
