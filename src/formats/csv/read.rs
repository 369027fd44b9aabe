//! The cells of a text table, whichever mark sets them apart.

use super::revived;
use crate::formats::Refusal;
use crate::formats::grid::{Grid, Line, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Raw, indent_of, too_large};
use csv::StringRecord;
use std::collections::BTreeMap;

const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const LINES_SAMPLED: usize = 60;
/// After each, the rest of the file is read again.
const MOST_UNCLOSED_QUOTES: usize = 20;

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// The delimiter under which the most lines have the same number of fields. Commas lose a tie, since
/// they also turn up inside numbers.
fn delimiter(text: &str) -> u8 {
    let agreement = |&delimiter: &u8| {
        let mut lines_by_width = BTreeMap::new();
        let widths = reader(text, delimiter)
            .into_byte_records()
            .take(LINES_SAMPLED)
            .flatten()
            .map(|record| record.len());
        widths.filter(|&width| width > 1).for_each(|width| *lines_by_width.entry(width).or_insert(0) += 1);
        lines_by_width.into_values().max()
    };
    DELIMITERS
        .into_iter()
        .filter(|delimiter| agreement(delimiter).is_some())
        .max_by_key(agreement)
        .unwrap_or(b',')
}

pub fn read(name: &str, text: &str) -> Result<Grid, Refusal> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n") + "\n";
    let opening = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
    if ["<?xml", "<html", "<!doctype", "<table", "<head", "<meta", "mime-version"]
        .iter()
        .any(|mark| opening.starts_with(mark))
    {
        return Err(Refusal::because(
            "This is neither a workbook nor CSV, but HTML or XML, whatever its name. Open it in a spreadsheet, and save it as .xlsx.",
        ));
    }
    if text.contains('\0') || opening.starts_with("%pdf") {
        return Err(Refusal::because(
            "This is neither a workbook nor CSV. Save the table as .xlsx or CSV, or paste its cells.",
        ));
    }
    if text.bytes().filter(|byte| DELIMITERS.contains(byte)).count() > 2 * MAX_CELLS {
        return Err(Refusal::because(too_large()));
    }
    // Excel's own hint is a first line such as "sep=;".
    let (delimiter, mut rest, mut lines_before) = match text.strip_prefix("sep=").map(str::as_bytes) {
        Some([delimiter, b'\n', ..]) => (*delimiter, &text[6..], 1),
        _ => (delimiter(&text), &text[..], 0),
    };
    let (mut grid, mut cell_count) =
        (Grid { name: name.into(), delimiter: Some(delimiter), ..Grid::default() }, 0);
    let (mut records, mut record) = (reader(rest, delimiter), StringRecord::new());
    while grid.faults.len() < MOST_UNCLOSED_QUOTES && records.read_record(&mut record).unwrap_or(false) {
        let Some(position) = record.position() else { continue };
        // A record's position is before any empty lines that precede it.
        let source =
            rest.get(position.byte() as usize..records.position().byte() as usize).unwrap_or_default();
        let empty_lines = source.len() - source.trim_start_matches('\n').len();
        let number = lines_before + position.line() as usize + empty_lines;
        if has_unclosed_quote(&record, source, delimiter) {
            grid.faults.push(format!(
                "Row {number} opens a quote (\") and does not close it. Close it, or remove it."
            ));
            let from_its_row = &rest[position.byte() as usize + empty_lines..];
            (rest, lines_before) = (from_its_row.split_once('\n').map_or("", |split| split.1), number);
            records = reader(rest, delimiter);
            continue;
        }
        let filled = record
            .iter()
            .enumerate()
            .filter_map(|(column, field)| Some((column, Raw::text(&revived(field))?)));
        let cells: Vec<_> = filled.take(MAX_COLUMNS + 1).collect();
        cell_count += cells.len();
        let Some(&(last_column, _)) = cells.last() else { continue };
        if grid.lines.len() >= MAX_ROWS || cell_count > MAX_CELLS || last_column >= MAX_COLUMNS {
            return Err(Refusal::because(too_large()));
        }
        let indents = record.iter().map(indent_of).enumerate().filter(|indent| indent.1 > 0).collect();
        grid.lines.push(Line { number, cells, fields: record.len(), indents, copies: Vec::new() });
    }
    if grid.lines.is_empty() && grid.faults.is_empty() {
        return Err(Refusal::because("There are no cells in it."));
    }
    Ok(grid)
}

/// An open quote swallows the rows after it, to the end of the file or to any later quote. A cell with
/// several lines of its own is closed where it ends, and its later lines have no numbers where its row has.
fn has_unclosed_quote(record: &StringRecord, source: &str, delimiter: u8) -> bool {
    let is_a_number =
        |field: &str| field.contains(|c: char| c.is_ascii_digit()) && !field.contains(char::is_alphabetic);
    let is_a_row = |line: &str| {
        let fields: Vec<&str> = line.split(char::from(delimiter)).collect();
        let mut under_numbers = record.iter().zip(&fields).filter(|pair| is_a_number(pair.0)).peekable();
        fields.len() >= record.len().max(3)
            && under_numbers.peek().is_some()
            && under_numbers.all(|pair| is_a_number(pair.1))
    };
    record.iter().filter(|field| field.contains('\n')).any(|field| {
        !source.contains(&format!("\"{}\"", field.replace('"', "\"\"")))
            || field.lines().skip(1).any(is_a_row)
    })
}
