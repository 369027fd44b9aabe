//! Takes files and pasted cells, and shows what they would give before anything changes.

use super::file::WAITING;
use super::questions::{self, Answers};
use super::{File, ID, Opened, Props};
use crate::formats::dialogue::topic;
use crate::formats::import::{Choices, Preview, Target};
use crate::plan::sheets::Sheet;
use crate::ui::browser::{self, settings};
use crate::ui::shared::Shared;
use crate::ui::widgets::icon::{Icon, icon_button};
use crate::ui::widgets::notice;
use crate::ui::widgets::sheet::SheetView;
use crate::ui::workers::analyst::{self, Pending};
use crate::ui::workers::remote::News;
use crate::worker::analyst::{Bytes, Job, Reply};
use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

const REMEMBERED_KEY: &str = "relot.columns";
/// The name under which each box's cells are read, which hints at their table, and its label.
const TABLE_BOXES: &[(&str, &str)] = &[("Pasted cells", "Paste cells from a spreadsheet, with their header")];
const PLANT_BOXES: &[(&str, &str)] = &[
    ("Parts list", "Or paste the parts list: part, quantity"),
    ("Price list", "And the price list: part, supplier, price"),
];

pub enum Msg {
    Paste(&'static str, String),
    Add(File),
    Remove(usize),
    Answer(String, String),
    /// Nothing if the analyst could not run.
    Shown(Option<Box<Preview>>),
    Apply,
}

pub struct Panel {
    files: Vec<File>,
    pasted: Vec<File>,
    answers: Vec<(String, String)>,
    preview: Option<Box<Preview>>,
    changes: Option<Shared<Sheet>>,
    /// While it is there, the preview is of an earlier state and cannot be applied.
    pending: Option<Pending>,
    has_failed: bool,
    /// What the next file goes to.
    onfile: Option<Callback<File>>,
}

impl Panel {
    fn ask(&mut self, context: &Context<Self>) {
        let Props { scenario, request, .. } = context.props();
        let sources =
            self.files.iter().chain(&self.pasted).map(|(name, bytes)| (name.clone(), Bytes::clone(bytes)));
        let remembered = settings::get(REMEMBERED_KEY).unwrap_or_default();
        let choices = Choices { target: request.target, answers: self.answers.clone(), remembered };
        let link = context.link().clone();
        let listener = move |news| match news {
            News::Reply(Reply::Preview(preview), _) => link.send_message(Msg::Shown(Some(preview))),
            News::Failed => link.send_message(Msg::Shown(None)),
            _ => {}
        };
        self.pending = Some(analyst::ask(scenario, Job::Import(sources.collect(), choices), listener.into()));
    }

    fn apply(&self, props: &Props) -> Option<()> {
        let preview = self.preview.as_ref().filter(|_| self.pending.is_none())?;
        let outcome = preview.outcome.as_ref().ok()?;
        settings::put(REMEMBERED_KEY, &outcome.remembered);
        if preview.is_new {
            props.onopen.emit(Opened { scenario: outcome.scenario.clone(), plan: None });
            gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
        } else {
            props.onapply.emit((outcome.table, Rc::clone(&outcome.scenario.plant)));
        }
        Some(())
    }

    fn sources(&self, context: &Context<Self>) -> Html {
        let (link, target) = (context.link(), context.props().request.target);
        let boxes = match target {
            Target::Table(_) => TABLE_BOXES,
            Target::NewPlant => PLANT_BOXES,
            Target::Either => &[],
        };
        let sheets = self.preview.as_ref().map_or(0, |preview| preview.sheets.len());
        let has_enough = self.pasted.is_empty() && !self.files.is_empty() && sheets >= boxes.len();
        // With everything selected, a paste replaces the text.
        let onpaste =
            Callback::from(|event: Event| event.target_unchecked_into::<HtmlTextAreaElement>().select());
        html! {
            <>
                <div class="files">
                    if !boxes.is_empty() {
                        <button onclick={|_| browser::pick_file()}>{"Choose a workbook or CSV file…"}</button>
                    }
                    for (index, file) in self.files.iter().enumerate() {
                        <span>
                            {&file.0}
                            if !boxes.is_empty() {
                                {icon_button(Icon::Close, format!("Remove {}", file.0), false, link.callback(move |_| Msg::Remove(index)))}
                            }
                        </span>
                    }
                </div>
                <div class="controls" hidden={has_enough}>
                    for &(name, label) in boxes {
                        <label class="grow">{label}
                            <textarea rows="3" wrap="off" onpaste={&onpaste} oninput={link.callback(move |event: InputEvent| Msg::Paste(name, browser::value_of(&event)))} />
                        </label>
                    }
                </div>
            </>
        }
    }
}

impl Component for Panel {
    type Message = Msg;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let request = &context.props().request;
        let onfile = request.file.is_none().then(|| context.link().callback(Msg::Add));
        notice::dismiss();
        WAITING.set(onfile.clone());
        let files = request.file.iter().cloned().collect();
        let mut panel = Self {
            files,
            pasted: Vec::new(),
            answers: vec![(topic::FIELD.into(), request.field.into())],
            preview: None,
            changes: None,
            pending: None,
            has_failed: false,
            onfile,
        };
        panel.ask(context);
        panel
    }

    fn destroy(&mut self, _: &Context<Self>) {
        // The panel that replaces this one may be there already.
        WAITING.with_borrow_mut(|waiting| waiting.take_if(|waiting| Some(&*waiting) == self.onfile.as_ref()));
    }

    fn changed(&mut self, context: &Context<Self>, before: &Props) -> bool {
        if !Rc::ptr_eq(&before.scenario.plant, &context.props().scenario.plant) {
            self.ask(context);
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Msg) -> bool {
        match message {
            Msg::Paste(name, text) => {
                self.pasted.retain(|file| file.0 != name);
                self.pasted.extend(
                    (!text.trim().is_empty())
                        .then(|| (name.into(), Shared::new(Bytes::pack(text.as_bytes())))),
                );
            }
            Msg::Add(file) => {
                // A plant is made of several files, and a table of one.
                let takes_several = context.props().request.target == Target::NewPlant;
                self.files.retain(|other| takes_several && other.0 != file.0);
                self.files.push(file);
            }
            Msg::Remove(index) => drop(self.files.remove(index)),
            Msg::Answer(topic, answer) => {
                self.answers.retain(|other| other.0 != topic);
                self.answers.push((topic, answer));
            }
            Msg::Shown(mut preview) => {
                self.changes = preview
                    .as_mut()
                    .and_then(|preview| preview.outcome.as_mut().ok()?.changes.take())
                    .map(Shared::new);
                (self.has_failed, self.preview, self.pending) = (preview.is_none(), preview, None);
                return true;
            }
            Msg::Apply => return self.apply(context.props()).is_some(),
        }
        self.ask(context);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, preview) = (context.link(), self.preview.as_deref());
        let is_new =
            preview.map_or(context.props().request.target == Target::NewPlant, |preview| preview.is_new);
        let title = if is_new { "Plan your own plant" } else { "Import a table" };
        let answers = Answers {
            given: &self.answers,
            onanswer: link.callback(|(topic, answer)| Msg::Answer(topic, answer)),
        };
        let pressing = || questions::group(preview.map_or(&[], |preview| &preview.questions), true, &answers);
        let outcome = preview.and_then(|preview| preview.outcome.as_ref().ok());
        html! {
            <section class={if is_new { "card stack import own-plant" } else { "card stack import" }} id={ID} tabindex="-1" aria-label={title} aria-busy={if self.pending.is_some() { "true" } else { "false" }}>
                <div>
                    <h2>{title}</h2>
                    if is_new { <small>{"A parts list and a price list are enough, as you have them. They stay on this computer."}</small> }
                </div>
                if is_new { {pressing()} }
                {self.sources(context)}
                if !is_new { {pressing()} }
                {preview.map(|preview| questions::rest(preview, &answers))}
                if self.has_failed { <p class="alarm" role="alert">{analyst::UNAVAILABLE}</p> }
                if let Some(changes) = &self.changes { <SheetView sheet={changes} /> }
                <div class="controls decision">
                    <button class="primary" disabled={outcome.is_none() || self.pending.is_some()} onclick={link.callback(|_| Msg::Apply)}>
                        {if is_new { "Show the plan" } else { "Import" }}
                    </button>
                    <button onclick={context.props().onclose.reform(|_| ())}>{"Cancel"}</button>
                    <p role="status">{outcome.map(|outcome| &outcome.summary)}</p>
                </div>
            </section>
        }
    }
}
