//! The rules and costs that hold at the end of a period: of stocks, stations and suppliers.

use super::lots::{is_at, most_load};
use super::tables::{Item, Station, Tables};
use super::{Account, Outcome, State};
use crate::scenario::{Record, WhenShort};
use crate::testing::brute_force::TOLERANCE;

/// It gives nothing if a rule is broken.
type Close<'a> = dyn Fn(&mut State) -> Option<Outcome> + 'a;

/// Accounts that are closed together.
pub struct Book<'a> {
    pub accounts: Vec<Account>,
    pub close: Box<Close<'a>>,
}

/// What is asked of an item's stock in a period.
#[derive(Clone, Copy, Default)]
struct Asked {
    demand_so_far: f64,
    min_stock: f64,
    late_cost: Option<f64>,
}

impl Tables {
    pub(super) fn books(&self, period: usize) -> Vec<Book<'_>> {
        let plant = &self.plant;
        let machines = (0..plant.machines.len()).map(Station::Machine);
        let stations = machines.chain((0..plant.assemblers.len()).map(Station::Assembler));
        (stations.map(|station| self.station_book(station, period)))
            .chain((0..plant.suppliers.len()).map(|row| self.supplier_book(row, period)))
            .chain((0..plant.components.len()).map(|row| self.material_book(Item::Component(row), period)))
            .chain(self.items().map(|item| self.stock_book(item, period)))
            .collect()
    }

    fn station_book(&self, station: Station, period: usize) -> Book<'_> {
        let (row, families) = (self.station(station, period), self.families(station));
        let (capacity, most) = (row.capacity(), most_load(&row));
        let close = move |state: &mut State| {
            let (mut load, mut cost) = (state.take(Account::Load(station), period), 0.0);
            for (place, (_, setup_cost, setup_time)) in families.iter().enumerate() {
                let setups = state.take(Account::IsSetUp(station, place), period);
                load += setups * setup_time;
                cost += setups * setup_cost;
            }
            cost += row.overtime_cost.unwrap_or(0.0) * (load - capacity).max(0.0);
            let starts = state.take(Account::Starts(station), period);
            (load <= most + TOLERANCE && is_at(row.locked_units, starts)).then_some(Outcome::costing(cost))
        };
        Book { accounts: vec![Account::Load(station)], close: Box::new(close) }
    }

    fn supplier_book(&self, row: usize, period: usize) -> Book<'_> {
        let supplier = &self.plant.suppliers[row];
        let close = move |state: &mut State| {
            let orders = state.take(Account::IsOrderedFrom(row), period);
            let spent = state.take(Account::Spent(row), period);
            let is_enough = spent == 0.0 || spent + TOLERANCE >= supplier.min_order_value();
            is_enough.then_some(Outcome::costing(orders * supplier.order_cost()))
        };
        Book { accounts: vec![Account::IsOrderedFrom(row)], close: Box::new(close) }
    }

    fn carry(&self, state: &mut State, account: Account, period: usize, units: f64) {
        if period + 1 < self.periods {
            state.add((account, period + 1, units));
        }
    }

    fn material_book(&self, item: Item, period: usize) -> Book<'_> {
        let accounts = [Account::NewMaterial(item), Account::RecycledMaterial(item)];
        let holding_cost = self.holding_cost(item);
        let close = move |state: &mut State| {
            let held = accounts.map(|account| {
                let units = state.take(account, period);
                self.carry(state, account, period, units);
                units
            });
            Some(Outcome::costing(holding_cost * (held[0] + held[1])))
        };
        Book { accounts: accounts.into(), close: Box::new(close) }
    }

    fn asked(&self, item: Item) -> Vec<Asked> {
        let mut demand_so_far = 0.0;
        let of_period = |period| {
            let (demand, min_stock, late_cost) = match item {
                Item::Product(row) => {
                    let product = self.plant.products[row].in_period(period);
                    (product.demand(), product.min_stock(), product.late_cost)
                }
                Item::Component(row) => {
                    let component = self.plant.components[row].in_period(period);
                    (component.demand(), component.min_stock(), component.late_cost)
                }
                Item::Core(_) => (0.0, 0.0, None),
            };
            demand_so_far += demand;
            Asked { demand_so_far, min_stock, late_cost }
        };
        (0..self.periods).map(of_period).collect()
    }

    fn stock_book(&self, item: Item, now: usize) -> Book<'_> {
        let (stock, asked, holding_cost) = (Account::Stock(item), self.asked(item), self.holding_cost(item));
        let (last, parts_if_built) = (self.periods - 1, self.bill(item).first().map(|_| self.parts_in(item)));
        // What can be delivered of a spare depends on the later runs, so all its periods wait for the last.
        let is_spare = matches!(item, Item::Component(_)) && asked[last].demand_so_far > 0.0;
        let settled = match is_spare {
            false => now..now + 1,
            true if now == last => 0..now + 1,
            true => 0..0,
        };
        let close = move |state: &mut State| {
            self.carry(state, stock, now, state.get(stock, now));
            settled.clone().try_fold(Outcome::default(), |sum, period| {
                let Asked { demand_so_far, .. } = asked[period];
                let delivered =
                    (period..=now).map(|later| state.get(stock, later)).fold(demand_so_far, f64::min);
                let held = state.take(stock, period) - delivered;
                self.count_recycled(state, item, parts_if_built, period, held);
                let short =
                    self.shortfalls(asked[period], period == last, held, demand_so_far - delivered)?;
                Some(sum.plus(short).plus(Outcome::costing(holding_cost * held)))
            })
        };
        Book { accounts: vec![stock], close: Box::new(close) }
    }

    fn shortfalls(&self, asked: Asked, is_last: bool, held: f64, owed: f64) -> Option<Outcome> {
        let is_late = owed > TOLERANCE && (is_last || asked.late_cost.is_none());
        let is_under = asked.min_stock - held > TOLERANCE;
        (!is_late && !is_under || self.plant.order.when_short() == WhenShort::Late).then(|| Outcome {
            late: if is_late { owed } else { 0.0 },
            under_minimum: if is_under { (asked.min_stock - held) / asked.min_stock } else { 0.0 },
            ..Outcome::costing(asked.late_cost.unwrap_or(0.0) * owed)
        })
    }

    /// Builds take the recycled parts first, and spares and substitutions take them last.
    fn count_recycled(&self, state: &mut State, item: Item, parts: Option<f64>, period: usize, held: f64) {
        let recycled = state.take(Account::RecycledParts(item), period);
        let taken = state.take(Account::TakenByBuilds(item), period);
        let used = recycled.min(taken);
        self.carry(state, Account::RecycledParts(item), period, held.min(recycled - used));
        // The parts of any other sub-assembly count where it is built.
        let (counted, among) = parts.map_or((used, taken), |parts| (used * parts, used * parts));
        state.add((Account::RecycledToSpare, 0, counted - self.plant.order.min_recycled_share() * among));
    }
}
