//! A linear programme in which every variable is bounded, solved by the dual simplex method from wherever it
//! last ended. microlp has no prices to check a bound with, and is a hundred times too slow for a calendar.
//!
//! Each row has a variable of its own, minus its activity, so that the programme is A·x = 0 within bounds.
//! Since all bounds are finite, any basis is dual feasible with each variable at the right one.
//!
//! The loops that run for every pivot are written with indices, since the page is compiled for size and
//! would call a function for each step of an iterator.

mod certificate;
mod factor;
mod pivot;
mod sparse;
#[cfg(test)]
mod tests;

use crate::solver::range::Range;
use factor::Factor;
pub use sparse::Lists;
use sparse::Vector;

/// In the scaled programme, whose numbers are near 1.
const PRIMAL_TOLERANCE: f64 = 1e-9;
const DUAL_TOLERANCE: f64 = 1e-9;
/// Costs are moved by about this share, so that ties do not stall the method.
const PERTURBATION: f64 = 1e-7;
const NONBASIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Optimal,
    Infeasible,
    /// The objective has passed the cutoff.
    CutOff,
    /// The pivots allowed are spent.
    Unfinished,
}

#[derive(Clone, Default)]
pub struct Row {
    /// No variable twice.
    pub terms: Vec<(u32, f64)>,
    pub range: Range,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// The caller's units in one of the programme's. A power of two.
    scale: f64,
    low: f64,
    high: f64,
    value: f64,
    /// As given, and as perturbed.
    true_cost: f64,
    cost: f64,
    reduced: f64,
    /// The dual steepest-edge weight, while it is basic.
    weight: f64,
    step: u32,
}

#[derive(Clone, Default)]
pub struct Lp {
    /// The caller's, and then one for each row.
    variables: Vec<Variable>,
    /// The bounds that the caller's started with. They may only be narrowed from these.
    widest: Vec<Range>,
    /// Without the rows' own variables, and with them.
    rows: Lists,
    columns: Lists,
    basic: Vec<u32>,
    factor: Factor,
    /// The factors, the basic values and the reduced costs must be worked out afresh.
    is_stale: bool,
    /// By step: the squared infeasibility over the weight.
    merits: Vector,
    /// The leaving row of B⁻¹, by step. After [`Ending::Infeasible`] it is the proof.
    ray: Vector,
    pivot_row: Vector,
    column: Vector,
    scratch: Vector,
    candidates: Vec<(u32, f64)>,
    /// Scaled, by the perturbed costs.
    objective: f64,
    cost_scale: f64,
    pub pivots: usize,
}

fn power_of_two_near(size: f64) -> f64 {
    if size > 0.0 && size.is_finite() { libm::exp2(libm::log2(size).round()) } else { 1.0 }
}

impl Lp {
    /// Each variable has a finite range, and a typical size.
    pub fn new(variables: impl Iterator<Item = (Range, f64)>) -> Self {
        let mut lp = Self { is_stale: true, cost_scale: 1.0, ..Self::default() };
        for (range, size) in variables {
            let scale = power_of_two_near(size);
            let (low, high) = (range.low / scale, range.high / scale);
            lp.widest.push(Range { low, high });
            lp.variables.push(Variable {
                scale,
                low,
                high,
                value: low,
                step: NONBASIC,
                ..Variable::default()
            });
        }
        lp
    }

    pub fn variable_count(&self) -> usize {
        self.widest.len()
    }

    pub fn row_count(&self) -> usize {
        self.basic.len()
    }

    pub fn add_row(&mut self, terms: &[(u32, f64)], range: Range) {
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        for &(variable, coefficient) in terms.iter().filter(|term| term.1 != 0.0) {
            let size = (coefficient * self.variables[variable as usize].scale).abs();
            (least, most) = (least.min(size), most.max(size));
        }
        let (scale, mut activity) =
            (power_of_two_near((least.max(1e-4 * most) * most).sqrt()), Range::only(0.0));
        for &(variable, coefficient) in terms.iter().filter(|term| term.1 != 0.0) {
            let (entry, widest) = (
                coefficient * self.variables[variable as usize].scale / scale,
                self.widest[variable as usize],
            );
            self.rows.entries.push((variable, entry));
            activity.low += entry * if entry > 0.0 { widest.low } else { widest.high };
            activity.high += entry * if entry > 0.0 { widest.high } else { widest.low };
        }
        self.rows.end_list();
        // An open side is closed where the variables' own bounds cannot reach.
        let (low, high) = (range.low / scale, range.high / scale);
        let (low, high) = (low.max(activity.low.min(high) - 1.0), high.min(activity.high.max(low) + 1.0));
        self.basic.push(self.variables.len() as u32);
        self.variables.push(Variable { scale, low: -high, high: -low, weight: 1.0, ..Variable::default() });
        self.columns.clear();
        self.is_stale = true;
    }

    /// Removes the rows from `first` on that do not bind.
    pub fn drop_slack_rows(&mut self, first: usize) {
        let (count, mut rows) = (self.variable_count(), Lists::default());
        let mut kept = count;
        for row in 0..self.row_count() {
            let own = self.variables[count + row];
            if row < first || own.step == NONBASIC {
                rows.entries.extend_from_slice(self.rows.of(row));
                rows.end_list();
                (self.variables[kept], kept) = (own, kept + 1);
            }
        }
        self.variables.truncate(kept);
        self.basic =
            (0..kept as u32).filter(|&variable| self.variables[variable as usize].step != NONBASIC).collect();
        self.columns.clear();
        (self.rows, self.is_stale) = (rows, true);
    }

    /// Ties are slow to solve with exact costs, and a bound from perturbed ones is a little weaker.
    pub fn set_costs(&mut self, costs: &[f64], is_perturbed: bool) {
        let sizes = || {
            costs
                .iter()
                .zip(&self.variables)
                .map(|(cost, of)| (cost * of.scale).abs())
                .filter(|&size| size > 0.0)
        };
        self.cost_scale =
            power_of_two_near(libm::exp2(sizes().map(libm::log2).sum::<f64>() / sizes().count() as f64));
        for (index, variable) in self.variables.iter_mut().enumerate() {
            variable.true_cost = costs.get(index).map_or(0.0, |cost| cost * variable.scale / self.cost_scale);
            // Multiples of the golden ratio spread evenly, and the same way on every run.
            let spread = 1.0 + (index as f64 * 0.618_033_988_749_895).fract();
            let share = if is_perturbed && index < costs.len() { PERTURBATION * spread } else { 0.0 };
            variable.cost = variable.true_cost + share * (variable.true_cost.abs() + 0.1);
        }
        self.is_stale = true;
    }

    #[inline(always)]
    pub fn value(&self, variable: usize) -> f64 {
        self.variables[variable].value * self.variables[variable].scale
    }

    /// Of the caller's variables.
    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        (0..self.variable_count()).map(|variable| self.value(variable))
    }

    pub fn range(&self, variable: usize) -> Range {
        let Variable { low, high, scale, .. } = self.variables[variable];
        Range { low: low * scale, high: high * scale }
    }

    /// By the perturbed costs, so it proves nothing: see [`Self::bound`].
    pub fn objective(&self) -> f64 {
        self.objective * self.cost_scale
    }

    /// How much the objective rises at least for each unit that a variable moves off its bound.
    pub fn reduced_cost(&self, variable: usize) -> f64 {
        self.variables[variable].reduced * self.cost_scale / self.variables[variable].scale
    }

    /// A rough count of the operations so far.
    pub fn work(&self) -> u64 {
        self.factor.work
    }

    pub fn set_row_limit(&mut self, row: usize, most: f64) {
        let variable = self.variable_count() + row;
        let Range { high, .. } = self.range(variable);
        self.set_range(variable, Range { low: (-most).min(high), high });
    }

    pub fn set_range(&mut self, index: usize, range: Range) {
        let variable = &mut self.variables[index];
        (variable.low, variable.high) = (range.low / variable.scale, range.high / variable.scale);
        if self.is_stale {
            return;
        }
        if variable.step != NONBASIC {
            let step = variable.step as usize;
            return self.rate(step);
        }
        let (before, reduced) = (variable.value, variable.reduced);
        variable.value = variable.nearest_allowed_bound();
        let by = variable.value - before;
        if by != 0.0 {
            self.objective += reduced * by;
            self.scatter(index, by);
            self.move_basic_variables();
        }
    }

    /// Goes back to the basis of the rows' own variables, for when round-off has spoilt the present one.
    pub fn restart(&mut self) {
        self.variables.iter_mut().for_each(|variable| (variable.step, variable.weight) = (NONBASIC, 1.0));
        self.basic = (self.variable_count() as u32..self.variables.len() as u32).collect();
        self.is_stale = true;
    }

    /// For many changes at once, which are quicker to take in afresh than one by one.
    pub fn expect_changes(&mut self) {
        self.is_stale = true;
    }

    /// Adds `factor` times a variable's column to the scratch vector, by step.
    fn scatter(&mut self, variable: usize, factor: f64) {
        for &(row, entry) in self.columns.of(variable) {
            self.scratch.add(self.factor.step_of_row[row as usize] as usize, factor * entry);
        }
    }

    /// Makes up for the changes of nonbasic variables that the scratch vector holds.
    fn move_basic_variables(&mut self) {
        self.factor.solve(&mut self.scratch);
        let mut at = 0;
        while at < self.scratch.entries.len() {
            let step = self.scratch.entries[at] as usize;
            self.variables[self.basic[step] as usize].value -= self.scratch.values[step];
            self.rate(step);
            at += 1;
        }
        self.scratch.clear();
    }

    #[inline(always)]
    fn rate(&mut self, step: usize) {
        let variable = &self.variables[self.basic[step] as usize];
        let off = if variable.value < variable.low {
            variable.low - variable.value
        } else {
            variable.value - variable.high
        };
        self.merits.values[step] = 0.0;
        if off > PRIMAL_TOLERANCE {
            self.merits.add(step, off * off / variable.weight);
        } else {
            self.merits.bits[step >> 6] &= !(1 << (step & 63));
        }
    }

    fn refresh(&mut self) {
        let (count, rows) = (self.variable_count(), self.row_count());
        if self.columns.count() != count + rows {
            self.columns.transpose_from(&self.rows, count);
            for row in 0..rows as u32 {
                self.columns.entries.push((row, 1.0));
                self.columns.end_list();
            }
            [&mut self.merits, &mut self.ray, &mut self.column, &mut self.scratch]
                .into_iter()
                .for_each(|vector| vector.resize(rows));
            self.pivot_row.resize(count + rows);
        }
        self.basic.iter().for_each(|&variable| self.variables[variable as usize].step = NONBASIC);
        self.factor.factorize(&self.columns, &mut self.basic, count);
        for (step, &index) in self.basic.iter().enumerate() {
            let variable = &mut self.variables[index as usize];
            (variable.step, variable.value, variable.reduced) = (step as u32, 0.0, 0.0);
            variable.weight = if variable.weight > 0.0 { variable.weight } else { 1.0 };
        }
        let prices = self.prices();
        self.objective = 0.0;
        let mut index = 0;
        while index < count + rows {
            let variable = &mut self.variables[index];
            if variable.step == NONBASIC {
                variable.reduced = variable.cost - self.columns.dot(index, &prices);
                variable.value = variable.nearest_allowed_bound();
                let value = variable.value;
                self.objective += variable.reduced * value;
                if value != 0.0 {
                    self.scatter(index, value);
                }
            }
            index += 1;
        }
        self.move_basic_variables();
        (0..rows).for_each(|step| self.rate(step));
        self.factor.work += self.columns.entries.len() as u64;
        self.is_stale = false;
    }

    /// By row, for the perturbed costs.
    fn prices(&mut self) -> Vec<f64> {
        for (step, &variable) in self.basic.iter().enumerate() {
            let cost = self.variables[variable as usize].cost;
            if cost != 0.0 {
                self.scratch.add(step, cost);
            }
        }
        self.factor.solve_transposed(&mut self.scratch);
        let prices = self.factor.step_of_row.iter().map(|&step| self.scratch.values[step as usize]).collect();
        self.scratch.clear();
        prices
    }

    /// Goes on for at most so many pivots.
    pub fn solve(&mut self, pivots: usize, cutoff: f64) -> Ending {
        for _ in 0..pivots {
            if self.is_stale || self.factor.is_stale() {
                self.refresh();
            }
            if self.objective() > cutoff {
                return Ending::CutOff;
            }
            if let Some(ending) = self.pivot() {
                return ending;
            }
        }
        Ending::Unfinished
    }
}

impl Variable {
    /// Where a nonbasic variable belongs: at the bound that its reduced cost calls for, or else the nearer.
    #[inline(always)]
    fn nearest_allowed_bound(&self) -> f64 {
        let is_nearer_high = self.high - self.value < self.value - self.low;
        if self.reduced < -10.0 * DUAL_TOLERANCE || (is_nearer_high && self.reduced <= 10.0 * DUAL_TOLERANCE)
        {
            self.high
        } else {
            self.low
        }
    }
}
