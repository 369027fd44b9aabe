//! Which periods a figure belongs to, or whether it is an open order with a date.

use super::Writer;
use crate::import::calendar::{Span, Spans, period_count};
use crate::import::columns::Trust;
use crate::import::dialogue::topic;
use crate::import::doubts::{OVERDUE, SPREAD, UNDATED};
use crate::import::facts::{Fact, Facts};
use crate::import::subject::{DEMAND, PURCHASES, RETURNS};
use crate::import::values::Datum;
use crate::import::words::{cells, is_listed};
use crate::scenario::Table;
use crate::text::{exact, quoted};

fn in_doubt(facts: &Facts, fact: &Fact, name: usize) -> String {
    facts.layout.cell_in_words(
        fact,
        &Some(&facts.periods[name])
            .filter(|name| !name.is_empty())
            .map_or("no date".into(), |name| quoted(name)),
    )
}

impl<'a> Writer<'a, '_> {
    /// Whether what is due before the start, or has no date, counts in the first period.
    fn counts_at_once(&mut self, facts: &Facts, fact: &Fact, name: usize, is_dated: bool) -> bool {
        // A script that sets no start has never been refused for an early date.
        let is_lenient = self.dialogue.answer(&topic::value("", "start_date")).is_none()
            && (self.draft.is_new || self.earlier.is_some());
        let doubt = if !is_dated {
            UNDATED
        } else if is_lenient {
            OVERDUE.lenient()
        } else {
            OVERDUE
        };
        let counts = self.dialogue.settle(&doubt, || in_doubt(facts, fact, name)) == "first";
        match (counts, is_dated) {
            (true, true) => self.dialogue.note_row(
                facts.label(),
                "What was due before the start is counted in the first period",
                fact.line,
            ),
            (true, false) => self.dialogue.note_row(
                facts.label(),
                "What has no date is counted in the first period",
                fact.line,
            ),
            _ => self.dialogue.leave_out(
                facts.label(),
                if is_dated { "as due before the start" } else { "as having no date" },
                fact.line,
            ),
        }
        counts
    }

    /// The periods that a value belongs to, each with its part of it.
    pub(super) fn place(
        &mut self,
        facts: &Facts,
        fact: &Fact,
        (name, value): (usize, Option<f64>),
        span: Option<Span>,
    ) -> Vec<(usize, Option<f64>)> {
        let (subject, plant) = (facts.subject, &self.draft.plant);
        let periods = period_count(&plant.order).unwrap_or(0) as i64;
        let counts = value.is_some_and(|value| value != 0.0);
        let Some(span) = span else {
            return Vec::from_iter(
                (counts && self.counts_at_once(facts, fact, name, false)).then_some((0, value)),
            );
        };
        let reached = span.from.floor().max(-1.0) as i64..(span.to.ceil() as i64).min(periods + 1);
        let is_supply = subject.is_a_flow()
            && subject != DEMAND
            && subject != RETURNS
            && plant.order.arrive_by_day.is_some();
        let parts: Vec<(i64, Option<f64>)> = match span.period {
            // What comes after a period's due day is for the next.
            Some(period @ 0..) if is_supply && span.is_a_day && !facts.layout.is_a_grid() => {
                let is_late = span.date.and_then(|date| plant.days_until(date))
                    > Some(plant.due_day_of(period as usize));
                vec![(period + i64::from(is_late), value)]
            }
            Some(period) => vec![(period, value)],
            None if reached.is_empty() || span.to <= 0.0 || span.from >= periods as f64 => {
                vec![(if span.to <= 0.0 { -1 } else { periods }, value)]
            }
            None if !counts
                || !subject.is_a_flow() && subject.field().is_none_or(|field| field.key != "capacity") =>
            {
                reached
                    .filter(|&period| (span.from..span.to).contains(&(period as f64 + 0.5)))
                    .map(|period| (period, value))
                    .collect()
            }
            None if self
                .dialogue
                .settle(&SPREAD, || format!("{}: {}", facts.label(), quoted(&facts.periods[name])))
                == "first"
                && subject.is_a_flow() =>
            {
                self.dialogue.note_row(
                    facts.label(),
                    "A quantity for several periods is put in the first",
                    fact.line,
                );
                reached
                    .filter(|&period| period >= 0)
                    .enumerate()
                    .map(|(at, period)| (period, if at == 0 { value } else { Some(0.0) }))
                    .collect()
            }
            None => {
                self.dialogue.note_row(
                    facts.label(),
                    "A quantity for several periods is spread evenly over its days",
                    fact.line,
                );
                let bound = |period: i64| {
                    if period < 0 { span.from } else { (period as f64).clamp(span.from, span.to) }
                };
                reached
                    .map(|period| {
                        (
                            period,
                            value.map(|value| {
                                value * (bound(period + 1) - bound(period)) / (span.to - span.from)
                            }),
                        )
                    })
                    .collect()
            }
        };
        // The early columns of a grid are past, and the early rows of a list of orders are late.
        let may_be_late = subject.is_a_flow()
            && (!facts.layout.is_a_grid() || is_listed(&facts.periods[name], cells::OVERDUE));
        let inside = |(period, part): (i64, Option<f64>)| match period {
            _ if (0..periods).contains(&period) => Some((period as usize, part)),
            _ if !counts => None,
            ..0 if may_be_late => self.counts_at_once(facts, fact, name, true).then_some((0, part)),
            _ if facts.layout.is_a_grid() || span.period.is_none() => {
                self.dialogue.note_row(
                    facts.label(),
                    "What lies outside the calendar is left out",
                    fact.line,
                );
                None
            }
            _ => {
                self.dialogue.leave_out(facts.label(), "as outside the calendar", fact.line);
                None
            }
        };
        parts.into_iter().filter_map(inside).collect()
    }

    /// A list of purchases keeps its dates and numbers, unless it is brought for a grid of receipts.
    pub(super) fn are_open_orders(&self, facts: &Facts) -> bool {
        facts.subject == PURCHASES
            && facts.layout.context.trust == Trust::Guessed
            && !facts.layout.is_a_grid()
            && self.draft.plant.date_after(0.0).is_some()
    }

    /// An order that does not say is for what its supplier offers.
    pub(super) fn is_recycled(&mut self, facts: &Facts, fact: &Fact) -> bool {
        let offers = |material| {
            self.draft.find(Table::Offers, &[fact.text("name"), fact.text("supplier"), material]).is_some()
        };
        let must_be = fact.name("material").is_none() && offers("recycled") && !offers("new");
        if must_be {
            self.dialogue.note_row(
                facts.label(),
                "Read as recycled material, which is all that the supplier offers",
                fact.line,
            );
        }
        must_be || fact.text("material") == "recycled"
    }

    pub(super) fn write_open_orders(&mut self, facts: &Facts<'a>, spans: &Spans) {
        let mut orders = Vec::new();
        for fact in &facts.rows {
            let Some((name, units)) = fact.amounts.first().filter(|amount| amount.1.number() > Some(0.0))
            else {
                continue;
            };
            let span = spans[*name].as_ref().map_err(|cause| {
                self.dialogue.causes.push(format!("{}, row {}: {cause}", facts.label(), fact.line))
            });
            let Ok(&span) = span else { continue };
            let plant = &self.draft.plant;
            let due = span
                .and_then(|span| {
                    span.date.or_else(|| plant.date_after(plant.first_day_of(span.from as usize)))
                })
                .or(plant.date_after(0.0));
            if span.is_none_or(|span| span.from < 0.0)
                && !self.counts_at_once(facts, fact, *name, span.is_some())
            {
                continue;
            }
            let mut order = fact.part(&["name", "supplier", "reference", "material", "unit_cost"]);
            order.rename("name", "item");
            order.set("units", units.clone());
            if self.is_recycled(facts, fact) {
                order.set("material", Datum::Text("recycled".into()));
            }
            order.set("due", Datum::Text(due.map(|due| due.to_string()).unwrap_or_default().into()));
            orders.push(order);
        }
        self.write_rows(facts, Table::OpenOrders, &orders);
    }

    /// A stock list's sum of what is on order is of use only where no sheet has the orders themselves.
    pub(super) fn write_what_is_on_order(&mut self) {
        let has_orders = self.with_subject(PURCHASES).next().is_some();
        for facts in self.all.iter().filter(|facts| facts.subject.is_a_list_of_items()) {
            let Some(header) =
                facts.layout.column("on_order").map(|index| quoted(&facts.layout.columns[index].name))
            else {
                continue;
            };
            let Some(start) = self.draft.plant.date_after(0.0).filter(|_| !has_orders) else {
                self.dialogue.warnings.push(format!(
                    "{}: The column {header} is not used, since it has no dates.",
                    facts.label()
                ));
                continue;
            };
            let mut orders = Vec::new();
            for (fact, units) in facts
                .rows
                .iter()
                .filter_map(|fact| Some((fact, fact.number("on_order").filter(|&units| units > 0.0)?)))
            {
                if self.dialogue.settle(&UNDATED.lenient(), || {
                    facts.layout.cell_in_words(fact, &format!("{} {header}", exact(units)))
                }) == "first"
                {
                    let mut order = fact.part(&["name", "on_order"]);
                    order.rename("name", "item");
                    order.rename("on_order", "units");
                    order.set("due", Datum::Text(start.to_string().into()));
                    orders.push(order);
                }
            }
            self.write_rows(facts, Table::OpenOrders, &orders);
        }
    }
}
