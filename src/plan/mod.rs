//! A plan, its statement, and the checker that every plan must pass.

pub mod by_stage;
mod check;
mod named;
pub mod purchase_orders;
pub mod records;
pub mod sheets;
pub mod statement;

pub use crate::network::TOLERANCE;
pub use check::CheckedPlan;
pub use named::{NamedPlan, NamedPurchase};

use crate::network::{Activity, Network, OfferId, PerPeriod, RecipeId, RunId};
use crate::scenario::Material;
use serde::{Deserialize, Serialize};

/// Whole lots.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub purchases: PerPeriod<OfferId, u64>,
    pub runs: PerPeriod<RecipeId, u64>,
}

impl Plan {
    pub fn empty(network: &Network) -> Self {
        Self {
            purchases: PerPeriod::from_fn(network.periods, &network.offers, |_, _| 0),
            runs: PerPeriod::from_fn(network.periods, &network.recipes, |_, _| 0),
        }
    }

    /// Whether it has as many lots of each kind as the network.
    pub fn fits(&self, network: &Network) -> bool {
        self.purchases.fits(network.periods, &network.offers)
            && self.runs.fits(network.periods, &network.recipes)
    }

    /// Of all its recipes together.
    pub fn run_units(&self, network: &Network, period: usize, run: RunId) -> u64 {
        network.runs[run]
            .recipes
            .iter()
            .fold(0, |sum, &recipe| sum.saturating_add(self.runs[(period, recipe)]))
    }

    /// Of new and of recycled material.
    pub fn by_material(&self, network: &Network, period: usize, run: RunId) -> [u64; 2] {
        Material::ALL
            .map(|material| network.recipe_for(run, material).map_or(0, |recipe| self.runs[(period, recipe)]))
    }

    /// What the run does not take is left out.
    pub fn set_by_material(&mut self, network: &Network, period: usize, run: RunId, units: [u64; 2]) {
        for &recipe in &network.runs[run].recipes {
            self.runs[(period, recipe)] = network.recipes[recipe]
                .material
                .map_or(units[0] + units[1], |material| units[material as usize]);
        }
    }

    pub fn units(&self, network: &Network, period: usize, activity: Activity) -> u64 {
        match activity {
            Activity::Purchase(offer) => self.purchases[(period, offer)],
            Activity::Run(run) => self.run_units(network, period, run),
        }
    }
}
