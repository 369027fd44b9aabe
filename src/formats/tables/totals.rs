//! Tells a total from a row. A part or a supplier can be called Total, so the word alone does not make one.

use super::lexicon::Role;
use super::words::{TOTALS, has_word, is_listed};
use super::{Layout, values};
use crate::formats::grid::{Line, Raw};

/// A total may be rounded to cents.
const ROUNDING: f64 = 0.011;

pub struct Totals<'a> {
    layout: &'a Layout<'a>,
    /// The fields and columns of the names that every row needs.
    names: Vec<(usize, usize)>,
    /// For each column, the sum since the last total, and of all rows.
    sums: Vec<[f64; 2]>,
    rows: usize,
}

impl<'a> Totals<'a> {
    pub fn new(layout: &'a Layout<'a>, keys: &[(usize, usize)]) -> Self {
        let names = keys.iter().copied().filter(|key| layout.lexicon.fields[key.0].is_required()).collect();
        Self { layout, names, sums: vec![[0.0; 2]; layout.columns.len()], rows: 0 }
    }

    fn numbers<'l>(&self, line: &'l Line) -> impl Iterator<Item = &'l (usize, Raw)> + use<'l, 'a> {
        let layout = self.layout;
        line.cells.iter().filter(move |cell| layout.lexicon.is_numeric(layout.columns[cell.0].role))
    }

    pub fn add(&mut self, row: &Line) {
        self.rows += 1;
        for (column, raw) in self.numbers(row) {
            let number = values::rough_number(raw).unwrap_or(0.0);
            self.sums[*column].iter_mut().for_each(|sum| *sum += number);
        }
    }

    /// Whether the line is a total. If so, the next subtotal starts after it.
    pub fn ends_with(&mut self, line: &Line, is_last: bool) -> bool {
        let is_total = self.rows > 0 && self.is_total(line, is_last);
        if is_total {
            self.sums.iter_mut().for_each(|sum| sum[0] = 0.0);
        }
        is_total
    }

    fn adds_up(&self, (column, raw): &(usize, Raw)) -> bool {
        let is_a_sum = |number: f64| {
            number > 0.0 && self.sums[*column].iter().any(|sum| (sum - number).abs() < ROUNDING)
        };
        self.rows > 1 && (*raw == Raw::Uncomputed || values::rough_number(raw).is_some_and(is_a_sum))
    }

    fn is_total(&self, line: &Line, is_last: bool) -> bool {
        let layout = self.layout;
        let is_known = |column: usize, text: &str| {
            self.names.iter().any(|name| name.1 == column && layout.known_name(name.0, text).is_some())
        };
        let says_total = |(column, raw): &&(usize, Raw)| {
            raw.as_text().is_some_and(|text| has_word(text, TOTALS) && !is_known(*column, text))
        };
        let names = || self.names.iter().filter_map(|name| line.get(name.1));
        let Some((column, label)) = line.cells.iter().find(says_total) else {
            // With no name at all, it may also be another price of the offer above.
            let is_unnamed = !self.names.is_empty()
                && names().next().is_none()
                && (is_last || !layout.has(Role::BreakUnits));
            return is_unnamed
                && self.numbers(line).next().is_some()
                && self.numbers(line).all(|cell| self.adds_up(cell));
        };
        let is_a_name = self.names.iter().any(|name| name.1 == *column);
        let (is_the_word, adds_up) =
            (is_listed(&label.shown(), TOTALS), self.numbers(line).any(|cell| self.adds_up(cell)));
        match self.names.len() {
            _ if !is_a_name => names().next().is_none(),
            1 if layout.is_template => {
                adds_up && !layout.is_named_elsewhere(line) && !layout.grid.named_rows.contains(&line.number)
            }
            1 => is_the_word || adds_up,
            needed => names().count() < needed || is_the_word && adds_up && !layout.is_template,
        }
    }
}
