//! How the files were read, as a scenario keeps it for the next ones: its sheets, and the answers about them.

use super::calendar::ASKED;
use super::dialogue::{Question, topic};
use super::records::Sheet;
use super::subject::Subject;
use super::words::simplified;
use crate::scenario::{Imported, ImportedSheet, Source, Table};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

type Answers = Vec<(String, String)>;

fn headers_of(sheet: &Sheet) -> Vec<String> {
    let named =
        sheet.headings().iter().filter(|heading| heading.period.is_none() && !heading.name.is_empty());
    named.map(|heading| heading.name.clone()).collect()
}

pub fn sheet_to_keep(sheet: &Sheet, label: &str, file: &str, subject: Subject) -> ImportedSheet {
    ImportedSheet {
        name: label.into(),
        file: file.into(),
        holds: subject.option().0,
        headers: headers_of(sheet),
    }
}

/// For each kept sheet that has come again, its new name. That may have another date in it. Under any other name a
/// sheet needs the same headers, and a price list is then another supplier's.
pub fn sheets_come_again(imported: &Imported, sheets: &[Sheet]) -> HashMap<String, String> {
    let undated = |name: &str| simplified(name).replace(char::is_numeric, "");
    let mut found = HashMap::new();
    for strictness in 0..3 {
        for kept in &imported.sheets {
            let is_it = |sheet: &&Sheet| {
                let headers = headers_of(sheet);
                let shared = kept
                    .headers
                    .iter()
                    .filter(|header| headers.iter().any(|own| simplified(own) == simplified(header)))
                    .count();
                let is_alike = match strictness {
                    0 => sheet.label() == kept.name,
                    1 => undated(&sheet.label()) == undated(&kept.name),
                    _ => headers == kept.headers && headers.len() > 1 && kept.holds != Table::Offers.key(),
                };
                is_alike && 2 * shared >= kept.headers.len() && !found.values().contains(&sheet.label())
            };
            if let Some(sheet) =
                sheets.iter().filter(is_it).exactly_one().ok().filter(|_| !found.contains_key(&kept.name))
            {
                found.insert(kept.name.clone(), sheet.label());
            }
        }
    }
    found
}

/// What was said about a sheet holds only for the same one.
pub fn kept_answers(imported: &Imported, come_again: &HashMap<String, String>) -> Answers {
    let renamed = |topic: &String| {
        let Some(start) = [topic::VALUE, topic::PLACE].into_iter().find(|start| topic.starts_with(start))
        else {
            return Some(topic.clone());
        };
        come_again.iter().find_map(|(old, new)| {
            Some(format!("{start}{new}/{}", topic.strip_prefix(&format!("{start}{old}/"))?))
        })
    };
    let holding = imported
        .sheets
        .iter()
        .filter_map(|kept| Some((topic::table(come_again.get(&kept.name)?), kept.holds.clone())));
    imported
        .answers
        .iter()
        .filter_map(|(topic, answer)| Some((renamed(topic)?, answer.clone())))
        .chain(holding)
        .collect()
}

/// Of the questions that are settled, those that next week's files will raise again.
pub fn answers_to_keep<'a>(settled: impl Iterator<Item = &'a Question>) -> Answers {
    let is_for_once = |question: &Question| {
        [topic::TARGET, topic::FIELD, topic::SHEET, topic::OTHER_ROWS, topic::AIM, topic::FAULTY_ROWS]
            .contains(&&*question.topic)
            || question.topic.starts_with(&topic::value("", ""))
            || question.topic.starts_with(topic::TABLE) && question.answer != "none"
            || ASKED.iter().any(|asked| question.topic.ends_with(asked.0))
    };
    settled
        .filter(|question| !is_for_once(question) && !question.answer.is_empty())
        .map(|question| (question.topic.clone(), question.answer.clone()))
        .collect()
}

/// The new record, with all of the old one that it does not replace.
pub fn merged(mut new: Imported, old: &Imported, come_again: &HashMap<String, String>) -> Imported {
    let is_replaced = |sheet: &String| come_again.contains_key(sheet);
    let rewritten: HashSet<(Table, &Vec<String>, &String)> =
        new.sources.iter().map(|source| (source.table, &source.names, &source.sheet)).collect();
    let stays = |source: &&Source| {
        !is_replaced(&source.sheet) && !rewritten.contains(&(source.table, &source.names, &source.sheet))
    };
    let sources: Vec<Source> = old.sources.iter().filter(stays).cloned().collect();
    new.sources.splice(..0, sources);
    let sheets = old.sheets.iter().filter(|kept| !is_replaced(&kept.name)).cloned();
    new.sheets = new.sheets.into_iter().chain(sheets).unique_by(|sheet| sheet.name.clone()).collect();
    new.answers =
        old.answers.iter().cloned().chain(new.answers).rev().unique_by(|answer| answer.0.clone()).collect();
    new.answers.reverse();
    new
}
