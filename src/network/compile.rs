//! The tables as a network. This is the one place that gives their fields a meaning.
//!
//! A test fails for a new field until it has been given one.

use super::{
    Flow, Item, ItemId, Load, Network, Offer, OfferTerms, Origin, Per, PerPeriod, Recipe, RecipeId, Resource,
    ResourceId, Run, RunId, Stage, Stock, StockId, Supplier, SupplierId, TOLERANCE, Trucks,
};
use crate::scenario::{
    self as table, Assembler, BillLine, Build, Component, Core, Machine, Material, Order, Plant, Product,
    Record, Recovery, Route, Table,
};
use std::collections::HashMap;
use std::sync::Arc;

/// Components serve products and cores, which serve nothing.
const LEVEL_OF_COMPONENTS: usize = 1;

struct Compiler<'a> {
    plant: &'a Plant,
    network: Network,
    items: HashMap<(Table, &'a str), ItemId>,
    resources: HashMap<(Table, &'a str), ResourceId>,
}

/// `plant` must have passed its own checks.
pub(super) fn compile(plant: Arc<Plant>) -> Network {
    let mut compiler = Compiler {
        plant: &plant,
        network: of_the_order(&plant),
        items: HashMap::new(),
        resources: HashMap::new(),
    };
    compiler.products();
    compiler.cores();
    compiler.components();
    compiler.offers();
    compiler.routes();
    compiler.builds();
    compiler.teardowns();
    let mut network = compiler.network;
    network.stocks.shrink();
    network.runs.shrink();
    network.recipes.shrink();
    network
}

fn of_the_order(plant: &Arc<Plant>) -> Network {
    let order @ Order { periods, period_days, .. } = &plant.order;
    let periods = periods.map_or(1, |periods| periods as usize);
    let due_days =
        (1..=periods).map(|number| period_days.map_or(order.due_days(), |days| number as f64 * days));
    Network {
        plant: plant.clone(),
        periods,
        numbers_periods: plant.has_calendar(),
        due_days: due_days.collect(),
        co2_cap: order.co2_cap_kg(),
        min_recycled_share: order.min_recycled_share(),
        ..Network::default()
    }
}

impl<'a> Compiler<'a> {
    fn by_period<R: Record, T>(&self, row: &R, value: impl Fn(&R) -> T) -> Vec<T> {
        (0..self.network.periods).map(|period| value(&row.in_period(period))).collect()
    }

    fn locks<R: Record>(&self, row: &R, lock: impl Fn(&R) -> Option<f64>) -> Vec<Option<f64>> {
        Some(self.by_period(row, lock)).filter(|locks| locks.iter().any(Option::is_some)).unwrap_or_default()
    }

    /// Of the item that is added next, with nothing that enters or leaves.
    fn empty_stock(&self, holding_cost: f64) -> Stock {
        let periods = self.network.periods;
        Stock {
            item: ItemId::at(self.network.items.len()),
            material: None,
            opening: [0.0; 2],
            receipts: vec![[0.0; 2]; periods],
            demand: vec![0.0; periods],
            minimum: vec![0.0; periods],
            holding_cost,
            late_cost: None,
            counts_for_share: false,
            filled_by: Vec::new(),
            taken_by: Vec::new(),
        }
    }

    fn add_item(&mut self, origin: Origin, name: &'a str, stock: Stock, materials: Vec<Stock>) {
        let item = Item {
            origin,
            level: if origin.table == Table::Components { LEVEL_OF_COMPONENTS } else { 0 },
            stock: self.network.stocks.push(stock),
            materials: materials.into_iter().map(|stock| self.network.stocks.push(stock)).collect(),
            offers: Vec::new(),
            runs: Vec::new(),
            is_taken_apart: origin.table == Table::Cores,
        };
        self.items.insert((origin.table, name), self.network.items.push(item));
    }

    fn add_resource(
        &mut self,
        origin: Origin,
        name: &'a str,
        capacity: Vec<f64>,
        locks: Vec<Option<f64>>,
    ) -> ResourceId {
        let id = self.network.resources.push(Resource { origin, capacity, locks, runs: Vec::new() });
        self.resources.insert((origin.table, name), id);
        id
    }

    /// `recipes` are what each takes, and what its output counts as.
    fn add_run(&mut self, mut run: Run, recipes: Vec<(Vec<Flow>, Option<Material>)>) {
        let Network { runs, recipes: all_recipes, stocks, items, resources, .. } = &mut self.network;
        let id = RunId::at(runs.len());
        run.gives.retain(|flow| flow.units > 0.0);
        run.gives.iter().for_each(|flow| stocks[flow.stock].filled_by.push((id, flow.units)));
        run.loads.iter().for_each(|load| resources[load.resource].runs.push(id));
        items[run.item].runs.push(id);
        for (mut takes, material) in recipes {
            let recipe = RecipeId::at(all_recipes.len());
            takes.retain(|flow| flow.units > 0.0);
            takes.iter().for_each(|flow| stocks[flow.stock].taken_by.push((recipe, flow.units)));
            run.recipes.push(all_recipes.push(Recipe { run: id, takes, material }));
        }
        runs.push(run);
    }

    fn item(&self, table: Table, name: &str) -> ItemId {
        self.items[&(table, name)]
    }

    fn component(&self, name: &str) -> &Item {
        &self.network.items[self.item(Table::Components, name)]
    }

    /// An order without products has one, with its demand.
    fn products(&mut self) {
        let plant = self.plant;
        let of_the_order = Product { demand: Some(plant.order.planned_demand()), ..Product::default() };
        for row in 0..plant.products.len().max(1) {
            let product = plant.products.get(row).unwrap_or(&of_the_order);
            let stock = Stock {
                opening: [product.on_hand(), 0.0],
                demand: self.by_period(product, Product::demand),
                minimum: self.by_period(product, Product::min_stock),
                late_cost: product.late_cost,
                ..self.empty_stock(product.holding_cost())
            };
            stock.demand.iter().for_each(|units| self.network.demand += units);
            let name = plant.products.get(row).map_or("", |product| &product.name);
            self.add_item(Origin { table: Table::Products, row }, name, stock, Vec::new());
        }
    }

    fn cores(&mut self) {
        for (row, core) in self.plant.cores.iter().enumerate() {
            let stock = Stock {
                opening: [0.0, core.on_hand()],
                receipts: self.by_period(core, |core| [0.0, core.returns()]),
                ..self.empty_stock(core.holding_cost())
            };
            self.add_item(Origin { table: Table::Cores, row }, &core.name, stock, Vec::new());
        }
    }

    /// The material of one that is bought ready is its parts. Parts on hand count as new.
    fn components(&mut self) {
        for (row, component) in self.plant.components.iter().enumerate() {
            let material = [component.new_material(), component.recycled_material()];
            let receipts = self.by_period(component, |own| [own.receipts(), own.recycled_receipts()]);
            let mut parts = Stock {
                opening: [component.on_hand(), 0.0],
                minimum: self.by_period(component, Component::min_stock),
                counts_for_share: true,
                ..self.empty_stock(component.holding_cost())
            };
            let mut materials = Vec::new();
            if component.bought_ready() {
                parts.opening = [component.on_hand() + material[0], material[1]];
                parts.receipts = receipts;
            } else {
                materials.extend(Material::ALL.map(|kind| {
                    let own = |units: &[f64; 2]| {
                        Material::ALL.map(|of| if of == kind { units[of as usize] } else { 0.0 })
                    };
                    Stock {
                        material: Some(kind),
                        opening: own(&material),
                        receipts: receipts.iter().map(own).collect(),
                        ..self.empty_stock(component.holding_cost())
                    }
                }));
            }
            self.add_item(Origin { table: Table::Components, row }, &component.name, parts, materials);
        }
    }

    fn offers(&mut self) {
        let plant = self.plant;
        let mut with_fee = HashMap::new();
        for supplier in &plant.suppliers {
            let id: SupplierId = self.network.suppliers.push(Supplier { fee: supplier.order_cost() });
            with_fee.extend((supplier.order_cost() > 0.0).then_some((&supplier.name, id)));
        }
        // A blank gets the highest, so that an unknown never wins as carbon-free.
        let mut highest_co2 = self.network.items.map(|_| 0.0_f64);
        let offers = plant.offers.iter().map(|offer| {
            let item = self.item(Table::Components, &offer.component);
            highest_co2[item] = highest_co2[item].max(offer.co2_kg.unwrap_or(0.0));
            Offer {
                item,
                into: self.network.items[item].intake(offer.material()),
                material: offer.material(),
                fee_of: with_fee.get(&offer.supplier).copied(),
                is_co2_estimated: offer.co2_kg.is_none(),
            }
        });
        self.network.offers = offers.collect();
        let Network { offers, items, due_days, periods, terms, .. } = &mut self.network;
        offers.iter().for_each(|(id, offer)| items[offer.item].offers.push(id));
        *terms = PerPeriod::from_fn(*periods, offers, |period, id| {
            let row = plant.offers[id.index()].in_period(period);
            let terms = offer_terms(&row, highest_co2[offers[id].item], &plant.order);
            // A calendar excuses a commitment until its minimum can arrive. An order has no later chance.
            let is_excused = plant.has_calendar() && terms.least_days() > due_days[period] + TOLERANCE;
            OfferTerms { committed: terms.committed && !is_excused, ..terms }
        });
    }

    fn routes(&mut self) {
        let plant = self.plant;
        for (row, machine) in plant.machines.iter().enumerate() {
            let capacity = self.by_period(machine, Machine::capacity);
            self.add_resource(Origin { table: Table::Machines, row }, &machine.name, capacity, Vec::new());
        }
        for (row, route) in plant.routes.iter().enumerate() {
            let Route { component, setup_cost, unit_cost, material, .. } = route;
            let resource = self.resources[&(Table::Machines, route.machine.as_str())];
            let machine = &plant.machines[self.network.resources[resource].origin.row];
            let good_share = route.r#yield.unwrap_or(machine.r#yield());
            let item = self.component(component);
            let taken = Material::ALL.into_iter().filter(|&kind| material.is_none_or(|only| only == kind));
            let recipes = taken.map(|kind| (one_of(item.intake(kind)), Some(kind))).collect();
            let run = Run {
                origin: Origin { table: Table::Routes, row },
                stage: Stage::Machining,
                item: self.item(Table::Components, component),
                recipes: Vec::new(),
                gives: vec![Flow { stock: item.stock, units: good_share }],
                loads: vec![Load { resource, per_unit: route.time_per_unit(), setup: route.setup_time() }],
                setup_cost: setup_cost.unwrap_or(machine.setup_cost()),
                unit_cost: unit_cost.unwrap_or(machine.unit_cost())
                    + machine.disposal_cost() * (1.0 - good_share),
                co2_kg: route.co2_kg(),
                good_share,
                locks: self.locks(route, |route| route.locked_units),
            };
            self.add_run(run, recipes);
        }
    }

    /// A product with no row of the builds runs on every assembler.
    fn builds(&mut self) {
        let plant = self.plant;
        let mut assemblers = Vec::new();
        for (row, assembler) in plant.assemblers.iter().enumerate() {
            let capacity = self.by_period(assembler, Assembler::capacity);
            let locks = self.locks(assembler, |assembler| assembler.locked_units);
            assemblers.push(self.add_resource(
                Origin { table: Table::Assemblers, row },
                &assembler.name,
                capacity,
                locks,
            ));
        }
        let bills = self.bills();
        let mut rows_of = self.network.items.map(|_| Vec::new());
        for (row, build) in plant.builds.iter().enumerate() {
            rows_of[self.item(Table::Products, &build.product)].push(row);
        }
        let mut next_row = plant.builds.len();
        for product in self.network.products().collect::<Vec<_>>() {
            for &row in &rows_of[product] {
                let build = &plant.builds[row];
                let resource = self.resources[&(Table::Assemblers, build.assembler.as_str())];
                self.build(product, &bills[product], build, resource, Origin { table: Table::Builds, row });
            }
            for &resource in assemblers.iter().filter(|_| rows_of[product].is_empty()) {
                let origin = match plant.products.len() {
                    0 | 1 => self.network.resources[resource].origin,
                    _ => Origin { table: Table::Builds, row: next_row },
                };
                self.build(product, &bills[product], &Build::default(), resource, origin);
                next_row += 1;
            }
        }
    }

    fn bills(&self) -> Per<ItemId, Vec<Flow>> {
        let mut bills = self.network.items.map(|_| Vec::new());
        for line @ BillLine { product, component, .. } in &self.plant.bill {
            bills[self.item(Table::Products, product)]
                .push(Flow { stock: self.component(component).stock, units: line.units() });
        }
        for component in self.plant.components.iter().filter(|_| self.plant.products.is_empty()) {
            bills[self.item(Table::Products, "")]
                .push(Flow { stock: self.component(&component.name).stock, units: component.per_product() });
        }
        bills
    }

    fn build(&mut self, item: ItemId, bill: &[Flow], build: &Build, resource: ResourceId, origin: Origin) {
        let Build { setup_cost, unit_cost, r#yield, .. } = *build;
        let assembler = &self.plant.assemblers[self.network.resources[resource].origin.row];
        let good_share = r#yield.unwrap_or(assembler.r#yield());
        let mut locks = self.locks(build, |build| build.locked_units);
        // With one product, the assembler's lock is on this run alone.
        let shared = &self.network.resources[resource].locks;
        if self.plant.products.len() <= 1 && !shared.is_empty() {
            locks = (0..shared.len())
                .map(|period| locks.get(period).copied().flatten().or(shared[period]))
                .collect();
        }
        let run = Run {
            origin,
            stage: Stage::Assembly,
            item,
            recipes: Vec::new(),
            gives: vec![Flow { stock: self.network.items[item].stock, units: good_share }],
            loads: vec![Load { resource, per_unit: build.time_per_unit(), setup: build.setup_time() }],
            setup_cost: setup_cost.unwrap_or(assembler.setup_cost()),
            unit_cost: unit_cost.unwrap_or(assembler.unit_cost())
                + assembler.disposal_cost() * (1.0 - good_share),
            co2_kg: assembler.co2_kg(),
            good_share,
            locks,
        };
        self.add_run(run, vec![(bill.to_vec(), None)]);
    }

    fn teardowns(&mut self) {
        let mut gives = self.network.items.map(|_| Vec::new());
        for line @ Recovery { core, component, .. } in &self.plant.recoveries {
            let stock = self.component(component).intake(Material::Recycled);
            gives[self.item(Table::Cores, core)].push(Flow { stock, units: line.units() });
        }
        for (row, core) in self.plant.cores.iter().enumerate() {
            let name = &core.name;
            let origin = Origin { table: Table::Cores, row };
            let item = self.item(Table::Cores, name);
            let resource = self.add_resource(origin, name, self.by_period(core, Core::capacity), Vec::new());
            let run = Run {
                origin,
                stage: Stage::Teardown,
                item,
                recipes: Vec::new(),
                gives: std::mem::take(&mut gives[item]),
                loads: vec![Load { resource, per_unit: 1.0, setup: 0.0 }],
                setup_cost: core.setup_cost(),
                unit_cost: core.unit_cost(),
                co2_kg: core.co2_kg(),
                good_share: 1.0,
                locks: self.locks(core, |core| core.locked_units),
            };
            self.add_run(run, vec![(one_of(self.network.items[item].stock), Some(Material::Recycled))]);
        }
    }
}

fn one_of(stock: StockId) -> Vec<Flow> {
    vec![Flow { stock, units: 1.0 }]
}

fn offer_terms(offer: &table::Offer, estimated_co2: f64, order: &Order) -> OfferTerms {
    let table::Offer { co2_kg, truck_units, locked_units, ref price_breaks, .. } = *offer;
    OfferTerms {
        unit_cost: offer.unit_cost(),
        price_breaks: price_breaks.clone(),
        order_cost: offer.order_cost(),
        co2_kg: co2_kg.unwrap_or(estimated_co2),
        good_share: 1.0 - offer.defect_rate(),
        lead_days: offer.lead_days(),
        trucks: truck_units.map(|units| Trucks {
            units,
            days: offer.truck_days(),
            are_whole: order.whole_trucks(),
        }),
        pack_units: offer.pack_units(),
        min_units: offer.min_units(),
        max_units: offer.max_units(),
        committed: offer.committed(),
        locked_units,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Cell, Kind, PriceBreak, Value};
    use crate::testing::{tiny_calendar, tiny_scenario_with_terms};

    #[test]
    fn every_field_that_is_no_label_changes_the_network() {
        let compiled =
            |plant| Some(format!("{:?}", Network { plant: Arc::default(), ..Network::new(plant).ok()? }));
        let plants: Vec<_> = (0..100)
            .flat_map(|seed| [tiny_calendar(seed), tiny_scenario_with_terms(seed)].map(|both| both.0.plant))
            .collect();
        let breaks = [PriceBreak::from([2.0, 0.25])];
        let others = [Value::Flag(true), Value::Text("recycled"), Value::PriceBreaks(&breaks)];
        let values = [&[0.6, 2.0, 5.0].map(Value::Number)[..], &others].concat();
        let mut idle = Vec::new();
        for (table, field) in
            Table::ALL.into_iter().flat_map(|table| table.columns().iter().map(move |field| (table, field)))
        {
            let is_label = matches!(field.kind, Kind::Label | Kind::Name | Kind::Reference(_));
            let changes = |plant: &Arc<Plant>, value: Value| {
                let mut changed = Plant::clone(plant);
                changed.set(Cell::at(table, 0, field.key), value);
                compiled(changed.into()).is_some_and(|network| Some(network) != compiled(plant.clone()))
            };
            let mut with_a_row = plants.iter().filter(|plant| plant.rows(table).count() > 0);
            if !is_label && !with_a_row.any(|plant| values.iter().any(|&value| changes(plant, value))) {
                idle.push(field.key);
            }
        }
        // The lists by period fix the first, so it cannot change alone. The second only labels numbers.
        assert_eq!(idle, ["periods", "capacity_unit"]);
    }
}
