//! Purchases that have been ordered leave the plan, and enter the scenario as what is expected.

use crate::editor::Work;
use crate::network::{Network, StockId};
use crate::plan::purchase_orders::{Goods, PurchaseOrder};
use crate::plan::{Plan, TOLERANCE};
use crate::scenario::{Cell, Material, Names, OpenOrder, Table};
use crate::text;
use time::Date;

/// Stock keeps this many decimals, which drops round-off and nothing else.
const DECIMALS: i32 = 9;

pub(super) fn tidy(units: f64) -> f64 {
    if units < TOLERANCE { 0.0 } else { text::rounded(units, -DECIMALS, f64::round) }
}

impl Work {
    pub(super) fn change(&mut self, cell: Cell, period: usize, change: impl FnOnce(f64) -> Option<f64>) {
        let mut values = self.by_period(cell);
        values[period] = change(values[period].unwrap_or(0.0));
        self.set_by_period(cell, values);
    }

    /// `network` is this work's, and `lots` its plan, which loses the order's lines.
    pub(super) fn book(&mut self, network: &Network, order: &PurchaseOrder, lots: &mut Plan) {
        let names = Names::of(&network.plant);
        for (goods, due) in order.lines.iter().filter_map(|line| Some((line.goods.as_ref()?, line.due))) {
            let (offer, lot) = (&network.offers[goods.offer], (goods.period, goods.offer));
            let (item, good) =
                (network.goods(goods.offer), tidy(goods.units * network.terms[lot].good_share));
            lots.purchases[lot] = 0.0;
            self.change(goods.offer.origin().cell("locked_units"), goods.period, |_| None);
            let is_one_item =
                names.among(&[Table::Products, Table::Components, Table::Cores], item).count() == 1;
            match due.filter(|&due| is_one_item && falls_after_the_period_before(network, due, goods.period))
            {
                Some(due) => self.plant().open_orders.push(OpenOrder {
                    item: item.into(),
                    units: Some(good),
                    due: due.to_string(),
                    material: Some(offer.material).filter(|&material| material == Material::Recycled),
                    supplier: Some(order.supplier.clone()),
                    reference: Some(order.number.clone()),
                    unit_cost: Some(goods.unit_price),
                    placed_on: Some(order.date.to_string()),
                    ..OpenOrder::default()
                }),
                None => {
                    self.expect(network, (offer.into, offer.material), goods.period, good);
                    self.use_up(network, goods);
                }
            }
        }
    }

    /// Good units that will enter a stock whatever the next plan.
    pub(super) fn expect(
        &mut self,
        network: &Network,
        (stock, material): (StockId, Material),
        period: usize,
        good: f64,
    ) {
        let item = &network.items[network.stocks[stock].item];
        let key = match material {
            _ if item.is_taken_apart => "returns",
            _ if item.level == 0 || item.intake(material) != stock => "in_progress",
            Material::New => "receipts",
            Material::Recycled => "recycled_receipts",
        };
        self.change(item.origin.cell(key), period, |units| Some(tidy(units + good)));
    }

    /// Receipts name no offer, so its limits for that period are lowered, lest it be ordered twice.
    fn use_up(&mut self, network: &Network, goods: &Goods) {
        let (terms, origin) = (&network.terms[(goods.period, goods.offer)], goods.offer.origin());
        let left = tidy(terms.max_units - goods.units);
        if terms.committed || left < terms.least_units() {
            self.change(origin.cell("min_units"), goods.period, |_| Some(0.0));
            self.change(origin.cell("max_units"), goods.period, |_| Some(0.0));
        } else if left.is_finite() {
            self.change(origin.cell("max_units"), goods.period, |_| Some(left));
        }
    }
}

/// Not so without a start date, or where periods are shorter than a day.
fn falls_after_the_period_before(network: &Network, due: Date, period: usize) -> bool {
    network
        .plant
        .days_until(due)
        .is_some_and(|day| period == 0 || day > network.due_days[period - 1] + TOLERANCE)
}
