//! How there could be more in a stock by a period, or else the supplier, machine or stock that is in the way, at any level.

use super::statement::{Purchase, Statement};
use super::{Plan, Shortfall, TOLERANCE};
use crate::network::{Activity, Load, Network, OfferId, RecipeId, ResourceId, RunId, StockId};
use crate::sorting::Sorted;
use itertools::Itertools;
use std::collections::HashMap;

const MOST_KEPT: usize = 8;

/// The most telling first. Each period is the last that would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    Locked(Activity, usize),
    Full(ResourceId, usize),
    AtMaximum(OfferId, usize),
    LeadTime(OfferId, usize),
    UsedUp(StockId),
    Duration(RunId),
}

/// A lot that can take one more pack or batch, with its period.
#[derive(Clone, Copy)]
pub enum Way {
    Buy(usize, OfferId),
    Make(usize, RecipeId),
}

/// Neither list is empty.
type Ways = Result<Vec<Way>, Vec<Cause>>;

pub struct Bottlenecks<'a> {
    network: &'a Network,
    plan: &'a Plan,
    statement: &'a Statement,
    /// What is late may take from its parts' minimums, and what is under its own may not.
    kind: Shortfall,
    known: HashMap<(StockId, usize), Ways>,
}

impl<'a> Bottlenecks<'a> {
    pub fn new(network: &'a Network, plan: &'a Plan, statement: &'a Statement, kind: Shortfall) -> Self {
        Self { network, plan, statement, kind, known: HashMap::new() }
    }

    /// Each stock that has been found to have no way to more, with the period.
    pub fn scarce(&self) -> impl Iterator<Item = (StockId, usize)> {
        self.known.iter().filter(|known| known.1.is_err()).map(|known| *known.0)
    }

    pub fn ways_to_more(&mut self, id: StockId, period: usize) -> Ways {
        if let Some(ways) = self.known.get(&(id, period)) {
            return ways.clone();
        }
        let (network, stock) = (self.network, &self.network.stocks[id]);
        let offers =
            network.items[stock.item].offers.iter().filter(|&&offer| network.offers[offer].into == id);
        let quickest_first =
            offers.sorted_on(|&&offer| network.terms[(period, offer)].least_days().to_bits());
        let mut sources: Vec<Ways> = quickest_first.map(|&offer| self.by_buying(offer, period)).collect();
        sources.extend(stock.filled_by.iter().map(|&(run, _)| self.by_running(run, period)));
        let (ways, causes): (Vec<_>, Vec<_>) = sources.into_iter().partition_result();
        let ways = match () {
            () if !ways.is_empty() => Ok(ways.concat()),
            () if causes.is_empty() => Err(vec![Cause::UsedUp(id)]),
            () => Err(self.most_telling(causes.concat())),
        };
        self.known.insert((id, period), ways.clone());
        ways
    }

    /// Of an item's offers that are too slow, the quickest says it all.
    fn most_telling(&self, causes: Vec<Cause>) -> Vec<Cause> {
        let subject = |cause: &Cause| match *cause {
            Cause::LeadTime(offer, _) => Err(self.network.offers[offer].item),
            cause => Ok(cause),
        };
        causes.into_iter().unique_by(subject).sorted_with(Cause::cmp).take(MOST_KEPT).collect()
    }

    fn by_buying(&self, offer: OfferId, last: usize) -> Ways {
        let (network, activity) = (self.network, Activity::Purchase(offer));
        let in_time =
            (0..=last).rev().filter(|&period| Purchase::smallest(network, period, offer).is_in_time(network));
        let way = |period: usize| {
            let terms = &network.terms[(period, offer)];
            let more = (self.plan.purchases[(period, offer)] + terms.pack_units).max(terms.least_units())
                - TOLERANCE;
            match terms.locked_units {
                Some(_) if network.lock_by_hand(period, activity).is_some() => {
                    Err(Cause::Locked(activity, period))
                }
                lock if lock.is_some() || more > terms.max_units => Err(Cause::AtMaximum(offer, period)),
                _ if more > terms.most_units(network.due_days[period]) => Err(Cause::LeadTime(offer, period)),
                _ => Ok(Way::Buy(period, offer)),
            }
        };
        let (ways, causes): (Vec<_>, Vec<_>) = in_time.map(way).partition_result();
        if ways.is_empty() {
            Err(vec![causes.first().copied().unwrap_or(Cause::LeadTime(offer, last))])
        } else {
            Ok(ways)
        }
    }

    /// In the latest period with room, and in the latest in which it is set up already.
    fn by_running(&mut self, id: RunId, ready_by: usize) -> Ways {
        let (network, run) = (self.network, &self.network.runs[id]);
        let last = ready_by.checked_sub(run.delay).ok_or(vec![Cause::Duration(id)])?;
        let mut with_room =
            (0..=last).rev().filter(|&period| self.in_the_way_of_a_batch(id, period).is_none());
        let set_up = with_room.clone().find(|&period| self.plan.run_units(network, period, id) > 0.0);
        let starts = with_room.next().into_iter().chain(set_up).dedup().collect_vec();
        let ways = starts.iter().cartesian_product(&run.recipes);
        let ways = ways.filter(|&(&start, &recipe)| self.against_inputs(recipe, start).is_empty());
        let ways = ways.map(|(&start, &recipe)| Way::Make(start, recipe)).collect_vec();
        if !ways.is_empty() {
            return Ok(ways);
        }
        // A machine is to blame only if the inputs would be there, since more of it would else change nothing.
        let mut causes = self.against_all_recipes(id, last).unwrap_or_else(|| {
            let earlier = starts.first().and_then(|&start| self.against_all_recipes(id, start));
            self.in_the_way_of_a_batch(id, last).into_iter().chain(earlier.into_iter().flatten()).collect()
        });
        causes.extend(causes.is_empty().then_some(Cause::UsedUp(network.items[run.item].stock)));
        Err(causes)
    }

    /// Nothing if one of them can be fed.
    fn against_all_recipes(&mut self, id: RunId, start: usize) -> Option<Vec<Cause>> {
        let (network, recipes) = (self.network, &self.network.runs[id].recipes);
        let lacking =
            |&recipe: &RecipeId| Some(self.against_inputs(recipe, start)).filter(|causes| !causes.is_empty());
        let mut causes = recipes.iter().map(lacking).collect::<Option<Vec<_>>>()?.concat();
        // A material that is never had is no news beside one that is late.
        causes.retain(|cause| {
            !matches!(*cause, Cause::UsedUp(stock) if recipes.len() > 1 && network.stocks[stock].all_sure() == 0.0)
        });
        Some(causes)
    }

    fn against_inputs(&mut self, recipe: RecipeId, start: usize) -> Vec<Cause> {
        let (network, mut causes) = (self.network, Vec::new());
        for flow in &network.recipes[recipe].takes {
            let spare = self.statement.balances[(start, flow.stock)].closing()
                - self.kind.level(network, start, flow.stock);
            if spare + TOLERANCE < flow.units * network.run_of(recipe).batch_units {
                causes.extend(self.ways_to_more(flow.stock, start).err().into_iter().flatten());
            }
        }
        causes
    }

    fn in_the_way_of_a_batch(&self, id: RunId, period: usize) -> Option<Cause> {
        let (network, run) = (self.network, &self.network.runs[id]);
        if run.lock(period).is_some() {
            return Some(Cause::Locked(Activity::Run(id), period));
        }
        let units = self.plan.run_units(network, period, id);
        let is_full = |load: &&Load| {
            let place @ (period, resource) = (period + load.offset, load.resource);
            let more = load.of(units + run.batch_units) - load.of(units);
            self.statement.loads[place] + more
                > network.resources[resource].most_load(period) + TOLERANCE / 2.0
        };
        run.loads.iter().find(is_full).map(|load| Cause::Full(load.resource, period + load.offset))
    }
}

impl Shortfall {
    /// What a stock must close with, not to fall short in this way.
    pub fn level(self, network: &Network, period: usize, stock: StockId) -> f64 {
        if self == Shortfall::Late { 0.0 } else { network.stocks[stock].minimum[period] }
    }
}
