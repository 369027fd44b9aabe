//! Runs a plan many times, as it stands. Each unit is good or not by its own luck. No lot does more than the plan
//! says, what is to spare is carried over, and demand that is not met is owed.
//!
//! What is scarce goes first to products that may not be late, then to the runs that have no other choice of
//! material, and then to the highest yields. So a run that could do without a material never starves one that
//! cannot. A part that is sold as a spare is delivered from what the runs leave, and no sooner than the plan says.

use super::Question;
use super::runs::{Closings, Runs};
use crate::network::{Activity, ItemId, Network, Per, PerPeriod, Recipe, RunId, StockId};
use crate::plan::statement::Line;
use crate::plan::{CheckedPlan, Plan, TOLERANCE};
use crate::scenario::Uncertainty;
use crate::task;
use itertools::Itertools;
use rand_distr::{Binomial, Distribution, Normal, StandardNormal, Triangular};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;
use std::cmp::Reverse;

/// The least runs, the most, and the draws that they share. So large plants get fewer.
const FOR_ONE_PERIOD: (usize, usize, usize) = (2_000, 20_000, 10_000_000);
const FOR_SEVERAL_PERIODS: (usize, usize, usize) = (200, 10_000, 5_000_000);
const DRAWS_BETWEEN_PAUSES: usize = 10_000;

#[derive(Clone, Default)]
struct Period {
    receipts: Vec<(StockId, f64)>,
    /// In the order in which they are served.
    lots: Vec<Line<Activity>>,
}

struct Simulation<'a> {
    network: &'a Network,
    plan: &'a Plan,
    question: Question,
    stocks: Per<StockId, f64>,
    /// By period: what the runs that are under way will give.
    arriving: Vec<Vec<(StockId, f64)>>,
    rng: Pcg64,
}

/// What an order without products plans for beyond its likely demand.
pub(super) fn added_to_demand(network: &Network) -> f64 {
    network.plant.order.demand.map_or(0.0, |likely| network.demand - likely)
}

fn schedule(network: &Network, plan: &CheckedPlan) -> Vec<Period> {
    let mut periods = vec![Period::default(); network.periods];
    let turn = |line: &Line<Activity>| {
        let id = network.item_of(line.id);
        let (item, may_wait) = (&network.items[id], network.stock_of(id).late_cost.is_some());
        let recipes = if let Activity::Run(run) = line.id { network.runs[run].recipes.len() } else { 0 };
        // Products compete for parts. Any other item has its material to itself.
        (
            !item.is_taken_apart,
            Reverse(item.level),
            may_wait,
            (item.level > 0 || item.is_taken_apart).then_some(id),
            recipes,
        )
    };
    let mut lots = plan.statement().lots(network);
    lots.retain(|line| {
        let item = network.item_of(line.id);
        let stock = network.stock_of(item);
        network.items[item].level == 0 || !stock.taken_by.is_empty() || stock.has_demand()
    });
    lots.sort_by(|a, b| turn(a).cmp(&turn(b)).then((b.good / b.units).total_cmp(&(a.good / a.units))));
    lots.into_iter().for_each(|line| periods[line.period].lots.push(line));
    for (index, period) in periods.iter_mut().enumerate() {
        let receipts = network.stocks.iter().map(|(id, stock)| (id, stock.received(index)));
        period.receipts.extend(receipts.filter(|receipt| receipt.1 > 0.0));
    }
    periods
}

/// The work of one run: each product's demand, and each stock that a lot below the products fills.
fn draws(network: &Network, plan: &CheckedPlan) -> usize {
    let (statement, products) = (plan.statement(), network.sold_items().count());
    let flows = statement.runs.iter().flat_map(|line| &network.runs[line.id].gives);
    let of_parts = flows.filter(|flow| network.items[network.stocks[flow.stock].item].level > 0);
    network.periods * products + statement.purchases.len() + of_parts.count()
}

impl Simulation<'_> {
    /// What is not counted in whole units, as its `pack` shows, has its expected yield.
    fn good_ones(&mut self, units: f64, chance: f64, pack: f64) -> f64 {
        if pack.fract() != 0.0 {
            return units * chance;
        }
        Binomial::new(units as u64, chance.min(1.0)).map_or(0, |binomial| binomial.sample(&mut self.rng))
            as f64
    }

    /// Whole, and never below zero.
    fn around(&mut self, mean: f64, spread: f64) -> f64 {
        if mean * spread == 0.0 {
            return mean;
        }
        let deviation: f64 = StandardNormal.sample(&mut self.rng);
        (mean + (mean * spread * deviation).round()).max(0.0)
    }

    fn demand(&mut self, period: usize, product: ItemId) -> f64 {
        let order = &self.network.plant.order;
        let is_the_orders = self.network.items[product].level == 0;
        let likely =
            order.demand.filter(|_| is_the_orders).unwrap_or(self.network.stock_of(product).demand[period]);
        match order.uncertainty().filter(|_| is_the_orders) {
            None => self.around(likely, self.question.demand_spread),
            Some(Uncertainty::Triangular { low, high, .. }) => {
                Triangular::new(low, high, likely).map_or(likely, |range| range.sample(&mut self.rng))
            }
            Some(Uncertainty::Normal { deviation, .. }) => {
                Normal::new(likely, deviation).map_or(likely, |normal| normal.sample(&mut self.rng))
            }
        }
    }

    /// Takes the inputs of up to `wanted` units in whole batches, and returns how many there were.
    fn feed(&mut self, recipe: &Recipe, wanted: f64) -> f64 {
        let batch = self.network.runs[recipe.run].batch_units;
        let in_stock = recipe
            .takes
            .iter()
            .map(|flow| batch * ((self.stocks[flow.stock] + TOLERANCE) / (flow.units * batch)).floor());
        let units = in_stock.fold(wanted, f64::min).max(0.0);
        recipe.takes.iter().for_each(|flow| self.stocks[flow.stock] -= flow.units * units);
        units
    }

    /// Each recipe gets its planned units, and then what the run still lacks.
    fn run(&mut self, period: usize, id: RunId, planned: f64) {
        let (network, mut units) = (self.network, 0.0);
        let run = &network.runs[id];
        for &recipe in &run.recipes {
            units += self.feed(&network.recipes[recipe], self.plan.runs[(period, recipe)]);
        }
        for &recipe in &run.recipes {
            if run.recipes.len() > 1 && units < planned {
                units += self.feed(&network.recipes[recipe], planned - units);
            }
        }
        for flow in &run.gives {
            // A core that gives 3.5 on average is taken to hold 4, each good or not.
            let (held, planned_good) = (flow.units.ceil(), flow.units * planned);
            let good = self.good_ones(held * units, planned_good / (held * planned), run.batch_units);
            match run.delay {
                0 => self.stocks[flow.stock] += good,
                delay => self.arriving[period + delay].push((flow.stock, good)),
            }
        }
    }

    fn receive_and_make(&mut self, index: usize, period: &Period) {
        let network = self.network;
        self.arriving[index].drain(..).for_each(|(stock, good)| self.stocks[stock] += good);
        for &(stock, units) in &period.receipts {
            let are_returns = network.items[network.stocks[stock].item].is_taken_apart;
            self.stocks[stock] +=
                if are_returns { self.around(units, self.question.returns_spread) } else { units };
        }
        for line in &period.lots {
            match line.id {
                Activity::Purchase(offer) => {
                    self.stocks[network.offers[offer].into] += self.good_ones(
                        line.units,
                        line.good / line.units,
                        network.terms[(line.period, offer)].pack_units,
                    )
                }
                Activity::Run(run) => self.run(line.period, run, line.units),
            }
        }
    }
}

pub async fn simulate(network: &Network, plan: &CheckedPlan, question: Question, seed: u64) -> Runs {
    let (periods, draws) = (schedule(network, plan), draws(network, plan));
    let (least, most, all_draws) = if network.periods == 1 { FOR_ONE_PERIOD } else { FOR_SEVERAL_PERIODS };
    let count = (all_draws / draws).clamp(least, most);
    let sold: Vec<ItemId> = network.sold_items().collect();
    let may_be_late =
        |item: ItemId| network.stock_of(item).late_cost.is_some() && network.plant.has_calendar();
    let counts_all = sold.iter().copied().all(may_be_late);
    let balance = |period: usize, item: ItemId| plan.statement().balance(network, period, item);
    let mut runs = Runs {
        count,
        periods: network.periods,
        counted: sold.iter().copied().filter(|&item| counts_all || !may_be_late(item)).collect(),
        late_cost: 0.0,
        closings: PerPeriod::from_fn(network.periods, &network.items, |_, _| Closings::default()),
    };
    for (period, &item) in (0..network.periods).cartesian_product(&sold) {
        let (balance, added) = (
            balance(period, item),
            if network.items[item].level == 0 { added_to_demand(network) } else { 0.0 },
        );
        let planned = if balance.owed > TOLERANCE { -balance.owed } else { balance.closing() };
        runs.closings[(period, item)] =
            Closings { planned: (planned + added) as f32, by_run: Vec::with_capacity(count) };
    }
    let opening = network.stocks.map(|stock| stock.on_hand());
    let mut simulation = Simulation {
        network,
        plan: plan.lots(),
        question,
        stocks: Per::default(),
        arriving: vec![Vec::new(); network.periods],
        rng: Pcg64::seed_from_u64(seed),
    };
    for run in 0..count {
        simulation.stocks = opening.clone();
        let mut owed = vec![0.0; sold.len()];
        for (index, period) in periods.iter().enumerate() {
            simulation.receive_and_make(index, period);
            for (&item, owed) in sold.iter().zip(&mut owed) {
                let (stock, planned) = (network.items[item].stock, balance(index, item));
                let held_back = if planned.held() > TOLERANCE { planned.owed } else { 0.0 };
                *owed += simulation.demand(index, item);
                let delivered = simulation.stocks[stock].min(*owed - held_back).max(0.0);
                (simulation.stocks[stock], *owed) = (simulation.stocks[stock] - delivered, *owed - delivered);
                let closing = if *owed > 0.0 { -*owed } else { simulation.stocks[stock] };
                runs.closings[(index, item)].by_run.push(closing as f32);
                runs.late_cost += network.stocks[stock].late_cost.unwrap_or(0.0) * *owed / count as f64;
            }
        }
        if run % (1 + DRAWS_BETWEEN_PAUSES / draws) == 0 {
            task::pause().await;
        }
    }
    runs
}
