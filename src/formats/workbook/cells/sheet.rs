//! One sheet while it is read: its values, and then what changes their meaning.

use super::number_format::NumberFormat;
use crate::formats::grid::{Line, MAX_CELL_CHARS, MAX_COLUMNS, MAX_ROWS, Raw, too_large};
use calamine::{Data, DataRef, Dimensions, Range};
use std::collections::{BTreeMap, BTreeSet};

/// The end of the year 9999, as spreadsheets count days.
const LAST_DAY: f64 = 2_958_466.0;

/// A row and a column, from 0.
pub type Position = (u32, u32);

#[derive(Default)]
pub struct Sheet {
    cells: BTreeMap<Position, Raw>,
    pub cells_left: usize,
    /// As the spreadsheet numbers them.
    pub hidden_rows: BTreeSet<usize>,
    pub named_rows: BTreeSet<usize>,
    pub merged: Vec<Dimensions>,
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
        self.cells.insert(position, raw);
        Ok(())
    }

    pub fn put(&mut self, position: Position, value: &Data) -> Result<(), String> {
        raw(value).map_or(Ok(()), |raw| self.insert(position, raw))
    }

    /// A shared text is cut short before it is copied, since any number of cells can point to a long one.
    pub fn put_streamed(&mut self, position: Position, value: &DataRef) -> Result<(), String> {
        match value {
            DataRef::SharedString(text) => Raw::text(text).map_or(Ok(()), |raw| self.insert(position, raw)),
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
        if let Some(raw) = self.cells.get_mut(&position)
            && let Raw::Number(number) = *raw
        {
            *raw = format.applied_to(number);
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
        let last_row = self.cells.last_key_value().map_or(0, |(position, _)| position.0);
        for Dimensions { start, end } in std::mem::take(&mut self.merged) {
            let Some(raw) = self.cells.get(&start).cloned() else { continue };
            let starts_its_row = self.cells.range((start.0, 0)..start).next().is_none();
            let is_alone = self.cells.range((start.0, 0)..=(start.0, u32::MAX)).count() == 1;
            let is_title = starts_its_row && end.1 > start.1 && (is_alone || start.1 == 0);
            if is_title || end.1 < start.1 {
                continue;
            }
            for row in start.0..=end.0.min(last_row) {
                for column in start.1..=end.1.min(MAX_COLUMNS as u32 - 1) {
                    self.insert((row, column), raw.clone())?;
                }
            }
        }
        Ok(())
    }

    pub fn lines(&mut self) -> Result<Vec<Line>, String> {
        self.spread_merged_values()?;
        let mut lines: Vec<Line> = Vec::new();
        for ((row, column), raw) in std::mem::take(&mut self.cells) {
            let (number, cell) = ((row as usize).saturating_add(1), (column as usize, raw));
            match lines.last_mut().filter(|line| line.number == number) {
                Some(line) => line.cells.push(cell),
                None => lines.push(Line { number, cells: vec![cell], fields: 0 }),
            }
        }
        if lines.len() > MAX_ROWS { Err(too_large()) } else { Ok(lines) }
    }
}

fn raw(value: &Data) -> Option<Raw> {
    match value {
        Data::Int(whole) => Some(Raw::Number(*whole as f64)),
        Data::Float(float) if float.is_finite() => Some(Raw::Number(*float)),
        Data::String(text) => Raw::text(text),
        Data::Bool(flag) => Some(Raw::Flag(*flag)),
        Data::DateTime(moment) if moment.is_datetime() && (1.0..LAST_DAY).contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Some(Raw::Date(format!("{year:04}-{month:02}-{day:02}")))
        }
        Data::DateTimeIso(moment) => Some(Raw::Date(moment.chars().take("2027-01-04".len()).collect())),
        Data::DateTime(_) | Data::DurationIso(_) => Some(Raw::Unusable("a date".into())),
        Data::Error(error) => Some(Raw::Unusable(format!("the error {error}"))),
        Data::Float(_) => Some(Raw::Unusable("an overflow".into())),
        Data::Empty => None,
    }
}
