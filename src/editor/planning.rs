//! Keeps the plan in step with the work. Events come in and effects go out, and the page carries those out
//! with its workers and timers.

use super::calendar::Decision;
use super::changes::carried_over;
use super::state::{PlanState, Shown, Verdict};
use super::tracker::Tracker;
use super::{Action, Editor};
use crate::analysis::diagnosis::Reason;
use crate::analysis::payoff::Extremes;
use crate::plan::{NamedPlan, Plan};
use crate::solver::{Engine, Found, Occasion, Settings};
use serde::{Deserialize, Serialize};

/// A job for the planner.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solve {
    pub settings: Settings,
    /// It then has no second phase, since the next move would cancel that.
    pub is_for_a_drag: bool,
    /// It then also searches again for a plan that falls less short.
    pub is_longer: bool,
    /// The plan before. On a calendar it need not be valid any more.
    pub start: Option<Plan>,
    /// Whether its lots stay, unless moving them gains enough.
    pub holds_still: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Progress {
    SoFar(Found),
    Final(Found),
}

/// For the analyst.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Extremes,
    WhyNoPlan,
    ChanceOfFilling(Plan),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    /// "12" on the way to "1200" is not a question worth answering.
    InTyping,
    /// What the plan itself does not need waits, so that it delays neither the first plan nor a next drag.
    AfterAPlan,
}

#[derive(Clone)]
pub enum Event {
    SearchLonger,
    /// Gives up holding still.
    LetLotsMove,
    Stop,
    Paused(Pause),
    Progress(Progress),
    /// Of a solve for earlier curves.
    StaleProgress(Progress),
    /// Absent if no plan was found.
    Extremes(Option<Extremes>),
    Reasons(Vec<Reason>),
    Chance(f64),
    PlannerFailed,
    AnalystFailed,
}

impl Event {
    /// What is left of it if the work that it is about has been replaced while it waited in the page's queue.
    pub fn outdated(self) -> Option<Self> {
        match self {
            Event::Progress(progress) | Event::StaleProgress(progress) => {
                Some(Event::StaleProgress(progress))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// In place of any solve, question or pause that is under way.
    Solve(Solve),
    /// Ends them all.
    Halt,
    Ask(Question),
    Wait(Pause),
    SayWorkerFailed,
    /// With the rule that it breaks.
    SayPlanIsSetAside(String),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// Nothing is being solved.
    #[default]
    Idle,
    /// The solve waits for the extremes, to fit the curves that the scenario leaves out.
    Fitting(Occasion),
    Solving,
    /// A rough solve is under way or has ended, and the drag's end calls for a fine one.
    FollowingADrag,
}

#[derive(Default)]
pub struct Planning {
    tracker: Tracker,
    phase: Phase,
}

impl Planning {
    pub fn state(&self) -> &PlanState {
        &self.tracker.state
    }

    /// For another scenario, of which the old plan says nothing.
    pub fn start_over(&mut self, editor: &mut Editor, carried: Option<&NamedPlan>) -> Vec<Effect> {
        *self = Self::default();
        let mut effects = [vec![Effect::Halt], self.follow(editor, None)].concat();
        effects
            .extend(carried.and_then(|plan| self.tracker.carry(plan).err()).map(Effect::SayPlanIsSetAside));
        effects
    }

    pub fn edit(&mut self, editor: &mut Editor, action: Action) -> Vec<Effect> {
        if let Action::Decide(decision) = action {
            return self.decide(editor, &decision);
        }
        let brought = if let Action::Remedy(remedy) = &action { remedy.plan.clone() } else { None };
        if editor.apply(action) {
            self.tracker.note_before();
        }
        self.follow(editor, brought)
    }

    fn decide(&mut self, editor: &mut Editor, decision: &Decision) -> Vec<Effect> {
        let Some(shown) = self.state().current() else { return Vec::new() };
        let (work, lots) = decision.apply(editor.work(), shown);
        if !editor.apply(Action::Replace(work.into())) {
            return Vec::new();
        }
        self.tracker.note_before();
        self.tracker.review(editor.work());
        // An order that can no longer come in time leaves a plan that is only a start.
        if let Some(lots) = lots {
            _ = self.tracker.carry_lots(lots);
        }
        if self.tracker.network().is_some() {
            self.fit_and_solve(editor, Occasion::AtRest)
        } else {
            vec![self.halt()]
        }
    }

    pub fn handle(&mut self, editor: &mut Editor, event: Event) -> Vec<Effect> {
        match event {
            Event::SearchLonger => {
                self.tracker.release_carried();
                return self.fit_and_solve(editor, Occasion::SearchingLonger);
            }
            Event::LetLotsMove => {
                self.tracker.note_before();
                self.tracker.release_carried();
                return self.fit_and_solve(editor, Occasion::AtRest);
            }
            Event::Stop => return vec![self.stop(), Effect::Wait(Pause::AfterAPlan)],
            Event::Paused(Pause::InTyping) => return self.fit_and_solve(editor, Occasion::AtRest),
            Event::Paused(Pause::AfterAPlan) => return self.assess(),
            Event::Progress(Progress::Final(found)) => return self.conclude(found),
            Event::Progress(Progress::SoFar(found)) => self.tracker.take_so_far(found),
            Event::StaleProgress(Progress::SoFar(found) | Progress::Final(found)) => {
                self.tracker.take_candidate(found.plan)
            }
            Event::Extremes(extremes) => return self.take_extremes(editor, extremes),
            Event::Reasons(reasons) => self.tracker.state.verdict = Verdict::NoPlan(Some(reasons)),
            Event::Chance(chance) => self.tracker.state.chance = Some(chance),
            // The plan stands without the figures that were to go beside it.
            Event::AnalystFailed if self.phase == Phase::Idle && self.state().current().is_some() => {}
            Event::PlannerFailed | Event::AnalystFailed => return vec![self.stop(), Effect::SayWorkerFailed],
        }
        Vec::new()
    }

    /// `brought` is a plan that came with the edit.
    fn follow(&mut self, editor: &mut Editor, brought: Option<Plan>) -> Vec<Effect> {
        if let Some(extremes) = self.tracker.extremes_of(&editor.work().scenario.plant) {
            editor.fit_left_out(extremes);
        }
        let is_new = self.tracker.review(editor.work());
        self.tracker.take_candidate(brought);
        if self.tracker.network().is_none() {
            vec![self.halt()]
        } else if is_new && editor.typed().is_some() {
            vec![self.halt(), Effect::Wait(Pause::InTyping)]
        } else if is_new || (self.phase == Phase::FollowingADrag && !editor.is_dragging()) {
            self.fit_and_solve(editor, Occasion::AtRest)
        } else {
            Vec::new()
        }
    }

    fn halt(&mut self) -> Effect {
        self.phase = Phase::Idle;
        Effect::Halt
    }

    fn stop(&mut self) -> Effect {
        self.tracker.stop();
        self.halt()
    }

    fn fit_and_solve(&mut self, editor: &Editor, occasion: Occasion) -> Vec<Effect> {
        if !editor.work().leaves_a_curve_out() || self.state().extremes.is_some() {
            return self.solve(editor, occasion);
        }
        self.tracker.search_again();
        self.phase = Phase::Fitting(occasion);
        vec![Effect::Halt, Effect::Ask(Question::Extremes)]
    }

    fn solve(&mut self, editor: &Editor, occasion: Occasion) -> Vec<Effect> {
        self.tracker.search_again();
        let Some(network) = self.tracker.network() else { return Vec::new() };
        let is_for_a_drag = editor.is_dragging();

        let settings =
            Settings::for_the_page(network, if is_for_a_drag { Occasion::Dragging } else { occasion });
        // A proof at rest starts from scratch, so that the plan does not depend on the way there.
        let state = self.state();
        let is_of_another_plant = |before: &Shown| !std::ptr::eq(&*before.network, network);
        let holds_still = network.plant.has_calendar()
            && !is_for_a_drag
            && occasion == Occasion::AtRest
            && state.before.as_ref().is_some_and(is_of_another_plant);
        // Not the plan for a half-typed number.
        let before =
            state.current().or(state.before.as_ref().filter(|_| holds_still)).or(state.shown.as_ref());
        let before = before.filter(|_| is_for_a_drag || !Engine::of(network).ends_by_proof());
        let start = before.and_then(|before| carried_over(before, network, editor.work().closed_periods));
        let solve = Solve {
            settings,
            is_for_a_drag,
            is_longer: occasion == Occasion::SearchingLonger,
            start,
            holds_still,
        };
        self.phase = if is_for_a_drag { Phase::FollowingADrag } else { Phase::Solving };
        vec![Effect::Solve(solve)]
    }

    fn conclude(&mut self, found: Found) -> Vec<Effect> {
        // A rough proof is not the last word, and saying so at each move would only flicker.
        if self.phase == Phase::FollowingADrag && found.plan.is_some() {
            self.tracker.take_so_far(found);
            return Vec::new();
        }
        self.tracker.take_final(found);
        if self.phase == Phase::Solving {
            self.phase = Phase::Idle;
        }
        match self.state().verdict {
            Verdict::NoPlan(_) => vec![Effect::Ask(Question::WhyNoPlan), Effect::Wait(Pause::AfterAPlan)],
            _ => vec![Effect::Wait(Pause::AfterAPlan)],
        }
    }

    /// Asks for what is shown beside a plan at rest.
    fn assess(&self) -> Vec<Effect> {
        let Some(shown) = self.state().current() else { return Vec::new() };
        let reach = self.state().extremes.is_none().then_some(Question::Extremes);
        [Question::ChanceOfFilling(shown.plan.lots().clone())]
            .into_iter()
            .chain(reach)
            .map(Effect::Ask)
            .collect()
    }

    fn take_extremes(&mut self, editor: &mut Editor, extremes: Option<Extremes>) -> Vec<Effect> {
        self.tracker.state.extremes = extremes;
        if let Some(extremes) = &extremes {
            editor.fit_left_out(extremes);
        }
        let is_new = self.tracker.review(editor.work());
        match self.phase {
            // Also with no plan to fit the curves to, since the solve may prove that there is none.
            Phase::Fitting(occasion) => self.solve(editor, occasion),
            _ if is_new => self.solve(editor, Occasion::AtRest),
            _ => Vec::new(),
        }
    }
}
