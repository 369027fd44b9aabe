//! What one cell or one header says, before anything is known about its sheet.

mod datum;
mod measure;
mod period_name;
mod reader;

pub use datum::{Amount, Datum, choice, clue, has_a_number, is_no_quote, rough_number, times};
pub use measure::{Measure, Per, count, is_for_each_unit};
pub use period_name::{Day, DayOrder, PeriodName, SERIAL_DAYS, Step, date_of_serial, is_weak};
pub use reader::{CellReader, Setting};
