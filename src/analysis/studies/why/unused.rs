//! What it would cost to use an offer that the plan leaves out.

use super::{MOST_TRIALS, Trial, buying_at_least, ranked};
use crate::analysis::diagnosis::{Edit, smallest_purchase};
use crate::analysis::report::Block;
use crate::analysis::studies::context::StudyContext;
use crate::plan::sheets::Entry;
use crate::scenario::{Cell, Table};
use crate::text;

pub async fn unused_offers(context: &StudyContext<'_>, component: Option<usize>) {
    let Some(base) = context.require_plan() else { return };
    let network = context.network;
    let rows = component
        .and_then(|row| network.offers_of.get(row).cloned())
        .unwrap_or_else(|| (0..network.offers.len()).collect());
    let unused: Vec<usize> = rows
        .into_iter()
        .filter(|&row| base.lots().purchases[row] == 0 && network.offers[row].locked_units.is_none())
        .collect();
    if unused.is_empty() {
        return context.conclude(vec![Block::text(
            "Offers left unused",
            ["None: the plan uses every offer that is open to it.".to_owned()],
        )]);
    }
    let mut note =
        "The plan is solved again with at least the offer’s minimum bought. The figures are the changes."
            .to_owned();
    if unused.len() > MOST_TRIALS {
        note += &format!(
            " These are the first {MOST_TRIALS} of {}; choose a component for the others.",
            text::whole(unused.len() as f64)
        );
    }
    let mut trials = Vec::new();
    for &row in unused.iter().take(MOST_TRIALS) {
        let (lock, least) =
            (Cell::at(Table::Offers, row, "locked_units"), smallest_purchase(network, row).units);
        let outcome = context.solve(&buying_at_least(context.scenario, row, least)).await;
        let units = outcome.plan().map(|plan| plan.lots().purchases[row] as f64);
        let cells =
            vec![Entry::Text(network.row_name(Table::Offers, row)), units.map_or(Entry::Empty, Entry::whole)];
        trials.push(Trial { cells, edit: Edit::Set(vec![(lock, units)]), outcome });
        let table = || {
            vec![ranked(
                context,
                base,
                &trials,
                ["Offers left unused", &note, "Lock it in"],
                &["Offer", "Units if used"],
            )]
        };
        context.report(trials.len(), unused.len().min(MOST_TRIALS), table);
    }
}
