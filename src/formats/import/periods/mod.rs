//! Values by period: demand, returns, open orders, capacity and the like.
//!
//! `shape` finds how a sheet holds periods, `subject` what it is about, and `columns` what each column holds.
//! `names`, `timeline` and `spans` lead from a period's name to its place in the calendar, and `calendar` makes
//! one where there is none. `reading` takes `lines` through `items` and `values` to the plant's `lists`.

mod calendar;
mod columns;
mod items;
mod lines;
mod lists;
mod names;
mod reading;
mod shape;
mod spans;
mod subject;
mod timeline;
mod unit;
mod values;
mod words;

pub use calendar::Calendar;
pub use columns::PeriodSheet;
pub use lists::Lists;
pub use reading::Surroundings;
pub use shape::Shape;
pub use subject::Subject;
pub use timeline::dates_in;
