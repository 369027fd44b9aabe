//! The calendar that sheets are read into: the scenario's own, moved on to today, or one made to fit the demand.

mod fitting;
mod spans;
mod timeline;

pub use fitting::ASKED;
pub use spans::{Span, Spans};

use super::dialogue::{Dialogue, topic};
use super::doubts::BEYOND;
use super::facts::{Facts, Horizon};
use super::subject::{DEMAND, Subject};
use super::values::Step;
use crate::scenario::{Kind, MAX_PERIODS, Order, Plant, Value, read_date};
use crate::text::{self, quoted};
use time::Date;
use timeline::{FirstNumber, Timeline, after};

/// In a calendar whose periods are this long, a date belongs to the period of its month.
const MONTH_DAYS: f64 = 30.4;

#[derive(Clone, Copy)]
pub struct Calendar {
    pub periods: usize,
    period_days: f64,
    start: Option<Date>,
    /// Whether each period starts a calendar month after the last.
    months: bool,
    /// In one that is made from numbered weeks or months.
    first_number: Option<FirstNumber>,
}

/// A number of periods past all limits is refused later, and must take no time or memory now.
pub fn period_count(order: &Order) -> Option<usize> {
    Some(order.periods?.min(1000.0) as usize)
}

fn days_in(step: Step) -> f64 {
    [1.0, 7.0, MONTH_DAYS][step as usize]
}

fn months_between(from: Date, to: Date) -> i64 {
    let count = |date: Date| 12 * i64::from(date.year()) + i64::from(u8::from(date.month()));
    count(to) - count(from)
}

impl Calendar {
    pub fn of(order: &Order) -> Option<Self> {
        let periods = period_count(order).filter(|&periods| periods >= 1)?;
        let period_days = order.period_days.filter(|&days| days > 0.0)?;
        Some(Self {
            periods,
            period_days,
            start: read_date(&order.start_date),
            months: order.months(),
            first_number: None,
        })
    }

    /// Takes more periods for a demand that reaches past the end, if the user wants that. A forecast that is pasted
    /// into its grid does.
    fn lengthen_for(&mut self, demand: &[(&Facts, &Spans)], plant: &mut Plant, dialogue: &mut Dialogue) {
        let stated = dialogue.answer(&topic::value("", "periods")).map(|answer| answer.parse().unwrap_or(0));
        let mut periods = stated.unwrap_or(0).max(self.periods);
        for (facts, spans) in demand.iter().filter(|_| stated.is_none()) {
            let is_wanted = dialogue.answer(topic::FIELD) == Some("demand") && facts.layout.is_a_grid();
            for fact in facts.counting() {
                for (name, datum) in &fact.amounts {
                    let end = spans[*name].as_ref().map_or(0, |span| span.map_or(0, |span| span.end()));
                    let cell = || facts.layout.cell_in_words(fact, &quoted(&facts.periods[*name]));
                    if end > self.periods
                        && (is_wanted
                            || datum.number() > Some(0.0) && dialogue.settle(&BEYOND, cell) == "lengthen")
                    {
                        periods = periods.max(end);
                    }
                }
            }
        }
        if periods.min(MAX_PERIODS as usize) > self.periods {
            self.periods = periods.min(MAX_PERIODS as usize);
            plant.order.periods = Some(self.periods as f64);
            fit_lists(plant, 0, self.periods, dialogue);
        }
    }

    /// To the period that has this day.
    fn move_on(&mut self, day: Date, plant: &mut Plant, dialogue: &mut Dialogue) {
        let moved = self.position(day).map_or(0, |position| position as usize);
        let Some(start) = plant.date_after(plant.first_day_of(moved)).filter(|_| moved > 0) else { return };
        (self.start, plant.order.start_date) = (Some(start), start.to_string());
        dialogue.notes.push(format!(
            "The calendar moves on by {}, to start on {start}.",
            text::counted(moved, plant.period_noun())
        ));
        fit_lists(plant, moved, self.periods, dialogue);
    }
}

/// Drops the first periods of every list, and fills it up at the end.
fn fit_lists(plant: &mut Plant, dropped: usize, periods: usize, dialogue: &mut Dialogue) {
    for (subject, field) in Subject::all().filter_map(|subject| Some((subject, subject.field()?))) {
        for cell in plant.cells(subject.table(), field.key) {
            let Value::ByPeriod(values) = plant.get(cell) else { continue };
            let added = if field.is_a_flow() {
                Some(0.0)
            } else {
                values.last().copied().flatten().filter(|_| field.kind != Kind::Lock)
            };
            let values: Vec<_> =
                values.iter().copied().skip(dropped).chain(std::iter::repeat(added)).take(periods).collect();
            plant.set(cell, Value::ByPeriod(&values));
            dialogue.note("In the added periods, what the files do not give stays as in the last, and demand, returns and receipts are 0.".into());
        }
    }
}

/// How far the calendar follows the clock.
#[derive(Clone, Copy)]
pub struct Timing {
    /// Without it, the demand sets the start.
    pub today: Option<Date>,
    pub is_a_refresh: bool,
}

/// Gives the plant its calendar, and places every sheet's periods in it. Nothing if there is none.
pub fn settle(
    all: &[Facts],
    plant: &mut Plant,
    Timing { today, is_a_refresh }: Timing,
    dialogue: &mut Dialogue,
) -> Option<Vec<Spans>> {
    let is_demand = |at: &usize| all[*at].subject == DEMAND && !all[*at].is_own();
    let demand: Vec<usize> = (0..all.len()).filter(is_demand).collect();
    let mut timelines: Vec<Option<Timeline>> = vec![None; all.len()];
    let mut calendar = match Calendar::of(&plant.order) {
        Some(own) => own,
        None if demand.is_empty() => {
            let cause = "It has values by period, and the scenario has no calendar. Import the demand first, which makes one.";
            let dated = all.iter().filter(|facts| facts.subject.is_by_period() && !facts.rows.is_empty());
            dialogue.causes.extend(dated.map(|facts| format!("{}: {cause}", facts.label())));
            return None;
        }
        None => {
            let sheets: Vec<&Facts> = demand.iter().map(|&at| &all[at]).collect();
            let (calendar, own) = fitting::made_from(&sheets, today, &mut plant.order, dialogue)?;
            demand.iter().zip(own).for_each(|(&at, timeline)| timelines[at] = Some(timeline));
            calendar
        }
    };
    // A new price list alone does not say that the week is over.
    if is_a_refresh && all.iter().any(|facts| facts.subject == DEMAND || facts.layout.has("on_hand")) {
        let first_days = demand.iter().filter_map(|&at| {
            Timeline::new(&all[at], calendar.start, true, dialogue).days().map(|days| days.0).min()
        });
        let day = today.or(first_days.min());
        if let Some(day) = fitting::stated_start(dialogue).or(day) {
            calendar.move_on(day, plant, dialogue);
        }
    }
    let mut spans = Vec::new();
    for (facts, timeline) in all.iter().zip(timelines) {
        let prefers_dates = calendar.start.is_some() && !facts.is_own();
        let timeline =
            timeline.unwrap_or_else(|| Timeline::new(facts, calendar.start, prefers_dates, dialogue));
        spans.push(calendar.spans(&timeline, facts, dialogue));
    }
    calendar.lengthen_for(
        &demand.iter().map(|&at| (&all[at], &spans[at])).collect::<Vec<_>>(),
        plant,
        dialogue,
    );
    Some(spans)
}

/// Every day that a list of holidays names.
pub fn days_named(facts: &Facts, start: Option<Date>, dialogue: &mut Dialogue) -> Vec<Date> {
    let timeline = Timeline::new(facts, start, true, dialogue);
    dialogue.causes.extend(
        timeline
            .whens
            .iter()
            .flatten()
            .filter_map(|when| Some(format!("{}: {}", facts.label(), when.as_ref().err()?))),
    );
    timeline.days().flat_map(|(first, count)| (0..count.min(366)).map(move |day| after(first, day))).collect()
}

pub fn horizon(plant: &Plant, today: Date) -> Horizon {
    let day = |period: usize| plant.date_after(plant.first_day_of(period));
    let periods = Calendar::of(&plant.order).map_or(0, |calendar| calendar.periods);
    match day(periods).filter(|_| periods > 0) {
        Some(end) => Horizon { first_days: (0..periods).filter_map(day).collect(), last_day: after(end, -1) },
        None => Horizon { first_days: vec![today], last_day: today },
    }
}
