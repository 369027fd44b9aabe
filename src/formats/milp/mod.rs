//! The model as one mixed-integer programme, for other solvers. It is written from the
//! network, and shares no model and no limit on a lot with Relot's solver, so that each can check the other.

mod algebra;
mod covers;
mod goals;
mod limits;
mod programme;
mod purchases;
mod rules;
mod runs;
mod stocks;

use crate::fuzzy::Goals;
use crate::network::Network;
use crate::plan::{Figure, Shortfall, Shortfalls};
use crate::text::{exact, listed};
use programme::Programme;
use serde::{Deserialize, Serialize};

/// Well clear of the usual tolerance of 1e-6. A margin of just that makes HiGHS's presolve cut off plans.
const MARGIN_OF_A_SHORTFALL: f64 = 2e-5;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Dialect {
    Lp,
    Mps,
}

/// One step of the ranking.
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// Absent for the compromise of the goals.
    pub minimize: Option<Figure>,
    /// Those that Relot found, if it found a plan.
    pub shortfalls: Option<Shortfalls>,
}

impl Step {
    /// The shortfalls that rank before it, where the calendar allows any.
    pub fn earlier(&self, network: &Network) -> impl Iterator<Item = Shortfall> {
        let is_earlier =
            |kind: &Shortfall| network.allows_shortfalls && self.minimize != Some(Figure::Shortfall(*kind));
        Shortfall::ALL.into_iter().take_while(is_earlier)
    }

    fn limits(&self, network: &Network) -> Vec<(Shortfall, f64)> {
        self.earlier(network).filter_map(|kind| Some((kind, self.shortfalls?[kind]))).collect()
    }

    /// A sentence on the limits that the model takes from Relot's plan, if it takes any.
    pub fn caveat(&self, network: &Network) -> Option<String> {
        let limits: Vec<String> = self
            .limits(network)
            .into_iter()
            .map(|(kind, most)| format!("{} to {}", kind.key(), exact(most)))
            .collect();
        (!limits.is_empty())
            .then(|| format!("The model limits {}, as in the best plan that Relot found.", listed(&limits)))
    }
}

pub fn write(network: &Network, goals: &Goals, step: Step, dialect: Dialect) -> Result<String, String> {
    if step.minimize.is_none() && goals.lack_a_curve() {
        return Err("The model needs a curve for each goal, and no plan was found to fit them to.".into());
    }
    let mut programme = Programme::new(dialect);
    let totals = rules::add(&mut programme, network);
    for (kind, most) in step.limits(network) {
        let most = if most > 0.0 { most + MARGIN_OF_A_SHORTFALL } else { 0.0 };
        programme.at_most(&format!("most_{}", kind.key()), totals.shortfalls[kind as usize].clone(), most);
    }
    match step.minimize {
        Some(Figure::Goal(goal)) => programme.minimize(goal.key(), totals.goals[goal].clone()),
        Some(Figure::Shortfall(kind)) => {
            programme.minimize(kind.key(), totals.shortfalls[kind as usize].clone())
        }
        None => goals::add(&mut programme, goals, &totals.goals),
    }
    Ok(programme.write(step.caveat(network)))
}
