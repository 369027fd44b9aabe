//! The `actions` of `relot actions`.

use super::Number;
use crate::analysis::actions::{Kind, Message};
use crate::text;
use serde::Serialize;

#[derive(Serialize)]
pub struct Actions<'a> {
    actions: Vec<Action<'a>>,
}

#[derive(Serialize)]
struct Action<'a> {
    kind: Kind,
    item: &'a str,
    units: Number,
    sentence: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    date: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    supplier: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reference: Option<&'a str>,
    #[serde(flatten)]
    saving: Option<Saving>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covers: Option<Vec<Cover<'a>>>,
}

#[derive(Serialize)]
struct Saving {
    saves: Number,
    saves_in: &'static str,
}

#[derive(Serialize)]
struct Cover<'a> {
    item: &'a str,
    period: usize,
    units: Number,
}

impl<'a> Actions<'a> {
    pub fn new(messages: &'a [Message]) -> Self {
        let action = |message: &'a Message| Action {
            kind: message.kind,
            item: &message.item,
            units: Number(message.units),
            sentence: &message.sentence,
            date: message.date.as_deref(),
            supplier: message.supplier.as_deref(),
            reference: message.reference.as_deref(),
            saving: message.saves.map(|(figure, amount)| Saving {
                saves: Number(text::to_decimals(amount, 6)),
                saves_in: figure.key(),
            }),
            covers: message.covers.as_ref().map(|covers| {
                covers
                    .iter()
                    .map(|own| Cover { item: &own.item, period: own.period, units: Number(own.units) })
                    .collect()
            }),
        };
        Self { actions: messages.iter().map(action).collect() }
    }
}
