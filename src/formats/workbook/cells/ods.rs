//! The OpenDocument workbook of LibreOffice.

use super::archive::{Archive, HAS_PASSWORD, Node, Tag, walk};
use super::number_format::NumberFormat;
use super::sheet::{Position, Stored};
use super::{Book, DAMAGED, damaged};
use crate::formats::grid::{Grid, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, too_large};
use calamine::{Data, Dimensions, Ods, Reader};
use std::collections::HashMap;
use std::io::Cursor;

/// calamine copies a repeated cell's text, and holds every sheet as a full rectangle.
const MAX_TEXT_BYTES: u64 = 100 << 20;
const MAX_AREA: u64 = 4 * MAX_CELLS as u64;

pub fn read(bytes: &[u8], archive: &mut Archive, book: &Book) -> Result<Vec<Grid>, String> {
    if String::from_utf8_lossy(&archive.part("META-INF/manifest.xml")).contains("encryption-data") {
        return Err(HAS_PASSWORD.into());
    }
    let mut survey = Survey::default();
    for part in ["styles.xml", "content.xml"] {
        if !walk(&archive.part(part), &mut |node| survey.visit(node)) {
            return Err(DAMAGED.into());
        }
    }
    if survey.is_too_large() {
        return Err(too_large());
    }
    let mut ods = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let listed = ods.sheets_metadata().to_vec();
    Ok(book.grids(&listed, &mut |index, name, sheet| {
        let (range, layout) =
            (ods.worksheet_range(name).map_err(damaged)?, survey.sheets.get(index).ok_or(DAMAGED)?);
        sheet.put_range(&range)?;
        sheet.merged.clone_from(&layout.merged);
        layout.hidden_rows.iter().for_each(|&row| sheet.hide(row));
        layout.formats.iter().for_each(|(position, format)| sheet.format(*position, format));
        let stored = |&position| (position, Stored::of(range.get_value(position).unwrap_or(&Data::Empty)));
        sheet.mark_formulas(&layout.formulas.iter().map(stored).collect::<Vec<_>>(), false)
    }))
}

#[derive(Default)]
struct Layout {
    formats: Vec<(Position, NumberFormat)>,
    formulas: Vec<Position>,
    merged: Vec<Dimensions>,
    hidden_rows: Vec<u32>,
    /// For each column, the style of the cells that name none.
    column_styles: Vec<Option<String>>,
    area: u64,
    width: u64,
}

#[derive(Default)]
struct Survey {
    sheets: Vec<Layout>,
    /// What each number style shows around its number, and which of them each cell style uses.
    labels: HashMap<String, String>,
    number_styles: HashMap<String, String>,
    open_number_style: Option<String>,
    /// For a number style that leaves positive numbers to another, that one.
    positive_styles: HashMap<String, String>,
    position: Position,
    /// How many rows and columns the open cell stands for.
    repeats: (u32, u32),
    cells: u64,
    text_bytes: u64,
}

impl Survey {
    fn is_too_large(&self) -> bool {
        let area = self.sheets.iter().fold(0, |area, sheet| sheet.area.saturating_add(area));
        self.cells > MAX_CELLS as u64 || self.text_bytes > MAX_TEXT_BYTES || area > MAX_AREA
    }

    fn count_text(&mut self, bytes: usize) {
        let copies = u64::from(self.repeats.0) * u64::from(self.repeats.1);
        self.text_bytes = self.text_bytes.saturating_add(copies.saturating_mul(bytes as u64));
    }

    fn visit(&mut self, node: Node) {
        match node {
            Node::Open("number-style" | "currency-style" | "text-style", tag) => {
                self.open_number_style = tag.get("name")
            }
            Node::Close("number-style" | "currency-style" | "text-style") => self.open_number_style = None,
            Node::Open("map", tag)
                if tag.get("condition").is_some_and(|condition| condition.contains('>')) =>
            {
                self.positive_styles.extend(self.open_number_style.clone().zip(tag.get("apply-style-name")))
            }
            Node::Text(text) => match &self.open_number_style {
                Some(style) => self.labels.entry(style.clone()).or_default().push_str(text),
                None => self.count_text(text.len()),
            },
            Node::Open("s", tag) => self.count_text(tag.number("c").unwrap_or(1) as usize),
            Node::Open("style", tag) => {
                self.number_styles.extend(tag.get("name").zip(tag.get("data-style-name")))
            }
            Node::Open("table", _) => {
                self.sheets.push(Layout::default());
                self.position = (0, 0);
            }
            Node::Open("table-column", tag) => {
                let Some(sheet) = self.sheets.last_mut() else { return };
                let count = tag.number("number-columns-repeated").unwrap_or(1) as usize;
                let count = count.min(MAX_COLUMNS - sheet.column_styles.len());
                sheet.column_styles.extend(std::iter::repeat_n(tag.get("default-cell-style-name"), count));
            }
            Node::Open("table-row", tag) => {
                self.repeats = (tag.number("number-rows-repeated").unwrap_or(1), 0);
                let Some(sheet) = self.sheets.last_mut() else { return };
                if tag.get("visibility").is_some_and(|visibility| visibility != "visible") {
                    let rows = self.position.0..self.position.0.saturating_add(self.repeats.0);
                    sheet.hidden_rows.extend(rows.take(MAX_ROWS - sheet.hidden_rows.len()));
                }
            }
            Node::Close("table-row") => self.position = (self.position.0.saturating_add(self.repeats.0), 0),
            Node::Open("table-cell" | "covered-table-cell", tag) => self.cell(&tag),
            Node::Close("table-cell" | "covered-table-cell") => {
                self.position.1 = self.position.1.saturating_add(std::mem::take(&mut self.repeats.1));
            }
            _ => {}
        }
    }

    fn cell(&mut self, tag: &Tag) {
        self.repeats.1 = tag.number("number-columns-repeated").unwrap_or(1);
        let values =
            ["value-type", "value", "string-value", "date-value", "time-value", "boolean-value", "formula"];
        let bytes: usize = values.iter().filter_map(|name| tag.get(name)).map(|value| value.len() + 1).sum();
        if bytes == 0 {
            return;
        }
        self.count_text(bytes);
        let (start, (rows, columns)) = (self.position, self.repeats);
        let after = |rows: u32, columns: u32| (start.0.saturating_add(rows), start.1.saturating_add(columns));
        let end = after(rows, columns);
        self.cells = self.cells.saturating_add(u64::from(rows) * u64::from(columns));
        let Some(sheet) = self.sheets.last_mut().filter(|_| self.cells <= MAX_CELLS as u64) else { return };
        sheet.width = sheet.width.max(end.1.into());
        sheet.area = sheet.width * u64::from(end.0);

        let spans = ["number-rows-spanned", "number-columns-spanned"];
        let [down, along] = spans.map(|span| tag.number(span).unwrap_or(1).saturating_sub(1));
        if down > 0 || along > 0 {
            sheet.merged.push(Dimensions { start, end: after(down, along) });
        }
        let (kind, is_formula) = (tag.get("value-type"), tag.get("formula").is_some());
        let (own_style, currency) = (tag.get("style-name"), tag.get("currency"));
        for position in (start.1..end.1).flat_map(|column| (start.0..end.0).map(move |row| (row, column))) {
            let style =
                own_style.as_ref().or(sheet.column_styles.get(position.1 as usize).and_then(Option::as_ref));
            let number_style = style.and_then(|style| self.number_styles.get(style));
            let shown =
                number_style.and_then(|own| self.labels.get(self.positive_styles.get(own).unwrap_or(own)));
            // The sign that is shown comes first: LibreOffice stores its own currency where it knows no other.
            let label = shown.filter(|shown| !shown.trim().is_empty()).or(currency.as_ref());
            match (kind.as_deref(), label) {
                (Some("percentage"), _) => sheet.formats.push((position, NumberFormat::Percentage)),
                (_, Some(label)) => sheet.formats.push((position, NumberFormat::labelled(label))),
                _ => {}
            }
            // An empty text is a value, and is stored with its kind.
            if is_formula && kind.as_deref() != Some("string") {
                sheet.formulas.push(position);
            }
        }
    }
}
