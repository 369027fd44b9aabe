//! The dual simplex method for a small dense programme: minimise c·x with A·x ≥ b and bounds on x.
//!
//! Its own objective is never reported. The bound is the Lagrangian at the prices that it ends with, and
//! infeasibility is shown by a Farkas ray, both worked out from the data as given. So round-off in a pivot
//! can weaken a bound, but cannot falsify one.

use crate::solver::range::Range;
use crate::solver::tolerances::{QUOTIENT_ROUND_OFF, UNIT_ROUND_OFF};

/// Rates are from 0.001 to the size of a pack, so a smaller entry of the tableau is a zero.
const LEAST_PIVOT: f64 = 1e-11;
/// A solution whose value is within this share of the bound counts as optimal.
const DUALITY_GAP: f64 = 1e-9;
const PIVOTS_A_VARIABLE: usize = 4;

pub struct Solved {
    pub bound: f64,
    /// Whether the values attain the bound.
    pub is_optimal: bool,
}

/// The variables are the columns, and after them each row's surplus.
#[derive(Default)]
pub struct Simplex {
    rows: usize,
    costs: Vec<f64>,
    bounds: Vec<Range>,
    /// The row, the column and the coefficient.
    entries: Vec<(usize, usize, f64)>,
    least: Vec<f64>,
    pub values: Vec<f64>,
    /// By row: how its basic variable moves with each nonbasic one. The last row is the reduced costs.
    tableau: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    scratch: Vec<f64>,
}

impl Simplex {
    pub fn clear(&mut self) {
        self.costs.clear();
        self.bounds.clear();
        self.entries.clear();
        self.least.clear();
    }

    pub fn add_row(&mut self, least: f64) -> usize {
        self.least.push(least);
        self.least.len() - 1
    }

    /// The cost must not be negative, and the range must be finite.
    pub fn add_column(&mut self, cost: f64, range: Range) -> usize {
        self.costs.push(cost);
        self.bounds.push(range);
        self.costs.len() - 1
    }

    pub fn set(&mut self, row: usize, column: usize, coefficient: f64) {
        self.entries.push((row, column, coefficient));
    }

    /// Nothing if it is proven infeasible.
    pub fn solve(&mut self) -> Option<Solved> {
        let columns = self.costs.len();
        self.start();
        let tolerance = UNIT_ROUND_OFF
            + QUOTIENT_ROUND_OFF * self.least.iter().fold(0.0, |most, least| least.abs().max(most));
        let mut is_feasible = false;
        for _ in 0..PIVOTS_A_VARIABLE * self.values.len() {
            let moves = (0..self.rows).map(|row| {
                let (value, range) = (self.values[self.basic[row]], self.bounds[self.basic[row]]);
                (row, value.clamp(range.low, range.high) - value)
            });
            let Some((row, by)) = moves
                .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
                .filter(|worst| worst.1.abs() > tolerance)
            else {
                is_feasible = true;
                break;
            };
            match self.entering(row, by) {
                Some(column) => self.pivot(row, column, by),
                None if self.lagrangian(row, -by.signum(), 0.0) > UNIT_ROUND_OFF => return None,
                None => break,
            }
        }
        let bound = self.lagrangian(self.rows, 1.0, 1.0);
        let value: f64 =
            self.costs.iter().zip(&self.values[..columns]).map(|(cost, value)| cost * value).sum();
        Some(Solved { bound, is_optimal: is_feasible && value - bound <= DUALITY_GAP * value.abs() })
    }

    /// With every column at its low end, which no cost makes worth leaving.
    fn start(&mut self) {
        let columns = self.costs.len();
        self.rows = self.least.len();
        self.values.clear();
        self.values
            .extend(self.bounds.iter().map(|range| range.low).chain(self.least.iter().map(|least| -least)));
        self.bounds.resize(columns + self.rows, Range::ANY);
        self.tableau.clear();
        self.tableau.resize(self.rows * columns, 0.0);
        self.tableau.extend(&self.costs);
        for &(row, column, coefficient) in &self.entries {
            self.tableau[row * columns + column] = coefficient;
            self.values[columns + row] += coefficient * self.values[column];
        }
        self.nonbasic.clear();
        self.nonbasic.extend(0..columns);
        self.basic.clear();
        self.basic.extend(columns..columns + self.rows);
    }

    /// The nonbasic variable that moves a row's basic one in the direction of `by` at the least cost.
    fn entering(&self, row: usize, by: f64) -> Option<usize> {
        let columns = self.costs.len();
        let (entries, reduced) = (&self.tableau[row * columns..], &self.tableau[self.rows * columns..]);
        let candidates = (0..columns).filter(|&column| {
            let (value, range) = (self.values[self.nonbasic[column]], self.bounds[self.nonbasic[column]]);
            entries[column].abs() > LEAST_PIVOT
                && if entries[column] * by > 0.0 { value < range.high } else { value > range.low }
        });
        candidates
            .map(|column| (column, (reduced[column] / entries[column]).abs()))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|best| best.0)
    }

    fn pivot(&mut self, row: usize, column: usize, by: f64) {
        let columns = self.costs.len();
        let (leaving, entering, pivot) =
            (self.basic[row], self.nonbasic[column], self.tableau[row * columns + column]);
        self.values[entering] += by / pivot;
        self.scratch.clear();
        self.scratch.extend(self.tableau[row * columns..][..columns].iter().map(|entry| -entry / pivot));
        self.scratch[column] = 1.0 / pivot;
        for (other, entries) in self.tableau.chunks_exact_mut(columns).enumerate() {
            let factor = std::mem::take(&mut entries[column]);
            if other == row {
                entries.copy_from_slice(&self.scratch);
            } else if factor != 0.0 {
                entries.iter_mut().zip(&self.scratch).for_each(|(entry, step)| *entry += factor * step);
                self.basic
                    .get(other)
                    .into_iter()
                    .for_each(|&variable| self.values[variable] += factor * by / pivot);
            }
        }
        self.values[leaving] = if by > 0.0 { self.bounds[leaving].low } else { self.bounds[leaving].high };
        (self.basic[row], self.nonbasic[column]) = (entering, leaving);
    }

    /// The least of `weight`·c·x + prices·(b − A·x) within the bounds, less its round-off. The prices are read
    /// off a row of the tableau, times `sign`, and any that is negative is taken for zero.
    fn lagrangian(&mut self, row: usize, sign: f64, weight: f64) -> f64 {
        let columns = self.costs.len();
        self.scratch.clear();
        self.scratch.extend(self.costs.iter().map(|cost| weight * cost));
        self.scratch.resize(columns + self.rows, 0.0);
        for (&variable, entry) in
            self.nonbasic.iter().zip(&self.tableau[row * columns..]).filter(|pair| *pair.0 >= columns)
        {
            self.scratch[variable] = (sign * entry).max(0.0);
        }
        self.basic
            .get(row)
            .filter(|&&variable| variable >= columns)
            .into_iter()
            .for_each(|&variable| self.scratch[variable] = 1.0);
        let (reduced, prices) = self.scratch.split_at_mut(columns);
        self.entries
            .iter()
            .for_each(|&(row, column, coefficient)| reduced[column] -= prices[row] * coefficient);
        let of_rows = prices.iter().zip(&self.least).map(|(price, least)| price * least);
        let of_columns = reduced
            .iter()
            .zip(&self.bounds)
            .map(|(&cost, range)| cost * if cost < 0.0 { range.high } else { range.low });
        of_rows.chain(of_columns).map(|term| term - f64::EPSILON * term.abs()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use microlp::{ComparisonOp, OptimizationDirection, Problem};

    #[test]
    fn its_bound_is_the_optimum_of_random_programmes() {
        let (mut rng, mut simplex, mut infeasible) = (fastrand::Rng::with_seed(1), Simplex::default(), 0);
        for round in 0..2000 {
            let mut reference = Problem::new(OptimizationDirection::Minimize);
            simplex.clear();
            let variables: Vec<_> = (0..rng.usize(1..8))
                .map(|_| {
                    let (cost, low) = (f64::from(rng.u8(..9)), f64::from(rng.u8(..3)));
                    let range = Range { low, high: low + f64::from(rng.u8(..20)) };
                    simplex.add_column(cost, range);
                    reference.add_var(cost, (range.low, range.high))
                })
                .collect();
            for _ in 0..rng.usize(1..5) {
                let least = f64::from(rng.i8(-5..20)) + 0.1;
                let row = simplex.add_row(least);
                let terms: Vec<_> =
                    variables.iter().map(|&variable| (variable, f64::from(rng.i8(-2..5)) / 2.0)).collect();
                terms.iter().enumerate().for_each(|(column, term)| simplex.set(row, column, term.1));
                reference.add_constraint(terms, ComparisonOp::Ge, least);
            }
            match (simplex.solve(), reference.solve().ok().and_then(|outcome| outcome.into_solution().ok())) {
                (Some(ours), Some(theirs)) => {
                    assert!((ours.bound - theirs.objective()).abs() < 1e-7, "round {round}")
                }
                (None, None) => infeasible += 1,
                _ => panic!("round {round}: only one is infeasible"),
            }
        }
        assert!((200..1800).contains(&infeasible), "{infeasible}");
    }

    #[test]
    fn a_huge_price_beside_a_small_one_leaves_the_small_one_exact() {
        let mut simplex = Simplex::default();
        let row = simplex.add_row(1000.0);
        for cost in [1e12, 0.02, 0.01] {
            let column = simplex.add_column(cost, Range::up_to(600.0));
            simplex.set(row, column, 1.0);
        }
        assert!((simplex.solve().unwrap().bound - 14.0).abs() < 1e-12);
    }
}
