//! A bound from the calendar's totals, for the time until a large relaxation is solved. Each stage must bring its
//! net need of all periods, and takes it from its cheapest lots, whatever their period.

use super::model::{Model, Piece, Place};
use super::target::Plane;
use crate::network::Network;
use crate::network::by_stage::StockTerms;
use crate::plan::TOLERANCE;
use crate::scenario::Material;

/// Each stock may be short by the rules' tolerance, and a sum has its round-off.
const GIVE: f64 = 100.0 * TOLERANCE;

/// What a lot's good units weigh each at its largest, and how many it then has.
#[derive(Clone, Copy)]
struct Source {
    price: f64,
    good: f64,
}

/// No plan has less of the weighted sum of cost and CO₂.
pub fn least_of_totals(network: &Network, model: &Model, weights: Plane) -> f64 {
    let sources = |item: usize, is_wanted: fn(&Piece) -> bool| -> Vec<Source> {
        let pieces = model.items[item].pieces.iter().flatten().filter(|piece| is_wanted(piece));
        let lots = pieces.map(|piece| (piece.place, source(model, piece, weights))).collect::<Vec<_>>();
        // A purchase is in one of its tiers only.
        let best = |a: Source, b: Source| Source { price: a.price.min(b.price), good: a.good.max(b.good) };
        lots.chunk_by(|a, b| a.0 == b.0)
            .filter_map(|tiers| tiers.iter().map(|tier| tier.1).reduce(best))
            .collect()
    };
    let net = |gross: f64, terms: &StockTerms| {
        (gross + terms.min_stock[model.periods - 1] - terms.on_hand - GIVE).max(0.0)
    };
    let (mut least, mut starts) = (0.0, Vec::new());
    for (product, terms) in network.product_stocks.iter().enumerate() {
        let good = net(terms.given.iter().sum(), terms);
        least += cheapest(sources(product, |_| true), good);
        starts.push(good / network.best_assembly_yield(product));
    }
    // A teardown is charged to what it recovers, alike for each unit.
    let mut recovered = vec![0.0; network.plant.cores.len()];
    network.recoveries_of.iter().flatten().for_each(|&(core, units)| recovered[core] += units);
    let price_of_core = |core: usize| {
        let teardowns = sources(model.first_core + core, |_| true);
        teardowns.iter().map(|source| source.price).reduce(f64::min).unwrap_or(0.0)
    };
    let core_prices: Vec<f64> = (0..recovered.len()).map(price_of_core).collect();
    for (row, terms) in network.component_stocks.iter().enumerate() {
        let parts =
            net(network.bill_of[row].iter().map(|&(product, parts)| parts * starts[product]).sum(), terms);
        let item = model.first_component + row;
        least += cheapest(sources(item, |piece| matches!(piece.place, Place::Release(..))), parts);
        let mut supplies = sources(item, |piece| matches!(piece.place, Place::Purchase(_)));
        for &(core, units) in network.recoveries_of[row].iter().filter(|line| line.1 > 0.0) {
            let cores =
                network.core_stocks[core].on_hand + network.core_stocks[core].given.iter().sum::<f64>();
            supplies
                .push(Source { price: core_prices[core] / recovered[core], good: units * (cores + GIVE) });
        }
        let sure: f64 = Material::ALL.into_iter().map(|material| terms.all_sure_material(material)).sum();
        least += cheapest(supplies, parts / network.best_route_yield(row) - sure - GIVE);
    }
    least
}

fn source(model: &Model, piece: &Piece, weights: Plane) -> Source {
    let weight = |index: u32| {
        let variable = &model.variables[index as usize];
        weights.cost * variable.cost + weights.co2 * variable.co2
    };
    let extra = model.variables[piece.extra as usize].range.high;
    let good = piece.rate * (piece.base + extra);
    Source { price: (piece.switch.map_or(0.0, weight) + weight(piece.extra) * extra) / good, good }
}

/// What `need` weighs at least. If the sources cannot fill it, there is no plan, and any bound holds.
fn cheapest(mut sources: Vec<Source>, mut need: f64) -> f64 {
    sources.retain(|source| source.good > 0.0);
    sources.sort_by(|a, b| a.price.total_cmp(&b.price));
    let take = |source: &Source| {
        let taken = need.clamp(0.0, source.good);
        need -= taken;
        taken * source.price
    };
    sources.iter().map(take).sum()
}
