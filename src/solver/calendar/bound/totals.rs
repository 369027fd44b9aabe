//! A bound from the calendar's totals, for the time until a large relaxation is solved. Each item must bring its
//! net need of all periods, and takes it from its cheapest lots, whatever their period.

use crate::network::{ItemId, Network, TOLERANCE};
use crate::solver::calendar::model::{Model, Piece, Slot};
use crate::solver::calendar::planes::Plane;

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
    let sources = |item: ItemId, are_purchases: bool| -> Vec<Source> {
        let pieces = model.items[item.index()].pieces.iter().flatten();
        let wanted = pieces.filter(|piece| matches!(piece.slot, Slot::Purchase(_)) == are_purchases);
        let lots: Vec<_> = wanted.map(|piece| (piece.slot, source(model, piece, weights))).collect();
        // A purchase is in one of its tiers only.
        let best = |a: Source, b: Source| Source { price: a.price.min(b.price), good: a.good.max(b.good) };
        lots.chunk_by(|a, b| a.0 == b.0)
            .filter_map(|tiers| tiers.iter().map(|tier| tier.1).reduce(best))
            .collect()
    };
    let mut least = 0.0;
    let mut starts = network.items.map(|_| 0.0);
    // Taking an item apart is charged to what it gives, alike for each unit.
    let mut recovery_prices = network.items.map(|_| 0.0);
    for (id, item) in network.items.iter() {
        let (stock, runs) = (network.stock_of(id), sources(id, false));
        if item.is_taken_apart {
            let given: f64 =
                item.runs.iter().flat_map(|&run| &network.runs[run].gives).map(|flow| flow.units).sum();
            recovery_prices[id] = runs.iter().map(|run| run.price).reduce(f64::min).unwrap_or(0.0) / given;
            continue;
        }
        let taken: f64 = network.users_of(id).iter().map(|&(user, units)| units * starts[user]).sum();
        let gross = stock.demand.iter().sum::<f64>() + taken + stock.minimum[model.periods - 1];
        let good = (gross - stock.all_sure() - GIVE).max(0.0);
        least += cheapest(runs, good);
        starts[id] = good / network.best_yield(id);
        let mut supplies = sources(id, true);
        supplies.extend(network.sources_of(id).map(|(source, units)| Source {
            price: recovery_prices[source],
            good: units * (network.stock_of(source).all_sure() + GIVE),
        }));
        let sure: f64 = item.materials.iter().map(|&stock| network.stocks[stock].all_sure()).sum();
        least += cheapest(supplies, starts[id] - sure - GIVE);
    }
    least
}

fn source(model: &Model, piece: &Piece, weights: Plane) -> Source {
    let weight = |index: u32| weights.slope(&model.variables[index as usize]);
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
