//! The causes that can be read off the tables without a trial.

use super::words::{MOST_NAMED, mended, stated};
use super::{Edit, Reason};
use crate::network::Network;
use crate::network::by_stage::{OfferTerms, RunTerms};
use crate::plan::TOLERANCE;
use crate::plan::by_stage::statement::Line;
use crate::scenario::{Cell, Material, Table};
use crate::text::{self, amount, days, whole};

/// The parts of a component that stock does not cover, if the best assembler made every product.
fn parts_to_get(network: &Network, row: usize) -> f64 {
    let component = &network.plant.components[row];
    component.per_product() * ((network.demand - TOLERANCE) / network.best_assembly_yield(0)).ceil()
        - component.on_hand()
}

fn needed_components(network: &Network) -> impl Iterator<Item = usize> {
    (0..network.plant.components.len()).filter(|&row| parts_to_get(network, row) > TOLERANCE)
}

pub fn missing_rows(network: &Network) -> Vec<Reason> {
    let mut reasons = Vec::new();
    for row in needed_components(network) {
        let (component, offers, routes) =
            (&network.plant.components[row], &network.offers_of[row], &network.routes_of[row]);
        let name = &component.name;
        if offers.is_empty() {
            let sentence = format!("{name} has no offer, so it cannot be bought.");
            reasons.push(mended(
                sentence,
                format!("Add an offer for {name}"),
                Edit::AddRow(Table::Offers, Some(row)),
            ));
        }
        if routes.is_empty() && !component.bought_ready() {
            let sentence = format!("{name} has no route, so no machine can make it.");
            let add = Edit::AddRow(Table::Routes, Some(row));
            reasons.push(if network.plant.machines.is_empty() {
                stated(sentence)
            } else {
                mended(sentence, format!("Add a route for {name}"), add)
            });
            reasons.push(mended(
                format!("If {name} needs no machining, it can be bought ready."),
                format!("Buy {name} ready"),
                Edit::Tick(vec![Cell::at(Table::Components, row, "bought_ready")], true),
            ));
        }
        if let (Some(&offer), Some(&route)) = (offers.first(), routes.first())
            && !offers.iter().any(|&offer| has_route_for(network, row, network.offer_terms[offer].material))
        {
            let (sold, machine) =
                (network.offer_terms[offer].material.key(), &network.plant.routes[route].machine);
            reasons.push(mended(
                format!("{name} is sold only {sold}, and none of its routes takes {sold} material."),
                format!("Let {machine} take any material"),
                Edit::Set(vec![(Cell::at(Table::Routes, route, "material"), None)]),
            ));
        }
    }
    reasons.truncate(4 * MOST_NAMED);
    reasons.extend(without_assembler(network));
    reasons
}

pub fn without_assembler(network: &Network) -> Vec<Reason> {
    let sentence = "There is no assembler, so no product can be made.".into();
    let reason = mended(sentence, "Add an assembler".into(), Edit::AddRow(Table::Assemblers, None));
    network.plant.assemblers.is_empty().then_some(reason).into_iter().collect()
}

fn has_route_for(network: &Network, component: usize, material: Material) -> bool {
    network.routes_of[component].iter().any(|&route| network.route_terms[route].takes(material))
}

/// The smallest purchase that an offer allows, other than none.
pub fn smallest_purchase(network: &Network, row: usize) -> Line {
    Line::smallest_purchase(row, &network.offer_terms[row])
}

fn largest_purchase(offer: &OfferTerms) -> f64 {
    offer.pack_units * ((offer.max_units + TOLERANCE) / offer.pack_units).floor()
}

fn is_late(network: &Network, offer: usize) -> bool {
    smallest_purchase(network, offer).days > network.plant.order.due_days() + TOLERANCE
}

fn days_to_arrive(network: &Network, offer: usize) -> String {
    days(text::rounded(smallest_purchase(network, offer).days, -2, f64::ceil))
}

/// The committed offers whose minimum cannot arrive in time, the slowest first. A calendar excuses them.
pub fn late_commitments(network: &Network) -> Vec<usize> {
    let is_forced =
        |offer: &OfferTerms| offer.committed && offer.locked_units.is_none() && offer.min_units > TOLERANCE;
    let mut late: Vec<usize> = (0..network.plant.offers.len())
        .filter(|&row| {
            !network.plant.has_calendar() && is_forced(&network.offer_terms[row]) && is_late(network, row)
        })
        .collect();
    let days = |row: usize| smallest_purchase(network, row).days;
    late.sort_by(|&a, &b| days(b).total_cmp(&days(a)));
    late
}

pub fn late_commitments_reason(network: &Network, late: &[usize]) -> Option<Reason> {
    let (&slowest, others) = late.split_first()?;
    let mut sentence = format!(
        "The committed minimum of {} units of {} takes {} to arrive, and the order is due in {}.",
        amount(network.offer_terms[slowest].min_units),
        network.plant.row_name(Table::Offers, slowest),
        days_to_arrive(network, slowest),
        days(network.plant.order.due_days()),
    );
    if !others.is_empty() {
        sentence += &format!(" The same goes for {}.", text::counted(others.len(), "more committed offer"));
    }
    let label = if others.is_empty() { "Make that offer optional" } else { "Make those offers optional" };
    let cells = late.iter().map(|&row| Cell::at(Table::Offers, row, "committed"));
    Some(mended(sentence, label.into(), Edit::Tick(cells.collect(), false)))
}

/// The good units of a run that has its machine to itself.
fn most_made(run: &RunTerms) -> f64 {
    let time = run.capacity - run.setup_time + TOLERANCE;
    if time < run.time_per_unit { 0.0 } else { run.good_share * (time / run.time_per_unit).floor() }
}

/// Stages that fall short even if they have the plant to themselves.
pub fn shortages(network: &Network) -> Vec<Reason> {
    let assembled: f64 = network.assembler_terms.iter().map(most_made).sum();
    let mut causes = Vec::new();
    if assembled + TOLERANCE < network.demand {
        causes.push(format!(
            "The assemblers can finish only {} products between them.",
            whole(assembled.floor())
        ));
    }
    for row in needed_components(network) {
        causes.extend(too_little_machine_time(network, row));
        causes.extend(too_little_on_offer(network, row));
        causes.extend(nothing_in_time(network, row));
    }
    causes.extend(impossible_commitments(network));
    causes.into_iter().take(MOST_NAMED).map(stated).collect()
}

pub fn impossible_commitments(network: &Network) -> Vec<String> {
    let is_impossible = |offer: &OfferTerms| {
        offer.committed
            && offer.locked_units.is_none()
            && largest_purchase(offer) + TOLERANCE < offer.min_units
    };
    let lots = network.offer_terms.iter().enumerate().filter(|lot| is_impossible(lot.1));
    let cause = |(lot, offer): (usize, &OfferTerms)| {
        format!(
            "{} is committed, and no number of packs of {} lies between its minimum and its maximum{}.",
            network.plant.row_name(Table::Offers, lot % network.plant.offers.len()),
            whole(offer.pack_units),
            network.when(lot / network.plant.offers.len())
        )
    };
    lots.take(MOST_NAMED).map(cause).collect()
}

fn too_little_machine_time(network: &Network, row: usize) -> Option<String> {
    let (component, parts) = (&network.plant.components[row], parts_to_get(network, row));
    let routes = || network.routes_of[row].iter().map(|&route| &network.route_terms[route]);
    let made: f64 = routes().map(most_made).sum();
    (!component.bought_ready() && made + TOLERANCE < parts).then(|| {
        let after = if routes().any(|route| route.setup_time > 0.0) { " after setting up" } else { "" };
        let (name, made, parts) = (&component.name, whole(made.floor()), whole(parts.ceil()));
        format!(
            "The machines for {name} can make only {made} good parts{after}, and at least {parts} are needed."
        )
    })
}

fn too_little_on_offer(network: &Network, row: usize) -> Option<String> {
    let yields = network.routes_of[row].iter().map(|&route| network.route_terms[route].good_share);
    let (component, needed) =
        (&network.plant.components[row], parts_to_get(network, row) / yields.reduce(f64::max).unwrap_or(1.0));
    let offers = network.offers_of[row].iter().map(|&offer| &network.offer_terms[offer]);
    let usable =
        offers.filter(|offer| component.bought_ready() || has_route_for(network, row, offer.material));
    let bought: f64 = usable.map(|offer| offer.good_share * largest_purchase(offer)).sum();
    (bought + TOLERANCE < needed).then(|| {
        let (name, bought, needed) = (&component.name, whole(bought.floor()), whole(needed.ceil()));
        format!("The offers for {name} come to only {bought} good units, and at least {needed} are needed.")
    })
}

fn nothing_in_time(network: &Network, row: usize) -> Option<String> {
    let days_of = |offer: usize| smallest_purchase(network, offer).days;
    let quickest =
        network.offers_of[row].iter().copied().min_by(|&a, &b| days_of(a).total_cmp(&days_of(b)))?;
    is_late(network, quickest).then(|| {
        format!(
            "No offer for {} arrives within {}. The quickest, from {}, takes {}.",
            network.plant.components[row].name,
            days(network.plant.order.due_days()),
            network.plant.offers[quickest].supplier,
            days_to_arrive(network, quickest)
        )
    })
}
