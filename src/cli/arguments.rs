use crate::analysis::risk::{DEFAULT_SEED, HIGHEST_SPREAD, HIGHEST_TARGET};
use crate::analysis::sweep::Change;
use crate::formats::{csv, number};
use crate::plan::Figure;
use crate::scenario::{Asked, Table};
use crate::solver::{Meter, Settings};
use crate::text::shifted;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use time::Date;

/// Plans what to buy, machine and assemble, balancing cost, CO₂ and lead time.
#[derive(Parser)]
#[command(
    name = "relot",
    version,
    after_help = "Exit status: 0 with a plan, 1 with none, 2 for bad input or a failed write."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the plan with the most satisfaction
    Solve(PlanOptions),
    /// Find the cheapest plan that meets a CO₂ target, with its price and what changes
    Target {
        /// A change from the baseline's CO₂ (-20%), or an amount in kg (37400). Left out, it is the scenario's own
        #[arg(long, value_name = "TARGET", allow_hyphen_values = true, value_parser = number::co2_target)]
        co2: Option<Asked>,
        /// Measure against the plan of this answer in JSON, and not against the cheapest plan
        #[arg(long, value_name = "FILE")]
        baseline: Option<String>,
        #[command(flatten)]
        plan: PlanOptions,
    },
    /// Say what CO₂, cost and reuse one of each product carries
    Footprint {
        /// Also write the footprints to this .xlsx file
        #[arg(long, value_name = "FILE")]
        workbook: Option<PathBuf>,
        #[command(flatten)]
        plan: PlanOptions,
    },
    /// Say who will be let down, and what to order, start, expedite, defer or cancel today
    Actions(ActionOptions),
    /// Solve once for each value of one input
    Sweep {
        /// A scenario file or workbook, a share link, or - for standard input
        file: String,
        /// demand, due_days, co2_cap_kg, TABLE/ROW/COLUMN as in "machines/Machine 1/capacity", goals/cost/2/value or operator/gamma
        #[arg(long, value_name = "INPUT")]
        vary: String,
        /// Values as in the file (6110,6305), or changes in percent (-5%,+5%)
        #[arg(long, value_name = "A,B,C", required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = swept_value)]
        values: Vec<SweptValue>,
        #[command(flatten)]
        options: SolveOptions,
    },
    /// Minimise each objective alone, beside the compromise
    Payoff(StudyOptions),
    /// Find the plans that trade cost against CO₂ and lead time, and the price of the next tonne and the next day
    Front(StudyOptions),
    /// Say why cheaper offers are passed over, and what each limit, price break and unused offer would change
    Why {
        #[command(flatten)]
        study: StudyOptions,
        /// Only what bears on this component
        #[arg(long, value_name = "NAME")]
        component: Option<String>,
    },
    /// Simulate the plan with chance defects, yields, recoveries, returns and demand
    Risk {
        /// A scenario file or workbook, a share link, or - for standard input
        file: String,
        #[command(flatten)]
        risk: RiskOptions,
        #[command(flatten)]
        options: SolveOptions,
    },
    /// Write the scenario with curves fitted to what the plant can reach
    Fit {
        /// A scenario file or workbook, a share link, or - for standard input
        file: String,
        /// Its ending chooses the format, as for convert. Without it, JSON is printed
        out: Option<PathBuf>,
        /// Keep the curves that the scenario gives, and fit only those that it leaves out
        #[arg(long)]
        missing: bool,
        /// The longest that each of the three solves may take
        #[arg(long, value_name = "SECONDS", default_value_t = Settings::default().seconds, value_parser = from_zero, allow_negative_numbers = true)]
        time_limit: f64,
    },
    /// Print the JSON Schema of a scenario file
    Schema,
    /// Print a link that opens the scenario in the page
    Link {
        /// A scenario file or workbook, a share link, or - for standard input
        file: String,
        /// Where the page is served
        #[arg(long, value_name = "URL", env = "RELOT_PAGE", default_value = "http://localhost:8080/")]
        page: String,
    },
    /// Write the scenario in another format
    Convert {
        /// A scenario file or workbook, a share link, or - for standard input
        file: String,
        /// Its ending chooses the format: .json, .xlsx, .lp or .mps
        out: PathBuf,
        /// For .lp and .mps, the figure to minimise: cost, co2, lead_time, late or under_minimum
        #[arg(long, value_name = "GOAL", value_parser = figure)]
        minimize: Option<Figure>,
        #[command(flatten)]
        import: Box<ImportOptions>,
    },
}

#[derive(Args)]
pub struct PlanOptions {
    /// A scenario file or workbook, a share link, or - for standard input
    pub file: String,
    /// Minimise one figure instead: cost, co2, lead_time, late or under_minimum
    #[arg(long, value_name = "GOAL", value_parser = figure)]
    pub minimize: Option<Figure>,
    /// Keep the lots of an earlier answer in JSON, unless moving them gains more than the calendar's least_gain
    #[arg(long, value_name = "FILE")]
    pub start_from: Option<String>,
    /// Also write the plan to this file: .xlsx or .csv
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// The decimal mark of a .csv: point, or comma with semicolons between the fields
    #[arg(long, value_name = "MARK", default_value = "point", requires = "out", value_parser = csv_style)]
    pub decimal: csv::Style,
    #[command(flatten)]
    pub options: SolveOptions,
}

#[derive(Args)]
pub struct ActionOptions {
    /// A scenario file or workbook, a share link, or - for standard input
    pub file: String,
    /// As in 2027-01-04. Left out, it is this machine's date
    #[arg(long, value_name = "DATE", value_parser = date)]
    pub today: Option<Date>,
    /// Keep the lots of an earlier answer in JSON, as solve does
    #[arg(long, value_name = "FILE")]
    pub start_from: Option<String>,
    /// Also write the list to this file: .csv, or .xlsx with the purchase orders too
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Also write the purchase orders as one flat table, for a planning system to import: .csv or .xlsx
    #[arg(long, value_name = "FILE")]
    pub orders: Option<PathBuf>,
    /// The decimal mark of a .csv: point, or comma with semicolons between the fields
    #[arg(long, value_name = "MARK", default_value = "point", value_parser = csv_style)]
    pub decimal: csv::Style,
    #[command(flatten)]
    pub options: SolveOptions,
}

#[derive(Args)]
pub struct ImportOptions {
    /// First add or update the rows of one table from a CSV file or a workbook, as in offers=prices.csv
    #[arg(long, value_name = "TABLE=FILE", value_parser = table_and_file)]
    pub import: Vec<(Table, String)>,
    /// The sheet to import, if not the one that fits the table best
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// What a column holds, as in "Landed=unit_cost" or "Qty=none"
    #[arg(long, value_name = "HEADER=FIELD", value_parser = pair)]
    pub column: Vec<(String, String)>,
    /// One value for a missing column or for the order, as in supplier=Alder or demand=400
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair)]
    pub set: Vec<(String, String)>,
    /// What one of another currency is worth in the scenario's, as in JPY=0.0067
    #[arg(long, value_name = "CURRENCY=RATE", value_parser = pair)]
    pub rate: Vec<(String, String)>,
    /// The code page of a CSV file that is not UTF-8, such as windows-1250 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<String>,
    /// The decimal mark, where the numbers do not show it
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    pub decimal: Option<String>,
    /// What rates and yields without a % sign are
    #[arg(long, value_name = "KIND", value_parser = ["percent", "fraction"])]
    pub bare_rates: Option<String>,
    /// Add the components or machines that the scenario lacks, or skip the rows that name them
    #[arg(long, value_name = "WHAT", value_parser = ["add", "skip"])]
    pub unknown_names: Option<String>,
    /// What a sheet holds, as in "Plan 2027=demand", "Parts=bill" or "Old=none"
    #[arg(long, value_name = "SHEET=TABLE", value_parser = pair)]
    pub table: Vec<(String, String)>,
    /// Refuse wherever the page would ask, and take no default
    #[arg(long)]
    pub strict: bool,
    /// The date in whose period the calendar starts, as in 2027-01-04. Left out, the demand sets the start
    #[arg(long, value_name = "DATE", value_parser = date)]
    pub today: Option<Date>,
    /// Newer files of those that the scenario was read from. They replace their facts, and the rest is kept
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub refresh: Vec<String>,
    /// Settles a doubt, as in overdue=first. A refusal names the answers
    #[arg(long, value_name = "DOUBT=ANSWER", value_parser = super::import::doubt_and_answer)]
    pub answer: Vec<(String, String)>,
}

fn date(text: &str) -> Result<Date, String> {
    crate::scenario::read_date(text).ok_or("use a date such as 2027-01-04".into())
}

#[derive(Args)]
pub struct StudyOptions {
    /// A scenario file or workbook, a share link, or - for standard input
    pub file: String,
    /// The time for a study's solves together, after the plan's own. A calendar and a front have 40, or more if they are large
    #[arg(long, value_name = "SECONDS", value_parser = above_zero, allow_negative_numbers = true)]
    pub budget: Option<f64>,
    #[command(flatten)]
    pub options: SolveOptions,
}

#[derive(Args)]
pub struct RiskOptions {
    /// Also find the safety margin, or the minimum stocks, that fill the demand with this chance, such as 0.95
    #[arg(long, value_name = "CHANCE", value_parser = chance)]
    pub fill: Option<f64>,
    /// On a calendar, the standard deviation of each period's demand, as a share of it [default: 0.1]
    #[arg(long, value_name = "SHARE", value_parser = spread, allow_negative_numbers = true)]
    pub demand_spread: Option<f64>,
    /// The same for the cores that come back [default: 0.2]
    #[arg(long, value_name = "SHARE", value_parser = spread, allow_negative_numbers = true)]
    pub returns_spread: Option<f64>,
    /// The same seed gives the same runs
    #[arg(long, default_value_t = DEFAULT_SEED)]
    pub seed: u64,
}

#[derive(Args)]
pub struct SolveOptions {
    /// Stop within this of the best: absolute on satisfaction, relative on one objective
    #[arg(long, value_name = "G", default_value_t = Settings::default().gap, value_parser = from_zero, allow_negative_numbers = true)]
    gap: f64,
    /// The longest that one solve may take. A calendar's search ends by the work that this stands for
    #[arg(long, value_name = "SECONDS", default_value_t = Settings::default().seconds, value_parser = from_zero, allow_negative_numbers = true)]
    time_limit: f64,
    /// Let the clock run to this many times the time limit, so that a slow machine does the same work
    #[arg(long, value_name = "TIMES", default_value_t = 1.0, value_parser = from_zero, allow_negative_numbers = true)]
    patience: f64,
    /// Print JSON instead of tables
    #[arg(long)]
    pub json: bool,
    /// Also say how much work each solve did: nodes, pricings, pivots, and plans that the checker rejected
    #[arg(long)]
    pub work: bool,
}

impl SolveOptions {
    pub fn within(time_limit: f64) -> Self {
        Self { json: false, gap: Settings::default().gap, time_limit, patience: 1.0, work: false }
    }

    pub fn meter(&self) -> Meter {
        Meter::with_patience(self.patience)
    }

    pub fn settings(&self) -> Settings {
        Settings { gap: self.gap, seconds: self.time_limit }
    }
}

#[derive(Clone)]
pub struct SweptValue {
    pub typed: String,
    pub change: Change,
}

fn figure(text: &str) -> Result<Figure, String> {
    let figure = Figure::all().find(|figure| figure.key() == text);
    figure.ok_or_else(|| "use cost, co2, lead_time, late or under_minimum".into())
}

fn csv_style(text: &str) -> Result<csv::Style, String> {
    match text {
        "point" => Ok(csv::Style::Point),
        "comma" => Ok(csv::Style::Comma),
        _ => Err("use point or comma".into()),
    }
}

fn table_and_file(text: &str) -> Result<(Table, String), String> {
    let parsed =
        text.split_once('=').and_then(|(name, file)| Some((Table::list_named(name)?, file.to_owned())));
    parsed.ok_or_else(|| format!("use TABLE=FILE, with one of {}", Table::LISTS.map(Table::key).join(", ")))
}

fn pair(text: &str) -> Result<(String, String), String> {
    let pair = text.rsplit_once('=').filter(|(name, value)| !name.is_empty() && !value.is_empty());
    pair.map(|(name, value)| (name.into(), value.into())).ok_or_else(|| "use NAME=VALUE".into())
}

fn encoding(text: &str) -> Result<String, String> {
    let encoding = encoding_rs::Encoding::for_label(text.as_bytes());
    encoding.map(|encoding| encoding.name().into()).ok_or_else(|| "use a name such as windows-1250".into())
}

fn finite(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| "it must be a number".into())
}

fn from_zero(text: &str) -> Result<f64, String> {
    finite(text)
        .and_then(|number| if number >= 0.0 { Ok(number) } else { Err("it must be 0 or more".into()) })
}

fn above_zero(text: &str) -> Result<f64, String> {
    Some(finite(text)?).filter(|&number| number > 0.0).ok_or_else(|| "it must be more than 0".into())
}

fn share(text: &str) -> Result<f64, String> {
    text.strip_suffix('%').map_or_else(|| finite(text), |percent| Ok(shifted(finite(percent)?, -2)))
}

fn spread(text: &str) -> Result<f64, String> {
    Some(share(text)?)
        .filter(|spread| (0.0..=HIGHEST_SPREAD).contains(spread))
        .ok_or_else(|| format!("it must be from 0 to {HIGHEST_SPREAD}, as in 0.1 or 10%"))
}

fn chance(text: &str) -> Result<f64, String> {
    Some(share(text)?)
        .filter(|chance| (0.5..=HIGHEST_TARGET).contains(chance))
        .ok_or_else(|| format!("it must be from 0.5 to {HIGHEST_TARGET}"))
}

fn swept_value(text: &str) -> Result<SweptValue, String> {
    let typed = text.trim().to_owned();
    let change = match typed.strip_suffix('%') {
        Some(percent) if percent.starts_with(['+', '-']) || finite(percent)? == 0.0 => {
            Change::By(finite(percent)? / 100.0)
        }
        Some(_) => {
            return Err(
                "a change in percent needs its sign, as in +5%; a rate is a fraction, as in 0.95".into()
            );
        }
        None => Change::To(finite(&typed)?),
    };
    Ok(SweptValue { typed, change })
}
