//! Branch and bound. Nodes are split on the total starts until that is one number, and then on lots.
//! The search follows one child down for as long as it looks promising, then takes the highest bound.

mod starts;
mod visit;

use super::adapter;
use super::fees::Fees;
use super::model::Model;
use super::node::{Branch, Node, WarmStart};
use super::pricing::Pricer;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::solver::queue::Queue;
use crate::solver::range::Range;
use crate::solver::target::Target;
use crate::solver::tolerances::SHARE_OF_GAP_PROVEN;
use crate::solver::tradeoff::Split;
use crate::solver::{Deadline, Progress, Work};
use crate::task::pause;
use std::rc::Rc;

/// How many times smaller [`Search::refine`] makes the gap.
const REFINEMENT: f64 = 8.0;
/// With more subproblems than this in waiting nodes, new ones hold no columns, which bounds memory.
const SUBPROBLEMS_WITH_COLUMNS: usize = 300_000;
/// The first step of prices that are thought to be nearly right.
const RADIUS_OF_NEAR_PRICES: f64 = 0.05;

pub struct Search<'a> {
    network: &'a Network,
    model: Rc<Model>,
    target: Target,
    pricer: Pricer,
    pub deadline: Deadline,
    open: Queue<Node>,
    /// The node to visit next, ahead of the queue.
    plunge: Option<Node>,
    /// The highest bound of the nodes that were close enough to the best plan to be dropped.
    dropped_bound: f64,
    /// The prices and steepness of the latest probe that says something of other starts.
    pub warm_start: WarmStart,
    steepness: f64,
    nonconvexities: Vec<Split>,
    pub incumbent: Option<CheckedPlan>,
    incumbent_level: f64,
    visits: usize,
    rejections: usize,
    next_last_look: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        network: &'a Network,
        model: &Rc<Model>,
        target: Target,
        known: Option<CheckedPlan>,
        warm_start: Option<WarmStart>,
    ) -> Self {
        let mut search = Self {
            network,
            model: model.clone(),
            target,
            pricer: Pricer::default(),
            deadline: Deadline::after(f64::INFINITY),
            open: Queue::new(),
            plunge: None,
            dropped_bound: f64::NEG_INFINITY,
            warm_start: warm_start.unwrap_or_else(|| WarmStart {
                prices: vec![0.0; model.ceilings.len()].into(),
                fees: Rc::new(Fees::new(model)),
            }),
            steepness: 1.0,
            nonconvexities: Vec::new(),
            incumbent: None,
            incumbent_level: f64::NEG_INFINITY,
            visits: 0,
            rejections: 0,
            next_last_look: 0,
        };
        if let Some(starts) = model.starts {
            // The fewest starts ask the least of the components, so they are the likeliest to work.
            let known_starts = known.as_ref().map(|plan| adapter::starts(network, plan.lots()));
            let first = known_starts.map_or(starts.low, |known| known.clamp(starts.low, starts.high));
            let root = Node::root(starts, &search.target, search.warm_start.clone());
            let others = [Range::up_to(first - 1.0), Range::from(first + 1.0)]
                .map(|side| root.child(Branch::Starts(side)));
            others.into_iter().filter(|node| !node.starts.is_empty()).for_each(|node| search.queue(node));
            search.plunge = Some(Node { starts: Range::only(first), ..root });
        }
        known.into_iter().for_each(|plan| search.consider(plan));
        search
    }

    /// For a warm start from curves that were nearly these. One pricing then bounds the level closely, so the
    /// first probe can aim for it, where it would otherwise climb there from the known plan.
    pub fn trust_the_warm_start(&mut self) {
        let Some(mut node) = self.plunge.take_if(|_| self.incumbent.is_some()) else { return };
        let level = self.wanted_level();
        let probe = self.start_probe(&node, level);
        self.tighten(&mut node, &probe, level);
        node.record_probe(level, probe.lagrangian.at_most);
        self.plunge = Some(Node { radius: RADIUS_OF_NEAR_PRICES, ..node });
    }

    /// No plan has a higher level. Minus infinity if there is no plan.
    pub fn bound(&self) -> f64 {
        let waiting = self.plunge.iter().chain(self.open.peek()).map(|node| node.bound);
        waiting.fold(self.incumbent_level.max(self.dropped_bound), f64::max)
    }

    /// Whether the best plan is proven, or it is proven that there is none.
    pub fn is_over(&self) -> bool {
        !self.plunge.iter().chain(self.open.peek()).any(|node| self.matters(node))
    }

    pub fn progress(&self) -> Progress {
        Progress {
            plan: self.incumbent.clone(),
            bound: self.bound(),
            is_proven: self.is_over(),
            least_shortfalls: Default::default(),
            work: self.work(),
        }
    }

    pub fn work(&self) -> Work {
        Work {
            nodes: self.visits as u64,
            pricings: self.pricer.calls,
            rejections: self.rejections,
            is_stopped_by_clock: self.deadline.is_past() && !self.is_over(),
            ..Work::default()
        }
    }

    /// Goes on with a smaller gap.
    pub fn refine(&mut self) {
        self.target.gap /= REFINEMENT;
    }

    /// The lowest level that is still worth a look.
    fn wanted_level(&self) -> f64 {
        match self.incumbent {
            Some(_) => self.incumbent_level + SHARE_OF_GAP_PROVEN * self.target.gap_at(self.incumbent_level),
            None => self.target.floor(),
        }
    }

    fn matters(&self, node: &Node) -> bool {
        node.bound >= self.wanted_level()
    }

    fn queue(&mut self, mut node: Node) {
        let least_gain = self.target.gap_at(self.incumbent_level.max(node.bound)) / (2.0 * REFINEMENT);
        if node.bound < self.target.floor() || node.bound < self.incumbent_level + least_gain {
            self.dropped_bound = self.dropped_bound.max(node.bound);
            return;
        }
        if self.open.len() * self.model.subproblems.len() > SUBPROBLEMS_WITH_COLUMNS {
            node.pool = None;
        }
        self.open.push(node.bound, node);
    }

    /// Goes on for at most so many more visits, and returns the best plan.
    pub async fn run(&mut self, visits: usize, deadline: Deadline) -> Option<CheckedPlan> {
        let last = self.visits.saturating_add(visits);
        self.deadline = deadline;
        while !self.is_over() && self.visits < last && !deadline.is_past() {
            self.visit_next().await;
        }
        self.incumbent.clone()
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
        let is_whole = node.depth == 0 && (self.target.tradeoff.is_none() || node.last_probe.is_none());
        self.matters(node) && (is_whole || node.streak > 0 || node.bound - wanted >= 0.25 * (rival - wanted))
    }

    fn consider(&mut self, plan: CheckedPlan) {
        let level = self.target.level(plan.objectives());
        if level > self.incumbent_level && self.target.admits(plan.objectives()) {
            (self.incumbent, self.incumbent_level) = (Some(plan), level);
        }
    }
}
