//! Purchases that stop short of a price break, and what going on to it would do.

use super::{Change, Trials, lot};
use crate::analysis::report::Block;
use crate::analysis::studies::context::StudyContext;
use crate::network::Network;
use crate::plan::by_stage::statement::Line;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::Table;
use crate::text;

const MOST_BREAKS: usize = 12;

/// The nearest first, each in words and as the purchase of the fewest whole packs that get a lower price.
pub fn within_reach(
    network: &Network,
    plan: &CheckedPlan,
    component: Option<usize>,
) -> Vec<(String, Change)> {
    let next = |&now: &Line| {
        let offer = &network.offer_terms[lot(network, now.row, now.period)];
        let sizes = offer
            .price_breaks
            .iter()
            .map(|step| offer.pack_units * ((step.from_units - TOLERANCE) / offer.pack_units).ceil());
        let allowed = sizes
            .filter(|&units| now.units < units && units <= offer.max_units && offer.locked_units.is_none());
        let then = allowed
            .map(|units| Line::purchase(now.row, offer, units))
            .find(|then| then.unit_cost < now.unit_cost)?;
        Some((now, then))
    };
    let is_asked =
        |line: &&Line| component.is_none_or(|component| network.offers_of[component].contains(&line.row));
    let mut breaks: Vec<(Line, Line)> =
        plan.by_stage().purchases.iter().filter(is_asked).filter_map(next).collect();
    breaks.sort_by(|a, b| (a.1.units / a.0.units).total_cmp(&(b.1.units / b.0.units)));
    let described = |(now, then): (Line, Line)| {
        (in_words(network, &now, &then), Change::Buy { row: now.row, period: now.period, least: then.units })
    };
    breaks.into_iter().take(MOST_BREAKS).map(described).collect()
}

fn in_words(network: &Network, now: &Line, then: &Line) -> String {
    let price = |line: &Line| text::price(line.unit_cost, &network.plant.order.currency);
    let more = (then.units - now.units) as usize;
    format!(
        "{} of {}{} {} the price of {}, down from {}",
        text::counted(more, "more unit"),
        network.plant.row_name(Table::Offers, now.row),
        network.when(now.period),
        if more == 1 { "reaches" } else { "reach" },
        price(then),
        price(now),
    )
}

pub fn table(context: &StudyContext, base: &CheckedPlan, trials: &Trials) -> Block {
    let mut note = "The plan is solved again with enough bought to reach the break".to_owned();
    if context.network.plant.has_calendar() {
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
