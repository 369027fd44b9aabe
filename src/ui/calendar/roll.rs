//! Closing the first period. The planner corrects the stock and confirms the added period before anything changes.

use crate::editor::calendar::{Closing, Roll, roll_forward};
use crate::editor::state::Shown;
use crate::editor::{Action, Field, Work};
use crate::scenario::{Fault, Table, check_plant};
use crate::text;
use crate::ui::browser;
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
    periods: usize,
    /// Absent until the planner says.
    places_all: Option<bool>,
    /// Of the work that it was begun for, whose rows the fields go by.
    shape: [usize; 3],
}

fn shape(work: &Work) -> [usize; 3] {
    [work.scenario.plant.row_count(), work.periods(), work.closed_periods]
}

impl Corrections {
    pub fn new(work: &Work, periods: usize) -> Self {
        Self {
            typed: Vec::new(),
            undone: Vec::new(),
            moves_curves: true,
            periods,
            places_all: None,
            shape: shape(work),
        }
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
    faults: &'a [Fault],
    corrections: &'a Corrections,
    onedit: &'a Callback<Action>,
}

#[hook]
fn use_fields(form: &Form<'_>, title: &str, note: &'static str, fields: &[Field]) -> Html {
    let Form { work, faults, corrections, onedit } = *form;
    let plant = &work.scenario.plant;
    let name = |field: &Field| {
        field.cell().map_or(Default::default(), |cell| {
            let what = match (cell.table, cell.described().label) {
                (Table::Components, "On hand") => "Parts on hand",
                (_, label) => label,
            };
            let when = match field {
                Field::Period(_, period) if corrections.periods > 1 => {
                    format!(", {} {}", plant.period_noun(), plant.period_name(*period))
                }
                _ => String::new(),
            };
            (plant.row_name(cell.table, cell.row) + &when, what)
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
        let is_typed = corrections.typed.iter().any(|typed| typed.0 == field);
        let fault =
            faults.iter().find(|fault| is_typed && fault.place == field.place()).map(|fault| &fault.cause);
        let fault = work.drafts.get(&field).map(|draft| &draft.cause).or(fault).cloned().map(AttrValue::from);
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
    let usual = Closing::usual(shown, corrections.periods);
    let closing = Closing { places_all: corrections.places_all.unwrap_or(usual.places_all), ..usual };
    let roll = use_memo((workspace.work.clone(), shown.clone(), closing), |(work, shown, closing)| {
        roll_forward(work, shown, *closing)
    });
    let (Roll { work, stock, repeated, undecided, .. }, notes) = (&*roll, roll.notes());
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
    let noun = match closing.periods {
        1 => network.plant.period_noun().into(),
        periods => text::counted(periods, network.plant.period_noun()),
    };
    let begins =
        network.plant.date_after(network.horizon_days()).map(|date| format!(", from {}", text::date(date)));
    let faults: Vec<Fault> = work.draft_faults().chain(check_plant(&work.scenario.plant)).collect();
    let form = Form { work: &work, faults: &faults, corrections, onedit: &onedit };
    let note = "The closing stock of the plan. Correct it to what you count.";
    let stock = use_fields(&form, "Stock on hand", note, stock);
    let title = format!("The added {noun}{}", begins.unwrap_or_default());
    let note = "These are estimates: the latest forecast, and ordinary limits. Put in your own.";
    let added = use_fields(&form, &title, note, repeated);

    let with_totals_moved = roll.with_totals_moved(&work);
    let (moved, told) =
        (text::listed(&with_totals_moved.totals_moved_since(&work.scenario)), notes.join(" "));
    let moves = corrections.moves_curves && !moved.is_empty();
    let notes: Vec<String> = notes.into_iter().chain(moves.then(|| format!("It moved {moved}."))).collect();
    let scenario = if moves { with_totals_moved } else { work.scenario.clone() };
    let (rolled, onedit) = (Rc::new(Work { scenario, ..work.clone() }), workspace.onedit.clone());
    let disabled = !faults.is_empty();
    let tick_orders =
        kept.amend(&**corrections, move |next, _: Event| next.places_all = Some(!closing.places_all));
    let closed = if closing.periods == 1 {
        format!("The {noun} is closed, and one is")
    } else {
        format!("{noun} are closed, and as many")
    };
    let tick = kept.amend(&**corrections, |next, _: Event| next.moves_curves = !next.moves_curves);
    let for_closing = kept.clone();
    let onclose = Callback::from(move |()| for_closing.discard::<Corrections>());
    let for_closing = onclose.clone();
    let confirm = move |_| {
        let (onedit, notes, closed) = (onedit.clone(), notes.clone(), closed.clone());
        for_closing.emit(());
        onedit.emit(Action::Replace(rolled.clone()));
        // After the edit, which withdraws any offer to undo.
        gloo::timers::callback::Timeout::new(0, move || {
            Notice::lasting(format!("{closed} added at the end."))
                .listing(notes)
                .offering_until_an_edit("Undo the roll", onedit.reform(|()| Action::Undo))
                .show()
        })
        .forget();
    };
    html! {
        <section class="card stack roll" aria-label="Roll forward" {onkeydown}>
            <div class="controls">
                <div class="lead">
                    <h3 id={ID} tabindex="-1">{if closing.periods == 1 { format!("Close this {noun}") } else { format!("Close the {noun} that are past") }}</h3>
                    <p>{"Orders that are placed, printed or accepted count, and lots count as made if their parts were there. "}{told}</p>
                </div>
                <button onclick={onclose.reform(|_| ())}>{"Cancel"}</button>
                <button class="primary" {disabled} onclick={confirm}>{format!("Close the {noun}")}</button>
            </div>
            if *undecided > 0 {
                <label class="tick">
                    <input type="checkbox" checked={closing.places_all} onchange={tick_orders} />
                    {format!("Also count as placed the {} that the plan proposes, and that I have not marked.", text::counted(*undecided, "purchase"))}
                </label>
            }
            if !moved.is_empty() {
                <label class="tick">
                    <input type="checkbox" checked={corrections.moves_curves} onchange={tick} />
                    {format!("Move {moved}, for what is now spent and an estimate of the added {noun}.")}
                </label>
            }
            <div class="columns">{stock}{added}</div>
        </section>
    }
}
