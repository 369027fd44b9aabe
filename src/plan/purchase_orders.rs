//! A plan's purchases as one order for each supplier, with the dates that they must meet. Of a calendar,
//! they are the purchases that must be placed in its first period.

use super::TOLERANCE;
use super::statement::{Purchase, Statement};
use crate::network::{Network, OfferId};
use crate::scenario::read_date;
use crate::sorting::Sort;
use crate::text;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use time::Date;

/// Currencies whose amounts have no cents, and those that count in thousandths, by ISO 4217.
const WHOLE_CURRENCIES: &str = "¥ JPY ₩ KRW ₫ VND CLP ISK BIF DJF GNF KMF PYG RWF UGX VUV XAF XOF XPF";
const CURRENCIES_IN_THOUSANDTHS: &str = "BHD IQD JOD KWD LYD OMR TND";

#[derive(Clone, Debug, PartialEq)]
pub struct PurchaseOrder {
    /// It stays the same while the plan changes, and no open order has it.
    pub number: String,
    pub supplier: String,
    pub date: Date,
    pub currency: String,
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
    /// A fee's is that of its delivery.
    pub due: Option<Date>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Goods {
    pub offer: OfferId,
    pub period: usize,
    pub description: Option<String>,
    /// Absent for a core, which is neither new nor recycled.
    pub material: Option<&'static str>,
    pub units: f64,
    pub unit: String,
    pub unit_price: f64,
    /// Absent if it is quoted in the order's currency.
    pub quote: Option<Quote>,
    pub order_by: Option<Date>,
}

/// A supplier's currency, and what one of it is in the scenario's.
#[derive(Clone, Debug, PartialEq)]
pub struct Quote {
    pub currency: String,
    pub rate: f64,
}

impl Quote {
    pub fn price(&self, converted: f64) -> f64 {
        text::to_decimals(converted / self.rate, 6)
    }
}

pub fn money_decimals(currency: &str) -> usize {
    let is_among = |list: &str| list.split(' ').any(|own| own.eq_ignore_ascii_case(currency));
    match () {
        () if is_among(WHOLE_CURRENCIES) => 0,
        () if is_among(CURRENCIES_IN_THOUSANDTHS) => 3,
        () => 2,
    }
}

impl PurchaseOrder {
    pub fn goods(&self) -> impl Iterator<Item = &Goods> {
        self.lines.iter().flat_map(|line| &line.goods)
    }

    fn with_total(mut self) -> Self {
        let decimals = money_decimals(&self.currency);
        self.lines.iter_mut().for_each(|line| line.amount = text::to_decimals(line.amount, decimals));
        Self { total: text::to_decimals(self.lines.iter().map(|line| line.amount).sum(), decimals), ..self }
    }

    /// As its supplier gets it: in the currency that all its goods are quoted in, if there is one.
    pub fn as_quoted(&self) -> Self {
        let mut order = self.clone();
        let Ok(Some(first)) =
            self.goods().map(|goods| goods.quote.as_ref().map(|quote| &quote.currency)).all_equal_value()
        else {
            return order;
        };
        let mut rate = 1.0;
        // Fees follow the goods.
        for OrderLine { goods, amount, .. } in &mut order.lines {
            match goods.as_mut().and_then(|goods| Some((goods.quote.take()?, goods))) {
                Some((quote, goods)) => {
                    rate = quote.rate;
                    goods.unit_price = quote.price(goods.unit_price);
                    *amount = goods.unit_price * goods.units;
                }
                None => *amount /= rate,
            }
        }
        Self { currency: first.clone(), ..order }.with_total()
    }
}

/// The day in which the moment falls that is `days` after the start of `date`.
pub fn days_after(date: Date, days: f64) -> Option<Date> {
    let whole_days = (days.max(0.0) + TOLERANCE) as i32;
    Date::from_julian_day(date.to_julian_day().checked_add(whole_days)?).ok()
}

/// Whether it would come too late if it were ordered after the first period.
pub fn cannot_wait(network: &Network, line: &Purchase) -> bool {
    line.period == 0 || line.order_by_day(network) < network.end_days[0] - TOLERANCE
}

/// Tells the purchases that cannot wait, and those that make up a supplier's minimum order value with them.
pub fn placed_now<'a>(network: &'a Network, statement: &Statement) -> impl Fn(&Purchase) -> bool + use<'a> {
    let delivery = |line: &Purchase| {
        let supplier = network.offers[line.id].fee_of?;
        (network.suppliers[supplier].min_order_value > 0.0).then_some((supplier, line.period))
    };
    let urgent = statement.purchases.iter().filter(|line| cannot_wait(network, line));
    let deliveries: HashSet<_> = urgent.filter_map(delivery).collect();
    move |line| cannot_wait(network, line) || delivery(line).is_some_and(|own| deliveries.contains(&own))
}

/// The day that a scenario's days count from: its calendar's first, or its order date, or else `today`.
pub fn first_day(network: &Network, today: Date) -> Date {
    let order_date = || read_date(network.plant.order.order_date.as_ref()?);
    network.plant.date_after(0.0).or_else(order_date).unwrap_or(today)
}

/// The first day on which anything can still be done. A calendar that has begun cannot go back to its start.
pub fn first_open_day(network: &Network, today: Date) -> Date {
    let first = first_day(network, today);
    if network.plant.date_after(0.0).is_some() {
        network.working_days.first_from(first.max(today))
    } else {
        first
    }
}

/// Always a working day.
pub fn order_by(network: &Network, line: &Purchase, today: Date) -> Option<Date> {
    days_after(first_day(network, today), line.order_by_day(network))
        .map(|date| network.working_days.first_from(date))
}

/// The day that the plan needs it, or if it is ordered too late for that, the first that it can come.
pub fn due(network: &Network, line: &Purchase, today: Date) -> Option<Date> {
    let needed = days_after(first_day(network, today), network.due_days[line.period]);
    needed.max(days_after(first_open_day(network, today), line.days))
}

/// "PO-270104-03": the first day, and the supplier's place in the offers. A further order gets "-2".
fn number(network: &Network, place: usize, today: Date) -> String {
    let day = first_day(network, today);
    let stem = format!("PO-{:02}{:02}{:02}-{:02}", day.year() % 100, day.month() as u8, day.day(), place + 1);
    let is_free = |number: &String| {
        network.plant.open_orders.iter().all(|order| order.reference.as_ref() != Some(number))
    };
    [stem.clone()]
        .into_iter()
        .chain((2..).map(|count| format!("{stem}-{count}")))
        .find(is_free)
        .unwrap_or_default()
}

fn goods_line(network: &Network, line: &Purchase, today: Date) -> OrderLine {
    let (offer, row) = (&network.offers[line.id], &network.plant.offers[line.id.index()]);
    let goods = Goods {
        offer: line.id,
        period: line.period,
        description: network.description(offer.item).map(String::from),
        material: (!network.items[offer.item].is_taken_apart).then(|| offer.material.key()),
        units: line.units,
        unit: network.unit(offer.item).into(),
        unit_price: line.unit_cost,
        quote: row.quoted_in.clone().zip(row.quoted_rate).map(|(currency, rate)| Quote { currency, rate }),
        order_by: order_by(network, line, today),
    };
    OrderLine {
        item: network.goods(line.id).into(),
        goods: Some(goods),
        amount: line.unit_cost * line.units,
        due: due(network, line, today),
    }
}

/// Of one supplier's purchases.
fn fee_lines(
    network: &Network,
    statement: &Statement,
    purchases: &[&Purchase],
    today: Date,
) -> Vec<OrderLine> {
    let fee_line = |item: String, amount: f64, with: &Purchase| OrderLine {
        item,
        goods: None,
        amount,
        due: due(network, with, today),
    };
    let order_costs = purchases.iter().filter(|line| line.fixed_cost > 0.0).map(|line| {
        let material = network.offers[line.id].material.key();
        fee_line(format!("Order cost, {} ({material})", network.goods(line.id)), line.fixed_cost, line)
    });
    let fee_of = network.offers[purchases[0].id].fee_of;
    let fees = statement.fees.iter().filter(|fee| Some(fee.supplier) == fee_of).filter_map(|fee| {
        let delivery = purchases.iter().find(|line| line.period == fee.period)?;
        Some(fee_line("Supplier’s fee".into(), fee.cost, delivery))
    });
    order_costs.chain(fees).collect()
}

/// In the order of the suppliers' names.
pub fn of_plan(network: &Network, statement: &Statement, today: Date) -> Vec<PurchaseOrder> {
    let is_placed_now = placed_now(network, statement);
    let supplier = |line: &Purchase| network.seller(line.id);
    let places: HashMap<&str, usize> = network.plant.supplier_names().into_iter().zip(0..).collect();
    let mut purchases: Vec<&Purchase> =
        statement.purchases.iter().filter(|line| is_placed_now(line)).collect();
    purchases
        .sort_with(|a, b| text::natural_order(supplier(a), supplier(b)).then(supplier(a).cmp(supplier(b))));
    let order = |purchases: &[&Purchase]| {
        let goods = purchases.iter().map(|line| goods_line(network, line, today));
        let lines: Vec<OrderLine> = goods.chain(fee_lines(network, statement, purchases, today)).collect();
        let order = PurchaseOrder {
            number: number(network, places[supplier(purchases[0])], today),
            supplier: supplier(purchases[0]).into(),
            date: first_open_day(network, today),
            currency: network.currency().into(),
            total: 0.0,
            order_by: purchases.iter().filter_map(|line| order_by(network, line, today)).min(),
            due: lines.iter().filter_map(|line| line.due).max(),
            lines,
        };
        order.with_total()
    };
    purchases.chunk_by(|a, b| supplier(a) == supplier(b)).map(order).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::CheckedPlan;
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

        let [order] = &of_plan(&network, plan.statement(), day(2027, Month::December, 27).unwrap())[..]
        else {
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
            of_plan(&network, plan.statement(), Date::MIN)[0].total
        };
        assert_eq!([total(file), total(&file.replace("200", "0"))], [200.0, 50.0]);
    }
}
