//! Runs a calendar's plan many times, as it stands. No stage does more than the plan says, what is to spare is
//! carried over, and demand that is not met is owed. Scarce parts go first to products that may not be late.

use super::super::simulation::{demand_of_the_order, good_ones, margin_of_error};
use super::Question;
use crate::network::Network;
use crate::plan::by_stage::{Plan, statement::Line};
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::Material;
use crate::task;
use rand_distr::{Distribution, StandardNormal};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

const MOST_RUNS: usize = 10_000;
const LEAST_RUNS: usize = 200;
/// Large plants get fewer runs.
const STEPS: usize = 6_000_000;
const STEPS_BETWEEN_PAUSES: usize = 10_000;

/// The runs of one plan.
pub struct Runs {
    pub count: usize,
    /// The products that a period must deliver to count as filled: those that may not be late, or else all.
    pub counted: Vec<usize>,
    /// The mean over the runs.
    pub late_cost: f64,
    products: usize,
    /// For each period and product, the closing stock that the plan counts on at the likely demand.
    planned: Vec<f64>,
    /// For each period and product, how far each run's closing stock is below that.
    losses: Vec<Vec<f32>>,
}

impl Runs {
    pub fn periods(&self) -> usize {
        self.planned.len() / self.products
    }

    pub(super) fn losses(&self, period: usize, product: usize) -> &[f32] {
        &self.losses[period * self.products + product]
    }

    /// What one run owes at a period's end, beyond what the plan itself delivers late.
    fn shortfall(&self, period: usize, product: usize, run: usize) -> f64 {
        let (loss, stock) =
            (self.losses(period, product)[run], self.planned[period * self.products + product]);
        let short = f64::from(loss - stock.max(0.0) as f32);
        if short > 2.0 * TOLERANCE { short } else { 0.0 }
    }

    /// That all of `products` are delivered in a period.
    pub fn chance_for(&self, period: usize, products: &[usize]) -> f64 {
        let fills =
            |&run: &usize| products.iter().all(|&product| self.shortfall(period, product, run) == 0.0);
        (0..self.count).filter(fills).count() as f64 / self.count as f64
    }

    pub fn mean_shortfall(&self, period: usize, products: &[usize]) -> f64 {
        let of_product =
            |&product: &usize| (0..self.count).map(move |run| self.shortfall(period, product, run));
        products.iter().flat_map(of_product).sum::<f64>() / self.count as f64
    }

    /// Of filling each period.
    pub fn chances(&self) -> Vec<f64> {
        (0..self.periods()).map(|period| self.chance_for(period, &self.counted)).collect()
    }

    /// The first period in which `products` have their lowest chance, with that chance.
    pub fn worst_for(&self, products: &[usize]) -> (usize, f64) {
        let chances = (0..self.periods()).map(|period| (period, self.chance_for(period, products)));
        chances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0))
    }

    pub fn lowest_chance(&self) -> f64 {
        self.worst_for(&self.counted).1
    }

    /// Half the 95 % confidence interval of a chance.
    pub fn margin_of_error(&self, chance: f64) -> f64 {
        margin_of_error(chance, self.count)
    }
}

/// One period's lots, each stage's in the order in which they are served.
#[derive(Clone, Default)]
struct Lots<'a> {
    purchases: Vec<&'a Line>,
    teardowns: Vec<&'a Line>,
    releases: Vec<&'a Line>,
    assembly: Vec<&'a Line>,
}

/// The plan, arranged for running.
struct Schedule<'a> {
    network: &'a Network,
    plan: &'a Plan,
    question: Question,
    periods: Vec<Lots<'a>>,
    component_of_offer: Vec<usize>,
    component_of_route: Vec<usize>,
    /// For each product and each core, its components with their units.
    bills: Vec<Vec<(usize, f64)>>,
    recoveries: Vec<Vec<(usize, f64)>>,
}

struct Stocks {
    cores: Vec<f64>,
    /// New and recycled.
    material: Vec<[f64; 2]>,
    parts: Vec<f64>,
    products: Vec<f64>,
}

fn owners(rows_of: &[Vec<usize>], count: usize) -> Vec<usize> {
    let mut owners = vec![0; count];
    for (owner, rows) in rows_of.iter().enumerate() {
        rows.iter().for_each(|&row| owners[row] = owner);
    }
    owners
}

fn transposed(of_components: &[Vec<(usize, f64)>], count: usize) -> Vec<Vec<(usize, f64)>> {
    let mut lists = vec![Vec::new(); count];
    for (component, lines) in of_components.iter().enumerate() {
        lines
            .iter()
            .filter(|line| line.1 > 0.0)
            .for_each(|&(row, units)| lists[row].push((component, units)));
    }
    lists
}

fn whole(stock: f64) -> f64 {
    stock.floor().max(0.0)
}

/// Takes up to `wanted` whole units from a stock.
fn take(stock: &mut f64, wanted: f64) -> f64 {
    let units = wanted.min(whole(*stock + TOLERANCE));
    *stock -= units;
    units
}

fn good(units: f64, chance: f64, rng: &mut Pcg64) -> f64 {
    good_ones(units as u64, chance.min(1.0), rng) as f64
}

/// Whole, and never below zero.
fn around(mean: f64, spread: f64, rng: &mut Pcg64) -> f64 {
    if mean * spread == 0.0 {
        return mean;
    }
    let deviation: f64 = StandardNormal.sample(rng);
    (mean + (mean * spread * deviation).round()).max(0.0)
}

impl<'a> Schedule<'a> {
    fn new(network: &'a Network, plan: &'a CheckedPlan, question: Question) -> Self {
        let (statement, mut periods) = (plan.by_stage(), vec![Lots::default(); network.periods]);
        statement.purchases.iter().for_each(|line| periods[line.period].purchases.push(line));
        statement.teardowns.iter().for_each(|line| periods[line.period].teardowns.push(line));
        statement.releases.iter().for_each(|line| periods[line.period].releases.push(line));
        statement.assembly.iter().for_each(|line| periods[line.period].assembly.push(line));
        let by_yield = |a: &Line, b: &Line| (b.good / b.units).total_cmp(&(a.good / a.units));
        let may_wait =
            |line: &Line| network.product_stocks[network.pairings[line.row].product].late_cost.is_some();
        for lots in &mut periods {
            lots.releases.sort_by(|a, b| by_yield(a, b));
            lots.assembly.sort_by(|a, b| may_wait(a).cmp(&may_wait(b)).then(by_yield(a, b)));
        }
        Self {
            network,
            plan: plan.stage_lots(),
            question,
            periods,
            component_of_offer: owners(&network.offers_of, network.plant.offers.len()),
            component_of_route: owners(&network.routes_of, network.plant.routes.len()),
            bills: transposed(&network.bill_of, network.product_stocks.len()),
            recoveries: transposed(&network.recoveries_of, network.plant.cores.len()),
        }
    }

    /// The work of one run.
    fn steps(&self) -> usize {
        let network = self.network;
        let of_period = |lots: &Lots| {
            let recoveries = lots.teardowns.iter().map(|line| self.recoveries[line.row].len());
            let bills =
                lots.assembly.iter().map(|line| 1 + self.bills[network.pairings[line.row].product].len() / 8);
            let stocks =
                network.product_stocks.len() + network.plant.cores.len() + network.plant.components.len() / 8;
            lots.purchases.len() + lots.releases.len() + recoveries.chain(bills).sum::<usize>() + stocks
        };
        self.periods.iter().map(of_period).sum()
    }

    fn opening(&self) -> Stocks {
        Stocks {
            cores: self.network.core_stocks.iter().map(|terms| terms.on_hand).collect(),
            material: vec![[0.0; 2]; self.network.plant.components.len()],
            parts: self.network.component_stocks.iter().map(|terms| terms.on_hand).collect(),
            products: self.network.product_stocks.iter().map(|terms| terms.on_hand).collect(),
        }
    }

    fn receive(&self, period: usize, stocks: &mut Stocks, rng: &mut Pcg64) {
        let (network, lots) = (self.network, &self.periods[period]);
        for (stock, terms) in stocks.cores.iter_mut().zip(&network.core_stocks) {
            *stock += around(terms.given[period], self.question.returns_spread, rng);
        }
        for (stock, terms) in stocks.material.iter_mut().zip(&network.component_stocks) {
            *stock = Material::ALL.map(|of| stock[of as usize] + terms.sure_material(of, period));
        }
        for line in &lots.purchases {
            let terms = &network.offer_terms[line.row];
            stocks.material[self.component_of_offer[line.row]][terms.material as usize] +=
                good(line.units, terms.good_share, rng);
        }
        for line in &lots.teardowns {
            let cores = take(&mut stocks.cores[line.row], line.units);
            for &(component, units) in &self.recoveries[line.row] {
                // A core that gives 3.5 on average is taken to hold 4, each good or not.
                stocks.material[component][Material::Recycled as usize] +=
                    good(cores * units.ceil(), units / units.ceil(), rng);
            }
        }
    }

    /// Each route gets its planned material, and then what it lacks in the other, if it takes that.
    fn machine(&self, period: usize, stocks: &mut Stocks, rng: &mut Pcg64) {
        let (lines, planned) =
            (&self.periods[period].releases, self.network.in_period(&self.plan.releases, period));
        let served = |line: &&Line| {
            let stock = &mut stocks.material[self.component_of_route[line.row]];
            Material::ALL
                .map(|of| take(&mut stock[of as usize], planned[line.row].of(of) as f64))
                .iter()
                .sum()
        };
        let served: Vec<f64> = lines.iter().map(served).collect();
        for (line, mut units) in lines.iter().zip(served) {
            let (component, terms) = (self.component_of_route[line.row], &self.network.route_terms[line.row]);
            for material in Material::ALL.into_iter().filter(|&material| terms.takes(material)) {
                units += take(&mut stocks.material[component][material as usize], line.units - units);
            }
            stocks.parts[component] += good(units, terms.good_share, rng);
        }
        for (row, _) in self.network.plant.components.iter().enumerate().filter(|(_, of)| of.bought_ready()) {
            stocks.parts[row] += std::mem::take(&mut stocks.material[row]).iter().sum::<f64>();
        }
    }

    fn assemble_and_deliver(&self, period: usize, stocks: &mut Stocks, rng: &mut Pcg64) {
        let network = self.network;
        for line in &self.periods[period].assembly {
            let product = network.pairings[line.row].product;
            let kits = self.bills[product]
                .iter()
                .map(|&(row, parts)| whole((stocks.parts[row] + TOLERANCE) / parts));
            let starts = kits.fold(line.units, f64::min);
            self.bills[product].iter().for_each(|&(row, parts)| stocks.parts[row] -= parts * starts);
            stocks.products[product] += good(starts, line.good / line.units, rng);
        }
        for (stock, terms) in stocks.products.iter_mut().zip(&network.product_stocks) {
            *stock -= match network.plant.order.uncertainty() {
                Some(_) => demand_of_the_order(network, rng),
                None => {
                    around(terms.given[period] - added_to_demand(network), self.question.demand_spread, rng)
                }
            };
        }
    }
}

/// What an order without products plans for beyond its likely demand.
pub(super) fn added_to_demand(network: &Network) -> f64 {
    if network.plant.products.is_empty() { network.demand - network.plant.order.demand() } else { 0.0 }
}

pub async fn simulate(network: &Network, plan: &CheckedPlan, question: Question, seed: u64) -> Runs {
    let (schedule, rng) = (Schedule::new(network, plan, question), &mut Pcg64::seed_from_u64(seed));
    let (steps, terms) = (schedule.steps(), &network.product_stocks);
    let mut counted: Vec<usize> = (0..terms.len()).collect();
    if terms.iter().any(|terms| terms.late_cost.is_none()) && network.periods > 1 {
        counted.retain(|&product| terms[product].late_cost.is_none());
    }
    let planned: Vec<f64> =
        plan.by_stage().products.iter().map(|stock| stock.closing() + added_to_demand(network)).collect();
    let count = (STEPS / steps).clamp(LEAST_RUNS, MOST_RUNS);
    let losses = planned.iter().map(|_| Vec::with_capacity(count)).collect();
    let mut runs = Runs { count, counted, late_cost: 0.0, products: terms.len(), planned, losses };
    for run in 0..count {
        let mut stocks = schedule.opening();
        for period in 0..network.periods {
            schedule.receive(period, &mut stocks, rng);
            schedule.machine(period, &mut stocks, rng);
            schedule.assemble_and_deliver(period, &mut stocks, rng);
            for (product, &stock) in stocks.products.iter().enumerate() {
                let position = period * terms.len() + product;
                runs.losses[position].push((runs.planned[position] - stock) as f32);
                runs.late_cost += terms[product].late_cost.unwrap_or(0.0) * (-stock).max(0.0) / count as f64;
            }
        }
        if run % (1 + STEPS_BETWEEN_PAUSES / steps) == 0 {
            task::pause().await;
        }
    }
    runs
}
