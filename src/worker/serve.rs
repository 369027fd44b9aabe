//! A worker's loop. Jobs run in short slices, and requests are read between them.

use super::{HEARD, Job, JobContext, READY, Reply, Request};
use crate::network::Network;
use crate::scenario::{Plant, Scenario, check_curves};
use crate::solver::{Settled, WarmStart};
use crate::task;
use gloo::events::EventListener;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};
use web_time::Instant;

const SLICE: Duration = Duration::from_millis(4);

type Task = Pin<Box<dyn Future<Output = ()>>>;
type Start<J> = fn(J, JobContext<<J as Job>::Reply>) -> Task;

struct Running {
    work: Task,
    hold: Rc<Cell<Option<Instant>>>,
}

struct Lane {
    running: Option<Running>,
    next: Option<Running>,
}

#[derive(Default)]
struct Lanes {
    lanes: BTreeMap<u32, Lane>,
    plant: Arc<Plant>,
    network: Option<Rc<Network>>,
    warm_start: Rc<Cell<Option<WarmStart>>>,
    settled: Rc<Cell<Option<Settled>>>,
}

pub fn serve<J: Job>(start: Start<J>) {
    let lanes = Rc::new(RefCell::new(Lanes::default()));
    // A message to itself yields to requests without the 4 ms that a timer would wait.
    let channel = MessageChannel::new().unwrap_throw();
    let is_awake = Rc::new(Cell::new(false));
    let wake = {
        let (port, is_awake) = (channel.port2(), is_awake.clone());
        move || {
            if !is_awake.replace(true) {
                port.post_message(&JsValue::NULL).unwrap_throw();
            }
        }
    };
    let on_request = {
        let (lanes, wake) = (lanes.clone(), wake.clone());
        move |event: &web_sys::Event| {
            post(HEARD);
            let text = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_throw();
            lanes.borrow_mut().accept(serde_json::from_str(&text).unwrap_throw(), start);
            wake();
        }
    };
    let on_wake = move |_: &web_sys::Event| {
        is_awake.set(false);
        if lanes.borrow_mut().run_a_slice() {
            wake();
        }
    };
    EventListener::new(&scope(), "message", on_request).forget();
    EventListener::new(&channel.port1(), "message", on_wake).forget();
    channel.port1().start();
    post(READY);
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(text: &str) {
    scope().post_message(&text.into()).unwrap_throw();
}

impl Lanes {
    fn accept<J: Job>(&mut self, Request { id, lane, plant, goals, job }: Request<J>, start: Start<J>) {
        if let Some(plant) = plant {
            (self.network, self.plant) = (Network::new(plant.clone()).ok().map(Rc::new), plant);
            (self.warm_start, self.settled) = Default::default();
        }
        let Some(job) = job else {
            self.lanes.remove(&lane);
            return;
        };
        let reply = move |body: Option<J::Reply>| {
            post(&serde_json::to_string(&Reply { id, lane, body }).unwrap_throw())
        };
        let context = JobContext {
            network: self.network.clone().filter(|_| check_curves(&goals).is_empty()),
            scenario: Scenario::new(self.plant.clone(), goals),
            warm_start: self.warm_start.clone(),
            settled: self.settled.clone(),
            send: Box::new(move |body| reply(Some(body))),
            hold: Rc::default(),
        };
        let hold = context.hold.clone();
        let work = Box::pin(async move {
            start(job, context).await;
            reply(None);
        });
        let running = self.lanes.remove(&lane).and_then(|lane| lane.running);
        self.lanes.insert(lane, Lane { running, next: Some(Running { work, hold }) });
    }

    /// Returns whether work is left.
    fn run_a_slice(&mut self) -> bool {
        self.lanes.retain(|_, lane| {
            lane.run_a_slice();
            lane.running.is_some() || lane.next.is_some()
        });
        !self.lanes.is_empty()
    }
}

impl Lane {
    fn run_a_slice(&mut self) {
        let started = Instant::now();
        let holds_off = |running: &Running| running.hold.get().is_some_and(|until| started < until);
        if let Some(next) = self.next.take_if(|_| !self.running.as_ref().is_some_and(holds_off)) {
            self.running = Some(next);
        }
        while let Some(running) = self.running.as_mut().filter(|_| started.elapsed() < SLICE) {
            if task::advance(running.work.as_mut()).is_some() {
                self.running = None;
            }
        }
    }
}
