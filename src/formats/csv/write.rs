//! Tables as CSV.

use crate::plan::sheets::{Entry, Sheet};
use crate::text;

/// With a byte-order mark, without which Excel takes it for a legacy code page.
pub fn write(sheet: &Sheet) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::from("\u{feff}"));
    let field = |entry: &Entry| match entry {
        Entry::Text(text) => inert(text),
        Entry::Number(number, _) | Entry::Change(number, _) => tidy(*number),
        Entry::Share(share) => tidy(100.0 * share) + "%",
        Entry::Empty => String::new(),
    };
    let header = sheet.header.iter().map(|name| inert(name)).collect();
    for record in
        [header].into_iter().chain(sheet.rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>()))
    {
        writer.write_record(record).expect("writing to memory cannot fail");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}

fn tidy(number: f64) -> String {
    text::exact(text::rounded(number, -6, f64::round))
}

/// A leading apostrophe keeps a spreadsheet from running text as a formula.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
