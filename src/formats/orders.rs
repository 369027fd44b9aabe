//! A plan as files for the people who carry it out.

use super::{csv, workbook};
use crate::fuzzy::Goals;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::purchase_orders::{self, OrderLine, PurchaseOrder};
use crate::plan::sheets::{self, Entry, PlanSheets, Sheet};
use crate::text;
use std::collections::HashMap;
use time::{Date, OffsetDateTime};

/// Columns of the purchases.
const UNIT_PRICE: usize = 4;
const CO2: usize = 10;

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
            if goals.lack_a_curve() {
                Entry::Empty
            } else {
                Entry::Share(goals.satisfaction(plan.objectives()))
            },
        ),
    ];
    let score = (!goals.is_max_min() && !goals.lack_a_curve()).then(|| {
        line(
            &format!("{} score", goals.operator.method.title()),
            Entry::score(goals, goals.score(plan.objectives())),
        )
    });
    summary.rows.splice(..0, leading.into_iter().chain(score));
    (summary.title, summary.header[0]) = ("Summary".into(), "Item".into());
    if !network.plant.is_single_order() {
        let orders = purchase_orders(network, plan, date);
        return workbook::sheets(&[vec![summary], sheets::by_period(network, plan), vec![orders]].concat());
    }
    let PlanSheets { stages, mut purchases, releases, machine_loads, assembly, stock } =
        sheets_for_files(network, plan);
    purchases.title = "Orders by supplier".into();
    let orders = purchase_orders(network, plan, date);
    workbook::sheets(&[summary, purchases, releases, assembly, stages, machine_loads, stock, orders])
}

fn date_entry(date: Option<Date>) -> Entry {
    date.map_or(Entry::Empty, |date| Entry::Text(date.to_string()))
}

/// The lines of every supplier's order, each order followed by its total.
pub fn purchase_orders(network: &Network, plan: &CheckedPlan, date: Date) -> Sheet {
    let (currency, date) = (&network.plant.order.currency, purchase_orders::first_day(network, date));
    let decimals = purchase_orders::money_decimals(currency);
    let mut rows = Vec::new();
    for order in purchase_orders::of_plan(network, plan, date) {
        let total = OrderLine { item: "Total".into(), goods: None, amount: order.total };
        for line in order.lines.iter().chain([&total]) {
            let goods = line.goods.as_ref();
            rows.push(vec![
                Entry::text(&order.supplier),
                Entry::text(&line.item),
                goods.map_or(Entry::Empty, |goods| Entry::text(goods.material)),
                goods.map_or(Entry::Empty, |goods| Entry::whole(goods.units)),
                goods.map_or(Entry::Empty, |goods| {
                    Entry::Number(goods.unit_price, text::price_decimals(goods.unit_price))
                }),
                Entry::Number(line.amount, decimals),
                date_entry(Some(date)),
                date_entry(goods.map_or(order.order_by, |goods| goods.order_by)),
                date_entry(goods.map_or(order.due, |goods| goods.due)),
            ]);
        }
    }
    let [price, amount] =
        ["Unit price", "Amount"].map(|name| format!("{name} ({currency})").replace(" ()", ""));
    let header =
        ["Supplier", "Item", "Material", "Quantity", &price, &amount, "Order date", "Order by", "Due"];
    Sheet::new("Purchase orders", &header, rows)
}

/// Programs find these files' columns by position, so the unit price goes after the stages' own.
fn sheets_for_files(network: &Network, plan: &CheckedPlan) -> PlanSheets {
    let mut sheets = sheets::of_plan(network, plan);
    sheets.purchases.header[UNIT_PRICE..=CO2].rotate_left(1);
    sheets.purchases.rows.iter_mut().for_each(|row| row[UNIT_PRICE..=CO2].rotate_left(1));
    sheets
}

/// Every lot on a line of one table, under the columns that its stage has. A purchase ends with the dates
/// and the total of the order that it is part of.
pub fn to_csv(network: &Network, plan: &CheckedPlan, date: Date, style: csv::Style) -> Vec<u8> {
    if !network.plant.is_single_order() {
        return csv::write(&sheets::lots_by_period(network, plan), style);
    }
    let PlanSheets { purchases, releases, assembly, .. } = sheets_for_files(network, plan);
    let figures = purchases.header[UNIT_PRICE..].iter().map(String::as_str);
    let header: Vec<&str> = ["Stage", "Where", "Component", "Material", "Units", "New", "Recycled"]
        .into_iter()
        .chain(figures)
        .chain(["Order date", "Order by", "Due", "Order total"])
        .collect();
    let orders = purchase_orders::of_plan(network, plan, date);
    let orders: HashMap<&String, &PurchaseOrder> =
        orders.iter().map(|order| (&order.supplier, order)).collect();
    let stages = [&purchases, &releases, &assembly];
    let lines = stages.iter().flat_map(|sheet| sheet.rows.iter().map(move |row| (sheet, row)));
    let rows = lines.map(|(sheet, row)| {
        let own =
            |name: &str| sheet.header.iter().position(|own| own == name).map(|column| row[column].clone());
        let released = || {
            if let [_, _, Entry::Number(new, _), Entry::Number(recycled, _), ..] = row[..] {
                Entry::whole(new + recycled)
            } else {
                Entry::Empty
            }
        };
        let of_order = |entry: &dyn Fn(&PurchaseOrder) -> Entry| match &row[0] {
            Entry::Text(supplier) if sheet.title == purchases.title => entry(orders[supplier]),
            _ => Entry::Empty,
        };
        let cell = |&name: &&str| match name {
            "Order date" => of_order(&|_| date_entry(Some(date))),
            "Order by" => of_order(&|order| date_entry(order.order_by)),
            "Due" => of_order(&|order| date_entry(order.due)),
            "Order total" => of_order(&|order| Entry::Number(order.total, 2)),
            "Stage" => Entry::text(&sheet.title),
            "Where" => row[0].clone(),
            "Units" => own(name).or(own("Started")).unwrap_or_else(released),
            _ => own(name).unwrap_or(Entry::Empty),
        };
        header.iter().map(cell).collect()
    });
    csv::write(&Sheet::new("Plan", &header, rows), style)
}
