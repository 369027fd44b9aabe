//! A bill of several levels, by its parents or by indentation, becomes one of products and parts.

use super::Layout;
use super::bills::{PART, UNITS, WHOLE};
use super::entries::Entry;
use super::lexicon::Role;
use super::values::{Datum, times};
use crate::formats::dialogue::Dialogue;
use crate::formats::grid::Raw;
use crate::scenario::Plant;
use crate::text::quoted;
use std::collections::{BTreeMap, HashMap, HashSet};

const MOST_LEVELS: usize = 12;

/// From "2", or "..2" as exports indent it. A spreadsheet turns ".1" into 0.1.
pub fn level(raw: &Raw) -> Option<usize> {
    let text = raw.shown();
    text.strip_prefix("0.").unwrap_or(&text).trim_start_matches(['.', '*', '-', '_', ' ']).parse().ok()
}

impl Layout<'_> {
    /// If not, the product is named elsewhere, as in a title.
    pub(super) fn starts_with_a_product(&self) -> bool {
        let first = |role| self.with_role(role).find_map(|column| self.cells(column).next());
        first(Role::Level).and_then(level) == Some(0)
            || first(Role::Field(PART)).is_some_and(|name| self.known[WHOLE].has(&name.shown()))
    }

    /// Each row goes into the last one above it that lies less deep. A sub-assembly's parts count once, however
    /// often it is listed.
    pub(super) fn under_their_parents(&self, entries: Vec<Entry>) -> Vec<Entry> {
        let (mut above, mut first_lines, mut lines) =
            (Vec::<(usize, String, usize)>::new(), HashMap::new(), Vec::new());
        for mut entry in entries {
            let Some(level) = entry.level else {
                entry.faults.push((entry.line, "Level", "Must be a whole number.".into()));
                lines.push(entry);
                continue;
            };
            above.truncate(above.partition_point(|own| own.0 < level));
            let (name, line) = (entry.text(PART).to_owned(), entry.line);
            match above.last() {
                Some((_, parent, at)) if first_lines.entry(parent.clone()).or_insert(*at) == at => {
                    entry.values[WHOLE] =
                        Some(Datum::Text(self.known[WHOLE].find(parent).unwrap_or(parent).into()));
                    lines.push(entry);
                }
                None if entry.values[WHOLE].is_some() => lines.push(entry),
                _ => {}
            }
            above.push((level, name, line));
        }
        lines
    }

    /// A sub-assembly keeps its lines if the bill may name it as it is. Else one that is bought or machined is
    /// a part, and any other gives way to its parts.
    pub(super) fn without_sub_assemblies(
        &self,
        entries: Vec<Entry>,
        plant: &Plant,
        dialogue: &mut Dialogue,
    ) -> Vec<Entry> {
        let mut lines_of = BTreeMap::<&str, Vec<&Entry>>::new();
        for entry in entries.iter().filter(|entry| !self.further[WHOLE].has(entry.text(WHOLE))) {
            lines_of.entry(entry.text(WHOLE)).or_default().push(entry);
        }
        let inner: HashSet<&str> = entries
            .iter()
            .map(|entry| entry.text(PART))
            .filter(|name| !name.is_empty() && lines_of.contains_key(name))
            .collect();
        if inner.is_empty() || entries.iter().any(|entry| !entry.faults.is_empty()) {
            return entries;
        }
        let supplied: HashSet<&str> = plant.offers.iter().map(|offer| offer.component.as_str()).collect();
        let is_outer =
            |entry: &&Entry| !inner.contains(entry.text(WHOLE)) || self.known[WHOLE].has(entry.text(WHOLE));
        let mut open: Vec<(Entry, usize)> =
            entries.iter().rev().filter(is_outer).map(|entry| (entry.clone(), 0)).collect();
        let (mut flat, mut steps) = (Vec::new(), 0);
        while let Some((entry, level)) = open.pop() {
            let Some(lines) = lines_of.get(entry.text(PART)).filter(|_| !supplied.contains(entry.text(PART)))
            else {
                flat.push(entry);
                continue;
            };
            steps += lines.len();
            if level == MOST_LEVELS || steps > self.table.max_rows() {
                let name = quoted(entry.text(PART));
                dialogue.causes.push(format!(
                    "{}, row {}: {name} is a part of itself, or has more levels and parts than Relot reads.",
                    self.label, entry.line
                ));
                return Vec::new();
            }
            for &line in lines.iter().rev() {
                let mut line = line.clone();
                line.values[UNITS] = line
                    .number(UNITS)
                    .zip(entry.number(UNITS))
                    .map(|(inner, outer)| Datum::Number(times(inner, outer)));
                line.values[WHOLE] = entry.values[WHOLE].clone();
                open.push((line, level + 1));
            }
        }
        let (bought, made): (Vec<&str>, Vec<&str>) = lines_of
            .into_keys()
            .filter(|name| inner.contains(name))
            .partition(|name| supplied.contains(name));
        for (names, what) in [
            (made, "Sub-assemblies are replaced by their parts"),
            (bought, "Sub-assemblies that have a price are bought whole, and their parts are not used"),
        ] {
            dialogue.warn_about(&format!("{}: {what}", self.label), names.into_iter().map(quoted));
        }
        flat
    }

    /// An earlier import may have put a sub-assembly's parts in its place, and they would now count twice.
    pub(super) fn mention_flat_lines(&self, entries: &[Entry], plant: &Plant, dialogue: &mut Dialogue) {
        let listed: HashSet<(&str, &str)> =
            entries.iter().map(|entry| (entry.text(WHOLE), entry.text(PART))).collect();
        let billed: HashSet<&str> = plant.bill.iter().map(|line| line.product.as_str()).collect();
        let is_newly_built = |whole: &str| self.further[WHOLE].has(whole) && !billed.contains(whole);
        let inner: HashSet<&str> =
            listed.iter().filter(|line| is_newly_built(line.0)).map(|line| line.1).collect();
        let wholes: HashSet<&str> = listed.iter().map(|line| line.0).collect();
        let flat = plant.bill.iter().enumerate().filter(|(_, line)| {
            let (whole, part) = (line.product.as_str(), line.component.as_str());
            wholes.contains(whole) && inner.contains(part) && !listed.contains(&(whole, part))
        });
        dialogue.warn_about(
            &format!("{}: Now in a sub-assembly, so these lines would count the part twice unless they are removed", self.label),
            flat.map(|(row, _)| quoted(&plant.row_name(self.table, row))),
        );
    }
}
