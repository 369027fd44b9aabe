//! Hannan's form of a piecewise linear curve: f(z) = Σ α·|z − X| + β·z + γ, between its ends.

use super::Curve;

pub struct Hannan {
    /// Each inner point's value X, and its α: half the change of slope there.
    pub kinks: Vec<(f64, f64)>,
    pub beta: f64,
    pub gamma: f64,
}

impl Hannan {
    pub fn of(curve: &Curve) -> Self {
        let slopes = curve.slopes();
        let intercept = |segment: usize| {
            curve.points[segment].satisfaction - slopes[segment] * curve.points[segment].value
        };
        let last = slopes.len() - 1;
        Self {
            kinks: slopes
                .windows(2)
                .zip(&curve.points[1..])
                .map(|(pair, point)| (point.value, (pair[1] - pair[0]) / 2.0))
                .collect(),
            beta: slopes[0].midpoint(slopes[last]),
            gamma: intercept(0).midpoint(intercept(last)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn table_5_gives_the_papers_coefficients_for_co2() {
        let form = Hannan::of(&Curve::through(&[(1.9e6, 1.0), (2.1e6, 0.8), (2.2e6, 0.5), (2.3e6, 0.0)]));
        let found = [form.kinks[0].1, form.kinks[1].1, form.beta, form.gamma];
        for (found, printed) in found.into_iter().zip([-1e-6, -1e-6, -3e-6, 7.2]) {
            assert!((found / printed - 1.0).abs() < 1e-12, "{found} is not {printed}");
        }
    }
}
