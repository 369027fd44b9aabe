//! Closing the first period. The planner corrects the stock and confirms the added period before anything changes.

use crate::editor::calendar::{Roll, curve_shifts, roll_forward, with_curves_shifted};
use crate::editor::state::Shown;
use crate::editor::{Action, Field, Work};
use crate::scenario::Table;
use crate::text;
use crate::ui::browser::{self, dates};
use crate::ui::kept::Kept;
use crate::ui::shared::Shared;
use crate::ui::widgets::notice::Notice;
use crate::ui::widgets::pager::{Key, use_pager};
use crate::ui::widgets::text_field::{TextField, undo_or_redo};
use crate::ui::workspace::Workspace;
use std::rc::Rc;
use yew::prelude::*;

const ID: &str = "roll";

/// What has been typed in the form. It is applied to the roll afresh, so it outlasts a change of the plan.
#[derive(Clone)]
pub struct Corrections {
    /// The latest last.
    typed: Vec<(Field, String)>,
    undone: Vec<(Field, String)>,
    moves_curves: bool,
    /// Of the work that it was begun for, whose rows the fields go by.
    shape: [usize; 3],
}

fn shape(work: &Work) -> [usize; 3] {
    [work.scenario.plant.row_count(), work.periods(), work.closed_periods]
}

impl Corrections {
    pub fn new(work: &Work) -> Self {
        Self { typed: Vec::new(), undone: Vec::new(), moves_curves: true, shape: shape(work) }
    }

    pub fn fit(&self, work: &Work) -> bool {
        self.shape == shape(work)
    }

    fn after(&self, action: Action) -> Option<Self> {
        let mut next = self.clone();
        match action {
            Action::Type(field, text) => {
                next.typed.pop_if(|latest| latest.0 == field);
                next.typed.push((field, text));
                next.undone.clear();
            }
            Action::Undo => next.undone.push(next.typed.pop()?),
            Action::Redo => next.typed.push(next.undone.pop()?),
            _ => return None,
        }
        Some(next)
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub shown: Shown,
    pub corrections: Shared<Corrections>,
    pub kept: Kept,
}

struct Form<'a> {
    work: &'a Work,
    corrections: &'a Corrections,
    onedit: &'a Callback<Action>,
}

#[hook]
fn use_fields(form: &Form<'_>, title: &str, note: &'static str, fields: &[Field]) -> Html {
    let Form { work, corrections, onedit } = *form;
    let plant = &work.scenario.plant;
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
        let text = corrections
            .typed
            .iter()
            .rfind(|typed| typed.0 == field)
            .map_or(work.shown_in(field), |typed| typed.1.clone());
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
            <div class="card-head"><div><h4>{title}</h4><p>{note}</p></div>{pager.search(&title.to_lowercase())}</div>
            <table class="entry"><tbody>{for pager.rows().map(row)}</tbody></table>
            {pager.pages()}
        </div>
    }
}

#[component]
pub fn RollForward(Props { workspace, shown, corrections, kept }: &Props) -> Html {
    let roll = use_memo((workspace.work.clone(), shown.clone()), |(work, shown)| roll_forward(work, shown));
    let Roll { work, stock, repeated, notes } = &*roll;
    let mut work = work.clone();
    work.apply(Action::Enter(corrections.typed.clone()));
    use_effect_with((), |()| browser::focus(ID));
    let onedit = {
        let (kept, corrections) = (kept.clone(), corrections.clone());
        Callback::from(move |action| {
            if let Some(next) = corrections.after(action) {
                kept.keep(next);
            }
        })
    };
    // Within the form, undo is of what is typed there.
    let for_keys = onedit.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if let Some(action) = undo_or_redo(&event) {
            event.prevent_default();
            for_keys.emit(action);
        }
    };
    let network = &shown.network;
    let noun = network.plant.period_noun();
    let begins = network
        .plant
        .date_after(network.horizon_days())
        .map(|date| format!(", from {}", dates::in_words(date)));
    let form = Form { work: &work, corrections, onedit: &onedit };
    let note = "The closing stock of the plan. Correct it to what you count.";
    let stock = use_fields(&form, "Stock on hand", note, stock);
    let title = format!("The added {noun}{}", begins.unwrap_or_default());
    let note = "These are estimates that repeat the one before. Put in your own.";
    let added = use_fields(&form, &title, note, repeated);

    let shifts = curve_shifts(shown, &work);
    let moved = shifts.iter().map(|&(goal, shift)| {
        let amount = text::objective(goal, shift.abs(), workspace.currency());
        format!("the {} curve {} by {amount}", goal.noun(), if shift < 0.0 { "down" } else { "up" })
    });
    let (moved, told) = (text::listed(&moved.collect::<Vec<_>>()), notes.join(" "));
    let applied = if corrections.moves_curves { &shifts[..] } else { &[] };
    let notes: Vec<String> =
        notes.iter().cloned().chain((!applied.is_empty()).then(|| format!("It moved {moved}."))).collect();
    let (rolled, onedit) = (Rc::new(with_curves_shifted(&work, applied)), workspace.onedit.clone());
    let disabled = rolled.draft_faults().next().is_some();
    let tick = kept.amend(&**corrections, |next, _: Event| next.moves_curves = !next.moves_curves);
    let for_closing = kept.clone();
    let onclose = Callback::from(move |()| for_closing.discard::<Corrections>());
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
        <section class="card stack roll" aria-label="Roll forward" {onkeydown}>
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
                    <input type="checkbox" checked={corrections.moves_curves} onchange={tick} />
                    {format!("Move {moved}, for what is now spent and an estimate of the added {noun}.")}
                </label>
            }
            <div class="columns">{stock}{added}</div>
        </section>
    }
}
