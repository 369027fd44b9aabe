//! A plan's purchases as one order for each supplier, with the dates that they must meet. Of a calendar,
//! they are the purchases that must be placed in its first period.

use super::statement::Purchase;
use super::{CheckedPlan, TOLERANCE};
use crate::network::Network;
use crate::text;
use std::collections::HashSet;
use time::Date;

/// Currencies whose amounts have no cents.
const WHOLE_CURRENCIES: [&str; 8] = ["¥", "JPY", "₩", "KRW", "₫", "VND", "CLP", "ISK"];

#[derive(Clone, Debug, PartialEq)]
pub struct PurchaseOrder {
    pub supplier: String,
    pub lines: Vec<OrderLine>,
    /// The sum of its lines as they are written.
    pub total: f64,
    /// The last day on which its slowest line can be ordered. Dates are absent past the calendar's end.
    pub order_by: Option<Date>,
    /// That of its last line.
    pub due: Option<Date>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OrderLine {
    pub item: String,
    /// Absent for a fee.
    pub goods: Option<Goods>,
    /// Rounded to the currency's smallest coin.
    pub amount: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Goods {
    pub description: Option<String>,
    /// Absent for a core, which is neither new nor recycled.
    pub material: Option<&'static str>,
    pub units: f64,
    pub unit_price: f64,
    pub order_by: Option<Date>,
    pub due: Option<Date>,
}

pub fn money_decimals(currency: &str) -> usize {
    if WHOLE_CURRENCIES.contains(&currency) { 0 } else { 2 }
}

/// The day in which the moment falls that is `days` after the start of `date`.
fn days_after(date: Date, days: f64) -> Option<Date> {
    let whole_days = (days.max(0.0) + TOLERANCE) as i32;
    Date::from_julian_day(date.to_julian_day().checked_add(whole_days)?).ok()
}

/// Whether it would come too late if it were ordered after the first period.
pub fn cannot_wait(network: &Network, line: &Purchase) -> bool {
    line.period == 0 || line.order_by_day(network) < network.end_days[0] - TOLERANCE
}

/// Tells the purchases that cannot wait, and those that make up a supplier's minimum order value with them.
pub fn placed_now<'a>(network: &'a Network, plan: &CheckedPlan) -> impl Fn(&Purchase) -> bool + use<'a> {
    let delivery = |line: &Purchase| {
        let supplier = network.offers[line.id].fee_of?;
        (network.suppliers[supplier].min_order_value > 0.0).then_some((supplier, line.period))
    };
    let urgent = plan.statement().purchases.iter().filter(|line| cannot_wait(network, line));
    let deliveries: HashSet<_> = urgent.filter_map(delivery).collect();
    move |line| cannot_wait(network, line) || delivery(line).is_some_and(|own| deliveries.contains(&own))
}

/// The day that a scenario's days count from: its calendar's first, or else `today`.
pub fn first_day(network: &Network, today: Date) -> Date {
    network.plant.date_after(0.0).unwrap_or(today)
}

/// In the order of the suppliers' names. The scenario's days are counted from `date`.
pub fn of_plan(network: &Network, plan: &CheckedPlan, date: Date) -> Vec<PurchaseOrder> {
    let (statement, is_placed_now) = (plan.statement(), placed_now(network, plan));
    let supplier = |line: &Purchase| network.seller(line.id);
    let mut purchases: Vec<&Purchase> =
        statement.purchases.iter().filter(|line| is_placed_now(line)).collect();
    purchases
        .sort_by(|a, b| text::natural_order(supplier(a), supplier(b)).then(supplier(a).cmp(supplier(b))));
    let coin = -(money_decimals(network.currency()) as i32);
    let in_coins = |amount: f64| text::rounded(amount, coin, f64::round);
    let order = |purchases: &[&Purchase]| {
        let mut lines = Vec::new();
        for line in purchases {
            let goods = Goods {
                description: network.description(network.offers[line.id].item).map(String::from),
                material: (!network.items[network.offers[line.id].item].is_taken_apart)
                    .then(|| network.offers[line.id].material.key()),
                units: line.units,
                unit_price: line.unit_cost,
                order_by: days_after(date, line.order_by_day(network)),
                due: days_after(date, network.due_days[line.period]),
            };
            let amount = in_coins(line.cost - line.fixed_cost);
            lines.push(OrderLine { item: network.goods(line.id).into(), goods: Some(goods), amount });
        }
        let mut add_fee = |item, cost| lines.push(OrderLine { item, goods: None, amount: in_coins(cost) });
        for line in purchases.iter().filter(|line| line.fixed_cost > 0.0) {
            let material = network.offers[line.id].material.key();
            add_fee(format!("Order cost, {} ({material})", network.goods(line.id)), line.fixed_cost);
        }
        let fee_of = network.offers[purchases[0].id].fee_of;
        for fee in statement.fees.iter().filter(|fee| Some(fee.supplier) == fee_of) {
            if purchases.iter().any(|line| line.period == fee.period) {
                add_fee("Supplier’s fee".into(), fee.cost);
            }
        }
        let first_to_order = purchases.iter().map(|line| line.order_by_day(network)).fold(f64::MAX, f64::min);
        PurchaseOrder {
            supplier: supplier(purchases[0]).into(),
            total: in_coins(lines.iter().map(|line| line.amount).sum()),
            lines,
            order_by: days_after(date, first_to_order),
            due: days_after(date, network.due_days[purchases[purchases.len() - 1].period]),
        }
    };
    purchases.chunk_by(|a, b| supplier(a) == supplier(b)).map(order).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{plan_of, read};
    use time::Month;

    #[test]
    fn an_order_has_the_price_paid_its_fees_and_its_dates() {
        let file = r#"{"format": 1, "demand": 100, "due_days": 14,
            "components": [{"name": "Seal", "bought_ready": true}, {"name": "Shaft", "bought_ready": true}],
            "offers": [
                {"component": "Seal", "supplier": "Yard", "unit_cost": 1, "price_breaks": [[101, 0.333]], "lead_days": 2},
                {"component": "Shaft", "supplier": "Mill", "unit_cost": 9},
                {"component": "Shaft", "supplier": "Yard", "unit_cost": 7.5, "order_cost": 20, "lead_days": 10.5}],
            "suppliers": [{"name": "Mill", "order_cost": 99}, {"name": "Yard", "order_cost": 45}],
            "assemblers": [{"name": "Bench"}]}"#;
        let network = read(file).1;
        let lots = plan_of(&network, &[101, 0, 100], &[100]);
        let plan = CheckedPlan::new(&network, lots).unwrap();
        let day = |year, month, day| Date::from_calendar_date(year, month, day).ok();

        let [order] = &of_plan(&network, &plan, day(2027, Month::December, 27).unwrap())[..] else {
            panic!("one supplier is bought from")
        };
        let amounts: Vec<f64> = order.lines.iter().map(|line| line.amount).collect();
        assert_eq!((amounts, order.total), (vec![33.63, 750.0, 20.0, 45.0], 848.63));
        assert_eq!(order.lines[0].goods.as_ref().unwrap().order_by, day(2028, Month::January, 8));
        assert_eq!(
            (order.order_by, order.due),
            (day(2027, Month::December, 30), day(2028, Month::January, 10))
        );
        assert_eq!(days_after(Date::MAX, 1e12), None);
    }

    #[test]
    fn what_could_wait_is_ordered_now_if_it_makes_up_the_minimum_order_value() {
        let file = r#"{"format": 1, "calendar": {"periods": 3, "period_days": 7, "arrive_by_day": 0},
            "products": [{"name": "Ram", "demand": [0, 0, 5]}],
            "components": [{"name": "Seal", "bought_ready": true}, {"name": "Piston", "bought_ready": true}],
            "bill": [{"product": "Ram", "component": "Seal", "units": 1}, {"product": "Ram", "component": "Piston", "units": 1}],
            "offers": [
                {"component": "Seal", "supplier": "Yard", "unit_cost": 10, "lead_days": 10},
                {"component": "Piston", "supplier": "Yard", "unit_cost": 30, "lead_days": 3}],
            "suppliers": [{"name": "Yard", "min_order_value": 200}],
            "assemblers": [{"name": "Bench"}]}"#;
        let total = |file: &str| {
            let network = read(file).1;
            let plan =
                CheckedPlan::new(&network, plan_of(&network, &[0, 0, 0, 0, 5, 5], &[0, 0, 5])).unwrap();
            of_plan(&network, &plan, Date::MIN)[0].total
        };
        assert_eq!([total(file), total(&file.replace("200", "0"))], [200.0, 50.0]);
    }
}
