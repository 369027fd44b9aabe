//! Tables of cells, from workbooks, CSV files and the clipboard alike, and the way from them into a plant.

mod header;
pub mod import;
#[cfg(test)]
mod tests;

pub use header::{Header, heading, is_same_name};

use super::number::{self, Decimal, Spelling};
use crate::scenario::{Cell, Fault, Kind, Place, Plant, Table, Value};
use crate::text::{self, quoted};

pub const MAX_ROWS: usize = 60_000;
pub const MAX_COLUMNS: usize = 200;
pub const MAX_CELLS: usize = 1_500_000;
/// Enough for the most price breaks, and to tell that a name is too long.
const MAX_CELL_CHARS: usize = 1000;
const NO_VALUE: [&str; 4] = ["-", "–", "none", "n/a"];

#[derive(Clone, Debug, PartialEq)]
pub enum Raw {
    Text(String),
    Number(f64),
    /// A fraction that its spreadsheet shows as a percentage.
    Share(f64),
    Flag(bool),
    /// A date, or a formula's error.
    Unusable(String),
}

impl Raw {
    /// Nothing for a cell that holds only spaces.
    pub fn text(text: &str) -> Option<Self> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        (!text.is_empty()).then(|| Raw::Text(text.chars().take(MAX_CELL_CHARS).collect()))
    }

    pub fn shown(&self) -> String {
        match self {
            Raw::Text(text) | Raw::Unusable(text) => text.clone(),
            Raw::Number(number) => text::exact(*number),
            Raw::Share(share) => text::exact_percent(*share) + "%",
            Raw::Flag(flag) => flag.to_string(),
        }
    }

    pub fn number(&self, kind: Kind, spelling: Spelling) -> Result<f64, String> {
        match self {
            Raw::Number(number) => number::unsigned(*number, kind, spelling),
            Raw::Share(share) => Ok(*share),
            Raw::Text(text) => number::read(text, kind, spelling),
            Raw::Flag(_) | Raw::Unusable(_) => {
                Err(format!("The cell holds {}, which is not a number.", self.shown()))
            }
        }
    }
}

/// A row that is not empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// As the spreadsheet numbers it.
    pub number: usize,
    /// The cells that are not empty, by column.
    pub cells: Vec<(usize, Raw)>,
}

impl Line {
    pub fn get(&self, column: usize) -> Option<&Raw> {
        self.cells.iter().find(|cell| cell.0 == column).map(|cell| &cell.1)
    }
}

pub fn too_large() -> String {
    let [rows, cells] = [MAX_ROWS, MAX_CELLS].map(|limit| text::whole(limit as f64));
    format!("It is larger than the {rows} rows, {MAX_COLUMNS} columns and {cells} cells that Relot reads.")
}

/// The decimal mark that all the numbers written as text agree on, or else `fallback`.
pub fn decimal_mark<'a>(cells: impl Iterator<Item = (&'a Raw, Kind)>, fallback: Decimal) -> Decimal {
    let mut seen = [false; 2];
    for (raw, kind) in cells {
        if let (Raw::Text(text), Some(unit)) = (raw, kind.unit()) {
            number::clue(text, unit).into_iter().for_each(|mark| seen[usize::from(mark == ',')] = true);
        }
    }
    match seen {
        [true, false] => Decimal::Point,
        [false, true] => Decimal::Comma,
        [true, true] => Decimal::Unknown,
        [false, false] => fallback,
    }
}

/// Puts a cell of a table into the plant. An empty one stays blank.
pub fn enter(plant: &mut Plant, cell: Cell, raw: Option<&Raw>, spelling: Spelling) -> Result<(), Fault> {
    let (column, shown) = (cell.described(), raw.map(Raw::shown).unwrap_or_default());
    let fault = |cause: String| Fault::new(Place::Cell(cell), cause);
    match raw {
        None if column.is_required() => return Err(fault("The cell is empty.".into())),
        None => plant.set(cell, Value::Absent),
        Some(_)
            if !column.is_required()
                && column.kind != Kind::Label
                && column.kind != Kind::Flag
                && NO_VALUE.contains(&shown.to_lowercase().as_str()) =>
        {
            plant.set(cell, Value::Absent)
        }
        Some(_) if column.kind == Kind::PriceBreaks => {
            // Relot writes these with a point, whatever the spreadsheet's own mark.
            let decimal =
                if spelling.decimal == Decimal::Comma { Decimal::Comma } else { Decimal::PointOrComma };
            let breaks = number::price_breaks(&shown, Spelling { decimal, ..spelling }).map_err(fault)?;
            plant.set(cell, Value::PriceBreaks(&breaks));
        }
        Some(raw) => plant.set(cell, filled(column.kind, raw, &shown, spelling).map_err(fault)?),
    }
    Ok(())
}

pub fn flag(shown: &str) -> Result<bool, String> {
    match shown.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "✓" | "ja" | "oui" | "wahr" | "vrai" | "是" => Ok(true),
        "no" | "n" | "false" | "0" | "-" | "nein" | "non" | "falsch" | "faux" | "否" => Ok(false),
        _ => Err(format!("Must be yes or no, not {}.", quoted(shown))),
    }
}

fn filled<'a>(kind: Kind, raw: &Raw, shown: &'a str, spelling: Spelling) -> Result<Value<'a>, String> {
    match kind {
        Kind::Flag => flag(shown).map(Value::Flag),
        Kind::Choice(words) => (words.iter().find(|word| word.eq_ignore_ascii_case(shown)))
            .map(|word| Value::Text(word))
            .ok_or_else(|| format!("Must be {}, not {}.", text::alternatives(words), quoted(shown))),
        _ if kind.unit().is_some() => raw.number(kind, spelling).map(Value::Number),
        _ if matches!(raw, Raw::Unusable(_)) => {
            Err(format!("The cell holds {shown}. Format it as text, and type the name again."))
        }
        _ => Ok(Value::Text(shown)),
    }
}

/// How the columns of some lines are to be read as a table.
pub struct Reading<'a> {
    pub table: Table,
    pub lines: &'a [Line],
    pub header: &'a Header,
    pub decimal: Decimal,
    /// Overrules the header.
    pub in_percent: Option<bool>,
}

impl Reading<'_> {
    pub fn cells(&self) -> impl Iterator<Item = (&Raw, Kind)> {
        let cells = self.lines.iter().flat_map(|line| &line.cells);
        cells.filter_map(|(source, raw)| {
            Some((raw, self.table.columns()[self.header.assigned.get(*source).copied()??].kind))
        })
    }

    /// Lines with nothing in any column that is read, such as notes under the table, are no rows.
    pub fn rows(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| {
            line.cells.iter().any(|cell| self.header.assigned.get(cell.0).is_some_and(Option::is_some))
        })
    }

    pub fn enter(&self, plant: &mut Plant, line: &Line, row: usize, faults: &mut Vec<Fault>) {
        for (source, column) in
            self.header.assigned.iter().enumerate().filter_map(|(source, column)| Some((source, (*column)?)))
        {
            let spelling = Spelling {
                decimal: self.decimal,
                in_percent: self.in_percent.or(header::says_percent(&self.header.names[source])),
            };
            faults.extend(
                enter(plant, Cell { table: self.table, row, column }, line.get(source), spelling).err(),
            );
        }
    }

    /// The first `count` columns that must be given, and are not.
    pub fn missing(&self, count: usize) -> Vec<&'static str> {
        let columns = self.table.columns().iter().enumerate().take(count);
        columns
            .filter(|(index, column)| column.is_required() && !self.header.assigned.contains(&Some(*index)))
            .map(|(_, column)| column.label)
            .collect()
    }
}

pub fn spelling_under(heading: &str, decimal: Decimal) -> Spelling {
    Spelling { decimal, in_percent: header::says_percent(heading) }
}
