//! What is known of a plant's front while a CO₂ target moves along it. No change of the target spoils any of it.

use crate::analysis::anchors::{Anchors, Point};
use crate::fuzzy::Objectives;
use crate::network::TOLERANCE;
use crate::plan::Plan;
use crate::sorting::Sort;
use std::rc::Rc;

#[derive(Default)]
pub struct KnownFront {
    pub anchors: Option<Rc<Anchors>>,
    /// Whether the plans between the anchors have all been sought.
    pub is_filled_in: bool,
    /// From the cleanest, each cheaper than the one before.
    points: Vec<Point>,
}

impl KnownFront {
    pub fn set_anchors(&mut self, anchors: Anchors, most: usize) {
        let ends = [anchors.cheapest.clone(), anchors.cleanest.clone()];
        self.anchors = Some(Rc::new(anchors));
        self.add(ends, most);
    }

    /// Keeps the `most` of all plans that are furthest apart, and none that delivers less than the anchors.
    pub fn add(&mut self, points: impl IntoIterator<Item = Point>, most: usize) {
        let Some(anchors) = &self.anchors else { return };
        self.points.extend(
            points.into_iter().filter(|point| point.shortfalls.compare(anchors.settled.found).is_le()),
        );
        self.points.sort_with(|a, b| {
            a.objectives
                .co2
                .total_cmp(&b.objectives.co2)
                .then(a.objectives.cost.total_cmp(&b.objectives.cost))
        });
        self.points.dedup_by(|next, kept| next.objectives.cost >= kept.objectives.cost);
        while self.points.len() > most.max(2) {
            let room = |&at: &usize| self.points[at + 1].objectives.co2 - self.points[at - 1].objectives.co2;
            let most_crowded = (1..self.points.len() - 1).min_by(|a, b| room(a).total_cmp(&room(b)));
            self.points.remove(most_crowded.unwrap_or(1));
        }
    }

    pub fn cheapest_under(&self, co2: f64) -> Option<Plan> {
        self.points
            .iter()
            .rfind(|point| point.objectives.co2 <= co2 + TOLERANCE)
            .map(|point| point.lots.clone())
    }

    pub fn figures(&self) -> Rc<[Objectives]> {
        self.points.iter().map(|point| point.objectives).collect()
    }
}
