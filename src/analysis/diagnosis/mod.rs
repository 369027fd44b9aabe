//! Why a scenario has no plan, and the least change that gives it one. Every change offered has been
//! tried: a checked plan exists with it.

mod causes;
mod limits;
mod locks;
mod order_values;
mod shortfalls;
#[cfg(test)]
mod tests;
mod trials;
mod words;

#[cfg(test)]
pub use causes::late_commitments;

use super::actions;
use crate::network::Network;
use crate::report::Remedy;
use crate::scenario::{Cell, Edit, Plant, Table, UNCERTAINTY_FIELDS, Value};
use crate::solver::{Engine, Meter};
use limits::Limit;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use trials::Trials;

/// More single changes than this, of one kind, would be a list and not advice.
const MOST_ALTERNATIVES: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub sentence: String,
    pub remedy: Option<Remedy>,
}

/// `network` must be proven to have no plan. Trials stop after `seconds`, and what they have shown stands.
pub async fn explain(network: &Network, seconds: f64, meter: &Meter) -> Vec<Reason> {
    if !Engine::of(network).ends_by_proof() {
        return explain_by_shortfalls(network, seconds, meter).await;
    }
    // The limits are tried against the quantity that is planned for, as if that were the demand.
    let demand = Cell::at(Table::Order, 0, "demand");
    let keys = UNCERTAINTY_FIELDS
        .iter()
        .flat_map(|(_, fields)| fields.iter().map(|field| field.1))
        .chain(["safety_margin"]);
    let extras: Vec<Cell> = keys
        .map(|key| Cell::at(Table::Order, 0, key))
        .filter(|&cell| network.plant.get(cell) != Value::Absent)
        .collect();
    let mut plant = Plant::clone(&network.plant);
    plant.set(demand, Value::Number(network.demand));
    extras.iter().for_each(|&cell| plant.set(cell, Value::Absent));
    let certain = Network::new(Arc::new(plant)).ok();

    let mut reasons = explain_certain(certain.as_ref().unwrap_or(network), seconds, meter).await;
    for reason in reasons.iter_mut().filter(|_| !extras.is_empty()) {
        if let Some(Remedy { label, edit: Edit::Set(values), .. }) = &mut reason.remedy
            && values.iter().any(|&(cell, _)| cell == demand)
        {
            values.extend(extras.iter().map(|&cell| (cell, None)));
            reason.sentence += " The demand here includes what is added for uncertainty and safety.";
            *label += ", with nothing added";
        }
    }
    reasons
}

/// Where a trial of each limit would take too long. Each remedy brings its plan.
async fn explain_by_shortfalls(network: &Network, seconds: f64, meter: &Meter) -> Vec<Reason> {
    let trials = Trials::new(network, seconds, meter);
    let expedited = actions::that_give_a_plan(network, None, seconds / 5.0, meter)
        .await
        .into_iter()
        .take(MOST_ALTERNATIVES);
    let mut reasons = match trials.locks_to_release().await {
        Some(locks) => vec![locks::reason(network, &locks)],
        None => causes_but_locks(network, &trials, seconds, meter).await,
    };
    let may_be_late =
        network.period_number(0).is_some() && !network.allows_shortfalls && network.plant.locks().is_empty();
    if may_be_late && trials.try_edit(&Edit::allowing_shortfalls()).await.is_ok() {
        reasons.push(words::late_instead());
    }
    for Reason { remedy, .. } in &mut reasons {
        // A row that the user has yet to fill in can have no plan.
        *remedy = remedy.take().and_then(|remedy| match remedy.edit {
            Edit::AddRow(..) => Some(remedy),
            _ => Some(Remedy { plan: Some(trials.plan_for(&remedy.edit)?), ..remedy }),
        });
    }
    // An order that is on its way is the first thing to try, and a sentence with no remedy is the cause.
    let causes = reasons.iter().take_while(|reason| reason.remedy.is_none()).count();
    reasons.splice(
        causes..causes,
        expedited.map(|message| Reason { sentence: message.sentence, remedy: message.remedy }),
    );
    reasons
}

async fn causes_but_locks(
    network: &Network,
    trials: &Trials<'_>,
    seconds: f64,
    meter: &Meter,
) -> Vec<Reason> {
    let mut limits = vec![Limit::DueDate, Limit::Co2Cap, Limit::Co2Target, Limit::RecycledShare];
    limits.retain(|limit| network.plant.get(limit.cell()) != Value::Absent);
    let mut reasons = causes::without_assembler(network);
    reasons.extend(causes::impossible_commitments(network).into_iter().map(words::stated));
    let late = causes::late_commitments_reason(network, &causes::late_commitments(network));
    reasons.extend(late.map(|reason| words::stated(reason.sentence)));
    reasons.extend(order_values::reason(network, trials).await);
    reasons.extend(shortfalls::explain(network, trials, meter.deadline(seconds / 2.0), meter).await);
    for limit in trials.that_mend_alone(&limits, MOST_ALTERNATIVES).await {
        reasons.push(words::single(network, &trials.least_easing(limit, &[]).await));
    }
    if reasons.is_empty() {
        reasons.extend(words::together(network, &trials.least_easings_together(&limits).await));
    }
    if reasons.is_empty() { vec![words::unexplained()] } else { reasons }
}

async fn explain_certain(network: &Network, seconds: f64, meter: &Meter) -> Vec<Reason> {
    let missing = causes::missing_rows(network);
    if !missing.is_empty() {
        return missing;
    }
    let trials = Trials::new(network, seconds, meter);
    if let Some(locks) = trials.locks_to_release().await {
        return vec![locks::reason(network, &locks)];
    }
    let mut causes = causes::shortages(network);
    let late = causes::late_commitments(network);
    if let Some(reason) = causes::late_commitments_reason(network, &late) {
        let mends = trials.has_plan_with_optional(&late).await;
        causes.push(Reason { remedy: reason.remedy.filter(|_| mends), ..reason });
    }

    let (of_order, of_plant): (Vec<Limit>, Vec<Limit>) =
        Limit::all(network).into_iter().partition(|limit| limit.is_of_the_order());
    let mut singles = Vec::new();
    for group in of_order.chunks(1).chain([&of_plant[..]]) {
        for limit in trials.that_mend_alone(group, MOST_ALTERNATIVES).await {
            singles.push(trials.least_easing(limit, &[]).await);
        }
    }
    // A planner knows the order best, so its changes lead; within each kind, the smallest.
    singles.sort_by(|a, b| a.rank().total_cmp(&b.rank()));
    causes.extend(words::conflict(network, &singles));
    let mut reasons: Vec<Reason> = singles.iter().map(|single| words::single(network, single)).collect();
    reasons.splice(reasons.len().min(1)..reasons.len().min(1), causes);

    // Ordering less is the last thing that a planner wants to hear, so it never stands alone.
    if singles.iter().all(|single| single.limit == Limit::Demand) {
        let others: Vec<Limit> =
            of_plant.into_iter().chain(of_order).filter(|&limit| limit != Limit::Demand).collect();
        reasons.extend(words::together(network, &trials.least_easings_together(&others).await));
    }
    if reasons.is_empty() {
        reasons.push(words::unexplained());
    }
    reasons
}

pub fn sentences(reasons: &[Reason]) -> Vec<String> {
    reasons.iter().map(|reason| reason.sentence.clone()).collect()
}
