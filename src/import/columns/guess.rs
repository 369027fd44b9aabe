//! What a sheet that follows no template seems to hold, by its name, its columns and the names in the other sheets.

use super::{Context, Directory, Layout, Trust};
use crate::import::cells::titled;
use crate::import::dialogue::Dialogue;
use crate::import::lexicon::{Lexicon, Rank};
use crate::import::records::Sheet;
use crate::import::subject::Subject::{self, ByPeriod, List};
use crate::import::subject::{CAPACITY, DEMAND, Named, PRICES, PURCHASES, RETURNS, WORK_ORDERS};
use crate::import::words::sheets::{self, NAMES};
use crate::import::words::{has_name, has_word, mentions, simplified};
use crate::scenario::Table;

/// How much the sheet's name counts beside its columns, which count one each.
const WEIGHT_OF_A_NAME: usize = 3;

/// By its name, or else by a title.
pub fn named(sheet: &Sheet) -> Option<Subject> {
    let in_words = |text: String| {
        NAMES
            .iter()
            .find(|(_, starts, words)| mentions(&text, starts) || has_word(&text, words))
            .map(|name| name.0)
    };
    sheet.captions().take(3).find_map(in_words)
}

pub fn is_of_the_past(sheet: &Sheet) -> bool {
    mentions(sheet.name(), sheets::THE_PAST) || mentions(sheet.name(), sheets::SELLING)
}

pub struct Guess<'a> {
    pub sheet: &'a Sheet<'a>,
    pub context: Context<'a>,
    pub dialogue: &'a Dialogue,
}

impl<'a> Guess<'a> {
    fn as_a(&self, subject: Subject) -> Layout<'a> {
        Layout::new(self.sheet, subject, self.context, self.dialogue)
    }

    pub fn subject(&self) -> Option<Subject> {
        let named = named(self.sheet);
        match named {
            _ if is_of_the_past(self.sheet) => None,
            Some(Subject::Holidays) => {
                Some(Subject::Holidays).filter(|&holidays| self.as_a(holidays).has("period"))
            }
            _ => self.by_date(named).or_else(|| self.list(named)),
        }
    }

    /// Whether the names that it has for `key` are mostly those of `table`.
    fn names_rows_of(&self, layout: &Layout, key: &str, table: Table) -> bool {
        let stands = |name: &str| self.context.directory.stands_in(table, name, self.sheet);
        let mut across = layout.columns.iter().filter_map(|column| column.implies.as_ref());
        layout.column(key).is_some_and(|index| self.sheet.mostly(index, |raw| stands(&raw.shown())))
            || across.any(|implied| implied.0 == key && stands(&implied.1))
    }

    fn is_headed(layout: &Layout, key: &str) -> bool {
        layout.column(key).is_some_and(|index| layout.columns[index].rank > Rank::Loose)
    }

    /// Whether it has quantities of `subject`, each with its date.
    fn is_dated(&self, subject: Subject) -> bool {
        let layout = self.as_a(subject);
        layout.gives("period") && subject.field().is_some_and(|field| layout.gives(field.key))
    }

    fn by_date(&self, named: Option<Subject>) -> Option<Subject> {
        let has_periods_across = self.sheet.has_periods_across();
        let is_a_matrix = has_periods_across
            && self.sheet.headings().iter().any(|own| {
                own.period.is_some() && self.context.directory.has(Named::Item, &own.name, self.sheet)
            });
        let own_title = titled(self.sheet.name()).filter(|subject| subject.is_by_period());
        let subject = match named {
            _ if is_a_matrix => return None,
            _ if own_title.is_some() => own_title,
            // A list of open orders that lacks its dates is asked about.
            Some(PURCHASES | WORK_ORDERS) if Self::is_headed(&self.as_a(named?), "reference") => {
                return named;
            }
            Some(DEMAND)
                if self.names_rows_of(&self.as_a(DEMAND), "name", Table::Cores)
                    && !mentions(self.sheet.name(), "demand,sale")
                    && !self.names_rows_of(&self.as_a(DEMAND), "name", Table::Products) =>
            {
                Some(RETURNS)
            }
            Some(subject @ ByPeriod(..)) => Some(subject),
            Some(List(table)) if has_periods_across || table == Table::Offers => self.within(table, None),
            Some(List(Table::Cores | Table::Products | Table::Machines | Table::Assemblers)) | None => {
                self.by_headers()
            }
            Some(_) => None,
        };
        subject
            .filter(|&subject| self.is_dated(subject) || has_periods_across && self.sheet.lines().is_empty())
    }

    /// For a sheet whose name says nothing.
    fn by_headers(&self) -> Option<Subject> {
        let (purchases, demand) = (self.as_a(PURCHASES), self.as_a(DEMAND));
        let headers = self
            .sheet
            .headings()
            .iter()
            .filter(|own| own.period.is_none())
            .map(|own| own.name.as_str())
            .collect::<Vec<_>>()
            .join(" ");
        let says = |subject: Subject| {
            NAMES
                .iter()
                .any(|name| name.0 == subject && (mentions(&headers, name.1) || has_word(&headers, name.2)))
        };
        let stands = |table| self.names_rows_of(&demand, "name", table);
        let has_suppliers = Self::is_headed(&purchases, "supplier");
        let is_of_orders = mentions(self.sheet.name(), sheets::ORDERS);
        let is_a_price_list = purchases.has("unit_cost")
            && !is_of_orders
            && !Self::is_headed(&purchases, "reference")
            && purchases.column("period").is_none_or(|index| purchases.columns[index].rank < Rank::Best);
        let is_of_resources = self.as_a(CAPACITY).column("name").is_some_and(|index| {
            !demand.has("name")
                || Lexicon::of(DEMAND).find(&demand.columns[index].name).is_none()
                    && Lexicon::of(CAPACITY).find(&demand.columns[index].name).is_some()
        });
        Some(match () {
            _ if has_word(&headers, "demand,forecast") && !has_suppliers => DEMAND,
            _ if says(WORK_ORDERS) => WORK_ORDERS,
            _ if says(RETURNS)
                || has_word(&headers, "core")
                || stands(Table::Cores) && !stands(Table::Products) && !has_suppliers =>
            {
                RETURNS
            }
            _ if says(CAPACITY)
                || is_of_resources && self.sheet.has_periods_across()
                || stands(Table::Machines)
                || stands(Table::Assemblers) =>
            {
                CAPACITY
            }
            _ if has_suppliers && self.sheet.has_periods_across() => PRICES,
            _ if is_a_price_list && !says(DEMAND) => return None,
            _ if says(DEMAND) && !has_suppliers => DEMAND,
            _ if has_suppliers
                || has_word(&headers, "eta")
                || says(PURCHASES)
                || stands(Table::Components)
                    && !self.sheet.has_periods_across()
                    && !stands(Table::Products) =>
            {
                PURCHASES
            }
            _ if stands(Table::Components) && !stands(Table::Products) => return None,
            _ => DEMAND,
        })
    }

    /// For a sheet that is known to be about this table. Nothing if it is a plain list, which may have a date too.
    /// `expected` is the field to take if the sheet names none.
    pub fn within(&self, table: Table, expected: Option<&str>) -> Option<Subject> {
        let of_table =
            || Subject::all().filter(move |subject| subject.is_by_period() && subject.table() == table);
        let usual = Subject::usual_by_date().find(|subject| subject.table() == table);
        let expected = of_table().find(|subject| subject.field().map(|field| field.key) == expected);
        let label = |subject: &Subject| simplified(subject.field().map_or("", |field| field.label));
        let is_captioned = |subject: &Subject| {
            let names = |text: &str| {
                text.contains(&label(subject))
                    || label(subject) == "minimumstock" && text.contains("safetystock")
            };
            self.sheet.captions().any(|caption| names(&simplified(&caption)))
        };
        let captioned = of_table().filter(is_captioned).max_by_key(|subject| label(subject).len());
        if self.sheet.has_periods_across() {
            return captioned
                .or(expected)
                .or(usual.filter(|&usual| usual != PURCHASES || self.context.trust != Trust::Guessed));
        }
        // The date of a price or of a count says when it was taken, so only a column of periods counts there.
        let has_periods =
            self.sheet.headings().iter().any(|own| {
                has_word(&own.name, "week,period,month,wk,cw") && !mentions(&own.name, "per ,lead")
            });
        let is_in_a_header = |subject: &Subject| {
            let layout = self.as_a(*subject);
            Self::is_headed(&layout, subject.field().map_or("", |field| field.key))
                && !subject.is_a_flow()
                && !layout.is_a_grid()
        };
        let in_header = of_table()
            .find(is_in_a_header)
            .filter(|&own| has_periods || own.field().is_some_and(|field| field.key == "capacity"));
        let is_a_plain_list = table == Table::Offers && !has_periods
            || table == Table::Components && self.as_a(List(table)).is_a_stock_list();
        in_header
            .or(expected)
            .or(captioned)
            .or(usual)
            .filter(|&subject| !is_a_plain_list && self.is_dated(subject))
    }

    fn list(&self, named: Option<Subject>) -> Option<Subject> {
        use Table::*;
        let tables = [
            Components,
            Offers,
            Bill,
            Recoveries,
            Routes,
            Builds,
            Substitutes,
            Suppliers,
            Machines,
            Assemblers,
            Products,
            Cores,
        ];
        let named = match named {
            Some(DEMAND) => Some(Products),
            Some(RETURNS) => Some(Cores),
            Some(PURCHASES) => Some(Offers),
            Some(CAPACITY) => Some(Machines),
            _ => named.map(Subject::table),
        };
        // A routing that is not understood is asked about, and is no price list.
        let are_of_work = |table: &Table| matches!(table, Routes | Builds | Machines | Assemblers);
        let is_of_work = named.is_some_and(|table| matches!(table, Routes | Machines));
        let tables = tables.into_iter().filter(|table| !is_of_work || are_of_work(table));
        let fits = tables.filter_map(|table| Some((self.fit(table, named)?, table)));
        fits.rev().max_by_key(|fit| fit.0).map(|fit| List(fit.1))
    }

    /// Nothing if the sheet lacks what a list for the table must have.
    fn fit(&self, table: Table, named: Option<Table>) -> Option<usize> {
        let layout = self.as_a(List(table));
        let is_named = named == Some(table);
        let is_alone = self.sheet.grid.delimiter.is_some();
        let (gives, is_headed) = (|key| layout.gives(key), |key| Self::is_headed(&layout, key));
        let stands = |key, table| self.names_rows_of(&layout, key, table);
        let own =
            table.columns().iter().filter(|field| gives(field.key) && field.key != "description").count();
        let of_others = ["level", "rate", "extended_units", "hourly_rate", "reserved", "location"]
            .into_iter()
            .filter(|key| gives(key))
            .count();
        let is_an_item_master = || {
            ["min_stock", "sourcing"]
                .iter()
                .any(|key| Self::is_headed(&self.as_a(List(Table::Components)), key))
        };
        let evidence = match table {
            Table::Offers if !is_named && is_an_item_master() => None,
            Table::Components => (gives("name")
                && (own > 1
                    || is_named
                    || is_alone
                    || gives("sourcing")
                    || gives("lead_days")
                    || named == Some(Table::Bill)))
            .then_some(0),
            Table::Offers => (gives("component")
                && (gives("unit_cost") && (gives("supplier") || is_named || own > 2 || is_alone)
                    || gives("supplier") && (is_named || own > 2 || is_alone && is_headed("supplier"))))
            .then_some(
                2 * usize::from(
                    gives("supplier")
                        && gives("unit_cost")
                        && !layout.columns.iter().any(|column| column.implies.is_some()),
                ),
            ),
            Table::Bill => self.evidence_of_a_bill(&layout, is_named),
            Table::Recoveries => (gives("component")
                && (gives("units") || gives("rate"))
                && (is_named
                    || is_headed("core")
                    || stands("core", Table::Cores) && !stands("core", Table::Products)))
            .then_some(3),
            Table::Routes => {
                (gives("component") && gives("machine") && (is_named || is_headed("machine"))).then_some(2)
            }
            Table::Builds => (gives("product")
                && gives("assembler")
                && (is_named
                    || is_headed("assembler")
                    || stands("product", Table::Products) && gives("time_per_unit")))
            .then_some(1),
            Table::Substitutes => {
                (gives("component") && gives("substitute") && (is_named || self.sheet.headings().len() <= 3))
                    .then_some(1)
            }
            Table::Suppliers | Table::Machines | Table::Assemblers => {
                let has_items = self
                    .as_a(List(Table::Components))
                    .column("name")
                    .is_some_and(|index| layout.columns[index].field.is_none());
                (gives("name") && !has_items && (is_named || is_headed("name") && own > 1 || own > 3))
                    .then_some(1)
            }
            _ => (gives("name")
                && (is_named
                    || is_headed("name")
                        && own > 1
                        && named.is_none()
                        && (table == Table::Cores || gives("demand") && stands("name", table))))
            .then_some(0),
        };
        Some(own + of_others + evidence? + WEIGHT_OF_A_NAME * usize::from(is_named))
    }

    /// A list of parts is a bill if anything says which product or sub-assembly each goes into.
    fn evidence_of_a_bill(&self, layout: &Layout, is_named: bool) -> Option<usize> {
        let directory = self.context.directory;
        (layout.gives("component") && (layout.gives("units") || layout.gives("extended_units"))
            || layout.has("level") && layout.with_key("level").len() > 1)
            .then_some(())?;
        let is_stock_or_prices = matches!(named(self.sheet), Some(List(Table::Offers)))
            || mentions(self.sheet.name(), sheets::STOCK);
        let has_parents = layout.gives("product")
            && (is_named
                || Self::is_headed(layout, "product")
                || self.names_rows_of(layout, "product", Table::Products)
                || layout.is_a_matrix());
        let has_levels = layout.with_key("level").into_iter().any(|index| self.sheet.varies(index));
        let parts = layout.column("component");
        let is_indented = parts.is_some_and(|index| {
            self.sheet.lines().windows(2).any(|pair| {
                pair[0].indent(index) + 1 < pair[1].indent(index)
                    || is_named && pair[0].indent(index) < pair[1].indent(index)
            })
        });
        let products = directory.names_in(Table::Products, self.sheet);
        let is_of_one =
            self.sheet.captions().any(|caption| products.iter().any(|name| has_name(&caption, name)));
        let lists_products = is_named
            && parts.is_some_and(|index| {
                self.sheet
                    .cells(index)
                    .any(|raw| directory.stands_in(Table::Products, &raw.shown(), self.sheet))
            });
        (!is_stock_or_prices && (has_parents || has_levels || is_indented || is_of_one || lists_products))
            .then_some(3)
    }
}

impl Layout<'_> {
    fn is_a_matrix(&self) -> bool {
        self.columns
            .iter()
            .filter_map(|column| column.implies.as_ref())
            .any(|implied| self.context.directory.has(Named::Item, &implied.1, self.sheet))
    }

    /// Enters its names, each in the table that their place implies.
    pub(super) fn list_names(&self, directory: &mut Directory) {
        for (index, column) in self.columns.iter().enumerate() {
            let own = self
                .subject
                .keys()
                .iter()
                .chain(self.lexicon().field("supplier"))
                .find(|field| field.key == column.key());
            // Which of a code and a description names the row is for the other sheets to show.
            let is_another_name = column.key() == "description"
                || column.is_explained
                    && Lexicon::of(self.subject)
                        .find(&column.name)
                        .is_some_and(|found| found.field.key == self.subject.item_key());
            let field = own.or(self
                .subject
                .keys()
                .iter()
                .find(|field| is_another_name && field.key == self.subject.item_key()));
            let Some(named) = field.and_then(|field| self.subject.named_by(field)) else { continue };
            let table = match (self.subject, column.key()) {
                (DEMAND, "name") | (List(Table::Bill), "product") => Some(Table::Products),
                (List(Table::Products), "name") if self.gives("demand") => Some(Table::Products),
                (RETURNS | List(Table::Cores), "name") | (_, "core") => Some(Table::Cores),
                (List(Table::Offers | Table::Recoveries), "component") => Some(Table::Components),
                (List(Table::Bill), "component") if self.gives("product") => Some(Table::Components),
                (List(Table::Components), "name") if self.gives("per_product") => Some(Table::Components),
                _ => (named == Named::Resource).then_some(Table::Machines),
            };
            directory.list(self.sheet, index, named, table);
        }
    }
}
