//! Whole lots without a linear programme, by netting needs against the flow as MRP does: starts, releases,
//! teardowns and purchases. Lots that are given are kept where they fit, and only what they lack is added.

mod prices;
mod runs;
mod supplies;

use super::clock::{Clock, OutOfTime};
use super::model::Model;
use super::solution::Solution;
use super::target::Plane;
use crate::fuzzy::Objectives;
use crate::network::Network;
use crate::network::by_stage::StockTerms;
use crate::plan::by_stage::Plan;
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;
use prices::Prices;
use runs::Shop;
use supplies::Supplies;

/// A shortage under this is within the rules' tolerance.
const NEGLIGIBLE: f64 = SLACK / 2.0;

#[derive(Clone, Copy)]
pub struct Netting<'a> {
    pub network: &'a Network,
    pub model: &'a Model,
    /// Of the model's variables, for the lead time that is allowed.
    pub ranges: &'a [Range],
    /// What cost and CO₂ weigh.
    pub weights: Plane,
    pub caps: &'a Objectives,
    pub most_passes: usize,
}

/// What one pass has learnt from those before it.
struct Pass {
    weights: Plane,
    /// The share by which new material is taken to be dearer, to reach a recycled share.
    surcharge_on_new: f64,
    /// By item: in how many passes it has fallen short. Such items have the first call on machines and cores.
    urgency: Vec<usize>,
    /// By product: the periods whose demand is met late, since parts lack.
    late_periods: Vec<usize>,
    /// By product and by machine: whether their given runs are dropped, since they keep an item short.
    is_product_cleared: Vec<bool>,
    is_machine_cleared: Vec<bool>,
    /// Whether to make nothing early that need not be, and on the quickest machines.
    is_cautious: bool,
}

impl Netting<'_> {
    /// The solution of several passes that breaks least. `given` must have the network's shape.
    pub async fn solve(&self, given: &Plan, clock: &mut Clock) -> Result<Option<Solution>, OutOfTime> {
        let mut pass = Pass {
            weights: self.weights,
            surcharge_on_new: 0.0,
            urgency: vec![0; self.model.items.len()],
            late_periods: vec![0; self.model.first_core],
            is_product_cleared: vec![false; self.model.first_core],
            is_machine_cleared: vec![false; self.network.plant.machines.len()],
            is_cautious: false,
        };
        let mut best: Option<Solution> = None;
        for _ in 0..self.most_passes {
            let (plan, shortages) = self.net(given, &pass, clock).await?;
            let solution = Solution::of_plan(self.model, &plan);
            clock.spend(4 * self.model.variables.len()).await?;
            match &solution {
                Some(solution) if solution.breach == 0.0 => return Ok(Some(solution.clone())),
                Some(solution) if shortages.is_empty() => {
                    self.lean_to_limits(&mut pass, &solution.objectives)
                }
                _ => self.hasten(&mut pass, &shortages),
            }
            best = best.into_iter().chain(solution).min_by(|a, b| a.breach.total_cmp(&b.breach));
        }
        Ok(best)
    }

    /// Also returns each item that falls short, with a period that it would help to put off.
    async fn net(
        &self,
        given: &Plan,
        pass: &Pass,
        clock: &mut Clock,
    ) -> Result<(Plan, Vec<(usize, usize)>), OutOfTime> {
        let (network, model) = (self.network, self.model);
        let mut plan = Plan::empty(network);
        let mut assembly = Shop::of_assemblers(self, pass, given);
        let needs = assembly.needs_of_products(network, pass);
        let mut shortages = assembly.meet(&needs, &|_, _| 0.0);
        assembly.overload(&needs, &shortages);
        assembly.write_starts(&mut plan);

        let needs = self.needs_of_parts(&plan);
        let prices = Prices::new(self, pass, &needs);
        clock.spend(2 * model.variables.len()).await?;
        let mut machining = Shop::of_machines(self, pass, given);
        shortages.extend(machining.meet(&needs, &|row, period| prices.of_material[row][period]));
        clock.spend(2 * model.variables.len()).await?;

        let mut supplies = Supplies::new(self, &prices, (&machining, &needs), given, plan);
        supplies.tear_down(given, pass);
        for row in 0..network.plant.components.len() {
            shortages.extend(supplies.buy(row).map(|period| (model.first_component + row, period)));
            supplies.release(row, &machining);
            clock.spend(4 * model.items[model.first_component + row].decisions.len()).await?;
        }
        Ok((supplies.plan, shortages))
    }

    /// By component: the parts that must have been made by each period.
    fn needs_of_parts(&self, plan: &Plan) -> Vec<Vec<f64>> {
        let network = self.network;
        let mut starts = vec![vec![0.0; network.periods]; self.model.first_core];
        for (lot, &units) in plan.starts.iter().enumerate() {
            let count = network.pairings.len();
            starts[network.pairings[lot % count].product][lot / count] += units as f64;
        }
        let of_component = |(bill, terms): (&Vec<(usize, f64)>, &StockTerms)| {
            let taken = |period: usize| bill.iter().map(|line| line.1 * starts[line.0][period]).sum();
            let taken = running_totals((0..network.periods).map(taken));
            taken.iter().zip(&terms.min_stock).map(|(taken, least)| taken + least - terms.on_hand).collect()
        };
        network.bill_of.iter().zip(&network.component_stocks).map(of_component).collect()
    }

    /// The first remedy is caution. Then the runs around a short component are planned afresh, and last its
    /// products are made ever later, where they may be.
    fn hasten(&self, pass: &mut Pass, shortages: &[(usize, usize)]) {
        let (network, before) = (self.network, pass.late_periods.clone());
        for &(item, period) in shortages {
            pass.urgency[item] += 1;
            let Some(row) = item.checked_sub(self.model.first_component).filter(|_| pass.is_cautious) else {
                continue;
            };
            for &route in &network.routes_of[row] {
                pass.is_machine_cleared[network.machine_of[route]] = true;
            }
            for &(product, _) in &network.bill_of[row] {
                if std::mem::replace(&mut pass.is_product_cleared[product], true) {
                    pass.late_periods[product] =
                        pass.late_periods[product].max(period + 1).max(2 * before[product]);
                }
            }
        }
        pass.is_cautious = true;
    }

    /// For a pass that has broken a cap or the recycled share.
    fn lean_to_limits(&self, pass: &mut Pass, reached: &Objectives) {
        let whole = pass.weights.at(reached);
        if reached.co2 > self.caps.co2 {
            pass.weights.co2 += whole / reached.co2;
        } else if reached.cost > self.caps.cost {
            pass.weights.cost += whole / reached.cost;
        } else {
            pass.surcharge_on_new = 3.0 * pass.surcharge_on_new + 0.2;
        }
    }
}

fn running_totals(amounts: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut total = 0.0;
    let add = |amount: f64| {
        total += amount;
        total
    };
    amounts.map(add).collect()
}

/// For each period, the least of the values from it on.
fn least_from_each(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut least: Vec<f64> = values.collect();
    (1..least.len()).rev().for_each(|period| least[period - 1] = least[period - 1].min(least[period]));
    least
}

fn whole_below(amount: f64) -> f64 {
    (amount + NEGLIGIBLE).floor()
}

/// The fewest units that give `good`, at `rate` each.
fn units_for(good: f64, rate: f64) -> f64 {
    ((good - NEGLIGIBLE) / rate).ceil().max(0.0)
}
