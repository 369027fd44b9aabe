//! Every plan of a tiny calendar, by trying each size of each lot in turn. Plans that come to the same stocks
//! are merged. It reads the tables and not the network, so that it also tests the compile step.

use super::brute_force::{Lot, TOLERANCE, purchase, sizes};
use crate::fuzzy::{Goal, Objectives};
use crate::scenario::{Build, Material, Plant, Record};
use std::collections::BTreeMap;

/// Stands in for a blank limit. The tiny calendars need two units a period at most.
const BLANK_LIMIT: f64 = 6.0;
const MOST_STATES: usize = 800;

/// What a plan has so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tally {
    Products(usize),
    Cores(usize),
    New(usize),
    Recycled(usize),
    Parts(usize),
    RecycledMade(usize),
    Taken(usize),
    MachineLoad(usize),
    AssemblerLoad(usize),
    Starts(usize),
    Orders(usize),
}

/// In billionths, so that equal states compare equal.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State(BTreeMap<Tally, i64>);

impl State {
    fn get(&self, tally: Tally) -> f64 {
        self.0.get(&tally).map_or(0.0, |&amount| amount as f64 / 1e9)
    }

    fn add(&mut self, tally: Tally, amount: f64) {
        *self.0.entry(tally).or_default() += (amount * 1e9).round() as i64;
        self.0.retain(|_, amount| *amount != 0);
    }

    fn take(&mut self, tally: Tally) -> f64 {
        let amount = self.get(tally);
        self.0.remove(&tally);
        amount
    }
}

struct Plans<'a> {
    plant: &'a Plant,
    period: usize,
    states: BTreeMap<State, Vec<Objectives>>,
    is_too_large: bool,
}

/// The objectives of every plan that no other beats outright, and of some that are beaten. Nothing if there
/// are too many to list quickly.
pub fn brute_force_calendar(plant: &Plant) -> Option<Vec<Objectives>> {
    let mut start = State::default();
    for (row, product) in plant.products.iter().enumerate() {
        start.add(Tally::Products(row), product.on_hand());
    }
    plant.cores.iter().enumerate().for_each(|(row, core)| start.add(Tally::Cores(row), core.on_hand()));
    for (row, component) in plant.components.iter().enumerate() {
        start.add(Tally::Parts(row), component.on_hand());
        start.add(Tally::New(row), component.new_material());
        start.add(Tally::Recycled(row), component.recycled_material());
    }
    let mut plans = Plans {
        plant,
        period: 0,
        is_too_large: false,
        states: [(start, vec![Objectives::default()])].into(),
    };
    for period in 0..plant.order.periods? as usize {
        plans.period = period;
        (0..plant.products.len()).for_each(|row| plans.assemble(row));
        plans.deliver();
        (0..plant.cores.len()).for_each(|row| plans.tear_down(row));
        (0..plant.components.len()).for_each(|row| plans.supply(row));
        plans.settle(|state| {
            (0..plant.machines.len()).for_each(|row| _ = state.take(Tally::MachineLoad(row)));
            let used =
                plant.suppliers.iter().enumerate().filter(|(row, _)| state.take(Tally::Orders(*row)) > 0.0);
            Some(used.map(|(_, supplier)| supplier.order_cost()).sum())
        });
    }
    plans.settle(|state| {
        let missing = (0..plant.components.len()).map(|row| {
            let taken = state.get(Tally::Taken(row));
            plant.order.min_recycled_share() * taken - taken.min(state.get(Tally::RecycledMade(row)))
        });
        (missing.sum::<f64>() <= TOLERANCE).then_some(0.0)
    });
    let all = plans.states.into_values().flatten();
    (!plans.is_too_large)
        .then(|| all.filter(|objectives| objectives.co2 <= plant.order.co2_cap_kg() + TOLERANCE).collect())
}

/// With its set-up if it has any units.
fn run(units: f64, setup_cost: f64, unit_cost: f64, co2_kg: f64) -> Lot {
    Lot { cost: units.min(1.0) * setup_cost + units * unit_cost, co2: units * co2_kg, ..Lot::default() }
}

impl Plans<'_> {
    /// Goes on from each state with each choice that `apply` has a lot for.
    fn branch<T>(&mut self, choices: &[T], apply: impl Fn(&mut State, &T) -> Option<Lot>) {
        self.is_too_large |= self.states.len() > MOST_STATES;
        for (state, reached) in std::mem::take(&mut self.states).into_iter().filter(|_| !self.is_too_large) {
            for choice in choices {
                let mut next = state.clone();
                let Some(lot) = apply(&mut next, choice) else { continue };
                let kept = self.states.entry(next).or_default();
                let covers =
                    |a: &Objectives, b: &Objectives| Goal::ALL.iter().all(|&goal| a[goal] <= b[goal]);
                for before in &reached {
                    let lead_time = before.lead_time.max(lot.days);
                    let after =
                        Objectives { cost: before.cost + lot.cost, co2: before.co2 + lot.co2, lead_time };
                    if !kept.iter().any(|other| covers(other, &after)) {
                        kept.retain(|other| !covers(&after, other));
                        kept.push(after);
                    }
                }
            }
        }
    }

    /// Keeps the states that `cost` has a cost for.
    fn settle(&mut self, cost: impl Fn(&mut State) -> Option<f64>) {
        self.branch(&[()], |state, ()| Some(Lot { cost: cost(state)?, ..Lot::default() }));
    }

    fn component(&self, name: &str) -> usize {
        self.plant.components.iter().position(|component| component.name == name).unwrap()
    }

    fn assemble(&mut self, product: usize) {
        let (plant, name) = (self.plant, &self.plant.products[product].name);
        let builds: Vec<&Build> = plant.builds.iter().filter(|build| build.product == *name).collect();
        let bill = plant.bill.iter().filter(|line| line.product == *name);
        let bill: Vec<(usize, f64)> =
            bill.map(|line| (self.component(&line.component), line.units())).collect();
        let implied = Build::default();
        for (row, assembler) in plant.assemblers.iter().enumerate() {
            let own = builds.iter().copied().find(|build| build.assembler == assembler.name);
            let Some(build) = own.or(builds.is_empty().then_some(&implied)) else { continue };
            let (build, assembler) = (build.in_period(self.period), assembler.in_period(self.period));
            let good_share = build.r#yield.unwrap_or(assembler.r#yield());
            let unit_cost = build.unit_cost.unwrap_or(assembler.unit_cost())
                + (1.0 - good_share) * assembler.disposal_cost();
            let most = assembler.capacity.map_or(BLANK_LIMIT, |capacity| capacity / build.time_per_unit());
            self.branch(&sizes(most, build.locked_units), |state, &units| {
                state.add(Tally::Products(product), good_share * units);
                state.add(
                    Tally::AssemblerLoad(row),
                    units.min(1.0) * build.setup_time() + units * build.time_per_unit(),
                );
                state.add(Tally::Starts(row), units);
                for &(component, parts) in &bill {
                    state.add(Tally::Parts(component), -parts * units);
                    state.add(
                        Tally::Taken(component),
                        plant.order.min_recycled_share.map_or(0.0, |_| parts * units),
                    );
                }
                Some(run(
                    units,
                    build.setup_cost.unwrap_or(assembler.setup_cost()),
                    unit_cost,
                    assembler.co2_kg(),
                ))
            });
        }
    }

    fn deliver(&mut self) {
        let (plant, period) = (self.plant, self.period);
        let is_last = plant.order.periods == Some(period as f64 + 1.0);
        self.settle(|state| {
            for (row, assembler) in plant.assemblers.iter().map(|row| row.in_period(period)).enumerate() {
                let (load, starts) = (state.take(Tally::AssemblerLoad(row)), state.take(Tally::Starts(row)));
                (load <= assembler.capacity() + TOLERANCE
                    && assembler.locked_units.is_none_or(|lock| lock == starts))
                .then_some(())?;
            }
            let costs =
                plant.products.iter().map(|row| row.in_period(period)).enumerate().map(|(row, product)| {
                    state.add(Tally::Products(row), -product.demand());
                    match state.get(Tally::Products(row)) {
                        stock if stock + TOLERANCE >= product.min_stock() => {
                            Some(stock * product.holding_cost())
                        }
                        stock => product.late_cost.filter(|_| !is_last).map(|cost| -stock * cost),
                    }
                });
            costs.sum()
        });
    }

    fn tear_down(&mut self, row: usize) {
        let (plant, core) = (self.plant, self.plant.cores[row].in_period(self.period));
        let recoveries = plant.recoveries.iter().filter(|line| line.core == core.name);
        let recoveries: Vec<(usize, f64)> =
            recoveries.map(|line| (self.component(&line.component), line.units())).collect();
        self.branch(&sizes(core.capacity.unwrap_or(BLANK_LIMIT), core.locked_units), |state, &units| {
            state.add(Tally::Cores(row), core.returns() - units);
            recoveries
                .iter()
                .for_each(|&(component, each)| state.add(Tally::Recycled(component), each * units));
            let (left, lot) = (
                state.get(Tally::Cores(row)),
                run(units, core.setup_cost(), core.unit_cost(), core.co2_kg()),
            );
            (left >= -TOLERANCE).then_some(Lot { cost: lot.cost + left * core.holding_cost(), ..lot })
        });
    }

    fn buy(&mut self, row: usize, offer: usize) {
        let (plant, offer) = (self.plant, self.plant.offers[offer].in_period(self.period));
        let due = (self.period + 1) as f64 * plant.order.period_days.unwrap();
        let is_in_time = |lot: &Lot| lot.days <= due + TOLERANCE;
        let smallest = (1..).find_map(|units| purchase(plant, &offer, f64::from(units))).unwrap();
        let is_forced = offer.committed()
            && offer.min_units() > 0.0
            && offer.locked_units.is_none()
            && is_in_time(&smallest);
        let supplier = plant.suppliers.iter().position(|supplier| supplier.name == offer.supplier);
        let stock = if offer.material() == Material::New { Tally::New(row) } else { Tally::Recycled(row) };
        self.branch(&sizes(offer.max_units.unwrap_or(BLANK_LIMIT), offer.locked_units), |state, &units| {
            if units == 0.0 {
                return (!is_forced).then(Lot::default);
            }
            let lot = purchase(plant, &offer, units).filter(is_in_time)?;
            state.add(stock, lot.good);
            state.0.extend(supplier.map(|supplier| (Tally::Orders(supplier), 1)));
            Some(lot)
        });
    }

    fn supply(&mut self, row: usize) {
        let (plant, period) = (self.plant, self.period);
        let component = plant.components[row].in_period(period);
        let offers = (0..plant.offers.len()).filter(|&offer| plant.offers[offer].component == component.name);
        offers.for_each(|offer| self.buy(row, offer));
        let make = |state: &mut State, [new, recycled]: [f64; 2], good_share: f64| {
            state.add(Tally::New(row), -new);
            state.add(Tally::Recycled(row), -recycled);
            state.add(Tally::Parts(row), good_share * (new + recycled));
            state.add(
                Tally::RecycledMade(row),
                plant.order.min_recycled_share.map_or(0.0, |_| good_share * recycled),
            );
        };
        self.settle(|state| {
            state.add(Tally::New(row), component.receipts());
            state.add(Tally::Recycled(row), component.recycled_receipts());
            if component.bought_ready() {
                make(state, [state.get(Tally::New(row)), state.get(Tally::Recycled(row))], 1.0);
            }
            Some(0.0)
        });
        for route in plant.routes.iter().filter(|route| route.component == component.name) {
            let place = plant.machines.iter().position(|machine| machine.name == route.machine).unwrap();
            let (route, machine) = (route.in_period(period), plant.machines[place].in_period(period));
            let (good_share, load) = (route.r#yield.unwrap_or(machine.r#yield()), Tally::MachineLoad(place));
            let unit_cost =
                route.unit_cost.unwrap_or(machine.unit_cost()) + (1.0 - good_share) * machine.disposal_cost();
            let most = machine.capacity.map_or(BLANK_LIMIT, |capacity| capacity / route.time_per_unit());
            let splits = sizes(most, route.locked_units)
                .into_iter()
                .flat_map(|units| sizes(units, None).into_iter().map(move |new| [new, units - new]));
            let is_taken =
                |split: &[f64; 2]| route.material.is_none_or(|only| split[1 - only as usize] == 0.0);
            self.branch(&splits.filter(is_taken).collect::<Vec<_>>(), |state, &[new, recycled]| {
                let units = new + recycled;
                make(state, [new, recycled], good_share);
                state.add(load, units.min(1.0) * route.setup_time() + units * route.time_per_unit());
                let is_there = state.get(Tally::New(row)).min(state.get(Tally::Recycled(row))) >= -TOLERANCE;
                let fits = state.get(load) <= machine.capacity() + TOLERANCE;
                // With one component, no other route needs the machine.
                (plant.components.len() == 1).then(|| state.take(load));
                (is_there && fits).then(|| {
                    run(units, route.setup_cost.unwrap_or(machine.setup_cost()), unit_cost, route.co2_kg())
                })
            });
        }
        self.settle(|state| {
            let held = [Tally::New, Tally::Recycled, Tally::Parts].map(|tally| state.get(tally(row)));
            (held[2] + TOLERANCE >= component.min_stock())
                .then(|| held.iter().sum::<f64>() * component.holding_cost())
        });
    }
}
