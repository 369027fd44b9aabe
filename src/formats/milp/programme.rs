//! A thin layer over `lp_parser_rs`, so that the rules read as algebra.

use super::Dialect;
use lp_parser_rs::NameId;
use lp_parser_rs::model::{
    Coefficient, ComparisonOp, Constraint, Objective, Sense, Variable, VariableBounds, VariableKind,
};
use lp_parser_rs::mps::writer::{MpsWriterOptions, write_mps_string_with_options};
use lp_parser_rs::problem::LpProblem;
use lp_parser_rs::writer::{LpWriterOptions, write_lp_string_with_options};

pub type Var = NameId;
pub type Terms = Vec<(f64, Var)>;

const DECIMALS: usize = 13;

pub struct Programme(LpProblem);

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

impl Default for Programme {
    fn default() -> Self {
        Self(LpProblem::new().with_problem_name("relot").with_sense(Sense::Maximize))
    }
}

impl Programme {
    fn variable(&mut self, name: &str, kind: VariableKind, low: f64, high: f64) -> Var {
        let id = self.0.intern(name);
        self.0.add_variable(Variable::new(id).with_kind(kind).with_bounds(VariableBounds::range(low, high)));
        id
    }

    pub fn real(&mut self, name: &str, high: f64) -> Var {
        self.variable(name, VariableKind::Continuous, 0.0, high)
    }

    pub fn whole(&mut self, name: &str, high: f64) -> Var {
        self.variable(name, VariableKind::General, 0.0, high)
    }

    pub fn binary(&mut self, name: &str) -> Var {
        self.whole(name, 1.0)
    }

    fn row(&mut self, name: &str, terms: Terms, operator: ComparisonOp, rhs: f64) {
        let mut coefficients = coefficients(terms);
        if coefficients.is_empty() {
            // Neither format has a row without a variable, and "0 ≥ demand" must still be said.
            coefficients.push(Coefficient { name: self.real("nothing", 0.0), value: 1.0 });
        }
        let name = self.0.intern(name);
        self.0.add_constraint(Constraint::Standard { name, coefficients, operator, rhs, byte_offset: None });
    }

    pub fn at_most(&mut self, name: &str, terms: Terms, limit: f64) {
        self.row(name, terms, ComparisonOp::LTE, limit);
    }

    pub fn at_least(&mut self, name: &str, terms: Terms, limit: f64) {
        self.row(name, terms, ComparisonOp::GTE, limit);
    }

    pub fn equal(&mut self, name: &str, terms: Terms, value: f64) {
        self.row(name, terms, ComparisonOp::EQ, value);
    }

    pub fn maximize(&mut self, name: &str, terms: Terms) {
        let name = self.0.intern(name);
        self.0.add_objective(Objective {
            name,
            coefficients: coefficients(terms),
            constant: 0.0,
            byte_offset: None,
        });
    }

    pub fn write(&self, dialect: Dialect) -> String {
        match dialect {
            Dialect::Lp => write_lp_string_with_options(
                &self.0,
                &LpWriterOptions { decimal_precision: DECIMALS, ..Default::default() },
            ),
            Dialect::Mps => write_mps_string_with_options(
                &self.0,
                &MpsWriterOptions { decimal_precision: DECIMALS, ..Default::default() },
            )
            .expect("one objective, and no strict inequality"),
        }
    }
}

fn coefficients(terms: Terms) -> Vec<Coefficient> {
    terms
        .into_iter()
        .filter(|&(value, _)| value != 0.0)
        .map(|(value, name)| Coefficient { name, value })
        .collect()
}
