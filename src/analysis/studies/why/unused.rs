//! What it would cost to use an offer that the plan leaves out.

use super::{Change, MOST_TRIALS, Trial, Trials, lot, table};
use crate::analysis::report::Block;
use crate::analysis::studies::context::StudyContext;
use crate::analysis::studies::gaps;
use crate::network::Network;
use crate::plan::by_stage::statement::Line;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::Table;
use crate::text;

const TITLE: &str = "Offers left unused";

/// Whether an offer's smallest purchase can arrive in a period.
pub(super) fn can_arrive(network: &Network, row: usize, period: usize) -> bool {
    let terms = &network.offer_terms[lot(network, row, period)];
    let least = Line::smallest_purchase(row, terms);
    least.days <= network.due_days(period) + TOLERANCE && least.units <= terms.max_units + TOLERANCE
}

/// The offers that are not bought from and not locked throughout, in the order in which they are tried. Each has
/// the period to try it in: of those that it can arrive in, the one in which most of its component is bought.
fn unused(network: &Network, plan: &CheckedPlan, component: Option<usize>) -> Vec<(usize, usize)> {
    let (bought, mut unused) =
        (|row: usize, period: usize| plan.stage_lots().purchases[lot(network, row, period)], Vec::new());
    for (_, offers) in
        network.offers_of.iter().enumerate().filter(|own| component.is_none_or(|asked| asked == own.0))
    {
        let totals: Vec<u64> =
            (0..network.periods).map(|period| offers.iter().map(|&row| bought(row, period)).sum()).collect();
        for &row in offers.iter().filter(|&&row| (0..network.periods).all(|period| bought(row, period) == 0))
        {
            let is_free =
                |&period: &usize| network.offer_terms[lot(network, row, period)].locked_units.is_none();
            let periods = (0..network.periods).rev().filter(is_free);
            let best = periods.max_by_key(|&period| (can_arrive(network, row, period), totals[period]));
            unused.extend(best.map(|period| (row, period)));
        }
    }
    unused.sort_by_key(|offer| offer.0);
    unused
}

pub async fn unused_offers(context: &StudyContext<'_>, component: Option<usize>) -> Trials {
    let (network, mut trials) = (context.network, Trials::default());
    let Some(base) = context.require_plan() else { return trials };
    let unused = unused(network, base, component.filter(|&row| row < network.plant.components.len()));
    if unused.is_empty() {
        context.conclude(vec![Block::text(
            TITLE,
            ["None: the plan uses every offer that is open to it.".to_owned()],
        )]);
        return trials;
    }
    let mut note = format!(
        "The plan is solved again with at least the offer’s minimum bought{}. The figures are the changes.",
        if network.plant.has_calendar() { " once, in the period in which it could replace most" } else { "" }
    );
    let total = unused.len().min(MOST_TRIALS).min(context.most_solves());
    if unused.len() > total {
        let count = text::whole(unused.len() as f64);
        note += &format!(" These are the first {total} of {count}; choose a component for the others.");
    }
    let blocks = |trials: &Trials| {
        let table = table(context, base, trials, [TITLE, &note, "Lock it in"], ["Offer", "Units if used"]);
        context.with_budget(vec![table], &[gaps::EXPLANATION], &trials.untried)
    };
    context.expect_solves(total + 1);
    context.find_bound().await;
    for (done, (row, period)) in unused.into_iter().enumerate() {
        let name = network.plant.row_name(Table::Offers, row) + &network.when(period);
        if done >= total || context.lacks_time_for(1) {
            trials.untried.push(name);
            continue;
        }
        let least = Line::smallest_purchase(row, &network.offer_terms[lot(network, row, period)]).units;
        trials.tried.push(Trial::new(context, base, name, Change::Buy { row, period, least }).await);
        context.report(done + 1, total, || blocks(&trials));
    }
    context.conclude(blocks(&trials));
    trials
}
