//! From a draft and all that was said about it to the preview.

use super::columns::Trust;
use super::dialogue::{Dialogue, Question, Rows, Weight, topic};
use super::facts::Spelling;
use super::stages::Reading;
use super::{Import, Manner, Outcome, Preview, mapping, remembered, scenario};
use crate::formats::Refusal;
use crate::fuzzy::Goal;
use crate::scenario::{Imported, Scenario, Table};

impl Import<'_> {
    pub(super) fn conclude(
        &self,
        Reading { mut draft, mut goals, before, record, sheets }: Reading,
        mut dialogue: Dialogue,
    ) -> Preview {
        let (is_template, table) = (self.proposal.trust == Trust::Own, self.proposal.first_table());
        if self.is_new && !is_template && goals.lack_a_curve() {
            let options = [("balance", "cost, CO₂ and time in balance"), ("cost", "the least cost")];
            if dialogue.choose(topic::AIM, "Plan for", &options, Weight::Choice) == "cost" {
                Goal::ALL.into_iter().for_each(|goal| goals.operator.off[goal] = goal != Goal::Cost);
            }
        }
        if !self.is_new && draft.plant.has_calendar() && !self.open.plant.has_calendar() {
            dialogue.warnings.push("Capacities, minimums and maximums now hold for each period, and the goals’ curves for all periods together.".into());
        }
        let totals = scenario::totals(&draft);
        let changed =
            (!self.is_new).then(|| scenario::changes(&self.open.plant, &before, &draft, &mut dialogue));
        draft.remove_rows();
        let target = self.open.target.clone();
        let mut scenario = Scenario { target, ..Scenario::new(std::mem::take(&mut draft.plant), goals) };
        // Last week's orders were taken off the curves when they were placed, and the new week has its own to come.
        let has_moved =
            self.is_a_refresh && scenario.plant.order.start_date != self.open.plant.order.start_date;
        if let Some([cost, co2]) =
            has_moved.then(|| Some(self.open.validate().ok()?.placed_since_the_start())).flatten()
        {
            scenario.move_totals(cost, co2);
        }
        if table.is_some() && !draft.unread.contains(&Table::Order) {
            dialogue.causes.extend(draft.mistakes(&scenario));
        }
        let unfinished =
            (is_template && draft.unread.is_empty() && !dialogue.causes.is_empty()).then(|| scenario.clone());
        if !sheets.is_empty() {
            Spelling::offer_settings(&mut dialogue);
        }
        self.settle_open_questions(&mut dialogue);
        let Dialogue { questions, mut notes, noted_rows, warnings, left_out, causes, .. } = dialogue;
        let in_words =
            |start: &str, rows: &Rows| format!("{}: {start}{}: {}.", rows.sheet, rows.what, rows.numbers());
        notes.extend(noted_rows.iter().map(|rows| in_words("", rows)));
        let listed = |sentences: Vec<String>| Refusal::listing(sentences.into_iter()).0;
        let mut preview = Preview {
            is_new: self.is_new,
            is_template,
            is_a_refresh: self.is_a_refresh,
            totals,
            left_out: listed(left_out.iter().map(|rows| in_words("Left out ", rows)).collect()),
            questions,
            sheets,
            notes: listed(notes),
            warnings: listed(warnings),
            outcome: Err(Refusal(listed(causes))),
            unfinished,
        };
        if let Some(table) =
            table.filter(|_| preview.outcome.as_ref().is_err_and(|refusal| refusal.0.is_empty()))
        {
            scenario.imported = Some(self.record(record, &preview).into());
            let (summary, changes) = changed.unwrap_or_else(|| (scenario::contents(&scenario.plant), None));
            let remembered = remembered::write(
                &[remembered::read(&self.choices.remembered), self.choices.answers.clone()].concat(),
            );
            preview.outcome = Ok(Outcome { scenario, table, summary, changes, remembered });
        }
        preview
    }

    fn settle_open_questions(&self, dialogue: &mut Dialogue) {
        let mut causes = Vec::new();
        for question in dialogue.questions.iter().filter(|question| question.is_open()) {
            match self.choices.manner {
                _ if question.answer.is_empty() => causes.push(question.in_words()),
                Manner::Page => {}
                Manner::Script if question.weight < Weight::FirmDoubt => dialogue.warnings.push(format!(
                    "{} Taken as: {}.",
                    question.in_words(),
                    question.answer_in_words()
                )),
                Manner::Script | Manner::Strict => causes.push(question.in_words()),
            }
        }
        // What was answered in an earlier week can be changed, and is not asked again.
        let is_settled = |question: &&mut Question| {
            question.weight >= Weight::Doubt
                && question.is_answered
                && self.choices.answers.iter().all(|given| given.0 != question.topic)
        };
        dialogue
            .questions
            .iter_mut()
            .filter(is_settled)
            .for_each(|question| question.weight = Weight::Setting);
        // The mistakes may only follow from a default.
        dialogue.causes.splice(..0, causes);
    }

    /// What is brought for one table is not expected again.
    fn record(&self, record: Imported, preview: &Preview) -> Imported {
        let is_given = |question: &Question| {
            let fits_any_sheet = |key: &str| topic::value("", key.rsplit('/').next().unwrap_or(key));
            self.choices.answers.iter().any(|given| {
                given.0 == question.topic
                    || question.topic.starts_with(topic::VALUE) && given.0 == fits_any_sheet(&question.topic)
            })
        };
        let is_settled = |question: &&Question| {
            is_given(question) || question.is_open() && self.choices.manner == Manner::Page
        };
        let answers = mapping::answers_to_keep(
            preview.all_questions().filter(|_| self.proposal.trust == Trust::Guessed).filter(is_settled),
        );
        mapping::merged(Imported { answers, ..record }, self.kept, &self.come_again)
    }
}
