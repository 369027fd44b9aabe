//! What a drag or an edit has done to a plan's objectives, and to the lots of a single order.

use super::state::Shown;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::scenario::Table;
use crate::text;
use std::collections::HashMap;
use std::rc::Rc;

pub struct LotChange<'a> {
    /// The plant that has the lot's row: the earlier one if the row is gone.
    pub network: &'a Network,
    pub table: Table,
    pub row: usize,
    pub from: f64,
    pub to: f64,
}

impl LotChange<'_> {
    /// "Recycler 2: 3,000 → 1,590 (recycled Frame)".
    pub fn in_words(&self) -> String {
        let units = format!("{} → {}", text::whole(self.from), text::whole(self.to));
        match self.network.plant.row_key(self.table, self.row)[..] {
            [component, supplier, "new"] | [component, supplier] => {
                format!("{supplier}: {units} ({component})")
            }
            [component, supplier, material] => format!("{supplier}: {units} ({material} {component})"),
            _ => format!("{}: {units}", self.network.plant.row_name(self.table, self.row)),
        }
    }
}

/// Such as "cost +$1,200", for each objective that differs by as much as is shown of it.
pub fn objectives(before: &Shown, now: &Shown) -> Vec<String> {
    let difference = |goal: Goal| {
        let [from, to] = [before, now].map(|shown| shown.plan.objectives()[goal]);
        let amount = |value: f64| text::objective(goal, value, &now.network.plant.order.currency);
        let sign = if to < from { "−" } else { "+" };
        (amount(from) != amount(to)).then(|| format!("{} {sign}{}", goal.noun(), amount((to - from).abs())))
    };
    Goal::ALL.into_iter().filter_map(difference).collect()
}

/// Purchases first, and in each table the largest change first.
pub fn lots<'a>(before: &'a Shown, now: &'a Shown) -> Vec<LotChange<'a>> {
    let mut changes = Vec::new();
    for table in Table::LOTS {
        let units = |shown: &Shown, row: usize| shown.plan.stage_lots().units(table, row) as f64;
        let mut is_gone = vec![true; before.network.plant.rows(table).count()];
        for (row, earlier) in earlier_rows(before, now, table).into_iter().enumerate() {
            earlier.into_iter().for_each(|earlier| is_gone[earlier] = false);
            let (from, to) = (earlier.map_or(0.0, |earlier| units(before, earlier)), units(now, row));
            changes.push(LotChange { network: &now.network, table, row, from, to });
        }
        for row in (0..is_gone.len()).filter(|&row| is_gone[row]) {
            changes.push(LotChange {
                network: &before.network,
                table,
                row,
                from: units(before, row),
                to: 0.0,
            });
        }
    }
    changes.retain(|change| change.from != change.to);
    let size = |change: &LotChange| (change.to - change.from).abs();
    changes.sort_by(|a, b| a.table.cmp(&b.table).then(size(b).total_cmp(&size(a))));
    changes
}

/// For each row, the row that it was. It goes by its names, or by its place if it has been renamed.
fn earlier_rows(before: &Shown, now: &Shown, table: Table) -> Vec<Option<usize>> {
    let [count_before, count] = [before, now].map(|shown| shown.network.plant.rows(table).count());
    if Rc::ptr_eq(&before.network, &now.network) {
        return (0..count).map(Some).collect();
    }
    let named: HashMap<_, _> =
        (0..count_before).map(|row| (before.network.plant.row_key(table, row), row)).collect();
    let mut rows: Vec<_> =
        (0..count).map(|row| named.get(&now.network.plant.row_key(table, row)[..]).copied()).collect();
    if count == count_before
        && rows.iter().enumerate().all(|(row, earlier)| earlier.is_none_or(|at| at == row))
    {
        rows = (0..count).map(Some).collect();
    }
    rows
}
