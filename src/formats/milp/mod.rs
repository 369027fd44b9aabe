//! The model as one mixed-integer programme, for other solvers. It is written from the
//! scenario's tables and shares nothing with Relot's solver, so that each can check the other.

mod algebra;
mod goals;
mod programme;
mod purchases;
mod rules;

use crate::fuzzy::Goals;
use crate::scenario::Network;
use programme::Programme;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Dialect {
    Lp,
    Mps,
}

/// No curve may be missing.
pub fn write(network: &Network, goals: &Goals, dialect: Dialect) -> String {
    let mut programme = Programme::new(dialect);
    let objectives = rules::add(&mut programme, network);
    goals::add(&mut programme, goals, &objectives);
    programme.write()
}
