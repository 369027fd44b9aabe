//! One spelling for each name, though the sheets differ: in case, in zeros before a code, or by a description.

use crate::formats::spellings::{Spellings, folded};
use crate::import::columns::Trust;
use crate::import::dialogue::{Dialogue, Question, Weight, some_of};
use crate::import::facts::Facts;
use crate::import::subject::{Named, Subject};
use crate::import::values::Datum;
use crate::import::words::{cells, is_listed, simplified, words_of};
use crate::scenario::{Plant, Table};
use crate::text::quoted;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

type Aliases = HashMap<Rc<str>, Rc<str>>;

/// The plant's place among those of the sheets.
const PLANT: usize = usize::MAX;

/// Where a name is first written, and all the sheets that have it.
struct Use {
    name: Rc<str>,
    place: (usize, usize),
    sheets: Vec<usize>,
}

fn keys_naming(facts: &Facts, named: Named) -> Vec<&'static str> {
    let fields = facts.layout.lexicon().fields.iter();
    fields
        .filter(|field| facts.layout.subject.named_by(field) == Some(named))
        .map(|field| field.key)
        .chain(
            (named == Named::Item
                && facts.subject != facts.layout.subject
                && facts.subject.is_a_list_of_items())
            .then_some("name"),
        )
        .collect()
}

pub fn respell(facts: &mut Facts, named: Named, aliases: &Aliases) {
    let mut keys = keys_naming(facts, named);
    keys.extend(
        facts
            .subject
            .keys()
            .iter()
            .filter(|field| facts.subject.named_by(field) == Some(named))
            .map(|field| field.key),
    );
    for (_, datum) in
        facts.rows.iter_mut().flat_map(|fact| &mut fact.values).filter(|value| keys.contains(&value.0))
    {
        if let Datum::Text(name) = datum
            && let Some(alias) = aliases.get(name)
        {
            *name = alias.clone();
        }
    }
}

pub fn unify_names(all: &mut [Facts], plant: &Plant, dialogue: &mut Dialogue) {
    for named in Named::ALL {
        let mut known: Spellings = named
            .tables()
            .iter()
            .flat_map(|&table| plant.cells(table, "name"))
            .map(|cell| plant.get(cell).text())
            .collect();
        known.extend(plant.supplier_names().into_iter().filter(|_| named == Named::Supplier));
        let mut uses: Vec<Use> = known
            .iter()
            .sorted()
            .map(|name| Use { name: name.into(), place: (PLANT, 0), sheets: vec![PLANT] })
            .collect();
        let mut aliases = by_case(all, named, &mut known, &mut uses, dialogue);
        if all.iter().all(|facts| !facts.is_own()) {
            let looser = by_likeness(all, named, &uses, dialogue);
            aliases.values_mut().for_each(|name| *name = looser.get(name).unwrap_or(name).clone());
            aliases.extend(looser);
        }
        let pairs =
            aliases.iter().sorted().map(|(name, alias)| format!("{} as {}", quoted(name), quoted(alias)));
        dialogue.notes.extend((!aliases.is_empty()).then(|| format!("Read {}.", some_of(pairs))));
        for facts in all.iter_mut().filter(|_| !aliases.is_empty()) {
            respell(facts, named, &aliases);
        }
    }
}

/// A name is spelt as the plant has it, or as its own list does, or as it first was.
fn by_case(
    all: &[Facts],
    named: Named,
    known: &mut Spellings,
    uses: &mut Vec<Use>,
    dialogue: &mut Dialogue,
) -> Aliases {
    let mut positions: HashMap<Rc<str>, usize> =
        uses.iter().enumerate().map(|(at, own)| (own.name.clone(), at)).collect();
    let mut aliases = Aliases::new();
    let is_own_list =
        |facts: &Facts| matches!(facts.subject, Subject::List(table) if named.tables().contains(&table));
    for (sheet, facts) in all.iter().enumerate().sorted_by_key(|(_, facts)| !is_own_list(facts)) {
        let keys = keys_naming(facts, named);
        let trust = facts.layout.context.trust;
        // In a whole scenario, an open order's supplier is only a label.
        for fact in facts.rows.iter().filter(|_| {
            trust != Trust::Own || named != Named::Supplier || facts.subject.table() != Table::OpenOrders
        }) {
            for name in keys.iter().filter_map(|key| fact.name(key)) {
                // A table's own rows, and the suppliers of a whole scenario, may differ by case alone.
                let is_alike = |other: &Rc<str>| match trust {
                    Trust::Own => !is_own_list(facts) && named != Named::Supplier,
                    Trust::Aimed => !is_own_list(facts) || uses[positions[other]].sheets.contains(&PLANT),
                    Trust::Guessed => true,
                };
                let found = if positions.contains_key(name) {
                    Some(name)
                } else {
                    aliases.get(name).or_else(|| known.find(name))
                };
                let spelt = found.filter(|&other| other == name || is_alike(other)).unwrap_or(name).clone();
                if let Some(other) = found.filter(|&other| *other != spelt) {
                    dialogue.warnings.push(format!(
                        "{}: {} and {} are kept apart, though they are spelt alike.",
                        facts.label(),
                        quoted(other),
                        quoted(name)
                    ));
                }
                let at = *positions.entry(spelt.clone()).or_insert_with(|| {
                    known.add(&spelt);
                    uses.push(Use { name: spelt.clone(), place: (sheet, fact.line), sheets: Vec::new() });
                    uses.len() - 1
                });
                if !uses[at].sheets.contains(&sheet) {
                    uses[at].sheets.push(sheet);
                }
                aliases.extend((spelt != *name).then(|| (name.clone(), spelt)));
            }
        }
    }
    aliases
}

/// The code and the description in "[Seal] Seal ring", "Seal - Seal ring" or "Seal ring (Seal)".
fn halves(name: &str) -> Option<[&str; 2]> {
    let bracketed = name.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    let last = || {
        name.strip_suffix([')', ']'])
            .and_then(|rest| rest.rsplit_once(['(', '[']))
            .map(|(label, code)| (code, label))
    };
    let numbered = || name.split_once(' ').filter(|(code, _)| is_a_number(code));
    let (code, label) = bracketed
        .or_else(|| [" - ", " – ", ": ", " | "].iter().find_map(|mark| name.split_once(mark)))
        .or_else(last)
        .or_else(numbered)?;
    Some([code.trim(), label.trim()])
}

fn is_a_number(code: &str) -> bool {
    code.len() > 3 && code.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_legal_form(name: &str) -> String {
    words_of(&name.replace('.', ""))
        .into_iter()
        .filter(|word| !is_listed(word, cells::LEGAL_FORMS) && word != "and")
        .collect()
}

/// Two names that one sheet has side by side are two things, however alike.
fn by_likeness(all: &[Facts], named: Named, uses: &[Use], dialogue: &mut Dialogue) -> Aliases {
    let by_name: HashMap<String, usize> =
        uses.iter().enumerate().map(|(at, own)| (folded(&own.name), at)).collect();
    let mut described: HashMap<String, Option<usize>> = HashMap::new();
    for facts in all.iter().filter(|facts| {
        facts.layout.has("description") && keys_naming(facts, named).contains(&facts.subject.item_key())
    }) {
        for fact in facts.rows.iter().unique_by(|fact| facts.item(fact)) {
            let own = by_name.get(&folded(facts.item(fact))).copied();
            described
                .entry(folded(fact.text("description")))
                .and_modify(|other| *other = other.filter(|&other| Some(other) == own))
                .or_insert(own);
        }
    }
    let are_apart = |one: usize, other: usize| {
        one != other && uses[one].sheets.iter().all(|sheet| !uses[other].sheets.contains(sheet))
    };
    let mut aliases = Aliases::new();
    let mut targets = HashSet::new();
    let mut join = |one: usize, kept: usize| {
        let (one, kept) = if uses[one].sheets.contains(&PLANT) { (kept, one) } else { (one, kept) };
        if !aliases.contains_key(&uses[kept].name) && !targets.contains(&one) {
            targets.insert(kept);
            aliases.insert(uses[one].name.clone(), uses[kept].name.clone());
        }
    };
    let mut alike: HashMap<String, Vec<usize>> = HashMap::new();
    for (at, Use { name, .. }) in uses.iter().enumerate() {
        let by_half = halves(name).into_iter().flatten().find_map(|half| by_name.get(&folded(half)).copied());
        let is_sure = name.starts_with('[')
            || halves(name).is_some_and(|[code, label]| {
                named == Named::Supplier && is_a_number(code) || described.contains_key(&folded(label))
            });
        match (
            by_half.filter(|&other| are_apart(at, other)),
            described.get(&folded(name)).copied().flatten().filter(|&other| are_apart(at, other)),
        ) {
            (Some(other), _) if is_sure || is_the_same(all, &uses[at], &uses[other], dialogue) => {
                join(at, other)
            }
            (None, Some(other)) => join(at, other),
            _ => {}
        }
        let key = if named == Named::Supplier {
            without_legal_form(name)
        } else {
            simplified(name.trim_end_matches(".0"))
        };
        alike.entry(key.trim_start_matches('0').to_owned()).or_default().push(at);
    }
    for group in alike
        .into_iter()
        .filter(|(key, group)| !key.is_empty() && group.len() > 1)
        .map(|(_, group)| group)
        .sorted()
    {
        let (first, others) = (group[0], &group[1..]);
        // A new price list may have both spellings of a supplier that the plant has.
        let may_be = |&&other: &&usize| {
            are_apart(first, other) || named == Named::Supplier && !uses[other].sheets.contains(&PLANT)
        };
        for &other in others.iter().take(10).filter(may_be) {
            let [one, two] = [first, other].map(|at| &*uses[at].name);
            match () {
                _ if one.trim_start_matches('0') == two.trim_start_matches('0') && one.len() < two.len() => {
                    join(first, other)
                }
                _ if one.trim_start_matches('0') == two.trim_start_matches('0')
                    || is_the_same(all, &uses[other], &uses[first], dialogue) =>
                {
                    join(other, first)
                }
                _ => {}
            }
        }
    }
    aliases
}

fn is_the_same(all: &[Facts], one: &Use, other: &Use, dialogue: &mut Dialogue) -> bool {
    let (new, known) = if one.place.0 == PLANT { (other, one) } else { (one, other) };
    let topic = format!("same/{}", new.name.to_lowercase());
    let label = format!("Is {} the same as {}?", quoted(&new.name), quoted(&known.name));
    let question = || {
        Question::new(&topic, &label, "yes")
            .among([("yes", "yes, they are one"), ("no", "no, they are two")])
            .weighing(Weight::Doubt)
    };
    let Some(facts) = all.get(new.place.0) else { return false };
    dialogue.ask_about(&topic, question, || {
        format!("{}, row {}: {}", facts.label(), new.place.1, quoted(&new.name))
    }) == "yes"
}
