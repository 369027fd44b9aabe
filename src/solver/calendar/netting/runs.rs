//! The runs that make items. Each is as late as it can be, and earlier where its machine is full or that saves
//! a set-up.

use super::prices::Prices;

use super::{NEGLIGIBLE, Needs, Netting, Pass, least_from_each, running_totals, units_for, whole_below};
use crate::network::{self, ItemId, Load, Network, Per, ResourceId, RunId, Stage, units_in};
use crate::plan::{Plan, Room};
use crate::scenario::Material;
use crate::solver::calendar::model::{self, Slot};
use crate::sorting::Sort;
use std::collections::HashSet;

/// After an item has fallen short in so many passes, it also takes its routes for recycled material alone.
const URGENT: usize = 2;

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub id: RunId,
    pub terms: &'a network::Run,
    /// In which it starts.
    pub period: usize,
    /// Each is a batch.
    pub units: f64,
    /// The only one that it can be given.
    pub material: Option<Material>,
    rate: f64,
    most: f64,
    /// What a good unit and the set-up weigh.
    price: f64,
    setup: f64,
    is_locked: bool,
    is_given: bool,
}

pub struct Shop<'a> {
    network: &'a Network,
    pass: &'a Pass,
    /// By the period of their output.
    pub runs: Per<ItemId, Vec<Vec<Run<'a>>>>,
    pub room: Room,
}

impl Run<'_> {
    /// Sets its units, and takes their time from `room`.
    fn resize(&mut self, units: f64, room: &mut Room) {
        room.resize(self.terms, self.period, self.units, units);
        self.units = units;
    }

    /// The most units that it can have.
    fn fitting(&self, room: &Room) -> f64 {
        if self.is_locked {
            self.units
        } else {
            room.fitting(self.terms, self.period, self.units).min(self.most)
        }
    }

    /// What each good unit takes of its resources, if it makes `good` more.
    fn time_for(&self, good: f64) -> f64 {
        let setup = |load: &Load| if self.units > 0.0 { 0.0 } else { load.setup / good };
        self.terms.loads.iter().map(|load| load.per_unit / self.terms.good_share + setup(load)).sum()
    }
}

impl<'a> Shop<'a> {
    pub(super) fn new(netting: &Netting<'a>, pass: &'a Pass, given: &Plan) -> Self {
        let (Netting { network, model, .. }, weights) = (*netting, pass.weights);
        let mut room = Room::of(network, |period, resource| network.resources[resource].capacity[period]);
        let mut of_item = |(item, variables): (&network::Item, &model::Item)| {
            let mut runs: Vec<Vec<Run>> = vec![Vec::new(); network.periods];
            let has_choice = item.runs.len() + item.offers.len() > 1;
            for piece in variables.pieces.iter().flatten().filter(|_| !item.is_taken_apart) {
                let Slot::Run((period, recipe)) = piece.slot else { continue };
                let (id, terms) = (network.recipes[recipe].run, network.run_of(recipe));
                let runs = &mut runs[period + terms.delay];
                if let Some(run) = runs.last_mut().filter(|run| run.id == id) {
                    run.material = None;
                    continue;
                }
                let is_cleared = pass.is_item_cleared[terms.item]
                    || terms.loads.iter().any(|load| pass.is_resource_cleared[load.resource]);
                let given = if is_cleared {
                    0.0
                } else {
                    (given.run_units(network, period, id) / piece.pack).round()
                };
                let variable = &model.variables[piece.extra as usize];
                // Whether a substitute is to spare is not known until the levels below are planned.
                let is_kept_only = terms.stage == Stage::Substitution && has_choice;
                let mut run = Run {
                    id,
                    terms,
                    period,
                    units: 0.0,
                    material: network.recipes[recipe].material,
                    rate: piece.rate,
                    most: if is_kept_only { given.min(variable.range.high) } else { variable.range.high },
                    price: weights.slope(variable) / piece.rate,
                    setup: weights.cost * terms.setup_cost,
                    is_locked: terms.lock(period).is_some(),
                    is_given: given > 0.0,
                };
                run.resize(if run.is_locked { run.most } else { run.most.min(given) }, &mut room);
                runs.push(run);
            }
            runs
        };
        let runs = network.items.values().zip(&model.items).map(&mut of_item).collect();
        let mut shop = Self { network, pass, runs, room };
        shop.share_set_ups();
        for (id, resource) in network.resources.iter() {
            for period in 0..network.periods {
                // The given runs keep their overtime, and a cautious pass has all of it.
                let (room, overtime) = (shop.room.left(period, id), resource.overtime[period].most);
                let is_all_used = pass.is_cautious || resource.lock(period).is_some();
                *room += if is_all_used { overtime } else { overtime.min(-*room).max(0.0) };
            }
        }
        for (id, resource) in network.resources.iter() {
            for (period, lock) in resource.locks.iter().enumerate() {
                lock.iter().for_each(|&units| shop.lock_total(period, id, units));
            }
        }
        shop
    }

    /// Gives back the time that the given runs of one family have each taken.
    fn share_set_ups(&mut self) {
        let mut set_up = HashSet::new();
        for run in self.runs.values().flatten().flatten().filter(|run| run.units > 0.0) {
            if let Some(family) = run.terms.family.filter(|&family| !set_up.insert((run.period, family))) {
                let family = self.network.families[family];
                *self.room.left(run.period, family.resource) += family.setup_time;
            }
        }
    }

    /// Shares a resource's lock out: to the given runs, then to the period's demand, then to any item.
    fn lock_total(&mut self, period: usize, resource: ResourceId, mut left: f64) {
        let mut own = Vec::new();
        let runs = self.runs.values_mut().flat_map(|runs| &mut runs[period..]).flatten();
        for run in runs.filter(|run| run.period == period && run.terms.resource() == Some(resource)) {
            let demand = self.network.stock_of(run.terms.item).demand[period + run.terms.delay];
            let wishes = [run.units, units_for(demand, run.rate), f64::INFINITY];
            run.resize(if run.is_locked { run.units } else { 0.0 }, &mut self.room);
            left -= run.units * run.terms.batch_units;
            own.push((run, wishes));
        }
        for wish in 0..3 {
            for (run, wishes) in &mut own {
                let batches_left = whole_below(left / run.terms.batch_units);
                let more = (wishes[wish].min(run.fitting(&self.room)) - run.units).min(batches_left).max(0.0);
                run.resize(run.units + more, &mut self.room);
                left -= more * run.terms.batch_units;
            }
        }
        own.into_iter().for_each(|(run, _)| run.is_locked = true);
    }

    /// An item that may be late stays so where the given runs catch up by themselves.
    pub fn allow_lateness(&self, item: ItemId, mut needs: Vec<f64>) -> Vec<f64> {
        if self.network.stock_of(item).late_cost.is_some() {
            let made = self.made(item);
            let owed_for_good = least_from_each(needs.iter().zip(&made).map(|(need, made)| need - made));
            for period in 0..self.network.periods - 1 {
                let kept = made[period] + owed_for_good[period].max(0.0);
                needs[period] =
                    if period < self.pass.late_periods[item] { 0.0 } else { needs[period].min(kept) };
            }
        }
        needs
    }

    /// The good units up to each period.
    pub fn made(&self, item: ItemId) -> Vec<f64> {
        running_totals(self.runs[item].iter().map(|runs| runs.iter().map(|run| run.rate * run.units).sum()))
    }

    /// For each period, how far the runs up to it are ahead of the needs.
    fn surplus(&self, item: ItemId, needs: &[f64]) -> Vec<f64> {
        self.made(item).into_iter().zip(needs).map(|(made, need)| made - need).collect()
    }

    /// Returns the items that fall short, each with the first period in which it does.
    pub fn meet(&mut self, items: &[ItemId], needs: &Needs, prices: &Prices) -> Vec<(ItemId, usize)> {
        let is_made = |&item: &ItemId| self.runs[item].iter().any(|runs| !runs.is_empty());
        let mut items: Vec<ItemId> = items.iter().copied().filter(is_made).collect();
        // Those with the least choice of machine go first.
        let rank = |item: ItemId| {
            let first = self.runs[item].iter().find(|runs| !runs.is_empty()).into_iter().flatten();
            let choice = first.filter(|run| run.material != Some(Material::Recycled));
            (std::cmp::Reverse(self.pass.urgency[item]), choice.count())
        };
        items.sort_on(|&item| rank(item));
        for &item in items.iter().rev() {
            self.trim(item, &needs[item]);
            for run in self.runs[item].iter_mut().flatten() {
                run.resize(run.units.min(run.fitting(&self.room)), &mut self.room);
            }
        }
        self.fill_backwards(&items, needs);
        let mut shortages = Vec::new();
        for item in items {
            self.catch_up(item, &needs[item]);
            self.trim(item, &needs[item]);
            if !self.pass.is_cautious {
                self.merge(item, prices);
            }
            let first = self.surplus(item, &needs[item]).iter().position(|&surplus| surplus < -NEGLIGIBLE);
            shortages.extend(first.map(|period| (item, period)));
        }
        shortages
    }

    fn fill_backwards(&mut self, items: &[ItemId], needs: &Needs) {
        // For each item: what it lacks by each period, and what later periods have had no room for.
        let lacks = |&item: &ItemId| {
            let mut most = 0.0_f64;
            let so_far = |surplus: f64| {
                most = most.max(-surplus);
                most
            };
            (std::iter::once(0.0).chain(self.surplus(item, &needs[item])).map(so_far).collect(), 0.0)
        };
        let mut lacks: Vec<(Vec<f64>, f64)> = items.iter().map(lacks).collect();
        for period in (0..self.network.periods).rev() {
            for (&item, (lacking, left)) in items.iter().zip(&mut lacks) {
                *left = self.add(item, period, *left + lacking[period + 1] - lacking[period]);
            }
        }
    }

    /// Makes `good` more units in a period, as far as there is room. Returns what is left of them.
    fn add(&mut self, item: ItemId, period: usize, mut good: f64) -> f64 {
        if good <= NEGLIGIBLE {
            return good.max(0.0);
        }
        let rank = |run: &Run| {
            let setup = if run.units > 0.0 { 0.0 } else { run.setup };
            let effort = if self.pass.is_cautious { run.time_for(good) } else { run.price + setup / good };
            // Recycled material is seldom to be had at will.
            (run.material == Some(Material::Recycled), effort)
        };
        let runs = &mut self.runs[item][period];
        runs.sort_with(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
        let has_choice = runs.first().is_some_and(|run| run.material != Some(Material::Recycled));
        let spares_recycled = has_choice && self.pass.urgency[item] < URGENT;
        for run in runs.iter_mut().filter(|run| !spares_recycled || run.material != Some(Material::Recycled))
        {
            let more = units_for(good, run.rate).min(run.fitting(&self.room) - run.units).max(0.0);
            run.resize(run.units + more, &mut self.room);
            good -= more * run.rate;
        }
        good.max(0.0)
    }

    /// What could not be made in time is made as soon as there is room.
    fn catch_up(&mut self, item: ItemId, needs: &[f64]) {
        let mut added = 0.0;
        for (period, surplus) in self.surplus(item, needs).into_iter().enumerate() {
            let lacking = (-surplus - added).max(0.0);
            added += lacking - self.add(item, period, lacking);
        }
    }

    /// Takes out what no period needs, as early as it can.
    fn trim(&mut self, item: ItemId, needs: &[f64]) {
        let (spare, mut taken) = (least_from_each(self.surplus(item, needs).into_iter()), 0.0);
        for (runs, spare) in self.runs[item].iter_mut().zip(spare) {
            for run in runs.iter_mut().rev().filter(|run| !run.is_locked) {
                let fewer = ((spare - taken + NEGLIGIBLE / 2.0) / run.rate).floor().clamp(0.0, run.units);
                run.resize(run.units - fewer, &mut self.room);
                taken += fewer * run.rate;
            }
        }
    }

    /// Moves a new run into the one before it, until the stock that this makes weighs as much as a set-up.
    fn merge(&mut self, item: ItemId, prices: &Prices) {
        let (material_price, holding) = (&prices.of_material[item], prices.holding(item));
        let (runs, room) = (&mut self.runs[item], &mut self.room);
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
                    (material_price[*before] - material_price[period]).max(0.0) + into.price - run.price;
                let (loss, units) = (
                    good * (holding * (period - *before) as f64 + dearer),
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
    pub fn overload(&mut self, needs: &Needs, shortages: &[(ItemId, usize)]) {
        let unlimited = Room::of(self.network, |_, _| f64::INFINITY);
        let room = std::mem::replace(&mut self.room, unlimited);
        let items: Vec<ItemId> = shortages.iter().map(|shortage| shortage.0).collect();
        self.fill_backwards(&items, needs);
        self.room = room;
    }

    /// All of a run's units go to its first recipe, until its material is shared out.
    pub fn write(&self, item: ItemId, plan: &mut Plan) {
        for run in self.runs[item].iter().flatten() {
            plan.runs[(run.period, run.terms.recipes[0])] = units_in(run.units, run.terms.batch_units);
        }
    }
}
