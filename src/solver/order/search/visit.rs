//! Visits to nodes with one number of starts: probe a level, round the mix, and decide what comes next.

use super::Search;
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::solver::order::column::{self, Column};
use crate::solver::order::master::Mix;
use crate::solver::order::model::{CO2, NEW_PARTS};
use crate::solver::order::node::{Branch, Node};
use crate::solver::order::probe::Probe;
use crate::solver::order::{adapter, branching, exchange, rounding};
use crate::solver::tolerances::SLACK;
use std::rc::Rc;

const NONCONVEXITIES_REMEMBERED: usize = 8;
const MAX_PRECISION: u32 = 3;
/// Waiting nodes hold this many columns a subproblem, to start from.
const COLUMNS_KEPT: usize = 6;

impl Search<'_> {
    pub(super) fn start_probe(&mut self, node: &Node, level: f64) -> Probe {
        let gap = self.target.gap_at(level);
        let span = node.estimate.unwrap_or(node.bound).min(node.bound) - self.wanted_level();
        let tolerance = (0.1 * gap).max((0.05 * span).min(20.0 * gap));
        let limits = self.target.limits(&self.model, node, level);
        let mut probe = Probe::new(&self.model, node, limits, tolerance, self.deadline);
        probe.start(&mut self.pricer);
        probe
    }

    /// A probe's prices bound every level from its own up, since those allow no longer a delivery.
    pub(super) fn tighten(&self, node: &mut Node, probe: &Probe, level: f64) {
        node.bound = if !probe.is_refuted() {
            self.target.highest_level_affording(probe.least_priced_use(), &probe.prices, node, level)
        } else if level <= self.target.floor() {
            f64::NEG_INFINITY
        } else {
            level.next_down()
        };
    }

    /// A little under the level that the node is thought to reach, where a probe is likely to yield
    /// both a better plan and a lower bound.
    fn level_to_probe(&self, node: &Node) -> f64 {
        let wanted = self.wanted_level();
        if self.incumbent.is_none() || node.precision > 0 {
            return wanted;
        }
        let span = node.bound - self.incumbent_level;
        let reach = match node.estimate {
            // Most nodes hold nothing better, which one probe shows.
            None if node.streak == 0 => 0.0,
            _ if node.streak <= -2 || (node.streak < 0 && node.depth > 0) => 0.0,
            None => 0.5,
            Some(estimate) => 0.9 * ((estimate - self.incumbent_level) / span).min(1.0),
        };
        // An estimate that keeps falling short gives way to ever longer strides.
        let stride = ((wanted - self.incumbent_level) * 8_f64.powi(node.streak - 1)).min(span / 2.0);
        let level = (self.incumbent_level + stride.max(reach * span)).max(wanted);
        self.target.plateaus().into_iter().filter(|&plateau| plateau <= node.bound).fold(level, f64::max)
    }

    /// Probes a node, and returns it if it is worth another probe, or else the better of its children.
    pub(super) async fn visit(&mut self, mut node: Node) -> Option<Node> {
        let (level, level_before) = (self.level_to_probe(&node), self.incumbent_level);
        let mut probe = self.start_probe(&node, level);
        if self.incumbent.is_none() && !probe.is_refuted() {
            let columns = rounding::first_fit(&probe, &mut self.pricer);
            self.polish(&probe, columns);
        }
        let mix = if self.incumbent_level < level { probe.converge(&mut self.pricer).await } else { None };
        if let Some(mix) = &mix {
            let columns = rounding::round(&probe, &mut self.pricer, mix);
            self.polish(&probe, columns);
        }
        if mix.is_some() || node.depth == 0 {
            (self.warm_start.prices, self.steepness) = (probe.prices.as_slice().into(), node.steepness);
        }
        node.fees = probe.fees.clone();
        if node.depth == 0 {
            self.warm_start.fees = probe.fees.clone();
        }
        self.tighten(&mut node, &probe, level);
        node.record_probe(level, probe.lagrangian.at_most);
        node.streak = match (probe.is_refuted(), self.incumbent_level >= level) {
            (true, _) => node.streak.min(0) - 1,
            (_, true) => node.streak.max(0) + 1,
            _ => 0,
        };

        let gained = self.incumbent_level >= level
            || self.incumbent_level - level_before > 0.2 * (level - level_before);
        let finer_may_refute = probe.lagrangian.at_most > 0.0 && level <= self.wanted_level();
        let halves = if probe.is_refuted() || gained || !self.matters(&node) {
            None
        } else if node.precision < MAX_PRECISION && finer_may_refute {
            node.precision += 1;
            None
        } else if let Some(halves) = self.split_loose(&node, &probe, mix.as_ref(), level) {
            Some(halves)
        } else if node.precision < MAX_PRECISION {
            // A split would have nothing to go by.
            node.precision += 1;
            None
        } else {
            // With every lot fixed, the node's one plan has been considered.
            Some(branching::split_widest(&probe).or_else(|| self.split_memberships(&node, 0.0))?)
        };
        probe.keep_cheapest(COLUMNS_KEPT);
        (node.prices, node.radius, node.pool) =
            (probe.prices.into(), probe.radius.clamp(0.01, 0.25), Some(Rc::new(probe.pool)));
        let Some([first, second]) = halves else {
            self.search_before_dropping(&node).await;
            return Some(node);
        };
        self.queue(node.child(second));
        Some(node.child(first))
    }

    /// A node about to be dropped may still hold a plan that is better by less than the gap. Now and
    /// then it is worth a look: that plan raises the wanted level, which spares many other nodes.
    async fn search_before_dropping(&mut self, node: &Node) {
        let worthwhile = self.incumbent_level + 0.3 * self.target.gap_at(self.incumbent_level);
        let Some(level) = node.estimate.filter(|&estimate| !self.matters(node) && estimate > worthwhile)
        else {
            return;
        };
        if self.incumbent.is_none() || self.visits < self.next_last_look {
            return;
        }
        self.next_last_look = self.visits + 8;
        let mut probe = self.start_probe(node, (0.8 * level + 0.2 * self.incumbent_level).min(node.bound));
        if let Some(mix) = probe.converge(&mut self.pricer).await {
            let columns = rounding::round(&probe, &mut self.pricer, &mix);
            self.polish(&probe, columns);
        }
    }

    /// Splits where a probe's mix promises what no plan can have: on memberships if they account for much of
    /// what it promises over the best plan, or if no lot is mixed.
    fn split_loose(
        &mut self,
        node: &Node,
        probe: &Probe,
        mix: Option<&Mix>,
        level: f64,
    ) -> Option<[Branch; 2]> {
        let of_lots = mix.and_then(|mix| branching::split_mix(probe, mix));
        let Some(tradeoff) = &self.target.tradeoff else { return of_lots };
        let promised = node.bound.min(level - probe.lagrangian.at_most);
        let over_best = promised - self.incumbent_level.max(self.target.floor());
        let least = if of_lots.is_some() {
            over_best / 3.0
        } else {
            (over_best / 10.0).min(self.target.gap_at(level))
        };
        let loose = branching::loose_memberships(tradeoff, node, probe, mix, promised, least.max(0.0));
        let Some(split) = loose else { return of_lots };
        if split.goal != Goal::LeadTime
            && self.nonconvexities.len() < NONCONVEXITIES_REMEMBERED
            && !self.nonconvexities.contains(&split)
        {
            self.nonconvexities.push(split);
        }
        Some(split.halves(&node.membership_ranges).map(Branch::Memberships))
    }

    fn polish(&mut self, probe: &Probe, columns: Option<Vec<Rc<Column>>>) {
        let Some(mut columns) = columns else { return };
        // Where goals make up for each other, the balance that exchanges restore may not be worth its price.
        if self.target.tradeoff.is_some() {
            self.check(probe, &columns);
        }
        exchange::improve(probe, &mut columns);
        self.check(probe, &columns);
    }

    /// The checker sees only plans that the solver holds to be valid, so a rejection is a flaw in one of them.
    fn check(&mut self, probe: &Probe, columns: &[Rc<Column>]) {
        let totals = column::totals(&probe.model, columns);
        if totals[CO2] > self.network.co2_cap + SLACK
            || (NEW_PARTS..totals.len()).any(|row| totals[row] > probe.limits.rows[row])
        {
            return;
        }
        match CheckedPlan::new(self.network, adapter::to_plan(self.network, &self.model, columns)) {
            Ok(plan) => self.consider(plan),
            Err(breach) if cfg!(test) => panic!("the checker rejected a plan of the solver: {breach}"),
            Err(_) => self.rejections += 1,
        }
    }
}
