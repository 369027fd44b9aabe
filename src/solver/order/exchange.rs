//! Improves a rounded plan by small exchanges, mostly to bring cost and CO₂ back into balance.

use super::column::{self, Column};
use super::model::{CO2, COST, NEW_PARTS};
use super::probe::Probe;
use super::rounding::free_ranges;
use super::subproblem::{Intake, Need, Subproblem};
use crate::solver::order::limits::{Excess, Limits};
use crate::solver::range::Range;
use std::rc::Rc;

const MAX_PASSES: usize = 4;
/// How many units either side of the exact balance are tried, in the hope of a lucky rounding.
const WINDOW: f64 = 4.0;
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

/// Moves of units from one offer of a column to another.
struct Shifts<'a> {
    subproblem: &'a Subproblem,
    need: Need,
    column: &'a Column,
    ranges: &'a [Range],
    judge: &'a Judge<'a>,
    intake: Intake,
    /// The good units bought, new and recycled.
    bought: [f64; 2],
    /// The least excess so far, and the two lots' sizes that give it.
    best: (Excess, Option<[(usize, f64); 2]>),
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
    let (units, mut bought) =
        (&column.units, [if subproblem.is_bought_ready() { 0.0 } else { subproblem.base_material() }; 2]);
    for (lot, units) in subproblem.purchases().map(|position| (&subproblem.lots[position], units[position])) {
        bought[usize::from(lot.is_recycled())] += lot.rate * units;
    }
    let (intake, best) = (subproblem.intake(units), (judge.excess_of(column), None));
    let mut shifts = Shifts { subproblem, need, column, ranges, judge, intake, bought, best };
    for from in subproblem.purchases().filter(|&from| units[from] > ranges[from].low) {
        for to in subproblem.purchases().filter(|&to| to != from && units[to] < ranges[to].high) {
            shifts.try_pair(from, to);
        }
    }
    let (changes, mut shifted) = (shifts.best.1?, units.to_vec());
    changes.into_iter().for_each(|(lot, units)| shifted[lot] = units);
    Some(Column::new(subproblem, need, &shifted))
}

impl Shifts<'_> {
    fn missing(&self, bought: [f64; 2]) -> [f64; 2] {
        if self.subproblem.is_bought_ready() {
            [self.need.good - bought[0] - bought[1]; 2]
        } else {
            self.intake.missing(bought)
        }
    }

    fn new_parts(&self, recycled: f64) -> f64 {
        match self.subproblem.is_bought_ready() && self.subproblem.counts_new_parts {
            true => (self.need.taken - recycled).max(0.0),
            false => self.subproblem.new_parts(self.need, &self.column.units, recycled.floor()),
        }
    }

    /// Moves all of one lot, or about as much of it as balances cost and CO₂.
    fn try_pair(&mut self, from: usize, to: usize) {
        let Self { subproblem, column, ranges, judge, .. } = *self;
        let (giver, taker, units) = (&subproblem.lots[from], &subproblem.lots[to], &column.units);
        let (ratio, price) = (giver.rate / taker.rate, taker.cost_a_unit(units[to]));
        let (cost, co2) = (ratio * price - giver.cost_a_unit(units[from]), ratio * taker.co2 - giver.co2);
        let givable = units[from] - ranges[from].low.max(giver.min);
        let most = givable.min(((ranges[to].high - units[to]) / ratio).floor());
        let balance = judge.steps_to_balance(column, cost, co2).round().min(most - WINDOW).max(0.0);
        let (first, last) = ((balance - WINDOW).max(1.0), (balance + WINDOW).min(givable));

        // Even if every spare fraction of a unit were used up, most pairs could not do better.
        let used = if subproblem.is_bought_ready() { self.need.good } else { self.intake.total };
        let spare = (self.bought[0] + self.bought[1] - used) / taker.rate;
        let opening = if units[to] > 0.0 { 0.0 } else { taker.fixed_cost };
        let least = |a_unit: f64| (first * a_unit).min(last * a_unit);
        let hope = judge.excess([
            column.cost + least(cost) + opening - spare * price,
            column.co2 + least(co2) - spare * taker.co2,
            0.0,
        ]);
        let mut given = first;
        while given <= last && hope < self.best.0 {
            self.try_moving(from, to, given);
            given += 1.0;
        }
        if ranges[from].low == 0.0 {
            self.try_moving(from, to, units[from]);
        }
    }

    fn try_moving(&mut self, from: usize, to: usize, given: f64) {
        let Self { subproblem, column, .. } = *self;
        let (giver, taker, units) = (&subproblem.lots[from], &subproblem.lots[to], &column.units);
        let (mut bought, kind, kept) = (self.bought, usize::from(taker.is_recycled()), units[from] - given);
        bought[usize::from(giver.is_recycled())] -= giver.rate * given;
        let lacking = self.missing(bought)[kind];
        let taken =
            if lacking > 0.0 { (units[to] + taker.units_for(lacking)).max(taker.min) } else { units[to] };
        if taken > self.ranges[to].high {
            return;
        }
        bought[kind] += taker.rate * (taken - units[to]);
        let excess = self.judge.excess([
            column.cost + giver.cost_of(kept) - giver.cost_of(units[from]) + taker.cost_of(taken)
                - taker.cost_of(units[to]),
            column.co2 - giver.co2 * given + taker.co2 * (taken - units[to]),
            self.new_parts(bought[1]),
        ]);
        if excess < self.best.0 && self.missing(bought).iter().all(|&units| units <= 0.0) {
            self.best = (excess, Some([(from, kept), (to, taken)]));
        }
    }
}
