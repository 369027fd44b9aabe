//! Branch and bound. Nodes are split on the total starts until that is one number, and then on lots.
//! The search follows one child down for as long as it looks promising, then takes the highest bound.

use super::column::{Column, to_plan};
use super::master::Mix;
use super::model::{Model, Range};
use super::node::{Half, Node};
use super::pricing::Pricer;
use super::probe::Probe;
use super::target::Target;
use super::tradeoff::Split;
use super::{branching, exchange, rounding};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::scenario::Network;
use crate::sort;
use crate::task::pause;
use std::collections::BinaryHeap;
use std::rc::Rc;
use web_time::Instant;

/// How many times smaller [`Search::refine`] makes the gap.
const REFINEMENT: f64 = 8.0;
const DENTS_REMEMBERED: usize = 8;
const MAX_CARE: u32 = 3;
/// Waiting nodes hold this many columns a block, to start from.
const COLUMNS_KEPT: usize = 6;
/// With more blocks than this in waiting nodes, new ones hold no columns, which bounds memory.
const BLOCKS_WITH_COLUMNS: usize = 300_000;

pub struct Search<'a> {
    network: &'a Network,
    model: &'a Model,
    target: Target,
    pricer: Pricer,
    pub deadline: Option<Instant>,
    open: BinaryHeap<Node>,
    /// The node to visit next, ahead of the queue.
    plunge: Option<Node>,
    /// The highest bound of the nodes that were close enough to the best plan to be dropped.
    dropped_bound: f64,
    /// The prices and steepness of the latest probe that says something of other starts.
    pub prices: Rc<[f64]>,
    steepness: f64,
    dents: Vec<Split>,
    pub best: Option<CheckedPlan>,
    best_level: f64,
    visits: usize,
    next_gleaning: usize,
    queued: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        network: &'a Network,
        model: &'a Model,
        target: Target,
        known: Option<CheckedPlan>,
        prices: Option<Rc<[f64]>>,
    ) -> Self {
        let mut search = Self {
            network,
            model,
            target,
            pricer: Pricer::default(),
            deadline: None,
            open: BinaryHeap::new(),
            plunge: None,
            dropped_bound: f64::NEG_INFINITY,
            prices: prices.unwrap_or_else(|| vec![0.0; model.ceilings.len()].into()),
            steepness: 1.0,
            dents: Vec::new(),
            best: None,
            best_level: f64::NEG_INFINITY,
            visits: 0,
            next_gleaning: 0,
            queued: 0,
        };
        if let Some(starts) = model.starts {
            // The fewest starts ask the least of the components, so they are the likeliest to work.
            let known_starts = known.as_ref().map(|plan| plan.lots().starts.iter().sum::<u64>() as f64);
            let first = known_starts.map_or(starts.low, |known| known.clamp(starts.low, starts.high));
            let node = |starts| {
                Node::new(starts, search.target.credits(), search.target.top(), search.prices.clone())
            };
            let others =
                [Range::up_to(first - 1.0), Range::from(first + 1.0)].map(|side| node(starts.within(side)));
            search.plunge = Some(node(Range::only(first)));
            others.into_iter().filter(|node| !node.starts.is_empty()).for_each(|node| search.queue(node));
        }
        known.into_iter().for_each(|plan| search.consider(plan));
        search
    }

    /// No plan has a higher level. Minus infinity if there is no plan.
    pub fn bound(&self) -> f64 {
        let waiting = self.plunge.iter().chain(self.open.peek()).map(|node| node.bound);
        waiting.fold(self.best_level.max(self.dropped_bound), f64::max)
    }

    /// Whether the best plan is proven, or it is proven that there is none.
    pub fn is_over(&self) -> bool {
        !self.plunge.iter().chain(self.open.peek()).any(|node| self.matters(node))
    }

    /// Goes on with a smaller gap.
    pub fn refine(&mut self) {
        self.target.gap /= REFINEMENT;
    }

    /// The lowest level that is still worth a look.
    fn wanted_level(&self) -> f64 {
        match self.best {
            Some(_) => self.best_level + 0.98 * self.target.gap_at(self.best_level),
            None => self.target.floor(),
        }
    }

    fn matters(&self, node: &Node) -> bool {
        node.bound >= self.wanted_level()
    }

    fn queue(&mut self, mut node: Node) {
        if node.bound < self.target.floor()
            || node.bound
                < self.best_level + self.target.gap_at(self.best_level.max(node.bound)) / (2.0 * REFINEMENT)
        {
            self.dropped_bound = self.dropped_bound.max(node.bound);
            return;
        }
        if self.open.len() * self.model.blocks.len() > BLOCKS_WITH_COLUMNS {
            node.pool = None;
        }
        self.queued += 1;
        self.open.push(Node { serial: self.queued, ..node });
    }

    /// Goes on for at most so many more visits, and returns the best plan.
    pub async fn run(&mut self, visits: usize, deadline: Option<Instant>) -> Option<CheckedPlan> {
        let last = self.visits.saturating_add(visits);
        self.deadline = deadline;
        while !self.is_over() && self.visits < last && !super::is_past(deadline) {
            self.visit_next().await;
        }
        self.best.clone()
    }

    pub async fn visit_next(&mut self) {
        let Some(node) = self.plunge.take().or_else(|| self.open.pop()) else { return };
        self.visits += 1;
        let next = match node {
            node if !self.matters(&node) => Some(node),
            node if node.has_one_start() => self.visit(node).await,
            node => self.split_starts(node),
        };
        match next {
            Some(node) if self.is_promising(&node) => self.plunge = Some(node),
            Some(node) => self.queue(node),
            None => {}
        }
        pause().await;
    }

    fn is_promising(&self, node: &Node) -> bool {
        let wanted = self.wanted_level();
        let rival = self.open.peek().map_or(wanted, |rival| rival.bound);
        let is_whole = node.cuts.is_empty() && (self.target.tradeoff.is_none() || node.last_probe.is_none());
        self.matters(node) && (is_whole || node.streak > 0 || node.bound - wanted >= 0.25 * (rival - wanted))
    }

    /// A range of starts is bounded by pricing alone, with components made for its fewest starts and
    /// assembly free to use its most.
    fn split_starts(&mut self, node: Node) -> Option<Node> {
        let middle = node.starts.low.midpoint(node.starts.high).floor();
        let mut node = Node { prices: self.prices.clone(), steepness: self.steepness, ..node };
        let level = self.wanted_level();
        let mut halves = Vec::new();
        let probe = self.start_probe(&node, level);
        self.tighten(&mut node, &probe, level);
        if !self.matters(&node) {
            return Some(node);
        }
        let unmade = probe.needed_worth() * (node.starts.high - node.starts.low) / node.starts.high;
        let sides = self
            .split_credits(&node, unmade)
            .unwrap_or([Range::from(middle + 1.0), Range::up_to(middle)].map(Half::Starts));
        for mut half in sides.map(|side| node.child(side)) {
            let probe = self.start_probe(&half, level);
            self.tighten(&mut half, &probe, level);
            halves.push((probe.worth.at_least, half));
        }
        sort::by(&mut halves, |a, b| b.0.total_cmp(&a.0));
        let (_, better) = halves.pop()?;
        halves.into_iter().for_each(|(_, half)| self.queue(half));
        Some(better)
    }

    /// Splits at a dent that another node has met, or else where lead time's slack is more than `least`.
    fn split_credits(&self, node: &Node, least: f64) -> Option<[Half; 2]> {
        let slack =
            self.target.tradeoff.as_ref()?.lead_time_slack(&node.credits).filter(|slack| slack.0 > least);
        let split = self
            .dents
            .iter()
            .copied()
            .find(|dent| dent.divides(&node.credits))
            .or(slack.map(|slack| slack.1))?;
        Some(split.halves(&node.credits).map(Half::Credits))
    }

    fn start_probe(&mut self, node: &Node, level: f64) -> Probe<'a> {
        let (gap, span) = (
            self.target.gap_at(level),
            node.estimate.unwrap_or(node.bound).min(node.bound) - self.wanted_level(),
        );
        let tolerance = (0.1 * gap).max((0.05 * span).min(20.0 * gap));
        let mut probe = Probe::new(
            self.model,
            node,
            self.target.limits(self.model, node, level),
            tolerance,
            self.deadline,
        );
        probe.start(&mut self.pricer);
        probe
    }

    /// A probe's prices bound every level from its own up, since those allow no longer a delivery.
    fn tighten(&self, node: &mut Node, probe: &Probe, level: f64) {
        node.bound = if !probe.is_refuted() {
            self.target.highest_level_worth(probe.needed_worth(), &probe.prices, node, level)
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
        if self.best.is_none() || node.care > 0 {
            return wanted;
        }
        let span = node.bound - self.best_level;
        let reach = match node.estimate {
            // Most nodes hold nothing better, which one probe shows.
            None if node.streak == 0 => 0.0,
            _ if node.streak <= -2 || (node.streak < 0 && !node.cuts.is_empty()) => 0.0,
            None => 0.5,
            Some(estimate) => 0.9 * ((estimate - self.best_level) / span).min(1.0),
        };
        // An estimate that keeps falling short gives way to ever longer strides.
        let stride = ((wanted - self.best_level) * 8_f64.powi(node.streak - 1)).min(span / 2.0);
        let level = (self.best_level + stride.max(reach * span)).max(wanted);
        self.target.plateaus().into_iter().filter(|&plateau| plateau <= node.bound).fold(level, f64::max)
    }

    /// Probes a node, and returns it if it is worth another probe, or else the better of its children.
    async fn visit(&mut self, mut node: Node) -> Option<Node> {
        let (level, level_before) = (self.level_to_probe(&node), self.best_level);
        let mut probe = self.start_probe(&node, level);
        if self.best.is_none() && !probe.is_refuted() {
            let columns = rounding::first_fit(&probe, &mut self.pricer);
            self.polish(&probe, columns);
        }
        let mix = if self.best_level < level { probe.converge(&mut self.pricer).await } else { None };
        if let Some(mix) = &mix {
            let columns = rounding::round(&probe, &mut self.pricer, mix);
            self.polish(&probe, columns);
        }
        if mix.is_some() || node.cuts.is_empty() {
            (self.prices, self.steepness) = (probe.prices.as_slice().into(), node.steepness);
        }
        self.tighten(&mut node, &probe, level);
        node.record_probe(level, probe.worth.at_most);
        node.streak = match (probe.is_refuted(), self.best_level >= level) {
            (true, _) => node.streak.min(0) - 1,
            (_, true) => node.streak.max(0) + 1,
            _ => 0,
        };

        let gained =
            self.best_level >= level || self.best_level - level_before > 0.2 * (level - level_before);
        let halves = if probe.is_refuted() || gained || !self.matters(&node) {
            None
        } else if let Some(halves) = self.split_loose_credits(&node, &probe, mix.as_ref(), level) {
            Some(halves)
        } else if node.care < MAX_CARE && self.is_too_coarse(&probe, mix.as_ref(), level) {
            node.care += 1;
            None
        } else {
            // With every lot fixed, the node's one plan has been considered.
            Some(branching::split_lots(&probe, mix.as_ref()).or_else(|| self.split_credits(&node, 0.0))?)
        };
        probe.keep_cheapest(COLUMNS_KEPT);
        (node.prices, node.radius, node.pool) =
            (probe.prices.into(), probe.radius.clamp(0.01, 0.25), Some(Rc::new(probe.pool)));
        let Some([first, second]) = halves else {
            self.glean(&node).await;
            return Some(node);
        };
        self.queue(node.child(second));
        Some(node.child(first))
    }

    /// A node about to be dropped may still hold a plan that is better by less than the gap. Now and
    /// then it is worth a look: that plan raises the wanted level, which spares many other nodes.
    async fn glean(&mut self, node: &Node) {
        let worthwhile = self.best_level + 0.3 * self.target.gap_at(self.best_level);
        let Some(level) = node.estimate.filter(|&estimate| !self.matters(node) && estimate > worthwhile)
        else {
            return;
        };
        if self.best.is_none() || self.visits < self.next_gleaning {
            return;
        }
        self.next_gleaning = self.visits + 8;
        let mut probe = self.start_probe(node, (0.8 * level + 0.2 * self.best_level).min(node.bound));
        if let Some(mix) = probe.converge(&mut self.pricer).await {
            let columns = rounding::round(&probe, &mut self.pricer, &mix);
            self.polish(&probe, columns);
        }
    }

    /// Splits credits if they account for much of what a probe's mix promises over the best plan,
    /// or if no lot is mixed.
    fn split_loose_credits(
        &mut self,
        node: &Node,
        probe: &Probe,
        mix: Option<&Mix>,
        level: f64,
    ) -> Option<[Half; 2]> {
        let promised = node.bound.min(level - probe.worth.at_most);
        let over_best = promised - self.best_level.max(self.target.floor());
        let least = if mix.is_some_and(Mix::mixes_lots) {
            over_best / 3.0
        } else {
            (over_best / 10.0).min(self.target.gap_at(level))
        };
        let split = branching::loose_credits(
            self.target.tradeoff.as_ref()?,
            node,
            probe,
            mix,
            promised,
            least.max(0.0),
        )?;
        if split.goal != Goal::LeadTime && self.dents.len() < DENTS_REMEMBERED && !self.dents.contains(&split)
        {
            self.dents.push(split);
        }
        Some(split.halves(&node.credits).map(Half::Credits))
    }

    /// Whether a finer probe could refute the wanted level, or splitting has nothing to go by.
    fn is_too_coarse(&self, probe: &Probe, mix: Option<&Mix>, level: f64) -> bool {
        !mix.is_some_and(Mix::mixes_lots) || (probe.worth.at_most > 0.0 && level <= self.wanted_level())
    }

    fn polish(&mut self, probe: &Probe, columns: Option<Vec<Rc<Column>>>) {
        let Some(mut columns) = columns else { return };
        // Where goals make up for each other, the balance that exchanges restore may not be worth its price.
        if self.target.tradeoff.is_some() {
            self.check(&columns);
        }
        exchange::improve(probe, &mut columns);
        self.check(&columns);
    }

    fn check(&mut self, columns: &[Rc<Column>]) {
        if let Ok(plan) = CheckedPlan::new(self.network, to_plan(self.network, self.model, columns)) {
            self.consider(plan);
        }
    }

    fn consider(&mut self, plan: CheckedPlan) {
        let level = self.target.level(plan.objectives());
        if level > self.best_level && self.target.admits(plan.objectives()) {
            (self.best, self.best_level) = (Some(plan), level);
        }
    }
}
