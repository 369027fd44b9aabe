//! Pricing while new parts have a price, as they do under a minimum recycled share.
//!
//! It then matters which material runs on which machine, and sorting no longer solves a subproblem's
//! relaxation. microlp does instead.

use super::relaxation::Term;
use crate::solver::model::{Range, SLACK};
use microlp::{ComparisonOp, Error, LinearExpr, OptimizationDirection, Problem, SolveOptions};

/// Writes the best lots of any size into `units`, and returns their value at `slopes` with that of
/// their new parts. Nothing if the good units cannot be made.
pub fn solve(
    terms: &[Term],
    makers: usize,
    ranges: &[Range],
    slopes: &[f64],
    (need, price): (f64, f64),
    units: &mut [f64],
) -> Option<f64> {
    let scale = 1.0 / slopes.iter().fold(price, |most, &slope| most.max(slope));
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let lots: Vec<_> = slopes
        .iter()
        .zip(ranges)
        .map(|(slope, range)| problem.add_var(scale * slope, (range.low, range.high)))
        .collect();
    let new_parts = problem.add_var(scale * price, (0.0, f64::INFINITY));
    let [mut parts, mut recycled_parts, mut new, mut recycled] = std::array::from_fn(|_| LinearExpr::empty());
    recycled_parts.add(new_parts, 1.0);
    for (index, (&lot, term)) in
        lots.iter().zip(terms).enumerate().filter(|&(index, _)| ranges[index].high > 0.0)
    {
        if index >= makers {
            if term.recycled { &mut recycled } else { &mut new }.add(lot, term.rate);
            continue;
        }
        let recycled_units = problem.add_var(0.0, (0.0, ranges[index].high));
        problem.add_constraint([(recycled_units, 1.0), (lot, -1.0)], ComparisonOp::Le, 0.0);
        parts.add(lot, term.rate);
        recycled_parts.add(recycled_units, term.rate);
        recycled.add(recycled_units, -1.0);
        new.add(lot, -1.0);
        new.add(recycled_units, 1.0);
    }
    for (row, least) in [(parts, need), (recycled_parts, need), (new, -SLACK), (recycled, -SLACK)] {
        problem.add_constraint(row, ComparisonOp::Ge, least);
    }
    let mut options = SolveOptions::default();
    options.presolve = false;
    match problem.solve_with(options).map(|outcome| outcome.into_solution()) {
        Ok(Ok(solution)) => {
            for ((units, &lot), range) in units.iter_mut().zip(&lots).zip(ranges) {
                *units =
                    if solution[lot] < 1e-9 { range.low } else { solution[lot].clamp(range.low, range.high) };
            }
            Some(solution.objective() / scale)
        }
        Err(Error::Infeasible) => None,
        // The lots that the caller found without the price are still a bound.
        _ => Some(units.iter().zip(slopes).map(|(units, slope)| units * slope).sum()),
    }
}
