//! The checks on products, cores and the calendar.

use super::validate::{LEAST_POSITIVE, MAX_LOT, must_be_at_most};
use super::{Cell, Fault, Place, Plant, Table, UNCERTAINTY_FIELDS, Value};
use crate::text::{quoted, whole};
use std::collections::HashSet;
use time::{Date, Month};

/// The order's columns that a file has inside `calendar`.
pub const CALENDAR_FIELDS: [&str; 3] = ["periods", "period_days", "start_date"];

pub const MAX_PERIODS: f64 = 120.0;
/// Offers, routes, builds and cores, times the periods.
const MAX_LOTS: usize = 250_000;
/// Components, products and cores, times the periods.
const MAX_STOCKS: usize = 60_000;
/// Bill lines and recoveries, times the periods.
const MAX_LINKS: usize = 500_000;

/// Reads 2027-01-04.
pub fn start_date(text: &str) -> Option<Date> {
    let [year, month, day] = text.split('-').collect::<Vec<_>>()[..] else { return None };
    let month = Month::try_from(month.parse::<u8>().ok()?).ok()?;
    Date::from_calendar_date(year.parse().ok().filter(|_| year.len() == 4)?, month, day.parse().ok()?).ok()
}

pub(super) fn check_calendar(plant: &Plant, faults: &mut Vec<Fault>) {
    let mut note =
        |table, row, key, cause: &str| faults.push(Fault::new(Place::Cell(Cell::at(table, row, key)), cause));
    let is_given = |key| plant.get(Cell::at(Table::Order, 0, key)) != Value::Absent;
    if plant.has_calendar() {
        for key in ["periods", "period_days"].into_iter().filter(|key| !is_given(key)) {
            note(Table::Order, 0, key, "A calendar needs this too.");
        }
        if plant.order.periods.is_some_and(|periods| periods.fract() != 0.0 || periods > MAX_PERIODS) {
            note(Table::Order, 0, "periods", &format!("Must be a whole number from 1 to {MAX_PERIODS}."));
        }
        let date = &plant.order.start_date;
        if !date.is_empty() && start_date(date).is_none() {
            note(
                Table::Order,
                0,
                "start_date",
                &format!("Must be a date such as 2027-01-04, not {}.", quoted(date)),
            );
        }
        if is_given("due_days") {
            note(Table::Order, 0, "due_days", "A calendar replaces the due date, so leave this out.");
        }
        if plant.products.is_empty() {
            note(Table::Order, 0, "periods", "A calendar needs products, each with its demand.");
        }
    }
    if plant.products.is_empty() {
        return;
    }
    if is_given("demand") {
        note(Table::Order, 0, "demand", "With products, each has its own demand, so leave this out.");
    }
    let of_uncertainty = UNCERTAINTY_FIELDS.iter().flat_map(|(_, fields)| fields.iter().map(|field| field.1));
    for key in of_uncertainty
        .filter(|key| is_given(key))
        .take(1)
        .chain(Some("safety_margin").filter(|key| is_given(key)))
    {
        note(
            Table::Order,
            0,
            key,
            "This belongs to a single order. With products, give each a min_stock instead.",
        );
    }
    for row in (0..plant.components.len()).filter(|&row| plant.components[row].per_product.is_some()) {
        note(
            Table::Components,
            row,
            "per_product",
            "With products, the bill says what goes into each, so leave this out.",
        );
    }
    for (row, product) in plant.products.iter().enumerate() {
        if product.late_cost.is_some() && total(plant, Cell::at(Table::Products, row, "min_stock")) > 0.0 {
            note(
                Table::Products,
                row,
                "min_stock",
                "A product with a late cost may run out, so it has no minimum stock.",
            );
        }
    }
    for row in (0..plant.bill.len())
        .filter(|&row| (f64::MIN_POSITIVE..LEAST_POSITIVE).contains(&plant.bill[row].units()))
    {
        note(Table::Bill, row, "units", &format!("Must be 0, or at least {LEAST_POSITIVE}."));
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
    let with_builds: HashSet<&String> = plant.builds.iter().map(|build| &build.product).collect();
    let builds =
        plant.builds.len() + (plant.products.len().max(1) - with_builds.len()) * plant.assemblers.len();
    let counts = [
        (
            plant.offers.len() + plant.routes.len() + builds + plant.cores.len(),
            "offers, routes, builds and cores",
            MAX_LOTS,
        ),
        (
            plant.components.len() + plant.products.len() + plant.cores.len(),
            "components, products and cores",
            MAX_STOCKS,
        ),
        (plant.bill.len() + plant.recoveries.len(), "bill lines and recoveries", MAX_LINKS),
    ];
    let periods = plant.order.periods.map_or(1, |periods| periods as usize);
    let too_many =
        counts.into_iter().filter(|&(count, _, most)| count * periods > most).map(|(count, what, most)| {
            let [count, all, most] = [count, count * periods, most].map(|number| whole(number as f64));
            let cause = format!(
                "The {count} {what} come to {all} over all periods, and Relot plans with at most {most}."
            );
            Fault::new(Place::Cell(Cell::at(Table::Order, 0, "periods")), cause)
        });
    let quantities = [
        (Table::Products, &["demand", "on_hand", "min_stock"][..]),
        (
            Table::Components,
            &["on_hand", "receipts", "min_stock", "new_material", "recycled_material", "recycled_receipts"],
        ),
        (Table::Cores, &["on_hand", "returns"]),
        (Table::Bill, &["units"]),
        (Table::Recoveries, &["units"]),
    ];
    let cells = quantities
        .into_iter()
        .flat_map(|(table, keys)| keys.iter().flat_map(move |key| plant.cells(table, key)));
    let is_too_large =
        |&cell: &Cell| (0..periods).any(|period| plant.get(cell).in_period(period) > Some(MAX_LOT));
    let too_large =
        cells.filter(is_too_large).map(|cell| Fault::new(Place::Cell(cell), must_be_at_most(MAX_LOT)));
    too_many.chain(too_large).collect()
}
