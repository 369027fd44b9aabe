//! Changes to a valid curve that keep it valid, and the axis that they are made on.

use crate::fuzzy::{Curve, Point, Shape};
pub use crate::report::figure::Span;
use crate::scenario::MAX_POINTS;
use crate::text::{magnitude, rounded};

impl Span {
    /// Shows the curve and what is `marked` on it, with room to drag the ends outwards. `current` stays while it will do.
    pub fn around(curve: &Curve, marked: impl IntoIterator<Item = f64>, current: Option<Span>) -> Self {
        let (low, high) = marked
            .into_iter()
            .fold((curve.best(), curve.worst()), |(low, high), value| (low.min(value), high.max(value)));
        let floor = if low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
        let width = (high - low).max(1e-9 * high.abs()).max(1e-9);
        let padded = |share: f64| Span { low: (low - share * width).max(floor), high: high + share * width };
        let will_do = |span: &Span| {
            span.low <= padded(0.04).low && padded(0.04).high <= span.high && span.width() < 2.5 * width
        };
        current.filter(will_do).unwrap_or(padded(0.2))
    }

    /// The power of ten that dragged values are rounded to: a little finer than a pixel.
    pub(super) fn grain(self) -> i32 {
        magnitude(self.width() / 400.0)
    }
}

/// The points to drag: the curve's own, and after them the middle of an exponential.
pub fn handles(curve: &Curve) -> Vec<Point> {
    let middle = curve.best().midpoint(curve.worst());
    let bend = matches!(curve.shape, Some(Shape::Exponential(_)))
        .then(|| Point { value: middle, satisfaction: curve.membership(middle) });
    curve.points.iter().copied().chain(bend).collect()
}

/// With another shape, or none, between the same ends.
pub fn reshaped(curve: &Curve, shape: Option<Shape>) -> Curve {
    Curve { shape, ..Curve::through(&[(curve.best(), 1.0), (curve.worst(), 0.0)]) }
}

/// With its ends at `best` and `worst`. The inner points stay, unless an end would pass one of them.
pub fn with_ends(curve: &Curve, best: f64, worst: f64) -> Curve {
    let rises = |curve: &Curve| curve.segments().all(|(left, right)| left.value < right.value);
    let (mut moved, last) = (curve.clone(), curve.points.len() - 1);
    (moved.points[0].value, moved.points[last].value) = (best, worst);
    if !rises(&moved) && rises(curve) {
        let stretched = curve.stretched(best, worst);
        for index in 1..last {
            moved.points[index].value =
                rounded(stretched.points[index].value, magnitude(worst - best) - 4, f64::round);
        }
    }
    moved
}

/// Moves a handle as far as its neighbours and the chart's edges allow. The ends move sideways only.
pub fn moved(curve: &Curve, index: usize, by: Point, span: Span) -> Curve {
    let mut curve = curve.clone();
    if let (Some(shape), None) = (curve.shape, curve.points.get(index)) {
        if let (Shape::Exponential(s), true) = (
            Shape::through_middle((shape.membership(0.5) + by.satisfaction).clamp(0.01, 0.99)),
            by.satisfaction != 0.0,
        ) {
            curve.shape = Some(Shape::Exponential(rounded(s, -2, f64::round) + 0.0));
        }
        return curve;
    }
    let (before, after) =
        (index.checked_sub(1).map(|index| curve.points[index]), curve.points.get(index + 1).copied());
    let (point, grain) = (&mut curve.points[index], span.grain());
    let low = before.map_or(span.low, |before| before.value + 10_f64.powi(grain));
    let high = after.map_or(span.high, |after| after.value - 10_f64.powi(grain));
    let value = rounded((point.value + by.value).min(high).max(low), grain, f64::round);
    if by.value != 0.0
        && before.is_none_or(|before| before.value < value)
        && after.is_none_or(|after| value < after.value)
    {
        point.value = value + 0.0;
    }
    if let (Some(before), Some(after), true) = (before, after, by.satisfaction != 0.0) {
        point.satisfaction = rounded(point.satisfaction + by.satisfaction, -3, f64::round)
            .clamp(after.satisfaction, before.satisfaction)
            + 0.0;
    }
    curve
}

/// With one more point on the curve, at `value` or else in the middle of the longest segment.
pub fn with_point(curve: &Curve, value: Option<f64>, span: Span) -> Option<Curve> {
    let longest =
        curve.segments().max_by(|a, b| (a.1.value - a.0.value).total_cmp(&(b.1.value - b.0.value)))?;
    let value = rounded(value.unwrap_or(longest.0.value.midpoint(longest.1.value)), span.grain(), f64::round);
    let (index, (left, right)) =
        curve.segments().enumerate().find(|(_, (left, right))| left.value < value && value < right.value)?;
    let satisfaction =
        rounded(curve.membership(value), -4, f64::round).clamp(right.satisfaction, left.satisfaction);
    let mut curve = curve.clone();
    curve.points.insert(index + 1, Point { value, satisfaction });
    (curve.points.len() <= MAX_POINTS && curve.shape.is_none()).then_some(curve)
}

/// Without a point. If that was an end, its neighbour becomes the end.
pub fn without_point(curve: &Curve, index: usize) -> Option<Curve> {
    let last = curve.points.len().checked_sub(2).filter(|&last| last > 0 && index <= last + 1)?;
    let mut curve = curve.clone();
    curve.points.remove(index);
    (curve.points[0].satisfaction, curve.points[last].satisfaction) = (1.0, 0.0);
    Some(curve)
}
