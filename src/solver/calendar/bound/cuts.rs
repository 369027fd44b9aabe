//! (l,S) inequalities on echelon stock, which make the relaxation pay for its set-ups.
//!
//! What is needed in a run of periods comes from the stock before it, or from its lots. A lot that is used
//! covers at most the need from its own period on, so it may be counted as that much times its switch.

use crate::network::{ItemId, Network, Stage, StockId};
use crate::solver::calendar::lp::Row;
use crate::solver::calendar::model::{Model, Piece, Slot};
use crate::solver::range::Range;
use std::collections::BTreeMap;

/// The longest run of periods that is looked at. Longer ones add little, and make long rows.
const LONGEST_RUN: usize = 14;
/// A cut must be broken by this share of its need to be worth a row.
const LEAST_VIOLATION: f64 = 2e-3;
/// Each stock may be short by the rules' tolerance, so a cut gives way by that many times over.
const GIVE: f64 = 1e-4;

/// The weight of the newest solution in the running average.
const STEP_OF_AVERAGE: f64 = 0.35;

type Terms = Vec<(u32, f64)>;

fn sum_of(terms: &Terms, values: &[f64]) -> f64 {
    terms.iter().map(|term| term.1 * values[term.0 as usize]).sum()
}

/// Lots that share a switch.
struct Inflow {
    terms: Terms,
    switch: Option<u32>,
}

/// One stock over a run of periods: stock before + inflows + owed ≥ needs + least stock after.
#[derive(Default)]
pub struct Chain {
    /// Before each period, and for the first of the calendar, `opening` beside it.
    before: Vec<Terms>,
    opening: f64,
    inflows: Vec<Vec<Inflow>>,
    /// With what is under its minimum.
    owed: Vec<Terms>,
    needs: Vec<f64>,
    least: Vec<f64>,
    /// The part of `least` that no plan falls under.
    kept: Vec<f64>,
}

/// How a stock counts in a chain: each unit as `factor` of the chain's, which it has taken `lag` periods before.
#[derive(Clone, Copy)]
struct Link {
    factor: f64,
    lag: usize,
}

impl Link {
    const OWN: Self = Self { factor: 1.0, lag: 0 };
}

/// Each piece comes with the good units of one of its own.
fn inflows<'a>(pieces: impl Iterator<Item = (&'a Piece, f64)>) -> Vec<Inflow> {
    let mut inflows: Vec<Inflow> = Vec::new();
    for (piece, good) in pieces {
        match inflows.last_mut().filter(|last| last.switch == piece.switch) {
            Some(last) => last.terms.extend(piece.times(good)),
            None => inflows.push(Inflow { terms: piece.times(good).collect(), switch: piece.switch }),
        }
    }
    inflows
}

/// What the chains are made from.
#[derive(Clone, Copy)]
struct Context<'a, 'b> {
    network: &'a Network,
    model: &'a Model,
    fixed: &'a Fixed<'b>,
}

impl Chain {
    fn new(periods: usize) -> Self {
        let (terms, zeros) = (vec![Terms::new(); periods], vec![0.0; periods]);
        Self {
            before: terms.clone(),
            owed: terms,
            needs: zeros.clone(),
            least: zeros.clone(),
            kept: zeros,
            ..Self::default()
        }
    }

    /// With a stock. `closing` gives its variable for a period.
    fn add_stock(
        &mut self,
        network: &Network,
        id: StockId,
        closing: impl Fn(usize) -> u32,
        Link { factor, lag }: Link,
    ) {
        let stock = &network.stocks[id];
        for (period, own) in (lag..network.periods).enumerate() {
            match own.checked_sub(1) {
                Some(before) => self.before[period].push((closing(before), factor)),
                None => self.opening += factor * stock.on_hand(),
            }
            self.needs[period] += factor * (stock.demand[own] - stock.received(own));
            self.least[period] += factor * stock.minimum[own];
        }
    }

    fn add_finished(&mut self, Context { network, model, .. }: Context, id: ItemId, link: Link) {
        let item = &model.items[id.index()];
        self.add_stock(network, network.items[id].stock, |period| item.stock[period], link);
        for (period, own) in (link.lag..network.periods).enumerate() {
            let lacking = item.owed.get(own).copied().into_iter().chain(item.under[own]);
            self.owed[period].extend(lacking.map(|variable| (variable, link.factor)));
            if item.under[own].is_none() {
                self.kept[period] += link.factor * network.stock_of(id).minimum[own];
            }
        }
    }

    /// With an item's finished units, and all that can only be built of them. A user that has other sources, or
    /// whose builds take different times, may take none, and is left out.
    fn add_echelon(&mut self, context: Context, id: ItemId, link: Link) {
        let Context { network, model, fixed } = context;
        // Users have lower ids, so an item is reached once, after all the ways to it are known.
        let mut open = BTreeMap::from([((id, link.lag), link.factor)]);
        while let Some(((id, lag), factor)) = open.pop_last() {
            self.add_finished(context, id, Link { factor, lag });
            for &(recipe, units) in &network.stock_of(id).taken_by {
                let (run, user) = (network.recipes[recipe].run, network.run_of(recipe).item);
                if let Some(values) = fixed(user.index()) {
                    let starts = (lag..network.periods).map(|period| model.piece(network, period, recipe));
                    for (need, piece) in self.needs.iter_mut().zip(starts) {
                        *need += factor * units * piece.map_or(0.0, |piece| piece.pack * piece.units(values));
                    }
                } else if run == network.items[user].runs[0]
                    && network.only_maker(user).is_some_and(|maker| maker.stage == Stage::Assembly)
                    && let Some(delay) =
                        network.common_delay(user).filter(|delay| lag + delay < network.periods)
                {
                    *open.entry((user, lag + delay)).or_insert(0.0) +=
                        factor * units / network.best_yield(user);
                }
            }
        }
    }

    /// Of the lots that fill `stocks`, which are an item's finished units or else its materials. With `counts_sources`,
    /// the items that are taken apart for it are stock of it too, and no inflow: that leaves what only buying can cover.
    fn filling(context: Context, id: ItemId, stocks: &[StockId], counts_sources: bool) -> Self {
        let Context { network, model, .. } = context;
        let (mut chain, item) = (Self::new(model.periods), &model.items[id.index()]);
        if stocks == [network.items[id].stock] {
            chain.add_echelon(context, id, Link::OWN);
        } else {
            let lag = network.common_delay(id).unwrap_or_default();
            chain.add_echelon(context, id, Link { factor: 1.0 / network.best_yield(id), lag });
            for (position, &stock) in item.materials.iter().enumerate() {
                chain.add_stock(network, stock, |period| item.material[period][position], Link::OWN);
            }
        }
        let sources = stocks.iter().flat_map(|&stock| network.recoveries(&network.stocks[stock]));
        for (source, factor) in sources.filter(|_| counts_sources) {
            let closing = |period: usize| model.items[source.index()].stock[period];
            chain.add_stock(network, network.items[source].stock, closing, Link { factor, lag: 0 });
        }
        for period in 0..model.periods {
            let pieces = stocks.iter().flat_map(|&stock| model.inflows(network, period, stock));
            let (own, others): (Vec<_>, Vec<_>) = pieces
                .map(|(piece, good, _)| (piece, good))
                .partition(|(piece, _)| model.variables[piece.extra as usize].item as usize == id.index());
            let others = inflows(others.into_iter().filter(|_| !counts_sources));
            chain.inflows.push(inflows(own.into_iter()).into_iter().chain(others).collect());
        }
        chain
    }

    /// Backwards in time: what comes in is taken apart, or is in stock afterwards.
    fn emptying(Context { network, model, .. }: Context, id: ItemId) -> Self {
        let item = &model.items[id.index()];
        let is_run = |piece: &&Piece| matches!(piece.slot, Slot::Run(_));
        Self {
            before: item.stock.iter().rev().map(|&stock| vec![(stock, 1.0)]).collect(),
            inflows: item
                .pieces
                .iter()
                .rev()
                .map(|pieces| inflows(pieces.iter().filter(is_run).map(|piece| (piece, piece.pack))))
                .collect(),
            needs: (0..model.periods).rev().map(|period| network.stock_of(id).sure(period)).collect(),
            ..Self::new(model.periods)
        }
    }

    /// The most broken cut that starts in each of `firsts`.
    fn separate(&self, values: &[f64], firsts: impl Iterator<Item = usize>, cuts: &mut Vec<Row>) {
        let value = |terms: &Terms| sum_of(terms, values);
        // For each period, the lots that are in use: their amount, and their switch's value.
        let used: Vec<Vec<(f64, f64)>> = (self.inflows.iter())
            .map(|own| {
                let switch =
                    |inflow: &Inflow| inflow.switch.map_or(f64::INFINITY, |switch| values[switch as usize]);
                let amounts = own.iter().map(|inflow| (value(&inflow.terms), switch(inflow)));
                amounts.filter(|amount| amount.0 > GIVE).collect()
            })
            .collect();
        for first in firsts {
            let sure = if first == 0 { self.opening } else { self.kept[first - 1] };
            let mut held = value(&self.before[first]) + if first == 0 { self.opening } else { 0.0 };
            // For each period of the run, what the periods before it are sure to have covered.
            let (mut covered, mut sum, mut best) = (vec![sure], 0.0, None);
            for last in first..self.needs.len().min(first + LONGEST_RUN) {
                sum += self.needs[last];
                held += value(&self.owed[last]);
                let need = sum + self.least[last];
                let counted = used[first..=last].iter().zip(&covered).map(|(lots, covered)| {
                    let rest = (need - covered).max(0.0);
                    lots.iter()
                        .map(|&(amount, switch)| if switch * rest < amount { switch * rest } else { amount })
                        .sum::<f64>()
                });
                let violation = (need - held - counted.sum::<f64>() - 2.0 * GIVE) / (need - sure).max(GIVE);
                if need > sure && violation > best.map_or(LEAST_VIOLATION, |(most, _, _)| most) {
                    best = Some((violation, last, need));
                }
                covered.push(covered[covered.len() - 1].max(need));
            }
            cuts.extend(best.map(|(_, last, need)| self.cut(values, first..last + 1, need, &covered)));
        }
    }

    fn cut(&self, values: &[f64], run: std::ops::Range<usize>, need: f64, covered: &[f64]) -> Row {
        let mut terms = self.before[run.start].clone();
        let least = need - GIVE - if run.start == 0 { self.opening } else { 0.0 };
        for (period, covered) in run.zip(covered) {
            terms.extend(&self.owed[period]);
            for inflow in &self.inflows[period] {
                let (rest, amount) = ((need - covered).max(0.0), sum_of(&inflow.terms, values));
                match inflow.switch.filter(|&switch| rest * values[switch as usize] <= amount + GIVE) {
                    Some(switch) => terms.push((switch, rest)),
                    None => terms.extend(&inflow.terms),
                }
            }
        }
        Row { terms, range: Range::from(least) }
    }
}

/// For an item whose runs are not up for change, the values to read them from.
pub type Fixed<'a> = dyn Fn(usize) -> Option<&'a [f64]> + 'a;

/// The chains of some items, each with whether it runs backwards.
pub struct Separator(Vec<(Chain, bool)>);

impl Separator {
    pub fn new(network: &Network, model: &Model, items: impl Iterator<Item = usize>, fixed: &Fixed) -> Self {
        let mut chains = Vec::new();
        let context = Context { network, model, fixed };
        for id in items.map(ItemId::at) {
            let item = &network.items[id];
            if item.is_taken_apart {
                chains.push((Chain::emptying(context, id), true));
                continue;
            }
            let is_only_machined =
                network.only_maker(id).is_some_and(|maker| maker.stage == Stage::Machining);
            let materials =
                (is_only_machined && network.common_delay(id).is_some()).then_some(&item.materials[..]);
            for stocks in [&[item.stock][..]].into_iter().chain(materials) {
                chains.push((Chain::filling(context, id, stocks, false), false));
                let mut sources = stocks.iter().flat_map(|&stock| network.recoveries(&network.stocks[stock]));
                // Cores that are bought, or are on the bench, are in no stock that the chain counts.
                let is_all_in_stock =
                    |(core, _)| network.is_only_returned(core) && network.common_delay(core) == Some(0);
                if sources.clone().next().is_some() && sources.all(is_all_in_stock) {
                    chains.push((Chain::filling(context, id, stocks, true), false));
                }
            }
        }
        chains.retain(|(chain, _)| chain.inflows.iter().flatten().any(|inflow| inflow.switch.is_some()));
        Self(chains)
    }

    /// Cuts for one of a series of solutions. Those for each alone would be evaded one by one, so with
    /// `is_averaged` they are for the running average in `point`, as long as that breaks any.
    pub fn cuts_near(
        &self,
        point: &mut [f64],
        solution: impl Iterator<Item = (usize, f64)> + Clone,
        is_averaged: bool,
        periods: std::ops::Range<usize>,
    ) -> Vec<Row> {
        let mut cuts = Vec::new();
        for step in [STEP_OF_AVERAGE, 1.0].into_iter().skip(usize::from(!is_averaged)) {
            if cuts.is_empty() {
                solution.clone().for_each(|(index, value)| point[index] += step * (value - point[index]));
                cuts = self.cuts(point, periods.clone());
            }
        }
        cuts
    }

    /// Cuts that `values` break, and that start within `periods`.
    fn cuts(&self, values: &[f64], periods: std::ops::Range<usize>) -> Vec<Row> {
        let mut cuts = Vec::new();
        for (chain, is_backwards) in &self.0 {
            let last = chain.needs.len() - 1;
            let firsts = periods.clone().map(|period| if *is_backwards { last - period } else { period });
            chain.separate(values, firsts, &mut cuts);
        }
        cuts
    }
}
