//! The checks on products, cores, steps and the calendar.

use super::validate::{LEAST_POSITIVE, MAX_LOT, must_be_at_most};
use super::{Cell, Fault, Place, Plant, Table, UNCERTAINTY_FIELDS, Value};
use crate::text::{days, whole};
use std::collections::HashMap;

/// The order's columns that a file has inside `calendar`.
pub const CALENDAR_FIELDS: [&str; 11] = [
    "periods",
    "period_days",
    "start_date",
    "arrive_by_day",
    "when_short",
    "holding_rate",
    "months",
    "working_days",
    "holidays",
    "frozen_periods",
    "least_gain",
];

pub const MAX_PERIODS: f64 = 120.0;
/// Offers, routes, builds, cores and substitutes, times the periods.
const MAX_LOTS: usize = 250_000;
/// Components, products and cores, times the periods.
const MAX_STOCKS: usize = 60_000;
/// Bill lines, recoveries and steps, times the periods.
const MAX_LINKS: usize = 500_000;
/// A real routing seldom has twenty.
const MAX_STEPS_AN_ITEM: usize = 200;

fn fault(cell: Cell, cause: impl Into<String>) -> Fault {
    Fault::new(Place::Cell(cell), cause)
}

fn of_the_order(key: &str) -> Cell {
    Cell::at(Table::Order, 0, key)
}

pub(super) fn check_calendar(plant: &Plant, faults: &mut Vec<Fault>) {
    if plant.has_calendar() {
        check_periods(plant, faults)
    } else {
        check_without_periods(plant, faults)
    }
    if !plant.products.is_empty() {
        check_products(plant, faults);
    }
    if plant.order.start_date.is_empty() && !plant.open_orders.is_empty() {
        let cause = "An open order needs a calendar with a start date.";
        faults.push(fault(Cell::at(Table::OpenOrders, 0, "due"), cause));
    }
    for table in [Table::Products, Table::Components] {
        let with_both = given(plant, table, "late_cost")
            .map(|cell| Cell::at(table, cell.row, "min_stock"))
            .filter(|&minimum| total(plant, minimum) > 0.0);
        let cause =
            format!("A {} with a late cost may run out, so it has no minimum stock.", table.row_noun());
        faults.extend(with_both.map(|cell| fault(cell, &cause)));
    }
    let is_tiny = |&cell: &Cell| {
        plant.get(cell).number().is_some_and(|units| (f64::MIN_POSITIVE..LEAST_POSITIVE).contains(&units))
    };
    let tiny = plant.cells(Table::Bill, "units").filter(is_tiny);
    faults.extend(tiny.map(|cell| fault(cell, format!("Must be 0, or at least {LEAST_POSITIVE}."))));
}

fn given(plant: &Plant, table: Table, key: &str) -> impl Iterator<Item = Cell> {
    plant.cells(table, key).filter(|&cell| plant.get(cell) != Value::Absent)
}

fn check_periods(plant: &Plant, faults: &mut Vec<Fault>) {
    let order = &plant.order;
    let mut note = |key, cause: &str| faults.push(fault(of_the_order(key), cause));
    for key in
        ["periods", "period_days"].into_iter().filter(|key| plant.get(of_the_order(key)) == Value::Absent)
    {
        note(key, "A calendar needs this too.");
    }
    if order.periods.is_some_and(|periods| periods.fract() != 0.0 || periods > MAX_PERIODS) {
        note("periods", &format!("Must be a whole number from 1 to {MAX_PERIODS}."));
    }
    if order.frozen_periods().fract() != 0.0 {
        note("frozen_periods", "Must be a whole number.");
    }
    if let Some(length) = order.period_days.filter(|&length| order.arrive_by_day > Some(length)) {
        note("arrive_by_day", &format!("Must be within a period, which has {}.", days(length)));
    }
    if order.months() && order.start_date.is_empty() {
        note("start_date", "Calendar months need a start date.");
    }
    if order.months() && order.period_days.is_some_and(|length| !(28.0..=31.0).contains(&length)) {
        note("period_days", "With calendar months, this must be from 28 to 31.");
    }
    if order.due_days.is_some() {
        note("due_days", "A calendar replaces the due date, so leave this out.");
    }
    if order.production_days.is_some() {
        note("production_days", "On a calendar each route and build has its own days, so leave this out.");
    }
    if plant.products.is_empty() {
        note("periods", "A calendar needs products, each with its demand.");
    }
}

fn check_without_periods(plant: &Plant, faults: &mut Vec<Fault>) {
    for table in [Table::Routes, Table::Builds, Table::Cores, Table::Steps] {
        let cause = "This needs a calendar. For a single order, give production_days instead.";
        faults.extend(given(plant, table, "days").map(|cell| fault(cell, cause)));
    }
    for table in [Table::Products, Table::Components] {
        let cause = "This needs a calendar. For a single order, count these as on hand.";
        faults.extend(given(plant, table, "in_progress").map(|cell| fault(cell, cause)));
    }
    if let Some(due) = plant.order.due_days.filter(|&due| due >= 0.0 && plant.order.production_days() > due) {
        let cause = format!("Must be at most the {} until the order is due.", days(due));
        faults.push(fault(of_the_order("production_days"), cause));
    }
}

fn check_products(plant: &Plant, faults: &mut Vec<Fault>) {
    let is_given = |key: &&str| plant.get(of_the_order(key)) != Value::Absent;
    if is_given(&"demand") {
        faults.push(fault(
            of_the_order("demand"),
            "With products, each has its own demand, so leave this out.",
        ));
    }
    let of_uncertainty = UNCERTAINTY_FIELDS.iter().flat_map(|(_, fields)| fields.iter().map(|field| field.1));
    for key in of_uncertainty.filter(is_given).take(1).chain(Some("safety_margin").filter(is_given)) {
        let cause = "This belongs to a single order. With products, give each a min_stock instead.";
        faults.push(fault(of_the_order(key), cause));
    }
    let cause = "With products, the bill says what goes into each, so leave this out.";
    faults.extend(given(plant, Table::Components, "per_product").map(|cell| fault(cell, cause)));
}

pub(super) fn check_steps(plant: &Plant, faults: &mut Vec<Fault>) {
    let mut counts = HashMap::new();
    for (row, step) in plant.steps.iter().enumerate() {
        let count = counts.entry(&step.item).or_insert(0);
        *count += 1;
        if *count == MAX_STEPS_AN_ITEM + 1 {
            let cause = format!("Relot plans with at most {MAX_STEPS_AN_ITEM} steps for one item.");
            faults.push(fault(Cell::at(Table::Steps, row, "item"), cause));
        }
    }
}

/// Over all periods.
fn total(plant: &Plant, cell: Cell) -> f64 {
    (0..plant.order.periods.map_or(1, |periods| periods.min(MAX_PERIODS) as usize))
        .filter_map(|period| plant.get(cell).in_period(period))
        .sum()
}

/// For a plant that has no other mistake.
pub(super) fn check_lot_count(plant: &Plant) -> Vec<Fault> {
    if plant.is_single_order() {
        return Vec::new();
    }
    let builds = plant.builds.len() + plant.implied_builds().len();
    let counts = [
        (
            plant.offers.len() + plant.routes.len() + builds + plant.cores.len() + plant.substitutes.len(),
            "offers, routes, builds, cores and substitutes",
            MAX_LOTS,
        ),
        (
            plant.components.len() + plant.products.len() + plant.cores.len(),
            "components, products and cores",
            MAX_STOCKS,
        ),
        (
            plant.bill.len() + plant.recoveries.len() + plant.steps.len(),
            "bill lines, recoveries and steps",
            MAX_LINKS,
        ),
    ];
    let periods = plant.order.periods.map_or(1, |periods| periods as usize);
    let too_many =
        counts.into_iter().filter(|&(count, _, most)| count * periods > most).map(|(count, what, most)| {
            let [count, all, most] = [count, count * periods, most].map(|number| whole(number as f64));
            let cause = format!(
                "The {count} {what} come to {all} over all periods, and Relot plans with at most {most}."
            );
            fault(of_the_order("periods"), cause)
        });
    let quantities = [
        (Table::Products, &["demand", "on_hand", "min_stock", "in_progress"][..]),
        (Table::Components, &["on_hand", "receipts", "min_stock", "in_progress", "demand"]),
        (Table::Components, &["new_material", "recycled_material", "recycled_receipts"]),
        (Table::Cores, &["on_hand", "returns"]),
        (Table::Bill, &["units"]),
        (Table::Recoveries, &["units"]),
        (Table::Substitutes, &["units"]),
        (Table::OpenOrders, &["units"]),
    ];
    let cells = quantities
        .into_iter()
        .flat_map(|(table, keys)| keys.iter().flat_map(move |key| plant.cells(table, key)));
    let is_too_large =
        |&cell: &Cell| (0..periods).any(|period| plant.get(cell).in_period(period) > Some(MAX_LOT));
    too_many.chain(cells.filter(is_too_large).map(|cell| fault(cell, must_be_at_most(MAX_LOT)))).collect()
}
