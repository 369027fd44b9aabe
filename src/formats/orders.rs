//! A plan as files for the people who carry it out.

use super::workbook;
use crate::fuzzy::Goals;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::purchase_orders::{self, OrderLine};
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
pub fn purchase_orders(network: &Network, plan: &CheckedPlan, date: Date) -> Sheet {
    let (currency, date) = (network.currency(), purchase_orders::first_day(network, date));
    let decimals = purchase_orders::money_decimals(currency);
    let mut rows = Vec::new();
    for order in purchase_orders::of_plan(network, plan, date) {
        let total = OrderLine { item: "Total".into(), goods: None, amount: order.total };
        for line in order.lines.iter().chain([&total]) {
            let goods = line.goods.as_ref();
            rows.push(vec![
                Entry::text(&order.supplier),
                Entry::text(&line.item),
                goods.and_then(|goods| goods.material).map_or(Entry::Empty, Entry::text),
                goods.map_or(Entry::Empty, |goods| Entry::units(goods.units)),
                goods.map_or(Entry::Empty, |goods| {
                    Entry::Number(goods.unit_price, text::price_decimals(goods.unit_price))
                }),
                Entry::Number(line.amount, decimals),
                Entry::date(Some(date)),
                Entry::date(goods.map_or(order.order_by, |goods| goods.order_by)),
                Entry::date(goods.map_or(order.due, |goods| goods.due)),
                goods.and_then(|goods| goods.description.as_deref()).map_or(Entry::Empty, Entry::text),
            ]);
        }
    }
    let [price, amount] =
        ["Unit price", "Amount"].map(|name| format!("{name} ({currency})").replace(" ()", ""));
    let header = [
        "Supplier",
        "Item",
        "Material",
        "Quantity",
        &price,
        &amount,
        "Order date",
        "Order by",
        "Due",
        "Description",
    ];
    let width = header.len() - usize::from(rows.iter().all(|row| row.last() == Some(&Entry::Empty)));
    rows.iter_mut().for_each(|row| row.truncate(width));
    Sheet::new(workbook::PLAN_SHEETS[1], &header[..width], rows)
}
