//! What the tables' names and days mean.

use crate::scenario::{Assembler, BillLine, Build, Plant, Product, Record};
use time::{Date, Month};

/// By its row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Component(usize),
    Core(usize),
    Product(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Station {
    Machine(usize),
    Assembler(usize),
}

pub struct Tables {
    /// With a single order's product, and each build that is only implied, written out.
    pub plant: Plant,
    pub periods: usize,
}

impl Tables {
    pub fn of(plant: &Plant) -> Self {
        let mut plant = plant.clone();
        if plant.products.is_empty() {
            let demand = Some(plant.order.planned_demand());
            plant.products.push(Product { demand, ..Product::default() });
            plant.bill.extend(plant.components.iter().map(|component| BillLine {
                component: component.name.clone(),
                units: Some(component.per_product()),
                ..BillLine::default()
            }));
        }
        let products = plant.products.iter().map(|product| &product.name);
        for name in products.chain(plant.bill.iter().map(|line| &line.product)) {
            if !plant.builds.iter().any(|build| build.product == *name) {
                plant.builds.extend(plant.assemblers.iter().map(|assembler| Build {
                    product: name.clone(),
                    assembler: assembler.name.clone(),
                    ..Build::default()
                }));
            }
        }
        Self { periods: plant.order.periods.unwrap_or(1.0) as usize, plant }
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        let Plant { components, cores, products, .. } = &self.plant;
        ((0..components.len()).map(Item::Component))
            .chain((0..cores.len()).map(Item::Core))
            .chain((0..products.len()).map(Item::Product))
    }

    pub fn name(&self, item: Item) -> &str {
        match item {
            Item::Component(row) => &self.plant.components[row].name,
            Item::Core(row) => &self.plant.cores[row].name,
            Item::Product(row) => &self.plant.products[row].name,
        }
    }

    /// Of two things with one name, the component.
    pub fn item(&self, name: &str) -> Item {
        self.items().find(|&item| self.name(item) == name).unwrap()
    }

    /// What a bill or a build means by the name: of two things, the product.
    pub fn built(&self, name: &str) -> Item {
        let product = self.plant.products.iter().position(|product| product.name == name);
        product.map_or_else(|| self.item(name), Item::Product)
    }

    pub fn bill(&self, item: Item) -> Vec<(Item, f64)> {
        let lines = self.plant.bill.iter().filter(|line| self.built(&line.product) == item);
        lines.map(|line| (self.item(&line.component), line.units())).collect()
    }

    pub fn machine(&self, name: &str) -> Station {
        Station::Machine(self.plant.machines.iter().position(|machine| machine.name == name).unwrap())
    }

    /// What a build means by the name: of two things, the assembler.
    pub fn assembler(&self, name: &str) -> Station {
        let assembler = self.plant.assemblers.iter().position(|assembler| assembler.name == name);
        assembler.map_or_else(|| self.machine(name), Station::Assembler)
    }

    /// A machine is as an assembler that has no CO₂ and no lock.
    pub fn station(&self, station: Station, period: usize) -> Assembler {
        let machine = match station {
            Station::Assembler(row) => return self.plant.assemblers[row].in_period(period).into_owned(),
            Station::Machine(row) => self.plant.machines[row].in_period(period).into_owned(),
        };
        Assembler {
            name: machine.name,
            setup_cost: machine.setup_cost,
            unit_cost: machine.unit_cost,
            disposal_cost: machine.disposal_cost,
            r#yield: machine.r#yield,
            capacity: machine.capacity,
            overtime_cost: machine.overtime_cost,
            max_overtime: machine.max_overtime,
            ..Assembler::default()
        }
    }

    /// The name, set-up cost and set-up time of each run on the station that has a family.
    pub fn families(&self, station: Station) -> Vec<(&str, f64, f64)> {
        let routes = self.plant.routes.iter().filter(|route| self.machine(&route.machine) == station);
        let builds = self.plant.builds.iter().filter(|build| self.assembler(&build.assembler) == station);
        let usual = self.station(station, 0).setup_cost();
        (routes.map(|route| (&route.family, route.setup_cost, route.setup_time())))
            .chain(builds.map(|build| (&build.family, build.setup_cost, build.setup_time())))
            .filter_map(|(family, cost, time)| Some((family.as_deref()?, cost.unwrap_or(usual), time)))
            .collect()
    }

    /// The parts without a bill in one of the item, through all levels.
    pub fn parts_in(&self, item: Item) -> f64 {
        let lines = self.bill(item).into_iter().map(|(part, units)| units * self.parts_in(part));
        lines.reduce(|a, b| a + b).unwrap_or(1.0)
    }

    fn value(&self, item: Item) -> f64 {
        let offers = self.plant.offers.iter().filter(|offer| self.item(&offer.component) == item);
        let of_bill = || self.bill(item).iter().map(|&(part, units)| units * self.value(part)).sum();
        offers.map(|offer| offer.in_period(0).unit_cost()).reduce(f64::min).unwrap_or_else(of_bill)
    }

    pub fn holding_cost(&self, item: Item) -> f64 {
        let given = match item {
            Item::Component(row) => self.plant.components[row].holding_cost,
            Item::Core(row) => self.plant.cores[row].holding_cost,
            Item::Product(row) => self.plant.products[row].holding_cost,
        };
        let rate = self.plant.order.holding_rate.unwrap_or(0.0);
        given.unwrap_or(rate * self.value(item) * self.period_days() / 365.0)
    }

    /// No run of a single order takes days, so any length does for it.
    pub fn period_days(&self) -> f64 {
        self.plant.order.period_days.unwrap_or(1.0)
    }

    /// How many periods after its start a run of so many days gives its output.
    pub fn delay(&self, days: f64) -> usize {
        let in_time = self.plant.order.arrive_by_day.unwrap_or(self.period_days());
        ((days - in_time) / self.period_days()).ceil().max(0.0) as usize
    }

    /// Counted from the start date.
    pub fn day_of(&self, text: &str) -> f64 {
        (date(text) - date(&self.plant.order.start_date)).whole_days() as f64
    }

    fn first_day(&self, period: usize) -> f64 {
        if !self.plant.order.months() {
            return period as f64 * self.period_days();
        }
        let start = date(&self.plant.order.start_date);
        let year = start.year() + (start.month() as i32 - 1 + period as i32) / 12;
        let month = start.month().nth_next(period as u8);
        let first = Date::from_calendar_date(year, month, start.day().min(month.length(year))).unwrap();
        (first - start).whole_days() as f64
    }

    /// What is there by this day can be used in the period.
    pub fn due_day(&self, period: usize) -> f64 {
        let order = &self.plant.order;
        match (order.due_days, order.arrive_by_day) {
            (Some(due), _) => due - order.production_days(),
            (None, Some(day)) => self.first_day(period) + day,
            (None, None) => self.first_day(period + 1),
        }
    }
}

fn date(text: &str) -> Date {
    let parts: Vec<i32> = text.split('-').map(|part| part.parse().unwrap()).collect();
    Date::from_calendar_date(parts[0], Month::try_from(parts[1] as u8).unwrap(), parts[2] as u8).unwrap()
}
