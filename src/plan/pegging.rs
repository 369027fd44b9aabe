//! Which supply serves which demand, through all levels. Each stock gives out its oldest units first.

use super::{CheckedPlan, TOLERANCE};
use crate::network::{Activity, Network, Per, StockId};
use crate::sorting::Sort;
use std::collections::{BTreeMap, HashMap};

/// Each but the first has its period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    OnHand(StockId),
    /// Open orders, returns and work in progress.
    Receipt(usize, StockId),
    Lot(usize, Activity),
    Demand(usize, StockId),
}

/// Some of a node's units, as shares of them all. With these, a pump that is reached by two parts counts once.
#[derive(Clone, Copy)]
struct Span {
    from: f64,
    to: f64,
}

impl Span {
    const WHOLE: Self = Self { from: 0.0, to: 1.0 };

    fn part(self, from: f64, to: f64) -> Self {
        let width = self.to - self.from;
        Self { from: self.from + from * width, to: self.from + to * width }
    }

    /// Its part that lies in `own`, as the same part of `other`.
    fn mapped(self, own: Self, other: Self) -> Option<Self> {
        let within = |share: f64| ((share - own.from) / (own.to - own.from)).clamp(0.0, 1.0);
        Some(other.part(within(self.from), within(self.to))).filter(|part| part.to > part.from)
    }
}

/// Units that a node puts into a stock, or takes from it.
#[derive(Clone, Copy)]
struct Movement {
    node: Node,
    span: Span,
    units: f64,
}

/// The same units at a supply and at what uses it.
struct Peg {
    own: Span,
    other: Node,
    others: Span,
}

pub struct Pegging<'a> {
    network: &'a Network,
    plan: &'a CheckedPlan,
    uses: HashMap<Node, Vec<Peg>>,
    sources: HashMap<Node, Vec<Peg>>,
    /// The place of each item along the flow.
    places: Vec<usize>,
}

impl<'a> Pegging<'a> {
    pub fn of(network: &'a Network, plan: &'a CheckedPlan) -> Self {
        let mut places = vec![0; network.items.len()];
        network.along_the_flow().into_iter().zip(0..).for_each(|(item, place)| places[item.index()] = place);
        let mut pegging = Self { network, plan, uses: HashMap::new(), sources: HashMap::new(), places };
        let mut supplies: Per<StockId, Vec<Movement>> = network.stocks.map(|_| Vec::new());
        let mut purchases = plan.statement().purchases.iter().peekable();
        let whole = |node, units| Movement { node, span: Span::WHOLE, units };
        for period in 0..network.periods {
            for (id, stock) in network.stocks.iter() {
                supplies[id].extend((period == 0).then(|| whole(Node::OnHand(id), stock.on_hand())));
                supplies[id].push(whole(Node::Receipt(period, id), stock.received(period)));
                supplies[id].extend(stock.filled_by.iter().filter_map(|&(run, each)| {
                    let start = period.checked_sub(network.runs[run].delay)?;
                    let units = each * plan.lots().run_units(network, start, run);
                    Some(whole(Node::Lot(start, Activity::Run(run)), units))
                }));
            }
            while let Some(line) = purchases.next_if(|line| line.period == period) {
                let node = Node::Lot(period, Activity::Purchase(line.id));
                supplies[network.offers[line.id].into].push(whole(node, line.good));
            }
        }
        for (stock, supplies) in supplies.iter() {
            pegging.peg(supplies, &pegging.withdrawals(stock));
        }
        pegging
    }

    /// In each period the runs come first, and then the demand that is delivered, the oldest first.
    fn withdrawals(&self, id: StockId) -> Vec<Movement> {
        let (network, lots) = (self.network, self.plan.lots());
        let (stock, mut withdrawals) = (&network.stocks[id], Vec::new());
        let mut owed = vec![0.0; network.periods];
        for (period, balance) in self.plan.statement().balances.of(id).enumerate() {
            for &(recipe, each) in stock.taken_by.iter().filter(|taker| lots.runs[(period, taker.0)] > 0.0) {
                let run = network.recipes[recipe].run;
                let (own, all) = (lots.runs[(period, recipe)], lots.run_units(network, period, run));
                let earlier = network.runs[run].recipes.iter().take_while(|&&other| other != recipe);
                let from = earlier.map(|&other| lots.runs[(period, other)]).sum::<f64>() / all;
                let span = Span { from, to: from + own / all };
                withdrawals.push(Movement {
                    node: Node::Lot(period, Activity::Run(run)),
                    span,
                    units: each * own,
                });
            }
            owed[period] = stock.demand[period];
            let mut delivered = owed.iter().sum::<f64>() - balance.owed;
            for (due, open) in owed.iter_mut().enumerate().filter(|owed| *owed.1 > 0.0) {
                let (units, demand) = (open.min(delivered).max(0.0), stock.demand[due]);
                let span = Span { from: 1.0 - *open / demand, to: 1.0 - (*open - units) / demand };
                withdrawals.push(Movement { node: Node::Demand(due, id), span, units });
                *open -= units;
                delivered -= units;
            }
        }
        withdrawals
    }

    fn peg(&mut self, supplies: &[Movement], withdrawals: &[Movement]) {
        let mut supplies = supplies.iter().filter(|supply| supply.units > TOLERANCE).peekable();
        let mut used = 0.0;
        for withdrawal in withdrawals {
            let mut met = 0.0;
            while let Some(supply) = supplies.peek().filter(|_| withdrawal.units - met > TOLERANCE) {
                let units = (supply.units - used).min(withdrawal.units - met);
                let given = supply.span.part(used / supply.units, (used + units) / supply.units);
                let taken = withdrawal.span.part(met / withdrawal.units, (met + units) / withdrawal.units);
                self.uses.entry(supply.node).or_default().push(Peg {
                    own: given,
                    other: withdrawal.node,
                    others: taken,
                });
                self.sources.entry(withdrawal.node).or_default().push(Peg {
                    own: taken,
                    other: supply.node,
                    others: given,
                });
                met += units;
                used += units;
                if supply.units - used <= TOLERANCE {
                    supplies.next();
                    used = 0.0;
                }
            }
        }
    }

    pub fn units(&self, node: Node) -> f64 {
        match node {
            Node::OnHand(stock) => self.network.stocks[stock].on_hand(),
            Node::Receipt(period, stock) => self.network.stocks[stock].received(period),
            Node::Lot(period, activity) => self.plan.lots().units(self.network, period, activity),
            Node::Demand(period, stock) => self.network.stocks[stock].demand[period],
        }
    }

    /// The units of a lot that end up in any demand. A teardown's do if any of their parts do.
    pub fn units_for_demand(&self, node: Node) -> f64 {
        self.units(node)
            * self
                .spans_for_demand(node, &mut HashMap::new())
                .iter()
                .map(|span| span.to - span.from)
                .sum::<f64>()
    }

    fn spans_for_demand(&self, node: Node, known: &mut HashMap<Node, Vec<Span>>) -> Vec<Span> {
        if matches!(node, Node::Demand(..)) {
            return vec![Span::WHOLE];
        }
        if let Some(spans) = known.get(&node) {
            return spans.clone();
        }
        let mut spans = Vec::new();
        for peg in self.uses.get(&node).into_iter().flatten() {
            spans.extend(
                self.spans_for_demand(peg.other, known)
                    .into_iter()
                    .filter_map(|span| span.mapped(peg.others, peg.own)),
            );
        }
        known.entry(node).or_insert(merged(spans)).clone()
    }

    /// It rises along every peg.
    pub fn depth(&self, node: Node) -> isize {
        match node {
            Node::Lot(_, Activity::Run(run)) => 1 + self.places[self.network.runs[run].item.index()] as isize,
            Node::Demand(..) => isize::MAX,
            _ => 0,
        }
    }

    /// The runs and the demand that a supply goes into, each with its units that do, along the flow.
    pub fn served_by(&self, node: Node) -> Vec<(Node, f64)> {
        self.follow(node, &self.uses, 1)
    }

    /// All that a demand or a run waits for, each with its units that go into it, against the flow.
    pub fn needed_for(&self, node: Node) -> Vec<(Node, f64)> {
        self.follow(node, &self.sources, -1)
    }

    fn follow(&self, start: Node, pegs: &HashMap<Node, Vec<Peg>>, direction: isize) -> Vec<(Node, f64)> {
        let (mut open, mut reached) = (BTreeMap::from([((0, start), vec![Span::WHOLE])]), Vec::new());
        while let Some(((_, node), spans)) = open.pop_first() {
            let spans = merged(spans);
            let units = self.units(node) * spans.iter().map(|span| span.to - span.from).sum::<f64>();
            reached.extend((node != start && units > 10.0 * TOLERANCE).then_some((node, units)));
            for Peg { own, other, others } in pegs.get(&node).into_iter().flatten() {
                for part in spans.iter().filter_map(|span| span.mapped(*own, *others)) {
                    open.entry((direction * self.depth(*other), *other)).or_default().push(part);
                }
            }
        }
        reached
    }
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_with(|a, b| a.from.total_cmp(&b.from));
    spans.dedup_by(|next, kept| {
        let touches = next.from <= kept.to + f64::EPSILON;
        if touches {
            kept.to = kept.to.max(next.to);
        }
        touches
    });
    spans
}
