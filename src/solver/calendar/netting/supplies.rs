//! Teardowns and purchases for what the releases take, and which material each release gets.

use super::prices::{Prices, Tier};
use super::runs::Shop;
use super::{NEGLIGIBLE, Needs, Netting, Pass, least_from_each, running_totals, units_for, whole_below};
use crate::network::{ItemId, OfferId, Per, RunId};
use crate::plan::Plan;
use crate::scenario::Material;
use crate::solver::range::Range;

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
        for item in netting.supplied_items() {
            let released = |material: Option<Material>| {
                running_totals(shop.runs[item].iter().map(|runs| {
                    runs.iter().filter(|run| run.material == material).map(|run| run.units).sum()
                }))
            };
            let is_whole = !network.items[item].is_bought_ready();
            // The needs already allow for the finished units on hand.
            let sure = |material: Material| {
                let stock = &network.stocks[network.items[item].intake(material)];
                let opening = if is_whole { stock.on_hand() } else { 0.0 };
                let received = running_totals(stock.receipts.iter().map(|units| units[material as usize]));
                received.into_iter().map(|units| opening + units).collect()
            };
            supplies.accounts[item] = Account {
                supplied: Material::ALL.map(sure),
                needed: Material::ALL.map(Some).map(released),
                needed_of_either: if is_whole { released(None) } else { needs[item].clone() },
                is_whole,
            };
            (0..network.periods).for_each(|period| supplies.keep_orders(item, period, given));
        }
        supplies
    }

    /// Each at the nearest size that is allowed.
    fn keep_orders(&mut self, item: ItemId, period: usize, given: &Plan) {
        let tiers: Vec<Tier> = self.prices.tiers(item, period).collect();
        for tiers in tiers.chunk_by(|a, b| a.lot == b.lot) {
            let lot = &self.netting.model.offers[tiers[0].lot];
            let wish = (given.purchases[tiers[0].lot] as f64 / lot.pack).ceil().max(lot.allowed.low);
            let sizes = tiers.iter().map(|&tier| (tier, wish.clamp(tier.sizes.low, tier.sizes.high)));
            let nearest = sizes.min_by(|a, b| (a.1 - wish).abs().total_cmp(&(b.1 - wish).abs()));
            if let Some((tier, packs)) = nearest.filter(|_| wish > 0.0) {
                self.order(item, period, tier, packs);
            }
        }
    }

    fn packs(&self, lot: (usize, OfferId)) -> f64 {
        self.plan.purchases[lot] as f64 / self.netting.model.offers[lot].pack
    }

    /// Makes an order so many packs in all. Returns its material, and the good units that this adds.
    fn order(&mut self, item: ItemId, period: usize, tier: Tier, packs: f64) -> (Material, f64) {
        let lot = &self.netting.model.offers[tier.lot];
        let (material, good) = (lot.material.unwrap_or_default(), lot.rate * (packs - self.packs(tier.lot)));
        self.accounts[item].supply(material, period, good);
        self.plan.purchases[tier.lot] = (packs * lot.pack) as u64;
        tier.fee.into_iter().for_each(|fee| self.is_fee_paid[fee as usize] = true);
        (material, good)
    }

    /// The locked and the given teardowns, and then more wherever the material is worth it.
    pub(super) fn tear_down(&mut self, given: &Plan, pass: &Pass) {
        let Netting { network, model, .. } = *self.netting;
        for is_given in [true, false] {
            for core in network.items.values().filter(|item| item.is_taken_apart) {
                let (stock, id) = (&network.stocks[core.stock], core.runs[0]);
                let (run, recipe) = (&network.runs[id], network.runs[id].recipes[0]);
                let kept = |period| run.lock(period).unwrap_or(self.plan.runs[(period, recipe)] as f64);
                let left =
                    running_totals((0..network.periods).map(|period| stock.received(period) - kept(period)));
                let mut taken = 0.0;
                for (period, left) in least_from_each(left.into_iter()).into_iter().enumerate() {
                    let Some(piece) = model.piece(network, period, recipe) else { continue };
                    let before = self.plan.runs[(period, recipe)] as f64;
                    let room = model.variables[piece.extra as usize].range.high - before;
                    let most = whole_below(stock.on_hand() + left - taken).min(room).max(0.0);
                    let more = match run.lock(period) {
                        Some(units) => units - before,
                        None if is_given => most.min(given.runs[(period, recipe)] as f64),
                        None => self.best_teardown(period, id, most, pass),
                    };
                    taken += if run.lock(period).is_some() { 0.0 } else { more };
                    self.plan.runs[(period, recipe)] += more as u64;
                    for flow in run.gives.iter().filter(|_| more > 0.0) {
                        let account = &mut self.accounts[network.stocks[flow.stock].item];
                        account.supply(Material::Recycled, period, flow.units * more);
                    }
                }
            }
        }
    }

    /// How many more cores, up to `most`, save most against buying.
    fn best_teardown(&self, period: usize, id: RunId, most: f64, pass: &Pass) -> f64 {
        let (network, weights) = (self.netting.network, self.prices.weights);
        let (run, last) = (&network.runs[id], (period + PERIODS_AHEAD).min(network.periods - 1));
        let periods_left = (network.periods - period) as f64;
        // Each item that a core gives, with the units from one and those that it lacks.
        let yields = run.gives.iter().map(|flow| {
            let item = network.stocks[flow.stock].item;
            (item, flow.units, self.accounts[item].lack_of_recycled(last))
        });
        let yields: Vec<(ItemId, f64, f64)> = yields.collect();
        let each = weights.cost * (run.unit_cost - network.stock_of(run.item).holding_cost * periods_left)
            + weights.co2 * run.co2_kg;
        let is_set_up = self.plan.run_units(network, period, id) > 0;
        let setup = if is_set_up { 0.0 } else { weights.cost * run.setup_cost };
        let gain = |cores: f64| {
            let of_material = yields.iter().map(|&(item, units, lack)| {
                let (urgency, used) =
                    (WORTH_OF_URGENCY.powi(pass.urgency[item] as i32), lack.min(units * cores));
                used * self.prices.of_material[item][period] * urgency
                    - (units * cores - used) * self.prices.holding(item) * periods_left
            });
            of_material.sum::<f64>() - cores * each - setup
        };
        let sizes = yields.iter().map(|&(_, units, lack)| units_for(lack, units).min(most));
        let gains = sizes.filter(|&cores| cores > 0.0).map(|cores| (gain(cores), cores));
        gains.fold((0.0, 0.0), |best, next| if next.0 > best.0 { next } else { best }).1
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

    /// Gives a component's runs their material, recycled first. A run that lacks some is cut.
    pub fn release(&mut self, item: ItemId, shop: &Shop) {
        let account = &self.accounts[item];
        let (spare, mut used, mut spare_used) = (account.spare(Material::Recycled), [0.0; 2], 0.0);
        for (period, runs) in shop.runs[item].iter().enumerate() {
            let mut take = |material: Material, wish: f64| {
                let kind = material as usize;
                let units = wish.min(whole_below(account.supplied[kind][period] - used[kind])).max(0.0);
                used[kind] += units;
                units
            };
            let particular = runs.iter().filter(|run| run.material.is_some());
            for run in particular.chain(runs.iter().filter(|run| run.material.is_none())) {
                let recycled = match run.material {
                    Some(Material::New) => 0.0,
                    Some(Material::Recycled) => take(Material::Recycled, run.units),
                    None => take(Material::Recycled, run.units.min(whole_below(spare[period] - spare_used))),
                };
                spare_used += if run.material.is_none() { recycled } else { 0.0 };
                let new = if run.material == Some(Material::Recycled) {
                    0.0
                } else {
                    take(Material::New, run.units - recycled)
                };
                self.plan.set_run(
                    self.netting.network,
                    period,
                    run.id,
                    (new + recycled) as u64,
                    recycled as u64,
                );
            }
        }
    }
}
