//! A column is a whole-lot plan for one subproblem. One column from each subproblem makes a plan for the plant.

use super::model::{CO2, COST, Model, NEW_PARTS};
use super::subproblem::{Need, Subproblem};
use crate::solver::range::Range;
use std::rc::Rc;

#[derive(Debug, PartialEq)]
pub struct Column {
    /// For each position.
    pub units: Box<[f64]>,
    pub cost: f64,
    pub co2: f64,
    pub new_parts: f64,
}

/// The columns found so far, by subproblem.
pub type Pool = Vec<Vec<Rc<Column>>>;

impl Column {
    pub fn new(subproblem: &Subproblem, need: Need, units: &[f64]) -> Rc<Self> {
        let (mut cost, mut co2) = (subproblem.base_cost, 0.0);
        for (lot, &units) in subproblem.lots.iter().zip(units) {
            cost += lot.cost_of(units);
            co2 += lot.co2 * units;
        }
        Rc::new(Self {
            units: subproblem.with_totals(units).collect(),
            cost,
            co2,
            new_parts: subproblem.new_parts_of(need, units),
        })
    }

    /// What the column puts on each shared row that its subproblem can touch, always in the same order.
    pub fn loads<'a>(&'a self, subproblem: &'a Subproblem) -> impl Iterator<Item = (usize, f64)> + 'a {
        let routes = subproblem.lots[..subproblem.makers].iter().zip(&self.units);
        [(COST, self.cost), (CO2, self.co2), (NEW_PARTS, self.new_parts)]
            .into_iter()
            .chain(routes.filter_map(|(lot, &units)| lot.load.map(|load| (load.row, load.of(units)))))
    }

    pub fn priced(&self, subproblem: &Subproblem, prices: &[f64]) -> f64 {
        self.loads(subproblem).map(|(row, load)| prices[row] * load).sum()
    }

    /// Adds `weight` times this column to the totals of the shared rows.
    pub fn add_to(&self, subproblem: &Subproblem, weight: f64, totals: &mut [f64]) {
        self.loads(subproblem).for_each(|(row, load)| totals[row] += weight * load);
    }

    pub fn fits(&self, ranges: &[Range]) -> bool {
        self.units.iter().zip(ranges).all(|(&units, range)| range.contains(units))
    }
}

/// The position and priced value of a subproblem's cheapest column.
pub fn cheapest(subproblem: &Subproblem, columns: &[Rc<Column>], prices: &[f64]) -> Option<(usize, f64)> {
    let values = columns.iter().map(|column| column.priced(subproblem, prices));
    values.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Infinite if there is no column.
pub fn least_value(subproblem: &Subproblem, columns: &[Rc<Column>], prices: &[f64]) -> f64 {
    cheapest(subproblem, columns, prices).map_or(f64::INFINITY, |(_, value)| value)
}

pub fn totals(model: &Model, columns: &[Rc<Column>]) -> Vec<f64> {
    let mut totals = vec![0.0; model.ceilings.len()];
    for (subproblem, column) in model.subproblems.iter().zip(columns) {
        column.add_to(subproblem, 1.0, &mut totals);
    }
    totals
}
