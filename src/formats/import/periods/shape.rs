//! Whether a sheet holds periods at all, and how: across the top, or down a column.

use super::names::{PeriodName, SERIAL_DAYS, Step, is_weak};
use super::words::{PERIOD_HEADERS, QUANTITY_HEADERS, THE_PAST};
use crate::formats::grid::{Grid, Line, Raw};
use crate::formats::tables::words::{self, is_listed, mentions};
use crate::scenario::Table;
use std::ops::Range;

/// The header is among so many lines from the top, and so many lines under it tell what a column holds.
const TOP_LINES: usize = 20;
const LINES_EXAMINED: usize = 200;
const QUANTITIES: &str =
    "forecast,fcst,demand,return,receipt,capacit,qty,quantit,price,cost,stock,min,max,lock";

#[derive(Clone)]
pub struct Shape<'a> {
    pub grid: &'a Grid,
    /// The positions of the header's lines.
    pub header: Range<usize>,
    /// The columns that are periods, with their headers. None if the periods run down a column.
    pub across: Vec<(usize, &'a Raw)>,
    /// What the sheet says that its periods are.
    pub step: Option<Step>,
}

/// The words of a header before any brackets.
pub fn stem(header: &str) -> &str {
    header.split(['(', '[']).next().unwrap_or(header)
}

/// Higher for a header from an earlier list.
pub fn rank_in(header: &str, lists: &[&str]) -> Option<usize> {
    lists.iter().position(|list| is_listed(stem(header), list)).map(|at| lists.len() - at)
}

/// 0 for a date that is not known to be when something is due.
pub fn rank_as_period(header: &str) -> Option<usize> {
    rank_in(header, &PERIOD_HEADERS).or(mentions(header, "date,datum,week").then_some(0))
}

pub fn names_an_item(header: &str) -> bool {
    let tables = Table::LISTS.into_iter().filter(|table| !words::RESERVED_TABLES.contains(table));
    let lists = tables.flat_map(|table| [table.row_noun(), words::row_names(table).usual]);
    lists.chain([words::ITEM_HEADERS, "resource,line"]).any(|list| is_listed(stem(header), list))
}

impl<'a> Shape<'a> {
    /// A sheet that Relot has written has its header in its first line, and may have a single period.
    pub fn find(grid: &'a Grid, is_own: bool) -> Option<Self> {
        let top = || 0..grid.lines.len().min(if is_own { 1 } else { TOP_LINES });
        let down = top().find_map(|at| Self::down(grid, at));
        let above = top().take(down.as_ref().map_or(usize::MAX, |down| down.header.end));
        let grids = above
            .filter_map(|at| Self::across(grid, at, is_own))
            .filter(|shape| is_own || shape.distinct() > 1);
        // Under two dates in a title, there may be a list.
        let grids =
            grids.filter(|shape| down.as_ref().is_none_or(|down| down.header.start < shape.header.end));
        let best = grids.rev().max_by_key(|shape| (shape.distinct(), shape.precision()));
        best.or(down).or_else(|| (is_own && grid.lines.len() > 1).then(|| Self::find(grid, false)).flatten())
    }

    pub fn titles(&self) -> &'a [Line] {
        &self.grid.lines[..self.header.start]
    }

    pub fn body(&self) -> &'a [Line] {
        &self.grid.lines[self.header.end..]
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a Raw> + Clone + use<'a> {
        self.body().iter().take(LINES_EXAMINED).filter_map(move |line| line.get(column))
    }

    pub fn mostly(&self, column: usize, test: impl Fn(&Raw) -> bool) -> bool {
        2 * self.cells(column).filter(|raw| test(raw)).count() > self.cells(column).count()
    }

    /// In the lowest of the header's lines that has one. "Week" there names the line, and not the column.
    pub fn heading(&self, column: usize) -> String {
        let lines = self.grid.lines[self.header.clone()].iter().rev();
        let mut texts = lines.filter_map(|line| line.get(column)).map(Raw::shown);
        texts
            .find(|text| self.across.is_empty() || rank_in(text, &PERIOD_HEADERS).is_none())
            .unwrap_or_default()
    }

    pub fn headings(&self) -> impl Iterator<Item = String> + '_ {
        self.grid.lines[self.header.clone()].iter().flat_map(|line| &line.cells).map(|cell| cell.1.shown())
    }

    /// The sheet's name and its titles.
    pub fn captions(&self) -> impl Iterator<Item = String> + '_ {
        [self.grid.name.clone()].into_iter().chain(self.titles().iter().map(Line::in_words))
    }

    /// Whether it has a column of quantities beside its dates, or needs none.
    pub fn has_quantities(&self) -> bool {
        let is_one = |header: String| {
            rank_in(&header, &QUANTITY_HEADERS).is_some()
                || mentions(&header, "forecast,demand,return,receipt,capacit")
        };
        !self.across.is_empty()
            || !self.headings().any(|header| names_an_item(&header))
            || self.headings().any(is_one)
    }

    pub fn is_of_the_past(&self) -> bool {
        mentions(&self.grid.name, THE_PAST)
    }

    fn distinct(&self) -> usize {
        1 + self.across.windows(2).filter(|pair| pair[0].1 != pair[1].1).count()
    }

    fn precision(&self) -> Option<u8> {
        self.across
            .iter()
            .filter_map(|own| PeriodName::of(own.1, self.step, true))
            .map(PeriodName::precision)
            .max()
    }

    fn down(grid: &'a Grid, at: usize) -> Option<Self> {
        let (line, shape) =
            (&grid.lines[at], Self { grid, header: at..at + 1, across: Vec::new(), step: None });
        let is_firm = |raw: &Raw| !is_weak(raw) && PeriodName::of(raw, None, true).is_some();
        let has_quantity = line.cells.iter().any(|cell| {
            rank_in(&cell.1.shown(), &QUANTITY_HEADERS).is_some() || mentions(&cell.1.shown(), QUANTITIES)
        });
        let is_header = line.cells.len() > 1 && !line.cells.iter().any(|cell| is_firm(&cell.1));
        let holds_periods = |&column: &usize| {
            let header = line.shown(column);
            let step = Step::mentioned(&header).or(Some(Step::Day));
            let is_one = |raw: &Raw| {
                PeriodName::of(raw, step, true).is_some()
                    && (has_quantity || !is_weak(raw) || raw.as_number().is_some())
            };
            match rank_as_period(&header) {
                Some(0) => shape.mostly(column, is_firm),
                Some(_) => shape.mostly(column, is_one) && shape.cells(column).take(2).any(is_one),
                None => {
                    header.is_empty()
                        && column + 1 == line.cells[0].0
                        && shape.cells(column).next().is_some_and(is_firm)
                        && shape.mostly(column, is_firm)
                }
            }
        };
        let mut columns =
            line.cells[0].0.checked_sub(1).into_iter().chain(line.cells.iter().map(|cell| cell.0));
        // A title may have the same words as the header under it.
        let is_a_title = shape.body().first().is_some_and(|next| {
            let texts = || next.cells.iter().map(|cell| cell.1.shown());
            texts().any(|text| rank_in(&text, &PERIOD_HEADERS).is_some())
                && texts().any(|text| names_an_item(&text))
                && !next.in_words().contains(char::is_numeric)
        });
        (is_header && !is_a_title && columns.any(|column| holds_periods(&column))).then_some(shape)
    }

    fn across(grid: &'a Grid, at: usize, is_own: bool) -> Option<Self> {
        let line = &grid.lines[at];
        let mut shape = Self { grid, header: at..at + 1, across: Vec::new(), step: None };
        let is_week =
            |cell: &(usize, Raw)| matches!(PeriodName::of(&cell.1, None, true), Some(PeriodName::Week(_)));
        let corner = line.cells[0].1.shown();
        shape.step = (line.cells.iter().any(is_week).then_some(Step::Week))
            .or(has_serial_days(line).then_some(Step::Day))
            .or_else(|| {
                Step::mentioned(&corner).filter(|_| PeriodName::of(&line.cells[0].1, None, true).is_none())
            })
            .or_else(|| shape.captions().find_map(|caption| Step::mentioned(&caption)));
        shape.across = shape.periods_in(line);
        let (first, last) = (shape.across.first()?.0, shape.across.last()?.0);
        let beside = |line: &Line| {
            line.cells.iter().filter(|cell| cell.0 < first).map(|cell| cell.1.shown()).collect::<Vec<_>>()
        };
        let is_labelled = |line: &Line| {
            beside(line).iter().any(|text| names_an_item(text) || rank_as_period(text).is_some())
        };
        let is_unlabelled = |line: &Line| beside(line).is_empty();
        let has_bare_numbers = |periods: &[(usize, &Raw)]| {
            periods.iter().any(|own| own.1.as_number().is_some_and(|number| number < 1000.0))
        };
        if is_own {
            return Some(shape);
        }
        // Numbers with nothing to say what they are could be a row of quantities.
        let counts_from_one = shape.across.iter().find_map(|own| own.1.as_number()) == Some(1.0);
        let are_explained =
            is_labelled(line) || is_unlabelled(line) && (counts_from_one || shape.step.is_some());
        (are_explained || !has_bare_numbers(&shape.across)).then_some(())?;
        let is_of_header = |other: &Line| {
            let mut periods = shape.periods_in(other);
            periods.retain(|own| (first..=last).contains(&own.0));
            let has_values = other.cells.iter().any(|cell| (first..=last).contains(&cell.0));
            let names_them = 2 * periods.len() > shape.across.len();
            if has_bare_numbers(&periods) {
                names_them
                    && (beside(other).iter().any(|text| rank_as_period(text).is_some())
                        || other.number < line.number && is_unlabelled(other))
            } else {
                names_them || !has_values && beside(other).iter().any(|text| names_an_item(text))
            }
        };
        let start =
            at - grid.lines[..at].iter().rev().take(2).take_while(|other| is_of_header(other)).count();
        let end =
            at + 1 + grid.lines[at + 1..].iter().take(2).take_while(|other| is_of_header(other)).count();
        shape.header = start..end;
        // Two dates in a row of a list have more dates under them.
        let has_dates =
            shape.mostly(last, |raw| matches!(PeriodName::of(raw, None, true), Some(PeriodName::Day(_))));
        (!has_dates).then_some(shape)
    }

    /// Bare numbers name periods only if each follows the one before.
    fn periods_in(&self, line: &'a Line) -> Vec<(usize, &'a Raw)> {
        let named = line.cells.iter().filter(|cell| PeriodName::of(&cell.1, self.step, true).is_some());
        let mut periods: Vec<(usize, &Raw)> = named.map(|cell| (cell.0, &cell.1)).collect();
        let bare = |raw: &Raw| raw.as_number().filter(|&number| number < 1000.0);
        let numbers: Vec<f64> = periods.iter().filter_map(|own| bare(own.1)).collect();
        // A row of large quantities is no row of dates.
        let is_serial =
            |raw: &Raw| raw.as_number().is_some_and(|number| SERIAL_DAYS.contains(&(number as u32)));
        let are_days = has_serial_days(line);
        periods.retain(|own| are_days || !is_serial(own.1));
        // Beside them, "P-200" is a product.
        periods.retain(|own| numbers.is_empty() || bare(own.1).is_some() || !is_weak(own.1));
        let follows = |pair: &[f64]| {
            pair[1] == pair[0] + 1.0 || pair[1] == 1.0 && [12.0, 52.0, 53.0].contains(&pair[0])
        };
        if numbers.windows(2).all(follows) { periods } else { Vec::new() }
    }
}

/// Dates that have lost their format are numbers of days, a day, a week or a month apart.
fn has_serial_days(line: &Line) -> bool {
    let days: Vec<f64> = line.cells.iter().filter_map(|cell| cell.1.as_number()).collect();
    let are_apart = |pair: &[f64]| matches!(pair[1] - pair[0], 1.0 | 7.0 | 28.0..=31.0);
    days.len() > 1 && SERIAL_DAYS.contains(&(days[0] as u32)) && days.windows(2).all(are_apart)
}
