//! Relot plans what to buy, machine and assemble for remanufacturing, by T. S. Su's fuzzy
//! multi-objective lot-sizing method.
//!
//! This crate is a product and not a library: its interfaces are the page, the command line and the
//! file formats. What is public here is only what its own binaries start.

// Part of the core serves the page alone. Clippy runs with `web` on, and sees all that is really dead.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

mod analysis;
mod cli;
#[cfg(any(test, feature = "web"))]
mod editor;
mod formats;
mod fuzzy;
mod import;
mod network;
mod plan;
mod report;
mod scenario;
mod solver;
mod sorting;
mod task;
#[cfg(test)]
mod testing;
mod text;
#[cfg(feature = "web")]
mod ui;
#[cfg(feature = "web")]
mod worker;

#[doc(hidden)]
pub use cli::main as run_command_line;
#[cfg(feature = "web")]
#[doc(hidden)]
pub use {
    ui::run as run_page, ui::run as run_calendar_page, worker::run_analyst, worker::run_calendar_planner,
};
