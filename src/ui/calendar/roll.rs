//! Closing the first period. The planner corrects the stock and confirms the added period before anything changes.

use crate::editor::calendar::{Roll, curve_shifts, roll_forward, with_curves_shifted};
use crate::editor::state::Shown;
use crate::editor::{Action, Editor, Field};
use crate::scenario::Table;
use crate::text;
use crate::ui::browser::{self, dates};
use crate::ui::widgets::notice::Notice;
use crate::ui::widgets::pager::{Key, use_pager};
use crate::ui::widgets::text_field::TextField;
use crate::ui::workspace::Workspace;
use std::rc::Rc;
use yew::prelude::*;

const ID: &str = "roll";

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub shown: Shown,
    pub onclose: Callback<()>,
}

#[hook]
fn use_fields(
    title: String,
    note: &'static str,
    fields: &[Field],
    editor: &Editor,
    onedit: &Callback<Action>,
) -> Html {
    let (work, plant) = (editor.work(), &editor.work().scenario.plant);
    let name = |field: &Field| {
        field.cell().map_or(Default::default(), |cell| {
            let what = match (cell.table, cell.described().label) {
                (Table::Components, "On hand") => "Parts on hand",
                (_, label) => label,
            };
            (plant.row_name(cell.table, cell.row), what)
        })
    };
    let names: Vec<(String, &str)> = fields.iter().map(name).collect();
    let pager = use_pager(fields.len(), 1, 0, &|row, _| Key::Text(&names[row].0));
    let row = |row: usize| {
        let (field, (name, what)) = (fields[row], &names[row]);
        let text = editor
            .typed()
            .filter(|typed| typed.0 == field)
            .map_or(work.text_of(field), |typed| typed.1.to_string());
        let fault = work.drafts.get(&field).map(|draft| AttrValue::from(draft.cause.clone()));
        let placeholder = field.cell().map(|cell| AttrValue::from(cell.described().blank_in_words()));
        html! {
            <tr>
                <td class="lot">{name}{" "}<small>{what.to_lowercase()}</small></td>
                <td class="lock"><TextField {onedit} {field} label={format!("{what}, {name}")} {text} {fault} {placeholder} is_number=true /></td>
            </tr>
        }
    };
    html! {
        <div>
            <div class="card-head"><div><h4>{&title}</h4><p>{note}</p></div>{pager.search(&title.to_lowercase())}</div>
            <table class="entry"><tbody>{for pager.rows().map(row)}</tbody></table>
            {pager.pages()}
        </div>
    }
}

#[component]
pub fn RollForward(Props { workspace, shown, onclose }: &Props) -> Html {
    let roll = use_memo((), |()| roll_forward(&workspace.work, shown));
    let Roll { work, stock, repeated, notes } = &*roll;
    let (editor, redraw) = (use_mut_ref(|| Editor::new(work.clone())), use_force_update());
    use_effect_with((), |()| browser::focus(ID));
    let for_edits = editor.clone();
    let onedit = Callback::from(move |action| {
        for_edits.borrow_mut().apply(action);
        redraw.force_update();
    });
    let (editor, network) = (editor.borrow(), &shown.network);
    let noun = network.period_noun();
    let begins = network
        .date_after(network.due_days(network.periods - 1))
        .map(|date| format!(", from {}", dates::in_words(date)));
    let stock = use_fields(
        "Stock on hand".into(),
        "The closing stock of the plan. Correct it to what you count.",
        stock,
        &editor,
        &onedit,
    );
    let title = format!("The added {noun}{}", begins.unwrap_or_default());
    let added = use_fields(
        title,
        "These are estimates that repeat the one before. Put in your own.",
        repeated,
        &editor,
        &onedit,
    );

    let (moves_curves, shifts) = (use_state_eq(|| true), curve_shifts(shown, editor.work()));
    let moved = shifts.iter().map(|&(goal, shift)| {
        let amount = text::objective(goal, shift.abs(), workspace.currency());
        format!("the {} curve {} by {amount}", goal.noun(), if shift < 0.0 { "down" } else { "up" })
    });
    let (moved, told) = (text::listed(&moved.collect::<Vec<_>>()), notes.join(" "));
    let applied = if *moves_curves { &shifts[..] } else { &[] };
    let notes: Vec<String> =
        notes.iter().cloned().chain((!applied.is_empty()).then(|| format!("It moved {moved}."))).collect();
    let (rolled, onedit) = (Rc::new(with_curves_shifted(editor.work(), applied)), workspace.onedit.clone());
    let (disabled, is_ticked) = (rolled.draft_faults().next().is_some(), *moves_curves);
    let for_closing = onclose.clone();
    let confirm = move |_| {
        let (onedit, notes) = (onedit.clone(), notes.clone());
        for_closing.emit(());
        onedit.emit(Action::Replace(rolled.clone()));
        // After the edit, which withdraws any offer to undo.
        gloo::timers::callback::Timeout::new(0, move || {
            Notice::lasting(format!("The {noun} is closed, and one is added at the end."))
                .listing(notes)
                .offering_undo("Undo the roll", onedit.reform(|()| Action::Undo))
                .show()
        })
        .forget();
    };
    html! {
        <section class="card stack roll" aria-label="Roll forward">
            <div class="controls">
                <div class="lead">
                    <h3 id={ID} tabindex="-1">{format!("Close this {noun}")}</h3>
                    <p>{"Its orders count as placed, and its lots as made. "}{told}</p>
                </div>
                <button onclick={onclose.reform(|_| ())}>{"Cancel"}</button>
                <button class="primary" {disabled} onclick={confirm}>{format!("Close the {noun}")}</button>
            </div>
            if !shifts.is_empty() {
                <label class="tick">
                    <input type="checkbox" checked={is_ticked} onchange={move |_| moves_curves.set(!is_ticked)} />
                    {format!("Move {moved}, for what is now spent and an estimate of the added {noun}.")}
                </label>
            }
            <div class="columns">{stock}{added}</div>
        </section>
    }
}
