//! What is left of each capacity while lots are placed.

use super::NEGLIGIBLE;
use crate::network::{Load, Network, PerPeriod, ResourceId, Run};
use crate::solver::lot::fitting;

/// Every run counts with its whole set-up, though a family shares one.
#[derive(Clone)]
pub struct Room(PerPeriod<ResourceId, f64>);

impl Room {
    pub fn of(network: &Network, left: impl FnMut(usize, ResourceId) -> f64) -> Self {
        Self(PerPeriod::from_fn(network.periods, &network.resources, left))
    }

    pub fn left(&mut self, period: usize, resource: ResourceId) -> &mut f64 {
        &mut self.0[(period, resource)]
    }

    /// For a run that starts in `period`, and goes from one number of batches to another.
    pub fn resize(&mut self, run: &Run, period: usize, from: f64, to: f64) {
        for load in &run.loads {
            *self.left(period + load.offset, load.resource) +=
                load.of(from * run.batch_units) - load.of(to * run.batch_units);
        }
    }

    /// The most batches that a run can have, which has so many now.
    pub fn fitting(&self, run: &Run, period: usize, batches: f64) -> f64 {
        let own = |load: &Load| load.of(batches * run.batch_units);
        fitting(run, |load| self.0[(period + load.offset, load.resource)] + own(load) + NEGLIGIBLE)
    }
}
