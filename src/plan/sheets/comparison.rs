//! Several plans, or several sets of inputs, side by side.

use super::{Entry, Sheet};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::Table;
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
    let mut periods = HashMap::new();
    let mut lots = |(network, plan): (&Network, &CheckedPlan)| {
        if !network.plant.is_single_order() {
            let named = lots_by_period(network, plan).into_iter().map(|(period, name, units)| {
                periods.insert(name.clone(), period);
                (name, Entry::whole(units))
            });
            return named.collect();
        }
        let lots = Table::LOTS.into_iter().flat_map(|table| {
            let rows = 0..network.plant.rows(table).count();
            rows.map(move |row| (network.plant.lot_name(table, row), plan.stage_lots().units(table, row)))
        });
        lots.map(|(name, units)| (name, if units > 0 { Entry::whole(units as f64) } else { Entry::Empty }))
            .collect()
    };
    let columns = plans.iter().map(|(label, plan)| {
        plan.map_or((format!("{label} (no plan)"), Vec::new()), |plan| (label.clone(), lots(plan)))
    });
    let mut sheet = joined(title, "Lot", columns.collect(), Entry::Empty, keeps);
    sheet.rows.retain(|row| row[1..].iter().any(|entry| *entry != Entry::Empty));
    let period = |row: &[Entry]| if let Entry::Text(name) = &row[0] { periods.get(name) } else { None };
    sheet.rows.sort_by_key(|row| period(row));
    sheet
}

/// The lots that are not zero, each with its period, its name and its units.
fn lots_by_period(network: &Network, plan: &CheckedPlan) -> Vec<(usize, String, f64)> {
    let start = |row: usize| {
        let (product, assembler) = (network.pairings[row].product, network.pairings[row].assembler);
        match network.plant.products.get(product) {
            Some(product) => {
                format!("Start {} on {}", product.name, network.plant.assemblers[assembler].name)
            }
            None => network.plant.lot_name(Table::Assemblers, assembler),
        }
    };
    let statement = plan.by_stage();
    let stages = [
        (
            &statement.purchases,
            &(|row| network.plant.lot_name(Table::Offers, row)) as &dyn Fn(usize) -> String,
        ),
        (&statement.teardowns, &|row| format!("Tear down {}", network.plant.cores[row].name)),
        (&statement.releases, &|row| network.plant.lot_name(Table::Routes, row)),
        (&statement.assembly, &start),
    ];
    let lots = stages.into_iter().flat_map(|(lines, name)| {
        lines.iter().map(move |line| (line.period, name(line.row) + &network.when(line.period), line.units))
    });
    lots.collect()
}
