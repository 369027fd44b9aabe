//! The lots of a period: each size that one may have, and what it then takes, gives, loads and costs.

use super::tables::{Item, Station, Tables};
use super::{Account, BLANK_LIMIT, Choice, Entry, Outcome};
use crate::fuzzy::Objectives;
use crate::scenario::{Assembler, Build, Core, Material, Offer, Record, Route, Step};
use crate::testing::brute_force::{TOLERANCE, purchase};
use itertools::Itertools;

/// The multiples of `step` from zero up to the limit, or the one that is locked.
fn sizes(step: f64, limit: f64, lock: Option<f64>) -> Vec<f64> {
    let limit = lock.unwrap_or(if limit.is_finite() { limit } else { BLANK_LIMIT });
    let multiples = (0..).map(|count| (f64::from(count) * step * 1e9).round() / 1e9);
    let within = multiples.take_while(|&units| units <= limit + TOLERANCE);
    within.filter(|&units| is_at(lock, units)).collect()
}

pub fn is_at(lock: Option<f64>, units: f64) -> bool {
    lock.is_none_or(|lock| (lock - units).abs() <= TOLERANCE)
}

pub fn most_load(station: &Assembler) -> f64 {
    station.capacity() + station.overtime_cost.map_or(0.0, |_| station.max_overtime())
}

impl Tables {
    /// All that fills a stock comes before all that takes from it.
    pub(super) fn lots(&self, period: usize) -> Vec<Vec<Choice>> {
        let mut ordered = Vec::new();
        self.items().sorted_by_key(|item| !matches!(item, Item::Product(_))).for_each(|item| {
            self.list_after_its_sources(item, &mut ordered);
        });
        let given = Choice { entries: self.given(period), ..Choice::default() };
        [vec![given]].into_iter().chain(ordered.iter().flat_map(|&item| self.lots_of(item, period))).collect()
    }

    fn list_after_its_sources(&self, item: Item, ordered: &mut Vec<Item>) {
        if ordered.contains(&item) {
            return;
        }
        let recoveries = self.plant.recoveries.iter().filter(|line| self.item(&line.component) == item);
        let substitutes = self.plant.substitutes.iter().filter(|line| self.item(&line.component) == item);
        let core = |name: &str| self.plant.cores.iter().position(|core| core.name == name).unwrap();
        (self.bill(item).into_iter().map(|line| line.0))
            .chain(recoveries.map(|line| Item::Core(core(&line.core))))
            .chain(substitutes.map(|line| self.item(&line.substitute)))
            .for_each(|source| self.list_after_its_sources(source, ordered));
        ordered.push(item);
    }

    fn lots_of(&self, item: Item, period: usize) -> Vec<Vec<Choice>> {
        let (plant, mut lots) = (&self.plant, Vec::new());
        for offer in plant.offers.iter().filter(|offer| self.item(&offer.component) == item) {
            lots.push(self.purchases(item, &offer.in_period(period), period));
        }
        for route in plant.routes.iter().filter(|route| self.item(&route.component) == item) {
            lots.push(self.releases(item, &route.in_period(period), period));
        }
        for build in plant.builds.iter().filter(|build| self.built(&build.product) == item) {
            lots.push(self.builds(item, &build.in_period(period), period));
        }
        for line in plant.substitutes.iter().filter(|line| self.item(&line.component) == item) {
            let substitute = Account::Stock(self.item(&line.substitute));
            let of = |units: f64| Choice {
                entries: vec![
                    (substitute, period, -line.units() * units),
                    (Account::Stock(item), period, units),
                ],
                ..Choice::default()
            };
            lots.push(sizes(1.0, BLANK_LIMIT, None).into_iter().map(of).collect());
        }
        if let Item::Core(row) = item {
            lots.push(self.teardowns(item, &plant.cores[row].in_period(period), period));
            if let Some(value) = plant.cores[row].scrap_value {
                let of = |units: f64| Choice {
                    entries: vec![(Account::Stock(item), period, -units)],
                    outcome: Outcome::costing(-value * units),
                };
                lots.push(sizes(1.0, BLANK_LIMIT, None).into_iter().map(of).collect());
            }
        }
        lots
    }

    /// What comes whatever the plan is.
    fn given(&self, period: usize) -> Vec<Entry> {
        let (plant, at_start, mut entries) = (&self.plant, f64::from(period == 0), Vec::new());
        for item in self.items() {
            let units = match item {
                Item::Product(row) => {
                    let product = plant.products[row].in_period(period);
                    at_start * product.on_hand() + product.in_progress()
                }
                Item::Core(row) => {
                    let core = plant.cores[row].in_period(period);
                    at_start * core.on_hand() + core.returns()
                }
                Item::Component(row) => {
                    let part = plant.components[row].in_period(period);
                    let new = at_start * part.new_material() + part.receipts();
                    let recycled = at_start * part.recycled_material() + part.recycled_receipts();
                    entries.extend(self.arriving(item, Material::New, period, new));
                    entries.extend(self.arriving(item, Material::Recycled, period, recycled));
                    at_start * part.on_hand() + part.in_progress()
                }
            };
            entries.push((Account::Stock(item), period, units));
        }
        for order in &plant.open_orders {
            if (0..self.periods).find(|&first| self.due_day(first) >= self.day_of(&order.due)) == Some(period)
            {
                entries.extend(self.arriving(
                    self.item(&order.item),
                    order.material(),
                    period,
                    order.units(),
                ));
            }
        }
        entries
    }

    /// Good units that are bought or recovered.
    fn arriving(&self, item: Item, material: Material, period: usize, units: f64) -> Vec<Entry> {
        match item {
            Item::Component(row) if !self.plant.components[row].bought_ready() => match material {
                Material::New => vec![(Account::NewMaterial(item), period, units)],
                Material::Recycled => vec![(Account::RecycledMaterial(item), period, units)],
            },
            _ => self.finished(item, material, period, units),
        }
    }

    fn finished(&self, item: Item, material: Material, period: usize, units: f64) -> Vec<Entry> {
        let is_counted = material == Material::Recycled && self.plant.order.min_recycled_share() > 0.0;
        let recycled = is_counted.then_some((Account::RecycledParts(item), period, units));
        [(Account::Stock(item), period, units)].into_iter().chain(recycled).collect()
    }

    fn purchases(&self, item: Item, offer: &Offer, period: usize) -> Vec<Choice> {
        let plant = &self.plant;
        let lot_of = |units| purchase(plant, offer, units).filter(|_| units > 0.0);
        let is_in_time = |days: f64| days <= self.due_day(period) + TOLERANCE;
        let smallest = (1..).find_map(|packs| lot_of(f64::from(packs) * offer.pack_units())).unwrap();
        // Only a calendar excuses a commitment that cannot arrive.
        let is_forced = offer.committed()
            && offer.min_units() > 0.0
            && offer.locked_units.is_none()
            && (is_in_time(smallest.days) || plant.order.periods.is_none());
        let supplier = plant.suppliers.iter().position(|supplier| supplier.name == offer.supplier);
        let of = |units: f64| {
            if units == 0.0 {
                return (!is_forced).then(Choice::default);
            }
            let lot = lot_of(units).filter(|lot| is_in_time(lot.days))?;
            let mut entries = self.arriving(item, offer.material(), period, lot.good);
            entries.extend(supplier.map(|row| (Account::IsOrderedFrom(row), period, 1.0)));
            entries.extend(supplier.map(|row| (Account::Spent(row), period, lot.cost - offer.order_cost())));
            let objectives = Objectives { cost: lot.cost, co2: lot.co2, lead_time: lot.days };
            Some(Choice { entries, outcome: Outcome { objectives, ..Outcome::default() } })
        };
        sizes(offer.pack_units(), offer.max_units(), offer.locked_units).into_iter().filter_map(of).collect()
    }

    fn releases(&self, item: Item, route: &Route, period: usize) -> Vec<Choice> {
        let station = self.machine(&route.machine);
        let machine = Assembler { co2_kg: route.co2_kg, ..self.station(station, period) };
        let Route { time_per_unit, setup_time, setup_cost, unit_cost, r#yield, days, .. } = *route;
        let family = route.family.clone();
        let work = Build {
            time_per_unit,
            setup_time,
            setup_cost,
            unit_cost,
            r#yield,
            days,
            family,
            ..Build::default()
        };
        let good_share = r#yield.unwrap_or(machine.r#yield());
        let most = route.locked_units.unwrap_or(most_load(&machine) / route.time_per_unit());
        let [new, recycled] = Material::ALL.map(|material| {
            let is_taken = route.material.is_none_or(|only| only == material);
            sizes(route.batch_units(), if is_taken { most } else { 0.0 }, None)
        });
        let of = |(new, recycled): (f64, f64)| {
            let (mut choice, end) = self.run(item, Some(station), &machine, &work, period, new + recycled)?;
            choice.entries.push((Account::NewMaterial(item), period, -new));
            choice.entries.push((Account::RecycledMaterial(item), period, -recycled));
            choice.entries.extend(self.finished(item, Material::New, end, good_share * new));
            choice.entries.extend(self.finished(item, Material::Recycled, end, good_share * recycled));
            Some(choice)
        };
        let splits = new.into_iter().cartesian_product(recycled);
        splits.filter(|(new, recycled)| is_at(route.locked_units, new + recycled)).filter_map(of).collect()
    }

    fn builds(&self, item: Item, build: &Build, period: usize) -> Vec<Choice> {
        let station = self.assembler(&build.assembler);
        let assembler = self.station(station, period);
        let of = |units: f64| {
            let (mut choice, end) = self.run(item, Some(station), &assembler, build, period, units)?;
            for (part, each) in self.bill(item) {
                choice.entries.push((Account::Stock(part), period, -each * units));
                if self.plant.order.min_recycled_share() > 0.0 {
                    choice.entries.push((Account::TakenByBuilds(part), period, each * units));
                }
            }
            let good = build.r#yield.unwrap_or(assembler.r#yield()) * units;
            choice.entries.push((Account::Stock(item), end, good));
            choice.entries.extend(assembler.locked_units.map(|_| (Account::Starts(station), period, units)));
            Some(choice)
        };
        let most = most_load(&assembler) / build.time_per_unit();
        sizes(build.batch_units(), most, build.locked_units).into_iter().filter_map(of).collect()
    }

    fn teardowns(&self, item: Item, core: &Core, period: usize) -> Vec<Choice> {
        let Core { setup_cost, unit_cost, co2_kg, days, .. } = *core;
        let bay = Assembler { setup_cost, unit_cost, co2_kg, ..Assembler::default() };
        let of = |units: f64| {
            let (mut choice, end) =
                self.run(item, None, &bay, &Build { days, ..Build::default() }, period, units)?;
            choice.entries.push((Account::Stock(item), period, -units));
            for line in self.plant.recoveries.iter().filter(|line| line.core == core.name) {
                let recovered = self.item(&line.component);
                choice.entries.extend(self.arriving(
                    recovered,
                    Material::Recycled,
                    end,
                    line.units() * units,
                ));
            }
            Some(choice)
        };
        sizes(core.batch_units(), core.capacity(), core.locked_units).into_iter().filter_map(of).collect()
    }

    /// The costs and loads of a run and its steps, and the period of its output. Nothing if that is past the end.
    fn run(
        &self,
        item: Item,
        station: Option<Station>,
        usual: &Assembler,
        work: &Build,
        period: usize,
        units: f64,
    ) -> Option<(Choice, usize)> {
        if units == 0.0 {
            return Some((Choice::default(), period));
        }
        let follows = |step: &&Step| {
            step.item == self.name(item) && step.after.as_ref().is_none_or(|after| *after == usual.name)
        };
        let steps: Vec<&Step> = self.plant.steps.iter().filter(follows).collect();
        let end = period + self.delay(work.days() + steps.iter().map(|step| step.days()).sum::<f64>());
        let defects = (1.0 - work.r#yield.unwrap_or(usual.r#yield())) * units;
        let mut cost = work.unit_cost.unwrap_or(usual.unit_cost()) * units + usual.disposal_cost() * defects;
        let (mut co2, mut load, mut entries) =
            (work.co2_kg.unwrap_or(usual.co2_kg()) * units, work.time_per_unit() * units, vec![]);
        if let Some((station, family)) = station.zip(work.family.as_deref()) {
            let place = self.families(station).iter().position(|other| other.0 == family).unwrap();
            entries.push((Account::IsSetUp(station, place), period, 1.0));
        } else {
            cost += work.setup_cost.unwrap_or(usual.setup_cost());
            load += work.setup_time();
        }
        entries.extend(station.map(|station| (Account::Load(station), period, load)));
        let mut days = work.days();
        for step in steps {
            let at = end.min(period + (days / self.period_days()).floor() as usize);
            let station = step.machine.as_ref().map(|name| self.machine(name));
            let usual = station.map(|station| self.station(station, period)).unwrap_or_default();
            let worked = step.share() * units;
            cost += step.setup_cost.unwrap_or(usual.setup_cost());
            cost += step.unit_cost.unwrap_or(usual.unit_cost()) * worked;
            co2 += step.co2_kg() * worked;
            let load = step.setup_time() + step.time_per_unit() * worked;
            entries.extend(station.map(|station| (Account::Load(station), at, load)));
            days += step.days();
        }
        let outcome = Outcome { objectives: Objectives { cost, co2, lead_time: 0.0 }, ..Outcome::default() };
        (end < self.periods).then_some((Choice { entries, outcome }, end))
    }
}
