//! The plant as subproblems: one for each component, and one for assembly. Once the number of starts and
//! the longest delivery are fixed, they meet only in the shared rows (cost, CO₂, new parts, and each
//! machine) and in the suppliers' fees.

use super::fees::SupplierFee;
use super::lot::Lot;
use super::range::Range;
use super::subproblem::Subproblem;
use super::tolerances::{SLACK, UNIT_ROUND_OFF, UNLIMITED};
use crate::network::Network;

pub const COST: usize = 0;
pub const CO2: usize = 1;
/// The parts in assembly that are not recycled.
pub const NEW_PARTS: usize = 2;
pub const FIRST_MACHINE: usize = 3;

#[derive(Clone)]
pub struct Model {
    /// The components in their order, then assembly.
    pub subproblems: Vec<Subproblem>,
    /// Those that several offers share. Any other is part of its one offer's fixed cost.
    pub fees: Vec<SupplierFee>,
    /// What each shared row may hold. For cost and CO₂, an amount that no sensible plan exceeds.
    pub ceilings: Vec<f64>,
    /// For each shared row, about what one unit of a lot puts on it, if it is a machine's.
    pub load_of_a_unit: Vec<f64>,
    /// The total starts worth trying, or nothing if the assemblers cannot meet demand.
    pub starts: Option<Range>,
    /// No sensible plan has a longer delivery.
    pub longest_delivery: f64,
    /// The new parts allowed for each start, if there is a minimum recycled share.
    pub new_parts_a_start: Option<f64>,
}

impl Model {
    pub fn new(network: &Network) -> Self {
        let mut offers_with_fee = vec![0; network.plant.suppliers.len()];
        network.offer_terms.iter().filter_map(|offer| offer.fee_of).for_each(|row| offers_with_fee[row] += 1);
        let purchase = |row: usize| {
            let mut lot = Lot::purchase(row, &network.offer_terms[row]);
            if let Some(supplier) = lot.fee_of.take_if(|supplier| offers_with_fee[*supplier] == 1) {
                lot.fixed_cost += network.plant.suppliers[supplier].order_cost();
            }
            lot
        };
        let mut subproblems: Vec<Subproblem> = (0..network.plant.components.len())
            .map(|row| Subproblem::component(network, row, &purchase))
            .collect();
        let assembly = Subproblem::assembly(network);
        let starts = starts_worth_trying(&assembly);
        subproblems.push(assembly);

        let fees = SupplierFee::gather(network, &subproblems);
        let (mut ceilings, mut load_of_a_unit) = (vec![1.0, 1.0, UNLIMITED], vec![1.0; FIRST_MACHINE]);
        ceilings[COST] += fees.iter().map(|fee| fee.cost).sum::<f64>();
        for (capacity, load) in machine_rows(network) {
            ceilings.push(capacity);
            load_of_a_unit.push(load);
        }
        let (mut ranges, mut longest_delivery) = (Vec::new(), 0.0_f64);
        for subproblem in &subproblems {
            subproblem.ranges(
                Range::only(starts.map_or(0.0, |starts| starts.high)),
                f64::INFINITY,
                &mut ranges,
            );
            for (lot, range) in subproblem.lots.iter().zip(&ranges) {
                ceilings[COST] += lot.most_cost(range.high);
                ceilings[CO2] += lot.co2 * range.high;
                longest_delivery = longest_delivery.max(lot.days(range.high));
            }
        }
        let share = network.plant.order.min_recycled_share();
        let new_parts_a_start = (share > 0.0).then(|| (1.0 - share) * network.parts_a_product());
        Self { subproblems, fees, ceilings, load_of_a_unit, starts, longest_delivery, new_parts_a_start }
    }
}

/// Each machine's capacity, and the mean time that a unit takes on it. Where all its times are whole
/// numbers, a fraction of capacity is of no use.
fn machine_rows(network: &Network) -> impl Iterator<Item = (f64, f64)> {
    let mut machines = vec![(true, 0.0, 0.0); network.plant.machines.len()];
    for (route, &row) in network.route_terms.iter().zip(&network.machine_of) {
        let (is_whole, time, routes) = &mut machines[row];
        *is_whole &= route.time_per_unit.fract() == 0.0 && route.setup_time.fract() == 0.0;
        (*time, *routes) = (*time + route.time_per_unit, *routes + 1.0);
    }
    machines.into_iter().zip(&network.plant.machines).map(|((is_whole, time, routes), machine)| {
        let capacity = (machine.capacity() + SLACK).min(UNLIMITED);
        (if is_whole { capacity.floor() } else { capacity }, if time > 0.0 { time / routes } else { 1.0 })
    })
}

/// Filling the highest yields first takes the fewest starts. Filling the lowest first takes the most
/// that a plan can have without a start to spare.
fn starts_worth_trying(assembly: &Subproblem) -> Option<Range> {
    let mut lots: Vec<&Lot> = assembly.lots[..assembly.makers].iter().collect();
    lots.sort_by(|a, b| a.rate.total_cmp(&b.rate));
    let forced = lots.iter().map(|lot| lot.allowed.low).sum::<f64>();
    let need =
        assembly.need(Range::ANY).good - lots.iter().map(|lot| lot.rate * lot.allowed.low).sum::<f64>();
    let fill = |order: &mut dyn Iterator<Item = &&Lot>| {
        let (starts, missing) = order.fold((forced, need), |(starts, missing), lot| {
            let units = lot.units_for(missing).min(lot.allowed.high - lot.allowed.low);
            (starts + units, missing - units * lot.rate)
        });
        (missing <= UNIT_ROUND_OFF).then_some(starts)
    };
    let low = fill(&mut lots.iter().rev())?;
    Some(Range { low, high: fill(&mut lots.iter()).map_or(low, |high| high.max(low)) })
}
