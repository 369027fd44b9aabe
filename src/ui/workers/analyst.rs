//! The one analyst that all parts of the page share, each on a lane of its own.

use super::remote::{News, Remote};
use crate::scenario::Scenario;
use crate::worker::analyst::{Job, Reply};
use std::cell::Cell;
use yew::Callback;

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
    let (sender, receiver) = yew::platform::pinned::oneshot::channel();
    let sender = Cell::new(Some(sender));
    let listener = move |news| {
        let reply = if let News::Reply(reply, _) = news { Some(reply) } else { None };
        if let Some(sender) = sender.take() {
            let _ = sender.send(reply);
        }
    };
    let _pending = ask(scenario, job, listener.into());
    receiver.await.ok().flatten()
}
