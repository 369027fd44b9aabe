//! Writes a network as a [`Model`]: a balance for each stock and period, capacities, and switches for what
//! is paid once.

mod caps;
mod limits;
mod lots;
mod stocks;

use super::lp::{Lists, Row};
use super::model::{Determines, Item, Model, NO_ITEM, Role, Variable};
use super::scope::{Measure, Scope};
use crate::network::{FamilyId, ItemId, Network, Per, PerPeriod, ResourceId, SupplierId};
use crate::solver::lot::Lot;
use crate::solver::range::Range;
use caps::Caps;

type Terms = Vec<(u32, f64)>;

/// Beyond this, a lot's scale would make the simplex method's tolerance more than the rules'.
const LARGEST_SIZE: f64 = 4096.0;

struct Builder<'a> {
    network: &'a Network,
    model: Model,
    caps: Caps<'a>,
    /// What an item needs in a usual period.
    sizes: Per<ItemId, f64>,
    period: usize,
    loads: PerPeriod<ResourceId, Terms>,
    /// Of the period at hand: the switches that lots share, and what the goods of each supplier come to.
    fees: Per<SupplierId, Option<u32>>,
    families: Per<FamilyId, Option<u32>>,
    order_values: Per<SupplierId, Terms>,
}

pub fn formulate(network: &Network, scope: Scope) -> Model {
    let model = Model {
        periods: network.periods,
        scope,
        items: network.items.values().map(|_| Item::default()).collect(),
        heads: network.items.values().filter(|item| item.level == 0).count(),
        offers: PerPeriod::from_fn(network.periods, &network.offers, |period, offer| {
            Lot::purchase(network, period, offer)
        }),
        ..Model::default()
    };
    let mut builder = Builder {
        network,
        model,
        caps: Caps::new(network),
        sizes: usual_needs(network),
        period: 0,
        loads: PerPeriod::from_fn(network.periods, &network.resources, |_, _| Terms::new()),
        fees: Per::default(),
        families: Per::default(),
        order_values: network.suppliers.map(|_| Terms::new()),
    };
    for period in 0..network.periods {
        builder.period = period;
        builder.fees = network.suppliers.map(|_| None);
        builder.families = network.families.map(|_| None);
        builder.model.items.iter_mut().for_each(|item| item.pieces.push(Vec::new()));
        for (id, item) in network.items.iter() {
            item.offers.iter().for_each(|&offer| builder.purchase(offer));
            item.runs.iter().for_each(|&run| builder.run(run));
            builder.balances(id);
        }
        builder.resources();
        builder.order_values();
    }
    builder.recycled_share();
    builder.limit(scope.caps.cost, |variable| variable.cost);
    builder.limit(scope.caps.co2, |variable| variable.co2);
    builder.limit_shortfalls();
    let (mut model, mut rows) = (builder.model, Lists::default());
    for row in &model.rows {
        rows.entries.extend(&row.terms);
        rows.end_list();
    }
    model.rows_of.transpose_from(&rows, model.variables.len());
    put_measure_for_cost(&mut model);
    model
}

fn put_measure_for_cost(model: &mut Model) {
    let terms = match model.scope.measure {
        Measure::Cost => return,
        Measure::Shortfall(kind) => model.shortfalls[kind as usize].clone(),
        Measure::Earliness => {
            let periods_left =
                |extra: u32| (model.periods - model.variables[extra as usize].period as usize) as f64;
            model.pieces().flat_map(|piece| piece.times(piece.pack * periods_left(piece.extra))).collect()
        }
    };
    model.variables.iter_mut().for_each(|variable| variable.cost = 0.0);
    terms.into_iter().for_each(|(variable, weight)| model.variables[variable as usize].cost = weight);
}

fn usual_needs(network: &Network) -> Per<ItemId, f64> {
    let mut needs: Per<ItemId, f64> = Per::default();
    for (id, item) in network.items.iter() {
        let stock = network.stock_of(id);
        let own = if item.is_taken_apart { stock.all_sure() } else { stock.demand.iter().sum() };
        let taken: f64 = network.users_of(id).iter().map(|&(user, units)| units * needs[user]).sum();
        needs.push(own / network.periods as f64 + taken);
    }
    needs.map(|need| need.clamp(1.0, LARGEST_SIZE))
}

impl Builder<'_> {
    fn variable(
        &mut self,
        role: Role,
        item: Option<ItemId>,
        range: Range,
        [cost, co2]: [f64; 2],
        size: f64,
    ) -> u32 {
        let index = self.model.variables.len() as u32;
        let item = item.map_or(NO_ITEM, |item| item.index() as u32);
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

    /// A number of an item's units.
    fn amount(&mut self, role: Role, item: ItemId, range: Range, costs: [f64; 2]) -> u32 {
        self.variable(role, Some(item), range, costs, self.sizes[item])
    }

    /// A number of a lot's packs or batches, each of so many units.
    fn packs(&mut self, role: Role, item: ItemId, most: f64, costs: [f64; 2], pack: f64) -> u32 {
        let (role, size) = (if pack > 1.0 { Role::Packs } else { role }, self.sizes[item] / pack);
        self.variable(role, Some(item), Range::up_to(most), costs, size.clamp(1.0, LARGEST_SIZE))
    }

    fn binary(&mut self, role: Role, item: Option<ItemId>, costs: [f64; 2]) -> u32 {
        self.variable(role, item, Range::up_to(1.0), costs, 1.0)
    }

    fn row(&mut self, mut terms: Terms, range: Range, determines: Determines) {
        terms.retain(|term| term.1 != 0.0);
        self.model.rows.push(Row { terms, range });
        self.model.determines.push(determines);
    }

    fn at_most(&mut self, terms: Terms, most: f64) {
        self.row(terms, Range::at_most(most), Determines::default());
    }

    /// The most that a sum can be.
    fn most(&self, terms: &[(u32, f64)]) -> f64 {
        let most = |&(variable, coefficient): &(u32, f64)| {
            let range = self.model.variables[variable as usize].range;
            coefficient * if coefficient > 0.0 { range.high } else { range.low }
        };
        terms.iter().map(most).sum()
    }
}
