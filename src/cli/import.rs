//! Workbooks and tables on the command line, where options answer what the page would ask.

use super::arguments::ImportOptions;
use super::output;
use crate::formats::Refusal;
use crate::import::{
    self, Choices, DOUBTS, File, Manner, Outcome, Preview, Question, Target, Weight, rate_topic, topic,
};
use crate::report::sheets::Entry;
use crate::scenario::{Scenario, Table};
use crate::text;
use itertools::Itertools;
use std::path::Path;

const CHANGES_SHOWN: usize = 20;

/// An option as it was typed, and the answer that it gives under each of its topics.
struct Answer {
    option: String,
    topics: Vec<String>,
    value: String,
    is_used: bool,
    /// What its column or sheet can be said to hold, if the files have that.
    offered: Vec<String>,
}

#[derive(Default)]
pub struct Importer {
    answers: Vec<Answer>,
    manner: Manner,
    today: String,
}

impl Importer {
    pub fn new(options: &ImportOptions) -> Self {
        let mut answers = Vec::new();
        let mut add = |option: String, topics: Vec<String>, value: &str| {
            answers.push(Answer { option, topics, value: value.into(), is_used: false, offered: Vec::new() })
        };
        for (header, field) in &options.column {
            add(
                format!("--column {header}={field}"),
                Table::ALL.map(|table| topic::column(table, header)).into(),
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
        let manner = if options.strict { Manner::Strict } else { Manner::Script };
        Self { answers, manner, today: options.today.map(|date| date.to_string()).unwrap_or_default() }
    }

    /// Says on standard error what was read, changed and left out. A scenario that is read whole needs no word.
    pub fn read(
        &mut self,
        open: &Scenario,
        target: Target,
        files: &[(&str, &[u8])],
    ) -> Result<Scenario, Refusal> {
        let pairs = self
            .answers
            .iter()
            .flat_map(|answer| answer.topics.iter().map(|topic| (topic.clone(), answer.value.clone())));
        let choices = Choices {
            target,
            manner: self.manner,
            answers: pairs.collect(),
            today: self.today.clone(),
            ..Choices::default()
        };
        let file = files.iter().map(|file| file.0).collect::<Vec<_>>().join(", ");
        let named = files.iter().map(|&(path, bytes)| File {
            name: Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path),
            bytes,
        });
        let preview = import::preview(open, &named.collect::<Vec<_>>(), &choices, &|_| {});
        self.mark_used(&preview);
        let note = |sentence: &str| output::note(&format!("{file}: {sentence}"));
        preview
            .left_out
            .iter()
            .chain(&preview.warnings)
            .for_each(|warning| output::warning(&format!("{file}: {warning}")));
        // A sheet that is taken for the wrong table gives mistakes that would otherwise make no sense.
        let is_refused = preview.outcome.is_err();
        preview
            .notes
            .iter()
            .filter(|sentence| is_refused && sentence.starts_with("The sheet"))
            .for_each(|sentence| note(sentence));
        let hints = hints(&preview);
        let Outcome { scenario, summary, changes, .. } =
            preview.outcome.map_err(|refusal| Refusal([refusal.0, hints.clone()].concat()))?;
        hints.iter().for_each(|hint| note(hint));
        preview.notes.iter().for_each(|sentence| note(sentence));
        for total in preview.totals.iter().filter(|total| !preview.is_template && !total.details.is_empty()) {
            note(&format!("Read {}: {}.", total.count, total.details.join(", ")));
        }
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
        for Answer { topics, value, is_used, offered, .. } in &mut self.answers {
            offered.extend(
                preview
                    .all_questions()
                    .filter(|question| topics.contains(&question.topic))
                    .flat_map(|question| question.values.clone()),
            );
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
                let offered: Vec<&String> = answer.offered.iter().unique().collect();
                let instead = if offered.is_empty() {
                    String::new()
                } else {
                    format!(" It can hold {}.", text::alternatives(&offered))
                };
                format!("{}: It fits no {what} of the files.{instead}", answer.option)
            })
            .collect();
        if causes.is_empty() { Ok(()) } else { Err(Refusal(causes)) }
    }
}

pub fn doubt_and_answer(text: &str) -> Result<(String, String), String> {
    let is_known = |(topic, answer): &(&str, &str)| {
        let is_offered = DOUBTS
            .iter()
            .any(|doubt| doubt.topic == *topic && doubt.options.iter().any(|option| option.0 == *answer));
        is_offered || topic::OF_A_NAME.iter().any(|start| topic.starts_with(start))
    };
    text.rsplit_once('=').filter(is_known).map(|(topic, answer)| (topic.into(), answer.into())).ok_or_else(
        || {
            let written = DOUBTS.map(|doubt| {
                format!("{}={}", doubt.topic, doubt.options.iter().map(|option| option.0).join("|"))
            });
            format!("use {}", text::alternatives(&written))
        },
    )
}

/// The options that would answer the open questions.
fn hints(preview: &Preview) -> Vec<String> {
    let has_no_table =
        !preview.sheets.is_empty() && preview.sheets.iter().all(|sheet| sheet.columns.is_empty());
    let lacks_a_column = preview.sheets.len() > 1
        && preview
            .outcome
            .as_ref()
            .is_err_and(|refusal| refusal.0.iter().any(|cause| cause.contains("No column is assigned")));
    let header = |topic: &str| {
        preview
            .sheets
            .iter()
            .flat_map(|sheet| &sheet.columns)
            .find(|column| column.topic == topic)
            .map(|column| &column.label)
    };
    let option = |question: &Question| {
        let (topic, is_blank) =
            (question.topic.as_str(), question.answer.is_empty() && preview.outcome.is_err());
        Some(match topic {
            topic::ENCODING if is_blank => "--encoding NAME".into(),
            topic::DECIMAL if !question.is_answered => "--decimal point|comma".into(),
            topic::PERCENT if !question.is_answered => "--bare-rates percent|fraction".into(),
            topic::UNKNOWN_NAMES if question.answer == "ask" => "--unknown-names add|skip".into(),
            _ if is_blank && topic.starts_with(topic::VALUE) && !preview.sheets.is_empty() => {
                format!("--set {}=VALUE", topic.rsplit('/').next()?)
            }
            _ if !question.is_open() => return None,
            "start" => "--answer start=today|demand, or --set start_date=DATE".into(),
            _ if let Some(header) = header(topic) => format!("--column \"{header}=FIELD|none\""),
            _ if let Some(sheet) = topic.strip_prefix(topic::TABLE) => {
                format!("--table \"{sheet}=TABLE|none\"")
            }
            _ if let Some(currency) = topic.strip_prefix(topic::RATE) => format!("--rate {currency}=RATE"),
            _ if question.values.is_empty() => format!("--answer \"{topic}=NUMBER\""),
            _ if topic.contains('/') => format!("--answer \"{topic}={}\"", question.values.join("|")),
            _ => format!("--answer {topic}={}", question.values.join("|")),
        })
    };
    let pressing = preview.all_questions().filter(|question| question.weight > Weight::Setting);
    let options: Vec<String> = pressing
        .filter_map(option)
        .chain(lacks_a_column.then(|| "--table \"SHEET=TABLE|none\"".into()))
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
