//! Which field a sheet gives by period.

use super::shape::{Shape, rank_in, stem};
use super::words::{self as said, PERIOD_HEADERS};
use crate::formats::tables::words::{self, has_word, is_listed, mentions};
use crate::formats::tables::{KnownNames, Lexicon, Role, is_same_name};
use crate::formats::workbook::title_by_period;
use crate::scenario::{Attribute, Plant, Table};

/// A field that may vary by period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Subject {
    pub table: Table,
    pub column: usize,
}

/// The fields that planners keep sheets for, the table's usual one first: the answer for each, and its words.
const USUAL: [(Table, &str, &str, &str); 9] = [
    (Table::Products, "demand", "demand", "Demand"),
    (Table::Cores, "returns", "returns", "Returns"),
    (Table::Components, "receipts", "receipts", "Open orders"),
    (Table::Machines, "capacity", "capacity", "Capacity"),
    (Table::Assemblers, "capacity", "assembly_capacity", "Assembly capacity"),
    (Table::Cores, "capacity", "teardown_capacity", "Teardown capacity"),
    (Table::Offers, "unit_cost", "prices", "Prices"),
    (Table::Products, "min_stock", "product_min_stock", "Minimum stock of products"),
    (Table::Components, "min_stock", "part_min_stock", "Minimum stock of parts"),
];

impl Subject {
    pub fn new(table: Table, key: &str) -> Option<Self> {
        Some(Self { table, column: table.column(key)? })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let of = |table: Table| (0..table.columns().len()).map(move |column| Self { table, column });
        Table::LISTS.into_iter().flat_map(of).filter(|subject| subject.field().varies)
    }

    pub fn usual() -> impl Iterator<Item = Self> {
        USUAL.into_iter().filter_map(|usual| Self::new(usual.0, usual.1))
    }

    fn usual_for(table: Table) -> Option<Self> {
        Self::usual().find(|usual| usual.table == table)
    }

    pub fn field(self) -> &'static Attribute {
        &self.table.columns()[self.column]
    }

    pub fn is_demand(self) -> bool {
        self.table == Table::Products && self.field().key == "demand"
    }

    pub fn is_of_purchases(self) -> bool {
        ["receipts", "recycled_receipts"].contains(&self.field().key)
    }

    /// No sheet is guessed to hold it.
    fn is_reserved(self) -> bool {
        words::is_reserved(self.table, self.field().key)
    }

    /// What the headers of a sheet of it can mean.
    pub fn lexicon(self) -> Lexicon<'static> {
        let lexicon = Lexicon::of_whole_table(self.table, "");
        if self.is_reserved() { lexicon.with_reserved() } else { lexicon }
    }

    /// Two values for one period add up, and none is 0.
    pub fn is_a_flow(self) -> bool {
        self.is_of_purchases() || ["demand", "returns", "in_progress"].contains(&self.field().key)
    }

    pub fn is_a_capacity(self) -> bool {
        self.field().key == "capacity"
    }

    /// The tables whose rows one sheet of it may have, as a list of capacities has machines and assembly lines.
    pub fn tables(self) -> impl Iterator<Item = Table> {
        let key = self.field().key;
        let others = Self::usual().filter(move |other| {
            other.field().key == key && other.table != self.table && !self.is_reserved()
        });
        [self.table].into_iter().chain(others.map(|other| other.table))
    }

    /// The answer that chooses it, and its words.
    pub fn option(self) -> (String, String) {
        let (table, key) = (self.table, self.field().key);
        match USUAL.iter().find(|usual| (usual.0, usual.1) == (table, key)) {
            Some(usual) => (usual.2.into(), format!("{} by period", usual.3)),
            None => (
                format!("{}.{key}", table.key()),
                format!("{} by period", title_by_period(table, self.column)),
            ),
        }
    }

    pub fn answered(answer: &str) -> Option<Self> {
        Self::all().find(|subject| subject.option().0 == answer)
    }

    /// That of a sheet that is named as Relot names them.
    pub fn titled(name: &str) -> Option<Self> {
        Self::all().find(|subject| is_same_name(name, &title_by_period(subject.table, subject.column)))
    }

    /// From the sheet's name, its titles or its headers, or else from the names in it that the plant has.
    pub fn of(shape: &Shape, plant: &Plant) -> Option<Self> {
        let name = &shape.grid.name;
        if let Some(own) = Self::titled(name) {
            return Some(own);
        }
        if shape.is_of_the_past() || !shape.has_quantities() || is_a_list_of_things(shape) {
            return None;
        }
        let headings = shape.headings().collect::<Vec<_>>().join(" ");
        let is_a_supplier = |header: String| {
            is_listed(&header, words::row_names(Table::Suppliers).usual) || is_listed(&header, "supplier")
        };
        let has_suppliers = shape.headings().any(is_a_supplier);
        let table = match (shape.captions().find_map(|caption| table_in(&caption)), known_table(shape, plant))
        {
            (Some(Table::Products), Some(Table::Cores)) if !mentions(name, "demand,sales") => Table::Cores,
            (Some(table), _) => table,
            _ if mentions(name, "order") && has_suppliers => Table::Components,
            (None, None | Some(Table::Products))
                if !has_suppliers
                    && shape.headings().any(|header| is_listed(stem(&header), "demand,forecast")) =>
            {
                Table::Products
            }
            (None, known) => {
                match table_in(&headings.to_lowercase().replace("price", "").replace("preis", "")) {
                    // A dated price list has parts and quantities too.
                    None if mentions(&headings, "price,cost,preis") && !mentions(name, "order") => {
                        return None;
                    }
                    Some(Table::Products) if has_suppliers => return None,
                    table => {
                        table.or(known).or((mentions(name, "order,plan,schedule") && !has_suppliers)
                            .then_some(Table::Products))?
                    }
                }
            }
        };
        Self::within(table, None, shape)
    }

    /// For a sheet that is known to be about this table. Nothing if it is a plain list that has a date.
    /// `expected` is the field to take if the sheet names none.
    pub fn within(table: Table, expected: Option<Self>, shape: &Shape) -> Option<Self> {
        if let Some(own) = Self::titled(&shape.grid.name).filter(|own| own.table == table) {
            return Some(own);
        }
        let lexicon = expected.map_or_else(|| Lexicon::of_whole_table(table, ""), Self::lexicon);
        let in_header = shape.headings().find_map(|header| match lexicon.find(&header)?.role {
            Role::Field(column) => Some(Self { table, column }).filter(|subject| subject.field().varies),
            _ => None,
        });
        let is_named = |subject: &Self| {
            let label = words::simplified(subject.field().label);
            let names = |text: String| {
                let text = words::simplified(&text);
                text.contains(&label) || subject.field().key == "min_stock" && text.contains("safetystock")
            };
            subject.table == table && !subject.is_reserved() && shape.captions().any(names)
        };
        let named = Self::all().filter(is_named).max_by_key(|subject| subject.field().label.len());
        let usual = expected.or(Self::usual_for(table));
        if !shape.across.is_empty() {
            return named.or(usual);
        }
        // The date of a price or of a count says when it was taken, so only a column of periods counts there.
        let has_periods = shape.headings().any(|header| {
            rank_in(&header, &PERIOD_HEADERS).is_some() && !mentions(stem(&header), "date,datum,deliver")
        });
        let in_header = in_header.filter(|own| has_periods || own.is_a_flow() || own.is_a_capacity());
        let is_a_list = is_a_list_of_things(shape) || table == Table::Offers && !has_periods;
        let has_own_column = has_periods && in_header.is_some();
        in_header.or(named).or(usual).filter(|_| !is_a_list && (has_own_column || shape.has_quantities()))
    }
}

/// A stock list or a parts list may have a date too.
fn is_a_list_of_things(shape: &Shape) -> bool {
    let name = &shape.grid.name;
    shape.across.is_empty()
        && table_in(name).is_none()
        && !mentions(name, "order,min,safety")
        && mentions(name, words::sheet_names(Table::Components))
}

/// "Forecast of core returns" is about cores.
fn table_in(text: &str) -> Option<Table> {
    let tables = [
        (
            mentions(text, said::RETURNS)
                || has_word(text, "core,cores") && mentions(text, "forecast,receipt,inbound,incoming"),
            Table::Cores,
        ),
        (mentions(text, said::CAPACITY) || has_word(text, "hours"), Table::Machines),
        (mentions(text, said::PRICES), Table::Offers),
        (
            mentions(text, said::RECEIPTS) && !mentions(text, "customer")
                || has_word(text, said::PURCHASE_ORDERS) && !mentions(text, "customer")
                || text.to_lowercase().contains("on order"),
            Table::Components,
        ),
        (mentions(text, said::DEMAND), Table::Products),
    ];
    tables.into_iter().find(|table| table.0).map(|table| table.1)
}

/// The table that has most of the names in one of the sheet's columns, or in its header.
fn known_table(shape: &Shape, plant: &Plant) -> Option<Table> {
    let tables = [Table::Products, Table::Cores, Table::Components, Table::Machines, Table::Assemblers];
    tables.into_iter().find(|&table| {
        let known = KnownNames::of(plant, table);
        let is_in_a_column =
            |column| shape.mostly(column, |raw| raw.as_text().is_some_and(|text| known.has(text)));
        !known.is_empty()
            && ((0..shape.grid.width()).any(is_in_a_column)
                || shape.headings().any(|header| known.has(&header)))
    })
}
