//! Pricing: the cheapest whole-lot plan for one subproblem at given prices on the shared rows, with a
//! proven lower bound. A small best-first branch and bound over [`relaxation`] decides which lots to use,
//! and in which tier. Where [`rounding`] is then not close enough, [`whole`] finds the best whole lots.

mod by_material;
mod cover;
mod relaxation;
mod rounding;
mod simplex;
mod terms;
#[cfg(test)]
mod tests;
mod whole;

use super::model::{COST, NEW_PARTS};
use super::subproblem::{Need, Subproblem};
use crate::solver::range::Range;
use crate::solver::tolerances::{MIX_ERROR, TIE};
use cover::Budget;
use relaxation::{Question, Relaxation};
use rounding::Rounding;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use terms::{PricedLot, Term};
use whole::WholeLots;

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
/// A split on a part of a pack brings what it wastes into the relaxation. Many such splits would only
/// trade one offer's packs for another's, which [`cover`] does sooner.
const MOST_SPLITS_ON_PACKS: u8 = 4;

pub struct Priced<'a> {
    /// No plan for the subproblem is cheaper. Infinite if it has none.
    pub bound: f64,
    /// The lots of a plan that beats the known value.
    pub better: Option<&'a [f64]>,
}

/// Some of the subproblem's plans, waiting for a visit.
struct Open {
    bound: f64,
    /// Where its ranges start in the arena.
    ranges: usize,
    /// The lot to split next and the size to split it after, unless only whole lots are left to find.
    split: Option<(usize, f64)>,
    splits_on_packs: u8,
}

/// Scratch space, kept between calls because pricing runs millions of times.
#[derive(Default)]
pub struct Pricer {
    pub calls: usize,
    priced: Vec<PricedLot>,
    /// The terms and the ranges of the plans at hand.
    terms: Vec<Term>,
    ranges: Vec<Range>,
    members: Vec<usize>,
    relaxation: Relaxation,
    whole: WholeLots,
    /// For each of `open`, a range for each position.
    arena: Vec<Range>,
    open: BinaryHeap<Open>,
    candidate: Vec<f64>,
    /// The bound of the relaxation that was rounded last.
    last_rounded: f64,
    steps_left: isize,
    best: Vec<f64>,
    best_value: f64,
    /// The least bound of the plans that were dropped as near enough.
    dropped_bound: f64,
}

impl Pricer {
    /// `known` is the value of the best plan that the caller has within `ranges`, or infinity.
    pub fn price(
        &mut self,
        subproblem: &Subproblem,
        need: Need,
        ranges: &[Range],
        prices: &[f64],
        known: f64,
        effort: Effort,
    ) -> Priced<'_> {
        self.calls += 1;
        if ranges.iter().any(|range| range.is_empty()) || subproblem.lacks_material(need, ranges) {
            return Priced { bound: f64::INFINITY, better: None };
        }
        let new_part_price = if subproblem.counts_new_parts { prices[NEW_PARTS] } else { 0.0 };
        let (question, base) =
            (Question { subproblem, need, new_part_price }, prices[COST] * subproblem.base_cost);
        self.priced.clear();
        self.priced.extend(subproblem.lots.iter().map(|lot| PricedLot::new(lot, prices)));
        self.relaxation.reset(subproblem);
        self.arena.clear();
        self.arena.extend(ranges);
        self.open.clear();
        self.best.clear();
        self.steps_left = (effort.work_factor * STEPS_FOR_WHOLE_LOTS) as isize;
        (self.best_value, self.dropped_bound, self.last_rounded) = (known - base, f64::INFINITY, f64::NAN);

        self.evaluate(&question, 0, 0, effort.tolerance);
        let tiers: usize = subproblem.lots.iter().map(|lot| lot.tiers.len()).sum();
        let allowed = effort.work_factor * (VISITS + VISITS_A_LOT * (subproblem.lots.len() + tiers));
        for visits in 0..allowed * WORK_FACTOR_WITHOUT_A_PLAN {
            let may_go_on =
                (visits < allowed || self.best_value.is_infinite()) && self.arena.len() <= MAX_RANGES_HELD;
            if !may_go_on
                || self.open.peek().is_none_or(|open| open.bound >= self.best_value - effort.tolerance)
            {
                break;
            }
            let Some(open) = self.open.pop() else { break };
            match open.split {
                Some((lot, after)) => self.split(&question, &open, lot, after, effort.tolerance),
                None => self.make_whole(&question, &open, effort),
            }
        }
        let open_bound = self.open.peek().map_or(f64::INFINITY, |open| open.bound);
        Priced {
            bound: base + self.best_value.min(self.dropped_bound).min(open_bound),
            better: (!self.best.is_empty()).then_some(&self.best),
        }
    }

    /// Orbital branching: among lots that cannot be told apart, either the first is above `after`, or none is.
    fn split(&mut self, question: &Question, open: &Open, lot: usize, after: f64, tolerance: f64) {
        let Subproblem { lots, families, .. } = question.subproblem;
        let (range, count) = (self.arena[open.ranges + lot], lots.len() + families.len());
        let family = families
            .iter()
            .find(|family| family.contains(&lot))
            .map_or(std::slice::from_ref(&lot), Vec::as_slice);
        for (side, most_lots) in [(Range::from(after + 1.0), 1), (Range::up_to(after), usize::MAX)] {
            let (narrowed, start) = (range.within(side).skipping_to(lots[lot].min), self.arena.len());
            if narrowed.is_empty() {
                continue;
            }
            self.arena.extend_from_within(open.ranges..open.ranges + count);
            let (before, ranges) = self.arena.split_at_mut(start);
            let is_alike = |&&other: &&usize| {
                (before[open.ranges + other], self.priced[other], lots[other].min)
                    == (range, self.priced[lot], lots[lot].min)
                    && lots[other].tiers == lots[lot].tiers
            };
            family.iter().filter(is_alike).take(most_lots).for_each(|&other| ranges[other] = narrowed);
            self.evaluate(question, start, open.splits_on_packs, tolerance);
        }
    }

    /// Sets the terms and the ranges at hand from the arena. Nothing if no plan is within them.
    fn take_up(&mut self, subproblem: &Subproblem, start: usize) -> Option<()> {
        self.ranges.clear();
        self.ranges.extend(&self.arena[start..start + subproblem.lots.len() + subproblem.families.len()]);
        self.terms.clear();
        let lots = subproblem.lots.iter().zip(&self.priced).zip(&self.ranges);
        self.terms.extend(lots.map(|((lot, priced), &range)| priced.term(lot, range)));
        terms::keep_totals_in_range(subproblem, &self.terms, &mut self.ranges, &mut self.members)
    }

    fn evaluate(&mut self, question: &Question, start: usize, mut splits_on_packs: u8, tolerance: f64) {
        let subproblem = question.subproblem;
        let Some(()) = self.take_up(subproblem, start) else { return };
        let Some(bound) = self.relaxation.solve(question, &self.terms, &self.ranges) else { return };
        if bound >= self.best_value - tolerance {
            self.dropped_bound = self.dropped_bound.min(bound);
            return;
        }
        let mut split = self.least_settled(subproblem, start);
        if split.is_none() && splits_on_packs < MOST_SPLITS_ON_PACKS {
            (split, splits_on_packs) = (self.part_of_a_pack(subproblem), splits_on_packs + 1);
        }
        // Plans that only inherit their parent's solution have nothing new to round.
        let is_new = std::mem::replace(&mut self.last_rounded, bound) != bound;
        let rounding = Rounding { subproblem, priced: &self.priced, ranges: &self.ranges };
        if is_new && rounding.round(question.need, &self.relaxation.units, &mut self.candidate).is_some() {
            self.consider_candidate(question);
        }
        self.open.push(Open { bound, ranges: start, split, splits_on_packs });
    }

    /// Among the lots whose term is not yet their value, the one that the relaxation abuses most.
    fn least_settled(&self, subproblem: &Subproblem, start: usize) -> Option<(usize, f64)> {
        let (mut split, mut most_unpaid) = (None, f64::NEG_INFINITY);
        for (position, lot) in subproblem.lots.iter().enumerate() {
            let (priced, units) = (&self.priced[position], self.relaxation.units[position]);
            if units == 0.0 && most_unpaid > 0.0 {
                continue;
            }
            let Some(after) = priced.split_point(lot, self.arena[start + position], units) else { continue };
            let unpaid = priced.unpaid(lot, &self.terms[position], units);
            if unpaid >= most_unpaid {
                (split, most_unpaid) = (Some((position, after)), unpaid);
            }
        }
        split
    }

    fn part_of_a_pack(&self, subproblem: &Subproblem) -> Option<(usize, f64)> {
        let units = &self.relaxation.units;
        let is_part = |&lot: &usize| {
            subproblem.lots[lot].pack > 1.0 && (units[lot] - units[lot].round()).abs() > MIX_ERROR
        };
        (subproblem.makers..subproblem.lots.len()).find(is_part).map(|lot| (lot, units[lot].floor()))
    }

    fn make_whole(&mut self, question: &Question, open: &Open, effort: Effort) {
        self.take_up(question.subproblem, open.ranges);
        // The tolerance is granted again at each nested level.
        let steps = (self.steps_left / 2).max(0);
        let mut budget = Budget { steps, tolerance: effort.tolerance / 2.0 };
        let decided =
            whole::Decided { question, terms: &self.terms, ranges: &self.ranges, cutoff: self.best_value };
        let bound = self.whole.solve(&decided, &mut self.relaxation, &mut budget, &mut self.candidate);
        self.steps_left -= steps - budget.steps;
        self.dropped_bound = self.dropped_bound.min(bound.max(open.bound));
        if !self.candidate.is_empty() {
            self.consider_candidate(question);
        }
    }

    fn consider_candidate(&mut self, &Question { subproblem, need, new_part_price }: &Question) {
        let lots = subproblem.lots.iter().zip(&self.priced).zip(&self.candidate);
        let mut value: f64 = lots.map(|((lot, priced), &units)| priced.value(lot, units)).sum();
        if new_part_price > 0.0 {
            value += new_part_price * subproblem.new_parts_of(need, &self.candidate);
        }
        // Rounding may drop a lot that a family's total had raised to less than its minimum.
        let is_in_range = || {
            subproblem
                .with_totals(&self.candidate)
                .zip(&self.arena)
                .all(|(units, range)| range.contains(units))
        };
        if value < self.best_value * (1.0 - TIE) && is_in_range() {
            self.best_value = value;
            self.best.clone_from(&self.candidate);
        }
    }
}

/// The heap's top is the lowest bound, and among equals the newest.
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
