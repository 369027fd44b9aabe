//! How large each lot may be in the export. A binary needs such a limit, and a typed capacity may be far too
//! large for one. They are more generous than the solver's, so that the export can show where those are wrong.

use crate::network::{Flow, Item, ItemId, Network, OfferId, Per, PerPeriod, Run, Stage};
use itertools::Itertools;

/// More starts can raise the recycled share without end. This multiple of the largest need stands in for one.
const NEEDS_FOR_A_SHARE: f64 = 150.0;
/// Further packs may come out even, and leave no remainder to hold. Where they are free, this many stand in for all.
const PACKS_TO_COME_OUT_EVEN: f64 = 1500.0;
/// Cores that are bought for a need leave parts to spare, which may call for more cores, and so on.
const ROUNDS_WITH_BOUGHT_CORES: usize = 3;

#[derive(Clone, Copy, Default)]
pub struct Limit {
    /// The good units that an item's runs may make from a period on, and the starts that this may take.
    pub good: f64,
    pub starts: f64,
    /// The good units that its purchases may bring for a need.
    pub bought: f64,
}

pub struct Limits<'a> {
    network: &'a Network,
    pub of: PerPeriod<ItemId, Limit>,
    gains: Per<ItemId, f64>,
}

impl<'a> Limits<'a> {
    pub fn new(network: &'a Network) -> Self {
        let of = PerPeriod::from_fn(network.periods, &network.items, |_, _| Limit::default());
        let mut limits = Self { network, of, gains: network.scrap_gains() };
        let buys_cores = network.items.values().any(|item| item.is_taken_apart && !item.offers.is_empty());
        let built = network.items.values().filter(|item| is_built(network, item)).count();
        limits.of_cores();
        limits.of_the_rest(0.0);
        let can_shift_share = network.min_recycled_share > 0.0 && network.periods * built > 1;
        let largest_need = limits.of.values().map(|limit| limit.starts).fold(0.0, f64::max);
        for _ in 0..if buys_cores { ROUNDS_WITH_BOUGHT_CORES } else { 1 } {
            limits.of_the_rest(if can_shift_share { NEEDS_FOR_A_SHARE * largest_need } else { 0.0 });
            limits.of_cores();
        }
        limits
    }

    /// Past its last break, its supplier's minimum value and any gain from scrap, more of an offer is only dearer.
    pub fn unneeded_units(&self, period: usize, id: OfferId) -> f64 {
        let network = self.network;
        let (offer, terms) = (&network.offers[id], &network.terms[(period, id)]);
        let least_value = offer.fee_of.map_or(0.0, |supplier| network.suppliers[supplier].min_order_value);
        let for_value = terms.prices().filter(|&price| price > 0.0).map(|price| least_value / price);
        let last_break = terms.price_breaks.last().map_or(0.0, |step| step.from_units);
        match terms.locked_units {
            Some(units) => units,
            None if terms.price_at(f64::INFINITY) < terms.good_share * self.gains[offer.item] => {
                terms.most_units(network.due_days[period])
            }
            None => terms.in_packs(for_value.fold(last_break.max(terms.min_units), f64::max)),
        }
    }

    fn of_cores(&mut self) {
        let network = self.network;
        let cores = || network.items.iter().filter(|item| item.1.is_taken_apart);
        for (id, core) in cores().rev() {
            let gives = runs(network, core).flat_map(|run| &run.gives);
            let wanted = gives.map(|flow| self.of[(0, network.stocks[flow.stock].item)].bought / flow.units);
            let bought = wanted.fold(0.0, f64::max) + batches(network, core) + network.locked_starts(core);
            (0..network.periods).for_each(|period| self.of[(period, id)].bought = bought);
        }
        for (id, core) in cores() {
            let bought = self.of[(0, id)].bought;
            let all = self.unwanted(core) + bought.min(network.most_on_offer(id));
            (0..network.periods)
                .for_each(|period| self.of[(period, id)] = Limit { good: all, starts: all.ceil(), bought });
        }
    }

    fn of_the_rest(&mut self, for_share: f64) {
        let network = self.network;
        let (mut spare, least_costs) = (network.items.map(|_| 0.0), network.least_unit_costs());
        for id in network.components().rev() {
            let item = &network.items[id];
            let made = inputs(network, item).map(|flow| spare[network.stocks[flow.stock].item] / flow.units);
            spare[id] =
                self.unwanted(item) + made.sum::<f64>() + network.periods as f64 * batches(network, item);
            let holding = network.stock_of(id).holding_cost * network.periods as f64;
            if holding > 0.0 {
                spare[id] +=
                    all_steps(network, item) * (holding / least_costs[id]).min(PACKS_TO_COME_OUT_EVEN);
            }
        }
        for (id, item) in network.items.iter().filter(|item| !item.1.is_taken_apart) {
            let stock = network.stock_of(id);
            let mut beyond_need = stock.minimum.iter().copied().fold(0.0, f64::max);
            if runs(network, item).any(|run| saves_holding(network, run)) {
                let of_input = |flow: &Flow| spare[network.stocks[flow.stock].item] / flow.units;
                beyond_need += inputs(network, item).map(of_input).fold(0.0, f64::max);
            }
            beyond_need += if is_built(network, item) { for_share } else { 0.0 };
            let least_yield = runs(network, item).map(|run| run.good_share).fold(1.0, f64::min);
            let largest_batch = runs(network, item).map(|run| run.batch_units).filter(|&units| units != 1.0);
            let beyond_good = network.locked_starts(item) + largest_batch.fold(0.0, f64::max);
            let users = network.users_of(id);
            for period in 0..network.periods {
                let first = if network.may_be_owed(0, item.stock) { 0 } else { period };
                let taken: f64 =
                    users.iter().map(|&(user, units)| units * self.of[(period, user)].starts).sum();
                let good = stock.demand[first..].iter().sum::<f64>() + taken + beyond_need;
                let starts = (good / least_yield).ceil() + beyond_good;
                self.of[(period, id)] = Limit { good, starts, bought: starts };
            }
        }
    }

    /// All of an item that can come without being wanted, other than by its own runs.
    fn unwanted(&self, item: &Item) -> f64 {
        let network = self.network;
        let mut units = network.locked_starts(item);
        for stock in item.stocks().map(|stock| &network.stocks[stock]) {
            units += stock.all_sure() + stock.minimum.iter().copied().fold(0.0, f64::max);
            units +=
                network.recoveries(stock).map(|(core, each)| each * self.of[(0, core)].good).sum::<f64>();
        }
        for (&offer, period) in item.offers.iter().cartesian_product(0..network.periods) {
            units +=
                self.unneeded_units(period, offer) + 2.0 * network.terms[(period, offer)].pack_units.max(1.0);
        }
        units
    }
}

fn runs<'a>(network: &'a Network, item: &'a Item) -> impl Iterator<Item = &'a Run> {
    item.runs.iter().map(|&run| &network.runs[run])
}

fn inputs<'a>(network: &'a Network, item: &'a Item) -> impl Iterator<Item = &'a Flow> {
    runs(network, item).flat_map(|run| &run.recipes).flat_map(|&recipe| &network.recipes[recipe].takes)
}

/// One of each run.
fn batches(network: &Network, item: &Item) -> f64 {
    runs(network, item).map(|run| run.batch_units).sum()
}

/// One of each pack and batch that fills or empties an item's stocks. No remainder is larger.
fn all_steps(network: &Network, item: &Item) -> f64 {
    let stocks = || item.stocks().map(|stock| &network.stocks[stock]);
    let packs = item.offers.iter().map(|&offer| network.terms[(0, offer)].pack_units);
    let given = stocks().flat_map(|stock| &stock.filled_by).map(|&(run, units)| (&network.runs[run], units));
    let taken =
        stocks().flat_map(|stock| &stock.taken_by).map(|&(recipe, units)| (network.run_of(recipe), units));
    packs.chain(given.chain(taken).map(|(run, units)| run.batch_units * units.max(1.0))).sum()
}

fn is_built(network: &Network, item: &Item) -> bool {
    runs(network, item).any(|run| run.stage == Stage::Assembly)
}

/// Whether it lowers the cost of holding at all, as it does while it runs.
fn saves_holding(network: &Network, run: &Run) -> bool {
    let holding = |flows: &[Flow]| {
        flows.iter().map(|flow| flow.units * network.stocks[flow.stock].holding_cost).sum::<f64>()
    };
    let after = if run.delay > 0 { 0.0 } else { holding(&run.gives) };
    run.recipes.iter().any(|&recipe| holding(&network.recipes[recipe].takes) > after)
}
