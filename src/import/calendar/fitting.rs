//! A new calendar, from the dates of the demand and what the user has said.

use super::timeline::{FirstNumber, Timeline, after};
use super::{Calendar, MONTH_DAYS, days_in};
use crate::formats::number;
use crate::import::dialogue::{Dialogue, Question, Weight, topic};
use crate::import::doubts::{START, WEEKENDS};
use crate::import::facts::Facts;
use crate::import::values::{PeriodName, Step};
use crate::scenario::{MAX_PERIODS, Order, Unit, WEEKDAYS, WhenShort, read_date};
use crate::text::{self, quoted};
use itertools::Itertools;
use time::Date;

/// The fields of the order whose answers are read here, with their labels.
pub const ASKED: [(&str, &str); 3] =
    [("start_date", "Start date"), ("period_days", "Days in a period"), ("periods", "Periods")];

/// The user's answer, if it is what is `wanted`.
fn stated<T>(
    (key, label): (&str, &str),
    wanted: &str,
    read: impl Fn(&str) -> Option<T>,
    dialogue: &mut Dialogue,
) -> Option<T> {
    let typed = dialogue.answer(&topic::value("", key))?;
    let value = read(typed);
    dialogue
        .causes
        .extend(value.is_none().then(|| format!("{label}: Must be {wanted}, not {}.", quoted(typed))));
    value
}

pub fn stated_start(dialogue: &mut Dialogue) -> Option<Date> {
    let date = |typed: &str| match PeriodName::of(typed, None)? {
        PeriodName::Day([Some(day), same]) if Some(day) == same => day.in_year(day.year?),
        _ => None,
    };
    stated(ASKED[0], "a date such as 2027-01-04", date, dialogue)
}

/// Enters it in the order, and asks whether it is right. Nothing if the sheets do not show enough.
pub fn made_from(
    demand: &[&Facts],
    today: Option<Date>,
    order: &mut Order,
    dialogue: &mut Dialogue,
) -> Option<(Calendar, Vec<Timeline>)> {
    let causes = dialogue.causes.len();
    let number = |typed: &str, most: f64| {
        number::typed(typed, Unit::Units).ok().filter(|number| (1.0..=most).contains(number))
    };
    let is_whole = |count: &f64| count.fract() == 0.0;
    let periods = stated(
        ASKED[2],
        &format!("a whole number from 1 to {MAX_PERIODS}"),
        |typed| number(typed, MAX_PERIODS).filter(is_whole),
        dialogue,
    );
    order.periods = periods.or(order.periods);
    order.period_days =
        stated(ASKED[1], "from 1 to 366", |typed| number(typed, 366.0), dialogue).or(order.period_days);
    let start = stated_start(dialogue).or(read_date(&order.start_date));
    let mut timelines: Vec<Timeline> =
        demand.iter().map(|facts| Timeline::new(facts, start.or(today), true, dialogue)).collect();
    for (timeline, today) in timelines.iter_mut().zip(std::iter::repeat(today.filter(|_| start.is_none()))) {
        // Nobody starts to count at week 14.
        let is_of_the_year = timeline
            .first_number()
            .is_some_and(|first| first.step == Some(Step::Week) && (2..=53).contains(&first.number));
        if let Some(today) = today.filter(|_| is_of_the_year && timeline.is_a_sequence) {
            *timeline = timeline.as_weeks_of_the_year(today);
        }
    }
    let made = (dialogue.causes.len() == causes)
        .then(|| fitted(demand, &timelines, order, (start, today), dialogue))
        .flatten();
    let answers = made.map(|made| {
        [
            made.start.map(|start| start.to_string()).unwrap_or_default(),
            text::exact(made.period_days),
            made.periods.to_string(),
        ]
    });
    for ((key, label), answer) in ASKED.into_iter().zip(answers.unwrap_or_default()) {
        dialogue.ask(Question::new(&topic::value("", key), label, &answer).weighing(Weight::Choice));
    }
    enter(made?, order, dialogue);
    let weekdays: Vec<u8> = timelines
        .iter()
        .flat_map(Timeline::days)
        .map(|days| days.0.weekday().number_days_from_monday())
        .collect();
    let skips_weekends = made?.period_days == 1.0
        && made?.periods > 5
        && !weekdays.is_empty()
        && weekdays.iter().all(|&day| day < 5);
    if skips_weekends
        && order.working_days.is_none()
        && dialogue.settle(&WEEKENDS, || demand[0].label().into()) == "closed"
    {
        order.working_days = Some(WEEKDAYS[..5].join(", "));
    }
    Some((made?, timelines))
}

fn enter(made: Calendar, order: &mut Order, dialogue: &mut Dialogue) {
    (order.periods, order.period_days) = (Some(made.periods as f64), Some(made.period_days));
    order.start_date = made.start.map(|start| start.to_string()).unwrap_or_default();
    order.months = order.months.or(made.months.then_some(true));
    let length = match made.period_days {
        _ if made.months => "a calendar month".into(),
        MONTH_DAYS => format!("a month, counted as {MONTH_DAYS} days"),
        1.0 => "a day".into(),
        days => format!("{} days", text::exact(days)),
    };
    let from = made.start.map_or(String::new(), |start| format!(", from {start}"));
    dialogue.notes.push(format!(
        "The calendar is made to fit the demand: {} of {length}{from}.",
        text::counted(made.periods, "period")
    ));
    if order.arrive_by_day.is_none() {
        order.arrive_by_day = Some(0.0);
        dialogue.notes.push("Goods count in a period only if they are there on its first day, so nothing is used before it has come. “Goods arrive by day” changes that.".into());
    }
    if order.when_short.is_none() {
        order.when_short = Some(WhenShort::Late);
        dialogue.notes.push("Where demand or a minimum stock cannot be met in time, there is still a plan, and it shows what is late or short. “When short” changes that.".into());
    }
}

/// A grid sets the calendar, and a stray order does not lengthen it. A list of orders alone is planned by weeks.
fn fitted(
    demand: &[&Facts],
    timelines: &[Timeline],
    order: &Order,
    (start, today): (Option<Date>, Option<Date>),
    dialogue: &mut Dialogue,
) -> Option<Calendar> {
    let has_a_grid = timelines.iter().any(|timeline| timeline.is_a_sequence);
    let sheets: Vec<(&&Facts, &Timeline)> =
        demand.iter().zip(timelines).filter(|sheet| sheet.1.is_a_sequence == has_a_grid).collect();
    let (facts, timeline) = *sheets.first()?;
    let days: Vec<(Date, i64)> = sheets.iter().flat_map(|sheet| sheet.1.days()).sorted().dedup().collect();
    let first_number = sheets
        .iter()
        .filter_map(|sheet| sheet.1.first_number())
        .min_by_key(|first| first.number)
        .filter(|_| days.is_empty());
    let Some(period_days) = order
        .period_days
        .or_else(|| length_of(&days, has_a_grid))
        .or(first_number.and_then(|first| first.step).map(days_in))
    else {
        let unknown = || {
            format!(
                "{} does not say how long it is. Give the days in a period, and the start date.",
                quoted(&facts.periods[0])
            )
        };
        let cause = timeline
            .whens
            .iter()
            .flatten()
            .find_map(|when| when.clone().err())
            .or(first_number.map(|_| unknown()));
        let is_explained = cause.is_none() && !dialogue.causes.is_empty();
        dialogue.causes.extend(
            (!is_explained)
                .then(|| format!("{}: {}", facts.label(), cause.unwrap_or("It has no dates.".into()))),
        );
        return None;
    };
    let start_of = |day: Date, is_a_day: bool| match period_days {
        MONTH_DAYS => after(day, 1 - i64::from(day.day())),
        7.0 if is_a_day => after(day, -i64::from(day.weekday().number_days_from_monday())),
        _ => day,
    };
    let of_demand = days.first().map(|first| start_of(first.0, days.iter().any(|days| days.1 != 7)));
    let counts_from_today =
        first_number.is_some_and(|first| first.number <= 1 || !has_a_grid) && today.is_some();
    let own_start =
        start.or(of_demand).or(today.filter(|_| counts_from_today).map(|today| start_of(today, true)));
    // Orders for the third period do not make it the first.
    let first_number = first_number.map(|first| FirstNumber {
        number: if !has_a_grid && (first.step.is_none() || counts_from_today) {
            first.number.min(1)
        } else {
            first.number
        },
        ..first
    });
    let months = own_start.is_some() && order.months.unwrap_or(period_days == MONTH_DAYS);
    let mut calendar =
        Calendar { periods: MAX_PERIODS as usize, period_days, start: own_start, months, first_number };
    let end = |calendar: &Calendar| {
        let spans =
            sheets.iter().flat_map(|sheet| calendar.spans(sheet.1, sheet.0, &mut Dialogue::default()));
        spans.flatten().flatten().map(|span| span.end()).max().unwrap_or(1)
    };
    if let Some((today, first)) = today.zip(of_demand).filter(|_| start.is_none()) {
        let periods_since = calendar.position(today)?.floor();
        let todays =
            if months { start_of(today, true) } else { after(first, (periods_since * period_days) as i64) };
        let is_out_of_reach = periods_since >= end(&calendar) as f64 || -periods_since >= MAX_PERIODS;
        // Of a list's early orders, it is asked whether they are overdue.
        let is_asked = todays != first && (has_a_grid || todays < first || is_out_of_reach);
        let doubt = if is_out_of_reach { START.proposing("demand") } else { START };
        let cell = || format!("{}: from {first}, and today is {today}", facts.label());
        calendar.start =
            Some(if is_asked && dialogue.settle(&doubt, cell) == "demand" { first } else { todays });
    }
    calendar.periods =
        order.periods.map_or(end(&calendar), |periods| periods as usize).clamp(1, MAX_PERIODS as usize);
    Some(calendar)
}

/// Of a period, from the first days and the lengths of the demand's.
fn length_of(days: &[(Date, i64)], is_a_grid: bool) -> Option<f64> {
    let reach = (days.last()?.0 - days[0].0).whole_days();
    let are_months = days.iter().all(|own| own.0.day() == 1) && reach > 0;
    Some(match days.iter().map(|own| own.1).min()? {
        1 if is_a_grid && (reach as f64) < MAX_PERIODS && 2 * days.len() as i64 > reach => 1.0,
        1 | 28 | 89..=92 if are_months => MONTH_DAYS,
        29..=31 => MONTH_DAYS,
        1 => 7.0,
        count => count as f64,
    })
}
