//! What a lot is for and what a demand waits for, in a planner's words.

use super::{Cover, Situation};
use crate::network::{Activity, Network, OfferId, StockId};
use crate::plan::TOLERANCE;
use crate::plan::pegging::{Node, Pegging};
use crate::text;
use itertools::Itertools;

const MOST_NAMED: usize = 2;
/// Less than this share of a lot is left over by rounding, and not worth a word.
const LEAST_LEFT_OVER: f64 = 0.25;

/// The earliest first.
pub fn covers(network: &Network, pegging: &Pegging, lot: Node) -> Vec<Cover> {
    let cover = |(node, units): (Node, f64)| {
        let Node::Demand(period, stock) = node else { return None };
        let item = network.item_name(network.stocks[stock].item).into();
        Some(Cover { item, period: period + 1, units: text::to_decimals(units, 4) })
    };
    pegging.served_by(lot).into_iter().filter_map(cover).collect()
}

/// " For 10 Pump and 5 Valve in week 2." It also says what no demand needs.
pub fn purpose(
    situation: Situation,
    pegging: &Pegging,
    (period, activity): (usize, Activity),
    covers: &[Cover],
) -> String {
    let (network, mut words) = (situation.network, String::new());
    if let Some((first, last)) = covers.iter().map(|cover| cover.period).minmax().into_option() {
        let total = |item: &String| {
            covers.iter().filter(|cover| cover.item == *item).map(|cover| cover.units).sum::<f64>()
        };
        let items = covers.iter().map(|cover| &cover.item).unique();
        let most = if items.clone().count() == MOST_NAMED + 1 { MOST_NAMED + 1 } else { MOST_NAMED };
        let named = text::first_few(
            items.map(|item| format!("{} {item}", in_whole_units(total(item)))),
            most,
            "more item",
        );
        let noun = network.plant.period_noun();
        let when = match network.period_number(0) {
            None => String::new(),
            Some(_) if first == last => format!(" in {noun} {first}"),
            Some(_) => format!(" in {noun}s {first} to {last}"),
        };
        words = format!(" For {}{when}.", text::listed(&named));
    }
    let units = pegging.units(Node::Lot(period, activity));
    let unneeded = units - pegging.units_for_demand(Node::Lot(period, activity));
    if unneeded >= (LEAST_LEFT_OVER * units).max(units.min(1.0) - TOLERANCE)
        && let Some(reason) = reason_for_surplus(situation, pegging, (period, activity))
    {
        let which =
            if covers.is_empty() { "them".into() } else { format!("{} of them", in_whole_units(unneeded)) };
        words += &format!(" No demand takes {which}: {reason}.");
    }
    words
}

/// Yields make fractions of what planners count in pieces.
fn in_whole_units(units: f64) -> String {
    text::whole(units.max(1.0))
}

/// Nothing for scrapping, which is for no demand in any case.
fn reason_for_surplus(
    Situation { network, .. }: Situation,
    pegging: &Pegging,
    (period, activity): (usize, Activity),
) -> Option<String> {
    let filled = |activity: Activity| -> Vec<StockId> {
        match activity {
            Activity::Purchase(offer) => vec![network.offers[offer].into],
            Activity::Run(run) => network.runs[run].gives.iter().map(|flow| flow.stock).collect(),
        }
    };
    let name = |stock: StockId| network.item_name(network.stocks[stock].item);
    let (own, lot) = (*filled(activity).first()?, Node::Lot(period, activity));
    let later = pegging
        .served_by(lot)
        .into_iter()
        .filter_map(|(node, _)| if let Node::Lot(_, later) = node { Some(later) } else { None });
    let with_a_minimum = [activity]
        .into_iter()
        .chain(later)
        .flat_map(filled)
        .find(|&stock| network.stocks[stock].minimum.last() > Some(&0.0));
    let units = pegging.units(lot);
    let unneeded = units - pegging.units_for_demand(lot);
    let keeping_up = |stock: StockId| format!("they keep up the minimum stock of {}", name(stock));
    if network.stocks[own].minimum.last() >= Some(&(unneeded / 2.0)) {
        return Some(keeping_up(own));
    }
    let by_terms = match activity {
        _ if network.lock(period, activity).is_some() => Some("you have fixed the quantity".into()),
        Activity::Purchase(offer) => terms_behind_surplus(network, (period, offer), units, unneeded),
        Activity::Run(run) => {
            let batch = network.runs[run].batch_units;
            (unneeded < batch).then(|| format!("it runs in batches of {}", text::units(batch)))
        }
    };
    let otherwise = || match activity {
        Activity::Purchase(_) => "they are left in stock when the calendar ends".into(),
        _ if network.has_free_stock(network.stocks[own].item) => {
            format!("the holding cost of {} is blank, so the plan counts its stock as free", name(own))
        }
        _ => format!("{} costs less to hold than what it is made from", name(own)),
    };
    Some(by_terms.or(with_a_minimum.map(keeping_up)).unwrap_or_else(otherwise))
}

fn terms_behind_surplus(
    network: &Network,
    lot @ (_, offer): (usize, OfferId),
    units: f64,
    unneeded: f64,
) -> Option<String> {
    let has_least_value =
        network.offers[offer].fee_of.is_some_and(|id| network.suppliers[id].min_order_value > 0.0);
    Some(match &network.terms[lot] {
        terms if terms.committed && units <= terms.least_units() => "you are committed to them".into(),
        terms if units <= terms.least_units() => "it is the least that can be ordered".into(),
        terms if unneeded < terms.pack_units => {
            format!("they come in packs of {}", text::units(terms.pack_units))
        }
        terms if terms.price_at(units) < terms.price_at(units - unneeded) => {
            "they reach a lower price".into()
        }
        _ => has_least_value.then_some("they make up the supplier’s minimum order")?.into(),
    })
}

/// A line for each node that a lot serves, or that a demand waits for.
pub fn steps(network: &Network, pegging: &Pegging, nodes: &[(Node, f64)]) -> Vec<String> {
    let when = |period: usize| network.plant.period_in_words(period);
    let name = |stock: StockId| {
        let material = network.stocks[stock]
            .material
            .map_or(String::new(), |material| format!(", {} material", material.key()));
        format!("{}{material}", network.item_name(network.stocks[stock].item))
    };
    let step = |&(node, units): &(Node, f64)| {
        let what = match node {
            Node::OnHand(stock) => format!("On hand: {}", name(stock)),
            Node::Receipt(period, stock) => {
                let rows = (0..network.open_orders.len()).filter(|&row| {
                    network.open_orders[row] == Some(period) && network.open_order_stocks[row] == stock
                });
                let references = rows
                    .filter_map(|row| network.plant.open_orders[row].reference.as_ref())
                    .map(|number| format!(", {number}"));
                format!("Expected in {}: {}{}", when(period), name(stock), references.unique().join(""))
            }
            Node::Lot(period, activity @ Activity::Purchase(_)) => {
                format!("{}, due in {}", network.instruction(activity), when(period))
            }
            Node::Lot(period, activity) => format!("{} in {}", network.instruction(activity), when(period)),
            Node::Demand(period, stock) => format!("Demand for {} in {}", name(stock), when(period)),
        };
        let [part, all] = [units, pegging.units(node)].map(|units| text::trimmed(units, 1));
        if part == all { format!("{what}: all {all}") } else { format!("{what}: {part} of {all}") }
    };
    nodes.iter().map(step).collect()
}
