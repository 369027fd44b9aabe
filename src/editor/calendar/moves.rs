//! An earlier plan on the rows and periods of the present plant, and the lots in which the two differ.

use crate::editor::state::Shown;
use crate::network::Network;
use crate::plan::by_stage::{Plan, Release};
use crate::plan::purchase_orders::is_placed_now;
use crate::scenario::Table;
use crate::text;
use std::collections::HashMap;

#[derive(Clone, Copy)]
enum Stage {
    Purchase,
    Release,
    Assembly,
    Teardown,
}

impl Stage {
    const ALL: [Stage; 4] = [Stage::Purchase, Stage::Release, Stage::Assembly, Stage::Teardown];

    /// Of its lots in one period.
    fn count(self, network: &Network) -> usize {
        match self {
            Stage::Purchase => network.plant.offers.len(),
            Stage::Release => network.plant.routes.len(),
            Stage::Assembly => network.pairings.len(),
            Stage::Teardown => network.plant.cores.len(),
        }
    }

    fn names(self, network: &Network, row: usize) -> Vec<&str> {
        match self {
            Stage::Purchase => network.plant.row_key(Table::Offers, row),
            Stage::Release => network.plant.row_key(Table::Routes, row),
            Stage::Assembly => {
                let pairing = network.pairings[row];
                vec![network.product_name(pairing.product), &network.plant.assemblers[pairing.assembler].name]
            }
            Stage::Teardown => network.plant.row_key(Table::Cores, row),
        }
    }

    fn all_names(self, network: &Network) -> Vec<Vec<&str>> {
        (0..self.count(network)).map(|row| self.names(network, row)).collect()
    }

    fn units(self, plan: &Plan, lot: usize) -> u64 {
        match self {
            Stage::Purchase => plan.purchases[lot],
            Stage::Release => plan.releases[lot].total(),
            Stage::Assembly => plan.starts[lot],
            Stage::Teardown => plan.teardowns[lot],
        }
    }
}

/// For each lot, its place among the earlier ones. It goes by its names, or by its place if it has been renamed.
fn earlier_places(earlier: &[Vec<&str>], now: &[Vec<&str>]) -> Vec<Option<usize>> {
    let named: HashMap<_, _> = earlier.iter().zip(0..).collect();
    let places: Vec<Option<usize>> = now.iter().map(|key| named.get(key).copied()).collect();
    let is_in_step = places.iter().enumerate().all(|(place, was)| was.is_none_or(|was| was == place));
    if is_in_step && earlier.len() == now.len() { (0..now.len()).map(Some).collect() } else { places }
}

/// The plan `before` for `network`, whose work has `closed_periods`. It need not be valid there. Purchases that
/// a roll has turned into receipts are left out.
pub fn carried_over(before: &Shown, network: &Network, closed_periods: usize) -> Plan {
    let (mut lots, shift) =
        (before.plan.stage_lots().clone(), closed_periods as isize - before.closed_periods as isize);
    // As at each move of a drag.
    if std::ptr::eq(&*before.network, network) {
        return lots;
    }
    for line in before
        .plan
        .by_stage()
        .purchases
        .iter()
        .filter(|line| shift > 0 && is_placed_now(&before.network, line))
    {
        lots.purchases[line.period * before.network.plant.offers.len() + line.row] = 0;
    }
    let sources = |stage: Stage| {
        let places = earlier_places(&stage.all_names(&before.network), &stage.all_names(network));
        let count = stage.count(&before.network);
        let periods = (0..network.periods)
            .map(|period| period.checked_add_signed(shift).filter(|&was| was < before.network.periods));
        periods
            .flat_map(|period| places.iter().map(move |&place| Some(period? * count + place?)))
            .collect::<Vec<_>>()
    };
    let units = |stage: Stage| {
        sources(stage).into_iter().map(|at| at.map_or(0, |at| stage.units(&lots, at))).collect()
    };
    Plan {
        purchases: units(Stage::Purchase),
        releases: sources(Stage::Release)
            .into_iter()
            .map(|at| at.map_or(Release::default(), |at| lots.releases[at]))
            .collect(),
        starts: units(Stage::Assembly),
        teardowns: units(Stage::Teardown),
    }
}

pub struct Move {
    pub period: usize,
    stage: Stage,
    row: usize,
    pub from: f64,
    pub to: f64,
}

impl Move {
    /// "Buy new Impeller from Foundry".
    pub fn lot(&self, network: &Network) -> String {
        let names = self.stage.names(network, self.row);
        match self.stage {
            Stage::Purchase => format!("Buy {} {} from {}", names[2], names[0], names[1]),
            Stage::Release => format!("Run {} on {}", names[0], names[1]),
            Stage::Assembly => format!("Start {} on {}", names[0], names[1]),
            Stage::Teardown => format!("Tear down {}", names[0]),
        }
    }

    pub fn in_words(&self, network: &Network) -> String {
        let when = if network.plant.has_calendar() {
            format!(", {} {}", network.plant.period_noun(), self.period + 1)
        } else {
            String::new()
        };
        format!("{}{when}: {} → {}", self.lot(network), text::whole(self.from), text::whole(self.to))
    }
}

/// The earliest first, and within a period the largest.
pub fn moves(before: &Shown, now: &Shown) -> Vec<Move> {
    let (earlier, mut moves) = (carried_over(before, &now.network, now.closed_periods), Vec::new());
    for stage in Stage::ALL {
        let count = stage.count(&now.network);
        for lot in 0..count * now.network.periods {
            let [from, to] = [&earlier, now.plan.stage_lots()].map(|plan| stage.units(plan, lot) as f64);
            moves.extend((from != to).then_some(Move {
                period: lot / count,
                stage,
                row: lot % count,
                from,
                to,
            }));
        }
    }
    let size = |lot: &Move| (lot.to - lot.from).abs();
    moves.sort_by(|a, b| a.period.cmp(&b.period).then(size(b).total_cmp(&size(a))));
    moves
}
