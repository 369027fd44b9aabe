//! Teardowns and purchases for what the releases take, and which material each release gets.

use super::prices::{Prices, Tier};

use super::runs::{Run, Shop};
use super::{NEGLIGIBLE, Needs, Netting, Pass, least_from_each, running_totals, units_for, whole_below};
use crate::network::{ItemId, OfferId, Per, RunId, Stage, SupplierId, units_in};
use crate::plan::{Plan, Room};
use crate::scenario::Material;
use crate::solver::range::Range;
use crate::sorting::Sorted;
use itertools::Itertools;

/// A teardown is for the needs of its period and of this many more.
const PERIODS_AHEAD: usize = 2;
/// A shortage may be met by a new order this many periods before it, or by an earlier one if none of those can.
const PERIODS_BACK: usize = 3;
/// Each pass in which a component has fallen short makes what cores give of it this many times more valuable.
const WORTH_OF_URGENCY: f64 = 30.0;

/// One item's material, by [`Material`] and as running totals.
#[derive(Default)]
struct Account {
    supplied: [Vec<f64>; 2],
    /// For runs that take one material only.
    needed: [Vec<f64>; 2],
    needed_of_either: Vec<f64>,
    /// Releases are whole, and what is bought ready need not be.
    is_whole: bool,
}

pub struct Supplies<'a> {
    netting: &'a Netting<'a>,
    prices: &'a Prices<'a>,
    accounts: Per<ItemId, Account>,
    /// By variable of the model.
    is_fee_paid: Vec<bool>,
    pub plan: Plan,
}

impl Account {
    fn supply(&mut self, material: Material, period: usize, good: f64) {
        self.supplied[material as usize][period..].iter_mut().for_each(|total| *total += good);
    }

    fn usable(&self, amount: f64) -> f64 {
        if self.is_whole { whole_below(amount) } else { amount }
    }

    /// What recycled material could make up for by the end of a period.
    fn lack_of_recycled(&self, period: usize) -> f64 {
        let [new, recycled] =
            [0, 1].map(|kind| self.usable(self.supplied[kind][period]) - self.needed[kind][period]);
        ((self.needed_of_either[period] - new.max(0.0)).max(0.0) - recycled).max(0.0)
    }

    /// For each period, what runs that take either material may have had of one.
    fn spare(&self, material: Material) -> Vec<f64> {
        let totals = self.supplied[material as usize].iter().zip(&self.needed[material as usize]);
        let least = least_from_each(totals.map(|(supplied, needed)| supplied - needed));
        least.into_iter().map(|spare| spare.max(0.0)).collect()
    }
}

impl<'a> Supplies<'a> {
    /// With the given orders, and those that are committed or locked.
    pub fn new(
        netting: &'a Netting,
        prices: &'a Prices,
        (shop, needs): (&Shop, &Needs),
        given: &Plan,
        plan: Plan,
    ) -> Self {
        let (network, is_fee_paid) = (netting.network, vec![false; netting.model.variables.len()]);
        let accounts = network.items.map(|_| Account::default());
        let mut supplies = Self { netting, prices, accounts, is_fee_paid, plan };
        for (id, item) in network.items.iter() {
            let released = |material: Option<Material>| {
                let mut units = vec![0.0; network.periods];
                for run in releases(shop, id).filter(|run| run.material == material) {
                    units[run.period] += run.units * run.terms.batch_units;
                }
                running_totals(units.into_iter())
            };
            // The needs already allow for the finished units that are sure to come.
            let sure = |material: Material| {
                let is_counted =
                    !item.is_bought_ready() || item.is_taken_apart && material == Material::Recycled;
                let stock = &network.stocks[item.intake(material)];
                running_totals(
                    (0..network.periods).map(|period| if is_counted { stock.sure(period) } else { 0.0 }),
                )
            };
            let not_made = || needs[id].iter().zip(shop.made(id)).map(|(need, made)| need - made).collect();
            supplies.accounts[id] = Account {
                supplied: Material::ALL.map(sure),
                needed: Material::ALL.map(Some).map(released),
                needed_of_either: if item.is_bought_ready() && !item.is_taken_apart {
                    not_made()
                } else {
                    released(None)
                },
                is_whole: !item.is_bought_ready()
                    && releases(shop, id).all(|run| run.terms.batch_units.fract() == 0.0),
            };
            (0..network.periods).for_each(|period| supplies.keep_orders(id, period, given));
        }
        supplies
    }

    /// Each at the nearest size that is allowed.
    fn keep_orders(&mut self, item: ItemId, period: usize, given: &Plan) {
        let tiers: Vec<Tier> = self.prices.tiers(item, period).collect();
        for tiers in tiers.chunk_by(|a, b| a.lot == b.lot) {
            let lot = &self.netting.model.offers[tiers[0].lot];
            let wish = units_for(given.purchases[tiers[0].lot], lot.pack).max(lot.allowed.low);
            let sizes = tiers.iter().map(|&tier| (tier, wish.clamp(tier.sizes.low, tier.sizes.high)));
            let nearest = sizes.min_by(|a, b| (a.1 - wish).abs().total_cmp(&(b.1 - wish).abs()));
            if let Some((tier, packs)) = nearest.filter(|_| wish > 0.0) {
                self.order(item, period, tier, packs);
            }
        }
    }

    fn packs(&self, lot: (usize, OfferId)) -> f64 {
        (self.plan.purchases[lot] / self.netting.model.offers[lot].pack).round()
    }

    /// Makes an order so many packs in all. Returns its material, and the good units that this adds.
    fn order(&mut self, item: ItemId, period: usize, tier: Tier, packs: f64) -> (Material, f64) {
        let lot = &self.netting.model.offers[tier.lot];
        let (material, good) = (lot.material.unwrap_or_default(), lot.rate * (packs - self.packs(tier.lot)));
        self.accounts[item].supply(material, period, good);
        self.plan.purchases[tier.lot] = units_in(packs, lot.pack);
        tier.fee.into_iter().for_each(|fee| self.is_fee_paid[fee as usize] = true);
        (material, good)
    }

    /// The locked and the given teardowns and scrapping, and then more wherever that pays.
    pub(super) fn tear_down(&mut self, given: &Plan, pass: &Pass, mut room: Room) {
        let network = self.netting.network;
        let runs = network.items.values().filter(|item| item.is_taken_apart).flat_map(|core| &core.runs);
        for &run in runs.clone() {
            self.take_apart(run, &mut room, |_, period, most| {
                most.min((given.run_units(network, period, run) / network.runs[run].batch_units).round())
            });
        }
        for &run in runs {
            self.take_apart(run, &mut room, |supplies, period, most| {
                supplies.best_teardown(period, run, most, pass)
            });
        }
    }

    /// `more` says how many batches a period gains, of the most that there are cores and room for.
    fn take_apart(&mut self, id: RunId, room: &mut Room, more: impl Fn(&Self, usize, f64) -> f64) {
        let Netting { network, model, .. } = *self.netting;
        let (run, recipe) = (&network.runs[id], network.runs[id].recipes[0]);
        let kept = running_totals((0..network.periods).map(|period| {
            let units = |&run: &RunId| {
                network.runs[run].lock(period).unwrap_or(self.plan.run_units(network, period, run))
            };
            network.items[run.item].runs.iter().map(units).sum()
        }));
        let [new, recycled] = &self.accounts[run.item].supplied;
        let left =
            least_from_each((0..network.periods).map(|period| new[period] + recycled[period] - kept[period]));
        let mut taken = 0.0;
        for (period, left) in left.into_iter().enumerate() {
            let Some(piece) = model.piece(network, period, recipe) else { continue };
            let before = (self.plan.runs[(period, recipe)] / piece.pack).round();
            let largest = model.variables[piece.extra as usize].range.high;
            let most = (largest.min(room.fitting(run, period, before)) - before)
                .min(whole_below((left - taken) / piece.pack));
            let batches = match run.lock(period) {
                Some(_) => largest - before,
                None => more(self, period, most.max(0.0)),
            };
            taken += if run.lock(period).is_some() { 0.0 } else { batches * piece.pack };
            room.resize(run, period, before, before + batches);
            self.plan.runs[(period, recipe)] = units_in(before + batches, piece.pack);
            for flow in run.gives.iter().filter(|_| batches > 0.0) {
                let account = &mut self.accounts[network.stocks[flow.stock].item];
                account.supply(Material::Recycled, period + run.delay, flow.units * piece.pack * batches);
            }
        }
    }

    /// How many more batches, up to `most`, save most against buying. Scrapping takes all or none.
    fn best_teardown(&self, period: usize, id: RunId, most: f64, pass: &Pass) -> f64 {
        let (network, weights) = (self.netting.network, self.prices.weights);
        let (run, end) = (&network.runs[id], period + network.runs[id].delay);
        let last = (end + PERIODS_AHEAD).min(network.periods - 1);
        let held = network.stock_of(run.item).holding_cost * (network.periods - period) as f64;
        let each = run.batch_units * (weights.cost * (run.unit_cost - held) + weights.co2 * run.co2_kg);
        if run.stage == Stage::Scrapping {
            return if each < 0.0 { most } else { 0.0 };
        }
        // Each component that a core gives, with the units from one batch and those that it lacks.
        let yields =
            run.gives.iter().map(|flow| (network.stocks[flow.stock].item, flow.units * run.batch_units));
        let yields: Vec<(ItemId, f64, f64)> = yields
            .filter(|&(item, _)| !network.items[item].is_taken_apart)
            .map(|(item, units)| (item, units, self.accounts[item].lack_of_recycled(last)))
            .collect();
        let is_set_up = self.plan.run_units(network, period, id) > 0.0;
        let setup = if is_set_up { 0.0 } else { weights.cost * run.setup_cost };
        let gain = |batches: f64| {
            let of_material = yields.iter().map(|&(item, units, lack)| {
                let (urgency, used) =
                    (WORTH_OF_URGENCY.powi(pass.urgency[item] as i32), lack.min(units * batches));
                used * self.prices.of_material[item][end] * urgency
                    - (units * batches - used) * self.prices.holding(item) * (network.periods - end) as f64
            });
            of_material.sum::<f64>() - batches * each - setup
        };
        let sizes = yields.iter().map(|&(_, units, lack)| units_for(lack, units).min(most));
        let gains = sizes.filter(|&batches| batches > 0.0).map(|batches| (gain(batches), batches));
        gains.fold((0.0, 0.0), |best, next| if next.0 > best.0 { next } else { best }).1
    }

    /// Enlarges the orders from each supplier whose goods come to less than its minimum value.
    pub fn reach_order_values(&mut self) {
        let Netting { network, model, .. } = *self.netting;
        let has_minimum = |&supplier: &SupplierId| network.suppliers[supplier].min_order_value > 0.0;
        let with_minimum =
            network.offers.iter().filter_map(|(id, offer)| Some((offer.fee_of.filter(has_minimum)?, id)));
        for (supplier, offers) in with_minimum.into_group_map().into_iter().sorted_on(|group| group.0) {
            for period in 0..network.periods {
                let value = |supplies: &Self, offer: OfferId| {
                    let packs = supplies.packs((period, offer));
                    model.offers[(period, offer)].cost_a_unit(packs) * packs
                };
                let lack = |supplies: &Self| {
                    network.suppliers[supplier].min_order_value
                        - offers.iter().map(|&offer| value(supplies, offer)).sum::<f64>()
                };
                for &offer in &offers {
                    let (item, lot) = (network.offers[offer].item, (period, offer));
                    for tier in self.prices.tiers(item, period).filter(|tier| tier.lot == lot) {
                        let (before, price) =
                            (self.packs(lot), model.offers[lot].cost_a_unit(tier.sizes.low));
                        if before > 0.0 && before <= tier.sizes.high && price > 0.0 && lack(self) > NEGLIGIBLE
                        {
                            let packs = units_for(lack(self) + value(self, offer), price).max(before);
                            self.order(item, period, tier, packs.clamp(tier.sizes.low, tier.sizes.high));
                        }
                    }
                }
            }
        }
    }

    /// Orders what a component still lacks. Returns the last period in which that cannot be done.
    pub fn buy(&mut self, item: ItemId) -> Option<usize> {
        let (mut failed, none) = (None, vec![0.0; self.netting.model.periods]);
        for material in Material::ALL {
            let (account, mut supplied) = (&self.accounts[item], [none.clone(), none.clone()]);
            supplied[material as usize].clone_from(&account.supplied[material as usize]);
            let needs = account.needed[material as usize].clone();
            failed = failed.max(self.cover(item, &needs, supplied, Some(material)));
        }
        let account = &self.accounts[item];
        let spare = Material::ALL.map(|material| account.spare(material));
        failed.max(self.cover(item, &account.needed_of_either.clone(), spare, None))
    }

    /// Orders `only` one material, or either, until `supplied` reaches `needs` in each period.
    fn cover(
        &mut self,
        item: ItemId,
        needs: &[f64],
        mut supplied: [Vec<f64>; 2],
        only: Option<Material>,
    ) -> Option<usize> {
        let mut failed = None;
        for period in 0..needs.len() {
            loop {
                let account = &self.accounts[item];
                let lack =
                    |at: usize| needs[at] - account.usable(supplied[0][at]) - account.usable(supplied[1][at]);
                if lack(period) <= NEGLIGIBLE {
                    break;
                }
                let lacks: Vec<f64> = (period..needs.len()).map(lack).collect();
                let Some((when, tier, packs)) = self.best_order((item, period), &lacks, only) else {
                    failed = Some(period);
                    break;
                };
                let (material, good) = self.order(item, when, tier, packs);
                supplied[material as usize][when..].iter_mut().for_each(|total| *total += good);
            }
        }
        failed
    }

    /// The period, the tier and the size of the order that meets a period's lack at the lowest price. `lacks` are
    /// the running totals from that period on.
    fn best_order(
        &self,
        (item, period): (ItemId, usize),
        lacks: &[f64],
        only: Option<Material>,
    ) -> Option<(usize, Tier, f64)> {
        let (mut best, mut has_passed_an_order) = (None, false);
        for when in (0..=period).rev() {
            if period - when > PERIODS_BACK && best.is_some() && has_passed_an_order {
                break;
            }
            for tier in self.prices.tiers(item, when) {
                let before = self.packs(tier.lot);
                has_passed_an_order |= before > 0.0;
                let sizes = tier.sizes.within(Range::from(before + 1.0));
                if !sizes.is_empty()
                    && (only.is_none() || only == self.netting.model.offers[tier.lot].material)
                {
                    let (price, packs) =
                        self.appraise((item, period), lacks, period - when, Tier { sizes, ..tier });
                    best = best.filter(|&(least, _)| least <= price).or(Some((price, (when, tier, packs))));
                }
            }
        }
        best.map(|best| best.1)
    }

    /// The best size of an order that arrives `early` by some periods, and its price for each unit that lacks now.
    /// What it brings for later periods is credited at their going price.
    fn appraise(
        &self,
        (item, period): (ItemId, usize),
        lacks: &[f64],
        early: usize,
        tier: Tier,
    ) -> (f64, f64) {
        let (prices, lot, before) = (self.prices, &self.netting.model.offers[tier.lot], self.packs(tier.lot));
        let held = |ahead: usize| prices.holding(item) * (early + ahead) as f64;
        let worth = |ahead: usize| prices.of_material[item][period + ahead] - held(ahead);
        let each = prices.of_unit(lot, tier.sizes.low);
        let wanted = (1..lacks.len())
            .take_while(|&ahead| worth(ahead) > each)
            .fold(lacks[0], |most, ahead| most.max(lacks[ahead]));
        let packs = (before + units_for(wanted, lot.rate)).clamp(tier.sizes.low, tier.sizes.high);
        let good = lot.rate * (packs - before);
        let now = good.min(lacks[0]);
        let fee = prices.of_fee(tier.fee.filter(|&fee| !self.is_fee_paid[fee as usize]));
        let (mut price, mut used) =
            (prices.of_order(lot, packs) - prices.of_order(lot, before) + fee + now * held(0), now);
        for (ahead, &lack) in lacks.iter().enumerate().skip(1) {
            if used >= good {
                break;
            }
            let more = (lack.min(good) - used).max(0.0);
            (price, used) = (price - more * worth(ahead), used + more);
        }
        ((price + (good - used) * held(lacks.len())) / now, packs)
    }

    /// Gives a component's releases their material, recycled first. One that lacks some is cut, unless it may wait.
    pub fn release(&mut self, item: ItemId, shop: &Shop) {
        let account = &self.accounts[item];
        let (spare, mut used, mut spare_used) = (account.spare(Material::Recycled), [0.0; 2], 0.0);
        for run in releases(shop, item).sorted_on(|run| (run.period, run.material.is_none())) {
            let (period, batch) = (run.period, run.terms.batch_units);
            let mut take = |material: Material, wish: f64| {
                let kind = material as usize;
                let batches =
                    wish.min(whole_below((account.supplied[kind][period] - used[kind]) / batch)).max(0.0);
                used[kind] += batches * batch;
                batches
            };
            let recycled = match run.material {
                Some(Material::New) => 0.0,
                Some(Material::Recycled) => take(Material::Recycled, run.units),
                None => {
                    take(Material::Recycled, run.units.min(whole_below((spare[period] - spare_used) / batch)))
                }
            };
            spare_used += if run.material.is_none() { recycled * batch } else { 0.0 };
            let new = if run.material == Some(Material::Recycled) {
                0.0
            } else {
                take(Material::New, run.units - recycled)
            };
            let all = if self.netting.may_fall_short() { run.units } else { new + recycled };
            self.plan.set_run(
                self.netting.network,
                period,
                run.id,
                units_in(all, batch),
                units_in(recycled, batch),
            );
        }
    }
}

/// The runs that take an item's material.
fn releases<'a>(shop: &'a Shop, item: ItemId) -> impl Iterator<Item = &'a Run<'a>> {
    shop.runs[item].iter().flatten().filter(|run| run.terms.stage == Stage::Machining)
}
