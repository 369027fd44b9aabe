//! What the right side of the page shows, and its name in the address.

use crate::scenario::{Cell, Plant, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Plan,
    Scenario,
    Orders,
    WhatIf,
    TradeOffs,
    Why,
    Risk,
    Method,
}

impl Tab {
    pub const ALL: [Tab; 8] = [
        Tab::Plan,
        Tab::Scenario,
        Tab::Orders,
        Tab::WhatIf,
        Tab::TradeOffs,
        Tab::Why,
        Tab::Risk,
        Tab::Method,
    ];

    /// Its title, and the id that programs know it by.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Tab::Plan => ("Plan", "tab-0"),
            Tab::Scenario => ("Scenario", "tab-1"),
            Tab::Orders => ("Orders", "tab-7"),
            Tab::WhatIf => ("What if", "tab-2"),
            Tab::TradeOffs => ("Trade-offs", "tab-3"),
            Tab::Why => ("Why this plan", "tab-4"),
            Tab::Risk => ("Risk", "tab-5"),
            Tab::Method => ("Method", "tab-6"),
        }
    }

    pub fn views(self) -> impl Iterator<Item = View> {
        View::all().filter(move |view| view.tab() == self)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Analysis {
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
    Method,
}

impl Analysis {
    const ALL: [Analysis; 12] = {
        use Analysis::*;
        [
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
            Method,
        ]
    };

    fn description(self) -> (Tab, &'static str, &'static str) {
        match self {
            Analysis::Sweep => (Tab::WhatIf, "sweep", "Sweep an input"),
            Analysis::Tornado => (Tab::WhatIf, "what-matters", "What matters most"),
            Analysis::Overrides => (Tab::WhatIf, "overrides", "Overrides"),
            Analysis::Compare => (Tab::WhatIf, "compare", "Compare"),
            Analysis::Front => (Tab::TradeOffs, "front", "The front"),
            Analysis::Balance => (Tab::TradeOffs, "balance", "Ways to balance"),
            Analysis::Limits => (Tab::Why, "limits", "Limits"),
            Analysis::UnusedOffers => (Tab::Why, "unused-offers", "Unused offers"),
            Analysis::Flow => (Tab::Why, "flow", "Flow"),
            Analysis::Filling => (Tab::Risk, "chance", "Chance of filling the order"),
            Analysis::Demand => (Tab::Risk, "demand", "Uncertain demand"),
            Analysis::Method => (Tab::Method, "method", "Method"),
        }
    }
}

/// What only products, cores and calendars have.
#[derive(Clone, Copy, PartialEq)]
pub enum Pane {
    Forecast,
    Returns,
    OpenOrders,
    Capacity,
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
    pub const ALL: [Pane; 12] = {
        use Pane::*;
        [
            Forecast,
            Returns,
            OpenOrders,
            Capacity,
            MinimumStock,
            Prices,
            OrderLimits,
            Locks,
            StockCharts,
            Loads,
            Timeline,
            Lots,
        ]
    };

    /// The grid that holds a cell's values by period.
    pub fn of(cell: Cell) -> Option<Pane> {
        Pane::ALL.into_iter().find(|pane| pane.columns().contains(&(cell.table, cell.described().key)))
    }

    /// Those of the scenario that its grid holds.
    pub fn columns(self) -> &'static [(Table, &'static str)] {
        use Table::{Assemblers, Builds, Components, Cores, Machines, Offers, Products, Routes};
        match self {
            Pane::Forecast => &[(Products, "demand")],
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
    Analysis(Analysis),
    Calendar(Pane),
}

impl View {
    fn all() -> impl Iterator<Item = View> {
        let others = Table::LISTS.map(View::Scenario).into_iter().chain(Analysis::ALL.map(View::Analysis));
        [View::Plan, View::Orders].into_iter().chain(Pane::ALL.map(View::Calendar)).chain(others)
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
            View::Analysis(analysis) => analysis.description(),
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
