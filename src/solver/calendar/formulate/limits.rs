//! The rules that items share: resources, the recycled share, and caps on cost and CO₂.

use super::{Builder, Terms};
use crate::scenario::Material;
use crate::solver::calendar::model::{Breach, Determines, Role, Variable};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;
use std::collections::BTreeMap;

impl Builder<'_> {
    /// A sum that may pass its limit only by a breach, unless it never can.
    fn breachable(&mut self, mut terms: Terms, limit: f64, breach: Breach, size: f64) {
        let most = self.most(&terms) - limit;
        if most > 0.0 {
            let over = self.variable(Role::Breach(breach), None, Range::up_to(most), [0.0; 2], size);
            terms.push((over, -1.0));
            self.row(terms, Range::at_most(limit), Determines { variable: None, otherwise: Some(over) });
        }
    }

    /// Their locks and their capacities, in the period at hand.
    pub(super) fn resources(&mut self) {
        let (network, period) = (self.network, self.period);
        for (id, resource) in network.resources.iter() {
            if let Some(units) = resource.lock(period) {
                let recipes = resource.runs.iter().flat_map(|&run| &network.runs[run].recipes);
                let pieces = recipes.filter_map(|&recipe| self.model.piece(network, period, recipe));
                let terms = pieces.map(|piece| (piece.extra, 1.0)).collect();
                self.row(terms, Range::only(units), Determines::default());
            }
            let load = std::mem::take(&mut self.loads[id]);
            let size = load
                .iter()
                .map(|term| term.1 * self.model.variables[term.0 as usize].size)
                .fold(0.0, f64::max);
            self.breachable(load, resource.capacity[period] + SLACK, Breach::Capacity(id), size);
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
        for (id, stock) in network.stocks.iter().filter(|stock| stock.1.counts_for_share) {
            let inflows = (0..network.periods).flat_map(|period| self.model.inflows(network, period, id));
            let recycled = inflows.filter(|inflow| inflow.2 == Some(Material::Recycled));
            let made: Terms = recycled.flat_map(|(piece, good, _)| piece.times(-good)).collect();
            let taken: Terms = (0..network.periods).flat_map(|period| self.taken(period, id, 1.0)).collect();
            taken.iter().for_each(|&(run, units)| *parts_a_start.entry(run).or_insert(0.0) += units);
            let counted = self.amount(Role::Counted, stock.item, Range::up_to(self.most(&taken)), [0.0; 2]);
            let not_taken = taken.into_iter().map(|(run, units)| (run, -units)).collect();
            for (mut terms, high) in [(made, stock.all_sure_recycled() + SLACK), (not_taken, 0.0)] {
                terms.push((counted, 1.0));
                self.row(
                    terms,
                    Range::at_most(high),
                    Determines { variable: Some(counted), otherwise: None },
                );
            }
            missing.push((counted, -1.0));
            size += self.sizes[stock.item];
        }
        missing.extend(parts_a_start.into_iter().map(|(run, parts)| (run, share * parts)));
        self.breachable(missing, SLACK, Breach::Limit, size);
    }

    pub(super) fn limit(&mut self, limit: f64, of: fn(&Variable) -> f64) {
        if limit.is_finite() {
            let terms =
                (0..).zip(&self.model.variables).map(|(index, variable)| (index, of(variable))).collect();
            self.breachable(terms, limit, Breach::Limit, 0.1 * limit.max(1.0));
        }
    }
}
