//! One sheet while it is read: its values, and then what changes their meaning.

use super::number_format::NumberFormat;
use crate::formats::grid::{Line, MAX_CELL_CHARS, MAX_COLUMNS, MAX_ROWS, Raw, indent_of, too_large};
use calamine::{Data, DataRef, Dimensions, Range};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// The end of the year 9999, as spreadsheets count days.
const LAST_DAY: f64 = 2_958_466.0;

/// A row and a column, from 0.
pub type Position = (u32, u32);

#[derive(Default)]
pub struct Sheet {
    /// In any order. Of two at one position, the later holds.
    cells: Vec<(Position, Raw)>,
    pub cells_left: usize,
    /// As the spreadsheet numbers them.
    pub hidden_rows: BTreeSet<usize>,
    pub named_rows: BTreeSet<usize>,
    pub merged: Vec<Dimensions>,
    pub counts_from_1904: bool,
    indents: BTreeMap<Position, usize>,
    copies: BTreeSet<Position>,
    rows_begun: usize,
}

/// What a formula's cell holds for its value.
#[derive(Clone, Copy, PartialEq)]
pub enum Stored {
    Nothing,
    EmptyText,
    Zero,
    Value,
}

impl Stored {
    pub fn of(value: &Data) -> Self {
        match value {
            Data::Empty => Stored::Nothing,
            Data::String(text) if text.is_empty() => Stored::EmptyText,
            Data::Int(0) | Data::Float(0.0) => Stored::Zero,
            _ => Stored::Value,
        }
    }
}

impl Sheet {
    pub fn new(cells_left: usize) -> Self {
        Self { cells_left, ..Self::default() }
    }

    fn insert(&mut self, position: Position, raw: Raw) -> Result<(), String> {
        if self.cells_left == 0 || position.1 as usize >= MAX_COLUMNS {
            return Err(too_large());
        }
        self.cells_left -= 1;
        self.cells.push((position, raw));
        Ok(())
    }

    fn sort(&mut self) {
        self.cells.reverse();
        self.cells.sort_by_key(|cell| cell.0);
        self.cells.dedup_by_key(|cell| cell.0);
    }

    fn put_text(&mut self, position: Position, text: &str) -> Result<(), String> {
        let Some(raw) = Raw::text(text) else { return Ok(()) };
        self.indent(position, indent_of(text));
        self.insert(position, raw)
    }

    pub fn indent(&mut self, position: Position, depth: usize) {
        if depth > 0 {
            *self.indents.entry(position).or_default() += depth;
        }
    }

    pub fn put(&mut self, position: Position, value: &Data) -> Result<(), String> {
        match value {
            Data::String(text) => self.put_text(position, text),
            _ => raw(value).map_or(Ok(()), |raw| self.insert(position, raw)),
        }
    }

    /// A shared text is cut short before it is copied, since any number of cells can point to a long one.
    /// A sheet with too many rows is refused before the rest of it is read.
    pub fn put_streamed(&mut self, position: Position, value: &DataRef) -> Result<(), String> {
        let begins_a_row = self.cells.last().is_none_or(|last| last.0.0 != position.0);
        self.rows_begun += usize::from(begins_a_row && *value != DataRef::Empty);
        match value {
            _ if self.rows_begun > MAX_ROWS => Err(too_large()),
            DataRef::SharedString(text) => self.put_text(position, text),
            DataRef::String(text) => self.put_text(position, text),
            _ => self.put(position, &value.clone().into()),
        }
    }

    pub fn put_name(&mut self, position: Position, name: &str) -> Result<(), String> {
        self.named_rows.insert((position.0 as usize).saturating_add(1));
        self.insert(position, Raw::Text(name.trim().chars().take(MAX_CELL_CHARS).collect()))
    }

    pub fn put_range(&mut self, range: &Range<Data>) -> Result<(), String> {
        let (top, left) = range.start().unwrap_or_default();
        (range.used_cells())
            .try_for_each(|(row, column, value)| self.put((top + row as u32, left + column as u32), value))
    }

    pub fn format(&mut self, position: Position, format: &NumberFormat) {
        let last = self.cells.len().checked_sub(1).filter(|&last| self.cells[last].0 == position);
        if let Some(at) = last.or_else(|| self.cells.binary_search_by_key(&position, |cell| cell.0).ok())
            && let Raw::Number(number) = self.cells[at].1
        {
            self.cells[at].1 = format.applied_to(number);
        }
    }

    pub fn hide(&mut self, row: u32) {
        if self.hidden_rows.len() < MAX_ROWS {
            self.hidden_rows.insert((row as usize).saturating_add(1));
        }
    }

    /// Programs that write formulas cannot compute them. They store nothing, 0 or an empty text, and
    /// some ask the spreadsheet to compute everything on opening.
    pub fn mark_formulas(
        &mut self,
        formulas: &[(Position, Stored)],
        asks_to_compute: bool,
    ) -> Result<(), String> {
        let none_has_a_value = formulas.iter().all(|formula| formula.1 != Stored::Value);
        for &(position, stored) in formulas {
            let raw = match stored {
                Stored::Value => continue,
                Stored::Nothing => Raw::Uncomputed,
                _ if asks_to_compute && none_has_a_value => Raw::Uncomputed,
                Stored::Zero if asks_to_compute || none_has_a_value => Raw::DoubtfulZero,
                _ => continue,
            };
            self.insert(position, raw)?;
        }
        Ok(())
    }

    /// A merged range holds its value in its first cell alone. One that runs along from the start of
    /// its row is a title or a remark, and is not repeated.
    fn spread_merged_values(&mut self) -> Result<(), String> {
        let own = self.cells.len();
        let last_row = self.cells.last().map_or(0, |cell| cell.0.0);
        for Dimensions { start, end } in std::mem::take(&mut self.merged) {
            let Ok(at) = self.cells[..own].binary_search_by_key(&start, |cell| cell.0) else { continue };
            let is_in_its_row = |other: usize| other < own && self.cells[other].0.0 == start.0;
            let starts_its_row = !is_in_its_row(at.wrapping_sub(1));
            let is_title = starts_its_row && end.1 > start.1 && (!is_in_its_row(at + 1) || start.1 == 0);
            if is_title || end.1 < start.1 {
                continue;
            }
            let range = (start.0..=end.0.min(last_row))
                .cartesian_product(start.1..=end.1.min(MAX_COLUMNS as u32 - 1));
            for position in range.skip(1) {
                self.insert(position, self.cells[at].1.clone())?;
                self.copies.insert(position);
            }
        }
        Ok(())
    }

    pub fn lines(&mut self) -> Result<Vec<Line>, String> {
        self.sort();
        if !self.merged.is_empty() {
            self.spread_merged_values()?;
            self.sort();
        }
        let mut lines: Vec<Line> = Vec::new();
        for (row, cells) in &std::mem::take(&mut self.cells).into_iter().chunk_by(|cell| cell.0.0) {
            let whole_row = (row, 0)..=(row, u32::MAX);
            let mut cells: Vec<(usize, Raw)> =
                cells.map(|(position, raw)| (position.1 as usize, raw)).collect();
            cells.shrink_to_fit();
            lines.push(Line {
                number: (row as usize).saturating_add(1),
                cells,
                fields: 0,
                indents: self
                    .indents
                    .range(whole_row.clone())
                    .map(|(position, &depth)| (position.1 as usize, depth))
                    .collect(),
                copies: self.copies.range(whole_row).map(|position| position.1 as usize).collect(),
            });
        }
        if lines.len() > MAX_ROWS { Err(too_large()) } else { Ok(lines) }
    }
}

fn raw(value: &Data) -> Option<Raw> {
    match value {
        Data::Int(whole) => Some(Raw::Number(*whole as f64)),
        Data::Float(float) if float.is_finite() => Some(Raw::Number(*float)),
        Data::Bool(flag) => Some(Raw::Flag(*flag)),
        Data::DateTime(moment) if moment.is_datetime() && (1.0..LAST_DAY).contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Some(Raw::Date(format!("{year:04}-{month:02}-{day:02}")))
        }
        Data::DateTimeIso(moment) => Some(Raw::Date(moment.chars().take("2027-01-04".len()).collect())),
        Data::DateTime(_) | Data::DurationIso(_) => Some(Raw::Unusable("a date".into())),
        Data::Error(error) => Some(Raw::Unusable(format!("the error {error}"))),
        Data::Float(_) => Some(Raw::Unusable("an overflow".into())),
        Data::Empty | Data::String(_) => None,
    }
}
