//! The balances of products, cores and components in one period.

use super::{Builder, Terms};
use crate::network::by_stage::StockTerms;
use crate::scenario::Material;
use crate::solver::calendar::model::{Breach, Determines, Place, Role};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

impl Builder<'_> {
    /// A stock that is the one before, and `flow`, and `given`.
    fn balance(
        &mut self,
        item: usize,
        (before, given): (Option<u32>, f64),
        mut flow: Terms,
        least: f64,
        holding_cost: f64,
        otherwise: Option<u32>,
    ) -> u32 {
        flow.extend(before.into_iter().chain(otherwise).map(|variable| (variable, 1.0)));
        let range = Range { low: least - SLACK, high: (given + self.most(&flow)).max(least) };
        let stock = self.variable(Role::Stock, item as u32, range, [holding_cost, 0.0], self.sizes[item]);
        flow.push((stock, -1.0));
        self.row(flow, Range::only(-given), Determines { variable: Some(stock), otherwise });
        stock
    }

    /// The last stock of an item, or in the first period, what is on hand with what is `given`.
    fn opening(&self, item: usize, terms: &StockTerms, given: f64) -> (Option<u32>, f64) {
        (
            self.model.items[item].stock.last().copied(),
            given + if self.period == 0 { terms.on_hand } else { 0.0 },
        )
    }

    pub(super) fn products(&mut self) {
        let (network, period) = (self.network, self.period);
        let mut on_assembler = vec![Terms::new(); network.plant.assemblers.len()];
        for (item, terms) in network.product_stocks.iter().enumerate() {
            for (row, (pairing, terms)) in network
                .pairings
                .iter()
                .zip(network.in_period(&network.assembler_terms, period))
                .enumerate()
                .filter(|run| run.1.0.product == item)
            {
                let most = (network.in_period(&self.caps.products, period)[pairing.product]
                    / terms.good_share)
                    .ceil();
                let load = self.run(
                    (pairing.product, Role::Starts),
                    terms,
                    most,
                    &[Place::Starts(period * network.pairings.len() + row)],
                );
                on_assembler[pairing.assembler].extend(load.first().map(|term| (term.0, 1.0)));
                self.loads[network.plant.machines.len() + pairing.assembler].extend(load);
            }
            let mut flow: Terms = self.pieces(item).iter().flat_map(|piece| piece.good(1.0)).collect();
            flow.extend(self.model.items[item].shortfall.last().map(|&owed| (owed, -1.0)));
            let most_owed =
                if period + 1 == network.periods { 0.0 } else { terms.given[..=period].iter().sum() };
            let owed = terms.late_cost.map(|cost| {
                self.variable(
                    Role::Stock,
                    item as u32,
                    Range::up_to(most_owed),
                    [cost, 0.0],
                    self.sizes[item],
                )
            });
            let stock = self.balance(
                item,
                self.opening(item, terms, -terms.given[period]),
                flow,
                terms.min_stock[period],
                terms.holding_cost,
                owed,
            );
            self.model.items[item].stock.push(stock);
            self.model.items[item].shortfall.extend(owed);
        }
        for (starts, lock) in
            on_assembler.into_iter().zip(network.in_period(&network.assembler_locks, period))
        {
            lock.iter()
                .for_each(|&units| self.row(starts.clone(), Range::only(units), Determines::default()));
        }
    }

    pub(super) fn core(&mut self, row: usize) {
        let (network, item, lot) =
            (self.network, self.model.first_core + row, self.period * self.network.plant.cores.len() + row);
        let terms = &network.core_stocks[row];
        let come_back = terms.on_hand + terms.given[..=self.period].iter().sum::<f64>();
        self.run(
            (item, Role::Teardown),
            &network.teardown_terms[lot],
            (come_back + SLACK).floor(),
            &[Place::Teardown(lot)],
        );
        let flow = self.pieces(item).iter().flat_map(|piece| piece.good(-1.0)).collect();
        let stock = self.balance(
            item,
            self.opening(item, terms, terms.given[self.period]),
            flow,
            0.0,
            terms.holding_cost,
            None,
        );
        self.model.items[item].stock.push(stock);
    }

    pub(super) fn component(&mut self, row: usize) {
        let (network, period, item) = (self.network, self.period, self.model.first_component + row);
        let (terms, at) = (&network.component_stocks[row], period * network.plant.components.len() + row);
        let (mut new, mut recycled) = (Terms::new(), Terms::new());
        for &offer in &network.offers_of[row] {
            let good = self.purchase(item, offer, self.caps.material[at]);
            if network.offer_terms[offer].material == Material::New { &mut new } else { &mut recycled }
                .extend(good);
        }
        for &(core, units) in &network.recoveries_of[row] {
            recycled
                .extend(self.pieces(self.model.first_core + core).iter().flat_map(|piece| piece.good(units)));
        }
        let (mut parts, mut received) = (Terms::new(), 0.0);
        if network.plant.components[row].bought_ready() {
            received = Material::ALL.into_iter().map(|kind| terms.sure_material(kind, period)).sum();
            parts = [new, recycled].concat();
        } else {
            let is_offered = |material| {
                network.offers_of[row].iter().any(|&offer| network.offer_terms[offer].material == material)
            };
            let has_source = |&kind: &Material| {
                is_offered(kind)
                    || terms.all_sure_material(kind) > 0.0
                    || (kind == Material::Recycled && !network.recoveries_of[row].is_empty())
            };
            let kinds: Vec<Material> = Material::ALL.into_iter().filter(has_source).collect();
            for &route in &network.routes_of[row] {
                let (lot, first) = (period * network.plant.routes.len() + route, self.pieces(item).len());
                let run = &network.route_terms[lot];
                let places: Vec<Place> = kinds
                    .iter()
                    .filter(|&&kind| run.takes(kind))
                    .map(|&kind| Place::Release(lot, kind))
                    .collect();
                let load = self.run(
                    (item, Role::Release),
                    run,
                    (self.caps.parts[at] / run.good_share).ceil(),
                    &places,
                );
                self.loads[network.machine_of[route]].extend(load);
                for piece in &self.pieces(item)[first..] {
                    parts.extend(piece.good(1.0));
                    if piece.place == Place::Release(lot, Material::New) { &mut new } else { &mut recycled }
                        .push((piece.extra, -1.0));
                }
            }
            let mut stocks = Vec::new();
            for (position, kind) in kinds.into_iter().enumerate() {
                let before = self.model.items[item].material.last().map(|stocks| stocks[position]);
                let flow = std::mem::take(if kind == Material::New { &mut new } else { &mut recycled });
                let given = terms.sure_material(kind, period);
                stocks.push(self.balance(item, (before, given), flow, 0.0, terms.holding_cost, None));
            }
            self.model.items[item].material.push(stocks);
        }
        for &(product, units) in &network.bill_of[row] {
            parts.extend(self.pieces(product).iter().map(|piece| (piece.extra, -units)));
        }
        let short = self.variable(
            Role::Breach(Breach::Parts(row as u32)),
            item as u32,
            Range::up_to(self.caps.parts[at]),
            [0.0; 2],
            self.sizes[item],
        );
        let stock = self.balance(
            item,
            self.opening(item, terms, received),
            parts,
            terms.min_stock[period],
            terms.holding_cost,
            Some(short),
        );
        self.model.items[item].stock.push(stock);
        self.model.items[item].shortfall.push(short);
    }
}
