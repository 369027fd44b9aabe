//! Tells a total from a row. A part or a supplier can be called Total, so the word alone does not make one.

use super::{Outline, Sheet};
use crate::formats::grid::{Line, Raw};
use crate::formats::spellings::mentions_a_total;
use crate::import::values::rough_number;
use crate::import::words::words_of;

/// A total may be rounded to cents.
const ROUNDING: f64 = 0.011;

pub struct Totals<'o> {
    sheet: &'o Sheet<'o>,
    outline: &'o Outline<'o>,
    is_a_grid: bool,
    /// For each column, the sum since the last total, and of all rows.
    sums: Vec<[f64; 2]>,
    rows: usize,
    last: Option<&'o Line>,
}

impl<'o> Totals<'o> {
    pub fn new(sheet: &'o Sheet<'o>, outline: &'o Outline) -> Self {
        let is_a_grid = sheet.has_periods_across();
        Self { sheet, outline, is_a_grid, sums: vec![[0.0; 2]; outline.is_read.len()], rows: 0, last: None }
    }

    fn numbers<'l>(&self, line: &'l Line) -> impl Iterator<Item = &'l (usize, Raw)> + use<'l, 'o> {
        let outline = self.outline;
        line.cells.iter().filter(move |cell| outline.is_numeric[cell.0])
    }

    pub fn add(&mut self, row: &'o Line) {
        self.rows += 1;
        self.last = Some(row);
        for (column, raw) in self.numbers(row) {
            let number = rough_number(raw).unwrap_or(0.0);
            self.sums[*column].iter_mut().for_each(|sum| *sum += number);
        }
    }

    /// Whether the line is a total. If so, the next subtotal starts after it.
    pub fn ends_with(&mut self, line: &Line, is_last: bool) -> bool {
        let is_total = (self.rows > 0 || !self.outline.is_own) && self.is_total(line, is_last);
        if is_total {
            self.sums.iter_mut().for_each(|sum| sum[0] = 0.0);
        }
        is_total
    }

    fn adds_up(&self, (column, raw): &(usize, Raw)) -> bool {
        let is_a_sum = |number: f64| {
            number > 0.0 && self.sums[*column].iter().any(|sum| (sum - number).abs() < ROUNDING)
        };
        self.rows > 1 && (*raw == Raw::Uncomputed || rough_number(raw).is_some_and(is_a_sum))
    }

    fn is_total(&self, line: &Line, is_last: bool) -> bool {
        let Outline { names, is_own, is_known, .. } = self.outline;
        let present = names.iter().filter(|&&column| line.get(column).is_some()).count();
        let may_say_it = |column: &usize| names.contains(column) || present < names.len() || self.is_a_grid;
        let says_total = |(column, raw): &&(usize, Raw)| {
            may_say_it(column) && raw.as_text().is_some_and(|text| mentions_a_total(text) && !is_known(text))
        };
        let Some((column, label)) = line.cells.iter().find(says_total) else {
            // With no name at all, it may also be another price of the offer above.
            let is_unnamed = !names.is_empty()
                && present == 0
                && (is_last || self.numbers(line).count() == 1 || self.is_a_grid);
            let is_bare = || {
                line.cells.iter().all(|cell| cell.1.as_text().is_none() || rough_number(&cell.1).is_some())
            };
            let sums_up = || {
                self.numbers(line)
                    .all(|cell| self.adds_up(cell) || rough_number(&cell.1) == Some(0.0) && self.is_a_grid)
            };
            return is_unnamed
                && is_bare()
                && self.numbers(line).next().is_some()
                && (sums_up() || self.is_a_grid && self.rows == 1);
        };
        let label = label.shown();
        let others: Vec<String> =
            words_of(&label).into_iter().filter(|word| !mentions_a_total(word) && word != "grand").collect();
        let is_of_the_last = self
            .last
            .and_then(|last| last.get(*column))
            .is_some_and(|name| words_of(&name.shown()) == others);
        let adds_up = self.numbers(line).any(|cell| self.adds_up(cell));
        match names.len() {
            _ if !names.contains(column) => {
                present == 0 || !is_own && (others.is_empty() || present < names.len())
            }
            _ if *is_own => {
                present < names.len()
                    || names.len() == 1 && adds_up && !self.sheet.grid.named_rows.contains(&line.number)
            }
            1 => others.is_empty() || is_of_the_last || adds_up,
            needed => present < needed || others.is_empty() && adds_up,
        }
    }
}
