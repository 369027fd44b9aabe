//! What a sheet can hold, and the fields that its columns can then be.

use crate::formats::workbook::settings::{GOAL_COLUMNS, SETTINGS};
use crate::formats::workbook::{GOALS_SHEET, title_by_period};
use crate::scenario::Kind::{Amount, Date, Label, Limit, Positive, Reference};
use crate::scenario::Unit::{Days, Load, Money, Share, Units};
use crate::scenario::{Attribute, Blank, Kind, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    List(Table),
    /// One field of a table, by its key.
    ByPeriod(Table, &'static str),
    Holidays,
    Order,
    Goals,
}

pub const DEMAND: Subject = Subject::ByPeriod(Table::Products, "demand");
pub const RETURNS: Subject = Subject::ByPeriod(Table::Cores, "returns");
pub const PURCHASES: Subject = Subject::ByPeriod(Table::Components, "receipts");
pub const WORK_ORDERS: Subject = Subject::ByPeriod(Table::Products, "in_progress");
pub const CAPACITY: Subject = Subject::ByPeriod(Table::Machines, "capacity");
pub const PRICES: Subject = Subject::ByPeriod(Table::Offers, "unit_cost");

/// What planners keep sheets by date for, a table's usual one first: the answer for each, and its words.
const USUAL: [(Subject, &str, &str); 11] = [
    (DEMAND, "demand", "Demand by date"),
    (RETURNS, "returns", "Returns by date"),
    (PURCHASES, "receipts", "Open purchase orders"),
    (WORK_ORDERS, "work_orders", "Open work orders"),
    (CAPACITY, "capacity", "Capacity by period"),
    (Subject::ByPeriod(Table::Assemblers, "capacity"), "assembly_capacity", "Assembly capacity by period"),
    (Subject::ByPeriod(Table::Cores, "capacity"), "teardown_capacity", "Teardown capacity by period"),
    (PRICES, "prices", "Prices by period"),
    (
        Subject::ByPeriod(Table::Products, "min_stock"),
        "product_min_stock",
        "Minimum stock of products by period",
    ),
    (Subject::ByPeriod(Table::Components, "min_stock"), "part_min_stock", "Minimum stock of parts by period"),
    (Subject::Holidays, "holidays", "Holidays"),
];

const fn further(key: &'static str, label: &'static str, kind: Kind) -> Attribute {
    Attribute { key, label, kind, blank: Blank::Unset("none"), varies: false }
}

/// The fields that no table has: they filter a row, convert it, or belong to another table than the sheet's.
const FURTHER: [Attribute; 52] = [
    further("status", "Status or type", Label),
    further("kind", "What the row holds", Label),
    further("excluded", "Marks the rows to leave out", Label),
    further("included", "Marks the rows to read", Label),
    further("version", "Version", Label),
    further("site", "Site", Label),
    further("location", "Location", Label),
    further("position", "Position or operation", Label),
    further("valid_from", "Valid from", Date),
    further("valid_to", "Valid to", Date),
    further("period", "Date or period", Label),
    further("other_period", "Date, where the other is blank", Label),
    further("period_end", "Last day", Label),
    further("year", "Year", Label),
    further("delivered", "Delivered already", Amount(Units)),
    further("cancelled_units", "Cancelled part", Amount(Units)),
    further("reference", "Order number", Label),
    further("unit", "Unit", Label),
    further("factor", "Pieces in that unit", Amount(Units)),
    further("currency", "Currency", Label),
    further("per", "Units that the price is for", Label),
    further("discount", "Discount", Amount(Share)),
    further("tax_included", "Whether tax is included", Label),
    further("tax_rate", "Tax rate", Label),
    further("quantity", "Quantity", Amount(Units)),
    further("break_units", "Quantity of a price break", Amount(Units)),
    further("break_price", "Price of a price break", Amount(Money)),
    further("break_kind", "Kind of price break", Label),
    further("packaging", "Packaging", Label),
    further("delivery_charge", "Delivery charge", Amount(Money)),
    further("co2_per", "What the CO₂ is for", Label),
    further("reserved", "Reserved", Amount(Units)),
    further("on_order", "On order", Amount(Units)),
    further("sourcing", "Make or buy", Label),
    further("bill_code", "Number of its bill", Label),
    further("routing_code", "Number of its routing", Label),
    further("level", "Level", Label),
    further("extended_units", "Parts in the top product", Amount(Units)),
    further("base_units", "Products that the row is for", Amount(Units)),
    further("scrap", "Scrap", Amount(Share)),
    further("rate", "Recovery rate", Amount(Share)),
    further("substitute", "Substitute", Reference(&[Table::Components])),
    further("supplier", "Supplier", Label),
    further("days", "Days to make", Amount(Days)),
    further("hourly_rate", "Cost of an hour", Amount(Money)),
    further("efficiency", "Efficiency", Amount(Share)),
    further("days_a_week", "Working days a week", Positive(Units)),
    further("lead_days_in", "Unit of the lead time", Label),
    further("co2_kg_in", "Unit of the CO₂", Label),
    further("time_per_unit_in", "Unit of the time", Label),
    further("setup_time_in", "Unit of the set-up time", Label),
    further("capacity_in", "Unit of the capacity", Label),
];

/// Whose names a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    Item,
    Supplier,
    Resource,
}

impl Named {
    pub const ALL: [Named; 3] = [Named::Item, Named::Supplier, Named::Resource];

    pub fn tables(self) -> &'static [Table] {
        match self {
            Named::Item => &[Table::Components, Table::Products, Table::Cores],
            Named::Supplier => &[Table::Suppliers],
            Named::Resource => &[Table::Machines, Table::Assemblers],
        }
    }

    pub fn of(table: Table) -> Option<Self> {
        Self::ALL.into_iter().find(|named| named.tables().contains(&table))
    }
}

impl Subject {
    pub fn all() -> impl Iterator<Item = Self> {
        let by_period = Table::LISTS.into_iter().flat_map(|table| {
            table
                .columns()
                .iter()
                .filter(|field| field.varies)
                .map(move |field| Self::ByPeriod(table, field.key))
        });
        Table::LISTS.map(Self::List).into_iter().chain(by_period).chain([
            Self::Holidays,
            Self::Order,
            Self::Goals,
        ])
    }

    pub fn usual_by_date() -> impl Iterator<Item = Self> {
        USUAL.into_iter().map(|usual| usual.0)
    }

    pub fn table(self) -> Table {
        if let Self::List(table) | Self::ByPeriod(table, _) = self { table } else { Table::Order }
    }

    /// The one that it gives by period.
    pub fn field(self) -> Option<&'static Attribute> {
        let Self::ByPeriod(table, key) = self else { return None };
        table.columns().iter().find(|field| field.key == key)
    }

    pub fn is_by_period(self) -> bool {
        matches!(self, Self::ByPeriod(..))
    }

    pub fn is_a_flow(self) -> bool {
        self.field().is_some_and(Attribute::is_a_flow)
    }

    pub fn is_a_list_of_items(self) -> bool {
        matches!(self, Self::List(table) if Named::of(table) == Some(Named::Item))
    }

    /// The name of its sheet in Relot's own workbook.
    pub fn title(self) -> String {
        match self {
            Self::ByPeriod(table, key) => title_by_period(table, table.column(key).unwrap_or_default()),
            Self::List(table) => table.title().into(),
            Self::Holidays => "Holidays".into(),
            Self::Order => Table::Order.title().into(),
            Self::Goals => GOALS_SHEET.into(),
        }
    }

    /// The answer that chooses it, and its words.
    pub fn option(self) -> (String, String) {
        match (USUAL.iter().find(|usual| usual.0 == self), self) {
            (Some(usual), _) => (usual.1.into(), usual.2.into()),
            (_, Self::ByPeriod(table, key)) => {
                (format!("{}.{key}", table.key()), self.title() + " by period")
            }
            (_, Self::List(table)) => (table.key().into(), self.title()),
            _ => (self.title().to_lowercase(), self.title()),
        }
    }

    pub fn answered(answer: &str) -> Option<Self> {
        let in_full = |subject: &Self| matches!(subject, Self::ByPeriod(table, key) if answer == format!("{}.{key}", table.key()));
        Self::all().find(|subject| subject.option().0 == answer || in_full(subject))
    }

    /// The fields that tell its rows apart.
    pub fn keys(self) -> &'static [Attribute] {
        &self.table().columns()[..self.table().key_columns()]
    }

    /// The field that names the item which a row's quantities count.
    pub fn item_key(self) -> &'static str {
        match self.table() {
            Table::Bill | Table::Recoveries => "component",
            _ => self.keys().first().map_or("", |field| field.key),
        }
    }

    /// The tables whose rows a field may name, the likeliest first.
    pub fn tables_named_by(self, field: &Attribute) -> &'static [Table] {
        use Table::*;
        match (field.key, self.table()) {
            (_, Order) => &[],
            ("supplier", _) | ("name", Suppliers) => &[Suppliers],
            ("name", Components) => &[Components, Products, Cores],
            ("name", Products) => &[Products, Components, Cores],
            ("name", Cores) => &[Cores, Components, Products],
            ("name", Machines) => &[Machines, Assemblers, Cores],
            ("name", Assemblers) => &[Assemblers, Machines],
            ("component", Routes) => &[Components, Products, Cores],
            ("machine", Routes) => &[Machines, Assemblers],
            _ => field.kind.tables(),
        }
    }

    pub fn named_by(self, field: &Attribute) -> Option<Named> {
        Named::of(*self.tables_named_by(field).first()?)
    }

    pub fn is_of_its_table(self, key: &str) -> bool {
        match self {
            Self::List(table) => table.column(key).is_some(),
            Self::Order | Self::Goals => true,
            _ => self.keys().iter().chain(self.field()).any(|field| field.key == key),
        }
    }

    /// Those of its table, and then the others.
    pub fn fields(self) -> Vec<Attribute> {
        match self {
            Self::Order => return [Table::Order.columns(), &SETTINGS].concat(),
            Self::Goals => return GOAL_COLUMNS.into(),
            _ => {}
        }
        let own = self.table().columns().iter().filter(|field| self.is_of_its_table(field.key));
        let lenders = [
            self.table(),
            Table::Offers,
            Table::Components,
            Table::Suppliers,
            Table::Routes,
            Table::Machines,
        ];
        let others = self.further_keys().into_iter().flat_map(str::split_whitespace).filter_map(|key| {
            let found = FURTHER
                .iter()
                .chain(lenders.iter().flat_map(|table| table.columns()))
                .find(|field| field.key == key);
            found
                .filter(|_| !self.is_of_its_table(key))
                .map(|field| Attribute { blank: Blank::Unset("none"), ..*field })
        });
        // An assembler's capacity may be given as a time too.
        let timed = |field: Attribute| match field.key {
            "capacity" if self.table() != Table::Cores => Attribute { kind: Limit(Load), ..field },
            _ => field,
        };
        own.copied().chain(others).map(timed).collect()
    }

    fn further_keys(self) -> Vec<&'static str> {
        const FILTERS: &str = "status excluded included site";
        const VALIDITY: &str = "version valid_from valid_to";
        const UNITS: &str = "unit factor";
        const PURCHASE: &str =
            "supplier unit_cost currency per lead_days lead_days_in min_units pack_units co2_kg";
        const STOCK: &str = "location reserved on_order valid_to sourcing weight_kg days batch_units min_stock bill_code routing_code";
        const WORK: &str = "position hourly_rate base_units time_per_unit_in setup_time_in co2_kg co2_kg_in capacity currency unit";
        const DATED: &str = "period other_period period_end year kind version description";
        match self {
            Self::List(Table::Components) => vec![FILTERS, UNITS, STOCK, PURCHASE, "substitute"],
            Self::List(Table::Products | Table::Cores) => {
                vec![FILTERS, UNITS, STOCK, "lead_days min_units currency"]
            }
            Self::List(Table::Offers) => vec![
                FILTERS,
                VALIDITY,
                UNITS,
                "currency per discount tax_included tax_rate quantity break_units break_price break_kind packaging",
                "delivery_charge min_order_value lead_days_in co2_kg_in co2_per weight_kg per_product on_hand bought_ready description",
            ],
            Self::List(Table::Suppliers) => vec![FILTERS, "description currency lead_days lead_days_in"],
            Self::List(Table::Machines | Table::Assemblers) => {
                vec![
                    FILTERS,
                    "description currency hourly_rate efficiency days_a_week capacity_in co2_kg_in unit",
                ]
            }
            Self::List(Table::Routes | Table::Builds) => vec![FILTERS, VALIDITY, WORK, "description"],
            Self::List(Table::Bill) => {
                vec![
                    FILTERS,
                    VALIDITY,
                    UNITS,
                    PURCHASE,
                    "level position extended_units base_units scrap yield substitute sourcing description weight_kg",
                ]
            }
            Self::List(Table::Recoveries) => vec![FILTERS, VALIDITY, UNITS, "rate description"],
            Self::List(_) => vec![FILTERS, "currency"],
            PURCHASES => vec![
                FILTERS,
                DATED,
                UNITS,
                "reference delivered cancelled_units pack_units supplier material unit_cost currency per",
            ],
            Self::ByPeriod(_, "recycled_receipts") => {
                vec![FILTERS, DATED, UNITS, "reference delivered supplier material"]
            }
            _ if self.is_a_flow() => vec![
                FILTERS,
                DATED,
                UNITS,
                "reference delivered cancelled_units pack_units on_hand min_stock holding_cost",
            ],
            Self::ByPeriod(..) => vec![FILTERS, DATED, "unit currency"],
            Self::Holidays => vec!["period period_end"],
            Self::Order | Self::Goals => Vec::new(),
        }
    }
}
