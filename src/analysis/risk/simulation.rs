//! Runs a plan many times. Each unit is good or not by its own luck. No stage does more than the plan
//! says; one that is short of input cuts its lowest yields first, and takes new or recycled alike.

use crate::plan::CheckedPlan;
use crate::plan::statement::Line;
use crate::scenario::{Network, Uncertainty};
use crate::{sort, task, text};
use rand_distr::{Binomial, Distribution, Normal, Triangular};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

const MOST_RUNS: usize = 20_000;
const LEAST_RUNS: usize = 2_000;
/// Large plants get fewer runs.
const DRAWS: usize = 10_000_000;

/// The products short in each run, from the least. Zero where the order was filled.
pub struct Shortfalls(pub Vec<f64>);

impl Shortfalls {
    pub fn chance_of_filling(&self) -> f64 {
        self.0.partition_point(|&short| short <= 0.0) as f64 / self.0.len() as f64
    }

    /// Half the 95 % confidence interval of a chance.
    pub fn margin_of_error(&self, chance: f64) -> f64 {
        1.96 * (chance * (1.0 - chance) / self.0.len() as f64).sqrt()
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    pub fn in_words(&self) -> Vec<String> {
        let (runs, error) = (
            text::whole(self.0.len() as f64),
            text::fixed(100.0 * self.margin_of_error(self.chance_of_filling()), 1),
        );
        let [most_runs, nearly_all, worst] = [0.9, 0.99, 1.0].map(|share| text::whole(self.quantile(share)));
        vec![
            format!("That is from {runs} simulated runs, and is good to about ±{error} points."),
            format!(
                "The order falls {} products short on average: by at most {most_runs} in 9 runs of 10, by at most {nearly_all} in 99 of 100, and by {worst} in the worst.",
                text::fixed(self.mean(), 1)
            ),
        ]
    }

    /// The shortfall that this share of the runs stay within.
    pub fn quantile(&self, share: f64) -> f64 {
        self.0[((share * self.0.len() as f64).ceil() as usize).clamp(1, self.0.len()) - 1]
    }
}

/// Lots as their units and the chance that one is good, from the best chance.
struct Stage(Vec<(u64, f64)>);

impl Stage {
    /// `lines` are in the order of their rows.
    fn of(lines: &[Line], rows: &[usize]) -> Self {
        let own = rows.iter().filter_map(|row| {
            lines.binary_search_by_key(row, |line| line.row).ok().map(|index| &lines[index])
        });
        let mut lots: Vec<(u64, f64)> =
            own.map(|line| (line.units as u64, (line.good / line.units).min(1.0))).collect();
        sort::by(&mut lots, |a, b| b.1.total_cmp(&a.1));
        Self(lots)
    }

    fn run(&self, mut input: u64, rng: &mut Pcg64) -> u64 {
        let good = self.0.iter().map(|&(planned, chance)| {
            let units = planned.min(input);
            input -= units;
            Binomial::new(units, chance).map_or(0, |binomial| binomial.sample(rng))
        });
        good.sum()
    }
}

pub async fn simulate(network: &Network, plan: &CheckedPlan, seed: u64) -> Shortfalls {
    let (statement, rng) = (plan.statement(), &mut Pcg64::seed_from_u64(seed));
    let components: Vec<(Stage, Stage)> = (0..network.components.len())
        .map(|row| {
            (
                Stage::of(&statement.purchases, &network.offers_of[row]),
                Stage::of(&statement.releases, &network.routes_of[row]),
            )
        })
        .collect();
    let assembly = Stage::of(&statement.assembly, &(0..network.assemblers.len()).collect::<Vec<_>>());
    let lots = 1 + statement.purchases.len() + statement.releases.len();
    let mut shortfalls = Vec::new();
    for run in 0..(DRAWS / lots).clamp(LEAST_RUNS, MOST_RUNS) {
        let kits = components.iter().zip(&network.components).map(|((purchases, releases), component)| {
            let parts = releases.run(purchases.run(u64::MAX, rng), rng);
            (parts as f64 / component.per_product + 1e-9) as u64
        });
        let products = assembly.run(kits.min().unwrap_or(0), rng);
        shortfalls.push((demand(network, rng) - products as f64 - 1e-9).ceil().max(0.0));
        if run % (1 + 20_000 / lots) == 0 {
            task::pause().await;
        }
    }
    sort::by(&mut shortfalls, f64::total_cmp);
    Shortfalls(shortfalls)
}

fn demand(network: &Network, rng: &mut Pcg64) -> f64 {
    let likely = network.order.demand;
    match network.order.uncertainty() {
        None => likely,
        Some(Uncertainty::Triangular { low, high, .. }) => {
            Triangular::new(low, high, likely).map_or(likely, |range| range.sample(rng))
        }
        Some(Uncertainty::Normal { deviation, .. }) => {
            Normal::new(likely, deviation).map_or(likely, |normal| normal.sample(rng))
        }
    }
}
