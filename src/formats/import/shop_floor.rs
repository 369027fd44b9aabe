//! A buyer's lists may say nothing of machines. Parts are then bought ready, and assembly is free.

use crate::formats::dialogue::{Dialogue, some_of};
use crate::formats::tables::Draft;
use crate::scenario::{Assembler, Cell, Component, Table};
use crate::text::quoted;
use std::collections::HashSet;

/// `tables` are those that have a sheet. In a whole scenario, an empty sheet means what it says.
pub fn complete(draft: &mut Draft, tables: &[Table], is_template: bool, dialogue: &mut Dialogue) {
    let Draft { plant, is_new, given, .. } = draft;
    let is_open =
        |table: Table| *is_new && !plant.components.is_empty() && !(is_template && tables.contains(&table));
    let (may_buy_ready, may_assemble_free) = (is_open(Table::Routes), is_open(Table::Assemblers));
    let routed: HashSet<&str> = plant.routes.iter().map(|route| route.component.as_str()).collect();
    let (mut now_routed, mut now_ready, mut overruled) = (Vec::new(), Vec::new(), Vec::new());
    for (row, component) in plant.components.iter_mut().enumerate() {
        let is_given = given.contains(&Cell::at(Table::Components, row, "bought_ready"));
        match (routed.contains(component.name.as_str()), component.bought_ready()) {
            (true, true) if tables.contains(&Table::Routes) && !is_given => {
                component.bought_ready = None;
                now_routed.push(quoted(&component.name));
            }
            (false, false) if may_buy_ready => {
                component.bought_ready = Some(true);
                overruled.extend(is_given.then(|| quoted(&component.name)));
                now_ready.push(quoted(&component.name));
            }
            _ => {}
        }
    }
    dialogue.warn_about("No longer bought ready, since they now have a route", now_routed);
    let warnings = &mut dialogue.warnings;
    match (now_ready.is_empty(), plant.machines.is_empty()) {
        (true, _) => {}
        (false, true) => warnings.push(
            "There are no machines, so every part is bought ready. Machines can be added later.".into(),
        ),
        (false, false) => {
            warnings.push(format!("Bought ready, since they have no route: {}.", some_of(now_ready)))
        }
    }
    warnings.extend((!overruled.is_empty()).then(|| {
        format!(
            "The plan has no cost for machining {}, which the list says are not ready.",
            some_of(overruled)
        )
    }));
    if may_assemble_free && plant.assemblers.is_empty() {
        plant.assemblers.push(Assembler { name: "Assembly".into(), ..Assembler::default() });
        warnings.push("There is no assembler, so assembly is free and has no limit.".into());
    }
    let busy: HashSet<&String> = plant.routes.iter().map(|route| &route.machine).collect();
    let idle = plant
        .machines
        .iter()
        .filter(|machine| *is_new && !is_template && plant.has_calendar() && !busy.contains(&machine.name));
    let idle: Vec<String> = idle.map(|machine| quoted(&machine.name)).collect();
    warnings.extend(
        (!idle.is_empty())
            .then(|| format!("No route uses {}, so the capacity limits nothing.", some_of(idle))),
    );
    let offered: HashSet<&str> = plant.offers.iter().map(|offer| offer.component.as_str()).collect();
    let billed: HashSet<&String> = plant.bill.iter().map(|line| &line.component).collect();
    let is_needed = |component: &&Component| {
        if billed.is_empty() { component.per_product() > 0.0 } else { billed.contains(&component.name) }
    };
    let lacking = plant
        .components
        .iter()
        .filter(is_needed)
        .filter(|component| !offered.contains(component.name.as_str()));
    let lacking: Vec<String> =
        lacking.filter(|_| *is_new && !is_template).map(|component| quoted(&component.name)).collect();
    warnings.extend(
        (!lacking.is_empty()).then(|| format!("No price list has an offer for {}.", some_of(lacking))),
    );
}
