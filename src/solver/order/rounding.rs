//! One column for each subproblem, from a mix or from prices alone, within the machines' capacities.

use super::column::{Column, cheapest};
use super::master::Mix;
use super::model::{CO2, COST, FIRST_MACHINE, NEW_PARTS};
use super::pricing::Pricer;
use super::probe::Probe;
use crate::solver::range::Range;
use crate::solver::tolerances::MIX_ERROR;
use crate::sorting::Sort;
use itertools::{Itertools, izip};
use std::rc::Rc;

/// How many units above the mix each lot may go, in the trials for a mixed subproblem.
const LEEWAYS: [f64; 3] = [0.0, 2.0, f64::INFINITY];

/// If rounding up overloads a machine, it tries again with a mix that leaves room for that: first for one more
/// unit of each mixed lot, and then for the part of its set-up that the mix does not take.
pub fn round(probe: &Probe, pricer: &mut Pricer, mix: &Mix) -> Option<Vec<Rc<Column>>> {
    round_each(probe, pricer, mix).or_else(|| {
        let (mut for_units, mut for_setups) = (vec![0.0; probe.prices.len()], vec![0.0; probe.prices.len()]);
        for_units[NEW_PARTS] = 1.0;
        for index in mix.subproblems.iter().positions(|parts| parts.len() > 1) {
            for_units[NEW_PARTS] += 1.0;
            for (position, lot) in probe.model.subproblems[index].lots.iter().enumerate() {
                let Some(load) = lot.load else { continue };
                let used = probe.usage(mix, index, position);
                for_units[load.row] += load.per_unit;
                for_setups[load.row] += if used > 0.0 { (1.0 - used) * load.setup } else { 0.0 };
            }
        }
        round_each(probe, pricer, &probe.mix(&for_units)?).or_else(|| {
            for_setups.iter().any(|&time| time > MIX_ERROR).then_some(())?;
            for_setups.iter_mut().zip(for_units).for_each(|(spare, more)| *spare += more);
            round_each(probe, pricer, &probe.mix(&for_setups)?)
        })
    })
}

fn round_each(probe: &Probe, pricer: &mut Pricer, mix: &Mix) -> Option<Vec<Rc<Column>>> {
    let mut totals = probe.totals(mix);
    let mut columns = Vec::new();
    for (index, parts) in mix.subproblems.iter().enumerate() {
        let (subproblem, pool) = (&probe.model.subproblems[index], &probe.pool[index]);
        if let [(only, _)] = parts[..] {
            columns.push(pool[only].clone());
            continue;
        }
        let mut mean = vec![0.0; subproblem.lots.len()];
        for &(position, weight) in parts {
            pool[position].add_to(subproblem, -weight, &mut totals);
            mean.iter_mut().zip(&pool[position].units).for_each(|(mean, units)| *mean += weight * units);
        }
        let free = free_ranges(probe, index, &totals);
        let mut trials: Vec<Rc<Column>> = pool.iter().filter(|column| column.fits(&free)).cloned().collect();
        for leeway in LEEWAYS {
            // Upper ends alone hold a subproblem near its mix, since it must still cover the same need.
            let mut near = free.clone();
            for (range, lot, &mean) in izip!(&mut near, &subproblem.lots, &mean) {
                if mean > 0.0 {
                    *range = range.within(Range::up_to((mean - MIX_ERROR).ceil().max(lot.min) + leeway));
                } else if leeway.is_finite() {
                    *range = range.within(Range::up_to(0.0));
                }
            }
            trials.extend(cheapest_within(probe, pricer, index, &near));
        }
        // Subproblems that are still to be rounded can make up for some imbalance, but never for waste.
        let merit = |column: &Rc<Column>| {
            let excess = probe.limits.excess(&[
                totals[COST] + column.cost,
                totals[CO2] + column.co2,
                totals[NEW_PARTS] + column.new_parts,
            ]);
            (excess.hard, excess.soft + column.priced(subproblem, &probe.prices))
        };
        let best = trials
            .into_iter()
            .min_by(|a, b| merit(a).partial_cmp(&merit(b)).unwrap_or(std::cmp::Ordering::Equal))?;
        best.add_to(subproblem, 1.0, &mut totals);
        columns.push(best);
    }
    (NEW_PARTS..totals.len()).all(|row| totals[row] <= probe.limits.rows[row] + MIX_ERROR).then_some(columns)
}

/// A first plan: each subproblem in turn takes its cheapest column that the machines still have room for.
/// Subproblems with the fewest routes and the most units go first.
pub fn first_fit(probe: &Probe, pricer: &mut Pricer) -> Option<Vec<Rc<Column>>> {
    let subproblems = &probe.model.subproblems;
    let mut order: Vec<usize> = (0..subproblems.len()).collect();
    let need = |index: usize| subproblems[index].need(probe.starts).good;
    order.sort_with(|&a, &b| {
        subproblems[a].makers.cmp(&subproblems[b].makers).then(need(b).total_cmp(&need(a)))
    });
    let mut totals = vec![0.0; probe.prices.len()];
    let mut columns = vec![None; subproblems.len()];
    for index in order {
        let free = free_ranges(probe, index, &totals);
        let (position, _) = cheapest(&subproblems[index], &probe.pool[index], &probe.prices)?;
        let known = Some(probe.pool[index][position].clone()).filter(|column| column.fits(&free));
        let column = known.or_else(|| cheapest_within(probe, pricer, index, &free))?;
        column.add_to(&subproblems[index], 1.0, &mut totals);
        columns[index] = Some(column);
    }
    columns.into_iter().collect()
}

/// A subproblem's ranges, cut to the capacity that the other subproblems' `totals` leave.
pub fn free_ranges(probe: &Probe, subproblem: usize, totals: &[f64]) -> Vec<Range> {
    let mut ranges = probe.ranges[subproblem].clone();
    for (lot, range) in probe.model.subproblems[subproblem].lots.iter().zip(&mut ranges) {
        let fitting =
            lot.load.map(|load| load.fitting(probe.limits.rows[load.row] - totals[load.row], MIX_ERROR));
        *range = range.within(fitting.map_or(Range::ANY, Range::up_to));
    }
    ranges
}

fn cheapest_within(probe: &Probe, pricer: &mut Pricer, index: usize, ranges: &[Range]) -> Option<Rc<Column>> {
    // The ranges already hold the capacities, so a machine's price would only leave it idle.
    let mut prices = probe.prices.clone();
    prices[FIRST_MACHINE..].fill(0.0);
    let subproblem = &probe.model.subproblems[index];
    let priced =
        pricer.price(subproblem, subproblem.need(probe.starts), ranges, &prices, f64::INFINITY, probe.effort);
    priced.better.map(|units| Column::new(subproblem, subproblem.need(probe.starts), units))
}
