//! Stores the open work a moment after it changes, and at once if the page is closing.

use crate::editor::state::{PlanState, Shown, Verdict};
use crate::editor::{Work, stored};
use crate::ui::storage::Written;
use crate::ui::storage::autosave::Autosave;
use gloo::timers::callback::Timeout;
use std::cell::RefCell;
use std::rc::Rc;
use yew::Callback;

const DELAY_MS: u32 = 300;

struct Change {
    work: Rc<Work>,
    shown: Option<Shown>,
    /// Whether the plan is stored too.
    is_carried: bool,
}

pub struct Saving {
    autosave: RefCell<Autosave>,
    waiting: RefCell<Option<(Change, Timeout)>>,
    onwritten: Callback<Written>,
}

impl Saving {
    pub fn new(onwritten: Callback<Written>) -> Rc<Self> {
        Rc::new(Self { autosave: RefCell::default(), waiting: RefCell::default(), onwritten })
    }

    pub fn key(&self) -> Option<String> {
        self.autosave.borrow().key()
    }

    /// An example or a link is not stored until it is changed.
    pub fn is_in_use(&self) -> bool {
        self.key().is_some() || self.waiting.borrow().is_some()
    }

    /// Goes on with another scenario.
    pub fn switch_to(&self, autosave: Autosave) {
        self.now();
        self.autosave.replace(autosave);
    }

    pub fn soon(self: &Rc<Self>, work: &Rc<Work>, state: &PlanState) {
        // A calendar is stored with its plan, since orders are placed by it.
        let is_carried = state.is_carried
            || (!work.scenario.plant.is_single_order() && state.verdict != Verdict::Searching);
        let change = Change { work: work.clone(), shown: state.current().cloned(), is_carried };
        let saving = self.clone();
        self.waiting.replace(Some((change, Timeout::new(DELAY_MS, move || saving.now()))));
    }

    /// Starts to store the change that is waiting, if one is.
    pub fn now(&self) {
        if let Some((Change { work, shown, is_carried }, _)) = self.waiting.take() {
            let summary = stored::summary(&work, shown.as_ref().map(|shown| shown.plan.objectives()));
            let plan = shown.filter(|_| is_carried).map(|shown| shown.named());
            let text = stored::write(&work, plan.as_ref(), summary, js_sys::Date::now());
            self.autosave.borrow().save(text, self.onwritten.clone());
        }
    }

    /// Returns whether every change is stored.
    pub fn before_leaving(&self) -> bool {
        self.now();
        self.autosave.borrow().secure()
    }
}
