//! Tables as CSV.

use super::text::{inert, without_formulas};
use crate::report::sheets::{Entry, Sheet};
use crate::text;
use serde::{Deserialize, Serialize};

/// By its decimal mark. A spreadsheet reads numbers in the style of its own language only.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Style {
    /// With commas between the fields.
    Point,
    /// With semicolons between the fields.
    Comma,
}

/// With a byte-order mark, without which Excel takes it for a legacy code page.
pub fn write(sheet: &Sheet, style: Style) -> Vec<u8> {
    write_with(sheet, style, "\u{feff}", inert)
}

/// For a program to read, which wants 00123 as it is. A formula is still made harmless, in case a person opens it.
pub fn write_plain(sheet: &Sheet, style: Style) -> Vec<u8> {
    write_with(sheet, style, "", without_formulas)
}

fn write_with(sheet: &Sheet, style: Style, mark: &str, guarded: fn(&str) -> String) -> Vec<u8> {
    let (decimal_mark, delimiter) = match style {
        Style::Point => (".", b','),
        Style::Comma => (",", b';'),
    };
    let tidy = |number: f64| text::exact(text::rounded(number, -6, f64::round)).replace('.', decimal_mark);
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::from(mark));
    let field = |entry: &Entry| match entry {
        Entry::Text(text) | Entry::Date(text) => guarded(text),
        Entry::Number(number, _) | Entry::Change(number, _) => tidy(*number),
        Entry::Share(share) => tidy(100.0 * share) + "%",
        Entry::Empty => String::new(),
    };
    let header = sheet.header.iter().map(|name| guarded(name)).collect();
    for record in
        [header].into_iter().chain(sheet.rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>()))
    {
        writer.write_record(record).expect("writing to memory cannot fail");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}
