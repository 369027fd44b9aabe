//! (l,S) inequalities on echelon stock, which make the relaxation pay for its set-ups.
//!
//! What is needed in a run of periods comes from the stock before it, or from its lots. A lot that is used
//! covers at most the need from its own period on, so it may be counted as that much times its switch.

use super::lp::Row;
use super::model::{Model, Piece, Place};
use crate::network::Network;
use crate::scenario::Material;
use crate::solver::range::Range;

/// The longest run of periods that is looked at. Longer ones add little, and make long rows.
const LONGEST_RUN: usize = 14;
/// A cut must be broken by this share of its need to be worth a row.
const LEAST_VIOLATION: f64 = 2e-3;
/// Each stock may be short by the rules' tolerance, so a cut gives way by that many times over.
const GIVE: f64 = 1e-4;

/// The weight of the newest solution in the running average.
const STEP_OF_AVERAGE: f64 = 0.35;

type Terms = Vec<(u32, f64)>;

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
    owed: Vec<Terms>,
    needs: Vec<f64>,
    least: Vec<f64>,
}

fn inflows<'a>(pieces: impl Iterator<Item = &'a Piece>, factor: f64) -> Vec<Inflow> {
    let mut inflows: Vec<Inflow> = Vec::new();
    for piece in pieces {
        match inflows.last_mut().filter(|last| last.switch == piece.switch) {
            Some(last) => last.terms.extend(piece.good(factor)),
            None => inflows.push(Inflow { terms: piece.good(factor).collect(), switch: piece.switch }),
        }
    }
    inflows
}

fn is_purchase(piece: &Piece) -> bool {
    matches!(piece.place, Place::Purchase(_))
}

impl Chain {
    fn new(periods: usize) -> Self {
        let (terms, zeros) = (vec![Terms::new(); periods], vec![0.0; periods]);
        Self {
            before: terms.clone(),
            opening: 0.0,
            inflows: Vec::new(),
            owed: terms,
            needs: zeros.clone(),
            least: zeros,
        }
    }

    fn add_stock(&mut self, stocks: impl Iterator<Item = u32>, factor: f64) {
        self.before[1..].iter_mut().zip(stocks).for_each(|(before, stock)| before.push((stock, factor)));
    }

    /// With the stock of products, each `factor` of the chain's units, and their demand.
    fn add_product(&mut self, network: &Network, model: &Model, product: usize, factor: f64) {
        let (terms, item) = (&network.product_stocks[product], &model.items[product]);
        self.opening += factor * terms.on_hand;
        self.add_stock(item.stock.iter().copied(), factor);
        self.owed.iter_mut().zip(&item.shortfall).for_each(|(owed, &variable)| owed.push((variable, factor)));
        for period in 0..model.periods {
            self.needs[period] += factor * terms.given[period];
            self.least[period] += factor * terms.min_stock[period];
        }
    }

    /// A component's parts, each `factor` of the chain's units, without the lots that make them.
    fn of_parts(network: &Network, model: &Model, row: usize, factor: f64, fixed: &Fixed) -> Self {
        let (mut chain, terms, item) = (
            Self::new(model.periods),
            &network.component_stocks[row],
            &model.items[model.first_component + row],
        );
        chain.opening = factor * terms.on_hand;
        chain.add_stock(item.stock.iter().copied(), factor);
        chain.least = terms.min_stock.iter().map(|least| factor * least).collect();
        chain.inflows.resize_with(model.periods, Vec::new);
        for &(product, parts) in &network.bill_of[row] {
            match fixed(product) {
                Some(values) => {
                    chain.needs.iter_mut().zip(&model.items[product].pieces).for_each(|(need, pieces)| {
                        *need += factor * parts * pieces.iter().map(|piece| piece.units(values)).sum::<f64>()
                    })
                }
                None => chain.add_product(
                    network,
                    model,
                    product,
                    factor * parts / network.best_assembly_yield(product),
                ),
            }
        }
        chain
    }

    /// A component's material and parts together. With `counts_cores`, cores are stock of it too, and their
    /// teardown is no inflow: that leaves what only buying can cover.
    fn of_material(network: &Network, model: &Model, row: usize, counts_cores: bool, fixed: &Fixed) -> Self {
        let index = model.first_component + row;
        let (item, mut chain) = (
            &model.items[index],
            Self::of_parts(network, model, row, 1.0 / network.best_route_yield(row), fixed),
        );
        for kind in 0..item.material.first().map_or(0, Vec::len) {
            chain.add_stock(item.material.iter().map(|stocks| stocks[kind]), 1.0);
        }
        for (period, pieces) in item.pieces.iter().enumerate() {
            for material in Material::ALL {
                chain.needs[period] -= network.component_stocks[row].sure_material(material, period);
            }
            chain.inflows[period].extend(inflows(pieces.iter().filter(|piece| is_purchase(piece)), 1.0));
        }
        for &(core, units) in &network.recoveries_of[row] {
            let (terms, item) = (&network.core_stocks[core], &model.items[model.first_core + core]);
            if counts_cores {
                chain.opening += units * terms.on_hand;
                chain.add_stock(item.stock.iter().copied(), units);
                chain.needs.iter_mut().zip(&terms.given).for_each(|(need, returns)| *need -= units * returns);
            } else {
                chain
                    .inflows
                    .iter_mut()
                    .zip(&item.pieces)
                    .for_each(|(own, pieces)| own.extend(inflows(pieces.iter(), units)));
            }
        }
        chain
    }

    /// Backwards in time: what comes back is torn down, or is in stock afterwards.
    fn of_cores(network: &Network, model: &Model, row: usize) -> Self {
        let (mut chain, terms, item) =
            (Self::new(model.periods), &network.core_stocks[row], &model.items[model.first_core + row]);
        chain.before = item.stock.iter().rev().map(|&stock| vec![(stock, 1.0)]).collect();
        chain.inflows = item.pieces.iter().rev().map(|pieces| inflows(pieces.iter(), 1.0)).collect();
        chain.needs = terms.given.iter().rev().copied().collect();
        chain.needs[model.periods - 1] += terms.on_hand;
        chain
    }

    /// The most broken cut that starts in each of `firsts`.
    fn separate(&self, values: &[f64], firsts: impl Iterator<Item = usize>, cuts: &mut Vec<Row>) {
        let value = |terms: &Terms| terms.iter().map(|term| term.1 * values[term.0 as usize]).sum::<f64>();
        // For each period, the lots that are in use: their amount, and their switch's value.
        let used: Vec<Vec<(f64, f64)>> = (self.inflows.iter())
            .map(|own| {
                let amounts = own.iter().map(|inflow| {
                    (
                        value(&inflow.terms),
                        inflow.switch.map_or(f64::INFINITY, |switch| values[switch as usize]),
                    )
                });
                amounts.filter(|amount| amount.0 > GIVE).collect()
            })
            .collect();
        for first in firsts {
            let sure = if first == 0 { self.opening } else { self.least[first - 1] };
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
                let (rest, amount) = (
                    (need - covered).max(0.0),
                    inflow.terms.iter().map(|term| term.1 * values[term.0 as usize]).sum::<f64>(),
                );
                match inflow.switch.filter(|&switch| rest * values[switch as usize] <= amount + GIVE) {
                    Some(switch) => terms.push((switch, rest)),
                    None => terms.extend(&inflow.terms),
                }
            }
        }
        Row { terms, range: Range::from(least) }
    }
}

/// For a product whose starts are not up for change, the values to read them from.
pub type Fixed<'a> = dyn Fn(usize) -> Option<&'a [f64]> + 'a;

/// The chains of some items, each with whether it runs backwards.
pub struct Separator(Vec<(Chain, bool)>);

impl Separator {
    pub fn new(network: &Network, model: &Model, items: impl Iterator<Item = usize>, fixed: &Fixed) -> Self {
        let mut chains = Vec::new();
        for item in items {
            let own = |chain: &mut Chain, is_maker: fn(&Piece) -> bool| {
                chain.inflows.resize_with(model.periods, Vec::new);
                let pieces = model.items[item]
                    .pieces
                    .iter()
                    .map(|pieces| inflows(pieces.iter().filter(|piece| is_maker(piece)), 1.0));
                chain.inflows.iter_mut().zip(pieces).for_each(|(own, more)| own.extend(more));
            };
            if let Some(row) = item.checked_sub(model.first_component) {
                if !network.plant.components[row].bought_ready() {
                    let mut chain = Chain::of_parts(network, model, row, 1.0, fixed);
                    own(&mut chain, |piece| !is_purchase(piece));
                    chains.push((chain, false));
                }
                let ways = 1 + usize::from(!network.recoveries_of[row].is_empty());
                chains.extend([false, true][..ways].iter().map(|&counts_cores| {
                    (Chain::of_material(network, model, row, counts_cores, fixed), false)
                }));
            } else if let Some(row) = item.checked_sub(model.first_core) {
                chains.push((Chain::of_cores(network, model, row), true));
            } else {
                let mut chain = Chain::new(model.periods);
                chain.add_product(network, model, item, 1.0);
                own(&mut chain, |_| true);
                chains.push((chain, false));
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
            chain.separate(
                values,
                periods.clone().map(|period| if *is_backwards { last - period } else { period }),
                &mut cuts,
            );
        }
        cuts
    }
}
