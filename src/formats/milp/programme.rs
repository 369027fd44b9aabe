//! A thin layer over `lp_parser_rs`, which keeps to what GLPK, CBC and HiGHS all read alike.

pub use super::algebra::{Sum, Var};

use super::Dialect;
use lp_parser_rs::model::{
    Coefficient, ComparisonOp, Constraint, Objective, Sense, Variable, VariableBounds, VariableKind,
};
use lp_parser_rs::mps::writer::{MpsWriterOptions, write_mps_string_with_options};
use lp_parser_rs::problem::LpProblem;
use lp_parser_rs::writer::{LpWriterOptions, write_lp_string_with_options};
use std::collections::HashMap;

const DECIMALS: usize = 13;
const MPS_PREAMBLE: &str = "* The objective is minus the satisfaction, or minus the score, and is minimised:\n* solvers do not agree on how an MPS file asks for a maximum.\n";

pub struct Programme {
    problem: LpProblem,
    dialect: Dialect,
}

/// A name that every solver reads as a name. The row number keeps it unique, whatever users typed.
pub fn name(role: &str, row: usize, parts: &[&str]) -> String {
    let words = parts
        .iter()
        .flat_map(|part| part.split(|c: char| !c.is_ascii_alphanumeric()))
        .filter(|word| !word.is_empty());
    let mut name = words.fold(format!("{role}{}", row + 1), |name, word| name + "_" + word);
    name.truncate(60);
    name
}

impl Programme {
    pub fn new(dialect: Dialect) -> Self {
        let sense = if dialect == Dialect::Lp { Sense::Maximize } else { Sense::Minimize };
        Self { problem: LpProblem::new().with_problem_name("relot").with_sense(sense), dialect }
    }

    fn variable(&mut self, name: &str, kind: VariableKind, most: f64) -> Var {
        let variable = Variable::new(self.problem.intern(name)).with_kind(kind);
        let id = variable.name;
        // From 0 up is the default of both formats, and GLPK reads no bare "inf".
        self.problem.add_variable(if most.is_finite() {
            variable.with_bounds(VariableBounds::range(0.0, most))
        } else {
            variable
        });
        Var { id, most }
    }

    pub fn real(&mut self, name: &str, most: f64) -> Var {
        self.variable(name, VariableKind::Continuous, most)
    }

    pub fn whole(&mut self, name: &str, most: f64) -> Var {
        self.variable(name, VariableKind::General, most)
    }

    pub fn binary(&mut self, name: &str) -> Var {
        self.whole(name, 1.0)
    }

    /// Says how `difference` compares with zero.
    fn row(&mut self, name: &str, difference: Sum, operator: ComparisonOp) {
        let mut coefficients = coefficients(&difference);
        if coefficients.is_empty() {
            // Neither format has a row without a variable, and "0 ≥ demand" must still be said.
            coefficients.push(Coefficient { name: self.real("nothing", 0.0).id, value: 1.0 });
        }
        let (name, rhs) = (self.problem.intern(name), 0.0 - difference.constant);
        self.problem.add_constraint(Constraint::Standard {
            name,
            coefficients,
            operator,
            rhs,
            byte_offset: None,
        });
    }

    pub fn at_most(&mut self, name: &str, left: impl Into<Sum>, right: impl Into<Sum>) {
        self.row(name, left.into() - right, ComparisonOp::LTE);
    }

    pub fn at_least(&mut self, name: &str, left: impl Into<Sum>, right: impl Into<Sum>) {
        self.row(name, left.into() - right, ComparisonOp::GTE);
    }

    pub fn equal(&mut self, name: &str, left: impl Into<Sum>, right: impl Into<Sum>) {
        self.row(name, left.into() - right, ComparisonOp::EQ);
    }

    pub fn maximize(&mut self, name: &str, sum: Sum) {
        let (name, sign) = (self.problem.intern(name), if self.dialect == Dialect::Lp { 1.0 } else { -1.0 });
        let coefficients = coefficients(&(sign * sum));
        self.problem.add_objective(Objective { name, coefficients, constant: 0.0, byte_offset: None });
    }

    pub fn write(&self) -> String {
        match self.dialect {
            Dialect::Lp => write_lp_string_with_options(
                &self.problem,
                &LpWriterOptions { decimal_precision: DECIMALS, ..Default::default() },
            ),
            Dialect::Mps => {
                let options = MpsWriterOptions { decimal_precision: DECIMALS, ..Default::default() };
                let model = write_mps_string_with_options(&self.problem, &options);
                MPS_PREAMBLE.to_owned() + &model.expect("one objective, and no strict inequality")
            }
        }
    }
}

/// No format lets a variable be in a row twice.
fn coefficients(sum: &Sum) -> Vec<Coefficient> {
    let mut coefficients: Vec<Coefficient> = Vec::new();
    let mut positions = HashMap::new();
    for &(value, variable) in sum.terms.iter().filter(|term| term.0 != 0.0) {
        match *positions.entry(variable.id).or_insert(coefficients.len()) {
            known if known < coefficients.len() => coefficients[known].value += value,
            _ => coefficients.push(Coefficient { name: variable.id, value }),
        }
    }
    coefficients
}
