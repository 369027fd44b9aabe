//! Products, cores and periods: a balance for each stock, around the lots that a single order has too.

use super::covers::{self, Flow};
use super::programme::{Sum, Var, name};
use super::rules::{Builder, whole_below};
use crate::network::Network;
use crate::network::by_stage::{Caps, StockTerms};
use crate::scenario::{Material, Table};

/// One period's lots and stocks, for its components to draw on.
#[derive(Default)]
struct Downstream {
    /// By product.
    starts: Vec<Sum>,
    flows: Vec<Flow>,
    /// By core, with its set-up.
    teardowns: Vec<(Var, Option<Var>)>,
}

/// A component over the periods so far.
#[derive(Clone, Default)]
struct Supply {
    /// The last stocks of new material, recycled material and parts.
    stocks: [Sum; 3],
    made_recycled: Sum,
    taken: Sum,
    of_parts: Vec<Flow>,
    of_material: Vec<Flow>,
}

/// The products' flows, counted in parts of one component.
fn drawn_by_products(network: &Network, row: usize, products: &[Flow]) -> Flow {
    let mut flow = Flow::default();
    for &(product, parts) in &network.bill_of[row] {
        let factor = parts / network.best_assembly_yield(product);
        flow.opening += factor * products[product].opening.clone();
        flow.owed += factor * products[product].owed.clone();
        flow.need += factor * products[product].need;
    }
    flow
}

impl Builder<'_> {
    /// Returns the parts that assembly takes.
    pub fn calendar(&mut self) -> Sum {
        let (network, caps) = (self.network, Caps::new(self.network));
        let on_hand =
            |stocks: &[StockTerms]| stocks.iter().map(|terms| Sum::from(terms.on_hand)).collect::<Vec<_>>();
        let (mut products, mut cores) = (on_hand(&network.product_stocks), on_hand(&network.core_stocks));
        let supply = |parts| Supply { stocks: [Sum::default(), Sum::default(), parts], ..Supply::default() };
        let mut supplies: Vec<Supply> = on_hand(&network.component_stocks).into_iter().map(supply).collect();
        let (mut of_products, mut parts) = (vec![Vec::<Flow>::new(); products.len()], Sum::default());
        for period in 0..network.periods {
            self.period = period;
            self.fees.fill(None);
            let mut downstream = self.products(&mut products, network.in_period(&caps.products, period));
            downstream.teardowns =
                cores.iter_mut().enumerate().map(|(row, stock)| self.teardown(row, stock)).collect();
            for (row, supply) in supplies.iter_mut().enumerate() {
                let most = [&caps.parts, &caps.material].map(|caps| network.in_period(caps, period)[row]);
                self.supply(row, supply, &downstream, most);
            }
            self.capacities();
            for (product, starts) in downstream.starts.into_iter().enumerate() {
                let lines = network.bill_of.iter().flatten().filter(|line| line.0 == product);
                parts += lines.map(|line| line.1).sum::<f64>() * starts;
            }
            of_products.iter_mut().zip(downstream.flows).for_each(|(flows, flow)| flows.push(flow));
        }
        for (row, flows) in of_products.iter().enumerate() {
            covers::add(self.programme, &name("product", row, &[]), flows);
        }
        for (row, supply) in supplies.into_iter().enumerate() {
            covers::add(self.programme, &name("parts", row, &[]), &supply.of_parts);
            covers::add(self.programme, &name("material", row, &[]), &supply.of_material);
            self.count_recycled(row, supply.made_recycled, supply.taken);
        }
        parts
    }

    /// A stock at the end of the period, which is what it `comes_to`.
    fn stock(&mut self, name: &str, comes_to: Sum, least: f64, holding_cost: f64) -> Sum {
        let above_least = self.programme.real(name, (comes_to.most() - least).max(0.0));
        self.programme.equal(&format!("balance_{name}"), above_least + least, comes_to);
        self.totals.cost += holding_cost * (above_least + least);
        above_least + least
    }

    /// `stocks` are less what is owed.
    fn products(&mut self, stocks: &mut [Sum], most: &[f64]) -> Downstream {
        let (network, period) = (self.network, self.period);
        let (mut starts, mut flows) =
            (vec![Sum::default(); stocks.len()], vec![Flow::default(); stocks.len()]);
        let mut on_assembler = vec![(Sum::default(), Sum::default()); network.plant.assemblers.len()];
        for (row, (pairing, terms)) in
            network.pairings.iter().zip(network.in_period(&network.assembler_terms, period)).enumerate()
        {
            let names =
                [network.product_name(pairing.product), &network.plant.assemblers[pairing.assembler].name];
            let name = |own: &Self, role: &str| own.name_of(role, row, &names);
            let run =
                self.run(Table::Builds, &name, terms, most[pairing.product], [("start", Material::New)]);
            starts[pairing.product] += run.lots[0];
            flows[pairing.product].lots.push((terms.good_share * run.lots[0], run.setup));
            on_assembler[pairing.assembler].0 += run.lots[0];
            on_assembler[pairing.assembler].1 += run.load;
        }
        for (row, (started, load)) in on_assembler.into_iter().enumerate() {
            self.lock(
                Table::Assemblers,
                row,
                started,
                network.in_period(&network.assembler_locks, period)[row],
            );
            let capacity = network.in_period(&network.assembler_capacities, period)[row];
            if load.most() > capacity {
                self.programme.at_most(&self.name("assembly", Table::Assemblers, row), load, capacity);
            }
        }
        for (row, (terms, flow)) in network.product_stocks.iter().zip(&mut flows).enumerate() {
            let [held, owed] =
                ["products", "owed"].map(|role| self.name_of(role, row, &[network.product_name(row)]));
            if let Some(cost) = terms.late_cost.filter(|_| period + 1 < network.periods) {
                flow.owed = self.programme.real(&owed, terms.given[..=period].iter().sum()).into();
                self.totals.cost += cost * flow.owed.clone();
            }
            (flow.opening, flow.need) = (stocks[row].clone(), terms.given[period]);
            flow.opening.terms.retain(|term| term.0 > 0.0);
            let made = flow.lots.iter().fold(stocks[row].clone(), |sum, lot| sum + lot.0.clone());
            let comes_to = made + flow.owed.clone() - flow.need;
            stocks[row] =
                self.stock(&held, comes_to, terms.min_stock[period], terms.holding_cost) - flow.owed.clone();
        }
        Downstream { starts, flows, teardowns: Vec::new() }
    }

    fn teardown(&mut self, row: usize, stock: &mut Sum) -> (Var, Option<Var>) {
        let (network, terms) = (self.network, &self.network.core_stocks[row]);
        let there = stock.clone() + terms.given[self.period];
        let (name, own) = (
            |own: &Self, role: &str| own.name(role, Table::Cores, row),
            &network.in_period(&network.teardown_terms, self.period)[row],
        );
        let run =
            self.run(Table::Cores, &name, own, whole_below(there.most()), [("teardown", Material::Recycled)]);
        *stock = self.stock(&name(self, "cores"), there - run.lots[0], 0.0, terms.holding_cost);
        (run.lots[0], run.setup)
    }

    fn supply(
        &mut self,
        row: usize,
        supply: &mut Supply,
        downstream: &Downstream,
        [most_parts, most_material]: [f64; 2],
    ) {
        let (network, terms) = (self.network, &self.network.component_stocks[row]);
        let mut material =
            Material::ALL.map(|material| Sum::from(terms.sure_material(material, self.period)));
        let mut arrivals = vec![(material[0].clone() + material[1].clone(), None)];
        for &offer in &network.offers_of[row] {
            let ((lot, ordered), own) = (self.purchase(offer, most_material), &network.offer_terms[offer]);
            material[usize::from(own.material == Material::Recycled)] += own.good_share * lot;
            arrivals.push((own.good_share * lot, ordered));
        }
        for &(core, units) in &network.recoveries_of[row] {
            let (lot, setup) = downstream.teardowns[core];
            material[1] += units * lot;
            arrivals.push((units * lot, setup));
        }
        let [new, recycled, parts] = std::mem::take(&mut supply.stocks);
        let mut of_parts = drawn_by_products(network, row, &downstream.flows);
        of_parts.opening += parts.clone();
        let factor = 1.0 / network.best_route_yield(row);
        supply.of_material.push(Flow {
            opening: factor * of_parts.opening.clone() + new.clone() + recycled.clone(),
            lots: arrivals,
            owed: factor * of_parts.owed.clone(),
            need: factor * of_parts.need,
        });

        let names = ["new", "recycled", "parts"].map(|role| self.name(role, Table::Components, row));
        let mut made = [Sum::default(), Sum::default()];
        if network.plant.components[row].bought_ready() {
            made = material;
        } else {
            for &route in &network.routes_of[row] {
                let (run, good_share) =
                    (self.release(route, most_parts), network.route_terms[route].good_share);
                for (kind, lot) in run.lots.into_iter().enumerate() {
                    material[kind] += -1.0 * lot;
                    made[kind] += good_share * lot;
                }
                of_parts.lots.push((good_share * run.lots.into_iter().sum::<Sum>(), run.setup));
            }
            for (kind, (before, flow)) in [new, recycled].into_iter().zip(material).enumerate() {
                supply.stocks[kind] = self.stock(&names[kind], before + flow, 0.0, terms.holding_cost);
            }
            supply.of_parts.push(of_parts);
        }
        let lines = network.bill_of[row].iter();
        let taken = lines
            .fold(Sum::default(), |sum, &(product, parts)| sum + parts * downstream.starts[product].clone());
        let comes_to = parts + made[0].clone() + made[1].clone() - taken.clone();
        supply.stocks[2] = self.stock(&names[2], comes_to, terms.min_stock[self.period], terms.holding_cost);
        supply.made_recycled += made[1].clone();
        supply.taken += taken;
    }
}
