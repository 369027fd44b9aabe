//! What was understood, as figures that a planner can check against the system that the files came from.

use super::Draft;
use crate::import::calendar::period_count;
use crate::import::preview::Total;
use crate::scenario::{Cell, Plant, Table};
use crate::text;
use itertools::Itertools;
use std::collections::HashMap;

/// "The plant has 6 components and 11 offers."
pub fn contents(plant: &Plant) -> String {
    let counts = Table::LISTS.into_iter().filter_map(|table| counted(table, plant.rows(table).count()));
    format!("The plant has {}.", text::listed(&counts.chain(calendar(plant)).collect_vec()))
}

fn counted(table: Table, count: usize) -> Option<String> {
    match count {
        0 => None,
        2.. if table == Table::Recoveries => Some(format!("{} {}", text::whole(count as f64), table.key())),
        _ => Some(text::counted(count, table.row_noun())),
    }
}

pub(super) fn calendar(plant: &Plant) -> Option<String> {
    Some(format!("a calendar of {}", text::counted(plant.order.periods? as usize, "period")))
}

/// For each table that the files have rows of.
pub fn totals(draft: &Draft) -> Vec<Total> {
    use Table::*;
    let (plant, periods) = (&draft.plant, period_count(&draft.plant.order).unwrap_or(1));
    let total = |table: Table| {
        let rows = draft.imported(table).filter(|&row| !draft.removed.contains(&(table, row))).collect_vec();
        let sums = [
            ("demand", "in demand"),
            ("returns", "coming back"),
            ("on_hand", "in stock"),
            ("receipts", "on order"),
            ("in_progress", "in progress"),
        ];
        let sum = |(key, what): (&str, &str)| {
            let cells = table
                .column(key)
                .into_iter()
                .flat_map(|column| rows.iter().map(move |&row| Cell { table, row, column }));
            let units = cells
                .filter(|cell| draft.given.contains(cell))
                .map(|cell| plant.get(cell).total(if cell.described().varies { periods } else { 1 }))
                .reduce(|a, b| a + b)?;
            Some(format!("{} {what}", text::amount(units)))
        };
        let mut details = sums.into_iter().filter_map(sum).collect_vec();
        match table {
            Offers => details.push(format!(
                "from {}",
                text::counted(
                    rows.iter().map(|&row| &plant.offers[row].supplier).unique().count(),
                    "supplier"
                )
            )),
            OpenOrders => details.extend(worth(plant, &rows)),
            _ => {}
        }
        Some(Total { count: counted(table, rows.len())?, details })
    };
    [
        Products,
        Components,
        Cores,
        OpenOrders,
        Offers,
        Bill,
        Recoveries,
        Machines,
        Assemblers,
        Routes,
        Builds,
        Steps,
        Substitutes,
        Suppliers,
    ]
    .into_iter()
    .filter_map(total)
    .collect()
}

/// An order with no price is valued at its supplier's, or else at the item's lowest.
fn worth(plant: &Plant, rows: &[usize]) -> [String; 2] {
    let mut prices: HashMap<(&str, Option<&str>), f64> = HashMap::new();
    for (offer, cell) in plant.offers.iter().zip(plant.cells(Table::Offers, "unit_cost")) {
        for (supplier, price) in
            [Some(&*offer.supplier), None].into_iter().cartesian_product(plant.get(cell).in_period(0))
        {
            prices
                .entry((&offer.component, supplier))
                .and_modify(|lowest| *lowest = lowest.min(price))
                .or_insert(price);
        }
    }
    let orders = || rows.iter().map(|&row| &plant.open_orders[row]);
    let listed = |item: &str, supplier: Option<&str>| {
        prices.get(&(item, supplier)).or(prices.get(&(item, None))).copied()
    };
    let value: f64 = orders()
        .map(|order| {
            order.units() * order.unit_cost.or(listed(&order.item, order.supplier.as_deref())).unwrap_or(0.0)
        })
        .sum();
    let how = if orders().all(|order| order.unit_cost.is_some()) { "" } else { " at list prices" };
    [
        format!("{} units", text::amount(orders().map(|order| order.units()).sum())),
        format!("worth {}{how}", text::money(value, &plant.order.currency)),
    ]
}
