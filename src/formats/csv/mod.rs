//! Tables from and to CSV, and from the tab-separated text that spreadsheets put on the clipboard.

mod read;
mod text;
mod write;

pub use read::read;
pub use text::{inert, revived};
pub use write::{Style, write, write_plain};
