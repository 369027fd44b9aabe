//! The balance of a stock in one period.

use super::covers::Flow;
use super::programme::{Sum, Var};
use super::rules::Builder;
use crate::network::{Stock, StockId};
use crate::scenario::{Material, Table};

/// A stock over the periods so far.
#[derive(Default)]
pub struct Account {
    held: Sum,
    owed: Sum,
    /// Of the period at hand. Each lot comes with the binary that it needs.
    lots: Vec<(Sum, Option<Var>)>,
    taken: Sum,
    pub all_recycled: Sum,
    pub all_taken: Sum,
}

impl Account {
    pub fn opening(stock: &Stock) -> Self {
        Self {
            held: stock.on_hand().into(),
            all_recycled: stock.all_sure_recycled().into(),
            ..Self::default()
        }
    }

    pub fn give(&mut self, good: Sum, switch: Option<Var>, material: Option<Material>) {
        if material == Some(Material::Recycled) {
            self.all_recycled += good.clone();
        }
        let is_same = |last: &&mut (Sum, Option<Var>)| last.1.map(|on| on.id) == switch.map(|on| on.id);
        match self.lots.last_mut().filter(is_same) {
            Some(last) => last.0 += good,
            None => self.lots.push((good, switch)),
        }
    }

    pub fn take(&mut self, units: Sum) {
        self.taken += units.clone();
        self.all_taken += units;
    }
}

impl Builder<'_> {
    /// Every lot of the period that touches the stock must have been added.
    pub fn balance(&mut self, id: StockId) -> Flow {
        let (network, period) = (self.network, self.period);
        let stock @ &Stock {
            item,
            material,
            ref demand,
            ref minimum,
            holding_cost,
            late_cost,
            opening: _,
            receipts: _,
            counts_for_share: _,
            filled_by: _,
            taken_by: _,
        } = &network.stocks[id];
        let origin = network.items[item].origin;
        let role = material.map_or(
            if origin.table == Table::Components { "parts" } else { origin.table.key() },
            Material::key,
        );
        let [held_name, owed_name] =
            [role, "owed"].map(|role| self.name(role, origin.row, &[network.item_name(item)]));

        let mut owed = Sum::default();
        if let Some(cost) = late_cost.filter(|_| network.may_be_owed(period, id)) {
            owed += self.programme.real(&owed_name, demand[..=period].iter().sum());
            self.totals.cost += cost * owed.clone();
        }
        let account = &mut self.accounts[id];
        let mut lots = std::mem::take(&mut account.lots);
        lots.push((stock.received(period).into(), None));
        let flow = Flow {
            opening: std::mem::take(&mut account.held),
            lots,
            owed: owed.clone(),
            need: demand[period],
        };
        let there =
            flow.lots.iter().fold(flow.opening.clone(), |sum, lot| sum + lot.0.clone()) + owed.clone();
        let comes_to = there
            - std::mem::replace(&mut account.owed, owed)
            - std::mem::take(&mut account.taken)
            - flow.need;
        let balance = format!("balance_{held_name}");
        if period + 1 == network.periods && holding_cost == 0.0 {
            self.programme.at_least(&balance, comes_to, minimum[period]);
        } else {
            account.held = self.programme.real(&held_name, (comes_to.most() - minimum[period]).max(0.0))
                + minimum[period];
            self.programme.equal(&balance, account.held.clone(), comes_to);
            self.totals.cost += holding_cost * account.held.clone();
        }
        flow
    }
}
