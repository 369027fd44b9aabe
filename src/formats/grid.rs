//! The cells of one sheet, from a workbook, a CSV file or the clipboard alike.

use crate::text;
use std::collections::BTreeSet;
use std::rc::Rc;

pub const MAX_ROWS: usize = 60_000;
pub const MAX_COLUMNS: usize = 200;
pub const MAX_CELLS: usize = 1_500_000;
/// Enough for the most price breaks, and to tell that a name is too long.
pub const MAX_CELL_CHARS: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub enum Raw {
    Text(String),
    Number(f64),
    /// With the words or signs that its format shows around it, such as "¥" or "weeks".
    Labelled(f64, Rc<str>),
    /// A fraction that its spreadsheet shows as a percentage.
    Share(f64),
    Flag(bool),
    /// As 2027-01-04.
    Date(String),
    /// A time, or a formula's error.
    Unusable(String),
    /// A formula that no spreadsheet has computed.
    Uncomputed,
    /// A formula's 0, which may be its value or only hold the place for one.
    DoubtfulZero,
}

impl Raw {
    /// Nothing for a cell that holds only spaces.
    pub fn text(text: &str) -> Option<Self> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        let end = text.char_indices().nth(MAX_CELL_CHARS).map_or(text.len(), |(at, _)| at);
        (!text.is_empty()).then(|| Raw::Text(text[..end].into()))
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Raw::Text(text) = self { Some(text) } else { None }
    }

    /// Only if it is written plainly.
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Raw::Number(number) | Raw::Labelled(number, _) => Some(*number),
            Raw::Text(text) => text.parse().ok().filter(|number: &f64| number.is_finite()),
            _ => None,
        }
    }

    pub fn shown(&self) -> String {
        match self {
            Raw::Text(text) | Raw::Date(text) | Raw::Unusable(text) => text.clone(),
            Raw::Number(number) | Raw::Labelled(number, _) => text::exact(*number),
            Raw::Share(share) => text::exact_percent(*share) + "%",
            Raw::Flag(flag) => flag.to_string(),
            Raw::Uncomputed => "a formula".into(),
            Raw::DoubtfulZero => "0".into(),
        }
    }
}

/// A row that is not empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    /// As the spreadsheet numbers it.
    pub number: usize,
    /// The cells that are not empty, by column.
    pub cells: Vec<(usize, Raw)>,
    /// In a text file, how many fields it has, empty ones too.
    pub fields: usize,
    /// The columns whose text is indented, and by how much.
    pub indents: Vec<(usize, usize)>,
    /// The columns that only repeat the first cell of a merged range.
    pub copies: Vec<usize>,
}

/// Of a text as it is stored.
pub fn indent_of(text: &str) -> usize {
    text.chars().take_while(|c| c.is_whitespace()).count()
}

impl Line {
    pub fn get(&self, column: usize) -> Option<&Raw> {
        self.cells.iter().find(|cell| cell.0 == column).map(|cell| &cell.1)
    }

    pub fn shown(&self, column: usize) -> String {
        self.get(column).map(Raw::shown).unwrap_or_default()
    }

    pub fn indent(&self, column: usize) -> usize {
        self.indents.iter().find(|indent| indent.0 == column).map_or(0, |indent| indent.1)
    }

    pub fn in_words(&self) -> String {
        self.cells.iter().map(|cell| cell.1.shown()).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// The sheet's, or the file's if it has no sheets.
    pub name: String,
    pub lines: Vec<Line>,
    /// Absent for a workbook's sheet.
    pub delimiter: Option<u8>,
    pub is_hidden: bool,
    /// Whether a date that has lost its format counts its days from 1904, and not from 1900.
    pub counts_from_1904: bool,
    pub hidden_rows: BTreeSet<usize>,
    /// Those with a cell that Relot has marked as a name.
    pub named_rows: BTreeSet<usize>,
    /// Why some rows, or all, are missing. It matters only if the sheet is used.
    pub faults: Vec<String>,
}

impl Grid {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().flat_map(|line| &line.cells).filter_map(|cell| cell.1.as_text())
    }

    pub fn width(&self) -> usize {
        self.lines.iter().flat_map(|line| &line.cells).map(|cell| cell.0 + 1).max().unwrap_or(0)
    }
}

pub fn too_large() -> String {
    let [rows, cells] = [MAX_ROWS, MAX_CELLS].map(|limit| text::whole(limit as f64));
    format!("It is larger than the {rows} rows, {MAX_COLUMNS} columns and {cells} cells that Relot reads.")
}

/// As a spreadsheet names it: A, B, … AA.
pub fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}
