//! The rules that items share: capacities, the recycled share, and caps on cost and CO₂.

use super::{Builder, Terms};
use crate::scenario::Material;
use crate::solver::calendar::model::{Breach, Determines, NO_ITEM, Piece, Place, Role, Variable};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

impl Builder<'_> {
    /// A sum that may pass its limit only by a breach, unless it never can.
    fn breachable(&mut self, mut terms: Terms, limit: f64, breach: Breach, size: f64) {
        let most = self.most(&terms) - limit;
        if most > 0.0 {
            let over = self.variable(Role::Breach(breach), NO_ITEM, Range::up_to(most), [0.0; 2], size);
            terms.push((over, -1.0));
            self.row(
                terms,
                Range { low: f64::NEG_INFINITY, high: limit },
                Determines { variable: None, otherwise: Some(over) },
            );
        }
    }

    pub(super) fn capacities(&mut self) {
        let network = self.network;
        let machines = network
            .in_period(&network.machine_capacities, self.period)
            .iter()
            .zip((0..).map(Breach::Machine));
        let assemblers = network
            .in_period(&network.assembler_capacities, self.period)
            .iter()
            .zip((0..).map(Breach::Assembler));
        for (load, (&capacity, breach)) in
            std::mem::take(&mut self.loads).into_iter().zip(machines.chain(assemblers))
        {
            let size = load
                .iter()
                .map(|term| term.1 * self.model.variables[term.0 as usize].size)
                .fold(0.0, f64::max);
            self.breachable(load, capacity + SLACK, breach, size);
        }
    }

    pub(super) fn recycled_share(&mut self) {
        let (network, share) = (self.network, self.network.plant.order.min_recycled_share());
        if share == 0.0 {
            return;
        }
        let (mut parts_a_start, mut missing, mut size) =
            (vec![0.0; self.model.first_core], Terms::new(), 0.0);
        for row in 0..network.plant.components.len() {
            let (item, is_ready) =
                (self.model.first_component + row, network.plant.components[row].bought_ready());
            let pieces = |item: usize| self.model.items[item].pieces.iter().flatten();
            let is_recycled = |piece: &&Piece| match piece.place {
                Place::Purchase(lot) => is_ready && self.model.offers[lot].is_recycled(),
                place => matches!(place, Place::Release(_, Material::Recycled)),
            };
            let mut made: Terms =
                pieces(item).filter(is_recycled).flat_map(|piece| piece.good(-1.0)).collect();
            for &(core, units) in network.recoveries_of[row].iter().filter(|_| is_ready) {
                made.extend(pieces(self.model.first_core + core).flat_map(|piece| piece.good(-units)));
            }
            let taken: Terms = network.bill_of[row]
                .iter()
                .flat_map(|&(product, units)| pieces(product).map(move |piece| (piece.extra, -units)))
                .collect();
            network.bill_of[row].iter().for_each(|&(product, units)| parts_a_start[product] += units);
            let most = self.most(&taken.iter().map(|term| (term.0, -term.1)).collect::<Terms>());
            let counted =
                self.variable(Role::Counted, item as u32, Range::up_to(most), [0.0; 2], self.sizes[item]);
            let received = if is_ready {
                network.component_stocks[row].all_sure_material(Material::Recycled)
            } else {
                0.0
            };
            for (mut terms, high) in [(made, received + SLACK), (taken, 0.0)] {
                terms.push((counted, 1.0));
                self.row(
                    terms,
                    Range { low: f64::NEG_INFINITY, high },
                    Determines { variable: Some(counted), otherwise: None },
                );
            }
            missing.push((counted, -1.0));
            size += self.sizes[item];
        }
        for (item, parts) in self.model.items.iter().zip(parts_a_start) {
            missing.extend(item.pieces.iter().flatten().map(|piece| (piece.extra, share * parts)));
        }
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
