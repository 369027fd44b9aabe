//! What a solve proves. Both proofs are worked out from the rows and the true costs, and hold for any prices,
//! so round-off in the pivots can weaken them but cannot falsify them.

use super::Lp;

/// The error of a term, with a margin, as a share of the sizes that went into it.
const ROUND_OFF: f64 = 4.0 * f64::EPSILON;

impl Lp {
    /// No solution has a lower objective: the Lagrangian at the present prices.
    pub fn bound(&mut self) -> f64 {
        if self.is_stale {
            self.refresh();
        }
        let prices = self.prices();
        self.least_of(1.0, &prices) * self.cost_scale
    }

    /// After [`super::Ending::Infeasible`]: whether the row that it ended on is a Farkas ray.
    pub fn is_proven_infeasible(&mut self) -> bool {
        [1.0, -1.0].into_iter().any(|sign| {
            let prices: Vec<f64> =
                self.factor.step_of_row.iter().map(|&step| sign * self.ray.values[step as usize]).collect();
            self.least_of(0.0, &prices) > 0.0
        })
    }

    /// The least of `weight`·c·x − prices·A·x within the bounds.
    fn least_of(&mut self, weight: f64, prices: &[f64]) -> f64 {
        let (mut least, mut index) = (0.0, 0);
        while index < self.variables.len() {
            let variable = &self.variables[index];
            let reduced = weight * variable.true_cost - self.columns.dot(index, prices);
            let term = reduced * if reduced < 0.0 { variable.high } else { variable.low };
            least += term - ROUND_OFF * term.abs();
            index += 1;
        }
        self.factor.work += (self.columns.entries.len() / 2) as u64;
        least
    }
}
