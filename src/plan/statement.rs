//! What each lot of a plan costs, emits, takes and gives, straight from the network. The checker holds these
//! figures against the rules, and the analyses read them instead of working out their own.

use super::{Plan, Shortfalls, TOLERANCE};
use crate::fuzzy::Objectives;
use crate::network::{
    Activity, Family, ItemId, Network, OfferId, OfferTerms, PerPeriod, Recipe, ResourceId, Run, RunId, Stage,
    Stock, StockId, SupplierId,
};
use crate::scenario::Material;
use crate::sorting::Sorted;

/// Of [`Statement::stages`].
pub const STAGES_OF_THE_PAPER: [&str; 3] = ["Purchasing", "Machining", "Assembly"];

/// One purchase or run, or without an id the sums of several.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line<Id = ()> {
    pub id: Id,
    /// From 0.
    pub period: usize,
    pub units: f64,
    pub good: f64,
    /// For a purchase, the price paid after any break.
    pub unit_cost: f64,
    /// The offer's own order cost, or the set-up.
    pub fixed_cost: f64,
    pub cost: f64,
    pub co2: f64,
    /// Until the last of a purchase has arrived.
    pub days: f64,
}

pub type Purchase = Line<OfferId>;

impl Purchase {
    /// `units` must be above zero.
    pub fn purchase(network: &Network, period: usize, id: OfferId, units: f64) -> Self {
        let terms @ &OfferTerms {
            order_cost,
            co2_kg,
            good_share,
            // These make its price.
            unit_cost: _,
            price_breaks: _,
            // These make its days.
            lead_days: _,
            trucks: _,
            // These are for the checker.
            pack_units: _,
            min_units: _,
            max_units: _,
            committed: _,
            locked_units: _,
        } = &network.terms[(period, id)];
        let unit_cost = terms.price_at(units);
        Self {
            id,
            period,
            units,
            good: good_share * units,
            unit_cost,
            fixed_cost: order_cost,
            cost: order_cost + unit_cost * units,
            co2: co2_kg * units,
            days: terms.days_for(units),
        }
    }

    /// The smallest that an offer allows, other than none.
    pub fn smallest(network: &Network, period: usize, id: OfferId) -> Self {
        Self::purchase(network, period, id, network.terms[(period, id)].least_units())
    }

    pub fn is_in_time(&self, network: &Network) -> bool {
        self.days <= network.due_days[self.period] + TOLERANCE
    }

    /// The last working day on which it can be ordered.
    pub fn order_by_day(&self, network: &Network) -> f64 {
        network.working_days.latest_by((network.due_days[self.period] - self.days).max(0.0))
    }
}

impl Line<RunId> {
    /// `units` must be above zero.
    pub fn run(network: &Network, period: usize, id: RunId, units: f64) -> Self {
        let Run {
            setup_cost,
            unit_cost,
            co2_kg,
            good_share,
            // These are for the statement as a whole, and for the checker.
            recipes: _,
            gives: _,
            delay: _,
            loads: _,
            family: _,
            batch_units: _,
            locks: _,
            // These only label.
            origin: _,
            stage: _,
            item: _,
        } = network.runs[id];
        Self {
            id,
            period,
            units,
            good: good_share * units,
            unit_cost,
            fixed_cost: setup_cost,
            cost: setup_cost + unit_cost * units,
            co2: co2_kg * units,
            days: 0.0,
        }
    }
}

impl<Id> Line<Id> {
    pub fn with_id<Other>(&self, id: Other) -> Line<Other> {
        let Self { id: _, period, units, good, unit_cost, fixed_cost, cost, co2, days } = *self;
        Line { id, period, units, good, unit_cost, fixed_cost, cost, co2, days }
    }

    pub fn scrap(&self) -> f64 {
        self.units - self.good
    }
}

impl Line {
    /// The figures of a lot of either kind. `units` must be above zero.
    pub fn of(network: &Network, period: usize, activity: Activity, units: f64) -> Self {
        match activity {
            Activity::Purchase(offer) => Line::purchase(network, period, offer, units).with_id(()),
            Activity::Run(run) => Line::run(network, period, run, units).with_id(()),
        }
    }

    /// The sums of the units, the good units, the cost and the CO₂.
    pub fn total<'a, Id: 'a>(lines: impl IntoIterator<Item = &'a Line<Id>>) -> Self {
        Self::default().plus(lines)
    }

    pub fn plus<'a, Id: 'a>(self, lines: impl IntoIterator<Item = &'a Line<Id>>) -> Self {
        lines.into_iter().fold(self, |sum, line| Line {
            units: sum.units + line.units,
            good: sum.good + line.good,
            cost: sum.cost + line.cost,
            co2: sum.co2 + line.co2,
            ..sum
        })
    }

    pub fn costing(cost: f64) -> Self {
        Self { cost, ..Self::default() }
    }
}

/// What a supplier charges once a period, because something is bought from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fee {
    pub supplier: SupplierId,
    pub period: usize,
    pub cost: f64,
}

/// A stock over one period. Its opening and its closing are less what is owed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Balance {
    pub opening: f64,
    /// Good units, from receipts, purchases and runs.
    pub entering: f64,
    /// Of those from purchases and runs.
    pub recycled: f64,
    /// By runs.
    pub taken: f64,
    /// Of that, by assembly.
    pub assembled: f64,
    pub demand: f64,
    /// At the period's end.
    pub owed: f64,
}

impl Balance {
    /// What is there at the period's end. Later runs may need it while demand is owed.
    pub fn held(&self) -> f64 {
        self.closing() + self.owed
    }

    /// The units by which it ends under a minimum.
    pub fn under(&self, minimum: f64) -> f64 {
        Some(minimum - self.held().max(0.0)).filter(|&units| units > TOLERANCE).unwrap_or(0.0)
    }
    pub fn closing(&self) -> f64 {
        self.opening + self.entering - self.taken - self.demand
    }

    fn add(&mut self, good: f64, material: Option<Material>) {
        self.entering += good;
        self.recycled += if material == Some(Material::Recycled) { good } else { 0.0 };
    }
}

/// Its lists go period after period, and leave out the lots that are zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub purchases: Vec<Purchase>,
    pub runs: Vec<Line<RunId>>,
    pub fees: Vec<Fee>,
    pub loads: PerPeriod<ResourceId, f64>,
    pub balances: PerPeriod<StockId, Balance>,
    pub holding_cost: f64,
    pub late_cost: f64,
    pub overtime_cost: f64,
    pub shortfalls: Shortfalls,
}

impl Statement {
    /// The plan must fit the network, and need not be valid.
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let mut statement = Self {
            purchases: Vec::new(),
            runs: Vec::new(),
            fees: Vec::new(),
            loads: PerPeriod::from_fn(network.periods, &network.resources, |_, _| 0.0),
            balances: PerPeriod::from_fn(network.periods, &network.stocks, |_, _| Balance::default()),
            holding_cost: 0.0,
            late_cost: 0.0,
            overtime_cost: 0.0,
            shortfalls: Shortfalls::default(),
        };
        for period in 0..network.periods {
            statement.buy(network, plan, period);
            statement.run(network, plan, period);
            statement.carry_over(network, period);
        }
        (0..network.periods).rev().for_each(|period| statement.owe(network, period));
        (0..network.periods).for_each(|period| statement.charge(network, period));
        // Searches and the page keep several statements.
        statement.purchases.shrink_to_fit();
        statement.runs.shrink_to_fit();
        statement
    }

    fn buy(&mut self, network: &Network, plan: &Plan, period: usize) {
        let mut is_used = network.suppliers.map(|_| false);
        for (id, offer) in network.offers.iter().filter(|offer| plan.purchases[(period, offer.0)] > 0.0) {
            let line = Line::purchase(network, period, id, plan.purchases[(period, id)]);
            self.balances[(period, offer.into)].add(line.good, Some(offer.material));
            self.purchases.push(line);
            if let Some(supplier) = offer.fee_of {
                is_used[supplier] = true;
            }
        }
        let used = network.suppliers.iter().filter(|(id, supplier)| is_used[*id] && supplier.fee > 0.0);
        self.fees.extend(used.map(|(supplier, terms)| Fee { supplier, period, cost: terms.fee }));
    }

    /// What a run would load or give after the calendar is left out.
    fn run(&mut self, network: &Network, plan: &Plan, period: usize) {
        let mut is_set_up = network.families.map(|_| false);
        for (id, run) in network.runs.iter() {
            let units = plan.run_units(network, period, id);
            if units == 0.0 {
                continue;
            }
            let mut line = Line::run(network, period, id, units);
            for load in run.loads.iter().filter(|load| period + load.offset < network.periods) {
                self.loads[(period + load.offset, load.resource)] += load.of(units);
            }
            if let Some(family) = run.family.filter(|&family| std::mem::replace(&mut is_set_up[family], true))
            {
                let Family { resource, setup_cost, setup_time, first: _ } = network.families[family];
                (line.fixed_cost, line.cost) = (line.fixed_cost - setup_cost, line.cost - setup_cost);
                self.loads[(period, resource)] -= setup_time;
            }
            self.runs.push(line);
            for &recipe in &run.recipes {
                let Recipe { takes, material, run: _ } = &network.recipes[recipe];
                let units = plan.runs[(period, recipe)];
                for flow in takes {
                    let balance = &mut self.balances[(period, flow.stock)];
                    balance.taken += flow.units * units;
                    balance.assembled += if run.stage == Stage::Assembly { flow.units * units } else { 0.0 };
                }
                for flow in run.gives.iter().filter(|_| network.ends_in_time(period, id)) {
                    self.balances[(period + run.delay, flow.stock)].add(flow.units * units, *material);
                }
            }
        }
    }

    fn carry_over(&mut self, network: &Network, period: usize) {
        for (id, stock) in network.stocks.iter() {
            let before = period.checked_sub(1).map(|before| self.balances[(before, id)].closing());
            let balance = &mut self.balances[(period, id)];
            balance.opening = before.unwrap_or(stock.on_hand());
            balance.entering += stock.received(period);
            balance.demand = stock.demand[period];
        }
    }

    /// Demand is delivered as early as later runs allow: what the next period owes beyond its own demand is owed
    /// now too. More than all demand so far is never owed, so a run that takes what is not there leaves a hole.
    fn owe(&mut self, network: &Network, period: usize) {
        for (id, stock) in network.stocks.iter().filter(|stock| network.may_be_owed(period, stock.0)) {
            let next = (period + 1 < network.periods).then(|| self.balances[(period + 1, id)]);
            let balance = &mut self.balances[(period, id)];
            let owed = next.map_or(0.0, |next| next.owed - next.demand).max(-balance.closing());
            balance.owed = if owed > 0.0 { owed.min(stock.demand[..=period].iter().sum()) } else { 0.0 };
        }
    }

    fn charge(&mut self, network: &Network, period: usize) {
        for (id, stock) in network.stocks.iter() {
            let Stock {
                minimum,
                holding_cost,
                late_cost,
                // These are in its balance.
                opening: _,
                receipts: _,
                demand: _,
                // This is for the checker.
                share: _,
                // This only says what an open order is worth.
                value: _,
                // These only say again what the runs and the items do.
                item: _,
                material: _,
                filled_by: _,
                taken_by: _,
            } = stock;
            let balance = &self.balances[(period, id)];
            self.holding_cost += holding_cost * balance.held().max(0.0);
            self.late_cost += late_cost.unwrap_or(0.0) * balance.owed;
            if balance.owed > TOLERANCE && network.counts_as_late(period, id) {
                self.shortfalls.late += balance.owed;
            }
            if minimum[period] > 0.0 {
                self.shortfalls.under_minimum += balance.under(minimum[period]) / minimum[period];
            }
        }
        for (id, resource) in network.resources.iter() {
            self.overtime_cost += resource.overtime[period].cost * self.overtime(network, period, id);
        }
    }

    /// The load past a resource's capacity.
    pub fn overtime(&self, network: &Network, period: usize, resource: ResourceId) -> f64 {
        let past = self.loads[(period, resource)] - network.resources[resource].capacity[period];
        if past > TOLERANCE { past } else { 0.0 }
    }

    pub fn runs_of<'a>(
        &'a self,
        network: &'a Network,
        stage: Stage,
    ) -> impl Iterator<Item = &'a Line<RunId>> + Clone {
        self.runs.iter().filter(move |line| network.runs[line.id].stage == stage)
    }

    /// Every lot: the purchases, and then the runs stage by stage.
    pub fn lots(&self, network: &Network) -> Vec<Line<Activity>> {
        let purchases = self.purchases.iter().map(|line| line.with_id(Activity::Purchase(line.id)));
        let runs = self.runs.iter().map(|line| line.with_id(Activity::Run(line.id)));
        purchases.chain(runs).sorted_on(|line| network.stage(line.id)).collect()
    }

    /// Of an item's finished units.
    pub fn balance(&self, network: &Network, period: usize, item: ItemId) -> &Balance {
        &self.balances[(period, network.items[item].stock)]
    }

    /// Of an item's material alone.
    pub fn material_left(&self, network: &Network, period: usize, item: ItemId) -> f64 {
        network.items[item]
            .materials
            .iter()
            .fold(0.0, |sum, &stock| sum + self.balances[(period, stock)].closing())
    }

    /// The opening and the closing stock of an item's material and finished units together.
    pub fn all_stock(&self, network: &Network, period: usize, item: ItemId) -> [f64; 2] {
        let balances = network.items[item].stocks().map(|stock| &self.balances[(period, stock)]);
        balances.fold([0.0; 2], |[opening, closing], balance| {
            [opening + balance.opening, closing + balance.closing()]
        })
    }

    /// Of the purchases on offers that give no figure.
    pub fn estimated_co2(&self, network: &Network) -> f64 {
        Line::total(self.purchases.iter().filter(|line| network.offers[line.id].is_co2_estimated)).co2
    }

    /// Even if that estimate is 0.
    pub fn has_estimated_co2(&self, network: &Network) -> bool {
        self.purchases.iter().any(|line| network.offers[line.id].is_co2_estimated)
    }

    fn total_fees(&self) -> f64 {
        self.fees.iter().fold(0.0, |sum, fee| sum + fee.cost)
    }

    /// The name and the totals of each part of the cost, in the order of the flow. Fees are part of purchasing.
    pub fn stages(&self, network: &Network) -> [(&'static str, Line); 9] {
        let bought = Line::total(&self.purchases);
        let of = |stage| Line::total(self.runs_of(network, stage));
        [
            ("Purchasing", Line { cost: bought.cost + self.total_fees(), ..bought }),
            ("Teardown", of(Stage::Teardown)),
            ("Scrapping", of(Stage::Scrapping)),
            ("Machining", of(Stage::Machining)),
            ("Substitution", of(Stage::Substitution)),
            ("Assembly", of(Stage::Assembly)),
            ("Overtime", Line::costing(self.overtime_cost)),
            ("Holding stock", Line::costing(self.holding_cost)),
            ("Late delivery", Line::costing(self.late_cost)),
        ]
    }

    pub(super) fn objectives(&self) -> Objectives {
        let total = Line::total(&self.purchases).plus(&self.runs);
        Objectives {
            cost: total.cost + self.total_fees() + self.holding_cost + self.late_cost + self.overtime_cost,
            co2: total.co2,
            lead_time: self.purchases.iter().map(|line| line.days).fold(0.0, f64::max),
        }
    }
}
