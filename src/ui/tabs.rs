use super::app::Msg;
use super::{Send, browser};
use crate::editor::board::{Outlook, Verdict};
use crate::text;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Plan,
    Scenario,
    WhatIf,
    TradeOffs,
    Why,
    Risk,
    Method,
}

impl Tab {
    pub const ALL: [Tab; 7] =
        [Tab::Plan, Tab::Scenario, Tab::WhatIf, Tab::TradeOffs, Tab::Why, Tab::Risk, Tab::Method];

    fn title(self) -> &'static str {
        match self {
            Tab::Plan => "Plan",
            Tab::Scenario => "Scenario",
            Tab::WhatIf => "What if",
            Tab::TradeOffs => "Trade-offs",
            Tab::Why => "Why this plan",
            Tab::Risk => "Risk",
            Tab::Method => "Method",
        }
    }

    pub fn id(self) -> String {
        format!("tab-{}", self as usize)
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub send: Send,
    pub tab: Tab,
    pub outlook: Outlook,
}

/// It stays in view above long tables, and so repeats the one figure that an edit changes.
#[component]
pub fn TabBar(Props { send, tab, outlook }: &Props) -> Html {
    let (current, for_keys) = (*tab as usize, send.clone());
    let onkeydown = move |event: KeyboardEvent| {
        let step = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => Tab::ALL.len() - 1,
            _ => return,
        };
        let next = Tab::ALL[(current + step) % Tab::ALL.len()];
        for_keys.now(Msg::Show(next));
        browser::focus_soon(next.id());
    };
    let gist = match (&outlook.verdict, outlook.current()) {
        (Verdict::Mistakes, _) => text::counted(outlook.faults.len(), "mistake") + " to mend",
        (Verdict::NoPlan(_), _) => "No plan".into(),
        (_, Some(shown)) => {
            format!("Satisfaction {}", text::percent(shown.goals.satisfaction(shown.plan.objectives())))
        }
        (_, None) => String::new(),
    };
    html! {
        <div class="tab-bar">
            <div role="tablist" aria-label="Details" {onkeydown}>
                for each in Tab::ALL {
                    <button role="tab" id={each.id()} aria-selected={(each == *tab).to_string()} aria-controls="panel"
                        tabindex={if each == *tab { "0" } else { "-1" }} onclick={send.on(Msg::Show(each))}>{each.title()}</button>
                }
            </div>
            <span class="gist">{gist}</span>
        </div>
    }
}
