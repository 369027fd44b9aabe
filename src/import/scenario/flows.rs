//! Figures by period become lists: beside what the plant had, and what other sheets give.

use super::Writer;
use crate::import::calendar::{Spans, period_count};
use crate::import::dialogue::some_names;
use crate::import::doubts::{BLANK_CAPACITY, OVERLAP};
use crate::import::facts::{Fact, Facts};
use crate::import::subject::{DEMAND, PURCHASES, Subject};
use crate::import::values::Datum;
use crate::scenario::{Cell, Table, Value};
use crate::text::quoted;
use itertools::Itertools;
use std::collections::BTreeMap;

/// What one sheet, or one kind of its rows, gives to a list.
#[derive(Clone, Default)]
pub struct Series {
    pub sheet: String,
    kind: String,
    /// Nothing for a period that it says nothing about, and a blank is a value.
    values: Vec<Option<Option<f64>>>,
    /// For each period, the first of those that share a figure with it, as the weeks of a month do.
    shared_from: Vec<usize>,
}

impl Series {
    pub fn new(sheet: &str, values: Vec<Option<Option<f64>>>) -> Self {
        Self { sheet: sheet.into(), shared_from: (0..values.len()).collect(), values, ..Self::default() }
    }

    pub fn into_values(self) -> Vec<Option<f64>> {
        (0..self.values.len()).map(|period| Some(self.amount(period))).collect()
    }

    fn amount(&self, period: usize) -> f64 {
        self.values[period].flatten().unwrap_or(0.0)
    }
}

pub type Lists = BTreeMap<Cell, Vec<Series>>;

impl<'a> Writer<'a, '_> {
    /// The list that a row is for. An order for a product or a core enters where a purchase of it would.
    fn cell_of(&mut self, facts: &Facts<'a>, fact: &Fact) -> Result<Cell, String> {
        let Subject::ByPeriod(own, key) = facts.subject else { return Err(String::new()) };
        let (table, names) =
            (if own.key_columns() == 1 { self.table_of(facts, fact) } else { own }, fact.key(own));
        let key = match (key, table) {
            ("receipts", Table::Products) => "in_progress",
            ("receipts", Table::Cores) => "returns",
            ("receipts", _) if self.is_recycled(facts, fact) => "recycled_receipts",
            _ => key,
        };
        let column = table.column(key).ok_or_else(|| {
            format!("{} is a {}, which has no such figure.", quoted(names[0]), table.row_noun())
        })?;
        if table.key_columns() == 1 && self.items.table_of(names[0], &[table]).is_some() {
            return Ok(Cell { table, row: self.draft.row(table, &names, facts.label(), fact.line), column });
        }
        let is_it = |&row: &usize| {
            let given = table.columns().iter().zip(self.draft.plant.row_key(table, row));
            given.into_iter().all(|(field, name)| fact.name(field.key).is_none_or(|own| **own == *name))
        };
        let row = self
            .draft
            .find(table, &names)
            .or_else(|| (0..self.draft.plant.rows(table).count()).filter(is_it).exactly_one().ok());
        let row = row.ok_or_else(|| {
            format!("There is no {} {}.", table.row_noun(), quoted(&table.row_name(&names)))
        })?;
        self.draft.origins.entry((table, row)).or_insert((facts.label(), fact.line));
        Ok(Cell { table, row, column })
    }

    pub(super) fn gather(&mut self, facts: &Facts<'a>, spans: &Spans, lists: &mut Lists) {
        if self.are_open_orders(facts) {
            return self.write_open_orders(facts, spans);
        }
        let (label, is_a_grid) = (facts.label(), facts.layout.is_a_grid());
        let periods = period_count(&self.draft.plant.order).unwrap_or(0);
        self.dialogue.causes.extend(
            spans
                .iter()
                .filter_map(|span| span.as_ref().err())
                .filter(|_| is_a_grid)
                .unique()
                .map(|cause| format!("{label}: {cause}")),
        );
        for fact in facts.rows.iter().filter(|fact| fact.faults.is_empty()) {
            let gathered = self.cell_of(facts, fact).and_then(|cell| {
                let all = lists.entry(cell).or_default();
                let at = all
                    .iter()
                    .position(|series| series.sheet == label && series.kind == fact.text("kind"))
                    .unwrap_or_else(|| {
                        // A list of orders speaks of every period.
                        let blank = (facts.subject.is_a_flow() && !is_a_grid).then_some(None);
                        all.push(Series {
                            kind: fact.text("kind").into(),
                            ..Series::new(label, vec![blank; periods])
                        });
                        all.len() - 1
                    });
                if is_a_grid && facts.layout.has("name") && all[at].values.iter().any(Option::is_some) {
                    self.dialogue.note_row(label, "Added to an earlier row for the same item", fact.line);
                }
                self.add_row(facts, fact, spans, cell, &mut all[at])
            });
            self.dialogue
                .causes
                .extend(gathered.err().map(|cause| format!("{label}, row {}: {cause}", fact.line)));
        }
        self.draft
            .unread
            .extend(facts.rows.iter().any(|fact| !fact.faults.is_empty()).then_some(facts.subject.table()));
    }

    fn add_row(
        &mut self,
        facts: &Facts<'a>,
        fact: &Fact,
        spans: &Spans,
        cell: Cell,
        series: &mut Series,
    ) -> Result<(), String> {
        let (field, is_a_grid) = (cell.described(), facts.layout.is_a_grid());
        for (key, datum) in fact.values.iter().filter(|value| {
            ["on_hand", "min_stock", "holding_cost"].contains(&value.0) && value.1 != Datum::Blank
        }) {
            cell.table
                .column(key)
                .into_iter()
                .for_each(|column| self.set(Cell { column, ..cell }, datum, facts, fact));
        }
        // A list of items says it better, where there is one.
        let description = cell.table.column("description").map(|column| Cell { column, ..cell });
        if let Some(cell) = description.filter(|&cell| self.draft.plant.get(cell) == Value::Absent) {
            self.draft.plant.set(cell, Value::Text(fact.text("description")));
        }
        if cell.table == Table::Assemblers
            && fact.amounts.iter().any(|amount| matches!(amount.1, Datum::Measured(_)))
            && !self.is_timed(fact.text("name"))
        {
            self.dialogue.leave_out(
                facts.label(),
                "as a time, since nothing says how long a product takes to assemble",
                fact.line,
            );
            return Ok(());
        }
        let mut placed = Vec::new();
        for (name, datum) in &fact.amounts {
            let span = match &spans[*name] {
                Err(_) if is_a_grid => continue,
                span => span.clone()?,
            };
            let is_in_doubt = *datum == Datum::Blank
                && field.key == "capacity"
                && !facts.is_own()
                && crate::import::cells::titled(facts.layout.sheet.name()).is_none();
            let is_closed = is_in_doubt
                && self.dialogue.settle(&BLANK_CAPACITY, || {
                    facts.layout.cell_in_words(fact, &quoted(&facts.periods[*name]))
                }) == "closed";
            let value = self
                .draft
                .in_own_unit(cell, datum)?
                .filter(|value| value.is_finite())
                .or(is_closed.then_some(0.0));
            let parts = self.place(facts, fact, (*name, value), span);
            for &(period, part) in &parts {
                let is_shared = span.is_some_and(|span| {
                    span.period.is_none() && (span.from..span.to).contains(&(period as f64 + 0.5))
                });
                series.shared_from[period] = if is_shared { parts[0].0 } else { series.shared_from[period] };
                series.values[period] = Some(match (series.values[period].flatten(), part) {
                    (Some(before), Some(part)) if field.is_a_flow() || field.key == "capacity" => {
                        Some(before + part)
                    }
                    (Some(before), Some(part)) if before != part => {
                        return Err(format!("Another row gives period {} another value.", period + 1));
                    }
                    (before, part) => part.or(before),
                });
                placed.extend((!is_a_grid).then_some(period + 1));
            }
        }
        let written = self.draft.written.entry((cell.table, cell.row, facts.label())).or_default();
        written.columns.insert(cell.column);
        written.lines.truncate(if is_a_grid { usize::MAX } else { written.periods.len() });
        written.lines.extend(std::iter::repeat_n(
            fact.line,
            if is_a_grid { usize::from(!written.lines.contains(&fact.line)) } else { placed.len() },
        ));
        written.periods.extend(placed);
        Ok(())
    }

    fn is_timed(&self, assembler: &str) -> bool {
        let mut builds = self.with_subject(Subject::List(Table::Builds)).flat_map(|facts| &facts.rows);
        builds.any(|fact| fact.text("assembler") == assembler)
            || self
                .draft
                .plant
                .builds
                .iter()
                .any(|build| build.assembler == assembler && build.time_per_unit.is_some())
    }

    pub(super) fn write_lists(&mut self, lists: Lists) {
        let (is_whole, mut replaced, mut unlimited) = (self.is_whole(), Vec::new(), Vec::new());
        for (cell, mut all) in lists {
            let (field, item) = (cell.described(), self.draft.plant.row_name(cell.table, cell.row));
            all.extend(
                self.earlier.into_iter().flat_map(|earlier| earlier.other_series(cell, &self.draft.plant)),
            );
            for series in all.iter().filter(|series| all.iter().any(|other| other.sheet != series.sheet)) {
                if let Some((_, written)) = self
                    .draft
                    .written
                    .range_mut((cell.table, cell.row, "")..(cell.table, cell.row + 1, ""))
                    .find(|own| own.0.2 == series.sheet)
                {
                    written.part = (0..series.values.len()).map(|period| series.amount(period)).collect();
                }
            }
            let Some(sum) = all.into_iter().reduce(|sum, series| self.combined(sum, series, cell, &item))
            else {
                continue;
            };
            let old = self.draft.plant.get(cell);
            if sum.values.iter().all(Option::is_none) && !field.is_a_flow() {
                continue;
            }
            replaced.extend(
                (field.is_a_flow() && self.draft.given.contains(&cell) && old.number().is_some())
                    .then(|| item.clone()),
            );
            let of_period = |(period, value): (usize, &Option<Option<f64>>)| match value
                .unwrap_or_else(|| old.in_period(period))
            {
                None if field.is_required() && field.is_a_flow() || field.is_a_flow() && !is_whole => {
                    Some(0.0)
                }
                value if is_whole => value,
                // Sums and shares of decimals leave a trace in the last digit.
                value => value.map(|value| format!("{value:.12e}").parse().unwrap_or(value)),
            };
            let values: Vec<Option<f64>> = sum.values.iter().enumerate().map(of_period).collect();
            unlimited.extend(
                (field.key == "capacity"
                    && sum.values.iter().zip(&values).any(|own| own.0.is_none() && own.1.is_none()))
                .then_some(item),
            );
            self.draft.plant.set(cell, Value::ByPeriod(&values));
            self.draft.given.insert(cell);
        }
        self.dialogue
            .warn_about("Figures by period replace the single number that another sheet has for", replaced);
        self.dialogue.warn_about(
            "The sheets do not have every period, and in the others there is no limit for",
            unlimited,
        );
        self.add_what_is_owed();
        self.write_what_is_on_order();
        self.settle_other_flows();
    }

    /// A forecast may have the orders in it, or come on top of them.
    fn combined(&mut self, mut sum: Series, other: Series, cell: Cell, item: &str) -> Series {
        let name =
            |series: &Series| quoted(if sum.sheet == other.sheet { &series.kind } else { &series.sheet });
        let (names, field) = (format!("{} and {}", name(&sum), name(&other)), cell.described());
        let both =
            |period: usize| format!("{names} both give {} a value in period {}", quoted(item), period + 1);
        let coarse = if sum.shared_from.iter().all_unique() { &other } else { &sum };
        let groups = (0..sum.values.len()).into_group_map_by(|&period| coarse.shared_from[period]);
        let is_coarse = !sum.shared_from.iter().all_unique();
        for periods in groups.into_values().sorted() {
            let [own, more] =
                [&sum, &other].map(|series| periods.iter().map(|&period| series.amount(period)).sum::<f64>());
            let may_overlap = matches!(field.key, "demand" | "returns") && own != 0.0 && more != 0.0;
            let takes_the_larger =
                may_overlap && self.dialogue.settle(&OVERLAP, || both(periods[0])) == "larger";
            if may_overlap {
                self.dialogue.note(format!(
                    "Where {names} meet, {}.",
                    if takes_the_larger { "the larger is taken" } else { "they are added up" }
                ));
            }
            // The orders keep their dates, and use up the forecast.
            let left = |forecast: f64, orders: f64| {
                if takes_the_larger { (1.0 - orders / forecast).max(0.0) } else { 1.0 }
            };
            let shares = if is_coarse { [left(own, more), 1.0] } else { [1.0, left(more, own)] };
            for period in periods {
                sum.values[period] = match (sum.values[period].flatten(), other.values[period].flatten()) {
                    (None, None) => sum.values[period].or(other.values[period]),
                    _ if field.is_a_flow() => {
                        Some(Some(shares[0] * sum.amount(period) + shares[1] * other.amount(period)))
                    }
                    (Some(own), Some(more)) if own != more => {
                        self.dialogue.causes.push(format!("{}. Leave one of them out.", both(period)));
                        return sum;
                    }
                    (own, more) => Some(own.or(more)),
                };
            }
        }
        sum
    }

    /// A new list of orders says nothing about an item that has none left. Its old ones stay, or are cleared.
    fn settle_other_flows(&mut self) {
        let is_a_list = |facts: &&Facts| {
            facts.subject.is_a_flow()
                && !self.draft.is_new
                && self.earlier.is_none_or(|earlier| !earlier.replaces(facts.label()))
                && !self.are_open_orders(facts)
        };
        for (subject, field) in self
            .all
            .iter()
            .filter(is_a_list)
            .filter_map(|facts| Some((facts.subject, facts.subject.field()?)))
            .unique_by(|own| own.0)
            .collect_vec()
        {
            let (plant, given) = (&mut self.draft.plant, &self.draft.given);
            let keys = [field.key].into_iter().chain((subject == PURCHASES).then_some("recycled_receipts"));
            let others = keys
                .flat_map(|key| plant.cells(subject.table(), key))
                .filter(|&cell| plant.get(cell).total(1) > 0.0 && !given.contains(&cell))
                .collect_vec();
            let names = some_names(others.iter().map(|cell| plant.row_name(cell.table, cell.row)));
            others
                .iter()
                .filter(|_| self.removes_others)
                .for_each(|&cell| plant.set(cell, (subject == DEMAND).then_some(0.0).into()));
            let fate = if self.removes_others { "cleared" } else { "kept as before" };
            self.dialogue.warnings.extend(
                (!others.is_empty())
                    .then(|| format!("{} that the import does not give: {fate} for {names}.", field.label)),
            );
        }
    }
}
