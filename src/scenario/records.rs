//! The rows of each table. A field reads `name: type = value in a new row => (label, kind)`.

use super::schema::Kind::{
    Amount, DefectRate, Flag, Label, Lock, Name, Optional, Positive, Reference, Yield,
};
use super::schema::Unit::{Days, Kg, Money, Products, Share, Units};
use super::schema::{Attribute, Field, Kind, Record, Table};
use serde::{Deserialize, Serialize};

macro_rules! record {
    ($name:ident { $($field:ident: $type:ty = $default:expr => ($label:literal, $kind:expr $(, $optional:ident)?),)* }) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub struct $name {
            $(pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl Record for $name {
            const COLUMNS: &'static [Attribute] = &[$(Attribute {
                key: without_raw_prefix(stringify!($field)),
                label: $label,
                kind: $kind,
                optional: false $(|| $optional)?,
            },)*];

            fn field(&self, column: usize) -> &dyn Field {
                [$(&self.$field as &dyn Field,)*][column]
            }

            fn field_mut(&mut self, column: usize) -> &mut dyn Field {
                let fields = [$(&mut self.$field as &mut dyn Field,)*];
                fields.into_iter().nth(column).expect("a column of this record")
            }
        }
    };
}

const OPTIONAL: bool = true;

/// `yield` is a keyword in Rust, and a plain key in files.
const fn without_raw_prefix(identifier: &'static str) -> &'static str {
    if let [b'r', b'#', ..] = identifier.as_bytes() { identifier.split_at(2).1 } else { identifier }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Material {
    New,
    Recycled,
}

impl Material {
    pub const ALL: [Material; 2] = [Material::New, Material::Recycled];

    pub fn key(self) -> &'static str {
        match self {
            Material::New => "new",
            Material::Recycled => "recycled",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|material| material.key().eq_ignore_ascii_case(key.trim()))
    }
}

record!(Order {
    name: String = "Untitled plant".into() => ("Name", Label, OPTIONAL),
    currency: String = "$".into() => ("Currency", Label, OPTIONAL),
    demand: f64 = 1000.0 => ("Demand", Amount(Products)),
    due_days: f64 = 30.0 => ("Due in", Amount(Days)),
    co2_cap_kg: Option<f64> = None => ("CO₂ cap", Optional(Kg), OPTIONAL),
    whole_trucks: bool = false => ("Whole trucks", Flag, OPTIONAL),
    min_recycled_share: Option<f64> = None => ("Least recycled share", Optional(Share), OPTIONAL),
    safety_margin: Option<f64> = None => ("Safety margin", Optional(Products), OPTIONAL),
    demand_low: Option<f64> = None => ("Low demand", Optional(Products), OPTIONAL),
    demand_high: Option<f64> = None => ("High demand", Optional(Products), OPTIONAL),
    demand_alpha: Option<f64> = None => ("Feasibility degree", Optional(Share), OPTIONAL),
    demand_deviation: Option<f64> = None => ("Standard deviation", Optional(Products), OPTIONAL),
    service_level: Option<f64> = None => ("Service level", Optional(Share), OPTIONAL),
});

record!(Component {
    name: String = String::new() => ("Name", Name),
    per_product: f64 = 1.0 => ("Per product", Positive(Units), OPTIONAL),
});

record!(Offer {
    component: String = String::new() => ("Component", Reference(Table::Components)),
    supplier: String = String::new() => ("Supplier", Name),
    material: Material = Material::New => ("Material", Kind::Material),
    unit_cost: f64 = 10.0 => ("Unit cost", Amount(Money)),
    order_cost: f64 = 0.0 => ("Order cost", Amount(Money)),
    co2_kg: f64 = 1.0 => ("CO₂ a unit", Amount(Kg)),
    defect_rate: f64 = 0.0 => ("Defect rate", DefectRate),
    truck_units: f64 = 1000.0 => ("Truck load", Positive(Units)),
    truck_days: f64 = 1.0 => ("Time a truck", Amount(Days)),
    min_units: f64 = 0.0 => ("Minimum", Amount(Units)),
    max_units: f64 = 100_000.0 => ("Maximum", Amount(Units)),
    committed: bool = false => ("Committed", Flag, OPTIONAL),
    locked_units: Option<f64> = None => ("Locked at", Lock, OPTIONAL),
});

record!(Machine {
    name: String = String::new() => ("Name", Name),
    setup_cost: f64 = 0.0 => ("Set-up cost", Amount(Money)),
    unit_cost: f64 = 1.0 => ("Unit cost", Amount(Money)),
    disposal_cost: f64 = 0.0 => ("Disposal cost", Amount(Money)),
    r#yield: f64 = 1.0 => ("Yield", Yield),
    capacity: f64 = 100_000.0 => ("Capacity", Amount(Units)),
});

record!(Route {
    component: String = String::new() => ("Component", Reference(Table::Components)),
    machine: String = String::new() => ("Machine", Reference(Table::Machines)),
    co2_kg: f64 = 1.0 => ("CO₂ a unit", Amount(Kg)),
    locked_units: Option<f64> = None => ("Locked at", Lock, OPTIONAL),
});

record!(Assembler {
    name: String = String::new() => ("Name", Name),
    setup_cost: f64 = 0.0 => ("Set-up cost", Amount(Money)),
    unit_cost: f64 = 1.0 => ("Unit cost", Amount(Money)),
    disposal_cost: f64 = 0.0 => ("Disposal cost", Amount(Money)),
    co2_kg: f64 = 1.0 => ("CO₂ a unit", Amount(Kg)),
    r#yield: f64 = 1.0 => ("Yield", Yield),
    capacity: f64 = 100_000.0 => ("Capacity", Amount(Products)),
    locked_units: Option<f64> = None => ("Locked at", Lock, OPTIONAL),
});
