//! Starts on assemblers, and releases to machines. Each is as late as it can be, and earlier where its
//! machine is full or that saves a set-up.

use super::{NEGLIGIBLE, Netting, Pass, least_from_each, running_totals, units_for};
use crate::network::Network;
use crate::network::by_stage::RunTerms;
use crate::plan::by_stage::Plan;
use crate::scenario::Material;
use crate::solver::calendar::model::{Piece, Place};
use crate::solver::lot::Load;

/// After an item has fallen short in so many passes, it also takes its routes for recycled material alone.
const URGENT: usize = 2;

#[derive(Clone, Copy)]
pub struct Run {
    /// The position among the plan's starts or releases.
    pub lot: usize,
    pub units: f64,
    /// The only one that it can be given.
    pub material: Option<Material>,
    rate: f64,
    most: f64,
    /// Its row is the machine's position in the shop's `room`.
    load: Load,
    /// What a good unit and the set-up weigh.
    price: f64,
    setup: f64,
    is_locked: bool,
    is_given: bool,
}

/// The assemblers with the products, or the machines with the components. Needs are running totals of good units.
pub struct Shop<'a> {
    pass: &'a Pass,
    first_item: usize,
    /// By row and period.
    pub runs: Vec<Vec<Vec<Run>>>,
    /// By row: what a unit in stock weighs for a period.
    holding: Vec<f64>,
    /// What is left of each capacity, period after period.
    room: Vec<f64>,
}

impl Run {
    /// Sets its units, and takes their time from `room`.
    fn resize(&mut self, units: f64, room: &mut [f64]) {
        room[self.load.row] += self.load.of(self.units) - self.load.of(units);
        self.units = units;
    }

    /// The most units that it can have.
    fn fitting(&self, room: &[f64]) -> f64 {
        let time = room[self.load.row] + self.load.of(self.units) + NEGLIGIBLE;
        if self.is_locked { self.units } else { self.load.fitting(time, 0.0).min(self.most) }
    }
}

impl<'a> Shop<'a> {
    pub(super) fn of_assemblers(netting: &Netting, pass: &'a Pass, given: &Plan) -> Self {
        let network = netting.network;
        let holding = network.product_stocks.iter().map(|terms| terms.holding_cost);
        let mut shop = Self::new(netting, pass, 0, holding, &network.assembler_capacities, &|lot| {
            let (period, row) = (lot / network.pairings.len(), lot % network.pairings.len());
            let assembler = period * network.plant.assemblers.len() + network.pairings[row].assembler;
            let is_cleared = pass.is_product_cleared[network.pairings[row].product];
            (&network.assembler_terms[lot], assembler, if is_cleared { 0 } else { given.starts[lot] })
        });
        for (assembler, lock) in network.assembler_locks.iter().enumerate() {
            lock.iter().for_each(|&units| shop.lock_total(network, assembler, units));
        }
        shop
    }

    pub(super) fn of_machines(netting: &Netting, pass: &'a Pass, given: &Plan) -> Self {
        let (network, first) = (netting.network, netting.model.first_component);
        let holding = network.component_stocks.iter().map(|terms| terms.holding_cost);
        Self::new(netting, pass, first, holding, &network.machine_capacities, &|lot| {
            let (period, row) = (lot / network.plant.routes.len(), lot % network.plant.routes.len());
            let machine = period * network.plant.machines.len() + network.machine_of[row];
            let is_cleared = pass.is_machine_cleared[network.machine_of[row]];
            (&network.route_terms[lot], machine, if is_cleared { 0 } else { given.releases[lot].total() })
        })
    }

    /// `of_lot` gives a lot's terms, its machine's position among `capacities`, and its given units.
    fn new<'b>(
        netting: &Netting,
        pass: &'a Pass,
        first_item: usize,
        holding: impl Iterator<Item = f64>,
        capacities: &[f64],
        of_lot: &dyn Fn(usize) -> (&'b RunTerms, usize, u64),
    ) -> Self {
        let (model, weights, mut room) = (netting.model, pass.weights, capacities.to_vec());
        let holding: Vec<f64> = holding.map(|cost| weights.cost * cost).collect();
        let mut of_period = |pieces: &Vec<Piece>| {
            let mut runs: Vec<Run> = Vec::new();
            for piece in pieces {
                let (lot, material) = match piece.place {
                    Place::Starts(lot) => (lot, None),
                    Place::Release(lot, material) => (lot, Some(material)),
                    _ => continue,
                };
                if let Some(run) = runs.last_mut().filter(|run| run.lot == lot) {
                    run.material = None;
                    continue;
                }
                let ((terms, row, given), variable) = (of_lot(lot), &model.variables[piece.extra as usize]);
                let mut run = Run {
                    lot,
                    units: 0.0,
                    material,
                    rate: piece.rate,
                    most: variable.range.high,
                    load: Load { row, per_unit: terms.time_per_unit, setup: terms.setup_time },
                    price: (weights.cost * variable.cost + weights.co2 * variable.co2) / piece.rate,
                    setup: weights.cost * terms.setup_cost,
                    is_locked: terms.locked_units.is_some(),
                    is_given: given > 0,
                };
                run.resize(terms.locked_units.unwrap_or(run.most.min(given as f64)), &mut room);
                runs.push(run);
            }
            runs
        };
        let items = model.items[first_item..][..holding.len()].iter();
        let runs = items.map(|item| item.pieces.iter().map(&mut of_period).collect()).collect();
        Self { pass, first_item, runs, holding, room }
    }

    /// Shares an assembler's lock out: to the given starts, then to the period's demand, then to any product.
    fn lock_total(&mut self, network: &Network, assembler: usize, mut left: f64) {
        let (period, mut own) = (assembler / network.plant.assemblers.len(), Vec::new());
        for (runs, terms) in self.runs.iter_mut().zip(&network.product_stocks) {
            for run in runs[period].iter_mut().filter(|run| run.load.row == assembler) {
                let wishes = [run.units, units_for(terms.given[period], run.rate), f64::INFINITY];
                run.resize(if run.is_locked { run.units } else { 0.0 }, &mut self.room);
                left -= run.units;
                own.push((run, wishes));
            }
        }
        for wish in 0..3 {
            for (run, wishes) in &mut own {
                let more = (wishes[wish].min(run.fitting(&self.room)) - run.units).min(left).max(0.0);
                run.resize(run.units + more, &mut self.room);
                left -= more;
            }
        }
        own.into_iter().for_each(|(run, _)| run.is_locked = true);
    }

    /// A product that may be late stays so where the given starts catch up by themselves.
    pub(super) fn needs_of_products(&self, network: &Network, pass: &Pass) -> Vec<Vec<f64>> {
        let mut all = Vec::new();
        for (row, terms) in network.product_stocks.iter().enumerate() {
            let demand = running_totals(terms.given.iter().copied());
            let mut needs: Vec<f64> = demand
                .iter()
                .zip(&terms.min_stock)
                .map(|(demand, least)| demand + least - terms.on_hand)
                .collect();
            if terms.late_cost.is_some() {
                let made = self.made(row);
                let owed_for_good = least_from_each(needs.iter().zip(&made).map(|(need, made)| need - made));
                for period in 0..network.periods - 1 {
                    let kept = made[period] + owed_for_good[period].max(0.0);
                    needs[period] =
                        if period < pass.late_periods[row] { 0.0 } else { needs[period].min(kept) };
                }
            }
            all.push(needs);
        }
        all
    }

    fn made(&self, row: usize) -> Vec<f64> {
        running_totals(self.runs[row].iter().map(|runs| runs.iter().map(|run| run.rate * run.units).sum()))
    }

    /// For each period, how far the runs up to it are ahead of the needs.
    fn surplus(&self, row: usize, needs: &[f64]) -> Vec<f64> {
        self.made(row).into_iter().zip(needs).map(|(made, need)| made - need).collect()
    }

    /// Returns the items that fall short, each with the first period in which it does. `material_price`
    /// is by row and period.
    pub fn meet(
        &mut self,
        needs: &[Vec<f64>],
        material_price: &dyn Fn(usize, usize) -> f64,
    ) -> Vec<(usize, usize)> {
        let is_made = |&row: &usize| self.runs[row].iter().any(|runs| !runs.is_empty());
        let mut rows: Vec<usize> = (0..self.runs.len()).filter(is_made).collect();
        // Those with the least choice of machine go first.
        let rank = |row: usize| {
            let choice = self.runs[row][0].iter().filter(|run| run.material != Some(Material::Recycled));
            (std::cmp::Reverse(self.pass.urgency[self.first_item + row]), choice.count())
        };
        rows.sort_by_key(|&row| rank(row));
        for &row in rows.iter().rev() {
            self.trim(row, &needs[row]);
            for run in self.runs[row].iter_mut().flatten() {
                run.resize(run.units.min(run.fitting(&self.room)), &mut self.room);
            }
        }
        self.fill_backwards(&rows, needs);
        let mut shortages = Vec::new();
        for row in rows {
            self.catch_up(row, &needs[row]);
            self.trim(row, &needs[row]);
            if !self.pass.is_cautious {
                self.merge(row, &|period| material_price(row, period));
            }
            let first = self.surplus(row, &needs[row]).iter().position(|&surplus| surplus < -NEGLIGIBLE);
            shortages.extend(first.map(|period| (self.first_item + row, period)));
        }
        shortages
    }

    fn fill_backwards(&mut self, rows: &[usize], needs: &[Vec<f64>]) {
        // For each row: what it lacks by each period, and what later periods have had no room for.
        let lacks = |&row: &usize| {
            let mut most = 0.0_f64;
            let so_far = |surplus: f64| {
                most = most.max(-surplus);
                most
            };
            (std::iter::once(0.0).chain(self.surplus(row, &needs[row])).map(so_far).collect(), 0.0)
        };
        let mut lacks: Vec<(Vec<f64>, f64)> = rows.iter().map(lacks).collect();
        for period in (0..needs.first().map_or(0, Vec::len)).rev() {
            for (&row, (lacking, left)) in rows.iter().zip(&mut lacks) {
                *left = self.add(row, period, *left + lacking[period + 1] - lacking[period]);
            }
        }
    }

    /// Makes `good` more units in a period, as far as there is room. Returns what is left of them.
    fn add(&mut self, row: usize, period: usize, mut good: f64) -> f64 {
        if good <= NEGLIGIBLE {
            return good.max(0.0);
        }
        let rank = |run: &Run| {
            let setup = if run.units > 0.0 { (0.0, 0.0) } else { (run.setup, run.load.setup) };
            let effort = match self.pass.is_cautious {
                true => run.load.per_unit / run.rate + setup.1 / good,
                false => run.price + setup.0 / good,
            };
            // Recycled material is seldom to be had at will.
            (run.material == Some(Material::Recycled), effort)
        };
        let runs = &mut self.runs[row][period];
        runs.sort_by(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
        let has_choice = runs.first().is_some_and(|run| run.material != Some(Material::Recycled));
        let spares_recycled = has_choice && self.pass.urgency[self.first_item + row] < URGENT;
        for run in runs.iter_mut().filter(|run| !spares_recycled || run.material != Some(Material::Recycled))
        {
            let more = units_for(good, run.rate).min(run.fitting(&self.room) - run.units).max(0.0);
            run.resize(run.units + more, &mut self.room);
            good -= more * run.rate;
        }
        good.max(0.0)
    }

    /// What could not be made in time is made as soon as there is room.
    fn catch_up(&mut self, row: usize, needs: &[f64]) {
        let mut added = 0.0;
        for (period, surplus) in self.surplus(row, needs).into_iter().enumerate() {
            let lacking = (-surplus - added).max(0.0);
            added += lacking - self.add(row, period, lacking);
        }
    }

    /// Takes out what no period needs, as early as it can.
    fn trim(&mut self, row: usize, needs: &[f64]) {
        let (spare, mut taken) = (least_from_each(self.surplus(row, needs).into_iter()), 0.0);
        for (runs, spare) in self.runs[row].iter_mut().zip(spare) {
            for run in runs.iter_mut().rev().filter(|run| !run.is_locked) {
                let fewer = ((spare - taken + NEGLIGIBLE / 2.0) / run.rate).floor().clamp(0.0, run.units);
                run.resize(run.units - fewer, &mut self.room);
                taken += fewer * run.rate;
            }
        }
    }

    /// Moves a new run into the one before it, until the stock that this makes weighs as much as a set-up.
    fn merge(&mut self, row: usize, material_price: &dyn Fn(usize) -> f64) {
        let (runs, room) = (&mut self.runs[row], &mut self.room);
        // The period and the position of the last run that is kept, and what has been spent on moving others to it.
        let mut last: Option<(usize, usize, f64)> = None;
        for (period, position) in (0..runs.len())
            .flat_map(|period| (0..runs[period].len()).map(move |position| (period, position)))
            .collect::<Vec<_>>()
        {
            let run = runs[period][position];
            if run.units == 0.0 {
                continue;
            }
            if let Some((before, at, spent)) = last.as_mut().filter(|_| !run.is_given && !run.is_locked) {
                let (into, good) = (&mut runs[*before][*at], run.rate * run.units);
                let dearer =
                    (material_price(*before) - material_price(period)).max(0.0) + into.price - run.price;
                let (loss, units) = (
                    good * (self.holding[row] * (period - *before) as f64 + dearer),
                    into.units + (good / into.rate).ceil(),
                );
                if *spent + loss < run.setup && units <= into.fitting(room) {
                    into.resize(units, room);
                    runs[period][position].resize(0.0, room);
                    *spent += loss.max(0.0);
                    continue;
                }
            }
            if run.material != Some(Material::Recycled) || run.is_given {
                last = Some((period, position, 0.0));
            }
        }
    }

    /// No breach stands for products that lack, so they are made beyond the assemblers' capacity.
    pub fn overload(&mut self, needs: &[Vec<f64>], shortages: &[(usize, usize)]) {
        self.room.fill(f64::INFINITY);
        let rows: Vec<usize> = shortages.iter().map(|shortage| shortage.0).collect();
        self.fill_backwards(&rows, needs);
    }

    pub fn write_starts(&self, plan: &mut Plan) {
        self.runs.iter().flatten().flatten().for_each(|run| plan.starts[run.lot] = run.units as u64);
    }
}
