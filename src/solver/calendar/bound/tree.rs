//! Branch and bound over the whole model. It proves small calendars, and raises the bound of others a little.
//!
//! A node is a box of cost, CO₂ and lead time, with narrowed variables. It is split on a variable where the
//! relaxation is good enough and is not whole, and otherwise on the objective that leaves the most in doubt.

use super::relaxation::Relaxation;
use crate::fuzzy::{Goal, Objectives};
use crate::solver::calendar::clock::{Clock, OutOfTime};
use crate::solver::calendar::lp::{Ending, Lp};
use crate::solver::calendar::mip::{Pseudocosts, is_fractional};
use crate::solver::calendar::model::Model;
use crate::solver::calendar::planes::Plane;
use crate::solver::calendar::scope::Measure;
use crate::solver::calendar::solution::{Lots, Solution};
use crate::solver::queue::Queue;
use crate::solver::range::Range;
use crate::solver::target::Target;
use std::cmp::Reverse;
use std::rc::Rc;

/// Past this many open nodes the tree stops growing, which bounds memory.
const MOST_OPEN: usize = 200_000;

/// A narrowed variable, and those before it.
struct Path {
    variable: usize,
    range: Range,
    before: Option<Rc<Path>>,
}

#[derive(Clone)]
struct Node {
    bound: f64,
    path: Option<Rc<Path>>,
    corner: Objectives,
    far: Objectives,
    /// The parent's objective and its value of the last variable, until the node is first solved.
    parent: Option<(f64, f64)>,
}

pub struct Tree<'a> {
    model: &'a Model,
    lp: Lp,
    objective: Plane,
    /// Of the rows that limit cost and CO₂.
    first_limit: usize,
    days: f64,
    narrowed: Vec<(usize, Range)>,
    open: Queue<Node>,
    plunge: Option<Node>,
    dropped_bound: f64,
}

impl<'a> Tree<'a> {
    pub fn new(model: &'a Model, relaxation: &Relaxation, objective: Plane, bound: f64) -> Self {
        let mut lp = relaxation.lp.clone();
        let first_limit = lp.row_count();
        for plane in [Plane { cost: 1.0, ..Plane::default() }, Plane { co2: 1.0, ..Plane::default() }] {
            let terms: Vec<(u32, f64)> = (0..).zip(Relaxation::costs(model, plane)).collect();
            lp.add_row(&terms, Range::at_most(f64::INFINITY));
        }
        lp.set_costs(&Relaxation::costs(model, objective), false);
        let root = Node { bound, path: None, corner: relaxation.floor, far: relaxation.far, parent: None };
        Self {
            model,
            lp,
            objective,
            first_limit,
            days: f64::NAN,
            narrowed: Vec::new(),
            open: Queue::new(),
            plunge: Some(root),
            dropped_bound: f64::NEG_INFINITY,
        }
    }

    /// No plan has a higher level, but for those that the tree has returned.
    pub fn bound(&self) -> f64 {
        self.plunge.iter().chain(self.open.peek()).map(|node| node.bound).fold(self.dropped_bound, f64::max)
    }

    pub fn can_go_on(&self) -> bool {
        self.plunge.is_some() || (1..MOST_OPEN).contains(&self.open.len())
    }

    fn drop_at(&mut self, bound: f64) -> Option<Solution> {
        self.dropped_bound = self.dropped_bound.max(bound);
        None
    }

    /// Goes on with the first child.
    fn split(&mut self, [first, second]: [Node; 2]) {
        self.open.push(second.bound, second);
        self.plunge = Some(first);
    }

    /// Cuts the box to what can reach `wanted`.
    fn shrink(&self, node: &mut Node, target: &Target, wanted: f64) {
        for goal in Goal::ALL {
            let reaches = |value: f64| {
                let mut point = node.corner;
                point[goal] = value;
                target.level(&point) >= wanted
            };
            let mut range = Range { low: node.corner[goal], high: node.far[goal] };
            for _ in 0..if reaches(range.high) { 0 } else { 48 } {
                let middle = range.low.midpoint(range.high);
                *(if reaches(middle) { &mut range.low } else { &mut range.high }) = middle;
            }
            node.far[goal] = range.high;
        }
    }

    /// Sets the programme to a node. Returns whether every variable has some range left.
    fn enter(&mut self, node: &mut Node) -> bool {
        self.narrowed.drain(..).rev().for_each(|(variable, range)| self.lp.set_range(variable, range));
        if node.far.lead_time != self.days {
            node.far.lead_time = self.model.lead_times_around(node.far.lead_time).0;
        }
        if std::mem::replace(&mut self.days, node.far.lead_time) != self.days {
            Relaxation::restrict(&mut self.lp, self.model, self.days);
        }
        self.lp.set_row_limit(self.first_limit, node.far.cost);
        self.lp.set_row_limit(self.first_limit + 1, node.far.co2);
        node.far.lead_time >= node.corner.lead_time
            && std::iter::successors(node.path.as_deref(), |path| path.before.as_deref()).all(|path| {
                let range = self.lp.range(path.variable);
                let narrowed = range.within(path.range);
                if !narrowed.is_empty() && narrowed != range {
                    self.narrowed.push((path.variable, range));
                    self.lp.set_range(path.variable, narrowed);
                }
                !narrowed.is_empty()
            })
    }

    /// Visits one node. Returns a solution if it finds one that reaches `wanted`.
    pub async fn visit(
        &mut self,
        (target, relaxation): (&Target, &Relaxation<'_>),
        wanted: f64,
        clock: &mut Clock,
        pseudocosts: &mut Pseudocosts,
    ) -> Result<Option<Solution>, OutOfTime> {
        let Some(mut node) = self.plunge.take().or_else(|| self.open.pop()) else { return Ok(None) };
        if node.bound < wanted {
            return Ok(self.drop_at(node.bound));
        }
        // Until it is dealt with, the node still counts towards the bound.
        self.plunge = Some(node.clone());
        clock.nodes += 1;
        clock.spend(2 * self.model.variables.len()).await?;
        self.shrink(&mut node, target, wanted);
        self.drop_at(wanted);
        let ending =
            if self.enter(&mut node) { Some(clock.solve(&mut self.lp, f64::INFINITY).await?) } else { None };
        self.plunge = None;
        if ending.is_none() || (ending == Some(Ending::Infeasible) && self.lp.is_proven_infeasible()) {
            return Ok(None);
        }
        let mut planes = relaxation.planes_within(self.days);
        planes.push(Plane { constant: -self.lp.bound(), ..self.objective });
        let (bound, best) =
            target.best_beyond(&planes, &node.corner, &node.far, 0.05 * target.gap_at(node.bound));
        node.bound = node.bound.min(bound);
        if let (Some((before, value)), Some(path)) = (node.parent.take(), &node.path) {
            let loss = (self.lp.objective() - before) / self.objective.cost.max(f64::MIN_POSITIVE.sqrt());
            pseudocosts.learn(path.variable, value, path.range, loss);
        }
        if node.bound < wanted || ending != Some(Ending::Optimal) {
            return Ok(self.drop_at(node.bound));
        }
        let point = self.model.objectives(self.lp.values(), self.days);
        let is_good = target.level(&point) >= wanted - 0.01 * target.gap_at(node.bound);
        if is_good && self.split_variable(&node, pseudocosts, true) {
            return Ok(None);
        }
        let solution = is_good
            .then(|| Solution::settle(self.model, self.lp.values().collect(), Lots::Whole))
            .flatten()
            .filter(|solution| solution.breach == 0.0);
        let reached = solution.as_ref().map(|solution| target.level(&solution.objectives));
        let is_better = reached.is_some_and(|level| level >= wanted - 0.5 * target.gap_at(level));
        if is_good && !is_better && self.split_variable(&node, pseudocosts, false) {
            return Ok(None);
        }
        if !self.split_box(&node, target, &point, &best) {
            if is_better && node.bound > reached.unwrap_or(wanted) + target.gap_at(node.bound) {
                self.plunge = Some(node)
            } else {
                self.drop_at(node.bound);
            }
        }
        Ok(solution)
    }

    /// On a switch if any is a fraction. Without `by_tolerance`, the least fraction counts.
    fn split_variable(&mut self, node: &Node, pseudocosts: &Pseudocosts, by_tolerance: bool) -> bool {
        // What falls short is settled early, and the many later lots, which cost nothing, would hide that.
        let goes_by_period = matches!(self.model.scope.measure, Measure::Shortfall(_));
        let mut best = None;
        for (index, variable) in
            self.model.variables.iter().enumerate().filter(|(_, variable)| variable.role.is_whole())
        {
            let value = self.lp.value(index);
            let is_inside = || value.fract() != 0.0 && self.lp.range(index).contains(value);
            if if by_tolerance { is_fractional(variable.role, value) } else { is_inside() } {
                let period = Reverse(if goes_by_period { variable.period } else { 0 });
                let merit = (period, variable.role.is_binary(), pseudocosts.score(index, value));
                best = best.filter(|&(most, _, _)| most >= merit).or(Some((merit, index, value)));
            }
        }
        let Some((_, variable, value)) = best else { return false };
        let [up, down] = [Range::from(value.ceil()), Range::up_to(value.floor())].map(|range| Node {
            path: Some(Rc::new(Path { variable, range, before: node.path.clone() })),
            parent: Some((self.lp.objective(), value)),
            ..node.clone()
        });
        self.split(if value.fract() > 0.3 { [up, down] } else { [down, up] });
        true
    }

    /// Between the relaxation's point and the best that the node might hold, on the objective that differs
    /// most in level. Nothing if they hardly differ.
    fn split_box(&mut self, node: &Node, target: &Target, point: &Objectives, best: &Objectives) -> bool {
        let gain = |goal: Goal| {
            let mut worse = *best;
            worse[goal] = point[goal].max(best[goal]);
            (goal, target.level(best) - target.level(&worse))
        };
        let least = 0.02 * target.gap_at(node.bound);
        let most = Goal::ALL.map(gain).into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        let (goal, at) = match most.filter(|most| most.1 > least) {
            Some((goal, _)) => (goal, best[goal].midpoint(point[goal].min(node.far[goal]))),
            // Many points are about as good as the best, and the bound is loose for that.
            None if node.bound > target.level(best) + 5.0 * least => {
                (Goal::Cost, node.corner.cost.midpoint(node.far.cost))
            }
            None => return false,
        };
        let (mut better, mut worse) = (node.clone(), node.clone());
        (better.far[goal], worse.corner[goal]) =
            if goal == Goal::LeadTime { self.model.lead_times_around(at) } else { (at, at) };
        self.split([better, worse]);
        true
    }
}

/// A long path would otherwise be dropped by as deep a recursion.
impl Drop for Path {
    fn drop(&mut self) {
        while let Some(mut before) = self.before.take().and_then(Rc::into_inner) {
            self.before = before.before.take();
        }
    }
}
