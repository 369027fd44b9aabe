//! A subproblem's lots at given prices, and the straight lines that its relaxation puts in their place.

use crate::solver::lot::Lot;
use crate::solver::order::model::{CO2, COST};
use crate::solver::order::subproblem::Subproblem;
use crate::solver::range::Range;

/// A line that is nowhere above a lot's value within its range. It is the value itself once the range
/// lies within one tier, and it is decided whether the lot is used.
#[derive(Clone, Copy)]
pub struct Term {
    pub rate: f64,
    pub base: f64,
    /// Never negative.
    pub slope: f64,
}

impl Term {
    pub fn value(&self, units: f64) -> f64 {
        self.base + self.slope * units
    }
}

/// A lot at the current prices.
#[derive(Clone, Copy, PartialEq)]
pub struct PricedLot {
    fixed: f64,
    /// For each unit, below the first tier.
    unit: f64,
    /// If tiers matter: the price of cost, and the rest of a unit's value. Most lots skip all work on them.
    tiered: Option<(f64, f64)>,
}

impl PricedLot {
    pub fn new(lot: &Lot, prices: &[f64]) -> Self {
        let (setup, time) = lot
            .load
            .map_or((0.0, 0.0), |load| (prices[load.row] * load.setup, prices[load.row] * load.per_unit));
        Self {
            fixed: prices[COST] * lot.fixed_cost + setup,
            unit: prices[COST] * lot.cost + prices[CO2] * lot.co2 + time,
            tiered: (prices[COST] > 0.0 && !lot.tiers.is_empty())
                .then_some((prices[COST], prices[CO2] * lot.co2 + time)),
        }
    }

    fn slope(&self, lot: &Lot, units: f64) -> f64 {
        match self.tiered {
            Some((price, rest)) => price * lot.cost_a_unit(units) + rest,
            None => self.unit,
        }
    }

    pub fn value(&self, lot: &Lot, units: f64) -> f64 {
        if units > 0.0 { self.fixed + self.slope(lot, units) * units } else { 0.0 }
    }

    /// The sizes in `range` at which the price changes.
    fn tier_starts(lot: &Lot, range: Range) -> impl Iterator<Item = f64> {
        lot.tiers.iter().map(|tier| tier.from).filter(move |&from| range.low < from && from <= range.high)
    }

    pub fn term(&self, lot: &Lot, range: Range) -> Term {
        if self.tiered.is_none() || Self::tier_starts(lot, range).next().is_none() {
            let spread = if range.low == 0.0 && range.high > 0.0 { self.fixed / range.high } else { 0.0 };
            let base = if range.low > 0.0 { self.fixed } else { 0.0 };
            return Term { rate: lot.rate, base, slope: self.slope(lot, range.high) + spread };
        }
        // The value is straight within a tier, so the lowest line from the low end touches the end of one.
        let at_low = self.value(lot, range.low);
        let (mut slope, mut least) = (f64::INFINITY, at_low);
        let ends = Self::tier_starts(lot, range).flat_map(|from| [from - 1.0, from]).chain([range.high]);
        for end in ends.filter(|&end| end > range.low) {
            let value = self.value(lot, end);
            (slope, least) = (slope.min((value - at_low) / (end - range.low)), least.min(value));
        }
        if slope < 0.0 {
            Term { rate: lot.rate, base: least, slope: 0.0 }
        } else {
            Term { rate: lot.rate, base: at_low - slope * range.low, slope }
        }
    }

    /// If the lot's term is not yet its value: the size after which to split its range, to bring that nearer
    /// at `units`.
    pub fn split_point(&self, lot: &Lot, range: Range, units: f64) -> Option<f64> {
        let may_be_unused = range.low == 0.0 && range.high > 0.0 && (self.fixed > 0.0 || lot.min > 1.0);
        let next = self.tiered.and_then(|_| {
            Self::tier_starts(lot, range).reduce(|kept, from| if kept > units { kept } else { from })
        });
        match next {
            Some(from) if units > 0.0 || !may_be_unused => Some(from - 1.0),
            _ => may_be_unused.then_some(0.0),
        }
    }

    /// Roughly what the relaxation saves at `units` by its term, and by ignoring the minimum.
    pub fn unpaid(&self, lot: &Lot, term: &Term, units: f64) -> f64 {
        /// A lot under its minimum can go either way, and loses only the difference between two prices.
        const LOSS_A_UNIT: f64 = 0.1;
        let under_minimum = if 0.0 < units && units < lot.min {
            f64::MIN_POSITIVE + LOSS_A_UNIT * term.slope * units.min(lot.min - units)
        } else {
            0.0
        };
        self.value(lot, units) - term.value(units) + under_minimum
    }
}

/// Narrows the ranges of each family's lots so that any sizes within them keep its total in range. The best
/// way to any total fills the cheapest first, so no better plan is lost. Nothing if no total is in range.
pub fn keep_totals_in_range(
    subproblem: &Subproblem,
    terms: &[Term],
    ranges: &mut [Range],
    members: &mut Vec<usize>,
) -> Option<()> {
    for (family, position) in subproblem.families.iter().zip(subproblem.lots.len()..) {
        let (low, high) =
            family.iter().fold((0.0, 0.0), |sum, &lot| (sum.0 + ranges[lot].low, sum.1 + ranges[lot].high));
        let (mut lacking, mut room) = (ranges[position].low - low, ranges[position].high - low);
        (room >= 0.0 && lacking <= high - low).then_some(())?;
        if lacking <= 0.0 && room >= high - low {
            continue;
        }
        members.clone_from(family);
        members.sort_by(|&a, &b| terms[a].slope.total_cmp(&terms[b].slope));
        for &lot in members.iter() {
            let Range { low, high } = ranges[lot];
            ranges[lot] =
                Range { low: low + lacking.clamp(0.0, high - low), high: low + room.clamp(0.0, high - low) };
            (lacking, room) = (lacking - (high - low), room - (high - low));
        }
    }
    Some(())
}
