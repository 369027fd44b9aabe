//! Demand that is not known exactly, and the quantity that is planned for.

use super::Order;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Uncertainty {
    /// `alpha` is the feasibility degree.
    Triangular {
        low: f64,
        high: f64,
        alpha: f64,
    },
    Normal {
        deviation: f64,
        service_level: f64,
    },
}

/// Each kind's name in a file, and its fields there with the order's columns that hold them.
pub const UNCERTAINTY_FIELDS: [(&str, &[(&str, &str)]); 2] = [
    ("triangular", &[("low", "demand_low"), ("high", "demand_high"), ("alpha", "demand_alpha")]),
    ("normal", &[("standard_deviation", "demand_deviation"), ("service_level", "service_level")]),
];

/// The position in [`UNCERTAINTY_FIELDS`] of the kind that a column of the order belongs to.
pub fn uncertainty_kind_of(column: &str) -> Option<usize> {
    UNCERTAINTY_FIELDS.iter().position(|(_, fields)| fields.iter().any(|field| field.1 == column))
}

impl Order {
    pub fn uncertainty(&self) -> Option<Uncertainty> {
        match (
            self.demand_low,
            self.demand_high,
            self.demand_alpha,
            self.demand_deviation,
            self.service_level,
        ) {
            (Some(low), Some(high), Some(alpha), ..) => Some(Uncertainty::Triangular { low, high, alpha }),
            (.., Some(deviation), Some(service_level)) => {
                Some(Uncertainty::Normal { deviation, service_level })
            }
            _ => None,
        }
    }

    /// The good products that a plan must be expected to make.
    pub fn planned_demand(&self) -> f64 {
        let likely = self.demand();
        let covered = match self.uncertainty() {
            None => likely,
            Some(Uncertainty::Triangular { low, high, alpha }) => {
                alpha * likely.midpoint(high) + (1.0 - alpha) * low.midpoint(likely)
            }
            Some(Uncertainty::Normal { deviation, service_level }) => {
                (likely + deviation * normal_quantile(service_level)).max(0.0)
            }
        };
        covered + self.safety_margin()
    }
}

fn normal_quantile(chance: f64) -> f64 {
    let (mut low, mut high) = (-10.0_f64, 10.0);
    for _ in 0..64 {
        let middle = low.midpoint(high);
        *(if libm::erfc(-middle / std::f64::consts::SQRT_2) / 2.0 < chance { &mut low } else { &mut high }) =
            middle;
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_planned_demand_follows_the_degree_or_the_service_level() {
        let order = Order { demand: Some(6500.0), ..Order::default() };
        let range = Order {
            demand_low: Some(6110.0),
            demand_high: Some(7280.0),
            demand_alpha: Some(0.8),
            ..order.clone()
        };
        assert!((range.planned_demand() - 6773.0).abs() < 1e-9);
        let normal = Order {
            demand_deviation: Some(100.0),
            service_level: Some(0.975),
            safety_margin: Some(4.0),
            ..order
        };
        assert!((normal.planned_demand() - 6699.9963985).abs() < 1e-6);
    }
}
