//! Values by period: a grid with the periods across, or rows of item, date and quantity.

use super::period_names::{Calendar, PeriodName};
use crate::formats::dialogue::{self, Dialogue, topic};
use crate::formats::grid::{Grid, Line, Raw};
use crate::formats::tables::words::{self, is_listed, mentions};
use crate::formats::tables::{CellReader, Draft, KnownNames, Lexicon, Role, Setting, is_same_name};
use crate::formats::workbook::title_by_period;
use crate::scenario::{Attribute, Blank, Cell, Table, Value};
use crate::text::{self, quoted};
use std::collections::{BTreeMap, HashMap};

/// The header is among so many lines from the top.
const TOP_LINES: usize = 10;
/// Of these fields, two values for a period add up, and none is 0.
const FLOWS: [&str; 3] = ["demand", "returns", "receipts"];

enum Shape {
    /// The columns that are periods.
    Across(Vec<usize>),
    Down {
        period: usize,
        value: usize,
    },
}

pub struct PeriodSheet<'a> {
    grid: &'a Grid,
    table: Table,
    column: usize,
    /// The position of its line.
    header: usize,
    /// For each of the table's key fields, the sheet's column.
    keys: Vec<Option<usize>>,
    shape: Shape,
}

fn varying(table: Table) -> impl Iterator<Item = (usize, &'static Attribute)> {
    table.columns().iter().enumerate().filter(|field| field.1.varies)
}

/// The table and the column of a sheet that is named as Relot names them.
pub fn titled(name: &str) -> Option<(Table, usize)> {
    let fields = Table::LISTS.into_iter().flat_map(|table| varying(table).map(move |field| (table, field.0)));
    fields.into_iter().find(|&(table, column)| is_same_name(name, &title_by_period(table, column)))
}

impl<'a> PeriodSheet<'a> {
    /// Nothing if the sheet is an ordinary table.
    pub fn find(grid: &'a Grid, table: Table) -> Option<Self> {
        let (lexicon, usual) = (Lexicon::of_whole_table(table, ""), varying(table).next()?.0);
        let field_of = |raw: &Raw| match lexicon.find(&raw.shown())?.role {
            Role::Field(field) => Some(field),
            _ => None,
        };
        let own = titled(&grid.name).filter(|title| title.0 == table).map(|title| title.1);
        let named =
            own.or(varying(table).find(|field| mentions(&grid.name, field.1.key)).map(|field| field.0));
        grid.lines.iter().take(TOP_LINES).enumerate().find_map(|(header, line)| {
            let column_that =
                |fits: &dyn Fn(&Raw) -> bool| line.cells.iter().find(|cell| fits(&cell.1)).map(|cell| cell.0);
            let mut keys: Vec<_> =
                (0..table.key_columns()).map(|key| column_that(&|raw| field_of(raw) == Some(key))).collect();
            keys[0] =
                Some(keys[0].or_else(|| column_that(&|raw| is_listed(&raw.shown(), words::ITEM_HEADERS)))?);
            let varies = |raw: &Raw| field_of(raw).filter(|&field| table.columns()[field].varies);
            let (shape, field) = match column_that(&|raw| is_listed(&raw.shown(), words::PERIOD_HEADERS)) {
                Some(period) => {
                    let value = column_that(&|raw| varies(raw).is_some())
                        .or_else(|| column_that(&|raw| is_listed(&raw.shown(), words::AMOUNT_HEADERS)))?;
                    (Shape::Down { period, value }, line.get(value).and_then(varies))
                }
                None => {
                    let periods = line.cells.iter().filter(|cell| PeriodName::of(&cell.1).is_some());
                    let periods: Vec<usize> = periods.map(|cell| cell.0).collect();
                    // Numbers across a price list are quantities, unless they count from 1.
                    let counts = |(index, &column): (usize, &usize)| {
                        line.get(column)
                            .and_then(Raw::as_number)
                            .is_none_or(|number| number == (index + 1) as f64)
                    };
                    (periods.len() > usize::from(own.is_none()) && periods.iter().enumerate().all(counts))
                        .then_some(())?;
                    (Shape::Across(periods), None)
                }
            };
            Some(Self { grid, table, column: field.or(named).unwrap_or(usual), header, keys, shape })
        })
    }

    fn header(&self) -> &'a Line {
        &self.grid.lines[self.header]
    }

    /// Each value of a line, with what names its period.
    fn values(&self, line: &'a Line) -> Vec<(Option<&'a Raw>, Option<&'a Raw>)> {
        match &self.shape {
            Shape::Across(columns) => {
                columns.iter().map(|&column| (self.header().get(column), line.get(column))).collect()
            }
            Shape::Down { period, value } => vec![(line.get(*period), line.get(*value))],
        }
    }

    fn mention_unused(&self, dialogue: &mut Dialogue) {
        let is_used = |column: usize| {
            self.keys.contains(&Some(column))
                || match &self.shape {
                    Shape::Across(columns) => columns.contains(&column),
                    Shape::Down { period, value } => [*period, *value].contains(&column),
                }
        };
        let cells = self.grid.lines[self.header..].iter().flat_map(|line| &line.cells);
        let unused: BTreeMap<usize, ()> =
            cells.filter(|cell| !is_used(cell.0)).map(|cell| (cell.0, ())).collect();
        let column = |&column: &usize| {
            format!(
                "column {} {}",
                crate::formats::grid::column_letters(column),
                quoted(&self.header().shown(column))
            )
        };
        let above = self.grid.lines[..self.header]
            .iter()
            .map(|line| format!("row {} {}", line.number, quoted(&line.in_words())));
        let unused: Vec<String> = unused.keys().map(column).chain(above).collect();
        dialogue.warnings.extend(
            (!unused.is_empty())
                .then(|| format!("{}: Not used: {}.", self.grid.name, dialogue::some_of(unused))),
        );
    }

    /// The row that a line names, by the key fields that the sheet has. Nothing if it is to be left out.
    fn row_of(
        &self,
        line: &Line,
        rows: &mut RowsByKey,
        draft: &mut Draft,
        dialogue: &Dialogue,
    ) -> Result<Option<usize>, String> {
        let names: Vec<String> = self.keys.iter().flatten().map(|&column| line.shown(column)).collect();
        let spelt = rows.known.find(&names[0]).unwrap_or(&names[0]);
        let key: Vec<String> =
            [spelt.to_owned()].into_iter().chain(names[1..].iter().map(|name| name.to_lowercase())).collect();
        match (rows.rows.get(&key).map(Vec::as_slice), dialogue.answer(topic::UNKNOWN_NAMES)) {
            (Some(&[row]), _) => Ok(Some(row)),
            (Some(_), _) => Err(format!(
                "Several {} fit {}. Add a column for each of their names.",
                self.table.key(),
                quoted(&names.join(", "))
            )),
            (None, Some("skip")) => Ok(None),
            (None, Some("add")) if self.table.key_columns() == 1 && !key[0].is_empty() => {
                let row = draft.append(self.table, &self.grid.name, line.number);
                draft.plant.set(Cell { table: self.table, row, column: 0 }, Value::Text(&key[0]));
                rows.rows.insert(key, vec![row]);
                Ok(Some(row))
            }
            (None, _) => {
                Err(format!("There is no {} named {}.", self.table.row_noun(), quoted(&names.join(", "))))
            }
        }
    }

    pub fn read_into(&self, draft: &mut Draft, reader: &mut CellReader, dialogue: &mut Dialogue) {
        let (name, field) =
            (&self.grid.name, Attribute { blank: Blank::Unset(""), ..self.table.columns()[self.column] });
        let (lines, is_flow) = (&self.grid.lines[self.header + 1..], FLOWS.contains(&field.key));
        dialogue.causes.extend(self.grid.faults.iter().map(|fault| format!("{name}: {fault}")));
        let names =
            lines.iter().flat_map(|line| self.values(line)).filter_map(|value| PeriodName::of(value.0?));
        let calendar = Calendar::new(&draft.plant.order, names);
        let (mut rows, mut lists) =
            (RowsByKey::new(self, draft), BTreeMap::<usize, (usize, BTreeMap<usize, Option<f64>>)>::new());
        let (mut outside, mut skipped) = (Vec::new(), Vec::new());
        for line in lines {
            reader.exchange.place = (name.clone(), line.number);
            let read = self.row_of(line, &mut rows, draft, dialogue).and_then(|row| {
                let Some(row) = row else {
                    skipped.push(line.number);
                    return Ok(());
                };
                let list = &mut lists.entry(row).or_insert((line.number, BTreeMap::new())).1;
                for (period, raw) in self.values(line) {
                    let Some(period) = calendar.period_of(period)? else {
                        outside.extend(raw.map(|_| line.number));
                        continue;
                    };
                    let datum = reader.read(&field, raw, &Setting::default());
                    let value =
                        datum.map_err(|cause| format!("Period {}: {cause}", period + 1))?.value().number();
                    match list.insert(period, value).flatten() {
                        Some(before) if is_flow => {
                            _ = list.insert(period, Some(before + value.unwrap_or(0.0)))
                        }
                        Some(before) if Some(before) != value => {
                            return Err(format!("Period {} has another value already.", period + 1));
                        }
                        _ => {}
                    }
                }
                Ok(())
            });
            dialogue.causes.extend(read.err().map(|cause| format!("{name}, row {}: {cause}", line.number)));
        }
        for (&row, (line, list)) in &lists {
            let cell = Cell { table: self.table, row, column: self.column };
            let of_period = |period| match list.get(&period) {
                None | Some(None) if is_flow && field.key == "demand" => Some(0.0),
                None if !is_flow => draft.plant.get(cell).in_period(period),
                value => value.copied().flatten(),
            };
            let values: Vec<Option<f64>> = (0..calendar.periods).map(of_period).collect();
            draft.plant.set(cell, Value::ByPeriod(&values));
            draft.origins.entry((self.table, row)).or_insert((name.clone(), *line));
        }
        outside.dedup();
        for (lines, why) in [
            (outside, "What lies outside the calendar is left out"),
            (skipped, "Left out, since the plant does not have their names"),
        ] {
            dialogue
                .warnings
                .extend((!lines.is_empty()).then(|| format!("{name}: {why}: {}.", dialogue::rows(&lines))));
        }
        self.mention_unused(dialogue);
        reader.note_conversions(name, dialogue);
        if titled(name).is_none() {
            dialogue.notes.push(format!(
                "{name}: {} is read by period, for {}.",
                field.label,
                text::counted(lists.len(), self.table.row_noun())
            ));
        }
    }
}

/// A table's rows by the key fields that a sheet has. All but the first are in lower case.
struct RowsByKey {
    known: KnownNames,
    rows: HashMap<Vec<String>, Vec<usize>>,
}

impl RowsByKey {
    fn new(sheet: &PeriodSheet, Draft { plant, .. }: &Draft) -> Self {
        let mut rows = HashMap::<_, Vec<_>>::new();
        for row in 0..plant.rows(sheet.table).count() {
            let own = plant
                .row_key(sheet.table, row)
                .into_iter()
                .enumerate()
                .filter(|name| sheet.keys[name.0].is_some());
            let key = own.map(|(index, name)| if index == 0 { name.to_owned() } else { name.to_lowercase() });
            rows.entry(key.collect()).or_default().push(row);
        }
        Self { known: KnownNames::of(plant, sheet.table), rows }
    }
}
