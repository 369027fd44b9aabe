//! Writes a network as a [`Model`]: a balance for each stock and period, capacities, and switches for what
//! is paid once.

mod limits;
mod lots;
mod stocks;

use super::lp::{Lists, Row};
use super::model::{Determines, Item, Model, NO_ITEM, Piece, Role, Variable};
use crate::fuzzy::Objectives;
use crate::network::Network;
use crate::network::by_stage::{Caps, StockTerms};
use crate::solver::lot::Lot;
use crate::solver::range::Range;

type Terms = Vec<(u32, f64)>;

/// Beyond this, a lot's scale would make the simplex method's tolerance more than the rules'.
const LARGEST_SIZE: f64 = 4096.0;

struct Builder<'a> {
    network: &'a Network,
    model: Model,
    caps: Caps,
    /// By item: what it needs in a usual period.
    sizes: Vec<f64>,
    period: usize,
    /// Of the period at hand: by machine and then by assembler, and by supplier.
    loads: Vec<Terms>,
    fees: Vec<Option<u32>>,
    /// Lots may pass their machine's capacity, for a breach to show by how much they must.
    overloads: bool,
}

/// `limits` are on cost and CO₂.
pub fn formulate(network: &Network, limits: &Objectives, overloads: bool) -> Model {
    let (first_core, first_component) =
        (network.product_stocks.len(), network.product_stocks.len() + network.plant.cores.len());
    let items = (0..first_component + network.plant.components.len()).map(|_| Item::default()).collect();
    let model = Model { periods: network.periods, items, first_core, first_component, ..Model::default() };
    let (caps, sizes) = (Caps::new(network), usual_needs(network));
    let mut builder =
        Builder { network, model, caps, sizes, period: 0, loads: Vec::new(), fees: Vec::new(), overloads };
    for period in 0..network.periods {
        builder.period = period;
        builder.loads = vec![Terms::new(); network.plant.machines.len() + network.plant.assemblers.len()];
        builder.fees = vec![None; network.plant.suppliers.len()];
        builder.model.items.iter_mut().for_each(|item| item.pieces.push(Vec::new()));
        let offers = network.in_period(&network.offer_terms, period).iter().enumerate();
        builder.model.offers.extend(offers.map(|(row, terms)| Lot::purchase(row, terms)));
        builder.products();
        (0..network.plant.cores.len()).for_each(|row| builder.core(row));
        (0..network.plant.components.len()).for_each(|row| builder.component(row));
        builder.capacities();
    }
    builder.recycled_share();
    builder.limit(limits.cost, |variable| variable.cost);
    builder.limit(limits.co2, |variable| variable.co2);
    let (mut model, mut rows) = (builder.model, Lists::default());
    for row in &model.rows {
        rows.entries.extend(&row.terms);
        rows.end_list();
    }
    model.rows_of.transpose_from(&rows, model.variables.len());
    model
}

fn usual_needs(network: &Network) -> Vec<f64> {
    let mean =
        |terms: &StockTerms, stock: f64| (stock + terms.given.iter().sum::<f64>()) / network.periods as f64;
    let mut sizes: Vec<f64> = network.product_stocks.iter().map(|terms| mean(terms, 0.0)).collect();
    let parts: Vec<f64> = network
        .bill_of
        .iter()
        .map(|bill| bill.iter().map(|&(product, parts)| parts * sizes[product]).sum())
        .collect();
    sizes.extend(network.core_stocks.iter().map(|terms| mean(terms, terms.on_hand)).chain(parts));
    sizes.into_iter().map(|size| size.clamp(1.0, LARGEST_SIZE)).collect()
}

impl Builder<'_> {
    fn variable(&mut self, role: Role, item: u32, range: Range, [cost, co2]: [f64; 2], size: f64) -> u32 {
        let index = self.model.variables.len() as u32;
        self.model.variables.push(Variable {
            role,
            range,
            size,
            cost,
            co2,
            item,
            period: self.period as u32,
        });
        if role.is_whole() && item != NO_ITEM {
            self.model.items[item as usize].decisions.push(index);
        }
        index
    }

    fn row(&mut self, mut terms: Terms, range: Range, determines: Determines) {
        terms.retain(|term| term.1 != 0.0);
        self.model.rows.push(Row { terms, range });
        self.model.determines.push(determines);
    }

    fn at_most(&mut self, terms: Terms, most: f64) {
        self.row(terms, Range { low: f64::NEG_INFINITY, high: most }, Determines::default());
    }

    /// The most that a sum can be.
    fn most(&self, terms: &[(u32, f64)]) -> f64 {
        let ranges = terms
            .iter()
            .map(|&(variable, coefficient)| (self.model.variables[variable as usize].range, coefficient));
        ranges
            .map(|(range, coefficient)| coefficient * if coefficient > 0.0 { range.high } else { range.low })
            .sum()
    }

    fn pieces(&self, item: usize) -> &[Piece] {
        &self.model.items[item].pieces[self.period]
    }
}
