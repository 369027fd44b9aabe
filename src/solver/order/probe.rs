//! Column generation for one node at one level. It ends with a proof that the node cannot reach the
//! level, or with a mix of columns that nearly does.
//!
//! The proof needs nothing but prices: if the cheapest plans of all subproblems are together worth more
//! than the limits are, then no plan is within the limits.

use super::column::{Column, Pool, least_value};
use super::fees::{self, Fees};
use super::master::{Master, Mix};
use super::model::{COST, Model};
use super::node::Node;
use super::pricing::{Effort, Pricer};
use crate::solver::Deadline;
use crate::solver::order::limits::{Limits, most_valuable};
use crate::solver::range::Range;
use crate::solver::tolerances::{SUM_ROUND_OFF, UNIT_ROUND_OFF};
use crate::sorting::Sort;
use crate::task::pause;
use itertools::izip;
use std::rc::Rc;

const MAX_ROUNDS: usize = 200;
const MAX_DIVISIONS_OF_FEES: usize = 3;
const MAX_RADIUS: f64 = 1e4;
/// With hard rows worth this many times the soft ones, cost and CO₂ are lost in round-off.
const MAX_HARDNESS: f64 = 1e9;
/// Prices harder than this are a worse start than none.
const MAX_FIRST_HARDNESS: f64 = 1e3;
/// Columns that have long been too dear only slow the rounds.
const MAX_COLUMNS_A_SUBPROBLEM: usize = 24;

pub struct Probe {
    /// With the fees charged, and as it is without them.
    pub model: Rc<Model>,
    uncharged: Rc<Model>,
    pub fees: Rc<Fees>,
    pub limits: Limits,
    pub starts: Range,
    /// The range of each lot of each subproblem.
    pub ranges: Vec<Vec<Range>>,
    pub pool: Pool,
    pub prices: Vec<f64>,
    pub radius: f64,
    /// The precision wanted, in levels.
    tolerance: f64,
    pub effort: Effort,
    pub deadline: Deadline,
    /// What the last pricing at `prices` found.
    pub lagrangian: Lagrangian,
}

/// By how much the cheapest plans of all subproblems are worth more than the limits.
#[derive(Clone, Copy, Default)]
pub struct Lagrangian {
    /// Proven. Above zero, the level is out of reach.
    pub at_least: f64,
    /// By the columns found. Infinite if a subproblem has none.
    pub at_most: f64,
    /// The subproblem that has the most part in the difference, if there is any.
    pub loosest: Option<usize>,
}

impl Lagrangian {
    const INFEASIBLE: Lagrangian =
        Lagrangian { at_least: f64::INFINITY, at_most: f64::INFINITY, loosest: None };
}

impl Probe {
    pub fn new(
        uncharged: &Rc<Model>,
        node: &Node,
        limits: Limits,
        tolerance: f64,
        deadline: Deadline,
    ) -> Self {
        let model = if uncharged.fees.is_empty() {
            uncharged.clone()
        } else {
            Rc::new(node.fees.charged_to(uncharged))
        };
        let ranges = node.ranges(&model, limits.days);
        let mut pool =
            node.pool.as_deref().cloned().unwrap_or_else(|| vec![Vec::new(); model.subproblems.len()]);
        pool.iter_mut()
            .zip(&ranges)
            .for_each(|(columns, ranges)| columns.retain(|column| column.fits(ranges)));
        let mut prices = node.prices.to_vec();
        // A range of starts is only priced, and prices that refuted one number of starts may refute it too.
        limits.normalize(&mut prices, if node.has_one_start() { MAX_FIRST_HARDNESS } else { MAX_HARDNESS });
        let precision = 4_usize.pow(node.precision);
        let tolerance = tolerance / precision as f64;
        let effort =
            Effort { tolerance: 2.0 * tolerance / model.subproblems.len() as f64, work_factor: precision };
        let (starts, radius) = (node.starts, node.radius);
        let mut probe = Self {
            model,
            uncharged: uncharged.clone(),
            fees: node.fees.clone(),
            limits,
            starts,
            ranges,
            pool,
            prices,
            radius,
            tolerance,
            effort,
            deadline,
            lagrangian: Lagrangian::default(),
        };
        probe.recost_pool();
        probe
    }

    /// A column's cost includes the shares of fees that held when it was made.
    fn recost_pool(&mut self) {
        for (subproblem, columns) in
            self.model.subproblems.iter().zip(&mut self.pool).filter(|_| !self.model.fees.is_empty())
        {
            columns.iter_mut().for_each(|column| {
                *column = Column::new(subproblem, subproblem.need(self.starts), &column.units)
            });
        }
    }

    pub fn is_refuted(&self) -> bool {
        self.lagrangian.at_least > 0.0
    }

    /// What the limits on cost and CO₂ must be worth at `prices` for the node to hold a plan.
    pub fn least_priced_use(&self) -> f64 {
        self.lagrangian.at_least + most_valuable(&self.limits.allowances, &self.prices).1
    }

    /// Prices every subproblem at the current prices.
    pub fn start(&mut self, pricer: &mut Pricer) {
        self.lagrangian = if self.limits.allowances.is_empty() {
            Lagrangian::INFEASIBLE
        } else {
            self.price(pricer, &self.prices.clone())
        };
        if !self.is_refuted() {
            self.limits.aim_at(&[(most_valuable(&self.limits.allowances, &self.prices).0, 1.0)]);
        }
    }

    fn price(&mut self, pricer: &mut Pricer, prices: &[f64]) -> Lagrangian {
        let (mut at_least, mut at_most, mut loosest, mut most_doubt) = (0.0, 0.0, None, 0.0);
        for (index, subproblem) in self.model.subproblems.iter().enumerate() {
            let (columns, ranges) = (&mut self.pool[index], &self.ranges[index]);
            let mut best = least_value(subproblem, columns, prices);
            let priced =
                pricer.price(subproblem, subproblem.need(self.starts), ranges, prices, best, self.effort);
            if priced.bound.is_infinite() {
                return Lagrangian::INFEASIBLE;
            }
            if let Some(units) = priced.better {
                let column = Column::new(subproblem, subproblem.need(self.starts), units);
                best = column.priced(subproblem, prices);
                columns.push(column);
            }
            at_least += priced.bound;
            at_most += best;
            if best - priced.bound > most_doubt {
                (loosest, most_doubt) = (Some(index), best - priced.bound);
            }
        }
        let allowed = self.limits.priced(prices);
        // The margin keeps round-off from ever proving anything.
        Lagrangian {
            at_least: at_least * (1.0 - SUM_ROUND_OFF) - allowed,
            at_most: at_most - allowed,
            loosest,
        }
    }

    pub fn mix(&self, spare: &[f64]) -> Option<Mix> {
        Master::new(self, 2.0 * self.radius).mix(spare)
    }

    pub fn totals(&self, mix: &Mix) -> Vec<f64> {
        let mut totals = vec![0.0; self.prices.len()];
        for (subproblem, columns, parts) in izip!(&self.model.subproblems, &self.pool, &mix.subproblems) {
            for &(position, weight) in parts {
                columns[position].add_to(subproblem, weight, &mut totals);
            }
        }
        totals
    }

    /// The weight that a mix gives to the columns that use a lot.
    pub fn usage(&self, mix: &Mix, subproblem: usize, lot: usize) -> f64 {
        let parts = mix.subproblems[subproblem].iter();
        parts.filter(|part| self.pool[subproblem][part.0].units[lot] > 0.0).map(|part| part.1).sum()
    }

    /// Raises the Lagrangian, by the prices and by the shares of the fees in turn. It gives no mix if the
    /// level is refuted, time is up, or the arithmetic fails.
    pub async fn converge(&mut self, pricer: &mut Pricer) -> Option<Mix> {
        let mut mix = self.ascend(pricer).await?;
        for _ in 0..MAX_DIVISIONS_OF_FEES {
            let unpaid: f64 =
                fees::unpaid(self, &mix).iter().map(|fee| self.prices[COST] * fee.amount * fee.usage).sum();
            let before = self.lagrangian.at_most;
            if unpaid <= self.tolerance.max(-0.1 * before) {
                break;
            }
            self.fees = Rc::new(fees::divide_anew(self, pricer));
            self.model = Rc::new(self.fees.charged_to(&self.uncharged));
            self.recost_pool();
            self.start(pricer);
            mix = self.ascend(pricer).await?;
            if self.lagrangian.at_most - before < 0.2 * unpaid {
                break;
            }
        }
        Some(mix)
    }

    /// Moves the prices uphill by the box-step method.
    async fn ascend(&mut self, pricer: &mut Pricer) -> Option<Mix> {
        let no_spare = vec![0.0; self.prices.len()];
        for _ in 0..MAX_ROUNDS {
            if self.is_refuted() || self.lagrangian.at_most.is_infinite() || self.deadline.is_past() {
                return None;
            }
            if self.limits.hardness(&self.prices) > MAX_HARDNESS {
                break;
            }
            pause().await;
            // Far from the level that the node can reach, precision buys nothing.
            let tolerance = self.tolerance.max(-0.1 * self.lagrangian.at_most);
            let step = Master::new(self, self.radius).next_prices()?;
            if step.promise <= tolerance {
                let mix = self.mix(&no_spare)?;
                self.limits.aim_at(&mix.allowances);
                let excess = self.limits.excess(&self.totals(&mix));
                let is_overloaded = excess.hard >= UNIT_ROUND_OFF;
                if !is_overloaded && excess.soft <= self.lagrangian.at_most + 2.0 * tolerance {
                    return Some(mix);
                }
                if self.radius < MAX_RADIUS {
                    self.radius *= 4.0;
                    continue;
                }
                // However slight an overload is, prices that keep rising will prove it in the end.
                if !(is_overloaded && step.at_edge && step.promise > 0.0) {
                    return Some(mix);
                }
            }
            let priced = self.price(pricer, &step.prices);
            let centre = self.lagrangian_of_pool(&self.prices);
            let kept = (priced.at_most - centre) / step.promise;
            if kept > 0.0 || priced.at_least > 0.0 {
                (self.prices, self.lagrangian) = (step.prices, priced);
            } else {
                self.lagrangian.at_most = centre;
            }
            if kept > 0.5 && step.at_edge {
                self.radius = (3.0 * self.radius).min(MAX_RADIUS);
            } else if kept < 0.0 {
                self.radius /= 2.0;
            }
            self.keep_cheapest(MAX_COLUMNS_A_SUBPROBLEM);
        }
        self.mix(&no_spare)
    }

    fn lagrangian_of_pool(&self, prices: &[f64]) -> f64 {
        let subproblems = self.model.subproblems.iter().zip(&self.pool);
        let least = subproblems.map(|(subproblem, columns)| least_value(subproblem, columns, prices));
        least.sum::<f64>() - self.limits.priced(prices)
    }

    pub fn keep_cheapest(&mut self, count: usize) {
        for (subproblem, columns) in
            self.model.subproblems.iter().zip(&mut self.pool).filter(|(_, columns)| columns.len() > count)
        {
            columns.sort_with(|a, b| {
                a.priced(subproblem, &self.prices).total_cmp(&b.priced(subproblem, &self.prices))
            });
            columns.truncate(count);
        }
    }
}
