//! Reads one sheet by period, entry by entry, and says what it has left out or assumed.

use super::calendar::Calendar;
use super::columns::{PeriodSheet, Role};
use super::items::Rows;
use super::lines::Entry;
use super::lists::{List, Lists};
use super::spans::Span;
use super::timeline::Timeline;
use crate::formats::dialogue::{self, Dialogue, some_of, topic};
use crate::formats::tables::{CellReader, Draft, Measure};
use crate::scenario::{Cell, Material, Table};
use crate::text::quoted;
use std::collections::{BTreeMap, HashMap, HashSet};

/// What the other sheets of an import say.
pub struct Surroundings<'a> {
    pub is_template: bool,
    /// Whether a sheet that is read as this table has this text.
    pub names: &'a dyn Fn(Table, &str) -> bool,
}

/// One sheet while it is read.
pub struct Reading<'r, 'd> {
    pub sheet: &'r PeriodSheet<'r>,
    pub name: &'r str,
    pub around: &'r Surroundings<'r>,
    pub draft: &'r mut Draft,
    pub reader: &'r mut CellReader,
    pub dialogue: &'r mut Dialogue<'d>,
    /// The subject's table first.
    pub rows: Vec<Rows>,
    /// Whether a supplier offers a component as recycled material alone.
    pub is_recycled: HashMap<(String, String), bool>,
    pub measure: Measure,
    /// The lines to mention, by what is said of them.
    pub mentions: BTreeMap<&'static str, Vec<usize>>,
    pub added: BTreeMap<Table, Vec<String>>,
}

impl PeriodSheet<'_> {
    /// With no calendar, only its names are entered, so that other sheets find them.
    pub fn read_into(
        &self,
        calendar: Option<&Calendar>,
        lists: &mut Lists,
        around: &Surroundings,
        draft: &mut Draft,
        reader: &mut CellReader,
        dialogue: &mut Dialogue,
    ) {
        let (name, doubts) = (self.shape.grid.name.as_str(), self.doubts());
        dialogue.causes.extend(
            self.shape.grid.faults.iter().map(|fault| format!("{name}: {fault}")).chain(doubts.clone()),
        );
        let entries = self.entries(&draft.plant, dialogue);
        self.mention_unread_columns(dialogue);
        let (measure, caption) = self.measure().filter(|_| !around.is_template).unzip();
        dialogue.notes.extend(
            caption.map(|caption| {
                format!("{name}: {} is taken to give the unit of every row.", quoted(&caption))
            }),
        );
        let tables = self.subject.tables().take(if around.is_template { 1 } else { usize::MAX });
        let rows = tables.map(|table| Rows::new(self, table, &draft.plant)).collect();
        let mut is_recycled = HashMap::new();
        for offer in draft.plant.offers.iter().filter(|_| self.column(Role::Supplier).is_some()) {
            *is_recycled.entry((offer.component.clone(), offer.supplier.to_lowercase())).or_insert(true) &=
                offer.material() == Material::Recycled;
        }
        let (measure, mentions, added) = (measure.unwrap_or_default(), BTreeMap::new(), BTreeMap::new());
        let mut reading = Reading {
            sheet: self,
            name,
            around,
            draft,
            reader,
            dialogue,
            rows,
            is_recycled,
            measure,
            mentions,
            added,
        };
        match calendar.filter(|_| doubts.is_empty()) {
            Some(calendar) => reading.read(&entries, calendar, lists),
            None => entries.iter().for_each(|entry| drop(reading.cell_of(entry))),
        }
        reading.sum_up();
    }
}

impl Reading<'_, '_> {
    pub fn mention(&mut self, what: &'static str, line: usize) {
        let lines = self.mentions.entry(what).or_default();
        lines.extend((lines.last() != Some(&line)).then_some(line));
    }

    fn read(&mut self, entries: &[Entry], calendar: &Calendar, lists: &mut Lists) {
        let (sheet, name, periods) = (self.sheet, self.name, calendar.periods);
        let prefers_dates = calendar.start.is_some() && !self.around.is_template;
        let spans = Timeline::new(sheet, calendar.start, prefers_dates, self.dialogue).spans(
            calendar,
            name,
            self.dialogue,
        );
        if let Some(cause) = fault_of_header(sheet, &spans) {
            return self.dialogue.causes.push(format!("{name}: {cause}"));
        }
        let (mut own, mut faults) = (BTreeMap::<Cell, (usize, List)>::new(), Vec::new());
        let mut seen = HashSet::new();
        for entry in entries {
            let line = entry.line.number;
            self.reader.exchange.place = (name.into(), line);
            let read = self.cell_of(entry).and_then(|cell| {
                let Some(cell) = cell else { return Ok(()) };
                self.read_beside(cell, entry)?;
                let mut list = own.get(&cell).map_or(vec![None; periods], |own| own.1.clone());
                if own.contains_key(&cell) && !sheet.shape.across.is_empty() && sheet.subject.is_a_flow() {
                    self.mention("Added to an earlier row of the same name", line);
                }
                for &(period, raw) in &entry.values {
                    let shown = period.ok_or("The date or the period is missing.")?.shown();
                    let Some(span) = spans.get(&shown).cloned().transpose()?.flatten() else { continue };
                    let value = self
                        .value(cell, entry, raw)
                        .map_err(|cause| format!("{}: {cause}", quoted(&shown)))?;
                    let Some(value) = value else { return Ok(()) };
                    // The capacities of days add up to that of their week.
                    let adds_up = sheet.subject.is_a_flow()
                        || sheet.subject.is_a_capacity() && seen.insert((cell, span.from.to_bits()));
                    for (period, part) in self.place(value, (&shown, span), line, periods) {
                        list[period] = Some(match (list[period], part) {
                            (Some(Some(before)), Some(part)) if adds_up => Some(before + part),
                            (Some(before), _) if sheet.subject.is_a_flow() => before.or(part),
                            (Some(_), _) if adds_up => None,
                            (Some(before), _) if before != part => {
                                return Err(format!("Period {} has another value already.", period + 1));
                            }
                            _ => part,
                        });
                    }
                }
                own.entry(cell).or_insert((line, Vec::new())).1 = list;
                Ok(())
            });
            faults.extend(read.err().map(|cause| (line, cause)));
        }
        let options = [("ask", "stop at them"), ("skip", "leave them out")];
        if !faults.is_empty()
            && self.dialogue.choose(topic::FAULTY_ROWS, "Rows with mistakes", &options, true) == "skip"
        {
            faults.drain(..).for_each(|fault| self.mention("Left out for mistakes", fault.0));
        }
        self.dialogue
            .causes
            .extend(faults.iter().map(|(line, cause)| format!("{name}, row {line}: {cause}")));
        // An empty cell of a grid says as much as a 0.
        let covered = spans
            .values()
            .flatten()
            .flatten()
            .filter_map(|span| span.period)
            .filter(|_| sheet.subject.is_a_flow());
        for period in covered
            .filter_map(|period| usize::try_from(period).ok())
            .filter(|&period| period < periods && sheet.is_a_grid())
        {
            own.values_mut().for_each(|own| _ = own.1[period].get_or_insert(None));
        }
        self.enter(own, lists);
    }

    fn sum_up(self) {
        let Self { name, mentions, added, reader, dialogue, .. } = self;
        for (table, names) in added {
            dialogue.warnings.push(format!("{name}: Added to the {}: {}.", table.key(), some_of(names)));
        }
        dialogue.warnings.extend(
            mentions.iter().map(|(what, lines)| format!("{name}: {what}: {}.", dialogue::rows(lines))),
        );
        reader.note_conversions(name, dialogue);
    }
}

/// What is wrong with the periods across a sheet, for all its rows at once.
fn fault_of_header(
    sheet: &PeriodSheet,
    spans: &HashMap<String, Result<Option<Span>, String>>,
) -> Option<String> {
    let mut seen = HashSet::new();
    sheet.with_role(Role::OfPeriod).map(|column| &sheet.columns[column].name).find_map(|header| {
        match spans.get(header)? {
            Err(cause) => Some(cause.clone()),
            Ok(span) => (!seen.insert(span.as_ref()?.from.to_bits()))
                .then(|| format!("There are two columns for {}. Remove one.", quoted(header))),
        }
    })
}
