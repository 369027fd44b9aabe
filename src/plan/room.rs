//! What is left of each capacity while lots are placed.

use super::TOLERANCE;
use crate::network::{Load, Network, PerPeriod, ResourceId, Run};

/// Less than the checker's tolerance, so that a lot that counts as fitting passes it.
const ROUND_OFF: f64 = 0.45 * TOLERANCE;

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
        self.fitting_with(run, period, batches, |_| 0.0)
    }

    /// The same, for a room that counts no overtime.
    pub fn fitting_with_overtime(&self, network: &Network, run: &Run, period: usize, batches: f64) -> f64 {
        self.fitting_with(run, period, batches, |(period, id)| network.resources[id].overtime[period].most)
    }

    fn fitting_with(
        &self,
        run: &Run,
        period: usize,
        batches: f64,
        more: impl Fn((usize, ResourceId)) -> f64,
    ) -> f64 {
        let within = |load: &Load| {
            let place = (period + load.offset, load.resource);
            let room = self.0[place] + more(place) + load.of(batches * run.batch_units);
            match room + ROUND_OFF - load.setup {
                ..0.0 => 0.0,
                _ if load.per_unit == 0.0 => f64::INFINITY,
                time => (time / (load.per_unit * run.batch_units)).floor(),
            }
        };
        run.loads.iter().map(within).fold(f64::INFINITY, f64::min)
    }
}
