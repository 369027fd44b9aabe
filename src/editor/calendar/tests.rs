use super::grid::PeriodGrid;
use super::{Closing, Decision, Roll, over_several_weeks, roll_forward};
use crate::editor::changes::{self, carried_over};
use crate::editor::examples::Example;
use crate::editor::range::{Cells, Range};
use crate::editor::state::Shown;
use crate::editor::tests::cells::paste;
use crate::editor::{Action, Editor, Field, Work, stored};
use crate::formats::json;
use crate::fuzzy::{Curve, Goal};
use crate::network::{Activity, ItemId, Network, OfferId, PerPeriod, RunId};
use crate::plan::records::{self, Role};
use crate::plan::{CheckedPlan, Plan, purchase_orders};
use crate::scenario::{Cell, Table, Value};
use crate::solver::{Aim, Settings, Solver};
use crate::task::finish;
use crate::testing::plan_of;
use std::rc::Rc;
use time::{Date, Month};

fn monday() -> Date {
    Date::from_calendar_date(2027, Month::January, 4).unwrap()
}

fn shown(work: &Work, plan: impl FnOnce(&Network) -> CheckedPlan) -> Shown {
    let network = Rc::new(work.scenario.validate().unwrap());
    Shown {
        plan: plan(&network).into(),
        network,
        goals: work.scenario.goals.clone(),
        closed_periods: work.closed_periods,
    }
}

fn any_plan(work: &Work) -> Shown {
    shown(work, |network| finish(Solver::for_any_plan(network, 600.0).solve()).plan.unwrap())
}

fn rolled_once(work: &Work, shown: &Shown) -> Roll {
    roll_forward(work, shown, Closing::usual(shown, 1))
}

fn cheapest(work: &Work) -> Shown {
    shown(work, |network| {
        finish(Solver::new(network, Aim::Minimize(Goal::Cost), Settings::within(600.0)).solve()).plan.unwrap()
    })
}

fn row(record: &[records::Series], role: Role) -> &[f64] {
    &record.iter().find(|series| series.role == role).unwrap().values
}

#[test]
fn an_order_as_a_calendar_keeps_its_own_plan_valid_at_the_same_cost() {
    for example in [Example::PaperAsRun, Example::Workshop] {
        let mut order = Work::from(example.scenario());
        order.plant().order.safety_margin = Some(12.0);
        let aim = Aim::Compromise(order.scenario.goals.clone());
        let single = shown(&order, |network| {
            finish(Solver::new(network, aim, Settings::default()).solve()).plan.unwrap()
        });

        let network = over_several_weeks(&order, monday()).0.scenario.validate().unwrap();
        let due = (single.network.plant.order.due_days() / 7.0).ceil() as usize - 1;
        let (lots, when_due) = (single.plan.lots(), |period| f64::from(period == due));
        let plan = Plan {
            purchases: PerPeriod::from_fn(network.periods, &network.offers, |period, id| {
                when_due(period) * lots.purchases[(0, id)]
            }),
            runs: PerPeriod::from_fn(network.periods, &network.recipes, |period, id| {
                when_due(period) * lots.runs[(0, id)]
            }),
        };
        assert_eq!(CheckedPlan::new(&network, plan).unwrap().objectives(), single.plan.objectives());
        assert_eq!(network.stock_of(ItemId::at(0)).minimum[due], 12.0);
        let minimums =
            |network: &Network| network.terms.values().map(|terms| terms.min_units).collect::<Vec<_>>();
        assert_eq!(minimums(&network), minimums(&single.network).repeat(network.periods));
        assert_eq!(
            (network.demand, &*network.plant.order.start_date),
            (single.network.plant.order.demand(), "2027-01-04")
        );
    }
}

#[test]
fn every_record_adds_up() {
    let Shown { network, plan, .. } = any_plan(&Example::Pumps.scenario().into());
    for record in network.items.ids().map(|item| records::of_item(&network, &plan, item)) {
        for period in 0..network.periods {
            let sum = |role| {
                record
                    .iter()
                    .filter(|series| series.role == role)
                    .map(|series| series.values[period])
                    .sum::<f64>()
            };
            let closing = sum(Role::Opening) + sum(Role::Enters) - sum(Role::Leaves);
            assert!((closing - sum(Role::Closing)).abs() < 1e-6, "{record:?}");
        }
    }
}

#[test]
fn after_each_roll_the_rest_of_the_plan_has_the_stocks_that_it_had() {
    let month = json::read(include_str!("../../../tests/cases/month.json")).unwrap();
    let gearbox = json::read(include_str!("../../../tests/cases/gearbox.json")).unwrap();
    for scenario in [Example::Pumps.scenario(), month, Example::Turbos.scenario(), gearbox] {
        let mut work = Work::from(scenario);
        for _ in 0..3 {
            let before = any_plan(&work);
            work = rolled_once(&work, &before).work;
            // With nothing wanted in the added period, the plan before is whole.
            let mut idle = work.clone();
            for row in 0..idle.scenario.plant.products.len() {
                idle.enter(
                    Field::Period(Cell::at(Table::Products, row, "demand"), idle.periods() - 1),
                    "0".into(),
                );
            }
            let now = shown(&idle, |network| {
                CheckedPlan::new(network, carried_over(&before, network, idle.closed_periods).unwrap())
                    .unwrap()
            });
            assert!(changes::lots(&before, &now).unwrap().is_empty());
            for item in now.network.items.ids() {
                let [was, is] =
                    [&before, &now].map(|shown| records::of_item(&shown.network, &shown.plan, item));
                assert!((row(&was, Role::Closing)[0].max(0.0) - row(&is, Role::Opening)[0]).abs() < 1e-6);
                let pairs = row(&was, Role::Closing)[1..].iter().zip(row(&is, Role::Closing));
                assert!(pairs.into_iter().all(|(was, is)| (was - is).abs() < 1e-6), "{item:?}");
            }
        }
        assert_eq!(work.closed_periods, 3);
    }
}

const SEALS: &str = r#"{"format": 1, "calendar": {"periods": 3, "period_days": 7, "start_date": "2027-01-04"},
    "products": [{"name": "Valve", "demand": [10, 20, 30], "late_cost": 1}, {"name": "Tap", "demand": 0}],
    "bill": [{"product": "Valve", "component": "Seal", "units": 1}],
    "components": [{"name": "Seal", "bought_ready": true, "on_hand": 4}],
    "offers": [{"component": "Seal", "supplier": "Yard", "material": "recycled", "unit_cost": 2, "defect_rate": 0.1, "lead_days": 14}],
    "suppliers": [{"name": "Yard", "order_cost": 5}],
    "assemblers": [{"name": "Bench", "capacity": [50, 0, 60]}]}"#;

#[test]
fn what_must_be_ordered_now_becomes_an_open_order_and_what_is_owed_becomes_demand() {
    let work = Work::from(json::read(SEALS).unwrap());
    let lots = |network: &Network| plan_of(network, &[0, 40, 30], &[4, 0, 0, 0, 56, 0]);
    let before = shown(&work, |network| CheckedPlan::new(network, lots(network)).unwrap());
    let [order] = &purchase_orders::of_plan(&before.network, before.plan.statement(), monday())[..] else {
        panic!("one supplier")
    };
    assert_eq!(
        (order.total, order.order_by, order.due),
        (85.0, Some(monday()), monday().replace_day(18).ok())
    );

    let mut rolled = rolled_once(&work, &before).work;
    // Of the plan's $182 for 60 valves, $85 and a third of the $32 for lateness are spent, and 30 more are wanted.
    rolled.scenario.goals.cost = Curve::through(&[(100.0, 1.0), (200.0, 0.0)]);
    assert_eq!(before.plan.objectives().cost, 182.0);
    let moved = rolled_once(&work, &before).with_totals_moved(&rolled).goals.cost.best();
    assert!((moved - (100.0 + 182.0 / 2.0 - 85.0 - 32.0 / 3.0)).abs() < 0.1, "{moved}");
    let values = |table, key| rolled.by_period(Cell::at(table, 0, key));
    let [placed] = &rolled.scenario.plant.open_orders[..] else { panic!("one order") };
    assert_eq!(
        (placed.units, &*placed.due, placed.supplier.as_deref()),
        (Some(36.0), "2027-01-18", Some("Yard"))
    );
    let network = rolled.scenario.validate().unwrap();
    assert_eq!(
        network.stock_of(network.components().next().unwrap()).receipts,
        [[0.0, 36.0], [0.0; 2], [0.0; 2]]
    );
    assert_eq!(values(Table::Products, "demand"), [26.0, 30.0, 30.0].map(Some));
    assert_eq!(values(Table::Assemblers, "capacity"), [0.0, 60.0, 60.0].map(Some));
    assert_eq!(
        (&*rolled.scenario.plant.order.start_date, rolled.scenario.plant.components[0].on_hand),
        ("2027-01-11", None)
    );
}

#[test]
fn a_long_forecast_lengthens_the_calendar_in_one_step() {
    let mut editor = Editor::new(json::read(SEALS).unwrap().into());
    let demand = Cell::at(Table::Products, 0, "demand");
    let grid = PeriodGrid { cells: vec![demand], periods: 3, planned: Vec::new() };
    assert!(
        grid.pasted(editor.work(), Range::at((0, 0)), "1\t2\n3\t4\n").unwrap_err().contains("2 rows high")
    );
    paste(&mut editor, &grid, (0, 1), "7\t\t1,200.5\tsoon\n");

    let (work, _) = stored::read(&stored::write(editor.work(), None, String::new(), 0.0)).unwrap();
    assert_eq!(work.by_period(demand), [10.0, 7.0, 0.0, 1200.5, 0.0].map(Some));
    assert_eq!(work.text_of(Field::Period(demand, 4)), "soon");
    assert_eq!(
        work.by_period(Cell::at(Table::Assemblers, 0, "capacity")),
        [50.0, 0.0, 60.0, 60.0, 60.0].map(Some)
    );
    editor.apply(Action::Undo);
    assert_eq!(editor.work().scenario, json::read(SEALS).unwrap());
}

#[test]
fn work_whose_number_of_periods_is_blank_keeps_its_lists_and_is_stored_whole() {
    let (mut work, demand) = (Work::from(json::read(SEALS).unwrap()), Cell::at(Table::Products, 0, "demand"));
    work.enter(Field::Period(demand, 2), "soon".into());
    work.enter(Field::Cell(Cell::at(Table::Order, 0, "periods")), String::new());
    work.enter(Field::Period(demand, 0), "5".into());
    let (read, _) = stored::read(&stored::write(&work, None, String::new(), 0.0)).unwrap();
    assert_eq!(read.scenario.plant.get(demand), Value::ByPeriod(&[10.0, 20.0, 30.0].map(Some)));
    assert_eq!([0, 2].map(|period| read.text_of(Field::Period(demand, period))), ["5", "soon"]);
}

#[test]
fn a_lock_on_an_implied_build_gives_it_a_row_and_binds_that_lot() {
    let mut work = Work::from(json::read(SEALS).unwrap());
    let before = any_plan(&work);
    let record = records::of_item(&before.network, &before.plan, ItemId::at(1));
    let Role::Lot(Some(lock)) = record[1].role else { panic!("the tap’s starts") };
    work.enter(Field::Period(lock, 2), "3".into());
    assert_eq!(work.scenario.plant.row_name(Table::Builds, lock.row), "Tap on Bench");
    let Shown { network, plan, .. } = any_plan(&work);
    assert_eq!(plan.lots().run_units(&network, 2, RunId::at(1)), 3.0);
    work.enter(Field::Period(lock, 2), String::new());
    assert_eq!(work.scenario.plant.get(lock), Value::Absent);
}

#[test]
fn a_forecast_is_read_however_it_is_laid_out() {
    let cells = [0, 1].map(|row| Cell::at(Table::Products, row, "demand"));
    let grid = PeriodGrid { cells: cells.into(), periods: 8, planned: Vec::new() };
    let forecasts = [
        (0, "1,200\t1,500\t900"),
        (0, "1,200 1,500 900"),
        (0, "1200; 1500; 900"),
        (0, "1,200\n1,500\n900\n"),
        (0, "Our pump\t1,200\t1,500\t900"),
        (1, "Well pump 1,200 1,500 900"),
        (1, "well pump\n1200\n1500\n900"),
        (1, "Well pump\t1200\t1500\t900\nGarden pump\t1\t2\t3"),
    ];
    for (row, text) in forecasts {
        let mut editor = Editor::new(Example::Pumps.scenario().into());
        paste(&mut editor, &grid, (0, 0), text);
        let read = [0, 1, 2].map(|period| editor.work().in_period(cells[row], period));
        assert_eq!((read, editor.work().drafts.len()), ([1200.0, 1500.0, 900.0].map(Some), 0), "{text}");
    }
    assert_eq!(grid.block_of("1 200"), [["1 200"]]);
}

#[test]
fn the_added_period_repeats_neither_bought_cores_nor_the_time_of_runs_under_way() {
    let file = r#"{"format": 1, "calendar": {"periods": 2, "period_days": 7, "arrive_by_day": 0},
        "products": [{"name": "Ram", "demand": [0, 4]}],
        "components": [{"name": "Seal", "bought_ready": true, "on_hand": 4}],
        "bill": [{"product": "Ram", "component": "Seal", "units": 1}],
        "cores": [{"name": "Old ram", "returns": 1}],
        "offers": [{"component": "Old ram", "supplier": "Yard", "unit_cost": 2, "lead_days": 5}],
        "machines": [{"name": "Rig", "capacity": 3, "overtime_cost": 1, "max_overtime": 2}],
        "assemblers": [{"name": "Bench"}], "builds": [{"product": "Ram", "assembler": "Bench", "days": 7}],
        "steps": [{"item": "Ram", "machine": "Rig"}]}"#;
    let work = Work::from(json::read(file).unwrap());
    let before =
        shown(&work, |network| CheckedPlan::new(network, plan_of(network, &[0, 2], &[4, 0, 0, 0])).unwrap());
    let rolled = rolled_once(&work, &before).work;
    let values = |table, key| rolled.by_period(Cell::at(table, 0, key));
    assert_eq!(values(Table::Cores, "returns"), [3.0, 1.0].map(Some));
    assert_eq!(values(Table::Machines, "capacity"), [0.0, 3.0].map(Some));
    assert_eq!(values(Table::Machines, "max_overtime"), [1.0, 2.0].map(Some));
    assert_eq!(values(Table::Products, "in_progress")[0], Some(4.0));
}

/// Each week's 10 seals are ordered the week before. The yard is committed to 10 and sells at most 12.
const COMMITTED: &str = r#"{"format": 1, "co2_cap_kg": 100,
    "calendar": {"periods": 4, "period_days": 7, "start_date": "2027-01-04", "arrive_by_day": 0, "when_short": "late"},
    "products": [{"name": "Valve", "demand": [0, 10, 10, 10], "holding_cost": 1}],
    "bill": [{"product": "Valve", "component": "Seal", "units": 1}],
    "components": [{"name": "Seal", "bought_ready": true, "holding_cost": 0.5}],
    "offers": [
        {"component": "Seal", "supplier": "Yard", "unit_cost": 2, "co2_kg": 1, "lead_days": 5, "committed": true, "min_units": 10, "max_units": 12},
        {"component": "Seal", "supplier": "Dash", "unit_cost": 9, "co2_kg": 1, "lead_days": 1}],
    "assemblers": [{"name": "Bench", "capacity": [50, 50, 50, 20]}],
    "goals": {"cost": {"points": [[60, 1], [200, 0]]}}}"#;

fn on_order(work: &Work) -> Vec<(f64, &str, &str)> {
    let orders = work.scenario.plant.open_orders.iter();
    orders.map(|order| (order.units(), &*order.due, order.reference.as_deref().unwrap())).collect()
}

fn with_demand(work: &Work, period: usize, units: &str) -> Work {
    let mut work = work.clone();
    work.enter(Field::Period(Cell::at(Table::Products, 0, "demand"), period), units.into());
    work
}

#[test]
fn a_placed_order_is_an_open_one_with_its_number_and_uses_its_offer_up() {
    let work = Work::from(json::read(COMMITTED).unwrap());
    let placing = Decision::Place(vec!["PO-270104-01".into()], monday());
    let (placed, lots) = placing.apply(&work, &cheapest(&work));
    assert_eq!(on_order(&placed), [(10.0, "2027-01-11", "PO-270104-01")]);
    assert_eq!(
        (placed.scenario.goals.cost.best(), placed.scenario.plant.order.co2_cap_kg),
        (40.0, Some(90.0))
    );
    let rest = shown(&placed, |network| CheckedPlan::new(network, lots.unwrap()).unwrap());
    assert_eq!(placing.apply(&placed, &rest).0, placed);
    assert_eq!(placed.scenario.plant.locks(), []);

    // The 2 that the yard has left are under its minimum.
    let more = cheapest(&with_demand(&placed, 1, "12"));
    let [order] = &purchase_orders::of_plan(&more.network, more.plan.statement(), monday())[..] else {
        panic!()
    };
    assert_eq!((&*order.number, order.total), ("PO-270104-02", 18.0));
}

#[test]
fn a_roll_books_what_was_printed_and_nothing_that_came_after() {
    let work = Work::from(json::read(COMMITTED).unwrap());
    let printed =
        Decision::Accept(vec![(1, Activity::Purchase(OfferId::at(0)))]).apply(&work, &cheapest(&work)).0;
    let edited = with_demand(&printed, 1, "15");
    let roll = rolled_once(&edited, &cheapest(&edited));
    assert_eq!((on_order(&roll.work), roll.undecided), (vec![(10.0, "2027-01-11", "PO-270104-01")], 1));
    assert_eq!(roll.work.scenario.plant.locks(), []);
}

#[test]
fn a_declined_line_is_planned_around() {
    let work = Work::from(json::read(COMMITTED).unwrap());
    let declined = Decision::Decline(1, Activity::Purchase(OfferId::at(0))).apply(&work, &cheapest(&work)).0;
    let now = cheapest(&declined);
    assert_eq!(purchase_orders::of_plan(&now.network, now.plan.statement(), monday())[0].supplier, "Dash");
    let [(_, Some(edit))] = &super::decisions::in_words(&now.network)[..] else { panic!() };
    assert_eq!(now.network.edited(edit).unwrap().plant, work.scenario.plant);
}

#[test]
fn a_roll_moves_the_cap_and_adds_an_ordinary_week() {
    let work = Work::from(json::read(COMMITTED).unwrap());
    let roll = rolled_once(&with_demand(&work, 3, "20"), &cheapest(&with_demand(&work, 3, "20")));
    assert_eq!(
        roll.work.by_period(Cell::at(Table::Assemblers, 0, "capacity")),
        [50.0, 50.0, 20.0, 50.0].map(Some)
    );
    // Of 40 kg for 40 valves, 12 are ordered, and 20 more valves are wanted.
    assert_eq!(roll.with_totals_moved(&roll.work).plant.order.co2_cap_kg, Some(100.0 + 20.0 - 12.0));
}

#[test]
fn weeks_that_passed_unseen_place_no_order_and_owe_their_demand() {
    let work = Work::from(json::read(COMMITTED).unwrap());
    let before = cheapest(&work);
    let first_demand = |closing| {
        let rolled = roll_forward(&work, &before, closing).work;
        assert_eq!(rolled.scenario.plant.order.start_date, "2027-01-25");
        (rolled.in_period(Cell::at(Table::Products, 0, "demand"), 0), rolled.scenario.plant.open_orders.len())
    };
    assert_eq!(first_demand(Closing::usual(&before, 3)), (Some(30.0), 0));
    assert_eq!(first_demand(Closing { periods: 3, places_all: true }), (Some(10.0), 1));
}
