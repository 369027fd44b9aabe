//! The largest lots that are worth a look. Some best plan keeps within them, so bounds under them are true.
//!
//! A lot is capped by what can still be needed from its period on, level by level. Making more can pay where it
//! uses up stock that is dearer to hold. Such a lot may also take all that a plan can have to spare: what is on
//! hand or comes back, and what minimums, packs and breaks bring in.

use crate::network::{Flow, Item, ItemId, Network, PerPeriod, Run, Stock};
use crate::solver::tolerances::SLACK;

/// More of a product can also raise the recycled share of several, with no end but capacity. Where it has
/// no capacity either, this multiple of all demand stands in for one.
const MOST_DEMANDS_FOR_A_SHARE: f64 = 100.0;

/// Of an item, from a period on.
#[derive(Clone, Copy, Default)]
pub struct Cap {
    /// The good units that its runs may make, or the units that they may take apart.
    pub good: f64,
    /// The good units that its purchases may bring.
    pub bought: f64,
    starts: f64,
}

pub fn caps(network: &Network) -> PerPeriod<ItemId, Cap> {
    let mut caps = PerPeriod::from_fn(network.periods, &network.items, |_, _| Cap::default());
    let spare = network.items.map(|item| most_to_spare(network, item));
    let has_share = network.min_recycled_share > 0.0;
    let for_share = if has_share && network.products().count() > 1 {
        MOST_DEMANDS_FOR_A_SHARE * network.demand
    } else {
        0.0
    };
    for (id, item) in network.items.iter() {
        let (stock, users) = (network.stock_of(id), network.users_of(id));
        let runs = || item.runs.iter().map(|&run| &network.runs[run]);
        let paying = runs().flat_map(|run| inputs_worth_using_up(network, run));
        let using_up =
            paying.map(|flow| spare[network.stocks[flow.stock].item] / flow.units).fold(0.0, f64::max);
        let least_yield = runs().map(|run| run.good_share).fold(1.0, f64::min);
        let locked = network.locked_starts(item);
        for period in 0..network.periods {
            // The share counts recycled parts whenever they are made, and stock as new.
            let first = if has_share { 0 } else { period };
            let taken: f64 = users.iter().map(|&(user, units)| units * caps[(first, user)].starts).sum();
            let least_stock = stock.minimum[period..].iter().copied().fold(0.0, f64::max);
            let good = match item.level {
                _ if item.is_taken_apart => {
                    ((0..=period).map(|period| stock.sure(period)).sum::<f64>() + SLACK).floor()
                }
                0 => still_needed(stock, period) + using_up + locked + for_share,
                _ => taken + least_stock * if has_share { 2.0 } else { 1.0 } + using_up,
            };
            let bought = runs().map(|run| (good + 1.0) / run.good_share).fold(good, f64::max) + locked;
            caps[(period, id)] = Cap { good, bought, starts: good / least_yield + 1.0 };
        }
    }
    caps
}

/// What a run takes, if a unit that is not needed can save more in holding than it costs.
fn inputs_worth_using_up<'a>(network: &'a Network, run: &'a Run) -> impl Iterator<Item = &'a Flow> {
    let holding = |flows: &[Flow]| {
        flows.iter().map(|flow| flow.units * network.stocks[flow.stock].holding_cost).sum::<f64>()
    };
    let inputs = run.recipes.iter().map(|&recipe| &network.recipes[recipe].takes);
    inputs
        .filter(move |takes| (holding(takes) - holding(&run.gives)) * network.periods as f64 > run.unit_cost)
        .flatten()
}

/// The most good units that demand can use from a period on.
fn still_needed(stock: &Stock, period: usize) -> f64 {
    let (mut demand, mut before, mut most) = (0.0, 0.0, 0.0_f64);
    for (index, (units, least)) in stock.demand.iter().zip(&stock.minimum).enumerate() {
        demand += units;
        if index < period {
            before = demand;
        } else {
            most = most.max(demand + least);
        }
    }
    (most - if stock.late_cost.is_some() { stock.on_hand() } else { stock.on_hand().max(before) }).max(0.0)
}

fn most_to_spare(network: &Network, item: &Item) -> f64 {
    let mut spare = network.locked_starts(item);
    for stock in item.stocks().map(|stock| &network.stocks[stock]) {
        spare += stock.all_sure() + stock.minimum.iter().copied().fold(0.0, f64::max);
        spare += network
            .recoveries(stock)
            .map(|(source, units)| units * network.stock_of(source).all_sure())
            .sum::<f64>();
    }
    for terms in item.offers.iter().flat_map(|&offer| network.terms.of(offer)) {
        let last_break = terms.price_breaks.last().map_or(0.0, |step| step.from_units);
        spare += terms
            .locked_units
            .unwrap_or((terms.min_units.max(last_break) + terms.pack_units).min(terms.max_units))
            + 1.0;
    }
    spare
}
