//! The page's parts for products, cores and calendars.

mod charts;
mod form;
mod grid;
mod inputs;
mod order_now;
mod picture;
mod plan;
mod records;
mod roll;
mod shortfalls;
mod timeline;
mod worth;

pub use form::Form;
pub use order_now::OrderNow;
pub use plan::PlanView;
