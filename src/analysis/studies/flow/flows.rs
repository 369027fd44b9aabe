//! How many units go from each supplier, core, machine and assembler to the next, over all periods.

use crate::network::{Network, RunId, Stage};
use crate::plan::CheckedPlan;
use crate::plan::statement::{Balance, Line};
use crate::report::figure::Ink;
use crate::scenario::Material;
use crate::text;
use itertools::Itertools;
use std::collections::HashMap;

/// A column with more than this is too tall to label, so its smallest are drawn as one.
const MOST_NODES: usize = 7;
/// Less than this is round-off.
const LEAST_UNITS: f64 = 1e-6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Node {
    pub column: usize,
    pub name: String,
    pub is_loss: bool,
}

pub struct Flow {
    pub ends: [Node; 2],
    pub ink: Ink,
    pub units: f64,
    /// If it ends in a product, how many of that it makes.
    pub products: f64,
}

/// Its flows are in components, which give the bands their widths.
#[derive(Default)]
pub struct Flows {
    pub bands: Vec<Flow>,
    /// Of a core or a product: how many of itself.
    own_units: HashMap<Node, f64>,
}

/// Names the `MOST_NODES` largest by themselves, and the others together.
fn namer<'a>(
    column: usize,
    others: &'static str,
    lots: impl Iterator<Item = (&'a str, f64)>,
) -> impl Fn(&str) -> Node + 'a {
    let mut totals = std::collections::BTreeMap::new();
    lots.for_each(|(name, units)| *totals.entry(name).or_insert(0.0) += units);
    let mut largest = totals.into_iter().sorted_by(|a, b| f64::total_cmp(&b.1, &a.1)).collect_vec();
    largest.truncate(if largest.len() > MOST_NODES + 1 { MOST_NODES } else { usize::MAX });
    move |name| Node {
        column,
        name: if largest.iter().any(|large| large.0 == name) { name.into() } else { others.into() },
        is_loss: false,
    }
}

impl Flows {
    fn add(&mut self, from: &Node, to: &Node, ink: Ink, units: f64) {
        if units.is_nan() || units <= LEAST_UNITS {
            return;
        }
        match self
            .bands
            .iter_mut()
            .find(|flow| flow.ends[0] == *from && flow.ends[1] == *to && flow.ink == ink)
        {
            Some(flow) => flow.units += units,
            None => self.bands.push(Flow { ends: [from.clone(), to.clone()], ink, units, products: 0.0 }),
        }
    }

    fn lose(&mut self, from: &Node, scrap: f64, spare: f64) {
        for (name, units) in [("Scrap", scrap), ("Left over", spare)] {
            let loss = Node { column: from.column + 1, name: name.into(), is_loss: true };
            self.add(from, &loss, Ink::Amber, units);
        }
    }

    /// A plan does not say whose units go to which machine, so each gets its share of all.
    pub fn of(network: &Network, plan: &CheckedPlan) -> Self {
        let (statement, mut flows) = (plan.statement(), Self::default());
        let (mut bought, mut run) =
            (network.offers.map(|_| Line::default()), network.runs.map(|_| Line::default()));
        statement.purchases.iter().for_each(|line| bought[line.id] = bought[line.id].plus([line]));
        statement.runs.iter().for_each(|line| run[line.id] = run[line.id].plus([line]));
        let used = |stage: Stage| {
            network
                .runs
                .ids()
                .filter(move |&id| network.runs[id].stage == stage)
                .filter(|&id| run[id].units > 0.0)
        };
        let place = |id: RunId| network.place(id);
        let named = |id: RunId| network.given_name(network.items[network.runs[id].item].origin);
        let supplier = namer(
            0,
            "Other suppliers",
            statement.purchases.iter().map(|line| (network.seller(line.id), line.units)),
        );
        let [machine, assembler] =
            [(1, "Other machines", Stage::Machining), (2, "Other assemblers", Stage::Assembly)].map(
                |(column, others, stage)| {
                    namer(column, others, used(stage).map(|id| (place(id), run[id].units)))
                },
            );
        let [core, product] = [(0, "Other cores", Stage::Teardown), (3, "Other products", Stage::Assembly)]
            .map(|(column, others, stage)| {
                namer(column, others, used(stage).filter_map(|id| Some((named(id)?, run[id].units))))
            });
        let [sure, ready, stock, built, substitutes, products] = [
            (0, "On hand or due"),
            (1, "Bought ready"),
            (1, "From stock"),
            (1, "Sub-assemblies"),
            (1, "Substitutes"),
            (3, "In products"),
        ]
        .map(|(column, name)| Node { column, name: name.into(), is_loss: false });
        let [replacing, spares] = ["In place of others", "Sold as spares"].map(|name| Node {
            column: 2,
            name: name.into(),
            is_loss: false,
        });
        let total = |stock, of: fn(&Balance) -> f64| statement.balances.of(stock).map(of).sum::<f64>();

        for item in network.components().map(|item| &network.items[item]) {
            let offers = item.offers.iter().filter(|&&id| bought[id].units > 0.0);
            let offers = offers.map(|&id| {
                let (from, line) = (supplier(network.seller(id)), bought[id]);
                (from, network.offers[id].material, line.good, line.scrap())
            });
            let recovered = network.stocks[item.intake(Material::Recycled)].filled_by.iter();
            let recovered =
                recovered.filter(|source| network.runs[source.0].stage == Stage::Teardown).filter_map(
                    |&(id, units)| Some((core(named(id)?), Material::Recycled, units * run[id].units, 0.0)),
                );
            let given = Material::ALL.map(|material| {
                let intake = &network.stocks[item.intake(material)];
                let received: f64 = intake.receipts.iter().map(|units| units[material as usize]).sum();
                let good = if item.is_bought_ready() { received } else { intake.all_sure() };
                (sure.clone(), material, good, 0.0)
            });
            for (from, material, good, scrap) in
                offers.chain(recovered).chain(given).filter(|source| source.2 > 0.0)
            {
                let (ink, intake) =
                    (if material == Material::New { Ink::Blue } else { Ink::Green }, item.intake(material));
                if item.is_bought_ready() {
                    flows.add(&from, &ready, ink, good);
                    flows.lose(&from, scrap, 0.0);
                    continue;
                }
                let supplied = network.stocks[intake].on_hand() + total(intake, |balance| balance.entering);
                for &(recipe, _) in &network.stocks[intake].taken_by {
                    let units = plan.lots().runs.of(recipe).sum::<f64>();
                    let to = machine(place(network.recipes[recipe].run));
                    flows.add(&from, &to, ink, good / supplied * units);
                }
                let spare = supplied - total(intake, |balance| balance.taken);
                flows.lose(&from, scrap, good / supplied * spare);
            }

            let parts = &network.stocks[item.stock];
            let sold = total(item.stock, |balance| balance.demand)
                - statement.balances[(network.periods - 1, item.stock)].owed;
            let (taken, parts_made) = (
                total(item.stock, |balance| balance.taken) + sold,
                total(item.stock, |balance| balance.entering),
            );
            // Stock that nothing takes stays out of the picture.
            let from_stock = parts.on_hand().min(taken);
            // A sub-assembly's scrap is drawn where it is built.
            let made = item.runs.iter().map(|&id| match network.runs[id].stage {
                Stage::Machining => (machine(place(id)), run[id].good, run[id].scrap()),
                Stage::Substitution => (substitutes.clone(), run[id].good, 0.0),
                _ => (built.clone(), run[id].good, 0.0),
            });
            let used_share = ((taken - from_stock) / parts_made).min(1.0);
            let not_made = parts_made - item.runs.iter().map(|&id| run[id].good).sum::<f64>();
            let sources =
                made.chain([(if item.is_bought_ready() { &ready } else { &stock }.clone(), not_made, 0.0)]);
            let sources = sources
                .map(|(node, good, scrap)| (node, good * used_share, scrap, good * (1.0 - used_share)));
            for (from, used, scrap, spare) in sources.chain([(stock.clone(), from_stock, 0.0, 0.0)]) {
                for &(recipe, each) in &parts.taken_by {
                    let id = network.recipes[recipe].run;
                    let to = if network.runs[id].stage == Stage::Assembly {
                        assembler(place(id))
                    } else {
                        replacing.clone()
                    };
                    flows.add(&from, &to, Ink::Grey, used * each * run[id].units / taken);
                }
                flows.add(&from, &spares, Ink::Grey, used * sold / taken);
                flows.lose(&from, scrap, spare);
            }
        }
        for id in used(Stage::Assembly) {
            let from = assembler(place(id));
            let parts: f64 =
                network.recipes[network.runs[id].recipes[0]].takes.iter().map(|flow| flow.units).sum();
            let to = named(id).map_or(products.clone(), &product);
            flows.add(&from, &to, Ink::Grey, parts * run[id].good);
            if to != products {
                let band = flows.bands.iter_mut().find(|flow| flow.ends[0] == from && flow.ends[1] == to);
                band.into_iter().for_each(|band| band.products += run[id].good);
                *flows.own_units.entry(to).or_default() += run[id].good;
            }
            flows.lose(&from, parts * run[id].scrap(), 0.0);
        }
        for (name, id) in used(Stage::Teardown).filter_map(|id| Some((named(id)?, id))) {
            *flows.own_units.entry(core(name)).or_default() += run[id].units;
        }
        flows
    }

    /// "630" for a core or a product, and else "5,670 parts".
    pub fn count_in_words(&self, node: &Node) -> String {
        self.own_units
            .get(node)
            .map_or(text::whole(self.through(node)) + " parts", |&units| text::whole(units))
    }

    pub fn through(&self, node: &Node) -> f64 {
        let at = |end: usize| {
            self.bands.iter().filter(|flow| flow.ends[end] == *node).map(|flow| flow.units).sum::<f64>()
        };
        at(0).max(at(1))
    }
}
