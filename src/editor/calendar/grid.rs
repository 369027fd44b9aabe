//! Cells of the scenario as rows of a grid, with the periods across.

use crate::editor::range::{Cells, Position, width_of};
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

    fn text(&self, work: &Work, (row, period): Position) -> String {
        let own = self.field((row, period)).map(|field| work.text_of(field)).filter(|text| !text.is_empty());
        own.or_else(|| Some(text::exact(*self.planned.get(row)?.get(period)?))).unwrap_or_default()
    }

    /// A forecast that runs past the calendar's end lengthens it.
    fn entering(
        &self,
        work: &Work,
        (top, left): Position,
        block: Vec<Vec<String>>,
    ) -> Result<Action, String> {
        let (end, plant) = (left + width_of(&block), &work.scenario.plant);
        let may_lengthen = plant.has_calendar() && self.planned.is_empty();
        let most = if may_lengthen { MAX_PERIODS as usize } else { self.periods };
        if top + block.len() > self.cells.len() {
            let [rows, room] = [block.len(), self.cells.len() - top];
            return Err(format!(
                "The cells are {rows} rows high, and the grid has only {room} from here on. The periods go across."
            ));
        } else if end > most {
            return Err(format!("The cells run to period {end}, and the last can be {most}."));
        }
        let longer = (end > self.periods)
            .then(|| (Field::Cell(Cell::at(Table::Order, 0, "periods")), end.to_string()));
        let fields = self.cells[top..].iter().zip(block).flat_map(|(&cell, texts)| {
            (left..).zip(texts).map(move |(period, text)| (Field::Period(cell, period), text))
        });
        Ok(Action::Enter(longer.into_iter().chain(fields).collect()))
    }
}
