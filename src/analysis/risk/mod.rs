//! The chance that a plan meets its demand, when defects, yields, returns and demand are a matter of luck.

pub mod margin;
pub mod minimum_stocks;
mod runs;
mod simulation;
#[cfg(test)]
mod tests {
    mod calendar;
    mod order;
}

pub use runs::{Runs, Shortfalls, precision};
pub use simulation::simulate;

use crate::network::Network;
use crate::solver::Status;
use crate::text;
use serde::{Deserialize, Serialize};

pub const DEFAULT_SEED: u64 = 1;
/// Beyond this, the simulation has too few short runs to tell.
pub const HIGHEST_TARGET: f64 = 0.999;
/// Beyond this, a normal distribution that is cut off at zero no longer has the mean that the plan counts on.
pub const HIGHEST_SPREAD: f64 = 1.0;

/// The spreads are standard deviations, as shares of each period's figure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// That is wanted in every period.
    pub chance: f64,
    pub demand_spread: f64,
    pub returns_spread: f64,
}

impl Question {
    pub const DEFAULT: Self = Self { chance: 0.95, demand_spread: 0.1, returns_spread: 0.2 };
    /// Leaves only defects, yields and recoveries to luck.
    pub const WITHOUT_SPREADS: Self = Self { demand_spread: 0.0, returns_spread: 0.0, ..Self::DEFAULT };

    /// What the plan's own figure and the analysis both start from. A single order's demand has a spread of its own.
    pub fn usual(network: &Network) -> Self {
        if network.plant.is_single_order() { Self::WITHOUT_SPREADS } else { Self::DEFAULT }
    }

    /// Why it cannot be answered.
    pub fn fault(&self) -> Option<&'static str> {
        let is_spread = |spread: f64| (0.0..=HIGHEST_SPREAD).contains(&spread);
        if !(0.5..=HIGHEST_TARGET).contains(&self.chance) {
            Some("Ask for a chance from 50 % to 99.9 %.")
        } else if !is_spread(self.demand_spread) || !is_spread(self.returns_spread) {
            Some("A spread must be from 0 % to 100 %.")
        } else {
            None
        }
    }
}

/// Why a solve with so many more `products`, as `safeguard`, gave no plan.
fn without_a_plan(safeguard: &str, products: f64, status: Status) -> String {
    let ending =
        if status == Status::Infeasible { "no plan can make them" } else { "no plan was found in time" };
    format!("It takes {safeguard} {} products, and {ending}.", text::whole(products))
}
