//! Questions about a scenario or its plan, beyond the one solve.

pub mod assumptions;
pub mod diagnosis;
pub mod fit;
pub mod payoff;
pub mod remarks;
pub mod risk;
pub mod studies;
pub mod sweep;
pub mod usual_rule;
