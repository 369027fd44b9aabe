//! The checks that need a plant's names resolved: on each component's lots, and on locks.

use super::{Cell, Fault, Network, Place, Table};
use crate::sort;
use crate::text::{exact, quoted};

/// The time to solve one component grows quickly with its offers and routes.
const MAX_OFFERS_A_COMPONENT: usize = 500;
const MAX_ROUTES_A_COMPONENT: usize = 200;
/// So that a route locked at exactly its machine's capacity passes, whatever the division rounds to.
const ROUND_OFF: f64 = 1e-9;

pub(super) fn check_lots(network: &Network) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut note = |table, row, key, cause: String| {
        faults.push(Fault::new(Place::Cell(Cell::at(table, row, key)), cause))
    };
    for (row, component) in network.components.iter().enumerate() {
        let (offers, routes) = (network.offers_of[row].len(), network.routes_of[row].len());
        for (count, noun, most) in
            [(offers, "offers", MAX_OFFERS_A_COMPONENT), (routes, "routes", MAX_ROUTES_A_COMPONENT)]
        {
            if count > most {
                let cause =
                    format!("It has {count} {noun}, and Relot plans with at most {most} for one component.");
                note(Table::Components, row, "name", cause);
            }
        }
        for &route in network.routes_of[row].iter().filter(|_| component.bought_ready()) {
            let cause = format!("{} is bought ready, so it can have no route.", quoted(&component.name));
            note(Table::Routes, route, "component", cause);
        }
    }
    // A lock at zero overrules a commitment. Any other must be a size that the lot could have.
    for (row, offer) in network.offer_terms.iter().enumerate() {
        let cause = lock_fault(offer.locked_units, offer.min_units, offer.max_units, offer.pack_units);
        cause.into_iter().for_each(|cause| note(Table::Offers, row, "locked_units", cause));
    }
    for (table, runs) in
        [(Table::Routes, &network.route_terms), (Table::Assemblers, &network.assembler_terms)]
    {
        for (row, run) in runs.iter().enumerate() {
            let most = ((run.capacity - run.setup_time + ROUND_OFF) / run.time_per_unit).floor().max(0.0);
            let cause = lock_fault(run.locked_units, 0.0, most, 1.0);
            cause.into_iter().for_each(|cause| note(table, row, "locked_units", cause));
        }
    }
    sort::by(&mut faults, |a, b| a.place.cmp(&b.place));
    faults
}

fn lock_fault(lock: Option<f64>, least: f64, most: f64, pack: f64) -> Option<String> {
    let units = lock.filter(|&units| units > 0.0)?;
    let rule = match (least..=most).contains(&units) {
        true if (units / pack).fract() == 0.0 => return None,
        true => format!("whole packs of {}", exact(pack)),
        false if most.is_infinite() => format!("0, or at least {}", exact(least)),
        false if least > 0.0 => format!("0, or from {} to {}", exact(least), exact(most)),
        false => format!("at most {}", exact(most)),
    };
    Some(format!("Must be {rule}."))
}
