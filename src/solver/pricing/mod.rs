//! Pricing: the cheapest whole-lot plan for one subproblem at given prices on the shared rows, with a
//! proven lower bound. A small best-first branch and bound over [`relaxation`] decides which lots to
//! use. Where [`rounding`] is then not close enough, [`whole`] finds the best whole lots.

mod blend;
mod cover;
mod relaxation;
mod rounding;
mod whole;

use super::model::{CO2, COST, NEW_PARTS, Range, Subproblem};
use cover::Budget;
use relaxation::{Relaxation, Term};
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use whole::{Part, WholeLots};

/// How hard to look.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Stop when the best plan is this close to the bound.
    pub tolerance: f64,
    /// The work allowed, as a multiple of the usual.
    pub work_factor: usize,
}

const MAX_RANGES_HELD: usize = 1 << 20;
const VISITS: usize = 100;
const VISITS_A_LOT: usize = 10;
const STEPS_FOR_WHOLE_LOTS: usize = 10_000;
/// Without any plan the subproblem is of no use to the search, so pricing then goes on for longer.
const WORK_FACTOR_WITHOUT_A_PLAN: usize = 30;

pub struct Priced<'a> {
    /// No plan for the subproblem is cheaper. Infinite if it has none.
    pub bound: f64,
    /// The lots of a plan that beats the known value.
    pub better: Option<&'a [f64]>,
}

/// A part of the subproblem's plans, waiting for a visit.
struct Open {
    bound: f64,
    /// Where its ranges start in the arena.
    ranges: usize,
    /// The lot to decide next, unless all are decided.
    undecided: Option<usize>,
}

/// Scratch space, kept between calls because pricing runs millions of times.
#[derive(Default)]
pub struct Pricer {
    terms: Vec<Term>,
    relaxation: Relaxation,
    whole: WholeLots,
    /// For each part, a range for each lot.
    arena: Vec<Range>,
    open: BinaryHeap<Open>,
    candidate: Vec<f64>,
    /// The bound of the part that was rounded last.
    last_rounded: f64,
    steps_left: isize,
    best: Vec<f64>,
    best_value: f64,
    /// The least bound of the parts that were dropped as near enough.
    dropped_bound: f64,
}

impl Pricer {
    /// `known` is the value of the best plan that the caller has within `ranges`, or infinity.
    pub fn price(
        &mut self,
        subproblem: &Subproblem,
        need: f64,
        ranges: &[Range],
        prices: &[f64],
        known: f64,
        effort: Effort,
    ) -> Priced<'_> {
        if ranges.iter().any(|range| range.is_empty()) || subproblem.lacks_material(need, ranges) {
            return Priced { bound: f64::INFINITY, better: None };
        }
        self.terms.clear();
        self.terms.extend(subproblem.lots.iter().map(|lot| Term {
            rate: lot.rate,
            unit: prices[COST] * lot.cost
                + prices[CO2] * lot.co2
                + lot.machine.map_or(0.0, |row| prices[row]),
            fixed: prices[COST] * lot.fixed_cost,
            min: lot.min,
            recycled: lot.recycled,
        }));
        self.relaxation.reset(
            subproblem.makers,
            subproblem.lots.len(),
            if subproblem.by_yield.is_empty() { 0.0 } else { prices[NEW_PARTS] },
        );
        self.arena.clear();
        self.arena.extend(ranges);
        self.open.clear();
        self.best.clear();
        self.steps_left = (effort.work_factor * STEPS_FOR_WHOLE_LOTS) as isize;
        (self.best_value, self.dropped_bound, self.last_rounded) = (known, f64::INFINITY, f64::NAN);

        self.evaluate(subproblem, need, 0, effort.tolerance);
        let allowed = effort.work_factor * (VISITS + VISITS_A_LOT * subproblem.lots.len());
        for visits in 0..allowed * WORK_FACTOR_WITHOUT_A_PLAN {
            let patient = visits < allowed || self.best_value.is_infinite();
            if !patient
                || self.arena.len() > MAX_RANGES_HELD
                || self.open.peek().is_none_or(|part| part.bound >= self.best_value - effort.tolerance)
            {
                break;
            }
            let Some(part) = self.open.pop() else { break };
            match part.undecided {
                Some(lot) => self.decide(subproblem, need, &part, lot, effort.tolerance),
                None => self.make_whole(subproblem, need, &part, effort),
            }
        }
        let open_bound = self.open.peek().map_or(f64::INFINITY, |part| part.bound);
        Priced {
            bound: self.best_value.min(self.dropped_bound).min(open_bound),
            better: (!self.best.is_empty()).then_some(&self.best),
        }
    }

    /// Splits a part into the plans that use a lot and those that do not.
    fn decide(&mut self, subproblem: &Subproblem, need: f64, part: &Open, lot: usize, tolerance: f64) {
        for side in [Range::from(self.terms[lot].min), Range::up_to(0.0)] {
            let (range, start) = (self.arena[part.ranges + lot].within(side), self.arena.len());
            if !range.is_empty() {
                self.arena.extend_from_within(part.ranges..part.ranges + self.terms.len());
                self.arena[start + lot] = range;
                self.evaluate(subproblem, need, start, tolerance);
            }
        }
    }

    fn evaluate(&mut self, subproblem: &Subproblem, need: f64, start: usize, tolerance: f64) {
        let ranges = &self.arena[start..start + self.terms.len()];
        let Some(bound) = self.relaxation.solve(&self.terms, ranges, need) else { return };
        if bound >= self.best_value - tolerance {
            self.dropped_bound = self.dropped_bound.min(bound);
            return;
        }
        let units = &self.relaxation.units;
        let undecided = least_settled(&self.terms, ranges, units);
        // A part that only inherits its parent's solution has nothing new to round.
        let is_new = self.last_rounded != bound;
        self.last_rounded = bound;
        if is_new
            && rounding::round(subproblem, &self.terms, ranges, need, units, &mut self.candidate).is_some()
        {
            self.consider_candidate(subproblem, need);
        }
        self.open.push(Open { bound, ranges: start, undecided });
    }

    fn make_whole(&mut self, subproblem: &Subproblem, need: f64, open: &Open, effort: Effort) {
        let ranges = &self.arena[open.ranges..open.ranges + self.terms.len()];
        let part = Part {
            subproblem,
            terms: &self.terms,
            new_part_price: self.relaxation.new_part_price,
            need,
            cutoff: self.best_value,
        };
        // The tolerance is granted again at each nested level.
        let steps = (self.steps_left / 2).max(0);
        let mut budget = Budget { steps, tolerance: effort.tolerance / 2.0 };
        let bound = self.whole.solve(&part, ranges, &mut self.relaxation, &mut budget, &mut self.candidate);
        self.steps_left -= steps - budget.steps;
        self.dropped_bound = self.dropped_bound.min(bound.max(open.bound));
        if !self.candidate.is_empty() {
            self.consider_candidate(subproblem, need);
        }
    }

    fn consider_candidate(&mut self, subproblem: &Subproblem, need: f64) {
        let value: f64 = self.terms.iter().zip(&self.candidate).map(|(term, &units)| term.value(units)).sum();
        let new_parts =
            || subproblem.new_parts(need, &self.candidate, subproblem.material(&self.candidate)[1].floor());
        let value = if self.relaxation.new_part_price > 0.0 {
            value + self.relaxation.new_part_price * new_parts()
        } else {
            value
        };
        if value < self.best_value * (1.0 - 1e-13) {
            self.best_value = value;
            self.best.clone_from(&self.candidate);
        }
    }
}

/// Among the lots whose use is a decision and is still open, the one that the relaxation abuses most.
fn least_settled(terms: &[Term], ranges: &[Range], units: &[f64]) -> Option<usize> {
    let is_open = |&lot: &usize| {
        ranges[lot].low == 0.0 && ranges[lot].high > 0.0 && (terms[lot].fixed > 0.0 || terms[lot].min > 1.0)
    };
    let unpaid =
        |lot: usize| if units[lot] > 0.0 { terms[lot].unpaid(units[lot], ranges[lot].high) } else { 0.0 };
    (0..terms.len())
        .filter(is_open)
        .map(|lot| (lot, unpaid(lot)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(lot, _)| lot)
}

/// The heap's top is the lowest bound, and among equals the newest part.
impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.ranges.cmp(&other.ranges))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}
