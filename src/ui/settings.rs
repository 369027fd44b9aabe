//! How a view is set up. Settings are in the address, so that a reload and a link have them too.

use super::view::{Analysis, View};
use std::collections::BTreeMap;
use std::rc::Rc;
use strum::{EnumIter, IntoStaticStr};

/// Links hold their keys, so those never change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Setting {
    Goals,
    #[strum(serialize = "date")]
    OrderDate,
    Vary,
    Values,
    #[strum(serialize = "by")]
    SetBy,
    Component,
    Point,
    Chance,
    DemandSpread,
    ReturnsSpread,
}

impl Setting {
    pub fn key(self) -> &'static str {
        self.into()
    }

    pub fn applies_to(self, view: View) -> bool {
        let own = match self {
            Setting::Goals | Setting::OrderDate => return true,
            Setting::Vary | Setting::Values | Setting::SetBy => Analysis::Sweep,
            Setting::Component => Analysis::UnusedOffers,
            Setting::Point => Analysis::Front,
            Setting::Chance | Setting::DemandSpread | Setting::ReturnsSpread => Analysis::Filling,
        };
        view == View::Analysis(own)
    }
}

/// New values. With none, a setting goes back to its default.
pub type Changes = Vec<(Setting, Option<String>)>;

#[derive(Clone, Default, PartialEq)]
pub struct Settings(Rc<BTreeMap<Setting, String>>);

impl Settings {
    pub fn get(&self, setting: Setting) -> Option<&str> {
        self.0.get(&setting).map(String::as_str)
    }

    pub fn change(&mut self, changes: Changes) {
        let values = Rc::make_mut(&mut self.0);
        for (setting, value) in changes {
            match value {
                Some(value) => values.insert(setting, value),
                None => values.remove(&setting),
            };
        }
    }

    /// With the view's own key first.
    pub fn query(&self, view: View) -> Vec<(&'static str, &str)> {
        let own = self.0.iter().filter(|(setting, _)| setting.applies_to(view));
        let named = (view != View::Plan).then(|| ("view", view.key()));
        named.into_iter().chain(own.map(|(setting, value)| (setting.key(), value.as_str()))).collect()
    }
}
