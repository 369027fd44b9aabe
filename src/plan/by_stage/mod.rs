//! A plan stage by stage, for the readers that have yet to move to the network.

pub mod statement;
pub mod stock;

use super::TOLERANCE;
use crate::network::{Network, Origin, Recipe, Stage};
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

impl Plan {
    fn lot_mut(&mut self, network: &Network, period: usize, recipe: &Recipe) -> &mut u64 {
        let run = &network.runs[recipe.run];
        let Origin { row, .. } = run.origin;
        match (run.stage, recipe.material) {
            (Stage::Machining, Some(Material::New)) => {
                &mut self.releases[period * network.plant.routes.len() + row].new
            }
            (Stage::Machining, _) => &mut self.releases[period * network.plant.routes.len() + row].recycled,
            (Stage::Assembly, _) => {
                &mut self.starts
                    [period * network.pairings.len() + recipe.run.index() - network.plant.routes.len()]
            }
            (Stage::Teardown, _) => &mut self.teardowns[period * network.plant.cores.len() + row],
        }
    }

    pub fn of(network: &Network, plan: &super::Plan) -> Self {
        let mut staged =
            Self { purchases: plan.purchases.values().copied().collect(), ..Self::empty(network) };
        for ((period, recipe), &units) in plan.runs.iter() {
            *staged.lot_mut(network, period, &network.recipes[recipe]) = units;
        }
        staged
    }

    pub fn on_the_network(mut self, network: &Network) -> super::Plan {
        use crate::network::PerPeriod;
        super::Plan {
            purchases: PerPeriod::from_fn(network.periods, &network.offers, |period, offer| {
                self.purchases[period * network.offers.len() + offer.index()]
            }),
            runs: PerPeriod::from_fn(network.periods, &network.recipes, |period, recipe| {
                *self.lot_mut(network, period, &network.recipes[recipe])
            }),
        }
    }
}
