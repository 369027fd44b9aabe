//! The production rules and the objectives, written out for the Method tab.

use crate::analysis::report::Block;
use crate::scenario::Network;
use crate::text;

/// Only those that the plant has a use for.
pub fn production(network: &Network) -> Block {
    let (order, offers) = (&network.order, &network.offers);
    let has_routes = !network.routes.is_empty();
    let rules = [
        (true, format!("Demand:  Σ yield·s ≥ {}", text::amount(network.demand))),
        (has_routes, "Parts, for each machined component:  on hand + Σ yield·y ≥ per product · Σ s".into()),
        (
            network.components.iter().any(|component| component.bought_ready()),
            "Parts, for each component bought ready:  on hand + Σ (1 − defect rate)·x ≥ per product · Σ s"
                .into(),
        ),
        (
            has_routes,
            "Material, for each component, new and recycled apart:  Σ y ≤ Σ (1 − defect rate)·x".into(),
        ),
        (
            network.routes.iter().any(|route| route.material.is_some()),
            "Routes for one material:  y = 0 for the other".into(),
        ),
        (has_routes, "Each machine:  Σ (time a unit·y + set-up time if y > 0) ≤ capacity".into()),
        (true, "Each assembler:  s ≤ capacity".into()),
        (true, "Each offer:  minimum ≤ x ≤ maximum, or x = 0 unless it is committed".into()),
        (
            offers.iter().any(|offer| offer.pack_units() > 1.0),
            "Packs:  x is a multiple of the pack size".into(),
        ),
        (true, format!("Due date:  z₃ ≤ {}", text::days(order.due_days()))),
        (order.co2_cap_kg.is_some(), format!("CO₂ cap:  z₂ ≤ {} kg", text::amount(order.co2_cap_kg()))),
        (
            order.min_recycled_share() > 0.0,
            format!(
                "Recycled share of the parts assembled ≥ {}%",
                text::exact_percent(order.min_recycled_share())
            ),
        ),
        (!network.locks().is_empty(), "Each locked lot is the quantity that it is locked at".into()),
    ];
    Block::Text {
        title: "The production rules".into(),
        paragraphs: vec![
            "A plan is three sets of whole numbers: x, the units bought on each offer; y, the units released on each route; and s, the products started on each assembler. Each stage must pass on enough good units for the next, within its limits.".into(),
        ],
        formulas: rules.into_iter().filter(|rule| rule.0).map(|rule| rule.1).collect(),
    }
}

pub fn objectives() -> Block {
    let formulas = [
        "z₁, cost = Σ price·x + Σ (unit cost + disposal cost·(1 − yield))·(y or s) + order costs, fees and set-ups",
        "z₂, CO₂ = Σ CO₂ a unit·(x, y or s)",
        "z₃, lead time = the longest of lead time + time a truck·x ÷ truck load, over the offers used",
    ];
    Block::Text {
        title: "The objectives".into(),
        paragraphs: vec![
            "An order cost, a supplier’s fee or a set-up is paid only where something is bought or made. The price is that of the last break that x reaches. With whole trucks, their number is rounded up.".into(),
        ],
        formulas: formulas.map(String::from).into(),
    }
}
