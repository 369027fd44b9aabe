//! Rectangles of cells in a table as the form shows it, and the tab-separated text that spreadsheets
//! put on the clipboard.

use super::{Action, Field, Work};
use crate::scenario::{Cell, Table};
use crate::text;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// More would hold up the page, and are better seen in the import's preview first.
const MOST_ROWS_PASTED: usize = 1000;

/// A row and a column, counted as they are shown.
pub type Position = (usize, usize);

/// A table's rows as they are searched and sorted, and its columns that are not folded away.
#[derive(Clone, PartialEq)]
pub struct Grid {
    pub table: Table,
    pub rows: Rc<Vec<usize>>,
    pub columns: Vec<usize>,
}

/// The anchor is the cell with the focus, and the head the opposite corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub anchor: Position,
    pub head: Position,
}

impl Range {
    pub fn at(position: Position) -> Self {
        Self { anchor: position, head: position }
    }

    pub fn rows(self) -> RangeInclusive<usize> {
        self.anchor.0.min(self.head.0)..=self.anchor.0.max(self.head.0)
    }

    pub fn columns(self) -> RangeInclusive<usize> {
        self.anchor.1.min(self.head.1)..=self.anchor.1.max(self.head.1)
    }

    pub fn contains(self, (row, column): Position) -> bool {
        self.rows().contains(&row) && self.columns().contains(&column)
    }
}

/// Fields in rows and columns.
pub trait Cells {
    fn size(&self) -> Position;
    fn field(&self, position: Position) -> Option<Field>;
    /// Enters a block of more than one cell, from a corner on.
    fn entering(&self, work: &Work, corner: Position, block: Vec<Vec<String>>) -> Result<Action, String>;

    fn text(&self, work: &Work, position: Position) -> String {
        self.field(position).map(|field| work.text_of(field)).unwrap_or_default()
    }

    fn copied(&self, work: &Work, range: Range) -> String {
        let field = |position| match self.text(work, position) {
            text if text.contains(['\t', '\n']) || text.starts_with('"') => {
                format!("\"{}\"", text.replace('"', "\"\""))
            }
            text => text,
        };
        let line =
            |row| range.columns().map(|column| field((row, column))).collect::<Vec<_>>().join("\t") + "\n";
        range.rows().map(line).collect()
    }

    /// Gives each cell of the range the text for its column.
    fn filled(&self, range: Range, text: &dyn Fn(usize) -> String) -> Action {
        let positions = range.rows().flat_map(|row| range.columns().map(move |column| (row, column)));
        Action::Enter(
            positions.filter_map(|position| Some((self.field(position)?, text(position.1)))).collect(),
        )
    }

    fn cleared(&self, range: Range) -> Action {
        self.filled(range, &|_| String::new())
    }

    /// From the range's first row, or if that is its only one, from the row above.
    fn filled_down(&self, work: &Work, range: Range) -> Action {
        let (first, last) = range.rows().into_inner();
        let source = if first == last { first.saturating_sub(1) } else { first };
        self.filled(range, &|column| self.text(work, (source, column)))
    }

    /// One value fills the range, and a block starts at its corner. Returns the cells that it covers too.
    fn pasted(&self, work: &Work, range: Range, text: &str) -> Result<(Action, Range), String> {
        let (block, anchor) = (cells_of(text), (*range.rows().start(), *range.columns().start()));
        let head = (anchor.0 + block.len() - 1, anchor.1 + width_of(&block) - 1);
        if head == anchor {
            return Ok((self.filled(range, &|_| block[0][0].clone()), range));
        }
        Ok((self.entering(work, anchor, block)?, Range { anchor, head }))
    }
}

pub fn width_of(block: &[Vec<String>]) -> usize {
    block.iter().map(Vec::len).max().unwrap_or(1)
}

impl Cells for Grid {
    fn size(&self) -> Position {
        (self.rows.len(), self.columns.len())
    }

    fn field(&self, (row, column): Position) -> Option<Field> {
        let (row, column) = (*self.rows.get(row)?, *self.columns.get(column)?);
        Some(Field::Cell(Cell { table: self.table, row, column }))
    }

    /// It adds rows as it needs them.
    fn entering(
        &self,
        work: &Work,
        (top, left): Position,
        block: Vec<Vec<String>>,
    ) -> Result<Action, String> {
        let (width, count) = (width_of(&block), work.scenario.plant.rows(self.table).count());
        let added = (top + block.len()).saturating_sub(self.rows.len());
        if block.len() > MOST_ROWS_PASTED || count + added > self.table.max_rows() {
            return Err(format!(
                "{} are too many for here. Use “Paste or import…”.",
                text::counted(block.len(), "row")
            ));
        } else if left + width > self.columns.len() {
            let room = self.columns.len().saturating_sub(left);
            return Err(format!(
                "The cells are {width} columns wide, and the table shows only {room} from here on."
            ));
        } else if added > 0 && self.rows.len() < count {
            return Err("The cells run past the last row that the search has found.".into());
        }
        let mut fields = Vec::new();
        for (shown, texts) in (top..).zip(block) {
            let row = self.rows.get(shown).copied().unwrap_or(shown);
            for (&column, text) in self.columns[left..].iter().zip(texts) {
                fields.push((Field::Cell(Cell { table: self.table, row, column }), text));
            }
        }
        Ok(Action::Enter(fields))
    }
}

/// One cell at least. A CSV reader would skip the empty lines, which here are a column's blank cells.
pub fn cells_of(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut rest, mut rows, mut row) = (text.strip_suffix('\n').unwrap_or(&text), Vec::new(), Vec::new());
    loop {
        let plain = || rest.split_at(rest.find(['\t', '\n']).unwrap_or(rest.len()));
        let (cell, after) = quoted(rest).unwrap_or_else(|| (plain().0.to_owned(), plain().1));
        row.push(cell);
        if !after.starts_with('\t') {
            rows.push(std::mem::take(&mut row));
        }
        let Some(next) = after.get(1..) else { return rows };
        rest = next;
    }
}

/// The cell in quotes that `text` starts with, if it does, and what follows it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let (mut cell, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        cell += part;
        match after.strip_prefix('"') {
            Some(after) => (cell, rest) = (cell + "\"", after),
            None => return (after.is_empty() || after.starts_with(['\t', '\n'])).then_some((cell, after)),
        }
    }
}
