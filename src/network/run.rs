//! The plant's own work, and the capacity that it takes.

use super::{FamilyId, ItemId, Origin, RecipeId, ResourceId, RunId, StockId};
use crate::scenario::Material;

/// What planners call a run. It chooses labels and the lists of a file. The recycled share is of what assembly takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    Teardown,
    Scrapping,
    Machining,
    Substitution,
    Assembly,
}

impl Stage {
    pub const ALL: [Self; 5] =
        [Self::Teardown, Self::Scrapping, Self::Machining, Self::Substitution, Self::Assembly];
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
    /// The periods from the run's start until it falls.
    pub offset: usize,
}

impl Load {
    pub(super) fn at_once(resource: ResourceId, per_unit: f64, setup: f64) -> Self {
        Self { resource, per_unit, setup, offset: 0 }
    }
    pub fn of(self, units: f64) -> f64 {
        if units > 0.0 { self.setup + self.per_unit * units } else { 0.0 }
    }
}

/// A release to a machine, a build, a teardown, scrapping or a substitution, with its steps. It is set up once in
/// each period in which it starts any units.
#[derive(Debug)]
pub struct Run {
    /// The row whose cell locks it. A build that is only implied has the row that it would get.
    pub origin: Origin,
    pub stage: Stage,
    pub item: ItemId,
    pub recipes: Vec<RecipeId>,
    /// In good units.
    pub gives: Vec<Flow>,
    /// The periods from its start, when it takes, until it gives.
    pub delay: usize,
    /// The first is where it runs. No two are on one resource in one period.
    pub loads: Vec<Load>,
    /// Its set-ups include the family's, which only the first of those runs in a period pays.
    pub family: Option<FamilyId>,
    /// Each recipe gets a multiple of it.
    pub batch_units: f64,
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

    /// Where it runs. Scrapping and substitutions need no place.
    pub fn resource(&self) -> Option<ResourceId> {
        self.loads.first().map(|load| load.resource)
    }

    pub(super) fn add_load(&mut self, load: Load) {
        match self.loads.iter_mut().find(|own| (own.resource, own.offset) == (load.resource, load.offset)) {
            Some(own) => (own.per_unit, own.setup) = (own.per_unit + load.per_unit, own.setup + load.setup),
            None => self.loads.push(load),
        }
    }
}

/// The set-up that some runs on one resource share.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub resource: ResourceId,
    pub setup_cost: f64,
    pub setup_time: f64,
    /// The first row that names it.
    pub first: Origin,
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
    pub overtime: Vec<Overtime>,
    /// On the units of all its runs together. By period, or none at all.
    pub locks: Vec<Option<f64>>,
    pub runs: Vec<RunId>,
}

/// Load past the capacity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overtime {
    /// Of each unit.
    pub cost: f64,
    pub most: f64,
}

impl Resource {
    /// With overtime.
    pub fn most_load(&self, period: usize) -> f64 {
        self.capacity[period] + self.overtime[period].most
    }
    pub fn lock(&self, period: usize) -> Option<f64> {
        self.locks.get(period).copied().flatten()
    }
}
