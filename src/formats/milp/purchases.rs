//! One offer's lot, with its sizes, packs, prices, fees and delivery.

use super::programme::{Sum, Var};
use super::rules::Builder;
use crate::network::{Activity, Offer, OfferId, OfferTerms, SupplierId, TOLERANCE, Trucks};
use crate::scenario::PriceBreak;

impl Builder<'_> {
    pub fn purchase(&mut self, id: OfferId) {
        let (network, period) = (self.network, self.period);
        let Offer { item, into, material, fee_of, is_co2_estimated: _ } = network.offers[id];
        let terms @ &OfferTerms {
            unit_cost,
            ref price_breaks,
            order_cost,
            co2_kg,
            good_share,
            lead_days,
            trucks,
            pack_units,
            min_units,
            max_units: _,
            committed,
            locked_units,
        } = &network.terms[(period, id)];
        let own_name = self.name("", id.index(), &network.key(Activity::Purchase(id)));
        let name = |role: &str| format!("{role}{own_name}");

        let least = locked_units.unwrap_or(terms.in_packs(min_units));
        let needed = terms.in_packs(self.limits.of[(period, item)].bought / good_share);
        let sensible = needed.max(self.limits.unneeded_units(period, id));
        let most = sensible.min(terms.most_units(network.due_days[period]));

        let lot = match pack_units.fract() {
            0.0 => self.programme.whole(&name("buy"), most),
            _ => self.programme.real(&name("buy"), most),
        };
        self.totals.co2 += co2_kg * lot;
        self.lock(&name("lock_offer"), lot.into(), locked_units);
        if pack_units != 1.0 {
            let packs = self.programme.whole(&name("packs"), (most / pack_units).round());
            self.programme.equal(&name("in_packs"), lot, pack_units * packs);
        }
        if committed && least > 0.0 {
            self.programme.at_least(&name("minimum"), lot, least);
        }
        let has_gap = !committed && least > pack_units;
        let needs_switch =
            has_gap || order_cost > 0.0 || lead_days > 0.0 || fee_of.is_some() || !price_breaks.is_empty();
        let ordered = needs_switch.then(|| self.switch(&name("order"), lot.into(), most, order_cost));
        let mut days = Sum::default();
        if let Some(ordered) = ordered {
            if has_gap {
                self.programme.at_least(&name("minimum"), lot, least * ordered);
            }
            if let Some(supplier) = fee_of {
                let fee = self.fee(supplier);
                self.programme.at_most(&name("supplied"), ordered, fee);
            }
            days += lead_days * ordered;
        }
        let value = match ordered.filter(|_| !price_breaks.is_empty()) {
            Some(ordered) => {
                let steps = [&[PriceBreak { from_units: 0.0, unit_cost }], &price_breaks[..]].concat();
                let steps =
                    steps.iter().map(|step| (terms.in_packs(step.from_units).max(least), step.unit_cost));
                self.prices(&own_name, (lot, pack_units), ordered, &steps.collect::<Vec<_>>())
            }
            None => unit_cost * lot,
        };
        if let Some(supplier) = fee_of {
            self.order_values[supplier] += value.clone();
        }
        self.totals.cost += value;

        match trucks {
            Some(Trucks { units, days: each, are_whole: true }) => {
                let trucks = self.programme.whole(&name("trucks"), terms.trucks_for(most));
                self.programme.at_most(&name("load"), lot, units * trucks);
                days += each * trucks;
            }
            Some(Trucks { units, days: each, are_whole: false }) => days += each / units * lot,
            None => {}
        }
        self.programme.at_most(&name("delivery"), days, self.lead_time);
        if most > 0.0 {
            self.longest_delivery = self.longest_delivery.max(terms.days_for(most));
        }
        self.accounts[into].movements[period].give(good_share * lot, ordered, Some(material));
    }

    /// A binary that pays a supplier's fee.
    fn fee(&mut self, supplier: SupplierId) -> Var {
        self.fees[supplier].unwrap_or_else(|| {
            let paid = self.programme.binary(&self.name(
                "supplier",
                supplier.index(),
                &[self.network.supplier_name(supplier)],
            ));
            self.totals.cost += self.network.suppliers[supplier].fee * paid;
            *self.fees[supplier].insert(paid)
        })
    }

    /// An order is in one tier, which prices all its units. `tiers` has each one's least units and its price.
    /// Returns what the goods come to.
    fn prices(&mut self, own_name: &str, (lot, pack): (Var, f64), ordered: Var, tiers: &[(f64, f64)]) -> Sum {
        let [mut units, mut choices, mut value] = std::array::from_fn(|_| Sum::default());
        for (index, &(least, price)) in tiers.iter().enumerate() {
            let most = tiers.get(index + 1).map_or(lot.most, |next| lot.most.min(next.0 - pack));
            if most + TOLERANCE < least.max(pack) {
                continue;
            }
            let [in_tier, chosen, floor] =
                ["units", "on", "from"].map(|role| format!("tier{}_{role}{own_name}", index + 1));
            let in_tier = self.programme.real(&in_tier, most);
            let chosen = self.switch(&chosen, in_tier.into(), most, 0.0);
            self.programme.at_least(&floor, in_tier, least * chosen);
            value += price * in_tier;
            units += in_tier;
            choices += chosen;
        }
        self.programme.equal(&format!("tiers{own_name}"), units, lot);
        self.programme.equal(&format!("one_tier{own_name}"), choices, ordered);
        value
    }
}
