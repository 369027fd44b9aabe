//! Excel's binary workbook. The records are those of Microsoft's [MS-XLSB].

use super::archive::Archive;
use super::number_format::NumberFormat;
use super::sheet::Sheet;
use super::{Book, DAMAGED, damaged};
use crate::formats::grid::Grid;
use calamine::{Reader, Xlsb};
use encoding_rs::UTF_16LE;
use std::collections::HashMap;
use std::io::Cursor;

const ROW: usize = 0;
const CELL_RK: usize = 2;
const CELL_REAL: usize = 5;
const FORMULA_NUMBER: usize = 9;
const SHARED_TEXT: usize = 19;
const FORMAT: usize = 44;
const XF: usize = 47;
const BUNDLED_SHEET: usize = 156;
const BEGIN_SHARED_TEXTS: usize = 159;
const BEGIN_FORMATS: usize = 615;
const BEGIN_CELL_XFS: usize = 617;
const ROW_IS_HIDDEN: u32 = 0x1000_0000;

pub fn read(bytes: &[u8], archive: &mut Archive, book: &Book) -> Result<Vec<Grid>, String> {
    let styles = archive.part("xl/styles.bin");
    (is_sound(&styles) && is_sound(&archive.part("xl/sharedStrings.bin"))).then_some(()).ok_or(DAMAGED)?;
    let mut xlsb = Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    let (targets, formats) = (archive.targets("workbook.bin"), formats(&styles));
    let mut paths = HashMap::new();
    for (_, data) in records(&archive.part("xl/workbook.bin")).filter(|record| record.0 == BUNDLED_SHEET) {
        if let Some((id, rest)) = data.get(8..).and_then(wide_text) {
            paths.extend(wide_text(rest).map(|name| name.0).zip(targets.get(&id)));
        }
    }
    let listed = xlsb.sheets_metadata().to_vec();
    Ok(book.grids(&listed, &mut |_, name, sheet| {
        sheet.counts_from_1904 = xlsb.has_1904_epoch();
        let mut reader = xlsb.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            sheet.put_streamed(cell.get_position(), cell.get_value())?;
        }
        drop(reader);
        sheet.merged = xlsb.merge_cells_by_sheet_name(name).map_err(damaged)?;
        apply_layout(&archive.part(paths.get(name).ok_or(DAMAGED)?), &formats, sheet);
        Ok(())
    }))
}

/// The kind and data of each record. The kind and the length take seven bits from each byte.
fn records(mut part: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let mut number = || {
            let bytes;
            (bytes, part) = part.split_at(part.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1);
            Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | usize::from(byte & 0x7f)))
        };
        let (kind, length, data);
        (kind, length) = (number()?, number()?);
        (data, part) = part.split_at_checked(length)?;
        Some((kind, data))
    })
}

/// calamine panics on these records if they are cut short.
fn is_sound(part: &[u8]) -> bool {
    records(part).all(|(kind, data)| match kind {
        BEGIN_FORMATS | BEGIN_CELL_XFS | XF | SHARED_TEXT => data.len() >= 4,
        FORMAT => data.len() >= 6,
        BEGIN_SHARED_TEXTS => data.len() >= 8,
        _ => true,
    })
}

/// 0 past the end of a record that is cut short.
fn long(data: &[u8], at: usize) -> u32 {
    data.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |bytes| u32::from_le_bytes(*bytes))
}

/// The text that `data` starts with, and what follows it.
fn wide_text(data: &[u8]) -> Option<(String, &[u8])> {
    let (text, rest) = data.get(4..)?.split_at_checked((long(data, 0) as usize).checked_mul(2)?)?;
    Some((UTF_16LE.decode_without_bom_handling(text).0.into_owned(), rest))
}

fn formats(part: &[u8]) -> Vec<NumberFormat> {
    let (mut styles, mut codes) = (Vec::new(), HashMap::new());
    for (kind, data) in records(part) {
        match kind {
            FORMAT => {
                codes.extend(data.get(2..).and_then(wide_text).map(|code| (long(data, 0) as u16, code.0)))
            }
            // Those before it belong to named styles, not to cells.
            BEGIN_CELL_XFS => styles.clear(),
            XF => styles.push(long(data, 2) as u16),
            _ => {}
        }
    }
    NumberFormat::of_styles(&styles, &codes)
}

fn apply_layout(part: &[u8], formats: &[NumberFormat], sheet: &mut Sheet) {
    let mut row = 0;
    for (kind, data) in records(part) {
        match kind {
            ROW => {
                row = long(data, 0);
                if long(data, 8) & ROW_IS_HIDDEN != 0 {
                    sheet.hide(row);
                }
            }
            CELL_RK | CELL_REAL | FORMULA_NUMBER => {
                if let Some(format) = formats.get((long(data, 4) & 0xff_ffff) as usize) {
                    sheet.format((row, long(data, 0)), format);
                }
            }
            _ => {}
        }
    }
}
