//! The production rules and the objectives, written out for the Method tab.

use crate::network::{Network, Run, Stage};
use crate::report::Block;
use crate::report::sheets::Layout;
use crate::scenario::Table;
use crate::text;

/// Whether the plant has a use for it, and the rule.
type Rule = (bool, String);

/// Only those that the plant has a use for.
pub fn production(network: &Network) -> Block {
    let (of_stocks, paragraph) = match Layout::of(network) {
        Layout::OneOrder => (
            of_an_order(network),
            "A plan is three sets of whole numbers: x, the units bought on each offer; y, the units released on each route; and s, the products started on each assembler. Each stage must pass on enough good units for the next, within its limits.",
        ),
        Layout::ByPeriod => (
            of_a_calendar(network),
            "A plan is its lots in each period t, in whole packs and batches: x, the units that arrive on each offer; k, the cores torn down; y, the units released on each route; s, the products and sub-assemblies started; and any scrapping and substitutions. A stock at a period’s end is the stock before, plus what enters, less what leaves, and the first starts from what is on hand. Limits on lots hold in each period alone, and those on CO₂ and the recycled share over all periods.",
        ),
    };
    let rules = of_stocks.into_iter().chain(of_time_and_levels(network)).chain(of_limits(network));
    let formulas = rules.filter(|rule| rule.0).map(|rule| rule.1).collect();
    Block::with_formulas("The production rules", vec![paragraph.into()], formulas)
}

fn has_routes(network: &Network) -> bool {
    !network.plant.routes.is_empty()
}

fn has_ready(network: &Network) -> bool {
    network.components().any(|item| network.items[item].is_bought_ready())
}

fn of_a_calendar(network: &Network) -> Vec<Rule> {
    let (has_routes, has_cores) = (has_routes(network), network.items_of(Table::Cores).next().is_some());

    let late =
        |is_late: bool| network.products().any(|item| network.stock_of(item).late_cost.is_some() == is_late);
    let recovered = if has_cores { " + Σ recovery·k" } else { "" };
    vec![
        (late(false), "Products:  stock(t) = stock(t − 1) + Σ yield·s − demand(t) ≥ minimum stock(t)".into()),
        (
            late(true),
            "Products with a late cost:  the same stock, which may be below 0 before the last period".into(),
        ),
        (
            has_routes,
            "Parts, machined:  stock(t) = stock(t − 1) + Σ yield·y − Σ bill·s ≥ minimum stock(t)".into(),
        ),
        (
            has_ready(network),
            format!(
                "Parts, bought ready:  stock(t) = stock(t − 1) + Σ (1 − defect rate)·x + receipts(t){recovered} − Σ bill·s ≥ minimum stock(t)"
            ),
        ),
        (
            has_routes,
            "New material:  stock(t) = stock(t − 1) + Σ (1 − defect rate)·x + receipts(t) − Σ y ≥ 0".into(),
        ),
        (
            has_routes,
            format!(
                "Recycled material:  stock(t) = stock(t − 1) + Σ (1 − defect rate)·x + receipts(t){recovered} − Σ y ≥ 0"
            ),
        ),
        (has_cores, "Cores:  stock(t) = stock(t − 1) + returns(t) − k ≥ 0".into()),
        (has_cores, "Each teardown:  k ≤ capacity".into()),
    ]
}

fn of_time_and_levels(network: &Network) -> Vec<Rule> {
    let plant = &network.plant;
    let any_run = |is_it: fn(&Run) -> bool| network.runs.values().any(is_it);
    let has_levels =
        network.runs.values().any(|run| run.stage == Stage::Assembly && network.items[run.item].level > 0);
    let has_overtime = network
        .resources
        .values()
        .flat_map(|resource| &resource.overtime)
        .any(|overtime| overtime.most > 0.0);
    let rules = [
        (
            any_run(|run| run.delay > 0),
            "A run of d days:  it takes in period t, and gives in t + ⌈(d − due day) ÷ period⌉, within the calendar",
        ),
        (
            !plant.steps.is_empty(),
            "Steps:  each adds share·time a unit and a set-up to its machine’s load, and its cost, CO₂ and days to the run",
        ),
        (
            !plant.open_orders.is_empty(),
            "Open orders:  each is a receipt of the first period that it is in time for",
        ),
        (
            has_levels,
            "Sub-assemblies:  their parts gain Σ yield·s, and their own bill takes from other parts",
        ),
        (
            network.components().any(|item| network.stock_of(item).has_demand()),
            "Spares:  their parts also lose demand(t)",
        ),
        (
            !plant.substitutes.is_empty(),
            "Substitutes:  u parts of a component are gained for units·u of its substitute",
        ),
        (
            any_run(|run| run.stage == Stage::Scrapping),
            "Scrapping:  w cores leave their stock, and cost falls by scrap value·w",
        ),
        (any_run(|run| run.batch_units != 1.0), "Batches:  k, y or s is a multiple of the batch size"),
        (
            any_run(|run| run.family.is_some()),
            "Families:  their runs on one machine pay one set-up in a period",
        ),
        (
            has_overtime,
            "Overtime:  a load may pass its capacity by the most overtime, at the overtime cost a unit",
        ),
        (
            network.suppliers.values().any(|supplier| supplier.min_order_value > 0.0),
            "Each supplier:  Σ price·x ≥ minimum order value, or nothing is bought",
        ),
        (
            network.allows_shortfalls,
            "Shortfalls:  demand may be owed, and stock be under its minimum. Before any goal, Σ owed(t) is least,\n             and then Σ (minimum stock(t) − stock(t)) ÷ minimum stock(t)",
        ),
    ];
    rules.into_iter().map(|(is_used, rule)| (is_used, rule.into())).collect()
}

fn of_an_order(network: &Network) -> Vec<Rule> {
    let has_routes = has_routes(network);
    vec![
        (true, format!("Demand:  Σ yield·s ≥ {}", text::amount(network.demand))),
        (has_routes, "Parts, for each machined component:  on hand + Σ yield·y ≥ per product · Σ s".into()),
        (
            has_ready(network),
            "Parts, for each component bought ready:  on hand + Σ (1 − defect rate)·x ≥ per product · Σ s"
                .into(),
        ),
        (
            has_routes,
            "Material, for each component, new and recycled apart:  Σ y ≤ Σ (1 − defect rate)·x".into(),
        ),
    ]
}

fn of_limits(network: &Network) -> Vec<Rule> {
    let (order, offers, has_routes) = (&network.plant.order, &network.plant.offers, has_routes(network));
    let is_single = Layout::of(network) == Layout::OneOrder;
    let due = match order.arrive_by_day {
        Some(day) => format!("the start of t + {}", text::days(day)),
        None if order.months() => "the end of month t".into(),
        None => format!("t·{}", text::days(network.due_days[0])),
    };
    let has_periods = network.period_number(0).is_some();
    let mut routes = network.components().flat_map(|item| &network.items[item].runs);
    let has_one_material = routes.any(|&run| network.only_material(run).is_some());
    vec![
        (has_one_material, "Routes for one material:  y = 0 for the other".into()),
        (has_routes, "Each machine:  Σ (time a unit·y + set-up time if y > 0) ≤ capacity".into()),
        (is_single, "Each assembler:  s ≤ capacity".into()),
        (!is_single, "Each assembler:  Σ (time a unit·s + set-up time if s > 0) ≤ capacity".into()),
        (true, "Each offer:  minimum ≤ x ≤ maximum, or x = 0 unless it is committed".into()),
        (
            offers.iter().any(|offer| offer.pack_units() != 1.0),
            "Packs:  x is a multiple of the pack size".into(),
        ),
        (!has_periods, format!("Due date:  z₃ ≤ {}", text::days(network.due_days[0]))),
        (has_periods, format!("Each purchase for period t:  its delivery ≤ {due}")),
        (
            has_periods && offers.iter().any(|offer| offer.committed()),
            "Commitments:  the minimum is bought in every period in which it can arrive".into(),
        ),
        (order.co2_cap_kg.is_some(), format!("CO₂ cap:  z₂ ≤ {} kg", text::amount(order.co2_cap_kg()))),
        (
            order.co2_target_kg.is_some(),
            format!("CO₂ target:  z₂ ≤ {} kg", text::amount(order.co2_target_kg())),
        ),
        (
            order.min_recycled_share() > 0.0,
            format!(
                "Recycled share of the parts assembled ≥ {}%",
                text::exact_percent(order.min_recycled_share())
            ),
        ),
        (!network.plant.locks().is_empty(), "Each locked lot is the quantity that it is locked at".into()),
    ]
}

pub fn objectives(network: &Network) -> Block {
    let [cost, co2] = match Layout::of(network) {
        Layout::OneOrder => [
            "z₁, cost = Σ price·x + Σ (unit cost + disposal cost·(1 − yield))·(y or s) + order costs, fees and set-ups",
            "z₂, CO₂ = Σ CO₂ a unit·(x, y or s)",
        ],
        Layout::ByPeriod => [
            "z₁, cost = over all periods, Σ price·x + Σ (unit cost + disposal cost·(1 − yield))·(k, y or s) + order costs, fees and set-ups\n           + Σ holding cost·stock(t) + Σ late cost·products owed(t)",
            "z₂, CO₂ = over all periods, Σ CO₂ a unit·(x, k, y or s)",
        ],
    };
    let formulas = [
        cost,
        co2,
        "z₃, lead time = the longest of lead time + time a truck·x ÷ truck load, over the offers used",
    ];
    let paragraph = "An order cost, a supplier’s fee or a set-up is paid only where something is bought or made. The price is that of the last break that x reaches. With whole trucks, their number is rounded up.";
    Block::with_formulas("The objectives", vec![paragraph.into()], formulas.map(String::from).into())
}
