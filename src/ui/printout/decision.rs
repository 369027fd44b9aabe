//! The decision on a CO₂ target, on one sheet of A4 or Letter.

use super::report::table;
use crate::report::{Block, Report, summary};
use crate::scenario::Plant;
use crate::text;
use crate::ui::browser::dates;
use crate::ui::chart;
use yew::prelude::*;

/// That of A4 within its margins, which is the narrower paper.
const WIDTH: u32 = 688;

pub fn view(plant: &Plant, page: &Report, certainty: Option<String>) -> Html {
    let block = |block: &Block| match block {
        Block::Text { title, paragraphs, .. } => {
            html! { <section class="words"><h2>{title}</h2>for paragraph in paragraphs { <p>{paragraph}</p> }</section> }
        }
        Block::Sheet { sheet, note, .. } => {
            html! { <section>{table(sheet)}<p class="note">{note}</p></section> }
        }
        Block::Figure(figure) => html! {
            <section>
                <h3>{&figure.data.title}</h3>
                {chart::embedded(chart::figure(figure, chart::frame_for(figure, WIDTH), false))}
                <p class="note">{&figure.claim}</p>
            </section>
        },
    };
    let from = plant.date_after(0.0).map(|start| format!("starting {}", text::date(start)));
    let facts = [
        Some(summary::facts(plant)),
        from,
        certainty,
        Some(format!("Printed {}", text::date(dates::today()))),
    ];
    html! {
        <article class="printout one-page">
            <div class="title"><h1>{&plant.order.name}</h1><p class="note">{facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")}</p></div>
            {for page.blocks.iter().map(block)}
        </article>
    }
}
