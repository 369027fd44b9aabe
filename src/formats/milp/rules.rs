//! The network period by period and item by item, with the limits that its items share.

use super::covers::Covers;
use super::limits::{Limit, limits};
use super::programme::{Programme, Sum, Var, name};
use super::stocks::Account;
use crate::fuzzy::PerGoal;
use crate::network::{ItemId, Network, Origin, Per, PerPeriod, ResourceId, StockId, SupplierId, TOLERANCE};

pub struct Builder<'a> {
    pub programme: &'a mut Programme,
    pub network: &'a Network,
    pub limits: PerPeriod<ItemId, Limit>,
    /// From 0.
    pub period: usize,
    pub totals: PerGoal<Sum>,
    pub lead_time: Var,
    pub longest_delivery: f64,
    pub accounts: Per<StockId, Account>,
    /// Of the period at hand: whether each fee is paid, and each resource's load and units.
    pub fees: Per<SupplierId, Option<Var>>,
    pub loads: Per<ResourceId, Sum>,
    pub units: Per<ResourceId, Sum>,
}

/// Returns the objectives.
pub fn add(programme: &mut Programme, network: &Network) -> PerGoal<Sum> {
    let lead_time = programme.real("lead_time", network.horizon_days() + TOLERANCE);
    let mut builder = Builder {
        programme,
        network,
        limits: limits(network),
        period: 0,
        totals: PerGoal::default(),
        lead_time,
        longest_delivery: 0.0,
        accounts: network.stocks.map(Account::opening),
        fees: Per::default(),
        loads: network.resources.map(|_| Sum::default()),
        units: network.resources.map(|_| Sum::default()),
    };
    let mut covers = Covers::new(network);
    for period in 0..network.periods {
        builder.period = period;
        builder.fees = network.suppliers.map(|_| None);
        for (id, item) in network.items.iter() {
            item.offers.iter().for_each(|&offer| builder.purchase(offer));
            builder.runs(id);
            let flows = item.stocks().map(|stock| builder.balance(stock)).collect();
            covers.note(network, id, flows);
        }
        builder.resources();
    }
    covers.add_to(builder.programme, network);
    builder.recycled_share();
    if builder.totals.co2.most() > network.co2_cap {
        builder.programme.at_most("co2_cap", builder.totals.co2.clone(), network.co2_cap);
    }
    builder.totals.lead_time += Var { most: builder.longest_delivery, ..lead_time };
    builder.totals
}

impl Builder<'_> {
    pub fn name(&self, role: &str, row: usize, names: &[&str]) -> String {
        let period = self.network.period_number(self.period).map(|number| format!("t{number}"));
        name(role, row, &[period.as_deref().as_slice(), names].concat())
    }

    pub fn lock(&mut self, name: &str, lot: Sum, units: Option<f64>) {
        if let Some(units) = units {
            self.programme.equal(name, lot, units);
        }
    }

    /// A binary that must be on, at a cost, for `lot` to be above zero.
    pub fn switch(&mut self, name: &str, lot: Sum, most: f64, cost: f64) -> Var {
        let switch = self.programme.binary(name);
        self.totals.cost += cost * switch;
        self.programme.at_most(&format!("needs_{name}"), lot, most * switch);
        switch
    }

    /// Their locks, and the capacities of those that can be filled.
    fn resources(&mut self) {
        for (id, resource) in self.network.resources.iter() {
            let Origin { table, row } = resource.origin;
            let [capacity, lock] = ["capacity", "lock"].map(|role| {
                self.name(&format!("{role}_{}", table.row_noun()), row, &[self.network.resource_name(id)])
            });
            let load = std::mem::take(&mut self.loads[id]);
            if load.most() > resource.capacity[self.period] {
                self.programme.at_most(&capacity, load, resource.capacity[self.period]);
            }
            let units = std::mem::take(&mut self.units[id]);
            self.lock(&lock, units, resource.lock(self.period));
        }
    }

    /// A stock's recycled units count as far as runs take from it.
    fn recycled_share(&mut self) {
        let network = self.network;
        if network.min_recycled_share == 0.0 {
            return;
        }
        let (mut recycled, mut taken) = (Sum::default(), Sum::default());
        for (id, stock) in network.stocks.iter().filter(|stock| stock.1.counts_for_share) {
            let name = |role: &str| {
                name(role, network.items[stock.item].origin.row, &[network.item_name(stock.item)])
            };
            let counted = self.programme.real(&name("recycled_parts"), f64::INFINITY);
            let account = std::mem::take(&mut self.accounts[id]);
            self.programme.at_least(&name("recycled_made"), account.all_recycled, counted);
            self.programme.at_least(&name("recycled_taken"), account.all_taken.clone(), counted);
            recycled += counted;
            taken += account.all_taken;
        }
        self.programme.at_least("recycled_share", recycled, network.min_recycled_share * taken);
    }
}
