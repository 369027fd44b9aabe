//! The checks that a plant must pass before anything is solved.

use super::dates::read_weekday;
use super::validate_calendar::{check_calendar, check_lot_count, check_steps};
use super::{
    Attribute, Cell, Fault, Kind, Names, Place, Plant, PriceBreak, Structure, Table, UNCERTAINTY_FIELDS,
    Unit, Value, WEEKDAYS, listed_in, read_date,
};
use crate::sorting::Sort;
use crate::text::{alternatives, counted, exact, exact_percent, listed, quoted, whole};
use std::collections::HashMap;

pub const MAX_PRICE_BREAKS: usize = 20;
pub const MAX_TEXT_CHARS: usize = 200;
pub const MAX_LISTED: usize = 1_000;
const MAX_NUMBER: f64 = 1e15;
pub const LEAST_POSITIVE: f64 = 1e-6;
pub const LEAST_YIELD: f64 = 0.001;
/// Past this many units in one lot, doubles cannot hold the rules to their tolerance.
pub const MAX_LOT: f64 = 1e9;
const MISSING: &str = "This is missing. Enter a number.";

pub(super) fn must_be_at_most(limit: f64) -> String {
    format!("Must be at most {}.", whole(limit))
}

pub fn check_plant(plant: &Plant) -> Vec<Fault> {
    let oversized: Vec<Fault> =
        Table::LISTS.into_iter().filter_map(|table| table.check_size(plant.rows(table).count())).collect();
    if !oversized.is_empty() {
        return oversized;
    }
    let mut faults = Vec::new();
    if plant.components.is_empty() {
        faults.push(Fault::new(Place::Table(Table::Components), "A product needs at least one component."));
    }
    let names = Names::of(plant);
    for table in Table::ALL {
        check_cells(plant, &names, table, &mut faults);
        check_repeats(plant, table, &mut faults);
    }
    check_offers(plant, &mut faults);
    check_uncertainty(plant, &mut faults);
    check_calendar(plant, &mut faults);
    check_steps(plant, &mut faults);
    faults.extend(Structure::of(&names).err());
    if faults.is_empty() {
        check_volumes(plant, &mut faults);
        faults.extend(check_lot_count(plant));
    }
    faults.sort_on(|fault| fault.place);
    faults
}

impl Table {
    pub fn check_size(self, rows: usize) -> Option<Fault> {
        (rows > self.max_rows()).then(|| {
            let (rows, most) = (whole(rows as f64), whole(self.max_rows() as f64));
            Fault::new(
                Place::Table(self),
                format!("There are {rows} rows, and Relot plans with at most {most}."),
            )
        })
    }
}

fn check_cells(plant: &Plant, names: &Names, table: Table, faults: &mut Vec<Fault>) {
    let rows = plant.rows(table);
    for (column, described) in table.columns().iter().enumerate() {
        for row in 0..rows.count() {
            let cell = Cell { table, row, column };
            let cause = match rows.get(row, column) {
                Value::Text(text) if described.kind.is_a_list() => listed_fault(described.kind, text),
                Value::Text(text) => {
                    text_fault(described, text).or_else(|| reference_fault(names, cell, text))
                }
                Value::Number(number) => number_fault(described.kind, number),
                Value::PriceBreaks(breaks) => price_breaks_fault(breaks),
                Value::ByPeriod(values) => list_fault(plant, described, values),
                Value::Absent if plant.requires(table, described) => Some(MISSING.into()),
                Value::Flag(_) | Value::Absent => None,
            };
            faults.extend(cause.map(|cause| Fault::new(Place::Cell(cell), cause)));
        }
    }
}

fn text_fault(attribute: &Attribute, text: &str) -> Option<String> {
    match attribute.kind {
        _ if text.chars().nth(MAX_TEXT_CHARS).is_some() => {
            Some(format!("Use at most {MAX_TEXT_CHARS} characters."))
        }
        Kind::Name if text.trim().is_empty() => Some("Enter a name.".into()),
        Kind::Date if text.is_empty() => {
            attribute.is_required().then(|| "Enter a date, such as 2027-01-04.".into())
        }
        Kind::Date => date_fault(text),
        _ => None,
    }
}

fn date_fault(text: &str) -> Option<String> {
    read_date(text).is_none().then(|| format!("Must be a date such as 2027-01-04, not {}.", quoted(text)))
}

fn listed_fault(kind: Kind, text: &str) -> Option<String> {
    let weekday_fault = |entry: &str| {
        read_weekday(entry)
            .is_none()
            .then(|| format!("Must be {}, not {}.", alternatives(&WEEKDAYS), quoted(entry)))
    };
    match listed_in(text).count() {
        0 => Some("List one day at least, or leave this blank.".into()),
        1..=MAX_LISTED if kind == Kind::Weekdays => listed_in(text).find_map(weekday_fault),
        1..=MAX_LISTED => listed_in(text).find_map(date_fault),
        _ => Some(format!("List at most {} days.", whole(MAX_LISTED as f64))),
    }
}

/// A name in two tables is two things. Where a column once named only its first table, it still means that one.
fn reference_fault(names: &Names, cell: Cell, text: &str) -> Option<String> {
    let tables = cell.described().kind.tables();
    let first = *tables.first()?;
    let prefers_first = !matches!(cell.table, Table::Steps | Table::OpenOrders);
    let mut found = names.candidates(cell).map(|origin| origin.table);
    let nouns = || alternatives(&tables.iter().map(|table| table.row_noun()).collect::<Vec<_>>());
    match (found.next(), found.next()) {
        _ if text.is_empty() => Some(format!("Choose a {}.", first.row_noun())),
        (None, _) if prefers_first => {
            Some(format!("There is no {} named {}.", first.row_noun(), quoted(text)))
        }
        (None, _) => Some(format!("There is no {} named {}.", nouns(), quoted(text))),
        (Some(one), Some(other)) if !prefers_first || one != first => Some(format!(
            "{} is among both the {} and the {}. Give one of them another name.",
            quoted(text),
            one.key(),
            other.key()
        )),
        _ => None,
    }
}

fn number_fault(kind: Kind, number: f64) -> Option<String> {
    let share = |range: &str| format!("Must be {range}, not {} %.", exact_percent(number));
    match kind {
        _ if !number.is_finite() => Some("Must be a number.".into()),
        Kind::Yield => (!(LEAST_YIELD..=1.0).contains(&number)).then(|| share("from 0.1 % to 100 %")),
        Kind::DefectRate => {
            (!(0.0..=1.0 - LEAST_YIELD).contains(&number)).then(|| share("from 0 % to 99.9 %"))
        }
        Kind::Amount(Unit::Share) => (!(0.0..=1.0).contains(&number)).then(|| share("from 0 % to 100 %")),
        Kind::Lock | Kind::Pack if number > MAX_LOT => Some(must_be_at_most(MAX_LOT)),
        Kind::Signed(_) => {
            (number.abs() > MAX_NUMBER).then(|| format!("Must be within {} of 0.", whole(MAX_NUMBER)))
        }
        Kind::Positive(_) | Kind::Pack if number <= 0.0 => {
            Some(format!("Must be more than 0, not {}.", exact(number)))
        }
        Kind::Positive(_) | Kind::Pack if number < LEAST_POSITIVE => {
            Some(format!("Must be at least {LEAST_POSITIVE}."))
        }
        _ if number < 0.0 => Some(format!("Must be 0 or more, not {}.", exact(number))),
        Kind::Limit(_) => None,
        // These have tighter limits of their own, or are never multiplied.
        Kind::Amount(Unit::Units | Unit::Products) => None,
        _ => (number > MAX_NUMBER).then(|| must_be_at_most(MAX_NUMBER)),
    }
}

fn list_fault(plant: &Plant, attribute: &Attribute, values: &[Option<f64>]) -> Option<String> {
    match plant.order.periods {
        _ if !attribute.varies => Some("Must be one number, for every period.".into()),
        None => Some("A list of values needs a calendar.".into()),
        Some(periods) if values.len() as f64 != periods => Some(format!(
            "The list has {}, and the calendar has {} periods.",
            counted(values.len(), "value"),
            exact(periods)
        )),
        Some(_) => values.iter().zip(1..).find_map(|(value, period)| {
            let missing = || attribute.is_required().then(|| MISSING.into());
            Some(format!(
                "Period {period}: {}",
                value.map_or_else(missing, |number| number_fault(attribute.kind, number))?
            ))
        }),
    }
}

fn price_breaks_fault(breaks: &[PriceBreak]) -> Option<String> {
    if breaks.len() > MAX_PRICE_BREAKS {
        return Some(format!("There are {} breaks, and an offer may have {MAX_PRICE_BREAKS}.", breaks.len()));
    }
    breaks.iter().enumerate().find_map(|(index, step)| {
        let cause = match index.checked_sub(1).map(|before| breaks[before].from_units) {
            Some(before) if step.from_units <= before => {
                format!("The units must rise: these must be above {}.", exact(before))
            }
            _ if !(0.0..=MAX_LOT).contains(&step.from_units) => {
                format!("The units must be from 0 to {}.", whole(MAX_LOT))
            }
            _ => number_fault(Kind::Amount(Unit::Money), step.unit_cost)?.replace("Must", "The price must"),
        };
        Some(format!("Break {}: {cause}", index + 1))
    })
}

fn check_repeats(plant: &Plant, table: Table, faults: &mut Vec<Fault>) {
    let Some(key_end) = table.key_columns().checked_sub(1).filter(|_| !table.may_repeat_keys()) else {
        return;
    };
    let mut first_rows = HashMap::new();
    for row in 0..plant.rows(table).count() {
        let key = plant.row_key(table, row);
        if key.iter().any(|part| part.is_empty()) {
            continue;
        }
        let first = *first_rows.entry(key).or_insert(row);
        if first != row {
            let same =
                listed(&table.columns()[..=key_end].iter().map(|column| column.key).collect::<Vec<_>>());
            let place = Place::Cell(Cell { table, row, column: key_end.min(1) });
            faults.push(Fault::new(place, format!("An earlier row has the same {same}.")));
        }
    }
}

fn check_offers(plant: &Plant, faults: &mut Vec<Fault>) {
    let first_ends = ["min_units", "max_units"].map(|key| Cell::at(Table::Offers, 0, key));
    for (row, offer) in plant.offers.iter().enumerate() {
        let mut note =
            |key, cause| faults.push(Fault::new(Place::Cell(Cell::at(Table::Offers, row, key)), cause));
        let ends = first_ends.map(|cell| plant.get(Cell { row, ..cell }));
        let periods = ends.into_iter().filter_map(Value::periods).min();
        let cause = (0..periods.unwrap_or(1)).find_map(|period| {
            let [min, max] = ends.map(|end| end.in_period(period));
            let cause = sizes_fault(min.unwrap_or(0.0), max.unwrap_or(f64::INFINITY))?;
            Some(if periods.is_some() { format!("Period {}: {cause}", period + 1) } else { cause })
        });
        cause.into_iter().for_each(|cause| note("min_units", cause));
        if offer.truck_days() > 0.0 && offer.truck_units.is_none() {
            let cause =
                "A time for each truck needs the truck’s load. For a plain wait, give a lead time instead.";
            note("truck_units", cause.into());
        }
    }
}

fn sizes_fault(min: f64, max: f64) -> Option<String> {
    if min > max && max >= 0.0 {
        return Some(format!("The minimum of {} is above the maximum of {}.", exact(min), exact(max)));
    }
    (min > MAX_LOT).then(|| must_be_at_most(MAX_LOT))
}

fn check_uncertainty(plant: &Plant, faults: &mut Vec<Fault>) {
    let Some(kind) = plant.uncertainty_kind() else { return };
    let likely = exact(plant.order.demand());
    for (other, (_, fields)) in UNCERTAINTY_FIELDS.iter().enumerate() {
        for &(_, key) in *fields {
            let cell = Cell::at(Table::Order, 0, key);
            let cause = match (key, plant.get(cell).number()) {
                (_, None) if other == kind => "Uncertain demand needs this too.".to_owned(),
                (_, Some(_)) if other != kind => {
                    "Demand is within a range or normally spread, not both.".into()
                }
                ("demand_low", Some(low)) if low > plant.order.demand() => {
                    format!("Must be at most the demand of {likely}.")
                }
                ("demand_high", Some(high)) if high < plant.order.demand() => {
                    format!("Must be at least the demand of {likely}.")
                }
                ("service_level", Some(0.0 | 1.0)) => "Must be above 0 % and below 100 %.".into(),
                (_, Some(number)) if number > MAX_LOT => must_be_at_most(MAX_LOT),
                _ => continue,
            };
            faults.push(Fault::new(Place::Cell(cell), cause));
        }
    }
}

fn check_volumes(plant: &Plant, faults: &mut Vec<Fault>) {
    let advice = format!("Relot plans up to {} units of anything. Count in larger units.", whole(MAX_LOT));
    let demand = plant.order.planned_demand();
    if demand > MAX_LOT {
        faults.push(Fault::new(Place::Cell(Cell::at(Table::Order, 0, "demand")), advice));
        return;
    }
    for (row, component) in plant.components.iter().enumerate() {
        let parts = component.per_product() * demand;
        let place = Place::Cell(Cell::at(Table::Components, row, "per_product"));
        if component.per_product() > 0.0 && component.per_product() < LEAST_POSITIVE {
            faults.push(Fault::new(place, format!("Must be 0, or at least {LEAST_POSITIVE}.")));
        } else if parts > MAX_LOT {
            faults.push(Fault::new(place, format!("The order needs {} of these. {advice}", whole(parts))));
        }
    }
}
