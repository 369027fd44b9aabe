//! One offer's lot, with its sizes, packs, prices, fees and delivery.

use super::programme::{Sum, Var};
use super::rules::{Builder, whole_below};
use crate::network::by_stage::{OfferTerms, Trucks};
use crate::plan::TOLERANCE;
use crate::plan::by_stage::statement::Line;
use crate::scenario::{PriceBreak, Table};

impl Builder<'_> {
    /// Returns the units bought, and the order's binary if it has one. No plan needs more than `most_material` good ones.
    pub fn purchase(&mut self, row: usize, most_material: f64) -> (Var, Option<Var>) {
        let terms = &self.network.in_period(&self.network.offer_terms, self.period)[row];
        let OfferTerms {
            material: _,
            unit_cost,
            ref price_breaks,
            order_cost,
            fee_of,
            co2_kg,
            good_share,
            lead_days,
            trucks,
            pack_units,
            min_units,
            max_units,
            committed,
            locked_units,
        } = *terms;
        let (own_name, due) =
            (self.name("", Table::Offers, row), self.network.due_days(self.period) + TOLERANCE);
        let name = |role: &str| format!("{role}{own_name}");
        let committed = committed
            && !(self.network.plant.has_calendar() && Line::smallest_purchase(row, terms).days > due);
        let rounded_up = |units: f64| pack_units * ((units - TOLERANCE) / pack_units).ceil().max(0.0);

        // Past what is needed and past the last break, more is only dearer.
        let least = locked_units.unwrap_or(rounded_up(min_units));
        let last_break = price_breaks.last().map_or(0.0, |step| step.from_units);
        let sensible = rounded_up((most_material / good_share).ceil().max(last_break)).max(least);
        let in_time = match (due - lead_days, trucks) {
            (..0.0, _) => 0.0,
            (days_left, Some(Trucks { units, days, are_whole })) if days > 0.0 => {
                units * if are_whole { (days_left / days).floor() } else { days_left / days }
            }
            _ => f64::INFINITY,
        };
        let most = pack_units * (sensible.min(whole_below(max_units)).min(in_time) / pack_units).floor();

        let lot = self.programme.whole(&name("buy"), most);
        self.totals.co2 += co2_kg * lot;
        self.lock(Table::Offers, row, lot.into(), locked_units);
        if pack_units > 1.0 {
            let packs = self.programme.whole(&name("packs"), most / pack_units);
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
        match ordered.filter(|_| !price_breaks.is_empty()) {
            Some(ordered) => {
                let steps = [&[PriceBreak { from_units: 0.0, unit_cost }], &price_breaks[..]].concat();
                let steps = steps.iter().map(|step| (rounded_up(step.from_units).max(least), step.unit_cost));
                self.prices(row, lot, ordered, &steps.collect::<Vec<_>>());
            }
            None => self.totals.cost += unit_cost * lot,
        }

        let longest = if most > 0.0 { Line::purchase(row, terms, most) } else { Line::default() };
        match trucks {
            Some(Trucks { units, days: each, are_whole: true }) => {
                let trucks = self.programme.whole(&name("trucks"), longest.trucks);
                self.programme.at_most(&name("load"), lot, units * trucks);
                days += each * trucks;
            }
            Some(Trucks { units, days: each, are_whole: false }) => days += each / units * lot,
            None => {}
        }
        self.programme.at_most(&name("delivery"), days, self.lead_time);
        self.longest_delivery = self.longest_delivery.max(longest.days);
        (lot, ordered)
    }

    /// A binary that pays a supplier's fee.
    fn fee(&mut self, row: usize) -> Var {
        self.fees[row].unwrap_or_else(|| {
            let paid = self.programme.binary(&self.name("supplier", Table::Suppliers, row));
            self.totals.cost += self.network.plant.suppliers[row].order_cost() * paid;
            *self.fees[row].insert(paid)
        })
    }

    /// An order is in one tier, which prices all its units. `tiers` has each one's least units and its price.
    fn prices(&mut self, row: usize, lot: Var, ordered: Var, tiers: &[(f64, f64)]) {
        let (mut units, mut choices) = (Sum::default(), Sum::default());
        for (index, &(least, price)) in tiers.iter().enumerate() {
            let most = tiers.get(index + 1).map_or(lot.most, |next| lot.most.min(next.0 - 1.0));
            if most < least.max(1.0) {
                continue;
            }
            let [in_tier, chosen, floor] = ["units", "on", "from"]
                .map(|role| self.name(&format!("tier{}_{role}", index + 1), Table::Offers, row));
            let in_tier = self.programme.real(&in_tier, most);
            let chosen = self.switch(&chosen, in_tier.into(), most, 0.0);
            self.programme.at_least(&floor, in_tier, least * chosen);
            self.totals.cost += price * in_tier;
            units += in_tier;
            choices += chosen;
        }
        self.programme.equal(&self.name("tiers", Table::Offers, row), units, lot);
        self.programme.equal(&self.name("one_tier", Table::Offers, row), choices, ordered);
    }
}
