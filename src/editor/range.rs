//! Rectangles of cells in a table as the form shows it, and the tab-separated text that spreadsheets
//! put on the clipboard.

use super::{Action, Field, Work, lists};
use crate::formats::csv;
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

#[derive(Debug)]
pub enum Paste {
    Entered {
        action: Box<Action>,
        /// The cells to select.
        covered: Range,
        /// On what was not read.
        remark: Option<String>,
    },
    /// A list with names or headings of its own, which the import matches up.
    ForImport(String),
}

/// Fields in rows and columns.
pub trait Cells {
    fn size(&self) -> Position;
    fn field(&self, position: Position) -> Option<Field>;
    /// A block of more than one cell, from a corner on.
    fn pasted_block(&self, work: &Work, corner: Position, block: Vec<Vec<String>>) -> Result<Paste, String>;

    fn block_of(&self, text: &str) -> Vec<Vec<String>> {
        cells_of(text).iter().map(|row| row.iter().map(|cell| csv::revived(cell)).collect()).collect()
    }

    fn text(&self, work: &Work, position: Position) -> String {
        let own = self.field(position).map(|field| work.text_of(field)).filter(|text| !text.is_empty());
        own.or_else(|| self.planned(position).map(text::exact)).unwrap_or_default()
    }

    /// What a cell shows while its field is blank.
    fn planned(&self, _: Position) -> Option<f64> {
        None
    }

    fn copied(&self, work: &Work, range: Range) -> String {
        let cell = |position| match self.field(position).is_some_and(|field| field.kind().unit().is_none()) {
            true => csv::inert(&self.text(work, position)),
            false => self.text(work, position),
        };
        let line = |row| range.columns().map(|column| cell((row, column))).collect();
        text_of(&range.rows().map(line).collect::<Vec<_>>())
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

    /// One value fills the range, and a block starts at its corner.
    fn pasted(&self, work: &Work, range: Range, text: &str) -> Result<Paste, String> {
        let block = self.block_of(text);
        if block.len() == 1 && block[0].len() == 1 {
            let action = self.filled(range, &|_| block[0][0].clone()).into();
            return Ok(Paste::Entered { action, covered: range, remark: None });
        }
        self.pasted_block(work, (*range.rows().start(), *range.columns().start()), block)
    }
}

/// Tab-separated, as on the clipboard.
pub fn text_of(block: &[Vec<String>]) -> String {
    let field = |text: &String| match text.contains(['\t', '\n']) || text.starts_with('"') {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.clone(),
    };
    block.iter().map(|row| row.iter().map(field).collect::<Vec<_>>().join("\t") + "\n").collect()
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
    fn pasted_block(
        &self,
        work: &Work,
        (top, left): Position,
        block: Vec<Vec<String>>,
    ) -> Result<Paste, String> {
        if let Some(list) = lists::for_import(&work.scenario.plant, self, (top, left), &block) {
            return Ok(Paste::ForImport(text_of(&list)));
        }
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
        let covered = Range { anchor: (top, left), head: (top + block.len() - 1, left + width - 1) };
        let mut fields = Vec::new();
        for (shown, texts) in (top..).zip(block) {
            let row = self.rows.get(shown).copied().unwrap_or(shown);
            for (&column, text) in self.columns[left..].iter().zip(texts) {
                fields.push((Field::Cell(Cell { table: self.table, row, column }), text));
            }
        }
        Ok(Paste::Entered { action: Action::Enter(fields).into(), covered, remark: None })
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
