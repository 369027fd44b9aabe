//! A workbook's cells, within limits, since a small file can describe a vast sheet.
//!
//! calamine reads the values. It does not tell of hidden rows, nor of number formats outside .xlsx, and
//! those decide what a value means, so each format's module looks them up beside it.

pub(super) mod archive;
mod number_format;
mod ods;
mod sheet;
mod xls;
mod xlsb;
mod xlsx;

use crate::formats::Refusal;
use crate::formats::grid::{Grid, MAX_CELLS};
use archive::Archive;
use calamine::{SheetType, SheetVisible};
pub use number_format::SHOWN_SCALED;
use sheet::Sheet;

const MAX_SHEETS: usize = 200;
const DAMAGED: &str = "It is damaged, or it is no workbook. Open it in a spreadsheet, and save it as .xlsx.";

/// Whatever went wrong inside a file, the remedy is the same.
fn damaged<E>(_: E) -> String {
    DAMAGED.into()
}

pub fn grids(bytes: &[u8], book: Book) -> Result<Vec<Grid>, Refusal> {
    let read = || {
        if !bytes.starts_with(b"PK") {
            return xls::read(bytes, &book);
        }
        let bytes = &*archive::with_headers_agreeing(bytes);
        let mut archive = Archive::open(bytes)?;
        if archive.has("content.xml") {
            ods::read(bytes, &mut archive, &book)
        } else if archive.has("xl/workbook.bin") {
            xlsb::read(bytes, &mut archive, &book)
        } else {
            xlsx::read(bytes, &mut archive, &book)
        }
    };
    read().map_err(Refusal::because)
}

/// What the reader of a workbook is told, and tells.
#[derive(Clone, Copy)]
pub struct Book<'a> {
    /// These sheets are read first, so that no other can use up the limit on cells.
    pub is_wanted: &'a dyn Fn(&str) -> bool,
    /// Gets a sheet's name and its rows so far, at its start and then now and again.
    pub progress: &'a dyn Fn(&str, usize),
}

impl Default for Book<'_> {
    fn default() -> Self {
        Self { is_wanted: &|_| true, progress: &|_, _| {} }
    }
}

/// Fills in the sheet of this position and name.
type Fill<'a> = &'a mut dyn FnMut(usize, &str, &mut Sheet) -> Result<(), String>;

impl Book<'_> {
    fn grids(&self, listed: &[calamine::Sheet], fill: Fill) -> Vec<Grid> {
        let empty = |sheet: &calamine::Sheet| Grid {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
            ..Grid::default()
        };
        let mut grids: Vec<Grid> = listed.iter().map(empty).collect();
        let (wanted, others): (Vec<usize>, Vec<usize>) = (0..listed.len())
            .filter(|&index| listed[index].typ == SheetType::WorkSheet)
            .partition(|&index| (self.is_wanted)(&listed[index].name));
        let mut cells_left = MAX_CELLS;
        for (turn, index) in wanted.into_iter().chain(others).enumerate() {
            let (grid, mut sheet) = (&mut grids[index], Sheet::new(cells_left));
            if turn >= MAX_SHEETS {
                grid.faults.push(format!("Relot reads {MAX_SHEETS} sheets of a workbook at most."));
                continue;
            }
            (self.progress)(&grid.name, 0);
            match fill(index, &grid.name, &mut sheet).and_then(|()| sheet.lines()) {
                Ok(lines) => {
                    grid.lines = lines;
                    grid.counts_from_1904 = sheet.counts_from_1904;
                    grid.hidden_rows = sheet.hidden_rows;
                    grid.named_rows = sheet.named_rows;
                }
                Err(cause) => grid.faults.push(cause),
            }
            cells_left = sheet.cells_left;
        }
        grids
    }
}
