//! The chance of filling each period of a calendar, and the minimum stocks for the chance that is wanted.

use super::context::StudyContext;
use super::gaps::{self, Bracket, Difference};
use super::risk::{extra_cost, percent};
use crate::analysis::risk::minimum_stocks::{self, Safeguarded};
use crate::analysis::risk::{self, DEFAULT_SEED, Question, Runs};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::report::figure::{Breadth, Figure, Ink, Mark, Scale, Side, Span};
use crate::report::sheets::{self, Entry, Sheet};
use crate::scenario::Table;
use crate::text;

const MOST_NAMED: usize = 4;

pub async fn run(context: &StudyContext<'_>, question: Question) {
    if let Some(fault) = question.fault() {
        return context.refuse(fault);
    }
    let Some(plan) = context.require_plan() else { return };
    let runs = risk::simulate(context.network, plan, question, DEFAULT_SEED).await;
    context.report(1, 2, || blocks(context, &runs, question, None));
    context.expect_solves(minimum_stocks::MOST_SOLVES + 1);
    if runs.lowest_chance() >= question.chance {
        let mut blocks = blocks(context, &runs, question, None);
        let answer = "This plan already does, with the stocks that it has.";
        blocks.insert(1, Block::paragraph(&title(question), answer));
        return context.conclude(blocks);
    }
    let (plant, solving) = ((context.scenario, context.network), (context.settings(), DEFAULT_SEED));
    let found = minimum_stocks::safeguard(plant, (plan, &runs), question, solving, context.meter).await;
    context.find_bound().await;
    let blocks = blocks(context, &runs, question, Some(&found));
    context.conclude(context.with_budget(blocks, &[gaps::EXPLANATION], &[]));
}

/// `found` is what came of the search for minimum stocks, if there was one.
pub fn blocks(
    context: &StudyContext,
    runs: &Runs,
    question: Question,
    found: Option<&Result<Safeguarded, String>>,
) -> Vec<Block> {
    let mut blocks = vec![summary(context, runs, question)];
    match found.zip(context.plan.as_ref()) {
        Some((Ok(found), plan)) => blocks.push(proposal(context, (plan, runs), question, found)),
        Some((Err(cause), _)) => blocks.push(Block::paragraph(&title(question), cause)),
        None => {}
    }
    let found = found.and_then(|found| found.as_ref().ok());
    blocks.push(chart(context.network, runs, question, found));
    if let Some(found) = found
        && !context.network.plant.products.is_empty()
    {
        blocks.push(stocks(context.network, found));
    }
    blocks.extend((context.network.sold_items().count() > 1).then(|| by_product(context.network, runs)));
    blocks
}

fn title(question: Question) -> String {
    format!("To fill every period {} of the time", percent(question.chance))
}

fn summary(context: &StudyContext, runs: &Runs, question: Question) -> Block {
    let (network, (period, chance)) = (context.network, runs.worst_for(&runs.counted));
    let title = match network.periods {
        1 => format!("This plan fills the demand {} of the time", percent(chance)),
        _ => format!(
            "This plan fills period {}, its riskiest, {} of the time",
            network.plant.period_name(period),
            percent(chance)
        ),
    };
    let mut spreads = Vec::new();
    if network.plant.order.uncertainty().is_none() {
        spreads.push(format!("{} on demand", percent(question.demand_spread)));
    }
    if network.items_of(Table::Cores).next().is_some() {
        spreads.push(format!("{} on returns", percent(question.returns_spread)));
    }
    let luck = " Each unit is good or not by luck, in deliveries, teardowns, machining and assembly.";
    let mut paragraphs = vec![risk::precision(chance, runs.count) + luck];
    if !spreads.is_empty() {
        paragraphs.push(format!(
            "Each period’s figures vary with a standard deviation of {}. These spreads are estimates, and not from \
            the scenario: change them to your own.",
            text::listed(&spreads)
        ));
    }
    if network.periods > 1 {
        paragraphs.push(
            "The plan is run as it stands, and what is not delivered stays owed. A plant that plans again each period \
            does better in the later ones."
                .into(),
        );
    }
    if context.plan.as_ref().is_some_and(|plan| plan.shortfalls().late > 0.0) {
        paragraphs.push("The plan itself delivers some units late. A period counts as filled if no more is owed than it says.".into());
    }
    paragraphs.extend(late_products(context, runs));
    Block::text(&title, paragraphs)
}

fn late_products(context: &StudyContext, runs: &Runs) -> Option<String> {
    let (network, planned) = (context.network, context.plan.as_ref()?.statement().late_cost);
    let late = network.sold_items().filter(|&product| network.stock_of(product).late_cost.is_some());
    let names = text::first_few(late.map(|product| network.item_name(product).into()), MOST_NAMED, "other");
    let (is_one, are_counted) = (names.len() == 1, runs.counted.len() == network.sold_items().count());
    (!names.is_empty()).then(|| {
        format!(
            "{} {} a late cost, and so no minimum stock. A period counts as filled {}. Lateness costs {} on average \
            in these runs, against {} in the plan.",
            text::listed(&names),
            if is_one { "has" } else { "have" },
            match (are_counted, is_one) {
                (true, _) => "if no more is owed than the plan says",
                (false, true) => "without it",
                (false, false) => "without them",
            },
            context.objective(Goal::Cost, runs.late_cost),
            context.objective(Goal::Cost, planned),
        )
    })
}

fn proposal(
    context: &StudyContext,
    (plan, runs): (&CheckedPlan, &Runs),
    question: Question,
    found: &Safeguarded,
) -> Block {
    let row = |name: &str, runs: &Runs, plan: &CheckedPlan| {
        let leading = [Entry::text(name), Entry::Share(runs.lowest_chance())];
        context.row(leading.into_iter().chain(context.shortfalls_of(plan)), plan.objectives())
    };
    let (name, button) = match context.network.plant.products.is_empty() {
        true => (
            format!("With a margin of {}", text::whole(found.network.plant.order.safety_margin())),
            "Use this margin",
        ),
        false => ("With the minimum stocks".into(), "Use these stocks"),
    };
    let rows = vec![row("This plan", runs, plan), row(&name, &found.confirmation, &found.plan)];
    let mut note = extra_cost(context, plan, &found.plan) + ", and its chance is from a fresh simulation.";
    let bracket = Bracket { found: context.goals().score(found.plan.objectives()), bound: found.bound };
    if context.bracket().is_some_and(|base| bracket.against(base) == Difference::WithinTheGaps) {
        note += &format!(
            " The difference in {} is within the gaps.",
            context.goals().score_name().to_lowercase()
        );
    }
    if found.periods_left_out > 0 {
        note += &format!(
            " No plan was found that builds the stocks up sooner, so the chance is met from period {} on.",
            found.periods_left_out + 1
        );
    }
    Block::Sheet {
        sheet: Sheet {
            title: title(question),
            header: context.header(&context.before_shortfalls(&["Plan", "Lowest chance"])),
            rows,
        },
        note,
        offers: vec![None, Some(context.remedy(button, found.edit.clone(), &found.plan))],
    }
}

fn chart(network: &Network, runs: &Runs, question: Question, found: Option<&Safeguarded>) -> Block {
    let (chances, raised) = (runs.chances(), found.map(|found| found.confirmation.chances()));
    let rows = chances.iter().enumerate().map(|(period, &chance)| {
        let short = Entry::Number(runs.mean_shortfall(period, &runs.counted), 1);
        let row = [Entry::Text(network.plant.period_name(period)), Entry::Share(chance), short];
        row.into_iter().chain(raised.as_ref().map(|raised| Entry::Share(raised[period]))).collect()
    });
    let header = ["Period", "Chance of filling", "Products short, on average", "Chance with the stocks"];
    let data =
        Sheet::new("The chance of filling each period", &header[..3 + usize::from(found.is_some())], rows);
    let span = Span { low: 0.4, high: network.periods as f64 + 0.6 };
    let up = Scale::shares(Span { low: 0.0, high: 1.08 }, "Chance of filling");
    let mut figure = Figure::new(data, Scale::amounts(span, "Period"), up);
    figure.breadth = Breadth::Full;
    figure.note = "The bars are this plan, and the line is the chance wanted.".to_owned()
        + if found.is_some() { " The diamonds are the plan with the proposed stocks." } else { "" };
    for (period, &chance) in chances.iter().enumerate() {
        let (middle, name) = (period as f64 + 1.0, format!("Period {}", network.plant.period_name(period)));
        let ink = if chance >= question.chance { Ink::Green } else { Ink::Amber };
        let words = format!("{name}: {}", percent(chance));
        figure.bar((middle - 0.35, 0.0), (middle + 0.35, chance), ink, words);
        if let Some(raised) = &raised {
            let words = format!("{name}, with the stocks: {}", percent(raised[period]));
            figure.mark((middle, raised[period]), Ink::Blue, Mark::Diamond, words);
        }
    }
    figure.line([(span.low, question.chance), (span.high, question.chance)], Ink::Strong);
    figure.label((span.low, 1.04), format!("wanted: {}", percent(question.chance)), Side::Right);
    Block::Figure(figure)
}

fn stocks(network: &Network, found: &Safeguarded) -> Block {
    let rows = found.stocks.iter().map(|(product, levels)| {
        sheets::row(&[network.item_name(*product)], levels.iter().copied().map(Entry::whole))
    });
    let mut sheet = Sheet::new("Proposed minimum stocks, by period", &["Product"], rows);
    sheet.header.extend((0..network.periods).map(|period| network.plant.period_name(period)));
    Block::sheet(
        sheet,
        "None is below the scenario’s own. Another plan with the same stocks can have slightly other chances.",
    )
}

fn by_product(network: &Network, runs: &Runs) -> Block {
    let rows = network.sold_items().map(|product| {
        let (period, chance) = runs.worst_for(&[product]);
        let may_be_late = if network.stock_of(product).late_cost.is_some() { "yes" } else { "no" };
        let figures = [Entry::Share(chance), Entry::Number(runs.mean_shortfall(period, &[product]), 1)];
        sheets::row(&[network.item_name(product), may_be_late, &network.plant.period_name(period)], figures)
    });
    let header = ["Product", "May be late", "Riskiest period", "Chance then", "Short then, on average"];
    Block::sheet(Sheet::new("Each product in this plan", &header, rows), "")
}
