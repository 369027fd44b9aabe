//! Improves a rounded plan by small exchanges, mostly to bring cost and CO₂ back into balance.

use super::column::{self, Column};
use super::model::{CO2, COST, NEW_PARTS};
use super::probe::Probe;
use super::range::Range;
use super::rounding::free_ranges;
use super::subproblem::{Need, Subproblem};
use super::target::{Excess, Limits};
use std::rc::Rc;

const MAX_PASSES: usize = 4;
/// How many units either side of the exact balance are tried, in the hope of a lucky rounding.
const WINDOW: i32 = 4;
/// Pairs of offers grow as a square, so a component with very many is left to pricing.
const MAX_LOTS: usize = 40;

pub fn improve(probe: &Probe, columns: &mut [Rc<Column>]) {
    let mut totals = column::totals(&probe.model, columns);
    for _ in 0..MAX_PASSES {
        let mut improved = false;
        for (index, (subproblem, current)) in
            probe.model.subproblems.iter().zip(columns.iter_mut()).enumerate()
        {
            current.add_to(subproblem, -1.0, &mut totals);
            let free = free_ranges(probe, index, &totals);
            let judge =
                Judge { limits: &probe.limits, others: [totals[COST], totals[CO2], totals[NEW_PARTS]] };
            let known = probe.pool[index].iter().filter(|column| column.fits(&free)).cloned();
            for candidate in
                known.chain(best_shift(subproblem, subproblem.need(probe.starts), current, &free, &judge))
            {
                if judge.excess_of(&candidate) < judge.excess_of(current) {
                    (*current, improved) = (candidate, true);
                }
            }
            current.add_to(subproblem, 1.0, &mut totals);
        }
        if !improved {
            return;
        }
    }
}

/// Scores one subproblem's cost and CO₂, with the other subproblems as they are.
struct Judge<'a> {
    limits: &'a Limits,
    others: [f64; 3],
}

impl Judge<'_> {
    fn excess(&self, loads: [f64; 3]) -> Excess {
        self.limits.excess(&[COST, CO2, NEW_PARTS].map(|row| self.others[row] + loads[row]))
    }

    fn excess_of(&self, column: &Column) -> Excess {
        self.excess([column.cost, column.co2, column.new_parts])
    }

    /// How many steps of `(cost, co2)` from `column` make the two rows miss by the same level.
    fn steps_to_balance(&self, column: &Column, cost: f64, co2: f64) -> f64 {
        let [cost_slope, co2_slope] = self.limits.slopes;
        let cost_over = self.others[COST] + column.cost - self.limits.rows[COST];
        let co2_over = self.others[CO2] + column.co2 - self.limits.rows[CO2];
        (co2_over * cost_slope - cost_over * co2_slope) / (cost * co2_slope - co2 * cost_slope)
    }
}

/// The best column that buys less on one offer and makes up for it on another.
fn best_shift(
    subproblem: &Subproblem,
    need: Need,
    column: &Column,
    ranges: &[Range],
    judge: &Judge,
) -> Option<Rc<Column>> {
    if subproblem.lots.len() > MAX_LOTS {
        return None;
    }
    let (units, is_ready) = (&column.units, subproblem.is_bought_ready());
    let purchases = || subproblem.purchases().map(|position| (position, &subproblem.lots[position]));
    let (intake, mut good) =
        (subproblem.intake(units), [if is_ready { 0.0 } else { subproblem.base_material() }; 2]);
    purchases()
        .for_each(|(position, lot)| good[usize::from(lot.is_recycled())] += lot.rate * units[position]);
    let missing =
        |good: [f64; 2]| if is_ready { [need.good - good[0] - good[1]; 2] } else { intake.missing(good) };
    let new_parts = |recycled: f64| match is_ready && subproblem.counts_new_parts {
        true => (need.taken - recycled).max(0.0),
        false => subproblem.new_parts(need, units, recycled.floor()),
    };
    let shifted = |changes: [(usize, f64); 2]| {
        let mut shifted = units.to_vec();
        changes.into_iter().for_each(|(lot, units)| shifted[lot] = units);
        Column::new(subproblem, need, &shifted)
    };
    let mut best = (judge.excess_of(column), None);
    for (from, giver) in purchases().filter(|&(from, _)| units[from] > ranges[from].low) {
        for (to, taker) in purchases().filter(|&(to, _)| to != from && units[to] < ranges[to].high) {
            let ratio = giver.rate / taker.rate;
            let cost = ratio * taker.cost_a_unit(units[to]) - giver.cost_a_unit(units[from]);
            let least_kept = ranges[from].low.max(giver.min);
            let most = (units[from] - least_kept).min(((ranges[to].high - units[to]) / ratio).floor());
            let balance = judge
                .steps_to_balance(column, cost, ratio * taker.co2 - giver.co2)
                .round()
                .min(most - f64::from(WINDOW))
                .max(0.0);
            let near_balance = (-WINDOW..=WINDOW).map(|offset| balance + f64::from(offset));
            for given in near_balance.chain([units[from]]) {
                let kept = units[from] - given;
                if given < 1.0 || (kept < least_kept && (kept != 0.0 || ranges[from].low > 0.0)) {
                    continue;
                }
                let (mut left, kind) = (good, usize::from(taker.is_recycled()));
                left[usize::from(giver.is_recycled())] -= giver.rate * given;
                let lacking = missing(left)[kind];
                let taken = if lacking > 0.0 {
                    (units[to] + taker.units_for(lacking)).max(taker.min)
                } else {
                    units[to]
                };
                left[kind] += taker.rate * (taken - units[to]);
                let excess = judge.excess([
                    column.cost + giver.cost_of(kept) - giver.cost_of(units[from]) + taker.cost_of(taken)
                        - taker.cost_of(units[to]),
                    column.co2 - giver.co2 * given + taker.co2 * (taken - units[to]),
                    new_parts(left[1]),
                ]);
                if taken <= ranges[to].high
                    && excess < best.0
                    && missing(left).iter().all(|&units| units <= 0.0)
                {
                    best = (excess, Some([(from, kept), (to, taken)]));
                }
            }
        }
    }
    best.1.map(shifted)
}
