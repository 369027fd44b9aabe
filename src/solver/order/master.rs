//! The master programme, on microlp: mix each subproblem's columns so that the shared rows hold with the
//! most room. Its dual gives the next prices and its primal the mix; microlp reports no duals, so
//! each is solved in its own right.
//!
//! Both are written around a centre. Prices may move only within a box about it, so a column that is
//! the cheapest of its subproblem nowhere in the box is left out, and most subproblems drop out altogether.

use super::column::{Pool, cheapest};
use super::model::{CO2, COST, FIRST_MACHINE, Model, NEW_PARTS};
use super::probe::Probe;
use crate::solver::Deadline;
use crate::solver::order::limits::{Limits, most_valuable};
use crate::solver::tolerances::LEAST_WEIGHT;
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem, Solution, SolveOptions, Variable};

/// A direction in which prices can move: one hard row's price, or weight from CO₂ to cost.
struct Direction {
    /// The rows whose prices change, and by how much for a step of 1.
    steps: [(usize, f64); 2],
    /// What a step of 1 gains if every subproblem keeps its key column.
    gain: f64,
    /// The longest steps back and forth that keep prices at zero or more.
    room: (f64, f64),
}

/// A column other than its subproblem's *key* column, which is the cheapest at the centre.
struct Alternative {
    subproblem: usize,
    column: usize,
    /// How much dearer than the key it is at the centre.
    premium: f64,
    /// How that changes with a step in each direction.
    drift: Vec<(usize, f64)>,
}

pub struct Master<'a> {
    centre: &'a [f64],
    radius: f64,
    /// The allowances count as a last subproblem.
    keys: Vec<usize>,
    directions: Vec<Direction>,
    /// Grouped by subproblem.
    alternatives: Vec<Alternative>,
    /// Brings values to a size that suits microlp's absolute tolerances.
    scale: f64,
    deadline: Deadline,
}

pub struct Step {
    pub prices: Vec<f64>,
    /// What the known columns say that these prices gain over the centre. The truth is no more.
    pub promise: f64,
    pub at_edge: bool,
}

/// Positions and their weights, which sum to 1: of the columns of each subproblem, and of the allowances.
pub struct Mix {
    pub subproblems: Vec<Vec<(usize, f64)>>,
    pub allowances: Vec<(usize, f64)>,
}

impl<'a> Master<'a> {
    /// Every subproblem must have a column.
    pub fn new(probe: &'a Probe, radius: f64) -> Self {
        let Probe { ref model, ref pool, ref limits, prices: ref centre, deadline, .. } = *probe;
        let (mut keys, mut totals) = (Vec::new(), vec![0.0; centre.len()]);
        for (subproblem, columns) in model.subproblems.iter().zip(pool) {
            let key = cheapest(subproblem, columns, centre).map_or(0, |key| key.0);
            columns[key].add_to(subproblem, 1.0, &mut totals);
            keys.push(key);
        }
        let value = centre[COST] * totals[COST] + centre[CO2] * totals[CO2];
        let value = if value > 0.0 { value } else { 1.0 };
        let (key_allowance, _) = most_valuable(&limits.allowances, centre);
        keys.push(key_allowance);
        let rows = [&limits.allowances[key_allowance].limits, &limits.rows[NEW_PARTS..]].concat();
        let directions = directions(probe, &rows, &totals, value);
        let mut master =
            Self { centre, radius, keys, directions, alternatives: Vec::new(), scale: 1e3 / value, deadline };
        master.gather_alternatives(model, pool, limits);
        master
    }

    fn gather_alternatives(&mut self, model: &Model, pool: &Pool, limits: &Limits) {
        let mut direction_of = vec![(0, 0.0); self.centre.len()];
        for (index, direction) in self.directions.iter().enumerate() {
            for &(row, step) in direction.steps.iter().filter(|step| step.1 != 0.0) {
                direction_of[row] = (index, step);
            }
        }
        for (index, subproblem) in model.subproblems.iter().enumerate() {
            let key = self.keys[index];
            for (position, column) in pool[index].iter().enumerate().filter(|&(position, _)| position != key)
            {
                let more = column
                    .loads(subproblem)
                    .zip(pool[index][key].loads(subproblem))
                    .map(|((row, load), (_, of_key))| (row, load - of_key));
                self.consider(index, position, more, &direction_of);
            }
        }
        let key = self.keys[model.subproblems.len()];
        for (position, allowance) in
            limits.allowances.iter().enumerate().filter(|&(position, _)| position != key)
        {
            let less =
                [COST, CO2].map(|row| (row, limits.allowances[key].limits[row] - allowance.limits[row]));
            self.consider(model.subproblems.len(), position, less.into_iter(), &direction_of);
        }
    }

    /// Keeps a column, given by what it loads on each row beyond its key, if it can be the cheaper within the box.
    fn consider(
        &mut self,
        subproblem: usize,
        column: usize,
        more: impl Iterator<Item = (usize, f64)>,
        direction_of: &[(usize, f64)],
    ) {
        let (mut premium, mut drift) = (0.0, Vec::<(usize, f64)>::new());
        for (row, load) in more {
            premium += self.centre[row] * load;
            let (direction, step) = direction_of[row];
            match drift.last_mut() {
                _ if step * load == 0.0 => {}
                Some(last) if last.0 == direction => last.1 += step * load,
                _ => drift.push((direction, step * load)),
            }
        }
        let most_saved: f64 =
            drift.iter().map(|&(direction, drift)| self.best_step(direction, -drift) * -drift).sum();
        if premium < most_saved {
            self.alternatives.push(Alternative { subproblem, column, premium, drift });
        }
    }

    fn span(&self, direction: usize) -> (f64, f64) {
        let (back, forth) = self.directions[direction].room;
        (-back.min(self.radius), forth.min(self.radius))
    }

    fn best_step(&self, direction: usize, gain: f64) -> f64 {
        let (back, forth) = self.span(direction);
        if gain > 0.0 {
            forth
        } else if gain < 0.0 {
            back
        } else {
            0.0
        }
    }

    fn by_subproblem(&self) -> impl Iterator<Item = &[Alternative]> {
        self.alternatives.chunk_by(|a, b| a.subproblem == b.subproblem)
    }

    /// For each direction, whether its gain can change sign as subproblems change columns. The best step
    /// in any other is plain to see, and it stays out of the programmes.
    fn contested(&self, margins: &[f64]) -> Vec<bool> {
        let mut reach: Vec<(f64, f64)> =
            self.directions.iter().zip(margins).map(|(d, margin)| (d.gain, d.gain + margin)).collect();
        for &(direction, drift) in self.alternatives.iter().flat_map(|alternative| &alternative.drift) {
            reach[direction].0 += drift.min(0.0);
            reach[direction].1 += drift.max(0.0);
        }
        reach.into_iter().map(|(least, most)| least <= 0.0 && 0.0 <= most && least < most).collect()
    }

    /// The best prices in the box, as far as the known columns tell.
    pub fn next_prices(&self) -> Option<Step> {
        let contested = self.contested(&vec![0.0; self.directions.len()]);
        let mut steps: Vec<f64> =
            (0..contested.len()).map(|index| self.best_step(index, self.directions[index].gain)).collect();
        if contested.contains(&true) {
            let mut problem = Problem::new(OptimizationDirection::Maximize);
            let variables: Vec<Option<Variable>> = (0..contested.len())
                .map(|index| {
                    contested[index]
                        .then(|| problem.add_var(self.scale * self.directions[index].gain, self.span(index)))
                })
                .collect();
            for alternatives in self.by_subproblem() {
                let saving = problem.add_var(-1.0, (0.0, f64::INFINITY));
                for alternative in alternatives {
                    let (mut row, mut premium) = (LinearExpr::from([(saving, 1.0)]), alternative.premium);
                    for &(direction, drift) in &alternative.drift {
                        match variables[direction] {
                            Some(variable) => row.add(variable, self.scale * drift),
                            None => premium += drift * steps[direction],
                        }
                    }
                    problem.add_constraint(row, ComparisonOp::Ge, -self.scale * premium);
                }
            }
            let solution = self.solve(&problem)?;
            for (step, variable) in steps.iter_mut().zip(variables) {
                *step = variable.map_or(*step, |variable| solution[variable]);
            }
        }
        Some(self.take(&steps))
    }

    fn take(&self, steps: &[f64]) -> Step {
        let mut step = Step { prices: self.centre.to_vec(), promise: 0.0, at_edge: false };
        for (direction, &length) in self.directions.iter().zip(steps) {
            for (row, unit) in direction.steps {
                step.prices[row] = (step.prices[row] + unit * length).max(0.0);
            }
            step.promise += direction.gain * length;
            step.at_edge |= length.abs() >= 0.99 * self.radius;
        }
        let premium = |a: &Alternative| {
            a.premium + a.drift.iter().map(|&(direction, drift)| drift * steps[direction]).sum::<f64>()
        };
        step.promise += self
            .by_subproblem()
            .map(|alternatives| alternatives.iter().map(premium).fold(0.0, f64::min))
            .sum::<f64>();
        step
    }

    /// The best mix that leaves `spare` units free on each shared row.
    pub fn mix(&self, spare: &[f64]) -> Option<Mix> {
        let mut mix: Vec<_> = self.keys.iter().map(|&key| vec![(key, 1.0)]).collect();
        if self.alternatives.is_empty() {
            return Some(Mix { allowances: mix.pop()?, subproblems: mix });
        }
        let margins: Vec<f64> = self
            .directions
            .iter()
            .map(|d| d.steps.iter().map(|&(row, step)| step * spare[row]).sum())
            .collect();
        let contested = self.contested(&margins);
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut rows = vec![LinearExpr::empty(); contested.len()];
        let mut weights = Vec::new();
        for alternatives in self.by_subproblem() {
            for alternative in alternatives {
                let settled = alternative.drift.iter().filter(|&&(direction, _)| !contested[direction]);
                let settled: f64 = settled
                    .map(|&(index, drift)| drift * self.best_step(index, self.directions[index].gain))
                    .sum();
                let weight = problem.add_var(self.scale * (alternative.premium + settled), (0.0, 1.0));
                for &(direction, drift) in &alternative.drift {
                    rows[direction].add(weight, self.scale * drift);
                }
                weights.push(weight);
            }
            if alternatives.len() > 1 {
                let own = &weights[weights.len() - alternatives.len()..];
                problem.add_constraint(own.iter().map(|&weight| (weight, 1.0)), ComparisonOp::Le, 1.0);
            }
        }
        for (index, mut row) in rows.into_iter().enumerate().filter(|&(index, _)| contested[index]) {
            // Overloading a row is dear enough to be a last resort, yet keeps the programme feasible.
            let (back, forth) = self.directions[index].room;
            row.add(problem.add_var(forth.min(100.0 * self.radius.max(1.0)), (0.0, f64::INFINITY)), -1.0);
            row.add(problem.add_var(back, (0.0, f64::INFINITY)), 1.0);
            problem.add_constraint(
                row,
                ComparisonOp::Eq,
                -self.scale * (self.directions[index].gain + margins[index]),
            );
        }
        let solution = self.solve(&problem)?;
        for (alternative, weight) in self.alternatives.iter().zip(weights) {
            mix[alternative.subproblem][0].1 -= solution[weight];
            mix[alternative.subproblem].push((alternative.column, solution[weight]));
        }
        mix.iter_mut().for_each(|parts| parts.retain(|&(_, weight)| weight > LEAST_WEIGHT));
        Some(Mix { allowances: mix.pop()?, subproblems: mix })
    }

    /// A failure of microlp costs time and never truth, since no bound rests on its answers.
    fn solve(&self, problem: &Problem) -> Option<Solution> {
        let mut options = SolveOptions::default();
        options.presolve = false;
        options.time_limit = self.deadline.left();
        problem.solve_with(options).ok()?.into_solution().ok()
    }
}

/// A step of 1 is of the order of the prices that can be expected, so that one radius suits them all.
fn directions(probe: &Probe, rows: &[f64], totals: &[f64], value: f64) -> Vec<Direction> {
    let Probe { model, limits, prices: centre, .. } = probe;
    let direction = |steps: [(usize, f64); 2], room| Direction {
        steps,
        gain: steps.iter().map(|&(row, step)| step * (totals[row] - rows[row])).sum(),
        room,
    };
    let mut directions = Vec::new();
    if limits.is_soft(COST) && limits.is_soft(CO2) {
        let [cost, co2] = limits.slopes;
        directions.push(direction(
            [(COST, 1.0 / cost), (CO2, -1.0 / co2)],
            (centre[COST] * cost, centre[CO2] * co2),
        ));
    }
    let machined: f64 =
        (FIRST_MACHINE..totals.len()).map(|row| totals[row] / model.load_of_a_unit[row]).sum();
    for row in (0..centre.len()).filter(|&row| !limits.is_soft(row)) {
        let typical = if row < NEW_PARTS {
            value / totals[row].max(1e-9)
        } else {
            0.25 * value / machined.max(1.0) / model.load_of_a_unit[row]
        };
        let step = typical.max(centre[row]);
        directions.push(direction([(row, step), (row, 0.0)], (centre[row] / step, f64::INFINITY)));
    }
    directions
}
