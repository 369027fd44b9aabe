//! The way from the sheets' columns to a draft of the scenario.

use super::calendar::{self, Timing};
use super::columns::{Context, Layout, Trust, question_about};
use super::dialogue::{Dialogue, Weight, topic};
use super::facts::{Exchange, Facts, Horizon, Spelling, Units};
use super::items::{self, Items};
use super::scenario::{Draft, Earlier, Writer, goals, order};
use super::subject::Subject::{self, List};
use super::{Import, Preview, SheetPreview};
use crate::formats::grid::{Line, Raw};
use crate::formats::orders;
use crate::fuzzy::Goals;
use crate::scenario::{Imported, Plant, Table, read_date};
use crate::text::{self, quoted};
use std::collections::BTreeSet;

const ROWS_SHOWN: usize = 4;
const CHARS_SHOWN: usize = 30;

/// What the stages have made of the sheets.
pub struct Reading<'a> {
    pub draft: Draft<'a>,
    pub goals: Goals,
    /// The open plant, with its calendar moved on.
    pub before: Plant,
    /// Without its answers, and without the earlier imports.
    pub record: Imported,
    pub sheets: Vec<SheetPreview>,
}

impl Import<'_> {
    pub(super) fn read(&self, mut dialogue: Dialogue) -> Preview {
        self.proposal.tell(self.sheets, &mut dialogue);
        let mut unread = BTreeSet::new();
        let (mut plant, mut goals) = (Plant::clone(&self.open.plant), self.open.goals.clone());
        // The headers need the order's currency, and the order's numbers need the decimal mark of the rows.
        let mut with_currency = Plant { order: plant.order.clone(), ..Plant::default() };
        if self.is_new {
            order::read(
                self,
                &mut with_currency,
                &mut goals.clone(),
                &Spelling::of(&[], &dialogue),
                &mut dialogue.clone(),
            );
        }
        let layouts = self.layouts(&with_currency.order.currency, &mut dialogue);
        let spelling = Spelling::of(&layouts, &dialogue);
        let order = match self.is_new {
            true => order::read(self, &mut plant, &mut goals, &spelling, &mut dialogue),
            false => order::OrderRead::default(),
        };
        let mut all = Vec::new();
        for layout in &layouts {
            (self.progress)(format!("Reading the rows of {}…", quoted(&layout.label)));
            let causes = dialogue.causes.len();
            all.push(Facts::read(layout, &spelling, &plant.order.currency, &mut dialogue));
            unread.extend(
                (dialogue.causes.len() > causes || !layout.sheet.grid.faults.is_empty())
                    .then_some(layout.subject.table()),
            );
        }
        let sheets = self.sheet_previews(&all);
        (self.progress)("Sorting out what counts…".into());
        let states_currency =
            !plant.order.currency.trim().is_empty() && (!self.is_new || order.states_currency);
        let mut exchange = settle_currency(&mut all, &mut plant, states_currency, &mut dialogue);
        if let Some(sheet) = self.sheet_of(Subject::Goals) {
            goals::read(
                sheet,
                &mut goals,
                &mut spelling.reader(sheet.file, &exchange.home),
                &mut exchange,
                &mut dialogue,
            );
        }
        items::name_items_by_codes(&mut all);
        items::unify_names(&mut all, &plant, &mut dialogue);
        all.iter_mut().for_each(|facts| facts.filter(&mut dialogue));
        let today = read_date(&self.choices.today);
        let spans = calendar::settle(
            &all,
            &mut plant,
            Timing { today, is_a_refresh: self.is_a_refresh },
            &mut dialogue,
        );
        unread.extend(
            (spans.is_none() && all.iter().any(|facts| facts.subject.is_by_period() && !facts.is_own()))
                .then_some(Table::Order),
        );
        let horizon = calendar::horizon(&plant, today.unwrap_or_else(orders::today));
        let items = self.settle_items(&mut all, &plant, &horizon, &mut dialogue);
        let units = self.convert_and_add_up(&mut all, &plant, &horizon, &mut exchange, &mut dialogue);
        (self.progress)("Writing the scenario…".into());
        let earlier = self
            .is_a_refresh
            .then(|| Earlier::new(&plant, &self.open.plant.order.start_date, self.kept, &self.come_again));
        let options = [("keep", "keep"), ("remove", "remove")];
        let removes_others = !self.is_new
            && !all.is_empty()
            && dialogue.choose(topic::OTHER_ROWS, "Other rows of the table", &options, Weight::Setting)
                == "remove";
        let mut draft = Draft::new(plant.clone(), self.is_new);
        (draft.faulty, draft.unread) = (order.faulty, unread);
        let mut draft = Writer {
            draft,
            spans: spans.as_deref(),
            all: &all,
            items: &items,
            earlier: earlier.as_ref(),
            removes_others,
            dialogue: &mut dialogue,
        }
        .write();
        let kept_sheet = |layout: &Layout| {
            super::mapping::sheet_to_keep(
                layout.sheet,
                &layout.label,
                self.files[layout.sheet.file].name,
                layout.subject,
            )
        };
        let kept_sheets =
            layouts.iter().filter(|layout| layout.context.trust == Trust::Guessed).map(kept_sheet).collect();
        let sources = if self.proposal.trust == Trust::Own { Vec::new() } else { draft.sources() };
        if let Some(earlier) = &earlier {
            earlier.merge(
                &mut draft,
                all.iter().any(|facts| facts.subject == super::subject::PURCHASES),
                &mut dialogue,
            );
        }
        let record = Imported { answers: Vec::new(), units: units.to_keep(), sheets: kept_sheets, sources };
        for part in draft.plant.components.iter_mut().filter(|part| part.ordered_in.is_none()) {
            part.ordered_in = record.units.get(&part.name).cloned();
        }
        self.conclude(Reading { draft, goals, before: plant, record, sheets }, dialogue)
    }

    pub(super) fn sheet_of(&self, subject: Subject) -> Option<&super::records::Sheet<'_>> {
        self.proposal.subjects.iter().position(|own| *own == Some(subject)).map(|index| &self.sheets[index])
    }

    fn layouts<'a>(&'a self, currency: &'a str, dialogue: &mut Dialogue) -> Vec<Layout<'a>> {
        let context = Context { currency, ..self.proposal.context(&self.open.plant) };
        let is_remembered = |topic: &str| {
            self.remembered.iter().any(|own| own.0 == topic)
                && self.choices.answers.iter().all(|own| own.0 != topic)
        };
        let mut layouts = Vec::new();
        for (sheet, subject) in self.sheets.iter().zip(&self.proposal.subjects) {
            let Some(subject) = subject.filter(|subject| !matches!(subject, Subject::Order | Subject::Goals))
            else {
                continue;
            };
            let mut layout = Layout::new(sheet, subject, context, dialogue);
            let misfits = layout.misfits(is_remembered);
            if !misfits.is_empty() {
                misfits.iter().for_each(|misfit| dialogue.forget(&misfit.0));
                layout = Layout::new(sheet, subject, context, dialogue);
                misfits.into_iter().for_each(|(topic, question)| layout.doubt(&topic, question));
            }
            // A lone list is known by its table.
            if self.sheets.len() == 1 && context.trust == Trust::Aimed && !subject.is_by_period() {
                layout.label = subject.title();
            }
            layout.finish(dialogue);
            layouts.push(layout);
        }
        layouts
    }

    fn settle_items(
        &self,
        all: &mut Vec<Facts>,
        plant: &Plant,
        horizon: &Horizon,
        dialogue: &mut Dialogue,
    ) -> Items {
        let demanded = items::in_demand(all, plant);
        for facts in all.iter_mut() {
            facts.filter_by_validity(horizon, dialogue);
            if facts.subject == List(Table::Bill) {
                facts.resolve_levels(&|name| demanded.contains(name), dialogue);
            }
            facts.drop_left_out();
        }
        Items::settle(all, plant, self.is_new || self.is_a_refresh, dialogue)
    }

    fn convert_and_add_up(
        &self,
        all: &mut [Facts],
        plant: &Plant,
        horizon: &Horizon,
        exchange: &mut Exchange,
        dialogue: &mut Dialogue,
    ) -> Units {
        let open: BTreeSet<String> =
            (0..self.open.plant.components.len()).map(|row| plant.row_name(Table::Components, row)).collect();
        let earlier = Some(&self.kept.units).filter(|_| !self.kept.sheets.is_empty());
        let mut units = Units::new(all, earlier, &|item| open.contains(item), &plant.order);
        for facts in all {
            units.convert(facts, dialogue);
            exchange.convert_all(facts, dialogue);
            facts.add_up(horizon, dialogue);
            facts.report_faults(dialogue);
        }
        units
    }

    fn sheet_previews(&self, all: &[Facts]) -> Vec<SheetPreview> {
        let shown = |raw: Option<&Raw>| match raw {
            Some(Raw::Labelled(number, label)) => text::money(*number, label),
            _ => text::shortened(&raw.map(Raw::shown).unwrap_or_default(), CHARS_SHOWN),
        };
        let mut previews = Vec::new();
        for (sheet, &subject) in self
            .sheets
            .iter()
            .zip(&self.proposal.subjects)
            .filter(|sheet| !matches!(sheet.1, Some(Subject::Order | Subject::Goals)))
        {
            let mut preview = SheetPreview {
                name: sheet.name().into(),
                questions: vec![question_about(sheet, subject)],
                ..SheetPreview::default()
            };
            if let Some(Facts { layout, questions, .. }) =
                all.iter().find(|facts| facts.layout.sheet.index == sheet.index)
            {
                let columns = || {
                    (0..layout.columns.len())
                        .filter(|&index| layout.columns[index].has_header || !sheet.is_empty(index))
                };
                let row = |line: &Line| columns().map(|index| shown(line.get(index))).collect();
                preview.questions.extend_from_slice(questions);
                preview.columns = columns().map(|index| layout.question(index)).collect();
                preview.rows = sheet.lines().iter().take(ROWS_SHOWN).map(row).collect();
            }
            previews.push(preview);
        }
        previews.sort_by_key(|preview| preview.columns.is_empty());
        previews
    }
}

/// With none stated, the plant's is the one that its prices are in.
fn settle_currency(
    all: &mut [Facts],
    plant: &mut Plant,
    is_stated: bool,
    dialogue: &mut Dialogue,
) -> Exchange {
    Exchange::mark_by_supplier(all);
    if let Some(mark) = Exchange::new(&plant.order.currency).prevailing(all).filter(|_| !is_stated) {
        dialogue.notes.push(format!("The plant’s currency is {mark}, as its prices are."));
        plant.order.currency = mark.to_string();
        dialogue.propose(&topic::value("", "currency"), &mark);
    }
    Exchange::new(&plant.order.currency)
}
