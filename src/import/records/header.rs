//! Finds the header: under any titles, and with a row of units or of groups above or below it.

use super::periods::Across;
use crate::formats::grid::{Grid, Line, Raw};
use crate::import::lexicon::{Lexicon, is_numeric};
use crate::import::values::{Measure, Step, count, has_a_number};
use crate::import::words::is_listed;
use std::ops::Range;

const MOST_TITLE_ROWS: usize = 50;

#[derive(Clone, Default)]
pub struct Heading {
    /// The column's words in all the header's rows.
    pub name: String,
    /// The same row by row, and which of them is in the row with the names.
    pub parts: Vec<String>,
    pub main: Option<usize>,
    /// Whether the header's top row is blank here, so that a group's name from the left may hold.
    pub is_under_a_blank: bool,
    /// The period that it names, if periods run across the sheet.
    pub period: Option<String>,
}

#[derive(Default)]
pub struct Header {
    pub headings: Vec<Heading>,
    /// The positions of its lines. A list may have none.
    pub lines: Range<usize>,
    pub step: Option<Step>,
}

fn is_known(text: &str) -> bool {
    Lexicon::of_any().find(text).is_some()
}

fn heads_numbers(text: &str) -> Option<bool> {
    Lexicon::of_any().find(text).map(|found| is_numeric(found.field))
}

fn is_unit(text: &str) -> bool {
    Measure::of(text).is_a_unit()
}

fn starts_with_digit(raw: &Raw) -> bool {
    raw.as_text().is_none_or(|text| text.starts_with(|c: char| c.is_ascii_digit()))
}

impl Header {
    /// The line that names the most columns. Failing that, the first line if it has no numbers, or none.
    pub fn find(grid: &Grid, is_own: bool) -> Self {
        let lines = &grid.lines;
        let names: Vec<usize> = lines.iter().take(MOST_TITLE_ROWS).map(names_in).collect();
        let is_as_written = is_own
            && lines
                .first()
                .is_some_and(|first| names[0] > 0 && (first.cells.len() > 1 || grid.width() == 1));
        let best = (0..names.len())
            .rev()
            .filter(|&at| names[at] > 0)
            .max_by_key(|&at| (names[at], lines[at].cells.len()));
        let best = if is_as_written && (names[0] > 1 || grid.width() == 1) { Some(0) } else { best };
        let across = match is_as_written && grid.name.contains(" - ") {
            true => Across::in_own_sheet(grid),
            false => Across::find(grid, best.filter(|&at| names[at] > 1)).filter(|_| !is_as_written),
        };
        if let Some(across) = across {
            return Self::of_periods(grid, across);
        }
        let is_words = |line: &Line| line.cells.iter().all(|cell| !starts_with_digit(&cell.1));
        let first_of_words = || {
            let is_it = |pair: &[Line]| {
                is_words(&pair[0]) && !is_words(&pair[1]) && 2 * pair[0].cells.len() > pair[1].cells.len()
            };
            lines.windows(2).take(MOST_TITLE_ROWS).position(is_it)
        };
        let Some(main) = best.or_else(first_of_words) else {
            return Self { headings: vec![Heading::default(); grid.width()], ..Self::default() };
        };
        let start = main - usize::from(main > 0 && is_above(&lines[main - 1], &lines[main]));
        let below = lines[main + 1..].iter().take(2);
        let below = below
            .take_while(|line| is_below(line, &lines[main]) && !(is_own && is_own_row(line, &lines[main])));
        let end = main + 1 + below.count();
        let headings =
            (0..grid.width()).map(|column| heading(&lines[start..end], column, main - start)).collect();
        Self { headings, lines: start..end, step: None }
    }

    fn of_periods(grid: &Grid, Across { lines, periods, step }: Across) -> Self {
        let mut headings = vec![Heading::default(); grid.width()];
        for (column, heading) in headings.iter_mut().enumerate() {
            let period = periods.iter().find(|period| period.0 == column).map(|period| period.1.clone());
            // "Week" there names its line, and not the column.
            let mut texts =
                grid.lines[lines.clone()].iter().rev().filter_map(|line| line.get(column)).map(Raw::shown);
            let name = period
                .clone()
                .or_else(|| texts.find(|text| !super::periods::labels_periods(text)))
                .unwrap_or_default();
            *heading =
                Heading { parts: vec![name.clone()], main: Some(0), name, period, is_under_a_blank: false };
        }
        Self { headings, lines, step }
    }
}

/// How many columns it names. A row of the list may have such words too, but it has numbers beside them.
fn names_in(line: &Line) -> usize {
    let texts = || line.cells.iter().filter_map(|cell| cell.1.as_text());
    // "Supplier:" labels the value beside it.
    let is_label = |text: &str| text.ends_with(':') && !texts().all(|text| text.ends_with(':'));
    let known = texts().filter(|text| !is_label(text) && is_known(text)).count();
    let has_values =
        line.cells.iter().any(|cell| !matches!(cell.1, Raw::Text(_)) || cell.1.as_number().is_some());
    let starts_with_a_name = line.cells[0].1.as_text().is_some_and(is_known);
    if has_values && !starts_with_a_name { known / 3 } else { known }
}

/// A title starts where the table does, and a row of the header stands over its later columns.
fn is_above(line: &Line, main: &Line) -> bool {
    let completes = |(column, raw): &(usize, Raw)| {
        let (upper, lower) = (raw.shown(), main.shown(*column));
        match lower.as_str() {
            "" => is_known(&upper),
            _ if is_unit(&upper) => heads_numbers(&lower) == Some(true),
            _ => is_known(&format!("{upper} {lower}")),
        }
    };
    let is_a_currency =
        |text: &str| Lexicon::of_any().find(text).is_some_and(|found| found.field.key == "currency");
    let is_caption = line.cells.iter().any(|cell| cell.1.shown().ends_with(':'))
        || line.cells[0].1.as_text().is_some_and(is_a_currency);
    let is_merged_with_it = line.cells[0] == main.cells[0] && line.cells != main.cells;
    !is_caption
        && (line.cells[0].0 > main.cells[0].0 && line.number + 1 == main.number
            || line.cells.len() > 1 && (is_merged_with_it || line.cells.iter().any(completes)))
}

fn is_below(line: &Line, main: &Line) -> bool {
    let names_a_row = line.get(main.cells[0].0).is_some_and(|first| {
        let first = first.shown();
        first != main.cells[0].1.shown()
            && !is_listed(&first, "unit,units,uom,text,name,no,number,code")
            && !first.starts_with(['(', '[', '-'])
    });
    let new_cells = || line.cells.iter().filter(|cell| main.get(cell.0) != Some(&cell.1));
    let is_wording = |(column, raw): &(usize, Raw)| {
        raw.as_text().is_some_and(|text| {
            let above = main.shown(*column);
            let has_a_value = text
                .trim_start_matches(|c: char| !c.is_alphanumeric())
                .starts_with(|c: char| c.is_ascii_digit());
            let names_it = is_known(text)
                || is_known(&format!("{above} {text}"))
                || heads_numbers(&above) != Some(false) && is_unit(text);
            text.ends_with('+') || !has_a_value && names_it
        })
    };
    let has_a_value =
        new_cells().any(|cell| starts_with_digit(&cell.1) && !cell.1.shown().contains(['+', '-', '–']));
    // The quantities of price breaks, under one "Price".
    let are_quantities = new_cells().count() > 1
        && new_cells().all(|cell| count(&cell.1.shown()).is_some())
        && new_cells()
            .skip(1)
            .all(|cell| main.get(cell.0).is_none_or(|above| main.get(cell.0 - 1) == Some(above)));
    let is_a_rule = line
        .cells
        .iter()
        .all(|cell| cell.1.shown().len() > 2 && cell.1.shown().chars().all(|c| "-=:".contains(c)));
    is_a_rule || !names_a_row && (are_quantities || !has_a_value && new_cells().any(is_wording))
}

/// Relot's own header is one line. So a name under it starts a row even if it is "-" or "Code", unless units stand
/// where the row's numbers would.
fn is_own_row(line: &Line, main: &Line) -> bool {
    let is_a_unit = |(column, raw): &(usize, Raw)| {
        heads_numbers(&main.shown(*column)) == Some(true) && !has_a_number(raw) && is_unit(&raw.shown())
    };
    line.get(main.cells[0].0).is_some() && !line.cells.iter().any(is_a_unit)
}

/// `main` is the position in `stack` of the line with the names.
fn heading(stack: &[Line], column: usize, main: usize) -> Heading {
    let mut parts: Vec<(usize, String)> = stack.iter().map(|line| line.shown(column)).enumerate().collect();
    parts.retain(|part| part.1.chars().any(|c| !"-=:".contains(c)));
    parts.dedup_by(|lower, upper| lower.1 == upper.1);
    let main = parts.iter().position(|part| part.0 == main);
    let parts: Vec<String> = parts.into_iter().map(|part| part.1).collect();
    let name = parts.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    Heading { name, parts, main, is_under_a_blank: stack[0].get(column).is_none(), period: None }
}
