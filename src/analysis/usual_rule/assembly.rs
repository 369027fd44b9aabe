//! The rule's builds: each item's net need, on the cheapest assemblers with room.

use super::{Planning, ROUND_OFF, Shortage};
use crate::network::{ItemId, RunId, Stage};

impl Planning<'_> {
    /// Of the products that may wait, only `share_of_waiting` of the need is started. Returns the first shortage.
    pub(super) fn assemble(&mut self, share_of_waiting: f64) -> Option<Shortage> {
        let mut products: Vec<ItemId> = self.network.products().collect();
        products.iter().for_each(|&product| self.keep_locked_builds(product));
        products.sort_by_key(|&product| (self.may_wait(product), self.free_builds(product).len()));
        let mut shortage = None;
        for product in products {
            self.build(
                product,
                self.need(product) * if self.may_wait(product) { share_of_waiting } else { 1.0 },
            );
            if !self.may_wait(product) {
                shortage = shortage.or(self.buy_the_rest(product));
            }
        }
        for product in self.network.products() {
            let Some(start) = self.start_of(product) else { continue };
            for run in self.free_builds(product) {
                self.start(start, run, self.owed(start, run).map_or(0.0, |_| f64::INFINITY));
            }
        }
        shortage
    }

    pub(super) fn keep_locked_builds(&mut self, item: ItemId) {
        let Some(start) = self.start_of(item) else { return };
        for run in self.runs_of(item, Stage::Assembly).map(|run| &self.network.runs[run]) {
            self.run(start, run.recipes[0], run.lock(start).unwrap_or(0.0));
        }
    }

    fn free_builds(&self, item: ItemId) -> Vec<RunId> {
        let is_free = |run: &RunId| {
            self.start_of(item).is_some_and(|start| self.network.runs[*run].lock(start).is_none())
        };
        self.runs_of(item, Stage::Assembly).filter(is_free).collect()
    }

    /// What a run's assembler has still to start, if that is locked.
    fn owed(&self, period: usize, run: RunId) -> Option<f64> {
        let assembler = &self.network.resources[self.network.runs[run].resource()?];
        let started =
            || assembler.runs.iter().map(|&run| self.plan.run_units(self.network, period, run)).sum::<f64>();
        assembler.lock(period).map(|lock| (lock - started()).max(0.0))
    }

    pub(super) fn build(&mut self, item: ItemId, mut need: f64) {
        let (Some(start), mut runs) = (self.start_of(item), self.free_builds(item)) else { return };
        // A locked assembler runs anyway.
        let price = |run: RunId| self.owed(start, run).map_or(self.price(run, need), |_| -1.0);
        runs.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
        for run in runs {
            need -= self.start(start, run, need);
        }
    }

    /// Towards `good` units, within the room and any lock. Returns how many it gives.
    fn start(&mut self, period: usize, id: RunId, good: f64) -> f64 {
        let run = &self.network.runs[id];
        let allowed = self
            .owed(period, id)
            .map(|owed| run.batch_units * ((owed + ROUND_OFF) / run.batch_units).floor());
        let units = self.units_for(period, id, good).min(allowed.unwrap_or(f64::INFINITY));
        self.run(period, run.recipes[0], units);
        units * run.good_share
    }

    /// Why an item's builds leave it short.
    pub(super) fn no_build_for(&self, item: ItemId) -> Shortage {
        let name = self.network.item_name(item);
        let Some(start) = self.start_of(item) else {
            return self.shortage_of(item, format!("{name} cannot be ready"));
        };
        match self.free_builds(item).into_iter().find(|&run| self.owed(start, run).is_none()) {
            Some(run) => self.over_capacity(run),
            None => self.shortage_of(item, format!("No assembler is free for {name}")),
        }
    }
}
