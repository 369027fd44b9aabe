//! What is kept, and the items that planners know it by.

use super::{ItemId, OfferId, Origin, RecipeId, RunId, StockId};
use crate::scenario::Material;

/// A product, a core or a component, with all that a plan decides for it.
#[derive(Debug)]
pub struct Item {
    pub origin: Origin,
    /// 0 for a product or a core. A component is deeper than all that it is part of.
    pub level: usize,
    /// Of its finished units.
    pub stock: StockId,
    /// What its own runs make those from: one for each [`Material`], or none.
    pub materials: Vec<StockId>,
    pub offers: Vec<OfferId>,
    pub runs: Vec<RunId>,
    /// Its runs take it and give other items, as a teardown does. Otherwise they make it.
    pub is_taken_apart: bool,
    /// These two are as the user gives them, and serve footprints alone.
    pub weight_kg: Option<f64>,
    pub stock_co2_kg: Option<f64>,
}

impl Item {
    /// Whether its purchases are finished units, and not material for its runs.
    pub fn is_bought_ready(&self) -> bool {
        self.materials.is_empty()
    }

    pub fn stocks(&self) -> impl Iterator<Item = StockId> + Clone {
        std::iter::once(self.stock).chain(self.materials.iter().copied())
    }

    /// Where its material arrives.
    pub fn intake(&self, material: Material) -> StockId {
        self.materials.get(material as usize).copied().unwrap_or(self.stock)
    }
}

/// Its lists are by period, and its pairs by [`Material`].
#[derive(Debug)]
pub struct Stock {
    pub item: ItemId,
    /// Absent for finished units.
    pub material: Option<Material>,
    pub opening: [f64; 2],
    /// What enters whatever the plan: open orders and returns.
    pub receipts: Vec<[f64; 2]>,
    pub demand: Vec<f64>,
    pub minimum: Vec<f64>,
    /// On a calendar or with cores, the lowest price of its item, or else what its bill is worth. No plan is charged it.
    pub value: f64,
    pub holding_cost: f64,
    /// Of each unit that is owed at a period's end. With it, only the last period's demand must be met.
    pub late_cost: Option<f64>,
    pub share: Share,
    /// The flows of the runs, seen from here.
    pub filled_by: Vec<(RunId, f64)>,
    pub taken_by: Vec<(RecipeId, f64)>,
}

/// How what assembly takes from a stock counts towards the recycled share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Share {
    Uncounted,
    Part,
    /// One that is built has been counted by its parts. One that is recycled counts as so many.
    SubAssembly {
        parts: f64,
    },
}

impl Stock {
    pub fn on_hand(&self) -> f64 {
        self.opening.iter().sum()
    }

    pub fn received(&self, period: usize) -> f64 {
        self.receipts[period].iter().sum()
    }

    /// What a period gains whatever the plan: its receipts, and in the first, what is on hand.
    pub fn sure(&self, period: usize) -> f64 {
        self.received(period) + if period == 0 { self.on_hand() } else { 0.0 }
    }

    /// The same, of all periods together.
    pub fn all_sure(&self) -> f64 {
        (0..self.receipts.len()).map(|period| self.sure(period)).sum()
    }

    /// The recycled part of what a period gains whatever the plan.
    pub fn sure_recycled(&self, period: usize) -> f64 {
        let recycled = Material::Recycled as usize;
        self.receipts[period][recycled] + if period == 0 { self.opening[recycled] } else { 0.0 }
    }

    pub fn has_demand(&self) -> bool {
        self.demand.iter().any(|&units| units > 0.0)
    }
}
