//! Keeps the view and the open link in step with the address, so that reload and Back return to them.

use crate::scenario::Plant;
use crate::ui::browser::address;
use crate::ui::view::{Tab, View};

#[derive(Default)]
pub struct Navigation {
    view: View,
    /// The view that each tab was left on.
    left_on: Vec<View>,
    /// The fragment of the link that the open work still is.
    link: Option<String>,
    /// Links whose scenarios have been edited. Back must not undo that by opening them again.
    edited_links: Vec<String>,
}

fn view_in_address() -> Option<View> {
    View::from_key(&address::view()?)
}

impl Navigation {
    pub fn view(&self) -> View {
        self.view
    }

    /// For another scenario. It starts on `view`, unless it came by an address that names one.
    pub fn start(&mut self, link: Option<String>, view: View, is_from_address: bool) {
        (self.link, self.view) = (link, view_in_address().filter(|_| is_from_address).unwrap_or(view));
        self.left_on.clear();
        self.write(false);
    }

    pub fn show(&mut self, view: View) {
        if view != self.view {
            self.left_on.retain(|other| other.tab() != self.view.tab());
            self.left_on.push(std::mem::replace(&mut self.view, view));
            self.write(true);
        }
    }

    pub fn view_of(&self, tab: Tab, plant: &Plant) -> View {
        let mut known = [self.view].into_iter().chain(self.left_on.iter().copied()).chain(tab.views());
        known.find(|view| view.tab() == tab && view.suits(plant)).unwrap_or_default()
    }

    /// An address, an undo or an import may leave a view that the plant does not have.
    pub fn suit(&mut self, plant: &Plant) {
        if !self.view.suits(plant) {
            self.view = self.view_of(self.view.tab(), plant);
            self.write(false);
        }
    }

    /// After an edit, a reload is to open the stored work and not the link.
    pub fn leave_link(&mut self) {
        if let Some(link) = self.link.take() {
            self.edited_links.push(link);
            self.write(false);
        }
    }

    /// Takes the view from the address, or returns the link in it if that is to be opened.
    pub fn follow_address(&mut self) -> Option<String> {
        let is_known = |link: &String| self.link.as_ref() == Some(link) || self.edited_links.contains(link);
        let link = address::fragment().filter(|link| !(address::is_revisited() && is_known(link)));
        if link.is_none() {
            self.view = view_in_address().unwrap_or_default();
            self.write(false);
        }
        link
    }

    fn write(&self, is_new_entry: bool) {
        address::set((self.view != View::Plan).then(|| self.view.key()), self.link.as_deref(), is_new_entry);
    }
}
