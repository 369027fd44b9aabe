//! Every plan of a tiny scenario, by counting. It shares no arithmetic with the solver or the checker.

use crate::fuzzy::Objectives;
use crate::scenario::{Material, Network};
use std::collections::HashMap;

const TOLERANCE: f64 = 1e-6;

/// Cost, CO₂, lead time and new parts, then the load on each machine. Less is better in each.
type Usage = Vec<f64>;
const LEAD_TIME: usize = 2;
const NEW_PARTS: usize = 3;
const LOADS: usize = 4;

/// The objectives of every plan that no other beats outright, and of some that are beaten.
pub fn brute_force(network: &Network) -> Vec<Objectives> {
    let mut all = Vec::new();
    for starts in
        combinations(network.assemblers.iter().map(|assembler| (assembler.capacity, assembler.locked_units)))
    {
        let (mut usage, mut made) = (vec![0.0; LOADS + network.machines.len()], 0.0);
        for (assembler, &units) in network.assemblers.iter().zip(&starts).filter(|(_, units)| **units > 0.0) {
            usage[0] += assembler.setup_cost
                + units * (assembler.unit_cost + assembler.disposal_cost * (1.0 - assembler.r#yield));
            usage[1] += units * assembler.co2_kg;
            made += units * assembler.r#yield;
        }
        if made + TOLERANCE < network.demand {
            continue;
        }
        let usages = (0..network.components.len()).fold(vec![usage], |so_far, component| {
            let ways = ways_to_make(network, component, starts.iter().sum());
            undominated(
                so_far
                    .iter()
                    .flat_map(|a| ways.iter().map(move |b| joined(a, b)))
                    .filter(|usage| is_allowed(network, usage)),
            )
        });
        let parts: f64 = network
            .components
            .iter()
            .map(|component| component.per_product * starts.iter().sum::<f64>())
            .sum();
        let most_new = (1.0 - network.order.min_recycled_share.unwrap_or(0.0)) * parts + TOLERANCE;
        let usages: Vec<Usage> = usages.into_iter().filter(|usage| usage[NEW_PARTS] <= most_new).collect();
        all.extend(usages.iter().map(|usage| Objectives {
            cost: usage[0],
            co2: usage[1],
            lead_time: usage[LEAD_TIME],
        }));
    }
    all
}

fn ways_to_make(network: &Network, component: usize, starts: f64) -> Vec<Usage> {
    let (routes, purchases) = (&network.routes_of[component], ways_to_buy(network, component));
    let mut ways = Vec::new();
    for releases in combinations(
        routes.iter().map(|&route| (network.machine_for(route).capacity, network.routes[route].locked_units)),
    ) {
        let (mut usage, mut parts) = (vec![0.0; LOADS + network.machines.len()], 0.0);
        for (&route, &units) in routes.iter().zip(&releases).filter(|(_, units)| **units > 0.0) {
            let machine = network.machine_for(route);
            usage[0] += machine.setup_cost
                + units * (machine.unit_cost + machine.disposal_cost * (1.0 - machine.r#yield));
            usage[1] += units * network.routes[route].co2_kg;
            usage[LOADS + network.machine_of[route]] = units;
            parts += units * machine.r#yield;
        }
        if parts + TOLERANCE >= network.components[component].per_product * starts {
            let enough =
                purchases.iter().filter(|([new, recycled], _)| new + recycled >= releases.iter().sum());
            let mut known = HashMap::new();
            for ([_, recycled], bought) in enough {
                if network.order.min_recycled_share.is_some() {
                    let made = *known
                        .entry(*recycled as u32)
                        .or_insert_with(|| most_recycled_parts(network, routes, &releases, *recycled));
                    usage[NEW_PARTS] = (network.components[component].per_product * starts - made).max(0.0);
                }
                ways.push(joined(&usage, bought));
            }
        }
    }
    undominated(ways.into_iter())
}

fn most_recycled_parts(network: &Network, routes: &[usize], releases: &[f64], recycled: f64) -> f64 {
    let splits = combinations(releases.iter().map(|&units| (units, None)))
        .into_iter()
        .filter(|split| split.iter().sum::<f64>() <= recycled);
    splits
        .map(|split| {
            routes.iter().zip(split).map(|(&route, units)| network.machine_for(route).r#yield * units).sum()
        })
        .fold(0.0, f64::max)
}

/// Each way's whole good units of new and of recycled material, and its usage.
fn ways_to_buy(network: &Network, component: usize) -> Vec<([f64; 2], Usage)> {
    let offers: Vec<_> = network.offers_of[component].iter().map(|&offer| &network.offers[offer]).collect();
    let way = |lots: Vec<f64>| {
        let (mut good, mut usage) = ([TOLERANCE; 2], vec![0.0; LOADS + network.machines.len()]);
        for (offer, units) in offers.iter().zip(lots) {
            if units < offer.min_units && (units > 0.0 || (offer.committed && offer.locked_units.is_none())) {
                return None;
            }
            let trucks = if network.order.whole_trucks {
                (units / offer.truck_units).ceil()
            } else {
                units / offer.truck_units
            };
            usage[0] += units * offer.unit_cost + if units > 0.0 { offer.order_cost } else { 0.0 };
            usage[1] += units * offer.co2_kg;
            usage[LEAD_TIME] = usage[LEAD_TIME].max(trucks * offer.truck_days);
            good[usize::from(offer.material == Material::Recycled)] += units * (1.0 - offer.defect_rate);
        }
        Some((good.map(f64::floor), usage))
    };
    combinations(offers.iter().map(|offer| (offer.max_units, offer.locked_units)))
        .into_iter()
        .filter_map(way)
        .collect()
}

fn is_allowed(network: &Network, usage: &Usage) -> bool {
    usage[1] <= network.order.co2_cap_kg.unwrap_or(f64::INFINITY) + TOLERANCE
        && usage[LEAD_TIME] <= network.order.due_days + TOLERANCE
        && network.machines.iter().zip(&usage[LOADS..]).all(|(machine, &load)| load <= machine.capacity)
}

fn joined(a: &Usage, b: &Usage) -> Usage {
    a.iter()
        .zip(b)
        .enumerate()
        .map(|(index, (a, b))| if index == LEAD_TIME { a.max(*b) } else { a + b })
        .collect()
}

fn undominated(usages: impl Iterator<Item = Usage>) -> Vec<Usage> {
    let covers = |a: &Usage, b: &Usage| a.iter().zip(b).all(|(a, b)| a <= b);
    let mut kept: Vec<Usage> = Vec::new();
    for usage in usages {
        if !kept.iter().any(|other| covers(other, &usage)) {
            kept.retain(|other| !covers(&usage, other));
            kept.push(usage);
        }
    }
    kept
}

/// Every list of whole numbers, each from zero up to its limit unless it is locked.
fn combinations(lots: impl Iterator<Item = (f64, Option<f64>)>) -> Vec<Vec<f64>> {
    lots.fold(vec![Vec::new()], |lists, (limit, lock)| {
        let values = lock.unwrap_or(0.0) as u32..=lock.unwrap_or(limit) as u32;
        lists
            .iter()
            .flat_map(|list| values.clone().map(move |value| [&list[..], &[f64::from(value)]].concat()))
            .collect()
    })
}
