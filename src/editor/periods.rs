//! Cells that have a value for each period.

use super::{Field, Work};
use crate::scenario::{Cell, Kind, MAX_PERIODS, Plant, Table, Value};

/// Whether an added period starts without a value, and does not repeat the one before.
pub fn is_event(cell: Cell) -> bool {
    cell.described().is_a_flow() || cell.described().kind == Kind::Lock
}

/// The cells that hold a list.
pub fn lists(plant: &Plant) -> Vec<Cell> {
    let varying = Table::LISTS.into_iter().flat_map(|table| {
        let columns = table.columns().iter().filter(|column| column.varies);
        columns.flat_map(move |column| plant.cells(table, column.key))
    });
    varying.filter(|&cell| plant.get(cell).periods().is_some()).collect()
}

impl Work {
    /// One at least, whatever has been typed.
    pub fn periods(&self) -> usize {
        self.scenario.plant.order.periods.map_or(1, |periods| periods.clamp(1.0, MAX_PERIODS) as usize)
    }

    /// Nothing for a build that is only implied.
    pub fn in_period(&self, cell: Cell, period: usize) -> Option<f64> {
        let plant = &self.scenario.plant;
        (cell.row < plant.rows(cell.table).count()).then(|| plant.get(cell).in_period(period))?
    }

    pub(super) fn by_period(&self, cell: Cell) -> Vec<Option<f64>> {
        (0..self.periods()).map(|period| self.in_period(cell, period)).collect()
    }

    /// Values that are all the same become one number. A blank demand is none.
    pub(super) fn set_by_period(&mut self, cell: Cell, mut values: Vec<Option<f64>>) {
        if cell.described().key == "demand" && cell.described().is_required() {
            values.iter_mut().for_each(|value| *value = value.or(Some(0.0)));
        }
        let is_even = values.iter().all(|value| *value == values[0]);
        self.set(cell, if is_even { values[0].into() } else { Value::ByPeriod(&values) });
    }

    pub(super) fn accept_in_period(&mut self, cell: Cell, period: usize, text: &str) -> Result<(), String> {
        if cell.row >= self.scenario.plant.rows(cell.table).count() {
            self.write_out_builds();
        }
        let length = self.scenario.plant.get(cell).periods().unwrap_or(self.periods());
        if length != self.periods() || period >= length {
            return Err("Give the number of periods first.".into());
        }
        let value = (!text.is_empty()).then(|| self.reader(Field::Period(cell, period)).number(text));
        let mut values = self.by_period(cell);
        values[period] = value.transpose()?;
        self.set_by_period(cell, values);
        Ok(())
    }

    /// A lock needs a row. Those for the builds that are implied follow the others, by product and assembler.
    fn write_out_builds(&mut self) {
        let implied = self.scenario.plant.implied_builds();
        self.plant().builds.extend(implied);
    }

    /// After the number of periods has changed.
    pub(super) fn fit_lists_to_periods(&mut self) {
        let periods = self.periods();
        if self.scenario.plant.order.periods != Some(periods as f64) {
            return;
        }
        self.drafts.retain(|field, _| !matches!(field, Field::Period(_, period) if *period >= periods));
        for cell in lists(&self.scenario.plant) {
            let Value::ByPeriod(values) = self.scenario.plant.get(cell) else { continue };
            let mut values = values.to_vec();
            values.resize(periods, values.last().copied().flatten().filter(|_| !is_event(cell)));
            self.set_by_period(cell, values);
        }
    }
}
