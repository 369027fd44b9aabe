//! The page's parts for products, cores and calendars.

mod charts;
mod form;
mod grid;
mod inputs;
mod picture;
mod plan;
mod records;
mod roll;
mod shortfalls;
mod timeline;
mod today;
mod worth;

pub use form::Form;
pub use plan::PlanView;
pub use today::Today;
