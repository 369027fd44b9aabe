//! Suppliers and offers, with their terms in each period.

use super::Compiler;
use crate::network::{Network, Offer, OfferTerms, PerPeriod, Supplier, TOLERANCE, Trucks};
use crate::scenario::{self as table, Order, Record, Table};
use std::collections::HashMap;

impl Compiler<'_> {
    pub(super) fn offers(&mut self) {
        let plant = self.plant;
        let mut with_terms = HashMap::new();
        for row in &plant.suppliers {
            let supplier = Supplier { fee: row.order_cost(), min_order_value: row.min_order_value() };
            let has_terms = supplier.fee > 0.0 || supplier.min_order_value > 0.0;
            let id = self.network.suppliers.push(supplier);
            with_terms.extend(has_terms.then_some((&row.name, id)));
        }
        // A blank gets the highest, so that an unknown never wins as carbon-free.
        let mut highest_co2 = self.network.items.map(|_| 0.0_f64);
        let offers = plant.offers.iter().enumerate().map(|(row, offer)| {
            let item = self.item_named(Table::Offers, row, "component");
            highest_co2[item] = highest_co2[item].max(offer.co2_kg.unwrap_or(0.0));
            Offer {
                item,
                into: self.network.items[item].intake(offer.material()),
                material: offer.material(),
                fee_of: with_terms.get(&offer.supplier).copied(),
                is_co2_estimated: offer.co2_kg.is_none(),
            }
        });
        self.network.offers = offers.collect();
        let Network { offers, items, due_days, periods, terms, .. } = &mut self.network;
        offers.iter().for_each(|(id, offer)| items[offer.item].offers.push(id));
        let has_calendar = plant.has_calendar();
        *terms = PerPeriod::from_fn(*periods, offers, |period, id| {
            let row = plant.offers[id.index()].in_period(period);
            let terms = offer_terms(&row, highest_co2[offers[id].item], &plant.order);
            // A calendar excuses a commitment until its minimum can arrive. An order has no later chance.
            let is_excused = has_calendar && terms.least_days() > due_days[period] + TOLERANCE;
            OfferTerms { committed: terms.committed && !is_excused, ..terms }
        });
    }

    /// An order that was placed from a plan has met its offer's commitment, and counts towards its maximum.
    pub(super) fn placed_orders(&mut self) {
        let plant = self.plant;
        for (row, order) in plant.open_orders.iter().enumerate().filter(|order| order.1.placed_on.is_some()) {
            let Some(lot) = self.network.open_orders[row].zip(self.network.offer_of_open_order(row)) else {
                continue;
            };
            let terms = &mut self.network.terms[lot];
            terms.committed = false;
            let left = terms.max_units - order.units() / terms.good_share;
            match terms.locked_units {
                None if left + TOLERANCE < terms.least_units() => terms.locked_units = Some(0.0),
                None => terms.max_units = left,
                Some(_) => {}
            }
        }
    }
}

fn offer_terms(offer: &table::Offer, estimated_co2: f64, order: &Order) -> OfferTerms {
    let table::Offer { co2_kg, truck_units, locked_units, ref price_breaks, .. } = *offer;
    OfferTerms {
        unit_cost: offer.unit_cost(),
        price_breaks: price_breaks.clone(),
        order_cost: offer.order_cost(),
        co2_kg: co2_kg.unwrap_or(estimated_co2),
        good_share: 1.0 - offer.defect_rate(),
        lead_days: offer.lead_days(),
        trucks: truck_units.map(|units| Trucks {
            units,
            days: offer.truck_days(),
            are_whole: order.whole_trucks(),
        }),
        pack_units: offer.pack_units(),
        min_units: offer.min_units(),
        max_units: offer.max_units(),
        committed: offer.committed(),
        locked_units,
    }
}
