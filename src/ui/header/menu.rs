use crate::ui::browser::on_key;
use crate::ui::widgets::icon::{Icon, icon};
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: &'static str,
    pub children: Html,
}

#[component]
pub fn Menu(MenuProps { label, children }: &MenuProps) -> Html {
    let is_open = use_state_eq(|| false);
    let opener = use_node_ref();
    let close = {
        let (is_open, opener) = (is_open.setter(), opener.clone());
        Callback::from(move |()| {
            is_open.set(false);
            let _ = opener.cast::<HtmlElement>().map(|opener| opener.focus());
        })
    };
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <div class="menu" onkeydown={on_key("Escape", close.clone())}>
            <button ref={opener} aria-expanded={is_open.to_string()} onclick={toggle}>{*label}{icon(Icon::Down)}</button>
            if *is_open {
                <div class="backdrop" onclick={close.reform(|_| ())} />
                <div class="items" onclick={close.reform(|_| ())}>
                    {children.clone()}
                </div>
            }
        </div>
    }
}
