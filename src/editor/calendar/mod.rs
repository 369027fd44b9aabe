//! What only a calendar's editing needs.

mod booking;
mod convert;
pub mod decisions;
pub mod grid;
mod roll;
#[cfg(test)]
mod tests;

pub use convert::over_several_weeks;
pub use decisions::Decision;
pub use roll::{Closing, Roll, roll_forward};
