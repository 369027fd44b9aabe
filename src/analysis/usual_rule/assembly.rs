//! The rule's first step: each product's net need, on the cheapest assemblers with room.

use super::{Period, ROUND_OFF, Shortage, units_for};
use crate::network::{ItemId, Per, ResourceId, RunId};

/// What each locked resource has still to start.
type Owed = Per<ResourceId, Option<f64>>;

impl Period<'_> {
    /// Of the products that may wait, only `share_of_waiting` of the need is started.
    pub(super) fn assemble(&mut self, share_of_waiting: f64) -> Result<(), Shortage> {
        let network = self.network;
        let mut owed = network.resources.map(|resource| resource.lock(self.index));
        let mut free = network.items.map(|_| Vec::new());
        for &run in network.products().flat_map(|product| &network.items[product].runs) {
            match network.runs[run].lock(self.index) {
                Some(units) => self.start(run, units, &mut owed),
                None => free[network.runs[run].item].push(run),
            }
        }
        let mut products: Vec<ItemId> = network.products().collect();
        products.sort_by_key(|&product| (self.may_wait(product), free[product].len()));
        let assembler = |run: RunId| network.runs[run].loads[0].resource;

        for product in products {
            let mut need = self.need(product) * if self.may_wait(product) { share_of_waiting } else { 1.0 };
            // A locked assembler runs anyway.
            let price = |run: RunId| owed[assembler(run)].map_or(self.price(run, need), |_| -1.0);
            free[product].sort_by(|&a, &b| price(a).total_cmp(&price(b)));
            for &run in &free[product] {
                let units = units_for(need, network.runs[run].good_share).min(self.room_for(run));
                let units = units.min(owed[assembler(run)].unwrap_or(units));
                self.start(run, units, &mut owed);
                need -= units * network.runs[run].good_share;
            }
            if need > ROUND_OFF && !self.may_wait(product) {
                let cause = match free[product].iter().find(|&&run| owed[assembler(run)].is_none()) {
                    Some(&run) => self.over_capacity(run),
                    None => format!("No assembler is free for {}", network.item_name(product)),
                };
                return Err(Shortage { cause, crowded_out: None });
            }
        }
        for &run in free.values().flatten() {
            self.start(run, owed[assembler(run)].unwrap_or(0.0).min(self.room_for(run)), &mut owed);
        }
        Ok(())
    }

    fn start(&mut self, run: RunId, units: f64, owed: &mut Owed) {
        let run = &self.network.runs[run];
        self.run(run.recipes[0], units);
        owed[run.loads[0].resource] = owed[run.loads[0].resource].map(|owed| (owed - units).max(0.0));
    }
}
