//! Closes a calendar's first period, as its plan has it, and adds a period at the end.

use crate::editor::periods::{is_event, lists};
use crate::editor::state::Shown;
use crate::editor::{Field, Work};
use crate::network::{Network, StockId};
use crate::plan::TOLERANCE;
use crate::plan::purchase_orders::{cannot_wait, placed_now};
use crate::plan::statement::Purchase;
use crate::scenario::{Cell, Material, Names, OpenOrder, Table, Value};
use crate::text;
use std::collections::HashSet;

/// Stock keeps this many decimals, which drops round-off and nothing else.
const DECIMALS: i32 = 9;

pub struct Roll {
    pub work: Work,
    /// The stock on hand, for the planner to correct.
    pub stock: Vec<Field>,
    /// What the added period repeats of the one before it, for the planner to confirm.
    pub repeated: Vec<Field>,
    /// What was carried over, in sentences.
    pub notes: Vec<String>,
}

fn tidy(units: f64) -> f64 {
    if units < TOLERANCE { 0.0 } else { text::rounded(units, -DECIMALS, f64::round) }
}

/// `shown` must be the plan of `work`.
pub fn roll_forward(work: &Work, shown: &Shown) -> Roll {
    let mut roll = Roll { work: work.clone(), stock: Vec::new(), repeated: Vec::new(), notes: Vec::new() };
    let network = &*shown.network;
    roll.work.closed_periods += 1;
    if let Some(start) = network.plant.date_after(network.end_days[0]) {
        roll.work.plant().order.start_date = start.to_string();
    }
    // First, so that the added period repeats nothing of what is carried over.
    roll.shift_lists();
    roll.receive_orders(shown);
    roll.keep_runs_going(shown);
    roll.carry_stock(shown);
    roll
}

impl Roll {
    /// `period` is that of the plan, before the roll.
    fn change(&mut self, cell: Cell, period: usize, change: impl FnOnce(f64) -> Option<f64>) {
        let mut values = self.work.by_period(cell);
        let value = &mut values[period - 1];
        *value = change(value.unwrap_or(0.0));
        self.work.set_by_period(cell, values);
    }

    fn receive_orders(&mut self, Shown { network, plan, .. }: &Shown) {
        let mut periods = network.open_orders.iter();
        self.work.plant().open_orders.retain(|_| periods.next() != Some(&Some(0)));
        let (is_placed_now, names) = (placed_now(network, plan), Names::of(&network.plant));
        let purchases = plan.statement().purchases.iter();
        let placed: Vec<&Purchase> =
            purchases.filter(|line| line.period > 0 && is_placed_now(line)).collect();
        for line in &placed {
            let offer = &network.offers[line.id];
            match self.open_order(network, &names, line) {
                Some(order) => self.work.plant().open_orders.push(order),
                None => self.expect(network, (offer.into, offer.material), line.period, line.good),
            }
            let lock = line.id.origin().cell("locked_units");
            self.change(lock, line.period, |_| could_be_ordered_twice(network, line).then_some(0.0));
        }
        if !placed.is_empty() {
            let suppliers: HashSet<_> = placed.iter().map(|line| network.seller(line.id)).collect();
            let place = if network.plant.date_after(0.0).is_some() {
                "Orders placed"
            } else {
                "Open orders, Returns or In progress"
            };
            self.notes.push(format!(
                "{} from {} still on the way, under {place}.",
                text::counted(placed.len(), "purchase"),
                text::counted(suppliers.len(), "supplier") + if placed.len() == 1 { " is" } else { " are" },
            ));
        }
    }

    /// Nothing if no date falls in its period, or if its item's name is in two tables.
    fn open_order(&self, network: &Network, names: &Names, line: &Purchase) -> Option<OpenOrder> {
        let (plant, item) = (&self.work.scenario.plant, network.goods(line.id));
        let day = plant.due_day_of(line.period - 1).floor();
        let is_in_its_period = line.period == 1 || day > plant.due_day_of(line.period - 2) + TOLERANCE;
        let is_one_item = names.among(&[Table::Products, Table::Components, Table::Cores], item).count() == 1;
        Some(OpenOrder {
            item: item.into(),
            units: Some(tidy(line.good)),
            due: plant.date_after(day).filter(|_| is_in_its_period && is_one_item)?.to_string(),
            material: Some(network.offers[line.id].material)
                .filter(|&material| material == Material::Recycled),
            supplier: Some(network.seller(line.id).into()),
            unit_cost: Some(line.unit_cost),
            ..OpenOrder::default()
        })
    }

    /// Good units that will enter a stock whatever the next plan.
    fn expect(
        &mut self,
        network: &Network,
        (stock, material): (StockId, Material),
        period: usize,
        good: f64,
    ) {
        let item = &network.items[network.stocks[stock].item];
        let key = match material {
            _ if item.is_taken_apart => "returns",
            _ if item.level == 0 || item.intake(material) != stock => "in_progress",
            Material::New => "receipts",
            Material::Recycled => "recycled_receipts",
        };
        self.change(item.origin.cell(key), period, |units| Some(tidy(units + good)));
    }

    /// Runs that have started and end later still give their output, and their steps still take their time.
    fn keep_runs_going(&mut self, Shown { network, plan, .. }: &Shown) {
        let started =
            plan.statement().runs.iter().filter(|line| line.period == 0 && network.runs[line.id].delay > 0);
        for line in started.clone() {
            let run = &network.runs[line.id];
            for flow in &run.gives {
                if network.items[run.item].is_taken_apart {
                    self.expect(
                        network,
                        (flow.stock, Material::Recycled),
                        run.delay,
                        flow.units * line.units,
                    );
                } else {
                    let cell = network.items[run.item].origin.cell("in_progress");
                    self.change(cell, run.delay, |units| Some(tidy(units + line.good)));
                }
            }
            for load in run.loads.iter().filter(|load| load.offset > 0) {
                let resource = &network.resources[load.resource];
                let mut left = load.of(line.units);
                for (key, limit) in [
                    ("capacity", resource.capacity[load.offset]),
                    ("max_overtime", resource.overtime[load.offset].most),
                ] {
                    if left > 0.0 && limit > 0.0 && limit.is_finite() {
                        self.change(resource.origin.cell(key), load.offset, |room| {
                            let rest = tidy(room - left);
                            left = tidy(left - room);
                            Some(rest)
                        });
                    } else if limit > 0.0 {
                        break;
                    }
                }
            }
        }
        if let count @ 1.. = started.count() {
            let verb = if count == 1 { "is" } else { "are" };
            self.notes.push(format!(
                "{} {verb} still under way. The output is under In progress, or Open orders for a teardown, and any later step’s time is off its machine’s capacity.",
                text::counted(count, "run")
            ));
        }
    }

    fn shift_lists(&mut self) {
        let last = self.work.periods() - 1;
        let plant = self.work.scenario.plant.clone();
        let receipts = [
            (Table::Components, "receipts"),
            (Table::Components, "recycled_receipts"),
            (Table::Components, "in_progress"),
            (Table::Products, "in_progress"),
        ];
        let receipts = receipts.into_iter().flat_map(|(table, key)| plant.cells(table, key));
        // An open order in every period is no reason to expect one more.
        let even_receipts = receipts.filter(|&cell| plant.get(cell).number() > Some(0.0));
        for cell in lists(&plant).into_iter().chain(even_receipts) {
            let is_forecast = matches!(cell.described().key, "demand" | "returns");
            let mut values = self.work.by_period(cell);
            values.push(values[last].filter(|_| is_forecast || !is_event(cell)));
            values.remove(0);
            self.work.set_by_period(cell, values);
            if !is_event(cell) {
                self.repeated.push(Field::Period(cell, last));
            }
        }
        let forecasts = [(Table::Products, "demand"), (Table::Cores, "returns")];
        let cells = forecasts.into_iter().flat_map(|(table, key)| plant.cells(table, key));
        self.repeated.splice(..0, cells.map(|cell| Field::Period(cell, last)));
    }

    fn carry_stock(&mut self, Shown { network, plan, .. }: &Shown) {
        for (id, item) in network.items.iter() {
            for stock in item.stocks() {
                let cell = network.opening_cell(stock);
                let units = tidy(plan.statement().balances[(0, stock)].held());
                self.work.set(cell, (units > 0.0).then_some(units).into());
                self.stock.push(Field::Cell(cell));
            }
            // What is bought ready has its material among its parts by now.
            if item.level > 0 && item.is_bought_ready() {
                ["new_material", "recycled_material"]
                    .into_iter()
                    .for_each(|key| self.work.set(item.origin.cell(key), Value::Absent));
            }
            let owed = tidy(plan.statement().balance(network, 0, id).owed);
            if owed > 0.0 {
                self.change(item.origin.cell("demand"), 1, |demand| Some(tidy(demand + owed)));
                let (units, name) = (text::amount(owed), network.item_name(id));
                self.notes.push(format!("{name} is {units} behind, which is added to its first demand."));
            }
        }
    }
}

/// A smaller load of the same offer may still be in time, and would then pass its maximum or repeat its commitment.
fn could_be_ordered_twice(network: &Network, line: &Purchase) -> bool {
    let terms = &network.terms[(line.period, line.id)];
    (terms.committed || terms.max_units.is_finite() || terms.locked_units.is_some())
        && !cannot_wait(network, &Purchase::smallest(network, line.period, line.id))
}
