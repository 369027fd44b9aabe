//! The page's end of a worker. One that dies, or does not heed a stop, is started again and is asked again for
//! what it was doing.

use crate::scenario::{Plant, Scenario};
use crate::worker::{HEARD, Job, READY, Reply, Request};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use gloo::utils::{document, document_element};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};
use yew::Callback;

/// A job that has killed this many workers would kill the next one too.
const MOST_ATTEMPTS: u32 = 3;
/// A worker that takes longer to hear that a job is no longer wanted is stuck in it.
const PATIENCE_MS: u32 = 3000;

#[derive(Clone)]
pub enum News<R> {
    /// A reply, and whether it is to the lane's latest request.
    Reply(R, bool),
    Ended,
    Failed,
}

struct Assignment<J: Job> {
    id: u32,
    scenario: Scenario,
    /// Absent once it has ended.
    job: Option<J>,
    attempts: u32,
    listener: Callback<News<J::Reply>>,
}

struct Connection {
    worker: Worker,
    binary: Option<&'static str>,
    is_ready: bool,
    plant_sent: Option<Arc<Plant>>,
    unheard_requests: usize,
    /// It runs while a request that ends a job has not been heard.
    patience: Option<Timeout>,
    _listeners: [EventListener; 2],
}

struct State<J: Job> {
    connection: Option<Connection>,
    assignments: BTreeMap<u32, Assignment<J>>,
    last_id: u32,
}

pub struct Remote<J: Job>(Rc<RefCell<State<J>>>);

impl<J: Job> Default for Remote<J> {
    fn default() -> Self {
        Self(Rc::new(RefCell::new(State { connection: None, assignments: BTreeMap::new(), last_id: 0 })))
    }
}

impl<J: Job> Remote<J> {
    /// Replaces the lane's job. The worker is loaded on first use.
    pub fn ask(&self, lane: u32, scenario: &Scenario, job: J, listener: Callback<News<J::Reply>>) {
        let state = &mut *self.0.borrow_mut();
        state.last_id += 1;
        let assignment = Assignment {
            id: state.last_id,
            scenario: scenario.clone(),
            job: Some(job),
            attempts: 1,
            listener,
        };
        let binary = J::binary(&scenario.plant);
        state.connection.take_if(|connection| connection.binary != binary);
        state
            .connection
            .get_or_insert_with(|| Connection::open(binary, Rc::downgrade(&self.0)))
            .post(lane, &assignment);
        if state.assignments.insert(lane, assignment).is_some_and(|replaced| replaced.job.is_some()) {
            self.insist(state);
        }
    }

    pub fn stop(&self, lane: u32) {
        let state = &mut *self.0.borrow_mut();
        if let (Some(assignment), Some(connection)) = (
            state.assignments.remove(&lane).filter(|assignment| assignment.job.is_some()),
            &mut state.connection,
        ) {
            connection.post(lane, &Assignment { job: None, ..assignment });
            self.insist(state);
        }
    }

    fn insist(&self, state: &mut State<J>) {
        let Some(connection) = state.connection.as_mut().filter(|connection| connection.is_ready) else {
            return;
        };
        let weak = Rc::downgrade(&self.0);
        let replace_worker = move || {
            if let Some(state) = weak.upgrade() {
                Remote(state).reconnect();
            }
        };
        connection.patience.get_or_insert_with(|| Timeout::new(PATIENCE_MS, replace_worker));
    }

    /// Ends the worker, and starts another if any job is left.
    fn reconnect(&self) {
        let state = &mut *self.0.borrow_mut();
        state.assignments.retain(|_, assignment| assignment.job.is_some());
        let binary =
            state.assignments.values().next().map(|assignment| J::binary(&assignment.scenario.plant));
        state.connection = binary.map(|binary| Connection::open(binary, Rc::downgrade(&self.0)));
    }

    fn receive(&self, text: &str) {
        let mut state = self.0.borrow_mut();
        let State { connection: Some(connection), assignments, .. } = &mut *state else { return };
        if text == READY {
            connection.is_ready = true;
            return assignments.iter().for_each(|(lane, assignment)| connection.post(*lane, assignment));
        }
        if text == HEARD {
            connection.unheard_requests -= 1;
            connection.patience.take_if(|_| connection.unheard_requests == 0);
            return;
        }
        let Ok(Reply { id, lane, body }) = serde_json::from_str::<Reply<J::Reply>>(text) else {
            drop(state);
            return self.restart();
        };
        let Some(assignment) = assignments.get_mut(&lane) else { return };
        let news = match body {
            Some(body) => News::Reply(body, id == assignment.id),
            None if id == assignment.id && assignment.job.take().is_some() => News::Ended,
            None => return,
        };
        let listener = assignment.listener.clone();
        drop(state);
        listener.emit(news);
    }

    /// After the worker has died, or has sent what cannot be read.
    fn restart(&self) {
        let mut state = self.0.borrow_mut();
        let mut given_up = Vec::new();
        state.assignments.retain(|_, assignment| {
            assignment.attempts += 1;
            if assignment.job.is_some() && assignment.attempts > MOST_ATTEMPTS {
                given_up.push(assignment.listener.clone());
            }
            assignment.job.is_some() && assignment.attempts <= MOST_ATTEMPTS
        });
        drop(state);
        self.reconnect();
        given_up.iter().for_each(|listener| listener.emit(News::Failed));
    }
}

/// Of a file whose name holds the build's checksum. See scripts/lib/stamp.sh.
fn address(file: &str) -> String {
    format!("./{}-{file}", document_element().get_attribute("data-build").unwrap_or_default())
}

fn start_worker(binary: Option<&str>) -> Worker {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let worker = Worker::new_with_options(&address("worker.js"), &options).unwrap_throw();
    let own_script = || document().query_selector("link[rel=modulepreload]").ok()??.get_attribute("href");
    let (script, wasm) = match binary {
        Some(name) => (address(&format!("{name}.js")), address(&format!("{name}_bg.wasm")).into()),
        None => (own_script().unwrap_throw(), wasm_bindgen::module()),
    };
    worker.post_message(&js_sys::Array::of2(&script.into(), &wasm)).unwrap_throw();
    worker
}

impl Connection {
    fn open<J: Job>(binary: Option<&'static str>, state: Weak<RefCell<State<J>>>) -> Self {
        let worker = start_worker(binary);
        let for_error = state.clone();
        let on_message = EventListener::new(&worker, "message", move |event| {
            if let (Some(state), Some(text)) =
                (state.upgrade(), event.unchecked_ref::<MessageEvent>().data().as_string())
            {
                Remote(state).receive(&text);
            }
        });
        let on_error = EventListener::new(&worker, "error", move |_| {
            for_error.upgrade().into_iter().for_each(|state| Remote(state).restart())
        });
        Self {
            worker,
            binary,
            is_ready: false,
            plant_sent: None,
            unheard_requests: 0,
            patience: None,
            _listeners: [on_message, on_error],
        }
    }

    fn post<J: Job>(&mut self, lane: u32, assignment: &Assignment<J>) {
        if !self.is_ready {
            return;
        }
        let plant = &assignment.scenario.plant;
        let is_new = assignment.job.is_some()
            && !self.plant_sent.as_ref().is_some_and(|sent| Arc::ptr_eq(sent, plant));
        if is_new {
            self.plant_sent = Some(plant.clone());
        }
        let request = Request {
            id: assignment.id,
            lane,
            plant: is_new.then(|| plant.clone()),
            goals: assignment.scenario.goals.clone(),
            job: assignment.job.as_ref(),
        };
        self.unheard_requests += 1;
        self.worker.post_message(&serde_json::to_string(&request).unwrap_throw().into()).unwrap_throw();
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
