//! The decisions, the rules and the three objectives, but for the purchases. Every lot is bounded by what
//! the order can need, so that no big-M comes from a typed capacity.

use super::programme::{Programme, Sum, Var, name};
use crate::fuzzy::PerGoal;
use crate::plan::TOLERANCE;
use crate::scenario::{Material, Network, RunTerms, Table};

pub struct Builder<'a> {
    pub programme: &'a mut Programme,
    pub network: &'a Network,
    pub totals: PerGoal<Sum>,
    pub lead_time: Var,
    pub longest_delivery: f64,
    /// By the supplier's row: whether its fee is paid.
    pub fees: Vec<Option<Var>>,
    /// By machine.
    loads: Vec<Sum>,
    /// The recycled parts in assembly, if there is a minimum share of them.
    recycled_parts: Sum,
}

/// Returns the objectives.
pub fn add(programme: &mut Programme, network: &Network) -> PerGoal<Sum> {
    let lead_time = programme.real("lead_time", network.order.due_days() + TOLERANCE);
    let mut builder = Builder {
        programme,
        network,
        totals: PerGoal::default(),
        lead_time,
        longest_delivery: 0.0,
        fees: vec![None; network.suppliers.len()],
        loads: vec![Sum::default(); network.machines.len()],
        recycled_parts: Sum::default(),
    };
    let starts = builder.assembly();
    (0..network.components.len()).for_each(|component| builder.component(component, starts));
    builder.capacities();
    builder.limits_of_the_order(starts);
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
        name(role, row, &self.network.row_key(table, row))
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

    /// A release or an assembly run that need make no more than `good`, as a lot for each of `roles`.
    /// Returns those lots, and the run's load.
    fn run<const N: usize>(
        &mut self,
        table: Table,
        row: usize,
        terms: &RunTerms,
        good: f64,
        roles: [(&str, Material); N],
    ) -> ([Var; N], Sum) {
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
            self.programme.whole(&self.name(role, table, row), if is_taken { most } else { 0.0 })
        });
        let units: Sum = lots.into_iter().sum();
        self.totals.cost += (unit_cost + disposal_cost * (1.0 - good_share)) * units.clone();
        self.totals.co2 += co2_kg * units.clone();
        let mut load = time_per_unit * units.clone();
        if setup_cost > 0.0 || setup_time > 0.0 {
            let name = self.name(if table == Table::Routes { "setup" } else { "open" }, table, row);
            load += setup_time * self.switch(&name, units.clone(), most, setup_cost);
        }
        self.lock(table, row, units, locked_units);
        (lots, load)
    }

    /// Demand. Returns the total starts.
    fn assembly(&mut self) -> Var {
        let Network { demand, ref assembler_terms, .. } = *self.network;
        let (mut made, mut started) = (Sum::default(), Sum::default());
        for (row, terms) in assembler_terms.iter().enumerate() {
            let ([lot], _) = self.run(Table::Assemblers, row, terms, demand, [("start", Material::New)]);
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
        let (component, routes) = (&network.components[row], &network.routes_of[row]);
        let (taken, has_share) =
            (component.per_product() * starts, network.order.min_recycled_share.is_some());
        // Stock counts as new, so a recycled share can call for parts in its place.
        let most_parts = (taken.most() - if has_share { 0.0 } else { component.on_hand() }).max(0.0);
        let (mut made, mut made_recycled) = (Sum::default(), Sum::default());
        let (mut released_new, mut released_recycled) = (Sum::default(), Sum::default());
        for &route in routes {
            let terms = &network.route_terms[route];
            let roles = [("run_new", Material::New), ("run_recycled", Material::Recycled)];
            let ([new, recycled], load) = self.run(Table::Routes, route, terms, most_parts, roles);
            self.loads[network.machine_of[route]] += load;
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
            let good = terms.good_share * self.purchase(offer, most_material);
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
        if has_share {
            let used = self.programme.real(&name("recycled_parts"), f64::INFINITY);
            self.programme.at_least(&name("recycled_made"), made_recycled, used);
            self.programme.at_least(&name("recycled_taken"), taken, used);
            self.recycled_parts += used;
        }
    }

    /// For the machines that can be filled.
    fn capacities(&mut self) {
        for (row, load) in std::mem::take(&mut self.loads).into_iter().enumerate() {
            let capacity = self.network.machines[row].capacity();
            if load.most() > capacity {
                self.programme.at_most(&self.name("capacity", Table::Machines, row), load, capacity);
            }
        }
    }

    fn limits_of_the_order(&mut self, starts: Var) {
        let order = &self.network.order;
        if let Some(share) = order.min_recycled_share {
            let parts = self.network.parts_a_product() * starts;
            self.programme.at_least("recycled_share", self.recycled_parts.clone(), share * parts);
        }
        if self.totals.co2.most() > order.co2_cap_kg() {
            self.programme.at_most("co2_cap", self.totals.co2.clone(), order.co2_cap_kg());
        }
    }
}
