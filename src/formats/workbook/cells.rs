//! A workbook's cells, streamed and within limits, since a small file can describe a vast sheet.

use crate::formats::Refusal;
use crate::formats::tables::{Line, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Raw, too_large};
use calamine::{DataRef, Reader, Xlsx};
use std::fmt::Display;
use std::io::{Cursor, Read, copy, sink};

const MAX_UNPACKED_BYTES: u64 = 100 << 20;
const MAX_PARTS: usize = 2_000;

pub struct Book<'a> {
    xlsx: Xlsx<Cursor<&'a [u8]>>,
    cells_read: usize,
}

fn unreadable(error: impl Display) -> Refusal {
    Refusal::because(format!(
        "This is not a workbook that Relot can read ({error}). Save it as .xlsx, without a password."
    ))
}

/// Unpacks every part into nothing, since the sizes that an archive declares can be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Refusal> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        left -= copy(&mut archive.by_index(index).map_err(unreadable)?.take(left), &mut sink())
            .map_err(unreadable)?;
        if left == 0 || index >= MAX_PARTS {
            let most = MAX_UNPACKED_BYTES >> 20;
            return Err(Refusal::because(format!(
                "The workbook unpacks to more than the {most} MB or {MAX_PARTS} parts that Relot opens."
            )));
        }
    }
    Ok(())
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Refusal> {
        check_unpacked_size(bytes)?;
        Ok(Self { xlsx: Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?, cells_read: 0 })
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.xlsx.sheet_names()
    }

    pub fn lines(&mut self, sheet: &str) -> Result<Vec<Line>, Refusal> {
        let mut reader = self.xlsx.worksheet_cells_reader(sheet).map_err(unreadable)?;
        let in_percent: Vec<bool> = reader
            .styles()
            .iter()
            .map(|style| {
                style.number_format.as_ref().is_some_and(|format| is_percentage(&format.format_code))
            })
            .collect();
        let mut lines: Vec<Line> = Vec::new();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
            let Some(raw) = raw(cell.get_value(), in_percent.get(style) == Some(&true)) else { continue };
            let (number, column) =
                ((cell.get_position().0 as usize).saturating_add(1), cell.get_position().1 as usize);
            self.cells_read += 1;
            if lines.len() > MAX_ROWS || column >= MAX_COLUMNS || self.cells_read > MAX_CELLS {
                return Err(Refusal::because(format!("{sheet}: {}", too_large())));
            }
            match lines.last_mut().filter(|line| line.number == number && line.cells.len() < MAX_COLUMNS) {
                Some(line) => line.cells.push((column, raw)),
                None => lines.push(Line { number, cells: vec![(column, raw)] }),
            }
        }
        Ok(lines)
    }
}

/// A percent sign in quotes, or after a backslash, is only decoration.
fn is_percentage(format: &str) -> bool {
    format.split('"').step_by(2).any(|code| code.replace("\\%", "").contains('%'))
}

fn raw(value: &DataRef, in_percent: bool) -> Option<Raw> {
    let number = |number: f64| Some(if in_percent { Raw::Share(number) } else { Raw::Number(number) });
    match value {
        DataRef::Int(whole) => number(*whole as f64),
        DataRef::Float(float) if float.is_finite() => number(*float),
        DataRef::String(text) => Raw::text(text),
        DataRef::SharedString(text) => Raw::text(text),
        DataRef::Bool(flag) => Some(Raw::Flag(*flag)),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Some(Raw::Unusable("a date".into()))
        }
        DataRef::Error(error) => Some(Raw::Unusable(format!("the error {error}"))),
        DataRef::Float(_) => Some(Raw::Unusable("an overflow".into())),
        DataRef::Empty => None,
    }
}
