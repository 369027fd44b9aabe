//! What came of a plan's simulated runs.

use crate::network::{ItemId, PerPeriod};
use crate::plan::TOLERANCE;
use crate::text;
use itertools::Itertools;

pub struct Runs {
    pub count: usize,
    pub periods: usize,
    /// The products that a period must deliver to count as filled: those that may not be late, or else all.
    pub counted: Vec<ItemId>,
    /// The mean over the runs.
    pub late_cost: f64,
    pub(super) closings: PerPeriod<ItemId, Closings>,
}

/// A product's stock at the end of a period. There are many, so they are kept small.
#[derive(Default)]
pub(super) struct Closings {
    /// What the plan counts on at the likely demand.
    pub planned: f32,
    pub by_run: Vec<f32>,
}

impl Runs {
    /// How far each run's closing stock is below the plan's.
    pub(super) fn losses(&self, period: usize, product: ItemId) -> impl Iterator<Item = f64> {
        let Closings { planned, by_run } = &self.closings[(period, product)];
        by_run.iter().map(|&closing| f64::from(*planned) - f64::from(closing))
    }

    /// What one run owes at a period's end, beyond what the plan itself delivers late.
    fn shortfall(&self, period: usize, product: ItemId, run: usize) -> f64 {
        let Closings { planned, by_run } = &self.closings[(period, product)];
        Some(f64::from(planned.min(0.0) - by_run[run]))
            .filter(|&short| short > 2.0 * TOLERANCE)
            .unwrap_or(0.0)
    }

    /// That all of `products` are delivered in a period.
    pub fn chance_for(&self, period: usize, products: &[ItemId]) -> f64 {
        let fills =
            |&run: &usize| products.iter().all(|&product| self.shortfall(period, product, run) == 0.0);
        (0..self.count).filter(fills).count() as f64 / self.count as f64
    }

    pub fn mean_shortfall(&self, period: usize, products: &[ItemId]) -> f64 {
        let of_product =
            |&product: &ItemId| (0..self.count).map(move |run| self.shortfall(period, product, run));
        products.iter().flat_map(of_product).sum::<f64>() / self.count as f64
    }

    /// Of filling each period.
    pub fn chances(&self) -> Vec<f64> {
        (0..self.periods).map(|period| self.chance_for(period, &self.counted)).collect()
    }

    /// The first period in which `products` have their lowest chance, with that chance.
    pub fn worst_for(&self, products: &[ItemId]) -> (usize, f64) {
        let chances = (0..self.periods).map(|period| (period, self.chance_for(period, products)));
        chances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0))
    }

    pub fn lowest_chance(&self) -> f64 {
        self.worst_for(&self.counted).1
    }

    /// At the end of the last period.
    pub fn shortfalls(&self) -> Shortfalls {
        let of_run = |run| {
            self.counted.iter().map(|&product| self.shortfall(self.periods - 1, product, run).ceil()).sum()
        };
        Shortfalls((0..self.count).map(of_run).sorted_by(f64::total_cmp).collect())
    }
}

/// The whole products short in each run, from the least. Zero where the order was filled.
pub struct Shortfalls(pub Vec<f64>);

impl Shortfalls {
    pub fn chance_of_filling(&self) -> f64 {
        self.0.partition_point(|&short| short <= 0.0) as f64 / self.0.len() as f64
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    pub fn in_words(&self) -> Vec<String> {
        let [most_runs, nearly_all, worst] = [0.9, 0.99, 1.0].map(|share| text::whole(self.quantile(share)));
        vec![
            precision(self.chance_of_filling(), self.0.len()),
            format!(
                "The order falls {} products short on average: by at most {most_runs} in 9 runs of 10, by at most {nearly_all} in 99 of 100, and by {worst} in the worst.",
                text::fixed(self.mean(), 1)
            ),
        ]
    }

    /// The shortfall that this share of the runs stay within.
    pub fn quantile(&self, share: f64) -> f64 {
        quantile(&self.0, share)
    }
}

pub(super) fn quantile(sorted: &[f64], share: f64) -> f64 {
    sorted[((share * sorted.len() as f64).ceil() as usize).clamp(1, sorted.len()) - 1]
}

/// Half the 95 % confidence interval of a chance.
pub(super) fn margin_of_error(chance: f64, runs: usize) -> f64 {
    1.96 * (chance * (1.0 - chance) / runs as f64).sqrt()
}

/// A sentence on how well so many runs tell a chance.
pub fn precision(chance: f64, runs: usize) -> String {
    let (runs, error) = (text::whole(runs as f64), text::fixed(100.0 * margin_of_error(chance, runs), 1));
    format!("That is from {runs} simulated runs, and is good to about ±{error} points.")
}
