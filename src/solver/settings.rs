//! How close and how long a search is, on each occasion. No caller has a gap or a time limit of its own.

use super::Engine;
use crate::fuzzy::Goals;
use crate::network::Network;
use serde::{Deserialize, Serialize};

/// Satisfaction is shown to this.
const USUAL_GAP: f64 = 1e-4;
const GAP_OF_A_DRAG: f64 = 9e-4;
/// A single order's cost is never negative, so its first plan closes this gap. A calendar's search stops there too.
const ANY_GAP: f64 = 2.0;
/// A calendar's search seldom gets past its start in less than a second for so many lots.
const LOTS_A_SECOND: f64 = 400.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Absolute on satisfaction, and relative on a single objective.
    pub gap: f64,
    pub seconds: f64,
}

/// On which the page asks for its plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occasion {
    AtRest,
    Dragging,
    SearchingLonger,
}

impl Default for Settings {
    fn default() -> Self {
        Self::within(10.0)
    }
}

impl Settings {
    /// For all the trials that say why the page has no plan.
    pub const SECONDS_TO_EXPLAIN: f64 = 15.0;
    /// For all the trials behind the action messages.
    pub const SECONDS_FOR_ACTIONS: f64 = 4.0;
    /// For each solve of the page's safety margin.
    pub const SAFEGUARDING: Self = Self::within(5.0);

    /// With the page's own gap, so that a study's solve gives the very plan that the page would.
    pub const fn within(seconds: f64) -> Self {
        Self { gap: USUAL_GAP, seconds }
    }

    /// For the price of a small step, which the usual gap would hide.
    pub fn exactly(self) -> Self {
        Self { gap: 1e-6, ..self }
    }

    /// Fine enough to give the least CO₂ of any plant to the kilogram, or nearly.
    pub fn to_the_unit(seconds: f64) -> Self {
        Self { gap: 1e-7, seconds }
    }

    pub(super) fn for_any_plan(seconds: f64) -> Self {
        Self { gap: ANY_GAP, seconds }
    }

    pub(super) fn is_for_any_plan(self) -> bool {
        self.gap >= ANY_GAP
    }

    /// A calendar is seldom proven, so the page gives it the time that its size calls for, and no more.
    pub fn for_the_page(network: &Network, occasion: Occasion) -> Self {
        match (occasion, Engine::of(network)) {
            (Occasion::SearchingLonger, _) => Self::within(600.0),
            (_, Engine::Calendar) => {
                // The shortfalls may take half of it.
                let times = if network.allows_shortfalls { 4.0 } else { 2.0 };
                Self::within((times * network.lot_count() as f64 / LOTS_A_SECOND).clamp(3.0, 30.0))
            }
            (Occasion::AtRest, Engine::Order) => Self::within(30.0),
            (Occasion::Dragging, Engine::Order) => Self { gap: GAP_OF_A_DRAG, seconds: 30.0 },
        }
    }

    /// For the baseline of a target. The user waits for it before the target's own search begins.
    pub fn for_a_baseline(network: &Network, occasion: Occasion) -> Self {
        let of_the_plan = Self::for_the_page(network, Occasion::AtRest);
        let times = if occasion == Occasion::SearchingLonger { 4.0 } else { 0.4 };
        Self { seconds: times * of_the_plan.seconds, ..of_the_plan }
    }

    /// For the plans that a drag of the target starts from.
    pub fn roughly(network: &Network) -> Self {
        Self { gap: GAP_OF_A_DRAG, seconds: Self::least_seconds(network) / 2.0 }
    }

    /// With the `seconds` that its budget gives a solve, if it has one. Small orders can afford the precision that
    /// the paper's figures have, unless goals make up for each other.
    pub fn for_a_study(network: &Network, goals: &Goals, seconds: Option<f64>) -> Self {
        let size = network.components().count() as f64;
        let is_quick =
            Engine::of(network).ends_by_proof() && size <= 3.0 && goals.operator.share_of_least().is_none();
        Self {
            gap: if is_quick { 1e-5 } else { USUAL_GAP },
            seconds: seconds.unwrap_or((size / 50.0).clamp(2.0, 20.0)),
        }
    }

    /// The least that a budget should give a solve.
    pub fn least_seconds(network: &Network) -> f64 {
        (network.lot_count() as f64 / LOTS_A_SECOND).clamp(0.5, 15.0)
    }
}
