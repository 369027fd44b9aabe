//! How many units go from each supplier, core, machine and assembler to the next, over all periods.

use crate::analysis::report::figure::Ink;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::{Line, lines_of};
use crate::plan::by_stage::stock::Balance;
use crate::scenario::Material;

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
    largest.sort_by(|a, b| b.1.total_cmp(&a.1));
    largest.truncate(if largest.len() > MOST_NODES + 1 { MOST_NODES } else { usize::MAX });
    move |name| Node {
        column,
        name: if largest.iter().any(|large| large.0 == name) { name.clone() } else { others.into() },
        is_loss: false,
    }
}

/// One line for each row, in their order.
fn over_all_periods(lines: &[Line]) -> Vec<Line> {
    let mut lines = lines.to_vec();
    lines.sort_by_key(|line| line.row);
    lines.chunk_by(|a, b| a.row == b.row).map(|own| Line { row: own[0].row, ..Line::total(own) }).collect()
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
        let (statement, mut flows) = (plan.by_stage(), Self::default());
        let [purchases, teardowns, all_releases, assembly] =
            [&statement.purchases, &statement.teardowns, &statement.releases, &statement.assembly]
                .map(|lines| over_all_periods(lines));
        let supplier_of = |line: &Line| &network.plant.offers[line.row].supplier;
        let core_of = |line: &Line| &network.plant.cores[line.row].name;
        let machine_of = |line: &Line| &network.plant.routes[line.row].machine;
        let assembler_of = |line: &Line| &network.plant.assemblers[network.pairings[line.row].assembler].name;
        let product_of =
            |line: &Line| Some(&network.plant.products.get(network.pairings[line.row].product)?.name);
        let supplier =
            namer(0, "Other suppliers", purchases.iter().map(|line| (supplier_of(line), line.units)));
        let core = namer(0, "Other cores", teardowns.iter().map(|line| (core_of(line), line.units)));
        let machine =
            namer(1, "Other machines", all_releases.iter().map(|line| (machine_of(line), line.units)));
        let assembler =
            namer(2, "Other assemblers", assembly.iter().map(|line| (assembler_of(line), line.units)));
        let product = namer(
            3,
            "Other products",
            assembly.iter().filter_map(|line| Some((product_of(line)?, line.units))),
        );
        let [sure, ready, stock, products] =
            [(0, "On hand or due"), (1, "Bought ready"), (1, "From stock"), (3, "In products")]
                .map(|(column, name)| Node { column, name: name.into(), is_loss: false });

        let mut parts_a_product = vec![0.0; network.product_stocks.len()];
        for (row, component) in network.plant.components.iter().enumerate() {
            let total = |of: &dyn Fn(&Balance) -> f64| -> f64 {
                statement.balances[row..].iter().step_by(network.plant.components.len()).map(of).sum()
            };
            let releases = || lines_of(&all_releases, &network.routes_of[row]);
            let bought = lines_of(&purchases, &network.offers_of[row]).map(|line| {
                (supplier(supplier_of(line)), network.offer_terms[line.row].material, line.good, line.scrap())
            });
            let recovered = network.recoveries_of[row].iter().filter_map(|&(of, units)| {
                let line = teardowns.iter().find(|line| line.row == of)?;
                Some((core(core_of(line)), Material::Recycled, units * line.units, 0.0))
            });
            let given = Material::ALL
                .map(|of| (sure.clone(), of, network.component_stocks[row].all_sure_material(of), 0.0));
            for (from, material, good, scrap) in
                bought.chain(recovered).chain(given).filter(|source| source.2 > 0.0)
            {
                let ink = if material == Material::New { Ink::Blue } else { Ink::Green };
                let supplied = statement.balances[row].of(material).opening
                    + total(&|balance| balance.of(material).bought);
                let share = good / supplied;
                for release in releases() {
                    let lots =
                        plan.stage_lots().releases[release.row..].iter().step_by(network.plant.routes.len());
                    let units: f64 = lots.map(|lot| lot.of(material) as f64).sum();
                    flows.add(&from, &machine(machine_of(release)), ink, share * units);
                }
                flows.add(&from, &ready, ink, if component.bought_ready() { good } else { 0.0 });
                flows.lose(
                    &from,
                    scrap,
                    share * (supplied - total(&|balance| balance.of(material).released)),
                );
            }

            let (taken, parts_made) = (total(&|balance| balance.taken), total(&Balance::parts_made));
            // Stock that assembly does not take stays out of the picture.
            let from_stock = statement.balances[row].on_hand.min(taken);
            let made = releases().map(|line| (machine(machine_of(line)), line.good, line.scrap()));
            let bought = component.bought_ready().then(|| (ready.clone(), parts_made, 0.0));
            let used_share = ((taken - from_stock) / parts_made).min(1.0);
            let sources = made
                .chain(bought)
                .map(|(node, good, scrap)| (node, good * used_share, scrap, good * (1.0 - used_share)));
            let parts_for = |line: &Line| {
                let own = network.bill_of[row].iter().find(|own| own.0 == network.pairings[line.row].product);
                own.map_or(0.0, |own| own.1 * line.units)
            };
            for (from, used, scrap, spare) in sources.chain([(stock.clone(), from_stock, 0.0, 0.0)]) {
                for line in assembly.iter().filter(|line| parts_for(line) > 0.0) {
                    flows.add(
                        &from,
                        &assembler(assembler_of(line)),
                        Ink::Grey,
                        used * parts_for(line) / taken,
                    );
                }
                flows.lose(&from, scrap, spare);
            }
            network.bill_of[row].iter().for_each(|&(product, parts)| parts_a_product[product] += parts);
        }
        for line in &assembly {
            let (from, parts) =
                (assembler(assembler_of(line)), parts_a_product[network.pairings[line.row].product]);
            flows.add(
                &from,
                &product_of(line).map_or(products.clone(), &product),
                Ink::Grey,
                parts * line.good,
            );
            flows.lose(&from, parts * line.scrap(), 0.0);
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
