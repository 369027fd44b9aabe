//! What a plan holds beyond its needs, and two ways to hold less that leave it no more short.

mod defer;
mod trim;

pub use defer::Deferred;

use super::{CheckedPlan, TOLERANCE};
use crate::network::{Flow, Network, PerPeriod, Run, StockId};
use std::ops::Range;

/// What each stock closes with, beyond its minimum.
struct Surplus(PerPeriod<StockId, f64>);

impl Surplus {
    fn of(network: &Network, plan: &CheckedPlan) -> Self {
        Self(PerPeriod::from_fn(network.periods, &network.stocks, |period, id| {
            plan.statement().balances[(period, id)].closing() - network.stocks[id].minimum[period]
        }))
    }

    /// The units of a lot whose output is not needed in any of these periods.
    fn needless_units(&self, gives: &[Flow], periods: Range<usize>) -> f64 {
        let of_flow = |flow: &Flow| {
            let least =
                periods.clone().map(|period| self.0[(period, flow.stock)]).fold(f64::INFINITY, f64::min);
            (least + TOLERANCE / 100.0).max(0.0) / flow.units
        };
        gives.iter().map(of_flow).fold(f64::INFINITY, f64::min)
    }

    fn add(&mut self, flows: &[Flow], periods: Range<usize>, units: f64) {
        for flow in flows {
            periods.clone().for_each(|period| self.0[(period, flow.stock)] += flow.units * units);
        }
    }
}

/// Scrapping gives nothing, so no surplus says how much of it is needless.
fn may_change(network: &Network, period: usize, run: &Run) -> bool {
    let shared_lock = run.resource().and_then(|place| network.resources[place].lock(period));
    run.lock(period).or(shared_lock).is_none() && !run.gives.is_empty()
}
