//! The rule's other steps: the parts that assembly takes, from stock, from cores and from suppliers.

use super::{Period, ROUND_OFF, Shortage, units_for};
use crate::network::{Flow, ItemId, OfferId, RecipeId, RunId};
use crate::plan::statement::Purchase;
use crate::scenario::Material;

/// Recycled material is used up first, since it is what the cores were torn down for.
const ORDER_OF_USE: [Material; 2] = [Material::Recycled, Material::New];

fn price_of_a_good_unit(line: &Purchase) -> f64 {
    line.unit_cost * line.units / line.good
}

impl Period<'_> {
    pub(super) fn supply(&mut self, components: &[ItemId]) -> Result<(), Shortage> {
        let network = self.network;
        for (offer, _) in network.offers.iter() {
            let terms = &network.terms[(self.index, offer)];
            let is_due =
                terms.is_forced() && Purchase::smallest(network, self.index, offer).is_in_time(network);
            self.buy(offer, terms.locked_units.unwrap_or(if is_due { terms.least_units() } else { 0.0 }));
        }
        network
            .items
            .values()
            .filter(|item| item.is_taken_apart)
            .for_each(|core| self.tear_down(core.runs[0]));
        components.iter().try_for_each(|&item| self.keep_locked_releases(item))?;
        components.iter().try_for_each(|&item| self.make_parts(item))
    }

    fn buy(&mut self, offer: OfferId, units: f64) {
        self.purchases[offer] += units;
        self.stocks[self.network.offers[offer].into] +=
            self.network.terms[(self.index, offer)].good_share * units;
    }

    /// Of a good unit that is in time. Beyond any price if there is none.
    fn least_price(&self, item: ItemId) -> f64 {
        let network = self.network;
        let smallest =
            network.items[item].offers.iter().map(|&offer| Purchase::smallest(network, self.index, offer));
        smallest
            .filter(|line| line.is_in_time(network))
            .map(|line| price_of_a_good_unit(&line))
            .fold(f64::MAX, f64::min)
    }

    /// As many cores as the part that is needed most calls for.
    fn tear_down(&mut self, id: RunId) {
        let (network, run) = (self.network, &self.network.runs[id]);
        let item = |flow: &Flow| network.stocks[flow.stock].item;
        let wanted = run.gives.iter().map(|flow| {
            let on_hand: f64 = Material::ALL.map(|material| self.on_hand(item(flow), material)).iter().sum();
            units_for(self.material_wanted(item(flow), Material::Recycled) - on_hand, flow.units)
        });
        let most = (self.stocks[network.items[run.item].stock] + ROUND_OFF).floor().min(self.room_for(id));
        let worth: f64 = run.gives.iter().map(|flow| flow.units * self.least_price(item(flow))).sum();
        let most = if self.uses_dear_cores || run.unit_cost < worth { most } else { 0.0 };
        self.run(run.recipes[0], run.lock(self.index).unwrap_or(wanted.fold(0.0, f64::max).min(most)));
    }

    /// The releases of one material that would meet the need, as far as the machines have room and `most` allows.
    fn releases_for(&self, item: ItemId, material: Material, mut most: f64) -> Vec<(RecipeId, f64)> {
        let (network, mut need) = (self.network, self.need(item));
        let mut runs = network.items[item].runs.clone();
        runs.retain(|&run| network.runs[run].lock(self.index).is_none());
        let price = |run: RunId| if self.has_begun(run) { -1.0 } else { self.price(run, need) };
        runs.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
        let release = |run: RunId| {
            let (recipe, good_share) = (network.recipe_for(run, material)?, network.runs[run].good_share);
            let units = units_for(need, good_share).min(self.room_for(run)).min(most);
            (need, most) = (need - units * good_share, most - units);
            Some((recipe, units))
        };
        runs.into_iter().filter_map(release).collect()
    }

    /// How much of one material the need could use.
    fn material_wanted(&self, item: ItemId, material: Material) -> f64 {
        if self.network.items[item].is_bought_ready() {
            return self.need(item);
        }
        self.releases_for(item, material, f64::INFINITY).iter().map(|release| release.1).sum()
    }

    fn on_hand(&self, item: ItemId, material: Material) -> f64 {
        self.network.items[item].materials.get(material as usize).map_or(0.0, |&stock| self.stocks[stock])
    }

    fn whole_units_on_hand(&self, item: ItemId, material: Material) -> f64 {
        (self.on_hand(item, material) + ROUND_OFF).floor().max(0.0)
    }

    fn keep_locked_releases(&mut self, item: ItemId) -> Result<(), Shortage> {
        let network = self.network;
        for &run in &network.items[item].runs {
            let mut missing = network.runs[run].lock(self.index).unwrap_or(0.0);
            while missing > 0.0 {
                for material in ORDER_OF_USE {
                    let Some(recipe) = network.recipe_for(run, material) else { continue };
                    let units = self.whole_units_on_hand(item, material).min(missing);
                    self.run(recipe, units);
                    missing -= units;
                }
                let wanted =
                    Material::ALL.map(|material| network.recipe_for(run, material).map_or(0.0, |_| missing));
                if missing > 0.0 && !self.buy_cheapest(item, wanted) {
                    return Err(self.too_little(item));
                }
            }
        }
        Ok(())
    }

    fn make_parts(&mut self, item: ItemId) -> Result<(), Shortage> {
        loop {
            for material in ORDER_OF_USE {
                for (recipe, units) in
                    self.releases_for(item, material, self.whole_units_on_hand(item, material))
                {
                    self.run(recipe, units);
                }
            }
            if self.need(item) <= ROUND_OFF {
                return Ok(());
            }
            if !self.buy_cheapest(item, Material::ALL.map(|material| self.material_wanted(item, material))) {
                return Err(self.shortage(item));
            }
        }
    }

    /// Buys towards so much new or so much recycled material, if any offer has more to give.
    fn buy_cheapest(&mut self, item: ItemId, wanted: [f64; 2]) -> bool {
        let purchases = self.network.items[item].offers.iter().filter_map(|&offer| {
            let material = self.network.offers[offer].material;
            self.purchase_for(offer, wanted[material as usize] - self.on_hand(item, material))
        });
        let cheapest = purchases.min_by(|a, b| price_of_a_good_unit(a).total_cmp(&price_of_a_good_unit(b)));
        cheapest.inspect(|line| self.buy(line.id, line.units - self.purchases[line.id])).is_some()
    }

    /// The purchase that brings `good` more units, or as many as the offer's maximum and its trucks allow.
    fn purchase_for(&self, offer: OfferId, good: f64) -> Option<Purchase> {
        let (network, terms, bought) =
            (self.network, &self.network.terms[(self.index, offer)], self.purchases[offer]);
        if good <= ROUND_OFF || terms.locked_units.is_some() {
            return None;
        }
        let wanted = terms.in_packs(bought + units_for(good, terms.good_share)).max(terms.least_units());
        let units = wanted.min(terms.most_units(network.due_days[self.index]));
        (units >= terms.least_units() && units > bought)
            .then(|| Purchase::purchase(network, self.index, offer, units))
    }

    fn too_little(&self, item: ItemId) -> Shortage {
        let cause = format!("Too little of {} can be bought in time", self.network.item_name(item));
        Shortage { cause, crowded_out: None }
    }

    /// A machine is to blame if one is full whose material there is or could be.
    fn shortage(&self, item: ItemId) -> Shortage {
        let network = self.network;
        let is_available = |material: Material| {
            let sells = |&offer: &OfferId| {
                network.offers[offer].material == material && self.purchase_for(offer, 1.0).is_some()
            };
            self.whole_units_on_hand(item, material) > 0.0 || network.items[item].offers.iter().any(sells)
        };
        let full = network.items[item].runs.iter().find(|&&run| {
            network.runs[run].lock(self.index).is_none()
                && Material::ALL
                    .into_iter()
                    .any(|of| network.recipe_for(run, of).is_some() && is_available(of))
        });
        match full {
            Some(&run) => Shortage { cause: self.over_capacity(run), crowded_out: Some(item) },
            None if Material::ALL.into_iter().any(is_available) => Shortage {
                cause: format!("No machine is free for {}", network.item_name(item)),
                crowded_out: None,
            },
            None => self.too_little(item),
        }
    }
}
