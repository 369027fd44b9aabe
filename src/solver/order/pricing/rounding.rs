//! Whole lots for one subproblem from fractional ones, in the order of the flow: makers, then supplies.

use super::terms::PricedLot;
use crate::solver::lot::Lot;
use crate::solver::order::subproblem::{Need, Subproblem};
use crate::solver::range::Range;
use crate::solver::tolerances::UNIT_ROUND_OFF;

pub struct Rounding<'a> {
    pub subproblem: &'a Subproblem,
    pub priced: &'a [PricedLot],
    pub ranges: &'a [Range],
}

impl Rounding<'_> {
    /// Writes whole lots near `relaxed` into `units` unless they fall short.
    pub fn round(&self, need: Need, relaxed: &[f64], units: &mut Vec<f64>) -> Option<()> {
        let Subproblem { ref lots, makers, .. } = *self.subproblem;
        units.clear();
        units.extend(relaxed.iter().zip(lots).zip(self.ranges).map(|((&relaxed, lot), range)| {
            let whole = (relaxed + UNIT_ROUND_OFF).floor().max(range.low);
            if whole < lot.min { 0.0 } else { whole }
        }));
        loop {
            let missing = need.good
                - lots[..makers].iter().zip(&*units).map(|(lot, units)| lot.rate * units).sum::<f64>();
            if missing <= UNIT_ROUND_OFF {
                break;
            }
            self.top_up(units, 0..makers, |_| missing)?;
        }
        let intake = self.subproblem.intake(units);
        loop {
            let missing = intake.missing(self.subproblem.material(units));
            if missing[0] <= 0.0 && missing[1] <= 0.0 {
                return Some(());
            }
            self.top_up(units, makers..lots.len(), |lot| missing[usize::from(lot.is_recycled())])?;
        }
    }

    /// Raises the lot that covers what is missing at the least price for each good unit that counts.
    fn top_up(
        &self,
        units: &mut [f64],
        positions: std::ops::Range<usize>,
        missing: impl Fn(&Lot) -> f64,
    ) -> Option<()> {
        let options = positions.filter_map(|position| {
            let (lot, now, high) =
                (&self.subproblem.lots[position], units[position], self.ranges[position].high);
            let (missing, value) = (missing(lot), |units| self.priced[position].value(lot, units));
            let raised = (now + (missing / lot.rate).ceil().max(1.0)).max(lot.min).min(high);
            let covered = ((raised - now) * lot.rate / missing).min(1.0);
            (missing > 0.0 && raised > now && raised >= lot.min)
                .then(|| (position, raised, (value(raised) - value(now)) / covered))
        });
        let (position, raised, _) = options.min_by(|a, b| a.2.total_cmp(&b.2))?;
        units[position] = raised;
        Some(())
    }
}
