//! Reads each sheet as the table that is proposed for it, and shows its first rows.

use super::periods::{self, PeriodSheet};
use super::proposal::{self, Purpose};
use super::sources::Sheet;
use super::{Import, Reading, SheetPreview};
use crate::formats::dialogue::{Dialogue, topic};
use crate::formats::grid::Raw;
use crate::formats::number::Decimal;
use crate::formats::tables::{self, Assignment, Header, Layout, Lexicon, simplified, words};
use crate::scenario::Table;
use crate::text;
use std::cell::LazyCell;
use std::collections::HashMap;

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

    /// In the order of the tables, since a later one names the rows of an earlier.
    pub(super) fn read_tables(&self, reading: &mut Reading) {
        let Reading { draft, reader, dialogue, previews, .. } = reading;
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
        for purpose in Table::LISTS.map(Purpose::Table).into_iter().chain([Purpose::LeftOut]) {
            let mut sheets: Vec<&Sheet> = self.with_purpose(purpose).collect();
            sheets.sort_by_key(|sheet| {
                (
                    periods::titled(&sheet.grid.name).is_some(),
                    words::mentions(&sheet.grid.name, words::STOCK_SHEETS),
                )
            });
            for Sheet { grid, source } in sheets {
                let mut preview = SheetPreview {
                    name: grid.name.clone(),
                    questions: vec![proposal::question(grid, purpose, draft.plant.tables())],
                    ..Default::default()
                };
                if let Purpose::Table(table) = purpose
                    && let Some(sheet) =
                        draft.plant.has_calendar().then(|| PeriodSheet::find(grid, table)).flatten()
                {
                    let cells = grid.lines.iter().flat_map(|line| &line.cells).map(|cell| &cell.1);
                    reader.decimal =
                        answered_mark(dialogue).or_else(|| shown_mark(cells)).unwrap_or(marks[*source]);
                    sheet.read_into(draft, reader, dialogue);
                } else if let Purpose::Table(table) = purpose {
                    let is_plain =
                        self.sheets.len() == 1 || simplified(&grid.name) == simplified(table.title());
                    let label = if is_plain {
                        table.title().into()
                    } else {
                        text::shortened(&grid.name, 2 * CHARS_SHOWN)
                    };
                    let is_mentioned = |text: &str| {
                        sheets_by_text.get(text).is_some_and(|&only| only != Some(grid.name.as_str()))
                    };
                    let assignment = Assignment {
                        grid,
                        table,
                        label,
                        is_template: self.proposal.is_template,
                        is_mentioned: &is_mentioned,
                    };
                    let mut layout = Layout::new(assignment, &draft.plant, dialogue);
                    reader.decimal = answered_mark(dialogue)
                        .or_else(|| shown_mark(layout.numbers()))
                        .unwrap_or(marks[*source]);
                    preview.questions.extend(layout.read_into(draft, reader, dialogue));
                    let columns: Vec<usize>;
                    (columns, preview.columns) = layout.questions().unzip();
                    let first_lines = grid.lines[layout.first_row()..].iter().take(ROWS_SHOWN);
                    preview.rows = first_lines
                        .map(|line| columns.iter().map(|&column| shown(line.get(column))).collect())
                        .collect();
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

    /// For each text, the sheet that has it, or nothing if several have.
    fn sheets_by_text(&self) -> HashMap<&'a str, Option<&'a str>> {
        let mut sheets = HashMap::new();
        for Sheet { grid, .. } in
            Table::LISTS.into_iter().flat_map(|table| self.with_purpose(Purpose::Table(table)))
        {
            for text in grid.lines.iter().flat_map(|line| &line.cells).filter_map(|cell| cell.1.as_text()) {
                let only = sheets.entry(text).or_insert(Some(grid.name.as_str()));
                *only = only.filter(|&name| name == grid.name);
            }
        }
        sheets
    }
}

fn shown(raw: Option<&Raw>) -> String {
    match raw {
        Some(Raw::Labelled(number, label)) => text::money(*number, label),
        _ => text::shortened(&raw.map(Raw::shown).unwrap_or_default(), CHARS_SHOWN),
    }
}
