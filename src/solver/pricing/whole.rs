//! The best whole lots for a subproblem whose lots are all decided to be used or not. It tries each
//! maker's units outwards from the relaxation's, and leaves the material to [`Purchases`].

use super::cover::{Bracket, Budget, Purchases};
use super::relaxation::{Relaxation, Term};
use crate::solver::model::{Range, Subproblem};
use crate::sort;

#[derive(Default)]
pub struct WholeLots {
    purchases: Purchases,
    /// The part's ranges, with the makers that are settled so far fixed.
    ranges: Vec<Range>,
    /// The makers that have a choice, with the one that fills the remainder last.
    free: Vec<usize>,
    /// The makers' units in the best solution.
    best: Vec<f64>,
    /// How many of the free makers are tried unit by unit.
    tried: usize,
    trial: Vec<f64>,
}

/// What stays the same throughout one search.
pub struct Part<'a> {
    pub terms: &'a [Term],
    pub subproblem: &'a Subproblem,
    pub new_part_price: f64,
    pub need: f64,
    /// Only a value under this is of interest.
    pub cutoff: f64,
}

impl Part<'_> {
    /// The value of the new parts, by the units of recycled material, if they have a price.
    fn new_parts<'a>(&'a self, makers: &'a [f64]) -> Option<impl Fn(f64) -> f64 + 'a> {
        (self.new_part_price > 0.0).then_some(move |recycled| {
            self.new_part_price * self.subproblem.new_parts(self.need, makers, recycled)
        })
    }
}

impl WholeLots {
    /// Returns a bound on the part's value, and writes its best lots to `units` if they beat the cutoff.
    pub fn solve(
        &mut self,
        part: &Part,
        ranges: &[Range],
        relaxation: &mut Relaxation,
        budget: &mut Budget,
        units: &mut Vec<f64>,
    ) -> f64 {
        let mut result = Bracket::NONE;
        units.clear();
        if relaxation.solve(part.terms, ranges, part.need).is_none() {
            return result.bound;
        }
        self.purchases.reset(part.terms, ranges, relaxation.supplies_in_order());
        self.ranges.clear();
        self.ranges.extend(ranges);
        self.free.clear();
        self.free.extend((0..part.subproblem.makers).filter(|&index| ranges[index].low < ranges[index].high));
        let leeway = |index: usize| {
            (relaxation.units[index] - ranges[index].low).min(ranges[index].high - relaxation.units[index])
        };
        sort::by(&mut self.free, |&a, &b| leeway(a).total_cmp(&leeway(b)));

        // Beside a locked route, parts to spare can pay: they let recycled material run at a higher yield.
        let has_lock = part.subproblem.lots[..part.subproblem.makers].iter().any(|lot| lot.allowed.low > 0.0);
        self.tried = self.free.len().saturating_sub(usize::from(!(has_lock && part.new_part_price > 0.0)));
        let steps = budget.steps;
        self.descend(part, 0, relaxation, budget, &mut result);
        if result.found < part.cutoff {
            units.extend(
                self.best
                    .iter()
                    .copied()
                    .chain(ranges[part.subproblem.makers..].iter().map(|range| range.low)),
            );
            self.purchases.write(
                self.best.iter().sum(),
                part.new_parts(&self.best),
                &mut Budget { steps, ..*budget },
                units,
            );
        }
        result.bound
    }

    /// The relaxation must have just been solved for `self.ranges`.
    fn descend(
        &mut self,
        part: &Part,
        depth: usize,
        relaxation: &mut Relaxation,
        budget: &mut Budget,
        result: &mut Bracket,
    ) {
        if depth >= self.tried {
            return self.complete(part, budget, result);
        }
        let index = self.free[depth];
        let (range, start) = (self.ranges[index], relaxation.units[index].floor());
        let mut fronts = [Some(start), Some(start + 1.0)];
        while fronts != [None; 2] {
            for (front, step) in fronts.iter_mut().zip([-1.0, 1.0]) {
                let Some(units) = front.take().filter(|&units| range.contains(units)) else { continue };
                self.ranges[index] = Range::only(units);
                let relaxed =
                    relaxation.solve_again(part.terms, &self.ranges, part.need).unwrap_or(f64::INFINITY);
                budget.steps -=
                    part.subproblem.makers as isize * if part.new_part_price > 0.0 { 20 } else { 2 };
                // A part can be without whole lots altogether, so the wait for a first solution is limited too.
                if budget.steps < if part.cutoff.is_finite() { 0 } else { -20_000 } {
                    result.bound = result.bound.min(relaxed);
                } else if budget.allows(relaxed, part.cutoff, result) {
                    self.descend(part, depth + 1, relaxation, budget, result);
                    *front = Some(units + step);
                }
            }
        }
        self.ranges[index] = range;
    }

    /// The last maker makes what is missing, and the material is bought.
    fn complete(&mut self, part: &Part, budget: &mut Budget, result: &mut Bracket) {
        let (mut missing, mut released, mut value) = (part.need, 0.0, 0.0);
        for (index, (term, range)) in part.terms.iter().zip(&self.ranges).enumerate() {
            value += term.value(range.low);
            if index < part.subproblem.makers {
                missing -= term.rate * range.low;
                released += range.low;
            }
        }
        let last = self.free.last().copied().filter(|_| missing > 1e-9);
        let (added, unit) = last.map_or((0.0, 0.0), |last| {
            (((missing - 1e-9) / part.terms[last].rate).ceil(), part.terms[last].unit)
        });
        if last.map_or(missing > 1e-9, |last| self.ranges[last].low + added > self.ranges[last].high) {
            return;
        }
        self.trial.clear();
        self.trial.extend(self.ranges[..part.subproblem.makers].iter().map(|range| range.low));
        last.into_iter().for_each(|last| self.trial[last] += added);
        let purchases = self.purchases.buy(released + added, part.new_parts(&self.trial), budget);
        if result.take(purchases.plus(Bracket::exactly(value + unit * added))) {
            self.best.clone_from(&self.trial);
        }
    }
}
