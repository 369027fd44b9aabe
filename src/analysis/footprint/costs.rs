//! The cost of each offer and run over the whole plan, with its share of what several of them pay together.

use crate::network::{Load, Network, OfferId, Per, RunId};
use crate::plan::statement::{Line, Statement};
use itertools::Itertools;

/// In proportion to `sizes`, or in equal parts if those come to nothing.
fn shared<Id: Copy>(cost: f64, sizes: &[(Id, f64)]) -> impl Iterator<Item = (Id, f64)> {
    let total: f64 = sizes.iter().map(|size| size.1).sum();
    let share = move |size: f64| if total > 0.0 { size / total } else { 1.0 / sizes.len() as f64 };
    sizes.iter().map(move |&(id, size)| (id, cost * share(size)))
}

/// A supplier's fee goes by the value of the goods.
pub fn of_offers(network: &Network, statement: &Statement) -> Per<OfferId, f64> {
    let mut costs = network.offers.map(|_| 0.0);
    statement.purchases.iter().for_each(|line| costs[line.id] += line.cost);
    let values = (statement.purchases.iter())
        .filter_map(|line| {
            Some(((network.offers[line.id].fee_of?, line.period), (line.id, line.unit_cost * line.units)))
        })
        .into_group_map();
    for fee in &statement.fees {
        shared(fee.cost, &values[&(fee.supplier, fee.period)]).for_each(|(offer, cost)| costs[offer] += cost);
    }
    costs
}

/// A family's set-up and overtime go by time.
pub fn of_runs(network: &Network, statement: &Statement) -> Per<RunId, f64> {
    let mut costs = network.runs.map(|_| 0.0);
    let mut loads = Vec::new();
    for lots in statement.runs.chunk_by(|a, b| a.period == b.period) {
        let mut families = network.families.map(|_| Vec::new());
        for &Line { id, period, units, .. } in lots {
            let run = &network.runs[id];
            costs[id] += run.setup_cost + run.unit_cost * units;
            let mut times: Vec<f64> = run.loads.iter().map(|load| load.of(units)).collect();
            if let Some(family) = run.family {
                costs[id] -= network.families[family].setup_cost;
                times[0] -= network.families[family].setup_time;
                families[family].push((id, times[0]));
            }
            let place = |&Load { resource, offset, .. }| (period + offset, resource);
            loads.extend(run.loads.iter().zip(times).map(|(load, time)| (place(load), (id, time))));
        }
        for (family, times) in families.iter() {
            shared(network.families[family].setup_cost, times).for_each(|(run, cost)| costs[run] += cost);
        }
    }
    loads.sort_by_key(|load| load.0);
    for ((period, resource), loads) in &loads.into_iter().chunk_by(|load| load.0) {
        let overtime =
            network.resources[resource].overtime[period].cost * statement.overtime(network, period, resource);
        shared(overtime, &loads.map(|load| load.1).collect_vec()).for_each(|(run, cost)| costs[run] += cost);
    }
    costs
}
