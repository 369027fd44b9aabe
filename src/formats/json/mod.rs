//! The scenario file, format 1.

mod read;
mod write;

pub use read::read;
pub use write::{compact, number, pretty};

const FORMAT: u64 = 1;
