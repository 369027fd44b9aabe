//! Carries out the effects of planning, with the two workers and the browser's timers.

use crate::editor::planning::{Effect, Event, Pause, Question, Solve};
use crate::scenario::Scenario;
use crate::ui::browser;
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst::{self, Pending};
use crate::ui::workers::remote::{News, Remote};
use crate::worker::analyst::{Job, Reply};
use gloo::timers::callback::Timeout;
use std::rc::Rc;
use yew::Callback;

const LANE: u32 = 0;

/// An event, with the round of work that it comes from.
pub struct Reported(u32, Event);

#[derive(Default)]
pub struct Planner {
    onreport: Callback<Reported>,
    /// Each solve and each halt begins a new one. Yew may hold a message back past that.
    round: u32,
    remote: Remote<Solve>,
    questions: Vec<Pending>,
    pause: Option<Timeout>,
    is_kept_for_offline: bool,
}

impl Planner {
    pub fn new(onreport: Callback<Reported>) -> Self {
        Self { onreport, ..Self::default() }
    }

    pub fn receive(&self, Reported(round, event): Reported) -> Option<Event> {
        if round == self.round { Some(event) } else { event.outdated() }
    }

    fn onevent(&self) -> Callback<Event> {
        let round = self.round;
        self.onreport.reform(move |event| Reported(round, event))
    }

    pub fn carry_out(&mut self, effects: Vec<Effect>, scenario: &Scenario) {
        for effect in effects {
            match effect {
                Effect::Solve(solve) => {
                    self.forget_all_but_the_solve();
                    self.solve(solve, scenario);
                }
                Effect::Halt => {
                    self.forget_all_but_the_solve();
                    self.remote.stop(LANE);
                }
                Effect::Ask(question) => self.ask(question, scenario),
                Effect::Wait(pause) => self.wait(pause),
                Effect::SayWorkerFailed => Notice::problem(analyst::UNAVAILABLE).show(),
                Effect::SayUsualRuleIsNoBaseline(cause) => Notice::problem(format!(
                    "The usual rule gives no valid plan here, so the baseline is the cheapest plan. {cause}"
                ))
                .show(),
                Effect::SayPlanIsSetAside(cause) => Notice::problem(format!(
                    "The plan that came with this scenario fails the check, and is set aside. {cause}"
                ))
                .show(),
            }
        }
    }

    /// Not before the first plan, which its downloads would delay.
    pub fn keep_for_offline(&mut self) {
        if !std::mem::replace(&mut self.is_kept_for_offline, true) {
            browser::keep_for_offline();
        }
    }

    fn forget_all_but_the_solve(&mut self) {
        self.round += 1;
        self.questions.clear();
        self.pause = None;
    }

    fn solve(&self, solve: Solve, scenario: &Scenario) {
        let listener = self.onevent().filter_reform(|news| match news {
            News::Reply(progress, true) => Some(Event::Progress(progress)),
            News::Reply(progress, false) => Some(Event::StaleProgress(progress)),
            News::Failed => Some(Event::PlannerFailed),
            News::Ended => None,
        });
        self.remote.ask(LANE, scenario, solve, (move |news| _ = listener.emit(news)).into());
    }

    fn ask(&mut self, question: Question, scenario: &Scenario) {
        let job = match question {
            Question::Extremes => Job::Extremes,
            Question::WhyNoPlan => Job::Explain,
            Question::ChanceOfFilling(plan) => Job::Chance(plan),
            Question::Anchors(target, known, settings) => Job::Anchors(target, known, settings),
            Question::PlansBetween(anchors) => Job::PlansBetween(Box::new(Rc::unwrap_or_clone(anchors))),
            Question::Cheapest(plan) => Job::Cheapest(plan),
        };
        let listener = self.onevent().filter_reform(|news| match news {
            News::Reply(Reply::Extremes(extremes), _) => Some(Event::Extremes(extremes)),
            News::Reply(Reply::Anchors(anchors), _) => Some(Event::Anchors(anchors)),
            News::Reply(Reply::PlanBetween(point), _) => Some(Event::PlanBetween(point)),
            News::Reply(Reply::Cheapest(cheapest), _) => Some(Event::Cheapest(cheapest)),
            News::Reply(Reply::Reasons(reasons), _) => Some(Event::Reasons(reasons)),
            News::Reply(Reply::Chance(chance), _) => Some(Event::Chance(chance)),
            News::Failed => Some(Event::AnalystFailed),
            News::Reply(..) | News::Ended => None,
        });
        self.questions.push(analyst::ask(scenario, job, (move |news| _ = listener.emit(news)).into()));
    }

    fn wait(&mut self, pause: Pause) {
        let milliseconds = match pause {
            Pause::InTyping => 200,
            Pause::AfterAPlan => 500,
        };
        let onevent = self.onevent();
        self.pause = Some(Timeout::new(milliseconds, move || onevent.emit(Event::Paused(pause))));
    }
}
