//! Workbooks, CSV files and pasted cells on their way into the open scenario or a new one.
//!
//! [`preview`] is the whole of it: from the files and the answers so far to the scenario that they give,
//! what was read and left out, and what can or must still be answered.

mod changes;
mod doubts;
mod goals;
mod guess;
mod order;
mod periods;
mod preview;
mod products;
mod proposal;
mod remembered;
mod sheets;
mod shop_floor;
mod sources;
#[cfg(test)]
mod tests;

pub use doubts::DOUBTS;
pub use preview::{Choices, Outcome, Preview, SheetPreview, Target};
pub use sources::Source;

use super::Refusal;
use super::dialogue::{Dialogue, topic};
use super::number::Decimal;
use super::tables::{CellReader, Draft, Exchange};
use crate::fuzzy::{Curve, Goal, Goals};
use crate::network::Network;
use crate::scenario::{Fault, Place, Plant, Scenario, Table};
use periods::{Lists, Subject};
use proposal::{Proposal, Purpose};
use sources::Sheet;
use std::sync::Arc;

pub fn preview(open: &Scenario, sources: &[Source], choices: &Choices) -> Preview {
    let mut dialogue = Dialogue { answers: &choices.answers, ..Dialogue::default() };
    let sheets = sources::sheets(sources, &mut dialogue);
    let proposal = Proposal::new(&sheets, &open.plant, choices, &mut dialogue);
    // A whole scenario must open as it was saved, whatever was once said about another list.
    let answers = [remembered::read(&choices.remembered), choices.answers.clone()].concat();
    dialogue.answers = if proposal.is_template { &choices.answers } else { &answers };
    let name = sources.first().and_then(|source| source.name.rsplit_once('.'));
    let import = Import { open, sheets: &sheets, proposal: &proposal, name: name.map(|split| split.0) };
    let mut reading = import.read(None, dialogue.clone());
    // With no currency stated, the plant's is the one that its prices are in.
    if let Some(currency) = reading.reader.exchange.prevailing().filter(|_| !reading.states_currency) {
        reading = import.read(Some(currency), dialogue);
    }
    import.conclude(reading, remembered::write(&answers))
}

struct Import<'a> {
    open: &'a Scenario,
    sheets: &'a [Sheet],
    proposal: &'a Proposal,
    /// For a new plant, from its file's.
    name: Option<&'a str>,
}

struct Reading<'a> {
    draft: Draft,
    goals: Goals,
    reader: CellReader,
    dialogue: Dialogue<'a>,
    previews: Vec<SheetPreview>,
    lists: Lists,
    states_currency: bool,
}

impl<'a> Import<'a> {
    fn with_purpose(&self, purpose: Purpose) -> impl Iterator<Item = &'a Sheet> {
        self.sheets
            .iter()
            .zip(&self.proposal.purposes)
            .filter(move |sheet| *sheet.1 == purpose)
            .map(|sheet| sheet.0)
    }

    /// The fields that sheets give by period, each once.
    fn subjects(&self) -> Vec<Subject> {
        let mut subjects = Vec::new();
        for purpose in &self.proposal.purposes {
            if let Purpose::ByPeriod(subject) = *purpose
                && !subjects.contains(&subject)
            {
                subjects.push(subject);
            }
        }
        subjects
    }

    fn read(&self, currency: Option<&str>, dialogue: Dialogue<'a>) -> Reading<'a> {
        let is_new = self.proposal.is_new;
        let (plant, goals) = match is_new {
            true => (Plant::default(), Goals::from_fn(|_| Curve::missing())),
            false => (Plant::clone(&self.open.plant), self.open.goals.clone()),
        };
        let exchange = Exchange::new(&plant.order.currency, &dialogue);
        let reader = CellReader {
            decimal: Decimal::Unknown,
            in_percent: None,
            exchange,
            dates: Default::default(),
            conversions: Default::default(),
        };
        let has_bill =
            !plant.bill.is_empty() || self.with_purpose(Purpose::Table(Table::Bill)).next().is_some();
        let draft = Draft { plant, is_new, has_bill, ..Draft::default() };
        let mut reading = Reading {
            draft,
            goals,
            reader,
            dialogue,
            previews: Vec::new(),
            lists: Lists::default(),
            states_currency: !is_new,
        };
        reading.reader.decimal = self.decimal_mark(0, &reading.dialogue);
        if is_new {
            self.read_order(currency, &mut reading);
            self.with_purpose(Purpose::Goals)
                .take(1)
                .for_each(|sheet| goals::read(&sheet.grid, &mut reading));
        }
        if reading.draft.plant.order.currency.trim().is_empty() {
            (reading.reader.exchange.home, reading.states_currency) =
                (currency.unwrap_or_default().into(), false);
        }
        self.read_tables(&mut reading);
        reading
    }

    fn conclude(&self, reading: Reading, remembered: String) -> Preview {
        let Reading { mut draft, mut goals, reader, mut dialogue, previews, lists, .. } = reading;
        let Proposal { is_new, is_template, .. } = *self.proposal;
        let tables: Vec<Table> = Table::LISTS
            .into_iter()
            .filter(|&table| self.with_purpose(Purpose::Table(table)).next().is_some())
            .collect();
        let first = Table::LISTS
            .into_iter()
            .find(|&table| self.proposal.purposes.iter().any(|own| own.list() == Some(table)));
        reader.exchange.ask_for_rates(&mut dialogue);
        if !is_template && first.is_some() && !draft.unread.contains(&Table::Order) {
            products::complete(&mut draft, &mut dialogue);
        }
        shop_floor::complete(&mut draft, &tables, is_template, &mut dialogue);
        if is_new && !is_template && goals.lack_a_curve() {
            let options = [("balance", "cost, CO₂ and time in balance"), ("cost", "the least cost")];
            if dialogue.choose(topic::AIM, "Plan for", &options, true) == "cost" {
                Goal::ALL.into_iter().for_each(|goal| goals.operator.off[goal] = goal != Goal::Cost);
            }
        }
        let options = [("keep", "keep"), ("remove", "remove")];
        let removes = !is_new
            && first.is_some()
            && dialogue.choose(topic::OTHER_ROWS, "Other rows of the table", &options, false) == "remove";
        for subject in self.subjects().into_iter().filter(|_| !is_new) {
            lists.settle_others(subject, removes, &mut draft, &mut dialogue);
        }
        if !is_new && draft.plant.has_calendar() && !self.open.plant.has_calendar() {
            dialogue.warnings.push("Capacities, minimums and maximums now hold for each period, and the goals’ curves for all periods together.".into());
        }
        let mut scenario = Scenario { plant: Arc::new(std::mem::take(&mut draft.plant)), goals };
        if first.is_some() && !draft.unread.contains(&Table::Order) {
            dialogue.causes.extend(mistakes(&scenario, &draft, &tables));
        }
        let is_unfinished = is_template && draft.unread.is_empty() && !dialogue.causes.is_empty();
        let unfinished = is_unfinished.then(|| scenario.clone());
        let outcome = if let Some(table) = first.filter(|_| dialogue.causes.is_empty()) {
            let (summary, changes) = match is_new {
                true => (changes::contents(&scenario.plant), None),
                false => changes::apply(
                    &self.open.plant,
                    Arc::make_mut(&mut scenario.plant),
                    &draft,
                    &tables,
                    removes,
                    &mut dialogue,
                ),
            };
            Ok(Outcome { scenario, table, summary, changes, remembered })
        } else {
            Err(Refusal::listing(dialogue.causes.into_iter()))
        };
        let [notes, warnings] =
            [dialogue.notes, dialogue.warnings].map(|list| Refusal::listing(list.into_iter()).0);
        Preview {
            is_new,
            is_template,
            questions: dialogue.questions,
            sheets: previews,
            notes,
            warnings,
            outcome,
            unfinished,
        }
    }
}

/// What validation finds, but for what is named already or merely follows from that. The mistakes that
/// the open scenario has elsewhere are not the import's.
fn mistakes(scenario: &Scenario, draft: &Draft, tables: &[Table]) -> Vec<String> {
    let origin = |place: Place| match place {
        Place::Cell(cell) => draft.origins.get(&(cell.table, cell.row)).map(|origin| (cell.table, origin)),
        Place::Row(table, row) => draft.origins.get(&(table, row)).map(|origin| (table, origin)),
        _ => None,
    };
    let follows = |place: Place| match place {
        Place::Table(table) => draft.unread.contains(&table),
        Place::Cell(cell) => cell.described().kind.tables().iter().any(|other| draft.unread.contains(other)),
        _ => false,
    };
    let is_own = |fault: &Fault| {
        let is_imported = draft.is_new
            || origin(fault.place).is_some()
            || tables.iter().any(|&table| fault.place == Place::Table(table));
        is_imported && !draft.faulty.contains(&fault.place) && !follows(fault.place)
    };
    let faults =
        if draft.is_new { scenario.validate().err() } else { Network::new(scenario.plant.clone()).err() };
    let named = |fault: Fault| match origin(fault.place) {
        Some((table, (sheet, line))) => {
            fault.in_sheet(&scenario.plant, &|_, _| *line).replacen(table.title(), sheet, 1)
        }
        None if matches!(fault.place, Place::Cell(cell) if cell.table == Table::Order) => {
            format!("Order, {}", fault.on_page(&scenario.plant))
        }
        None => fault.on_page(&scenario.plant),
    };
    faults.into_iter().flatten().filter(is_own).map(named).collect()
}
