//! The simplex method against microlp, on seeded programmes that are changed and solved again.

use super::{Ending, Lp, Row};
use crate::solver::range::Range;
use fastrand::Rng;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

fn reference(costs: &[f64], ranges: &[Range], rows: &[Row]) -> Option<f64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables: Vec<_> = costs
        .iter()
        .zip(ranges)
        .map(|(&cost, range)| problem.add_var(cost, (range.low, range.high)))
        .collect();
    for row in rows {
        let sides = [(ComparisonOp::Ge, row.range.low), (ComparisonOp::Le, row.range.high)];
        for (operator, side) in sides.into_iter().filter(|side| side.1.is_finite()) {
            problem.add_constraint(
                row.terms.iter().map(|term| (variables[term.0 as usize], term.1)),
                operator,
                side,
            );
        }
    }
    Some(problem.solve().ok()?.into_solution().ok()?.objective())
}

/// One that holds at `point`.
fn random_row(rng: &mut Rng, point: &[f64]) -> Row {
    let mut variables: Vec<u32> = (0..point.len() as u32).collect();
    rng.shuffle(&mut variables);
    let terms: Vec<_> = variables
        .iter()
        .take(rng.usize(1..7))
        .map(|&variable| (variable, [-2.0, -1.0, 0.95, 1.0, 3.5][rng.usize(..5)]))
        .collect();
    let (activity, room): (f64, f64) =
        (terms.iter().map(|term| term.1 * point[term.0 as usize]).sum(), rng.f64());
    let ranges = [Range::only(activity), Range::from(activity - room), Range::at_most(activity + room)];
    Row { terms, range: ranges[rng.usize(..3)] }
}

#[test]
fn it_finds_and_proves_the_optimum_after_every_change() {
    let (mut rng, mut infeasible) = (Rng::with_seed(1), 0);
    for seed in 0..300 {
        let count = rng.usize(2..60);
        let point: Vec<f64> = (0..count).map(|_| f64::from(rng.u8(..10))).collect();
        let (mut ranges, mut costs, mut rows) =
            (vec![Range::up_to(12.0); count], vec![0.0; count], Vec::new());
        let mut lp = Lp::new(ranges.iter().map(|&range| (range, [1.0, 8.0][rng.usize(..2)])));
        for round in 0..12 {
            let variable = rng.usize(..count);
            match round % 4 {
                0 => {
                    costs.iter_mut().for_each(|cost| *cost = f64::from(rng.i8(-2..6)));
                    lp.set_costs(&costs, rng.bool());
                }
                1 => (0..count / 3).for_each(|_| {
                    rows.push(random_row(&mut rng, &point));
                    lp.add_row(&rows[rows.len() - 1].terms, rows[rows.len() - 1].range);
                }),
                _ => {
                    let low = f64::from(rng.u8(..8));
                    ranges[variable] = Range { low, high: low + f64::from(rng.u8(..5)) };
                    lp.set_range(variable, ranges[variable]);
                }
            }
            let ending = lp.solve(10_000, f64::INFINITY);
            let Some(optimum) = reference(&costs, &ranges, &rows) else {
                assert!(
                    ending == Ending::Infeasible && lp.is_proven_infeasible(),
                    "seed {seed}, round {round}"
                );
                ranges[variable] = Range::up_to(12.0);
                lp.set_range(variable, ranges[variable]);
                infeasible += 1;
                continue;
            };
            let value: f64 = (0..count).map(|variable| costs[variable] * lp.value(variable)).sum();
            assert_eq!(ending, Ending::Optimal, "seed {seed}, round {round}");
            assert!(
                (value - optimum).abs() < 1e-3 && (lp.objective() - optimum).abs() < 1e-3,
                "seed {seed}, round {round}"
            );
            assert!((optimum - 1e-3..=optimum + 1e-7).contains(&lp.bound()), "seed {seed}, round {round}");
        }
    }
    assert!(infeasible > 50, "{infeasible}");
}
