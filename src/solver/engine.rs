//! The one place that picks an engine for a plant.

use crate::network::Network;

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    Order,
    Calendar,
}

impl Engine {
    pub fn of(network: &Network) -> Self {
        if network.plant.is_single_order() { Engine::Order } else { Engine::Calendar }
    }

    /// If not, a search ends by its work, with a gap. Studies then need a budget, and earlier plans are worth keeping.
    pub fn ends_by_proof(self) -> bool {
        self == Engine::Order
    }
}
