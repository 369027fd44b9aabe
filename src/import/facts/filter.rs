//! Which rows count, by their marks, states, types and versions.

use super::{Fact, Facts};
use crate::formats::grid::Raw;
use crate::formats::number::flag;
use crate::formats::spellings::mentions_a_total;
use crate::import::dialogue::{Dialogue, Question, Weight};
use crate::import::doubts::{NEGATIVE, REPEATS};
use crate::import::subject::Subject;
use crate::import::values::{Datum, is_no_quote};
use crate::import::words::cells::{self, State, key_figure, state};
use crate::import::words::{mentions, simplified};
use crate::scenario::Table;
use crate::text::{exact, natural_order, quoted};
use itertools::Itertools;
use std::collections::HashMap;

const ALL: &str = "all";

impl Facts<'_> {
    pub fn filter(&mut self, dialogue: &mut Dialogue) {
        if self.is_own() {
            return;
        }
        let is_a_sum = |fact: &Fact| ["site", "location"].iter().any(|key| mentions_a_total(fact.text(key)));
        let has_places = self.rows.iter().any(|fact| !is_a_sum(fact));
        self.mark_if(dialogue, |fact, _| {
            (has_places && is_a_sum(fact)).then(|| "as the total of several places".into())
        });
        self.by_marks(dialogue);
        self.by_states(dialogue);
        self.by_version("site", dialogue);
        self.by_version("version", dialogue);
        if self.subject.is_a_flow() {
            self.by_signs(dialogue);
            self.by_what_is_open(dialogue);
            self.by_repeats(dialogue);
        }
    }

    /// Like [`Facts::leave_out_if`], but the rows stay for now.
    pub(super) fn mark_if(
        &mut self,
        dialogue: &mut Dialogue,
        mut why: impl FnMut(&mut Fact, &mut Dialogue) -> Option<String>,
    ) {
        let label = self.label();
        for fact in self.rows.iter_mut().filter(|fact| !fact.is_left_out) {
            if let Some(why) = why(fact, dialogue) {
                dialogue.leave_out(label, &why, fact.line);
                fact.is_left_out = true;
            }
        }
    }

    fn by_marks(&mut self, dialogue: &mut Dialogue) {
        let layout = self.layout;
        let excluding = layout.with_key("excluded");
        let mut including = layout.with_key("included");
        including.retain(|&index| !layout.sheet.is_empty(index));
        let is_set = |raw: Option<&Raw>| {
            raw.is_some_and(|raw| {
                !is_no_quote(raw) && flag(&raw.shown()) != Ok(false) || raw.shown().eq_ignore_ascii_case("x")
            })
        };
        // Where some rows say no, a blank does not.
        let says_no = |index: &usize| layout.sheet.cells(*index).any(|raw| flag(&raw.shown()) == Ok(false));
        let blank_counts: Vec<bool> = including.iter().map(says_no).collect();
        self.mark_if(dialogue, |fact, _| {
            let marked = layout
                .cells_of(fact, &excluding)
                .find(|cell| is_set(cell.1))
                .map(|cell| format!("as marked {}", quoted(cell.0)));
            let is_unset = |((_, raw), blank_counts): &((&str, Option<&Raw>), &bool)| {
                raw.map_or(!**blank_counts, |raw| {
                    !is_set(Some(raw)) || state(layout.subject, &raw.shown()) == State::LeftOut
                })
            };
            marked.or_else(|| {
                layout
                    .cells_of(fact, &including)
                    .zip(&blank_counts)
                    .find(is_unset)
                    .map(|(cell, _)| format!("as not {}", quoted(cell.0)))
            })
        });
    }

    fn by_states(&mut self, dialogue: &mut Dialogue) {
        let (layout, subject) = (self.layout, self.subject);
        let columns: Vec<usize> =
            ["status", "kind"].into_iter().flat_map(|key| layout.with_key(key)).collect();
        let mut known: HashMap<(Option<usize>, String), State> = HashMap::new();
        let meaning = |column: Option<usize>, text: &str| match column {
            None if mentions(text, cells::PLACES_NOT_COUNTED) => State::LeftOut,
            None if mentions(text, cells::PLACES_IN_DOUBT) => State::InDoubt,
            None => State::Counts,
            Some(index) => match if layout.columns[index].key() == "kind" {
                key_figure(subject, text)
            } else {
                state(subject, text)
            } {
                // What all rows have tells none apart.
                State::Unknown if !layout.sheet.varies(index) => State::Counts,
                state => state,
            },
        };
        self.mark_if(dialogue, |fact, dialogue| {
            let line = layout.line_of(fact);
            let states = columns.iter().filter_map(|&index| Some((Some(index), line.get(index)?.shown())));
            let place = Some(fact.text("location"))
                .filter(|place| !place.is_empty())
                .map(|place| (None, place.to_owned()));
            let mut said: Vec<(State, Option<usize>, String)> = Vec::new();
            for (column, text) in states.chain(place) {
                said.push((
                    *known.entry((column, text.clone())).or_insert_with(|| meaning(column, &text)),
                    column,
                    text,
                ));
            }
            // A row that is cancelled needs no question about its type.
            said.sort_by_key(|said| said.0 != State::LeftOut);
            said.into_iter().find_map(|(state, column, text)| {
                let is_a_figure = column.is_some_and(|index| layout.columns[index].key() == "kind");
                let counts = match state {
                    State::Counts => true,
                    _ => {
                        let topic = format!("state/{}", simplified(&text));
                        let header = column.map_or("Location", |index| &layout.columns[index].name);
                        let question = || {
                            let label =
                                format!("Do the rows count whose {} is {}?", quoted(header), quoted(&text));
                            let proposed = if state == State::LeftOut
                                || is_a_figure
                                || column.is_none()
                                || mentions(&text, cells::NOT_FIRM)
                            {
                                "skip"
                            } else {
                                "read"
                            };
                            let weight =
                                if state == State::LeftOut { Weight::Setting } else { Weight::Doubt };
                            Question::new(&topic, &label, proposed)
                                .among([("read", "yes, read them"), ("skip", "no, leave them out")])
                                .weighing(weight)
                        };
                        dialogue.ask_about(&topic, question, || layout.cell_in_words(fact, &quoted(&text)))
                            == "read"
                    }
                };
                (!counts).then(|| format!("as {}", quoted(&text)))
            })
        });
    }

    /// Where an item has rows in several versions or sites, one is read.
    fn by_version(&mut self, key: &str, dialogue: &mut Dialogue) {
        let (layout, subject) = (self.layout, self.subject);
        let Some(index) = layout.column(key).filter(|&index| layout.sheet.varies(index)) else { return };
        let whole = subject.keys()[0].key;
        let is_a_bill = subject == Subject::List(Table::Bill);
        let group = |fact: &Fact| match subject {
            _ if key == "site" => String::new(),
            Subject::List(Table::Offers) => fact.key(Table::Offers).join("\n"),
            _ => fact.text(whole).to_owned(),
        };
        let mut versions: HashMap<String, Vec<String>> = HashMap::new();
        for fact in self.counting() {
            let own = versions.entry(group(fact)).or_default();
            own.extend(
                (!fact.text(key).is_empty() && own.iter().all(|other| other != fact.text(key)))
                    .then(|| fact.text(key).to_owned()),
            );
        }
        versions.retain(|_, own| own.len() > 1);
        // Beside its part, a revision is that part's own, unless the part comes twice.
        let is_of_parts = is_a_bill && key == "version" && layout.column("component") < Some(index) && {
            let lines =
                self.counting().map(|fact| (fact.text(whole), self.item(fact), fact.text(key))).unique();
            lines.map(|line| (line.0, line.1)).all_unique()
        };
        if versions.is_empty() || is_of_parts {
            return;
        }
        let newest = |own: &mut dyn Iterator<Item = &String>| {
            own.max_by(|a, b| {
                mentions(a, cells::LATEST).cmp(&mentions(b, cells::LATEST)).then(natural_order(a, b))
            })
            .cloned()
            .unwrap_or_default()
        };
        let all: Vec<&String> =
            versions.values().flatten().unique().sorted_by(|a, b| natural_order(a, b)).take(50).collect();
        let header = &layout.columns[index].name;
        let topic = format!("version/{}", simplified(header));
        let question = || {
            let proposed = if key == "site" { ALL.into() } else { newest(&mut all.iter().copied()) };
            let options = all
                .iter()
                .map(|&version| (version.clone(), quoted(version)))
                .chain([(ALL.into(), "all of them together".into())]);
            Question::new(
                &topic,
                &format!("The rows differ by {}. Which are to be read?", quoted(header)),
                &proposed,
            )
            .among(options)
            .weighing(Weight::Doubt)
        };
        let mut chosen = String::new();
        for fact in self
            .counting()
            .filter(|fact| versions.contains_key(&group(fact)))
            .unique_by(|fact| fact.text(key))
        {
            chosen =
                dialogue.ask_about(&topic, question, || layout.cell_in_words(fact, &quoted(fact.text(key))));
        }
        self.mark_if(dialogue, |fact, _| {
            let own = versions.get(&group(fact)).filter(|_| chosen != ALL && !fact.text(key).is_empty())?;
            let read = if own.contains(&chosen) { chosen.clone() } else { newest(&mut own.iter()) };
            (fact.text(key) != read).then(|| format!("as another {}", quoted(header)))
        });
    }

    /// A list of requirements may have them all below 0.
    fn by_signs(&mut self, dialogue: &mut Dialogue) {
        let layout = self.layout;
        let numbers =
            || self.counting().flat_map(|fact| &fact.amounts).filter_map(|amount| amount.1.number());
        let negative = numbers().filter(|&number| number < 0.0).count();
        if negative == 0 {
            return;
        }
        let sign = if negative > numbers().filter(|&number| number > 0.0).count() { -1.0 } else { 1.0 };
        self.mark_if(dialogue, |fact, dialogue| {
            fact.amounts.iter_mut().for_each(|amount| amount.1.scale(sign));
            let odd =
                fact.amounts.iter().filter_map(|amount| amount.1.number()).find(|&number| number < 0.0)?;
            (dialogue.settle(&NEGATIVE, || layout.cell_in_words(fact, &exact(odd * sign))) == "skip")
                .then_some(())?;
            fact.amounts
                .iter_mut()
                .filter(|amount| amount.1.number().is_some_and(|number| number < 0.0))
                .for_each(|amount| amount.1 = Datum::Blank);
            (!layout.is_a_grid()).then(|| "as having the other sign".into())
        });
    }

    fn by_what_is_open(&mut self, dialogue: &mut Dialogue) {
        let (label, is_a_grid) = (self.label(), self.layout.is_a_grid());
        self.mark_if(dialogue, |fact, dialogue| {
            let gone: f64 = ["delivered", "cancelled_units"]
                .iter()
                .filter_map(|key| fact.take(key)?.number())
                .map(f64::abs)
                .sum();
            let [(_, datum)] = &mut fact.amounts[..] else { return None };
            if let Some(mut amount) = datum.amount().filter(|_| gone > 0.0) {
                amount.number = (amount.number - gone).max(0.0);
                datum.set_amount(amount);
                dialogue.note_row(label, "What is delivered already is taken off", fact.line);
            }
            match datum.number() {
                _ if is_a_grid || !fact.faults.is_empty() => None,
                None => Some("as having no quantity".into()),
                // A forecast of 0 still says that its period is planned.
                Some(0.0) if gone > 0.0 || fact.values.iter().any(|value| value.0 == "reference") => {
                    Some("as having nothing open".into())
                }
                Some(_) => None,
            }
        });
    }

    /// An export that joins two tables may have an order's line twice.
    fn by_repeats(&mut self, dialogue: &mut Dialogue) {
        let layout = self.layout;
        let mut seen: HashMap<(String, String), Vec<usize>> = HashMap::new();
        self.mark_if(dialogue, |fact, dialogue| {
            let reference = Some(fact.text("reference"))
                .filter(|reference| !reference.is_empty() && !layout.is_a_grid())?;
            let alike = seen.entry((reference.into(), fact.text("name").into())).or_default();
            let is_a_repeat = alike
                .iter()
                .rev()
                .take(20)
                .any(|&row| layout.body.rows[row].cells == layout.line_of(fact).cells);
            alike.push(fact.row);
            (is_a_repeat
                && dialogue.settle(&REPEATS, || layout.cell_in_words(fact, &quoted(reference))) == "once")
                .then(|| "as a repeat".into())
        });
    }
}
