//! The page's ends of the planner and the analyst.

pub mod analyst;
pub mod export;
pub mod remote;
