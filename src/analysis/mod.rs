//! Questions about a scenario or its plan, beyond the one solve.

pub mod actions;
pub mod anchors;
pub mod assumptions;
pub mod diagnosis;
pub mod fit;
pub mod footprint;
pub mod payoff;
pub mod remarks;
pub mod risk;
#[cfg(test)]
mod shop_tests;
pub mod studies;
pub mod sweep;
pub mod usual_rule;
