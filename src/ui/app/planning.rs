//! Keeps the plan in step with the work, by asking the planner whenever the question changes.

use crate::editor::Editor;
use crate::editor::calendar::moves;
use crate::editor::state::{PlanState, Verdict};
use crate::editor::tracker::Tracker;
use crate::plan::NamedPlan;
use crate::solver::Settings;
use crate::ui::browser;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst::{self, Pending};
use crate::ui::workers::remote::{News, Remote};
use crate::worker::analyst::{Job, Reply as Advice};
use crate::worker::planner::{Reply, Solve};
use gloo::timers::callback::{Interval, Timeout};
use std::rc::Rc;
use web_time::Instant;
use yew::Callback;

const SOLVING: u32 = 0;
const AT_REST: Settings = Settings { gap: 1e-4, seconds: 30.0 };
const LONGER: Settings = Settings { seconds: 600.0, ..AT_REST };
const WHILE_DRAGGING: Settings = Settings { gap: 9e-4, ..AT_REST };
/// "12" on the way to "1200" is not a question worth answering.
const TYPING_PAUSE_MS: u32 = 200;
/// What the plan itself does not need waits this long, so that it delays neither the first plan nor a next drag.
const IDLE_MS: u32 = 500;

#[derive(Clone)]
pub enum Event {
    Solve,
    SolveLonger,
    Stop,
    Tick,
    Idle,
    Solving(News<Reply>),
    Advising(News<Advice>),
}

pub struct Planning {
    onevent: Callback<Event>,
    tracker: Tracker,
    remote: Remote<Solve>,
    /// The latest solve was a quick one, for a drag.
    is_rough: bool,
    /// The solve waits for the extremes, to fit the curves that the scenario leaves out.
    is_fitting: bool,
    is_kept_for_offline: bool,
    /// The analyst's jobs for the present question.
    pending: Vec<Pending>,
    waiting: Option<Timeout>,
    clock: Option<(Instant, Interval)>,
}

impl Planning {
    pub fn new(onevent: Callback<Event>) -> Self {
        Self {
            onevent,
            tracker: Tracker::default(),
            remote: Remote::default(),
            is_rough: false,
            is_fitting: false,
            is_kept_for_offline: false,
            pending: Vec::new(),
            waiting: None,
            clock: None,
        }
    }

    pub fn state(&self) -> &PlanState {
        &self.tracker.state
    }

    /// How long the search has run, once that is long enough to show.
    pub fn seconds(&self) -> Option<u32> {
        let (started, _) = self.clock.as_ref().filter(|_| self.state().verdict == Verdict::Searching)?;
        Some(started.elapsed().as_secs() as u32).filter(|&seconds| seconds > 0)
    }

    /// For another scenario, of which the old plan says nothing.
    pub fn start_over(&mut self, editor: &mut Editor, carried: Option<&NamedPlan>) {
        self.halt();
        self.tracker = Tracker::default();
        self.follow(editor, false);
        if let Some(Err(cause)) = carried.map(|plan| self.tracker.carry(plan)) {
            Notice::problem(format!(
                "The plan that came with this scenario fails the check, and is set aside. {cause}"
            ))
            .show();
        }
    }

    pub fn follow(&mut self, editor: &mut Editor, is_new_step: bool) {
        if is_new_step {
            self.tracker.note_before();
        }
        if let Some(extremes) = self.tracker.extremes_of(&editor.work().scenario.plant) {
            editor.fit_left_out(extremes);
        }
        let is_new = self.tracker.review(editor.work());
        if !self.tracker.has_question() {
            self.halt();
        } else if is_new && editor.typed().is_some() {
            self.halt();
            self.wait(TYPING_PAUSE_MS, Event::Solve);
        } else if is_new || (self.is_rough && !editor.is_dragging()) {
            self.fit_and_solve(editor, if editor.is_dragging() { WHILE_DRAGGING } else { AT_REST });
        }
    }

    fn wait(&mut self, milliseconds: u32, event: Event) {
        let onevent = self.onevent.clone();
        self.waiting = Some(Timeout::new(milliseconds, move || onevent.emit(event)));
    }

    fn halt(&mut self) {
        self.remote.stop(SOLVING);
        self.pending.clear();
        (self.waiting, self.clock, self.is_rough, self.is_fitting) = (None, None, false, false);
    }

    fn fit_and_solve(&mut self, editor: &Editor, settings: Settings) {
        if editor.work().leaves_a_curve_out() && self.state().extremes.is_none() {
            self.halt();
            self.start_clock();
            self.is_fitting = true;
            self.consult(editor, Job::Extremes);
        } else {
            self.solve(editor, settings);
        }
    }

    fn start_clock(&mut self) {
        let onevent = self.onevent.clone();
        self.clock = Some((Instant::now(), Interval::new(500, move || onevent.emit(Event::Tick))));
        self.tracker.search_again();
    }

    fn solve(&mut self, editor: &Editor, settings: Settings) {
        self.pending.clear();
        (self.waiting, self.is_rough, self.is_fitting) = (None, editor.is_dragging(), false);
        self.start_clock();
        let Some(network) = self.tracker.network() else { return };
        let job = if network.is_single_order() {
            let start =
                self.state().current().filter(|_| self.is_rough).map(|shown| shown.plan.lots().clone());
            Solve { settings, is_for_a_drag: self.is_rough, start }
        } else {
            let before = self
                .state()
                .shown
                .as_ref()
                .filter(|shown| shown.network.has_calendar() == network.has_calendar());
            let start =
                before.map(|before| moves::carried_over(before, network, editor.work().closed_periods));
            let settings = if settings == LONGER { settings } else { Settings::for_a_calendar(network) };
            Solve { settings, is_for_a_drag: self.is_rough, start }
        };
        self.remote.ask(SOLVING, &editor.work().scenario, job, self.onevent.reform(Event::Solving));
    }

    pub fn handle(&mut self, event: Event, editor: &mut Editor) {
        match event {
            Event::Solve => self.fit_and_solve(editor, AT_REST),
            Event::SolveLonger => {
                self.tracker.release_carried();
                self.fit_and_solve(editor, LONGER);
            }
            Event::Stop => {
                self.halt();
                self.tracker.stop();
                self.wait(IDLE_MS, Event::Idle);
            }
            Event::Tick => {}
            Event::Idle => self.assess(editor),
            Event::Solving(News::Reply(reply, is_latest)) => self.take(reply, is_latest),
            Event::Solving(News::Ended) => {
                self.clock = None;
                if self.state().verdict == Verdict::NoPlan(None) {
                    self.consult(editor, Job::Explain);
                }
                if !self.is_rough {
                    self.wait(IDLE_MS, Event::Idle);
                }
            }
            Event::Advising(News::Reply(advice, _)) => self.take_advice(advice, editor),
            // The plan stands without the figures that were to go beside it.
            Event::Advising(News::Failed) if !self.is_fitting && self.state().current().is_some() => {}
            Event::Solving(News::Failed) | Event::Advising(News::Failed) => {
                self.halt();
                self.tracker.stop();
                Notice::problem(analyst::UNAVAILABLE).show();
            }
            Event::Advising(News::Ended) => {}
        }
    }

    /// Asks for what is shown beside a plan at rest: its chance of filling the order, and the plant's reach.
    fn assess(&mut self, editor: &Editor) {
        if !std::mem::replace(&mut self.is_kept_for_offline, true) {
            browser::keep_for_offline();
        }
        let Some(plan) = self.state().current().map(|shown| Rc::clone(&shown.plan)) else { return };
        self.consult(editor, Job::Chance(plan.lots().clone()));
        if self.state().extremes.is_none() {
            self.consult(editor, Job::Extremes);
        }
    }

    fn consult(&mut self, editor: &Editor, job: Job) {
        self.pending.push(analyst::ask(&editor.work().scenario, job, self.onevent.reform(Event::Advising)));
    }

    fn take_advice(&mut self, advice: Advice, editor: &mut Editor) {
        let state = &mut self.tracker.state;
        match advice {
            Advice::Reasons(reasons) => state.verdict = Verdict::NoPlan(Some(reasons)),
            Advice::Chance(chance) => state.chance = Some(chance),
            Advice::Extremes(extremes) => {
                state.extremes = extremes;
                if extremes.is_some() {
                    self.follow(editor, false);
                }
                // The curves are as they were, or there is no plan to fit them to, which the solve will prove.
                if self.is_fitting {
                    self.solve(editor, AT_REST);
                }
            }
            _ => {}
        }
    }

    fn take(&mut self, reply: Reply, is_latest: bool) {
        match reply {
            Reply::SoFar(found) | Reply::Final(found) if !is_latest => self.tracker.take_stale(found),
            // A rough proof is not the last word, and saying so at each move would only flicker.
            Reply::Final(found) if self.is_rough && found.plan.is_some() => self.tracker.take_so_far(found),
            Reply::SoFar(found) => self.tracker.take_so_far(found),
            Reply::Final(found) => self.tracker.take_final(found),
        }
    }
}
