//! Lots with all that follows from them. A solution is a plan if its lots are whole and it has no breaches.

use super::model::{Backlog, Model, Role, Slot};
use crate::fuzzy::Objectives;
use crate::network::{Network, units_in};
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
                if let Slot::Purchase(lot) = piece.slot {
                    lead_time = lead_time.max(model.offers[lot].days(units));
                }
                if let Some(fee) = piece.fee.filter(|_| units > 0.0) {
                    values[fee as usize] = 1.0;
                }
            }
        }
        model.items.iter().for_each(|item| owe(model, &item.backlogs, &mut values));
        for (row, determines) in model.rows.iter().zip(&model.determines) {
            let (mut sum, mut at) = (0.0, 0);
            while at < row.terms.len() {
                sum += row.terms[at].1 * values[row.terms[at].0 as usize];
                at += 1;
            }
            let over = sum - row.range.high;
            let mut lacking =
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
            // The simplex method uses the rules' tolerance on each term.
            let left_over = 10.0 * LEFT_OVER + SLACK * row.terms.len() as f64;
            let round_off =
                if lots == Lots::Whole { UNIT_ROUND_OFF } else { left_over } + SUM_ROUND_OFF * sum.abs();
            if let Some(index) =
                determines.allowance.filter(|_| lacking > round_off).map(|index| index as usize)
            {
                let allowed = lacking.min(model.variables[index].range.high - values[index]);
                (values[index], lacking) = (values[index] + allowed, lacking - allowed);
            }
            if lacking > round_off {
                let is_enough = |&index: &u32| lacking <= model.variables[index as usize].range.high + SLACK;
                values[determines.breach.filter(is_enough)? as usize] = lacking;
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
            let extra = (units / piece.pack).round() - piece.base;
            if units > 0.0 && model.variables[piece.extra as usize].range.contains(extra) {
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
            } += match piece.units(&self.values) {
                packs if piece.pack.fract() == 0.0 => (piece.pack * packs + LEFT_OVER).floor(),
                packs => units_in((packs + LEFT_OVER).floor(), piece.pack),
            };
        }
        plan
    }
}

/// Sets what a stock owes from its lots alone: all that later runs keep from being delivered.
fn owe(model: &Model, backlogs: &[Backlog], values: &mut [f64]) {
    let mut net = 0.0;
    let of_period = |backlog: &Backlog| {
        let row = &model.rows[backlog.balance_row];
        net += row.terms.iter().map(|term| term.1 * values[term.0 as usize]).sum::<f64>() - row.range.high;
        net
    };
    let nets: Vec<f64> = backlogs.iter().map(of_period).collect();
    let mut still_owed = 0.0_f64;
    for (backlog, net) in backlogs.iter().zip(nets).rev() {
        let owed = still_owed.max(-net).min(model.variables[backlog.owed as usize].range.high);
        values[backlog.owed as usize] = if owed > SLACK { owed } else { 0.0 };
        still_owed = owed - backlog.demand;
    }
}
