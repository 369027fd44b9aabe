//! What an import asks of the user and tells them. Every question has a topic, under which the page and the
//! command line hand in its answer.

use serde::{Deserialize, Serialize};

pub mod topic {
    use crate::formats::tables::simplified;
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

    /// The start of the topics whose answers hold for next month's list too.
    pub const COLUMN: &str = "column/";
    pub const RATE: &str = "rate/";
    pub const TABLE: &str = "table/";
    pub const VALUE: &str = "value/";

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub topic: String,
    pub label: String,
    /// The answers to choose from, with the words for each. None if the answer is typed.
    pub values: Vec<String>,
    pub options: Vec<String>,
    /// The user's, or else what Relot proposes.
    pub answer: String,
    /// Whether it must be seen. The others are settings that are seldom needed.
    pub is_pressing: bool,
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
}

#[derive(Clone, Default)]
pub struct Dialogue<'a> {
    /// Topics and answers. Of two on one topic, the later holds.
    pub answers: &'a [(String, String)],
    pub questions: Vec<Question>,
    /// What was read, and how.
    pub notes: Vec<String>,
    /// What was left out or assumed.
    pub warnings: Vec<String>,
    /// Mistakes, and doubts that would change the plan.
    pub causes: Vec<String>,
}

impl<'a> Dialogue<'a> {
    pub fn position(&self, topic: &str) -> Option<usize> {
        self.answers
            .iter()
            .rposition(|answer| answer.0 == topic)
            .filter(|&at| !self.answers[at].1.trim().is_empty())
    }

    pub fn answer(&self, topic: &str) -> Option<&'a str> {
        self.position(topic).map(|at| self.answers[at].1.trim())
    }

    /// Puts the question once, with the user's answer in it if there is one.
    pub fn ask(&mut self, mut question: Question, is_pressing: bool) {
        let answer = self.answer(&question.topic);
        let is_offered =
            |answer: &&str| question.values.is_empty() || question.values.iter().any(|value| value == answer);
        question.answer = answer.filter(is_offered).map_or(question.answer.clone(), String::from);
        match self.questions.iter_mut().find(|asked| asked.topic == question.topic) {
            Some(asked) => asked.is_pressing |= is_pressing,
            None => self.questions.push(Question { is_pressing, ..question }),
        }
    }

    /// The value of the chosen option, which is the first unless the user has said otherwise.
    pub fn choose(
        &mut self,
        topic: &str,
        label: &str,
        options: &[(&'static str, &str)],
        is_pressing: bool,
    ) -> &'static str {
        self.ask(Question::new(topic, label, options[0].0).among(options.iter().copied()), is_pressing);
        options.iter().find(|option| Some(option.0) == self.answer(topic)).unwrap_or(&options[0]).0
    }

    /// "ask", "add" or "skip".
    pub fn choose_for_unknown_names(&mut self, usually_adds: bool, is_pressing: bool) -> &'static str {
        let mut options = [("ask", "stop at them"), ("add", "add them"), ("skip", "leave their rows out")];
        options.rotate_left(usize::from(usually_adds));
        self.choose(topic::UNKNOWN_NAMES, "Names that the plant does not have", &options, is_pressing)
    }

    /// "`what`: a, b and c.", unless there are none.
    pub fn warn_about(&mut self, what: &str, names: impl IntoIterator<Item = String>) {
        let mut names = names.into_iter().peekable();
        self.warnings.extend(names.peek().is_some().then(|| format!("{what}: {}.", some_of(names))));
    }

    /// "`what`: rows 3 and 5.", unless there are none.
    pub fn warn_about_rows(&mut self, what: &str, numbers: &[usize]) {
        self.warnings.extend((!numbers.is_empty()).then(|| format!("{what}: {}.", rows(numbers))));
    }

    pub fn warn_about_unused_columns(&mut self, sheet: &str, names: &[String]) {
        let listed = crate::text::listed(names);
        match names {
            [] => {}
            [_] => self.warnings.push(format!("{sheet}: The column {listed} is not used.")),
            _ => self.warnings.push(format!("{sheet}: The columns {listed} are not used.")),
        }
    }
}

/// "a, b, c and 9 more".
pub fn some_of(items: impl IntoIterator<Item = String>) -> String {
    const MOST_NAMED: usize = 12;
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(MOST_NAMED).collect();
    named.extend(
        Some(items.count()).filter(|&more| more > 0).map(|more| crate::text::whole(more as f64) + " more"),
    );
    crate::text::listed(&named)
}

/// "row 3", or "rows 3 and 5".
pub fn rows(numbers: &[usize]) -> String {
    format!(
        "row{} {}",
        if numbers.len() == 1 { "" } else { "s" },
        some_of(numbers.iter().map(usize::to_string))
    )
}
