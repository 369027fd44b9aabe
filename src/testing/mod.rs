//! Scenarios for unit tests, and the brute force that the solver is held against.

mod brute_force;
mod tiny;

pub use brute_force::brute_force;
pub use tiny::tiny_scenario;

use crate::formats::json;
use crate::scenario::{Network, Scenario};

pub const PAPER: &str = include_str!("../../static/examples/paper-as-run.json");

pub fn paper() -> (Scenario, Network) {
    let scenario = json::read(PAPER).unwrap();
    let network = scenario.validate().unwrap();
    (scenario, network)
}
