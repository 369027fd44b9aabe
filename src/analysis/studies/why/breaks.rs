//! Purchases that stop short of a price break, and what going on to it would do.

use super::{Change, Trials, asked_items};
use crate::analysis::studies::context::StudyContext;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::statement::Purchase;
use crate::report::Block;
use crate::text;
use itertools::Itertools;

const MOST_BREAKS: usize = 12;

/// The nearest first, each in words and as the purchase of the fewest whole packs that get a lower price.
pub fn within_reach(
    network: &Network,
    plan: &CheckedPlan,
    component: Option<usize>,
) -> Vec<(String, Change)> {
    let next = |&now: &Purchase| {
        let terms = &network.terms[(now.period, now.id)];
        let sizes = terms.price_breaks.iter().map(|step| terms.in_packs(step.from_units));
        let allowed = sizes
            .filter(|&units| now.units < units && units <= terms.max_units && terms.locked_units.is_none());
        let mut purchases = allowed.map(|units| Purchase::purchase(network, now.period, now.id, units));
        Some((now, purchases.find(|then| then.unit_cost < now.unit_cost)?))
    };
    let asked: Vec<_> = asked_items(network, component).collect();
    let is_asked = |line: &&Purchase| asked.binary_search(&network.offers[line.id].item).is_ok();
    let breaks = plan.statement().purchases.iter().filter(is_asked).filter_map(next);
    let nearest = breaks.sorted_by(|a, b| (a.1.units / a.0.units).total_cmp(&(b.1.units / b.0.units)));
    let described = |(now, then): (Purchase, Purchase)| {
        (in_words(network, &now, &then), Change::Buy { offer: now.id, period: now.period, least: then.units })
    };
    nearest.take(MOST_BREAKS).map(described).collect()
}

fn in_words(network: &Network, now: &Purchase, then: &Purchase) -> String {
    let price = |line: &Purchase| text::price(line.unit_cost, network.currency());
    let more = then.units - now.units;
    format!(
        "{} more {} of {}{} {} the price of {}, down from {}",
        text::units(more),
        if more == 1.0 { "unit" } else { "units" },
        network.offer_name(now.id),
        network.when(now.period),
        if more == 1.0 { "reaches" } else { "reach" },
        price(then),
        price(now),
    )
}

pub fn table(context: &StudyContext, base: &CheckedPlan, trials: &Trials) -> Block {
    let mut note = "The plan is solved again with enough bought to reach the break".to_owned();
    if context.network.periods > 1 {
        note += ", and the offer’s other periods as they are";
    }
    note += ". The figures are the changes.";
    super::table(
        context,
        base,
        trials,
        ["Price breaks within reach", &note, "Lock it in"],
        ["Break", "Units if reached"],
    )
}
