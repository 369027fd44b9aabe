//! The model as one mixed-integer programme, for other solvers. It is written from the
//! scenario's tables and shares nothing with Relot's solver, so that each can check the other.

mod goals;
mod programme;
mod rules;

use crate::fuzzy::Goals;
use crate::scenario::Network;
use crate::solver::{Aim, Settings, Solver};
use programme::Programme;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Dialect {
    Lp,
    Mps,
}

pub async fn write(network: &Network, goals: &Goals, dialect: Dialect) -> String {
    // Letting a goal go past its curve takes a large coefficient that would slow the other solver.
    // A checked plan with some score proves that the optimum has no need of it.
    // That holds only where no goal makes up for another.
    let may_overshoot = goals.operator.share_of_least().is_some() || {
        let witness =
            Solver::new(network, Aim::Compromise(goals.clone()), Settings { gap: 0.05, seconds: 5.0 });
        witness
            .without_second_phase()
            .solve()
            .await
            .plan
            .is_none_or(|plan| goals.score(plan.objectives()) <= 0.0)
    };

    let mut programme = Programme::default();
    let objectives = rules::add(&mut programme, network);
    goals::add(&mut programme, goals, &objectives, may_overshoot);
    programme.write(dialect)
}
