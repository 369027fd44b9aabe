//! What it would cost to use an offer that the plan leaves out.

use super::{Change, MOST_TRIALS, Trial, Trials, asked_items, table};
use crate::analysis::studies::context::StudyContext;
use crate::analysis::studies::gaps;
use crate::network::{Network, OfferId};
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::text;

const TITLE: &str = "Offers left unused";

/// Whether an offer's smallest purchase can arrive in a period.
pub(super) fn can_arrive(network: &Network, offer: OfferId, period: usize) -> bool {
    let terms = &network.terms[(period, offer)];
    terms.least_units() <= terms.most_units(network.due_days[period])
}

/// The offers that are not bought from and not locked throughout, in the order in which they are tried. Each has
/// the period to try it in: of those that it can arrive in, the one in which most of its component is bought.
fn unused(network: &Network, plan: &CheckedPlan, component: Option<usize>) -> Vec<(OfferId, usize)> {
    let (bought, mut unused) = (&plan.lots().purchases, Vec::new());
    for offers in asked_items(network, component).map(|item| &network.items[item].offers) {
        let totals: Vec<f64> = (0..network.periods)
            .map(|period| offers.iter().map(|&offer| bought[(period, offer)]).sum())
            .collect();
        for &offer in offers.iter().filter(|&&offer| bought.of(offer).all(|&units| units == 0.0)) {
            let free = (0..network.periods)
                .rev()
                .filter(|&period| network.terms[(period, offer)].locked_units.is_none());
            let is_open = |period: usize| can_arrive(network, offer, period);
            let best =
                free.max_by(|&a, &b| is_open(a).cmp(&is_open(b)).then(totals[a].total_cmp(&totals[b])));
            unused.extend(best.map(|period| (offer, period)));
        }
    }
    unused.sort_by_key(|offer| offer.0);
    unused
}

pub async fn unused_offers(context: &StudyContext<'_>, component: Option<usize>) -> Trials {
    let (network, mut trials) = (context.network, Trials::default());
    let Some(base) = context.require_plan() else { return trials };
    let unused = unused(network, base, component);
    if unused.is_empty() {
        context
            .conclude(vec![Block::paragraph(TITLE, "None: the plan uses every offer that is open to it.")]);
        return trials;
    }
    let mut note = format!(
        "The plan is solved again with at least the offer’s minimum bought{}. The figures are the changes.",
        if network.periods > 1 { " once, in the period in which it could replace most" } else { "" }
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
    for (done, (offer, period)) in unused.into_iter().enumerate() {
        let name = network.offer_name(offer) + &network.when(period);
        if done >= total || context.lacks_time_for(1) {
            trials.untried.push(name);
            continue;
        }
        let least = network.terms[(period, offer)].least_units();
        trials.tried.push(Trial::new(context, base, name, Change::Buy { offer, period, least }).await);
        context.report(done + 1, total, || blocks(&trials));
    }
    context.conclude(blocks(&trials));
    trials
}
