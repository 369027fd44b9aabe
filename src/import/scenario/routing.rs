//! One routing has all work: a part's becomes its routes, a product's its builds, and all further work its steps.

use super::Writer;
use crate::import::calendar;
use crate::import::columns::Trust;
use crate::import::doubts::{HOLIDAYS, ROUTING};
use crate::import::facts::{Fact, Facts};
use crate::import::subject::Subject::{self, List};
use crate::import::values::{Datum, times};
use crate::import::words::units::Size;
use crate::scenario::{Cell, Table, Value, listed_in, read_weekday};
use crate::text::{natural_order, quoted};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The fields for the item and for what it is worked on.
fn keys_of(table: Table) -> [&'static str; 2] {
    [0, 1].map(|column| table.columns()[column].key)
}

impl<'a> Writer<'a, '_> {
    pub(super) fn write_work(&mut self, facts: &Facts<'a>) {
        let (own, layout) = (facts.subject.table(), facts.layout);
        let mut rows = facts.rows.clone();
        if facts.is_own() {
            return self.write_rows(facts, own, &rows);
        }
        let [item, resource] = keys_of(own);
        self.add_costs(&mut rows, resource, facts);
        let position = |fact: &Fact| {
            layout.column("position").map(|index| layout.line_of(fact).shown(index)).unwrap_or_default()
        };
        let mut by_table: BTreeMap<Table, Vec<Fact>> = BTreeMap::new();
        for mut work in rows
            .into_iter()
            .into_group_map_by(|fact| fact.text(item).to_owned())
            .into_values()
            .sorted_by_key(|work| work[0].line)
        {
            if work.iter().all(|fact| position(fact).starts_with(|c: char| c.is_ascii_digit())) {
                work.sort_by(|a, b| natural_order(&position(a), &position(b)));
            }
            let first = match self.table_of(facts, &work[0]) {
                _ if own == Table::Steps => own,
                Table::Cores => Table::Steps,
                _ if self.items.is_made(work[0].text(item)) => Table::Builds,
                _ => own,
            };
            let is_in_doubt =
                first != own && work.len() > 1 && first == Table::Builds && !layout.has("position");
            let cell = || {
                layout.cell_in_words(
                    &work[1],
                    &work.iter().map(|fact| quoted(fact.text(resource))).join(" and "),
                )
            };
            let needs_all = is_in_doubt && self.dialogue.settle(&ROUTING, cell) == "all";
            let start = position(&work[0]);
            // A line's number that counts through the whole sheet says nothing about one item.
            let has_operations = layout.column("position").is_some_and(|index| {
                layout.sheet.has_repeats(index) || layout.context.trust == Trust::Guessed
            });
            for (at, mut fact) in work.into_iter().enumerate() {
                let table = if at > 0 && (needs_all || has_operations && position(&fact) != start) {
                    Table::Steps
                } else {
                    first
                };
                fact.rename(item, keys_of(table)[0]);
                fact.rename(resource, keys_of(table)[1]);
                for key in ["yield", "batch_units"].into_iter().filter(|key| {
                    table.column(key).is_none() && (*key != "yield" || fact.number(key) != Some(1.0))
                }) {
                    self.cannot_place(facts, &fact, key);
                }
                by_table.entry(table).or_default().push(fact);
            }
        }
        for (table, mut rows) in by_table {
            rows.sort_by_key(|fact| if table == Table::Steps { 0 } else { fact.line });
            self.write_rows(facts, table, &rows);
        }
    }

    /// A time may be for a batch, and its cost follows from the rate of its row or of its machine.
    fn add_costs(&mut self, rows: &mut [Fact], resource: &str, facts: &Facts<'a>) {
        let machines = [Table::Machines, Table::Assemblers]
            .into_iter()
            .flat_map(|table| self.with_subject(List(table)))
            .flat_map(|facts| &facts.rows);
        let rates: HashMap<&str, f64> =
            machines.filter_map(|fact| Some((fact.text("name"), fact.number("hourly_rate")?))).collect();
        for fact in rows {
            let name = fact.text(resource).to_owned();
            let table = self.items.table_of(&name, &[Table::Machines, Table::Assemblers]);
            if let Some((table, capacity)) =
                table.zip(fact.get("capacity").filter(|capacity| **capacity != Datum::Blank))
            {
                let row = self.draft.row(table, &[&name], facts.label(), fact.line);
                self.set(Cell::at(table, row, "capacity"), capacity, facts, fact);
            }
            let base = fact.number("base_units").filter(|&base| base > 0.0).unwrap_or(1.0);
            fact.get_mut("time_per_unit").into_iter().for_each(|time| time.scale(1.0 / base));
            let Some(rate) = fact.number("hourly_rate").or(rates.get(&*name).copied()) else { continue };
            for (time, cost) in [("time_per_unit", "unit_cost"), ("setup_time", "setup_cost")] {
                let Some(time) =
                    fact.get(time).and_then(Datum::amount).filter(|_| fact.number(cost).is_none())
                else {
                    continue;
                };
                match if let Some(Size::Minutes(minutes)) = time.size { Some(minutes) } else { self.draft.minutes_of(&name) } {
                    Some(minutes) => fact.set(cost, Datum::Number(times(time.number, rate * minutes / 60.0))),
                    None => self.dialogue.causes.push(format!("{}, row {}: An hour on {} has a cost, and nothing says whether this time is in hours or minutes. Put that in its header.", facts.label(), fact.line, quoted(&name))),
                }
            }
        }
    }

    /// How long an item takes to make, and in what batches, may stand in the list of items.
    pub(super) fn pass_on_to_builds(&mut self) {
        let mut builds = self
            .draft
            .plant
            .cells(Table::Builds, "product")
            .map(|cell| (self.draft.plant.get(cell).text().to_owned(), cell.row))
            .into_group_map();
        let assemblers: Vec<String> =
            self.draft.plant.assemblers.iter().map(|assembler| assembler.name.clone()).collect();
        for facts in self.all.iter().filter(|facts| facts.subject.is_a_list_of_items() && !facts.is_own()) {
            for fact in facts.rows.iter().filter(|fact| self.items.is_made(fact.text("name"))) {
                let days = ["days", "lead_days"].into_iter().find(|key| fact.number(key) > Some(0.0));
                for (key, own) in
                    days.map(|key| (key, "days")).into_iter().chain([("batch_units", "batch_units")])
                {
                    let is_telling = |datum: &&Datum| {
                        datum.number() > Some(0.0) && (own == "days" || datum.number() != Some(1.0))
                    };
                    let Some(datum) =
                        fact.get(key).filter(is_telling).filter(|datum| self.takes(facts, own, datum))
                    else {
                        continue;
                    };
                    let name = fact.text("name");
                    let on_each = || {
                        assemblers
                            .iter()
                            .map(|assembler| {
                                self.draft.row(Table::Builds, &[name, assembler], facts.label(), fact.line)
                            })
                            .collect()
                    };
                    for row in builds.entry(name.into()).or_insert_with(on_each).clone() {
                        let cell = Cell::at(Table::Builds, row, own);
                        if !self.draft.given.contains(&cell) {
                            self.set(cell, datum, facts, fact);
                        }
                    }
                }
            }
        }
    }

    /// A capacity that is the same in all periods is cut by the days that are not worked.
    pub(super) fn close_on_days_off(&mut self) {
        let plant = &mut self.draft.plant;
        let mut holidays: BTreeSet<String> =
            plant.order.holidays.iter().flat_map(|text| listed_in(text)).map(String::from).collect();
        for facts in self.all.iter().filter(|facts| facts.subject == Subject::Holidays) {
            holidays.extend(
                calendar::days_named(facts, plant.date_after(0.0), self.dialogue)
                    .iter()
                    .map(ToString::to_string),
            );
        }
        let is_daily =
            plant.order.period_days == Some(1.0) && plant.order.working_days.is_some() && self.draft.is_new;
        let has_a_list = self.all.iter().any(|facts| facts.subject == Subject::Holidays);
        let is_open = |cell: &Cell| {
            plant.get(*cell).periods().is_none()
                && (has_a_list || is_daily || self.earlier.is_some() && self.draft.given.contains(cell))
        };
        let capacities = [Table::Machines, Table::Assemblers, Table::Cores]
            .into_iter()
            .flat_map(|table| plant.cells(table, "capacity"))
            .filter(is_open)
            .collect_vec();
        if plant.date_after(0.0).is_none()
            || self.all.iter().any(Facts::is_own)
            || !has_a_list && capacities.is_empty()
        {
            return self.dialogue.warnings.extend(
                has_a_list.then(|| "The holidays are not used, since no calendar has a start date.".into()),
            );
        }
        let weekdays: Vec<usize> = plant
            .order
            .working_days
            .as_ref()
            .map_or((0..5).collect(), |days| listed_in(days).filter_map(read_weekday).collect());
        plant.order.holidays = Some(holidays.iter().join(", ")).filter(|text| !text.is_empty());
        let has_limits = capacities.iter().any(|&cell| plant.get(cell).number().is_some());
        let mut shares = Vec::new();
        for period in 0..calendar::period_count(&plant.order).unwrap_or(0) {
            let days = (plant.first_day_of(period) as i64..plant.first_day_of(period + 1) as i64)
                .filter_map(|day| plant.date_after(day as f64));
            let worked = days
                .filter(|day| weekdays.contains(&day.weekday().number_days_from_monday().into()))
                .map(|day| day.to_string())
                .collect_vec();
            let matters = has_limits || worked.iter().all(|day| holidays.contains(day));
            let off = worked
                .iter()
                .filter(|day| {
                    matters
                        && holidays.contains(*day)
                        && self.dialogue.settle(&HOLIDAYS, || format!("Holidays: {day}")) == "cut"
                })
                .count();
            shares.push(if worked.is_empty() {
                f64::from(!is_daily)
            } else {
                1.0 - off as f64 / worked.len() as f64
            });
        }
        for cell in capacities {
            let capacity = plant.get(cell);
            let cut: Vec<Option<f64>> = shares
                .iter()
                .map(|&share| {
                    capacity.number().map(|whole| times(whole, share)).or((share == 0.0).then_some(0.0))
                })
                .collect();
            if cut.iter().any(|&own| own != capacity.number()) {
                plant.set(cell, Value::ByPeriod(&cut));
            }
        }
    }
}
