//! The largest lots of a calendar that are worth a look. Some best plan keeps within them, so bounds under them are true.
//!
//! A lot is capped by what can still be needed from its period on. Making more can pay where it uses up stock
//! that is dearer to hold. Such a lot may also take all that a plan can have to spare: what is on hand or
//! comes back, and what minimums, packs and breaks bring in.

use super::{ByStage, RunTerms, StockTerms};
use crate::scenario::Material;

/// More of a product can also raise the recycled share of several, with no end but capacity. Where it has
/// no capacity either, this multiple of all demand stands in for one.
const MOST_DEMANDS_FOR_A_SHARE: f64 = 100.0;

/// Each by period, and within that by product or by component. All are in good units.
pub struct Caps {
    pub products: Vec<f64>,
    pub parts: Vec<f64>,
    pub material: Vec<f64>,
}

impl Caps {
    pub fn new(network: &ByStage) -> Self {
        let (periods, share) = (network.periods, network.plant.order.min_recycled_share());
        let spare: Vec<f64> =
            (0..network.plant.components.len()).map(|row| most_to_spare(network, row)).collect();
        let (mut saved_a_start, mut spare_starts) =
            (vec![0.0; network.product_stocks.len()], vec![0.0_f64; network.product_stocks.len()]);
        for (row, bill) in network.bill_of.iter().enumerate() {
            for &(product, parts) in bill.iter().filter(|line| line.1 > 0.0) {
                saved_a_start[product] += parts * network.component_stocks[row].holding_cost;
                spare_starts[product] = spare_starts[product].max(spare[row] / parts);
            }
        }
        let (mut least_yield, mut extra) = (vec![1.0_f64; spare_starts.len()], vec![0.0; spare_starts.len()]);
        for (pairing, run) in network.pairings.iter().zip(&network.assembler_terms) {
            let product = pairing.product;
            least_yield[product] = least_yield[product].min(run.good_share);
            if pays(
                run,
                saved_a_start[product] - run.good_share * network.product_stocks[product].holding_cost,
                periods,
            ) {
                extra[product] = spare_starts[product];
            }
        }
        let locked: f64 = network.assembler_locks.iter().flatten().sum();
        for (pairing, run) in network.pairings.iter().cycle().zip(&network.assembler_terms) {
            extra[pairing.product] += run.locked_units.filter(|_| pairing.build.is_some()).unwrap_or(0.0);
        }
        let for_share =
            if share > 0.0 && extra.len() > 1 { MOST_DEMANDS_FOR_A_SHARE * network.demand } else { 0.0 };
        let mut caps = Self { products: Vec::new(), parts: Vec::new(), material: Vec::new() };
        let mut all_starts = Vec::new();
        for period in 0..periods {
            let first = caps.products.len();
            for (terms, extra) in network.product_stocks.iter().zip(&extra) {
                caps.products.push(still_needed(terms, period) + extra + locked + for_share);
            }
            let starts: Vec<f64> = caps.products[first..]
                .iter()
                .zip(&least_yield)
                .map(|(good, share)| good / share + 1.0)
                .collect();
            if period == 0 {
                all_starts.clone_from(&starts);
            }
            for (row, terms) in network.component_stocks.iter().enumerate() {
                // The share counts recycled parts whenever they are made, and stock as new.
                let starts = if share > 0.0 { &all_starts } else { &starts };
                let taken: f64 =
                    network.bill_of[row].iter().map(|&(product, parts)| parts * starts[product]).sum();
                let routes = || network.routes_of[row].iter().map(|&route| &network.route_terms[route]);
                let scraps_to_save =
                    routes().any(|run| pays(run, (1.0 - run.good_share) * terms.holding_cost, periods));
                let least_stock = terms.min_stock[period..].iter().copied().fold(0.0, f64::max);
                let parts = taken
                    + least_stock * if share > 0.0 { 2.0 } else { 1.0 }
                    + if scraps_to_save { spare[row] } else { 0.0 };
                caps.parts.push(parts);
                caps.material.push(
                    routes().map(|run| (parts + 1.0) / run.good_share).fold(parts, f64::max)
                        + locked_releases(network, row),
                );
            }
        }
        caps
    }
}

/// Whether a unit that is not needed can save more in holding than it costs.
fn pays(run: &RunTerms, saved_a_period: f64, periods: usize) -> bool {
    saved_a_period * periods as f64 > run.unit_cost + run.disposal_cost * (1.0 - run.good_share)
}

/// The most good products that can be of use from a period on.
fn still_needed(terms: &StockTerms, period: usize) -> f64 {
    let (mut demand, mut before, mut most) = (0.0, 0.0, 0.0_f64);
    for (index, (given, least)) in terms.given.iter().zip(&terms.min_stock).enumerate() {
        demand += given;
        if index < period {
            before = demand;
        } else {
            most = most.max(demand + least);
        }
    }
    (most - if terms.late_cost.is_some() { terms.on_hand } else { terms.on_hand.max(before) }).max(0.0)
}

fn locked_releases(network: &ByStage, row: usize) -> f64 {
    let of_period = |period| {
        network.routes_of[row]
            .iter()
            .filter_map(move |&route| network.in_period(&network.route_terms, period)[route].locked_units)
    };
    (0..network.periods).flat_map(of_period).sum()
}

fn most_to_spare(network: &ByStage, row: usize) -> f64 {
    let total = |terms: &StockTerms| terms.on_hand + terms.given.iter().sum::<f64>();
    let own = &network.component_stocks[row];
    let material: f64 = Material::ALL.into_iter().map(|material| own.all_sure_material(material)).sum();
    let mut spare = own.on_hand
        + material
        + own.min_stock.iter().copied().fold(0.0, f64::max)
        + locked_releases(network, row);
    spare += network.recoveries_of[row]
        .iter()
        .map(|&(core, units)| units * total(&network.core_stocks[core]))
        .sum::<f64>();
    for period in 0..network.periods {
        for offer in network.offers_of[row]
            .iter()
            .map(|&offer| &network.in_period(&network.offer_terms, period)[offer])
        {
            let last_break = offer.price_breaks.last().map_or(0.0, |step| step.from_units);
            spare += offer
                .locked_units
                .unwrap_or((offer.min_units.max(last_break) + offer.pack_units).min(offer.max_units))
                + 1.0;
        }
    }
    spare
}
