//! A bound from the calendar's totals, for the time until a large relaxation is solved. Each item must bring its
//! net need of all periods, and takes it from its cheapest lots, whatever their period.

use crate::network::{ItemId, Network, Stage, TOLERANCE};
use crate::plan::Shortfall;
use crate::solver::calendar::model::{Model, Piece, Slot};
use crate::solver::calendar::planes::Plane;
use crate::sorting::Sort;
use itertools::Itertools;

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
    let mut least = weights.cost * model.floor().cost;
    // Of the builds of each item.
    let mut starts = network.items.map(|_| 0.0);
    // Taking an item apart is charged to what it gives, alike for each unit.
    let mut recovery_prices = network.items.map(|_| 0.0);
    for (id, item) in network.items.iter() {
        let stock = network.stock_of(id);
        if item.is_taken_apart {
            let teardown = &network.runs[item.runs[0]];
            let pieces =
                (0..model.periods).filter_map(|period| model.piece(network, period, teardown.recipes[0]));
            let price = pieces.map(|piece| source(model, piece, weights).price).reduce(f64::min);
            recovery_prices[id] =
                price.unwrap_or(0.0) / teardown.gives.iter().map(|flow| flow.units).sum::<f64>();
            continue;
        }
        let built_in = stock.taken_by.iter().filter(|taker| network.run_of(taker.0).stage == Stage::Assembly);
        let users =
            built_in.map(|&(recipe, units)| (network.run_of(recipe).item, units)).unique_by(|user| user.0);
        let taken: f64 = users.map(|(user, units)| units * starts[user]).sum();
        let good = (least_wanted(network, model, id) + taken - stock.all_sure() - GIVE).max(0.0);
        let mut supplies = sources(id, true);
        supplies.extend(network.sources_of(id).map(|(core, units)| {
            let most = if network.is_only_returned(core) {
                network.stock_of(core).all_sure()
            } else {
                f64::INFINITY
            };
            Source { price: recovery_prices[core], good: units * (most + GIVE) }
        }));
        let mut makers = sources(id, false);
        if item.is_bought_ready() {
            makers.append(&mut supplies);
        }
        least += cheapest(makers, good);
        let least_starts = good / network.best_yield(id);
        match network.only_maker(id).map(|run| run.stage) {
            Some(Stage::Assembly) => starts[id] = least_starts,
            Some(Stage::Machining) => {
                let sure: f64 = item.materials.iter().map(|&stock| network.stocks[stock].all_sure()).sum();
                least += cheapest(supplies, least_starts - sure - GIVE);
            }
            _ => {}
        }
    }
    least
}

/// What an item must have delivered and have left at the end.
fn least_wanted(network: &Network, model: &Model, item: ItemId) -> f64 {
    let (stock, scope) = (network.stock_of(item), &model.scope);
    let owed = if scope.allows(network, Shortfall::Late) { scope.shortfalls.late } else { 0.0 };
    let kept =
        if scope.allows(network, Shortfall::UnderMinimum) { 0.0 } else { stock.minimum[model.periods - 1] };
    (stock.demand.iter().sum::<f64>() - owed).max(0.0) + kept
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
    sources.sort_with(|a, b| a.price.total_cmp(&b.price));
    let take = |source: &Source| {
        let taken = need.clamp(0.0, source.good);
        need -= taken;
        taken * source.price
    };
    sources.iter().map(take).sum()
}
