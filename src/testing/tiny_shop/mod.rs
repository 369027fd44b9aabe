//! Made-up calendars and single orders of a few units, each with a few of the rules on time, levels and lots.

mod rules;

use super::tiny::{curve, pick, sometimes};
use crate::formats::json;
use crate::fuzzy::{Goals, PerGoal};
use crate::network::Network;
use crate::scenario::Scenario;
use fastrand::Rng;
use rules::RULES;
use serde_json::{Value as Json, json};
use std::cell::RefCell;

pub fn tiny_shop(seed: u64) -> (Scenario, Network) {
    let rng = &mut Rng::with_seed(seed ^ 0x5409);
    let typical = PerGoal { cost: 20.0, co2: 6.0, lead_time: 4.0 };
    let goals = Goals::from_fn(|goal| curve(rng, typical[goal]));
    // A few mixes are refused, such as a lock that is no whole batch, and are drawn again.
    let draw = |_| {
        let shop = Shop::new(rng.fork());
        let mut places: Vec<usize> = (0..RULES.len()).collect();
        rng.shuffle(&mut places);
        places.truncate(rng.usize(3..=8 - shop.periods));
        places.sort_unstable();
        places.into_iter().for_each(|place| RULES[place](&shop));
        let plant = json::read(&shop.file.borrow().to_string()).ok()?.plant;
        let scenario = Scenario::new(plant, goals.clone());
        scenario.validate().ok().map(|network| (scenario, network))
    };
    (0..100).find_map(draw).unwrap()
}

/// A scenario file in the making. The cells let a row's fields be drawn in the call that adds it.
struct Shop {
    rng: RefCell<Rng>,
    file: RefCell<Json>,
    periods: usize,
    period_days: f64,
    has_calendar: bool,
}

impl Shop {
    /// Pumps of one seal, built on a bench.
    fn new(mut rng: Rng) -> Self {
        let (has_calendar, has_months) = (rng.u8(..7) > 0, rng.u8(..7) == 0);
        let shop = Self {
            periods: if has_calendar { [1, 2, 2, 2, 3, 3][rng.usize(..6)] } else { 1 },
            period_days: if has_months { 30.0 } else { 7.0 },
            has_calendar,
            rng: rng.into(),
            file: json!({"format": 1}).into(),
        };
        if has_calendar {
            shop.file.borrow_mut()["calendar"] = json!({
                "periods": shop.periods, "period_days": shop.period_days, "months": has_months.then_some(true),
                "start_date": shop.one_of(&["2027-01-31", "2027-02-01"]),
                "arrive_by_day": shop.maybe(2, &[0.0, 0.0, 3.0]),
                "when_short": shop.one_of(&[None, Some("late"), Some("late")]),
            });
        } else {
            shop.file.borrow_mut()["due_days"] = 9.into();
            shop.file.borrow_mut()["production_days"] = shop.maybe(2, &[2.0, 7.0]).into();
        }
        shop.station("machines", "Lathe");
        shop.station("assemblers", "Bench");
        shop.part("Seal", shop.chance(2));
        shop.offer("Seal", "Mill");
        if has_calendar || shop.chance(2) {
            shop.product("Pump");
        } else {
            shop.file.borrow_mut()["demand"] = shop.pick(&[1.0, 2.0, 2.5]).into();
        }
        shop
    }

    fn chance(&self, odds: u8) -> bool {
        self.rng.borrow_mut().u8(..odds) == 0
    }

    fn one_of<T: Clone>(&self, choices: &[T]) -> T {
        choices[self.rng.borrow_mut().usize(..choices.len())].clone()
    }

    fn pick(&self, choices: &[f64]) -> f64 {
        pick(&mut self.rng.borrow_mut(), choices)
    }

    fn maybe(&self, odds: u8, choices: &[f64]) -> Option<f64> {
        sometimes(&mut self.rng.borrow_mut(), odds, choices)
    }

    /// One of `choices`, or one for each period.
    fn varying(&self, choices: &[f64]) -> Json {
        if self.periods == 1 || self.chance(3) {
            return self.pick(choices).into();
        }
        (0..self.periods).map(|_| self.pick(choices)).collect()
    }

    fn maybe_varying(&self, odds: u8, choices: &[f64]) -> Option<Json> {
        self.chance(odds).then(|| self.varying(choices))
    }

    /// On either side of the ends of periods. A single order has none.
    fn some_days(&self) -> Option<f64> {
        let period = self.period_days;
        self.has_calendar.then(|| self.pick(&[1.0, 3.0, period - 1.0, period, period + 1.0]))
    }

    fn add(&self, table: &str, row: Json) {
        let rows = &mut self.file.borrow_mut()[table];
        match rows.as_array_mut() {
            Some(rows) => rows.push(row),
            None => *rows = json!([row]),
        }
    }

    fn rows(&self, tables: &[&'static str]) -> Vec<(&'static str, usize)> {
        let count = |table: &str| self.file.borrow()[table].as_array().map_or(0, Vec::len);
        tables.iter().flat_map(|&table| (0..count(table)).map(move |row| (table, row))).collect()
    }

    fn any_name(&self, tables: &[&'static str]) -> Json {
        let (table, row) = self.one_of(&self.rows(tables));
        self.file.borrow()[table][row]["name"].clone()
    }

    fn set(&self, (table, row): (&str, usize), fields: &Json) {
        for (key, value) in fields.as_object().unwrap() {
            self.file.borrow_mut()[table][row][key] = value.clone();
        }
    }

    /// On one row, if the tables have any.
    fn set_any(&self, tables: &[&'static str], fields: Json) {
        let rows = self.rows(tables);
        if !rows.is_empty() {
            self.set(self.one_of(&rows), &fields);
        }
    }

    fn has(&self, table: &str, name: &str) -> bool {
        self.file.borrow()[table].as_array().is_some_and(|rows| rows.iter().any(|row| row["name"] == name))
    }

    fn station(&self, table: &str, name: &str) {
        let row = json!({
            "name": name, "setup_cost": self.maybe(2, &[2.0, 9.0]), "unit_cost": self.maybe(2, &[1.0, 3.0]),
            "yield": self.maybe(5, &[0.5, 0.75]), "disposal_cost": self.maybe(3, &[2.0]),
            "capacity": self.maybe_varying(2, &[1.0, 2.0, 3.0, 4.0]),
            "co2_kg": self.maybe(2, &[1.0]).filter(|_| table == "assemblers"),
        });
        let given = row.as_object().unwrap().clone().into_iter().filter(|(_, value)| !value.is_null());
        self.add(table, given.collect());
    }

    fn holding_cost(&self) -> Option<f64> {
        self.one_of(&[None, None, Some(0.5), Some(2.0), Some(12.0)])
    }

    fn part(&self, name: &str, is_bought_ready: bool) {
        let row = json!({
            "name": name, "bought_ready": is_bought_ready, "on_hand": self.maybe(3, &[1.0, 2.0, 2.5]),
            "holding_cost": self.holding_cost(), "receipts": self.maybe_varying(8, &[0.0, 1.0, 3.0]),
        });
        self.add("components", row);
        if !is_bought_ready {
            self.route(name, "Lathe");
        }
    }

    fn route(&self, component: &str, machine: &str) {
        let row = json!({
            "component": component, "machine": machine, "co2_kg": self.maybe(2, &[1.0, 2.0]),
            "time_per_unit": self.maybe(4, &[0.5, 1.5]), "setup_time": self.maybe(4, &[0.5, 1.0]),
        });
        self.add("routes", row);
    }

    fn offer(&self, item: &str, supplier: &str) {
        let row = json!({
            "component": item, "supplier": supplier, "unit_cost": self.varying(&[1.0, 2.5, 4.0, 9.0]),
            "material": self.one_of(&["new", "new", "recycled"]), "order_cost": self.maybe(3, &[2.0, 8.0]),
            "co2_kg": self.maybe(2, &[0.5, 3.0]), "defect_rate": self.maybe(8, &[0.25, 0.5]),
            "max_units": self.one_of(&[None, None, Some(2), Some(3), Some(4)]),
            "lead_days": self.maybe(3, &[2.0, 3.0, self.period_days - 1.0, self.period_days + 1.0]),
        });
        self.add("offers", row);
    }

    fn product(&self, name: &str) {
        let row = json!({
            "name": name, "demand": self.varying(&[0.0, 0.5, 1.0, 1.0, 1.0, 2.0]), "on_hand": self.maybe(5, &[1.0]),
            "holding_cost": self.holding_cost(), "late_cost": self.maybe(5, &[0.0, 1.0, 15.0]),
        });
        self.add("products", row);
        self.bill(name, "Seal");
        if self.chance(2) {
            self.build(name, "Bench");
        }
    }

    /// Without products, each part is in the order's product already.
    fn bill(&self, product: &str, component: &str) {
        if self.has("products", product) || self.has("components", product) {
            let units = self.pick(&[0.5, 1.0, 1.0, 1.0, 2.0]);
            self.add("bill", json!({"product": product, "component": component, "units": units}));
        }
    }

    fn build(&self, product: &str, assembler: &str) {
        let row = json!({
            "product": product, "assembler": assembler, "time_per_unit": self.maybe(4, &[0.5, 1.5]),
            "setup_time": self.maybe(4, &[1.0]), "unit_cost": self.maybe(4, &[0.0, 2.0]),
            "yield": self.maybe(6, &[0.5, 1.0]),
        });
        self.add("builds", row);
    }
}
