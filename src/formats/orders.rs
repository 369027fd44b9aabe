//! A plan as files for the people who carry it out.

use super::{currency, workbook};
use crate::fuzzy::Goals;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::purchase_orders::{self, OrderLine, PurchaseOrder};
use crate::report::sheets::{self, Entry, Sheet};
use crate::text;
use time::{Date, OffsetDateTime};

/// By the clock of the machine that the command line runs on.
pub fn today() -> Date {
    OffsetDateTime::now_local().unwrap_or_else(|_| OffsetDateTime::now_utc()).date()
}

/// `certainty` says how good the plan is known to be, and `date` is that of the purchase orders.
pub fn to_workbook(
    network: &Network,
    goals: &Goals,
    plan: &CheckedPlan,
    certainty: &str,
    date: Date,
) -> Result<Vec<u8>, String> {
    let mut summary = sheets::goals(network, goals, plan);
    let line = |name: &str, value: Entry| vec![Entry::text(name), value];
    let leading = [
        line("Scenario", Entry::text(&network.plant.order.name)),
        line("Products planned for", Entry::amount(network.demand)),
        line("Status", Entry::text(certainty)),
        line(
            "Overall satisfaction",
            goals.known_satisfaction(plan.objectives()).map_or(Entry::Empty, Entry::Share),
        ),
    ];
    let score = (!goals.is_max_min() && !goals.lack_a_curve()).then(|| {
        line(
            &format!("{} score", goals.operator.method.title()),
            Entry::score(goals, goals.score(plan.objectives())),
        )
    });
    summary.rows.splice(..0, leading.into_iter().chain(score));
    (summary.title, summary.header[0]) = (workbook::PLAN_SHEETS[0].into(), "Item".into());
    let orders = purchase_orders(network, plan, date);
    workbook::sheets(&[vec![summary], sheets::for_a_workbook(network, plan), vec![orders]].concat())
}

/// The lines of every supplier's order, each order followed by its total.
pub fn purchase_orders(network: &Network, plan: &CheckedPlan, today: Date) -> Sheet {
    let currency = network.currency();
    let decimals = purchase_orders::money_decimals(currency);
    let mut rows = Vec::new();
    for order in purchase_orders::of_plan(network, plan.statement(), today) {
        let total = OrderLine { item: "Total".into(), goods: None, amount: order.total, due: order.due };
        for line in order.lines.iter().chain([&total]) {
            let goods = line.goods.as_ref();
            let quoted = goods.and_then(|goods| Some((goods.quote.as_ref()?, goods.unit_price)));
            rows.push(vec![
                Entry::text(&order.supplier),
                Entry::text(&line.item),
                Entry::text_if_any(goods.and_then(|goods| goods.material)),
                goods.map_or(Entry::Empty, |goods| Entry::units(goods.units)),
                goods.map_or(Entry::Empty, |goods| price(goods.unit_price)),
                Entry::Number(line.amount, decimals),
                Entry::date(Some(order.date)),
                Entry::date(goods.map_or(order.order_by, |goods| goods.order_by)),
                Entry::date(line.due),
                Entry::text_if_any(goods.and_then(|goods| goods.description.as_deref())),
                Entry::text(&order.number),
                Entry::text_if_any(goods.map(|goods| &*goods.unit)),
                quoted.map_or(Entry::Empty, |(quote, converted)| price(quote.price(converted))),
                Entry::text_if_any(quoted.map(|(quote, _)| &*quote.currency)),
            ]);
        }
    }
    let [price, amount] =
        ["Unit price", "Amount"].map(|name| format!("{name} ({currency})").replace(" ()", ""));
    let leading =
        ["Supplier", "Item", "Material", "Quantity", &price, &amount, "Order date", "Order by", "Due"];
    let header =
        [&leading[..], &["Description", "Order number", "Unit", "Quoted price", "Quoted in"]].concat();
    Sheet::new(workbook::PLAN_SHEETS[1], &header, rows)
}

/// One row for each line, with all that its order says and no totals, for a planning system to import.
pub fn flat(network: &Network, plan: &CheckedPlan, today: Date) -> Sheet {
    let header = "order_number,line,order_date,supplier,kind,item,description,material,quantity,unit,unit_price,amount,\
        currency,order_by,due,buyer";
    let mut rows = Vec::new();
    for order in
        purchase_orders::of_plan(network, plan.statement(), today).iter().map(PurchaseOrder::as_quoted)
    {
        for (line, position) in order.lines.iter().zip(1..) {
            let goods = line.goods.as_ref();
            rows.push(vec![
                Entry::text(&order.number),
                Entry::whole(f64::from(position)),
                Entry::date(Some(order.date)),
                Entry::text(&order.supplier),
                Entry::text(if goods.is_some() { "goods" } else { "fee" }),
                Entry::text_if_any(goods.map(|_| &*line.item)),
                Entry::text_if_any(goods.map_or(Some(&*line.item), |goods| goods.description.as_deref())),
                Entry::text_if_any(goods.and_then(|goods| goods.material)),
                Entry::units(goods.map_or(1.0, |goods| goods.units)),
                Entry::text_if_any(goods.map(|goods| &*goods.unit)),
                price(goods.map_or(line.amount, |goods| goods.unit_price)),
                price(line.amount),
                Entry::Text(currency::code(&order.currency)),
                Entry::date(goods.map_or(order.order_by, |goods| goods.order_by)),
                Entry::date(line.due),
                Entry::text_if_any(network.plant.order.buyer_name.as_deref()),
            ]);
        }
    }
    Sheet::new("Order lines", &header.split(',').collect::<Vec<_>>(), rows)
}

fn price(price: f64) -> Entry {
    Entry::Number(price, text::price_decimals(price))
}
