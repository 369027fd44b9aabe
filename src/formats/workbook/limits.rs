//! Whether a workbook that Relot writes keeps to the limits of its own reader.

use super::cells::archive::Archive;
use crate::formats::check_size;
use crate::formats::grid::{MAX_CELL_CHARS, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, too_large};
use crate::report::sheets::{Entry, Sheet};
use crate::text::quoted;

fn refusal(cause: &str) -> String {
    format!("As a workbook, this scenario would not open again. {cause} Save it as JSON.")
}

pub fn check_sheets(sheets: &[Sheet]) -> Result<(), String> {
    let mut cells = 0;
    for Sheet { title, header, rows } in sheets {
        let entries = || rows.iter().flatten();
        cells += header.len() + entries().filter(|entry| **entry != Entry::Empty).count();
        let is_too_wide = rows.iter().any(|row| row.len() > MAX_COLUMNS);
        if cells > MAX_CELLS || rows.len() >= MAX_ROWS || is_too_wide {
            return Err(refusal(&too_large()));
        }
        if entries().any(|entry| matches!(entry, Entry::Text(text) if text.chars().count() > MAX_CELL_CHARS))
        {
            return Err(refusal(&format!(
                "A cell of {} has more than {MAX_CELL_CHARS} characters.",
                quoted(title)
            )));
        }
    }
    Ok(())
}

pub fn check_file(bytes: &[u8]) -> Result<(), String> {
    check_size(bytes.len()).map_err(|causes| refusal(&causes.0.join(" ")))?;
    Archive::open(bytes).map(drop).map_err(|cause| refusal(&cause))
}

#[cfg(test)]
mod tests {
    use crate::formats::workbook;
    use crate::scenario::{Cell, PriceBreak, Table, Value};
    use crate::testing::paper;
    use std::sync::Arc;

    #[test]
    fn a_workbook_that_would_not_open_again_is_not_written() {
        let mut many_cells = paper().0;
        let plant = Arc::make_mut(&mut many_cells.plant);
        (plant.order.periods, plant.order.period_days) = (Some(120.0), Some(7.0));
        plant.set(Cell::at(Table::Offers, 0, "unit_cost"), Value::ByPeriod(&[Some(1.0); 120]));
        plant.offers = vec![plant.offers[0].clone(); 12_500];

        let mut long_cell = paper().0;
        Arc::make_mut(&mut long_cell.plant).offers[0].price_breaks =
            vec![PriceBreak::from([1e14, 1.0 / 3.0]); 30];

        for (scenario, cause) in [(many_cells, "1,500,000 cells"), (long_cell, "“Offers” has more than 1000")]
        {
            let refusal = workbook::scenario(&scenario).unwrap_err();
            assert!(refusal.contains(cause) && refusal.ends_with("Save it as JSON."), "{refusal}");
        }
    }
}
