//! The checks that need a plant's names resolved: on each component's lots, and on locks.

use super::{Network, RunTerms};
use crate::scenario::{Cell, Fault, Kind, Place, Scenario, Table, Value, check_curves};
use crate::text::{exact, quoted};
use std::collections::HashSet;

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
    for (row, component) in network.plant.components.iter().enumerate() {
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
    let most =
        |run: &RunTerms| ((run.capacity - run.setup_time + ROUND_OFF) / run.time_per_unit).floor().max(0.0);
    for period in 0..network.periods {
        let mut note = |table, row, cause: Option<String>| {
            let when = if network.plant.has_calendar() && cause.is_some() {
                format!("Period {}: ", period + 1)
            } else {
                String::new()
            };
            cause.into_iter().for_each(|cause| note(table, row, "locked_units", format!("{when}{cause}")))
        };
        for (row, offer) in network.in_period(&network.offer_terms, period).iter().enumerate() {
            note(
                Table::Offers,
                row,
                lock_fault(offer.locked_units, offer.min_units, offer.max_units, offer.pack_units),
            );
        }
        for (row, route) in network.in_period(&network.route_terms, period).iter().enumerate() {
            note(Table::Routes, row, lock_fault(route.locked_units, 0.0, most(route), 1.0));
        }
        for (row, teardown) in network.in_period(&network.teardown_terms, period).iter().enumerate() {
            note(Table::Cores, row, lock_fault(teardown.locked_units, 0.0, most(teardown), 1.0));
        }
        for (pairing, run) in network.pairings.iter().zip(network.in_period(&network.assembler_terms, period))
        {
            let Some(row) = pairing.build else { continue };
            let lock = network.plant.get(Cell::at(Table::Builds, row, "locked_units")).in_period(period);
            note(Table::Builds, row, lock_fault(lock, 0.0, most(run), 1.0));
        }
        for (row, &lock) in network
            .in_period(&network.assembler_locks, period)
            .iter()
            .enumerate()
            .filter(|lock| lock.1.is_some())
        {
            let builds = network.pairings.iter().zip(network.in_period(&network.assembler_terms, period));
            let most = builds
                .filter(|build| build.0.assembler == row)
                .map(|build| most(build.1))
                .fold(0.0, f64::max);
            note(Table::Assemblers, row, lock_fault(lock, 0.0, most, 1.0));
        }
    }
    faults.sort_by_key(|fault| fault.place);
    faults.dedup_by_key(|fault| fault.place);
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

impl Scenario {
    /// The plant with its names resolved, or every mistake in the scenario.
    pub fn validate(&self) -> Result<Network, Vec<Fault>> {
        let in_curves = check_curves(&self.goals);
        match Network::new(self.plant.clone()) {
            Ok(network) if in_curves.is_empty() => Ok(network),
            Ok(_) => Err(in_curves),
            Err(in_tables) => Err([in_tables, in_curves].concat()),
        }
    }

    /// Adds what validation finds to the faults of reading, but for what merely follows from those.
    pub fn with_other_faults(&self, mut unread: Vec<Fault>) -> Vec<Fault> {
        let places: HashSet<Place> = unread.iter().map(|fault| fault.place).collect();
        let is_unread = |table| places.contains(&Place::Table(table));
        let follows = |place: Place| match place {
            Place::Cell(cell) => {
                matches!(cell.described().kind, Kind::Reference(other) if is_unread(other))
                    || places.contains(&place)
                    || places.contains(&Place::Table(cell.table)) && self.plant.get(cell) == Value::Absent
                    || places.contains(&Place::Row(cell.table, cell.row))
                        && self.plant.row_key(cell.table, cell.row).contains(&"")
            }
            Place::Curve(goal) => self.goals[goal].points.is_empty(),
            _ => places.contains(&place),
        };
        unread.extend(self.validate().err().into_iter().flatten().filter(|fault| !follows(fault.place)));
        unread
    }
}
