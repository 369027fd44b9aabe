//! Reads each sheet as what is proposed for it, and shows its first rows.

use super::periods::{Calendar, PeriodSheet, Shape, Subject, Surroundings, dates_in};
use super::proposal::{self, Purpose};
use super::sources::Sheet;
use super::{Import, Reading, SheetPreview};
use crate::formats::dialogue::{Dialogue, Question, topic};
use crate::formats::grid::{Grid, Line, Raw};
use crate::formats::number::Decimal;
use crate::formats::tables::{self, Assignment, Header, Layout, Lexicon, simplified, words};
use crate::scenario::Table;
use crate::text;
use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

const ROWS_SHOWN: usize = 4;
const CHARS_SHOWN: usize = 30;

/// The decimal mark that all the numbers written as text agree on, if any shows one.
fn shown_mark<'a>(cells: impl Iterator<Item = &'a Raw>) -> Option<Decimal> {
    let mut marks = cells.filter_map(tables::clue);
    let first = marks.next()?;
    Some(match first {
        _ if marks.any(|mark| mark != first) => Decimal::Unknown,
        ',' => Decimal::Comma,
        _ => Decimal::Point,
    })
}

fn answered_mark(dialogue: &Dialogue) -> Option<Decimal> {
    match dialogue.answer(topic::DECIMAL)? {
        "point" => Some(Decimal::Point),
        "comma" => Some(Decimal::Comma),
        _ => None,
    }
}

impl<'a> Import<'a> {
    /// The mark in the tables of one file.
    pub(super) fn decimal_mark(&self, source: usize, dialogue: &Dialogue) -> Decimal {
        let of_source =
            || self.sheets.iter().zip(&self.proposal.purposes).filter(move |sheet| sheet.0.source == source);
        let numbers = of_source().flat_map(|(Sheet { grid, .. }, purpose)| {
            let lexicon = Lexicon::of_table(
                if let Purpose::Table(table) = purpose { *table } else { Table::Order },
                "",
            );
            let header = Header::find(grid, &lexicon);
            let is_numeric: Vec<bool> = header
                .headings
                .iter()
                .map(|heading| heading.found.as_ref().is_some_and(|found| lexicon.is_numeric(found.role)))
                .collect();
            grid.lines[header.end..]
                .iter()
                .flat_map(|line| &line.cells)
                .filter(move |cell| is_numeric[cell.0])
                .map(|cell| &cell.1)
        });
        let has_commas = of_source().any(|sheet| sheet.0.grid.delimiter == Some(b','));
        answered_mark(dialogue).or_else(|| shown_mark(numbers)).unwrap_or(if has_commas {
            Decimal::PointOrComma
        } else {
            Decimal::Unknown
        })
    }

    /// A sheet comes after those whose rows it names, and a capacity before the times that are counted against it.
    fn purposes_in_order(&self) -> Vec<Purpose> {
        use Table::*;
        let stages: [&[Table]; 4] = [
            &[Products],
            &[Cores],
            &[Components, Offers, Suppliers, Machines, Assemblers],
            &[Routes, Bill, Builds, Recoveries, Steps, Substitutes, OpenOrders],
        ];
        let stage_of = |subject: &Subject| match subject.table {
            Products => 0,
            Cores => 1,
            Machines | Assemblers => 2,
            _ => 3,
        };
        let mut purposes = Vec::new();
        for (stage, tables) in stages.into_iter().enumerate() {
            purposes.extend(tables.iter().copied().map(Purpose::Table));
            purposes.extend(
                self.subjects()
                    .into_iter()
                    .filter(|subject| stage_of(subject) == stage)
                    .map(Purpose::ByPeriod),
            );
        }
        purposes.push(Purpose::LeftOut);
        purposes
    }

    /// The plant's own, or else one that is made from the sheets of demand.
    fn calendar(&self, Reading { draft, dialogue, .. }: &mut Reading) -> Option<Calendar> {
        let own = Calendar::of(&draft.plant.order);
        if self.subjects().is_empty() || self.proposal.is_template {
            return own;
        }
        let demand = self.subjects().into_iter().find(|subject| subject.is_demand());
        let sheet = |subject, Sheet { grid, .. }: &'a Sheet| {
            Some(PeriodSheet::new(shape(grid)?, subject, &draft.plant, &|_| false, dialogue))
        };
        let sheets: Vec<PeriodSheet> = demand
            .into_iter()
            .flat_map(|subject| {
                self.with_purpose(Purpose::ByPeriod(subject)).filter_map(move |own| sheet(subject, own))
            })
            .collect();
        if let Some(own) = own {
            return Some(own.lengthened_for(&sheets, &mut draft.plant, dialogue));
        }
        let made = demand.and_then(|_| Calendar::made_from(&sheets, &mut draft.plant.order, dialogue));
        if demand.is_none() {
            let names =
                self.subjects().into_iter().flat_map(|subject| self.with_purpose(Purpose::ByPeriod(subject)));
            let cause = "It has values by period, and the scenario has no calendar. Import the demand first, which makes one.";
            dialogue.causes.extend(names.map(|sheet| format!("{}: {cause}", sheet.grid.name)));
        }
        draft.unread.extend(made.is_none().then_some(Table::Order));
        made
    }

    pub(super) fn read_tables(&self, reading: &mut Reading) {
        let calendar = self.calendar(reading);
        let Reading { draft, reader, dialogue, previews, lists, .. } = reading;
        let rates = [
            ("header", "as the header says"),
            ("percent", "percentages: 5"),
            ("fraction", "fractions: 0.05"),
        ];
        reader.in_percent = dialogue
            .answer(topic::PERCENT)
            .filter(|&answer| answer != rates[0].0)
            .map(|answer| answer == rates[1].0);
        let sheets_by_text = LazyCell::new(|| self.sheets_by_text());
        let marks: Vec<Decimal> = (0..=self.sheets.last().map_or(0, |sheet| sheet.source))
            .map(|source| self.decimal_mark(source, dialogue))
            .collect();
        let texts =
            LazyCell::new(|| [Table::Routes, Table::Builds].map(|table| (table, self.texts_of(table))));
        let names = |table: Table, text: &str| texts.iter().any(|own| own.0 == table && own.1.contains(text));
        let around = Surroundings { is_template: self.proposal.is_template, names: &names };
        for purpose in self.purposes_in_order() {
            let mut sheets: Vec<&Sheet> = self.with_purpose(purpose).collect();
            sheets.sort_by_key(|sheet| words::mentions(&sheet.grid.name, words::STOCK_SHEETS));
            for Sheet { grid, source } in sheets {
                let mut preview = SheetPreview {
                    name: grid.name.clone(),
                    questions: vec![proposal::question(grid, purpose)],
                    ..Default::default()
                };
                let is_mentioned = |text: &str| {
                    sheets_by_text.get(text).is_some_and(|&only| only != Some(grid.name.as_str()))
                };
                if let Purpose::ByPeriod(subject) = purpose {
                    match shape(grid)
                        .map(|shape| PeriodSheet::new(shape, subject, &draft.plant, &is_mentioned, dialogue))
                    {
                        Some(sheet) => {
                            reader.decimal = answered_mark(dialogue)
                                .or_else(|| shown_mark(sheet.numbers()))
                                .unwrap_or(marks[*source]);
                            preview.questions.extend(sheet.sole_item(&draft.plant, dialogue));
                            sheet.read_into(calendar.as_ref(), lists, &around, draft, reader, dialogue);
                            show(&mut preview, sheet.questions(), sheet.shape.body());
                        }
                        None if grid.lines.is_empty() && grid.faults.is_empty() => {}
                        None => {
                            let cause = "No dates or numbers of periods run across its top or down a column."
                                .to_owned();
                            dialogue.causes.extend(
                                grid.faults
                                    .iter()
                                    .chain([&cause])
                                    .map(|cause| format!("{}: {cause}", grid.name)),
                            );
                        }
                    }
                } else if let Purpose::Table(table) = purpose {
                    let is_plain =
                        self.sheets.len() == 1 || simplified(&grid.name) == simplified(table.title());
                    let label = if is_plain {
                        table.title().into()
                    } else {
                        text::shortened(&grid.name, 2 * CHARS_SHOWN)
                    };
                    let assignment = Assignment {
                        grid,
                        table,
                        label,
                        is_template: self.proposal.is_template,
                        is_aimed: self.proposal.is_aimed,
                        is_mentioned: &is_mentioned,
                    };
                    let mut layout = Layout::new(assignment, &draft.plant, dialogue);
                    reader.decimal = answered_mark(dialogue)
                        .or_else(|| shown_mark(layout.numbers()))
                        .unwrap_or(marks[*source]);
                    reader.dates = dates_in(&layout.dates().collect::<Vec<_>>(), &grid.name, dialogue);
                    preview.questions.extend(layout.read_into(draft, reader, dialogue));
                    show(&mut preview, layout.questions(), &grid.lines[layout.first_row()..]);
                }
                previews.push(preview);
            }
        }
        if !previews.is_empty() {
            let marks = [
                ("shown", "as the numbers show"),
                ("point", "point: 1,500.25"),
                ("comma", "comma: 1.500,25"),
            ];
            for (topic, label, options, doubt) in [
                (topic::DECIMAL, "Decimal mark", marks, "thousands mark"),
                (topic::PERCENT, "Rates without a % sign", rates, "% sign"),
            ] {
                let is_pressing = dialogue.answer(topic).is_some()
                    || dialogue.causes.iter().any(|cause| cause.contains(doubt));
                dialogue.choose(topic, label, &options, is_pressing);
            }
        }
    }

    fn texts_of(&self, table: Table) -> HashSet<&'a str> {
        self.with_purpose(Purpose::Table(table)).flat_map(|sheet| sheet.grid.texts()).collect()
    }

    /// For each text, the sheet that has it, or nothing if several have.
    fn sheets_by_text(&self) -> HashMap<&'a str, Option<&'a str>> {
        let mut sheets = HashMap::new();
        let used = self.sheets.iter().zip(&self.proposal.purposes).filter(|sheet| sheet.1.list().is_some());
        for (Sheet { grid, .. }, _) in used {
            for text in grid.texts() {
                let only = sheets.entry(text).or_insert(Some(grid.name.as_str()));
                *only = only.filter(|&name| name == grid.name);
            }
        }
        sheets
    }
}

fn shape(grid: &Grid) -> Option<Shape<'_>> {
    Shape::find(grid, Subject::titled(&grid.name).is_some())
}

fn show(preview: &mut SheetPreview, questions: impl Iterator<Item = (usize, Question)>, lines: &[Line]) {
    let columns: Vec<usize>;
    (columns, preview.columns) = questions.unzip();
    let row = |line: &Line| columns.iter().map(|&column| shown(line.get(column))).collect();
    preview.rows = lines.iter().take(ROWS_SHOWN).map(row).collect();
}

fn shown(raw: Option<&Raw>) -> String {
    match raw {
        Some(Raw::Labelled(number, label)) => text::money(*number, label),
        _ => text::shortened(&raw.map(Raw::shown).unwrap_or_default(), CHARS_SHOWN),
    }
}
