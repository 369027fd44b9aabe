//! The flow of units from suppliers through machines and assemblers to products, and each stage's
//! share of cost and CO₂.

use super::context::StudyContext;
use crate::analysis::report::Block;
use crate::analysis::report::figure::{Breadth, Figure, Ink, Scale, Shape, Side, Span, Spot, Tip};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::{Material, Network};
use crate::{sort, text};

/// A column with more than this is too tall to label, so its smallest are drawn as one.
const MOST_NODES: usize = 7;
const COLUMN_PLACES: [f64; 4] = [0.13, 0.38, 0.63, 0.87];
const NODE_WIDTH: f64 = 0.008;
const NODE_GAP: f64 = 0.045;

pub fn run(context: &StudyContext) {
    let Some(plan) = context.require_plan() else { return };
    context.conclude(vec![
        picture(&Flows::of(context.network, plan)),
        by_stage(context, plan, Goal::Cost),
        by_stage(context, plan, Goal::Co2),
    ]);
}

#[derive(Clone, PartialEq)]
struct Node {
    column: usize,
    name: String,
    is_loss: bool,
}

struct Flow {
    ends: [Node; 2],
    ink: Ink,
    units: f64,
}

#[derive(Default)]
struct Flows(Vec<Flow>);

/// Names the `MOST_NODES` largest by themselves, and the others together.
fn namer<'a>(
    column: usize,
    others: &'static str,
    lots: impl Iterator<Item = (&'a String, f64)>,
) -> impl Fn(&String) -> Node + 'a {
    let mut totals = std::collections::BTreeMap::new();
    lots.for_each(|(name, units)| *totals.entry(name).or_insert(0.0) += units);
    let mut largest: Vec<(&String, f64)> = totals.into_iter().collect();
    sort::by(&mut largest, |a, b| b.1.total_cmp(&a.1));
    largest.truncate(if largest.len() > MOST_NODES + 1 { MOST_NODES } else { usize::MAX });
    move |name| Node {
        column,
        name: if largest.iter().any(|large| large.0 == name) { name.clone() } else { others.into() },
        is_loss: false,
    }
}

impl Flows {
    fn add(&mut self, from: &Node, to: &Node, ink: Ink, units: f64) {
        match self.0.iter_mut().find(|flow| flow.ends[0] == *from && flow.ends[1] == *to && flow.ink == ink) {
            Some(flow) => flow.units += units,
            None if units > 1e-6 => self.0.push(Flow { ends: [from.clone(), to.clone()], ink, units }),
            None => {}
        }
    }

    fn lose(&mut self, from: &Node, scrap: f64, spare: f64) {
        for (name, units) in [("Scrap", scrap), ("Left over", spare)] {
            self.add(
                from,
                &Node { column: from.column + 1, name: name.into(), is_loss: true },
                Ink::Amber,
                units,
            );
        }
    }

    /// A plan does not say whose units go to which machine, so each gets its share of all.
    fn of(network: &Network, plan: &CheckedPlan) -> Self {
        let (lots, statement, mut flows) = (plan.lots(), plan.statement(), Self::default());
        let supplier = namer(
            0,
            "Other suppliers",
            statement.purchases.iter().map(|line| (&network.offers[line.row].supplier, line.units)),
        );
        let machine = namer(
            1,
            "Other machines",
            statement.releases.iter().map(|line| (&network.routes[line.row].machine, line.units)),
        );
        let assembler = namer(
            2,
            "Other assemblers",
            statement.assembly.iter().map(|line| (&network.assemblers[line.row].name, line.units)),
        );
        let starts: f64 = statement.assembly.iter().map(|line| line.units).sum();
        for (index, component) in network.components.iter().enumerate() {
            let (offers, routes) = (&network.offers_of[index], &network.routes_of[index]);
            for (material, ink) in Material::ALL.into_iter().zip([Ink::Blue, Ink::Green]) {
                let offers = || {
                    offers
                        .iter()
                        .filter(|&&row| network.offers[row].material == material && lots.purchases[row] > 0)
                };
                let good = |row: usize| lots.purchases[row] as f64 * (1.0 - network.offers[row].defect_rate);
                let usable: f64 = offers().map(|&row| good(row)).sum();
                let released: f64 =
                    routes.iter().map(|&route| lots.releases[route].of(material) as f64).sum();
                for &row in offers() {
                    let (from, share) = (supplier(&network.offers[row].supplier), good(row) / usable);
                    for &route in routes {
                        flows.add(
                            &from,
                            &machine(&network.routes[route].machine),
                            ink,
                            share * lots.releases[route].of(material) as f64,
                        );
                    }
                    flows.lose(&from, lots.purchases[row] as f64 - good(row), share * (usable - released));
                }
            }
            let good =
                |route: usize| lots.releases[route].total() as f64 * network.machine_for(route).r#yield;
            let made: f64 = routes.iter().map(|&route| good(route)).sum();
            for &route in routes.iter().filter(|&&route| good(route) > 0.0) {
                let (from, share) = (machine(&network.routes[route].machine), good(route) / made);
                for line in &statement.assembly {
                    flows.add(
                        &from,
                        &assembler(&network.assemblers[line.row].name),
                        Ink::Grey,
                        share * component.per_product * line.units,
                    );
                }
                flows.lose(
                    &from,
                    lots.releases[route].total() as f64 - good(route),
                    share * (made - component.per_product * starts),
                );
            }
        }
        let parts: f64 = network.components.iter().map(|component| component.per_product).sum();
        for line in &statement.assembly {
            let from = assembler(&network.assemblers[line.row].name);
            flows.add(
                &from,
                &Node { column: 3, name: "In products".into(), is_loss: false },
                Ink::Grey,
                parts * line.good,
            );
            flows.lose(&from, parts * line.scrap(), 0.0);
        }
        // Fractions of a unit that rounding leaves over are not worth a band.
        let total: f64 = statement.purchases.iter().map(|line| line.units).sum();
        flows.0.retain(|flow| flow.ends[1].name != "Left over" || flow.units > 1e-3 * total);
        flows
    }

    fn through(&self, node: &Node) -> f64 {
        let at = |end: usize| {
            self.0.iter().filter(|flow| flow.ends[end] == *node).map(|flow| flow.units).sum::<f64>()
        };
        at(0).max(at(1))
    }
}

fn picture(flows: &Flows) -> Block {
    let mut nodes: Vec<&Node> = Vec::new();
    for node in flows.0.iter().flat_map(|flow| &flow.ends) {
        if !nodes.contains(&node) {
            nodes.push(node);
        }
    }
    sort::by(&mut nodes, |a, b| {
        (a.column, a.is_loss).cmp(&(b.column, b.is_loss)).then(text::natural_order(&a.name, &b.name))
    });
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
    let mut ordered: Vec<&Flow> = flows.0.iter().collect();
    sort::by(&mut ordered, |a, b| a.ends.each_ref().map(place).cmp(&b.ends.each_ref().map(place)));
    let kind = |flow: &Flow| match flow.ink {
        Ink::Blue => "new",
        Ink::Green => "recycled",
        _ => "",
    };
    let rows = ordered.iter().map(|flow| {
        vec![
            Entry::text(&flow.ends[0].name),
            Entry::text(&flow.ends[1].name),
            Entry::text(kind(flow)),
            Entry::amount(flow.units),
        ]
    });
    let mut figure = Figure::new(
        Sheet::new("From suppliers to products", &["From", "To", "Material", "Units"], rows),
        Scale::unmarked(1.0),
        Scale::unmarked(1.0),
    );
    (figure.height, figure.breadth) = (460, Breadth::Wide);
    figure.note = "In units of components. New material is blue, recycled is green, and what is lost is amber. Point at a band for its figures.".into();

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
        figure.shapes.push(Shape::Area(
            band(from, to, thickness),
            flow.ink,
            if flow.ink == Ink::Grey { 0.22 } else { 0.35 },
        ));
        let text = format!(
            "{} → {}: {} {} units",
            flow.ends[0].name,
            flow.ends[1].name,
            text::amount(flow.units),
            kind(flow)
        )
        .replace("  ", " ");
        figure.tips.push(Tip { over: [from, (from.0 + 0.09, from.1 - thickness)], text, plan: None });
    }
    for (node, top) in nodes.iter().zip(tops) {
        let (left, units) = (COLUMN_PLACES[node.column], flows.through(node));
        let words = format!("{}: {}", text::shortened(&node.name, 16), text::whole(units));
        figure.bar(
            (left, top),
            (left + NODE_WIDTH, top - (scale * units).max(0.003)),
            if node.is_loss { Ink::Amber } else { Ink::Strong },
            words.clone() + " units",
        );
        let (anchor, side) =
            if node.column == 0 { (left, Side::Left) } else { (left + NODE_WIDTH, Side::Right) };
        figure.shapes.push(Shape::Label((anchor, top - scale * units / 2.0), words, side));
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

fn by_stage(context: &StudyContext, plan: &CheckedPlan, goal: Goal) -> Block {
    let stages = plan
        .statement()
        .stages()
        .map(|(name, line)| (name, if goal == Goal::Cost { line.cost } else { line.co2 }));
    let data = Sheet::new(
        &format!("{} by stage", goal.title()),
        &["Stage", &context.heading(goal)],
        stages.map(|(name, value)| vec![Entry::text(name), Entry::amount(value)]),
    );
    let span = Span::of(stages.map(|stage| stage.1).into_iter().chain([0.0]));
    let mut figure = Figure::new(data, Scale::amounts(span, context.heading(goal)), Scale::unmarked(3.0));
    figure.height = 220;
    for ((name, value), top) in stages.into_iter().zip([3.0, 2.0, 1.0]) {
        let words = format!(
            "{name}: {} ({}%)",
            context.objective(goal, value),
            text::whole(100.0 * value / plan.objectives()[goal].max(1e-300))
        );
        figure.shapes.push(Shape::Label((0.0, top - 0.22), words.clone(), Side::Right));
        figure.bar((0.0, top - 0.45), (value, top - 0.85), goal.into(), words);
    }
    Block::Figure(figure)
}
