//! A valid plant as one network: stocks are filled by offers and by runs, and a run takes from stocks and
//! loads resources. A single order is one period of it.
//!
//! The statement, the export and the solver each take an offer's terms, a run and a stock apart without `..`,
//! so the compiler leads a new field to each place that must state its rule.

mod compile;
mod ids;
mod names;
mod offer;
mod run;
mod stock;
mod validate;

pub use ids::{ItemId, OfferId, Per, PerPeriod, RecipeId, ResourceId, RunId, StockId, SupplierId};
pub use names::Activity;
pub use offer::{Offer, OfferTerms, Supplier, Trucks};
pub use run::{Flow, Load, Recipe, Resource, Run, Stage};
pub use stock::{Item, Stock};

use crate::scenario::{Cell, Fault, Material, Plant, Table, check_plant};
use std::sync::Arc;

/// A rule holds when it is met to within this.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Debug, Default)]
pub struct Network {
    /// What it was compiled from, for names and for edits. No rule is read from it.
    pub plant: Arc<Plant>,
    pub periods: usize,
    /// Whether users know the periods by number. The one period of an order has none.
    numbers_periods: bool,
    /// By level: each comes after the items whose runs touch its stocks.
    pub items: Per<ItemId, Item>,
    pub stocks: Per<StockId, Stock>,
    pub resources: Per<ResourceId, Resource>,
    pub runs: Per<RunId, Run>,
    pub recipes: Per<RecipeId, Recipe>,
    /// In the order of their rows, as the suppliers are.
    pub offers: Per<OfferId, Offer>,
    pub terms: PerPeriod<OfferId, OfferTerms>,
    pub suppliers: Per<SupplierId, Supplier>,
    /// By period, the longest that a delivery may take.
    pub due_days: Vec<f64>,
    pub co2_cap: f64,
    pub min_recycled_share: f64,
    /// The planned demand, of all products and periods.
    pub demand: f64,
}

/// The row that something was compiled from. It serves labels, locks and files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub table: Table,
    pub row: usize,
}

impl Origin {
    pub fn cell(self, key: &str) -> Cell {
        Cell::at(self.table, self.row, key)
    }
}

impl Network {
    pub fn new(plant: Arc<Plant>) -> Result<Self, Vec<Fault>> {
        let faults = check_plant(&plant);
        if !faults.is_empty() {
            return Err(faults);
        }
        let network = compile::compile(plant);
        let faults = validate::check_lots(&network);
        if faults.is_empty() { Ok(network) } else { Err(faults) }
    }

    pub fn items_of(&self, table: Table) -> impl DoubleEndedIterator<Item = ItemId> + Clone {
        self.items.ids().filter(move |&item| self.items[item].origin.table == table)
    }

    pub fn item_at(&self, origin: Origin) -> Option<ItemId> {
        self.items.ids().find(|&item| self.items[item].origin == origin)
    }

    pub fn resource_at(&self, origin: Origin) -> Option<ResourceId> {
        self.resources.ids().find(|&resource| self.resources[resource].origin == origin)
    }

    /// The items that products are made of.
    pub fn components(&self) -> impl DoubleEndedIterator<Item = ItemId> + Clone {
        self.items_of(Table::Components)
    }

    /// The items that there is demand for.
    pub fn products(&self) -> impl DoubleEndedIterator<Item = ItemId> + Clone {
        self.items_of(Table::Products)
    }

    /// The stock of an item's finished units.
    pub fn stock_of(&self, item: ItemId) -> &Stock {
        &self.stocks[self.items[item].stock]
    }

    pub fn run_of(&self, recipe: RecipeId) -> &Run {
        &self.runs[self.recipes[recipe].run]
    }

    /// Nothing if the run does not take that material.
    pub fn recipe_for(&self, run: RunId, material: Material) -> Option<RecipeId> {
        self.runs[run].recipes.iter().copied().find(|&recipe| self.recipes[recipe].material == Some(material))
    }

    /// The material that a run must have, if it takes no other.
    pub fn only_material(&self, run: RunId) -> Option<Material> {
        if let [recipe] = self.runs[run].recipes[..] { self.recipes[recipe].material } else { None }
    }

    /// The other items that are made of an item, each with the units that one start takes.
    pub fn users_of(&self, item: ItemId) -> Vec<(ItemId, f64)> {
        let takers = self.stock_of(item).taken_by.iter();
        let users = takers.map(|&(recipe, units)| (self.run_of(recipe).item, units));
        let mut users: Vec<_> = users.filter(|user| user.0 != item).collect();
        users.dedup_by_key(|user| user.0);
        users
    }

    /// The other items that are taken apart to fill a stock, each with the good units from one.
    pub fn recoveries<'a>(&'a self, stock: &'a Stock) -> impl Iterator<Item = (ItemId, f64)> + Clone {
        let sources = stock.filled_by.iter().map(|&(run, units)| (self.runs[run].item, units));
        sources.filter(|source| source.0 != stock.item)
    }

    /// The same, of all of an item's stocks.
    pub fn sources_of(&self, item: ItemId) -> impl Iterator<Item = (ItemId, f64)> + Clone {
        self.items[item].stocks().flat_map(|stock| self.recoveries(&self.stocks[stock]))
    }

    /// The most good units of an item from one start.
    pub fn best_yield(&self, item: ItemId) -> f64 {
        self.items[item].runs.iter().map(|&run| self.runs[run].good_share).reduce(f64::max).unwrap_or(1.0)
    }

    /// The most that locks can force on an item's runs, in all periods.
    pub fn locked_starts(&self, item: &Item) -> f64 {
        let runs = item.runs.iter().map(|&run| &self.runs[run]);
        runs.flat_map(|run| run.locks.iter().chain(&self.resources[run.resource()].locks)).flatten().sum()
    }

    /// With its resources to itself, and `leeway` more of each.
    pub fn most_units_alone(&self, period: usize, run: RunId, leeway: f64) -> f64 {
        let fitting = |load: &Load| match self.resources[load.resource].capacity[period] + leeway - load.setup
        {
            ..0.0 => 0.0,
            _ if load.per_unit == 0.0 => f64::INFINITY,
            time => (time / load.per_unit).floor(),
        };
        self.runs[run].loads.iter().map(fitting).fold(f64::INFINITY, f64::min)
    }

    /// Whether a stock may be below zero at the end of a period.
    pub fn may_be_owed(&self, period: usize, stock: StockId) -> bool {
        self.stocks[stock].late_cost.is_some() && period + 1 < self.periods
    }

    pub fn horizon_days(&self) -> f64 {
        self.due_days[self.periods - 1]
    }

    /// Of purchases and runs, in all periods. It is the measure of a plant's size.
    pub fn lot_count(&self) -> usize {
        self.periods * (self.offers.len() + self.runs.len())
    }
}

const _: fn() = || {
    fn can_be_shared_between_threads<T: Send + Sync>() {}
    can_be_shared_between_threads::<Network>();
};
