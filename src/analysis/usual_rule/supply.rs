//! The rule's other steps: the parts that assembly takes, from stock, from cores and from suppliers.

use super::{Period, ROUND_OFF, Shortage, load_of, run_price, units_for, units_within};
use crate::plan::TOLERANCE;
use crate::plan::by_stage::statement::Line;
use crate::scenario::{Material, Table};

/// Recycled material is used up first, since it is what the cores were torn down for.
const ORDER_OF_USE: [Material; 2] = [Material::Recycled, Material::New];

impl Period<'_> {
    pub(super) fn supply(&mut self, components: &[usize]) -> Result<(), Shortage> {
        let network = self.network;
        let mut starts = vec![0.0; network.product_stocks.len()];
        for (pairing, &units) in network.pairings.iter().zip(&self.lots.starts) {
            starts[pairing.product] += units as f64;
        }
        for &component in components {
            for &(product, parts) in &network.bill_of[component] {
                self.stocks.parts[component] -= parts * starts[product];
            }
            self.keep_commitments(component);
        }
        self.tear_down();
        for &component in components {
            self.keep_locked_releases(component)?;
        }
        components.iter().try_for_each(|&component| self.make_parts(component))
    }

    fn parts_needed(&self, component: usize) -> f64 {
        self.network.component_stocks[component].min_stock[self.index] - self.stocks.parts[component]
    }

    fn keep_commitments(&mut self, component: usize) {
        for &row in &self.network.offers_of[component] {
            let terms = &self.own(&self.network.offer_terms)[row];
            let least = Line::smallest_purchase(row, terms);
            let is_due = terms.committed && terms.min_units > 0.0 && self.is_in_time(&least);
            self.buy(component, row, terms.locked_units.unwrap_or(if is_due { least.units } else { 0.0 }));
        }
    }

    fn is_in_time(&self, purchase: &Line) -> bool {
        purchase.days <= self.network.due_days(self.index) + TOLERANCE
    }

    fn buy(&mut self, component: usize, row: usize, units: f64) {
        let terms = &self.own(&self.network.offer_terms)[row];
        self.lots.purchases[row] += units as u64;
        self.stocks.material[component][terms.material as usize] += terms.good_share * units;
    }

    /// Of a good unit that is in time. Beyond any price if there is none.
    fn least_price(&self, component: usize) -> f64 {
        let terms = self.own(&self.network.offer_terms);
        let smallest =
            self.network.offers_of[component].iter().map(|&row| Line::smallest_purchase(row, &terms[row]));
        smallest
            .filter(|line| self.is_in_time(line))
            .map(|line| line.unit_cost * line.units / line.good)
            .fold(f64::MAX, f64::min)
    }

    /// As many of each core as the part that is needed most calls for.
    fn tear_down(&mut self) {
        let network = self.network;
        let mut gives = vec![Vec::new(); network.plant.cores.len()];
        for (component, recoveries) in network.recoveries_of.iter().enumerate() {
            recoveries.iter().for_each(|&(core, units)| gives[core].push((component, units)));
        }
        for (core, terms) in self.own(&network.teardown_terms).iter().enumerate() {
            let wanted = gives[core].iter().filter(|given| given.1 > 0.0).map(|&(component, units)| {
                let [new, recycled] = self.stocks.material[component];
                units_for(self.material_wanted(component, Material::Recycled) - new - recycled, units)
            });
            let most = (self.stocks.cores[core].min(terms.capacity) + ROUND_OFF).floor();
            let worth: f64 =
                gives[core].iter().map(|&(component, units)| units * self.least_price(component)).sum();
            let most = if self.uses_dear_cores || terms.unit_cost < worth { most } else { 0.0 };
            let cores = terms.locked_units.unwrap_or(wanted.fold(0.0, f64::max).min(most));
            self.lots.teardowns[core] = cores as u64;
            self.stocks.cores[core] -= cores;
            for &(component, units) in &gives[core] {
                self.stocks.material[component][Material::Recycled as usize] += units * cores;
            }
        }
    }

    /// The releases of one material that would meet the need, as far as the machines have room and `most` allows.
    fn releases_for(&self, component: usize, material: Material, mut most: f64) -> Vec<(usize, f64)> {
        let (terms, mut need) = (self.own(&self.network.route_terms), self.parts_needed(component));
        let begun = |row: usize| self.lots.releases[row].total();
        let mut routes = self.network.routes_of[component].clone();
        routes.retain(|&row| terms[row].takes(material) && terms[row].locked_units.is_none());
        // A route that has begun needs no second set-up.
        let price = |row: usize| if begun(row) > 0 { -1.0 } else { run_price(&terms[row], need) };
        routes.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
        let mut releases = Vec::new();
        for row in routes {
            let room = units_within(self.machine_room[self.network.machine_of[row]], &terms[row], begun(row));
            let units = units_for(need, terms[row].good_share).min(room).min(most);
            (need, most) = (need - units * terms[row].good_share, most - units);
            releases.push((row, units));
        }
        releases
    }

    /// How much of one material the need could use.
    fn material_wanted(&self, component: usize, material: Material) -> f64 {
        if self.network.plant.components[component].bought_ready() {
            return self.parts_needed(component);
        }
        self.releases_for(component, material, f64::INFINITY).iter().map(|release| release.1).sum()
    }

    fn whole_units_on_hand(&self, component: usize, material: Material) -> f64 {
        (self.stocks.material[component][material as usize] + ROUND_OFF).floor().max(0.0)
    }

    fn release(&mut self, component: usize, row: usize, material: Material, units: f64) {
        let (terms, lot) = (&self.own(&self.network.route_terms)[row], &mut self.lots.releases[row]);
        self.machine_room[self.network.machine_of[row]] -= load_of(units, terms, lot.total());
        *if material == Material::New { &mut lot.new } else { &mut lot.recycled } += units as u64;
        self.stocks.material[component][material as usize] -= units;
        self.stocks.parts[component] += terms.good_share * units;
    }

    fn keep_locked_releases(&mut self, component: usize) -> Result<(), Shortage> {
        for &row in &self.network.routes_of[component] {
            let terms = &self.own(&self.network.route_terms)[row];
            let mut missing = terms.locked_units.unwrap_or(0.0);
            while missing > 0.0 {
                for material in ORDER_OF_USE.into_iter().filter(|&material| terms.takes(material)) {
                    let units = self.whole_units_on_hand(component, material).min(missing);
                    self.release(component, row, material, units);
                    missing -= units;
                }
                let wanted = Material::ALL.map(|material| if terms.takes(material) { missing } else { 0.0 });
                if missing > 0.0 && !self.buy_cheapest(component, wanted) {
                    return Err(self.too_little(component));
                }
            }
        }
        Ok(())
    }

    fn make_parts(&mut self, component: usize) -> Result<(), Shortage> {
        loop {
            if self.network.plant.components[component].bought_ready() {
                let [new, recycled] = std::mem::take(&mut self.stocks.material[component]);
                self.stocks.parts[component] += new + recycled;
            }
            for material in ORDER_OF_USE {
                let on_hand = self.whole_units_on_hand(component, material);
                for (row, units) in self.releases_for(component, material, on_hand) {
                    self.release(component, row, material, units);
                }
            }
            if self.parts_needed(component) <= ROUND_OFF {
                return Ok(());
            }
            let wanted = Material::ALL.map(|material| self.material_wanted(component, material));
            if !self.buy_cheapest(component, wanted) {
                return Err(self.shortage(component));
            }
        }
    }

    /// Buys towards so much new or so much recycled material, if any offer has more to give.
    fn buy_cheapest(&mut self, component: usize, wanted: [f64; 2]) -> bool {
        let purchases = self.network.offers_of[component].iter().filter_map(|&row| {
            let material = self.own(&self.network.offer_terms)[row].material as usize;
            self.purchase_for(row, wanted[material] - self.stocks.material[component][material])
        });
        let price = |line: &Line| line.unit_cost * line.units / line.good;
        let Some(line) = purchases.min_by(|a, b| price(a).total_cmp(&price(b))) else { return false };
        self.buy(component, line.row, line.units - self.lots.purchases[line.row] as f64);
        true
    }

    /// The purchase that brings `good` more units, or as many as the offer's maximum and its trucks allow.
    fn purchase_for(&self, row: usize, good: f64) -> Option<Line> {
        let (terms, bought) = (&self.own(&self.network.offer_terms)[row], self.lots.purchases[row] as f64);
        if good <= ROUND_OFF || terms.locked_units.is_some() {
            return None;
        }
        let in_time = terms.trucks.filter(|trucks| trucks.days > 0.0).map_or(f64::INFINITY, |trucks| {
            let loads = (self.network.due_days(self.index) + ROUND_OFF - terms.lead_days) / trucks.days;
            trucks.units * if trucks.are_whole { loads.floor() } else { loads }
        });
        let (pack, least) = (terms.pack_units, Line::smallest_purchase(row, terms).units);
        let wanted = pack * ((bought + units_for(good, terms.good_share)) / pack).ceil();
        let units = wanted.max(least).min(pack * ((terms.max_units + ROUND_OFF).min(in_time) / pack).floor());
        (units >= least && units > bought)
            .then(|| Line::purchase(row, terms, units))
            .filter(|line| self.is_in_time(line))
    }

    fn too_little(&self, component: usize) -> Shortage {
        let cause =
            format!("Too little of {} can be bought in time", self.network.plant.components[component].name);
        Shortage { cause, crowded_out: None }
    }

    /// A machine is to blame if one is full whose material there is or could be.
    fn shortage(&self, component: usize) -> Shortage {
        let network = self.network;
        let is_available = |material: Material| {
            let sells = |&row: &usize| {
                network.offer_terms[row].material == material && self.purchase_for(row, 1.0).is_some()
            };
            self.whole_units_on_hand(component, material) > 0.0
                || network.offers_of[component].iter().any(sells)
        };
        let name = &network.plant.components[component].name;
        let full = network.routes_of[component].iter().find(|&&row| {
            let terms = &self.own(&network.route_terms)[row];
            terms.locked_units.is_none()
                && Material::ALL.into_iter().any(|of| terms.takes(of) && is_available(of))
        });
        match full {
            Some(&row) => Shortage {
                cause: self.over_capacity(Table::Machines, network.machine_of[row]),
                crowded_out: Some(component),
            },
            None if Material::ALL.into_iter().any(is_available) => {
                Shortage { cause: format!("No machine is free for {name}"), crowded_out: None }
            }
            None => self.too_little(component),
        }
    }
}
