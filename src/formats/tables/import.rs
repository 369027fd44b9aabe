//! One table from CSV or pasted cells, merged into a plant, with a preview of what changes.

use super::{Header, Line, Raw, Reading, decimal_mark};
use crate::formats::number::Decimal;
use crate::formats::{Refusal, csv};
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::{Cell, Fault, Network, Place, Plant, Table, Value};
use crate::text;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The user's answers. What is absent is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub table: Option<Table>,
    pub assigned: Option<Vec<Option<usize>>>,
    pub decimal: Option<Decimal>,
    pub in_percent: Option<bool>,
    pub removes_others: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub table: Table,
    /// For each column of the file, its name and first value.
    pub columns: Vec<String>,
    pub assigned: Vec<Option<usize>>,
    pub outcome: Result<(Rc<Plant>, Sheet), Refusal>,
}

pub fn preview(plant: &Rc<Plant>, bytes: &[u8], choices: &Choices) -> Result<Preview, Refusal> {
    let (mut lines, fallback) = csv::read(bytes)?;
    respell_known_names(plant, &mut lines);
    let fit = |table: &Table| {
        let header = Header::find(&lines, table.columns());
        (header.matched(), std::cmp::Reverse(table.columns().len()))
    };
    let table = choices.table.or(Table::LISTS.into_iter().max_by_key(fit)).unwrap_or(Table::Offers);
    let mut header = Header::find(&lines, table.columns());
    let mut doubts = header.doubts(table.columns());
    if let Some(assigned) = choices.assigned.as_ref().filter(|assigned| assigned.len() == header.names.len())
    {
        (header.assigned, doubts) = (
            assigned.iter().map(|column| column.filter(|&column| column < table.columns().len())).collect(),
            Vec::new(),
        );
    }
    let mut reading = Reading {
        table,
        lines: &lines[header.depth..],
        header: &header,
        decimal: fallback,
        in_percent: choices.in_percent,
    };
    reading.decimal = choices.decimal.unwrap_or_else(|| decimal_mark(reading.cells(), fallback));

    let column = |(source, name): (usize, &String)| {
        let first =
            reading.lines.iter().find_map(|line| line.get(source)).map(Raw::shown).unwrap_or_default();
        let name = if name.is_empty() { format!("Column {}", source + 1) } else { text::shortened(name, 30) };
        format!("{name}: {}", text::shortened(&first, 16))
    };
    let outcome =
        if doubts.is_empty() { merge(plant, &reading, choices.removes_others) } else { Err(Refusal(doubts)) };
    Ok(Preview {
        table,
        columns: header.names.iter().enumerate().map(column).collect(),
        assigned: header.assigned.clone(),
        outcome,
    })
}

/// A doubled or no-break space cannot be seen, so it must not make a known name a new one.
fn respell_known_names(plant: &Plant, lines: &mut [Line]) {
    let spaced = |name: &str| name.split_whitespace().collect::<Vec<_>>().join(" ");
    let names_in =
        |table: Table| (0..plant.rows(table).count()).flat_map(move |row| plant.row_key(table, row));
    let names: BTreeSet<&str> = Table::LISTS.into_iter().flat_map(names_in).collect();
    let by_spacing: HashMap<String, &str> = names.iter().map(|&name| (spaced(name), name)).collect();
    for (_, raw) in lines.iter_mut().flat_map(|line| &mut line.cells) {
        if let Raw::Text(text) = raw
            && !names.contains(text.as_str())
            && let Some(&name) = by_spacing.get(&spaced(text))
        {
            *text = name.to_owned();
        }
    }
}

fn key_of(plant: &Plant, table: Table, row: usize) -> String {
    plant.row_key(table, row).join("\0")
}

/// A row with known names is updated, in the columns that the file has. Any other row is added.
fn merge(before: &Rc<Plant>, reading: &Reading, removes_others: bool) -> Result<(Rc<Plant>, Sheet), Refusal> {
    let table = reading.table;
    let lacking = |count: usize, why: &str| match &reading.missing(count)[..] {
        [] => Ok(()),
        labels => Err(Refusal::because(format!("No column is assigned to {}, {why}.", text::listed(labels)))),
    };
    lacking(table.key_columns(), "which tells the rows apart")?;
    if let Some(fault) = table.check_size(reading.rows().count()) {
        return Err(Refusal::because(fault.on_page(before)));
    }

    let mut plant = Plant::clone(before);
    let mut known: HashMap<String, usize> =
        (0..before.rows(table).count()).map(|row| (key_of(before, table, row), row)).collect();
    let (mut faults, mut sources) = (Vec::new(), HashMap::<usize, &Line>::new());
    for line in reading.rows() {
        let mut alone = Plant::default();
        alone.rows_mut(table).append();
        reading.enter(&mut alone, line, 0, &mut Vec::new());
        let row = known.remove(&key_of(&alone, table, 0)).unwrap_or_else(|| {
            plant.rows_mut(table).append();
            plant.rows(table).count() - 1
        });
        reading.enter(&mut plant, line, row, &mut faults);
        sources.insert(row, line);
    }
    if sources.is_empty() {
        return Err(Refusal::because("There are no rows under the header."));
    }
    if plant.rows(table).count() > before.rows(table).count() {
        lacking(usize::MAX, "which new rows need")?;
    }

    let line_number =
        |of: Table, row: usize| sources.get(&row).filter(|_| of == table).map_or(row + 1, |line| line.number);
    let is_from_file = |fault: &Fault| match fault.place {
        Place::Cell(cell) => cell.table == table && sources.contains_key(&cell.row),
        place => place == Place::Table(table),
    };
    let invalid = Network::new(Rc::new(plant.clone())).err().into_iter().flatten().filter(is_from_file);
    let faults = Fault::merged(faults, invalid);
    if !faults.is_empty() {
        return Err(Refusal::listing(faults.iter().map(|fault| fault.in_sheet(&plant, &line_number))));
    }
    let gone: Vec<usize> =
        (0..before.rows(table).count()).filter(|row| removes_others && !sources.contains_key(row)).collect();
    let changes = changes(before, &plant, table, &gone);
    gone.iter().rev().for_each(|&row| plant.rows_mut(table).delete(row));
    Ok((Rc::new(plant), changes))
}

fn changes(before: &Plant, after: &Plant, table: Table, gone: &[usize]) -> Sheet {
    let mut sheet = Sheet::new("What will change", &["Change", "Row", "Field", "Before", "After"], []);
    let mut note = |what: &str, row: usize, rest: [String; 3]| {
        sheet.rows.push(
            [what.to_owned(), after.row_name(table, row)].into_iter().chain(rest).map(Entry::Text).collect(),
        );
    };
    for row in 0..after.rows(table).count() {
        let cells = (table.key_columns()..table.columns().len()).map(|column| Cell { table, row, column });
        if row >= before.rows(table).count() {
            let values = cells.filter(|&cell| after.get(cell) != Value::Absent).map(|cell| after.shown(cell));
            note("Added", row, [String::new(), String::new(), values.collect::<Vec<_>>().join(" · ")]);
            continue;
        }
        for cell in cells.filter(|&cell| before.get(cell) != after.get(cell)) {
            note("Changed", row, [cell.described().label.to_owned(), before.shown(cell), after.shown(cell)]);
        }
    }
    gone.iter().for_each(|&row| note("Removed", row, Default::default()));
    sheet
}
