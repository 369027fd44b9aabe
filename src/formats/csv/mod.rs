//! Tables from and to CSV, and from the tab-separated text that spreadsheets put on the clipboard.

mod read;
mod write;

pub use read::read;
pub use write::write;
