//! A bar for each component, split by supplier and material. Its pieces are plain boxes, one for every
//! offer whether it is used or not, so that a drag changes only their widths and their figures.

use crate::network::{ItemId, Network};
use crate::plan::CheckedPlan;
use crate::scenario::Material;
use crate::sorting::Sort;
use crate::text;
use crate::ui::shared::Shared;
use yew::prelude::*;

const BARS_AT_FIRST: usize = 6;
const MORE_BARS: usize = 50;
const LEAST_SHARE_LABELLED: f64 = 0.06;
const SHADES: [&str; 3] = ["first", "second", "third"];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub node: NodeRef,
    pub network: Shared<Network>,
    pub plan: Shared<CheckedPlan>,
}

/// The components whose parts cost the most first. It goes by the prices and not by the plan, so that
/// the bars keep their places.
fn by_cost(network: &Network) -> Vec<ItemId> {
    let cost = |item: ItemId| {
        let prices = network.items[item].offers.iter().map(|&offer| network.terms[(0, offer)].unit_cost);
        network.users_of(item).iter().map(|user| user.1).sum::<f64>() * prices.reduce(f64::min).unwrap_or(0.0)
    };
    let mut items: Vec<(ItemId, f64)> = network.components().map(|item| (item, cost(item))).collect();
    if items.len() > BARS_AT_FIRST {
        items.sort_with(|a, b| b.1.total_cmp(&a.1));
    }
    items.into_iter().map(|item| item.0).collect()
}

#[component]
pub fn Picture(Props { node, network, plan }: &Props) -> Html {
    let rows = use_memo(network.clone(), |network| by_cost(network));
    let count = use_state_eq(|| BARS_AT_FIRST);
    let (hidden, has_stock) =
        (rows.len().saturating_sub(*count), network.stocks.values().any(|stock| stock.on_hand() > 0.0));
    let bars = rows.iter().take(*count).map(|&row| bar(network, plan, row)).collect::<Html>();
    html! {
        <figure ref={node} class="card picture" data-testid="plan-picture" aria-label="What to buy">
            <figcaption>
                <h3>{"What to buy from whom"}</h3>
                <span class="key new">{"New"}</span>
                <span class="key recycled">{"Recycled"}</span>
                if has_stock { <span class="key stock">{"On hand"}</span> }
            </figcaption>
            <div class={classes!("bars", (rows.len() > 4).then_some("many"))}>{bars}</div>
            if hidden > 0 {
                <button class="link" onclick={move |_| count.set(*count + MORE_BARS)}>
                    {format!("These cost the most. Show {} more", text::whole(hidden.min(MORE_BARS) as f64))}
                </button>
            }
        </figure>
    }
}

fn bar(network: &Network, plan: &CheckedPlan, item: ItemId) -> Html {
    let (offers, on_hand, name) =
        (&network.items[item].offers, network.stock_of(item).on_hand(), network.item_name(item));
    let bought = |offer| plan.lots().purchases[(0, offer)];
    let total = offers.iter().copied().map(bought).sum::<f64>() + on_hand;
    let piece = |name: &str, kind: &'static str, shade: usize, units: f64| {
        let is_narrow = units < LEAST_SHARE_LABELLED * total;
        let (figure, name) = (text::whole(units), AttrValue::from(name.to_owned()));
        html! {
            <div class={classes!("piece", kind, SHADES[shade % SHADES.len()])} hidden={units == 0.0} title={format!("{name}, {kind}: {figure}")}
                style={format!("width:{:.2}%", 100.0 * units / total.max(1.0))}>
                <span hidden={is_narrow}>{name}</span><b hidden={is_narrow}>{figure}</b>
            </div>
        }
    };
    let mut pieces = vec![piece("On hand", "stock", 0, on_hand)];
    for material in Material::ALL {
        let of_material = offers.iter().filter(|&&offer| network.offers[offer].material == material);
        for (shade, &offer) in of_material.enumerate() {
            pieces.push(piece(network.seller(offer), material.key(), shade, bought(offer)));
        }
    }
    html! {
        <>
            <div class="part" title={name.to_owned()}><span>{name}</span><small>{text::whole(total)}{" units"}</small></div>
            <div class="bar">{for pieces}</div>
        </>
    }
}
