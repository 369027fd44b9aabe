//! The workbook of Excel 95 to 2003. The records are those of Microsoft's [MS-XLS].

use super::archive::HAS_PASSWORD;
use super::number_format::NumberFormat;
use super::sheet::{Sheet, Stored};
use super::{Book, DAMAGED, damaged};
use crate::formats::grid::{Grid, MAX_COLUMNS, MAX_ROWS, too_large};
use calamine::{Data, Reader, Xls, XlsError, XlsOptions};
use encoding_rs::{UTF_16LE, WINDOWS_1252};
use std::collections::HashMap;
use std::io::{Cursor, Read};

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const XF: u16 = 0x00e0;
const MERGED_CELLS: u16 = 0x00e5;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BEGIN: u16 = 0x0809;
const EXCEL_97: u16 = 0x0600;
/// Each sheet is parsed on opening, and any number of them can point to the same records.
const MOST_LISTED: usize = 2_000;
const ROW_IS_HIDDEN: u16 = 0x20;

pub fn read(bytes: &[u8], book: &Book) -> Result<Vec<Grid>, String> {
    let stream = workbook_stream(bytes)?;
    let (mut styles, mut codes, mut starts, mut is_unicode) = (Vec::new(), HashMap::new(), Vec::new(), true);
    for (kind, data) in records(&stream) {
        match kind {
            BEGIN => is_unicode = word(data, 0) == EXCEL_97,
            FORMAT => codes.extend(format_code(data, is_unicode).map(|code| (word(data, 0), code))),
            PASSWORD => return Err(HAS_PASSWORD.into()),
            XF => styles.push(word(data, 2)),
            BOUND_SHEET => starts.push(usize::from(word(data, 0)) | usize::from(word(data, 2)) << 16),
            _ => {}
        }
    }
    let are_few = starts.len() <= MOST_LISTED;
    (are_few && starts.iter().all(|&start| stream.get(start..).is_some_and(is_sound)))
        .then_some(())
        .ok_or(DAMAGED)?;
    let mut options = XlsOptions::default();
    options.max_cells = MAX_ROWS * MAX_COLUMNS;
    let mut xls = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => too_large(),
        _ => DAMAGED.into(),
    })?;
    let (formats, listed) = (NumberFormat::of_styles(&styles, &codes), xls.sheets_metadata().to_vec());
    Ok(book.grids(&listed, &mut |index, name, sheet| {
        let range = xls.worksheet_range(name).map_err(damaged)?;
        sheet.counts_from_1904 = xls.has_1904_epoch();
        sheet.put_range(&range)?;
        sheet.merged = xls.merge_cells_by_sheet_name(name).map_err(damaged)?;
        let own = starts.get(index).and_then(|&start| stream.get(start..)).ok_or(DAMAGED)?;
        let stored = |position| (position, Stored::of(range.get_value(position).unwrap_or(&Data::Empty)));
        let formulas: Vec<_> = apply_layout(own, &formats, sheet).into_iter().map(stored).collect();
        // There is no flag for it, but a program that cannot compute leaves an empty text in every formula.
        sheet.mark_formulas(&formulas, formulas.iter().all(|formula| formula.1 == Stored::EmptyText))
    }))
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(HAS_PASSWORD.into());
    }
    let (name, mut stream) = (if file.exists("Workbook") { "Workbook" } else { "Book" }, Vec::new());
    let part = file.open_stream(name).map_err(damaged)?;
    part.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

/// 0 past the end of a record that is cut short.
fn word(data: &[u8], at: usize) -> u16 {
    data.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]))
}

/// The kind and data of each record, to the end of the part that `stream` starts with. A chart is a part
/// within its sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (kind, data);
        (kind, (data, stream)) =
            (word(stream, 0), stream.get(4..)?.split_at_checked(word(stream, 2).into())?);
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (depth > 0).then_some((if depth == 1 { kind } else { END }, data))
    })
}

/// calamine panics on a list of merged cells that is shorter than it says.
fn is_sound(sheet: &[u8]) -> bool {
    let is_whole =
        |(kind, data): (u16, &[u8])| kind != MERGED_CELLS || data.len() >= 2 + 8 * usize::from(word(data, 0));
    word(sheet, 0) == BEGIN && records(sheet).all(is_whole)
}

fn format_code(data: &[u8], is_unicode: bool) -> Option<String> {
    Some(match (is_unicode, data.get(4)) {
        (false, _) => WINDOWS_1252.decode(data.get(3..)?).0.into_owned(),
        (true, Some(0)) => data[5..].iter().copied().map(char::from).collect(),
        (true, _) => UTF_16LE.decode(data.get(5..)?).0.into_owned(),
    })
}

/// Applies number formats and hidden rows, and returns where the formulas are.
fn apply_layout(stream: &[u8], formats: &[NumberFormat], sheet: &mut Sheet) -> Vec<(u32, u32)> {
    let mut formulas = Vec::new();
    for (kind, data) in records(stream) {
        let (row, column) = (u32::from(word(data, 0)), u32::from(word(data, 2)));
        let cells = match kind {
            NUMBER | RK | FORMULA => 1,
            MUL_RK => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        for cell in 0..cells {
            if let Some(format) = formats.get(usize::from(word(data, 4 + 6 * cell))) {
                sheet.format((row, column + cell as u32), format);
            }
        }
        match kind {
            FORMULA => formulas.push((row, column)),
            ROW if word(data, 12) & ROW_IS_HIDDEN != 0 => sheet.hide(row),
            _ => {}
        }
    }
    formulas
}
