//! The network period by period and item by item, with the limits that its items share.

use super::covers::Covers;
use super::limits::Limits;
use super::programme::{Programme, Sum, Var, name};
use super::stocks::Account;
use crate::fuzzy::PerGoal;
use crate::network::{
    FamilyId, Network, Origin, Per, PerPeriod, ResourceId, Share, StockId, SupplierId, TOLERANCE,
};

pub struct Builder<'a> {
    pub programme: &'a mut Programme,
    pub network: &'a Network,
    pub limits: Limits<'a>,
    /// From 0.
    pub period: usize,
    pub totals: PerGoal<Sum>,
    pub shortfalls: [Sum; 2],
    pub lead_time: Var,
    pub longest_delivery: f64,
    pub accounts: Per<StockId, Account>,
    pub loads: PerPeriod<ResourceId, Sum>,
    /// Of the period at hand: whether each fee and each family's set-up is paid, what each supplier's goods come
    /// to, and the units that each resource starts.
    pub fees: Per<SupplierId, Option<Var>>,
    pub families: Per<FamilyId, Option<Var>>,
    pub order_values: Per<SupplierId, Sum>,
    pub units: Per<ResourceId, Sum>,
}

pub struct Totals {
    pub goals: PerGoal<Sum>,
    /// In their order.
    pub shortfalls: [Sum; 2],
}

pub fn add(programme: &mut Programme, network: &Network) -> Totals {
    let lead_time = programme.real("lead_time", network.due_days[network.periods - 1] + TOLERANCE);
    let mut builder = Builder {
        programme,
        network,
        limits: Limits::new(network),
        period: 0,
        totals: PerGoal::default(),
        shortfalls: Default::default(),
        lead_time,
        longest_delivery: 0.0,
        accounts: network.stocks.map(Account::opening),
        loads: PerPeriod::from_fn(network.periods, &network.resources, |_, _| Sum::default()),
        fees: Per::default(),
        families: Per::default(),
        order_values: network.suppliers.map(|_| Sum::default()),
        units: network.resources.map(|_| Sum::default()),
    };
    let mut covers = Covers::new(network);
    for period in 0..network.periods {
        builder.period = period;
        builder.fees = network.suppliers.map(|_| None);
        builder.families = network.families.map(|_| None);
        for (id, item) in network.items.iter() {
            item.offers.iter().for_each(|&offer| builder.purchase(offer));
            builder.runs(id);
            let flows = item.stocks().map(|stock| builder.balance(stock)).collect();
            covers.note(network, id, flows);
        }
        builder.resources();
        builder.order_values();
    }
    covers.add_to(builder.programme, network);
    builder.recycled_share();
    if builder.totals.co2.most() > network.co2_cap {
        builder.programme.at_most("co2_cap", builder.totals.co2.clone(), network.co2_cap);
    }
    builder.totals.lead_time += Var { most: builder.longest_delivery, ..lead_time };
    Totals { goals: builder.totals, shortfalls: builder.shortfalls }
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
            let [capacity, overtime, lock] = ["capacity", "overtime", "lock"].map(|role| {
                self.name(&format!("{role}_{}", table.row_noun()), row, &[self.network.resource_name(id)])
            });
            let (load, terms) =
                (std::mem::take(&mut self.loads[(self.period, id)]), resource.overtime[self.period]);
            if load.most() > resource.capacity[self.period] {
                let most = terms.most.min(load.most());
                let overtime: Sum =
                    (most > 0.0).then(|| self.programme.real(&overtime, most)).into_iter().sum();
                self.totals.cost += terms.cost * overtime.clone();
                self.programme.at_most(&capacity, load, overtime + resource.capacity[self.period]);
            }
            let units = std::mem::take(&mut self.units[id]);
            self.lock(&lock, units, resource.lock(self.period));
        }
    }

    fn order_values(&mut self) {
        for (id, supplier) in self.network.suppliers.iter() {
            let value = std::mem::take(&mut self.order_values[id]);
            if let Some(is_used) = self.fees[id].filter(|_| supplier.min_order_value > 0.0) {
                let name = self.name("order_value", id.index(), &[self.network.supplier_name(id)]);
                self.programme.at_least(&name, value, supplier.min_order_value * is_used);
            }
        }
    }

    fn recycled_share(&mut self) {
        let network = self.network;
        let (mut recycled, mut all) = (Sum::default(), Sum::default());
        for (id, stock) in network.stocks.iter() {
            let Account { all_recycled, all_assembled, .. } = std::mem::take(&mut self.accounts[id]);
            let (own, of) = match stock.share {
                Share::Uncounted => continue,
                Share::Part => (all_recycled, all_assembled),
                Share::SubAssembly { parts } => (parts * all_recycled.clone(), parts * all_recycled),
            };
            (recycled, all) = (recycled + own, all + of);
        }
        if network.min_recycled_share > 0.0 {
            self.programme.at_least("recycled_share", recycled, network.min_recycled_share * all);
        }
    }
}
