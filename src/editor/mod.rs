//! The scenario as it is being edited, with undo, and the plan that goes with it. Nothing here knows of a browser.

pub mod bill_tree;
pub mod calendar;
pub mod changes;
pub mod curve;
pub mod drag;
pub mod examples;
mod field;
mod front;
pub mod guide;
mod history;
mod lists;
mod periods;
pub mod planning;
pub mod range;
pub mod rows;
pub mod state;
pub mod stored;
mod suppliers;
#[cfg(test)]
mod tests;
mod tracker;
mod typed;
pub mod weights;
mod work;

pub use field::{Axis, Field};
pub use history::Editor;
pub use work::{Action, Draft, Work};
