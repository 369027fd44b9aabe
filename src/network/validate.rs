//! The checks that need a plant's names resolved: on each component's lots, on families, on scrap, and on locks.

use super::{Family, Network, Origin, RunId, Stage, is_multiple};
use crate::scenario::{Fault, LEAST_POSITIVE, MAX_LOT, Place, Scenario, Value, check_curves};
use crate::sorting::Sort;
use crate::text::{self, exact, quoted};
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// The time to solve one component grows quickly with its offers and routes.
const MAX_OFFERS_A_COMPONENT: usize = 500;
const MAX_ROUTES_A_COMPONENT: usize = 200;
/// Of a part below the first level, over all periods.
const MOST_NEEDED: f64 = 100.0 * MAX_LOT;
/// So that a route locked at exactly its machine's capacity passes, whatever the division rounds to.
const ROUND_OFF: f64 = 1e-9;

pub(super) fn check_lots(network: &Network) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut note =
        |origin: Origin, key, cause: String| faults.push(Fault::new(Place::Cell(origin.cell(key)), cause));
    check_components(network, &mut note);
    check_families(network, &mut note);
    check_gains(network, &mut note);
    check_needs(network, &mut note);
    (0..network.periods).for_each(|period| check_locks(network, period, &mut note));
    faults.sort_on(|fault| fault.place);
    faults.dedup_by_key(|fault| fault.place);
    faults
}

type Note<'a> = dyn FnMut(Origin, &'static str, String) + 'a;

fn check_components(network: &Network, note: &mut Note) {
    for id in network.components() {
        let item = &network.items[id];
        let routes =
            item.runs.iter().map(|&run| &network.runs[run]).filter(|run| run.stage == Stage::Machining);
        for (count, noun, most) in [
            (item.offers.len(), "offers", MAX_OFFERS_A_COMPONENT),
            (routes.clone().count(), "routes", MAX_ROUTES_A_COMPONENT),
        ] {
            if count > most {
                let cause =
                    format!("It has {count} {noun}, and Relot plans with at most {most} for one component.");
                note(item.origin, "name", cause);
            }
        }
        for route in routes.filter(|_| item.is_bought_ready()) {
            let cause =
                format!("{} is bought ready, so it can have no route.", quoted(network.item_name(id)));
            note(route.origin, "component", cause);
        }
    }
}

fn check_families(network: &Network, note: &mut Note) {
    for &(own, id) in &network.at_odds_with_family {
        let (family, currency) = (network.families[id], network.currency());
        let terms = |of: Family| {
            format!("costs {} and takes {}", text::price(of.setup_cost, currency), exact(of.setup_time))
        };
        let Origin { table, row } = family.first;
        let cause = format!(
            "A family shares one set-up on {}. This one {}, and that of {} {} {} {}.",
            network.resource_name(family.resource),
            terms(own),
            table.row_noun(),
            row + 1,
            quoted(&network.plant.row_name(table, row)),
            terms(family)
        );
        note(own.first, "family", cause);
    }
}

/// Bills and yields multiply down the levels.
fn check_needs(network: &Network, note: &mut Note) {
    let mut needs = network.items.map(|_| 0.0);
    for (id, item) in network.items.iter() {
        let users = network.users_of(id);
        let taken: f64 =
            users.iter().map(|&(user, units)| units * needs[user] / network.best_yield(user)).sum();
        needs[id] = taken + network.stock_of(id).demand.iter().sum::<f64>();
        if needs[id] > MOST_NEEDED && users.iter().any(|user| network.items[user.0].level > 0) {
            let (need, most) = (text::whole(needs[id]), text::whole(MOST_NEEDED));
            return note(
                item.origin,
                "name",
                format!(
                    "The levels above need {need} of these, and Relot plans up to {most}. Count in larger units."
                ),
            );
        }
    }
}

/// No plan would be the cheapest.
fn check_gains(network: &Network, note: &mut Note) {
    let gains = network.scrap_gains();
    for ((period, offer), terms) in network.terms.iter() {
        let (price, gain) =
            (terms.price_at(f64::INFINITY), terms.good_share * gains[network.offers[offer].item]);
        if price < gain
            && terms.locked_units.is_none()
            && terms.most_units(network.due_days[period]) > MAX_LOT
        {
            let [price, gain] = [price, gain].map(|amount| text::price(amount, network.currency()));
            let cause = format!(
                "Each costs {price} and fetches {gain} as scrap, so buying more would always pay. Give a maximum."
            );
            note(offer.origin(), "max_units", cause);
        }
    }
}

/// A lock at zero overrules a commitment. Any other must be a size that the lot could have.
fn check_locks(network: &Network, period: usize, note: &mut Note) {
    let mut note = |origin: Origin, cause: Option<String>| {
        let Some(cause) = cause else { return };
        let when = network.period_number(period).map_or(String::new(), |number| format!("Period {number}: "));
        note(origin, "locked_units", when + &cause);
    };
    let most = |run: RunId| network.most_units_alone(period, run, ROUND_OFF);
    for offer in network.offers.ids() {
        let terms = &network.terms[(period, offer)];
        let sizes = terms.min_units..=terms.max_units;
        note(offer.origin(), lock_fault(terms.locked_units, sizes, terms.pack_units, "packs"));
    }
    // A lock that a run has from its resource is the resource's to answer for.
    for (id, run) in network.runs.iter().filter(|run| run.1.lock(period).is_some()) {
        let is_typed = network.plant.get(run.origin.cell("locked_units")).in_period(period).is_some();
        let lock = run.lock(period).filter(|_| is_typed);
        let is_too_late = lock > Some(0.0) && !network.ends_in_time(period, id);
        let too_late = is_too_late.then(|| "A run that starts then would end after the calendar.".into());
        note(
            run.origin,
            too_late.or(lock_fault(lock, 0.0..=most(id) + ROUND_OFF, run.batch_units, "batches")),
        );
    }
    for resource in network.resources.values().filter(|resource| resource.lock(period).is_some()) {
        let most = resource.runs.iter().map(|&run| most(run)).fold(0.0, f64::max);
        let are_whole = resource.runs.iter().all(|&run| network.runs[run].batch_units.fract() == 0.0);
        let step = if are_whole { 1.0 } else { LEAST_POSITIVE };
        note(resource.origin, lock_fault(resource.lock(period), 0.0..=most, step, "batches"));
    }
}

fn lock_fault(lock: Option<f64>, sizes: RangeInclusive<f64>, step: f64, steps: &str) -> Option<String> {
    let units = lock.filter(|&units| units > 0.0)?;
    let [least, most] = [*sizes.start(), *sizes.end()].map(|end| exact(text::rounded(end, -6, f64::round)));
    let rule = match sizes.contains(&units) {
        true if is_multiple(units, step) => return None,
        true if step == 1.0 => "a whole number".into(),
        true => format!("whole {steps} of {}", exact(step)),
        false if sizes.end().is_infinite() => format!("0, or at least {least}"),
        false if *sizes.start() > 0.0 => format!("0, or from {least} to {most}"),
        false => format!("at most {most}"),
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
                cell.described().kind.tables().iter().any(|&other| is_unread(other))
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
