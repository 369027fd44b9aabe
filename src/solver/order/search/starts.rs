//! Visits to nodes that still hold a range of total starts.

use super::Search;
use crate::solver::order::node::{Branch, Node, WarmStart};
use crate::solver::range::Range;
use crate::sorting::Sort;

impl Search<'_> {
    /// A range of starts is bounded by pricing alone, with components made for its fewest starts and
    /// assembly free to use its most.
    pub(super) fn split_starts(&mut self, node: Node) -> Option<Node> {
        let middle = node.starts.low.midpoint(node.starts.high).floor();
        let WarmStart { prices, fees } = self.warm_start.clone();
        let mut node = Node { prices, fees, steepness: self.steepness, ..node };
        let level = self.wanted_level();
        let mut halves = Vec::new();
        let probe = self.start_probe(&node, level);
        self.tighten(&mut node, &probe, level);
        if !self.matters(&node) {
            return Some(node);
        }
        let unmade = probe.least_priced_use() * (node.starts.high - node.starts.low) / node.starts.high;
        // Slices of lead time finer than this would each have to split the same lots.
        let sides = self
            .split_memberships(&node, unmade.max((node.bound - level) / 3.0))
            .unwrap_or([Range::from(middle + 1.0), Range::up_to(middle)].map(Branch::Starts));
        for mut half in sides.map(|side| node.child(side)) {
            let probe = self.start_probe(&half, level);
            self.tighten(&mut half, &probe, level);
            halves.push((probe.lagrangian.at_least, half));
        }
        halves.sort_with(|a, b| b.0.total_cmp(&a.0));
        let (_, better) = halves.pop()?;
        halves.into_iter().for_each(|(_, half)| self.queue(half));
        Some(better)
    }

    /// Splits at a nonconvexity that another node has met, or else where lead time's slack is more than `least`.
    pub(super) fn split_memberships(&self, node: &Node, least: f64) -> Option<[Branch; 2]> {
        let slack = self.target.tradeoff.as_ref()?.lead_time_slack(&node.membership_ranges);
        let known = self.nonconvexities.iter().copied().find(|split| split.divides(&node.membership_ranges));
        let split = known.or(slack.filter(|slack| slack.0 > least).map(|slack| slack.1))?;
        Some(split.halves(&node.membership_ranges).map(Branch::Memberships))
    }
}
