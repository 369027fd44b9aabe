//! Keeps the plan in step with the work. Events come in and effects go out, and the page carries those out
//! with its workers and timers.

use super::calendar::Decision;
use super::changes::carried_over;
use super::front::KnownFront;
use super::state::{BaselineSearch, PlanState, Shown, Verdict};
use super::tracker::Tracker;
use super::{Action, Editor};
use crate::analysis::anchors::{Anchors, Point};
use crate::analysis::diagnosis::Reason;
use crate::analysis::payoff::Extremes;
use crate::plan::{NamedPlan, Plan};
use crate::report::price::Cheapest;
use crate::scenario::{Against, Co2Target};
use crate::solver::{Engine, Found, Occasion, Settings, Settled};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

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
    /// With a CO₂ target: a plan that meets it, and the shortfalls that it must be met with.
    pub at_the_target: Option<(Plan, Settled)>,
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
    /// With any plans to start from.
    Anchors(Co2Target, Vec<Plan>, Settings),
    PlansBetween(Rc<Anchors>),
    /// Under the target, and no more short than this plan.
    Cheapest(Plan),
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
    Anchors(Option<Box<Anchors>>),
    /// Absent after the last.
    PlanBetween(Option<Point>),
    Cheapest(Cheapest),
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
    /// With why it gives no plan.
    SayUsualRuleIsNoBaseline(String),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// Nothing is being solved.
    #[default]
    Idle,
    /// The solve waits for the extremes, to fit the curves that the scenario leaves out, or for a target's anchors.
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
                let price = self.state().price(&editor.work().scenario);
                if self.state().target.baseline == BaselineSearch::Failed
                    || price.is_some_and(|price| price.rests_on_short_searches())
                {
                    editor.forget_found_baseline();
                    (self.tracker.front, self.tracker.state.target.baseline) =
                        (KnownFront::default(), BaselineSearch::Due);
                }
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
            Event::Anchors(anchors) => return self.take_anchors(editor, anchors.map(|anchors| *anchors)),
            Event::PlanBetween(Some(point)) => self.tracker.add_to_the_front([point]),
            Event::PlanBetween(None) => self.tracker.front.is_filled_in = true,
            Event::Cheapest(cheapest) => self.tracker.state.target.cheapest = Some(cheapest),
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
        let remark =
            self.tracker.is_about(&editor.work().scenario.plant).then(|| self.complete(editor)).flatten();
        let is_new = self.tracker.review(editor.work())
            || !matches!(self.phase, Phase::Fitting(_)) && self.lacks_anchors(editor);
        if is_new {
            self.tracker.search_again();
        }
        self.tracker.take_candidate(brought);
        let mut effects = if self.tracker.network().is_none() {
            vec![self.halt()]
        } else if is_new && editor.typed().is_some() {
            vec![self.halt(), Effect::Wait(Pause::InTyping)]
        } else if is_new || (self.phase == Phase::FollowingADrag && !editor.is_dragging()) {
            self.fit_and_solve(editor, Occasion::AtRest)
        } else {
            Vec::new()
        };
        effects.extend(remark);
        effects
    }

    /// Fills in what the work leaves to Relot, as far as that is known.
    fn complete(&self, editor: &mut Editor) -> Option<Effect> {
        self.state().extremes.iter().for_each(|extremes| editor.fit_left_out(extremes));
        let (anchors, against) =
            (self.tracker.front.anchors.as_ref()?, editor.work().scenario.target.against);
        editor.set_target(anchors);
        let fault = anchors.of_the_usual_rule.clone().err().filter(|_| against == Against::UsualRule);
        fault
            .filter(|_| editor.work().scenario.target.against != against)
            .map(Effect::SayUsualRuleIsNoBaseline)
    }

    fn lacks_anchors(&self, editor: &Editor) -> bool {
        let (target, anchors) =
            (editor.work().scenario.present_target(), self.tracker.front.anchors.as_ref());
        target.asked.is_some()
            && self.state().target.baseline != BaselineSearch::Failed
            && anchors.is_none_or(|anchors| !editor.is_dragging() && !anchors.suffice_for(&target))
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
            return self.anchor_and_solve(editor, occasion);
        }
        self.wait_for(Question::Extremes, occasion)
    }

    fn anchor_and_solve(&mut self, editor: &Editor, occasion: Occasion) -> Vec<Effect> {
        let Some(network) = self.tracker.network().filter(|_| self.lacks_anchors(editor)) else {
            return self.solve(editor, occasion);
        };
        let work = editor.work();
        let known =
            self.state().shown.as_ref().and_then(|shown| carried_over(shown, network, work.closed_periods));
        let question = Question::Anchors(
            work.scenario.present_target(),
            self.state().target.anchor_plans.iter().cloned().chain(known).collect(),
            Settings::for_a_baseline(network, occasion),
        );
        self.wait_for(question, occasion)
    }

    fn wait_for(&mut self, question: Question, occasion: Occasion) -> Vec<Effect> {
        self.tracker.search_again();
        self.phase = Phase::Fitting(occasion);
        vec![Effect::Halt, Effect::Ask(question)]
    }

    fn solve(&mut self, editor: &Editor, occasion: Occasion) -> Vec<Effect> {
        self.tracker.search_again();
        let Some(network) = self.tracker.network() else { return Vec::new() };
        let is_for_a_drag = editor.is_dragging();

        let settings =
            Settings::for_the_page(network, if is_for_a_drag { Occasion::Dragging } else { occasion });
        // A proof at rest starts from scratch, so that the plan does not depend on the way there.
        let state = self.state();
        let is_of_another_plant =
            |before: &Shown| !before.network.plant.is_same_but_for_target(&network.plant);
        let holds_still = network.plant.has_calendar()
            && !is_for_a_drag
            && occasion == Occasion::AtRest
            && state.before.as_ref().is_some_and(is_of_another_plant);
        let anchors =
            self.tracker.front.anchors.as_ref().filter(|_| network.plant.order.co2_target_kg.is_some());
        let at_the_target =
            state.current().zip(anchors).map(|(shown, anchors)| (shown.plan.lots().clone(), anchors.settled));
        // What is on show under a new target comes from the front, and has none of the lots that are to stay.
        let follows = anchors.is_some() && !state.is_carried && (holds_still || network.frozen_periods > 0);
        // Not the plan for a half-typed number.
        let before = (state.before.as_ref().filter(|_| follows))
            .or(state.current())
            .or(state.before.as_ref().filter(|_| holds_still))
            .or(state.shown.as_ref());
        let before = before.filter(|_| is_for_a_drag || !Engine::of(network).ends_by_proof());
        let start = before.and_then(|before| carried_over(before, network, editor.work().closed_periods));
        let solve = Solve {
            settings,
            is_for_a_drag,
            is_longer: occasion == Occasion::SearchingLonger,
            start,
            holds_still,
            at_the_target,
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
        let (front, lots) = (&self.tracker.front, || shown.plan.lots().clone());
        let anchors = front.anchors.as_ref().filter(|_| shown.network.plant.order.co2_target_kg.is_some());
        let price = anchors
            .filter(|_| self.state().cheapest_under_the_target().is_none())
            .map(|_| Question::Cheapest(lots()));
        let between = anchors.filter(|_| !front.is_filled_in).cloned().map(Question::PlansBetween);
        [Some(Question::ChanceOfFilling(lots())), reach, price, between]
            .into_iter()
            .flatten()
            .map(Effect::Ask)
            .collect()
    }

    fn take_anchors(&mut self, editor: &mut Editor, anchors: Option<Anchors>) -> Vec<Effect> {
        let Phase::Fitting(occasion) = self.phase else { return Vec::new() };
        self.tracker.take_anchors(anchors);
        let remark = self.complete(editor);
        self.tracker.review(editor.work());
        self.tracker.admit_from_the_front();
        self.anchor_and_solve(editor, occasion).into_iter().chain(remark).collect()
    }

    fn take_extremes(&mut self, editor: &mut Editor, extremes: Option<Extremes>) -> Vec<Effect> {
        self.tracker.state.extremes = extremes;
        extremes.iter().for_each(|extremes| editor.fit_left_out(extremes));
        let is_new = self.tracker.review(editor.work());
        match self.phase {
            // Also with no plan to fit the curves to, since the solve may prove that there is none.
            Phase::Fitting(occasion) => self.anchor_and_solve(editor, occasion),
            _ if is_new => self.solve(editor, Occasion::AtRest),
            _ => Vec::new(),
        }
    }
}
