//! The rule's other steps: the parts that assembly takes, from stock, from cores and from suppliers.

use super::{Planning, ROUND_OFF, Shortage, units_for};
use crate::network::{Flow, ItemId, OfferId, Per, RecipeId, RunId, Stage, units_in};
use crate::plan::statement::Purchase;
use crate::scenario::Material;
use itertools::Itertools;

/// Recycled material is used up first, since it is what the cores were torn down for.
const ORDER_OF_USE: [Material; 2] = [Material::Recycled, Material::New];

fn price_of_a_good_unit(line: &Purchase) -> f64 {
    line.unit_cost * line.units / line.good
}

impl Planning<'_> {
    pub(super) fn buy_what_is_forced(&mut self) {
        let network = self.network;
        for ((period, offer), terms) in network.terms.iter().filter(|lot| lot.1.is_forced()) {
            let is_due = Purchase::smallest(network, period, offer).is_in_time(network);
            self.buy(
                period,
                offer,
                terms.locked_units.unwrap_or(if is_due { terms.least_units() } else { 0.0 }),
            );
        }
    }

    /// Level by level. Returns the first shortage.
    pub(super) fn supply(&mut self, components: &[ItemId]) -> Option<Shortage> {
        let (network, mut shortage) = (self.network, None);
        let level = |item: &ItemId| network.items[*item].level;
        let components: Vec<ItemId> = components.iter().copied().sorted_by_key(level).collect();
        for items in components.chunk_by(|a, b| level(a) == level(b)) {
            let wanted = self.cores_wanted();
            for core in network.items.ids().filter(|&item| network.items[item].is_taken_apart) {
                self.tear_down(core, &wanted);
            }
            for &item in items {
                self.keep_locked_builds(item);
                shortage = shortage.or(self.keep_locked_releases(item));
            }
            for &item in items {
                self.release_material(item);
                self.build(item, self.need(item));
                shortage = shortage.or(self.buy_the_rest(item));
            }
        }
        shortage
    }

    /// Makes a purchase so many units in all.
    fn buy(&mut self, period: usize, offer: OfferId, units: f64) {
        let terms = &self.network.terms[(period, offer)];
        let units = units_in((units / terms.pack_units).round(), terms.pack_units);
        let more = units - std::mem::replace(&mut self.plan.purchases[(period, offer)], units);
        self.add(period, self.network.offers[offer].into, terms.good_share * more);
    }

    /// Enlarges a period's orders from each supplier whose goods come to less than its minimum value.
    pub(super) fn reach_order_values(&mut self, period: usize) {
        let network = self.network;
        let used = network.offers.iter().filter(|offer| self.plan.purchases[(period, offer.0)] > 0.0);
        for (supplier, offers) in used.filter_map(|(id, offer)| Some((offer.fee_of?, id))).into_group_map() {
            for &offer in &offers {
                let value = |offer: OfferId| {
                    let units = self.plan.purchases[(period, offer)];
                    units * network.terms[(period, offer)].price_at(units)
                };
                let lack = network.suppliers[supplier].min_order_value
                    - offers.iter().copied().map(value).sum::<f64>();
                let terms = &network.terms[(period, offer)];
                let least_price = terms.prices().fold(f64::INFINITY, f64::min);
                if lack > ROUND_OFF && least_price > 0.0 && terms.locked_units.is_none() {
                    let units = terms.in_packs((lack + value(offer)) / least_price);
                    self.buy(period, offer, units.min(terms.most_units(network.due_days[period])));
                }
            }
        }
    }

    /// That in which its purchases must arrive.
    fn arrival_of(&self, item: ItemId) -> Option<usize> {
        if self.network.items[item].is_bought_ready() { self.period_of(item) } else { self.start_of(item) }
    }

    /// Of a good unit that is in time. Beyond any price if there is none.
    fn least_price(&self, item: ItemId) -> f64 {
        let network = self.network;
        let lots = network.items[item].offers.iter().cartesian_product(self.arrival_of(item));
        lots.map(|(&offer, period)| Purchase::smallest(network, period, offer))
            .filter(|line| line.is_in_time(network))
            .map(|line| price_of_a_good_unit(&line))
            .fold(f64::MAX, f64::min)
    }

    /// As many more of each core as the part that is needed most calls for.
    fn cores_wanted(&self) -> Per<ItemId, f64> {
        let network = self.network;
        let mut wanted = network.items.map(|_| 0.0);
        for (id, core) in network.items.iter().rev().filter(|item| item.1.is_taken_apart) {
            let of_flow =
                |flow: &Flow| units_for(self.lack_of(network.stocks[flow.stock].item, &wanted), flow.units);
            wanted[id] = network.runs[core.runs[0]].gives.iter().map(of_flow).fold(0.0, f64::max);
        }
        wanted
    }

    /// What a teardown could make up for. `cores` has what is wanted of a core.
    fn lack_of(&self, item: ItemId, cores: &Per<ItemId, f64>) -> f64 {
        if self.network.items[item].is_taken_apart {
            let stock = self.network.items[item].stock;
            return self.start_of(item).map_or(0.0, |start| cores[item] - self.stocks[(start, stock)]);
        }
        let on_hand: f64 = Material::ALL.map(|material| self.on_hand(item, material)).iter().sum();
        self.material_wanted(item, Material::Recycled) - on_hand
    }

    fn tear_down(&mut self, core: ItemId, cores: &Per<ItemId, f64>) {
        let (network, Some(start)) = (self.network, self.start_of(core)) else { return };
        let (id, stock) = (network.items[core].runs[0], network.items[core].stock);
        let run = &network.runs[id];
        let worth =
            run.gives.iter().map(|flow| flow.units * self.least_price(network.stocks[flow.stock].item));
        let there = run.batch_units * ((self.stocks[(start, stock)] + ROUND_OFF) / run.batch_units).floor();
        let units = match run.lock(start) {
            Some(units) => units - self.plan.run_units(network, start, id),
            None if self.is_last_resort || run.unit_cost < worth.sum() => {
                let wanted = run
                    .gives
                    .iter()
                    .map(|flow| units_for(self.lack_of(network.stocks[flow.stock].item, cores), flow.units));
                self.units_for(start, id, wanted.fold(0.0, f64::max)).min(there)
            }
            None => 0.0,
        };
        self.run(start, run.recipes[0], units);
    }

    /// The releases of one material that would meet the need, as far as the machines have room and `most` allows.
    fn releases_for(&self, item: ItemId, material: Material, mut most: f64) -> Vec<(RecipeId, f64)> {
        let (network, Some(start), mut need) = (self.network, self.start_of(item), self.need(item)) else {
            return Vec::new();
        };
        let free =
            self.runs_of(item, Stage::Machining).filter(|&run| network.runs[run].lock(start).is_none());
        let price = |run: RunId| if self.batches(start, run) > 0.0 { -1.0 } else { self.price(run, need) };
        let runs = free.sorted_by(|&a, &b| price(a).total_cmp(&price(b)));
        let release = |id: RunId| {
            let (recipe, run) = (network.recipe_for(id, material)?, &network.runs[id]);
            let units = self
                .units_for(start, id, need)
                .min(run.batch_units * ((most + ROUND_OFF) / run.batch_units).floor());
            (need, most) = (need - units * run.good_share, most - units);
            Some((recipe, units.max(0.0)))
        };
        runs.filter_map(release).collect()
    }

    /// How much of one material the need could use.
    fn material_wanted(&self, item: ItemId, material: Material) -> f64 {
        if self.network.items[item].is_bought_ready() {
            return self.need(item);
        }
        self.releases_for(item, material, f64::INFINITY).iter().map(|release| release.1).sum()
    }

    fn on_hand(&self, item: ItemId, material: Material) -> f64 {
        let stock = self.network.items[item].materials.get(material as usize);
        self.start_of(item).zip(stock).map_or(0.0, |(start, &stock)| self.stocks[(start, stock)])
    }

    fn keep_locked_releases(&mut self, item: ItemId) -> Option<Shortage> {
        let (network, start) = (self.network, self.start_of(item)?);
        for id in self.runs_of(item, Stage::Machining) {
            let (batch, mut missing) =
                (network.runs[id].batch_units, network.runs[id].lock(start).unwrap_or(0.0));
            while missing > ROUND_OFF {
                for material in ORDER_OF_USE {
                    let Some(recipe) = network.recipe_for(id, material) else { continue };
                    let units = (batch * ((self.on_hand(item, material) + ROUND_OFF) / batch).floor())
                        .clamp(0.0, missing.max(0.0));
                    self.run(start, recipe, units);
                    missing -= units;
                }
                let wanted =
                    Material::ALL.map(|material| network.recipe_for(id, material).map_or(0.0, |_| missing));
                if missing > ROUND_OFF && !self.buy_cheapest(item, wanted) {
                    return Some(self.too_little(item));
                }
            }
        }
        None
    }

    fn release_material(&mut self, item: ItemId) {
        let Some(start) = self.start_of(item) else { return };
        for material in ORDER_OF_USE {
            for (recipe, units) in self.releases_for(item, material, self.on_hand(item, material)) {
                self.run(start, recipe, units);
            }
        }
    }

    /// Buys, and releases what it buys, until the need is met. Returns the shortage if that cannot be done.
    pub(super) fn buy_the_rest(&mut self, item: ItemId) -> Option<Shortage> {
        while self.need(item) > ROUND_OFF {
            if !self.buy_cheapest(item, Material::ALL.map(|material| self.material_wanted(item, material))) {
                self.substitute(item);
                return (self.need(item) > ROUND_OFF).then(|| self.shortage(item));
            }
            self.release_material(item);
        }
        None
    }

    /// As far as the substitutes are in stock.
    fn substitute(&mut self, item: ItemId) {
        let Some(start) = self.start_of(item).filter(|_| self.is_last_resort) else { return };
        for id in self.runs_of(item, Stage::Substitution) {
            let recipe = self.network.runs[id].recipes[0];
            let Flow { stock, units } = self.network.recipes[recipe].takes[0];
            let there = ((self.stocks[(start, stock)] + ROUND_OFF) / units).floor();
            self.run(start, recipe, self.units_for(start, id, self.need(item)).min(there));
        }
    }

    /// Buys towards so much new or so much recycled material, if any offer has more to give.
    fn buy_cheapest(&mut self, item: ItemId, wanted: [f64; 2]) -> bool {
        let purchases = self.network.items[item].offers.iter().filter_map(|&offer| {
            let material = self.network.offers[offer].material;
            self.purchase_for(offer, wanted[material as usize] - self.on_hand(item, material))
        });
        let cheapest = purchases.min_by(|a, b| price_of_a_good_unit(a).total_cmp(&price_of_a_good_unit(b)));
        cheapest.inspect(|line| self.buy(line.period, line.id, line.units)).is_some()
    }

    /// The purchase that brings `good` more units, or as many as the offer's maximum and its trucks allow.
    fn purchase_for(&self, offer: OfferId, good: f64) -> Option<Purchase> {
        let (network, period) = (self.network, self.arrival_of(self.network.offers[offer].item)?);
        let (terms, bought) = (&network.terms[(period, offer)], self.plan.purchases[(period, offer)]);
        if good <= ROUND_OFF || terms.locked_units.is_some() {
            return None;
        }
        let packs = units_for(good, terms.good_share * terms.pack_units);
        let units = (bought + packs * terms.pack_units)
            .max(terms.least_units())
            .min(terms.most_units(network.due_days[period]));
        (units + ROUND_OFF >= terms.least_units() && units > bought + terms.pack_units / 2.0)
            .then(|| Purchase::purchase(network, period, offer, units))
    }

    fn too_little(&self, item: ItemId) -> Shortage {
        self.shortage_of(
            item,
            format!("Too little of {} can be bought in time", self.network.item_name(item)),
        )
    }

    /// A machine is to blame if one is full whose material there is or could be.
    fn shortage(&self, item: ItemId) -> Shortage {
        let network = self.network;
        if network.items[item].level == 0 || self.runs_of(item, Stage::Assembly).next().is_some() {
            return self.no_build_for(item);
        }
        let is_available = |material: Material| {
            let sells = |&offer: &OfferId| {
                network.offers[offer].material == material && self.purchase_for(offer, 1.0).is_some()
            };
            self.on_hand(item, material) + ROUND_OFF >= 1.0 || network.items[item].offers.iter().any(sells)
        };
        let full = self.runs_of(item, Stage::Machining).find(|&run| {
            self.start_of(item).is_some_and(|start| network.runs[run].lock(start).is_none())
                && Material::ALL
                    .into_iter()
                    .any(|of| network.recipe_for(run, of).is_some() && is_available(of))
        });
        match full {
            Some(run) => Shortage { crowded_out: Some(item), ..self.over_capacity(run) },
            None if Material::ALL.into_iter().any(is_available) => {
                self.shortage_of(item, format!("No machine is free for {}", network.item_name(item)))
            }
            None => self.too_little(item),
        }
    }
}
