//! The engine for products, cores and calendars: a tight linear relaxation for the bound, and netting and
//! fix-and-optimise for the plans. `docs/calendar.md` explains the method.

mod bound;
mod clock;
mod dice;
mod formulate;
mod lp;
mod mip;
mod model;
mod netting;
mod planes;
mod repair;
mod scope;
mod search;
mod shortfalls;
mod solution;
mod stages;
#[cfg(test)]
mod tests;
mod ties;

pub use shortfalls::{Lack, Scarce, nearest_plan, relaxed_lacks};

pub(super) use repair::repairs;
pub(super) use stages::{least_shortfalls, solve};
