use crate::formats::number::Decimal;
use crate::formats::tables::{Line, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Raw, too_large};
use crate::formats::{Refusal, check_size, decode};
use std::collections::BTreeMap;

const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const LINES_SAMPLED: usize = 60;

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

/// The lines that are not empty, and what the delimiter tells of the decimal mark.
pub fn read(bytes: &[u8]) -> Result<(Vec<Line>, Decimal), Refusal> {
    check_size(bytes.len())?;
    let text = decode::to_text(bytes)?.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\0') {
        return Err(Refusal::because("This is not a text file. Save the table as CSV, or paste its cells."));
    }
    if text.bytes().filter(|byte| DELIMITERS.contains(byte)).count() > 2 * MAX_CELLS {
        return Err(Refusal::because(too_large()));
    }
    // Excel's own hint is a first line such as "sep=;".
    let (delimiter, skipped) = match text.strip_prefix("sep=").map(str::as_bytes) {
        Some([delimiter, b'\n', ..]) => (*delimiter, 1),
        _ => (delimiter(&text), 0),
    };
    let (mut lines, mut cell_count) = (Vec::new(), 0);
    for record in reader(&text, delimiter).into_records().skip(skipped) {
        let record =
            record.map_err(|error| Refusal::because(format!("This cannot be read as CSV: {error}.")))?;
        let cells: Vec<_> = record
            .iter()
            .enumerate()
            .filter_map(|(column, field)| Some((column, Raw::text(revived(field))?)))
            .take(MAX_COLUMNS + 1)
            .collect();
        cell_count += cells.len();
        if lines.len() >= MAX_ROWS
            || cell_count > MAX_CELLS
            || cells.last().is_some_and(|cell| cell.0 >= MAX_COLUMNS)
        {
            return Err(Refusal::because(too_large()));
        }
        if let (Some(position), false) = (record.position(), cells.is_empty()) {
            // A record's position is before any empty lines that precede it.
            let empty_lines = text
                .as_bytes()
                .iter()
                .skip(position.byte() as usize)
                .take_while(|&&byte| byte == b'\n')
                .count();
            lines.push(Line { number: position.line() as usize + empty_lines, cells });
        }
    }
    if lines.is_empty() {
        return Err(Refusal::because("There are no cells in it."));
    }
    Ok((lines, if delimiter == b',' { Decimal::PointOrComma } else { Decimal::Unknown }))
}

/// Undoes the ways in which text is kept from becoming a formula or a number: `'=a` and `="007"`.
fn revived(field: &str) -> &str {
    let field = field.trim();
    let quoted = field
        .strip_prefix("=\"")
        .or(field.strip_prefix('"'))
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inner| !inner.contains('"'));
    quoted.or(field.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']))).unwrap_or(field)
}
