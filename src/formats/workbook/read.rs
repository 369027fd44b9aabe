use super::GOALS_SHEET;
use super::cells::Book;
use super::settings::{
    BEND, FORMAT, GAMMA, GOAL, GOAL_COLUMNS, METHOD, OFF, SATISFACTION, SETTINGS, SHAPE, VALUE, WEIGHTS,
};
use crate::formats::Refusal;
use crate::formats::number::Decimal;
use crate::formats::tables::{self, Header, Line, MAX_COLUMNS, Raw, Reading, is_same_name, spelling_under};
use crate::fuzzy::{Curve, Goal, Goals, Method, Point, Shape};
use crate::scenario::{Attribute, Cell, Fault, Place, Plant, Scenario, Table};
use crate::text::{self, quoted};
use std::rc::Rc;

struct Reader {
    plant: Plant,
    goals: Goals,
    decimal: Decimal,
    faults: Vec<Fault>,
    /// For each table, the line that each of its rows came from.
    line_numbers: [Vec<usize>; Table::ALL.len()],
}

/// Refuses a workbook with any mistake, so that each can be named by its line in the sheet.
pub fn read(bytes: &[u8]) -> Result<Scenario, Refusal> {
    let mut book = Book::open(bytes)?;
    let (names, wanted) = (book.sheet_names(), Table::ALL.map(Table::title).into_iter().chain([GOALS_SHEET]));
    let (mut sheets, mut missing) = (Vec::new(), Vec::new());
    for title in wanted {
        match names
            .iter()
            .find(|name| is_same_name(name, title) || is_same_name(name, title.trim_end_matches('s')))
        {
            Some(name) => sheets.push(book.lines(name)?),
            None if [Table::Order, Table::Components, Table::Offers].map(Table::title).contains(&title) => {
                missing.push(title)
            }
            None => sheets.push(Vec::new()),
        }
    }
    if !missing.is_empty() {
        let advice =
            "Save any scenario as a workbook to get the template, or import a single table from CSV.";
        return Err(Refusal::because(format!(
            "The workbook has no sheet for {}. {advice}",
            text::listed(&missing)
        )));
    }

    let headers = Table::LISTS.map(|table| Header::find(&sheets[table as usize], table.columns()));
    let mut readings: Vec<Reading> = (Table::LISTS.into_iter().zip(&headers))
        .map(|(table, header)| Reading {
            table,
            lines: &sheets[table as usize][header.depth..],
            header,
            decimal: Decimal::Unknown,
            in_percent: None,
        })
        .collect();
    let decimal = tables::decimal_mark(readings.iter().flat_map(Reading::cells), Decimal::Unknown);
    readings.iter_mut().for_each(|reading| reading.decimal = decimal);

    let goals = Goals::from_fn(|_| Curve::default());
    let mut reader = Reader {
        plant: Plant::default(),
        goals,
        decimal,
        faults: Vec::new(),
        line_numbers: Default::default(),
    };
    reader.order(&sheets[Table::Order as usize])?;
    readings.iter().for_each(|reading| reader.table(reading));
    reader.curves(&sheets[Table::ALL.len()]);

    let scenario = Scenario { plant: Rc::new(reader.plant), goals: reader.goals };
    let faults = scenario.with_other_faults(reader.faults);
    let line_number =
        |table: Table, row: usize| reader.line_numbers[table as usize].get(row).copied().unwrap_or(row + 1);
    if faults.is_empty() {
        Ok(scenario)
    } else {
        Err(Refusal::listing(faults.iter().map(|fault| fault.in_sheet(&scenario.plant, &line_number))))
    }
}

impl Reader {
    fn table(&mut self, reading: &Reading) {
        if reading.header.names.is_empty() {
            return;
        }
        let (table, missing) = (reading.table, reading.missing(usize::MAX));
        self.faults.extend(
            reading
                .header
                .doubts(table.columns())
                .into_iter()
                .map(|doubt| Fault::new(Place::Table(table), doubt)),
        );
        let lacking = (!missing.is_empty()).then(|| {
            Fault::new(Place::Table(table), format!("There is no column for {}.", text::listed(&missing)))
        });
        if let Some(fault) = lacking.or_else(|| table.check_size(reading.rows().count())) {
            return self.faults.push(fault);
        }
        for (row, line) in reading.rows().enumerate() {
            self.plant.rows_mut(table).append();
            self.line_numbers[table as usize].push(line.number);
            reading.enter(&mut self.plant, line, row, &mut self.faults);
        }
    }

    /// Each line is a field's name with its value beside it.
    fn order(&mut self, lines: &[Line]) -> Result<(), Refusal> {
        let (own, lines) = (Table::Order.columns(), &lines[..lines.len().min(MAX_COLUMNS)]);
        let fields: Vec<Attribute> = [own, &SETTINGS].concat();
        let titled = |title: &str| {
            lines
                .iter()
                .flat_map(|line| &line.cells)
                .find(|cell| is_same_name(&cell.1.shown(), title))
                .map(|cell| cell.0)
        };
        let names_in = titled("Field").or(titled("Demand")).unwrap_or(0);
        let values_in = titled("Value").unwrap_or(names_in + 1);
        let header = Header::of_names(
            lines.iter().map(|line| line.get(names_in).map(Raw::shown).unwrap_or_default()).collect(),
            &fields,
        );
        let top = Place::Row(Table::Order, 0);
        self.faults.extend(
            header
                .doubts(&fields)
                .into_iter()
                .map(|doubt| Fault::new(top, format!("Order: {}", doubt.replace("column", "field")))),
        );
        for (index, field) in fields.iter().enumerate() {
            let Some(source) = header.assigned.iter().position(|&assigned| assigned == Some(index)) else {
                self.faults.extend(
                    field
                        .is_required()
                        .then(|| Fault::new(top, format!("Order: There is no line for {}.", field.label))),
                );
                continue;
            };
            let (raw, spelling) =
                (lines[source].get(values_in), spelling_under(&header.names[source], self.decimal));
            let (Some(setting), Some(raw)) = (index.checked_sub(own.len()), raw) else {
                let cell = Cell { table: Table::Order, row: 0, column: index };
                self.faults.extend(
                    (index < own.len())
                        .then(|| tables::enter(&mut self.plant, cell, raw, spelling).err())
                        .flatten(),
                );
                continue;
            };
            let operator = &mut self.goals.operator;
            let outcome = match (setting, raw.number(field.kind, spelling)) {
                (METHOD, _) => method(raw).map(|method| operator.method = method),
                (FORMAT, Ok(format)) if format > 1.0 => {
                    return Err(Refusal::because("This workbook is from a newer version of Relot."));
                }
                (FORMAT, format) => format.map(drop),
                (OFF.., _) => {
                    tables::flag(&raw.shown()).map(|off| operator.off[Goal::ALL[setting - OFF]] = off)
                }
                (GAMMA, gamma) => gamma.map(|gamma| operator.gamma = gamma),
                (_, weight) => weight
                    .map(|weight| operator.weights[Goal::ALL[setting - WEIGHTS]] = thirds_restored(weight)),
            };
            self.faults.extend(
                outcome.err().map(|cause| Fault::new(top, format!("Order, {}: {cause}", field.label))),
            );
        }
        Ok(())
    }

    fn curves(&mut self, lines: &[Line]) {
        let header = Header::find(lines, &GOAL_COLUMNS);
        let mut causes = header.doubts(&GOAL_COLUMNS);
        let source = |column: usize| header.assigned.iter().position(|&assigned| assigned == Some(column));
        let points = lines[header.depth..].iter().filter(|line| {
            [GOAL, VALUE, SATISFACTION]
                .iter()
                .any(|&column| source(column).and_then(|source| line.get(source)).is_some())
        });
        for line in points {
            let raw = |column: usize| line.get(source(column)?);
            let number = |column: usize| {
                let spelling =
                    spelling_under(source(column).map_or("", |source| &header.names[source]), self.decimal);
                let number = raw(column).map_or(Err("The cell is empty.".into()), |raw| {
                    raw.number(GOAL_COLUMNS[column].kind, spelling)
                });
                number.map_err(|cause| format!("{}: {cause}", GOAL_COLUMNS[column].label))
            };
            let read = || {
                let name = raw(GOAL).map(Raw::shown).unwrap_or_default();
                let goal = Goal::ALL.into_iter().find(|goal| is_same_name(&name, goal.key()));
                let goal = goal
                    .ok_or_else(|| format!("Goal: Must be Cost, CO₂ or Lead time, not {}.", quoted(&name)))?;
                let shape = match raw(SHAPE).map(|raw| raw.shown().to_lowercase()).as_deref() {
                    None => None,
                    Some("exponential") => Some(Shape::Exponential(number(BEND)?)),
                    Some("hyperbolic") => Some(Shape::Hyperbolic),
                    Some(other) => {
                        return Err(format!(
                            "Shape: Must be exponential, hyperbolic or empty, not {}.",
                            quoted(other)
                        ));
                    }
                };
                Ok((goal, Point { value: number(VALUE)?, satisfaction: number(SATISFACTION)? }, shape))
            };
            match read() {
                Ok((goal, point, shape)) => {
                    self.goals[goal].points.push(point);
                    self.goals[goal].shape = shape.or(self.goals[goal].shape);
                }
                Err(cause) => causes.push(format!("row {}, {cause}", line.number)),
            }
        }
        if causes.is_empty() {
            for goal in Goal::ALL {
                if self.goals[goal].points.is_empty() {
                    self.goals[goal] = Curve::missing();
                }
            }
        } else {
            // A curve that lacks a point has faults that are not the user's.
            self.goals.curves = Default::default();
            self.faults.extend(
                causes
                    .into_iter()
                    .map(|cause| Fault::new(Place::Row(Table::Order, 0), format!("{GOALS_SHEET}, {cause}"))),
            );
        }
    }
}

fn method(raw: &Raw) -> Result<Method, String> {
    let known = Method::ALL.into_iter().find(|method| is_same_name(&raw.shown(), method.key()));
    known.ok_or_else(|| {
        format!("Must be one of {}, not {}.", Method::ALL.map(Method::key).join(", "), quoted(&raw.shown()))
    })
}

/// Spreadsheets keep 15 digits, which would turn the default weights into the user's own.
fn thirds_restored(weight: f64) -> f64 {
    if (weight - 1.0 / 3.0).abs() < 1e-14 { 1.0 / 3.0 } else { weight }
}
