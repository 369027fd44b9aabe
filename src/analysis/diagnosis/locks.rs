//! Locks that leave no plan, each in one period.

use super::Reason;
use super::words::{MOST_NAMED, mended};
use crate::network::Network;
use crate::scenario::{Cell, Edit};
use crate::text::{self, listed};
use itertools::Itertools;

#[derive(Clone, Copy, PartialEq)]
pub struct Lock {
    cell: Cell,
    period: usize,
}

/// Those of one cell come together.
pub fn all(network: &Network) -> Vec<Lock> {
    let cells = network.plant.locks().into_iter();
    let lots = cells.cartesian_product(0..network.periods).map(|(cell, period)| Lock { cell, period });
    lots.filter(|lock| network.plant.get(lock.cell).in_period(lock.period).is_some()).collect()
}

/// It leaves each cell's other periods as they are.
pub fn release(network: &Network, locks: &[Lock]) -> Edit {
    let of_cell = |own: &[Lock]| {
        let mut values: Vec<_> =
            (0..network.periods).map(|period| network.plant.get(own[0].cell).in_period(period)).collect();
        own.iter().for_each(|lock| values[lock.period] = None);
        Edit::of_periods(own[0].cell, values)
    };
    Edit::All(locks.chunk_by(|a, b| a.cell == b.cell).map(of_cell).collect())
}

pub fn reason(network: &Network, locks: &[Lock]) -> Reason {
    let name =
        |lock: &Lock| network.plant.row_name(lock.cell.table, lock.cell.row) + &network.when(lock.period);
    let names = text::first_few(locks.iter().map(name), MOST_NAMED, "more lot");
    let sentence = match &names[..] {
        [name] if network.periods > 1 => format!("The lock on {name} leaves no plan."),
        _ if network.periods > 1 => format!("The locks on {} leave no plan.", listed(&names)),
        _ => format!("The overrides leave no plan. There is one without those on {}.", listed(&names)),
    };
    mended(sentence, format!("Release {}", text::counted(locks.len(), "lock")), release(network, locks))
}
