//! The flows as a Sankey diagram.

use super::flows::{Flow, Flows, Node};
use crate::report::Block;
use crate::report::figure::{Breadth, Figure, Ink, Scale, Shape, Side, Spot, Tip};
use crate::report::sheets::{self, Entry, Sheet};
use crate::text;
use itertools::Itertools;

const COLUMN_PLACES: [f64; 4] = [0.13, 0.38, 0.63, 0.87];
const NODE_WIDTH: f64 = 0.008;
const NODE_GAP: f64 = 0.045;

pub fn picture(flows: &Flows) -> Block {
    let order = |a: &&Node, b: &&Node| {
        (a.column, a.is_loss).cmp(&(b.column, b.is_loss)).then(text::natural_order(&a.name, &b.name))
    };
    let nodes = flows.bands.iter().flat_map(|flow| &flow.ends).unique().sorted_by(order).collect_vec();
    let columns = || nodes.chunk_by(|a, b| a.column == b.column);
    let room = |column: &[&Node]| {
        (0.97 - NODE_GAP * (column.len() - 1) as f64)
            / column.iter().map(|node| flows.through(node)).sum::<f64>()
    };
    let scale = columns().map(room).fold(f64::MAX, f64::min);
    let stacked = |column: &[&Node]| -> Vec<f64> {
        column
            .iter()
            .scan(1.0, |top, node| {
                Some(std::mem::replace(top, *top - scale * flows.through(node) - NODE_GAP))
            })
            .collect()
    };
    let tops: Vec<f64> = columns().flat_map(stacked).collect();

    let place = |node: &Node| nodes.iter().position(|other| *other == node).unwrap_or_default();
    let ordered = flows.bands.iter().sorted_by_key(|flow| flow.ends.each_ref().map(place)).collect_vec();
    let kind = |flow: &Flow| match flow.ink {
        Ink::Blue => "new",
        Ink::Green => "recycled",
        _ => "",
    };
    let rows = ordered.iter().map(|flow| {
        sheets::row(
            &[&flow.ends[0].name, &flow.ends[1].name, kind(flow)],
            [
                Entry::amount(flow.units),
                if flow.products > 0.0 { Entry::amount(flow.products) } else { Entry::Empty },
            ],
        )
    });
    let mut figure = Figure::new(
        Sheet::new("From suppliers to products", &["From", "To", "Material", "Parts", "Products"], rows),
        Scale::unmarked(1.0),
        Scale::unmarked(1.0),
    );
    (figure.height, figure.breadth) = (460, Breadth::Wide);
    figure.note = "Bands are as wide as their parts, and cores and products are counted in their own units. New material is blue, recycled is green, and what is lost is amber. Point at a band for its figures.".into();

    let mut fronts = [tops.clone(), tops.clone()];
    for flow in ordered {
        let thickness = scale * flow.units;
        let [from, to] = [0, 1].map(|end| {
            let (node, front) = (&flow.ends[end], &mut fronts[end][place(&flow.ends[end])]);
            (
                COLUMN_PLACES[node.column] + if end == 0 { NODE_WIDTH } else { 0.0 },
                std::mem::replace(front, *front - thickness),
            )
        });
        let opacity = if flow.ink == Ink::Grey { 0.22 } else { 0.35 };
        figure.shapes.push(Shape::Area(band(from, to, thickness), flow.ink, opacity));
        let count = match flow.products {
            0.0 => format!("{} {} parts", text::amount(flow.units), kind(flow)).replace("  ", " "),
            products => format!("{}, of {} parts", text::amount(products), text::amount(flow.units)),
        };
        let text = format!("{} → {}: {count}", flow.ends[0].name, flow.ends[1].name);
        figure.tips.push(Tip { over: [from, (from.0 + 0.09, from.1 - thickness)], text, plan: None });
    }
    for (node, top) in nodes.iter().zip(tops) {
        let (left, units) = (COLUMN_PLACES[node.column], flows.through(node));
        let words = format!("{}: {}", text::shortened(&node.name, 28), flows.count_in_words(node));
        let ink = if node.is_loss { Ink::Amber } else { Ink::Strong };
        let bottom = top - (scale * units).max(0.003);
        figure.bar((left, top), (left + NODE_WIDTH, bottom), ink, words.clone());
        let (anchor, side) =
            if node.column == 0 { (left, Side::Left) } else { (left + NODE_WIDTH, Side::Right) };
        figure.label((anchor, top - scale * units / 2.0), words, side);
    }
    Block::Figure(figure)
}

/// The outline of an S-shaped band, from the two ends of its upper edge.
fn band(from: Spot, to: Spot, thickness: f64) -> Vec<Spot> {
    let edge = |step: u8, drop: f64| {
        let along = f64::from(step) / 24.0;
        (
            from.0 + along * (to.0 - from.0),
            from.1 + along * along * (3.0 - 2.0 * along) * (to.1 - from.1) - drop,
        )
    };
    (0..=24)
        .map(|step| edge(step, 0.0))
        .chain((0..=24).rev().map(|step| edge(step, thickness.max(0.003))))
        .collect()
}
