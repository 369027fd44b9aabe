//! (l,S) inequalities. They cut off no plan, and make a solver's relaxation pay for its set-ups.

use super::programme::{Programme, Sum, Var, name};
use crate::network::{ItemId, Network, Per, Stage};
use itertools::Itertools;

/// Longer runs of periods add little.
const LONGEST_RUN: usize = 4;

/// What one period does to a stock.
#[derive(Clone, Default)]
pub struct Flow {
    pub opening: Sum,
    /// Each lot's good units, and the binary that it needs.
    pub lots: Vec<(Sum, Option<Var>)>,
    /// What may be missing at the period's end.
    pub owed: Sum,
    pub need: f64,
    /// What enters whatever the plan.
    pub received: f64,
}

impl Flow {
    /// With a stock that is made of this one, and takes `factor` of its units each.
    fn add_downstream(&mut self, other: &Flow, factor: f64) {
        self.opening += factor * other.opening.clone();
        self.owed += factor * other.owed.clone();
        self.need += factor * other.need;
        self.received += factor * other.received;
    }
}

/// For each item, the flows of its finished units and of its material, each counted with all that is made of it.
pub struct Covers(Per<ItemId, [Vec<Flow>; 2]>);

impl Covers {
    pub fn new(network: &Network) -> Self {
        Self(network.items.map(|_| Default::default()))
    }

    /// `flows` are those of the item's stocks in the next period, which its users have had already.
    pub fn note(&mut self, network: &Network, item: ItemId, mut flows: Vec<Flow>) {
        let mut finished = flows.remove(0);
        let period = self.0[item][0].len();
        // A stock counts towards another only if it comes from that alone, and at once.
        let is_made_by = |id: ItemId, stage: Stage| {
            network.only_maker(id).is_some_and(|run| run.stage == stage)
                && network.common_delay(id) == Some(0)
        };
        for (user, units) in
            network.users_of(item).into_iter().filter(|user| is_made_by(user.0, Stage::Assembly))
        {
            finished.add_downstream(&self.0[user][0][period], units / network.best_yield(user));
        }
        let mut material = Flow::default();
        if is_made_by(item, Stage::Machining) {
            material.add_downstream(&finished, 1.0 / network.best_yield(item));
        }
        for flow in flows {
            material.received += flow.received;
            material.opening += flow.opening;
            material.lots.extend(flow.lots);
        }
        // The ways through a deep bill multiply, and each would bring its own copy of a variable.
        (finished.opening, finished.owed) = (finished.opening.gathered(), finished.owed.gathered());
        self.0[item][0].push(finished);
        self.0[item][1].push(material);
    }

    pub fn add_to(&self, programme: &mut Programme, network: &Network) {
        for (item, [finished, material]) in self.0.iter() {
            add(programme, &name("stock", item.index(), &[network.item_name(item)]), finished);
            add(programme, &name("material", item.index(), &[network.item_name(item)]), material);
        }
    }
}

/// What a run of periods needs comes from the stock before it, or from a lot that covers the rest of the run.
fn add(programme: &mut Programme, name: &str, flows: &[Flow]) {
    for (first, length) in (0..flows.len()).cartesian_product(1..=LONGEST_RUN) {
        let Some(run) = flows.get(first..first + length) else { continue };
        let need: f64 = run.iter().map(|flow| flow.need).sum();
        if need == 0.0 || run.iter().flat_map(|flow| &flow.lots).all(|lot| lot.1.is_none()) {
            continue;
        }
        let (mut cover, mut rest) = (run[0].opening.clone(), need);
        for flow in run {
            flow.lots
                .iter()
                .for_each(|(good, switch)| cover += switch.map_or_else(|| good.clone(), |on| rest * on));
            cover += flow.owed.clone() + flow.received;
            rest = (rest - flow.need).max(0.0);
        }
        programme.at_least(&format!("cover_t{}_t{}_{name}", first + 1, first + length), cover, need);
    }
}
