//! A valid plant as one network: stocks are filled by offers and by runs, and a run takes from stocks and
//! loads resources. A single order is one period of it.
//!
//! The statement, the export and the solver each take an offer's terms, a run and a stock apart without `..`,
//! so the compiler leads a new field to each place that must state its rule.

mod compile;
mod ids;
mod margins;
mod names;
mod offer;
mod run;
mod stock;
mod validate;

pub use crate::scenario::Origin;
pub use ids::{FamilyId, ItemId, OfferId, Per, PerPeriod, RecipeId, ResourceId, RunId, StockId, SupplierId};
pub use names::Activity;
pub use offer::{Offer, OfferTerms, Supplier, Trucks};
pub use run::{Family, Flow, Load, Overtime, Recipe, Resource, Run, Stage};
pub use stock::{Item, Share, Stock};

use crate::scenario::{Edit, Fault, Material, Plant, Table, Value, WorkingDays, check_plant};
use crate::sorting::Sort;
use itertools::Itertools;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A rule holds when it is met to within this.
pub const TOLERANCE: f64 = 1e-6;

/// Whether a lot is in whole packs or batches. Not so of what is below zero, or no number.
pub fn is_multiple(units: f64, of: f64) -> bool {
    units >= 0.0 && (units - of * (units / of).round()).abs() <= TOLERANCE * of.min(1.0)
}

/// The units in so many packs or batches, without the round-off that makes 0.30000000000000004 of three tenths.
pub fn units_in(packs: f64, of: f64) -> f64 {
    if of.fract() == 0.0 { packs * of } else { format!("{:.14e}", packs * of).parse().unwrap_or(packs * of) }
}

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
    pub families: Per<FamilyId, Family>,
    /// The rows whose set-up is not their family's, which is a mistake.
    at_odds_with_family: Vec<(Family, FamilyId)>,
    /// In the order of their rows, as the suppliers are.
    pub offers: Per<OfferId, Offer>,
    pub terms: PerPeriod<OfferId, OfferTerms>,
    pub suppliers: Per<SupplierId, Supplier>,
    /// By period, the longest that a delivery may take.
    pub due_days: Vec<f64>,
    /// By period, the day on which the next would start. For a single order, the day on which it is due.
    pub end_days: Vec<f64>,
    pub working_days: WorkingDays,
    /// By row, the period that each counts in, unless it comes too late for all.
    pub open_orders: Vec<Option<usize>>,
    /// By row, where each enters.
    pub open_order_stocks: Vec<StockId>,
    /// The rows of the steps that no run has.
    pub idle_steps: BTreeSet<usize>,
    /// Whether any demand may be owed, and any stock be under its minimum.
    pub allows_shortfalls: bool,
    /// These two say how a plan follows the last: the periods whose lots stay, and the share that others must gain to move.
    pub frozen_periods: usize,
    pub least_gain: f64,
    /// The lower of the cap and the target.
    pub co2_cap: f64,
    pub min_recycled_share: f64,
    /// The planned demand, of all products and periods.
    pub demand: f64,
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

    /// Nothing if that leaves a mistake.
    pub fn edited(&self, edit: &Edit) -> Option<Self> {
        let mut plant = Plant::clone(&self.plant);
        edit.apply(&mut plant);
        Self::new(Arc::new(plant)).ok()
    }

    /// Nothing if it has none.
    pub fn without_target(&self) -> Option<Self> {
        self.plant.order.co2_target_kg.map(|_| compile::compile(Arc::new(self.plant.without_target())))
    }

    /// Whether nothing says what it costs to hold.
    pub fn has_free_stock(&self, item: ItemId) -> bool {
        let origin = self.items[item].origin;
        self.periods > 1
            && self.plant.order.holding_rate.is_none()
            && self.plant.get(origin.cell("holding_cost")) == Value::Absent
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

    /// The offer that an open order is on, by its item, its supplier and its material.
    pub fn offer_of_open_order(&self, row: usize) -> Option<OfferId> {
        let order = &self.plant.open_orders[row];
        let mut offers = self.items[self.stocks[self.open_order_stocks[row]].item].offers.iter().copied();
        offers.find(|&offer| {
            Some(self.seller(offer)) == order.supplier.as_deref()
                && self.offers[offer].material == order.material()
        })
    }

    /// The price and the CO₂ of the goods that have been ordered from this calendar's plans.
    pub fn placed_since_the_start(&self) -> [f64; 2] {
        let (plant, mut totals) = (&self.plant, [0.0; 2]);
        for (row, order) in plant.open_orders.iter().enumerate() {
            let is_fresh = plant.is_freshly_placed(order);
            if let Some(offer) = is_fresh.then(|| self.offer_of_open_order(row)).flatten() {
                let terms = &self.terms[(self.open_orders[row].unwrap_or(self.periods - 1), offer)];
                let units = order.units() / terms.good_share;
                totals =
                    [totals[0] + units * order.unit_cost.unwrap_or(0.0), totals[1] + units * terms.co2_kg];
            }
        }
        totals
    }

    /// The same plant, with the lots that `size` gives locked, unless they are already.
    pub fn with_locks(&self, size: impl Fn(usize, Activity) -> Option<f64>) -> Self {
        let mut locked = compile::compile(self.plant.clone());
        for (period, activity) in (0..self.periods).cartesian_product(self.activities()) {
            let Some(units) = size(period, activity) else { continue };
            let lock = match activity {
                Activity::Purchase(offer) => &mut locked.terms[(period, offer)].locked_units,
                Activity::Run(run) => {
                    locked.runs[run].locks.resize(self.periods, None);
                    &mut locked.runs[run].locks[period]
                }
            };
            lock.get_or_insert(units);
        }
        locked
    }

    pub fn lock(&self, period: usize, activity: Activity) -> Option<f64> {
        match activity {
            Activity::Purchase(offer) => self.terms[(period, offer)].locked_units,
            Activity::Run(run) => self.runs[run].lock(period),
        }
    }

    /// The items that products are made of.
    pub fn components(&self) -> impl DoubleEndedIterator<Item = ItemId> + Clone {
        self.items_of(Table::Components)
    }

    /// They have the first ids.
    pub fn products(&self) -> impl DoubleEndedIterator<Item = ItemId> + Clone {
        self.items_of(Table::Products)
    }

    /// The products, and the components that are sold as spares.
    pub fn sold_items(&self) -> impl Iterator<Item = ItemId> + Clone {
        self.products().chain(self.components().filter(|&item| self.stock_of(item).has_demand()))
    }

    /// Each item after those that it is made of, or recovered from.
    pub fn along_the_flow(&self) -> Vec<ItemId> {
        self.items_of(Table::Cores).chain(self.components().rev()).chain(self.products()).collect()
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

    /// The other items that are made of an item, or that it stands in for, each with the most that one start takes.
    pub fn users_of(&self, item: ItemId) -> Vec<(ItemId, f64)> {
        let takers = self.stock_of(item).taken_by.iter();
        let users = takers.map(|&(recipe, units)| (self.run_of(recipe).item, units));
        let mut users: Vec<_> = users.filter(|user| user.0 != item).collect();
        users.sort_with(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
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

    /// One of an item's runs, if all that a plan adds to its finished units comes from runs that take the same: its
    /// material, or its bill.
    pub fn only_maker(&self, id: ItemId) -> Option<&Run> {
        let item = &self.items[id];
        let first = &self.runs[*item.runs.first()?];
        let is_supplied =
            item.is_bought_ready() && (!item.offers.is_empty() || self.sources_of(id).next().is_some());
        let are_alike = item.runs.iter().all(|&run| self.runs[run].stage == first.stage);
        (are_alike && !is_supplied && matches!(first.stage, Stage::Machining | Stage::Assembly))
            .then_some(first)
    }

    /// Whether a core is neither bought nor recovered from another.
    pub fn is_only_returned(&self, core: ItemId) -> bool {
        self.items[core].offers.is_empty() && self.stock_of(core).filled_by.is_empty()
    }

    /// All that an item's offers can deliver in time.
    pub fn most_on_offer(&self, item: ItemId) -> f64 {
        let lots = (0..self.periods).cartesian_product(&self.items[item].offers);
        lots.fold(0.0, |sum, (period, &offer)| {
            sum + self.terms[(period, offer)].most_units(self.due_days[period])
        })
    }

    /// The periods that each of an item's runs takes, if they agree.
    pub fn common_delay(&self, item: ItemId) -> Option<usize> {
        self.items[item].runs.iter().map(|&run| self.runs[run].delay).all_equal_value().ok()
    }

    /// The most that locks can force on an item's runs, in all periods.
    pub fn locked_starts(&self, item: &Item) -> f64 {
        let of_run = |run: &Run| -> f64 {
            let shared = run.resource().into_iter().flat_map(|resource| &self.resources[resource].locks);
            run.locks.iter().chain(shared).flatten().sum()
        };
        item.runs.iter().map(|&run| of_run(&self.runs[run])).sum()
    }

    /// Whether a run that starts in a period gives its output within the calendar.
    pub fn ends_in_time(&self, period: usize, run: RunId) -> bool {
        period + self.runs[run].delay < self.periods
    }

    /// In whole batches, with its resources and their overtime to itself, and `leeway` more of each.
    pub fn most_units_alone(&self, period: usize, id: RunId, leeway: f64) -> f64 {
        let run = &self.runs[id];
        let fitting = |load: &Load| match self.resources[load.resource].most_load(period + load.offset)
            + leeway
            - load.setup
        {
            ..0.0 => 0.0,
            _ if load.per_unit == 0.0 => f64::INFINITY,
            time => run.batch_units * (time / load.per_unit / run.batch_units).floor(),
        };
        if self.ends_in_time(period, id) {
            run.loads.iter().map(fitting).fold(f64::INFINITY, f64::min)
        } else {
            0.0
        }
    }

    /// Whether a stock's demand may be owed at the end of a period.
    pub fn may_be_owed(&self, period: usize, stock: StockId) -> bool {
        self.allows_shortfalls || self.stocks[stock].late_cost.is_some() && period + 1 < self.periods
    }

    /// Whether what it owes then counts as late. A late cost is the price of that, until the last period.
    pub fn counts_as_late(&self, period: usize, stock: StockId) -> bool {
        self.stocks[stock].late_cost.is_none() || period + 1 == self.periods
    }

    /// The calendar's length, or the days until an order is due.
    pub fn horizon_days(&self) -> f64 {
        self.end_days[self.periods - 1]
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
