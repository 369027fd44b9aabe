//! A plan, its statement, and the checker that every plan must pass.

pub mod bottlenecks;
mod check;
mod conform;
mod lacks;
mod named;
pub mod pegging;
mod postpone;
pub mod purchase_orders;
mod rank;
pub mod records;
mod room;
pub mod statement;
mod sums;
mod surplus;
mod top_up;

pub use crate::network::TOLERANCE;
pub use check::CheckedPlan;
pub use lacks::Lack;
pub use named::{NamedPlan, NamedPurchase};
pub use rank::{Figure, Rank, Shortfall, Shortfalls};
pub use room::Room;
pub use surplus::Deferred;

use crate::network::{Activity, Network, OfferId, PerPeriod, RecipeId, RunId};
use crate::scenario::Material;
use serde::{Deserialize, Serialize};

/// The units of each lot. They are whole, but for packs and batches that are not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub purchases: PerPeriod<OfferId, f64>,
    pub runs: PerPeriod<RecipeId, f64>,
}

impl Plan {
    pub fn empty(network: &Network) -> Self {
        Self {
            purchases: PerPeriod::from_fn(network.periods, &network.offers, |_, _| 0.0),
            runs: PerPeriod::from_fn(network.periods, &network.recipes, |_, _| 0.0),
        }
    }

    /// From the units of each offer, and the new and the recycled units of each run, in their order.
    pub fn of_first_period(
        network: &Network,
        purchases: impl IntoIterator<Item = f64>,
        runs: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        let mut plan = Self::empty(network);
        network.offers.ids().zip(purchases).for_each(|(offer, units)| plan.purchases[(0, offer)] = units);
        for (run, [new, recycled]) in network.runs.ids().zip(runs) {
            plan.set_run(network, 0, run, new + recycled, recycled);
        }
        plan
    }

    /// Whether it has as many lots of each kind as the network.
    pub fn fits(&self, network: &Network) -> bool {
        self.purchases.fits(network.periods, &network.offers)
            && self.runs.fits(network.periods, &network.recipes)
    }

    /// How many lots differ from those of another plan for the same network.
    pub fn lots_unlike(&self, other: &Self) -> usize {
        let own = self.purchases.values().chain(self.runs.values());
        own.zip(other.purchases.values().chain(other.runs.values()))
            .filter(|(own, other)| own != other)
            .count()
    }

    /// Of all its recipes together.
    pub fn run_units(&self, network: &Network, period: usize, run: RunId) -> f64 {
        network.runs[run].recipes.iter().fold(0.0, |sum, &recipe| sum + self.runs[(period, recipe)])
    }

    /// Its new units and its recycled ones. A mix counts as new.
    pub fn by_material(&self, network: &Network, period: usize, run: RunId) -> [f64; 2] {
        let recycled =
            network.recipe_for(run, Material::Recycled).map_or(0.0, |recipe| self.runs[(period, recipe)]);
        [self.run_units(network, period, run) - recycled, recycled]
    }

    /// Gives a run so many units, of which `recycled` are. One with a single recipe gets them all in that.
    pub fn set_run(&mut self, network: &Network, period: usize, run: RunId, units: f64, recycled: f64) {
        let recipes = &network.runs[run].recipes;
        for &recipe in recipes {
            self.runs[(period, recipe)] = match network.recipes[recipe].material {
                _ if recipes.len() == 1 => units,
                Some(Material::Recycled) => recycled,
                _ => units - recycled,
            };
        }
    }

    pub fn units(&self, network: &Network, period: usize, activity: Activity) -> f64 {
        match activity {
            Activity::Purchase(offer) => self.purchases[(period, offer)],
            Activity::Run(run) => self.run_units(network, period, run),
        }
    }
}
