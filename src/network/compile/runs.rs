//! Routes, builds, teardowns, scrapping and substitutions as runs, with their steps and the resources that they load.

use super::Compiler;
use crate::network::{
    Family, Flow, ItemId, Load, Network, Origin, Overtime, Per, Recipe, RecipeId, Resource, ResourceId, Run,
    RunId, Stage, StockId, TOLERANCE,
};
use crate::scenario::{Assembler, Build, Core, Machine, Material, Record, Table};
use std::collections::HashMap;

/// What a machine or an assembler sets for the runs on it that say nothing else.
#[derive(Clone, Copy)]
struct Rates {
    setup_cost: f64,
    unit_cost: f64,
    disposal_cost: f64,
    co2_kg: f64,
    good_share: f64,
}

/// What a recipe takes, and what its output counts as.
type Inputs = (Vec<Flow>, Option<Material>);

fn one_of(stock: StockId) -> Vec<Flow> {
    vec![Flow { stock, units: 1.0 }]
}

/// With no cost there is none.
fn overtime(cost: Option<f64>, most: f64) -> Overtime {
    cost.map_or(Overtime::default(), |cost| Overtime { cost, most })
}

/// One that is free, takes no time, and neither loads nor gives anything.
fn plain_run(origin: Origin, stage: Stage, item: ItemId) -> Run {
    Run {
        origin,
        stage,
        item,
        recipes: Vec::new(),
        gives: Vec::new(),
        delay: 0,
        loads: Vec::new(),
        family: None,
        batch_units: 1.0,
        setup_cost: 0.0,
        unit_cost: 0.0,
        co2_kg: 0.0,
        good_share: 1.0,
        locks: Vec::new(),
    }
}

impl Compiler<'_> {
    fn locks<R: Record>(&self, row: &R, lock: impl Fn(&R) -> Option<f64>) -> Vec<Option<f64>> {
        Some(self.by_period(row, lock)).filter(|locks| locks.iter().any(Option::is_some)).unwrap_or_default()
    }

    pub(super) fn resources(&mut self) {
        let plant = self.plant;
        let machines = plant.machines.iter().enumerate().map(|(row, machine)| Resource {
            origin: Origin { table: Table::Machines, row },
            capacity: self.by_period(machine, Machine::capacity),
            overtime: self.by_period(machine, |own| overtime(own.overtime_cost, own.max_overtime())),
            locks: Vec::new(),
            runs: Vec::new(),
        });
        let assemblers = plant.assemblers.iter().enumerate().map(|(row, assembler)| Resource {
            origin: Origin { table: Table::Assemblers, row },
            capacity: self.by_period(assembler, Assembler::capacity),
            overtime: self.by_period(assembler, |own| overtime(own.overtime_cost, own.max_overtime())),
            locks: self.locks(assembler, |own| own.locked_units),
            runs: Vec::new(),
        });
        let benches = plant.cores.iter().enumerate().map(|(row, core)| Resource {
            origin: Origin { table: Table::Cores, row },
            capacity: self.by_period(core, Core::capacity),
            overtime: vec![Overtime::default(); self.network.periods],
            locks: Vec::new(),
            runs: Vec::new(),
        });
        self.network.resources = machines.chain(assemblers).chain(benches).collect();
        self.resources = self.network.resources.iter().map(|(id, resource)| (resource.origin, id)).collect();
    }

    fn rates(&self, Origin { table, row }: Origin) -> Rates {
        if table == Table::Machines {
            let machine = &self.plant.machines[row];
            return Rates {
                setup_cost: machine.setup_cost(),
                unit_cost: machine.unit_cost(),
                disposal_cost: machine.disposal_cost(),
                co2_kg: 0.0,
                good_share: machine.r#yield(),
            };
        }
        let assembler = &self.plant.assemblers[row];
        Rates {
            setup_cost: assembler.setup_cost(),
            unit_cost: assembler.unit_cost(),
            disposal_cost: assembler.disposal_cost(),
            co2_kg: assembler.co2_kg(),
            good_share: assembler.r#yield(),
        }
    }

    fn add_run(&mut self, mut run: Run, recipes: Vec<Inputs>) {
        let Network { runs, recipes: all_recipes, stocks, items, resources, .. } = &mut self.network;
        let id = RunId::at(runs.len());
        run.gives.retain(|flow| flow.units > 0.0);
        run.gives.iter().for_each(|flow| stocks[flow.stock].filled_by.push((id, flow.units)));
        for load in &run.loads {
            let own = &mut resources[load.resource].runs;
            own.extend((own.last() != Some(&id)).then_some(id));
        }
        items[run.item].runs.push(id);
        for (mut takes, material) in recipes {
            let recipe = RecipeId::at(all_recipes.len());
            takes.retain(|flow| flow.units > 0.0);
            takes.iter().for_each(|flow| stocks[flow.stock].taken_by.push((recipe, flow.units)));
            run.recipes.push(all_recipes.push(Recipe { run: id, takes, material }));
        }
        runs.push(run);
    }

    pub(super) fn steps(&mut self) {
        for row in 0..self.plant.steps.len() {
            self.steps.entry(self.item_named(Table::Steps, row, "item")).or_default().push(row);
            self.network.idle_steps.insert(row);
        }
    }

    /// `run` has its own load alone, and takes `days` for that.
    fn with_steps_and_delay(&mut self, mut run: Run, mut days: f64) -> Run {
        let order = &self.plant.order;
        let period_days = order.period_days.unwrap_or(f64::INFINITY);
        let place = self.network.resources[run.loads[0].resource].origin;
        let follows =
            |&&row: &&usize| self.named_if_any(Table::Steps, row, "after").is_none_or(|after| after == place);
        let mut loads = Vec::new();
        let rows: Vec<usize> =
            self.steps.get(&run.item).into_iter().flatten().filter(follows).copied().collect();
        for row in rows {
            self.network.idle_steps.remove(&row);
            let (step, machine) = (&self.plant.steps[row], self.named_if_any(Table::Steps, row, "machine"));
            let rates = machine.map(|machine| self.rates(machine));
            run.setup_cost += step.setup_cost.or(rates.map(|rates| rates.setup_cost)).unwrap_or(0.0);
            run.unit_cost +=
                step.share() * step.unit_cost.or(rates.map(|rates| rates.unit_cost)).unwrap_or(0.0);
            run.co2_kg += step.share() * step.co2_kg();
            loads.extend(machine.map(|machine| Load {
                resource: self.resources[&machine],
                per_unit: step.share() * step.time_per_unit(),
                setup: step.setup_time(),
                offset: ((days + TOLERANCE) / period_days) as usize,
            }));
            days += step.days();
        }
        let days_past_due = days - order.arrive_by_day.or(order.period_days).unwrap_or(0.0);
        let delay = ((days_past_due - TOLERANCE) / period_days).ceil().max(0.0);
        run.delay = delay.min(self.network.periods as f64) as usize;
        for load in loads {
            run.add_load(Load { offset: load.offset.min(run.delay), ..load });
        }
        run
    }

    /// `run` has no steps yet. The first run of a family sets its terms, and validation holds the others to them.
    fn in_family(&mut self, mut run: Run, name: &Option<String>) -> Run {
        let Some(name) = name else { return run };
        let Load { resource, setup: setup_time, .. } = run.loads[0];
        let terms = Family { resource, setup_cost: run.setup_cost, setup_time, first: run.origin };
        let Network { families, at_odds_with_family, .. } = &mut self.network;
        let id = *self.families.entry((resource, name.clone())).or_insert_with(|| families.push(terms));
        if (families[id].setup_cost, families[id].setup_time) != (terms.setup_cost, terms.setup_time) {
            at_odds_with_family.push((terms, id));
        }
        run.family = Some(id);
        run
    }

    pub(super) fn routes(&mut self) {
        for (row, route) in self.plant.routes.iter().enumerate() {
            let (id, machine) =
                (self.item_named(Table::Routes, row, "component"), self.named(Table::Routes, row, "machine"));
            let (item, rates) = (&self.network.items[id], self.rates(machine));
            let good_share = route.r#yield.unwrap_or(rates.good_share);
            let taken =
                Material::ALL.into_iter().filter(|&kind| route.material.is_none_or(|only| only == kind));
            let recipes = taken.map(|kind| (one_of(item.intake(kind)), Some(kind))).collect();
            let run = Run {
                gives: vec![Flow { stock: item.stock, units: good_share }],
                loads: vec![Load::at_once(
                    self.resources[&machine],
                    route.time_per_unit(),
                    route.setup_time(),
                )],
                batch_units: route.batch_units(),
                setup_cost: route.setup_cost.unwrap_or(rates.setup_cost),
                unit_cost: route.unit_cost.unwrap_or(rates.unit_cost)
                    + rates.disposal_cost * (1.0 - good_share),
                co2_kg: route.co2_kg(),
                good_share,
                locks: self.locks(route, |route| route.locked_units),
                ..plain_run(Origin { table: Table::Routes, row }, Stage::Machining, id)
            };
            let run = self.in_family(run, &route.family);
            let run = self.with_steps_and_delay(run, route.days());
            self.add_run(run, recipes);
        }
    }

    /// Item after item. A build that is only implied has the row that it would get.
    pub(super) fn builds(&mut self) {
        let (plant, bills) = (self.plant, self.bills());
        let mut implied = plant.implied_builds();
        let mut rows_of = self.network.items.map(|_| Vec::new());
        for (row, build) in plant.builds.iter().chain(&implied).enumerate() {
            let find = |key: &str, name: &str| {
                let tables = Origin { table: Table::Builds, row }.cell(key).described().kind.tables();
                self.names.among(tables, name).next().expect("a name that validation has found")
            };
            let place = find("assembler", &build.assembler);
            rows_of[self.items[&find("product", &build.product)]].push((row, place));
        }
        // The product that an order implies has no name, so no row can build it.
        for row in (0..plant.assemblers.len()).filter(|_| plant.products.is_empty()) {
            rows_of[ItemId::at(0)]
                .push((plant.builds.len() + implied.len(), Origin { table: Table::Assemblers, row }));
            implied.push(Build::default());
        }
        let built = rows_of.iter().filter(|rows| !rows.1.is_empty()).count();
        let is_alone = plant.products.len() <= 1 && built <= 1;
        for (item, rows) in rows_of.iter() {
            for &(row, place) in rows {
                let own = plant.builds.get(row);
                let build = own.unwrap_or_else(|| &implied[row - plant.builds.len()]);
                let goes_by_place = own.is_none() && (is_alone || build.product.is_empty());
                let origin = if goes_by_place { place } else { Origin { table: Table::Builds, row } };
                let mut run = self.build(plain_run(origin, Stage::Assembly, item), build, place);
                if is_alone {
                    run.locks = self.with_locks_of(self.resources[&place], run.locks);
                }
                self.add_run(run, vec![(bills[item].clone(), None)]);
            }
        }
    }

    /// An assembler's lock is on its run alone if nothing else is built.
    fn with_locks_of(&self, resource: ResourceId, own: Vec<Option<f64>>) -> Vec<Option<f64>> {
        let shared = &self.network.resources[resource].locks;
        let either = (0..shared.len()).map(|period| own.get(period).copied().flatten().or(shared[period]));
        if shared.is_empty() { own } else { either.collect() }
    }

    fn bills(&self) -> Per<ItemId, Vec<Flow>> {
        let mut bills = self.network.items.map(|_| Vec::new());
        let stock_of = |item: ItemId| self.network.items[item].stock;
        for (row, line) in self.plant.bill.iter().enumerate() {
            let stock = stock_of(self.item_named(Table::Bill, row, "component"));
            bills[self.item_named(Table::Bill, row, "product")].push(Flow { stock, units: line.units() });
        }
        for (row, component) in
            self.plant.components.iter().enumerate().filter(|_| self.plant.products.is_empty())
        {
            let stock = stock_of(self.items[&Origin { table: Table::Components, row }]);
            bills[ItemId::at(0)].push(Flow { stock, units: component.per_product() });
        }
        bills
    }

    fn build(&mut self, plain: Run, build: &Build, place: Origin) -> Run {
        let rates = self.rates(place);
        let good_share = build.r#yield.unwrap_or(rates.good_share);
        let run = Run {
            gives: vec![Flow { stock: self.network.items[plain.item].stock, units: good_share }],
            loads: vec![Load::at_once(self.resources[&place], build.time_per_unit(), build.setup_time())],
            batch_units: build.batch_units(),
            setup_cost: build.setup_cost.unwrap_or(rates.setup_cost),
            unit_cost: build.unit_cost.unwrap_or(rates.unit_cost) + rates.disposal_cost * (1.0 - good_share),
            co2_kg: build.co2_kg.unwrap_or(rates.co2_kg),
            good_share,
            locks: self.locks(build, |build| build.locked_units),
            ..plain
        };
        let run = self.in_family(run, &build.family);
        self.with_steps_and_delay(run, build.days())
    }

    pub(super) fn teardowns(&mut self) {
        let mut gives: HashMap<Origin, Vec<Flow>> = HashMap::new();
        for (row, line) in self.plant.recoveries.iter().enumerate() {
            let given = &self.network.items[self.item_named(Table::Recoveries, row, "component")];
            let flow = Flow { stock: given.intake(Material::Recycled), units: line.units() };
            gives.entry(self.named(Table::Recoveries, row, "core")).or_default().push(flow);
        }
        for (row, core) in self.plant.cores.iter().enumerate() {
            let origin = Origin { table: Table::Cores, row };
            let item = self.items[&origin];
            let run = Run {
                gives: gives.remove(&origin).unwrap_or_default(),
                loads: vec![Load::at_once(self.resources[&origin], 1.0, 0.0)],
                batch_units: core.batch_units(),
                setup_cost: core.setup_cost(),
                unit_cost: core.unit_cost(),
                co2_kg: core.co2_kg(),
                locks: self.locks(core, |core| core.locked_units),
                ..plain_run(origin, Stage::Teardown, item)
            };
            let inputs = (one_of(self.network.items[item].stock), Some(Material::Recycled));
            let run = self.with_steps_and_delay(run, core.days());
            self.add_run(run, vec![inputs]);
        }
    }

    pub(super) fn scrapping(&mut self) {
        for (row, core) in self.plant.cores.iter().enumerate() {
            let Some(value) = core.scrap_value else { continue };
            let origin = Origin { table: Table::Cores, row };
            let item = self.items[&origin];
            let run = Run { unit_cost: 0.0 - value, ..plain_run(origin, Stage::Scrapping, item) };
            self.add_run(run, vec![(one_of(self.network.items[item].stock), None)]);
        }
    }

    pub(super) fn substitutions(&mut self) {
        for (row, line) in self.plant.substitutes.iter().enumerate() {
            let [item, substitute] =
                ["component", "substitute"].map(|key| self.item_named(Table::Substitutes, row, key));
            let takes = vec![Flow { stock: self.network.items[substitute].stock, units: line.units() }];
            let run = Run {
                gives: one_of(self.network.items[item].stock),
                ..plain_run(Origin { table: Table::Substitutes, row }, Stage::Substitution, item)
            };
            self.add_run(run, vec![(takes, None)]);
        }
    }
}
