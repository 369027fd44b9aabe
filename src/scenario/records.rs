//! The rows of each table. A field reads `name: type => (label, kind, what a blank means)`. With `as type`
//! it also gets a method of its name, which fills the blank in. `VARIES` lets it have a value for each period.

use super::Kind::{
    Amount, Choice, Date, Dates, DefectRate, Flag, Label, Limit, Lock, Name, Pack, Positive, PriceBreaks,
    Reference, Signed, Weekdays, Yield,
};
use super::Table::{Assemblers, Components, Cores, Machines, Products as ProductRows};
use super::Unit::{Days, Kg, Load, Money, Periods, Products, Share, Units};
use super::rows::{ByPeriod, Field, Record, Scalar};
use super::{Attribute, Blank, PriceBreak, Value};
use Blank::{Means, Required, Unset};
use serde::{Deserialize, Serialize};

macro_rules! record {
    ($name:ident { $($field:ident: $type:ty $(as $filled:ty)? => ($label:literal, $kind:expr, $blank:expr $(, $varies:ident)?),)* }) => {
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $(pub $field: $type,)*
            /// A field that has a list here is blank itself.
            pub by_period: ByPeriod,
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: Field::initial($blank),)* by_period: ByPeriod::default() }
            }
        }

        impl $name {
            $($(pub fn $field(&self) -> $filled {
                self.$field.unwrap_or_else(|| Scalar::meant_by($blank))
            })?)*
        }

        impl Record for $name {
            const COLUMNS: &'static [Attribute] = &[$(Attribute {
                key: without_raw_prefix(stringify!($field)),
                label: $label,
                kind: $kind,
                blank: $blank,
                varies: false $(|| $varies)?,
            },)*];

            fn by_period(&self) -> &ByPeriod {
                &self.by_period
            }

            fn by_period_mut(&mut self) -> &mut ByPeriod {
                &mut self.by_period
            }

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

/// `yield` is a keyword in Rust, and a plain key in files.
const fn without_raw_prefix(identifier: &'static str) -> &'static str {
    if let [b'r', b'#', ..] = identifier.as_bytes() { identifier.split_at(2).1 } else { identifier }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Material {
    #[default]
    New,
    Recycled,
}

impl Material {
    pub const ALL: [Material; 2] = [Material::New, Material::Recycled];
    pub const KEYS: &[&str] = &[Material::New.key(), Material::Recycled.key()];

    pub const fn key(self) -> &'static str {
        match self {
            Material::New => "new",
            Material::Recycled => "recycled",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|material| material.key().eq_ignore_ascii_case(key.trim()))
    }
}

/// What a machine's capacity, and the times of its routes, are counted in. It only labels them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CapacityUnit {
    #[default]
    Units,
    Minutes,
    Hours,
}

impl CapacityUnit {
    pub const ALL: [Self; 3] = [Self::Units, Self::Minutes, Self::Hours];
    pub const KEYS: &[&str] = &[Self::Units.key(), Self::Minutes.key(), Self::Hours.key()];

    pub const fn key(self) -> &'static str {
        match self {
            Self::Units => "units",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
        }
    }
}

/// What a calendar gives if demand or a minimum stock cannot be met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WhenShort {
    #[default]
    NoPlan,
    Late,
}

impl WhenShort {
    pub const ALL: [Self; 2] = [Self::NoPlan, Self::Late];
    pub const KEYS: &[&str] = &[Self::NoPlan.key(), Self::Late.key()];

    pub const fn key(self) -> &'static str {
        match self {
            Self::NoPlan => "no_plan",
            Self::Late => "late",
        }
    }
}

const ZERO: Blank = Means(Value::Number(0.0));
const ONE: Blank = Means(Value::Number(1.0));
const NO_LIMIT: Blank = Means(Value::Number(f64::INFINITY));
const NO: Blank = Means(Value::Flag(false));
const THE_ASSEMBLERS: Blank = Unset("assembler’s");
const VARIES: bool = true;
const NONE: Blank = Unset("none");
const FREE: Blank = Unset("free");
const THE_MACHINES: Blank = Unset("machine’s");
const NEW: Blank = Means(Value::Text("new"));
const NEVER_LATE: Blank = Unset("never late");
const ESTIMATED: Blank = Unset("estimated");
const NO_OVERTIME: Blank = Unset("no overtime");

record!(Order {
    name: String => ("Name", Label, Means(Value::Text("Untitled plant"))),
    currency: String => ("Currency", Label, Means(Value::Text("$"))),
    demand: Option<f64> as f64 => ("Demand", Amount(Products), Required),
    due_days: Option<f64> as f64 => ("Due in", Amount(Days), Required),
    co2_cap_kg: Option<f64> as f64 => ("CO₂ cap", Limit(Kg), NO_LIMIT),
    co2_target_kg: Option<f64> as f64 => ("CO₂ target", Limit(Kg), NO_LIMIT),
    whole_trucks: Option<bool> as bool => ("Whole trucks", Flag, NO),
    min_recycled_share: Option<f64> as f64 => ("Least recycled share", Amount(Share), ZERO),
    safety_margin: Option<f64> as f64 => ("Safety margin", Amount(Products), ZERO),
    demand_low: Option<f64> => ("Low demand", Amount(Products), NONE),
    demand_high: Option<f64> => ("High demand", Amount(Products), NONE),
    demand_alpha: Option<f64> => ("Feasibility degree", Amount(Share), NONE),
    demand_deviation: Option<f64> => ("Standard deviation", Amount(Products), NONE),
    service_level: Option<f64> => ("Service level", Amount(Share), NONE),
    production_days: Option<f64> as f64 => ("Days to produce", Amount(Days), ZERO),
    order_date: Option<String> => ("Order date", Date, Unset("today")),
    buyer_name: Option<String> => ("Buyer’s name", Label, NONE),
    buyer_address: Option<String> => ("Buyer’s address", Label, NONE),
    periods: Option<f64> => ("Periods", Positive(Periods), NONE),
    period_days: Option<f64> => ("Length of a period", Positive(Days), NONE),
    start_date: String => ("Start date", Date, NONE),
    arrive_by_day: Option<f64> => ("Goods arrive by day", Amount(Days), Unset("the period’s end")),
    when_short: Option<WhenShort> as WhenShort => ("When short", Choice(WhenShort::KEYS), Means(Value::Text("no_plan"))),
    holding_rate: Option<f64> => ("Holding rate a year", Amount(Share), NONE),
    months: Option<bool> as bool => ("Calendar months", Flag, NO),
    working_days: Option<String> => ("Working days", Weekdays, Unset("every day")),
    holidays: Option<String> => ("Holidays", Dates, NONE),
    frozen_periods: Option<f64> as f64 => ("Frozen periods", Amount(Periods), ZERO),
    least_gain: Option<f64> as f64 => ("Least gain to move lots", Amount(Share), Means(Value::Number(0.01))),
});

record!(Component {
    name: String => ("Name", Name, Required),
    per_product: Option<f64> as f64 => ("Per product", Amount(Units), ONE),
    on_hand: Option<f64> as f64 => ("On hand", Amount(Units), ZERO),
    bought_ready: Option<bool> as bool => ("Bought ready", Flag, NO),
    description: Option<String> => ("Description", Label, NONE),
    ordered_in: Option<String> => ("Ordered in", Label, Unset("pcs")),
    weight_kg: Option<f64> => ("Weight", Positive(Kg), NONE),
    stock_co2_kg: Option<f64> => ("CO₂ a unit in stock", Amount(Kg), ESTIMATED),
    receipts: Option<f64> as f64 => ("Receipts", Amount(Units), ZERO, VARIES),
    min_stock: Option<f64> as f64 => ("Minimum stock", Amount(Units), ZERO, VARIES),
    holding_cost: Option<f64> as f64 => ("Holding cost", Amount(Money), ZERO),
    new_material: Option<f64> as f64 => ("New material on hand", Amount(Units), ZERO),
    recycled_material: Option<f64> as f64 => ("Recycled material on hand", Amount(Units), ZERO),
    recycled_receipts: Option<f64> as f64 => ("Recycled receipts", Amount(Units), ZERO, VARIES),
    in_progress: Option<f64> as f64 => ("In progress", Amount(Units), ZERO, VARIES),
    demand: Option<f64> as f64 => ("Demand as spares", Amount(Units), ZERO, VARIES),
    late_cost: Option<f64> => ("Late cost", Amount(Money), NEVER_LATE),
});

record!(Offer {
    component: String => ("Component", Reference(&[Components, Cores, ProductRows]), Required),
    supplier: String => ("Supplier", Name, Required),
    material: Option<Material> as Material => ("Material", Choice(Material::KEYS), NEW),
    unit_cost: Option<f64> as f64 => ("Unit cost", Amount(Money), Required, VARIES),
    order_cost: Option<f64> as f64 => ("Order cost", Amount(Money), ZERO, VARIES),
    co2_kg: Option<f64> => ("CO₂ a unit", Amount(Kg), ESTIMATED),
    defect_rate: Option<f64> as f64 => ("Defect rate", DefectRate, ZERO),
    truck_units: Option<f64> => ("Truck load", Positive(Units), NONE),
    truck_days: Option<f64> as f64 => ("Time a truck", Amount(Days), ZERO),
    min_units: Option<f64> as f64 => ("Minimum", Amount(Units), ZERO, VARIES),
    max_units: Option<f64> as f64 => ("Maximum", Limit(Units), NO_LIMIT, VARIES),
    committed: Option<bool> as bool => ("Committed", Flag, NO),
    locked_units: Option<f64> => ("Locked at", Lock, FREE, VARIES),
    lead_days: Option<f64> as f64 => ("Lead time", Amount(Days), ZERO),
    pack_units: Option<f64> as f64 => ("Pack size", Pack, ONE),
    price_breaks: Vec<PriceBreak> => ("Price breaks", PriceBreaks, NONE),
    quoted_in: Option<String> => ("Quoted in", Label, Unset("own currency")),
    quoted_rate: Option<f64> => ("Quoted at a rate of", Positive(Money), NONE),
});

record!(Supplier {
    name: String => ("Name", Name, Required),
    order_cost: Option<f64> as f64 => ("Order cost", Amount(Money), ZERO),
    min_order_value: Option<f64> as f64 => ("Minimum order value", Amount(Money), ZERO),
});

record!(Machine {
    name: String => ("Name", Name, Required),
    setup_cost: Option<f64> as f64 => ("Set-up cost", Amount(Money), ZERO),
    unit_cost: Option<f64> as f64 => ("Unit cost", Amount(Money), ZERO),
    disposal_cost: Option<f64> as f64 => ("Disposal cost", Amount(Money), ZERO),
    r#yield: Option<f64> as f64 => ("Yield", Yield, ONE),
    capacity: Option<f64> as f64 => ("Capacity", Limit(Load), NO_LIMIT, VARIES),
    capacity_unit: Option<CapacityUnit> as CapacityUnit => ("Counted in", Choice(CapacityUnit::KEYS), Means(Value::Text("units"))),
    overtime_cost: Option<f64> => ("Overtime cost", Amount(Money), NO_OVERTIME, VARIES),
    max_overtime: Option<f64> as f64 => ("Most overtime", Limit(Load), NO_LIMIT, VARIES),
});

record!(Route {
    component: String => ("Component", Reference(&[Components]), Required),
    machine: String => ("Machine", Reference(&[Machines]), Required),
    co2_kg: Option<f64> as f64 => ("CO₂ a unit", Amount(Kg), ZERO),
    locked_units: Option<f64> => ("Locked at", Lock, FREE, VARIES),
    time_per_unit: Option<f64> as f64 => ("Time a unit", Amount(Load), ONE),
    setup_time: Option<f64> as f64 => ("Set-up time", Amount(Load), ZERO),
    setup_cost: Option<f64> => ("Set-up cost", Amount(Money), THE_MACHINES),
    unit_cost: Option<f64> => ("Unit cost", Amount(Money), THE_MACHINES),
    r#yield: Option<f64> => ("Yield", Yield, THE_MACHINES),
    material: Option<Material> => ("Material", Choice(Material::KEYS), Unset("any")),
    days: Option<f64> as f64 => ("Duration", Amount(Days), ZERO),
    batch_units: Option<f64> as f64 => ("Batch size", Pack, ONE),
    family: Option<String> => ("Family", Label, NONE),
});

record!(Assembler {
    name: String => ("Name", Name, Required),
    setup_cost: Option<f64> as f64 => ("Set-up cost", Amount(Money), ZERO),
    unit_cost: Option<f64> as f64 => ("Unit cost", Amount(Money), ZERO),
    disposal_cost: Option<f64> as f64 => ("Disposal cost", Amount(Money), ZERO),
    co2_kg: Option<f64> as f64 => ("CO₂ a unit", Amount(Kg), ZERO),
    r#yield: Option<f64> as f64 => ("Yield", Yield, ONE),
    capacity: Option<f64> as f64 => ("Capacity", Limit(Products), NO_LIMIT, VARIES),
    locked_units: Option<f64> => ("Locked at", Lock, FREE, VARIES),
    overtime_cost: Option<f64> => ("Overtime cost", Amount(Money), NO_OVERTIME, VARIES),
    max_overtime: Option<f64> as f64 => ("Most overtime", Limit(Load), NO_LIMIT, VARIES),
});

record!(Product {
    name: String => ("Name", Name, Required),
    demand: Option<f64> as f64 => ("Demand", Amount(Products), Required, VARIES),
    on_hand: Option<f64> as f64 => ("On hand", Amount(Products), ZERO),
    min_stock: Option<f64> as f64 => ("Minimum stock", Amount(Products), ZERO, VARIES),
    holding_cost: Option<f64> as f64 => ("Holding cost", Amount(Money), ZERO),
    late_cost: Option<f64> => ("Late cost", Amount(Money), NEVER_LATE),
    in_progress: Option<f64> as f64 => ("In progress", Amount(Products), ZERO, VARIES),
    description: Option<String> => ("Description", Label, NONE),
    stock_co2_kg: Option<f64> => ("CO₂ a unit in stock", Amount(Kg), ESTIMATED),
});

record!(BillLine {
    product: String => ("Product", Reference(&[ProductRows, Components]), Required),
    component: String => ("Component", Reference(&[Components]), Required),
    units: Option<f64> as f64 => ("Parts in a product", Amount(Units), Required),
});

record!(Build {
    product: String => ("Product", Reference(&[ProductRows, Components]), Required),
    assembler: String => ("Assembler", Reference(&[Assemblers, Machines]), Required),
    time_per_unit: Option<f64> as f64 => ("Time a unit", Amount(Load), ONE),
    setup_time: Option<f64> as f64 => ("Set-up time", Amount(Load), ZERO),
    setup_cost: Option<f64> => ("Set-up cost", Amount(Money), THE_ASSEMBLERS),
    unit_cost: Option<f64> => ("Unit cost", Amount(Money), THE_ASSEMBLERS),
    r#yield: Option<f64> => ("Yield", Yield, THE_ASSEMBLERS),
    locked_units: Option<f64> => ("Locked at", Lock, FREE, VARIES),
    days: Option<f64> as f64 => ("Duration", Amount(Days), ZERO),
    batch_units: Option<f64> as f64 => ("Batch size", Pack, ONE),
    family: Option<String> => ("Family", Label, NONE),
    co2_kg: Option<f64> => ("CO₂ a unit", Amount(Kg), THE_ASSEMBLERS),
});

record!(Core {
    name: String => ("Name", Name, Required),
    on_hand: Option<f64> as f64 => ("On hand", Amount(Units), ZERO),
    returns: Option<f64> as f64 => ("Returns", Amount(Units), ZERO, VARIES),
    setup_cost: Option<f64> as f64 => ("Set-up cost", Amount(Money), ZERO),
    unit_cost: Option<f64> as f64 => ("Unit cost", Amount(Money), ZERO),
    co2_kg: Option<f64> as f64 => ("CO₂ a unit", Amount(Kg), ZERO),
    capacity: Option<f64> as f64 => ("Capacity", Limit(Units), NO_LIMIT, VARIES),
    holding_cost: Option<f64> as f64 => ("Holding cost", Amount(Money), ZERO),
    locked_units: Option<f64> => ("Locked at", Lock, FREE, VARIES),
    days: Option<f64> as f64 => ("Duration", Amount(Days), ZERO),
    batch_units: Option<f64> as f64 => ("Batch size", Pack, ONE),
    scrap_value: Option<f64> => ("Scrap value", Signed(Money), Unset("never scrapped")),
    description: Option<String> => ("Description", Label, NONE),
});

record!(Recovery {
    core: String => ("Core", Reference(&[Cores]), Required),
    component: String => ("Component", Reference(&[Components, Cores]), Required),
    units: Option<f64> as f64 => ("Good units a core", Amount(Units), Required),
});

record!(Step {
    item: String => ("Item", Reference(&[Components, ProductRows, Cores]), Required),
    machine: Option<String> => ("Machine", Reference(&[Machines]), Unset("outside work")),
    time_per_unit: Option<f64> as f64 => ("Time a unit", Amount(Load), ONE),
    setup_time: Option<f64> as f64 => ("Set-up time", Amount(Load), ZERO),
    setup_cost: Option<f64> => ("Set-up cost", Amount(Money), THE_MACHINES),
    unit_cost: Option<f64> => ("Unit cost", Amount(Money), THE_MACHINES),
    co2_kg: Option<f64> as f64 => ("CO₂ a unit", Amount(Kg), ZERO),
    days: Option<f64> as f64 => ("Duration", Amount(Days), ZERO),
    share: Option<f64> as f64 => ("Share of units", Amount(Share), ONE),
    after: Option<String> => ("Only after", Reference(&[Machines, Assemblers]), Unset("every run")),
});

record!(Substitute {
    component: String => ("Component", Reference(&[Components]), Required),
    substitute: String => ("Substitute", Reference(&[Components]), Required),
    units: Option<f64> as f64 => ("Parts for one", Positive(Units), ONE),
});

record!(OpenOrder {
    item: String => ("Item", Reference(&[Components, ProductRows, Cores]), Required),
    units: Option<f64> as f64 => ("Good units", Amount(Units), Required),
    due: String => ("Due", Date, Required),
    material: Option<Material> as Material => ("Material", Choice(Material::KEYS), NEW),
    supplier: Option<String> => ("Supplier", Label, NONE),
    reference: Option<String> => ("Reference", Label, NONE),
    unit_cost: Option<f64> => ("Unit cost", Amount(Money), Unset("the item’s value")),
    placed_on: Option<String> => ("Placed from Relot on", Date, NONE),
    firm: Option<bool> as bool => ("Firm", Flag, NO),
});
