//! `relot why`: why cheaper offers are passed over, with the page's limits, price breaks and unused offers.

use super::arguments::StudyOptions;
use super::{Output, Run, files, studies};
use crate::analysis::studies::why;
use crate::formats::Refusal;
use crate::formats::answer::studies::{CheaperOffer, Trial, Why};
use crate::network::Network;
use crate::report::Block;
use crate::text;

const MOST_SUGGESTED: usize = 5;

pub fn run(study: &StudyOptions, component: Option<&str>) -> Output {
    let (scenario, network) = files::open(&study.file)?;
    let component = component.map(|name| component_named(&network, name)).transpose()?;
    studies::ask(Run::new(scenario, network, None, &study.options), study, |studies| {
        let ([limits, price_breaks], untried) = studies.study(async |context| {
            let trials = why::limits(context, component).await;
            (
                trials.each_ref().map(|trials| Trial::ranked(context, trials)),
                trials.map(|trials| trials.untried).concat(),
            )
        });
        let (findings, mut sentences) = studies.study(async |context| {
            let unused = why::unused_offers(context, component).await;
            let cheaper = why::cheaper_offers(context, component, &unused);
            let findings = Why {
                cheaper_offers: cheaper
                    .iter()
                    .map(|offer| CheaperOffer::new(context.network, offer))
                    .collect(),
                limits,
                price_breaks,
                unused_offers: Trial::ranked(context, &unused),
                time: studies::time(context, [untried, unused.untried].concat()),
            };
            (findings, cheaper.iter().map(|offer| format!("- {}", offer.sentence)).collect::<Vec<_>>())
        });
        if sentences.is_empty() {
            sentences.push("None: no offer has a lower price than one that is bought.".into());
        }
        studies.blocks.insert(0, Block::text("Cheaper offers", sentences));
        findings
    })
}

fn component_named(network: &Network, name: &str) -> Result<usize, Refusal> {
    network.plant.components.iter().position(|component| component.name == name).ok_or_else(|| {
        let mut names: Vec<&str> =
            network.plant.components.iter().map(|component| component.name.as_str()).collect();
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
