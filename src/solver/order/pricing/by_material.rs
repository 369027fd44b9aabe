//! A subproblem's relaxation where it matters which material runs on which machine: because a route takes
//! one material only, or because new parts have a price. Sorting no longer solves that.

use super::simplex::{Simplex, Solved};
use super::terms::Term;
use crate::solver::order::subproblem::{Need, Subproblem};
use crate::solver::range::Range;

/// Writes the best lots of any size into `units`. The bound leaves out the terms' bases.
pub fn solve(
    simplex: &mut Simplex,
    subproblem: &Subproblem,
    (terms, ranges): (&[Term], &[Range]),
    need: Need,
    new_part_price: f64,
    units: &mut [f64],
) -> Option<Solved> {
    simplex.clear();
    let parts = simplex.add_row(need.good);
    let material = (!subproblem.is_bought_ready())
        .then(|| [(); 2].map(|()| simplex.add_row(-subproblem.base_material())));
    let recycled_parts = (new_part_price > 0.0).then(|| simplex.add_row(need.taken));
    for (position, (lot, term)) in subproblem.lots.iter().zip(terms).enumerate() {
        let (column, is_maker) =
            (simplex.add_column(term.slope, ranges[position]), position < subproblem.makers);
        if is_maker {
            simplex.set(parts, column, lot.rate);
        }
        if let Some(material) = material {
            simplex.set(
                material[usize::from(lot.is_recycled())],
                column,
                if is_maker { -1.0 } else { lot.rate },
            );
        }
        if let Some(row) = recycled_parts.filter(|_| is_maker && lot.is_recycled()) {
            simplex.set(row, column, lot.rate);
        }
    }
    // A maker that takes either is charged with new material above, and has a column for the part that is recycled.
    let takes_either = |&maker: &usize| subproblem.lots[maker].material.is_none() && ranges[maker].high > 0.0;
    for maker in (0..subproblem.makers).filter(takes_either) {
        let (recycled, within) =
            (simplex.add_column(0.0, Range::up_to(ranges[maker].high)), simplex.add_row(0.0));
        simplex.set(within, maker, 1.0);
        simplex.set(within, recycled, -1.0);
        material
            .into_iter()
            .flatten()
            .zip([1.0, -1.0])
            .for_each(|(row, sign)| simplex.set(row, recycled, sign));
        recycled_parts.into_iter().for_each(|row| simplex.set(row, recycled, subproblem.lots[maker].rate));
    }
    if let Some(row) = recycled_parts {
        let new_parts = simplex.add_column(new_part_price, Range::up_to(need.taken.max(0.0)));
        simplex.set(row, new_parts, 1.0);
    }
    let solved = simplex.solve()?;
    for ((units, value), range) in units.iter_mut().zip(&simplex.values).zip(ranges) {
        *units = value.clamp(range.low, range.high);
    }
    Some(solved)
}
