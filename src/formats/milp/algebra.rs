//! Linear expressions, so that the rules read as they are written on paper.

use lp_parser_rs::NameId;
use std::collections::HashMap;
use std::ops::{Add, AddAssign, Mul, Sub};

/// A variable from 0 up to `most`.
#[derive(Clone, Copy)]
pub struct Var {
    pub id: NameId,
    pub most: f64,
}

#[derive(Clone, Default)]
pub struct Sum {
    pub terms: Vec<(f64, Var)>,
    pub constant: f64,
}

impl Sum {
    /// With each variable once, in the order in which they first come.
    pub fn gathered(&self) -> Self {
        let (mut terms, mut positions) = (Vec::<(f64, Var)>::new(), HashMap::new());
        for &(value, variable) in self.terms.iter().filter(|term| term.0 != 0.0) {
            match *positions.entry(variable.id).or_insert(terms.len()) {
                known if known < terms.len() => terms[known].0 += value,
                _ => terms.push((value, variable)),
            }
        }
        Self { terms, constant: self.constant }
    }

    /// A value that it cannot fall under.
    pub fn least(&self) -> f64 {
        -(-1.0 * self.clone()).most()
    }

    /// A value that it cannot pass.
    pub fn most(&self) -> f64 {
        let gains = self.terms.iter().filter(|term| term.0 > 0.0);
        gains.fold(self.constant, |sum, (coefficient, variable)| sum + coefficient * variable.most)
    }
}

impl From<Var> for Sum {
    fn from(variable: Var) -> Self {
        1.0 * variable
    }
}

impl From<f64> for Sum {
    fn from(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl Mul<Var> for f64 {
    type Output = Sum;

    fn mul(self, variable: Var) -> Sum {
        Sum { terms: vec![(self, variable)], constant: 0.0 }
    }
}

impl Mul<Sum> for f64 {
    type Output = Sum;

    fn mul(self, mut sum: Sum) -> Sum {
        sum.terms.iter_mut().for_each(|term| term.0 *= self);
        Sum { constant: self * sum.constant, ..sum }
    }
}

impl<T: Into<Sum>> AddAssign<T> for Sum {
    fn add_assign(&mut self, other: T) {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant += other.constant;
    }
}

impl<T: Into<Sum>> Add<T> for Sum {
    type Output = Sum;

    fn add(mut self, other: T) -> Sum {
        self += other;
        self
    }
}

impl<T: Into<Sum>> Add<T> for Var {
    type Output = Sum;

    fn add(self, other: T) -> Sum {
        Sum::from(self) + other
    }
}

impl<T: Into<Sum>> Sub<T> for Sum {
    type Output = Sum;

    fn sub(self, other: T) -> Sum {
        self + -1.0 * other.into()
    }
}

impl<T: Into<Sum>> std::iter::Sum<T> for Sum {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        parts.fold(Sum::default(), Sum::add)
    }
}
