//! What a spreadsheet's reader may do to a name: respell it, or take it for a total.

use super::number;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

const TOTALS: &str = "total,totals,average,count,subtotal,sum,summe,gesamt,gesamtsumme,zwischensumme,totale,totaal,\
    合計,合计,小計,总计,итого";

pub fn mentions_a_total(text: &str) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() > 2);
    words.any(|word| TOTALS.contains(word) && TOTALS.split(',').any(|total| total == word))
}

/// Without its case and its spacing.
pub fn folded(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.to_ascii_lowercase();
    }
    number::plain(name).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Names, which match whatever their case and spacing.
#[derive(Clone, Default)]
pub struct Spellings {
    exact: HashSet<Rc<str>>,
    /// Nothing where two names differ only by case.
    folded: HashMap<String, Option<Rc<str>>>,
}

impl Spellings {
    pub fn add(&mut self, name: &str) {
        if !self.exact.contains(name) {
            let name: Rc<str> = name.into();
            self.exact.insert(name.clone());
            self.folded.entry(folded(&name)).and_modify(|known| *known = None).or_insert(Some(name));
        }
    }

    /// As it is spelt already.
    pub fn find(&self, name: &str) -> Option<&Rc<str>> {
        self.exact.get(name).or_else(|| self.folded.get(&folded(name))?.as_ref())
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.exact.iter().map(|name| &**name)
    }
}

impl<S: AsRef<str>> Extend<S> for Spellings {
    fn extend<I: IntoIterator<Item = S>>(&mut self, names: I) {
        names.into_iter().for_each(|name| self.add(name.as_ref()));
    }
}

impl<S: AsRef<str>> FromIterator<S> for Spellings {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut spellings = Self::default();
        spellings.extend(names);
        spellings
    }
}
