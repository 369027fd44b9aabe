//! A card of action messages, of which the first are in view.

use super::line::Line;
use crate::analysis::actions::Message;
use crate::editor::state::Shown;
use crate::ui::browser::once;
use crate::ui::workspace::Workspace;
use std::collections::HashSet;
use yew::prelude::*;

const MORE_AT_A_TIME: usize = 200;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub title: &'static str,
    pub if_none: &'static str,
    /// How many lines show at first.
    pub first: usize,
    pub messages: Vec<Message>,
    pub workspace: Workspace,
    pub shown: Shown,
    /// Beside the title.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn List(Props { title, if_none, first, messages, workspace, shown, children }: &Props) -> Html {
    let count = use_state_eq(|| *first);
    let (in_view, left) = (*count, messages.len().saturating_sub(*count));
    let next = if left > 0 { in_view + MORE_AT_A_TIME } else { *first };
    // A line keeps what is open in it while the plan around it changes.
    let mut taken = HashSet::new();
    let keyed = messages.iter().take(in_view).map(|message| {
        let mut key = format!("{} {} {:?}", message.kind.title(), message.item, message.subject);
        while !taken.insert(key.clone()) {
            key.push('+');
        }
        (key, message)
    });
    html! {
        <section class="card actions" aria-label={*title}>
            <div class="actions-head">
                <h3>{*title}</h3>
                if messages.is_empty() { <p>{*if_none}</p> }
                {children.clone()}
                if messages.len() > *first {
                    <button class="link" onclick={once((move |_| count.set(next)).into())}>
                        {if left > 0 { format!("Show {} more", left.min(MORE_AT_A_TIME)) } else { "Show fewer".into() }}
                    </button>
                }
            </div>
            <ul>
                for (key, message) in keyed {
                    <Line {key} message={message.clone()} workspace={workspace.clone()} shown={shown.clone()} />
                }
            </ul>
        </section>
    }
}
