//! The plant's own work, and the capacity that it takes.

use super::{ItemId, Origin, RecipeId, ResourceId, RunId, StockId};
use crate::scenario::Material;

/// What planners call a run. It chooses labels and the lists of a file, and no rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Teardown,
    Machining,
    Assembly,
}

/// So many units of a stock, for each unit of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub stock: StockId,
    pub units: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Load {
    pub resource: ResourceId,
    pub per_unit: f64,
    pub setup: f64,
}

impl Load {
    pub fn of(self, units: f64) -> f64 {
        if units > 0.0 { self.setup + self.per_unit * units } else { 0.0 }
    }
}

/// A release to a machine, a build or a teardown. It is set up once in each period in which it has any units.
#[derive(Debug)]
pub struct Run {
    /// The row whose cell locks it. A build that is only implied has the row that it would get.
    pub origin: Origin,
    pub stage: Stage,
    pub item: ItemId,
    pub recipes: Vec<RecipeId>,
    /// In good units.
    pub gives: Vec<Flow>,
    /// The first is where it runs.
    pub loads: Vec<Load>,
    pub setup_cost: f64,
    /// With the disposal of its defects.
    pub unit_cost: f64,
    pub co2_kg: f64,
    pub good_share: f64,
    /// By period, or none at all.
    pub locks: Vec<Option<f64>>,
}

impl Run {
    pub fn lock(&self, period: usize) -> Option<f64> {
        self.locks.get(period).copied().flatten()
    }

    pub fn resource(&self) -> ResourceId {
        self.loads[0].resource
    }
}

/// One way to feed a run, as with new or with recycled material. A plan says how many units each gets.
#[derive(Debug)]
pub struct Recipe {
    pub run: RunId,
    pub takes: Vec<Flow>,
    /// What the run's output then counts as. Absent for a mix.
    pub material: Option<Material>,
}

/// A machine, an assembler, or the bench at which a core is torn down.
#[derive(Debug)]
pub struct Resource {
    pub origin: Origin,
    /// By period.
    pub capacity: Vec<f64>,
    /// On the units of all its runs together. By period, or none at all.
    pub locks: Vec<Option<f64>>,
    pub runs: Vec<RunId>,
}

impl Resource {
    pub fn lock(&self, period: usize) -> Option<f64> {
        self.locks.get(period).copied().flatten()
    }
}
