//! The second stage: a grid as one header over rows that each state something, without titles and totals.

mod header;
mod periods;
mod rows;
mod totals;

pub use header::Heading;
pub use rows::{Body, Outline};

use super::values::{DayOrder, PeriodName, Step, date_of_serial, has_a_number};
use crate::formats::grid::{Grid, Line, Raw};
use header::Header;
use std::cell::OnceCell;

/// Of a column's cells, enough to tell what it holds.
const CELLS_EXAMINED: usize = 300;
/// A column with more different values holds no states.
const MOST_STATES: usize = 25;
const LONGEST_LABEL: usize = 60;

pub struct Sheet<'a> {
    pub grid: &'a Grid,
    /// The positions of its file, and its own among all sheets.
    pub file: usize,
    pub index: usize,
    header: Header,
    samples: Vec<Vec<&'a Raw>>,
    states: Vec<Vec<&'a Raw>>,
    counts: Vec<usize>,
    /// Each guess at what the sheet holds asks these of each column.
    holds_numbers: Vec<OnceCell<bool>>,
    holds_dates: Vec<OnceCell<bool>>,
}

impl<'a> Sheet<'a> {
    /// `is_own` if it is one of a whole scenario's, as Relot writes them.
    pub fn new(grid: &'a Grid, file: usize, index: usize, is_own: bool) -> Self {
        let header = Header::find(grid, is_own);
        let width = header.headings.len();
        let (mut samples, mut states) = (vec![Vec::new(); width], vec![Vec::new(); width]);
        let mut counts = vec![0; width];
        for (column, raw) in grid.lines[header.lines.end..].iter().flat_map(|line| &line.cells) {
            counts[*column] += 1;
            if samples[*column].len() < CELLS_EXAMINED {
                samples[*column].push(raw);
            }
            if states[*column].len() <= MOST_STATES && !states[*column].contains(&raw) {
                states[*column].push(raw);
            }
        }
        let [holds_numbers, holds_dates] = [(); 2].map(|()| vec![OnceCell::new(); width]);
        Self { grid, file, index, header, samples, states, counts, holds_numbers, holds_dates }
    }

    pub fn name(&self) -> &'a str {
        &self.grid.name
    }

    /// What messages call it.
    pub fn label(&self) -> String {
        crate::text::shortened(self.name(), LONGEST_LABEL)
    }

    pub fn headings(&self) -> &[Heading] {
        &self.header.headings
    }

    pub fn has_header(&self) -> bool {
        !self.header.lines.is_empty()
    }

    pub fn has_periods_across(&self) -> bool {
        self.headings().iter().any(|heading| heading.period.is_some())
    }

    /// What the sheet says that the periods across it are.
    pub fn step(&self) -> Option<Step> {
        self.header.step
    }

    pub fn titles(&self) -> &'a [Line] {
        &self.grid.lines[..self.header.lines.start]
    }

    pub fn header_lines(&self) -> &'a [Line] {
        &self.grid.lines[self.header.lines.clone()]
    }

    pub fn lines(&self) -> &'a [Line] {
        &self.grid.lines[self.header.lines.end..]
    }

    /// Its name and its titles.
    pub fn captions(&self) -> impl Iterator<Item = String> + '_ {
        [self.grid.name.clone()].into_iter().chain(self.titles().iter().map(Line::in_words))
    }

    /// The first of those that are not empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a Raw> + Clone + '_ {
        self.samples[column].iter().copied()
    }

    pub fn is_empty(&self, column: usize) -> bool {
        self.counts[column] == 0
    }

    pub fn has_blanks(&self, column: usize) -> bool {
        self.counts[column] < self.lines().len()
    }

    /// Its different values, if they are few.
    pub fn states(&self, column: usize) -> Option<&[&'a Raw]> {
        Some(&self.states[column][..]).filter(|states| states.len() <= MOST_STATES)
    }

    /// Whether it tells any rows apart.
    pub fn varies(&self, column: usize) -> bool {
        self.states[column].len() > usize::from(!self.has_blanks(column))
    }

    pub fn has_repeats(&self, column: usize) -> bool {
        let cells = &self.samples[column];
        cells.iter().enumerate().any(|(at, raw)| cells[..at].contains(raw))
    }

    /// Whether most of a column's cells pass the test. A total or a remark may be among them.
    pub fn mostly(&self, column: usize, test: impl Fn(&Raw) -> bool) -> bool {
        2 * self.cells(column).filter(|raw| test(raw)).count() > self.samples[column].len()
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        *self.holds_numbers[column].get_or_init(|| self.mostly(column, has_a_number))
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        let is_a_date = |raw: &Raw| matches!(PeriodName::of(&raw.shown(), None), Some(PeriodName::Day(_)));
        *self.holds_dates[column].get_or_init(|| self.mostly(column, is_a_date))
    }

    /// Whether its numbers only count the rows, by ones or by tens.
    pub fn holds_positions(&self, column: usize) -> bool {
        let numbers: Option<Vec<f64>> = self.cells(column).map(Raw::as_number).collect();
        numbers.is_some_and(|numbers| {
            let counts_by = |step: f64| {
                let follows =
                    |pair: &[f64]| pair[1] == pair[0] + step || pair[1] <= pair[0] && pair[1] % step == 0.0;
                numbers.first() == Some(&step) && numbers.windows(2).all(follows)
            };
            counts_by(1.0) || counts_by(10.0)
        })
    }

    /// A cell of a column of dates as text. One that has lost its format is a number of days.
    pub fn date_text(&self, raw: &Raw) -> String {
        let date = raw.as_number().and_then(|serial| date_of_serial(serial, self.grid.counts_from_1904));
        date.map_or_else(|| raw.shown(), |date| date.to_string())
    }

    /// The one that any of its dates shows.
    pub fn day_order(&self) -> Option<DayOrder> {
        let texts = self
            .samples
            .iter()
            .flatten()
            .filter_map(|raw| raw.as_text())
            .filter(|text| text.matches(['/', '-']).count() == 2);
        PeriodName::order_of(texts.filter_map(|text| PeriodName::of(text, None)))
    }
}
