//! What one search of a calendar is among, and what it counts as cost.

use crate::fuzzy::Objectives;
use crate::network::{ItemId, Network};
use crate::plan::{CheckedPlan, Shortfall, Shortfalls};
use crate::solver::NO_CAPS;
use itertools::{Itertools, chain};

/// A search can lower cost, CO₂ and lead time. Any other sum takes the place of cost.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Measure {
    #[default]
    Cost,
    Shortfall(Shortfall),
    /// The units of each lot, times the periods that are left with its own.
    Earliness,
}

impl Measure {
    /// Whether it is a whole number for every plan.
    pub fn is_whole(self, network: &Network) -> bool {
        let is_whole = |id: ItemId| {
            let (stock, periods) = (network.stock_of(id), 0..network.periods);
            let given = periods.clone().flat_map(|period| [stock.sure(period), stock.demand[period]]);
            let lots = periods
                .cartesian_product(&network.items[id].offers)
                .map(|(period, &offer)| &network.terms[(period, offer)]);
            let bought = lots.map(|terms| terms.pack_units * terms.good_share);
            let made = stock.filled_by.iter().map(|&(run, units)| network.runs[run].batch_units * units);
            let taken =
                stock.taken_by.iter().map(|&(recipe, units)| network.run_of(recipe).batch_units * units);
            chain!(given, bought, made, taken).all(|units| units.fract() == 0.0)
        };
        self == Measure::Shortfall(Shortfall::Late) && network.sold_items().all(is_whole)
    }

    /// A plan's objectives, with this in the place of its cost.
    pub fn objectives(self, network: &Network, plan: &CheckedPlan) -> Objectives {
        let cost = match self {
            Measure::Cost => plan.objectives().cost,
            Measure::Shortfall(kind) => plan.shortfalls()[kind],
            Measure::Earliness => {
                let lots = plan.statement().lots(network);
                lots.iter().map(|line| line.units * (network.periods - line.period) as f64).sum()
            }
        };
        Objectives { cost, ..*plan.objectives() }
    }
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub measure: Measure,
    /// On the true cost and CO₂.
    pub caps: Objectives,
    /// The most that a plan may fall short, where the calendar allows that at all.
    pub shortfalls: Shortfalls,
    /// Lots may pass their machine's capacity, for a breach to show by how much they must.
    pub overloads: bool,
}

impl Default for Scope {
    fn default() -> Self {
        Self { measure: Measure::Cost, caps: NO_CAPS, shortfalls: Shortfalls::ANY, overloads: false }
    }
}

impl Scope {
    pub fn allows(&self, network: &Network, kind: Shortfall) -> bool {
        network.allows_shortfalls && self.shortfalls[kind] > 0.0
    }

    /// A plan's figures that are limited here, with the others at their limits.
    pub fn limited(&self, plan: &CheckedPlan) -> Shortfalls {
        let mut figures = self.shortfalls;
        for kind in Shortfall::ALL.into_iter().filter(|&kind| self.shortfalls[kind].is_finite()) {
            figures[kind] = plan.shortfalls()[kind];
        }
        figures
    }
}
