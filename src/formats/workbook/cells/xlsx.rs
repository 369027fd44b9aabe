//! Excel's usual workbook, .xlsx or .xlsm.

use super::archive::{Archive, Node, walk};
use super::number_format::NumberFormat;
use super::sheet::{Sheet, Stored};
use super::{Book, damaged};
use crate::formats::grid::{Grid, MAX_CELLS, too_large};
use crate::formats::workbook::NAME_FORMAT;
use calamine::{DataRef, Reader, Xlsx};
use std::collections::HashMap;
use std::io::Cursor;

const ROWS_BETWEEN_NEWS: usize = 5_000;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], archive: &mut Archive, book: &Book) -> Result<Vec<Grid>, String> {
    let mut xlsx = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (targets, mut paths, mut asks_to_compute) = (archive.targets("workbook.xml"), HashMap::new(), false);
    walk(&archive.part("xl/workbook.xml"), &mut |node| match node {
        Node::Open("sheet", tag) => {
            paths.extend(tag.get("name").zip(tag.get("id").and_then(|id| targets.get(&id))))
        }
        Node::Open("calcPr", tag) => asks_to_compute = tag.is_set("fullCalcOnLoad"),
        _ => {}
    });
    let listed = xlsx.sheets_metadata().to_vec();
    Ok(book.grids(&listed, &mut |_, name, sheet| {
        sheet.counts_from_1904 = xlsx.has_1904_epoch();
        values(&mut xlsx, name, sheet, book)?;
        // Each of the later passes is made only where it can find something.
        let (mut has_formulas, mut has_merges, mut row) = (false, false, 0);
        let is_seen = paths.get(name).is_some_and(|path| {
            let part = archive.part(path);
            let is_plain = str::from_utf8(&part)
                .is_ok_and(|xml| ["hidden", "f>", "mergeCell"].iter().all(|mark| !xml.contains(mark)));
            archive.has(path)
                && (is_plain
                    || walk(&part, &mut |node| match node {
                        Node::Open("row", tag) => {
                            row = tag.number("r").unwrap_or(u32::saturating_add(row, 1));
                            if tag.is_set("hidden") {
                                sheet.hide(row.saturating_sub(1));
                            }
                        }
                        Node::Open("f", _) => has_formulas = true,
                        Node::Open("mergeCell", _) => has_merges = true,
                        _ => {}
                    }))
        });
        if has_formulas || !is_seen {
            formulas(&mut xlsx, name, sheet, asks_to_compute)?;
        }
        if has_merges || !is_seen {
            sheet.merged = xlsx.merge_cells_by_sheet_name(name).map_err(damaged)?;
        }
        Ok(())
    }))
}

fn values(xlsx: &mut Workbook, name: &str, sheet: &mut Sheet, book: &Book) -> Result<(), String> {
    let mut reader = xlsx.worksheet_cells_reader(name).map_err(damaged)?;
    let codes =
        reader.styles().iter().map(|style| style.number_format.as_ref().map(|format| &format.format_code));
    let marks_a_name: Vec<bool> =
        codes.clone().map(|code| code.is_some_and(|code| code == NAME_FORMAT)).collect();
    let formats: Vec<NumberFormat> =
        codes.map(|code| code.map(|code| NumberFormat::of_code(code)).unwrap_or_default()).collect();
    let indents: Vec<usize> = reader
        .styles()
        .iter()
        .map(|style| style.alignment.as_ref().and_then(|own| own.indent).unwrap_or(0).into())
        .collect();
    let mut rows_told = 0;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let row = cell.get_position().0 as usize;
        if row / ROWS_BETWEEN_NEWS > rows_told / ROWS_BETWEEN_NEWS {
            rows_told = row;
            (book.progress)(name, row);
        }
        sheet.indent(cell.get_position(), indents.get(style).copied().unwrap_or(0));
        match cell.get_value() {
            DataRef::SharedString(name)
                if marks_a_name.get(style) == Some(&true) && !name.trim().is_empty() =>
            {
                sheet.put_name(cell.get_position(), name)?
            }
            value => sheet.put_streamed(cell.get_position(), value)?,
        }
        if let Some(format) = formats.get(style) {
            sheet.format(cell.get_position(), format);
        }
    }
    Ok(())
}

fn formulas(xlsx: &mut Workbook, name: &str, sheet: &mut Sheet, asks_to_compute: bool) -> Result<(), String> {
    let (mut reader, mut formulas) = (xlsx.worksheet_cells_reader(name).map_err(damaged)?, Vec::new());
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() {
            formulas.push((cell.pos, Stored::of(&cell.value.into())));
        }
        if formulas.len() > MAX_CELLS {
            return Err(too_large());
        }
    }
    sheet.mark_formulas(&formulas, asks_to_compute)
}
