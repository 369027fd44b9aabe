//! Where a header says little, or is used for two things, the cells decide.

use super::{Layout, Trust};
use crate::formats::grid::Raw;
use crate::formats::{currency, number};
use crate::import::dialogue::Weight;
use crate::import::lexicon::{Rank, is_numeric};
use crate::import::subject::{Named, Subject};
use crate::import::values::{
    Measure, Per, PeriodName, Step, choice, has_a_number, is_no_quote, is_weak, rough_number,
};
use crate::import::words::cells::{INCREMENTAL, State, key_figure, state};
use crate::import::words::units::Size;
use crate::import::words::{has_word, headers, is_listed, mentions, sheets, words_of};
use crate::scenario::{Material, Table, Unit};
use crate::text::quoted;

/// "1.2.1", as an outline numbers its levels.
pub fn is_an_outline_number(text: &str) -> bool {
    text.contains('.') && text.split('.').all(|part| part.parse::<u16>().is_ok_and(|number| number > 0))
}

impl Layout<'_> {
    pub(super) fn read_contents(&mut self) {
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            if column.implies.is_some()
                || self.sheet.is_empty(index)
                || self.context.trust == Trust::Own && column.rank == Rank::Own
            {
                continue;
            }
            let key = if column.field.is_some() { self.confirmed(index) } else { self.recognised(index) };
            if key != self.columns[index].key() {
                self.assign(index, key);
                let column = &mut self.columns[index];
                column.rank = column.rank.min(Rank::Usual);
            }
        }
    }

    fn holds_materials(&self, index: usize) -> bool {
        self.sheet
            .mostly(index, |raw| raw.shown().len() > 1 && choice(Material::KEYS, &raw.shown()).is_some())
    }

    fn holds(&self, index: usize, test: impl Fn(Measure) -> bool) -> bool {
        self.sheet.mostly(index, |raw| raw.as_text().is_some_and(|text| test(Measure::of(text))))
    }

    pub(super) fn holds_periods(&self, index: usize) -> bool {
        let name = &self.columns[index].name;
        let step = Step::mentioned(name);
        // A bare number under "Due" or "Expected" is a quantity.
        let may_be_numbered = step.is_some() || mentions(name, "period,bucket");
        let is_one = |raw: &Raw| {
            let text = self.sheet.date_text(raw);
            PeriodName::of(&text, step).is_some() && (may_be_numbered || !is_weak(&text))
        };
        let undated = self.sheet.cells(index).filter(|raw| {
            raw.as_text().is_some_and(|text| !text.contains(char::is_numeric)) && !is_one(raw)
                || raw.shown().contains("9999")
        });
        let dated = self.sheet.cells(index).filter(|raw| is_one(raw)).count();
        dated > 0 && 2 * dated > self.sheet.cells(index).count() - undated.count()
    }

    /// The field of a column whose header is known.
    fn confirmed(&self, index: usize) -> &'static str {
        let (column, sheet) = (&self.columns[index], self.sheet);
        let has_numbers = sheet.cells(index).any(has_a_number) || sheet.cells(index).all(is_no_quote);
        let is_numeric = column.field.is_some_and(is_numeric);
        let is_loose = column.rank == Rank::Loose;
        let is_a_flag =
            sheet.states(index).is_some_and(|states| states.len() < 3) && !sheet.holds_dates(index);
        let size_in_cells = || sheet.cells(index).find_map(|raw| Measure::of(&raw.shown()).size);
        match column.key() {
            // Beside the item, a "Model" that is none is a version of the forecast.
            "name"
                if self.subject.is_a_flow()
                    && is_listed(&column.name, "model,forecast model")
                    && self.with_key("name").len() > 1
                    && !self.is_given_away(index, Named::Item) =>
            {
                "version"
            }
            _ if is_numeric && !has_numbers && self.is_given_away(index, Named::Item) => "",
            // Some systems call the part a material.
            "material" if !self.holds_materials(index) && mentions(&column.name, "material") => {
                self.subject.item_key()
            }
            "period" | "period_end" | "valid_from" | "valid_to" if !self.holds_periods(index) => {
                match has_numbers {
                    true if self.subject.is_by_period() && is_listed(&column.name, "due,expected") => {
                        self.subject.field().map_or("", |field| field.key)
                    }
                    _ => "",
                }
            }
            // Beside the work centre, "Machine" is the time on it.
            "machine"
                if self.with_key("machine").len() > 1
                    && sheet.mostly(index, |raw| raw.as_number().is_some())
                    && is_listed(&column.name, "machine") =>
            {
                "time_per_unit"
            }
            "position"
                if !has_numbers
                    && is_listed(&column.name, "line")
                    && self.subject.table() == Table::Builds =>
            {
                "assembler"
            }
            "position"
                if !has_numbers
                    && is_listed(&column.name, "line")
                    && self.subject.table() == Table::Routes
                    && !self.has("machine") =>
            {
                "machine"
            }
            "break_units" if sheet.holds_dates(index) => "valid_from",
            "excluded"
                if self.subject.is_by_period()
                    && sheet.cells(index).any(|raw| rough_number(raw) > Some(1.0)) =>
            {
                if mentions(&column.name, "cancel") {
                    "cancelled_units"
                } else if mentions(&column.name, "complet") {
                    "delivered"
                } else {
                    ""
                }
            }
            "excluded" | "included"
                if has_numbers
                    && sheet.cells(index).any(|raw| rough_number(raw) > Some(1.0))
                    && !mentions(&column.name, "reason") =>
            {
                ""
            }
            // An item that is blocked or obsolete is still in stock.
            "excluded" | "included"
                if self.subject.is_a_list_of_items()
                    && !mentions(&column.name, "dn,fit,populat,clude,nettable") =>
            {
                ""
            }
            "delivered" if !has_numbers && is_a_flag => "excluded",
            "status" if sheet.holds_numbers(index) && is_listed(&column.name, "availability") => "",
            "unit" if sheet.holds_numbers(index) => {
                if self.subject == Subject::List(Table::Offers) {
                    "per"
                } else {
                    ""
                }
            }
            "unit" => self.owner_of_units(index),
            "level" if sheet.cells(index).all(|raw| raw.shown().len() > 6) && !is_a_stair(&column.name) => "",
            _ if is_numeric
                && !has_numbers
                && self.holds(index, |said| said.is_a_unit())
                && column.key() != "lead_days" =>
            {
                "unit"
            }
            _ if is_numeric
                && !has_numbers
                && (is_loose || !self.subject.is_of_its_table(column.key()))
                && column.key() != "lead_days" =>
            {
                ""
            }
            // "Delivery" is as often a charge.
            "lead_days" if is_loose && column.measure.size.or_else(size_in_cells).is_none() => "",
            // A routing's "Duration" is mostly the minutes for one unit.
            "days"
                if matches!(self.subject.table(), Table::Routes | Table::Builds) && column.name != "days" =>
            {
                match column.measure.size.or_else(size_in_cells) {
                    Some(Size::Minutes(_)) => "time_per_unit",
                    None if !mentions(&column.name, "day,lead") => "",
                    _ => "days",
                }
            }
            "unit_cost" if matches!(column.measure.per, Some(Per::Size(Size::Minutes(_)))) => "hourly_rate",
            "per_product" | "demand" | "returns"
                if is_loose && self.subject.is_a_list_of_items() && self.is_a_stock_list() =>
            {
                "on_hand"
            }
            key => key,
        }
    }

    /// The field of a column whose header says nothing.
    fn recognised(&self, index: usize) -> &'static str {
        let (name, sheet) = (&self.columns[index].name, self.sheet);
        let is_aside = has_word(name, headers::ASIDES);
        let is_free = |key: &str| !self.has(key) && self.lexicon().field(key).is_some();
        let states: Vec<String> = sheet
            .states(index)
            .into_iter()
            .flatten()
            .filter_map(|raw| raw.as_text().map(String::from))
            .collect();
        let are_states = states.iter().any(|text| state(self.subject, text) == State::LeftOut)
            && states
                .iter()
                .all(|text| text.split(' ').count() < 5 && state(self.subject, text) != State::Unknown);
        let figures = || states.iter().map(|text| key_figure(self.subject, text));
        let are_figures =
            sheet.has_periods_across() && states.len() > 1 && figures().any(|figure| figure == State::Counts);
        let is_a_bill = self.subject == Subject::List(Table::Bill);
        let can_be_marked = self.lexicon().field("excluded").is_some()
            && !self.subject.is_a_list_of_items()
            && self.holds_flags(index)
            && !has_word(name, "not,non");
        match () {
            _ if mentions(name, "unit,uom") && self.owner_of_units(index) != "unit" => {
                self.owner_of_units(index)
            }
            _ if is_free("currency")
                && sheet.mostly(index, |raw| raw.as_text().is_some_and(currency::is_unmistakable)) =>
            {
                "currency"
            }
            _ if is_free("per") && self.holds(index, |said| said.is_plain() && said.per.is_some()) => "per",
            _ if is_free("material") && self.holds_materials(index) => "material",
            _ if is_free("unit")
                && !is_aside
                && !sheet.holds_numbers(index)
                && self.holds(index, |said| {
                    said.is_a_unit() && said.size.and_then(Size::in_base_unit).is_some()
                })
                && mentions(name, "u,meas") =>
            {
                "unit"
            }
            _ if is_a_bill && is_a_stair(name) => "level",
            _ if is_free("kind") && are_figures && !mentions(name, "version,scenario") => "kind",
            _ if are_states && !is_aside => "status",
            _ if self.subject.is_a_flow()
                && self.sorts_rows(index)
                && mentions(name, "doc,order,line,transaction") =>
            {
                "status"
            }
            _ if can_be_marked && mentions(name, headers::EXCLUDING) => "excluded",
            _ if can_be_marked && mentions(name, headers::INCLUDING) => "included",
            _ if is_free("break_kind")
                && !mentions(name, "note,comment,remark,desc")
                && states.iter().any(|text| mentions(text, INCREMENTAL)) =>
            {
                "break_kind"
            }
            _ if is_free("substitute")
                && mentions(name, "alternat,substitut,replac")
                && self.is_given_away(index, Named::Item) =>
            {
                "substitute"
            }
            _ if is_free("valid_to") && mentions(name, "expir,until") && sheet.holds_dates(index) => {
                "valid_to"
            }
            _ if self.subject.is_a_flow()
                && !is_aside
                && mentions(name, "status,type")
                && !states.is_empty()
                && !sheet.has_periods_across() =>
            {
                "status"
            }
            _ if is_free("period")
                && !sheet.has_periods_across()
                && !is_aside
                && !self.columns[index].has_header
                && self.holds_periods(index) =>
            {
                "period"
            }
            _ => "",
        }
    }

    pub(super) fn holds_flags(&self, index: usize) -> bool {
        self.sheet
            .states(index)
            .is_some_and(|states| states.iter().all(|raw| number::flag(&raw.shown()).is_ok()))
    }

    /// Whether its header ends in a word such as "type", and is about the row, not about a customer or a payment.
    pub(super) fn sorts_rows(&self, index: usize) -> bool {
        let name = &self.columns[index].name;
        let ends_so = words_of(name).last().is_some_and(|last| is_listed(last, "type,status,state,flag"));
        ends_so && !mentions(name, "customer,client,payment,invoice,bill,tax,product,item,account")
    }

    pub fn is_a_stock_list(&self) -> bool {
        mentions(self.sheet.name(), sheets::STOCK)
            || self.has("location") && !mentions(self.sheet.name(), "bom,bill,part")
    }

    /// A column called "Unit" belongs to the one before it if that is a time or a mass of CO₂, or else to the row.
    fn owner_of_units(&self, index: usize) -> &'static str {
        let before = index.checked_sub(1).and_then(|before| self.columns[before].field);
        let is_its = |said: Measure| {
            matches!(
                (said.size, before.and_then(|field| field.kind.unit())),
                (Some(Size::Kg(_)), Some(Unit::Kg))
                    | (Some(Size::Days(_) | Size::Minutes(_)), Some(Unit::Days | Unit::Load))
            )
        };
        let own = before.and_then(|field| self.lexicon().field(&format!("{}_in", field.key)));
        own.filter(|_| self.holds(index, is_its)).map_or("unit", |field| field.key)
    }

    /// The fields that are known only once the names and the periods are.
    pub(super) fn find_the_rest(&mut self) {
        if self.subject == Subject::List(Table::Bill) {
            self.find_outline();
            self.find_base_quantity();
        }
        if self.subject == Subject::List(Table::Recoveries) {
            self.find_rates();
        }
        if self.lexicon().field("period").is_some() && !self.gives("period") {
            let dates: Vec<usize> =
                self.free().into_iter().filter(|&index| self.sheet.holds_dates(index)).collect();
            let says_due = |index: &usize| mentions(&self.columns[*index].name, headers::DUE_WORDS);
            if let Some(&index) = dates.iter().find(|index| says_due(index)).or(dates.first()) {
                let rank = if says_due(&index) { Rank::Usual } else { Rank::Loose };
                self.assign(index, "period");
                self.columns[index].rank = rank;
            }
        }
        let needed = match self.subject {
            Subject::List(Table::Components) if self.is_a_stock_list() => "on_hand",
            Subject::List(Table::Components) => "per_product",
            Subject::List(Table::Offers) => "unit_cost",
            Subject::List(Table::Bill) => "units",
            _ => self.subject.field().map_or("", |field| field.key),
        };
        let numbers: Vec<usize> =
            self.free().into_iter().filter(|&index| self.sheet.holds_numbers(index)).collect();
        if let Some(&index) = numbers.first().filter(|_| !self.sheet.has_header() && !self.gives(needed)) {
            self.assign(index, needed);
            let is_sure = numbers.len() == 1 && self.context.trust == Trust::Guessed;
            let column = &mut self.columns[index];
            column.doubt = (!is_sure)
                .then(|| (Weight::Doubt, format!("The list has no header. What does {} hold?", column.name)));
        }
    }

    fn find_outline(&mut self) {
        let is_one = |&index: &usize| {
            let column = &self.columns[index];
            let texts: Vec<String> = self.sheet.cells(index).map(Raw::shown).collect();
            let follows = |(at, text): (usize, &String)| match text.rsplit_once('.') {
                Some((parent, _)) => {
                    is_an_outline_number(text) && texts[..at].iter().any(|earlier| earlier == parent)
                }
                None => text.parse::<u16>().is_ok(),
            };
            (column.is_free() || column.is_explained || column.key() == "position" && !column.is_chosen())
                && texts.iter().any(|text| text.ends_with(".1"))
                && texts.iter().enumerate().all(follows)
        };
        if let Some(index) = (0..self.columns.len()).find(is_one).filter(|_| !self.has("level")) {
            self.assign(index, "level");
        }
    }

    /// Of two quantities, one that stands before the part is the parent's.
    fn find_base_quantity(&mut self) {
        let quantities = self.with_key("units");
        if let [first, .., last] = quantities[..]
            && let Some((whole, part)) = self.column("product").zip(self.column("component"))
            && whole < first
            && first < part
            && part < last
            && !self.columns[first].is_chosen()
        {
            self.assign(first, "base_units");
        }
    }

    /// A percentage is a share of the parts that a core has in it. A plain "Yield" of 0.6 may be that, or units.
    fn find_rates(&mut self) {
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let is_a_share = |raw: &Raw| raw.shown().contains('%');
            let in_percent = self.sheet.cells(index).any(is_a_share) || column.name.contains('%');
            match column.key() {
                "units" if in_percent && (!column.is_chosen() || column.implies.is_some()) => {
                    self.assign(index, "rate")
                }
                "rate"
                    if !self.has("units")
                        && !in_percent
                        && !column.is_chosen()
                        && !mentions(&column.name, "rate,share") =>
                {
                    let most = self.sheet.cells(index).filter_map(rough_number).fold(0.0, f64::max);
                    let is_a_count = most > 1.0 && most <= 10.0;
                    let question = format!(
                        "Is {} the good units from a core, or the share of its parts that are good?",
                        quoted(&column.name)
                    );
                    self.columns[index].doubt = (most > 10.0).then_some((Weight::FirmDoubt, question));
                    self.assign(index, if is_a_count { "units" } else { "rate" });
                }
                _ => {}
            }
        }
    }
}

/// "Level 2", where each level has a column.
fn is_a_stair(header: &str) -> bool {
    header.trim_end_matches(|c: char| c.is_ascii_digit()) != header
        && is_listed(header.trim_end_matches(|c: char| c.is_ascii_digit()), "level,lvl,l")
}
