//! The causes that can be read off the tables without a trial.

use super::Reason;
use super::words::{MOST_NAMED, mended, stated};
use crate::network::{ItemId, Network, OfferId, RunId};
use crate::plan::TOLERANCE;
use crate::plan::statement::Purchase;
use crate::scenario::{Edit, Table};
use crate::text::{self, amount, days, whole};
use itertools::Itertools;

/// The parts of a component that stock does not cover, if the best assembler made every product.
fn parts_to_get(network: &Network, item: ItemId) -> f64 {
    let taken = |&(user, units): &(ItemId, f64)| {
        units * ((network.demand - TOLERANCE) / network.best_yield(user)).ceil()
    };
    network.users_of(item).iter().map(taken).sum::<f64>() - network.stock_of(item).on_hand()
}

fn needed_components(network: &Network) -> impl Iterator<Item = ItemId> {
    network.components().filter(|&item| parts_to_get(network, item) > TOLERANCE)
}

pub fn missing_rows(network: &Network) -> Vec<Reason> {
    let mut reasons = Vec::new();
    for id in needed_components(network) {
        let (item, name) = (&network.items[id], network.item_name(id));
        let add = |table| Edit::AddRow(table, Some(item.origin.row));
        if item.offers.is_empty() {
            let sentence = format!("{name} has no offer, so it cannot be bought.");
            reasons.push(mended(sentence, format!("Add an offer for {name}"), add(Table::Offers)));
        }
        if item.runs.is_empty() && !item.is_bought_ready() {
            let sentence = format!("{name} has no route, so no machine can make it.");
            reasons.push(match network.resources_of(&[Table::Machines]).next() {
                None => stated(sentence),
                Some(_) => mended(sentence, format!("Add a route for {name}"), add(Table::Routes)),
            });
            reasons.push(mended(
                format!("If {name} needs no machining, it can be bought ready."),
                format!("Buy {name} ready"),
                Edit::Tick(vec![item.origin.cell("bought_ready")], true),
            ));
        }
        if let (Some(&offer), Some(&run)) = (item.offers.first(), item.runs.first())
            && !item.offers.iter().any(|&offer| is_of_use(network, offer))
        {
            let (sold, place, run) =
                (network.offers[offer].material.key(), network.place(run), &network.runs[run]);
            reasons.push(mended(
                format!("{name} is sold only {sold}, and none of its routes takes {sold} material."),
                format!("Let {place} take any material"),
                Edit::Set(vec![(run.origin.cell("material"), None)]),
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
    let has_no_source =
        |product: ItemId| network.items[product].runs.is_empty() && network.items[product].offers.is_empty();
    let is_the_cause = network.plant.assemblers.is_empty() && network.products().all(has_no_source);
    is_the_cause.then_some(reason).into_iter().collect()
}

/// Whether any run takes what it brings.
fn is_of_use(network: &Network, offer: OfferId) -> bool {
    !network.stocks[network.offers[offer].into].taken_by.is_empty()
}

fn least_days(network: &Network, offer: OfferId) -> f64 {
    network.terms[(0, offer)].least_days()
}

pub fn quickest_offer(network: &Network, item: ItemId) -> Option<Purchase> {
    let smallest = network.items[item].offers.iter().map(|&offer| Purchase::smallest(network, 0, offer));
    smallest.min_by(|a, b| a.days.total_cmp(&b.days))
}

pub fn days_rounded_up(exact: f64) -> String {
    days(text::rounded(exact, -2, f64::ceil))
}

/// The committed offers whose minimum cannot arrive in time, the slowest first.
pub fn late_commitments(network: &Network) -> Vec<OfferId> {
    let is_late = |&offer: &OfferId| {
        let terms = &network.terms[(0, offer)];
        terms.locked_units.is_none()
            && terms.is_forced()
            && !Purchase::smallest(network, 0, offer).is_in_time(network)
    };
    let late = network.offers.ids().filter(is_late);
    late.sorted_by(|&a, &b| least_days(network, b).total_cmp(&least_days(network, a))).collect()
}

pub fn late_commitments_reason(network: &Network, late: &[OfferId]) -> Option<Reason> {
    let (&slowest, others) = late.split_first()?;
    let mut sentence = format!(
        "The committed minimum of {} units of {} takes {} to arrive, and the {} is due in {}.",
        amount(network.terms[(0, slowest)].min_units),
        network.offer_name(slowest),
        days_rounded_up(least_days(network, slowest)),
        if network.plant.order.production_days() > 0.0 { "material" } else { "order" },
        days(network.due_days[0]),
    );
    if !others.is_empty() {
        sentence += &format!(" The same goes for {}.", text::counted(others.len(), "more committed offer"));
    }
    let label = if others.is_empty() { "Make that offer optional" } else { "Make those offers optional" };
    let cells = late.iter().map(|offer| offer.origin().cell("committed"));
    Some(mended(sentence, label.into(), Edit::Tick(cells.collect(), false)))
}

/// The good units of an item's runs, if each has its machine to itself.
fn most_made(network: &Network, item: ItemId) -> f64 {
    let good = |&run: &RunId| network.runs[run].good_share * network.most_units_alone(0, run, TOLERANCE);
    network.items[item].runs.iter().map(good).sum()
}

/// Stages that fall short even if they have the plant to themselves.
pub fn shortages(network: &Network) -> Vec<Reason> {
    let assembled: f64 = network.products().map(|product| most_made(network, product)).sum();
    let mut causes = Vec::new();
    if assembled + TOLERANCE < network.demand {
        causes.push(format!(
            "The assemblers can finish only {} products between them.",
            whole(assembled.floor())
        ));
    }
    for item in needed_components(network) {
        causes.extend(too_little_machine_time(network, item));
        causes.extend(too_little_on_offer(network, item));
        causes.extend(nothing_in_time(network, item));
    }
    causes.extend(impossible_commitments(network));
    causes.into_iter().take(MOST_NAMED).map(stated).collect()
}

pub fn impossible_commitments(network: &Network) -> Vec<String> {
    let impossible = network.terms.iter().filter(|(_, terms)| {
        terms.committed
            && terms.locked_units.is_none()
            && terms.most_units(f64::INFINITY) + TOLERANCE < terms.min_units
    });
    let causes = impossible.take(MOST_NAMED).map(|((period, offer), terms)| {
        format!(
            "{} is committed, and no number of packs of {} lies between its minimum and its maximum{}.",
            network.offer_name(offer),
            text::units(terms.pack_units),
            network.when(period)
        )
    });
    causes.collect()
}

fn too_little_machine_time(network: &Network, id: ItemId) -> Option<String> {
    let (item, parts, made) = (&network.items[id], parts_to_get(network, id), most_made(network, id));
    (!item.is_bought_ready() && made + TOLERANCE < parts).then(|| {
        let mut loads = item.runs.iter().flat_map(|&run| &network.runs[run].loads);
        let after = if loads.any(|load| load.setup > 0.0) { " after setting up" } else { "" };
        let (name, made, parts) = (network.item_name(id), whole(made.floor()), whole(parts.ceil()));
        format!(
            "The machines for {name} can make only {made} good parts{after}, and at least {parts} are needed."
        )
    })
}

fn too_little_on_offer(network: &Network, item: ItemId) -> Option<String> {
    let needed = parts_to_get(network, item) / network.best_yield(item);
    let usable = network.items[item].offers.iter().filter(|&&offer| is_of_use(network, offer));
    let terms = usable.map(|&offer| &network.terms[(0, offer)]);
    let bought: f64 = terms.map(|terms| terms.good_share * terms.most_units(f64::INFINITY)).sum();
    (bought + TOLERANCE < needed).then(|| {
        let (name, bought, needed) = (network.item_name(item), whole(bought.floor()), whole(needed.ceil()));
        format!("The offers for {name} come to only {bought} good units, and at least {needed} are needed.")
    })
}

fn nothing_in_time(network: &Network, item: ItemId) -> Option<String> {
    let quickest = quickest_offer(network, item).filter(|line| !line.is_in_time(network))?;
    Some(format!(
        "No offer for {} arrives within {}. The quickest, from {}, takes {}.",
        network.item_name(item),
        days(network.due_days[0]),
        network.seller(quickest.id),
        days_rounded_up(quickest.days)
    ))
}
