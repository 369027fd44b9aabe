//! The Goals sheet, with a point of a curve on each line.

use crate::formats::grid::{Line, column_letters};
use crate::formats::workbook::GOALS_SHEET;
use crate::formats::workbook::settings::{BEND, GOAL, GOAL_COLUMNS, SATISFACTION, SHAPE, VALUE};
use crate::fuzzy::{Curve, Goal, Goals, Point, Shape};
use crate::import::dialogue::{Dialogue, some_of};
use crate::import::facts::Exchange;
use crate::import::lexicon::Lexicon;
use crate::import::records::Sheet;
use crate::import::subject::Subject;
use crate::import::values::{CellReader, Datum, Measure, Setting};
use crate::import::words::is_same_name;
use crate::report::sheets;
use crate::scenario::{Attribute, Blank, Kind, Unit};
use crate::text::quoted;

pub fn read(
    sheet: &Sheet,
    goals: &mut Goals,
    reader: &mut CellReader,
    exchange: &mut Exchange,
    dialogue: &mut Dialogue,
) {
    let (grid, lexicon) = (sheet.grid, Lexicon::of(Subject::Goals));
    let column_of = |field: &Attribute| {
        sheet
            .headings()
            .iter()
            .position(|heading| lexicon.find(&heading.name).is_some_and(|found| found.field.key == field.key))
    };
    let sources: Vec<Option<usize>> = GOAL_COLUMNS.iter().map(column_of).collect();
    let (mut causes, mut unused) = (grid.faults.clone(), Vec::new());
    for (column, heading) in
        sheet.headings().iter().enumerate().filter(|heading| !sources.contains(&Some(heading.0)))
    {
        let free = GOAL_COLUMNS.iter().zip(&sources).filter(|field| field.1.is_none()).map(|field| field.0);
        match Lexicon::misspelt(&heading.name, free) {
            Some(meant) => causes.push(format!(
                "There is no column {}. Did you mean “{}”?",
                quoted(&heading.name),
                meant.label
            )),
            None if !sheet.is_empty(column) => unused.push(format!("column {}", column_letters(column))),
            None => {}
        }
    }
    unused.extend(sheet.titles().iter().map(|line| format!("row {}", line.number)));
    let is_a_point = |line: &&Line| {
        [GOAL, VALUE, SATISFACTION]
            .iter()
            .any(|&field| sources[field].and_then(|column| line.get(column)).is_some())
    };
    let mut curves = Goals::from_fn(|_| Curve::default());
    for line in sheet.lines().iter().filter(is_a_point) {
        let mut convert = |datum: &mut Datum| {
            exchange.convert(datum, || format!("{GOALS_SHEET}, row {}", line.number), dialogue)
        };
        match point(line, sheet, &sources, reader, &mut convert) {
            Ok((goal, point, shape)) => {
                curves[goal].points.push(point);
                curves[goal].shape = shape.or(curves[goal].shape);
            }
            Err(cause) => causes.push(format!("row {}, {cause}", line.number)),
        }
    }
    // A curve that lacks a point has faults that are not the user's.
    for goal in Goal::ALL.into_iter().filter(|&goal| causes.is_empty() && !curves[goal].points.is_empty()) {
        goals[goal] = curves[goal].clone();
    }
    reader.note_conversions(GOALS_SHEET, dialogue);
    dialogue.causes.extend(causes.into_iter().map(|cause| {
        format!("{GOALS_SHEET}{} {cause}", if grid.faults.contains(&cause) { ":" } else { "," })
    }));
    dialogue
        .warnings
        .extend((!unused.is_empty()).then(|| format!("{GOALS_SHEET}: Not used: {}.", some_of(unused))));
}

fn point(
    line: &Line,
    sheet: &Sheet,
    sources: &[Option<usize>],
    reader: &mut CellReader,
    convert: &mut dyn FnMut(&mut Datum),
) -> Result<(Goal, Point, Option<Shape>), String> {
    let text = |field: usize| sources[field].map(|column| line.shown(column)).unwrap_or_default();
    let name = text(GOAL);
    let goal = Goal::ALL.into_iter().find(|goal| is_same_name(&name, goal.key()));
    let goal = goal.ok_or_else(|| format!("Goal: Must be Cost, CO₂ or Lead time, not {}.", quoted(&name)))?;
    // A value's unit follows its goal's name.
    let is_own = name == sheets::heading(goal, &reader.home);
    let unit =
        name.split_once(['(', '[']).filter(|_| !is_own).map(|split| Measure::of(split.1)).unwrap_or_default();
    let mut number = |field: usize| {
        let of_header = sources[field]
            .and_then(|column| Lexicon::of(Subject::Goals).find(&sheet.headings()[column].name))
            .map(|found| found.measure)
            .unwrap_or_default();
        let (kind, measure) = match field {
            VALUE => (Kind::Amount(Unit::of(goal)), unit.clone()),
            BEND => (Kind::Amount(Unit::Units), Measure::default()),
            _ => (GOAL_COLUMNS[field].kind, of_header),
        };
        let attribute = Attribute { kind, blank: Blank::Required, ..GOAL_COLUMNS[field] };
        let datum = reader.read(
            &attribute,
            sources[field].and_then(|column| line.get(column)),
            &Setting { measure, ..Setting::default() },
        );
        datum
            .map(|mut datum| {
                convert(&mut datum);
                datum.number().unwrap_or_default()
            })
            .map_err(|cause| format!("{}: {cause}", attribute.label))
    };
    let shape = match text(SHAPE).to_lowercase().as_str() {
        "" => None,
        "exponential" => Some(Shape::Exponential(number(BEND)?)),
        "hyperbolic" => Some(Shape::Hyperbolic),
        other => {
            return Err(format!("Shape: Must be exponential, hyperbolic or empty, not {}.", quoted(other)));
        }
    };
    Ok((goal, Point { value: number(VALUE)?, satisfaction: number(SATISFACTION)? }, shape))
}
