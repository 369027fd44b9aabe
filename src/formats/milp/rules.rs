//! The runs, the rules of a single order, and the three objectives. Every lot is bounded by what can be
//! needed, so that no big-M comes from a typed capacity.

use super::programme::{Programme, Sum, Var, name};
use crate::fuzzy::PerGoal;
use crate::network::Network;
use crate::network::by_stage::RunTerms;
use crate::plan::TOLERANCE;
use crate::scenario::{Material, Table};

pub struct Builder<'a> {
    pub programme: &'a mut Programme,
    pub network: &'a Network,
    /// From 0.
    pub period: usize,
    pub totals: PerGoal<Sum>,
    pub lead_time: Var,
    pub longest_delivery: f64,
    /// By the supplier's row: whether its fee is paid.
    pub fees: Vec<Option<Var>>,
    /// By machine.
    pub loads: Vec<Sum>,
    /// The recycled parts in assembly, if there is a minimum share of them.
    recycled_parts: Sum,
}

/// A release, an assembly run or a teardown.
pub struct Run<const N: usize> {
    pub lots: [Var; N],
    pub setup: Option<Var>,
    pub load: Sum,
}

/// Returns the objectives.
pub fn add(programme: &mut Programme, network: &Network) -> PerGoal<Sum> {
    let lead_time = programme.real("lead_time", network.due_days(network.periods - 1) + TOLERANCE);
    let mut builder = Builder {
        programme,
        network,
        period: 0,
        totals: PerGoal::default(),
        lead_time,
        longest_delivery: 0.0,
        fees: vec![None; network.plant.suppliers.len()],
        loads: vec![Sum::default(); network.plant.machines.len()],
        recycled_parts: Sum::default(),
    };
    let parts = if network.plant.is_single_order() { builder.order() } else { builder.calendar() };
    builder.limits_of_the_order(parts);
    builder.totals.lead_time += Var { most: builder.longest_delivery, ..lead_time };
    builder.totals
}

pub fn whole_below(limit: f64) -> f64 {
    (limit + TOLERANCE).floor()
}

/// The most that runs can come to without one unit to spare, if they are to make `good` units.
fn most_run<'a>(runs: impl Iterator<Item = &'a RunTerms> + Clone, good: f64) -> f64 {
    let locked: f64 = runs.clone().filter_map(|run| run.locked_units).sum();
    locked + runs.map(|run| (good / run.good_share).ceil()).fold(0.0, f64::max)
}

impl Builder<'_> {
    pub fn name(&self, role: &str, table: Table, row: usize) -> String {
        self.name_of(role, row, &self.network.plant.row_key(table, row))
    }

    pub fn name_of(&self, role: &str, row: usize, names: &[&str]) -> String {
        let period = self.network.plant.has_calendar().then(|| format!("t{}", self.period + 1));
        name(role, row, &[period.as_deref().as_slice(), names].concat())
    }

    pub fn lock(&mut self, table: Table, row: usize, lot: Sum, units: Option<f64>) {
        if let Some(units) = units {
            self.programme.equal(&self.name(&format!("lock_{}", table.row_noun()), table, row), lot, units);
        }
    }

    /// A binary that must be on, at a cost, for `lot` to be above zero.
    pub fn switch(&mut self, name: &str, lot: Sum, most: f64, cost: f64) -> Var {
        let switch = self.programme.binary(name);
        self.totals.cost += cost * switch;
        self.programme.at_most(&format!("needs_{name}"), lot, most * switch);
        switch
    }

    /// A run that need make no more than `good`, as a lot for each of `roles`. `name` is given a role.
    pub fn run<const N: usize>(
        &mut self,
        table: Table,
        name: &dyn Fn(&Self, &str) -> String,
        terms: &RunTerms,
        good: f64,
        roles: [(&str, Material); N],
    ) -> Run<N> {
        let RunTerms {
            setup_cost,
            unit_cost,
            disposal_cost,
            co2_kg,
            good_share,
            time_per_unit,
            setup_time,
            capacity,
            material,
            locked_units,
        } = *terms;
        let time = capacity - setup_time + TOLERANCE;
        let in_time = if time < time_per_unit { 0.0 } else { (time / time_per_unit).floor() };
        let most = locked_units.unwrap_or((good / good_share).ceil().min(in_time));
        let lots = roles.map(|(role, of)| {
            let is_taken = material.is_none_or(|only| only == of);
            self.programme.whole(&name(self, role), if is_taken { most } else { 0.0 })
        });
        let units: Sum = lots.into_iter().sum();
        self.totals.cost += (unit_cost + disposal_cost * (1.0 - good_share)) * units.clone();
        self.totals.co2 += co2_kg * units.clone();
        let setup = (setup_cost > 0.0 || setup_time > 0.0).then(|| {
            let role = match table {
                Table::Routes => "setup",
                Table::Cores => "setup_core",
                _ => "open",
            };
            self.switch(&name(self, role), units.clone(), most, setup_cost)
        });
        let load = time_per_unit * units.clone() + setup_time * setup.into_iter().sum::<Sum>();
        if let Some(locked) = locked_units {
            self.programme.equal(&name(self, &format!("lock_{}", table.row_noun())), units, locked);
        }
        Run { lots, setup, load }
    }

    /// A route's lots of new and of recycled material.
    pub fn release(&mut self, route: usize, most_parts: f64) -> Run<2> {
        let terms = &self.network.in_period(&self.network.route_terms, self.period)[route];
        let roles = [("run_new", Material::New), ("run_recycled", Material::Recycled)];
        let run = self.run(
            Table::Routes,
            &|own, role| own.name(role, Table::Routes, route),
            terms,
            most_parts,
            roles,
        );
        self.loads[self.network.machine_of[route]] += run.load.clone();
        run
    }

    /// A single order. Returns the parts that assembly takes.
    fn order(&mut self) -> Sum {
        let starts = self.assembly();
        (0..self.network.plant.components.len()).for_each(|component| self.component(component, starts));
        self.capacities();
        self.network.parts_a_product() * starts
    }

    /// Demand. Returns the total starts.
    fn assembly(&mut self) -> Var {
        let (demand, assembler_terms) = (self.network.demand, &self.network.assembler_terms);
        let (mut made, mut started) = (Sum::default(), Sum::default());
        for (row, terms) in assembler_terms.iter().enumerate() {
            let name = |own: &Self, role: &str| own.name(role, Table::Assemblers, row);
            let [lot] = self.run(Table::Assemblers, &name, terms, demand, [("start", Material::New)]).lots;
            made += terms.good_share * lot;
            started += lot;
        }
        let starts = self.programme.whole("starts", most_run(assembler_terms.iter(), demand));
        self.programme.equal("total_starts", started, starts);
        self.programme.at_least("demand", made, demand);
        starts
    }

    /// Parts and material.
    fn component(&mut self, row: usize, starts: Var) {
        let network = self.network;
        let (component, routes) = (&network.plant.components[row], &network.routes_of[row]);
        let (taken, has_share) =
            (component.per_product() * starts, network.plant.order.min_recycled_share.is_some());
        // Stock counts as new, so a recycled share can call for parts in its place.
        let most_parts = (taken.most() - if has_share { 0.0 } else { component.on_hand() }).max(0.0);
        let (mut made, mut made_recycled) = (Sum::default(), Sum::default());
        let (mut released_new, mut released_recycled) = (Sum::default(), Sum::default());
        for &route in routes {
            let terms = &network.route_terms[route];
            let [new, recycled] = self.release(route, most_parts).lots;
            made += terms.good_share * (new + recycled);
            made_recycled += terms.good_share * recycled;
            released_new += new;
            released_recycled += recycled;
        }

        let terms_of_routes = routes.iter().map(|&route| &network.route_terms[route]);
        let most_material =
            if component.bought_ready() { most_parts } else { most_run(terms_of_routes, most_parts) };
        let (mut new, mut recycled) = (Sum::default(), Sum::default());
        for &offer in &network.offers_of[row] {
            let terms = &network.offer_terms[offer];
            let good = terms.good_share * self.purchase(offer, most_material).0;
            *if terms.material == Material::New { &mut new } else { &mut recycled } += good;
        }

        let name = |role: &str| name(role, row, &[&component.name]);
        if component.bought_ready() {
            (made, made_recycled) = (new + recycled.clone(), recycled);
        } else {
            self.programme.at_least(&name("material_new"), new, released_new);
            self.programme.at_least(&name("material_recycled"), recycled, released_recycled);
        }
        self.programme.at_least(&name("parts"), made + component.on_hand().min(taken.most()), taken.clone());
        self.count_recycled(row, made_recycled, taken);
    }

    /// Towards the share, a component's recycled parts count as far as assembly takes parts.
    pub fn count_recycled(&mut self, row: usize, made: Sum, taken: Sum) {
        if self.network.plant.order.min_recycled_share.is_some() {
            let name = |role: &str| name(role, row, &[&self.network.plant.components[row].name]);
            let used = self.programme.real(&name("recycled_parts"), f64::INFINITY);
            self.programme.at_least(&name("recycled_made"), made, used);
            self.programme.at_least(&name("recycled_taken"), taken, used);
            self.recycled_parts += used;
        }
    }

    /// For the machines that can be filled.
    pub fn capacities(&mut self) {
        for (row, &capacity) in
            self.network.in_period(&self.network.machine_capacities, self.period).iter().enumerate()
        {
            let load = std::mem::take(&mut self.loads[row]);
            if load.most() > capacity {
                self.programme.at_most(&self.name("capacity", Table::Machines, row), load, capacity);
            }
        }
    }

    fn limits_of_the_order(&mut self, parts: Sum) {
        let order = &self.network.plant.order;
        if let Some(share) = order.min_recycled_share {
            self.programme.at_least("recycled_share", self.recycled_parts.clone(), share * parts);
        }
        if self.totals.co2.most() > order.co2_cap_kg() {
            self.programme.at_most("co2_cap", self.totals.co2.clone(), order.co2_cap_kg());
        }
    }
}
