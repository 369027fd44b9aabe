//! What a plan owes, and what it has under a minimum, by item and period.

use super::{CheckedPlan, Shortfall, TOLERANCE};
use crate::network::{ItemId, Network};

/// Of one item at the end of one period, in units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lack {
    pub item: ItemId,
    pub period: usize,
    /// Only what counts as late.
    pub owed: f64,
    pub under: f64,
    pub minimum: f64,
}

impl Lack {
    pub fn units(&self, kind: Shortfall) -> f64 {
        match kind {
            Shortfall::Late => self.owed,
            Shortfall::UnderMinimum => self.under,
        }
    }
}

impl CheckedPlan {
    /// Item after item.
    pub fn lacks(&self, network: &Network) -> Vec<Lack> {
        let mut lacks = Vec::new();
        for (item, terms) in network.items.iter().filter(|_| !self.shortfalls().are_none()) {
            for (period, balance) in self.statement().balances.of(terms.stock).enumerate() {
                let is_late = balance.owed > TOLERANCE && network.counts_as_late(period, terms.stock);
                let minimum = network.stock_of(item).minimum[period];
                let (owed, under) = (if is_late { balance.owed } else { 0.0 }, balance.under(minimum));
                lacks.extend((owed + under > 0.0).then_some(Lack { item, period, owed, under, minimum }));
            }
        }
        lacks
    }
}
