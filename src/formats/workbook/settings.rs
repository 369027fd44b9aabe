//! The columns of the Goals sheet, and the rows of the Order sheet that are not the order's own.

use crate::scenario::{Attribute, Blank, Kind, Unit};

const fn column(key: &'static str, label: &'static str, kind: Kind) -> Attribute {
    Attribute { key, label, kind, blank: Blank::Unset("none"), varies: false }
}

pub const GOAL: usize = 0;
pub const VALUE: usize = 1;
pub const SATISFACTION: usize = 2;
pub const SHAPE: usize = 3;
pub const BEND: usize = 4;

/// A value's unit is its goal's, and `Money` admits a currency sign.
pub const GOAL_COLUMNS: [Attribute; 5] = [
    column("goal", "Goal", Kind::Name),
    column("value", "Value", Kind::Amount(Unit::Money)),
    column("satisfaction", "Satisfaction", Kind::Amount(Unit::Share)),
    column("shape", "Shape", Kind::Label),
    column("s", "Bend s", Kind::Amount(Unit::Money)),
];

pub const METHOD: usize = 0;
/// Cost's, and then the other two.
pub const WEIGHTS: usize = 1;
pub const GAMMA: usize = 4;
pub const FORMAT: usize = 5;
/// Cost's, and then the other two.
pub const OFF: usize = 6;

pub const SETTINGS: [Attribute; 9] = [
    column("operator", "Balance method", Kind::Label),
    column("weight_cost", "Weight of cost", Kind::Amount(Unit::Share)),
    column("weight_co2", "Weight of CO₂", Kind::Amount(Unit::Share)),
    column("weight_lead_time", "Weight of lead time", Kind::Amount(Unit::Share)),
    column("gamma", "Gamma", Kind::Amount(Unit::Share)),
    column("format", "Format", Kind::Amount(Unit::Money)),
    column("off_cost", "Cost goal is off", Kind::Flag),
    column("off_co2", "CO₂ goal is off", Kind::Flag),
    column("off_lead_time", "Lead time goal is off", Kind::Flag),
];
