//! Keeps the view, its settings and the open link in step with the address, so that reload and Back return to them.

use crate::scenario::Plant;
use crate::ui::browser::address::{self, Entry};
use crate::ui::settings::{Changes, Setting, Settings};
use crate::ui::view::{Tab, View};
use strum::IntoEnumIterator;

#[derive(Default)]
pub struct Navigation {
    view: View,
    settings: Settings,
    /// The view that each tab was left on.
    left_on: Vec<View>,
    /// The fragment of the link that the open work still is.
    link: Option<String>,
    /// Marks the entries of the history that are about the open work. Each link that is followed starts another.
    visit: String,
}

impl Navigation {
    pub fn view(&self) -> View {
        self.view
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn visit(&self) -> &str {
        &self.visit
    }

    /// For a scenario that the user has chosen on the page.
    pub fn start(&mut self, view: View) {
        *self = Self { view, visit: std::mem::take(&mut self.visit), ..Self::default() };
        self.write(Entry::Same);
    }

    /// For one that the address has led to. It starts on `view` unless that names another.
    pub fn arrive(&mut self, visit: String, link: Option<String>, view: View) {
        *self = Self { visit, link, ..Self::default() };
        self.follow_address(view);
    }

    pub fn follow_address(&mut self, otherwise: View) {
        self.view = address::parameter("view").and_then(|key| View::from_key(&key)).unwrap_or(otherwise);
        let own = Setting::iter().filter(|setting| setting.applies_to(self.view));
        self.set(own.map(|setting| (setting, address::parameter(setting.key()))).collect());
    }

    pub fn show(&mut self, view: View) {
        if view != self.view {
            self.left_on.retain(|other| other.tab() != self.view.tab());
            self.left_on.push(std::mem::replace(&mut self.view, view));
            self.write(Entry::New);
        }
    }

    pub fn set(&mut self, changes: Changes) {
        self.settings.change(changes);
        self.write(Entry::Same);
    }

    pub fn view_of(&self, tab: Tab, plant: &Plant) -> View {
        let mut known = [self.view].into_iter().chain(self.left_on.iter().copied()).chain(tab.views());
        known.find(|view| view.tab() == tab && view.suits(plant)).unwrap_or_default()
    }

    /// An address, an undo or an import may leave a view that the plant does not have.
    pub fn suit(&mut self, plant: &Plant) {
        if !self.view.suits(plant) {
            self.view = self.view_of(self.view.tab(), plant);
            self.write(Entry::Same);
        }
    }

    /// After an edit, a reload is to open the stored work and not the link.
    pub fn leave_link(&mut self) {
        if self.link.take().is_some() {
            self.write(Entry::Same);
        }
    }

    fn write(&self, entry: Entry) {
        let page = address::with_query(&self.settings.query(self.view));
        address::set(&(page + self.link.as_deref().unwrap_or_default()), &self.visit, entry);
    }
}
