//! Every plan of a tiny calendar, by trying each size of each lot in turn. Plans that come to the same stocks
//! are merged. It takes each lot's figures from the checker, and shares nothing with the solver.

use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::network::by_stage::RunTerms;
use crate::plan::TOLERANCE;
use crate::plan::by_stage::statement::Line;
use crate::scenario::Material;
use std::collections::BTreeMap;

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
    network: &'a Network,
    period: usize,
    states: BTreeMap<State, Vec<Objectives>>,
    is_too_large: bool,
}

/// The objectives of every plan that no other beats outright, and of some that are beaten. Nothing if there
/// are too many to list quickly.
pub fn brute_force_calendar(network: &Network) -> Option<Vec<Objectives>> {
    let mut start = State::default();
    let stocks = [&network.product_stocks, &network.core_stocks, &network.component_stocks];
    for (stocks, tally) in stocks.into_iter().zip([Tally::Products, Tally::Cores, Tally::Parts]) {
        stocks.iter().enumerate().for_each(|(row, terms)| start.add(tally(row), terms.on_hand));
    }
    for (row, component) in network.plant.components.iter().enumerate() {
        start.add(Tally::New(row), component.new_material());
        start.add(Tally::Recycled(row), component.recycled_material());
    }
    let mut plans = Plans {
        network,
        period: 0,
        is_too_large: false,
        states: [(start, vec![Objectives::default()])].into(),
    };
    for period in 0..network.periods {
        plans.period = period;
        plans.assemble();
        (0..network.plant.cores.len()).for_each(|row| plans.tear_down(row));
        (0..network.plant.components.len()).for_each(|row| plans.supply(row));
        plans.settle(|state| {
            (0..network.plant.machines.len()).for_each(|row| _ = state.take(Tally::MachineLoad(row)));
            let used = network
                .plant
                .suppliers
                .iter()
                .enumerate()
                .filter(|(row, _)| state.take(Tally::Orders(*row)) > 0.0);
            Some(used.map(|(_, supplier)| supplier.order_cost()).sum())
        });
    }
    plans.settle(|state| {
        let missing = (0..network.plant.components.len()).map(|row| {
            let taken = state.get(Tally::Taken(row));
            network.plant.order.min_recycled_share() * taken - taken.min(state.get(Tally::RecycledMade(row)))
        });
        (missing.sum::<f64>() <= TOLERANCE).then_some(0.0)
    });
    let all = plans.states.into_values().flatten();
    (!plans.is_too_large).then(|| {
        all.filter(|objectives| objectives.co2 <= network.plant.order.co2_cap_kg() + TOLERANCE).collect()
    })
}

fn sizes(terms: &RunTerms) -> impl Iterator<Item = f64> {
    let most = terms.locked_units.unwrap_or(terms.capacity / terms.time_per_unit + TOLERANCE);
    (terms.locked_units.unwrap_or(0.0) as u32..=most as u32).map(f64::from)
}

fn run(terms: &RunTerms, units: f64) -> Line {
    if units > 0.0 { Line::run(0, terms, units) } else { Line::default() }
}

impl Plans<'_> {
    /// Goes on from each state with each choice that `apply` has a line for.
    fn branch<T>(&mut self, choices: &[T], apply: impl Fn(&mut State, &T) -> Option<Line>) {
        self.is_too_large |= self.states.len() > MOST_STATES;
        for (state, reached) in std::mem::take(&mut self.states).into_iter().filter(|_| !self.is_too_large) {
            for choice in choices {
                let mut next = state.clone();
                let Some(line) = apply(&mut next, choice) else { continue };
                let kept = self.states.entry(next).or_default();
                let covers =
                    |a: &Objectives, b: &Objectives| Goal::ALL.iter().all(|&goal| a[goal] <= b[goal]);
                for before in &reached {
                    let lead_time = before.lead_time.max(line.days);
                    let after =
                        Objectives { cost: before.cost + line.cost, co2: before.co2 + line.co2, lead_time };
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
        self.branch(&[()], |state, ()| Some(Line { cost: cost(state)?, ..Line::default() }));
    }

    fn assemble(&mut self) {
        let (network, period) = (self.network, self.period);
        for (pairing, terms) in
            network.pairings.iter().zip(network.in_period(&network.assembler_terms, period))
        {
            self.branch(&sizes(terms).collect::<Vec<_>>(), |state, &units| {
                let line = run(terms, units);
                state.add(Tally::Products(pairing.product), line.good);
                state.add(Tally::AssemblerLoad(pairing.assembler), line.load);
                state.add(Tally::Starts(pairing.assembler), units);
                for (row, bill) in network.bill_of.iter().enumerate() {
                    for &(_, parts) in bill.iter().filter(|line| line.0 == pairing.product) {
                        state.add(Tally::Parts(row), -parts * units);
                        state.add(
                            Tally::Taken(row),
                            network.plant.order.min_recycled_share.map_or(0.0, |_| parts * units),
                        );
                    }
                }
                Some(line)
            });
        }
        self.settle(|state| {
            let locks = network.in_period(&network.assembler_locks, period);
            for (row, capacity) in network.in_period(&network.assembler_capacities, period).iter().enumerate()
            {
                let (load, starts) = (state.take(Tally::AssemblerLoad(row)), state.take(Tally::Starts(row)));
                (load <= capacity + TOLERANCE && locks[row].is_none_or(|lock| lock == starts))
                    .then_some(())?;
            }
            let costs = network.product_stocks.iter().enumerate().map(|(row, terms)| {
                state.add(Tally::Products(row), -terms.given[period]);
                match state.get(Tally::Products(row)) {
                    stock if stock + TOLERANCE >= terms.min_stock[period] => Some(stock * terms.holding_cost),
                    stock => {
                        terms.late_cost.filter(|_| period + 1 < network.periods).map(|cost| -stock * cost)
                    }
                }
            });
            costs.sum()
        });
    }

    fn tear_down(&mut self, core: usize) {
        let (network, period) = (self.network, self.period);
        let (terms, stock) =
            (&network.in_period(&network.teardown_terms, period)[core], &network.core_stocks[core]);
        self.branch(&sizes(terms).collect::<Vec<_>>(), |state, &units| {
            state.add(Tally::Cores(core), stock.given[period] - units);
            for (row, recoveries) in network.recoveries_of.iter().enumerate() {
                let own = recoveries.iter().filter(|line| line.0 == core);
                own.for_each(|line| state.add(Tally::Recycled(row), line.1 * units));
            }
            let (left, line) = (state.get(Tally::Cores(core)), run(terms, units));
            (left >= -TOLERANCE).then_some(Line { cost: line.cost + left * stock.holding_cost, ..line })
        });
    }

    fn buy(&mut self, row: usize, offer: usize) {
        let network = self.network;
        let (terms, due) =
            (&network.in_period(&network.offer_terms, self.period)[offer], network.due_days(self.period));
        let is_forced = terms.committed
            && terms.min_units > 0.0
            && Line::smallest_purchase(offer, terms).days <= due + TOLERANCE;
        let is_allowed = |units: &f64| match terms.locked_units {
            Some(lock) => *units == lock,
            None if *units == 0.0 => !is_forced,
            None => *units >= terms.min_units && units % terms.pack_units == 0.0,
        };
        let sizes: Vec<f64> = (0..=terms.max_units as u32).map(f64::from).filter(is_allowed).collect();
        self.branch(&sizes, |state, &units| {
            let line = if units > 0.0 { Line::purchase(offer, terms, units) } else { Line::default() };
            state.add(
                if terms.material == Material::New { Tally::New(row) } else { Tally::Recycled(row) },
                line.good,
            );
            state.0.extend(terms.fee_of.filter(|_| units > 0.0).map(|supplier| (Tally::Orders(supplier), 1)));
            (line.days <= due + TOLERANCE).then_some(line)
        });
    }

    fn supply(&mut self, row: usize) {
        let (network, period) = (self.network, self.period);
        network.offers_of[row].iter().for_each(|&offer| self.buy(row, offer));
        let stock = &network.component_stocks[row];
        let make = |state: &mut State, [new, recycled]: [f64; 2], good_share: f64| {
            state.add(Tally::New(row), -new);
            state.add(Tally::Recycled(row), -recycled);
            state.add(Tally::Parts(row), good_share * (new + recycled));
            state.add(
                Tally::RecycledMade(row),
                network.plant.order.min_recycled_share.map_or(0.0, |_| good_share * recycled),
            );
        };
        self.settle(|state| {
            state.add(Tally::New(row), stock.receipts(Material::New, period));
            state.add(Tally::Recycled(row), stock.receipts(Material::Recycled, period));
            if network.plant.components[row].bought_ready() {
                make(state, [state.get(Tally::New(row)), state.get(Tally::Recycled(row))], 1.0);
            }
            Some(0.0)
        });
        for &route in &network.routes_of[row] {
            let (terms, load) = (
                &network.in_period(&network.route_terms, period)[route],
                Tally::MachineLoad(network.machine_of[route]),
            );
            let splits = sizes(terms).flat_map(|units| {
                (0..=units as u32).map(move |new| [f64::from(new), units - f64::from(new)])
            });
            let is_taken = |split: &[f64; 2]| {
                split.iter().zip(Material::ALL).all(|(&units, kind)| units == 0.0 || terms.takes(kind))
            };
            self.branch(&splits.filter(is_taken).collect::<Vec<_>>(), |state, &[new, recycled]| {
                let line = run(terms, new + recycled);
                make(state, [new, recycled], terms.good_share);
                state.add(load, line.load);
                let is_there = state.get(Tally::New(row)).min(state.get(Tally::Recycled(row))) >= -TOLERANCE;
                let fits = state.get(load) <= terms.capacity + TOLERANCE;
                // With one component, no other route needs the machine.
                (network.plant.components.len() == 1).then(|| state.take(load));
                (is_there && fits).then_some(line)
            });
        }
        self.settle(|state| {
            let held = [Tally::New, Tally::Recycled, Tally::Parts].map(|tally| state.get(tally(row)));
            (held[2] + TOLERANCE >= stock.min_stock[period])
                .then(|| held.iter().sum::<f64>() * stock.holding_cost)
        });
    }
}
