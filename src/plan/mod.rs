//! A plan, the checker that every plan must pass, and the figures shown with one.

mod check;
mod named;
pub mod purchase_orders;
pub mod records;
pub mod sheets;
pub mod statement;
pub mod stock;

pub use check::{CheckedPlan, TOLERANCE};
pub use named::{NamedPlan, NamedPurchase};

use crate::network::Network;
use crate::scenario::{Material, Table};
use serde::{Deserialize, Serialize};

/// Whole lots, period after period, in the order of the network's offers, routes, pairings and cores.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub purchases: Vec<u64>,
    pub releases: Vec<Release>,
    pub starts: Vec<u64>,
    #[serde(default)]
    pub teardowns: Vec<u64>,
}

impl Plan {
    pub fn empty(network: &Network) -> Self {
        Self {
            purchases: vec![0; network.offer_terms.len()],
            releases: vec![Release::default(); network.route_terms.len()],
            starts: vec![0; network.assembler_terms.len()],
            teardowns: vec![0; network.teardown_terms.len()],
        }
    }

    /// Whether it has as many lots of each kind as the network.
    pub fn fits(&self, network: &Network) -> bool {
        self.purchases.len() == network.offer_terms.len()
            && self.releases.len() == network.route_terms.len()
            && self.starts.len() == network.assembler_terms.len()
            && self.teardowns.len() == network.teardown_terms.len()
    }

    /// In a single order, the lot on a row of the offers, the routes or the assemblers.
    pub fn units(&self, table: Table, row: usize) -> u64 {
        match table {
            Table::Offers => self.purchases[row],
            Table::Routes => self.releases[row].total(),
            Table::Cores => self.teardowns[row],
            _ => self.starts[row],
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Release {
    pub new: u64,
    pub recycled: u64,
}

impl Release {
    pub fn total(self) -> u64 {
        self.new.saturating_add(self.recycled)
    }

    pub fn of(self, material: Material) -> u64 {
        match material {
            Material::New => self.new,
            Material::Recycled => self.recycled,
        }
    }
}
