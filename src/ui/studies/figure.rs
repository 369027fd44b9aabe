//! A chart in a card, with its values on hover and its downloads.

use crate::report::figure::{Breadth, Figure, Tip};
use crate::ui::shared::Shared;
use crate::ui::workers::export;
use crate::ui::{browser, chart};
use yew::prelude::*;

/// A download has the same size whatever the screen.
const DOWNLOAD_WIDTH: u32 = 1000;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub figure: Shared<Figure>,
    /// With the key of a tip that has a plan.
    #[prop_or_default]
    pub onchoose: Callback<String>,
    #[prop_or_default]
    pub chosen: Option<String>,
}

#[component]
pub fn FigureView(Props { figure, onchoose, chosen }: &Props) -> Html {
    let node = use_node_ref();
    let frame = chart::frame_for(figure, browser::use_size(&node).0);
    let (title, note) = (&figure.data.title, format!("{} {}", figure.claim, figure.note).trim().to_owned());
    let tip = |tip: &Tip| {
        let [a, b] = tip.over.map(|(x, y)| frame.at(figure.across.span.share(x), figure.up.span.share(y)));
        let (x, y) = (a.0.midpoint(b.0), a.1.midpoint(b.1));
        let style = format!(
            "left:{x:.1}px;top:{y:.1}px;width:{:.1}px;height:{:.1}px",
            (a.0 - b.0).abs(),
            (a.1 - b.1).abs()
        );
        let class = classes!(
            "tip",
            chart::third(figure.across.span.share(tip.over[0].0.midpoint(tip.over[1].0))),
            (a == b).then_some("point")
        );
        match tip.plan.as_ref().map(|_| tip.key()) {
            Some(key) => {
                let is_chosen = chosen.as_ref() == Some(&key);
                html! { <button {class} {style} aria-pressed={is_chosen.to_string()} aria-label={tip.text.clone()} onclick={onchoose.reform(move |_| key.clone())} /> }
            }
            None => html! { <span {class} {style} role="img" tabindex="-1" aria-label={tip.text.clone()} /> },
        }
    };
    let save_picture = {
        let figure = figure.clone();
        move |_| {
            browser::download(
                &figure.data.title,
                "svg",
                chart::figure(&figure, chart::frame_for(&figure, DOWNLOAD_WIDTH), true).as_bytes(),
            )
        }
    };
    let for_data = figure.clone();
    html! {
        <figure class={classes!("card", (figure.breadth == Breadth::Half).then_some("half"))} aria-label={title.clone()}>
            <figcaption class="card-head">
                <div><h3>{title}</h3>if !note.is_empty() { <p>{note}</p> }</div>
                <span class="downloads">
                    <button class="link" aria-label={format!("{title} as SVG")} onclick={save_picture}>{"SVG"}</button>
                    {export::table_links(title, move || for_data.data.clone())}
                </span>
            </figcaption>
            <div class={(figure.breadth == Breadth::Wide).then_some("wide")} tabindex={(figure.breadth == Breadth::Wide).then_some("0")}>
                <div class="plot" ref={node} style={format!("height:{}px", figure.height)}>
                    if frame.is_measured() {
                        <div aria-hidden="true">{chart::embedded(chart::figure(figure, frame, false))}</div>
                        <div>{for figure.tips.iter().map(tip)}</div>
                    }
                </div>
            </div>
        </figure>
    }
}
