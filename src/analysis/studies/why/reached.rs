//! The limits that a plan has reached, and in which periods.

use super::asked_items;
use crate::network::{ItemId, Network, Origin};
use crate::plan::statement::{Line, Purchase};
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Cell, Table};
use crate::text;
use itertools::Itertools;
use std::collections::HashMap;

pub const EASING: f64 = 0.1;
/// Whole lots seldom meet a limit exactly.
const NEARLY: f64 = 0.99;
/// The plant's own limits come before those of any purchase.
const OF_THE_PLANT: f64 = f64::MAX;

#[derive(Clone, Copy)]
pub enum Direction {
    Up,
    Down,
    /// A tenth off a pack would only be another pack.
    ToSingleUnits,
}

pub struct Reached {
    pub cell: Cell,
    pub sentence: String,
    pub eases: Direction,
    /// None without a calendar, and for a number that cannot differ by period.
    pub periods: Vec<usize>,
    /// Larger lots are tried first.
    weight: f64,
}

struct Finder<'a> {
    network: &'a Network,
    plan: &'a CheckedPlan,
    reached: Vec<Reached>,
    positions: HashMap<Cell, usize>,
}

/// The plant's own first. With a component, only those that bear on it.
pub fn limits_reached(network: &Network, plan: &CheckedPlan, component: Option<usize>) -> Vec<Reached> {
    let mut finder = Finder { network, plan, reached: Vec::new(), positions: HashMap::new() };
    finder.of_the_order();
    for period in 0..network.periods {
        finder.of_capacities(period);
        finder.of_stocks(period);
        let mut purchases = in_period(&plan.statement().purchases, period).to_vec();
        purchases.sort_by_key(|line| network.offers[line.id].item);
        purchases.iter().for_each(|line| finder.of_a_purchase(line));
    }
    finder.of_returns();
    finder.of_order_values();
    let mut reached = finder.reached;
    if let Some(item) = component.and_then(|_| asked_items(network, component).next()) {
        let origins = bearing_on(network, item);
        reached.retain(|limit| origins.contains(&Origin { table: limit.cell.table, row: limit.cell.row }));
    }
    for limit in &mut reached {
        limit.sentence += &periods_in_words(&limit.periods, network.periods);
    }
    reached.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    reached
}

fn in_period<Id>(lines: &[Line<Id>], period: usize) -> &[Line<Id>] {
    &lines[lines.partition_point(|line| line.period < period)
        ..lines.partition_point(|line| line.period <= period)]
}

/// The rows whose limits bear on an item.
fn bearing_on(network: &Network, id: ItemId) -> Vec<Origin> {
    let item = &network.items[id];
    let offers = item.offers.iter().map(|offer| offer.origin());
    let resources = item
        .runs
        .iter()
        .flat_map(|&run| &network.runs[run].loads)
        .map(|load| network.resources[load.resource].origin);
    let cores = network.sources_of(id).map(|source| network.items[source.0].origin);
    offers
        .chain(resources)
        .chain(cores)
        .chain([item.origin, Origin { table: Table::Order, row: 0 }])
        .collect()
}

/// " in periods 1 to 3 and 6", or nothing for none.
fn periods_in_words(periods: &[usize], all: usize) -> String {
    let runs = periods.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{} to {}", first + 1, last + 1)],
        few => few.iter().map(|period| (period + 1).to_string()).collect(),
    });
    match periods {
        [] => String::new(),
        [period] => format!(" in period {}", period + 1),
        _ if periods.len() == all => " in every period".into(),
        _ => format!(" in periods {}", text::listed(&runs.collect::<Vec<_>>())),
    }
}

impl Finder<'_> {
    fn note(&mut self, (cell, period): (Cell, usize), eases: Direction, weight: f64, sentence: String) {
        let position = *self.positions.entry(cell).or_insert(self.reached.len());
        if position == self.reached.len() {
            self.reached.push(Reached { cell, sentence, eases, periods: Vec::new(), weight: 0.0 });
        }
        let limit = &mut self.reached[position];
        limit.weight = (limit.weight + weight).min(OF_THE_PLANT);
        limit
            .periods
            .extend(self.network.period_number(period).filter(|_| cell.described().varies).map(|_| period));
    }

    fn of_the_order(&mut self) {
        let (network, plan) = (self.network, self.plan);
        let (order, objectives) = (&network.plant.order, plan.objectives());
        let mut note = |key, eases, sentence: &str| {
            self.note((Cell::at(Table::Order, 0, key), 0), eases, OF_THE_PLANT, sentence.into())
        };
        // Whole trucks make deliveries grow in jumps.
        let nearly = if order.whole_trucks() { 1.0 - EASING } else { NEARLY };
        if order.due_days.is_some() && objectives.lead_time >= nearly * network.due_days[0] {
            note("due_days", Direction::Up, "The last delivery only just makes the due date");
        }
        if objectives.co2 >= NEARLY * order.co2_cap_kg() {
            note("co2_cap_kg", Direction::Up, "CO₂ is at its cap");
        }
        if objectives.co2 >= NEARLY * order.co2_target_kg() {
            note("co2_target_kg", Direction::Up, "CO₂ is at its target");
        }
        if network.min_recycled_share > 0.0 && NEARLY * plan.recycled_share() <= network.min_recycled_share {
            note("min_recycled_share", Direction::Down, "The recycled share is at its minimum");
        }
    }

    fn of_capacities(&mut self, period: usize) {
        let (network, statement) = (self.network, self.plan.statement());
        let mut one_more = network.resources.map(|_| f64::INFINITY);
        for start in 0..=period {
            for run in in_period(&statement.runs, start).iter().map(|line| &network.runs[line.id]) {
                for load in run.loads.iter().filter(|load| start + load.offset == period) {
                    one_more[load.resource] = one_more[load.resource].min(run.batch_units * load.per_unit);
                }
            }
        }
        for (id, resource) in network.resources.iter() {
            let (load, capacity) = (statement.loads[(period, id)], resource.capacity[period]);
            if load > 0.0 && (load + one_more[id] > capacity || load >= NEARLY * capacity) {
                let state =
                    if statement.overtime(network, period, id) > 0.0 { "works overtime" } else { "is full" };
                let sentence = format!("{} {state}", network.resource_title(id));
                self.note((resource.origin.cell("capacity"), period), Direction::Up, OF_THE_PLANT, sentence);
            }
        }
    }

    fn of_stocks(&mut self, period: usize) {
        let (network, statement) = (self.network, self.plan.statement());
        for (id, item) in network.items.iter() {
            let (stock, closing) = (network.stock_of(id), statement.balance(network, period, id).closing());
            if stock.minimum[period] > 0.0 && closing < stock.minimum[period] + 1.0 {
                let weight = if item.level == 0 { OF_THE_PLANT } else { stock.holding_cost * closing };
                let state = if closing + TOLERANCE < stock.minimum[period] { "at or under" } else { "at" };
                let sentence = format!("{} is {state} its minimum stock", network.item_name(id));
                self.note((item.origin.cell("min_stock"), period), Direction::Down, weight, sentence);
            }
        }
    }

    /// A core that runs out is short of all its returns until then.
    fn of_returns(&mut self) {
        let (network, statement) = (self.network, self.plan.statement());
        for (id, core) in network.items.iter().filter(|item| item.1.is_taken_apart) {
            let (mut balances, name) = (statement.balances.of(core.stock), network.item_name(id));
            let Some(last) = balances.rposition(|balance| balance.taken > 0.0 && balance.closing() < 1.0)
            else {
                continue;
            };
            let returning: Vec<usize> =
                (0..=last).filter(|&period| network.stock_of(id).received(period) > 0.0).collect();
            for &period in &returning {
                let sentence = format!("{name} runs out, for want of returns");
                self.note((core.origin.cell("returns"), period), Direction::Up, OF_THE_PLANT, sentence);
            }
            if returning.is_empty() {
                let sentence = format!("All of {name} on hand are torn down");
                self.note((network.opening_cell(core.stock), 0), Direction::Up, OF_THE_PLANT, sentence);
            }
        }
    }

    fn of_order_values(&mut self) {
        let network = self.network;
        let goods = self.plan.statement().purchases.iter().filter_map(|line| {
            Some(((network.offers[line.id].fee_of?, line.period), line.unit_cost * line.units))
        });
        let values = goods.into_grouping_map().sum().into_iter().sorted_by_key(|value| value.0);
        for ((id, period), value) in values {
            if value > 0.0 && NEARLY * NEARLY * value <= network.suppliers[id].min_order_value {
                let sentence =
                    format!("{}’s minimum order value is all that is bought", network.supplier_name(id));
                let cell = Cell::at(Table::Suppliers, id.index(), "min_order_value");
                self.note((cell, period), Direction::Down, value, sentence);
            }
        }
    }

    fn of_a_purchase(&mut self, line: &Purchase) {
        let (network, plan) = (self.network, self.plan);
        let (item, terms) = (network.offers[line.id].item, &network.terms[(line.period, line.id)]);
        if terms.locked_units.is_some() {
            return;
        }
        let (supplier, goods) = (network.seller(line.id), network.goods_with_material(line.id));
        let mut note = |key, eases, sentence: String| {
            self.note((line.id.origin().cell(key), line.period), eases, line.cost, sentence)
        };
        if line.units + terms.pack_units > terms.max_units || line.units >= NEARLY * terms.max_units {
            note("max_units", Direction::Up, format!("{supplier} is at its limit for {goods}"));
        }
        if terms.min_units > terms.pack_units && NEARLY * line.units <= terms.least_units() {
            note(
                "min_units",
                Direction::Down,
                format!("{supplier}’s minimum order of {goods} is all that is bought"),
            );
        }
        // What is to spare before the last period can still be used.
        let last = network.periods - 1;
        let left_over =
            plan.statement().all_stock(network, last, item)[1] - network.stock_of(item).minimum[last];
        if terms.pack_units > 1.0 && left_over > (1.0 - NEARLY) * line.good + 1.0 {
            let sentence = format!("{supplier} sells {goods} in packs, and some is left over");
            note("pack_units", Direction::ToSingleUnits, sentence);
        }
        if line.days > 0.0 && line.days >= NEARLY * plan.objectives().lead_time {
            if terms.lead_days > 0.0 {
                note(
                    "lead_days",
                    Direction::Down,
                    format!("The wait for {goods} from {supplier} sets the lead time"),
                );
            }
            if line.days > terms.lead_days {
                note(
                    "truck_days",
                    Direction::Down,
                    format!("{supplier}’s trucks of {goods} set the lead time"),
                );
            }
        }
    }
}
