//! Improves a rounded plan by small exchanges, mostly to bring cost and CO₂ back into balance.

use super::column::{self, Column};
use super::model::{CO2, COST, NEW_PARTS, Range, Subproblem};
use super::probe::Probe;
use super::rounding::free_ranges;
use super::target::{Excess, Limits};
use std::rc::Rc;

const MAX_PASSES: usize = 4;
/// How many units either side of the exact balance are tried, in the hope of a lucky rounding.
const WINDOW: i32 = 4;
/// Pairs of offers grow as a square, so a component with very many is left to pricing.
const MAX_LOTS: usize = 40;

pub fn improve(probe: &Probe, columns: &mut [Rc<Column>]) {
    let mut totals = column::totals(probe.model, columns);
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
    need: f64,
    column: &Column,
    ranges: &[Range],
    judge: &Judge,
) -> Option<Rc<Column>> {
    if subproblem.lots.len() > MAX_LOTS {
        return None;
    }
    let units = &column.units;
    let released: f64 = units[..subproblem.makers].iter().sum();
    let material = subproblem.material(units);
    let mut best = (judge.excess_of(column), None);
    let supplies = || subproblem.lots.iter().enumerate().skip(subproblem.makers);
    for (from, giver) in supplies().filter(|&(from, _)| units[from] > ranges[from].low) {
        for (to, taker) in supplies().filter(|&(to, _)| to != from && units[to] < ranges[to].high) {
            let ratio = giver.rate / taker.rate;
            let (cost, co2) = (ratio * taker.cost - giver.cost, ratio * taker.co2 - giver.co2);
            let least_kept = ranges[from].low.max(giver.min);
            let most = (units[from] - least_kept).min(((ranges[to].high - units[to]) / ratio).floor());
            let balance =
                judge.steps_to_balance(column, cost, co2).round().min(most - f64::from(WINDOW)).max(0.0);
            let near_balance = (-WINDOW..=WINDOW).map(|offset| balance + f64::from(offset));
            for given in near_balance.chain([units[from]]) {
                let kept = units[from] - given;
                if given < 1.0 || (kept < least_kept && (kept != 0.0 || ranges[from].low > 0.0)) {
                    continue;
                }
                let mut left = material;
                left[usize::from(giver.recycled)] -= giver.rate * given;
                let missing =
                    released - left[usize::from(!taker.recycled)].floor() - left[usize::from(taker.recycled)];
                let taken = if missing > 0.0 {
                    (units[to] + taker.units_for(missing)).max(taker.min)
                } else {
                    units[to]
                };
                left[usize::from(taker.recycled)] += taker.rate * (taken - units[to]);
                let excess = judge.excess([
                    column.cost + giver.cost_of(kept) - giver.cost_of(units[from]) + taker.cost_of(taken)
                        - taker.cost_of(units[to]),
                    column.co2 - giver.co2 * given + taker.co2 * (taken - units[to]),
                    subproblem.new_parts(need, units, left[1].floor()),
                ]);
                if taken <= ranges[to].high && excess < best.0 {
                    best = (excess, Some([(from, kept), (to, taken)]));
                }
            }
        }
    }
    let mut shifted = units.to_vec();
    best.1?.into_iter().for_each(|(lot, units)| shifted[lot] = units);
    Some(Column::new(subproblem, need, &shifted))
}
