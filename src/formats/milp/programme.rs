//! A thin layer over `lp_parser_rs`, which keeps to what GLPK, CBC and HiGHS all read alike.

pub use super::algebra::{Sum, Var};

use super::Dialect;
use lp_parser_rs::model::{
    Coefficient, ComparisonOp, Constraint, Objective, Sense, Variable, VariableBounds, VariableKind,
};
use lp_parser_rs::mps::writer::{MpsWriterOptions, write_mps_string_with_options};
use lp_parser_rs::problem::LpProblem;
use lp_parser_rs::writer::{LpWriterOptions, write_lp_string_with_options};

const DECIMALS: usize = 13;
const MAXIMUM_IN_MPS: [&str; 2] = [
    "The objective is minus the satisfaction, or minus the score, and is minimised:",
    "solvers do not agree on how an MPS file asks for a maximum.",
];

pub struct Programme {
    problem: LpProblem,
    dialect: Dialect,
    is_a_maximum: bool,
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
        let problem = LpProblem::new().with_problem_name("relot").with_sense(Sense::Minimize);
        Self { problem, dialect, is_a_maximum: false }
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
        self.is_a_maximum = true;
        if self.dialect == Dialect::Lp {
            self.problem.sense = Sense::Maximize;
        }
        self.objective(name, &(if self.dialect == Dialect::Lp { 1.0 } else { -1.0 } * sum));
    }

    /// Solvers do not agree on a constant in the objective, so a variable that is 1 carries it.
    pub fn minimize(&mut self, name: &str, sum: Sum) {
        let (one, constant) = (self.real("one", 1.0), sum.constant);
        self.equal("is_one", one, 1.0);
        let sum = sum + constant * one;
        let is_empty = coefficients(&sum).is_empty();
        let nothing = is_empty.then(|| self.real("nothing", 0.0));
        self.objective(name, &(sum + nothing.into_iter().sum::<Sum>()));
    }

    fn objective(&mut self, name: &str, sum: &Sum) {
        let (name, coefficients) = (self.problem.intern(name), coefficients(sum));
        self.problem.add_objective(Objective { name, coefficients, constant: 0.0, byte_offset: None });
    }

    /// Under a comment, if one is given.
    pub fn write(&self, comment: Option<String>) -> String {
        match self.dialect {
            Dialect::Lp => {
                let options = LpWriterOptions { decimal_precision: DECIMALS, ..Default::default() };
                let preamble = comment.map_or(String::new(), |line| format!("\\ {line}\n"));
                preamble + &write_lp_string_with_options(&self.problem, &options)
            }
            Dialect::Mps => {
                let options = MpsWriterOptions { decimal_precision: DECIMALS, ..Default::default() };
                let model = write_mps_string_with_options(&self.problem, &options);
                let lines =
                    MAXIMUM_IN_MPS.into_iter().filter(|_| self.is_a_maximum).chain(comment.as_deref());
                let preamble = lines.fold(String::new(), |text, line| text + "* " + line + "\n");
                preamble + &model.expect("one objective, and no strict inequality")
            }
        }
    }
}

/// No format lets a variable be in a row twice.
fn coefficients(sum: &Sum) -> Vec<Coefficient> {
    sum.gathered()
        .terms
        .into_iter()
        .map(|(value, variable)| Coefficient { name: variable.id, value })
        .collect()
}
