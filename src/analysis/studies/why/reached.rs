//! The limits that a plan has reached, and in which periods.

use super::lot;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::{Line, lines_of};
use crate::scenario::{Cell, Table};
use crate::text;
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
        let purchases = in_period(&plan.by_stage().purchases, period);
        for (component, offers) in network.offers_of.iter().enumerate() {
            lines_of(purchases, offers).for_each(|line| finder.of_a_purchase(component, line));
        }
    }
    finder.of_returns();
    let mut reached = finder.reached;
    reached.retain(|limit| component.is_none_or(|component| bears_on(network, limit.cell, component)));
    for limit in &mut reached {
        limit.sentence += &periods_in_words(&limit.periods, network.periods);
    }
    reached.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    reached
}

fn in_period(lines: &[Line], period: usize) -> &[Line] {
    &lines[lines.partition_point(|line| line.period < period)
        ..lines.partition_point(|line| line.period <= period)]
}

fn bears_on(network: &Network, Cell { table, row, .. }: Cell, component: usize) -> bool {
    match table {
        Table::Offers => network.offers_of[component].contains(&row),
        Table::Machines => network.routes_of[component].iter().any(|&route| network.machine_of[route] == row),
        Table::Cores => network.recoveries_of[component].iter().any(|recovery| recovery.0 == row),
        Table::Components => row == component,
        _ => table == Table::Order,
    }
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
            .extend((self.network.plant.has_calendar() && cell.described().varies).then_some(period));
    }

    fn of_the_order(&mut self) {
        let (network, plan) = (self.network, self.plan);
        let (order, objectives) = (&network.plant.order, plan.objectives());
        let mut note = |key, eases, sentence: &str| {
            self.note((Cell::at(Table::Order, 0, key), 0), eases, OF_THE_PLANT, sentence.into())
        };
        // Whole trucks make deliveries grow in jumps.
        let nearly_due = if order.whole_trucks() { 1.0 - EASING } else { NEARLY } * order.due_days();
        if objectives.lead_time >= nearly_due && !network.plant.has_calendar() {
            note("due_days", Direction::Up, "The last delivery only just makes the due date");
        }
        if objectives.co2 >= NEARLY * order.co2_cap_kg() {
            note("co2_cap_kg", Direction::Up, "CO₂ is at its cap");
        }
        if order.min_recycled_share() > 0.0 && NEARLY * plan.recycled_share() <= order.min_recycled_share() {
            note("min_recycled_share", Direction::Down, "The recycled share is at its minimum");
        }
    }

    fn of_capacities(&mut self, period: usize) {
        let (network, statement) = (self.network, self.plan.by_stage());
        let mut note = |table: Table, row: usize, [load, one_more, capacity]: [f64; 3]| {
            if load > 0.0 && (load + one_more > capacity || load >= NEARLY * capacity) {
                let name = network.plant.row_name(table, row);
                let name = if table == Table::Cores { format!("The teardown of {name}") } else { name };
                self.note(
                    (Cell::at(table, row, "capacity"), period),
                    Direction::Up,
                    OF_THE_PLANT,
                    name + " is full",
                );
            }
        };
        let mut of_machines = vec![f64::INFINITY; network.plant.machines.len()];
        for line in in_period(&statement.releases, period) {
            let quickest = &mut of_machines[network.machine_of[line.row]];
            *quickest = quickest.min(network.route_terms[line.row].time_per_unit);
        }
        let mut of_assemblers = vec![f64::INFINITY; network.plant.assemblers.len()];
        for line in in_period(&statement.assembly, period) {
            let quickest = &mut of_assemblers[network.pairings[line.row].assembler];
            *quickest = quickest.min(network.assembler_terms[line.row].time_per_unit);
        }
        for (table, loads, times, capacities) in [
            (Table::Machines, &statement.machine_loads, of_machines, &network.machine_capacities),
            (Table::Assemblers, &statement.assembler_loads, of_assemblers, &network.assembler_capacities),
        ] {
            let [loads, capacities] = [loads, capacities].map(|list| network.in_period(list, period));
            (0..times.len()).for_each(|row| note(table, row, [loads[row], times[row], capacities[row]]));
        }
        for line in in_period(&statement.teardowns, period) {
            let capacity = network.in_period(&network.teardown_terms, period)[line.row].capacity;
            note(Table::Cores, line.row, [line.units, 1.0, capacity]);
        }
    }

    fn of_stocks(&mut self, period: usize) {
        let (network, statement) = (self.network, self.plan.by_stage());
        let mut note = |table: Table, row: usize, closing: f64, least: f64, weight: f64| {
            if least > 0.0 && closing < least + 1.0 {
                let sentence = format!("{} is at its minimum stock", network.plant.row_name(table, row));
                self.note((Cell::at(table, row, "min_stock"), period), Direction::Down, weight, sentence);
            }
        };
        for (row, stock) in network.in_period(&statement.products, period).iter().enumerate() {
            note(
                Table::Products,
                row,
                stock.closing(),
                network.product_stocks[row].min_stock[period],
                OF_THE_PLANT,
            );
        }
        for (row, balance) in network.in_period(&statement.balances, period).iter().enumerate() {
            let (terms, closing) = (&network.component_stocks[row], balance.parts_left());
            note(Table::Components, row, closing, terms.min_stock[period], terms.holding_cost * closing);
        }
    }

    /// A core that runs out is short of all its returns until then.
    fn of_returns(&mut self) {
        let (network, statement) = (self.network, self.plan.by_stage());
        for (row, (core, terms)) in network.plant.cores.iter().zip(&network.core_stocks).enumerate() {
            let runs_out = |&period: &usize| {
                let stock = network.in_period(&statement.cores, period)[row];
                stock.leaving > 0.0 && stock.closing() < 1.0
            };
            let Some(last) = (0..network.periods).rfind(runs_out) else { continue };
            let returning: Vec<usize> = (0..=last).filter(|&period| terms.given[period] > 0.0).collect();
            for &period in &returning {
                let sentence = format!("{} runs out, for want of returns", core.name);
                self.note(
                    (Cell::at(Table::Cores, row, "returns"), period),
                    Direction::Up,
                    OF_THE_PLANT,
                    sentence,
                );
            }
            if returning.is_empty() {
                let sentence = format!("All of {} on hand are torn down", core.name);
                self.note((Cell::at(Table::Cores, row, "on_hand"), 0), Direction::Up, OF_THE_PLANT, sentence);
            }
        }
    }

    fn of_a_purchase(&mut self, component: usize, line: &Line) {
        let (network, plan) = (self.network, self.plan);
        let (offer, terms) =
            (&network.plant.offers[line.row], &network.offer_terms[lot(network, line.row, line.period)]);
        if terms.locked_units.is_some() {
            return;
        }
        let (supplier, goods) = (&offer.supplier, format!("{} {}", terms.material.key(), offer.component));
        let mut note = |key, eases, sentence: String| {
            self.note((Cell::at(Table::Offers, line.row, key), line.period), eases, line.cost, sentence)
        };
        if line.units + terms.pack_units > terms.max_units || line.units >= NEARLY * terms.max_units {
            note("max_units", Direction::Up, format!("{supplier} is at its limit for {goods}"));
        }
        if terms.min_units > terms.pack_units
            && NEARLY * line.units <= Line::smallest_purchase(line.row, terms).units
        {
            note(
                "min_units",
                Direction::Down,
                format!("{supplier}’s minimum order of {goods} is all that is bought"),
            );
        }
        // What is to spare before the last period can still be used.
        let last = network.periods - 1;
        let balance = &network.in_period(&plan.by_stage().balances, last)[component];
        let left_over = balance.material_left() + balance.parts_left()
            - network.component_stocks[component].min_stock[last];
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
