//! The cheapest change that is shown to ease a shortfall. A plan already takes any dearer supplier, substitute or
//! overtime that helps, so what is left is to lift whatever keeps it from them.

use super::Message;
use super::trials::{Trials, Tried, share_cut};
use crate::network::{Activity, Network, ResourceId};
use crate::plan::bottlenecks::Cause;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::report::Remedy;
use crate::report::shortfalls::Spell;
use crate::scenario::{CapacityUnit, Cell, Edit};
use crate::text;
use itertools::Itertools;

const MOST_CAUSES_TRIED: usize = 4;
/// A machine is tried with this share more, of which the remedy asks only for what its plan uses.
const MORE_CAPACITY: f64 = 0.5;

struct Candidate {
    tried: Tried,
    words: String,
    /// Whether the scenario says what the change itself costs.
    is_priced: bool,
}

/// Its sentence, and the edit with its plan.
pub async fn cheapest(
    trials: &Trials<'_>,
    spell: &Spell,
    causes: &[Cause],
    expedited: &[(Message, Tried)],
) -> Option<(String, Remedy)> {
    let network = trials.situation.network;
    let short = |plan: &CheckedPlan| -> f64 {
        let lacks = plan.all_lacks(network).into_iter().filter(|lack| lack.item == spell.first.item);
        lacks
            .filter(|lack| (spell.first.period..=spell.last_period).contains(&lack.period))
            .map(|lack| lack.units(spell.kind))
            .sum()
    };
    let before = short(&trials.base);
    let helps = |plan: &CheckedPlan| {
        short(plan) < before - TOLERANCE && plan.shortfalls().compare(trials.base.shortfalls()).is_le()
    };
    let of_order = |(message, tried): &(Message, Tried)| {
        let order = message.reference.clone().unwrap_or(format!("the open order of {}", message.item));
        Candidate { tried: tried.clone(), words: format!("expedite {order}"), is_priced: true }
    };
    let mut candidates = expedited.iter().filter(|(_, tried)| helps(&tried.plan)).map(of_order).collect_vec();
    let liftable = causes.iter().copied().filter(|&cause| lifting(network, cause, None).is_some());
    let liftable = liftable.unique_by(|&cause| cell_of(network, cause)).take(MOST_CAUSES_TRIED).collect_vec();
    for group in liftable.chunks(1).chain((liftable.len() > 1).then_some(&liftable[..])) {
        if group.len() > 1 && !candidates.is_empty() {
            break;
        }
        let lifted = |plan: Option<&CheckedPlan>| {
            group.iter().filter_map(|&cause| lifting(network, cause, plan)).collect_vec()
        };
        let edit = |lifts: &[Lift]| Edit::All(lifts.iter().map(|lift| lift.edit.clone()).collect());
        if let Some(Tried { plan, .. }) =
            trials.after(edit(&lifted(None)), &[trials.base.lots()]).await.filter(|tried| helps(&tried.plan))
        {
            let lifts = lifted(Some(&plan));
            let checked = network
                .edited(&edit(&lifts))
                .and_then(|edited| CheckedPlan::new(&edited, plan.lots().clone()).ok());
            candidates.extend(checked.filter(|_| !lifts.is_empty()).map(|plan| Candidate {
                tried: Tried { edit: edit(&lifts), plan },
                words: text::listed(&lifts.iter().map(|lift| &lift.words).collect_vec()),
                is_priced: lifts.iter().all(|lift| lift.is_priced),
            }));
        }
    }
    let merit = |own: &Candidate| {
        (!own.is_priced, short(&own.tried.plan) > TOLERANCE, own.tried.plan.objectives().cost)
    };
    let Candidate { tried, words, is_priced } = candidates
        .into_iter()
        .min_by(|a, b| merit(a).partial_cmp(&merit(b)).unwrap_or(std::cmp::Ordering::Equal))?;
    let effect = match short(&tried.plan) {
        ..=TOLERANCE => "ends it".into(),
        left => {
            format!("cuts it by at least {}", share_cut(before, left))
        }
    };
    let besides = if is_priced { "" } else { ", without the price of the change itself" };
    Some((
        format!("Remedy: {words}. That {effect}, and {}{besides}.", trials.cost_in_words(&tried.plan)),
        tried.remedy("Apply the remedy"),
    ))
}

struct Lift {
    edit: Edit,
    words: String,
    is_priced: bool,
}

fn has_overtime(network: &Network, resource: ResourceId, period: usize) -> bool {
    let origin = network.resources[resource].origin;
    origin.table.column("overtime_cost").is_some()
        && network.plant.get(origin.cell("overtime_cost")).in_period(period).is_some()
}

fn cell_of(network: &Network, cause: Cause) -> Option<Cell> {
    match cause {
        Cause::Locked(activity, _) => network.lock_cell(activity),
        Cause::Full(resource, period) => {
            let key = if has_overtime(network, resource, period) { "max_overtime" } else { "capacity" };
            Some(network.resources[resource].origin.cell(key))
        }
        Cause::AtMaximum(offer, _) => Some(offer.origin().cell("max_units")),
        Cause::LeadTime(offer, _) => Some(offer.origin().cell("lead_days")),
        Cause::UsedUp(_) | Cause::Duration(_) => None,
    }
}

/// Without `plan`, a generous change to try. With it, the least that this plan needs, if it needs any.
fn lifting(network: &Network, cause: Cause, plan: Option<&CheckedPlan>) -> Option<Lift> {
    let cell = cell_of(network, cause)?;
    let values =
        || (0..network.periods).map(|period| network.plant.get(cell).in_period(period)).collect_vec();
    let with = |period: usize, value: Option<f64>| {
        let mut values = values();
        values[period] = value;
        Edit::of_periods(cell, values)
    };
    let when = |period: usize| network.plant.period_in_words(period);
    Some(match cause {
        Cause::Locked(activity, period) => {
            let verb = if matches!(activity, Activity::Purchase(_)) { "buy" } else { "run" };
            Lift {
                edit: with(period, None),
                words: format!("{verb} more {} in {} after all", network.name(activity), when(period)),
                is_priced: true,
            }
        }
        Cause::Full(resource, period) => {
            let (most, limit) = (network.resources[resource].most_load(period), values()[period]?);
            let usual = network.resources[resource]
                .capacity
                .iter()
                .copied()
                .filter(|own| own.is_finite())
                .fold(most, f64::max);
            let more = plan.map_or(MORE_CAPACITY * usual, |plan| {
                text::rounded(
                    plan.statement().loads[(period, resource)] - most - TOLERANCE / 2.0,
                    -1,
                    f64::ceil,
                )
            });
            let unit = network.capacity_unit(network.resources[resource].origin);
            let amount = format!(
                "{} more{}",
                text::trimmed(more, 1),
                if unit == CapacityUnit::Units { String::new() } else { format!(" {}", unit.key()) }
            );
            let is_priced = has_overtime(network, resource, period);
            let words = format!(
                "{amount} of {} on {} in {}",
                if is_priced { "overtime" } else { "capacity" },
                network.resource_name(resource),
                when(period)
            );
            (more > 0.0).then_some(Lift {
                edit: with(period, Some(text::to_decimals(limit + more, 6))),
                words,
                is_priced,
            })?
        }
        Cause::AtMaximum(offer, period) => {
            let units = plan.map(|plan| plan.lots().purchases[(period, offer)]);
            let words = format!(
                "ask {} for {} {} in {}, past its limit",
                network.seller(offer),
                text::units(units.unwrap_or(0.0)),
                network.goods(offer),
                when(period)
            );
            (plan.is_none() || units > values()[period]).then(|| Lift {
                edit: with(period, units),
                words,
                is_priced: true,
            })?
        }
        Cause::LeadTime(offer, period) => {
            let terms = &network.terms[(period, offer)];
            let days = (network.due_days[period] - (terms.least_days() - terms.lead_days)).floor();
            let is_used = plan.is_none_or(|plan| plan.lots().purchases[(period, offer)] > 0.0);
            let words = format!(
                "ask {} to deliver {} in {}",
                network.seller(offer),
                network.goods(offer),
                text::days(days)
            );
            (is_used && (1.0..terms.lead_days).contains(&days)).then_some(Lift {
                edit: Edit::Set(vec![(cell, Some(days))]),
                words,
                is_priced: false,
            })?
        }
        Cause::UsedUp(_) | Cause::Duration(_) => return None,
    })
}
