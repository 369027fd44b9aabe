//! Once a plant has products, what a single order had in their place gives way: its demand, its due date and
//! its parts list.

use super::doubts::PARTS_LIST;
use crate::formats::dialogue::{Dialogue, some_of};
use crate::formats::tables::Draft;
use crate::scenario::{BillLine, Cell, Place, Plant, Table, UNCERTAINTY_FIELDS, Value};
use crate::text::{self, quoted};
use std::collections::HashSet;

pub fn complete(draft: &mut Draft, dialogue: &mut Dialogue) {
    if draft.plant.products.is_empty() {
        let is_lacking = draft.plant.has_calendar() && dialogue.causes.is_empty();
        dialogue.causes.extend(
            is_lacking.then(|| "Products: A calendar needs one with a demand, and no row gives any.".into()),
        );
    } else {
        settle_demand(draft, dialogue);
        clear_order(&mut draft.plant, dialogue);
        make_bill(draft, dialogue);
        mention_unbilled(draft, dialogue);
    }
    let plant = &draft.plant;
    let giving: HashSet<&String> = plant.recoveries.iter().map(|recovery| &recovery.core).collect();
    let barren =
        imported(draft, Table::Cores).map(|row| &plant.cores[row].name).filter(|name| !giving.contains(name));
    dialogue.warn_about(
        "No recovery says what comes out of these cores, so they are not torn down",
        barren.map(|name| quoted(name)),
    );
    for name in draft.assembly_minutes.keys() {
        if !plant.builds.iter().any(|build| build.assembler == *name && build.time_per_unit.is_some()) {
            dialogue.causes.push(format!(
                "The capacity of {} is a time, and no build says how long a product takes on it.",
                quoted(name)
            ));
        }
    }
}

fn imported(draft: &Draft, table: Table) -> impl Iterator<Item = usize> + '_ {
    (0..draft.plant.rows(table).count()).filter(move |&row| draft.origins.contains_key(&(table, row)))
}

/// The only product takes the order's demand. Others have none until a sheet gives it.
fn settle_demand(draft: &mut Draft, dialogue: &mut Dialogue) {
    let cell = |row| Cell::at(Table::Products, row, "demand");
    let is_lacking = |&row: &usize| {
        draft.plant.get(cell(row)) == Value::Absent && !draft.faulty.contains(&Place::Cell(cell(row)))
    };
    let lacking: Vec<usize> = imported(draft, Table::Products).filter(is_lacking).collect();
    let (plant, count) = (&mut draft.plant, lacking.len());
    let names: Vec<String> = lacking.iter().map(|&row| quoted(&plant.products[row].name)).collect();
    if let ([only], Some(demand), 1) = (&mut plant.products[..], plant.order.demand, count) {
        (only.demand, plant.order.demand) = (Some(demand), None);
        return dialogue.notes.push(format!(
            "The order’s demand of {} is now that of {}.",
            text::exact(demand),
            names[0]
        ));
    }
    lacking.iter().for_each(|&row| plant.products[row].demand = Some(0.0));
    if !dialogue.causes.is_empty() {
        return;
    }
    if draft.is_new && count == plant.products.len() {
        dialogue.causes.push(format!(
            "No sheet gives the demand for {}. Add one with a column “Demand”, or with dates.",
            some_of(names)
        ));
    } else {
        dialogue.warn_about("Nothing gives a demand for these, so it is 0", names);
    }
}

fn clear_order(plant: &mut Plant, dialogue: &mut Dialogue) {
    let of_uncertainty = UNCERTAINTY_FIELDS.iter().flat_map(|kind| kind.1).map(|field| field.1);
    let keys = ["demand", "safety_margin"]
        .into_iter()
        .chain(plant.has_calendar().then_some(["due_days", "production_days"]).into_iter().flatten())
        .chain(of_uncertainty);
    let mut cleared = Vec::new();
    for cell in keys.map(|key| Cell::at(Table::Order, 0, key)) {
        if plant.get(cell) != Value::Absent {
            cleared.push(format!("{} {}", cell.described().label, plant.shown(cell)));
            plant.set(cell, Value::Absent);
        }
    }
    dialogue.warn_about("These belong to a single order, and are no longer used", cleared);
}

fn make_bill(draft: &mut Draft, dialogue: &mut Dialogue) {
    let plant = &draft.plant;
    let is_given = |&row: &usize| draft.given.contains(&Cell::at(Table::Components, row, "per_product"));
    let given: Vec<usize> = (0..plant.components.len()).filter(is_given).collect();
    if draft.has_bill {
        let what =
            "The bill says what goes into each product, so the quantity in the parts list is not used for";
        dialogue.warn_about(what, given.iter().map(|&row| quoted(&plant.components[row].name)));
    } else {
        let names = || some_of(plant.products.iter().map(|product| quoted(&product.name)));
        let cause = || {
            format!(
                "The parts list does not say which of {} it is for. Add a column for the product, or say which.",
                names()
            )
        };
        let is_open = draft.is_new && plant.products.len() > 1;
        let count = if is_open && PARTS_LIST.settle(dialogue, cause) == Some("first") {
            1
        } else {
            plant.products.len()
        };
        let parts = || plant.components.iter().filter(|component| component.per_product() > 0.0);
        if let Some(fault) = Table::Bill.check_size(count * parts().count()) {
            return dialogue.causes.push(format!("Bill: {}", fault.cause));
        }
        let lines = plant.products[..count].iter().flat_map(|product| {
            parts().map(|part| BillLine {
                product: product.name.clone(),
                component: part.name.clone(),
                units: Some(part.per_product()),
                ..BillLine::default()
            })
        });
        let bill: Vec<BillLine> = lines.collect();
        let names =
            plant.products[..count].iter().filter(|_| !bill.is_empty()).map(|product| quoted(&product.name));
        dialogue.warn_about("The parts list is taken as the bill of", names);
        draft.plant.bill = bill;
    }
    draft.plant.components.iter_mut().for_each(|component| component.per_product = None);
}

/// Such a product would be made of nothing, which is seldom meant.
fn mention_unbilled(draft: &Draft, dialogue: &mut Dialogue) {
    let plant = &draft.plant;
    let billed: HashSet<&String> = plant.bill.iter().map(|line| &line.product).collect();
    let used: HashSet<&String> = plant.bill.iter().map(|line| &line.component).collect();
    let has_demand = |&row: &usize| plant.products[row].demand != Some(0.0);
    let (with, without): (Vec<usize>, Vec<usize>) = imported(draft, Table::Products)
        .filter(has_demand)
        .partition(|&row| billed.contains(&plant.products[row].name));
    let names: Vec<String> = without.iter().map(|&row| quoted(&plant.products[row].name)).collect();
    if draft.is_new
        && with.is_empty()
        && !without.is_empty()
        && !plant.components.is_empty()
        && dialogue.causes.is_empty()
    {
        return dialogue.causes.push(format!(
            "The bill has none of the products in demand: {}. Are they named alike in both sheets?",
            some_of(names)
        ));
    }
    dialogue.warn_about("The bill has no line for these, so they need no parts", names);
    let unused = imported(draft, Table::Components)
        .map(|row| &plant.components[row].name)
        .filter(|name| draft.is_new && !used.contains(name));
    dialogue.warn_about(
        "The bill has these in no product, so they are not needed",
        unused.map(|name| quoted(name)),
    );
}
