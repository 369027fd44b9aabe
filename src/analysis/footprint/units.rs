//! What one unit of each item is, whatever the plan: its weight, its pieces, and what it carries in stock.

use super::burden::{Burden, Source};
use crate::network::{ItemId, Network, OfferId, Per, Stage};
use crate::scenario::Material;

#[derive(Clone, Copy, Default)]
pub struct Unit {
    /// Absent if any part in it has none.
    pub weight_kg: Option<f64>,
    /// The parts in it that have no bill.
    pub pieces: f64,
    pub in_stock: Burden,
}

/// Its parts, each with the units that one start takes.
pub fn bill(network: &Network, item: ItemId) -> impl Iterator<Item = (ItemId, f64)> + Clone {
    let build = network.items[item]
        .runs
        .iter()
        .map(|&run| &network.runs[run])
        .find(|run| run.stage == Stage::Assembly);
    let takes = build.map_or(&[][..], |build| &network.recipes[build.recipes[0]].takes);
    takes.iter().map(|flow| (network.stocks[flow.stock].item, flow.units))
}

pub fn has_a_bill(network: &Network, item: ItemId) -> bool {
    bill(network, item).next().is_some()
}

pub fn new_offers(network: &Network, item: ItemId) -> impl Iterator<Item = OfferId> {
    network.items[item]
        .offers
        .iter()
        .copied()
        .filter(|&offer| network.offers[offer].material == Material::New)
}

pub fn of_all_items(network: &Network) -> Per<ItemId, Unit> {
    let mut units = network.items.map(|_| Unit::default());
    for id in network.along_the_flow() {
        let (item, parts) = (&network.items[id], bill(network, id).map(|(part, count)| (units[part], count)));
        let of_new_offers =
            new_offers(network, id).map(|offer| network.terms[(0, offer)].co2_kg).reduce(f64::max);
        let of_the_bill = || parts.clone().fold(0.0, |sum, (part, count)| sum + count * part.in_stock.co2());
        let in_stock = match item.stock_co2_kg {
            _ if item.is_taken_apart => Burden::default(),
            Some(given) => Burden::new(Source::Stock, given, 0.0),
            None => Burden::new(Source::Stock, of_new_offers.unwrap_or_else(of_the_bill), 0.0).estimated(),
        };
        units[id] = match has_a_bill(network, id) {
            true => Unit {
                weight_kg: parts.clone().map(|(part, count)| Some(count * part.weight_kg?)).sum(),
                pieces: parts.map(|(part, count)| count * part.pieces).sum(),
                in_stock,
            },
            false => Unit { weight_kg: item.weight_kg, pieces: 1.0, in_stock },
        };
    }
    units
}
