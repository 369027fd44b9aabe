//! The steps that each stage of a plan could take with no loss, as far as that stage alone can tell.

use super::Step;
use super::group::{Group, Lot};
use crate::network::{Activity, Item, Load, Network, OfferId, RunId};
use crate::plan::CheckedPlan;
use crate::plan::statement::Line;
use crate::solver::lot::fitting;
use crate::solver::order::adapter::product;
use crate::solver::tolerances::{SLACK, SUM_ROUND_OFF};

pub fn assembly(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    runs(network, plan, product(network)).into_iter().collect()
}

pub fn releases(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    components(network).filter_map(|item| runs(network, plan, item)).collect()
}

fn components(network: &Network) -> impl Iterator<Item = &Item> {
    network.items.values().filter(|item| item.level > 0)
}

/// The finished units that must be made or bought.
fn need(plan: &CheckedPlan, item: &Item) -> f64 {
    let balance = plan.statement().balances[(0, item.stock)];
    balance.demand + balance.taken - balance.opening
}

fn runs(network: &Network, plan: &CheckedPlan, item: &Item) -> Option<Step> {
    let lots = item.runs.iter().map(|&id| run(network, plan, id)).collect();
    Group { lots, need: need(plan, item), line: &|activity, units| Line::of(network, 0, activity, units) }
        .preferred()
}

pub fn purchases(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    let mut orders_with = network.suppliers.map(|_| 0);
    let lines = plan.statement().purchases.iter();
    lines.filter_map(|line| network.offers[line.id].fee_of).for_each(|supplier| orders_with[supplier] += 1);
    // A lot bears its supplier's fee if no other does.
    let line = |activity: Activity, units: f64| {
        let mut line = Line::of(network, 0, activity, units);
        if let Activity::Purchase(offer) = activity
            && let Some(supplier) = network.offers[offer].fee_of
            && orders_with[supplier] == usize::from(plan.lots().purchases[(0, offer)] > 0.0)
        {
            line.cost += network.suppliers[supplier].fee;
        }
        line
    };
    let steps = components(network).filter_map(|item| {
        let released = item.materials.iter().map(|&stock| plan.statement().balances[(0, stock)].taken);
        let need = if item.is_bought_ready() { need(plan, item) } else { released.sum() };
        let lots = item.offers.iter().map(|&offer| purchase(network, plan, offer)).collect();
        Group { lots, need, line: &line }.preferred()
    });
    steps.collect()
}

/// All that is bought from a supplier with a fee goes to one other, since no single lot could move without loss.
pub fn suppliers(network: &Network, plan: &CheckedPlan) -> Vec<Step> {
    let bought = |offer: OfferId| plan.lots().purchases[(0, offer)] as u64;
    let rivals = |offer: OfferId| network.items[network.offers[offer].item].offers.iter().copied();
    let mut lots_of = network.suppliers.map(|_| Vec::new());
    for &offer in network.items.values().flat_map(|item| &item.offers).filter(|&&offer| bought(offer) > 0) {
        network.offers[offer].fee_of.into_iter().for_each(|supplier| lots_of[supplier].push(offer));
    }
    let cost = |offer: OfferId, units: u64| {
        if units > 0 { Line::purchase(network, 0, offer, units as f64).cost } else { 0.0 }
    };
    let moved_to = |lots: &[OfferId], supplier: &str| {
        let mut step = Step::new();
        for &from in lots {
            let is_alike = |&offer: &OfferId| {
                network.seller(offer) == supplier
                    && network.offers[offer].material == network.offers[from].material
            };
            let to = rivals(from).find(is_alike).filter(|&to| to != from)?;
            let together = bought(from) + bought(to);
            let apart = cost(from, bought(from)) + cost(to, bought(to));
            (cost(to, together) <= apart * (1.0 + SUM_ROUND_OFF)).then_some(())?;
            step.extend([(Activity::Purchase(from), 0), (Activity::Purchase(to), together)]);
        }
        Some(step)
    };
    let steps = lots_of
        .values()
        .filter_map(|lots| rivals(*lots.first()?).find_map(|offer| moved_to(lots, network.seller(offer))));
    steps.collect()
}

/// Within the capacity that other lots leave it.
fn run(network: &Network, plan: &CheckedPlan, id: RunId) -> Lot {
    let (run, units) = (&network.runs[id], plan.lots().run_units(network, 0, id) as u64);
    let room = |load: &Load| {
        let of_others = plan.statement().loads[(0, load.resource)] - load.of(units as f64);
        network.resources[load.resource].capacity[0] - of_others + SLACK
    };
    let lot = Lot {
        activity: Activity::Run(id),
        units,
        good_share: run.good_share,
        pack: 1.0,
        least: 1.0,
        most: fitting(run, room),
        is_required: false,
    };
    locked(lot, run.lock(0))
}

/// It must arrive within the plan's lead time.
fn purchase(network: &Network, plan: &CheckedPlan, offer: OfferId) -> Lot {
    let terms = &network.terms[(0, offer)];
    let lot = Lot {
        activity: Activity::Purchase(offer),
        units: plan.lots().purchases[(0, offer)] as u64,
        good_share: terms.good_share,
        pack: terms.pack_units,
        least: terms.least_units(),
        most: terms.most_units(plan.objectives().lead_time),
        is_required: terms.is_forced(),
    };
    locked(lot, terms.locked_units)
}

fn locked(lot: Lot, lock: Option<f64>) -> Lot {
    match lock {
        Some(units) => Lot { least: units.max(1.0), most: units, is_required: units > 0.0, ..lot },
        None => lot,
    }
}
