//! The balances of an item's stocks in one period.

use super::{Builder, Terms};
use crate::network::{ItemId, Stock, StockId};
use crate::solver::calendar::model::{Breach, Determines, Role};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

impl Builder<'_> {
    /// A material that nothing brings is left out, with the recipes that take it.
    pub(super) fn has_balance(&self, id: StockId) -> bool {
        let (network, stock) = (self.network, &self.network.stocks[id]);
        let is_offered =
            || network.items[stock.item].offers.iter().any(|&offer| network.offers[offer].into == id);
        stock.material.is_none() || is_offered() || !stock.filled_by.is_empty() || stock.all_sure() > 0.0
    }

    /// Every lot of the period that touches them must have been added.
    pub(super) fn balances(&mut self, id: ItemId) {
        let (item, index) = (&self.network.items[id], id.index());
        let materials: Vec<StockId> =
            item.materials.iter().copied().filter(|&stock| self.has_balance(stock)).collect();
        let mut variables = Vec::new();
        for (position, &stock) in materials.iter().enumerate() {
            let before = self.model.items[index].material.last().map(|before| before[position]);
            variables.push(self.balance(stock, self.flow(stock), before, None));
        }
        self.model.items[index].material.push(variables);
        self.model.items[index].materials = materials;

        let mut flow = self.flow(item.stock);
        let stock = &self.network.stocks[item.stock];
        let shortfall = match stock.late_cost {
            Some(cost) => {
                flow.extend(self.model.items[index].shortfall.last().map(|&owed| (owed, -1.0)));
                let may_be_owed = self.network.may_be_owed(self.period, item.stock);
                let most = if may_be_owed { stock.demand[..=self.period].iter().sum() } else { 0.0 };
                Some(self.amount(Role::Stock, id, Range::up_to(most), [cost, 0.0]))
            }
            None if item.level > 0 => {
                let most = Range::up_to(self.caps[(self.period, id)].good);
                Some(self.amount(Role::Breach(Breach::Stock(item.stock)), id, most, [0.0; 2]))
            }
            None => None,
        };
        let variable =
            self.balance(item.stock, flow, self.model.items[index].stock.last().copied(), shortfall);
        self.model.items[index].stock.push(variable);
        self.model.items[index].shortfall.extend(shortfall);
    }

    /// What the period's lots give to a stock, less what they take.
    fn flow(&self, stock: StockId) -> Terms {
        let inflows = self.model.inflows(self.network, self.period, stock);
        let given = inflows.flat_map(|(piece, good, _)| piece.times(good));
        given.chain(self.taken(self.period, stock, -1.0)).collect()
    }

    /// What a period's runs take from a stock, times `factor`.
    pub(super) fn taken(
        &self,
        period: usize,
        stock: StockId,
        factor: f64,
    ) -> impl Iterator<Item = (u32, f64)> {
        let takers = self.network.stocks[stock].taken_by.iter();
        takers.filter_map(move |&(recipe, units)| {
            Some((self.model.piece(self.network, period, recipe)?.extra, factor * units))
        })
    }

    /// Returns the variable of the closing stock.
    fn balance(&mut self, id: StockId, mut flow: Terms, before: Option<u32>, shortfall: Option<u32>) -> u32 {
        let stock @ &Stock {
            item,
            ref demand,
            ref minimum,
            holding_cost,
            opening: _,
            receipts: _,
            late_cost: _,
            counts_for_share: _,
            material: _,
            filled_by: _,
            taken_by: _,
        } = &self.network.stocks[id];
        let (given, least) = (stock.sure(self.period) - demand[self.period], minimum[self.period]);
        flow.extend(before.into_iter().chain(shortfall).map(|variable| (variable, 1.0)));
        let range = Range { low: least - SLACK, high: (given + self.most(&flow)).max(least) };
        let closing = self.amount(Role::Stock, item, range, [holding_cost, 0.0]);
        flow.push((closing, -1.0));
        self.row(flow, Range::only(-given), Determines { variable: Some(closing), otherwise: shortfall });
        closing
    }
}
