//! Whole lots for one subproblem from fractional ones, in the order of the flow: makers, then supplies.

use super::relaxation::Term;
use crate::solver::model::{Range, Subproblem};

/// Writes whole lots near `relaxed` into `units` unless they fall short.
pub fn round(
    subproblem: &Subproblem,
    terms: &[Term],
    ranges: &[Range],
    need: f64,
    relaxed: &[f64],
    units: &mut Vec<f64>,
) -> Option<()> {
    units.clear();
    units.extend(relaxed.iter().zip(terms).zip(ranges).map(|((&relaxed, term), range)| {
        let whole = (relaxed + 1e-9).floor().max(range.low);
        if whole < term.min { 0.0 } else { whole }
    }));

    let makers = 0..subproblem.makers;
    loop {
        let missing = need - makers.clone().map(|index| terms[index].rate * units[index]).sum::<f64>();
        if missing <= 1e-9 {
            break;
        }
        top_up(terms, ranges, units, makers.clone(), |_| missing)?;
    }

    let released: f64 = units[makers].iter().sum();
    loop {
        let [new, recycled] = subproblem.material(units);
        if new.floor() + recycled.floor() >= released {
            break;
        }
        // Each material is rounded down alone, so what one lacks depends on the other's whole units.
        let missing = [released - recycled.floor() - new, released - new.floor() - recycled];
        top_up(terms, ranges, units, subproblem.makers..terms.len(), |term| {
            missing[usize::from(term.recycled)]
        })?;
    }
    Some(())
}

/// Raises the lot that covers what is missing at the least price for each good unit that counts.
fn top_up(
    terms: &[Term],
    ranges: &[Range],
    units: &mut [f64],
    lots: std::ops::Range<usize>,
    missing: impl Fn(&Term) -> f64,
) -> Option<()> {
    let options = lots.filter(|&index| units[index] < ranges[index].high).map(|index| {
        let (term, missing) = (&terms[index], missing(&terms[index]));
        let raised =
            (units[index] + (missing / term.rate).ceil().max(1.0)).max(term.min).min(ranges[index].high);
        let covered = ((raised - units[index]) * term.rate / missing).min(1.0);
        (index, raised, (term.value(raised) - term.value(units[index])) / covered)
    });
    let (index, raised, _) = options.min_by(|a, b| a.2.total_cmp(&b.2))?;
    units[index] = raised;
    Some(())
}
