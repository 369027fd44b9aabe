//! What an import asks of the user and tells them. Every question has a topic, under which the page and the
//! command line hand in its answer.

use crate::text;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

const MOST_NAMED: usize = 12;
const CELLS_SHOWN: usize = 3;
/// Past this many, a file has some fault that no answers would mend.
const MOST_QUESTIONS: usize = 200;

pub mod topic {
    use crate::import::words::simplified;
    use crate::scenario::Table;

    pub const AIM: &str = "aim";
    pub const DECIMAL: &str = "decimal";
    pub const ENCODING: &str = "encoding";
    pub const FAULTY_ROWS: &str = "faulty rows";
    /// The key of the field in whose grid the import was started.
    pub const FIELD: &str = "field";
    pub const HIDDEN_ROWS: &str = "hidden rows";
    pub const OTHER_ROWS: &str = "other rows";
    pub const PERCENT: &str = "percent";
    pub const SHEET: &str = "sheet";
    pub const TARGET: &str = "target";
    pub const UNKNOWN_NAMES: &str = "unknown names";

    pub const COLUMN: &str = "column/";
    pub const PLACE: &str = "place/";
    pub const RATE: &str = "rate/";
    pub const TABLE: &str = "table/";
    pub const VALUE: &str = "value/";
    /// The starts of the topics about one word, name or unit of the files.
    pub const OF_A_NAME: [&str; 5] = ["state/", "version/", "same/", "unit/", "mark/"];

    pub fn column(table: Table, header: &str) -> String {
        format!("{COLUMN}{}/{}", table.key(), simplified(header))
    }

    pub fn table(sheet: &str) -> String {
        format!("{TABLE}{}", sheet.trim().to_lowercase())
    }

    /// With no sheet, it is a field of the order, or holds for every sheet that lacks the field.
    pub fn value(sheet: &str, key: &str) -> String {
        format!("{VALUE}{sheet}/{key}")
    }
}

/// How much a question matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub enum Weight {
    /// Seldom needed.
    #[default]
    Setting,
    /// Always shown, as a plant's name is.
    Choice,
    /// Its answer could change the plan.
    Doubt,
    /// The same, and a script is refused without an answer.
    FirmDoubt,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub topic: String,
    pub label: String,
    /// The answers to choose from, with the words for each. None if the answer is typed.
    pub values: Vec<String>,
    pub options: Vec<String>,
    /// The user's, or else what Relot proposes, if anything.
    pub answer: String,
    pub is_answered: bool,
    pub weight: Weight,
    /// The first of the cells in doubt, each with its place, and the count of all.
    pub cells: Vec<String>,
    pub cell_count: usize,
}

impl Question {
    pub fn new(topic: &str, label: &str, answer: &str) -> Self {
        Self { topic: topic.into(), label: label.into(), answer: answer.into(), ..Self::default() }
    }

    pub fn among<V: Into<String>, O: Into<String>>(self, options: impl IntoIterator<Item = (V, O)>) -> Self {
        let (values, options) =
            options.into_iter().map(|(value, option)| (value.into(), option.into())).unzip();
        Self { values, options, ..self }
    }

    pub fn weighing(self, weight: Weight) -> Self {
        Self { weight, ..self }
    }

    pub fn is_open(&self) -> bool {
        self.weight >= Weight::Doubt && !self.is_answered
    }

    pub fn answer_in_words(&self) -> &str {
        self.values
            .iter()
            .position(|value| *value == self.answer)
            .map_or(&self.answer, |at| &self.options[at])
    }

    /// With the cells in doubt before it.
    pub fn in_words(&self) -> String {
        let more = Some(self.cell_count - self.cells.len()).filter(|&more| more > 0);
        let more = more.map(|more| format!("; and {} more", text::whole(more as f64))).unwrap_or_default();
        if self.cells.is_empty() {
            self.label.clone()
        } else {
            format!("{}{more}. {}", self.cells.join("; "), self.label)
        }
    }
}

/// A doubt whose answers are always the same.
#[derive(Clone, Copy)]
pub struct Doubt {
    pub topic: &'static str,
    pub question: &'static str,
    /// The answers, with the words for each, and the one that is proposed.
    pub options: &'static [(&'static str, &'static str)],
    pub proposed: &'static str,
    pub weight: Weight,
}

/// Rows of one sheet about which the same is said.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    pub sheet: String,
    pub what: String,
    pub count: usize,
    /// The first few, by their numbers.
    first: Vec<String>,
    last: usize,
}

impl Rows {
    /// "row 3", or "rows 3, 5 and 9 more".
    pub fn numbers(&self) -> String {
        let more = Some(self.count - self.first.len()).filter(|&more| more > 0);
        let all: Vec<String> =
            self.first.iter().cloned().chain(more.map(|more| text::whole(more as f64) + " more")).collect();
        format!("row{} {}", if self.count == 1 { "" } else { "s" }, text::listed(&all))
    }

    fn add(all: &mut Vec<Rows>, sheet: &str, what: &str, row: usize, shown: impl FnOnce() -> String) {
        let at = all.iter().rposition(|rows| rows.what == what && rows.sheet == sheet).unwrap_or_else(|| {
            all.push(Rows { sheet: sheet.into(), what: what.into(), count: 0, first: Vec::new(), last: 0 });
            all.len() - 1
        });
        let rows = &mut all[at];
        if std::mem::replace(&mut rows.last, row) != row {
            rows.count += 1;
            rows.first.extend((rows.first.len() < MOST_NAMED).then(shown));
        }
    }
}

#[derive(Clone, Default)]
pub struct Dialogue {
    /// By topic, each with its turn. Of two on one topic, the later holds.
    answers: HashMap<String, (usize, String)>,
    pub questions: Vec<Question>,
    /// What was read, and how.
    pub notes: Vec<String>,
    pub noted_rows: Vec<Rows>,
    /// What was assumed, or is not used.
    pub warnings: Vec<String>,
    pub left_out: Vec<Rows>,
    /// Mistakes.
    pub causes: Vec<String>,
}

impl Dialogue {
    pub fn hear(&mut self, answers: &[(String, String)]) {
        let numbered = answers.iter().enumerate();
        self.answers = numbered
            .map(|(turn, (topic, answer))| (topic.clone(), (turn, answer.trim().to_owned())))
            .collect();
        self.answers.retain(|_, answer| !answer.1.is_empty());
    }

    pub fn answer(&self, topic: &str) -> Option<&str> {
        self.answers.get(topic).map(|answer| answer.1.as_str())
    }

    pub fn turn_of(&self, topic: &str) -> Option<usize> {
        self.answers.get(topic).map(|answer| answer.0)
    }

    pub fn forget(&mut self, topic: &str) {
        self.answers.remove(topic);
    }

    pub fn has_asked(&self, topic: &str) -> bool {
        self.questions.iter().any(|asked| asked.topic == topic)
    }

    /// Another default for a question that is put already.
    pub fn propose(&mut self, topic: &str, answer: &str) {
        self.questions
            .iter_mut()
            .filter(|asked| asked.topic == topic)
            .for_each(|asked| asked.answer = answer.into());
    }

    /// Puts the question once, and gives the user's answer or else the proposed one.
    pub fn ask(&mut self, question: Question) -> String {
        let at = self.put(question);
        at.map(|at| self.questions[at].answer.clone()).unwrap_or_default()
    }

    /// The same for a cell in doubt, which is shown with the question. That is made only for the first.
    pub fn ask_about(
        &mut self,
        topic: &str,
        question: impl FnOnce() -> Question,
        cell: impl FnOnce() -> String,
    ) -> String {
        let asked = self.questions.iter().rposition(|asked| asked.topic == topic);
        let Some(at) = asked.or_else(|| self.put(question())) else {
            return self.answer(topic).unwrap_or_default().into();
        };
        let question = &mut self.questions[at];
        let cell = (question.cells.len() < CELLS_SHOWN).then(cell);
        if cell.as_ref().is_none_or(|cell| !question.cells.contains(cell)) {
            question.cell_count += 1;
            question.cells.extend(cell);
        }
        question.answer.clone()
    }

    fn put(&mut self, mut question: Question) -> Option<usize> {
        if let Some(at) = self.questions.iter().position(|asked| asked.topic == question.topic) {
            let asked = &mut self.questions[at];
            asked.weight = if question.weight > asked.weight { question.weight } else { asked.weight };
            return Some(at);
        }
        if let Some(given) = self.answer(&question.topic) {
            let offered = question.values.iter().find(|value| value.to_lowercase() == given.to_lowercase());
            if let Some(answer) = offered.map(String::as_str).or(question.values.is_empty().then_some(given))
            {
                (question.answer, question.is_answered) = (answer.to_owned(), true);
            }
        }
        if self.questions.len() >= MOST_QUESTIONS && question.weight >= Weight::Doubt {
            let cause =
                format!("Files: They leave more than {MOST_QUESTIONS} questions open. Answer these first.");
            self.causes.extend((question.is_open() && !self.causes.contains(&cause)).then_some(cause));
            return None;
        }
        self.questions.push(question);
        Some(self.questions.len() - 1)
    }

    pub fn settle(&mut self, doubt: &Doubt, cell: impl FnOnce() -> String) -> &'static str {
        let question = || {
            Question::new(doubt.topic, doubt.question, doubt.proposed)
                .among(doubt.options.iter().copied())
                .weighing(doubt.weight)
        };
        let answer = self.ask_about(doubt.topic, question, cell);
        doubt.options.iter().find(|option| option.0 == answer).unwrap_or(&doubt.options[0]).0
    }

    /// The value of the chosen option, which is the first unless the user has said otherwise.
    pub fn choose(
        &mut self,
        topic: &str,
        label: &str,
        options: &[(&'static str, &str)],
        weight: Weight,
    ) -> &'static str {
        let answer = self
            .ask(Question::new(topic, label, options[0].0).among(options.iter().copied()).weighing(weight));
        options.iter().find(|option| option.0 == answer).unwrap_or(&options[0]).0
    }

    /// `why` goes on from "Left out".
    pub fn leave_out(&mut self, sheet: &str, why: &str, row: usize) {
        Rows::add(&mut self.left_out, sheet, why, row, || row.to_string());
    }

    pub fn leave_out_text(&mut self, sheet: &str, why: &str, row: usize, text: impl FnOnce() -> String) {
        Rows::add(&mut self.left_out, sheet, why, row, || {
            format!("{row} {}", text::quoted(&text::shortened(&text(), 40)))
        });
    }

    pub fn note_row(&mut self, sheet: &str, what: &str, row: usize) {
        Rows::add(&mut self.noted_rows, sheet, what, row, || row.to_string());
    }

    pub fn note(&mut self, note: String) {
        say_once(&mut self.notes, note);
    }

    pub fn warn(&mut self, warning: String) {
        say_once(&mut self.warnings, warning);
    }

    /// "`what`: “a”, “b” and “c”.", unless there are none.
    pub fn warn_about<S: AsRef<str>>(&mut self, what: &str, names: impl IntoIterator<Item = S>) {
        let mut names = names.into_iter().peekable();
        self.warnings.extend(names.peek().is_some().then(|| format!("{what}: {}.", some_names(names))));
    }
}

fn say_once(said: &mut Vec<String>, sentence: String) {
    if !said.iter().rev().take(MOST_QUESTIONS).any(|earlier| *earlier == sentence) {
        said.push(sentence);
    }
}

/// "a, b, c and 9 more".
pub fn some_of(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(MOST_NAMED).collect();
    named.extend(Some(items.count()).filter(|&more| more > 0).map(|more| text::whole(more as f64) + " more"));
    text::listed(&named)
}

pub fn some_names<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    some_of(names.into_iter().map(|name| text::quoted(name.as_ref())))
}
