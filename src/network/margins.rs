//! What one more unit of an item can fetch or must cost, whatever the plan.

use super::{ItemId, Network, Per, Run, Stage};

impl Network {
    /// What one more of each item could fetch as scrap, at once or after teardowns. Never below zero.
    pub fn scrap_gains(&self) -> Per<ItemId, f64> {
        let mut gains = self.items.map(|_| 0.0);
        for (id, item) in self.items.iter().rev().filter(|item| item.1.is_taken_apart) {
            let of_run = |run: &Run| {
                let given = run.gives.iter().map(|flow| flow.units * gains[self.stocks[flow.stock].item]);
                given.sum::<f64>() - run.unit_cost
            };
            gains[id] = item.runs.iter().map(|&run| of_run(&self.runs[run])).fold(0.0, f64::max);
        }
        gains
    }

    /// The least that one more good unit of each core and component costs.
    pub fn least_unit_costs(&self) -> Per<ItemId, f64> {
        let (mut costs, gains) = (self.items.map(|_| f64::INFINITY), self.scrap_gains());
        for ((_, offer), terms) in self.terms.iter() {
            let item = self.offers[offer].item;
            costs[item] =
                terms.prices().map(|price| (price - gains[item]).max(0.0)).fold(costs[item], f64::min);
        }
        for id in self.along_the_flow() {
            let runs = self.items[id].runs.iter().map(|&run| &self.runs[run]);
            let of_making = |run: &Run| {
                let takes = &self.recipes[run.recipes[0]].takes;
                run.unit_cost
                    + takes.iter().map(|flow| flow.units * costs[self.stocks[flow.stock].item]).sum::<f64>()
            };
            let made =
                runs.filter(|run| matches!(run.stage, Stage::Assembly | Stage::Substitution)).map(of_making);
            let recovered = self.sources_of(id).map(|(core, units)| costs[core] / units);
            costs[id] = made.chain(recovered).fold(costs[id], f64::min);
        }
        costs
    }
}
