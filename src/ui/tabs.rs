use super::browser;
use super::view::Tab;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub tab: Tab,
    pub onchoose: Callback<Tab>,
}

#[component]
pub fn TabBar(Props { tab, onchoose }: &Props) -> Html {
    use_effect_with(*tab, |tab| browser::scroll_sideways_to(tab.names().1));
    let (current, for_keys) = (Tab::ALL.iter().position(|each| each == tab).unwrap_or(0), onchoose.clone());
    let onkeydown = move |event: KeyboardEvent| {
        let step = match browser::key_of(&event).as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => Tab::ALL.len() - 1,
            _ => return,
        };
        let next = Tab::ALL[(current + step) % Tab::ALL.len()];
        for_keys.emit(next);
        browser::focus(next.names().1);
    };
    html! {
        <div class="tab-bar" role="tablist" aria-label="Details" {onkeydown}>
            for each in Tab::ALL {
                <button role="tab" id={each.names().1} aria-selected={(each == *tab).to_string()} aria-controls="panel"
                    tabindex={if each == *tab { "0" } else { "-1" }} onclick={onchoose.reform(move |_| each)}>{each.names().0}</button>
            }
        </div>
    }
}
