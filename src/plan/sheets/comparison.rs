//! Several plans, or several sets of inputs, side by side.

use super::{Entry, Sheet};
use crate::plan::CheckedPlan;
use crate::scenario::Network;
use std::collections::HashMap;

/// Columns of named entries side by side, with a row for each name that `keeps`.
pub fn joined(
    title: &str,
    what: &str,
    columns: Vec<(String, Vec<(String, Entry)>)>,
    blank: Entry,
    keeps: fn(&[Entry]) -> bool,
) -> Sheet {
    let mut sheet = Sheet::new(title, &[what], []);
    let (mut rows_by_name, width) = (HashMap::new(), columns.len() + 1);
    for (index, (label, entries)) in columns.into_iter().enumerate() {
        sheet.header.push(label);
        for (name, entry) in entries {
            let row = *rows_by_name.entry(name.clone()).or_insert(sheet.rows.len());
            if row == sheet.rows.len() {
                sheet.rows.push(vec![blank.clone(); width]);
                sheet.rows[row][0] = Entry::Text(name);
            }
            sheet.rows[row][index + 1] = entry;
        }
    }
    sheet.rows.retain(|row| keeps(&row[1..]));
    sheet
}

pub fn differ(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| *entry != entries[0])
}

/// A labelled plan with its plant, or a label with no plan.
pub type Labelled<'a> = (String, Option<(&'a Network, &'a CheckedPlan)>);

/// The lots of several plans, which may be for different plants.
pub fn side_by_side(title: &str, plans: &[Labelled], keeps: fn(&[Entry]) -> bool) -> Sheet {
    let lots = |(network, plan): (&Network, &CheckedPlan)| {
        let lots = network
            .lock_cells()
            .map(|cell| (network.lot_name(cell.table, cell.row), plan.lots().units(cell.table, cell.row)));
        lots.map(|(name, units)| (name, if units > 0 { Entry::whole(units as f64) } else { Entry::Empty }))
            .collect()
    };
    let columns = plans.iter().map(|(label, plan)| {
        plan.map_or((format!("{label} (no plan)"), Vec::new()), |plan| (label.clone(), lots(plan)))
    });
    let mut sheet = joined(title, "Lot", columns.collect(), Entry::Empty, keeps);
    sheet.rows.retain(|row| row[1..].iter().any(|entry| *entry != Entry::Empty));
    sheet
}
