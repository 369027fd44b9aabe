//! Questions that take more than one solve.

pub mod diagnosis;
pub mod payoff;
pub mod summary;
pub mod sweep;
