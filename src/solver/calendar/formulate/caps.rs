//! The largest lots that are worth a look. Some best plan keeps within them, so bounds under them are true.
//!
//! A lot is capped by what can still be needed from its period on, level by level. More can pay in five ways:
//!
//! - a run uses up stock that is dearer to hold, and may then take all that a plan can have to spare;
//! - such a run takes further packs, until they come out even and leave no remainder to hold;
//! - a purchase reaches a minimum, a break or a supplier's minimum value;
//! - a core fetches more as scrap than it costs;
//! - further builds from recycled parts raise the recycled share.

use crate::network::{Flow, Item, ItemId, Network, OfferId, Per, PerPeriod, Run, Share, Stage, Stock};
use crate::solver::tolerances::UNLIMITED;

/// Nothing but capacity ends what builds can add to the share. They may take this many times the parts that
/// are needed, which is enough unless the most recycled build is within a hundredth of the share itself.
const MOST_NEEDS_FOR_A_SHARE: f64 = 100.0;

/// Where further lots are free, nothing ends the search for some that come out even. This many are enough for
/// sizes and yields of three digits.
const MOST_LOTS_TO_COME_OUT_EVEN: f64 = 1000.0;

/// Of an item, from a period on.
#[derive(Clone, Copy, Default)]
pub struct Cap {
    /// The good units that its runs may make, or the units that they may take apart.
    pub good: f64,
    /// The good units that its purchases may bring for a need.
    pub bought: f64,
    starts: f64,
}

pub struct Caps<'a> {
    network: &'a Network,
    pub of: PerPeriod<ItemId, Cap>,
    scrap_gains: Per<ItemId, f64>,
    /// The parts that builds may take for the recycled share alone.
    parts_for_share: f64,
}

impl<'a> Caps<'a> {
    pub fn new(network: &'a Network) -> Self {
        let of = PerPeriod::from_fn(network.periods, &network.items, |_, _| Cap::default());
        let mut caps = Self { network, of, scrap_gains: network.scrap_gains(), parts_for_share: 0.0 };
        caps.take_apart();
        caps.make();
        caps.parts_for_share = caps.parts_for_share();
        if caps.parts_for_share > 0.0 {
            caps.make();
        }
        // A core that is bought for one part leaves others to spare, and using those up may call for more cores.
        if network.items.values().any(|item| item.is_taken_apart && !item.offers.is_empty()) {
            caps.take_apart();
            caps.make();
            caps.take_apart();
        }
        caps
    }

    /// The units of an offer that can pay whatever is needed, beyond its own minimum and its breaks.
    pub fn worth_buying(&self, period: usize, id: OfferId) -> f64 {
        let network = self.network;
        let (offer, terms) = (&network.offers[id], &network.terms[(period, id)]);
        let last_break = terms.price_breaks.last().map_or(0.0, |step| step.from_units);
        let gain = terms.good_share * self.scrap_gains[offer.item];
        let least_value = offer.fee_of.map_or(0.0, |supplier| network.suppliers[supplier].min_order_value);
        let units = if terms.price_at(f64::INFINITY) < gain {
            f64::INFINITY
        } else if least_value > 0.0 || gain > 0.0 {
            let least_price = terms.prices().filter(|&price| price > 0.0).fold(f64::INFINITY, f64::min);
            last_break.max(least_value / least_price)
        } else {
            return 0.0;
        };
        terms.locked_units.unwrap_or(units.min(terms.most_units(network.due_days[period])))
    }

    /// Of the items that are made, from the products down.
    fn make(&mut self) {
        let (network, spare) = (self.network, self.spare());
        for (id, item) in network.items.iter().filter(|item| !item.1.is_taken_apart) {
            let users = network.users_of(id);
            let runs = || item.runs.iter().map(|&run| &network.runs[run]);
            let paying = runs().flat_map(|run| inputs_worth_using_up(network, run));
            let using_up =
                paying.map(|flow| spare[network.stocks[flow.stock].item] / flow.units).fold(0.0, f64::max);
            let beyond_need = using_up + self.starts_for_share(item) + network.locked_starts(item);
            let least_yield = runs().map(|run| run.good_share).fold(1.0, f64::min);
            let batch = runs().map(|run| run.batch_units).fold(1.0, f64::max);
            for period in 0..network.periods {
                let taken: f64 =
                    users.iter().map(|&(user, units)| units * self.of[(period, user)].starts).sum();
                let good = (taken + still_needed(network, item, period) + beyond_need).min(UNLIMITED);
                let bought = runs().map(|run| (good + batch) / run.good_share).fold(good, f64::max);
                self.of[(period, id)] = Cap { good, bought, starts: good / least_yield + batch };
            }
        }
    }

    /// A core is bought for what it gives, and all that there is of it may be taken apart.
    fn take_apart(&mut self) {
        let network = self.network;
        let cores = || network.items.iter().filter(|item| item.1.is_taken_apart);
        for (id, item) in cores().rev() {
            let runs = || item.runs.iter().map(|&run| &network.runs[run]);
            let batch = runs().map(|run| run.batch_units).fold(1.0, f64::max);
            for period in 0..network.periods {
                let wanted =
                    |flow: &Flow| self.of[(period, network.stocks[flow.stock].item)].bought / flow.units;
                let most = runs().flat_map(|run| &run.gives).map(wanted).fold(0.0, f64::max);
                self.of[(period, id)].bought = (most + batch + network.locked_starts(item)).min(UNLIMITED);
            }
        }
        for (id, item) in cores() {
            let stock = network.stock_of(id);
            let for_needs = if item.offers.is_empty() { 0.0 } else { self.of[(0, id)].bought };
            let mut there = (for_needs + self.spare_of_offers(item)).min(network.most_on_offer(id));
            for period in 0..network.periods {
                there += stock.sure(period);
                let recovered =
                    network.recoveries(stock).map(|(core, units)| units * self.of[(period, core)].good);
                self.of[(period, id)].good = (there + recovered.sum::<f64>()).min(UNLIMITED);
            }
        }
    }

    /// All of each component that a plan can have without wanting it.
    fn spare(&self) -> Per<ItemId, f64> {
        let network = self.network;
        let (mut spare, least_costs) = (network.items.map(|_| 0.0), network.least_unit_costs());
        for id in network.components().rev() {
            let item = &network.items[id];
            let mut units = network.locked_starts(item)
                + self.spare_of_offers(item)
                + to_come_out_even(network, item, least_costs[id]);
            for stock in item.stocks().map(|stock| &network.stocks[stock]) {
                units += stock.all_sure() + stock.minimum.iter().copied().fold(0.0, f64::max);
                let recovered = network.recoveries(stock);
                units += recovered
                    .map(|(core, each)| each * self.of[(network.periods - 1, core)].good)
                    .sum::<f64>();
            }
            for run in item.runs.iter().map(|&run| &network.runs[run]) {
                // Its own material is counted above, and has nothing here yet.
                let inputs = run.recipes.iter().flat_map(|&recipe| &network.recipes[recipe].takes);
                units += inputs
                    .map(|flow| spare[network.stocks[flow.stock].item] / flow.units)
                    .fold(0.0, f64::max);
                units += run.batch_units * network.periods as f64;
            }
            spare[id] = units.min(UNLIMITED);
        }
        spare
    }

    fn spare_of_offers(&self, item: &Item) -> f64 {
        let network = self.network;
        let of_lot = |period: usize, offer: OfferId| {
            let terms = &network.terms[(period, offer)];
            let last_break = terms.price_breaks.last().map_or(0.0, |step| step.from_units);
            let most =
                terms.min_units.max(last_break).max(self.worth_buying(period, offer)) + terms.pack_units;
            terms.locked_units.unwrap_or(most.min(terms.max_units)) + 1.0
        };
        item.offers
            .iter()
            .flat_map(|&offer| (0..network.periods).map(move |period| of_lot(period, offer)))
            .sum()
    }

    /// With one item built in one period, more starts only thin the recycled parts out.
    fn parts_for_share(&self) -> f64 {
        let (network, share) = (self.network, self.network.min_recycled_share);
        let built = || network.items.iter().filter(|item| parts_a_start(network, item.1) > 0.0);
        if share == 0.0 || network.periods * built().count() <= 1 {
            return 0.0;
        }
        let needed: f64 =
            built().map(|(id, item)| parts_a_start(network, item) * self.of[(0, id)].starts).sum();
        // Even builds that are all recycled take `share / (1 - share)` times that. None can reach a share of all.
        needed * if share < 1.0 { MOST_NEEDS_FOR_A_SHARE.max(2.0 / (1.0 - share)) } else { 0.0 }
    }

    fn starts_for_share(&self, item: &Item) -> f64 {
        let parts = parts_a_start(self.network, item);
        if parts > 0.0 { self.parts_for_share / parts } else { 0.0 }
    }
}

/// The further units of an item that cost less than holding a remainder of it would.
fn to_come_out_even(network: &Network, item: &Item, least_cost: f64) -> f64 {
    let stock = &network.stocks[item.stock];
    let packs = item.offers.iter().map(|&offer| network.terms[(0, offer)].pack_units);
    let given = item.stocks().flat_map(|stock| &network.stocks[stock].filled_by);
    let given = given.map(|&(run, units)| network.runs[run].batch_units * units.max(1.0));
    let taken = stock.taken_by.iter().map(|&(recipe, units)| network.run_of(recipe).batch_units * units);
    let remainder = packs.chain(given).fold(0.0, f64::max) + taken.fold(0.0, f64::max);
    let holding = stock.holding_cost * network.periods as f64;
    if holding > 0.0 { remainder * (holding / least_cost).min(MOST_LOTS_TO_COME_OUT_EVEN) } else { 0.0 }
}

/// Through all levels. Zero for an item that is not built.
fn parts_a_start(network: &Network, item: &Item) -> f64 {
    let build = item.runs.iter().map(|&run| &network.runs[run]).find(|run| run.stage == Stage::Assembly);
    let parts = |flow: &Flow| match network.stocks[flow.stock].share {
        Share::SubAssembly { parts } => parts * flow.units,
        _ => flow.units,
    };
    build.iter().flat_map(|build| &network.recipes[build.recipes[0]].takes).map(parts).sum()
}

/// What a run takes, if a unit that is not needed can save more in holding than it costs. Nothing is held while it runs.
fn inputs_worth_using_up<'a>(network: &'a Network, run: &'a Run) -> impl Iterator<Item = &'a Flow> {
    let holding = |flows: &[Flow]| {
        flows.iter().map(|flow| flow.units * network.stocks[flow.stock].holding_cost).sum::<f64>()
    };
    let saving = move |takes: &[Flow]| {
        let (before, after) = (holding(takes), holding(&run.gives));
        before * run.delay as f64 + (before - after).max(0.0) * (network.periods - run.delay) as f64
    };
    let inputs = run.recipes.iter().map(|&recipe| &network.recipes[recipe].takes);
    inputs.filter(move |takes| saving(takes) > run.unit_cost).flatten()
}

/// The most good units that an item's own demand and its minimum can use from a period on.
fn still_needed(network: &Network, item: &Item, period: usize) -> f64 {
    let stock @ Stock { demand, minimum, .. } = &network.stocks[item.stock];
    let (mut so_far, mut before, mut most) = (0.0, 0.0, 0.0_f64);
    for (index, (units, least)) in demand.iter().zip(minimum).enumerate() {
        so_far += units;
        if index < period {
            before = so_far;
        } else {
            most = most.max(so_far + least);
        }
    }
    // Runs may have taken what was on hand.
    let on_hand = if stock.taken_by.is_empty() { stock.on_hand() } else { 0.0 };
    (most - if network.may_be_owed(0, item.stock) { on_hand } else { on_hand.max(before) }).max(0.0)
}
