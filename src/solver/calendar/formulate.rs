//! Writes a network as a [`Model`]: a balance for each stock and period, capacities, and switches for what
//! is paid once.

use super::lp::{Lists, Row};
use super::model::{Breach, Determines, Item, Model, NO_ITEM, Piece, Place, Role, Variable};
use crate::fuzzy::Objectives;
use crate::scenario::{Caps, Material, Network, RunTerms, StockTerms};
use crate::solver::lot::{Load, Lot, Tier};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;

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
        (network.product_stocks.len(), network.product_stocks.len() + network.cores.len());
    let items = (0..first_component + network.components.len()).map(|_| Item::default()).collect();
    let model = Model { periods: network.periods, items, first_core, first_component, ..Model::default() };
    let (caps, sizes) = (Caps::new(network), usual_needs(network));
    let mut builder =
        Builder { network, model, caps, sizes, period: 0, loads: Vec::new(), fees: Vec::new(), overloads };
    for period in 0..network.periods {
        builder.period = period;
        builder.loads = vec![Terms::new(); network.machines.len() + network.assemblers.len()];
        builder.fees = vec![None; network.suppliers.len()];
        builder.model.items.iter_mut().for_each(|item| item.pieces.push(Vec::new()));
        let offers = network.in_period(&network.offer_terms, period).iter().enumerate();
        builder.model.offers.extend(offers.map(|(row, terms)| Lot::purchase(row, terms)));
        builder.products();
        (0..network.cores.len()).for_each(|row| builder.core(row));
        (0..network.components.len()).for_each(|row| builder.component(row));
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

    /// A sum that may pass its limit only by a breach, unless it never can.
    fn breachable(&mut self, mut terms: Terms, limit: f64, breach: Breach, size: f64) {
        let most = self.most(&terms) - limit;
        if most > 0.0 {
            let over = self.variable(Role::Breach(breach), NO_ITEM, Range::up_to(most), [0.0; 2], size);
            terms.push((over, -1.0));
            self.row(
                terms,
                Range { low: f64::NEG_INFINITY, high: limit },
                Determines { variable: None, otherwise: Some(over) },
            );
        }
    }

    /// A stock that is the one before, and `flow`, and `given`.
    fn balance(
        &mut self,
        item: usize,
        (before, given): (Option<u32>, f64),
        mut flow: Terms,
        least: f64,
        holding_cost: f64,
        otherwise: Option<u32>,
    ) -> u32 {
        flow.extend(before.into_iter().chain(otherwise).map(|variable| (variable, 1.0)));
        let range = Range { low: least - SLACK, high: (given + self.most(&flow)).max(least) };
        let stock = self.variable(Role::Stock, item as u32, range, [holding_cost, 0.0], self.sizes[item]);
        flow.push((stock, -1.0));
        self.row(flow, Range::only(-given), Determines { variable: Some(stock), otherwise });
        stock
    }

    /// The last stock of an item, or in the first period, what is on hand with what is `given`.
    fn opening(&self, item: usize, terms: &StockTerms, given: f64) -> (Option<u32>, f64) {
        (
            self.model.items[item].stock.last().copied(),
            given + if self.period == 0 { terms.on_hand } else { 0.0 },
        )
    }

    fn pieces(&self, item: usize) -> &[Piece] {
        &self.model.items[item].pieces[self.period]
    }

    /// A run of no more than `most` units, with a piece for each of `places`. Returns its load.
    fn run(&mut self, (item, role): (usize, Role), terms: &RunTerms, most: f64, places: &[Place]) -> Terms {
        let capacity = if self.overloads && role != Role::Teardown { f64::INFINITY } else { terms.capacity };
        let lot = Lot::run(0, &RunTerms { capacity, ..*terms }, Some(0));
        let (most, load) =
            (terms.locked_units.unwrap_or(most.min(lot.allowed.high)), lot.load.unwrap_or_default());
        self.model.is_contradictory |= lot.allowed.low > 0.0 && places.is_empty();
        if most < 1.0 || places.is_empty() {
            return Terms::new();
        }
        let has_setup = lot.fixed_cost > 0.0 || load.setup > 0.0;
        let switch = has_setup
            .then(|| self.variable(Role::Switch, item as u32, Range::up_to(1.0), [lot.fixed_cost, 0.0], 1.0));
        let mut units = Terms::new();
        for &place in places {
            let extra =
                self.variable(role, item as u32, Range::up_to(most), [lot.cost, lot.co2], self.sizes[item]);
            self.model.items[item].pieces[self.period].push(Piece {
                place,
                switch,
                base: 0.0,
                extra,
                fee: None,
                pack: 1.0,
                rate: lot.rate,
            });
            units.push((extra, 1.0));
        }
        switch.into_iter().for_each(|switch| self.at_most([&units[..], &[(switch, -most)]].concat(), 0.0));
        if terms.locked_units.is_some() {
            self.row(units.clone(), lot.allowed, Determines::default());
        }
        let Load { per_unit, setup, .. } = load;
        units
            .into_iter()
            .map(|(extra, _)| (extra, per_unit))
            .chain(switch.map(|switch| (switch, setup)))
            .collect()
    }

    fn products(&mut self) {
        let (network, period) = (self.network, self.period);
        let mut on_assembler = vec![Terms::new(); network.assemblers.len()];
        for (row, (pairing, terms)) in
            network.pairings.iter().zip(network.in_period(&network.assembler_terms, period)).enumerate()
        {
            let most =
                (network.in_period(&self.caps.products, period)[pairing.product] / terms.good_share).ceil();
            let load = self.run(
                (pairing.product, Role::Starts),
                terms,
                most,
                &[Place::Starts(period * network.pairings.len() + row)],
            );
            on_assembler[pairing.assembler].extend(load.first().map(|term| (term.0, 1.0)));
            self.loads[network.machines.len() + pairing.assembler].extend(load);
        }
        for (starts, lock) in
            on_assembler.into_iter().zip(network.in_period(&network.assembler_locks, period))
        {
            lock.iter()
                .for_each(|&units| self.row(starts.clone(), Range::only(units), Determines::default()));
        }
        for (item, terms) in network.product_stocks.iter().enumerate() {
            let mut flow: Terms = self.pieces(item).iter().flat_map(|piece| piece.good(1.0)).collect();
            flow.extend(self.model.items[item].shortfall.last().map(|&owed| (owed, -1.0)));
            let most_owed =
                if period + 1 == network.periods { 0.0 } else { terms.given[..=period].iter().sum() };
            let owed = terms.late_cost.map(|cost| {
                self.variable(
                    Role::Stock,
                    item as u32,
                    Range::up_to(most_owed),
                    [cost, 0.0],
                    self.sizes[item],
                )
            });
            let stock = self.balance(
                item,
                self.opening(item, terms, -terms.given[period]),
                flow,
                terms.min_stock[period],
                terms.holding_cost,
                owed,
            );
            self.model.items[item].stock.push(stock);
            self.model.items[item].shortfall.extend(owed);
        }
    }

    fn core(&mut self, row: usize) {
        let (network, item, lot) =
            (self.network, self.model.first_core + row, self.period * self.network.cores.len() + row);
        let terms = &network.core_stocks[row];
        let come_back = terms.on_hand + terms.given[..=self.period].iter().sum::<f64>();
        self.run(
            (item, Role::Teardown),
            &network.teardown_terms[lot],
            (come_back + SLACK).floor(),
            &[Place::Teardown(lot)],
        );
        let flow = self.pieces(item).iter().flat_map(|piece| piece.good(-1.0)).collect();
        let stock = self.balance(
            item,
            self.opening(item, terms, terms.given[self.period]),
            flow,
            0.0,
            terms.holding_cost,
            None,
        );
        self.model.items[item].stock.push(stock);
    }

    /// One piece for each price tier, of which one at most is used.
    fn purchase(&mut self, item: usize, row: usize, most_good: f64) -> Terms {
        let (index, due) =
            (self.period * self.network.offers.len() + row, self.network.due_days(self.period) + SLACK);
        let lot = self.model.offers[index].clone();
        let is_excused = self.network.has_calendar()
            && self.network.offer_terms[index].locked_units.is_none()
            && lot.days(lot.min) > due;
        let is_forced = lot.allowed.low > 0.0 && !is_excused;
        self.model.offers[index].allowed.low = if is_forced { lot.allowed.low } else { 0.0 };
        let sizes =
            Range { low: lot.allowed.low.max(lot.min), high: lot.allowed.high.min(lot.arriving_by(due)) };
        let (enough, tiers) = (
            lot.units_for(most_good).max(sizes.low),
            [&[Tier { from: 0.0, cost: lot.cost }], &lot.tiers[..]].concat(),
        );
        let sizes = sizes.within(Range::up_to(lot.largest_useful(most_good)));
        let (mut good, mut switches) = (Terms::new(), Terms::new());
        let has_switch =
            is_forced || lot.fixed_cost > 0.0 || lot.fee_of.is_some() || sizes.low > 1.0 || tiers.len() > 1;
        for (position, tier) in tiers.iter().enumerate() {
            let end = tiers.get(position + 1).map_or(f64::INFINITY, |next| next.from - 1.0);
            let Range { low, high } =
                sizes.within(Range { low: tier.from, high: end.min(enough.max(tier.from)) });
            if low > high {
                continue;
            }
            let base = if low > 1.0 || is_forced { low } else { 0.0 };
            let opening = [lot.fixed_cost + base * tier.cost, base * lot.co2];
            let switch =
                has_switch.then(|| self.variable(Role::Switch, item as u32, Range::up_to(1.0), opening, 1.0));
            let role = if lot.pack > 1.0 { Role::Packs } else { Role::Purchase };
            let extra = self.variable(
                role,
                item as u32,
                Range::up_to(high - base),
                [tier.cost, lot.co2],
                (self.sizes[item] / lot.pack).max(1.0),
            );
            switch
                .filter(|_| high > base)
                .into_iter()
                .for_each(|switch| self.at_most(vec![(extra, 1.0), (switch, base - high)], 0.0));
            let fee = lot.fee_of.map(|supplier| self.fee(supplier));
            let piece = Piece {
                place: Place::Purchase(index),
                switch,
                base,
                extra,
                fee,
                pack: lot.pack,
                rate: lot.rate,
            };
            self.model.items[item].pieces[self.period].push(piece);
            good.extend(piece.good(1.0));
            switches.extend(switch.map(|switch| (switch, 1.0)));
        }
        self.model.is_contradictory |= is_forced && switches.is_empty();
        if is_forced {
            self.row(switches.clone(), Range::only(1.0), Determines::default());
        }
        match lot.fee_of.filter(|_| !switches.is_empty()).map(|supplier| self.fee(supplier)) {
            Some(fee) => self.at_most([&switches[..], &[(fee, -1.0)]].concat(), 0.0),
            None if switches.len() > 1 => self.at_most(switches, 1.0),
            None => {}
        }
        good
    }

    fn fee(&mut self, supplier: usize) -> u32 {
        self.fees[supplier].unwrap_or_else(|| {
            let fee = self.variable(
                Role::Fee,
                NO_ITEM,
                Range::up_to(1.0),
                [self.network.suppliers[supplier].order_cost(), 0.0],
                1.0,
            );
            *self.fees[supplier].insert(fee)
        })
    }

    fn component(&mut self, row: usize) {
        let (network, period, item) = (self.network, self.period, self.model.first_component + row);
        let (terms, at) = (&network.component_stocks[row], period * network.components.len() + row);
        let (mut new, mut recycled) = (Terms::new(), Terms::new());
        for &offer in &network.offers_of[row] {
            let good = self.purchase(item, offer, self.caps.material[at]);
            if network.offer_terms[offer].material == Material::New { &mut new } else { &mut recycled }
                .extend(good);
        }
        for &(core, units) in &network.recoveries_of[row] {
            recycled
                .extend(self.pieces(self.model.first_core + core).iter().flat_map(|piece| piece.good(units)));
        }
        let (mut parts, mut received) = (Terms::new(), 0.0);
        if network.components[row].bought_ready() {
            received = Material::ALL.into_iter().map(|kind| terms.sure_material(kind, period)).sum();
            parts = [new, recycled].concat();
        } else {
            let is_offered = |material| {
                network.offers_of[row].iter().any(|&offer| network.offer_terms[offer].material == material)
            };
            let has_source = |&kind: &Material| {
                is_offered(kind)
                    || terms.all_sure_material(kind) > 0.0
                    || (kind == Material::Recycled && !network.recoveries_of[row].is_empty())
            };
            let kinds: Vec<Material> = Material::ALL.into_iter().filter(has_source).collect();
            for &route in &network.routes_of[row] {
                let (lot, first) = (period * network.routes.len() + route, self.pieces(item).len());
                let run = &network.route_terms[lot];
                let places: Vec<Place> = kinds
                    .iter()
                    .filter(|&&kind| run.takes(kind))
                    .map(|&kind| Place::Release(lot, kind))
                    .collect();
                let load = self.run(
                    (item, Role::Release),
                    run,
                    (self.caps.parts[at] / run.good_share).ceil(),
                    &places,
                );
                self.loads[network.machine_of[route]].extend(load);
                for piece in &self.pieces(item)[first..] {
                    parts.extend(piece.good(1.0));
                    if piece.place == Place::Release(lot, Material::New) { &mut new } else { &mut recycled }
                        .push((piece.extra, -1.0));
                }
            }
            let mut stocks = Vec::new();
            for (position, kind) in kinds.into_iter().enumerate() {
                let before = self.model.items[item].material.last().map(|stocks| stocks[position]);
                let flow = std::mem::take(if kind == Material::New { &mut new } else { &mut recycled });
                let given = terms.sure_material(kind, period);
                stocks.push(self.balance(item, (before, given), flow, 0.0, terms.holding_cost, None));
            }
            self.model.items[item].material.push(stocks);
        }
        for &(product, units) in &network.bill_of[row] {
            parts.extend(self.pieces(product).iter().map(|piece| (piece.extra, -units)));
        }
        let short = self.variable(
            Role::Breach(Breach::Parts(row as u32)),
            item as u32,
            Range::up_to(self.caps.parts[at]),
            [0.0; 2],
            self.sizes[item],
        );
        let stock = self.balance(
            item,
            self.opening(item, terms, received),
            parts,
            terms.min_stock[period],
            terms.holding_cost,
            Some(short),
        );
        self.model.items[item].stock.push(stock);
        self.model.items[item].shortfall.push(short);
    }

    fn capacities(&mut self) {
        let network = self.network;
        let machines = network
            .in_period(&network.machine_capacities, self.period)
            .iter()
            .zip((0..).map(Breach::Machine));
        let assemblers = network
            .in_period(&network.assembler_capacities, self.period)
            .iter()
            .zip((0..).map(Breach::Assembler));
        for (load, (&capacity, breach)) in
            std::mem::take(&mut self.loads).into_iter().zip(machines.chain(assemblers))
        {
            let size = load
                .iter()
                .map(|term| term.1 * self.model.variables[term.0 as usize].size)
                .fold(0.0, f64::max);
            self.breachable(load, capacity + SLACK, breach, size);
        }
    }

    fn recycled_share(&mut self) {
        let (network, share) = (self.network, self.network.order.min_recycled_share());
        if share == 0.0 {
            return;
        }
        let (mut parts_a_start, mut missing, mut size) =
            (vec![0.0; self.model.first_core], Terms::new(), 0.0);
        for row in 0..network.components.len() {
            let (item, is_ready) = (self.model.first_component + row, network.components[row].bought_ready());
            let pieces = |item: usize| self.model.items[item].pieces.iter().flatten();
            let is_recycled = |piece: &&Piece| match piece.place {
                Place::Purchase(lot) => is_ready && self.model.offers[lot].is_recycled(),
                place => matches!(place, Place::Release(_, Material::Recycled)),
            };
            let mut made: Terms =
                pieces(item).filter(is_recycled).flat_map(|piece| piece.good(-1.0)).collect();
            for &(core, units) in network.recoveries_of[row].iter().filter(|_| is_ready) {
                made.extend(pieces(self.model.first_core + core).flat_map(|piece| piece.good(-units)));
            }
            let taken: Terms = network.bill_of[row]
                .iter()
                .flat_map(|&(product, units)| pieces(product).map(move |piece| (piece.extra, -units)))
                .collect();
            network.bill_of[row].iter().for_each(|&(product, units)| parts_a_start[product] += units);
            let most = self.most(&taken.iter().map(|term| (term.0, -term.1)).collect::<Terms>());
            let counted =
                self.variable(Role::Counted, item as u32, Range::up_to(most), [0.0; 2], self.sizes[item]);
            let received = if is_ready {
                network.component_stocks[row].all_sure_material(Material::Recycled)
            } else {
                0.0
            };
            for (mut terms, high) in [(made, received + SLACK), (taken, 0.0)] {
                terms.push((counted, 1.0));
                self.row(
                    terms,
                    Range { low: f64::NEG_INFINITY, high },
                    Determines { variable: Some(counted), otherwise: None },
                );
            }
            missing.push((counted, -1.0));
            size += self.sizes[item];
        }
        for (item, parts) in self.model.items.iter().zip(parts_a_start) {
            missing.extend(item.pieces.iter().flatten().map(|piece| (piece.extra, share * parts)));
        }
        self.breachable(missing, SLACK, Breach::Limit, size);
    }

    fn limit(&mut self, limit: f64, of: fn(&Variable) -> f64) {
        if limit.is_finite() {
            let terms =
                (0..).zip(&self.model.variables).map(|(index, variable)| (index, of(variable))).collect();
            self.breachable(terms, limit, Breach::Limit, 0.1 * limit.max(1.0));
        }
    }
}
