//! The LU factors of a basis, with product-form updates.
//!
//! The bases of a lot-sizing model are nearly triangular, so singletons are taken first, and only the small
//! rest is eliminated, column by column. Rows and basic variables are then both numbered by their pivot step.

use super::sparse::{DROP, Lists, Vector};

const NONE: u32 = u32::MAX;
/// A pivot is at least this share of the largest in its column.
const THRESHOLD: f64 = 0.1;
/// A column with no larger entry left depends on the others.
const SINGULAR: f64 = 1e-10;

#[derive(Clone, Default)]
pub struct Factor {
    pub step_of_row: Vec<u32>,
    pub row_of_step: Vec<u32>,
    diagonal: Vec<f64>,
    lower: Lists,
    upper: Lists,
    lower_by_row: Lists,
    upper_by_row: Lists,
    /// Each update's column, and apart from it, its pivot's step and value.
    etas: Lists,
    eta_pivots: Vec<(u32, f64)>,
    /// The basis by column and by row, and the entries of each that are not yet pivoted.
    basis: Lists,
    basis_by_row: Lists,
    column_counts: Vec<u32>,
    row_counts: Vec<u32>,
    scratch: Vector,
    pub work: u64,
}

impl Factor {
    /// Puts `basic` in the order of the steps. A column that depends on the others makes way for a row's own
    /// variable, which is at `first_logical` plus the row.
    pub fn factorize(&mut self, columns: &Lists, basic: &mut Vec<u32>, first_logical: usize) {
        let rows = basic.len();
        self.start(columns, basic);
        let mut ordered = Vec::with_capacity(rows);
        self.take_singletons(basic, &mut ordered);
        self.eliminate_rest(basic, &mut ordered);
        for row in 0..if ordered.len() < rows { rows } else { 0 } {
            if self.step_of_row[row] == NONE {
                self.end_step(row, 1.0);
                ordered.push((first_logical + row) as u32);
            }
        }
        *basic = ordered;
        for lists in [&mut self.lower, &mut self.upper] {
            lists.entries.iter_mut().for_each(|entry| entry.0 = self.step_of_row[entry.0 as usize]);
        }
        self.lower_by_row.transpose_from(&self.lower, rows);
        self.upper_by_row.transpose_from(&self.upper, rows);
        self.work += (3 * self.basis.entries.len()) as u64;
    }

    fn start(&mut self, columns: &Lists, basic: &[u32]) {
        let rows = basic.len();
        for lists in [&mut self.lower, &mut self.upper, &mut self.etas, &mut self.basis] {
            lists.clear();
        }
        for list in
            [&mut self.step_of_row, &mut self.row_of_step, &mut self.column_counts, &mut self.row_counts]
        {
            list.clear();
        }
        self.diagonal.clear();
        self.eta_pivots.clear();
        self.step_of_row.resize(rows, NONE);
        for &variable in basic {
            let column = columns.of(variable as usize);
            self.basis.entries.extend_from_slice(column);
            self.basis.end_list();
            self.column_counts.push(column.len() as u32);
        }
        self.basis_by_row.transpose_from(&self.basis, rows);
        self.row_counts.extend((0..rows).map(|row| self.basis_by_row.of(row).len() as u32));
        if self.scratch.values.len() != rows {
            self.scratch.resize(rows);
        }
    }

    fn end_step(&mut self, row: usize, pivot: f64) {
        self.step_of_row[row] = self.row_of_step.len() as u32;
        self.row_of_step.push(row as u32);
        self.diagonal.push(pivot);
        self.lower.end_list();
        self.upper.end_list();
    }

    /// Columns with one row left, and then rows with one column left. Neither changes any other entry.
    fn take_singletons(&mut self, basic: &[u32], ordered: &mut Vec<u32>) {
        let mut waiting: Vec<u32> = (0..basic.len() as u32)
            .rev()
            .filter(|&column| self.column_counts[column as usize] == 1)
            .collect();
        while let Some(column) = waiting.pop() {
            let is_open = |entry: &&(u32, f64)| self.step_of_row[entry.0 as usize] == NONE;
            let Some(&(row, pivot)) =
                self.basis.of(column as usize).iter().find(is_open).filter(|entry| entry.1.abs() > SINGULAR)
            else {
                continue;
            };
            self.take(column as usize, row as usize, pivot);
            ordered.push(basic[column as usize]);
            for &(other, _) in self.basis_by_row.of(row as usize) {
                let count = &mut self.column_counts[other as usize];
                if *count != NONE {
                    *count -= 1;
                    waiting.extend((*count == 1).then_some(other));
                }
            }
        }
        waiting.extend(
            (0..basic.len() as u32)
                .filter(|&row| self.row_counts[row as usize] == 1 && self.step_of_row[row as usize] == NONE),
        );
        while let Some(row) = waiting.pop() {
            let is_open = |entry: &&(u32, f64)| self.column_counts[entry.0 as usize] != NONE;
            let Some(&(column, pivot)) = self
                .basis_by_row
                .of(row as usize)
                .iter()
                .find(is_open)
                .filter(|entry| entry.1.abs() > SINGULAR)
            else {
                continue;
            };
            self.take(column as usize, row as usize, pivot);
            ordered.push(basic[column as usize]);
            for &(other, _) in self
                .basis
                .of(column as usize)
                .iter()
                .filter(|entry| self.step_of_row[entry.0 as usize] == NONE)
            {
                self.row_counts[other as usize] -= 1;
                waiting.extend((self.row_counts[other as usize] == 1).then_some(other));
            }
        }
    }

    fn take(&mut self, column: usize, row: usize, pivot: f64) {
        for &(other, value) in self.basis.of(column) {
            if self.step_of_row[other as usize] != NONE {
                self.upper.entries.push((other, value));
            } else if other as usize != row {
                self.lower.entries.push((other, value / pivot));
            }
        }
        self.column_counts[column] = NONE;
        self.end_step(row, pivot);
    }

    /// The sparsest columns first, each on the sparsest row that gives a stable pivot.
    fn eliminate_rest(&mut self, basic: &[u32], ordered: &mut Vec<u32>) {
        let mut rest: Vec<usize> =
            (0..basic.len()).filter(|&column| self.column_counts[column] != NONE).collect();
        rest.sort_by(|&a, &b| self.column_counts[a].cmp(&self.column_counts[b]));
        let (first_step, mut due, mut rows) =
            (ordered.len(), vec![0_u64; rest.len().div_ceil(64)], Vec::new());
        for column in rest {
            // Marks the steps whose rows the column reaches. Each can only reach later ones.
            let (vector, steps) = (&mut self.scratch, &self.step_of_row);
            let mut spread = |entries: &[(u32, f64)], factor: f64, vector: &mut Vector, due: &mut [u64]| {
                for &(row, value) in entries {
                    if vector.bits[row as usize >> 6] & 1 << (row & 63) == 0 {
                        rows.push(row as usize);
                    }
                    vector.add(row as usize, factor * value);
                    if let Some(step) = (steps[row as usize] as usize)
                        .checked_sub(first_step)
                        .filter(|_| steps[row as usize] != NONE)
                    {
                        due[step >> 6] |= 1 << (step & 63);
                    }
                }
            };
            spread(self.basis.of(column), 1.0, vector, &mut due);
            for word in 0..due.len() {
                while due[word] != 0 {
                    let step = first_step + (word << 6 | due[word].trailing_zeros() as usize);
                    due[word] &= due[word] - 1;
                    spread(
                        self.lower.of(step),
                        -vector.values[self.row_of_step[step] as usize],
                        vector,
                        &mut due,
                    );
                }
            }
            self.basis.of(column).iter().for_each(|entry| self.row_counts[entry.0 as usize] -= 1);
            if self.pivot_on_best(&rows) {
                ordered.push(basic[column]);
            }
            self.work += (4 * rows.len()) as u64;
            rows.drain(..).for_each(|row| (self.scratch.values[row], self.scratch.bits[row >> 6]) = (0.0, 0));
        }
    }

    fn pivot_on_best(&mut self, rows: &[usize]) -> bool {
        let values = &self.scratch.values;
        let open = || rows.iter().copied().filter(|&row| self.step_of_row[row] == NONE);
        let least = (THRESHOLD * open().map(|row| values[row].abs()).fold(0.0, f64::max)).max(SINGULAR);
        let Some(best) =
            open().filter(|&row| values[row].abs() >= least).min_by_key(|&row| self.row_counts[row])
        else {
            return false;
        };
        for &row in rows.iter().filter(|&&row| row != best && values[row].abs() > DROP) {
            if self.step_of_row[row] == NONE {
                self.lower.entries.push((row as u32, values[row] / values[best]));
            } else {
                self.upper.entries.push((row as u32, values[row]));
            }
        }
        self.end_step(best, values[best]);
        true
    }

    /// B⁻¹·v, and lists it.
    pub fn solve(&mut self, vector: &mut Vector) {
        self.work += (self.lower.eliminate(None, true, vector)
            + self.upper.eliminate(Some(&self.diagonal), false, vector)) as u64;
        let mut eta = 0;
        while eta < self.eta_pivots.len() {
            let (step, pivot) = self.eta_pivots[eta];
            let value = vector.values[step as usize];
            if value != 0.0 {
                vector.values[step as usize] = value / pivot;
                self.etas.add_to(eta, -value / pivot, vector);
            }
            eta += 1;
        }
        vector.list();
    }

    /// B⁻ᵀ·v, and lists it.
    pub fn solve_transposed(&mut self, vector: &mut Vector) {
        let mut eta = self.eta_pivots.len();
        while eta > 0 {
            eta -= 1;
            let (step, pivot) = self.eta_pivots[eta];
            let value = vector.values[step as usize] - self.etas.dot(eta, &vector.values);
            vector.values[step as usize] = 0.0;
            if value != 0.0 {
                vector.add(step as usize, value / pivot);
            }
        }
        self.work += (self.etas.entries.len() / 4
            + self.upper_by_row.eliminate(Some(&self.diagonal), true, vector)
            + self.lower_by_row.eliminate(None, false, vector)) as u64;
        vector.list();
    }

    /// `column` is B⁻¹ times the one that enters at `step`.
    pub fn replace(&mut self, step: usize, column: &Vector) {
        for &index in &column.entries {
            if index as usize != step {
                self.etas.entries.push((index, column.values[index as usize]));
            }
        }
        self.etas.end_list();
        self.eta_pivots.push((step as u32, column.values[step]));
    }

    pub fn updates(&self) -> usize {
        self.eta_pivots.len()
    }

    /// Whether the updates have cost about as much as new factors would.
    pub fn is_stale(&self) -> bool {
        self.updates() >= 50 + self.diagonal.len() / 40
            || self.updates() * self.etas.entries.len() > 80 * (self.basis.entries.len() + 200)
    }
}
