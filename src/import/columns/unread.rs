//! Which columns are left out with a word, and which could change the plan and are asked about.

use super::{Layout, Trust};
use crate::formats::currency;
use crate::formats::grid::{Raw, column_letters};
use crate::formats::number;
use crate::import::dialogue::{Dialogue, Question, Weight, some_names};
use crate::import::lexicon::{Lexicon, Rank, is_numeric};
use crate::import::subject::Subject;
use crate::import::values::{Measure, Per, rough_number};
use crate::import::words::cells::{ENDS_A_ROW, State, state};
use crate::import::words::headers::{self, ASIDES, IDENTIFIERS, WEIGHTY};
use crate::import::words::units::Size;
use crate::import::words::{has_word, is_listed, mentions, words_of};
use crate::scenario::{Attribute, Kind, Table};
use crate::text::{self, quoted};
use itertools::Itertools;

type Reason = (Weight, String);

impl Layout<'_> {
    pub(super) fn ask_about_columns(&mut self, dialogue: &mut Dialogue) {
        let mut unused = Vec::new();
        for index in (0..self.columns.len()).filter(|&index| !self.sheet.is_empty(index)) {
            let column = &self.columns[index];
            let reason = match column.doubt.clone() {
                _ if column.is_chosen() => None,
                None if column.is_free() => self.reason_to_read(index),
                None if column.field.is_some() => self.reason_not_to_read(index),
                own => own,
            };
            let was_unknown = column.is_chosen()
                && !column.is_explained
                && self.lexicon().find(&column.name).is_none()
                && self.context.trust != Trust::Aimed;
            let settled =
                was_unknown.then(|| (Weight::Doubt, format!("What does {} hold?", quoted(&column.name))));
            if column.field.is_none() && reason.is_none() {
                unused.push(if column.has_header { quoted(&column.name) } else { column_letters(index) });
            }
            if let Some(reason) = reason.or(settled) {
                self.ask_about(index, reason, dialogue);
            }
            self.settle_unit(index, dialogue);
        }
        let label = &self.label;
        match unused.len() {
            0 => {}
            1 => dialogue.warnings.push(format!("{label}: The column {} is not used.", unused[0])),
            _ => dialogue
                .warnings
                .push(format!("{label}: The columns {} are not used.", text::listed(&unused))),
        }
        let across = || self.columns.iter().filter_map(|column| column.implies.as_ref());
        if let Some(field) = across()
            .next()
            .and_then(|implied| self.lexicon().field(implied.0))
            .filter(|field| self.subject.named_by(field).is_some())
        {
            let noun = if field.key == "name" {
                self.subject.table().row_noun().into()
            } else {
                field.label.to_lowercase()
            };
            let names = some_names(across().map(|implied| &implied.1).dedup());
            dialogue.notes.push(format!("{label}: The headers are taken to name the {noun}: {names}."));
        }
    }

    /// With some of its cells, the odd ones first.
    pub fn ask_about(&self, index: usize, (weight, label): Reason, dialogue: &mut Dialogue) {
        let question = Question { label, weight, ..self.question(index) };
        let is_telling =
            |raw: &Raw| rough_number(raw) != Some(0.0) && number::flag(&raw.shown()) != Ok(false);
        let cells = self.sheet.lines().iter().filter_map(|line| Some((line.number, line.get(index)?)));
        let (telling, others): (Vec<_>, Vec<_>) =
            cells.take(1_000).unique_by(|cell| cell.1.shown()).partition(|cell| is_telling(cell.1));
        for (row, raw) in telling.into_iter().chain(others).take(3) {
            let cell =
                || format!("{}, row {row}: {}", self.label, quoted(&text::shortened(&raw.shown(), 60)));
            dialogue.ask_about(&question.topic, || question.clone(), cell);
        }
    }

    /// A column in a unit that cannot be converted is read as it stands only if the user says so.
    fn settle_unit(&mut self, index: usize, dialogue: &mut Dialogue) {
        let (label, column) = (&self.label, &mut self.columns[index]);
        let Some(field) = column.field.filter(|field| is_numeric(field) && !column.measure.fits(field))
        else {
            return;
        };
        if column.is_chosen() {
            dialogue.warnings.push(format!(
                "{label}: {} is read as {}, with its numbers as they stand.",
                quoted(&column.name),
                field.label
            ));
        }
        let currency = column.measure.currency.take().filter(|_| field.unit("$") == "$");
        column.measure = Measure { currency, ..Measure::default() };
    }

    fn reason_not_to_read(&self, index: usize) -> Option<Reason> {
        let column = &self.columns[index];
        let (name, field) = (quoted(&column.name), column.field?);
        let remarks: Vec<&String> = column
            .measure
            .remarks
            .iter()
            .filter(|word| !is_listed(word, headers::IDLE_REMARKS) && word.parse::<u16>().is_err())
            .collect();
        let is_its_own = self.subject.is_of_its_table(field.key);
        match field.key {
            _ if is_numeric(field) && !column.measure.fits(field) => {
                let unit = match field.unit("") {
                    "" if field.key == "unit_cost" => "the price of one unit",
                    "" => "Relot’s unit",
                    unit => unit,
                };
                let question = format!(
                    "{name} looks like {}, but its unit cannot be turned into {unit}. Are its numbers right as they stand?",
                    field.label
                );
                Some((if is_its_own { Weight::FirmDoubt } else { Weight::Doubt }, question))
            }
            _ if !remarks.is_empty() && is_numeric(field) => {
                let remark = quoted(&remarks.iter().join(" "));
                Some((
                    Weight::Doubt,
                    format!(
                        "{name} looks like {}, and {remark} is not understood. Are its numbers right as they stand?",
                        field.label
                    ),
                ))
            }
            "period"
                if column.rank == Rank::Loose && column.has_header && self.subject != Subject::Holidays =>
            {
                Some((Weight::FirmDoubt, format!("{name} may not be when the quantities are due. Is it?")))
            }
            _ => None,
        }
    }

    fn reason_to_read(&self, index: usize) -> Option<Reason> {
        let column = &self.columns[index];
        let name = quoted(&column.name);
        if let Some(meant) = self.field_meant(index) {
            return Some((
                Weight::FirmDoubt,
                format!("There is no column {name}. Did you mean “{}”?", meant.heading("")),
            ));
        }
        if let Some(note) = self.note_on_a_price(index) {
            return Some((
                Weight::FirmDoubt,
                format!(
                    "{name} says {}, which may change the price. Put that in the price’s cell, or leave the column out.",
                    quoted(note)
                ),
            ));
        }
        let matters = match () {
            _ if self.sheet.holds_dates(index) => self.dates_matter(index),
            _ if self.sheet.holds_numbers(index) => self.numbers_matter(index),
            _ => self.words_matter(index),
        };
        matters.then(|| {
            (
                Weight::Doubt,
                format!("The column {name} is not understood, and could change the plan. What does it hold?"),
            )
        })
    }

    /// A field that no other column gives, and that the header is a slip for or speaks of.
    fn field_meant(&self, index: usize) -> Option<&'static Attribute> {
        let column = &self.columns[index];
        (column.has_header
            && !self.subject.is_by_period()
            && self.lexicon().find(&column.name).is_none_or(|found| found.field.key == "lead_days"))
        .then_some(())?;
        let own = self.subject.table().columns_of_an_order().iter();
        let free = own.filter(|field| field.kind != Kind::Label && !self.gives(field.key));
        let is_told =
            |field: &&Attribute| mentions(&column.name, headers::of_field(self.subject, field.key).telling);
        let is_a_count = self.subject.is_a_list_of_items() && self.gives("on_hand") && self.is_a_stock_list();
        let may_be_meant = self.context.trust != Trust::Own
            && !has_word(&column.name, ASIDES)
            && !mentions(&column.name, headers::NOT_MEANT)
            && !mentions(&column.name, headers::POLICIES)
            && !is_a_count
            && self.sheet.holds_numbers(index);
        Lexicon::misspelt(&column.name, free.clone())
            .or_else(|| free.clone().find(is_told).filter(|_| may_be_meant))
    }

    /// A note such as "price per 100" or "quoted in EUR" changes what its row's price means.
    fn note_on_a_price(&self, index: usize) -> Option<&str> {
        (self.subject == Subject::List(Table::Offers) && self.gives("unit_cost")).then_some(())?;
        let changes_the_price = |text: &&str| {
            let is_about_it = text.len() > 2
                && (mentions(text, "price,quot") || text.to_lowercase().starts_with("per "))
                || currency::is_unmistakable(text);
            let said = if is_about_it { Measure::of(text) } else { return false };
            let is_foreign = said.currency.is_some_and(|mark| !currency::is_in(&mark, self.context.currency));
            let is_for_many = matches!(said.per, Some(Per::Size(Size::Units(units))) if units > 1.0);
            said.number.is_none() && (is_foreign && !self.has("currency") || is_for_many && !self.has("per"))
        };
        let rows = self.body.rows.iter().filter(|row| row.cells.len() > 1);
        rows.filter_map(|row| row.get(index)?.as_text()).unique().find(changes_the_price)
    }

    fn is_aside(&self, index: usize) -> bool {
        let name = &self.columns[index].name;
        let is_an_identifier =
            words_of(name).last().is_some_and(|last| is_listed(last, IDENTIFIERS)) || name.ends_with('#');
        // "Void line" is no line's number.
        let is_an_identifier =
            is_an_identifier && (self.sheet.holds_numbers(index) || !self.holds_flags(index));
        (has_word(name, ASIDES) || is_an_identifier) && !mentions(name, WEIGHTY) && !self.sorts_rows(index)
    }

    fn dates_matter(&self, index: usize) -> bool {
        let has_its_date = self.column("period").is_some_and(|own| self.columns[own].rank >= Rank::Best);
        let may_expire =
            self.lexicon().field("valid_from").is_some() && !is_listed(&self.columns[index].name, "date");
        !self.is_aside(index) && (may_expire || self.subject.is_by_period() && !has_its_date)
    }

    fn numbers_matter(&self, index: usize) -> bool {
        let name = &self.columns[index].name;
        let is_all_zeros = self
            .sheet
            .states(index)
            .is_some_and(|states| states.iter().all(|raw| rough_number(raw) == Some(0.0)));
        let has_free_stock =
            self.column("on_hand").is_some_and(|own| mentions(&self.columns[own].name, headers::FREE_STOCK));
        let is_explained = match self.subject {
            _ if self.subject.is_a_flow() => {
                mentions(name, headers::MONEY) || has_word(name, "available,stock,on hand,week,month,days")
            }
            Subject::List(Table::Products | Table::Cores)
                if mentions(name, "price,std cost,standard cost") =>
            {
                true
            }
            Subject::List(Table::Products) if is_listed(name, "cost,unit cost") => true,
            Subject::List(Table::Offers) => mentions(name, "standard po,standard order"),
            _ if self.subject.is_a_list_of_items() => {
                let is_a_policy = mentions(name, headers::POLICIES)
                    && (self.gives("min_stock") || mentions(name, "max,eoq,qty,quantity"));
                is_a_policy
                    || has_free_stock && mentions(name, headers::OTHER_STOCK)
                    || has_word(name, "forecasted,outgoing,projected")
            }
            _ => false,
        };
        // A company's number is the same in all rows, and is kept as text.
        let is_a_code = !self.sheet.varies(index)
            && self.sheet.grid.delimiter.is_none()
            && self
                .sheet
                .cells(index)
                .all(|raw| raw.as_text().is_some_and(|text| text.bytes().all(|byte| byte.is_ascii_digit())));
        let is_all_of_it = mentions(name, "utili,effic")
            && self.sheet.cells(index).all(|raw| rough_number(raw) == Some(100.0));
        let is_explained = is_explained || (is_a_code || is_all_of_it) && !mentions(name, WEIGHTY);
        let counts_rows = self.sheet.holds_positions(index) && index == 0;
        !(is_all_zeros && !mentions(name, "stock,avail")
            || is_explained
            || counts_rows
            || self.is_aside(index))
    }

    fn words_matter(&self, index: usize) -> bool {
        let name = &self.columns[index].name;
        let is_a_list_of_things = self.subject.keys().len() == 1 && !self.subject.is_by_period();
        let texts = || self.body.rows.iter().filter_map(|row| row.get(index)?.as_text());
        // A note may be the only place that says "cancelled".
        let ends_its_row = |text: &str| {
            mentions(text, ENDS_A_ROW)
                || !self.is_aside(index) && text.len() < 30 && state(self.subject, text) == State::LeftOut
        };
        let is_of_notes = mentions(name, "note,comment,remark,memo") || !self.is_aside(index);
        if is_of_notes && !self.subject.is_a_list_of_items() && texts().unique().take(2_000).any(ends_its_row)
        {
            return true;
        }
        let Some(states) =
            self.sheet.states(index).filter(|_| self.sheet.varies(index) && !self.is_aside(index))
        else {
            return false;
        };
        let are_marks = self.holds_flags(index) || states.len() == 1 && states[0].shown().len() < 4;
        match self.subject {
            _ if is_a_list_of_things => {
                mentions(name, "consign,hold,quarantin,phantom") || are_marks && self.has("per_product")
            }
            Subject::List(Table::Bill) if mentions(name, "type,kind,class") => false,
            Subject::ByPeriod(..) if self.is_a_grid() => {
                are_marks
                    || self.column(self.subject.item_key()).is_some_and(|own| self.sheet.has_repeats(own))
            }
            _ => are_marks || mentions(name, headers::SORTING),
        }
    }
}
