//! Curved memberships, as functions of ψ: 0 at a curve's best value and 1 at its worst.
//! They use `libm`, so that a browser and the command line agree to the last bit.

use libm::{atanh, exp, expm1, log, log1p, tanh};
use serde::{Deserialize, Serialize};

/// Past this an exponential is a step, to any eye and to double precision.
pub const MAX_BEND: f64 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// With its `s`. Above 0 it drops at once, and below 0 it holds up and drops late.
    Exponential(f64),
    Hyperbolic,
}

impl Shape {
    /// The exponential that is this satisfying half way along.
    pub fn through_middle(membership: f64) -> Self {
        Shape::Exponential(2.0 * log(1.0 / membership - 1.0))
    }

    /// For ψ strictly between 0 and 1. The hyperbolic shape jumps by 0.0025 at each end.
    pub fn membership(self, psi: f64) -> f64 {
        match self {
            Shape::Exponential(s) if s.abs() < 1e-9 => 1.0 - psi,
            Shape::Exponential(s) => expm1(s * (1.0 - psi)) / expm1(s),
            Shape::Hyperbolic => 0.5 + 0.5 * tanh(6.0 * (0.5 - psi)),
        }
    }

    /// The greatest ψ with a membership of `level`, and how fast it falls as the level rises.
    pub fn inverse(self, level: f64) -> (f64, f64) {
        let (psi, slope) = match self {
            Shape::Exponential(s) if s.abs() < 1e-9 => (1.0 - level, 1.0),
            Shape::Exponential(s) => {
                let psi = 1.0 - log1p(level * expm1(s)) / s;
                (psi, expm1(s) / s / exp(s * (1.0 - psi)))
            }
            Shape::Hyperbolic => (0.5 - atanh(2.0 * level - 1.0) / 6.0, 1.0 / (12.0 * level * (1.0 - level))),
        };
        // At ψ = 1 itself the membership is 0.
        (if level >= 1.0 { 0.0 } else { psi.clamp(0.0, 1.0 - 1e-10) }, slope.clamp(1e-3, 1e3))
    }

    /// Values of ψ from 0 to 1 such that no chord between neighbours is more than `error` off the shape.
    pub fn samples(self, error: f64) -> Vec<f64> {
        let (mut samples, mut ahead) = (vec![0.0], vec![1.0, 0.5]);
        while let (Some(&left), Some(&right)) = (samples.last(), ahead.last()) {
            let middle = f64::midpoint(left, right);
            // Each half bends one way only, so a chord is nowhere off by more than twice what it is in its middle.
            let off = self.membership(middle) - self.membership(left).midpoint(self.membership(right));
            if 2.0 * off.abs() > error { ahead.push(middle) } else { samples.extend(ahead.pop()) }
        }
        samples
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzzy::Curve;

    const SHAPES: [Shape; 5] = [
        Shape::Exponential(-2.0),
        Shape::Exponential(0.0),
        Shape::Exponential(3.0),
        Shape::Exponential(-MAX_BEND),
        Shape::Hyperbolic,
    ];

    #[test]
    fn the_exponential_is_the_formula_of_the_model() {
        for s in [-2.0, 3.0_f64] {
            let formula = ((-s * 0.3).exp() - (-s).exp()) / (1.0 - (-s).exp());
            assert!((Shape::Exponential(s).membership(0.3) - formula).abs() < 1e-14);
        }
    }

    #[test]
    fn a_limit_has_its_level_and_a_polyline_keeps_within_its_error() {
        for shape in SHAPES {
            let curve = Curve { shape: Some(shape), ..Curve::through(&[(10.0, 1.0), (30.0, 0.0)]) };
            let polyline = curve.polyline(1e-4);
            for step in 1..1000 {
                let (level, value) = (f64::from(step) / 1000.0, 10.0 + f64::from(step) / 50.0);
                let (limit, _) = curve.limit(level);
                assert!(
                    curve.membership(limit) >= level - 1e-9 && curve.membership(limit + 1e-6) < level,
                    "{shape:?} at {level}"
                );
                assert!(
                    (polyline.membership(value) - curve.membership(value)).abs() <= 1e-4,
                    "{shape:?} at {value}"
                );
            }
        }
    }
}
