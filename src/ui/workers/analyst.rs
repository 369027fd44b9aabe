//! The one analyst that all parts of the page share, each on a lane of its own.

use super::remote::{News, Remote};
use crate::editor::Work;
use crate::scenario::Scenario;
use crate::ui::shared::Shared;
use crate::worker::analyst::{Job, Reply};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use yew::prelude::*;

pub const UNAVAILABLE: &str =
    "This part of Relot could not run. Your work is safe. Check the connection, and reload the page.";

thread_local! {
    static REMOTE: Remote<Job> = Remote::default();
    static LAST_LANE: Cell<u32> = const { Cell::new(0) };
}

/// A job under way. Dropping it stops the job.
pub struct Pending(u32);

pub fn ask(scenario: &Scenario, job: Job, listener: Callback<News<Reply>>) -> Pending {
    let lane = LAST_LANE.replace(LAST_LANE.get() + 1);
    REMOTE.with(|remote| remote.ask(lane, scenario, job, listener));
    Pending(lane)
}

impl Drop for Pending {
    fn drop(&mut self) {
        REMOTE.with(|remote| remote.stop(self.0));
    }
}

/// Runs a job that has one reply.
pub async fn fetch(scenario: &Scenario, job: Job) -> Option<Reply> {
    fetch_showing(scenario, job, |_| {}).await
}

/// The same for one that says what it is doing.
pub async fn fetch_showing(
    scenario: &Scenario,
    job: Job,
    onprogress: impl Fn(String) + 'static,
) -> Option<Reply> {
    let (sender, receiver) = yew::platform::pinned::oneshot::channel();
    let sender = Cell::new(Some(sender));
    let listener = move |news| {
        let reply = match news {
            News::Reply(Reply::Progress(step), _) => return onprogress(step),
            News::Reply(reply, _) => Some(reply),
            _ => None,
        };
        if let Some(sender) = sender.take() {
            let _ = sender.send(reply);
        }
    };
    let _pending = ask(scenario, job, listener.into());
    receiver.await.ok().flatten()
}

/// A job under way, with the work that it is about.
type Asked = (Shared<Work>, Pending);

/// A job with one reply that a button starts. An edit stops it, since its answer would no longer hold.
pub struct ButtonJob {
    work: Shared<Work>,
    pending: Rc<RefCell<Option<Asked>>>,
    redraw: UseForceUpdateHandle,
}

#[hook]
pub fn use_job(work: &Shared<Work>) -> ButtonJob {
    let pending = use_mut_ref(|| None::<Asked>);
    pending.borrow_mut().take_if(|(asked_of, _)| asked_of != work);
    ButtonJob { work: work.clone(), pending, redraw: use_force_update() }
}

impl ButtonJob {
    pub fn is_running(&self) -> bool {
        self.pending.borrow().is_some()
    }

    /// `onreply` gets nothing if the analyst could not run.
    pub fn start(&self, job: Job, onreply: Callback<Option<Reply>>) {
        let (pending, redraw) = (Rc::downgrade(&self.pending), self.redraw.clone());
        let listener = move |news| {
            if pending.upgrade().and_then(|pending| pending.take()).is_some() {
                onreply.emit(if let News::Reply(reply, _) = news { Some(reply) } else { None });
                redraw.force_update();
            }
        };
        self.pending.replace(Some((self.work.clone(), ask(&self.work.scenario, job, listener.into()))));
        self.redraw.force_update();
    }
}
