//! One supplier's purchase order, the same on the page and on paper.

use crate::plan::purchase_orders::{OrderLine, PurchaseOrder, money_decimals};
use crate::scenario::Order;
use crate::text;
use crate::ui::browser::dates;
use time::Date;
use yew::prelude::*;

const HEADER: [&str; 5] = ["Item", "Order by", "Quantity", "Unit price", "Amount"];

pub fn money(amount: f64, currency: &str) -> String {
    text::in_currency(&text::fixed(amount, money_decimals(currency)), currency)
}

fn day(date: Option<Date>) -> String {
    date.map_or("–".into(), dates::in_words)
}

fn row(cells: [String; 5]) -> Html {
    html! { <tr>for (column, cell) in cells.into_iter().enumerate() { <td class={(column > 1).then_some("number")}>{cell}</td> }</tr> }
}

pub fn view(of: &Order, order: &PurchaseOrder, date: Date, most_lines: usize) -> Html {
    let currency = &of.currency;
    let has_one_due_date =
        order.lines.iter().flat_map(|line| &line.goods).all(|goods| goods.due == order.due);
    let amount_only = |item: String, amount: f64| {
        row([item, String::new(), String::new(), String::new(), money(amount, currency)])
    };
    let line = |OrderLine { item, goods, amount }: &OrderLine| match goods {
        None => amount_only(item.clone(), *amount),
        Some(goods) => {
            let price = goods.unit_price;
            let price =
                if price.fract() == 0.0 { money(price, currency) } else { text::price(price, currency) };
            let due = if has_one_due_date { String::new() } else { format!(", due {}", day(goods.due)) };
            let description = goods.description.as_ref().map_or(String::new(), |text| format!(", {text}"));
            let material = goods.material.map_or(String::new(), |material| format!(" ({material})"));
            let item = format!("{item}{description}{material}{due}");
            row([item, day(goods.order_by), text::units(goods.units), price, money(*amount, currency)])
        }
    };
    let (lines, rest) = order.lines.split_at(most_lines.min(order.lines.len()));
    let facts = [
        ("For", of.name.clone()),
        ("Date", day(Some(date))),
        ("Order by", day(order.order_by)),
        (if has_one_due_date { "Due" } else { "Last due" }, day(order.due)),
    ];
    html! {
        <article class="purchase-order" aria-label={format!("Purchase order to {}", order.supplier)}>
            <h3><small>{"Purchase order"}</small>{&order.supplier}</h3>
            <dl>for (name, fact) in facts { <div><dt>{name}</dt><dd>{fact}</dd></div> }</dl>
            <table>
                <thead><tr>for (column, name) in HEADER.into_iter().enumerate() { <th class={(column > 1).then_some("number")}>{name}</th> }</tr></thead>
                <tbody>
                    {for lines.iter().map(line)}
                    if !rest.is_empty() {
                        {amount_only(text::counted(rest.len(), "more line") + ", on paper and in the files", rest.iter().map(|line| line.amount).sum())}
                    }
                    {amount_only("Total".into(), order.total)}
                </tbody>
            </table>
        </article>
    }
}
