//! Bills and recoveries: a list of pairs or a matrix, with repeated parts and rates of recovery.

use super::Layout;
use super::entries::Entry;
use super::lexicon::{Rank, Role};
use super::measure::Measure;
use super::values::{self, Datum, times};
use super::words::{self, has_word, mentions};
use crate::formats::dialogue::Dialogue;
use crate::formats::grid::Raw;
use crate::scenario::{Plant, Table};
use crate::text::{exact, exact_percent, quoted};
use std::collections::HashMap;

/// The positions of the fields in both tables.
pub(super) const WHOLE: usize = 0;
pub(super) const PART: usize = 1;
pub(super) const UNITS: usize = 2;

const NO_NAMES: &str = "cost,price,level,lvl,pos,position,line,seq,rev,revision,scrap,lead,stock,hand,moq";

impl Layout<'_> {
    pub(super) fn has_parts(&self) -> bool {
        matches!(self.table, Table::Bill | Table::Recoveries)
    }

    pub(super) fn read_parts_shape(&mut self, plant: &Plant) {
        self.find_wholes();
        // Beside a column of parents, the level says nothing more.
        if let Some(index) = self.with_role(Role::Level).last().filter(|_| self.has(Role::Field(WHOLE))) {
            self.columns[index].role = Role::Unread;
        }
        let is_chosen_across = self.columns.iter().any(|column| column.implies.is_some());
        if is_chosen_across || !self.has(Role::Field(WHOLE)) || !self.gives(UNITS) {
            self.find_matrix();
        }
        if self.table == Table::Recoveries {
            self.find_rates(plant);
        }
    }

    /// Where the parent is headed "Item" or "Material", its names give it away.
    fn find_wholes(&mut self) {
        let holds =
            |index: usize, field: usize| self.mostly(index, |raw| self.known[field].has(&raw.shown()));
        let is_it = |&index: &usize| {
            let column = &self.columns[index];
            !column.is_chosen()
                && matches!(column.role, Role::Unread | Role::Field(PART))
                && holds(index, WHOLE)
                && (column.role == Role::Unread
                    || !self.has(Role::Level)
                    || self.with_role(Role::Field(PART)).count() > 1)
                && !holds(index, PART)
                // Beside a column of cores, another may hold those that come out of them.
                && !(self.has(Role::Field(WHOLE)) && self.mostly(index, |raw| self.further[PART].has(&raw.shown())))
        };
        for index in (0..self.columns.len()).filter(is_it).collect::<Vec<_>>() {
            self.columns[index].role = Role::Field(WHOLE);
        }
    }

    /// Products or cores across the top, or else components.
    fn find_matrix(&mut self) {
        let known = |index: usize, field: usize| {
            let (column, lowest) =
                (&self.columns[index], self.grid.lines[..self.header.end].last()?.shown(index));
            let tails = column.name.match_indices(' ').map(|(at, _)| column.name[at + 1..].to_owned());
            let mut names = [column.name.clone(), lowest].into_iter().chain(tails);
            let is_a_name =
                matches!(column.role, Role::Field(WHOLE | PART)) && !self.mostly(index, values::has_a_number);
            names
                .find_map(|name| self.known[field].find(&name).map(String::from))
                .filter(|_| column.has_header && !is_a_name)
        };
        let open = self.unchosen();
        let [wholes, parts] = [WHOLE, PART].map(|field| {
            open.iter().filter_map(|&index| Some((index, known(index, field)?))).collect::<Vec<_>>()
        });
        let is_named_down = self.has(Role::Field(WHOLE));
        let across =
            if parts.len() > wholes.len() || is_named_down && wholes.is_empty() { PART } else { WHOLE };
        let mut found = if across == PART { parts } else { wholes };
        let is_a_name = |&index: &usize| {
            let column = &self.columns[index];
            let is_aside = has_word(&column.name, words::ASIDES)
                || has_word(&column.name, NO_NAMES)
                || Measure::of(&column.name).is_a_unit();
            column.role == Role::Unread
                && column.has_header
                && !is_aside
                && self.cells(index).any(values::has_a_number)
        };
        let unknown: Vec<usize> = open.iter().copied().filter(is_a_name).collect();
        if found.is_empty()
            && !self.gives(UNITS)
            && unknown.len() > usize::from(is_named_down && self.has(Role::Field(PART)))
        {
            found = unknown.into_iter().map(|index| (index, self.columns[index].name.clone())).collect();
        }
        for (index, name) in found {
            let column = &mut self.columns[index];
            (column.role, column.rank, column.implies) =
                (Role::Field(UNITS), Rank::Usual, Some((across, name)));
            column.measure = Measure::default();
        }
        if self.columns.iter().all(|column| column.implies.is_none()) {
            return;
        }
        for column in &mut self.columns {
            match (&mut column.implies, column.role) {
                (Some(implied), _) => implied.0 = across,
                (None, Role::Field(field)) if field == across || field == UNITS => column.role = Role::Unread,
                _ => {}
            }
        }
        let holds_text = |&index: &usize| {
            self.columns[index].is_free() && self.mostly(index, |raw| !values::has_a_number(raw))
        };
        if let Some(index) =
            (0..self.columns.len()).find(holds_text).filter(|_| !self.has(Role::Field(1 - across)))
        {
            self.columns[index].role = Role::Field(1 - across);
        }
    }

    /// A percentage is a share of the parts that a core has in it. A plain "Yield" of 0.6 may be that, or units.
    fn find_rates(&mut self, plant: &Plant) {
        let is_a_share = |raw: &Raw| matches!(raw, Raw::Share(_)) || raw.shown().contains('%');
        let counts_differ = plant.bill.iter().any(|line| line.units() != 1.0)
            || plant.components.iter().any(|part| part.per_product() > 1.0);
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let in_percent = self.cells(index).any(is_a_share) || column.name.contains('%');
            let is_alone = !self.has(Role::Field(UNITS));
            match column.role {
                Role::Field(UNITS) if in_percent && (!column.is_chosen() || column.implies.is_some()) => {
                    self.columns[index].role = Role::Rate
                }
                Role::Rate
                    if is_alone
                        && !in_percent
                        && !column.is_chosen()
                        && !mentions(&column.name, "rate,share") =>
                {
                    let most = self.cells(index).filter_map(values::rough_number).fold(0.0, f64::max);
                    let column = &mut self.columns[index];
                    column.role = Role::Field(UNITS);
                    column.doubt = (most > 10.0 || most <= 1.0 && counts_differ).then(|| {
                        format!("{} could be the good units from a core, or the share of its parts that are good. Say which.", quoted(&column.name))
                    });
                }
                _ => {}
            }
        }
    }

    /// The whole of every row, where no column has it: the one that the sheet is named after, or the only one.
    pub(super) fn sole_whole(&self, plant: &Plant) -> Option<String> {
        let table = if self.table == Table::Bill { Table::Products } else { Table::Cores };
        let names: Vec<String> =
            (0..plant.rows(table).count()).map(|row| plant.row_name(table, row)).collect();
        let titles = self.grid.lines[..self.header.start].iter().map(|line| line.in_words());
        let mut captions = [self.grid.name.clone()].into_iter().chain(titles);
        let named = captions.find_map(|caption| {
            names.iter().filter(|name| words::has_name(&caption, name)).max_by_key(|name| name.len())
        });
        named.or(names.first().filter(|_| names.len() == 1)).cloned()
    }

    pub(super) fn settled_parts(
        &self,
        mut entries: Vec<Entry>,
        plant: &Plant,
        dialogue: &mut Dialogue,
    ) -> Vec<Entry> {
        self.apply_rates(&mut entries, plant, dialogue);
        if self.is_template {
            return entries;
        }
        if self.table == Table::Bill {
            if self.has(Role::Level) {
                entries = self.under_their_parents(entries);
            }
            entries = self.without_sub_assemblies(entries, plant, dialogue);
            self.mention_flat_lines(&entries, plant, dialogue);
        }
        let (mut joined, mut positions, mut repeated) = (Vec::<Entry>::new(), HashMap::new(), Vec::new());
        for entry in entries {
            let key = [WHOLE, PART].map(|field| entry.text(field).to_owned());
            let units = entry.number(UNITS).filter(|_| entry.faults.is_empty() && self.table == Table::Bill);
            match units.map(|units| (units, *positions.entry(key).or_insert(joined.len()))) {
                Some((units, at)) if at < joined.len() => {
                    joined[at].values[UNITS] =
                        joined[at].number(UNITS).map(|before| Datum::Number(before + units));
                    repeated.push(entry.line);
                }
                _ => joined.push(entry),
            }
        }
        repeated.sort_unstable();
        repeated.dedup();
        dialogue.warn_about_rows(
            &format!("{}: Added to an earlier row for the same part", self.label),
            &repeated,
        );
        joined
    }

    fn apply_rates(&self, entries: &mut [Entry], plant: &Plant, dialogue: &mut Dialogue) {
        let mut in_products = HashMap::<&str, Vec<(&str, f64)>>::new();
        plant.bill.iter().for_each(|line| {
            in_products.entry(&line.component).or_default().push((&line.product, line.units()))
        });
        for part in plant.components.iter().filter(|part| part.per_product > Some(0.0)) {
            in_products.entry(&part.name).or_insert(vec![("", part.per_product())]);
        }
        let mut first = None;
        for entry in entries.iter_mut() {
            let Some(rate) = entry.rate else { continue };
            let counts = in_products.get(entry.text(PART)).map_or(&[][..], Vec::as_slice);
            let own = counts
                .iter()
                .filter(|count| words::has_name(entry.text(WHOLE), count.0))
                .max_by_key(|count| count.0.len());
            let agreed = counts.first().map_or(1.0, |count| count.1);
            let in_bill =
                own.map(|count| count.1).or(counts.iter().all(|count| count.1 == agreed).then_some(agreed));
            match entry.number(UNITS).or(in_bill) {
                _ if rate > 1.0 => {
                    entry.faults.push((entry.line, "Recovery rate", "Must be at most 100 %.".into()))
                }
                Some(count) => {
                    let (units, source) =
                        (times(count, rate), if entry.number(UNITS).is_some() { "" } else { "a product’s " });
                    first.get_or_insert_with(|| {
                        format!(
                            "{} % of {source}{} in row {} is {}",
                            exact_percent(rate),
                            exact(count),
                            entry.line,
                            exact(units)
                        )
                    });
                    entry.values[UNITS] = Some(Datum::Number(units));
                }
                None => {
                    let cause = "The products have different numbers of this part, so it is not clear what this is a share of. Add a column “Qty per core”.";
                    entry.faults.push((entry.line, "Recovery rate", cause.into()));
                }
            }
        }
        dialogue.notes.extend(first.map(|first| {
            format!("{}: A rate is read as a share of the parts in a core: {first}.", self.label)
        }));
    }
}
