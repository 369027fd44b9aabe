//! Several plans, or several sets of inputs, side by side.

use super::{Entry, Sheet};
use crate::network::Network;
use crate::plan::CheckedPlan;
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
pub type Labelled<'a> = (&'a str, Option<(&'a Network, &'a CheckedPlan)>);

/// The lots of several plans, which may be for different plants.
pub fn side_by_side(title: &str, plans: &[Labelled], keeps: fn(&[Entry]) -> bool) -> Sheet {
    let mut places = HashMap::new();
    let mut lots = |(network, plan): (&Network, &CheckedPlan)| {
        let named = plan.statement().lots(network).into_iter().map(|line| {
            let name = network.instruction(line.id) + &network.when(line.period);
            places.insert(name.clone(), (line.period, network.stage(line.id), network.origin(line.id).row));
            (name, Entry::units(line.units))
        });
        named.collect()
    };
    let columns = plans.iter().map(|(label, plan)| {
        plan.map_or((format!("{label} (no plan)"), Vec::new()), |plan| (label.to_string(), lots(plan)))
    });
    let mut sheet = joined(title, "Lot", columns.collect(), Entry::Empty, keeps);
    sheet.rows.sort_by_cached_key(|row| places.get(&row[0].shown()));
    sheet
}
