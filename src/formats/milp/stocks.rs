//! The balance of a stock in one period, with what it falls short and what of it is recycled.

use super::covers::Flow;
use super::programme::{Sum, Var};
use super::rules::Builder;
use crate::network::{Share, Stock, StockId};
use crate::plan::Shortfall;
use crate::scenario::{Material, Table};

/// What lots do to a stock in one period.
#[derive(Clone, Default)]
pub struct Movements {
    /// Each comes with the binary that it needs.
    lots: Vec<(Sum, Option<Var>)>,
    recycled: Sum,
    pub taken: Sum,
    /// Of that, by assembly.
    pub assembled: Sum,
}

/// A stock over the periods so far.
#[derive(Default)]
pub struct Account {
    held: Sum,
    owed: Sum,
    recycled_held: Sum,
    /// By period.
    pub movements: Vec<Movements>,
    /// What assembly has taken, and the recycled part of that.
    pub all_assembled: Sum,
    pub all_recycled: Sum,
}

impl Account {
    pub fn opening(stock: &Stock) -> Self {
        let movements = vec![Movements::default(); stock.demand.len()];
        Self { held: stock.on_hand().into(), movements, ..Self::default() }
    }
}

impl Movements {
    pub fn give(&mut self, good: Sum, switch: Option<Var>, material: Option<Material>) {
        if material == Some(Material::Recycled) {
            self.recycled += good.clone();
        }
        let is_same = |last: &&mut (Sum, Option<Var>)| last.1.map(|on| on.id) == switch.map(|on| on.id);
        match self.lots.last_mut().filter(is_same) {
            Some(last) => last.0 += good,
            None => self.lots.push((good, switch)),
        }
    }
}

impl Builder<'_> {
    fn stock_name(&self, role: &str, id: StockId) -> String {
        let item = self.network.stocks[id].item;
        self.name(role, self.network.items[item].origin.row, &[self.network.item_name(item)])
    }

    /// Every lot of the period that touches the stock must have been added.
    pub fn balance(&mut self, id: StockId) -> Flow {
        let (network, period) = (self.network, self.period);
        let stock @ &Stock {
            item,
            material,
            ref demand,
            ref minimum,
            holding_cost,
            // This only says what an open order is worth.
            value: _,
            late_cost: _,
            opening: _,
            receipts: _,
            share: _,
            filled_by: _,
            taken_by: _,
        } = &network.stocks[id];
        let table = network.items[item].origin.table;
        let role =
            material.map_or(if table == Table::Components { "parts" } else { table.key() }, Material::key);
        let held_name = self.stock_name(role, id);
        let owed = self.owed(id, if table == Table::Components { "owed_parts" } else { "owed" });

        let account = &mut self.accounts[id];
        let Movements { lots, recycled, taken, assembled } = std::mem::take(&mut account.movements[period]);
        let opening = std::mem::take(&mut account.held);
        let flow = Flow {
            opening,
            lots,
            owed: owed.clone(),
            need: demand[period],
            received: stock.received(period),
        };
        let entering = flow.lots.iter().map(|lot| lot.0.clone()).sum::<Sum>() + flow.received;
        let leaving = std::mem::replace(&mut account.owed, owed.clone()) + taken + flow.need;
        let comes_to = flow.opening.clone() + entering + owed - leaving;

        let least = if network.allows_shortfalls { 0.0 } else { minimum[period] };
        let balance = format!("balance_{held_name}");
        let held = if period + 1 == network.periods && holding_cost == 0.0 {
            self.programme.at_least(&balance, comes_to.clone(), least);
            comes_to
        } else {
            let held = self.programme.real(&held_name, (comes_to.most() - least).max(0.0)) + least;
            self.programme.equal(&balance, held.clone(), comes_to);
            self.totals.cost += holding_cost * held.clone();
            held
        };
        if least < minimum[period] {
            let under = self.programme.real(&format!("under_{held_name}"), minimum[period]);
            self.programme.at_least(&format!("minimum_{held_name}"), held.clone() + under, minimum[period]);
            self.shortfalls[Shortfall::UnderMinimum as usize] += 1.0 / minimum[period] * under;
        }
        self.accounts[id].held = held;
        self.count_recycled(id, recycled, assembled);
        flow
    }

    fn owed(&mut self, id: StockId, role: &str) -> Sum {
        let (network, period, stock) = (self.network, self.period, &self.network.stocks[id]);
        let most: f64 = stock.demand[..=period].iter().sum();
        if most == 0.0 || !network.may_be_owed(period, id) {
            return Sum::default();
        }
        let name = self.stock_name(role, id);
        let owed = self.programme.real(&name, most);
        self.totals.cost += stock.late_cost.unwrap_or(0.0) * owed;
        if network.counts_as_late(period, id) {
            self.shortfalls[Shortfall::Late as usize] += owed;
        }
        // What has been delivered cannot be taken back for a run.
        if !stock.taken_by.is_empty() {
            let most = self.accounts[id].owed.clone() + stock.demand[period];
            self.programme.at_most(&format!("delivered_{name}"), owed, most);
        }
        owed.into()
    }

    /// Assembly takes recycled units that are there by then. Those that it leaves are part of the stock.
    fn count_recycled(&mut self, id: StockId, entering: Sum, assembled: Sum) {
        let (network, stock) = (self.network, &self.network.stocks[id]);
        if network.min_recycled_share == 0.0 || stock.share == Share::Uncounted {
            return;
        }
        let [used_name, left_name, made, taken, held] =
            ["recycled_parts", "recycled_left", "recycled_made", "recycled_taken", "recycled_held"]
                .map(|role| self.stock_name(role, id));
        let account = &mut self.accounts[id];
        let there = std::mem::take(&mut account.recycled_held) + entering + stock.sure_recycled(self.period);
        let used = self.programme.real(&used_name, f64::INFINITY);
        if self.period + 1 < network.periods {
            account.recycled_held += self.programme.real(&left_name, f64::INFINITY);
            self.programme.at_least(&held, account.held.clone(), account.recycled_held.clone());
        }
        self.programme.at_least(&made, there, used + account.recycled_held.clone());
        self.programme.at_least(&taken, assembled.clone(), used);
        account.all_recycled += used;
        account.all_assembled += assembled;
    }
}
