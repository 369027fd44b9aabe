//! Takes files and pasted cells, and shows what they would give before anything changes.

use super::questions::{self, Answers};
use super::{ID, REMEMBERED_KEY, Request};
use crate::editor::{Action, Work};
use crate::formats::carried::Opened;
use crate::import::{Preview, Target, Weight};
use crate::report::sheets::Sheet;
use crate::scenario::Scenario;
use crate::ui::browser::{self, settings};
use crate::ui::kept::Kept;
use crate::ui::shared::Shared;
use crate::ui::widgets::icon::delete_button;
use crate::ui::widgets::sheet::SheetView;
use crate::ui::workers::analyst::{self, Pending};
use crate::ui::workers::export;
use crate::ui::workers::remote::News;
use crate::worker::analyst::{Bytes, Export, Job, Reply};
use std::sync::Arc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// The name under which each box's cells are read, which hints at their table, and its label.
const TABLE_BOXES: &[(&str, &str)] = &[("Pasted cells", "Paste cells from a spreadsheet, with their header")];
const PLANT_BOXES: &[(&str, &str)] = &[
    ("Parts list", "Or paste the parts list: part, quantity"),
    ("Price list", "And the price list: part, supplier, price"),
];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub work: Shared<Work>,
    pub request: Shared<Request>,
    /// Where the request is kept.
    pub kept: Kept,
    pub onedit: Callback<Action>,
    pub onopen: Callback<Opened>,
}

pub enum Msg {
    Paste(&'static str, String),
    Remove(usize),
    Answer(String, String),
    /// Nothing if the analyst could not run.
    Shown(Option<Box<Preview>>),
    Progress(String),
    TrySample,
    Sample(Bytes),
    Apply,
    Cancel,
}

pub struct Import {
    preview: Option<Box<Preview>>,
    changes: Option<Shared<Sheet>>,
    /// While it is there, the preview is of an earlier state and cannot be applied.
    pending: Option<Pending>,
    has_failed: bool,
    /// What the analyst is doing.
    step: String,
}

impl Import {
    fn ask(&mut self, context: &Context<Self>) {
        let Props { work, request, .. } = context.props();
        if let Some((_, preview)) =
            request.previewed.as_ref().filter(|previewed| Arc::ptr_eq(&previewed.0.0, &work.scenario.plant))
        {
            return self.show(Some(Preview::clone(preview).into()));
        }
        let link = context.link().clone();
        let listener = move |news| match news {
            News::Reply(Reply::Preview(preview), _) => link.send_message(Msg::Shown(Some(preview))),
            News::Reply(Reply::Progress(step), _) => link.send_message(Msg::Progress(step)),
            News::Failed => link.send_message(Msg::Shown(None)),
            _ => {}
        };
        self.pending = Some(analyst::ask(&work.scenario, request.job(&work.scenario), listener.into()));
    }

    fn show(&mut self, mut preview: Option<Box<Preview>>) {
        self.changes = preview
            .as_mut()
            .and_then(|preview| preview.outcome.as_mut().ok()?.changes.take())
            .map(Shared::new);
        (self.has_failed, self.preview, self.pending) = (preview.is_none(), preview, None);
        self.step.clear();
    }

    fn apply(&self, props: &Props) -> Option<()> {
        let preview = self.preview.as_ref().filter(|_| self.pending.is_none())?;
        let outcome = preview.outcome.as_ref().ok()?;
        settings::put(REMEMBERED_KEY, &outcome.remembered);
        if preview.is_new {
            props.onopen.emit(Opened::new(outcome.scenario.clone(), None));
            gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
        } else {
            props.onedit.emit(Action::Import(
                Some(outcome.table).filter(|_| !preview.is_a_refresh),
                outcome.scenario.clone().into(),
            ));
        }
        Some(())
    }

    fn sources(&self, context: &Context<Self>) -> Html {
        let (link, request) = (context.link(), &context.props().request);
        let text_in =
            |name: &str| request.pasted.iter().find(|pasted| pasted.0 == name).map(|pasted| pasted.1.clone());
        let boxes = match request.target {
            Target::Table(_) => TABLE_BOXES,
            Target::NewPlant => PLANT_BOXES,
            Target::Either | Target::Refresh => &[],
        };
        let sheets = self.preview.as_ref().map_or(0, |preview| preview.sheets.len());
        let has_enough = request.pasted.is_empty() && !request.files.is_empty() && sheets >= boxes.len();
        // With everything selected, a paste replaces the text.
        let onpaste =
            Callback::from(|event: Event| event.target_unchecked_into::<HtmlTextAreaElement>().select());
        html! {
            <>
                <div class="files">
                    if !boxes.is_empty() {
                        <button onclick={|_| browser::pick_file()}>{"Choose a workbook or CSV file…"}</button>
                    }
                    if request.target == Target::NewPlant && request.files.is_empty() {
                        <button class="link" onclick={link.callback(|_| Msg::TrySample)}>{"Try a made-up workbook"}</button>
                        <button class="link" aria-label="Download the made-up workbook" onclick={browser::once(Callback::from(|_| export::download(Scenario::blank(), Export::Sample)))}>{"or download it"}</button>
                    }
                    for (index, file) in request.files.iter().enumerate() {
                        <span>
                            {&file.0}
                            if !boxes.is_empty() {
                                {delete_button(format!("Remove {}", file.0), false, link.callback(move |_| Msg::Remove(index)))}
                            }
                        </span>
                    }
                </div>
                <div class="controls" hidden={has_enough}>
                    for &(name, label) in boxes {
                        <label class="grow">{label}
                            <textarea rows="3" wrap="off" value={text_in(name).unwrap_or_default()} onpaste={&onpaste} oninput={link.callback(move |event: InputEvent| Msg::Paste(name, browser::value_of(&event)))} />
                        </label>
                    }
                </div>
            </>
        }
    }
}

impl Component for Import {
    type Message = Msg;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let mut import =
            Self { preview: None, changes: None, pending: None, has_failed: false, step: String::new() };
        import.ask(context);
        import
    }

    fn changed(&mut self, context: &Context<Self>, before: &Props) -> bool {
        let now = context.props();
        if before.request.target != now.request.target {
            self.preview = None;
            self.changes = None;
        }
        if before.request != now.request
            || !Arc::ptr_eq(&before.work.scenario.plant, &now.work.scenario.plant)
        {
            self.ask(context);
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Msg) -> bool {
        let kept = &context.props().kept;
        let mut request = Request::clone(&context.props().request);
        match message {
            Msg::Paste(name, text) => kept.keep(request.with_pasted(name, text)),
            Msg::Answer(topic, answer) => kept.keep(request.answering(topic, answer)),
            Msg::Remove(index) => {
                request.files.remove(index);
                kept.keep(request);
            }
            Msg::Shown(preview) => {
                self.show(preview);
                return true;
            }
            Msg::Progress(step) => {
                self.step = step;
                return true;
            }
            Msg::TrySample => context.link().send_future(async {
                match analyst::fetch(&Scenario::blank(), Job::Export(Export::Sample)).await {
                    Some(Reply::File(bytes)) => Msg::Sample(bytes),
                    _ => Msg::Shown(None),
                }
            }),
            // Its dates are fixed, so its plan starts with them whatever the day.
            Msg::Sample(bytes) => {
                let (stem, ending) = Export::Sample.file_name(&Scenario::blank());
                kept.keep(
                    request
                        .with_file((format!("{stem}.{ending}"), Shared::new(bytes)))
                        .answering("start".into(), "demand".into()),
                )
            }
            Msg::Apply => _ = self.apply(context.props()),
            Msg::Cancel => kept.discard::<Request>(),
        }
        false
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, preview) = (context.link(), self.preview.as_deref());
        let is_new =
            preview.map_or(context.props().request.target == Target::NewPlant, |preview| preview.is_new);
        let (title, decision) = match preview.is_some_and(|preview| preview.is_a_refresh) {
            _ if is_new => ("Plan your own plant", "Show the plan"),
            true => ("Refresh the plan", "Refresh"),
            false => ("Import a table", "Import"),
        };
        let answers = Answers {
            given: &context.props().request.answers,
            onanswer: link.callback(|(topic, answer)| Msg::Answer(topic, answer)),
        };
        let choices =
            questions::group(preview.map_or(&[], |preview| &preview.questions), Weight::Choice, &answers);
        let outcome = preview.and_then(|preview| preview.outcome.as_ref().ok());
        html! {
            <section class={if is_new { "card stack import own-plant" } else { "card stack import" }} id="import" aria-label={title} aria-busy={if self.pending.is_some() { "true" } else { "false" }}>
                <div>
                    <h2 id={ID} tabindex="-1">{title}</h2>
                    if is_new { <small>{"Your own workbook or your system’s exports, as they are. A parts list and a price list are enough. They stay on this computer."}</small> }
                </div>
                {self.sources(context)}
                if let Some(preview) = preview { {questions::understood(preview)}{questions::doubts(preview, &answers)} }
                {choices}
                if let Some(preview) = preview { {questions::causes(preview)}{questions::details(preview, &answers)} }
                if self.has_failed { <p class="alarm" role="alert">{analyst::UNAVAILABLE}</p> }
                if let Some(changes) = &self.changes { <SheetView sheet={changes} /> }
                <div class="controls decision">
                    <button class="primary" disabled={outcome.is_none() || self.pending.is_some()} onclick={link.callback(|_| Msg::Apply)}>
                        {decision}
                    </button>
                    if let Some(scenario) = preview.and_then(|preview| preview.unfinished.clone()) {
                        <button onclick={context.props().onopen.reform(move |_| Opened::new(scenario.clone(), None))}>{"Open it and mend them here"}</button>
                    }
                    <button onclick={link.callback(|_| Msg::Cancel)}>{"Cancel"}</button>
                    <p role="status">{Some(&self.step).filter(|step| !step.is_empty()).or(outcome.map(|outcome| &outcome.summary))}</p>
                </div>
            </section>
        }
    }
}
