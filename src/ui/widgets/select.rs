//! A select that always shows what its props say.

use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub options: Vec<String>,
    pub chosen: usize,
    pub onchoose: Callback<usize>,
    pub label: AttrValue,
    #[prop_or_default]
    pub id: Option<AttrValue>,
    /// The id of the text that says what is wrong with the choice.
    #[prop_or_default]
    pub fault_id: Option<AttrValue>,
}

#[component]
pub fn Select(Props { options, chosen, onchoose, label, id, fault_id }: &Props) -> Html {
    let node = use_node_ref();
    // Once the user has chosen, a select no longer follows its options' attributes.
    let (for_effect, chosen) = (node.clone(), *chosen as i32);
    use_effect(move || {
        for_effect
            .cast::<HtmlSelectElement>()
            .into_iter()
            .for_each(|select| select.set_selected_index(chosen))
    });
    let onchange = onchoose.reform(|event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize
    });
    html! {
        <select ref={node} {id} aria-label={label} aria-invalid={fault_id.as_ref().map(|_| "true")} aria-describedby={fault_id} {onchange}>
            for option in options { <option>{option}</option> }
        </select>
    }
}

/// With its label above it. `onchoose` gets the position of the option.
pub fn select(
    label: &'static str,
    options: impl IntoIterator<Item: Into<String>>,
    chosen: usize,
    onchoose: Callback<usize>,
) -> Html {
    html! { <label>{label}<Select {label} options={options.into_iter().map(Into::into).collect::<Vec<String>>()} {chosen} {onchoose} /></label> }
}
