//! The best whole lots for a subproblem in which every lot's use and tier are decided. It tries each
//! maker's units outwards from the relaxation's, and leaves the material to [`Purchases`].

use super::cover::{Bracket, Budget, Purchases};
use super::relaxation::{Question, Relaxation};
use super::terms::Term;
use crate::solver::order::subproblem::Output;
use crate::solver::range::Range;
use crate::solver::tolerances::UNIT_ROUND_OFF;

/// There may be no whole lots at all, so even the wait for a first solution has an end.
const STEPS_WITHOUT_A_PLAN: isize = 20_000;

#[derive(Default)]
pub struct WholeLots {
    purchases: Purchases,
    /// With equal lots pooled, and with the makers that are settled so far fixed.
    ranges: Vec<Range>,
    /// Each lot that has given its room to an equal one, and that one.
    pooled: Vec<(usize, usize)>,
    /// The makers that have a choice, with the one that fills the remainder last.
    free: Vec<usize>,
    /// The makers' units in the best solution.
    best: Vec<f64>,
    /// How many of the free makers are tried unit by unit.
    tried: usize,
    trial: Vec<f64>,
}

/// What stays the same throughout one search.
pub struct Decided<'a> {
    pub question: &'a Question<'a>,
    pub terms: &'a [Term],
    pub ranges: &'a [Range],
    /// Only a value under this is of interest.
    pub cutoff: f64,
}

impl Question<'_> {
    /// The value of the new parts, by the units of recycled material, if they have a price.
    fn new_parts<'a>(&'a self, makers: &'a [f64]) -> Option<impl Fn(f64) -> f64 + 'a> {
        (self.new_part_price > 0.0).then_some(move |recycled| {
            self.new_part_price * self.subproblem.new_parts(self.need, makers, recycled)
        })
    }

    /// Parts to spare can raise the recycled share: in the place of stock, or beside a maker that must run
    /// or that cannot take just any material.
    fn may_want_spare_parts(&self) -> bool {
        let subproblem = self.subproblem;
        let has_stock = matches!(subproblem.output, Output::Parts { on_hand, .. } if on_hand > 0.0);
        let has_lock = subproblem.lots[..subproblem.makers].iter().any(|lot| lot.allowed.low > 0.0);
        self.new_part_price > 0.0 && (has_stock || has_lock || subproblem.is_restricted)
    }
}

impl WholeLots {
    /// Returns a bound on the value, and writes the best lots to `units` if they beat the cutoff.
    pub fn solve(
        &mut self,
        decided: &Decided,
        relaxation: &mut Relaxation,
        budget: &mut Budget,
        units: &mut Vec<f64>,
    ) -> f64 {
        let (question, subproblem, mut result) =
            (decided.question, decided.question.subproblem, Bracket::NONE);
        units.clear();
        self.pool_equal_lots(decided);
        let Some(relaxed) = relaxation.solve(question, decided.terms, &self.ranges) else {
            return result.bound;
        };
        self.purchases.reset(subproblem, decided.terms, &self.ranges, relaxation.supplies_in_order());
        self.free.clear();
        self.free
            .extend((0..subproblem.makers).filter(|&maker| self.ranges[maker].low < self.ranges[maker].high));
        let leeway = |maker: usize| {
            (relaxation.units[maker] - self.ranges[maker].low)
                .min(self.ranges[maker].high - relaxation.units[maker])
        };
        self.free.sort_by(|&a, &b| leeway(a).total_cmp(&leeway(b)));
        self.tried = self.free.len().saturating_sub(usize::from(!question.may_want_spare_parts()));

        let steps = budget.steps;
        self.descend(decided, 0, relaxation, budget, &mut result);
        if result.found < decided.cutoff {
            let supplies = &self.ranges[subproblem.makers..subproblem.lots.len()];
            units.extend(self.best.iter().copied().chain(supplies.iter().map(|range| range.low)));
            let (intake, budget) = (subproblem.intake(&self.best), &mut Budget { steps, ..*budget });
            self.purchases.write(intake, question.new_parts(&self.best), budget, units);
            for &(giver, taker) in &self.pooled {
                let beyond = (units[taker] - decided.ranges[taker].high)
                    .clamp(0.0, decided.ranges[giver].high - units[giver]);
                (units[giver], units[taker]) = (units[giver] + beyond, units[taker] - beyond);
            }
        }
        result.bound.max(relaxed)
    }

    /// Otherwise every way to share units between two equal lots would be tried, and none ruled out.
    fn pool_equal_lots(&mut self, Decided { question, terms, ranges, .. }: &Decided) {
        self.ranges.clear();
        self.ranges.extend(*ranges);
        self.pooled.clear();
        for family in &question.subproblem.families {
            for &giver in family {
                let taker = family.iter().copied().find(|&lot| terms[lot].slope == terms[giver].slope);
                if let Some(taker) = taker.filter(|&taker| taker != giver) {
                    self.ranges[taker].high += ranges[giver].high - ranges[giver].low;
                    self.ranges[giver] = Range::only(ranges[giver].low);
                    self.pooled.push((giver, taker));
                }
            }
        }
    }

    /// The relaxation must have just been solved for `self.ranges`. Its value is convex in each maker's units,
    /// so the first trial on a side that is too dear rules out the rest of that side.
    fn descend(
        &mut self,
        decided: &Decided,
        depth: usize,
        relaxation: &mut Relaxation,
        budget: &mut Budget,
        result: &mut Bracket,
    ) {
        if depth >= self.tried {
            return self.complete(decided, budget, result);
        }
        if !relaxation.is_optimal {
            result.bound = f64::NEG_INFINITY;
        }
        let maker = self.free[depth];
        let (range, start) = (self.ranges[maker], relaxation.units[maker].floor());
        let mut fronts = [Some(start), Some(start + 1.0)];
        while fronts != [None; 2] {
            for (front, step) in fronts.iter_mut().zip([-1.0, 1.0]) {
                let Some(units) = front.take().filter(|&units| range.contains(units)) else { continue };
                self.ranges[maker] = Range::only(units);
                let relaxed = relaxation
                    .solve_again(decided.question, decided.terms, &self.ranges)
                    .unwrap_or(f64::INFINITY);
                budget.steps -= relaxation.steps;
                if budget.steps < if decided.cutoff.is_finite() { 0 } else { -STEPS_WITHOUT_A_PLAN } {
                    result.bound = result.bound.min(relaxed);
                } else if budget.allows(relaxed, decided.cutoff, result) {
                    self.descend(decided, depth + 1, relaxation, budget, result);
                    *front = Some(units + step);
                }
            }
        }
        self.ranges[maker] = range;
    }

    /// The last maker makes what is missing, and the material is bought.
    fn complete(
        &mut self,
        &Decided { question, terms, .. }: &Decided,
        budget: &mut Budget,
        result: &mut Bracket,
    ) {
        self.trial.clear();
        self.trial.extend(self.ranges[..question.subproblem.makers].iter().map(|range| range.low));
        let mut value: f64 = terms.iter().zip(&self.ranges).map(|(term, range)| term.value(range.low)).sum();
        let made: f64 = terms.iter().zip(&self.trial).map(|(term, units)| term.rate * units).sum();
        let missing = question.need.good - made - UNIT_ROUND_OFF;
        if missing > 0.0 {
            let Some(&last) = self.free.last() else { return };
            let added = (missing / terms[last].rate).ceil();
            (self.trial[last], value) = (self.trial[last] + added, value + terms[last].slope * added);
            if self.trial[last] > self.ranges[last].high {
                return;
            }
        }
        let purchases = self.purchases.buy(
            question.subproblem.intake(&self.trial),
            question.new_parts(&self.trial),
            budget,
        );
        if result.take(purchases.plus(Bracket::exactly(value))) {
            self.best.clone_from(&self.trial);
        }
    }
}
