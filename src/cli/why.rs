//! `relot why`: why cheaper offers are passed over, with the page's limits, price breaks and unused offers.

use super::arguments::StudyOptions;
use super::{Output, Run, files, studies};
use crate::analysis::report::Block;
use crate::analysis::studies::StudyContext;
use crate::analysis::studies::why::{self, Change, CheaperOffer, Trial, Trials};
use crate::formats::Refusal;
use crate::formats::json::number;
use crate::fuzzy::PerGoal;
use crate::scenario::{Network, Table};
use crate::text;
use serde_json::{Value as Json, json};

const MOST_SUGGESTED: usize = 5;

pub fn run(study: &StudyOptions, component: Option<&str>) -> Output {
    let (scenario, network) = files::open(&study.file)?;
    let component = component.map(|name| component_named(&network, name)).transpose()?;
    studies::ask(Run::new(scenario, network, None, study.options.settings()), study, |run, findings| {
        let [limits, breaks] = findings.study(async |context| {
            why::limits(context, component)
                .await
                .map(|trials| (trials_to_json(context, &trials), trials.untried))
        });
        let (cheaper, unused) = findings.study(async |context| {
            let trials = why::unused_offers(context, component).await;
            (
                why::cheaper_offers(context, component, &trials),
                (trials_to_json(context, &trials), trials.untried),
            )
        });
        let mut sentences: Vec<String> =
            cheaper.iter().map(|offer| format!("- {}", offer.sentence)).collect();
        sentences.extend(
            cheaper.is_empty().then(|| "None: no offer has a lower price than one that is bought.".into()),
        );
        findings.blocks.insert(0, Block::text("Cheaper offers", sentences));
        let document = &mut findings.document;
        document["cheaper_offers"] =
            cheaper.iter().map(|offer| cheaper_to_json(&run.network, offer)).collect();
        (document["limits"], document["price_breaks"], document["unused_offers"]) =
            (limits.0, breaks.0, unused.0);
        findings.note_untried(&[limits.1, breaks.1, unused.1].concat());
    })
}

fn component_named(network: &Network, name: &str) -> Result<usize, Refusal> {
    network.components.iter().position(|component| component.name == name).ok_or_else(|| {
        let mut names: Vec<&str> =
            network.components.iter().map(|component| component.name.as_str()).collect();
        let distance = |other: &str| {
            strsim::levenshtein(&other.to_lowercase(), &text::shortened(name, 200).to_lowercase())
        };
        names.sort_by_key(|name| distance(name));
        let nearest: Vec<String> = names.into_iter().take(MOST_SUGGESTED).map(text::quoted).collect();
        let advice = if nearest.is_empty() {
            String::new()
        } else {
            format!(" Try {}.", text::alternatives(&nearest))
        };
        Refusal::because(format!("--component: There is no component {}.{advice}", text::quoted(name)))
    })
}

fn offer_to_json(network: &Network, row: usize, period: Option<usize>) -> Json {
    let offer = &network.offers[row];
    let mut document =
        json!({"component": offer.component, "supplier": offer.supplier, "material": offer.material()});
    if let Some(period) = period.filter(|_| network.has_calendar()) {
        document["period"] = json!(period + 1);
    }
    document
}

fn cheaper_to_json(network: &Network, offer: &CheaperOffer) -> Json {
    let mut instead = offer_to_json(network, offer.instead.row, Some(offer.instead.period));
    instead["unit_price"] = json!(offer.instead.unit_cost);
    let mut document = offer_to_json(network, offer.row, None);
    (document["unit_price"], document["instead"], document["sentence"]) =
        (json!(offer.unit_price), instead, json!(offer.sentence));
    document
}

fn trials_to_json(context: &StudyContext, trials: &Trials) -> Json {
    trials.ranked(context).into_iter().map(|trial| trial_to_json(context, trial)).collect()
}

fn trial_to_json(context: &StudyContext, trial: &Trial) -> Json {
    let network = context.network;
    let mut document = match &trial.change {
        Change::Ease { cell, periods, values } => {
            let input = match cell.table {
                Table::Order => cell.described().key.to_owned(),
                table => format!(
                    "{}/{}/{}",
                    table.key(),
                    network.row_key(table, cell.row).join("/"),
                    cell.described().key
                ),
            };
            let eased = values.iter().enumerate().map(|(index, &[from, to])| {
                let mut eased = json!({"from": number(from), "to": number(to)});
                periods.get(index).into_iter().for_each(|period| eased["period"] = json!(period + 1));
                eased
            });
            json!({"input": input, "eased": eased.collect::<Json>()})
        }
        &Change::Buy { row, period, least } => {
            let mut offer = offer_to_json(network, row, Some(period));
            (offer["least_units"], offer["units"]) = (number(least), json!(trial.units(network).map(number)));
            offer
        }
    };
    let plans = context.plan.as_ref().map(|plan| plan.objectives()).zip(trial.outcome.objectives());
    let changes = plans.map(|(before, after)| {
        let mut changes = json!(PerGoal::from_fn(|goal| after[goal] - before[goal]));
        changes["score"] = json!(context.gain(before, after));
        changes
    });
    document["name"] = json!(trial.name);
    document["status"] = trial.outcome.status().map_or(json!("invalid"), |status| json!(status));
    document["bound"] = json!(trial.outcome.bracket().and_then(|bracket| bracket.bound));
    document["changes"] = json!(changes);
    document["difference"] = json!(context.difference(&trial.outcome));
    document
}
