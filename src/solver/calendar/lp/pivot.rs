//! One step of the dual simplex method, with steepest-edge pricing and the bound-flipping ratio test.

use super::{DUAL_TOLERANCE, Ending, Lp, NONBASIC, PRIMAL_TOLERANCE};

/// Smaller entries of the pivot row are no candidates.
const LEAST_PIVOT: f64 = 1e-9;
/// The pivot is worked out by row and by column. If the two differ by more than this share, the factors are worn.
const PIVOT_MISMATCH: f64 = 1e-7;
const LEAST_WEIGHT: f64 = 1e-4;

impl Lp {
    /// Nothing if the method is to go on.
    pub(super) fn pivot(&mut self) -> Option<Ending> {
        let Some(step) = self.leaving_step() else { return Some(Ending::Optimal) };
        let leaving = self.basic[step] as usize;
        let variable = self.variables[leaving];
        let bound = if variable.value > variable.high { variable.high } else { variable.low };
        self.price_row(step);
        let Some((entering, flips)) = self.ratio_test(variable.value - bound) else {
            self.pivot_row.clear();
            return Some(Ending::Infeasible);
        };
        self.scatter(entering, 1.0);
        self.factor.solve(&mut self.scratch);
        std::mem::swap(&mut self.scratch, &mut self.column);
        let (pivot, by_row) = (self.column.values[step], self.pivot_row.values[entering]);
        if ((pivot - by_row).abs() > PIVOT_MISMATCH * pivot.abs() && self.factor.updates() > 0)
            || pivot == 0.0
        {
            self.is_stale = true;
        } else {
            self.flip(flips);
            self.exchange(step, entering, bound);
        }
        self.factor.work += (20 + self.column.entries.len() + self.pivot_row.entries.len()) as u64;
        self.column.clear();
        self.pivot_row.clear();
        self.pivots += 1;
        None
    }

    fn leaving_step(&mut self) -> Option<usize> {
        let (mut best, mut most, mut word, mut seen) = (None, 0.0, 0, 0);
        while word < self.merits.bits.len() {
            let mut rest = self.merits.bits[word];
            while rest != 0 {
                let step = word << 6 | rest.trailing_zeros() as usize;
                rest &= rest - 1;
                if self.merits.values[step] > most {
                    (best, most) = (Some(step), self.merits.values[step]);
                }
                seen += 1;
            }
            word += 1;
        }
        self.factor.work += (seen / 8) as u64;
        best
    }

    /// Works out the leaving row of B⁻¹, and that of B⁻¹·A.
    fn price_row(&mut self, step: usize) {
        self.ray.clear();
        self.ray.add(step, 1.0);
        self.factor.solve_transposed(&mut self.ray);
        let (first_logical, mut at) = (self.variable_count(), 0);
        while at < self.ray.entries.len() {
            let index = self.ray.entries[at] as usize;
            let (row, value) = (self.factor.row_of_step[index] as usize, self.ray.values[index]);
            self.rows.add_to(row, value, &mut self.pivot_row);
            self.pivot_row.add(first_logical + row, value);
            at += 1;
        }
        self.pivot_row.list();
    }

    /// The variable that enters, and how many of the leading candidates go to their other bound instead.
    /// `excess` is how far the leaving variable is above its bound.
    fn ratio_test(&mut self, excess: f64) -> Option<(usize, usize)> {
        self.candidates.clear();
        let mut at = 0;
        while at < self.pivot_row.entries.len() {
            let index = self.pivot_row.entries[at];
            let variable = &self.variables[index as usize];
            if variable.step == NONBASIC && variable.low < variable.high {
                let direction = if variable.value == variable.low { 1.0 } else { -1.0 };
                let rate =
                    direction * self.pivot_row.values[index as usize] * if excess > 0.0 { 1.0 } else { -1.0 };
                if rate > LEAST_PIVOT {
                    self.candidates.push((index, direction * variable.reduced / rate));
                }
            }
            at += 1;
        }
        // Candidates are taken in groups that tie within the tolerance, as Harris does.
        let (mut slope, mut passed) = (excess.abs(), 0);
        while passed < self.candidates.len() {
            let (mut limit, mut end, mut best, mut largest) = (f64::INFINITY, passed, 0, 0.0);
            at = passed;
            while at < self.candidates.len() {
                let (index, ratio) = self.candidates[at];
                if ratio < limit {
                    let reach = ratio + DUAL_TOLERANCE / self.pivot_row.values[index as usize].abs();
                    limit = if reach < limit { reach } else { limit };
                }
                at += 1;
            }
            at = passed;
            while at < self.candidates.len() {
                let (index, ratio) = self.candidates[at];
                if ratio <= limit || ratio <= 0.0 {
                    let (variable, rate) =
                        (&self.variables[index as usize], self.pivot_row.values[index as usize].abs());
                    slope -= rate * (variable.high - variable.low);
                    if rate > largest {
                        (best, largest) = (index as usize, rate);
                    }
                    self.candidates.swap(at, end);
                    end += 1;
                }
                at += 1;
            }
            self.factor.work += (self.candidates.len() / 4) as u64;
            if slope <= PRIMAL_TOLERANCE || end == passed {
                return (end > passed).then_some((best, passed));
            }
            passed = end;
        }
        None
    }

    fn flip(&mut self, count: usize) {
        for at in 0..count {
            let index = self.candidates[at].0 as usize;
            let variable = &mut self.variables[index];
            let other = if variable.value == variable.low { variable.high } else { variable.low };
            let by = other - std::mem::replace(&mut variable.value, other);
            self.objective += variable.reduced * by;
            self.scatter(index, by);
        }
        if count > 0 {
            self.move_basic_variables();
        }
    }

    fn exchange(&mut self, step: usize, entering: usize, bound: f64) {
        let (leaving, pivot) = (self.basic[step] as usize, self.column.values[step]);
        let length = (self.variables[leaving].value - bound) / pivot;
        let variable = &mut self.variables[entering];
        // A reduced cost a little on the wrong side would take the objective backwards, so its cost is shifted.
        if variable.reduced * if variable.value == variable.low { 1.0 } else { -1.0 } < 0.0 {
            (variable.cost, self.objective) =
                (variable.cost - variable.reduced, self.objective - variable.reduced * variable.value);
            variable.reduced = 0.0;
        }
        let dual_step = variable.reduced / self.pivot_row.values[entering];
        self.objective += variable.reduced * length;
        variable.value += length;
        let mut at = 0;
        while at < self.pivot_row.entries.len() && dual_step != 0.0 {
            let index = self.pivot_row.entries[at] as usize;
            let variable = &mut self.variables[index];
            if variable.step == NONBASIC {
                variable.reduced -= dual_step * self.pivot_row.values[index];
            }
            at += 1;
        }

        let mut weight = 0.0;
        at = 0;
        while at < self.ray.entries.len() {
            let index = self.ray.entries[at] as usize;
            weight += self.ray.values[index] * self.ray.values[index];
            at += 1;
        }
        self.factor.solve(&mut self.ray);
        at = 0;
        while at < self.column.entries.len() {
            let other = self.column.entries[at] as usize;
            let (variable, ratio) =
                (&mut self.variables[self.basic[other] as usize], self.column.values[other] / pivot);
            variable.value -= length * self.column.values[other];
            let updated = variable.weight + ratio * (ratio * weight - 2.0 * self.ray.values[other]);
            variable.weight = if updated > LEAST_WEIGHT { updated } else { LEAST_WEIGHT };
            self.rate(other);
            at += 1;
        }

        let variable = &mut self.variables[leaving];
        (variable.step, variable.value, variable.reduced) = (NONBASIC, bound, -dual_step);
        let variable = &mut self.variables[entering];
        (variable.step, variable.reduced, variable.weight) =
            (step as u32, 0.0, (weight / (pivot * pivot)).max(LEAST_WEIGHT));
        self.basic[step] = entering as u32;
        self.rate(step);
        self.factor.replace(step, &self.column);
    }
}
