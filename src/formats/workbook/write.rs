//! A scenario, or any tables, as a workbook. Text is always written as text, so that no name can become a formula.

use super::kept::Kept;
use super::settings::{GOAL_COLUMNS, SETTINGS};
use super::titles::sheet_names;
use super::{BY_PERIOD, GOALS_SHEET, NAME_FORMAT, limits, title_by_period};
use crate::formats::grid::Raw;
use crate::formats::spellings::{Spellings, mentions_a_total};
use crate::fuzzy::{Goal, Origin, Shape};
use crate::report::sheets::{self, Entry, Sheet};
use crate::scenario::{Cell, Co2Target, Kind, Plant, Scenario, Table, Unit, Value, listed_in};
use crate::text;
use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, XlsxError};

/// Asks for the spreadsheet's own way of showing a number, with all its digits.
const AS_IT_IS: usize = usize::MAX;

pub fn sheets(sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    write(sheets, &|_| false).map_err(unwritten)
}

fn unwritten(error: XlsxError) -> String {
    format!("The workbook could not be written: {error}")
}

/// `offering` are the suppliers of the offers, whose spelling the reader gives to any name like theirs.
fn could_be_misread(name: &str, offering: &Spellings) -> bool {
    mentions_a_total(name)
        || Raw::text(name).map(|raw| raw.shown()).unwrap_or_default() != name
        || offering.find(name).is_some_and(|known| &**known != name)
}

fn write(sheets: &[Sheet], needs_a_mark: &dyn Fn(&str) -> bool) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let heading =
        Format::new().set_bold().set_background_color(0xedf1f3).set_border_bottom(FormatBorder::Thin);
    let as_text = Format::new().set_num_format("@");
    let as_date = Format::new().set_num_format("yyyy-mm-dd");
    let as_name = Format::new().set_num_format(NAME_FORMAT);
    let with_decimals = |decimals: usize| match decimals {
        AS_IT_IS => Format::new(),
        _ => Format::new().set_num_format(format!("#,##0.{}", "0".repeat(decimals)).trim_end_matches('.')),
    };
    for (sheet, name) in sheets.iter().zip(sheet_names(sheets.iter().map(|sheet| sheet.title.as_str()))) {
        let page = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        for (column, name) in (0..).zip(&sheet.header) {
            let cells = sheet.rows.iter().filter_map(|row| row.get(usize::from(column)));
            let widest = cells
                .clone()
                .map(|entry| if let Entry::Text(text) = entry { text.chars().count() } else { 12 })
                .chain([name.chars().count()])
                .max();
            let is_text = cells.clone().all(|entry| matches!(entry, Entry::Text(_) | Entry::Empty));
            page.set_column_width(column, widest.unwrap_or(0).clamp(8, 50) as f64 + 3.0)?;
            page.write_string_with_format(
                0,
                column,
                name,
                &heading.clone().set_align(if is_text { FormatAlign::Left } else { FormatAlign::Right }),
            )?;
        }
        for (row, entries) in (1..).zip(&sheet.rows) {
            for (column, entry) in (0..).zip(entries) {
                match entry {
                    Entry::Text(text) => {
                        let format = if needs_a_mark(text) { &as_name } else { &as_text };
                        page.write_string_with_format(row, column, text, format)?
                    }
                    Entry::Number(number, decimals) | Entry::Change(number, decimals) => {
                        page.write_number_with_format(row, column, *number, &with_decimals(*decimals))?
                    }
                    Entry::Share(share) => page.write_number_with_format(
                        row,
                        column,
                        *share,
                        &Format::new().set_num_format("0.00%"),
                    )?,
                    Entry::Date(text) => match ExcelDateTime::parse_from_str(text) {
                        Ok(date) => page.write_datetime_with_format(row, column, date, &as_date)?,
                        // A workbook has no dates before 1900.
                        Err(_) => page.write_string_with_format(row, column, text, &as_text)?,
                    },
                    Entry::Empty => continue,
                };
            }
        }
    }
    workbook.save_to_buffer()
}

fn number(number: f64) -> Entry {
    Entry::Number(number, AS_IT_IS)
}

/// A plain number under a "(%)" heading, unless that would not read back as the very same share.
fn share(share: f64, kind: Kind) -> Entry {
    let percent = text::shifted(share, 2);
    if text::shifted(percent, -2) != share || (kind == Kind::Yield && percent <= 1.0) {
        Entry::Share(share)
    } else {
        number(percent)
    }
}

fn entry(plant: &Plant, cell: Cell) -> Entry {
    match (plant.get(cell), cell.described().kind) {
        (Value::Number(value), kind) if kind.unit() == Some(Unit::Share) => share(value, kind),
        (Value::Number(value), _) => number(value),
        (Value::Absent, _) => Entry::Empty,
        (Value::ByPeriod(_), _) => Entry::text(BY_PERIOD),
        (value, _) => Entry::Text(value.in_words(None)),
    }
}

/// Refuses one that Relot could not read again.
pub fn scenario(scenario: &Scenario) -> Result<Vec<u8>, String> {
    let all = sheets_of(scenario);
    limits::check_sheets(&all)?;
    let offering: Spellings = scenario.plant.offers.iter().map(|offer| &offer.supplier).collect();
    let bytes = write(&all, &|name| could_be_misread(name, &offering)).map_err(unwritten)?;
    limits::check_file(&bytes).map(|()| bytes)
}

pub(super) fn sheets_of(scenario: &Scenario) -> Vec<Sheet> {
    let (plant, mut all) = (&scenario.plant, vec![order(scenario)]);
    for &table in plant.tables() {
        let columns = plant.columns(table);
        let row =
            |row: usize| (0..columns.len()).map(|column| entry(plant, Cell { table, row, column })).collect();
        let header = columns.iter().map(|column| column.heading(&plant.order.currency)).collect();
        all.push(Sheet {
            title: table.title().into(),
            header,
            rows: (0..plant.rows(table).count()).map(row).collect(),
        });
        all.extend(
            (0..columns.len())
                .map(|column| by_period(plant, table, column))
                .filter(|sheet| !sheet.rows.is_empty()),
        );
    }
    all.push(goals(scenario));
    all.extend(scenario.imported.as_deref().map(Kept::sheet));
    all.extend((scenario.target != Co2Target::default()).then(|| scenario.target.sheet()));
    all
}

/// The rows that have a list in this column, with the periods across.
fn by_period(plant: &Plant, table: Table, column: usize) -> Sheet {
    let row = |row: usize| {
        let Value::ByPeriod(values) = plant.get(Cell { table, row, column }) else { return None };
        let names = plant.row_key(table, row).into_iter().map(Entry::text);
        Some(names.chain(values.iter().map(|value| value.map_or(Entry::Empty, number))).collect::<Vec<_>>())
    };
    let rows: Vec<_> = (0..plant.rows(table).count()).filter_map(row).collect();
    let names = table.columns()[..table.key_columns()].iter().map(|key| key.label.to_owned());
    let periods = (table.key_columns()..rows.first().map_or(0, Vec::len))
        .zip(0..)
        .map(|(_, period)| plant.period_name(period));
    Sheet { title: title_by_period(table, column), header: names.chain(periods).collect(), rows }
}

fn order(Scenario { plant, goals, .. }: &Scenario) -> Sheet {
    let columns = plant.columns(Table::Order);
    let own = (0..columns.len()).map(|column| entry(plant, Cell { table: Table::Order, row: 0, column }));
    let operator = &goals.operator;
    let shares = [operator.weights.cost, operator.weights.co2, operator.weights.lead_time, operator.gamma]
        .map(|value| share(value, Kind::Amount(Unit::Share)));
    let off = Goal::ALL.map(|goal| Entry::Text(Value::Flag(operator.off[goal]).in_words(None)));
    let values =
        own.chain([Entry::text(operator.method.key())]).chain(shares).chain([number(1.0)]).chain(off);
    let (mut rows, mut dates) = (Vec::new(), Vec::new());
    for (column, value) in columns.iter().chain(&SETTINGS).zip(values) {
        let row = |value: Entry| vec![Entry::Text(column.heading("")), value];
        match value {
            // One cell would not hold them all. They come last, where more can be typed under them.
            Entry::Text(list) if column.kind == Kind::Dates => {
                dates.extend(listed_in(&list).map(Entry::text).map(row))
            }
            value => rows.push(row(value)),
        }
    }
    Sheet::new(Table::Order.title(), &["Field", "Value"], rows.into_iter().chain(dates))
}

fn goals(Scenario { plant, goals, .. }: &Scenario) -> Sheet {
    let given = Goal::ALL.into_iter().filter(|&goal| goals[goal].origin == Origin::Given);
    let rows = given.flat_map(|goal| {
        let shape = match goals[goal].shape {
            Some(Shape::Exponential(s)) => vec![Entry::text("exponential"), number(s)],
            Some(Shape::Hyperbolic) => vec![Entry::text("hyperbolic")],
            None => Vec::new(),
        };
        goals[goal].points.iter().enumerate().map(move |(index, point)| {
            let name = Entry::Text(sheets::heading(goal, &plant.order.currency));
            [
                &[name, number(point.value), share(point.satisfaction, Kind::Amount(Unit::Share))][..],
                if index == 0 { &shape[..] } else { &[] },
            ]
            .concat()
        })
    });
    Sheet {
        title: GOALS_SHEET.into(),
        header: GOAL_COLUMNS.iter().map(|column| column.heading("")).collect(),
        rows: rows.collect(),
    }
}
