//! Cells of the scenario as rows of a grid, with the periods across.

use crate::editor::lists::is_a_number;
use crate::editor::range::{Cells, Paste, Position, Range, cells_of, text_of, width_of};
use crate::editor::{Action, Field, Work};
use crate::scenario::{Cell, MAX_PERIODS, Table};
use crate::text;

pub struct PeriodGrid {
    pub cells: Vec<Cell>,
    pub periods: usize,
    /// In a plan's grid, each row's lots, which a cell shows while it is not locked. Else empty.
    pub planned: Vec<Vec<f64>>,
}

impl Cells for PeriodGrid {
    fn size(&self) -> Position {
        (self.cells.len(), self.periods)
    }

    fn field(&self, (row, period): Position) -> Option<Field> {
        self.cells.get(row).filter(|_| period < self.periods).map(|&cell| Field::Period(cell, period))
    }

    fn planned(&self, (row, period): Position) -> Option<f64> {
        self.planned.get(row)?.get(period).copied()
    }

    /// Outside a spreadsheet, figures may be set apart by spaces or semicolons.
    fn block_of(&self, text: &str) -> Vec<Vec<String>> {
        let split = |row: Vec<String>| if let [line] = &row[..] { figures_of(line) } else { row };
        cells_of(text).into_iter().map(split).collect()
    }

    fn pasted_block(
        &self,
        work: &Work,
        (top, left): Position,
        mut block: Vec<Vec<String>>,
    ) -> Result<Paste, String> {
        let is_a_word = |cell: &String| cell.contains(char::is_alphabetic) && !is_a_number(cell);
        let is_a_heading = |cell: &String| is_a_word(cell) || cell.matches(['-', '/']).count() > 1;
        if width_of(&block) == 1 && (top + block.len() > self.cells.len() || is_a_word(&block[0][0])) {
            block = vec![block.concat()];
        }
        let row_named = |name: &String| {
            let is_it = |cell: &Cell| {
                work.scenario.plant.row_name(cell.table, cell.row).to_lowercase()
                    == name.trim().to_lowercase()
            };
            // Of the rows that share a name, the one with the focus comes first.
            (top..self.cells.len()).chain(0..top).find(|&row| is_it(&self.cells[row]))
        };
        let named: Option<Vec<usize>> =
            block.iter().map(|cells| row_named(&cells[0]).filter(|_| is_a_word(&cells[0]))).collect();
        let mut remark = None;
        let rows = match named {
            Some(rows) => rows,
            None if block.len() > 1 && block[0].iter().any(is_a_heading) => {
                return Ok(Paste::ForImport(text_of(&block)));
            }
            None if is_a_word(&block[0][0]) => {
                let Cell { table, row, .. } = self.cells[top];
                let [pasted, own] =
                    [&block[0][0], &work.scenario.plant.row_name(table, row)].map(|name| text::quoted(name));
                remark = Some(format!("No row is named {pasted}, so its figures went to {own}."));
                vec![top]
            }
            None if top + block.len() > self.cells.len() => {
                let [rows, room] = [block.len(), self.cells.len() - top];
                return Err(format!(
                    "The cells are {rows} rows high, and the grid has only {room} from here on. The periods go across."
                ));
            }
            None => (top..top + block.len()).collect(),
        };
        if is_a_word(&block[0][0]) {
            block.iter_mut().for_each(|cells| drop(cells.remove(0)));
        }
        let head = (rows[rows.len() - 1], left + width_of(&block).max(1) - 1);
        let covered = Range { anchor: (rows[0], left), head };
        Ok(Paste::Entered { action: self.entering(work, &rows, left, block)?.into(), covered, remark })
    }
}

impl PeriodGrid {
    /// A forecast that runs past the calendar's end lengthens it.
    fn entering(
        &self,
        work: &Work,
        rows: &[usize],
        left: usize,
        block: Vec<Vec<String>>,
    ) -> Result<Action, String> {
        let end = left + width_of(&block);
        let may_lengthen = work.scenario.plant.has_calendar() && self.planned.is_empty();
        let most = if may_lengthen { MAX_PERIODS as usize } else { self.periods };
        if end > most {
            return Err(format!("The cells run to period {end}, and the last can be {most}."));
        }
        let longer = (end > self.periods)
            .then(|| (Field::Cell(Cell::at(Table::Order, 0, "periods")), end.to_string()));
        let fields = rows.iter().zip(block).flat_map(|(&row, texts)| {
            (left..).zip(texts).map(move |(period, text)| (Field::Period(self.cells[row], period), text))
        });
        Ok(Action::Enter(longer.into_iter().chain(fields).collect()))
    }
}

/// The figures at a line's end, each on its own, after any name in front of them. "1 200" is one figure.
fn figures_of(line: &str) -> Vec<String> {
    let words: Vec<&str> = line
        .split([' ', ';'])
        .map(|word| word.trim_end_matches(','))
        .filter(|word| !word.is_empty())
        .collect();
    let count = words.iter().rev().take_while(|word| is_a_number(word)).count();
    let (name, figures) = words.split_at(words.len() - count);
    if count < 2
        || matches!(figures, [thousands, rest] if thousands.len() < 3 && rest.len() == 3 && is_a_number(line))
    {
        return vec![line.to_owned()];
    }
    let name = Some(name.join(" ")).filter(|name| !name.is_empty());
    name.into_iter().chain(figures.iter().map(|&figure| figure.to_owned())).collect()
}
