//! The tables stage by stage, for the readers that have yet to move to the network.

mod terms;

pub use terms::{OfferTerms, RunTerms, StockTerms, Trucks};

use crate::scenario::{Build, Component, Plant, Product, Record};
use std::collections::HashMap;

use std::sync::Arc;

/// A valid plant, with the names that link its tables resolved to rows, and the terms of every lot.
///
/// A single order is one period of one product. What differs by period is listed period after period, so
/// that in the first, and so in a single order, a row is its own position.
#[derive(Debug, Default)]
pub struct ByStage {
    pub plant: Arc<Plant>,
    pub periods: usize,
    /// The planned demand, of all products and periods.
    pub demand: f64,
    /// Per component, the rows of its offers.
    pub offers_of: Vec<Vec<usize>>,
    /// Per component, the rows of its routes.
    pub routes_of: Vec<Vec<usize>>,
    /// Per component, each product that takes it, with the parts in one.
    pub bill_of: Vec<Vec<(usize, f64)>>,
    /// Per component, each core that gives it, with the good material from one.
    pub recoveries_of: Vec<Vec<(usize, f64)>>,
    /// Per route, the row of its machine.
    pub machine_of: Vec<usize>,
    /// Every way to assemble, given or implied. In a single order, one for each assembler.
    pub pairings: Vec<Pairing>,
    /// By period.
    pub offer_terms: Vec<OfferTerms>,
    pub route_terms: Vec<RunTerms>,
    /// Of the pairings.
    pub assembler_terms: Vec<RunTerms>,
    pub teardown_terms: Vec<RunTerms>,
    pub machine_capacities: Vec<f64>,
    pub assembler_capacities: Vec<f64>,
    pub assembler_locks: Vec<Option<f64>>,
    /// One at least.
    pub product_stocks: Vec<StockTerms>,
    pub component_stocks: Vec<StockTerms>,
    pub core_stocks: Vec<StockTerms>,
}

/// A product that an assembler can make.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pairing {
    pub product: usize,
    pub assembler: usize,
    /// Its row of the builds. A product with none there runs on every assembler.
    pub build: Option<usize>,
}

type RowsByName<'a> = HashMap<&'a String, usize>;

impl ByStage {
    pub fn new(plant: Arc<Plant>) -> Self {
        let periods = plant.order.periods.map_or(1, |periods| periods as usize);
        let mut network = Self { plant: plant.clone(), periods, ..Self::default() };
        let components = rows_by_name(plant.components.iter().map(|component| &component.name));
        network.link_purchases(&plant, &components);
        network.link_machines(&plant, &components);
        network.link_products(&plant, &components);
        network.link_cores(&plant, &components);
        network
    }

    fn link_purchases(&mut self, plant: &Plant, components: &RowsByName) {
        let suppliers = rows_by_name(plant.suppliers.iter().map(|supplier| &supplier.name));
        self.offers_of = by_component(components, plant.offers.iter().map(|offer| &offer.component));
        // The highest, so that an unknown never wins as carbon-free.
        let estimated_co2: Vec<f64> = self
            .offers_of
            .iter()
            .map(|rows| rows.iter().filter_map(|&row| plant.offers[row].co2_kg).fold(0.0, f64::max))
            .collect();
        for period in 0..self.periods {
            self.offer_terms.extend(plant.offers.iter().map(|offer| {
                let fee_of =
                    suppliers.get(&offer.supplier).filter(|&&row| plant.suppliers[row].order_cost() > 0.0);
                let estimate =
                    if offer.co2_kg.is_none() { estimated_co2[components[&offer.component]] } else { 0.0 };
                OfferTerms::new(
                    &offer.in_period(period),
                    fee_of.copied(),
                    estimate,
                    plant.order.whole_trucks(),
                )
            }));
        }
        self.component_stocks = plant
            .components
            .iter()
            .map(|component| StockTerms::of_component(component, self.periods))
            .collect();
    }

    fn link_machines(&mut self, plant: &Plant, components: &RowsByName) {
        let machines = rows_by_name(plant.machines.iter().map(|machine| &machine.name));
        self.routes_of = by_component(components, plant.routes.iter().map(|route| &route.component));
        self.machine_of = plant.routes.iter().map(|route| machines[&route.machine]).collect();
        for period in 0..self.periods {
            let machines: Vec<_> = plant.machines.iter().map(|machine| machine.in_period(period)).collect();
            self.machine_capacities.extend(machines.iter().map(|machine| machine.capacity()));
            let routes = plant.routes.iter().zip(&self.machine_of);
            self.route_terms.extend(
                routes.map(|(route, &row)| RunTerms::of_route(&route.in_period(period), &machines[row])),
            );
        }
    }

    fn link_products(&mut self, plant: &Plant, components: &RowsByName) {
        let products = rows_by_name(plant.products.iter().map(|product| &product.name));
        let assemblers = rows_by_name(plant.assemblers.iter().map(|assembler| &assembler.name));
        let the_order = [Product { demand: Some(plant.order.planned_demand()), ..Product::default() }];
        let ordered = if products.is_empty() { &the_order[..] } else { &plant.products };
        self.product_stocks =
            ordered.iter().map(|product| StockTerms::of_product(product, self.periods)).collect();
        self.demand = self.product_stocks.iter().flat_map(|product| &product.given).sum();
        let implied = |component: &Component| {
            Some((0, component.per_product())).filter(|_| products.is_empty()).into_iter().collect()
        };
        self.bill_of = plant.components.iter().map(implied).collect();
        plant.bill.iter().for_each(|line| {
            self.bill_of[components[&line.component]].push((products[&line.product], line.units()))
        });

        let mut builds = vec![Vec::new(); ordered.len()];
        for (row, build) in plant.builds.iter().enumerate() {
            builds[products[&build.product]].push((assemblers[&build.assembler], Some(row)));
        }
        for (product, mut own) in builds.into_iter().enumerate() {
            if own.is_empty() {
                own.extend((0..assemblers.len()).map(|row| (row, None)));
            }
            self.pairings.extend(own.into_iter().map(|(assembler, build)| Pairing {
                product,
                assembler,
                build,
            }));
        }
        let plain = Build::default();
        for period in 0..self.periods {
            let assemblers: Vec<_> =
                plant.assemblers.iter().map(|assembler| assembler.in_period(period)).collect();
            self.assembler_capacities.extend(assemblers.iter().map(|assembler| assembler.capacity()));
            self.assembler_locks.extend(assemblers.iter().map(|assembler| assembler.locked_units));
            self.assembler_terms.extend(self.pairings.iter().map(|pairing| {
                let build = pairing.build.map_or(&plain, |row| &plant.builds[row]).in_period(period);
                let assembler = &assemblers[pairing.assembler];
                RunTerms {
                    locked_units: build
                        .locked_units
                        .or(assembler.locked_units.filter(|_| ordered.len() == 1)),
                    ..RunTerms::of_build(&build, assembler)
                }
            }));
        }
    }

    fn link_cores(&mut self, plant: &Plant, components: &RowsByName) {
        let cores = rows_by_name(plant.cores.iter().map(|core| &core.name));
        self.recoveries_of = vec![Vec::new(); components.len()];
        plant.recoveries.iter().for_each(|line| {
            self.recoveries_of[components[&line.component]].push((cores[&line.core], line.units()))
        });
        self.core_stocks = plant.cores.iter().map(|core| StockTerms::of_core(core, self.periods)).collect();
        for period in 0..self.periods {
            self.teardown_terms
                .extend(plant.cores.iter().map(|core| RunTerms::of_teardown(&core.in_period(period))));
        }
    }

    /// One period's part of a list that goes period after period.
    pub fn in_period<'a, T>(&self, list: &'a [T], period: usize) -> &'a [T] {
        let count = list.len() / self.periods;
        &list[period * count..][..count]
    }

    /// The longest that a delivery for a period may take.
    pub fn due_days(&self, period: usize) -> f64 {
        self.plant.order.period_days.map_or(self.plant.order.due_days(), |days| (period + 1) as f64 * days)
    }

    pub fn product_name(&self, product: usize) -> &str {
        self.plant.products.get(product).map_or("Product", |product| &product.name)
    }

    /// The most good products from one start.
    pub fn best_assembly_yield(&self, product: usize) -> f64 {
        let runs = self.pairings.iter().zip(&self.assembler_terms).filter(|run| run.0.product == product);
        runs.map(|run| run.1.good_share).reduce(f64::max).unwrap_or(1.0)
    }

    /// The most good parts from one unit of material.
    pub fn best_route_yield(&self, component: usize) -> f64 {
        let yields = self.routes_of[component].iter().map(|&route| self.route_terms[route].good_share);
        yields.reduce(f64::max).unwrap_or(1.0)
    }

    /// In a single order, the parts in one product, of all components together.
    pub fn parts_a_product(&self) -> f64 {
        self.plant.components.iter().map(|component| component.per_product()).sum()
    }
}

fn rows_by_name<'a>(names: impl Iterator<Item = &'a String>) -> RowsByName<'a> {
    names.zip(0..).collect()
}

fn by_component<'a>(components: &RowsByName, names: impl Iterator<Item = &'a String>) -> Vec<Vec<usize>> {
    let mut rows = vec![Vec::new(); components.len()];
    names.enumerate().for_each(|(row, name)| rows[components[name]].push(row));
    rows
}
