//! Fields that an object gives more than once. The last counts, as in most readers of JSON, but it may be a slip.

use super::read::described;
use crate::scenario::{Cell, Fault, Place, Plant, Table};
use serde_json::Value as Json;
use std::borrow::Cow;

const MOST_NAMED: usize = 20;

/// One step of the way from a file's top to a value.
#[derive(Clone, PartialEq)]
pub enum Step<'a> {
    Key(Cow<'a, str>),
    Index(usize),
}

struct Repeat<'a> {
    path: Vec<Step<'a>>,
    taken: String,
}

#[derive(Default)]
pub struct Repeats<'a> {
    named: Vec<Repeat<'a>>,
    has_more: bool,
}

impl<'a> Repeats<'a> {
    /// What was found in a value no longer matters once another takes its place.
    pub fn forget_within(&mut self, path: &[Step<'a>]) {
        self.named.retain(|repeat| !repeat.path.starts_with(path));
    }

    pub fn add(&mut self, path: &[Step<'a>], taken: &Json) {
        if self.named.len() < MOST_NAMED {
            self.named.push(Repeat { path: path.into(), taken: described(taken) });
        } else {
            self.has_more = true;
        }
    }

    /// `plant` is what the file was read to.
    pub fn warnings(&self, plant: &Plant) -> Vec<String> {
        let rest = self.has_more.then(|| "More fields are given more than once.".into());
        self.named.iter().map(|repeat| repeat.warning(plant)).chain(rest).collect()
    }
}

impl Repeat<'_> {
    fn cell(&self) -> Option<Cell> {
        let [Step::Key(table), Step::Index(row), Step::Key(column)] = &self.path[..] else { return None };
        let table = Table::list_named(table)?;
        Some(Cell { table, row: *row, column: table.column(column)? })
    }

    fn warning(&self, plant: &Plant) -> String {
        let cause = format!("This is given more than once. The last is taken, which is {}.", self.taken);
        if let Some(cell) = self.cell() {
            return Fault::new(Place::Cell(cell), cause).in_file(plant);
        }
        let named = |step: &Step| match step {
            Step::Key(key) => crate::text::shortened(key, 40),
            Step::Index(index) => format!("row {}", index + 1),
        };
        format!("{}: {cause}", self.path.iter().map(named).collect::<Vec<_>>().join(", "))
    }
}
