//! What `relot risk` adds to an answer.

use super::studies::Offer;
use super::{Figures, Number};
use crate::analysis::risk::{Question, Runs, Shortfalls, margin, minimum_stocks};
use crate::network::Network;
use crate::plan::CheckedPlan;
use serde::Serialize;

#[derive(Serialize)]
pub struct Risk {
    pub risk: Chances,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub with_margin: Option<Safeguarded>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub with_min_stocks: Option<Safeguarded>,
    /// Why neither was found.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Chances {
    OfAnOrder {
        runs: usize,
        chance_of_filling: f64,
        shortfall: Shortfall,
    },
    ByPeriod {
        runs: usize,
        chance_of_filling: f64,
        demand_spread: f64,
        returns_spread: f64,
        mean_late_cost: f64,
        periods: Vec<Period>,
        products: Vec<Product>,
    },
}

#[derive(Serialize)]
pub struct Shortfall {
    mean: f64,
    p90: f64,
    p99: f64,
    worst: f64,
}

#[derive(Serialize)]
pub struct Period {
    period: usize,
    chance_of_filling: f64,
    mean_shortfall: f64,
}

#[derive(Serialize)]
pub struct Product {
    product: String,
    is_counted: bool,
    chances: Vec<f64>,
}

#[derive(Serialize)]
pub struct Safeguarded {
    satisfaction: Option<f64>,
    #[serde(flatten)]
    figures: Figures,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_stocks: Option<Vec<MinimumStock>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    safety_margin: Option<Number>,
    /// The purchases that go with the margin, where no larger one has a plan.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    locks: Vec<Lock>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_period: Option<usize>,
    extra_cost: f64,
    risk: Chances,
}

#[derive(Serialize)]
struct MinimumStock {
    product: String,
    min_stock: Levels,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Levels {
    One(Number),
    ByPeriod(Vec<Number>),
}

impl Chances {
    pub fn of_an_order(runs: &Shortfalls) -> Self {
        let [p90, p99, worst] = [0.9, 0.99, 1.0].map(|share| runs.quantile(share));
        let shortfall = Shortfall { mean: runs.mean(), p90, p99, worst };
        Self::OfAnOrder { runs: runs.0.len(), chance_of_filling: runs.chance_of_filling(), shortfall }
    }

    pub fn by_period(network: &Network, runs: &Runs, question: Question) -> Self {
        let periods = runs.chances().into_iter().enumerate().map(|(period, chance_of_filling)| Period {
            period: period + 1,
            chance_of_filling,
            mean_shortfall: runs.mean_shortfall(period, &runs.counted),
        });
        let products = network.sold_items().filter_map(|product| {
            Some(Product {
                product: network.given_name(network.items[product].origin)?.into(),
                is_counted: runs.counted.contains(&product),
                chances: (0..network.periods).map(|period| runs.chance_for(period, &[product])).collect(),
            })
        });
        Self::ByPeriod {
            runs: runs.count,
            chance_of_filling: runs.lowest_chance(),
            demand_spread: question.demand_spread,
            returns_spread: question.returns_spread,
            mean_late_cost: runs.late_cost,
            periods: periods.collect(),
            products: products.collect(),
        }
    }
}

#[derive(Serialize)]
struct Lock {
    #[serde(flatten)]
    offer: Offer,
    locked_units: Number,
}

impl Safeguarded {
    pub fn by_margin(plan: &CheckedPlan, found: &margin::Safeguarded) -> Self {
        Self {
            satisfaction: found.scenario.goals.known_satisfaction(found.plan.objectives()),
            figures: Figures::new(&found.scenario.goals, &found.network, Some(&found.plan)),
            min_stocks: None,
            safety_margin: Some(Number(found.margin)),
            locks: found
                .locks
                .iter()
                .map(|&(offer, units)| Lock {
                    offer: Offer::new(&found.network, offer, None),
                    locked_units: Number(units),
                })
                .collect(),
            from_period: None,
            extra_cost: found.plan.objectives().cost - plan.objectives().cost,
            risk: Chances::of_an_order(&found.confirmation),
        }
    }

    pub fn by_stocks(plan: &CheckedPlan, found: &minimum_stocks::Safeguarded, question: Question) -> Self {
        let network = &found.network;
        let stocks = found.stocks.iter().filter_map(|(product, levels)| {
            let min_stock = match network.period_number(0) {
                Some(_) => Levels::ByPeriod(levels.iter().copied().map(Number).collect()),
                None => Levels::One(Number(levels[0])),
            };
            Some(MinimumStock {
                product: network.given_name(network.items[*product].origin)?.into(),
                min_stock,
            })
        });
        Self {
            satisfaction: found.scenario.goals.known_satisfaction(found.plan.objectives()),
            figures: Figures::new(&found.scenario.goals, network, Some(&found.plan)),
            min_stocks: Some(stocks.collect()),
            locks: Vec::new(),
            safety_margin: network
                .plant
                .products
                .is_empty()
                .then(|| Number(network.plant.order.safety_margin())),
            from_period: Some(found.periods_left_out + 1),
            extra_cost: found.plan.objectives().cost - plan.objectives().cost,
            risk: Chances::by_period(network, &found.confirmation, question),
        }
    }
}
