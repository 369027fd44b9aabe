//! `relot actions`: who will be let down, and what to do today.

use super::arguments::ActionOptions;
use super::destination::Destination;
use super::files::{self, PlanFormat};
use super::{Output, Run, status_of, tables};
use crate::analysis::actions::{self, Message, Situation, advice};
use crate::formats::{Refusal, answer, csv, orders, workbook};
use crate::plan::purchase_orders;
use crate::report::sheets::Sheet;
use crate::solver::{Settings, Status};
use crate::task;
use std::path::PathBuf;

pub fn run(
    ActionOptions { file, today, start_from, out, orders: orders_out, decimal, options }: &ActionOptions,
) -> Output {
    let destination = |path: &Option<PathBuf>| {
        path.as_ref().map(|path| files::plan_destination(path, *decimal, file)).transpose()
    };
    let (out, orders_out) = (destination(out)?, destination(orders_out)?);
    let (scenario, network) = files::open(file)?;
    let last = start_from.as_deref().map(|source| files::last_plan(source, &network)).transpose()?;
    let run = Run::following(scenario, network, None, options, last);
    let (network, today) = (&run.network, today.unwrap_or_else(orders::today));
    let seconds = Settings::SECONDS_FOR_ACTIONS.max(options.settings().seconds / 2.0);
    let mut notes = Vec::from_iter(advice::past_start(&network.plant, today).map(|sentence| {
        sentence + " Roll forward to today on the page, or refresh it with convert --refresh."
    }));
    let messages = match &run.answer.plan {
        Some(plan) => {
            let situation = Situation { network, plan, today };
            let on_blanks =
                advice::on_blanks(situation, &purchase_orders::of_plan(network, plan.statement(), today));
            notes.extend(
                on_blanks
                    .into_iter()
                    .map(|advice| advice.sentence)
                    .filter(|note| !run.notes().iter().any(|own| own.starts_with(note))),
            );
            situation.messages(&task::finish(situation.price(&run.aim, seconds, &run.meter)))
        }
        None if run.answer.status == Status::Infeasible => {
            task::finish(actions::that_give_a_plan(network, Some(today), seconds, &run.meter))
        }
        None => Vec::new(),
    };
    let purchases = run.answer.plan.as_ref();
    if let Some(out) = out {
        let more = purchases.map(|plan| orders::purchase_orders(network, plan, today));
        save(
            &out,
            [actions::sheet(&messages, network.currency())].into_iter().chain(more).collect(),
            csv::write,
        )?;
    }
    if let Some((out, plan)) = orders_out.zip(purchases) {
        save(&out, vec![orders::flat(network, plan, today)], csv::write_plain)?;
    }
    super::tell_work([&run], options);
    let text = match options.json {
        true => {
            let mut solved = run.solved();
            solved.notes.extend(notes);
            answer::pretty(&answer::Asked { solved, findings: answer::Actions::new(&messages) })
        }
        false => in_words(&run, &notes, &messages),
    };
    Ok((text, status_of(&[run])))
}

/// A CSV file takes the first sheet.
fn save(
    out: &Destination<PlanFormat>,
    sheets: Vec<Sheet>,
    as_csv: fn(&Sheet, csv::Style) -> Vec<u8>,
) -> Result<(), Refusal> {
    let content = match out.format {
        PlanFormat::Workbook => workbook::sheets(&sheets),
        PlanFormat::Csv(style) => Ok(as_csv(&sheets[0], style)),
    };
    out.write(&content.map_err(|cause| out.refusal(&cause))?)
}

fn in_words(run: &Run, notes: &[String], messages: &[Message]) -> String {
    let list = |title: &str, is_a_shortfall: bool, if_none: &str| {
        let own = messages.iter().filter(|message| message.kind.is_a_shortfall() == is_a_shortfall);
        let mut lines: Vec<String> = own.map(|message| format!("- {}", message.sentence)).collect();
        lines.extend(lines.is_empty().then(|| if_none.into()));
        format!("{title}\n{}", tables::printable_lines(lines.iter()))
    };
    let mut sections = match &run.answer.plan {
        Some(plan) => vec![
            tables::printable_lines(
                [&run.network.plant.order.name, &tables::headline(run, plan)].into_iter(),
            ),
            list("Who will be let down?", true, "No one: all is in time, and no stock is under its minimum."),
        ],
        None => vec![tables::solved(run, None)],
    };
    if run.answer.plan.is_some() || !messages.is_empty() {
        sections.push(list("What to do today", false, "Nothing needs to be ordered or started yet."));
    }
    let of_the_plan = run.answer.plan.iter().flat_map(|_| tables::caveats(run));
    sections.extend(notes.iter().cloned().chain(of_the_plan).map(|note| tables::printable(&note)));
    sections.join("\n\n")
}
