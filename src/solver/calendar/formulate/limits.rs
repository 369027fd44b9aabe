//! The rules that items share: resources, minimum order values, the recycled share, and caps.

use super::{Builder, Terms};
use crate::network::{Share, Stage, StockId};
use crate::plan::Shortfall;
use crate::scenario::Material;
use crate::solver::calendar::model::{Breach, Determines, Role, Variable};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;
use std::collections::BTreeMap;

fn negated(terms: Terms) -> Terms {
    terms.into_iter().map(|(variable, coefficient)| (variable, -coefficient)).collect()
}

impl Builder<'_> {
    /// A sum that may pass its limit by `allowance`, and by more only with a breach, unless it never can.
    fn breachable(
        &mut self,
        mut terms: Terms,
        limit: f64,
        allowance: Option<u32>,
        breach: Breach,
        size: f64,
    ) {
        let most = self.most(&terms) - limit;
        if most > 0.0 {
            let over = self.variable(Role::Breach(breach), None, Range::up_to(most), [0.0; 2], size);
            terms.extend(allowance.into_iter().chain([over]).map(|variable| (variable, -1.0)));
            self.row(
                terms,
                Range::at_most(limit),
                Determines { variable: None, allowance, breach: Some(over) },
            );
        }
    }

    /// Their locks, capacities and overtime, in the period at hand.
    pub(super) fn resources(&mut self) {
        let (network, period) = (self.network, self.period);
        for (id, resource) in network.resources.iter() {
            if let Some(units) = resource.lock(period) {
                let recipes = resource.runs.iter().flat_map(|&run| &network.runs[run].recipes);
                let pieces = recipes.filter_map(|&recipe| self.model.piece(network, period, recipe));
                let terms = pieces.map(|piece| (piece.extra, piece.pack)).collect();
                self.row(terms, Range::only(units), Determines::default());
            }
            let load = std::mem::take(&mut self.loads[(period, id)]);
            let size = load
                .iter()
                .map(|term| term.1 * self.model.variables[term.0 as usize].size)
                .fold(0.0, f64::max);
            let (limit, terms) = (resource.capacity[period] + SLACK, resource.overtime[period]);
            let most = terms.most.min(self.most(&load) - limit);
            let overtime = (most > 0.0)
                .then(|| self.variable(Role::Stock, None, Range::up_to(most), [terms.cost, 0.0], size));
            self.breachable(load, limit, overtime, Breach::Capacity(id), size);
        }
    }

    /// Of the period at hand.
    pub(super) fn order_values(&mut self) {
        for (id, supplier) in self.network.suppliers.iter() {
            let mut lacking = negated(std::mem::take(&mut self.order_values[id]));
            if let Some(is_used) = self.fees[id] {
                lacking.push((is_used, supplier.min_order_value));
                self.breachable(lacking, SLACK, None, Breach::Limit, supplier.min_order_value);
            }
        }
    }

    pub(super) fn recycled_share(&mut self) {
        let (network, share) = (self.network, self.network.min_recycled_share);
        if share == 0.0 {
            return;
        }
        let (mut missing, mut size) = (Terms::new(), 0.0);
        // By the variable of a run.
        let mut parts_a_start = BTreeMap::new();
        for (id, stock) in network.stocks.iter() {
            let weight = match stock.share {
                Share::Uncounted => continue,
                Share::SubAssembly { parts } => (1.0 - share) * parts,
                Share::Part => {
                    let taken = (0..network.periods).flat_map(|period| self.assembled(period, id));
                    taken.for_each(|(run, units)| *parts_a_start.entry(run).or_insert(0.0) += units);
                    1.0
                }
            };
            missing.extend(self.recycled_assembled(id).into_iter().map(|counted| (counted, -weight)));
            size += self.sizes[stock.item];
        }
        missing.extend(parts_a_start.into_iter().map(|(run, parts)| (run, share * parts)));
        self.breachable(missing, SLACK, None, Breach::Limit, size);
    }

    fn assembled(&self, period: usize, stock: StockId) -> Terms {
        self.taken(period, stock, |run| run.stage == Stage::Assembly).collect()
    }

    /// For each period from the first in which it can have any, the recycled units that assembly takes from a stock.
    fn recycled_assembled(&mut self, id: StockId) -> Vec<u32> {
        let (network, stock) = (self.network, &self.network.stocks[id]);
        let has_other_uses = stock.has_demand()
            || stock.taken_by.iter().any(|taker| network.run_of(taker.0).stage != Stage::Assembly);
        let (mut all, mut left) = (Vec::new(), None);
        for period in 0..network.periods {
            self.period = period;
            let recycled =
                self.model.inflows(network, period, id).filter(|inflow| inflow.2 == Some(Material::Recycled));
            let mut there: Terms = recycled.flat_map(|(piece, good, _)| piece.times(good)).collect();
            there.extend(left.map(|left| (left, 1.0)));
            let (sure, taken) = (stock.sure_recycled(period), self.assembled(period, id));
            let most = self.most(&there) + sure;
            if most == 0.0 {
                continue;
            }
            let counted = self.amount(Role::Counted, stock.item, Range::up_to(self.most(&taken)), [0.0; 2]);
            self.within(counted, there.clone(), sure);
            self.within(counted, taken, 0.0);
            all.push(counted);
            if period + 1 < network.periods {
                let kept = self.amount(Role::Counted, stock.item, Range::up_to(most), [0.0; 2]);
                self.within(kept, [there, vec![(counted, -1.0)]].concat(), sure);
                if has_other_uses {
                    self.within(kept, vec![(self.model.items[stock.item.index()].stock[period], 1.0)], SLACK);
                }
                left = Some(kept);
            }
        }
        all
    }

    /// Holds a count of recycled units to a sum and a constant.
    fn within(&mut self, counted: u32, sum: Terms, constant: f64) {
        let terms = [negated(sum), vec![(counted, 1.0)]].concat();
        self.row(
            terms,
            Range::at_most(constant),
            Determines { variable: Some(counted), ..Determines::default() },
        );
    }

    pub(super) fn limit(&mut self, limit: f64, of: fn(&Variable) -> f64) {
        if limit.is_finite() {
            let terms =
                (0..).zip(&self.model.variables).map(|(index, variable)| (index, of(variable))).collect();
            self.breachable(terms, limit, None, Breach::Limit, 0.1 * limit.abs().max(1.0));
        }
    }

    pub(super) fn limit_shortfalls(&mut self) {
        for kind in Shortfall::ALL {
            let (terms, limit) =
                (self.model.shortfalls[kind as usize].clone(), self.model.scope.shortfalls[kind]);
            self.breachable(terms, limit + SLACK, None, Breach::Limit, 0.1 * limit.max(1.0));
        }
    }
}
