//! An offer with several prices, for several quantities or dates, becomes one with price breaks or prices by period.

use super::{Fact, Facts, Horizon};
use crate::import::columns::Layout;
use crate::import::dialogue::Dialogue;
use crate::import::doubts::{CHANGING, FREE, INCREMENTAL, PACKAGING, VALIDITY};
use crate::import::values::{Amount, Datum};
use crate::import::words::{cells, mentions};
use crate::scenario::{MAX_PRICE_BREAKS, PriceBreak};
use crate::text::{exact, quoted};
use itertools::Itertools;

/// What may differ among the rows of one offer.
const OF_A_PRICE: [&str; 15] = [
    "unit_cost",
    "min_units",
    "max_units",
    "break_units",
    "valid_from",
    "valid_to",
    "unit",
    "currency",
    "description",
    "version",
    "site",
    "packaging",
    "break_kind",
    "tax_included",
    "tax_rate",
];

/// The least quantity that a row's price holds for.
fn least(fact: &Fact) -> f64 {
    fact.number("break_units").or(fact.number("min_units")).unwrap_or(0.0)
}

fn as_breaks(steps: Vec<PriceBreak>) -> Datum {
    Datum::PriceBreaks((steps, Amount { number: 1.0, ..Amount::default() }).into())
}

/// A cell with several prices is a row for each.
fn by_price(fact: Fact) -> Vec<Fact> {
    let Some(Datum::PriceBreaks(breaks)) = fact.get("unit_cost") else { return vec![fact] };
    let row = |step: &PriceBreak| {
        let mut row = fact.clone();
        row.set("unit_cost", Datum::Number(step.unit_cost));
        row.set("break_units", Datum::Number(step.from_units));
        row
    };
    breaks.0.iter().map(row).collect()
}

impl Facts<'_> {
    pub(super) fn join_prices(&mut self, horizon: &Horizon, dialogue: &mut Dialogue) {
        let layout = self.layout;
        self.rows = std::mem::take(&mut self.rows).into_iter().flat_map(by_price).collect();
        let offers: Vec<Vec<Fact>> =
            self.take_groups().into_iter().flat_map(|rows| by_packaging(rows, layout, dialogue)).collect();
        // A list that has breaks says of its other offers that they have none.
        let states_breaks = layout.gives("break_units")
            && layout.columns.iter().any(|column| column.implies.is_some())
            || offers.iter().any(|rows| !rows.iter().map(|row| least(row).to_bits()).all_equal());
        for rows in offers {
            let (rows, by_period) = valid_rows(rows, horizon, layout, dialogue);
            let mut offer = joined(rows, states_breaks, layout, dialogue);
            by_period.into_iter().for_each(|(key, datum)| offer.set(key, datum));
            let is_free = offer.number("unit_cost") == Some(0.0) && !self.is_own();
            match is_free
                && dialogue.settle(&FREE, || layout.cell_in_words(&offer, &quoted(offer.text("supplier"))))
                    == "skip"
            {
                true => dialogue.leave_out(&layout.label, "as having no price", offer.line),
                false => self.rows.push(offer),
            }
        }
    }
}

/// A reel's multiple is not that of cut tape. The rows come back from the least quantity up.
fn by_packaging(mut rows: Vec<Fact>, layout: &Layout, dialogue: &mut Dialogue) -> Vec<Vec<Fact>> {
    rows.sort_by(|a, b| least(a).total_cmp(&least(b)));
    let first = rows[0].number("pack_units");
    let differs = |row: &Fact| row.number("pack_units").is_some_and(|pack| pack != first.unwrap_or(1.0));
    let (others, own): (Vec<Fact>, Vec<Fact>) = rows.into_iter().partition(differs);
    let mut offers = vec![own];
    for (pack, mut rows) in others
        .into_iter()
        .into_group_map_by(|row| exact(row.number("pack_units").unwrap_or(1.0)))
        .into_iter()
        .sorted_by(|a, b| a.0.cmp(&b.0))
    {
        let header = layout.column("packaging").map(|index| {
            format!("{} is {}, with ", quoted(&layout.columns[index].name), quoted(rows[0].text("packaging")))
        });
        let cell =
            || layout.cell_in_words(&rows[0], &format!("{}packs of {pack}", header.unwrap_or_default()));
        if dialogue.settle(&PACKAGING, cell) == "first" {
            rows.iter().for_each(|row| dialogue.leave_out(&layout.label, "as another pack size", row.line));
            continue;
        }
        for row in &mut rows {
            row.set("supplier", Datum::Text(format!("{}, packs of {pack}", row.text("supplier")).into()));
        }
        offers.push(rows);
    }
    offers
}

/// The rows that hold at first, and what differs by period.
fn valid_rows(
    rows: Vec<Fact>,
    horizon: &Horizon,
    layout: &Layout,
    dialogue: &mut Dialogue,
) -> (Vec<Fact>, Vec<(&'static str, Datum)>) {
    if rows.iter().all(|row| row.date("valid_from").or(row.date("valid_to")).is_none()) {
        return (rows, Vec::new());
    }
    // Of the prices for one quantity, the latest holds.
    let latest = |valid: Vec<usize>| -> Vec<usize> {
        let by_quantity = valid.into_iter().chunk_by(|&at| least(&rows[at]).to_bits());
        by_quantity
            .into_iter()
            .flat_map(|(_, alike)| alike.max_set_by_key(|&at| rows[at].date("valid_from")))
            .collect()
    };
    let valid_on = |day| latest((0..rows.len()).filter(|&at| rows[at].is_valid_on(day)).collect());
    let mut by_period: Vec<Vec<usize>> = horizon.first_days.iter().map(|&day| valid_on(day)).collect();
    let cell = |at: usize| layout.cell_in_words(&rows[at], &rows[at].validity_in_words());
    for (period, valid) in by_period.iter_mut().enumerate().filter(|(_, valid)| valid.is_empty()) {
        let ended = (0..rows.len())
            .filter(|&at| rows[at].date("valid_to").is_some_and(|to| to < horizon.first_days[period]));
        let last = latest(ended.max_set_by_key(|&at| rows[at].date("valid_to")));
        if last.first().is_some_and(|&at| dialogue.settle(&VALIDITY, || cell(at)) == "on") {
            *valid = last;
        }
    }
    let mut sets = by_period.iter().filter(|valid| !valid.is_empty()).dedup();
    let first = sets.next().cloned().unwrap_or_else(|| latest((0..rows.len()).collect()));
    let last = sets.last().cloned();
    let mut varying = Vec::new();
    let kept = match last {
        Some(last) if by_period.iter().any(|valid| valid.len() > 1) => {
            if dialogue.settle(&CHANGING, || cell(last[0])) == "first" { first } else { last }
        }
        Some(_) => {
            let price = |valid: &Vec<usize>| rows[*valid.first().unwrap_or(&first[0])].number("unit_cost");
            varying.push(("unit_cost", Datum::ByPeriod(by_period.iter().map(price).collect())));
            first
        }
        None => first,
    };
    if by_period.iter().any(Vec::is_empty) {
        let most = |valid: &Vec<usize>| {
            if valid.is_empty() { Some(0.0) } else { rows[kept[kept.len() - 1]].number("max_units") }
        };
        varying.push((
            "max_units",
            if by_period.len() == 1 {
                Datum::Number(0.0)
            } else {
                Datum::ByPeriod(by_period.iter().map(most).collect())
            },
        ));
    }
    let (mut own, mut others) = (Vec::new(), Vec::new());
    for (at, row) in rows.into_iter().enumerate() {
        match () {
            _ if kept.contains(&at) => own.push(row),
            _ if by_period.iter().any(|valid| valid.contains(&at)) => others.push(row.line),
            _ => dialogue.leave_out(&layout.label, "as replaced by a later price", row.line),
        }
    }
    own[0].more_lines.extend(others);
    (own, varying)
}

/// The price for the least quantity is the offer's own, and that quantity is its minimum.
fn joined(rows: Vec<Fact>, states_breaks: bool, layout: &Layout, dialogue: &mut Dialogue) -> Fact {
    let mut tiers: Vec<PriceBreak> = rows
        .iter()
        .filter_map(|row| Some(PriceBreak { from_units: least(row), unit_cost: row.number("unit_cost")? }))
        .dedup()
        .collect();
    let mut rows = rows.into_iter();
    let mut offer = rows.next().unwrap_or_default();
    let label = |key: &str| layout.lexicon().field(key).map_or("", |field| field.label);
    let is_a_range = rows.len() > 0
        && offer
            .number("max_units")
            .is_some_and(|most| tiers.get(1).is_some_and(|next| most <= next.from_units));
    for mut row in rows.take(10 * MAX_PRICE_BREAKS) {
        if row.line != offer.line {
            dialogue.note_row(
                &layout.label,
                if tiers.len() > 1 {
                    "Joined to an earlier row as price breaks"
                } else {
                    "Joined to an earlier row that says the same"
                },
                row.line,
            );
        }
        offer.join(&mut row);
        for (key, datum) in row.values {
            match offer.get(key) {
                // "1 to 99" and "100 to 499" are one offer up to 499.
                _ if key == "max_units" && is_a_range => offer.set(key, datum),
                // A break's row may have 0 for what it does not repeat.
                _ if OF_A_PRICE.contains(&key) && key != "max_units"
                    || datum == Datum::Blank
                    || datum == Datum::Number(0.0) => {}
                None | Some(Datum::Blank | Datum::Number(0.0)) => offer.set(key, datum),
                Some(own) if *own == datum => {}
                _ => offer.faults.push((
                    label(key),
                    format!("Its row {} has another value. An offer has one for all its prices.", row.line),
                )),
            }
        }
    }
    if let Some(pair) = tiers.windows(2).find(|pair| pair[0].from_units == pair[1].from_units) {
        let (rows, prices) = (
            offer.more_lines.iter().take(3).join(", "),
            [pair[0], pair[1]].map(|tier| exact(tier.unit_cost)).join(" and "),
        );
        offer.faults.push((
            label("unit_cost"),
            format!("The same offer has another price for the same quantity in row {rows}: {prices}."),
        ));
    }
    let is_incremental = tiers.len() > 1 && mentions(offer.text("break_kind"), cells::INCREMENTAL);
    let header = layout.column("break_kind").map_or("", |index| &layout.columns[index].name);
    if is_incremental
        && dialogue.settle(&INCREMENTAL, || {
            layout
                .cell_in_words(&offer, &format!("{} is {}", quoted(header), quoted(offer.text("break_kind"))))
        }) == "first"
    {
        tiers.truncate(1);
    }
    offer.take("break_units");
    let Some((first, breaks)) = tiers.split_first() else { return offer };
    if first.from_units > offer.number("min_units").unwrap_or(1.0) {
        offer.set("min_units", Datum::Number(first.from_units));
    }

    match (offer.get("price_breaks"), breaks) {
        (Some(Datum::PriceBreaks(_)), []) => {}
        (Some(Datum::PriceBreaks(_)), _) => offer.faults.push((
            label("price_breaks"),
            "The offer has breaks in this cell and in other rows or columns too.".into(),
        )),
        (_, []) if states_breaks => offer.set("price_breaks", Datum::Blank),
        (_, []) => {}
        _ => offer.set("price_breaks", as_breaks(breaks.into())),
    }
    offer
}
