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
use programme::Programme;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Dialect {
    Lp,
    Mps,
}

pub fn write(network: &Network, goals: &Goals, dialect: Dialect) -> Result<String, String> {
    if goals.lack_a_curve() {
        return Err("The model needs a curve for each goal, and no plan was found to fit them to.".into());
    }
    let mut programme = Programme::new(dialect);
    let objectives = rules::add(&mut programme, network);
    goals::add(&mut programme, goals, &objectives);
    Ok(programme.write())
}
