//! What only a calendar's editing needs.

mod convert;
mod curves;
pub mod grid;

mod roll;
#[cfg(test)]
mod tests;

pub use convert::over_several_weeks;
pub use curves::{curve_shifts, with_curves_shifted};
pub use roll::{Roll, roll_forward};
