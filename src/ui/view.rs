//! What the right side of the page shows, and its name in the address.

use crate::analysis::studies::published::PaperTable;
use crate::scenario::{Cell, Plant, Table};
use strum::{EnumIter, IntoEnumIterator};

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Plan,
    Orders,
    Scenario,
    Explore,
    Method,
}

impl Tab {
    pub const ALL: [Tab; 5] = [Tab::Plan, Tab::Orders, Tab::Scenario, Tab::Explore, Tab::Method];

    /// Its title, and the id that programs know it by.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Tab::Plan => ("Plan", "tab-0"),
            Tab::Orders => ("Orders", "tab-7"),
            Tab::Scenario => ("Scenario", "tab-1"),
            Tab::Explore => ("Explore", "tab-2"),
            Tab::Method => ("Method", "tab-6"),
        }
    }

    pub fn views(self) -> impl Iterator<Item = View> {
        View::all().filter(move |view| view.tab() == self)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Analysis {
    Decision,
    Footprints,
    Sweep,
    Tornado,
    Overrides,
    Compare,
    Front,
    Balance,
    Limits,
    UnusedOffers,
    Flow,
    Filling,
    Demand,
}

impl Analysis {
    /// Under their headings in the list.
    pub const GROUPS: [(&str, &[Analysis]); 5] = [
        ("CO₂", &[Analysis::Decision, Analysis::Footprints]),
        ("What if", &[Analysis::Sweep, Analysis::Tornado, Analysis::Overrides, Analysis::Compare]),
        ("Why this plan", &[Analysis::Limits, Analysis::UnusedOffers, Analysis::Flow]),
        ("Trade-offs", &[Analysis::Front, Analysis::Balance]),
        ("Risk", &[Analysis::Filling, Analysis::Demand]),
    ];

    /// Its key, its name, and the question that it answers.
    fn description(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Analysis::Decision => ("decision", "Decision page", "What does my CO₂ target cost?"),
            Analysis::Footprints => ("footprints", "Footprints", "What CO₂ does each product carry?"),
            Analysis::Sweep => ("sweep", "Sweep an input", "What if one number were different?"),
            Analysis::Tornado => ("what-matters", "What matters most", "Which numbers move the result most?"),
            Analysis::Overrides => {
                ("overrides", "Overrides", "What if I drop a supplier, or fix a quantity?")
            }
            Analysis::Compare => ("compare", "Compare", "How does this plan differ from another?"),
            Analysis::Front => ("front", "The front", "What would less CO₂, or a day sooner, cost?"),
            Analysis::Balance => ("balance", "Ways to balance", "What if one goal counts for more?"),
            Analysis::Limits => ("limits", "Limits", "Which limits hold the plan back?"),
            Analysis::UnusedOffers => ("unused-offers", "Unused offers", "Why is an offer not used?"),
            Analysis::Flow => ("flow", "Flow", "Where do the units, the money and the CO₂ go?"),
            Analysis::Filling => {
                ("chance", "Chance of filling the order", "How likely is the plan to deliver in full?")
            }
            Analysis::Demand => {
                ("demand", "Uncertain demand", "What does it cost to cover an uncertain demand?")
            }
        }
    }

    pub fn question(self) -> &'static str {
        self.description().2
    }
}

/// What only products, cores and calendars have.
#[derive(Clone, Copy, PartialEq, EnumIter)]
pub enum Pane {
    Forecast,
    Spares,
    Returns,
    OpenOrders,
    InProgress,
    Capacity,
    Overtime,
    MinimumStock,
    Prices,
    OrderLimits,
    Locks,
    StockCharts,
    Loads,
    Timeline,
    Lots,
}

impl Pane {
    /// The grid that holds a cell's values by period.
    pub fn of(cell: Cell) -> Option<Pane> {
        Pane::iter().find(|pane| pane.columns().contains(&(cell.table, cell.described().key)))
    }

    /// Those of the scenario that its grid holds.
    pub fn columns(self) -> &'static [(Table, &'static str)] {
        use Table::{Assemblers, Builds, Components, Cores, Machines, Offers, Products, Routes};
        match self {
            Pane::Forecast => &[(Products, "demand")],
            Pane::Spares => &[(Components, "demand")],
            Pane::InProgress => &[(Products, "in_progress"), (Components, "in_progress")],
            Pane::Overtime => &[
                (Machines, "overtime_cost"),
                (Assemblers, "overtime_cost"),
                (Machines, "max_overtime"),
                (Assemblers, "max_overtime"),
            ],
            Pane::Returns => &[(Cores, "returns")],
            Pane::OpenOrders => &[(Components, "receipts"), (Components, "recycled_receipts")],
            Pane::Capacity => &[(Machines, "capacity"), (Assemblers, "capacity"), (Cores, "capacity")],
            Pane::MinimumStock => &[(Products, "min_stock"), (Components, "min_stock")],
            Pane::Prices => &[(Offers, "unit_cost"), (Offers, "order_cost")],
            Pane::OrderLimits => &[(Offers, "min_units"), (Offers, "max_units")],
            Pane::Locks => &[
                (Offers, "locked_units"),
                (Routes, "locked_units"),
                (Assemblers, "locked_units"),
                (Builds, "locked_units"),
                (Cores, "locked_units"),
            ],
            Pane::StockCharts | Pane::Loads | Pane::Timeline | Pane::Lots => &[],
        }
    }

    fn description(self) -> (Tab, &'static str, &'static str) {
        match self {
            Pane::Forecast => (Tab::Scenario, "forecast", "Demand"),
            Pane::Spares => (Tab::Scenario, "spares", "Spares"),
            Pane::InProgress => (Tab::Scenario, "in-progress", "In progress"),
            Pane::Overtime => (Tab::Scenario, "overtime", "Overtime"),
            Pane::Returns => (Tab::Scenario, "returns", "Returns"),
            Pane::OpenOrders => (Tab::Scenario, "open-orders", "Open orders"),
            Pane::Capacity => (Tab::Scenario, "capacity", "Capacity"),
            Pane::MinimumStock => (Tab::Scenario, "minimum-stock", "Minimum stock"),
            Pane::Prices => (Tab::Scenario, "prices", "Prices"),
            Pane::OrderLimits => (Tab::Scenario, "order-limits", "Order limits"),
            Pane::Locks => (Tab::Scenario, "locks", "Locks"),
            Pane::StockCharts => (Tab::Plan, "stock", "Stock over time"),
            Pane::Loads => (Tab::Plan, "loads", "Machine loads"),
            Pane::Timeline => (Tab::Plan, "timeline", "Purchase timeline"),
            Pane::Lots => (Tab::Plan, "lots", "Tables"),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    #[default]
    Plan,
    Scenario(Table),
    Orders,
    /// The list of analyses.
    Explore,
    Analysis(Analysis),
    Method,
    Paper(PaperTable),
    Calendar(Pane),
}

impl View {
    fn all() -> impl Iterator<Item = View> {
        let analyses =
            Analysis::GROUPS.into_iter().flat_map(|(_, analyses)| analyses).copied().map(View::Analysis);
        ([View::Plan, View::Orders, View::Explore, View::Method].into_iter())
            .chain(Pane::iter().map(View::Calendar))
            .chain(Table::LISTS.map(View::Scenario))
            .chain(analyses)
            .chain(PaperTable::ALL.map(View::Paper))
    }

    /// Whether a plant of this kind has it.
    pub fn suits(self, plant: &Plant) -> bool {
        match self {
            View::Scenario(table) => plant.tables().contains(&table),
            View::Calendar(pane) => {
                !plant.is_single_order() && (plant.has_calendar() || pane.description().0 == Tab::Plan)
            }
            View::Analysis(Analysis::Demand) => plant.is_single_order(),
            _ => true,
        }
    }

    fn description(self) -> (Tab, &'static str, &'static str) {
        match self {
            View::Plan => (Tab::Plan, "plan", "Plan"),
            View::Scenario(table) => (Tab::Scenario, table.key(), table.title()),
            View::Orders => (Tab::Orders, "orders", "Orders"),
            View::Explore => (Tab::Explore, "explore", "Explore"),
            View::Analysis(analysis) => (Tab::Explore, analysis.description().0, analysis.description().1),
            View::Method => (Tab::Method, "method", "The method"),
            View::Paper(table) => {
                (Tab::Method, ["table-6", "table-7", "table-8", "table-9"][table as usize], table.title())
            }
            View::Calendar(pane) => pane.description(),
        }
    }

    pub fn tab(self) -> Tab {
        self.description().0
    }

    /// Links hold it, so it never changes.
    pub fn key(self) -> &'static str {
        self.description().1
    }

    pub fn title(self) -> &'static str {
        self.description().2
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::all().find(|view| view.key() == key)
    }
}
