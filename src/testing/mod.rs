//! Scenarios for unit tests, and the brute force that the solver is held against.

mod brute_calendar;
mod brute_force;
mod tiny;
mod tiny_calendar;
mod tiny_shop;
mod tiny_terms;

pub use brute_calendar::{BLANK_LIMIT, Outcome, brute_force_calendar, unbeaten_plans};
pub use brute_force::brute_force;
pub use tiny::{tiny_scenario, tiny_scenario_with_options};
pub use tiny_calendar::{as_a_calendar, tiny_calendar};
pub use tiny_shop::tiny_shop;
pub use tiny_terms::{tiny_scenario_with_terms, with_blank_limits};

use crate::formats::json;
use crate::network::{Network, PerPeriod};
use crate::plan::Plan;
use crate::scenario::Scenario;

pub const PAPER: &str = include_str!("../../static/examples/paper-as-run.json");

pub fn paper() -> (Scenario, Network) {
    read(PAPER)
}

/// A scenario file that must be valid.
pub fn read(file: &str) -> (Scenario, Network) {
    compiled(json::read(file).unwrap())
}

fn compiled(scenario: Scenario) -> (Scenario, Network) {
    let network = scenario.validate().unwrap();
    (scenario, network)
}

/// From the units of each offer and of each recipe, period after period.
pub fn plan_of(network: &Network, purchases: &[u64], runs: &[u64]) -> Plan {
    let (offers, recipes) = (network.offers.len(), network.recipes.len());
    assert_eq!((purchases.len(), runs.len()), (network.periods * offers, network.periods * recipes));
    Plan {
        purchases: PerPeriod::from_fn(network.periods, &network.offers, |period, id| {
            purchases[period * offers + id.index()] as f64
        }),
        runs: PerPeriod::from_fn(network.periods, &network.recipes, |period, id| {
            runs[period * recipes + id.index()] as f64
        }),
    }
}

/// An order for one part that is bought ready, due in 30 days and with no curves. Each of `offers` gets a supplier.
pub fn quotes(demand: u64, offers: &serde_json::Value) -> (Scenario, Network) {
    let mut offers = offers.as_array().unwrap().clone();
    for (row, offer) in offers.iter_mut().enumerate() {
        offer["component"] = "Shaft".into();
        offer["supplier"] = format!("Supplier {}", row + 1).into();
    }
    let file = serde_json::json!({
        "format": 1, "demand": demand, "due_days": 30, "offers": offers,
        "components": [{"name": "Shaft", "bought_ready": true}], "assemblers": [{"name": "Bench"}],
    });
    read(&file.to_string())
}

/// `bytes` after a few random slips: a byte changed, a run dropped or repeated, a mark put in, the end cut off.
pub fn garbled(rng: &mut fastrand::Rng, bytes: &[u8]) -> Vec<u8> {
    const MARKS: &[u8] = b"0159.,;\t\n\"'-+e% {}[]:";
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let run = start..bytes.len().min(start + rng.usize(1..6));
        match rng.u8(..9) {
            0 => bytes.truncate(start),
            1 | 2 => drop(bytes.splice(start..bytes.len().min(start + 1), [rng.u8(..)])),
            3 | 4 => drop(bytes.drain(run)),
            5 => drop(bytes.splice(start..start, bytes[run].to_vec())),
            _ => bytes.insert(start, MARKS[rng.usize(..MARKS.len())]),
        }
    }
    bytes
}
