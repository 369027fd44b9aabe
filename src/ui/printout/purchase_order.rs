//! One supplier's purchase order, the same on the page and on paper.

use crate::plan::purchase_orders::{Goods, OrderLine, PurchaseOrder, money_decimals};
use crate::scenario::Order;
use crate::text;
use time::Date;
use yew::prelude::*;

const HEADER: [&str; 5] = ["Item", "Due", "Quantity", "Unit price", "Amount"];

pub fn money(amount: f64, currency: &str) -> String {
    text::in_currency(&text::fixed(amount, money_decimals(currency)), currency)
}

fn price(price: f64, currency: &str) -> String {
    if price.fract() == 0.0 { money(price, currency) } else { text::price(price, currency) }
}

fn day(date: Option<Date>) -> String {
    date.map_or("–".into(), text::date)
}

fn row(cells: [String; 5]) -> Html {
    html! { <tr>for (column, cell) in cells.into_iter().enumerate() { <td class={(column > 1).then_some("number")}>{cell}</td> }</tr> }
}

fn goods_in_words(item: &str, goods: &Goods) -> String {
    let description = goods.description.as_ref().map_or(String::new(), |text| format!(", {text}"));
    let material = goods.material.map_or(String::new(), |material| format!(" ({material})"));
    // Where one order has prices in several currencies.
    let quoted = goods
        .quote
        .as_ref()
        .map(|quote| format!(", quoted at {}", price(quote.price(goods.unit_price), &quote.currency)));
    format!("{item}{description}{material}{}", quoted.unwrap_or_default())
}

pub fn view(of: &Order, order: &PurchaseOrder, most_lines: usize) -> Html {
    let order = order.as_quoted();
    let currency = &order.currency;
    let amount_only = |item: String, due: String, amount: f64| {
        row([item, due, String::new(), String::new(), money(amount, currency)])
    };
    let line = |OrderLine { item, goods, amount, due }: &OrderLine| match goods {
        None => amount_only(item.clone(), day(*due), *amount),
        Some(goods) => {
            let quantity = format!("{} {}", text::units(goods.units), goods.unit);
            row([
                goods_in_words(item, goods),
                day(*due),
                quantity,
                price(goods.unit_price, currency),
                money(*amount, currency),
            ])
        }
    };
    let (lines, rest) = order.lines.split_at(most_lines.min(order.lines.len()));
    let buyer = of.buyer_name.as_ref().unwrap_or(&of.name);
    let facts = [
        ("Number", Some(order.number.clone())),
        ("Date", Some(text::date(order.date))),
        ("Order by", order.order_by.filter(|&date| date > order.date).map(text::date)),
        ("Buyer", Some(buyer.clone())),
        ("Deliver to", of.buyer_address.clone()),
    ];
    html! {
        <article class="purchase-order" aria-label={format!("Purchase order to {}", order.supplier)}>
            <h3><small>{"Purchase order"}</small>{&order.supplier}</h3>
            <dl>for (name, fact) in facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))) { <div><dt>{name}</dt><dd>{fact}</dd></div> }</dl>
            <table>
                // Paper repeats a table's head on each page.
                <thead>
                    <tr class="running-head"><td colspan="5">{format!("{} from {buyer} to {}", order.number, order.supplier)}</td></tr>
                    <tr>for (column, name) in HEADER.into_iter().enumerate() { <th class={(column > 1).then_some("number")}>{name}</th> }</tr>
                </thead>
                <tbody>
                    {for lines.iter().map(line)}
                    if !rest.is_empty() {
                        {amount_only(text::counted(rest.len(), "more line") + ", on paper and in the files", String::new(), rest.iter().map(|line| line.amount).sum())}
                    }
                    {amount_only("Total".into(), String::new(), order.total)}
                </tbody>
            </table>
        </article>
    }
}
