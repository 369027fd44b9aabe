//! Cells that are valid, and yet are likely not what was meant.

use crate::scenario::{Cell, Plant, Table};
use crate::text;

/// A sentence that can stand under the cell.
pub fn on(plant: &Plant, cell: Cell) -> Option<String> {
    let is_of_breaks = cell.table == Table::Offers && cell.described().key == "price_breaks";
    is_of_breaks.then(|| rising_price(plant, cell.row))?
}

/// A break that is dearer than the price before it, which a plan would dodge by buying less.
pub fn rising_price(plant: &Plant, row: usize) -> Option<String> {
    let offer = Some(&plant.offers[row]).filter(|offer| !offer.price_breaks.is_empty())?;
    let own = plant.get(Cell::at(Table::Offers, row, "unit_cost"));
    let lowest =
        (0..own.periods().unwrap_or(1)).filter_map(|period| own.in_period(period)).reduce(f64::min)?;
    let prices_before = [lowest].into_iter().chain(offer.price_breaks.iter().map(|step| step.unit_cost));
    let (step, before) =
        offer.price_breaks.iter().zip(prices_before).find(|(step, before)| step.unit_cost > *before)?;
    let [from, to] = [before, step.unit_cost].map(|price| text::price(price, &plant.order.currency));
    let turned_round = (step.from_units < before).then(|| {
        format!(
            " The units come first, as in {}: {}.",
            text::exact(step.unit_cost),
            text::exact(step.from_units)
        )
    });
    Some(format!(
        "From {} units the price rises from {from} to {to}.{}",
        text::amount(step.from_units),
        turned_round.unwrap_or_default()
    ))
}
