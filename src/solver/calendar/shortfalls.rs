//! For a calendar with no plan: lots that break as little capacity and lack as few parts as can be found.

use super::clock::Clock;
use super::formulate::formulate;
use super::lp::Lp;
use super::mip::{Mip, WORK_OF_A_DIVE};
use super::model::{Breach, Role};
use super::solution::{Lots, Solution};
use crate::plan::Plan;
use crate::scenario::Network;
use crate::solver::NO_CAPS;
use web_time::Instant;

/// Parts from nowhere would make up for any machine, so they count for this many times more.
const WEIGHT_OF_PARTS: f64 = 100.0;

/// The plan is not valid for `network`. Its statement shows where it falls short, and that is as late as it can be.
pub async fn nearest_plan(network: &Network, deadline: Option<Instant>) -> Option<Plan> {
    let model = formulate(network, &NO_CAPS, true);
    let mut lp = Lp::new(model.variables.iter().map(|variable| (variable.range, variable.size)));
    model.rows.iter().for_each(|row| lp.add_row(&row.terms, row.range));
    let costs = model.variables.iter().map(|variable| {
        let earliness = 2.0 - f64::from(variable.period) / model.periods as f64;
        match variable.role {
            Role::Breach(Breach::Parts(_)) => WEIGHT_OF_PARTS * earliness / variable.size,
            Role::Breach(_) => earliness / variable.size,
            // Only so that no set-up takes time for nothing.
            Role::Switch => 1e-4,
            _ => 0.0,
        }
    });
    lp.set_costs(&costs.collect::<Vec<_>>(), true);
    let (mut mip, mut values) = (
        Mip::new(lp, &model, (0..model.variables.len() as u32).collect(), 1e-7),
        vec![0.0; model.variables.len()],
    );
    let clock = &mut Clock::until(deadline);
    (mip.dive(clock, WORK_OF_A_DIVE).await.ok()? && mip.round_lots(clock, f64::INFINITY).await.ok()?)
        .then(|| mip.write(&mut values))?;
    Some(Solution::settle(&model, values, Lots::Whole)?.plan(network, &model))
}
