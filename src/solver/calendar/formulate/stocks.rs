//! The balances of an item's stocks in one period.

use super::{Builder, Terms};
use crate::network::{ItemId, Run, Stock, StockId};
use crate::plan::Shortfall;
use crate::solver::calendar::model::{Backlog, Breach, Determines, Role};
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
            variables.push(self.balance(stock, self.flow(stock), before, Determines::default()));
        }
        self.model.items[index].material.push(variables);
        self.model.items[index].materials = materials;

        let (mut flow, owed_before) = (self.flow(item.stock), self.model.items[index].owed.last().copied());
        flow.extend(owed_before.map(|owed| (owed, -1.0)));
        let owed = self.owed(id);
        // A product that lacks is made beyond capacity instead, unless no run can end in time.
        let from_nowhere =
            (item.level > 0 || self.model.scope.overloads && !item.is_taken_apart).then(|| {
                let most = Range::up_to(self.caps.of[(self.period, id)].good);
                self.amount(Role::Breach(Breach::Stock(item.stock)), id, most, [0.0; 2])
            });
        let (before, balance_row) = (self.model.items[index].stock.last().copied(), self.model.rows.len());
        let make_up = Determines { variable: None, allowance: owed, breach: from_nowhere };
        let held = self.balance(item.stock, flow, before, make_up);
        let under = self.under_minimum(id, held);

        let stock = &self.network.stocks[item.stock];
        if let Some(owed) = owed.filter(|_| !stock.taken_by.is_empty()) {
            // What has been delivered cannot be taken back for a run.
            let (demand, paid_off) = (stock.demand[self.period], owed_before.map(|before| (before, -1.0)));
            self.at_most(paid_off.into_iter().chain([(owed, 1.0)]).collect(), demand + SLACK);
            self.model.items[index].backlogs.push(Backlog { balance_row, owed, demand });
        }
        let variables = &mut self.model.items[index];
        variables.stock.push(held);
        variables.owed.extend(owed);
        variables.from_nowhere.extend(from_nowhere);
        variables.under.push(under);
    }

    /// Nothing for an item that never owes.
    fn owed(&mut self, item: ItemId) -> Option<u32> {
        let (network, period, id) = (self.network, self.period, self.network.items[item].stock);
        let (stock, may_be_late) = (&network.stocks[id], self.model.scope.allows(network, Shortfall::Late));
        (stock.late_cost.is_some() || may_be_late && stock.has_demand()).then_some(())?;
        let counts = network.counts_as_late(period, id);
        let most = if may_be_late || !counts { stock.demand[..=period].iter().sum() } else { 0.0 };
        let owed = self.amount(Role::Stock, item, Range::up_to(most), [stock.late_cost.unwrap_or(0.0), 0.0]);
        self.model.shortfalls[Shortfall::Late as usize].extend(counts.then_some((owed, 1.0)));
        Some(owed)
    }

    /// Nothing if it has no minimum, or must keep it.
    fn under_minimum(&mut self, item: ItemId, held: u32) -> Option<u32> {
        let minimum = self.network.stock_of(item).minimum[self.period];
        (minimum > 0.0 && self.model.scope.allows(self.network, Shortfall::UnderMinimum)).then_some(())?;
        let under = self.amount(Role::Stock, item, Range::up_to(minimum), [0.0; 2]);
        let determines = Determines { allowance: Some(under), ..Determines::default() };
        self.row(vec![(held, 1.0), (under, 1.0)], Range::from(minimum - SLACK), determines);
        self.model.shortfalls[Shortfall::UnderMinimum as usize].push((under, 1.0 / minimum));
        Some(under)
    }

    /// What the period's lots give to a stock, less what they take.
    fn flow(&self, stock: StockId) -> Terms {
        let inflows = self.model.inflows(self.network, self.period, stock);
        let given = inflows.flat_map(|(piece, good, _)| piece.times(good));
        given.chain(self.taken(self.period, stock, |_| true).map(|(run, units)| (run, -units))).collect()
    }

    /// What some of the runs that start in a period take from a stock.
    pub(super) fn taken(
        &self,
        period: usize,
        stock: StockId,
        counts: fn(&Run) -> bool,
    ) -> impl Iterator<Item = (u32, f64)> {
        let takers = self.network.stocks[stock].taken_by.iter();
        takers.filter(move |taker| counts(self.network.run_of(taker.0))).filter_map(
            move |&(recipe, units)| {
                self.model.piece(self.network, period, recipe).map(|piece| (piece.extra, piece.pack * units))
            },
        )
    }

    /// Returns the variable of the closing stock.
    fn balance(&mut self, id: StockId, mut flow: Terms, before: Option<u32>, make_up: Determines) -> u32 {
        let stock @ &Stock {
            item,
            ref demand,
            ref minimum,
            holding_cost,
            // This only says what an open order is worth.
            value: _,
            opening: _,
            receipts: _,
            late_cost: _,
            share: _,
            material: _,
            filled_by: _,
            taken_by: _,
        } = &self.network.stocks[id];
        let given = stock.sure(self.period) - demand[self.period];
        let may_be_under = self.model.scope.allows(self.network, Shortfall::UnderMinimum);
        let least = if may_be_under { 0.0 } else { minimum[self.period] };
        let entering = [before, make_up.allowance, make_up.breach];
        flow.extend(entering.into_iter().flatten().map(|variable| (variable, 1.0)));
        let range = Range { low: least - SLACK, high: (given + self.most(&flow)).max(least) };
        let closing = self.amount(Role::Stock, item, range, [holding_cost, 0.0]);
        flow.push((closing, -1.0));
        self.row(flow, Range::only(-given), Determines { variable: Some(closing), ..make_up });
        closing
    }
}
