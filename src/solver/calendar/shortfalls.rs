//! For a calendar with no plan: how little capacity can be broken, and how few parts can lack.

use super::clock::Clock;
use super::formulate::formulate;
use super::lp::{Ending, Lp};
use super::mip::Mip;
use super::model::{Breach, Model, Role};
use super::scope::Scope;
use super::solution::{Lots, Solution};
use crate::network::{ItemId, Network, ResourceId};
use crate::plan::Plan;
use crate::solver::Deadline;

/// Parts from nowhere would make up for any machine, so they count for this many times more.
const WEIGHT_OF_PARTS: f64 = 100.0;
/// An item from nowhere would hide the parts that it lacks, so it counts for this many times all of them.
const WEIGHT_OF_A_LEVEL: f64 = 30.0;
/// Beyond this, the simplex method would lose the lighter breaches.
const MOST_WEIGHT: f64 = 1e8;

/// A smaller breach is the simplex method's round-off.
const LEAST_BREACH: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub enum Scarce {
    Capacity(ResourceId),
    Parts(ItemId),
}

pub struct Lack {
    pub of: Scarce,
    pub period: usize,
    pub amount: f64,
}

/// Breaches cost, and the earlier the more.
fn programme(network: &Network, model: &Model) -> Lp {
    let (mut lp, mut weights) = (model.lp(), network.items.map(|_| WEIGHT_OF_PARTS));
    for id in network.items.ids().rev() {
        for (user, _) in network.users_of(id) {
            weights[user] = (weights[user] + WEIGHT_OF_A_LEVEL * weights[id]).min(MOST_WEIGHT);
        }
    }
    let costs = model.variables.iter().map(|variable| {
        let earliness = 2.0 - f64::from(variable.period) / model.periods as f64;
        match variable.role {
            Role::Breach(Breach::Stock(stock)) => {
                weights[network.stocks[stock].item] * earliness / variable.size
            }
            Role::Breach(_) => earliness / variable.size,
            // Only so that no set-up takes time for nothing.
            Role::Switch => 1e-4,
            _ => 0.0,
        }
    });
    lp.set_costs(&costs.collect::<Vec<_>>(), true);
    lp
}

/// What lacks even if lots may be fractions and pay a part of their set-ups, so that none of it comes from rounding.
pub async fn relaxed_lacks(network: &Network, deadline: Deadline) -> Vec<Lack> {
    let model = formulate(network, Scope { overloads: true, ..Scope::default() });
    let mut lp = programme(network, &model);
    if !matches!(Clock::until(deadline).solve(&mut lp, f64::INFINITY).await, Ok(Ending::Optimal)) {
        return Vec::new();
    }
    let lacks = model.variables.iter().enumerate().filter_map(|(index, variable)| {
        let of = match variable.role {
            Role::Breach(Breach::Capacity(resource)) => Scarce::Capacity(resource),
            Role::Breach(Breach::Stock(stock)) => Scarce::Parts(network.stocks[stock].item),
            _ => return None,
        };
        Some(Lack { of, period: variable.period as usize, amount: lp.value(index) })
    });
    lacks.filter(|lack| lack.amount > LEAST_BREACH).collect()
}

/// The plan is not valid for `network`. Its statement shows where it falls short, and that is as late as it can be.
pub async fn nearest_plan(network: &Network, deadline: Deadline) -> Option<Plan> {
    let model = formulate(network, Scope { overloads: true, ..Scope::default() });
    let mut mip =
        Mip::new(programme(network, &model), &model, (0..model.variables.len() as u32).collect(), 1e-7);
    let clock = &mut Clock::until(deadline);
    let is_whole = mip.dive(clock).await.ok()? && mip.round_lots(clock, f64::INFINITY).await.ok()?;
    let solution = is_whole.then(|| Solution::settle(&model, mip.lp.values().collect(), Lots::Whole))??;
    Some(solution.plan(network, &model))
}
