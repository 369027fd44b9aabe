//! Lots with all that follows from them. A solution is a plan if its lots are whole and it has no breaches.

use super::model::{Model, Role, Slot};
use crate::fuzzy::Objectives;
use crate::network::Network;
use crate::plan::Plan;
use crate::solver::tolerances::{SLACK, SUM_ROUND_OFF, UNIT_ROUND_OFF};

/// What the simplex method leaves over, in units, where lots are not rounded.
const LEFT_OVER: f64 = 1e-5;

/// Switches and packs are always whole. Single units are slow to make so, and matter little in a large lot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lots {
    Fractional,
    Whole,
}

impl Lots {
    pub fn are_whole(self, role: Role) -> bool {
        role.is_binary() || role == Role::Packs || (self == Lots::Whole && role.is_whole())
    }
}

#[derive(Clone)]
pub struct Solution {
    pub values: Vec<f64>,
    pub objectives: Objectives,
    /// The breaches, each over its typical size.
    pub breach: f64,
}

impl Solution {
    /// Rounds the lots in `values`, and works out the rest afresh, so that no error of an LP carries on.
    /// Nothing if that breaks a rule for which there is no breach.
    pub fn settle(model: &Model, mut values: Vec<f64>, lots: Lots) -> Option<Self> {
        for (value, variable) in values.iter_mut().zip(&model.variables) {
            *value = match variable.role {
                Role::Counted => variable.range.high,
                _ if *value == 0.0 => 0.0,
                role if !role.is_whole() || role == Role::Fee => 0.0,
                role if lots.are_whole(role) || *value < LEFT_OVER => value.round(),
                _ => *value,
            };
        }
        let mut lead_time = 0.0_f64;
        for pieces in model.items.iter().flat_map(|item| &item.pieces) {
            // The pieces of a release share their switch.
            for sharing in pieces.chunk_by(|a, b| a.switch.is_some() && a.switch == b.switch) {
                let (piece, units) =
                    (&sharing[0], sharing.iter().map(|piece| piece.units(&values)).sum::<f64>());
                if let Some(switch) = piece.switch {
                    values[switch as usize] = f64::from(units > 0.0);
                }
                if let (Slot::Purchase(lot), true) = (piece.slot, units > 0.0) {
                    lead_time = lead_time.max(model.offers[lot].days(units));
                    piece.fee.into_iter().for_each(|fee| values[fee as usize] = 1.0);
                }
            }
        }
        for (row, determines) in model.rows.iter().zip(&model.determines) {
            let (mut sum, mut at) = (0.0, 0);
            while at < row.terms.len() {
                sum += row.terms[at].1 * values[row.terms[at].0 as usize];
                at += 1;
            }
            let over = sum - row.range.high;
            let lacking =
                match determines.variable.map(|index| (index as usize, &model.variables[index as usize])) {
                    Some((counted, variable)) if variable.role == Role::Counted => {
                        values[counted] -= over.max(0.0);
                        0.0
                    }
                    Some((stock, variable)) => {
                        // Within the rules' tolerance it is not short. Past that, it is made up to its true least.
                        values[stock] =
                            if over >= variable.range.low { over } else { variable.range.low + SLACK };
                        values[stock] - over
                    }
                    None => over.max(row.range.low - sum),
                };
            if lacking
                > if lots == Lots::Whole { UNIT_ROUND_OFF } else { 10.0 * LEFT_OVER }
                    + SUM_ROUND_OFF * sum.abs()
            {
                let otherwise = determines
                    .otherwise
                    .filter(|&index| lacking <= model.variables[index as usize].range.high + SLACK)?;
                values[otherwise as usize] = lacking;
            }
        }
        let mut solution =
            Self { values, objectives: Objectives { lead_time, ..Objectives::default() }, breach: 0.0 };
        for (&value, variable) in solution.values.iter().zip(&model.variables).filter(|pair| *pair.0 > 0.0) {
            solution.objectives.cost += variable.cost * value;
            solution.objectives.co2 += variable.co2 * value;
            solution.breach += if variable.role.is_breach() { value / variable.size } else { 0.0 };
        }
        Some(solution)
    }

    /// Nothing if a lot is larger than the model has any use for.
    pub fn of_plan(model: &Model, plan: &Plan) -> Option<Self> {
        let mut values = vec![0.0; model.variables.len()];
        for piece in model.pieces() {
            let units = match piece.slot {
                Slot::Purchase(lot) => plan.purchases[lot],
                Slot::Run(lot) => plan.runs[lot],
            };
            let extra = units as f64 / piece.pack - piece.base;
            if units > 0 && model.variables[piece.extra as usize].range.contains(extra) {
                values[piece.extra as usize] = extra;
                piece.switch.into_iter().for_each(|switch| values[switch as usize] = 1.0);
            }
        }
        Self::settle(model, values, Lots::Whole)
    }

    pub fn plan(&self, network: &Network, model: &Model) -> Plan {
        let mut plan = Plan::empty(network);
        for piece in model.pieces() {
            *match piece.slot {
                Slot::Purchase(lot) => &mut plan.purchases[lot],
                Slot::Run(lot) => &mut plan.runs[lot],
            } += (piece.pack * piece.units(&self.values) + LEFT_OVER) as u64;
        }
        plan
    }
}
