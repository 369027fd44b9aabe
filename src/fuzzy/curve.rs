use super::Shape;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub value: f64,
    pub satisfaction: f64,
}

/// Where a curve's points come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Origin {
    #[default]
    Given,
    /// The scenario leaves the curve out, and its points mean nothing until they are fitted.
    Missing,
    /// The scenario leaves the curve out, and its points are fitted to what the plant can reach.
    Fitted,
}

/// A membership function: straight between its points, or of a shape between two. Its methods assume that
/// it has passed validation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub points: Vec<Point>,
    pub shape: Option<Shape>,
    pub origin: Origin,
}

impl Curve {
    pub fn through(points: &[(f64, f64)]) -> Self {
        Self {
            points: points.iter().map(|&(value, satisfaction)| Point { value, satisfaction }).collect(),
            ..Self::default()
        }
    }

    pub fn missing() -> Self {
        Self { origin: Origin::Missing, ..Self::through(&[(0.0, 1.0), (1.0, 0.0)]) }
    }

    pub fn best(&self) -> f64 {
        self.points[0].value
    }

    pub fn worst(&self) -> f64 {
        self.points[self.points.len() - 1].value
    }

    pub fn width(&self) -> f64 {
        self.worst() - self.best()
    }

    pub fn first_zero(&self) -> f64 {
        self.points.iter().find(|point| point.satisfaction <= 0.0).map_or(self.worst(), |point| point.value)
    }

    pub fn segments(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    /// The first segment whose right end is not `before`.
    fn segment(&self, before: impl Fn(&Point) -> bool) -> Option<(Point, Point)> {
        let right = 1 + self.points[1..].partition_point(before);
        Some((self.points[right - 1], *self.points.get(right)?))
    }

    pub fn membership(&self, value: f64) -> f64 {
        match (self.segment(|point| point.value < value), self.shape) {
            _ if value <= self.best() => 1.0,
            (Some(_), Some(shape)) if value < self.worst() => {
                shape.membership((value - self.best()) / self.width())
            }
            (Some((left, right)), None) => {
                let share = (right.value - value) / (right.value - left.value);
                right.satisfaction + share * (left.satisfaction - right.satisfaction)
            }
            _ => 0.0,
        }
    }

    /// Straight segments that are nowhere more than `error` off this curve.
    pub fn polyline(&self, error: f64) -> Self {
        let Some(shape) = self.shape else { return self.clone() };
        let mut points: Vec<_> = shape
            .samples(error)
            .into_iter()
            .map(|psi| (self.best() + psi * self.width(), shape.membership(psi)))
            .collect();
        // The hyperbolic shape's jumps become segments that are too short to matter.
        let (last, hair) = (points.len() - 1, 1e-9 * self.width());
        if shape == Shape::Hyperbolic {
            (points[0].0, points[last].0) = (self.best() + hair, self.worst() - hair);
            points = [&[(self.best(), 1.0)], &points[..], &[(self.worst(), 0.0)]].concat();
        }
        Self::through(&points)
    }

    /// The membership, continued past the last point as minus the overshoot in curve widths.
    /// Maximising the least level thus covers the case where no plan has any satisfaction.
    pub fn level(&self, value: f64) -> f64 {
        if value > self.worst() { (self.worst() - value) / self.width() } else { self.membership(value) }
    }

    /// The greatest value whose level is `level` or more, and how fast it falls as the level rises.
    pub fn limit(&self, level: f64) -> (f64, f64) {
        let level = level.min(1.0);
        if let Some((psi, slope)) = self.shape.filter(|_| level > 0.0).map(|shape| shape.inverse(level)) {
            return (self.best() + psi * self.width(), slope * self.width());
        }
        match self.segment(|point| point.satisfaction >= level) {
            Some((left, right)) => {
                let slope = (right.value - left.value) / (left.satisfaction - right.satisfaction);
                (left.value + (left.satisfaction - level) * slope, slope)
            }
            None => (self.worst() - level * self.width(), self.width()),
        }
    }

    pub fn slopes(&self) -> Vec<f64> {
        self.segments()
            .map(|(left, right)| (right.satisfaction - left.satisfaction) / (right.value - left.value))
            .collect()
    }

    /// Whether it only ever gets steeper, up to its last point.
    pub fn is_concave(&self) -> bool {
        self.slopes().windows(2).all(|pair| pair[1] <= pair[0] * (1.0 - 1e-12))
    }

    /// The same shape between other ends.
    pub fn stretched(&self, best: f64, worst: f64) -> Self {
        let moved = |point: &Point| {
            let along = (point.value - self.best()) / self.width();
            Point { value: best * (1.0 - along) + worst * along, ..*point }
        };
        Self { points: self.points.iter().map(moved).collect(), ..*self }
    }

    /// The levels at which the curve runs flat, so that its limit jumps.
    pub fn plateaus(&self) -> impl Iterator<Item = f64> + '_ {
        self.segments()
            .filter(|(left, right)| left.satisfaction == right.satisfaction)
            .map(|(left, _)| left.satisfaction)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stepped() -> Curve {
        Curve::through(&[(10.0, 1.0), (20.0, 0.5), (30.0, 0.5), (50.0, 0.0)])
    }

    #[test]
    fn membership_is_straight_between_points_and_flat_outside() {
        let at = [0.0, 10.0, 15.0, 25.0, 40.0, 50.0, 99.0].map(|value| stepped().membership(value));
        assert_eq!(at, [1.0, 1.0, 0.75, 0.5, 0.25, 0.0, 0.0]);
    }

    #[test]
    fn limit_takes_the_far_end_of_a_plateau() {
        assert_eq!(stepped().limit(0.5).0, 30.0);
        assert_eq!(stepped().limit(0.75), (15.0, 20.0));
        assert_eq!(stepped().limit(1.0).0, 10.0);
    }

    #[test]
    fn levels_below_zero_count_overshoot_in_widths() {
        assert_eq!(stepped().level(70.0), -0.5);
        assert_eq!(stepped().limit(-0.5).0, 70.0);
    }
}
