//! How many units go from each supplier, machine and assembler to the next.

use crate::analysis::report::figure::Ink;
use crate::plan::CheckedPlan;
use crate::plan::statement::{Line, lines_of};
use crate::scenario::{Material, Network};
use crate::sort;

/// A column with more than this is too tall to label, so its smallest are drawn as one.
const MOST_NODES: usize = 7;
/// Less than this is round-off.
const LEAST_UNITS: f64 = 1e-6;

#[derive(Clone, PartialEq)]
pub struct Node {
    pub column: usize,
    pub name: String,
    pub is_loss: bool,
}

pub struct Flow {
    pub ends: [Node; 2],
    pub ink: Ink,
    pub units: f64,
}

#[derive(Default)]
pub struct Flows(pub Vec<Flow>);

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
            None if units > LEAST_UNITS => self.0.push(Flow { ends: [from.clone(), to.clone()], ink, units }),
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
    pub fn of(network: &Network, plan: &CheckedPlan) -> Self {
        let (statement, mut flows) = (plan.statement(), Self::default());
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
        let [ready, stock, products] = [(1, "Bought ready"), (1, "From stock"), (3, "In products")]
            .map(|(column, name)| Node { column, name: name.into(), is_loss: false });
        let starts = Line::total(&statement.assembly).units;
        for (row, (component, balance)) in network.components.iter().zip(&statement.balances).enumerate() {
            let releases = || lines_of(&statement.releases, &network.routes_of[row]);
            for line in lines_of(&statement.purchases, &network.offers_of[row]) {
                let (from, material) =
                    (supplier(&network.offers[line.row].supplier), network.offer_terms[line.row].material);
                let (ink, of_material) =
                    (if material == Material::New { Ink::Blue } else { Ink::Green }, balance.of(material));
                let share = line.good / of_material.bought;
                for release in releases() {
                    let units = plan.lots().releases[release.row].of(material) as f64;
                    flows.add(&from, &machine(&network.routes[release.row].machine), ink, share * units);
                }
                flows.add(&from, &ready, ink, if component.bought_ready() { line.good } else { 0.0 });
                flows.lose(&from, line.scrap(), share * (of_material.bought - of_material.released));
            }
            // Stock that assembly does not take stays out of the picture.
            let from_stock = balance.on_hand.min(balance.taken);
            let made =
                releases().map(|line| (machine(&network.routes[line.row].machine), line.good, line.scrap()));
            let bought = component.bought_ready().then(|| (ready.clone(), balance.parts_made(), 0.0));
            let used_share = ((balance.taken - from_stock) / balance.parts_made()).min(1.0);
            let sources = made
                .chain(bought)
                .map(|(node, good, scrap)| (node, good * used_share, scrap, good * (1.0 - used_share)));
            for (from, used, scrap, spare) in sources.chain([(stock.clone(), from_stock, 0.0, 0.0)]) {
                for line in &statement.assembly {
                    flows.add(
                        &from,
                        &assembler(&network.assemblers[line.row].name),
                        Ink::Grey,
                        used * line.units / starts,
                    );
                }
                flows.lose(&from, scrap, spare);
            }
        }
        for line in &statement.assembly {
            let from = assembler(&network.assemblers[line.row].name);
            flows.add(&from, &products, Ink::Grey, network.parts_a_product() * line.good);
            flows.lose(&from, network.parts_a_product() * line.scrap(), 0.0);
        }
        flows
    }

    pub fn through(&self, node: &Node) -> f64 {
        let at = |end: usize| {
            self.0.iter().filter(|flow| flow.ends[end] == *node).map(|flow| flow.units).sum::<f64>()
        };
        at(0).max(at(1))
    }
}
