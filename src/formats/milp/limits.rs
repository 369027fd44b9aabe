//! How large each lot may be in the export. A binary needs such a limit, and a typed capacity may be far too
//! large for one. They are more generous than the solver's, so that the export can show where those are wrong.

use crate::network::{Item, ItemId, Network, PerPeriod};

/// More starts can raise the recycled share without end. This multiple of all demand stands in for one.
const DEMANDS_FOR_A_SHARE: f64 = 100.0;

#[derive(Clone, Copy, Default)]
pub struct Limit {
    /// The good units that an item's runs may make from a period on, and the starts that this may take.
    pub good: f64,
    pub starts: f64,
}

pub fn limits(network: &Network) -> PerPeriod<ItemId, Limit> {
    let mut limits = PerPeriod::from_fn(network.periods, &network.items, |_, _| Limit::default());
    let spare = network.items.map(|item| most_to_spare(network, item));
    // The share counts a recycled part whenever it comes.
    let has_share = network.min_recycled_share > 0.0;
    let can_shift_share = has_share && (network.periods > 1 || network.products().count() > 1);
    for (id, item) in network.items.iter() {
        let stock = network.stock_of(id);
        let mut beyond_need = stock.minimum.iter().copied().fold(0.0, f64::max);
        beyond_need += using_up_stock(network, item, |taken| spare[taken]);
        beyond_need +=
            if can_shift_share && item.level == 0 { DEMANDS_FOR_A_SHARE * network.demand } else { 0.0 };
        let least_yield = item.runs.iter().map(|&run| network.runs[run].good_share).fold(1.0, f64::min);
        let (users, locked) = (network.users_of(id), network.locked_starts(item));
        for period in 0..network.periods {
            let first = if has_share || stock.late_cost.is_some() { 0 } else { period };
            let taken: f64 = users.iter().map(|&(user, units)| units * limits[(first, user)].starts).sum();
            let good = match item.is_taken_apart {
                true => stock.all_sure(),
                false => stock.demand[first..].iter().sum::<f64>() + taken + beyond_need,
            };
            limits[(period, id)] = Limit { good, starts: (good / least_yield).ceil() + locked };
        }
    }
    limits
}

/// The starts that would use up all that is to spare of an input, if that lowers the cost of holding at all.
fn using_up_stock(network: &Network, item: &Item, spare: impl Fn(ItemId) -> f64) -> f64 {
    let mut most = 0.0_f64;
    for recipe in item.runs.iter().flat_map(|&run| &network.runs[run].recipes) {
        let (takes, gives) = (&network.recipes[*recipe].takes, &network.run_of(*recipe).gives);
        let [before, after] = [takes, gives].map(|flows| {
            flows.iter().map(|flow| flow.units * network.stocks[flow.stock].holding_cost).sum::<f64>()
        });
        if before > after {
            most = takes
                .iter()
                .map(|flow| spare(network.stocks[flow.stock].item) / flow.units)
                .fold(most, f64::max);
        }
    }
    most
}

/// All of an item that can be there without being wanted.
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
            .unwrap_or(terms.in_packs(last_break).max(terms.least_units()) + terms.pack_units);
    }
    spare
}
