//! Pricing against enumeration, at random prices. The enumeration goes up to each lot's own limit, so it
//! also shows that the solver's caps lose no better plan.

use super::{Effort, Pricer};
use crate::solver::order::column::Column;
use crate::solver::order::model::{Model, NEW_PARTS};
use crate::solver::order::subproblem::{Need, Subproblem};
use crate::solver::range::Range;
use crate::testing::tiny_scenario_with_terms;

const EXACT: Effort = Effort { tolerance: 0.0, work_factor: 100 };

fn is_a_plan(subproblem: &Subproblem, need: Need, units: &[f64]) -> bool {
    let lots = || subproblem.lots.iter().zip(units);
    let made: f64 = lots().take(subproblem.makers).map(|(lot, units)| lot.rate * units).sum();
    let (intake, [new, recycled]) = (subproblem.intake(units), subproblem.material(units).map(f64::floor));
    lots().all(|(lot, &units)| lot.allowed.contains(units) && (units == 0.0 || units >= lot.min))
        && made >= need.good
        && new >= intake.only[0]
        && recycled >= intake.only[1]
        && new + recycled >= intake.total
}

fn least_value(subproblem: &Subproblem, need: Need, prices: &[f64], units: &mut Vec<f64>) -> f64 {
    let Some(lot) = subproblem.lots.get(units.len()) else {
        return if is_a_plan(subproblem, need, units) {
            Column::new(subproblem, need, units).priced(subproblem, prices)
        } else {
            f64::INFINITY
        };
    };
    (lot.allowed.low as u32..=lot.allowed.high as u32).fold(f64::INFINITY, |least, size| {
        units.push(f64::from(size));
        let value = least_value(subproblem, need, prices, units);
        units.pop();
        least.min(value)
    })
}

#[test]
fn pricing_finds_the_cheapest_of_all_plans() {
    let (mut rng, mut pricer, mut ranges, mut with_spare) =
        (fastrand::Rng::with_seed(1), Pricer::default(), Vec::new(), 0);
    for seed in 0..1500 {
        let model = Model::new(&tiny_scenario_with_terms(seed).1);
        let subproblem = &model.subproblems[0];
        let starts = Range::only(f64::from(rng.u8(1..5)));
        let mut prices: Vec<f64> =
            model.ceilings.iter().map(|_| [0.0, 0.3, 1.0, 4.0][rng.usize(..4)]).collect();
        prices[NEW_PARTS] *= 5.0;
        subproblem.ranges(starts, f64::INFINITY, &mut ranges);
        subproblem.propagate(&mut ranges);
        let need = subproblem.need(starts);
        let (priced, least) = (
            pricer.price(subproblem, need, &ranges, &prices, f64::INFINITY, EXACT),
            least_value(subproblem, need, &prices, &mut Vec::new()),
        );
        assert_eq!(priced.better.is_some(), least.is_finite(), "seed {seed}");
        let Some(units) = priced.better else { continue };
        let found = Column::new(subproblem, need, units).priced(subproblem, &prices);
        assert!(is_a_plan(subproblem, need, units), "seed {seed}");
        assert!(
            (found - least).abs() < 1e-7 && (priced.bound - least).abs() < 1e-4,
            "seed {seed}: {found}, {}, {least}",
            priced.bound
        );
        let is_spare = |lot: usize| {
            let mut fewer = units.to_vec();
            fewer[lot] -= 1.0;
            is_a_plan(subproblem, need, &fewer)
                && Column::new(subproblem, need, &fewer).cost > Column::new(subproblem, need, units).cost
        };
        with_spare += usize::from(subproblem.purchases().any(is_spare));
    }
    assert!(with_spare > 20, "only {with_spare} plans buy more than they need to reach a break");
}
