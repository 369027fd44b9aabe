//! Keeps the board in step with the work, by asking the planner whenever the question changes.

use super::Send;
use super::app::Msg;
use crate::editor::board::{Board, Outlook, Verdict};
use crate::editor::{Action, Editor};
use crate::solver::Settings;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst::{self, Pending};
use crate::ui::workers::remote::{News, Remote};
use crate::worker::analyst::{Job, Reply as Advice};
use crate::worker::planner::{Drag, Reply, Solve};
use gloo::timers::callback::{Interval, Timeout};
use web_time::Instant;

const SOLVING: u32 = 0;
const AT_REST: Settings = Settings { gap: 1e-4, seconds: 30.0 };
const LONGER: Settings = Settings { seconds: 600.0, ..AT_REST };
const WHILE_DRAGGING: Settings = Settings { gap: 9e-4, ..AT_REST };
/// "12" on the way to "1200" is not a question worth answering.
const TYPING_PAUSE_MS: u32 = 200;
const OFFLINE_DELAY_MS: u32 = 500;

#[derive(Clone)]
pub enum Event {
    Solve,
    SolveLonger,
    Stop,
    Fit,
    Tick,
    Solving(News<Reply>),
    Advising(News<Advice>),
}

impl From<Event> for Msg {
    fn from(event: Event) -> Self {
        Msg::Planning(event)
    }
}

pub struct Planning {
    send: Send,
    board: Board,
    remote: Remote<Solve>,
    /// The latest solve was a quick one, for a drag.
    is_rough: bool,
    pub is_fitting: bool,
    is_kept_for_offline: bool,
    /// The analyst, fitting curves or explaining why there is no plan.
    pending: Option<Pending>,
    waiting: Option<Timeout>,
    clock: Option<(Instant, Interval)>,
}

impl Planning {
    pub fn new(send: Send) -> Self {
        Self {
            send,
            board: Board::default(),
            remote: Remote::default(),
            is_rough: false,
            is_fitting: false,
            is_kept_for_offline: false,
            pending: None,
            waiting: None,
            clock: None,
        }
    }

    pub fn outlook(&self) -> &Outlook {
        &self.board.outlook
    }

    /// How long the search has run, once that is long enough to show.
    pub fn seconds(&self) -> Option<u32> {
        let (started, _) = self.clock.as_ref().filter(|_| self.outlook().verdict == Verdict::Searching)?;
        Some(started.elapsed().as_secs() as u32).filter(|&seconds| seconds > 0)
    }

    /// For another scenario, of which the old plan says nothing.
    pub fn start_over(&mut self, editor: &Editor) {
        self.board = Board::default();
        self.follow(editor, false);
    }

    pub fn follow(&mut self, editor: &Editor, is_typing: bool) {
        let is_new = self.board.review(editor.work());
        if is_new || !self.board.has_question() {
            (self.pending, self.is_fitting) = (None, false);
        }
        if !self.board.has_question() {
            self.halt();
        } else if is_new && is_typing {
            self.halt();
            let solve = self.send.on(Event::Solve);
            self.waiting = Some(Timeout::new(TYPING_PAUSE_MS, move || solve.emit(())));
        } else if is_new || (self.is_rough && !editor.is_dragging()) {
            self.solve(editor, if editor.is_dragging() { WHILE_DRAGGING } else { AT_REST });
        }
    }

    fn halt(&mut self) {
        self.remote.stop(SOLVING);
        (self.waiting, self.clock, self.is_rough) = (None, None, false);
    }

    fn solve(&mut self, editor: &Editor, settings: Settings) {
        let tick = self.send.on(Event::Tick);
        (self.waiting, self.is_rough) = (None, editor.is_dragging());
        self.clock = Some((Instant::now(), Interval::new(500, move || tick.emit(()))));
        self.board.search_again();
        let start = || self.outlook().current().map(|shown| shown.plan.lots().clone());
        let job = Solve { settings, drag: self.is_rough.then(|| Drag { start: start() }) };
        self.remote.ask(SOLVING, &editor.work().scenario, job, self.send.with(Event::Solving));
    }

    /// Returns what the app is to do next, if anything.
    pub fn handle(&mut self, event: Event, editor: &Editor) -> Option<Msg> {
        match event {
            Event::Solve => self.solve(editor, AT_REST),
            Event::SolveLonger => self.solve(editor, LONGER),
            Event::Stop => {
                self.halt();
                self.board.stop();
            }
            Event::Fit => {
                self.is_fitting = true;
                self.consult(editor, Job::Extremes);
            }
            Event::Solving(News::Reply(reply, is_latest)) => self.take(reply, is_latest),
            Event::Solving(News::Ended) => {
                self.clock = None;
                // Only now, so that the downloads for working offline never delay the first plan.
                if !std::mem::replace(&mut self.is_kept_for_offline, true) {
                    Timeout::new(OFFLINE_DELAY_MS, super::browser::keep_for_offline).forget();
                }
                if self.outlook().verdict == Verdict::NoPlan(None) {
                    self.consult(editor, Job::Explain);
                }
            }
            Event::Advising(News::Reply(Advice::Reasons(reasons), _)) => self.board.take_reasons(reasons),
            Event::Advising(News::Reply(Advice::Extremes(extremes), _)) => {
                let goals = extremes
                    .map(|extremes| crate::analysis::payoff::fit(&editor.work().scenario.goals, &extremes));
                let no_plan =
                    || Msg::Tell(Notice::problem("No plan was found in time to fit the curves to."));
                return Some(goals.map_or_else(no_plan, |goals| Action::SetGoals(goals).into()));
            }
            Event::Solving(News::Failed) | Event::Advising(News::Failed) => {
                (self.clock, self.is_fitting) = (None, false);
                self.board.stop();
                return Some(Msg::Tell(Notice::problem(analyst::UNAVAILABLE)));
            }
            Event::Advising(_) => self.is_fitting = false,
            Event::Tick => {}
        }
        None
    }

    fn consult(&mut self, editor: &Editor, job: Job) {
        self.pending = Some(analyst::ask(&editor.work().scenario, job, self.send.with(Event::Advising)));
    }

    fn take(&mut self, reply: Reply, is_latest: bool) {
        match reply {
            Reply::SoFar(found) | Reply::Final(found) if !is_latest => self.board.take_stale(found),
            // A rough proof is not the last word, and saying so at each move would only flicker.
            Reply::Final(found) if self.is_rough && found.plan.is_some() => self.board.take_so_far(found),
            Reply::SoFar(found) => self.board.take_so_far(found),
            Reply::Final(found) => self.board.take_final(found),
        }
    }
}
