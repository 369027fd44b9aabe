//! What lots weigh in cost and CO₂ together, and the going price of each component's material.

use super::{Needs, Netting, Pass};
use crate::network::{ItemId, OfferId, Per};
use crate::solver::calendar::model::{Piece, Slot};
use crate::solver::calendar::planes::Plane;
use crate::solver::lot::Lot;
use crate::solver::range::Range;
use crate::sorting::Sort;

/// A supplier's fee is often shared with other orders, so the first of them counts only this much of it.
const SHARE_OF_A_FEE: f64 = 0.5;
/// Material that the offers cannot bring is taken to be this many times dearer than the dearest that they can.
const SCARCITY: f64 = 100.0;

/// One price tier of an offer in one period, with the numbers of packs that are allowed in it.
#[derive(Clone, Copy)]
pub struct Tier {
    /// Its period and its offer.
    pub lot: (usize, OfferId),
    pub sizes: Range,
    pub fee: Option<u32>,
}

pub struct Prices<'a> {
    netting: &'a Netting<'a>,
    pub weights: Plane,
    surcharge_on_new: f64,
    /// By period: what a further good unit weighs in a lot of a sensible size.
    pub of_material: Per<ItemId, Vec<f64>>,
}

impl<'a> Prices<'a> {
    pub(super) fn new(netting: &'a Netting, pass: &Pass) -> Self {
        let Pass { weights, surcharge_on_new, .. } = *pass;
        Self { netting, weights, surcharge_on_new, of_material: netting.network.items.map(|_| Vec::new()) }
    }

    pub fn add(&mut self, items: &[ItemId], needs: &Needs) {
        for &item in items {
            let periods = 0..self.netting.model.periods;
            self.of_material[item] =
                periods.map(|period| self.going_price(item, period, &needs[item])).collect();
        }
        let dearest =
            items.iter().flat_map(|&item| &self.of_material[item]).filter(|price| price.is_finite());
        let scarce = SCARCITY * dearest.fold(1.0, |most, &price| price.max(most));
        for &item in items {
            self.of_material[item].iter_mut().for_each(|price| *price = price.min(scarce));
        }
    }

    pub fn tiers(&self, item: ItemId, period: usize) -> impl Iterator<Item = Tier> + use<'a> {
        let Netting { model, ranges, .. } = *self.netting;
        model.items[item.index()].pieces[period].iter().filter_map(move |piece| {
            let Piece { slot: Slot::Purchase(lot), switch, base, extra, fee, .. } = *piece else {
                return None;
            };
            let sizes = Range { low: base.max(1.0), high: base + ranges[extra as usize].high };
            let is_open = !sizes.is_empty() && switch.is_none_or(|switch| ranges[switch as usize].high > 0.0);
            is_open.then_some(Tier { lot, sizes, fee })
        })
    }

    /// Of a unit for a period.
    pub fn holding(&self, item: ItemId) -> f64 {
        self.weights.cost * self.netting.network.stock_of(item).holding_cost
    }

    pub fn of_fee(&self, fee: Option<u32>) -> f64 {
        let cost = fee.map_or(0.0, |fee| self.netting.model.variables[fee as usize].cost);
        SHARE_OF_A_FEE * self.weights.cost * cost
    }

    pub fn of_order(&self, lot: &Lot, packs: f64) -> f64 {
        self.with_surcharge(lot, self.weights.cost * lot.cost_of(packs) + self.weights.co2 * lot.co2 * packs)
    }

    /// Of one more good unit in an order of so many packs.
    pub fn of_unit(&self, lot: &Lot, packs: f64) -> f64 {
        self.with_surcharge(lot, self.weights.cost * lot.cost_a_unit(packs) + self.weights.co2 * lot.co2)
            / lot.rate
    }

    fn with_surcharge(&self, lot: &Lot, price: f64) -> f64 {
        if lot.is_recycled() { price } else { (1.0 + self.surcharge_on_new) * price }
    }

    /// The offers fill a usual period's need from the cheapest on, each with its economic order quantity. The
    /// last of them sets the price. Infinite if they cannot fill it.
    fn going_price(&self, item: ItemId, period: usize, needs: &[f64]) -> f64 {
        let (holding, all) = (self.holding(item), needs[needs.len() - 1].max(1.0));
        let usual = all / needs.len() as f64;
        let left = (all - if period == 0 { 0.0 } else { needs[period - 1].max(0.0) }).max(usual);
        // For each offer: its lot, its lowest price, and the most that it brings.
        let mut offers: Vec<((usize, OfferId), f64, f64)> = Vec::new();
        for tier in self.tiers(item, period) {
            let (lot, fee) = (&self.netting.model.offers[tier.lot], self.of_fee(tier.fee));
            let economic = (2.0 * (self.weights.cost * lot.fixed_cost + fee) * usual / holding).sqrt();
            let packs =
                (economic.min(left).max(usual) / lot.rate).ceil().clamp(tier.sizes.low, tier.sizes.high);
            let good = packs * lot.rate;
            let held = holding * ((good / usual).min(needs.len() as f64) - 1.0).max(0.0) / 2.0;
            let (price, most) =
                ((self.of_order(lot, packs) + fee) / good.min(left) + held, tier.sizes.high * lot.rate);
            match offers.last_mut().filter(|last| last.0 == tier.lot) {
                Some(last) => *last = (tier.lot, last.1.min(price), most),
                None => offers.push((tier.lot, price, most)),
            }
        }
        offers.sort_with(|a, b| a.1.total_cmp(&b.1));
        let mut brought = 0.0;
        let fills = |offer: &&((usize, OfferId), f64, f64)| {
            brought += offer.2;
            brought >= usual
        };
        offers.iter().find(fills).map_or(f64::INFINITY, |offer| offer.1)
    }
}
