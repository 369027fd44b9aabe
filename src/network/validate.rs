//! The checks that need a plant's names resolved: on each component's lots, and on locks.

use super::{Network, Origin, RunId};
use crate::scenario::{Fault, Kind, Place, Scenario, Value, check_curves};
use crate::text::{exact, quoted};
use std::collections::HashSet;

/// The time to solve one component grows quickly with its offers and routes.
const MAX_OFFERS_A_COMPONENT: usize = 500;
const MAX_ROUTES_A_COMPONENT: usize = 200;
/// So that a route locked at exactly its machine's capacity passes, whatever the division rounds to.
const ROUND_OFF: f64 = 1e-9;

pub(super) fn check_lots(network: &Network) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut note =
        |origin: Origin, key, cause: String| faults.push(Fault::new(Place::Cell(origin.cell(key)), cause));
    for id in network.components() {
        let item = &network.items[id];
        for (count, noun, most) in [
            (item.offers.len(), "offers", MAX_OFFERS_A_COMPONENT),
            (item.runs.len(), "routes", MAX_ROUTES_A_COMPONENT),
        ] {
            if count > most {
                let cause =
                    format!("It has {count} {noun}, and Relot plans with at most {most} for one component.");
                note(item.origin, "name", cause);
            }
        }
        for &route in item.runs.iter().filter(|_| item.is_bought_ready()) {
            let cause =
                format!("{} is bought ready, so it can have no route.", quoted(network.item_name(id)));
            note(network.runs[route].origin, "component", cause);
        }
    }
    // A lock at zero overrules a commitment. Any other must be a size that the lot could have.
    for period in 0..network.periods {
        let mut note = |origin: Origin, cause: Option<String>| {
            let Some(cause) = cause else { return };
            let when =
                network.period_number(period).map_or(String::new(), |number| format!("Period {number}: "));
            note(origin, "locked_units", when + &cause);
        };
        let most = |run: RunId| network.most_units_alone(period, run, ROUND_OFF);
        for offer in network.offers.ids() {
            let terms = &network.terms[(period, offer)];
            note(
                offer.origin(),
                lock_fault(terms.locked_units, terms.min_units, terms.max_units, terms.pack_units),
            );
        }
        // A lock that a run has from its resource is the resource's to answer for.
        for (id, run) in network.runs.iter().filter(|run| run.1.lock(period).is_some()) {
            let is_typed = network.plant.get(run.origin.cell("locked_units")).in_period(period).is_some();
            note(run.origin, lock_fault(run.lock(period).filter(|_| is_typed), 0.0, most(id), 1.0));
        }
        for resource in network.resources.values().filter(|resource| resource.lock(period).is_some()) {
            let most = resource.runs.iter().map(|&run| most(run)).fold(0.0, f64::max);
            note(resource.origin, lock_fault(resource.lock(period), 0.0, most, 1.0));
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
