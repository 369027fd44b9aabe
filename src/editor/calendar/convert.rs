//! One order as a calendar of weeks, in which the order's own plan is still valid.

use crate::editor::{Field, Work};
use crate::plan::TOLERANCE;
use crate::scenario::{BillLine, Cell, Plant, Product, Table, UNCERTAINTY_FIELDS, Value, WhenShort};
use crate::text;
use time::Date;

const LEAST_PERIODS: usize = 8;
/// An order that is due later than this gets longer periods.
const MOST_WEEKS: f64 = 52.0;
const PRODUCT: &str = "Product";

/// With sentences on what became of what.
pub fn over_several_weeks(work: &Work, today: Date) -> (Work, Vec<String>) {
    let (mut work, before) = (work.clone(), &work.scenario.plant);
    let due_days = before.order.due_days();
    let period_days = 7.0 * (due_days / 7.0 / MOST_WEEKS).ceil().max(1.0);
    let due = (((due_days - TOLERANCE) / period_days).ceil() as usize).max(1) - 1;
    let order = &mut work.plant().order;
    (order.periods, order.period_days) = (Some(LEAST_PERIODS.max(due + 1) as f64), Some(period_days));
    order.start_date = today.to_string();
    // An order keeps its due day. With nothing entered yet, there is none to keep.
    if before.row_count() == 0 {
        (order.arrive_by_day, order.when_short) = (Some(0.0), Some(WhenShort::Late));
    }
    ["due_days", "production_days"]
        .into_iter()
        .for_each(|key| work.set(Cell::at(Table::Order, 0, key), Value::Absent));

    let when = work.scenario.plant.period_in_words(due);
    let mut notes = vec![format!(
        "The demand is in {when}, in which the order was due. Give the others theirs under Demand."
    )];
    if before.order.production_days() > 0.0 {
        notes.push(
            "The days to produce are dropped. Give each route and build its own duration instead.".into(),
        );
    }
    let margin = if before.products.is_empty() { add_product(&mut work, before) } else { 0.0 };
    if margin > 0.0 {
        let kept = (0..work.periods()).map(|period| (period >= due).then_some(margin)).collect();
        work.set_by_period(Cell::at(Table::Products, 0, "min_stock"), kept);
        notes.push(format!(
            "The {} products for safety and uncertain demand are now a minimum stock.",
            text::amount(margin)
        ));
    }
    for cell in of_the_order_alone(&work.scenario.plant) {
        let value = work.in_period(cell, 0);
        work.set_by_period(cell, (0..work.periods()).map(|period| value.filter(|_| period == due)).collect());
    }
    for row in (0..before.offers.len()).filter(|&row| before.offers[row].committed()) {
        work.set(Cell::at(Table::Offers, row, "committed"), Value::Absent);
    }
    if before.offers.iter().any(|offer| offer.committed()) {
        notes.push(format!(
            "No offer is committed now, or its minimum would be bought every {}. Each minimum still holds for any order.",
            work.scenario.plant.period_noun()
        ));
    }
    notes.push(format!(
        "Capacities, maximums, fees and set-ups now hold for each {}, and the curves for all together.",
        work.scenario.plant.period_noun()
    ));
    (work, notes)
}

/// Returns what the order had planned for beyond its demand.
fn add_product(work: &mut Work, before: &Plant) -> f64 {
    let (demand, planned) = (before.order.demand(), before.order.planned_demand());
    let of_uncertainty = UNCERTAINTY_FIELDS.iter().flat_map(|(_, fields)| fields.iter().map(|field| field.1));
    for key in of_uncertainty.chain(["demand", "safety_margin"]) {
        work.set(Cell::at(Table::Order, 0, key), Value::Absent);
    }
    work.drafts
        .retain(|field, _| !matches!(field, Field::Cell(cell) if cell.described().key == "per_product"));
    let Plant { products, components, bill, .. } = work.plant();
    products.push(Product { name: PRODUCT.into(), demand: Some(demand.min(planned)), ..Product::default() });
    bill.extend(components.iter_mut().map(|component| {
        let units = Some(component.per_product());
        component.per_product = None;
        BillLine { product: PRODUCT.into(), component: component.name.clone(), units, ..BillLine::default() }
    }));
    planned - demand
}

/// The numbers that must not hold again in every period. A lock at 0 shuts a supplier out, and so does.
fn of_the_order_alone(plant: &Plant) -> Vec<Cell> {
    let flows = [
        (Table::Products, "demand"),
        (Table::Cores, "returns"),
        (Table::Components, "demand"),
        (Table::Components, "receipts"),
        (Table::Components, "recycled_receipts"),
    ];
    let cells = flows.into_iter().flat_map(|(table, key)| plant.cells(table, key)).chain(plant.locks());
    cells.filter(|&cell| plant.get(cell).number() > Some(0.0)).collect()
}
