//! The CO₂ and the cost that goods carry.

use std::ops::{Add, AddAssign, Mul};

/// Where CO₂ comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    NewParts,
    /// With the cores that are bought.
    RecycledParts,
    Teardown,
    OwnWork,
    /// On hand, on order or in progress.
    Stock,
}

impl Source {
    pub const ALL: [Self; 5] =
        [Self::NewParts, Self::RecycledParts, Self::Teardown, Self::OwnWork, Self::Stock];

    pub fn key(self) -> &'static str {
        self.names().0
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::NewParts => ("new", "Bought new"),
            Self::RecycledParts => ("recycled", "Bought recycled"),
            Self::Teardown => ("teardown", "Teardown"),
            Self::OwnWork => ("own_work", "Machining and assembly"),
            Self::Stock => ("stock", "On hand or on order"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Burden {
    co2: [f64; Source::ALL.len()],
    /// The part of its CO₂ that is Relot's estimate.
    pub estimated_co2: f64,
    /// Above 0 if any goods in it have no figure, and nothing to estimate one from.
    unknown: f64,
    pub cost: f64,
}

impl Burden {
    pub fn new(source: Source, co2: f64, cost: f64) -> Self {
        let mut burden = Self { cost, ..Self::default() };
        burden.co2[source as usize] = co2;
        burden
    }

    pub fn estimated(self) -> Self {
        Self { estimated_co2: self.co2(), unknown: f64::from(self.co2() == 0.0), ..self }
    }

    pub fn is_incomplete(&self) -> bool {
        self.unknown > 0.0
    }

    pub fn co2(&self) -> f64 {
        self.co2.iter().sum()
    }

    pub fn co2_from(&self, source: Source) -> f64 {
        self.co2[source as usize]
    }

    pub fn estimated_share(&self) -> f64 {
        if self.estimated_co2 > 0.0 { (self.estimated_co2 / self.co2()).min(1.0) } else { 0.0 }
    }
}

impl Add for Burden {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            co2: std::array::from_fn(|source| self.co2[source] + other.co2[source]),
            estimated_co2: self.estimated_co2 + other.estimated_co2,
            unknown: self.unknown + other.unknown,
            cost: self.cost + other.cost,
        }
    }
}

impl AddAssign for Burden {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul<f64> for Burden {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        Self {
            co2: self.co2.map(|kg| kg * times),
            estimated_co2: self.estimated_co2 * times,
            unknown: self.unknown * times,
            cost: self.cost * times,
        }
    }
}
