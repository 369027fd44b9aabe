//! From rows to facts: one a row, or one for each supplier, part or price break across the top.

use super::{Fact, Facts};
use crate::formats::currency;
use crate::formats::grid::{Line, MAX_CELLS, Raw, too_large};
use crate::formats::number::Decimal;
use crate::import::columns::{Column, Layout, Trust};
use crate::import::dialogue::{Dialogue, Question, Weight, topic};
use crate::import::doubts::DATES;
use crate::import::lexicon::is_numeric;
use crate::import::subject::{PURCHASES, Subject};
use crate::import::values::{
    CellReader, Datum, DayOrder, Measure, Per, PeriodName, Setting, Step, clue, is_no_quote, rough_number,
};
use crate::import::words::units::Size;
use crate::import::words::{cells, has_name, headers, is_listed};
use crate::scenario::{Attribute, Blank, Kind, Table, Unit};
use crate::text::{self, quoted};
use itertools::Itertools;
use std::collections::HashMap;

/// These are read from the row where they are needed, since a sheet may have several columns for each.
const READ_IN_PLACE: [&str; 5] = ["status", "excluded", "included", "level", "position"];
/// These only say how to read another cell.
const OF_OTHER_CELLS: [&str; 5] = ["period", "other_period", "period_end", "year", "per"];

/// How the files write their numbers.
pub struct Spelling {
    /// For each file, where a sheet's own numbers do not show it.
    marks: HashMap<usize, Decimal>,
    answered: Option<Decimal>,
    in_percent: Option<bool>,
}

const MARKS: [(&str, &str); 3] =
    [("shown", "as the numbers show"), ("point", "point: 1,500.25"), ("comma", "comma: 1.500,25")];
const RATES: [(&str, &str); 3] =
    [("header", "as the header says"), ("percent", "percentages: 5"), ("fraction", "fractions: 0.05")];

/// The decimal mark that all the numbers written as text agree on, if any shows one.
fn shown_mark<'a>(layouts: impl Iterator<Item = &'a Layout<'a>>) -> Option<Decimal> {
    let numbers = layouts.flat_map(|layout| {
        let cells = layout.body.rows.iter().flat_map(|row| &row.cells);
        cells.filter(|cell| layout.columns[cell.0].field.is_some_and(is_numeric)).map(|cell| &cell.1)
    });
    match numbers.filter_map(clue).all_equal_value() {
        Ok(',') => Some(Decimal::Comma),
        Ok(_) => Some(Decimal::Point),
        Err(unequal) => unequal.0.map(|_| Decimal::Unknown),
    }
}

impl Spelling {
    pub fn of(layouts: &[Layout], dialogue: &Dialogue) -> Self {
        let mark_of = |file: usize| {
            let of_file = || layouts.iter().filter(move |layout| layout.sheet.file == file);
            let has_commas = of_file().any(|layout| layout.sheet.grid.delimiter == Some(b','));
            shown_mark(of_file()).unwrap_or(if has_commas { Decimal::PointOrComma } else { Decimal::Unknown })
        };
        let answered = match dialogue.answer(topic::DECIMAL) {
            Some("point") => Some(Decimal::Point),
            Some("comma") => Some(Decimal::Comma),
            _ => None,
        };
        let marks = layouts
            .iter()
            .map(|layout| layout.sheet.file)
            .unique()
            .map(|file| (file, mark_of(file)))
            .collect();
        let in_percent = dialogue
            .answer(topic::PERCENT)
            .filter(|&answer| answer != RATES[0].0)
            .map(|answer| answer == RATES[1].0);
        Self { marks, answered, in_percent }
    }

    pub fn reader(&self, file: usize, home: &str) -> CellReader {
        let mut reader = CellReader::new(
            self.answered.or(self.marks.get(&file).copied()).unwrap_or(Decimal::Unknown),
            home,
        );
        reader.in_percent = self.in_percent;
        reader
    }

    /// They are shown only where a cell has needed them.
    pub fn offer_settings(dialogue: &mut Dialogue) {
        for (topic, label, options, doubt) in [
            (topic::DECIMAL, "Decimal mark", MARKS, "thousands mark"),
            (topic::PERCENT, "Rates without a % sign", RATES, "% sign"),
        ] {
            let is_needed =
                dialogue.answer(topic).is_some() || dialogue.causes.iter().any(|cause| cause.contains(doubt));
            dialogue.choose(topic, label, &options, if is_needed { Weight::Choice } else { Weight::Setting });
        }
    }
}

/// The columns that give one fact of each row.
struct Group<'a> {
    implied: Option<&'a (&'static str, String)>,
    columns: Vec<usize>,
}

struct Reading<'a, 'd> {
    layout: &'a Layout<'a>,
    reader: CellReader,
    dialogue: &'d mut Dialogue,
    constants: Vec<(&'static str, Datum)>,
    periods: HashMap<String, usize>,
    /// What each text says in a column of units or currencies, and in one of dates.
    measures: HashMap<(String, bool), Measure>,
    dates: HashMap<String, Result<Datum, String>>,
    day_order: Option<DayOrder>,
}

impl<'a> Facts<'a> {
    pub fn read(layout: &'a Layout<'a>, spelling: &Spelling, home: &str, dialogue: &mut Dialogue) -> Self {
        let mut reader = spelling.reader(layout.sheet.file, home);
        if spelling.answered.is_none() && reader.decimal == Decimal::Unknown {
            reader.decimal = shown_mark([layout].into_iter()).unwrap_or(Decimal::Unknown);
        }
        let day_order = layout.sheet.day_order();
        let (periods, measures, dates) = Default::default();
        let mut reading =
            Reading { layout, reader, dialogue, constants: Vec::new(), periods, measures, dates, day_order };
        let questions = reading.read_constants();
        let rows = if reading.is_complete() { reading.facts() } else { Vec::new() };
        reading.reader.note_conversions(&layout.label, reading.dialogue);
        let periods =
            reading.periods.into_iter().sorted_by_key(|period| period.1).map(|period| period.0).collect();
        let mut facts = Self { layout, subject: layout.subject, rows, periods, questions };
        if facts.subject == Subject::List(Table::Bill) && !facts.is_own() {
            facts.read_levels();
        }
        facts
    }
}

impl<'a> Reading<'a, '_> {
    /// What stands for a column that the sheet lacks: an answer, a title, or the only row that it can be about.
    fn read_constants(&mut self) -> Vec<Question> {
        let (layout, subject) = (self.layout, self.layout.subject);
        let is_lacking = |field: &&Attribute| {
            subject.is_of_its_table(field.key)
                && !layout.gives(field.key)
                && !headers::is_everyday(subject.table(), field.key)
                && subject.field().is_none_or(|own| own.key != field.key)
        };
        let mut questions = Vec::new();
        for field in layout.lexicon().fields.iter().filter(is_lacking) {
            let key = if field.key == "name" { subject.table().row_noun() } else { field.key };
            let own = topic::value(layout.sheet.name(), key);
            // A column of a list always names its row.
            let may_be_constant = field.key != subject.item_key() || subject.is_by_period();
            let is_needed = field.is_required() && may_be_constant && subject.keys().contains(field);
            let typed = self
                .dialogue
                .answer(&own)
                .or_else(|| self.dialogue.answer(&topic::value("", key)).filter(|_| may_be_constant));
            let answer = (typed.map(String::from))
                .or_else(|| {
                    is_needed
                        .then(|| layout.value_in_titles(field.key).or_else(|| self.only_row(field)))
                        .flatten()
                })
                .unwrap_or_default();
            let label = if field.key == "name" {
                format!("The {key} of every row")
            } else {
                format!("{} for every row", field.heading(&self.reader.home))
            };
            questions.push(
                Question::new(&own, &label, &answer).weighing(if is_needed && !layout.has("level") {
                    Weight::Choice
                } else {
                    Weight::Setting
                }),
            );
            match Raw::text(&answer).map(|raw| self.reader.read_typed(field, &raw)) {
                Some(Ok(datum)) => {
                    self.dialogue.notes.push(format!(
                        "{}: {} is {} in every row.",
                        layout.label,
                        field.label,
                        quoted(&answer)
                    ));
                    self.constants.push((field.key, datum));
                }
                Some(Err(cause)) => self
                    .dialogue
                    .causes
                    .push(format!("{}, {} for every row: {cause}", layout.label, field.label)),
                None => {}
            }
        }
        questions
    }

    /// The product or core that the sheet is named after, or the only one that there is.
    fn only_row(&self, field: &Attribute) -> Option<String> {
        let (layout, table) = (self.layout, *self.layout.subject.tables_named_by(field).first()?);
        let names = layout.context.directory.names_in(table, layout.sheet);
        let is_a_whole =
            field.key != layout.subject.item_key() && matches!(table, Table::Products | Table::Cores);
        (is_a_whole || layout.subject.is_by_period()).then_some(())?;
        let captioned = layout.sheet.captions().find_map(|caption| {
            names.iter().filter(|name| has_name(&caption, name)).max_by_key(|name| name.len())
        });
        match names[..] {
            _ if captioned.is_some() => captioned.map(|name| name.to_string()),
            [only] => Some(only.into()),
            [] if table == Table::Products && layout.subject.is_by_period() => Some("Product".into()),
            _ => None,
        }
    }

    fn is_complete(&mut self) -> bool {
        let (layout, subject) = (self.layout, self.layout.subject);
        let gives = |key: &str| layout.gives(key) || self.constants.iter().any(|constant| constant.0 == key);
        // A bill's levels, or else its single order, say what its parts go into.
        let is_missing = |field: &&Attribute| {
            field.is_required()
                && !gives(field.key)
                && !(subject == Subject::List(Table::Bill)
                    && (field.key == "product" || layout.with_key("level").len() > 1))
        };
        let keys = subject.keys().iter().take(if subject.is_by_period() { 1 } else { usize::MAX });
        let missing: Vec<&str> = keys.filter(is_missing).map(|field| field.label).collect();
        let amounts =
            layout.body.rows.len() * subject.field().map_or(0, |field| layout.with_key(field.key).len());
        let may_be_undated = subject.is_a_flow() && layout.has("reference") || subject == PURCHASES;
        let cause = match subject.field() {
            _ if layout.sheet.lines().is_empty()
                && (layout.context.trust == Trust::Own || !layout.sheet.grid.faults.is_empty()) =>
            {
                return false;
            }
            _ if !missing.is_empty() && !layout.sheet.lines().is_empty() => {
                format!("No column is assigned to {}, which tells the rows apart.", text::listed(&missing))
            }
            _ if layout.body.rows.is_empty() && self.dialogue.causes.is_empty() && !subject.is_a_flow() => {
                "There are no rows under the header.".into()
            }
            Some(field) if !layout.gives(field.key) => format!("No column is assigned to {}.", field.label),
            _ if layout.lexicon().field("period").is_some() && !layout.gives("period") && !may_be_undated => {
                "No dates or numbers of periods run across its top or down a column.".into()
            }
            _ if amounts > MAX_CELLS => too_large(),
            _ => return true,
        };
        self.dialogue.causes.push(format!("{}: {cause}", layout.label));
        false
    }

    fn groups(&self) -> Vec<Group<'a>> {
        let columns = &self.layout.columns;
        let implied = |column: &'a Column| column.implies.as_ref().filter(|implied| implied.0 != "period");
        let is_read = |column: &Column| {
            column.field.is_some()
                && !READ_IN_PLACE.contains(&column.key())
                && !OF_OTHER_CELLS.contains(&column.key())
        };
        let group = |own: Option<&'a (&'static str, String)>| {
            let has_its_own = |key: &str| {
                own.is_some() && columns.iter().any(|column| column.key() == key && implied(column) == own)
            };
            let is_its = |&index: &usize| {
                let column = &columns[index];
                is_read(column)
                    && (implied(column) == own || implied(column).is_none() && !has_its_own(column.key()))
            };
            Group { implied: own, columns: (0..columns.len()).filter(is_its).collect() }
        };
        let across: Vec<_> = columns.iter().filter_map(implied).unique().collect();
        let has_a_plain_price =
            columns.iter().any(|column| column.key() == "unit_cost" && column.implies.is_none());
        let plain =
            (across.is_empty() || has_a_plain_price && across[0].0.starts_with("break")).then_some(None);
        plain.into_iter().chain(across.into_iter().map(Some)).map(group).collect()
    }

    /// Whether a row has anything under a name across the top. In a matrix, a 0 or a dash is nothing, and an "x" a mistake.
    fn is_stated(&self, line: &Line, group: &Group, is_only: bool) -> bool {
        let is_a_break = group.implied.is_none_or(|implied| implied.0 == "break");
        let is_telling = |&index: &usize| {
            let column = &self.layout.columns[index];
            let is_a_part = matches!(column.key(), "units" | "rate");
            let raw = line
                .get(index)
                .filter(|raw| !is_no_quote(raw) || is_a_part && raw.shown().eq_ignore_ascii_case("x"));
            match column.key() {
                _ if self.layout.subject.is_by_period() => column.implies.is_some(),
                "unit_cost" if group.implied.is_none() => raw.is_some(),
                "unit_cost" | "units" | "rate" | "on_hand" | "break_units" if column.implies.is_some() => {
                    raw.is_some_and(|raw| !(is_a_part || is_a_break) || rough_number(raw) != Some(0.0))
                }
                _ => false,
            }
        };
        is_only && group.implied.is_none() || group.columns.iter().any(is_telling)
    }

    fn facts(&mut self) -> Vec<Fact> {
        let (layout, groups) = (self.layout, self.groups());
        let has_breaks =
            groups.iter().any(|group| group.implied.is_some_and(|implied| implied.0.starts_with("break")));
        let mut facts = Vec::with_capacity(layout.body.rows.len());
        for (row, line) in layout.body.rows.iter().enumerate() {
            let before = facts.len();
            for group in &groups {
                if self.is_stated(line, group, groups.len() == 1) {
                    facts.push(self.fact(row, line, group));
                }
            }
            // Its missing price is then named.
            if has_breaks && facts.len() == before {
                facts.push(self.fact(row, line, &groups[0]));
            }
            if facts.len() > MAX_CELLS / 10 {
                self.dialogue.causes.push(format!("{}: {}", layout.label, too_large()));
                return Vec::new();
            }
        }
        facts
    }

    fn fact(&mut self, row: usize, line: &Line, group: &Group) -> Fact {
        let layout = self.layout;
        let mut values = Vec::with_capacity(self.constants.len() + group.columns.len() + 1);
        values.extend_from_slice(&self.constants);
        let mut fact = Fact { row, line: line.number, values, ..Fact::default() };
        if layout.subject == Subject::Holidays {
            fact.amounts.push((self.period(line, &Column::default()), Datum::Blank));
        }
        match group.implied {
            Some(("break_units", units)) => {
                fact.set("break_units", Datum::Number(units.parse().unwrap_or(0.0)))
            }
            Some((key, name)) if *key != "break" => fact.set(key, Datum::Text(name.as_str().into())),
            _ => {}
        }
        for &index in &group.columns {
            let column = &layout.columns[index];
            let Some(field) = column.field else { continue };
            let is_an_amount = layout.subject.field().is_some_and(|own| own.key == field.key);
            // A merged quantity is there once.
            let is_a_copy = line.copies.contains(&index) && (field.is_a_flow() || field.key == "on_hand");
            let raw = line.get(index).filter(|_| !is_a_copy);
            // A bill's top row has no quantity.
            let may_be_blank = is_an_amount
                || field.key == "units"
                    && layout.subject.table() == Table::Bill
                    && layout.context.trust != Trust::Own;
            let lenient = Attribute { blank: Blank::Unset("no value"), ..*field };
            match self.datum(if may_be_blank { &lenient } else { field }, column, line, raw) {
                Ok(datum) if is_an_amount => {
                    let is_unlimited = datum == Datum::Blank
                        && raw.is_some_and(|raw| is_listed(&raw.shown(), cells::NO_LIMIT));
                    let period = self.period(line, column);
                    fact.amounts
                        .push((period, if is_unlimited { Datum::Number(f64::INFINITY) } else { datum }));
                }
                Ok(datum) => fact.set(field.key, datum),
                // An open order's price only says what it is worth.
                Err(_) if layout.subject == PURCHASES && field.key == "unit_cost" => {}
                Err(cause) if is_an_amount => {
                    fact.faults.push(("", format!("{}: {cause}", quoted(&column.name))))
                }
                Err(cause) => fact.faults.push((field.label, cause)),
            }
        }
        if group.implied.is_some_and(|implied| implied.0 == "break") && fact.number("break_units").is_none() {
            fact.faults.push(("Price breaks", "A break needs both its quantity and its price.".into()));
        }
        fact
    }

    fn datum(
        &mut self,
        field: &Attribute,
        column: &Column,
        line: &Line,
        raw: Option<&Raw>,
    ) -> Result<Datum, String> {
        match raw {
            Some(raw) if field.kind == Kind::Date => self.date(raw, line, field),
            Some(Raw::Text(range)) if field.key == "break_units" => {
                let start =
                    range.trim_start_matches(['≥', '>', '=']).split(['-', '–']).next().and_then(Raw::text);
                self.reader.read(field, start.as_ref().or(raw), &Setting::default())
            }
            Some(_) if is_numeric(field) => {
                let setting = self.setting(field, column, line)?;
                self.reader.read(field, raw, &setting)
            }
            _ => self.reader.read(field, raw, &Setting::default()),
        }
    }

    /// The header's unit, with what the row's columns of units and currencies say.
    fn setting(&mut self, field: &Attribute, column: &Column, line: &Line) -> Result<Setting, String> {
        let layout = self.layout;
        let beside =
            |key: &str| line.get(layout.column(key)?).filter(|raw| !is_no_quote(raw)).map(Raw::shown);
        let is_a_price = matches!(field.key, "unit_cost" | "price_breaks");
        let mut measure = column.measure.clone();
        if let Some(price) = layout.column("unit_cost").filter(|_| field.kind == Kind::PriceBreaks) {
            measure = measure.within(&layout.columns[price].measure);
        }
        let units = match field.key {
            _ if is_a_price => [beside("per").map(|text| (text, true)), None],
            "co2_kg" => {
                [beside("co2_kg_in").map(|text| (text, false)), beside("co2_per").map(|text| (text, true))]
            }
            _ if matches!(field.kind.unit(), Some(Unit::Days | Unit::Load)) => {
                let own = beside(&format!("{}_in", field.key)).or_else(|| {
                    beside("unit").filter(|text| {
                        field.kind.unit() == Some(Unit::Load) && Measure::of(text).size.is_some()
                    })
                });
                [own.map(|text| (text, false)), None]
            }
            _ => [None, None],
        };
        for (text, is_per) in units.into_iter().flatten() {
            let said = self
                .measures
                .entry((text.clone(), is_per))
                .or_insert_with(|| if is_per { Measure::per(&text) } else { Measure::of(&text) });
            if !said.is_a_unit() || !said.fits(field) {
                let given = if is_per { "per" } else { "in" };
                return Err(format!(
                    "It is given {given} {}, which cannot be converted. Convert it, or leave that column out.",
                    quoted(&text)
                ));
            }
            // "Each" beside "Price per 100" only says what is counted.
            let is_each =
                said.per == Some(Per::Size(Size::PIECE)) && !text.contains(char::is_numeric) && is_a_price;
            measure = if is_each { measure } else { said.clone().within(&measure) };
        }
        // A row's currency is that of its price. A fee whose header names another is in that.
        let is_in_the_rows =
            is_a_price || field.kind.unit() == Some(Unit::Money) && measure.currency.is_none();
        let currency = is_in_the_rows.then(|| beside("currency")).flatten().map(|text| {
            match currency::is_known(&text) {
                true => text,
                false => Measure::of(&text).currency.unwrap_or(text),
            }
        });
        Ok(Setting { measure, currency })
    }

    fn date(&mut self, raw: &Raw, line: &Line, field: &Attribute) -> Result<Datum, String> {
        let text = self.layout.sheet.date_text(raw);
        if let Some(known) = self.dates.get(&text) {
            return known.clone();
        }
        // Planning systems write these for "no end".
        let is_open = is_no_quote(raw)
            || ["9999", "2999", "0000", "4712"].iter().any(|year| text.contains(year))
            || is_listed(&text, cells::NO_LIMIT);
        let datum = match PeriodName::of(&text, Some(Step::Day)) {
            Some(name @ PeriodName::Day(readings)) => {
                let cell = || format!("{}, row {}: {}", self.layout.label, line.number, quoted(&text));
                let order = self.day_order.or_else(|| PeriodName::order_of([name].into_iter()));
                let is_month_first = order.map_or_else(
                    || name.is_ambiguous() && self.dialogue.settle(&DATES, cell) == "month-first",
                    |order| order == DayOrder::MonthFirst,
                );
                readings[usize::from(is_month_first)]
                    .and_then(|day| day.in_year(day.year?))
                    .map(|date| Datum::Text(date.to_string().into()))
            }
            _ => (is_open && !field.is_required()).then_some(Datum::Blank),
        };
        let datum = datum.ok_or_else(|| format!("Must be a date such as 2027-01-04, not {}.", quoted(&text)));
        self.dates.insert(text, datum.clone());
        datum
    }

    /// The position of the name of a cell's period, which its header or its row has.
    fn period(&mut self, line: &Line, column: &Column) -> usize {
        let layout = self.layout;
        let text = |key: &str| line.get(layout.column(key)?).map(|raw| layout.sheet.date_text(raw));
        let own = match &column.implies {
            Some(("period", name)) => Some(name.clone()),
            _ => text("period").or_else(|| text("other_period")),
        };
        let step = || layout.column("period").and_then(|index| Step::mentioned(&layout.columns[index].name));
        let name = match (own, text("period_end"), text("year")) {
            (Some(first), Some(last), _) => format!("{first} – {last}"),
            (Some(own), None, Some(year)) => match PeriodName::of(&own, step()) {
                Some(PeriodName::Number(number, None)) => format!("FY{year} P{number}"),
                Some(PeriodName::Number(..) | PeriodName::WeekOfYear(_)) | None => format!("{own} {year}"),
                Some(PeriodName::Month(day)) if day.year.is_none() => format!("{own} {year}"),
                _ => own,
            },
            (own, ..) => own.unwrap_or_default(),
        };
        let count = self.periods.len();
        *self.periods.entry(name).or_insert(count)
    }
}
