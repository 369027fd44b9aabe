//! The purchases to place and the runs to start in the first period, each with what it is for.

use super::{Kind, Message, Situation, Subject, why};
use crate::network::{Activity, Network, RunId, Stage};
use crate::plan::pegging::{Node, Pegging};
use crate::plan::purchase_orders::{self, Goods, OrderLine, PurchaseOrder};
use crate::plan::statement::Line;
use crate::sorting::Sorted;
use crate::text;

pub fn of_first_period(situation: Situation, pegging: &Pegging) -> Vec<Message> {
    let Situation { network, plan, today } = situation;
    let mut messages = Vec::new();
    for order in purchase_orders::of_plan(network, plan.statement(), today) {
        for (line, goods) in order.lines.iter().filter_map(|line| Some((line, line.goods.as_ref()?))) {
            messages.push(purchase(situation, &order, line, goods));
        }
    }
    let runs = plan.statement().runs.iter().filter(|line| line.period == 0);
    let along_the_flow = runs.sorted_on(|line| pegging.depth(Node::Lot(0, Activity::Run(line.id))));
    messages.extend(along_the_flow.map(|line| run(situation, line)));
    for message in &mut messages {
        if let Subject::Lot(period, activity) = message.subject {
            let covers = why::covers(network, pegging, Node::Lot(period, activity));
            message.sentence += &why::purpose(situation, pegging, (period, activity), &covers);
            message.covers = Some(covers);
        }
    }
    messages
}

/// "40 Seal", or "2.5 kg of Resin".
fn quantity(network: &Network, activity: Activity, units: f64) -> String {
    let item = network.item_of(activity);
    match network.unit(item) {
        "pcs" => format!("{} {}", text::units(units), network.item_name(item)),
        unit => format!("{} {unit} of {}", text::units(units), network.item_name(item)),
    }
}

fn purchase(
    Situation { network, today, .. }: Situation,
    order: &PurchaseOrder,
    line: &OrderLine,
    goods: &Goods,
) -> Message {
    let activity = Activity::Purchase(goods.offer);
    let recycled = if goods.material == Some("recycled") { ", recycled," } else { "" };
    let what = format!("{}{recycled} from {}", quantity(network, activity, goods.units), order.supplier);
    let day = |date: Option<time::Date>| date.map_or(String::new(), text::day);
    let terms = format!("{}, due {}", text::money(line.amount, network.currency()), day(line.due));
    let (kind, sentence) = match goods.order_by.filter(|&date| date < order.date) {
        Some(date) => {
            let ago = text::days((today - date).whole_days() as f64);
            (
                Kind::Overdue,
                format!(
                    "Order {what} at once: {terms}. The plan needed it ordered by {}, {ago} ago.",
                    text::day(date)
                ),
            )
        }
        None if goods.order_by == Some(today) => (Kind::Order, format!("Order {what} today: {terms}.")),
        None => (Kind::Order, format!("Order {what} by {}: {terms}.", day(goods.order_by))),
    };
    Message {
        supplier: Some(order.supplier.clone()),
        reference: Some(order.number.clone()),
        subject: Subject::Lot(goods.period, activity),
        ..Message::new(kind, &line.item, goods.units, sentence).on(goods.order_by)
    }
}

fn run(situation @ Situation { network, plan, today }: Situation, line: &Line<RunId>) -> Message {
    let (activity, run) = (Activity::Run(line.id), &network.runs[line.id]);
    let (what, place) = (quantity(network, activity, line.units), network.place(line.id));
    let task = match (run.stage, plan.lots().by_material(network, 0, line.id)) {
        (Stage::Teardown, _) => format!("Tear down {what}"),
        (Stage::Scrapping, _) => format!("Scrap {what}"),
        (Stage::Substitution, _) => format!("Use {place} in place of {what}"),
        (Stage::Machining, [0.0, _]) => format!("Start {what} on {place}, from recycled material"),
        (Stage::Machining, [_, recycled]) if recycled > 0.0 => {
            format!("Start {what} on {place}, {} of them from recycled material", text::units(recycled))
        }
        _ => format!("Start {what} on {place}"),
    };
    let ready = situation.start_of(run.delay).filter(|_| run.delay > 0);
    let sentence =
        format!("{task}{}.", ready.map_or(String::new(), |date| format!(", ready for {}", text::day(date))));
    let message = Message::new(Kind::Start, network.item_name(run.item), line.units, sentence);
    Message {
        subject: Subject::Lot(0, activity),
        ..message.on(Some(purchase_orders::first_open_day(network, today)))
    }
}
