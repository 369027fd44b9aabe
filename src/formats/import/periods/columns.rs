//! What each column of a sheet by period holds, from its header, its cells and the user's answers.

use super::names::{PeriodName, Step};
use super::shape::{Shape, rank_as_period, rank_in, stem};
use super::subject::Subject;
use super::words::{self as said, QUANTITY_HEADERS};
use crate::formats::dialogue::{Dialogue, Question, topic};
use crate::formats::grid::{Raw, column_letters};
use crate::formats::tables::words::{self, has_word, is_listed, mentions, simplified};
use crate::formats::tables::{KnownNames, Rank, Role as InTable, has_a_number};
use crate::scenario::{Plant, Table};
use crate::text::quoted;

/// Of a long run of periods, the preview shows the first few.
const PERIODS_SHOWN: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Unread,
    /// One of the fields that tell the table's rows apart.
    Key(usize),
    /// One that has a single value for the item, as the stock beside a forecast has.
    Field(usize),
    Period,
    Quantity,
    /// The part of the quantity that is no longer to come.
    Delivered,
    Status,
    Material,
    Supplier,
    Unit,
    /// Which of an item's rows is the forecast, which the stock, and so on.
    KeyFigure,
    /// Quantities, of the period or the item in its header.
    OfPeriod,
    OfItem,
}

pub struct Column {
    pub name: String,
    topic: String,
    pub role: Role,
    /// Of two columns with one role, the higher is read.
    rank: usize,
    is_chosen: bool,
    pub doubt: Option<String>,
}

pub struct PeriodSheet<'a> {
    pub shape: Shape<'a>,
    pub subject: Subject,
    pub columns: Vec<Column>,
}

impl<'a> PeriodSheet<'a> {
    /// `is_mentioned` tells whether another sheet has a text.
    pub fn new(
        shape: Shape<'a>,
        subject: Subject,
        plant: &Plant,
        is_mentioned: &dyn Fn(&str) -> bool,
        dialogue: &Dialogue,
    ) -> Self {
        let mut sheet = Self { shape, subject, columns: Vec::new() };
        sheet.read_headers();
        sheet.read_answers(dialogue);
        sheet.find_items(&sheet.known_names(plant), is_mentioned);
        sheet.find_key_figures();
        sheet.settle_repeats();
        if let Some(column) = sheet.column(Role::Period) {
            let header = &sheet.columns[column].name;
            sheet.shape.step =
                Step::mentioned(header).or(mentions(header, "date,datum").then_some(Step::Day));
        }
        sheet
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = usize> + '_ {
        (0..self.columns.len()).filter(move |&column| self.columns[column].role == role)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.with_role(role).next()
    }

    /// Whether it has a cell for each item and period, and not a row for each order.
    pub fn is_a_grid(&self) -> bool {
        self.column(Role::Quantity).is_none()
    }

    /// Those that its first key can hold.
    pub fn known_names(&self, plant: &Plant) -> KnownNames {
        KnownNames::of_rows(plant, self.subject.table)
    }

    /// The first of the names that it has.
    pub fn items(&self) -> Vec<String> {
        let down = self.with_role(Role::Key(0)).flat_map(|column| self.shape.cells(column)).map(Raw::shown);
        let names = down.chain(self.with_role(Role::OfItem).map(|column| self.columns[column].name.clone()));
        names.filter(|name| !is_listed(name, words::TOTALS)).collect()
    }

    /// The cells that should hold numbers.
    pub fn numbers(&self) -> impl Iterator<Item = &'a Raw> + '_ {
        let cells = self.shape.body().iter().flat_map(|line| &line.cells);
        cells.filter(|cell| self.holds_values(cell.0)).map(|cell| &cell.1)
    }

    pub fn holds_values(&self, column: usize) -> bool {
        matches!(self.columns[column].role, Role::Quantity | Role::OfPeriod | Role::OfItem)
    }

    /// One order with its due date makes no calendar.
    pub fn has_several_periods(&self) -> bool {
        let mut dates = self.with_role(Role::Period).flat_map(|column| self.shape.cells(column));
        let first = dates.next();
        !self.shape.across.is_empty() || dates.any(|date| Some(date) != first)
    }

    fn may_be_beside(&self, field: usize) -> bool {
        let key = self.subject.table.columns()[field].key;
        !self.shape.across.is_empty()
            && self.subject.is_a_flow()
            && field != self.subject.column
            && ["on_hand", "min_stock", "holding_cost"].contains(&key)
    }

    fn read_headers(&mut self) {
        let (shape, table) = (&self.shape, self.subject.table);
        let (lexicon, is_of_purchases) = (self.subject.lexicon(), self.subject.is_of_purchases());
        for index in 0..shape.grid.width() {
            let period = shape.across.iter().find(|own| own.0 == index);
            let header = period.map_or_else(|| shape.heading(index), |own| own.1.shown());
            let (is_down, field) =
                (shape.across.is_empty(), lexicon.find(&header).map(|found| (found.role, found.rank)));
            let is = |list: &str| is_listed(stem(&header), list);
            let step = Step::mentioned(&header).or(Some(Step::Day));
            let precision =
                shape.cells(index).find_map(|raw| PeriodName::of(raw, step, true)).map(PeriodName::precision);
            let holds_periods =
                is_down && shape.mostly(index, |raw| PeriodName::of(raw, step, true).is_some());
            let holds_numbers = is_down && shape.cells(index).any(has_a_number);
            let holds_materials = shape.mostly(index, |raw| words::material(&raw.shown()).is_some());
            let (role, rank) = match (field, rank_in(&header, &QUANTITY_HEADERS).filter(|_| holds_numbers)) {
                _ if period.is_some() => (Role::OfPeriod, 0),
                // A bare number under "Due" or "Expected" is a quantity.
                _ if let Some(rank) =
                    rank_as_period(&header).or((header.is_empty() && precision > Some(2)).then_some(1))
                    && holds_periods
                    && (rank == 1 || precision != Some(2) || step != Some(Step::Day) || !holds_numbers) =>
                {
                    (Role::Period, 10 * rank + usize::from(precision.unwrap_or(0)))
                }
                (Some((InTable::Field(field), _)), _) if field == self.subject.column && is_down => {
                    (Role::Quantity, 5)
                }
                (_, Some(rank)) => (Role::Quantity, 2 * rank),
                _ if is_of_purchases
                    && holds_materials
                    && !matches!(field, Some((InTable::Field(0), Rank::Own | Rank::Usual))) =>
                {
                    (Role::Material, 0)
                }
                (Some((InTable::Field(key), rank)), _)
                    if key < table.key_columns() && (key < 2 || holds_materials) =>
                {
                    (
                        Role::Key(key),
                        if rank == Rank::Loose { usize::from(is(words::ITEM_HEADERS)) } else { 2 },
                    )
                }
                _ if is(words::ITEM_HEADERS) => (Role::Key(0), 1),
                (Some((InTable::Field(field), Rank::Own | Rank::Usual)), _)
                    if self.may_be_beside(field) && header == stem(&header) =>
                {
                    (Role::Field(field), 0)
                }
                _ if is(said::DELIVERED_HEADERS) && holds_numbers && self.subject.is_a_flow() => {
                    (Role::Delivered, 0)
                }
                _ if is(said::STATUS_HEADERS) && is_down => (Role::Status, 0),
                _ if is(words::UNIT_HEADERS) && !shape.cells(index).any(has_a_number) => (Role::Unit, 0),
                _ if is_of_purchases && (is("supplier") || is(words::row_names(Table::Suppliers).usual)) => {
                    (Role::Supplier, 0)
                }
                _ if holds_numbers
                    && mentions(&header, said::key_figures(self.subject.field().key))
                    && !mentions(&header, "no,num,id,ref,line") =>
                {
                    (Role::Quantity, 1)
                }
                _ => (Role::Unread, 0),
            };
            let is_named = period.is_none()
                && !simplified(&header).is_empty()
                && self.columns.iter().all(|other| simplified(&other.name) != simplified(&header));
            // A period, or a column with no name of its own, says nothing about next month's sheet.
            let topic = match is_named {
                true => topic::column(table, &header),
                false => format!("place/{}/{}/{index}", shape.grid.name, table.key()),
            };
            let name = if header.is_empty() { format!("Column {}", column_letters(index)) } else { header };
            self.columns.push(Column { name, topic, role, rank, is_chosen: false, doubt: None });
        }
    }

    /// What a column can be said to hold, each with its answer and its words.
    fn offered(&self, index: usize) -> Vec<(Role, &'static str, String)> {
        let (table, field) = (self.subject.table, self.subject.field());
        let mut offered = vec![(Role::Unread, "none", "Leave out".to_owned())];
        if self.shape.across.iter().any(|own| own.0 == index) {
            offered.push((Role::OfPeriod, field.key, field.label.into()));
            return offered;
        }
        let keys = table.columns()[..table.key_columns()].iter().enumerate();
        offered.extend(keys.map(|(at, key)| (Role::Key(at), key.key, key.label.to_owned())));
        let beside = table.columns().iter().enumerate().filter(|field| self.may_be_beside(field.0));
        offered.extend(beside.map(|(at, field)| (Role::Field(at), field.key, field.label.to_owned())));
        let (is_down, is_a_flow) = (self.shape.across.is_empty(), self.subject.is_a_flow());
        let is_of_purchases = self.subject.is_of_purchases();
        let others = [
            (is_down, Role::Period, "period", "Date or period"),
            (is_down, Role::Quantity, field.key, field.label),
            (is_down, Role::OfItem, "of_header", &format!("{} of this {}", field.label, table.row_noun())),
            (is_down && is_a_flow, Role::Delivered, "delivered", "Delivered already"),
            (is_down, Role::Status, "status", "Status"),
            (is_of_purchases, Role::Material, "material", "Material"),
            (is_of_purchases, Role::Supplier, "supplier", "Supplier"),
            (!is_down, Role::KeyFigure, "kind", "What the row holds"),
            (true, Role::Unit, "unit", "Unit"),
        ];
        offered.extend(
            others.into_iter().filter(|other| other.0).map(|other| (other.1, other.2, other.3.to_owned())),
        );
        offered
    }

    fn read_answers(&mut self, dialogue: &Dialogue) {
        for index in 0..self.columns.len() {
            let topic = &self.columns[index].topic;
            let Some((answer, position)) = dialogue.answer(topic).zip(dialogue.position(topic)) else {
                continue;
            };
            if let Some((role, ..)) =
                self.offered(index).into_iter().find(|offered| is_listed(answer, offered.1))
            {
                let column = &mut self.columns[index];
                (column.role, column.rank, column.is_chosen) = (role, 100 + position, true);
            }
        }
    }

    fn free(&self) -> Vec<usize> {
        self.with_role(Role::Unread).filter(|&index| !self.columns[index].is_chosen).collect()
    }

    /// They are in the column whose names are best known, or else across the top.
    fn find_items(&mut self, known: &KnownNames, is_mentioned: &dyn Fn(&str) -> bool) {
        let shape = &self.shape;
        let count = |index: usize, test: &dyn Fn(&str) -> bool| {
            shape.cells(index).filter(|raw| test(&raw.shown())).count()
        };
        let is_text =
            |index: usize| shape.mostly(index, |raw| raw.as_text().is_some() && raw.as_number().is_none());
        let before_periods = shape.across.first().map_or(0, |own| own.0);
        let may_be = |&index: &usize| {
            count(index, &|text| known.has(text)) > 0 && is_text(index)
                || index < before_periods && is_text(index)
        };
        let candidates: Vec<usize> =
            self.with_role(Role::Key(0)).chain(self.free().into_iter().filter(may_be)).collect();
        let merit = |&index: &usize| {
            let column = &self.columns[index];
            let is_headed = column.role == Role::Key(0);
            let (own, elsewhere) = (count(index, &|text| known.has(text)), count(index, is_mentioned));
            (
                column.is_chosen.then_some(column.rank),
                own,
                2 * elsewhere > shape.cells(index).count(),
                is_headed,
                is_text(index),
                column.rank,
            )
        };
        let best = candidates.iter().copied().rev().max_by_key(merit);
        for index in candidates {
            self.columns[index].role = if Some(index) == best { Role::Key(0) } else { Role::Unread };
        }
        if best.is_some() || !shape.across.is_empty() || self.column(Role::Quantity).is_some() {
            return;
        }
        for index in self.free() {
            let header = shape.heading(index);
            let is_aside = has_word(&header, words::ASIDES)
                || has_word(&header, words::TOTALS)
                || has_word(&header, "year,week,month,days");
            if known.has(&header) || !header.is_empty() && !is_aside && shape.mostly(index, has_a_number) {
                self.columns[index].role = Role::OfItem;
            }
        }
    }

    /// A master schedule has rows such as "Forecast" and "Projected stock" for each item.
    fn find_key_figures(&mut self) {
        let wanted = said::key_figures(self.subject.field().key);
        let tells_apart = |&index: &usize| {
            let mut cells = self.shape.cells(index).map(|raw| mentions(&raw.shown(), wanted));
            let is_first = cells.next();
            cells.any(|is_wanted| Some(is_wanted) != is_first)
        };
        let names: Vec<String> =
            self.column(Role::Key(0)).iter().flat_map(|&key| self.shape.cells(key)).map(Raw::shown).collect();
        let has_several_rows = |&index: &usize| {
            names.len() < self.shape.cells(index).count() || names.windows(2).any(|pair| pair[0] == pair[1])
        };
        let found = self
            .free()
            .into_iter()
            .filter(|_| !self.shape.across.is_empty())
            .filter(tells_apart)
            .find(has_several_rows);
        found.into_iter().for_each(|index| self.columns[index].role = Role::KeyFigure);
    }

    fn settle_repeats(&mut self) {
        for first in 0..self.columns.len() {
            let role = self.columns[first].role;
            if matches!(role, Role::Unread | Role::OfPeriod | Role::OfItem) {
                continue;
            }
            let rivals: Vec<usize> = self.with_role(role).collect();
            let best =
                rivals.iter().copied().rev().max_by_key(|&index| self.columns[index].rank).unwrap_or(first);
            let (rank, other) = (self.columns[best].rank, quoted(&self.columns[best].name));
            let (is_period, matters) = (role == Role::Period, matches!(role, Role::Period | Role::Quantity));
            for index in rivals.into_iter().filter(|&index| index != best) {
                let column = &mut self.columns[index];
                let is_tied =
                    matters && column.rank == rank && !self.shape.cells(index).eq(self.shape.cells(best));
                let (name, what) = (quoted(&column.name), if is_period { "date" } else { "quantity" });
                column.doubt = is_tied.then(|| {
                    format!("The column {name} is a second {what}, beside {other}. Say which to read.")
                });
                column.role = Role::Unread;
            }
            if is_period && rank < 10 {
                self.columns[best].doubt =
                    Some(format!("{other} may not be when the quantities are due. Say which column is."));
            }
        }
        // An open quantity is what is left once deliveries are taken off.
        let is_open = |index: usize| {
            rank_in(&self.columns[index].name, &QUANTITY_HEADERS) == Some(QUANTITY_HEADERS.len())
        };
        if let Some(index) =
            self.column(Role::Delivered).filter(|_| self.column(Role::Quantity).is_some_and(is_open))
            && !self.columns[index].is_chosen
        {
            self.columns[index].role = Role::Unread;
        }
    }

    /// Why it cannot be read as its columns stand.
    pub fn doubts(&self) -> Vec<String> {
        let (is_down, has) = (self.shape.across.is_empty(), |role| self.column(role).is_some());
        let lacking = [
            (is_down && !has(Role::Period), "the date or period"),
            (is_down && !has(Role::Quantity) && !has(Role::OfItem), self.subject.field().label),
        ];
        let lacking = lacking
            .into_iter()
            .filter(|lack| lack.0)
            .map(|lack| format!("No column is assigned to {}.", lack.1));
        let doubts = self.columns.iter().filter_map(|column| column.doubt.clone()).chain(lacking);
        doubts.map(|doubt| format!("{}: {doubt}", self.shape.grid.name)).collect()
    }

    /// The columns to show, each with the question of what it holds.
    pub fn questions(&self) -> impl Iterator<Item = (usize, Question)> + '_ {
        let is_shown = |&index: &usize| match self.shape.across.iter().position(|own| own.0 == index) {
            Some(period) => period < PERIODS_SHOWN,
            None => self.shape.cells(index).next().is_some() || !self.shape.heading(index).is_empty(),
        };
        (0..self.columns.len()).filter(is_shown).map(|index| {
            let (column, offered) = (&self.columns[index], self.offered(index));
            let own = offered.iter().find(|offered| offered.0 == column.role && column.doubt.is_none());
            let question = Question::new(&column.topic, &column.name, own.map_or("", |own| own.1));
            let open = own.is_none().then(|| ("", "Choose…".to_owned()));
            let options =
                open.into_iter().chain(offered.iter().map(|offered| (offered.1, offered.2.clone())));
            (index, Question { is_pressing: own.is_none(), ..question.among(options) })
        })
    }
}
