//! The decisions, the six rules and the three objectives. Every lot is bounded by what the order
//! can need, so that no big-M comes from a typed capacity.

use super::programme::{Programme, Terms, Var, name};
use crate::fuzzy::{Goal, PerGoal};
use crate::plan::TOLERANCE;
use crate::plan::statement::Delivery;
use crate::scenario::{Material, Network, Table};

/// An objective as a sum, with a value that it cannot pass.
#[derive(Default)]
pub struct Total {
    pub terms: Terms,
    pub ceiling: f64,
}

impl Total {
    fn add(&mut self, coefficient: f64, variable: Var, most: f64) {
        self.terms.push((coefficient, variable));
        self.ceiling += coefficient * most;
    }
}

struct Builder<'a> {
    programme: &'a mut Programme,
    network: &'a Network,
    totals: PerGoal<Total>,
    lead_time: Var,
    /// Per machine, its releases and the most that they can come to.
    loads: Vec<Total>,
    /// The recycled parts in assembly, by component, if there is a minimum share of them.
    recycled_parts: Terms,
}

pub fn add(programme: &mut Programme, network: &Network) -> PerGoal<Total> {
    let lead_time = programme.real("lead_time", network.order.due_days + TOLERANCE);
    let loads = network.machines.iter().map(|_| Total::default()).collect();
    let mut builder = Builder {
        programme,
        network,
        totals: PerGoal::default(),
        lead_time,
        loads,
        recycled_parts: Terms::new(),
    };
    builder.totals.lead_time.terms.push((1.0, lead_time));
    let (starts, most_starts) = builder.assembly();
    for component in 0..network.components.len() {
        let (released, most_released) = builder.parts(component, starts, most_starts);
        builder.material(component, released, most_released);
    }
    builder.capacities();
    builder.recycled_share(starts);
    if let Some(cap) = network.order.co2_cap_kg.filter(|&cap| cap < builder.totals.co2.ceiling) {
        builder.programme.at_most("co2_cap", builder.totals.co2.terms.clone(), cap);
    }
    builder.totals
}

fn whole_below(limit: f64) -> f64 {
    (limit + TOLERANCE).floor()
}

impl Builder<'_> {
    fn name(&self, role: &str, table: Table, row: usize) -> String {
        name(role, row, &self.network.row_key(table, row))
    }

    /// A lot with its cost and CO₂ a unit.
    fn lot(&mut self, name: &str, most: f64, cost: f64, co2: f64) -> Var {
        let lot = self.programme.whole(name, most);
        self.totals.cost.add(cost, lot, most);
        self.totals.co2.add(co2, lot, most);
        lot
    }

    fn lock(&mut self, table: Table, row: usize, lots: &[Var], units: Option<f64>) {
        if let Some(units) = units {
            let name = self.name(&format!("lock_{}", table.row_noun()), table, row);
            self.programme.equal(&name, lots.iter().map(|&lot| (1.0, lot)).collect(), units);
        }
    }

    /// A binary that must be on, at a cost, for `lots` to be above zero.
    fn switch(&mut self, name: &str, lots: &[Var], most: f64, cost: f64) -> Var {
        let switch = self.programme.binary(name);
        self.totals.cost.add(cost, switch, 1.0);
        let terms = lots.iter().map(|&lot| (1.0, lot)).chain([(-most, switch)]);
        self.programme.at_most(&format!("needs_{name}"), terms.collect(), 0.0);
        switch
    }

    /// Rule 1. Returns the total starts, and the most that they can be.
    fn assembly(&mut self) -> (Var, f64) {
        let demand = self.network.demand;
        let (mut made, mut started, mut most_starts) = (Terms::new(), Terms::new(), 0.0_f64);
        for (row, assembler) in self.network.assemblers.iter().enumerate() {
            let enough = (demand / assembler.r#yield).ceil();
            let most = assembler.locked_units.unwrap_or(enough.min(whole_below(assembler.capacity)));
            let cost = assembler.unit_cost + assembler.disposal_cost * (1.0 - assembler.r#yield);
            let lot = self.lot(&self.name("start", Table::Assemblers, row), most, cost, assembler.co2_kg);
            if assembler.setup_cost > 0.0 {
                self.switch(&self.name("open", Table::Assemblers, row), &[lot], most, assembler.setup_cost);
            }
            self.lock(Table::Assemblers, row, &[lot], assembler.locked_units);
            made.push((assembler.r#yield, lot));
            started.push((1.0, lot));
            most_starts = most_starts.max(enough);
        }
        most_starts +=
            self.network.assemblers.iter().filter_map(|assembler| assembler.locked_units).sum::<f64>();
        let starts = self.programme.whole("starts", most_starts);
        started.push((-1.0, starts));
        self.programme.equal("total_starts", started, 0.0);
        self.programme.at_least("demand", made, demand);
        (starts, most_starts)
    }

    /// Rule 2. Returns the releases of each material, and the most that they can come to.
    fn parts(&mut self, component: usize, starts: Var, most_starts: f64) -> ([Terms; 2], f64) {
        let per_product = self.network.components[component].per_product;
        let (mut made, mut released, mut most_released) =
            (vec![(-per_product, starts)], [Terms::new(), Terms::new()], 0.0_f64);
        let mut made_recycled = Terms::new();
        for &route in &self.network.routes_of[component] {
            let machine = self.network.machine_for(route);
            let enough = (per_product * most_starts / machine.r#yield).ceil();
            let locked = self.network.routes[route].locked_units;
            let most = locked.unwrap_or(enough.min(whole_below(machine.capacity)));
            let cost = machine.unit_cost + machine.disposal_cost * (1.0 - machine.r#yield);
            let lots = Material::ALL.map(|material| {
                let name = self.name(&format!("run_{}", material.key()), Table::Routes, route);
                let lot = self.lot(&name, most, cost, self.network.routes[route].co2_kg);
                made.push((machine.r#yield, lot));
                released[material as usize].push((-1.0, lot));
                self.loads[self.network.machine_of[route]].add(1.0, lot, most);
                lot
            });
            made_recycled.push((machine.r#yield, lots[Material::Recycled as usize]));
            if machine.setup_cost > 0.0 {
                self.switch(&self.name("setup", Table::Routes, route), &lots, most, machine.setup_cost);
            }
            self.lock(Table::Routes, route, &lots, locked);
            most_released = most_released.max(enough);
        }
        most_released += self.network.routes_of[component]
            .iter()
            .filter_map(|&route| self.network.routes[route].locked_units)
            .sum::<f64>();
        self.programme.at_least(&self.name("parts", Table::Components, component), made, 0.0);
        if self.network.order.min_recycled_share.is_some() {
            let used = self
                .programme
                .real(&self.name("recycled_parts", Table::Components, component), f64::INFINITY);
            made_recycled.push((-1.0, used));
            self.programme.at_least(
                &self.name("recycled_made", Table::Components, component),
                made_recycled,
                0.0,
            );
            self.programme.at_least(
                &self.name("recycled_taken", Table::Components, component),
                vec![(per_product, starts), (-1.0, used)],
                0.0,
            );
            self.recycled_parts.push((1.0, used));
        }
        (released, most_released)
    }

    fn recycled_share(&mut self, starts: Var) {
        if let Some(share) = self.network.order.min_recycled_share {
            let parts: f64 = self.network.components.iter().map(|component| component.per_product).sum();
            self.programme.at_least(
                "recycled_share",
                [&self.recycled_parts[..], &[(-share * parts, starts)]].concat(),
                0.0,
            );
        }
    }

    /// Rule 3.
    fn material(&mut self, component: usize, mut balances: [Terms; 2], most_released: f64) {
        for &row in &self.network.offers_of[component] {
            let offer = &self.network.offers[row];
            let lot = self.purchase(row, (most_released / (1.0 - offer.defect_rate)).ceil());
            balances[offer.material as usize].push((1.0 - offer.defect_rate, lot));
        }
        for (material, balance) in Material::ALL.into_iter().zip(balances) {
            let name = self.name(&format!("material_{}", material.key()), Table::Components, component);
            self.programme.at_least(&name, balance, 0.0);
        }
    }

    /// Rule 5, and the offer's part in the lead time.
    fn purchase(&mut self, row: usize, enough: f64) -> Var {
        let (offer, order) = (&self.network.offers[row], &self.network.order);
        let least = offer.locked_units.unwrap_or((offer.min_units - TOLERANCE).ceil());
        let in_time = if offer.truck_days > 0.0 {
            (order.due_days + TOLERANCE) / offer.truck_days * offer.truck_units
        } else {
            f64::INFINITY
        };
        let most = enough.max(least).min(whole_below(offer.max_units)).min(in_time.floor());
        let lot = self.lot(&self.name("buy", Table::Offers, row), most, offer.unit_cost, offer.co2_kg);

        self.lock(Table::Offers, row, &[lot], offer.locked_units);
        let minimum = self.name("minimum", Table::Offers, row);
        if offer.committed && least > 0.0 {
            self.programme.at_least(&minimum, vec![(1.0, lot)], least);
        }
        if offer.order_cost > 0.0 || (!offer.committed && least > 1.0) {
            let ordered =
                self.switch(&self.name("order", Table::Offers, row), &[lot], most, offer.order_cost);
            if !offer.committed && least > 1.0 {
                self.programme.at_least(&minimum, vec![(1.0, lot), (-least, ordered)], 0.0);
            }
        }

        let longest = Delivery::new(offer, most, order.whole_trucks);
        let days = if order.whole_trucks {
            let trucks = self.programme.whole(&self.name("trucks", Table::Offers, row), longest.trucks);
            self.programme.at_most(
                &self.name("load", Table::Offers, row),
                vec![(1.0, lot), (-offer.truck_units, trucks)],
                0.0,
            );
            (offer.truck_days, trucks)
        } else {
            (offer.truck_days / offer.truck_units, lot)
        };
        self.programme.at_most(
            &self.name("delivery", Table::Offers, row),
            vec![days, (-1.0, self.lead_time)],
            0.0,
        );
        self.totals[Goal::LeadTime].ceiling = self.totals.lead_time.ceiling.max(longest.days);
        lot
    }

    /// Rule 4, for the machines that can be filled.
    fn capacities(&mut self) {
        for (row, load) in std::mem::take(&mut self.loads).into_iter().enumerate() {
            let capacity = whole_below(self.network.machines[row].capacity);
            if load.ceiling > capacity {
                self.programme.at_most(&self.name("capacity", Table::Machines, row), load.terms, capacity);
            }
        }
    }
}
