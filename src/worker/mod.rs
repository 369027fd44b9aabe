//! What runs off the page's thread, and the messages to and from it. They travel as JSON text.

pub mod analyst;
mod planner;
mod serve;

use crate::editor::planning::Solve;
use crate::fuzzy::Goals;
use crate::network::Network;
use crate::scenario::{Plant, Scenario};
use crate::solver::{Settled, WarmStart};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use web_time::Instant;

/// The first message of a worker, once it can take requests.
pub const READY: &str = "ready";
/// Its first answer to each request, which shows that no job has stopped pausing.
pub const HEARD: &str = "heard";

pub fn run_analyst() {
    serve::serve(|job: analyst::Job, context| Box::pin(job.run(context)));
}

pub fn run_order_planner() {
    serve::serve(|solve: Solve, context| {
        Box::pin(solve.run(context, async |solver, watch| solver.solve_a_single_order(watch).await))
    });
}

pub fn run_calendar_planner() {
    serve::serve(|solve: Solve, context| {
        Box::pin(solve.run(context, async |solver, watch| solver.solve_watched(watch).await))
    });
}

/// Jobs on different lanes take turns. A request replaces whatever its own lane is doing.
#[derive(Serialize, Deserialize)]
pub struct Request<J> {
    pub id: u32,
    pub lane: u32,
    /// Absent if it is the plant of the previous request.
    pub plant: Option<Arc<Plant>>,
    pub goals: Goals,
    /// Absent to stop the lane.
    pub job: Option<J>,
}

#[derive(Serialize, Deserialize)]
pub struct Reply<R> {
    pub id: u32,
    pub lane: u32,
    /// Absent when the job has ended.
    pub body: Option<R>,
}

pub trait Job: Serialize + DeserializeOwned + Clone + 'static {
    type Reply: Serialize + DeserializeOwned + 'static;

    /// The binary that runs it for this plant, unless that is the page's own.
    fn binary(plant: &Plant) -> Option<&'static str>;
}

/// What a job works with.
pub struct JobContext<R> {
    pub scenario: Scenario,
    /// Absent if the scenario has mistakes.
    pub network: Option<Rc<Network>>,
    /// These two are shared by the jobs for one plant.
    pub warm_start: Rc<Cell<Option<WarmStart>>>,
    pub settled: Rc<Cell<Option<Settled>>>,
    pub send: Box<dyn Fn(R)>,
    /// Until then, a newer request waits for this job.
    pub hold: Rc<Cell<Option<Instant>>>,
}
