//! The way from a blank scenario to its first plan.

use super::{Field, Work};
use crate::scenario::{Place, Plant, Table, Value};
use itertools::chain;
use std::collections::HashSet;

/// The first table that a new plant has yet to fill. Parts that are bought ready or built need no machines, and
/// what is built on a machine or bought whole needs no assembler.
pub fn next_table(plant: &Plant) -> Option<Table> {
    let made_otherwise = chain!(
        plant.bill.iter().map(|line| &line.product),
        plant.builds.iter().map(|build| &build.product),
        plant.substitutes.iter().map(|line| &line.component),
    );
    let made_otherwise: HashSet<&String> = made_otherwise.collect();
    let is_machined =
        plant.components.iter().any(|part| !part.bought_ready() && !made_otherwise.contains(&part.name));
    let buys_products = || {
        plant.offers.iter().any(|offer| plant.products.iter().any(|product| product.name == offer.component))
    };
    let is_needed = |table: Table| match table {
        Table::Machines | Table::Routes => is_machined,
        Table::Components => !buys_products(),
        Table::Offers => true,
        Table::Assemblers => plant.builds.is_empty() && !buys_products(),
        _ => false,
    };
    Table::OF_AN_ORDER.into_iter().find(|&table| plant.rows(table).count() == 0 && is_needed(table))
}

/// Whether a fault is only that a cell has yet to be filled in.
pub fn is_unfilled(work: &Work, place: Place) -> bool {
    matches!(place, Place::Cell(cell)
        if work.scenario.plant.get(cell) == Value::Absent && !work.drafts.contains_key(&Field::Cell(cell)))
}
