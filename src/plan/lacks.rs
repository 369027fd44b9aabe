//! What a plan owes, and what it has under a minimum, by item and period.

use super::{CheckedPlan, Shortfall, TOLERANCE};
use crate::network::{ItemId, Network};

/// Of one item at the end of one period, in units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lack {
    pub item: ItemId,
    pub period: usize,
    pub owed: f64,
    /// Whether a late cost pays for what is owed, so that it is no shortfall.
    pub is_priced: bool,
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
    /// Item after item. None where the calendar allows no shortfalls.
    pub fn lacks(&self, network: &Network) -> Vec<Lack> {
        if network.allows_shortfalls { self.all_lacks(network) } else { Vec::new() }
    }

    /// Also where only a late cost lets anything be owed.
    pub fn all_lacks(&self, network: &Network) -> Vec<Lack> {
        let mut lacks = Vec::new();
        for (item, terms) in network.items.iter() {
            for (period, balance) in self.statement().balances.of(terms.stock).enumerate() {
                let minimum = network.stock_of(item).minimum[period];
                let (owed, under) =
                    (if balance.owed > TOLERANCE { balance.owed } else { 0.0 }, balance.under(minimum));
                let is_priced = !network.counts_as_late(period, terms.stock);
                lacks.extend((owed + under > 0.0).then_some(Lack {
                    item,
                    period,
                    owed,
                    is_priced,
                    under,
                    minimum,
                }));
            }
        }
        lacks
    }
}
