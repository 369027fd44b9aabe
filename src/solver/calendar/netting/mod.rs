//! Whole lots without a linear programme, by netting needs against the flow as MRP does: runs level by level,
//! then teardowns and purchases. Lots that are given are kept where they fit, and only what they lack is added.

mod prices;
mod runs;
mod supplies;

use super::clock::{Clock, OutOfTime};
use super::model::Model;
use super::planes::Plane;
use super::solution::Solution;
use crate::fuzzy::Objectives;
use crate::network::{ItemId, Network, Per, ResourceId};
use crate::plan::{Plan, Shortfall};
use crate::solver::range::Range;
use crate::solver::tolerances::SLACK;
use prices::Prices;
use runs::Shop;
use std::cmp::Ordering;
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

/// By period, the good units that must have been made or bought up to it.
type Needs = Per<ItemId, Vec<f64>>;

/// What one pass has learnt from those before it.
struct Pass {
    weights: Plane,
    /// The share by which new material is taken to be dearer, to reach a recycled share.
    surcharge_on_new: f64,
    /// In how many passes an item has fallen short. Such items have the first call on machines and cores.
    urgency: Per<ItemId, usize>,
    /// The periods whose demand is met late, since parts lack.
    late_periods: Per<ItemId, usize>,
    /// Whether their given runs are dropped, since they keep an item short.
    is_item_cleared: Per<ItemId, bool>,
    is_resource_cleared: Per<ResourceId, bool>,
    /// Whether to make nothing early that need not be, on the quickest machines, and with overtime.
    is_cautious: bool,
}

impl Netting<'_> {
    /// The solution of several passes that breaks least. `given` must have the network's shape.
    pub async fn solve(&self, given: &Plan, clock: &mut Clock) -> Result<Option<Solution>, OutOfTime> {
        let mut pass = Pass {
            weights: self.weights,
            surcharge_on_new: 0.0,
            urgency: self.network.items.map(|_| 0),
            late_periods: self.network.items.map(|_| 0),
            is_item_cleared: self.network.items.map(|_| false),
            is_resource_cleared: self.network.resources.map(|_| false),
            is_cautious: false,
        };
        let mut best: Option<Solution> = None;
        for _ in 0..self.most_passes {
            let (plan, shortages) = self.net(given, &pass, clock).await?;
            let solution = Solution::of_plan(self.model, &plan);
            clock.spend(4 * self.model.variables.len()).await?;
            match &solution {
                // Where a plan may fall short, a cautious pass may fall less so.
                Some(solution) if solution.breach == 0.0 && (shortages.is_empty() || pass.is_cautious) => {
                    return Ok(best.into_iter().chain([solution.clone()]).min_by(|a, b| self.compare(a, b)));
                }
                Some(solution) if shortages.is_empty() => {
                    self.lean_to_limits(&mut pass, &solution.objectives)
                }
                _ => self.hasten(&mut pass, &shortages),
            }
            best = best.into_iter().chain(solution).min_by(|a, b| self.compare(a, b));
        }
        Ok(best)
    }

    /// The lesser breaks less, or else falls less short.
    fn compare(&self, a: &Solution, b: &Solution) -> Ordering {
        let shortfalls = |solution: &Solution| self.model.shortfalls_of(&solution.values);
        a.breach.total_cmp(&b.breach).then_with(|| shortfalls(a).compare(shortfalls(b)))
    }

    /// Also returns each item that falls short, with a period that it would help to put off.
    async fn net(
        &self,
        given: &Plan,
        pass: &Pass,
        clock: &mut Clock,
    ) -> Result<(Plan, Vec<(ItemId, usize)>), OutOfTime> {
        let (network, model) = (self.network, self.model);
        let (mut shop, mut prices) = (Shop::new(self, pass, given), Prices::new(self, pass));
        let (mut plan, mut shortages) = (Plan::empty(network), Vec::new());
        let mut needs: Needs = network.items.map(|_| Vec::new());
        let made: Vec<ItemId> =
            network.items.ids().filter(|&item| !network.items[item].is_taken_apart).collect();
        for level in made.chunk_by(|&a, &b| network.items[a].level == network.items[b].level) {
            let mut to_make: Needs = network.items.map(|_| Vec::new());
            for &item in level {
                needs[item] = shop.allow_lateness(item, self.needs(item, &plan));
                to_make[item] = needs[item]
                    .iter()
                    .zip(self.supplied(item, given))
                    .map(|(all, part)| all - part)
                    .collect();
            }
            prices.add(level, &needs);
            let mut short = shop.meet(level, &to_make, &prices);
            short.retain(|&(item, _)| !self.is_bought(item));
            if network.items[level[0]].level == 0 && !self.may_fall_short() {
                shop.overload(&to_make, &short);
            }
            shortages.extend(short);
            level.iter().for_each(|&item| shop.write(item, &mut plan));
            clock.spend(2 * model.variables.len()).await?;
        }

        let mut supplies = Supplies::new(self, &prices, (&shop, &needs), given, plan);
        supplies.tear_down(given, pass, shop.room.clone());
        for &item in made.iter().filter(|&&item| network.items[item].level > 0 || self.is_bought(item)) {
            shortages.extend(supplies.buy(item).map(|period| (item, period)));
            supplies.release(item, &shop);
            clock.spend(4 * model.items[item.index()].decisions.len()).await?;
        }
        supplies.reach_order_values();
        let mut plan = supplies.plan;
        if self.may_fall_short() {
            plan.postpone_what_lacks_inputs(network);
            clock.spend(4 * model.variables.len()).await?;
        }
        Ok((plan, shortages))
    }

    fn may_fall_short(&self) -> bool {
        Shortfall::ALL.into_iter().any(|kind| self.model.scope.allows(self.network, kind))
    }

    /// Whether purchases can make up for what its runs do not give.
    fn is_bought(&self, item: ItemId) -> bool {
        self.network.items[item].is_bought_ready() && !self.network.items[item].offers.is_empty()
    }

    /// `plan` must have the runs of the levels above.
    fn needs(&self, item: ItemId, plan: &Plan) -> Vec<f64> {
        let stock = self.network.stock_of(item);
        let taken = |period: usize| {
            let by_runs = stock.taken_by.iter().map(|&(recipe, units)| units * plan.runs[(period, recipe)]);
            stock.demand[period] + by_runs.sum::<f64>() - stock.sure(period)
        };
        let taken = running_totals((0..self.network.periods).map(taken));
        taken.iter().zip(&stock.minimum).map(|(taken, least)| taken + least).collect()
    }

    /// The finished units that a plan buys or recovers up to each period, and so need not make.
    fn supplied(&self, id: ItemId, plan: &Plan) -> Vec<f64> {
        let (network, item) = (self.network, &self.network.items[id]);
        let in_period = |period: usize| {
            let bought = item
                .offers
                .iter()
                .map(|&offer| network.terms[(period, offer)].good_share * plan.purchases[(period, offer)]);
            let teardowns =
                network.stock_of(id).filled_by.iter().filter(|source| network.runs[source.0].item != id);
            let recovered = teardowns.filter_map(|&(run, units)| {
                Some(units * plan.run_units(network, period.checked_sub(network.runs[run].delay)?, run))
            });
            bought.chain(recovered).sum()
        };
        let has_choice = item.is_bought_ready() && !item.runs.is_empty();
        running_totals((0..network.periods).map(|period| if has_choice { in_period(period) } else { 0.0 }))
    }

    /// The first remedy is caution. Then the runs around a short component are planned afresh, and last its
    /// products are made ever later, where they may be.
    fn hasten(&self, pass: &mut Pass, shortages: &[(ItemId, usize)]) {
        let (network, before) = (self.network, pass.late_periods.clone());
        for &(item, period) in shortages {
            pass.urgency[item] += 1;
            if !pass.is_cautious || network.items[item].level == 0 {
                continue;
            }
            for load in network.items[item].runs.iter().flat_map(|&run| &network.runs[run].loads) {
                pass.is_resource_cleared[load.resource] = true;
            }
            for (user, _) in network.users_of(item) {
                if std::mem::replace(&mut pass.is_item_cleared[user], true) {
                    pass.late_periods[user] = pass.late_periods[user].max(period + 1).max(2 * before[user]);
                }
            }
        }
        pass.is_cautious = true;
    }

    /// For a pass that has broken a cap or the recycled share.
    fn lean_to_limits(&self, pass: &mut Pass, reached: &Objectives) {
        let whole = pass.weights.at(reached).abs();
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
