//! Purchases that stop short of a price break, and what going on to it would do.

use super::{Trial, buying_at_least, ranked};
use crate::analysis::diagnosis::Edit;
use crate::analysis::report::Block;
use crate::analysis::studies::context::StudyContext;
use crate::plan::sheets::Entry;
use crate::plan::statement::Line;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Cell, Network, Table};
use crate::{sort, text};

const MOST_BREAKS: usize = 12;

/// A purchase as planned, and at the fewest whole packs that get a lower price.
pub struct NextBreak {
    now: Line,
    then: Line,
}

/// The nearest first.
pub fn within_reach(network: &Network, plan: &CheckedPlan) -> Vec<NextBreak> {
    let next = |&now: &Line| {
        let offer = &network.offer_terms[now.row];
        let sizes = offer
            .price_breaks
            .iter()
            .map(|step| offer.pack_units * ((step.from_units - TOLERANCE) / offer.pack_units).ceil());
        let allowed = sizes
            .filter(|&units| now.units < units && units <= offer.max_units && offer.locked_units.is_none());
        let then = allowed
            .map(|units| Line::purchase(now.row, offer, units))
            .find(|then| then.unit_cost < now.unit_cost)?;
        Some(NextBreak { now, then })
    };
    let mut breaks: Vec<NextBreak> = plan.statement().purchases.iter().filter_map(next).collect();
    sort::by(&mut breaks, |a, b| (a.then.units / a.now.units).total_cmp(&(b.then.units / b.now.units)));
    breaks.truncate(MOST_BREAKS);
    breaks
}

pub async fn try_out(context: &StudyContext<'_>, NextBreak { now, then }: &NextBreak) -> Trial {
    let network = context.network;
    let price = |line: &Line| text::price(line.unit_cost, &network.order.currency);
    let more = (then.units - now.units) as usize;
    let sentence = format!(
        "{} of {} {} the price of {}, down from {}",
        text::counted(more, "more unit"),
        network.row_name(Table::Offers, now.row),
        if more == 1 { "reaches" } else { "reach" },
        price(then),
        price(now),
    );
    let outcome = context.solve(&buying_at_least(context.scenario, now.row, then.units)).await;
    let units = outcome.plan().map(|plan| plan.lots().purchases[now.row] as f64);
    let edit = Edit::Set(vec![(Cell::at(Table::Offers, now.row, "locked_units"), units)]);
    Trial { cells: vec![Entry::Text(sentence), units.map_or(Entry::Empty, Entry::whole)], edit, outcome }
}

pub fn table(context: &StudyContext, base: &CheckedPlan, trials: &[Trial]) -> Block {
    let note = "The plan is solved again with enough bought to reach the break. The figures are the changes.";
    ranked(
        context,
        base,
        trials,
        ["Price breaks within reach", note, "Lock it in"],
        &["Break", "Units if reached"],
    )
}
