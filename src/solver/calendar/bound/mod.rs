//! What proves that no plan is better: the relaxation with its cuts, a bound from totals alone, and the tree.

pub mod cuts;
pub mod relaxation;
pub mod totals;
pub mod tree;
