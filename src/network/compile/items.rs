//! Products, cores and components as items and stocks, with all that enters them whatever the plan.

use super::Compiler;
use crate::network::{Item, ItemId, Origin, Share, Stock, TOLERANCE};
use crate::scenario::{Component, Material, Product, Record, Structure, Table, read_date};
use crate::sorting::Sorted;
use std::collections::HashMap;

const DAYS_A_YEAR: f64 = 365.0;

/// What the bills and the offers say of each item that they name.
struct Summary {
    /// The lowest price in the first period, or else what its bill is worth.
    values: HashMap<Origin, f64>,
    /// Of an item with a bill: the parts in it that have none.
    parts: HashMap<Origin, f64>,
}

impl Compiler<'_> {
    /// Products first, then cores and then components, each before those that are part of it.
    pub(super) fn items(&mut self) {
        let structure = Structure::of(&self.names).expect("bills that validation has passed");
        let summary = self.summary(&structure);
        let from_the_top = |table: Table| {
            let rows = (0..self.plant.rows(table).count()).map(move |row| Origin { table, row });
            rows.sorted_on(|&origin| structure.depth(origin))
        };
        let (cores, components) = (from_the_top(Table::Cores), from_the_top(Table::Components));
        for row in 0..self.plant.products.len().max(1) {
            self.product(Origin { table: Table::Products, row }, &summary);
        }
        cores.for_each(|origin| self.core(origin, &summary));
        components.for_each(|origin| self.component(origin, structure.depth(origin), &summary));
    }

    fn summary(&self, structure: &Structure) -> Summary {
        let (mut values, mut parts) = (HashMap::new(), HashMap::new());
        let needs_values = self.plant.has_calendar() || !self.plant.cores.is_empty();
        for (row, offer) in self.plant.offers.iter().enumerate().filter(|_| needs_values) {
            let price = offer.in_period(0).unit_cost();
            let least = values.entry(self.named(Table::Offers, row, "component")).or_insert(price);
            *least = price.min(*least);
        }
        let mut of_bills = HashMap::new();
        let lines = self.plant.bill.iter().enumerate().map(|(row, line)| {
            (self.named(Table::Bill, row, "product"), self.named(Table::Bill, row, "component"), line.units())
        });
        for (whole, part, units) in lines.sorted_on(|line| std::cmp::Reverse(structure.depth(line.0))) {
            let value = values.get(&part).or(of_bills.get(&part)).copied().unwrap_or(0.0);
            *of_bills.entry(whole).or_insert(0.0) += units * value;
            let within = parts.get(&part).copied().unwrap_or(1.0);
            *parts.entry(whole).or_insert(0.0) += units * within;
        }
        of_bills.extend(values);
        Summary { values: of_bills, parts }
    }

    /// Of the item that is added next, with nothing that enters or leaves.
    fn empty_stock(&self, origin: Origin, holding_cost: Option<f64>, summary: &Summary) -> Stock {
        let (periods, order) = (self.network.periods, &self.plant.order);
        let value = summary.values.get(&origin).copied().unwrap_or(0.0);
        let by_rate =
            order.holding_rate.zip(order.period_days).map(|(rate, days)| rate * value * days / DAYS_A_YEAR);
        Stock {
            item: ItemId::at(self.network.items.len()),
            material: None,
            opening: [0.0; 2],
            receipts: vec![[0.0; 2]; periods],
            demand: vec![0.0; periods],
            minimum: vec![0.0; periods],
            value,
            holding_cost: holding_cost.or(by_rate).unwrap_or(0.0),
            late_cost: None,
            share: Share::Uncounted,
            filled_by: Vec::new(),
            taken_by: Vec::new(),
        }
    }

    fn add_item(&mut self, origin: Origin, level: usize, stock: Stock, materials: Vec<Stock>) {
        let given = |key| {
            let (rows, column) = (self.plant.rows(origin.table), origin.table.column(key)?);
            (origin.row < rows.count()).then(|| rows.get(origin.row, column).number())?
        };
        let item = Item {
            weight_kg: given("weight_kg"),
            stock_co2_kg: given("stock_co2_kg"),
            origin,
            level,
            stock: self.network.stocks.push(stock),
            materials: materials.into_iter().map(|stock| self.network.stocks.push(stock)).collect(),
            offers: Vec::new(),
            runs: Vec::new(),
            is_taken_apart: origin.table == Table::Cores,
        };
        self.items.insert(origin, self.network.items.push(item));
    }

    /// An order without products has one, with its demand.
    fn product(&mut self, origin: Origin, summary: &Summary) {
        let of_the_order = Product { demand: Some(self.plant.order.planned_demand()), ..Product::default() };
        let product = self.plant.products.get(origin.row).unwrap_or(&of_the_order);
        let stock = Stock {
            opening: [product.on_hand(), 0.0],
            receipts: self.by_period(product, |product| [product.in_progress(), 0.0]),
            demand: self.by_period(product, Product::demand),
            minimum: self.by_period(product, Product::min_stock),
            late_cost: product.late_cost,
            ..self.empty_stock(origin, product.holding_cost, summary)
        };
        stock.demand.iter().for_each(|units| self.network.demand += units);
        self.add_item(origin, 0, stock, Vec::new());
    }

    fn core(&mut self, origin: Origin, summary: &Summary) {
        let core = &self.plant.cores[origin.row];
        let stock = Stock {
            opening: [0.0, core.on_hand()],
            receipts: self.by_period(core, |core| [0.0, core.returns()]),
            ..self.empty_stock(origin, core.holding_cost, summary)
        };
        self.add_item(origin, 0, stock, Vec::new());
    }

    /// The material of one that is bought ready is its parts. Parts on hand and in progress count as new.
    fn component(&mut self, origin: Origin, level: usize, summary: &Summary) {
        let component = &self.plant.components[origin.row];
        let empty = || self.empty_stock(origin, component.holding_cost, summary);
        let material = [component.new_material(), component.recycled_material()];
        let receipts = self.by_period(component, |own| [own.receipts(), own.recycled_receipts()]);
        let mut parts = Stock {
            opening: [component.on_hand(), 0.0],
            receipts: self.by_period(component, |own| [own.in_progress(), 0.0]),
            demand: self.by_period(component, Component::demand),
            minimum: self.by_period(component, Component::min_stock),
            late_cost: component.late_cost,
            share: summary.parts.get(&origin).map_or(Share::Part, |&parts| Share::SubAssembly { parts }),
            ..empty()
        };
        let mut materials = Vec::new();
        if component.bought_ready() {
            parts.opening = [component.on_hand() + material[0], material[1]];
            for (all, [new, recycled]) in parts.receipts.iter_mut().zip(receipts) {
                *all = [all[0] + new, recycled];
            }
        } else {
            materials.extend(Material::ALL.map(|kind| {
                let own = |units: &[f64; 2]| {
                    Material::ALL.map(|of| if of == kind { units[of as usize] } else { 0.0 })
                };
                Stock {
                    material: Some(kind),
                    opening: own(&material),
                    receipts: receipts.iter().map(own).collect(),
                    ..empty()
                }
            }));
        }
        self.add_item(origin, level, parts, materials);
    }

    /// Each counts in the first period that it is in time for.
    pub(super) fn open_orders(&mut self) {
        for (row, order) in self.plant.open_orders.iter().enumerate() {
            let day = read_date(&order.due).and_then(|date| self.plant.days_until(date)).unwrap_or(0.0);
            let stock =
                self.network.items[self.item_named(Table::OpenOrders, row, "item")].intake(order.material());
            self.network.open_order_stocks.push(stock);
            let period = self.network.due_days.iter().position(|&due| day <= due + TOLERANCE);
            if let Some(period) = period {
                self.network.stocks[stock].receipts[period][order.material() as usize] += order.units();
            }
            self.network.open_orders.push(period);
        }
    }
}
