//! The tables as a network. This is the one place that gives their fields a meaning.
//!
//! A test fails for a new field until it has been given one.

mod items;
mod offers;
mod runs;

use super::{FamilyId, ItemId, Network, Origin, ResourceId};
use crate::scenario::{Cell, Names, Plant, Record, Table, WhenShort, WorkingDays};
use std::collections::HashMap;
use std::sync::Arc;

struct Compiler<'a> {
    plant: &'a Plant,
    names: Names<'a>,
    network: Network,
    items: HashMap<Origin, ItemId>,
    resources: HashMap<Origin, ResourceId>,
    families: HashMap<(ResourceId, String), FamilyId>,
    /// The rows of the steps of each item.
    steps: HashMap<ItemId, Vec<usize>>,
}

/// `plant` must have passed its own checks.
pub(super) fn compile(plant: Arc<Plant>) -> Network {
    let mut compiler = Compiler {
        plant: &plant,
        names: Names::of(&plant),
        network: of_the_order(&plant),
        items: HashMap::new(),
        resources: HashMap::new(),
        families: HashMap::new(),
        steps: HashMap::new(),
    };
    compiler.items();
    compiler.open_orders();
    compiler.offers();
    compiler.placed_orders();
    compiler.resources();
    compiler.steps();
    compiler.routes();
    compiler.builds();
    compiler.teardowns();
    compiler.scrapping();
    compiler.substitutions();
    let mut network = compiler.network;
    network.stocks.shrink();
    network.runs.shrink();
    network.recipes.shrink();
    network
}

fn of_the_order(plant: &Arc<Plant>) -> Network {
    let order = &plant.order;
    let periods = order.periods.map_or(1, |periods| periods as usize);
    Network {
        plant: plant.clone(),
        periods,
        numbers_periods: plant.has_calendar(),
        due_days: (0..periods).map(|period| plant.due_day_of(period)).collect(),
        end_days: (1..=periods)
            .map(|next| order.due_days.unwrap_or_else(|| plant.first_day_of(next)))
            .collect(),
        working_days: WorkingDays::of(plant),
        allows_shortfalls: order.when_short() == WhenShort::Late,
        frozen_periods: order.frozen_periods() as usize,
        least_gain: order.least_gain(),
        co2_cap: order.co2_cap_kg().min(order.co2_target_kg()),
        min_recycled_share: order.min_recycled_share(),
        ..Network::default()
    }
}

impl Compiler<'_> {
    fn by_period<R: Record, T>(&self, row: &R, value: impl Fn(&R) -> T) -> Vec<T> {
        (0..self.network.periods).map(|period| value(&row.in_period(period))).collect()
    }

    /// The row that a cell names, unless it is blank.
    fn named_if_any(&self, table: Table, row: usize, key: &str) -> Option<Origin> {
        self.names.named_by(Cell::at(table, row, key))
    }

    fn named(&self, table: Table, row: usize, key: &str) -> Origin {
        self.named_if_any(table, row, key).expect("a name that validation has found")
    }

    fn item_named(&self, table: Table, row: usize, key: &str) -> ItemId {
        self.items[&self.named(table, row, key)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Kind, PriceBreak, Value};
    use crate::testing::{tiny_calendar, tiny_scenario_with_terms, tiny_shop};

    #[test]
    fn every_field_that_is_no_label_changes_the_network() {
        let compiled =
            |plant| Some(format!("{:?}", Network { plant: Arc::default(), ..Network::new(plant).ok()? }));
        let plants: Vec<_> = (0..100)
            .flat_map(|seed| {
                [tiny_calendar(seed), tiny_scenario_with_terms(seed), tiny_shop(seed)]
                    .map(|both| both.0.plant)
            })
            .collect();
        let breaks = [PriceBreak::from([2.0, 0.25])];
        let texts = ["recycled", "late", "2027-01-12", "Mon"].map(Value::Text);
        let others = [Value::Flag(true), Value::PriceBreaks(&breaks)];
        let values = [&[0.6, 2.0, 5.0].map(Value::Number)[..], &texts, &others].concat();
        let mut idle = Vec::new();
        for (table, field) in
            Table::ALL.into_iter().flat_map(|table| table.columns().iter().map(move |field| (table, field)))
        {
            let is_label = matches!(field.kind, Kind::Label | Kind::Name | Kind::Reference(_));
            let changes = |plant: &Arc<Plant>, value: Value| {
                let mut changed = Plant::clone(plant);
                changed.set(Cell::at(table, 0, field.key), value);
                compiled(changed.into()).is_some_and(|network| Some(network) != compiled(plant.clone()))
            };
            let mut with_a_row = plants.iter().filter(|plant| plant.rows(table).count() > 0);
            if !is_label && !with_a_row.any(|plant| values.iter().any(|&value| changes(plant, value))) {
                idle.push(field.key);
            }
        }
        // These serve orders, actions and labels. `placed_on` needs an offer to match.
        let expected = "order_date quoted_rate capacity_unit unit_cost placed_on firm";
        assert_eq!(idle.join(" "), expected);
    }
}
