//! The decisions that have taken lines off the list.

use crate::editor::Action;
use crate::editor::calendar::decisions;
use crate::ui::browser::once;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

/// Also with no plan, which a decision may be the cause of.
pub fn view(workspace: &Workspace) -> Html {
    let of_the_work = || Some(decisions::in_words(&workspace.work.scenario.validate().ok()?));
    let decided = workspace
        .state
        .current()
        .map(|shown| decisions::in_words(&shown.network))
        .or_else(of_the_work)
        .unwrap_or_default();
    html! {
        <section class="card actions" aria-label="What you have decided" hidden={decided.is_empty()}>
            <h3>{"What you have decided"}</h3>
            <ul>
                for (sentence, edit) in decided {
                    <li class="decided">
                        <p>{&sentence}</p>
                        if let Some(edit) = edit {
                            <button class="link" aria-label={format!("Take back: {sentence}")} onclick={once(workspace.on(Action::Mend(edit)))}>{"Take back"}</button>
                        }
                    </li>
                }
            </ul>
        </section>
    }
}
