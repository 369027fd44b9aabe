//! The cheapest whole purchases for an amount of material, once it is decided which offers are used.
//!
//! New and recycled material are each rounded down alone. So each is a knapsack of its own, and the
//! two meet only in how the amount is divided between them.

use super::terms::Term;
use crate::solver::order::subproblem::{Intake, Subproblem};
use crate::solver::range::Range;
use crate::solver::tolerances::UNIT_ROUND_OFF;

/// The least value lies between the two.
#[derive(Clone, Copy)]
pub struct Bracket {
    pub bound: f64,
    pub found: f64,
}

impl Bracket {
    pub const NONE: Bracket = Bracket { bound: f64::INFINITY, found: f64::INFINITY };

    pub fn take(&mut self, other: Bracket) -> bool {
        let improves = other.found < self.found;
        *self = Bracket { bound: self.bound.min(other.bound), found: self.found.min(other.found) };
        improves
    }

    pub fn plus(self, other: Bracket) -> Bracket {
        Bracket { bound: self.bound + other.bound, found: self.found + other.found }
    }

    pub fn exactly(value: f64) -> Bracket {
        Bracket { bound: value, found: value }
    }
}

/// What an enumeration may still spend, and how much of a gain it may overlook.
pub struct Budget {
    pub steps: isize,
    pub tolerance: f64,
}

impl Budget {
    /// Takes a step, unless none is left or `bound` is not worth one. The bound then joins `result`.
    pub fn allows(&mut self, bound: f64, cutoff: f64, result: &mut Bracket) -> bool {
        self.steps -= 1;
        let allowed = bound < cutoff.min(result.found) - self.tolerance
            && (self.steps > 0 || result.found.is_infinite());
        if !allowed {
            result.bound = result.bound.min(bound);
        }
        allowed
    }
}

/// A small table of results by whole amount. Amounts that are asked for lie close together.
struct Memo<T>([Option<(f64, T)>; 64]);

impl<T: Copy> Default for Memo<T> {
    fn default() -> Self {
        Self([None; 64])
    }
}

impl<T: Copy> Memo<T> {
    fn slot(&mut self, amount: f64) -> &mut Option<(f64, T)> {
        &mut self.0[(amount as u64 % 64) as usize]
    }

    fn get(&mut self, amount: f64) -> Option<T> {
        self.slot(amount).filter(|entry| entry.0 == amount).map(|entry| entry.1)
    }
}

struct Item {
    lot: usize,
    rate: f64,
    unit: f64,
    /// The units that it can add to the low end of its range.
    room: f64,
}

/// The offers of one material, from the cheapest good unit. Values leave out the ranges' low ends.
#[derive(Default)]
struct Knapsack {
    items: Vec<Item>,
    base: f64,
    trial: Vec<f64>,
    best: Vec<f64>,
    memo: Memo<Bracket>,
}

impl Knapsack {
    fn relaxed(&self, from: usize, mut missing: f64) -> f64 {
        let mut value = 0.0;
        for item in &self.items[from..] {
            let units = (missing / item.rate).clamp(0.0, item.room);
            value += item.unit * units;
            missing -= item.rate * units;
        }
        if missing > UNIT_ROUND_OFF { f64::INFINITY } else { value }
    }

    fn cover(&mut self, amount: f64, budget: &mut Budget) -> Bracket {
        self.memo.get(amount).unwrap_or_else(|| {
            let result = self.solve(amount, budget);
            *self.memo.slot(amount) = Some((amount, result));
            result
        })
    }

    fn solve(&mut self, amount: f64, budget: &mut Budget) -> Bracket {
        let mut result = Bracket::NONE;
        self.trial.clear();
        self.descend(amount - self.base, 0.0, budget, &mut result);
        result
    }

    /// Takes as much of the next item as is of use, then a unit less at a time while that can pay.
    fn descend(&mut self, missing: f64, spent: f64, budget: &mut Budget, result: &mut Bracket) {
        let depth = self.trial.len();
        let Some(&Item { rate, unit, room, .. }) = self.items.get(depth).filter(|_| missing > 0.0) else {
            if missing <= 0.0 && result.take(Bracket::exactly(spent)) {
                self.best.clone_from(&self.trial);
            }
            return;
        };
        let mut units = (missing / rate).ceil().min(room);
        while units >= 0.0 {
            let (missing, spent) = (missing - rate * units, spent + unit * units);
            if missing > 0.0
                && !budget.allows(spent + self.relaxed(depth + 1, missing), f64::INFINITY, result)
            {
                break;
            }
            self.trial.push(units);
            self.descend(missing, spent, budget, result);
            self.trial.pop();
            units -= 1.0;
        }
    }
}

#[derive(Default)]
pub struct Purchases {
    /// New, then recycled.
    knapsacks: [Knapsack; 2],
    /// Both knapsacks' items from the cheapest good unit: whether it is recycled, and its material.
    merged: Vec<(bool, f64)>,
    /// With the new material of the best division.
    memo: Memo<(Bracket, f64)>,
}

impl Purchases {
    /// `ranking` lists the supplies from the cheapest good unit.
    pub fn reset(&mut self, subproblem: &Subproblem, terms: &[Term], ranges: &[Range], ranking: &[usize]) {
        for knapsack in &mut self.knapsacks {
            knapsack.items.clear();
            (knapsack.base, knapsack.memo) = (subproblem.base_material(), Memo::default());
        }
        self.merged.clear();
        self.memo = Memo::default();
        for &lot in ranking {
            let (Term { rate, slope: unit, .. }, range) = (terms[lot], ranges[lot]);
            let recycled = subproblem.lots[lot].is_recycled();
            let knapsack = &mut self.knapsacks[usize::from(recycled)];
            knapsack.base += rate * range.low;
            if range.high > range.low {
                knapsack.items.push(Item { lot, rate, unit, room: range.high - range.low });
                self.merged.push((recycled, rate * (range.high - range.low)));
            }
        }
    }

    /// The value of buying the whole good units of `intake`, beyond the low ends of the ranges. `new_parts`
    /// is a further value, convex in the recycled units among them.
    pub fn buy(
        &mut self,
        intake: Intake,
        new_parts: Option<impl Fn(f64) -> f64>,
        budget: &mut Budget,
    ) -> Bracket {
        self.divide(intake, new_parts, budget).0
    }

    /// Adds the purchases that [`Self::buy`] valued to `units`.
    pub fn write(
        &mut self,
        intake: Intake,
        new_parts: Option<impl Fn(f64) -> f64>,
        budget: &mut Budget,
        units: &mut [f64],
    ) {
        let (_, new) = self.divide(intake, new_parts, budget);
        for (knapsack, amount) in self.knapsacks.iter_mut().zip([new, intake.total - new]) {
            knapsack.solve(amount, budget);
            knapsack.items.iter().zip(&knapsack.best).for_each(|(item, added)| units[item.lot] += added);
        }
    }

    /// Tries divisions outwards from the best one for fractional lots, whose value is convex.
    fn divide(
        &mut self,
        intake: Intake,
        new_parts: Option<impl Fn(f64) -> f64>,
        budget: &mut Budget,
    ) -> (Bracket, f64) {
        let (amount, is_plain) = (intake.total, new_parts.is_none() && intake.only == [0.0; 2]);
        if let Some(known) = self.memo.get(amount).filter(|_| is_plain) {
            return known;
        }
        let [new, recycled] = &mut self.knapsacks;
        let (mut missing, mut ideal) = (amount - new.base - recycled.base, new.base);
        for &(is_recycled, material) in &self.merged {
            ideal += if is_recycled { 0.0 } else { material.min(missing.max(0.0)) };
            missing -= material;
        }
        let (mut result, mut best_new) = (Bracket::NONE, 0.0);
        // Neither material has any use for less than the low ends of its ranges provide.
        let allowed = |part: f64| part.clamp(intake.only[0], amount - intake.only[1]);
        let (least, most) =
            (allowed(new.base.floor()), allowed((amount - recycled.base.floor()).max(new.base.floor())));
        let extra = |part: f64| new_parts.as_ref().map_or(0.0, |value| value(amount - part));
        let relaxed = |new: &Knapsack, recycled: &Knapsack, part: f64| {
            new.relaxed(0, part - new.base) + recycled.relaxed(0, amount - part - recycled.base) + extra(part)
        };
        let (least, mut start) =
            (if new_parts.is_some() { allowed(0.0) } else { least }, ideal.floor().clamp(least, most));
        // A price on new parts moves the best division towards recycled material, to a place found by halving.
        let mut low = if new_parts.is_some() { least } else { start };
        while low < start {
            let middle = low.midpoint(start).floor();
            let here = relaxed(new, recycled, middle);
            if here.is_finite() && here <= relaxed(new, recycled, middle + 1.0) {
                start = middle
            } else {
                low = middle + 1.0
            }
        }
        let mut fronts = [Some(start), Some(start + 1.0)];
        while fronts != [None; 2] {
            for (front, step) in fronts.iter_mut().zip([-1.0, 1.0]) {
                let Some(part) = front.take().filter(|part| (least..=most).contains(part)) else { continue };
                if budget.allows(relaxed(new, recycled, part), f64::INFINITY, &mut result) {
                    if result.take(
                        new.cover(part, budget)
                            .plus(recycled.cover(amount - part, budget))
                            .plus(Bracket::exactly(extra(part))),
                    ) {
                        best_new = part;
                    }
                    *front = Some(part + step);
                }
            }
        }
        *self.memo.slot(amount) = is_plain.then_some((amount, (result, best_new)));
        (result, best_new)
    }
}
