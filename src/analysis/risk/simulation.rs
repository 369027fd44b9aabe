//! Runs a plan many times. Each unit is good or not by its own luck. No stage does more than the plan
//! says; one that is short of input cuts its lowest yields first. Routes that take one material only are
//! served first, and the others take new or recycled alike.

use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::{Line, lines_of};
use crate::scenario::{Material, Uncertainty};
use crate::{task, text};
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
        margin_of_error(chance, self.0.len())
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

pub(super) fn margin_of_error(chance: f64, runs: usize) -> f64 {
    1.96 * (chance * (1.0 - chance) / runs as f64).sqrt()
}

/// A lot's units, the chance that one is good, and the material that it brings or alone takes.
type Lot = (u64, f64, Option<Material>);

/// Lots in the order in which they are served.
struct Stage(Vec<Lot>);

/// Good units of each material.
#[derive(Default)]
struct Supply {
    new: u64,
    recycled: u64,
}

impl Supply {
    fn of(&mut self, material: Material) -> &mut u64 {
        match material {
            Material::New => &mut self.new,
            Material::Recycled => &mut self.recycled,
        }
    }

    fn take(&mut self, wanted: u64, only: Option<Material>) -> u64 {
        Material::ALL.into_iter().filter(|&material| only.is_none_or(|only| only == material)).fold(
            0,
            |taken, material| {
                let units = (wanted - taken).min(*self.of(material));
                *self.of(material) -= units;
                taken + units
            },
        )
    }
}

pub(super) fn good_ones(units: u64, chance: f64, rng: &mut Pcg64) -> u64 {
    Binomial::new(units, chance).map_or(0, |binomial| binomial.sample(rng))
}

impl Stage {
    fn of<'a>(lines: impl Iterator<Item = &'a Line>, material: impl Fn(usize) -> Option<Material>) -> Self {
        let mut lots: Vec<Lot> = lines
            .map(|line| (line.units as u64, (line.good / line.units).min(1.0), material(line.row)))
            .collect();
        lots.sort_by(|a, b| a.2.is_none().cmp(&b.2.is_none()).then(b.1.total_cmp(&a.1)));
        Self(lots)
    }

    fn deliver(&self, rng: &mut Pcg64) -> Supply {
        let mut supply = Supply::default();
        for &(units, chance, material) in &self.0 {
            *supply.of(material.unwrap_or_default()) += good_ones(units, chance, rng);
        }
        supply
    }

    fn run(&self, mut input: Supply, rng: &mut Pcg64) -> u64 {
        self.0.iter().map(|&(planned, chance, only)| good_ones(input.take(planned, only), chance, rng)).sum()
    }
}

/// The network must be a single order.
pub async fn simulate(network: &Network, plan: &CheckedPlan, seed: u64) -> Shortfalls {
    let (statement, rng) = (plan.by_stage(), &mut Pcg64::seed_from_u64(seed));
    let stages = |row: usize| {
        let purchases = lines_of(&statement.purchases, &network.offers_of[row]);
        let releases = lines_of(&statement.releases, &network.routes_of[row]);
        (
            &network.plant.components[row],
            Stage::of(purchases, |offer| Some(network.offer_terms[offer].material)),
            Stage::of(releases, |route| network.route_terms[route].material),
        )
    };
    let components: Vec<_> = (0..network.plant.components.len())
        .filter(|&row| network.plant.components[row].per_product() > 0.0)
        .map(stages)
        .collect();
    let assembly = Stage::of(statement.assembly.iter(), |_| None);
    let lots = 1 + statement.purchases.len() + statement.releases.len();
    let mut shortfalls = Vec::new();
    for run in 0..(DRAWS / lots).clamp(LEAST_RUNS, MOST_RUNS) {
        let kits = components.iter().map(|(component, purchases, releases)| {
            let bought = purchases.deliver(rng);
            let parts = if component.bought_ready() {
                bought.new + bought.recycled
            } else {
                releases.run(bought, rng)
            };
            ((component.on_hand() + parts as f64) / component.per_product() + 1e-9) as u64
        });
        let products = assembly.run(Supply { new: kits.min().unwrap_or(u64::MAX), recycled: 0 }, rng);
        shortfalls.push((demand_of_the_order(network, rng) - products as f64 - 1e-9).ceil().max(0.0));
        if run % (1 + 20_000 / lots) == 0 {
            task::pause().await;
        }
    }
    shortfalls.sort_by(f64::total_cmp);
    Shortfalls(shortfalls)
}

pub(super) fn demand_of_the_order(network: &Network, rng: &mut Pcg64) -> f64 {
    let likely = network.plant.order.demand();
    match network.plant.order.uncertainty() {
        None => likely,
        Some(Uncertainty::Triangular { low, high, .. }) => {
            Triangular::new(low, high, likely).map_or(likely, |range| range.sample(rng))
        }
        Some(Uncertainty::Normal { deviation, .. }) => {
            Normal::new(likely, deviation).map_or(likely, |normal| normal.sample(rng))
        }
    }
}
