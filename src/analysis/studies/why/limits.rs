//! The limits that a plan has reached, each eased a little.

use super::reached::{Direction, EASING, Reached, limits_reached};
use super::{Change, MOST_TRIALS, Trial, Trials, breaks, table};
use crate::analysis::studies::context::StudyContext;
use crate::analysis::studies::gaps;
use crate::network::Network;
use crate::report::Block;
use crate::scenario::Unit;
use crate::text;

const TITLE: &str = "What holds this plan back";

fn eased(network: &Network, limit: Reached) -> (String, Change) {
    /// Keeps a tenth of 3,000 from being rounded up to 301.
    const ROUND_OFF: f64 = 1e-12;
    let from_and_to = |period: usize| {
        let now = network.plant.get(limit.cell).in_period(period).unwrap_or_default();
        let fine = text::magnitude(now.max(0.01)) - 2;
        let grain = match limit.cell.described().kind.unit() {
            Some(Unit::Days | Unit::Share) => fine,
            Some(Unit::Load) if now.fract() != 0.0 => fine.min(0),
            _ => 0,
        };
        let eased = match limit.eases {
            Direction::Down => text::rounded(now * (1.0 - EASING) * (1.0 + ROUND_OFF), grain, f64::floor),
            Direction::Up => {
                text::rounded(now * (1.0 + EASING) * (1.0 - ROUND_OFF), grain, f64::ceil).max(1.0)
            }
            Direction::ToSingleUnits => 1.0,
        };
        [now, eased]
    };
    let values = match &limit.periods[..] {
        [] => vec![from_and_to(0)],
        periods => periods.iter().copied().map(from_and_to).collect(),
    };
    (limit.sentence, Change::Ease { cell: limit.cell, periods: limit.periods, values })
}

/// The limits, and the price breaks that are within reach: of the plant, or those that bear on one component.
pub async fn limits(context: &StudyContext<'_>, component: Option<usize>) -> [Trials; 2] {
    let (network, mut trials) = (context.network, [Trials::default(), Trials::default()]);
    let Some(base) = context.require_plan() else { return trials };
    let limits: Vec<_> =
        limits_reached(network, base, component).into_iter().map(|limit| eased(network, limit)).collect();
    let mut changes = [limits, breaks::within_reach(network, base, component)];
    let mut note = format!(
        "Each limit that the plan has reached is eased by 10 %{}, and the plan is solved again. The figures are the changes.",
        if network.periods > 1 { " in the periods named" } else { "" }
    );
    // Where time is short, the breaks keep a quarter of it.
    let most = MOST_TRIALS.min(context.most_solves() - changes[1].len().min(context.most_solves() / 4));
    if changes[0].len() > most {
        let count = text::whole(changes[0].len() as f64);
        note += &format!(" Of {count} such limits, the {most} on the largest lots are tried.");
        trials[0].untried.extend(changes[0].drain(most..).map(|change| change.0));
    }
    let blocks = |[eased, reached]: &[Trials; 2]| {
        let of_limits = match eased.tried.len() + eased.untried.len() {
            0 => Block::paragraph(TITLE, "No capacity, order size or date is at its limit."),
            _ => table(context, base, eased, [TITLE, &note, "Ease it"], ["Limit", "Eased"]),
        };
        let of_breaks = (!reached.tried.is_empty()).then(|| breaks::table(context, base, reached));
        let tables = [of_limits].into_iter().chain(of_breaks).collect();
        context.with_budget(tables, &[gaps::EXPLANATION], &[&eased.untried[..], &reached.untried].concat())
    };
    let total = changes[0].len() + changes[1].len();
    context.expect_solves(total + 1);
    context.find_bound().await;
    let changes =
        changes.into_iter().enumerate().flat_map(|(kind, list)| list.into_iter().map(move |one| (kind, one)));
    for (done, (kind, (name, change))) in changes.enumerate() {
        if context.lacks_time_for(1) {
            trials[kind].untried.push(name);
        } else {
            trials[kind].tried.push(Trial::new(context, base, name, change).await);
            context.report(done + 1, total, || blocks(&trials));
        }
    }
    context.conclude(blocks(&trials));
    trials
}
