//! Workbooks and tables on the command line, where options answer what the page would ask.

use super::arguments::ImportOptions;
use super::output;
use crate::formats::Refusal;
use crate::formats::dialogue::{Question, topic};
use crate::formats::import::{self, Choices, DOUBTS, Outcome, Preview, Source, Target};
use crate::formats::tables::rate_topic;
use crate::report::sheets::Entry;
use crate::scenario::{Scenario, Table};
use crate::text;
use std::path::Path;

const CHANGES_SHOWN: usize = 20;

/// An option as it was typed, and the answer that it gives under each of its topics.
struct Answer {
    option: String,
    topics: Vec<String>,
    value: String,
    is_used: bool,
}

#[derive(Default)]
pub struct Importer {
    answers: Vec<Answer>,
}

impl Importer {
    pub fn new(options: &ImportOptions) -> Self {
        let mut answers = Vec::new();
        let mut add = |option: String, topics: Vec<String>, value: &str| {
            answers.push(Answer { option, topics, value: value.into(), is_used: false })
        };
        for (header, field) in &options.column {
            add(
                format!("--column {header}={field}"),
                Table::LISTS.map(|table| topic::column(table, header)).into(),
                field,
            );
        }
        for (field, value) in &options.set {
            add(format!("--set {field}={value}"), vec![topic::value("", field)], value);
        }
        for (currency, rate) in &options.rate {
            add(format!("--rate {currency}={rate}"), vec![rate_topic(currency)], rate);
        }
        for (sheet, table) in &options.table {
            add(format!("--table {sheet}={table}"), vec![topic::table(sheet)], table);
        }
        for (doubt, answer) in &options.answer {
            add(format!("--answer {doubt}={answer}"), vec![doubt.clone()], answer);
        }
        let settings = [
            ("--sheet", topic::SHEET, &options.sheet),
            ("--encoding", topic::ENCODING, &options.encoding),
            ("--decimal", topic::DECIMAL, &options.decimal),
            ("--bare-rates", topic::PERCENT, &options.bare_rates),
            ("--unknown-names", topic::UNKNOWN_NAMES, &options.unknown_names),
        ];
        for (option, topic, value) in settings {
            value.iter().for_each(|value| add(option.into(), vec![topic.into()], value));
        }
        Self { answers }
    }

    /// Says on standard error what was read, changed and left out. A scenario that is read whole needs no word.
    pub fn read(
        &mut self,
        open: &Scenario,
        target: Target,
        file: &str,
        bytes: &[u8],
    ) -> Result<Scenario, Refusal> {
        let pairs = self
            .answers
            .iter()
            .flat_map(|answer| answer.topics.iter().map(|topic| (topic.clone(), answer.value.clone())));
        let name = Path::new(file).file_name().map_or(file.into(), |name| name.to_string_lossy());
        let choices = Choices { target, answers: pairs.collect(), ..Choices::default() };
        let preview = import::preview(open, &[Source { name: &name, bytes }], &choices);
        self.mark_used(&preview);
        let note = |sentence: &str| output::note(&format!("{file}: {sentence}"));
        preview.warnings.iter().for_each(|warning| output::warning(&format!("{file}: {warning}")));
        let hints = hints(&preview);
        let Outcome { scenario, summary, changes, .. } =
            preview.outcome.map_err(|refusal| Refusal([refusal.0, hints].concat()))?;
        preview.notes.iter().for_each(|sentence| note(sentence));
        if !(preview.is_template && preview.notes.is_empty() && preview.warnings.is_empty()) {
            note(&summary);
        }
        let changes = changes.map(|sheet| sheet.rows).unwrap_or_default();
        changes.iter().take(CHANGES_SHOWN).for_each(|row| note(&change(row)));
        if changes.len() > CHANGES_SHOWN {
            note(&format!("There are {} more changes.", text::whole((changes.len() - CHANGES_SHOWN) as f64)));
        }
        Ok(scenario)
    }

    fn mark_used(&mut self, preview: &Preview) {
        for Answer { topics, value, is_used, .. } in &mut self.answers {
            let is_taken = |question: &Question| match topics[0].strip_prefix(topic::VALUE) {
                Some(field) => question.topic.starts_with(topic::VALUE) && question.topic.ends_with(field),
                None => {
                    topics.contains(&question.topic)
                        && (question.answer == *value
                            || ![topic::COLUMN, topic::TABLE]
                                .iter()
                                .any(|start| question.topic.starts_with(start)))
                }
            };
            let is_of_order =
                |key: &str| preview.is_new && Table::Order.column(key.trim_start_matches('/')).is_some();
            *is_used |= preview.all_questions().any(is_taken)
                || topics[0].strip_prefix(topic::VALUE).is_some_and(is_of_order);
        }
    }

    /// A column or a field that no file has is a slip, and the result would not be what was asked for.
    pub fn check_all_used(&self) -> Result<(), Refusal> {
        let is_a_slip = |answer: &&Answer| {
            !answer.is_used
                && [topic::COLUMN, topic::VALUE, topic::TABLE]
                    .iter()
                    .any(|start| answer.topics[0].starts_with(start))
        };
        let slips = self.answers.iter().filter(is_a_slip);
        let causes: Vec<String> = slips
            .map(|answer| {
                let what = if answer.topics[0].starts_with(topic::TABLE) {
                    "sheet and table"
                } else {
                    "column or missing field"
                };
                format!("{}: It fits no {what} of the files.", answer.option)
            })
            .collect();
        if causes.is_empty() { Ok(()) } else { Err(Refusal(causes)) }
    }
}

pub fn doubt_and_answer(text: &str) -> Result<(String, String), String> {
    let all = || DOUBTS.iter().flat_map(|doubt| doubt.options.map(|option| (doubt.topic, option.0)));
    let found = all().find(|&pair| text.split_once('=') == Some(pair));
    found.map(|(doubt, answer)| (doubt.into(), answer.into())).ok_or_else(|| {
        let written =
            DOUBTS.map(|doubt| format!("{}={}", doubt.topic, doubt.options.map(|option| option.0).join("|")));
        format!("use {}", text::alternatives(&written))
    })
}

/// The options that would answer the open questions.
fn hints(preview: &Preview) -> Vec<String> {
    let has_no_table =
        !preview.sheets.is_empty() && preview.sheets.iter().all(|sheet| sheet.columns.is_empty());
    let option = |question: &Question| {
        let (topic, is_open) = (question.topic.as_str(), question.answer.is_empty());
        Some(match topic {
            topic::ENCODING if is_open => "--encoding NAME".into(),
            topic::DECIMAL if question.answer == question.values[0] => "--decimal point|comma".into(),
            topic::PERCENT if question.answer == question.values[0] => "--bare-rates percent|fraction".into(),
            topic::UNKNOWN_NAMES if question.answer == "ask" => "--unknown-names add|skip".into(),
            _ if !is_open => return None,
            _ if DOUBTS.iter().any(|doubt| doubt.topic == topic) => {
                format!("--answer {topic}={}", question.values[1..].join("|"))
            }
            _ if topic.starts_with(topic::COLUMN) => format!("--column \"{}=FIELD|none\"", question.label),
            _ if topic.starts_with(topic::VALUE) => format!("--set {}=VALUE", topic.rsplit('/').next()?),
            _ => format!("--rate {}=RATE", topic.strip_prefix(topic::RATE)?),
        })
    };
    let pressing = preview.all_questions().filter(|question| question.is_pressing);
    let options: Vec<String> = pressing
        .filter_map(option)
        .chain((has_no_table && !preview.is_new).then(|| "--sheet NAME".into()))
        .collect();
    Vec::from_iter(
        (!options.is_empty())
            .then(|| format!("“relot convert” takes the answer: {}.", text::listed(&options))),
    )
}

fn change(row: &[Entry]) -> String {
    let cells: Vec<String> = row.iter().map(Entry::shown).collect();
    match &cells[..] {
        [what, name, field, before, after] if !field.is_empty() => {
            format!("{what} {name}: {field} from {before} to {after}.")
        }
        [what, name, .., values] if !values.is_empty() => format!("{what} {name}: {values}."),
        _ => cells.join(" ").trim_end().to_owned() + ".",
    }
}
