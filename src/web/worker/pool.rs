//! Hands requests to workers, and replaces a worker that fails or is stuck on unwanted work.

use super::{LOAN, encode, received, transferable};
use crate::{data::Table, engine::Refusal};
use futures::channel::oneshot;
use js_sys::Array;
use leptos::prelude::{set_timeout, window};
use std::{
    cell::RefCell,
    collections::VecDeque,
    rc::Rc,
    sync::{Arc, Weak},
    time::Duration,
};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, ErrorEvent, Event, MessageEvent, Url, Worker};

const MOST_CORES: f64 = 6.0;
/// A cancelled job gets this long to end by itself, which is cheaper than a new worker.
const GRACE: Duration = Duration::from_millis(250);
const MOST_ATTEMPTS: u32 = 3;
/// Then a worker is replaced, since each message leaves it garbage that it is slow to collect.
const MOST_JOBS: u32 = 3_000;

/// Loads a module in a worker, holding back the jobs that arrive meanwhile. A worker can end without
/// any event, so it holds a lock for life, and the page queues for that lock.
const BOOTSTRAP: &str = "const early = [], lock = `mixwell worker ${Math.random()}`;
navigator.locks?.request(lock, () => new Promise(() => postMessage([lock]))).catch(() => {});
onmessage = (event) => {
  if (event.data instanceof Uint8Array) return early.push(event);
  const [glue, module] = event.data;
  import(glue)
    .then((exports) => exports.default({ module_or_path: module }))
    .then(() => early.forEach(onmessage))
    .catch(reportError);
};";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static GLUE_URL: JsValue;

    #[wasm_bindgen(js_namespace = ["navigator", "locks"], js_name = request)]
    fn request_lock(name: JsValue, on_granted: JsValue);

    /// The second module's script and code, or nothing if they cannot be had. The page's HTML
    /// defines it, since only that knows where they are.
    #[wasm_bindgen(js_name = mixwellSecond)]
    async fn second_module() -> JsValue;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// The first answer to a slider, which takes a few milliseconds.
    Immediate,
    /// The user is waiting. One worker is kept free for these.
    Urgent,
    Background,
    /// One of the [`super::file_jobs`], which have a worker of their own.
    Files,
}

/// The slot of that worker.
const FILES: usize = 0;

struct Task {
    number: u64,
    request: Vec<u8>,
    /// What the worker must have been lent.
    table: Option<Arc<Table>>,
    priority: Priority,
    attempts: u32,
    reply: oneshot::Sender<Vec<u8>>,
}

#[derive(Default)]
struct Slot {
    worker: Option<Running>,
    task: Option<Task>,
}

struct Running {
    worker: Worker,
    lent: Weak<Table>,
    /// Whether it runs the page's own module, which is built for size and not for speed.
    is_interim: bool,
    jobs: u32,
    _listeners: [Closure<dyn Fn(Event)>; 2],
}

impl Running {
    fn post(&self, bytes: &[u8]) -> Result<(), JsValue> {
        let (message, transfer) = transferable(bytes);
        self.worker.post_message_with_transfer(&message, &transfer)
    }

    fn begin(&mut self, task: &Task) -> Result<(), JsValue> {
        if let Some(table) =
            task.table.as_ref().filter(|table| Arc::as_ptr(table) != self.lent.as_ptr())
        {
            self.post(&encode(&(LOAN, table)))?;
            self.lent = Arc::downgrade(table);
        }
        self.jobs += 1;
        self.post(&task.request)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

struct Pool {
    slots: Vec<Slot>,
    /// By priority.
    queues: [VecDeque<Task>; 4],
    submitted: u64,
    bootstrap_url: Option<String>,
    /// The second module, once every worker is to run it.
    second: Option<JsValue>,
    on_failure: Rc<dyn Fn(String)>,
    on_progress: Rc<dyn Fn(f64)>,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::new(Pool::new());
}

pub fn on_failure(listener: impl Fn(String) + 'static) {
    POOL.with_borrow_mut(|pool| pool.on_failure = Rc::new(listener));
}

pub fn on_progress(listener: impl Fn(f64) + 'static) {
    POOL.with_borrow_mut(|pool| pool.on_progress = Rc::new(listener));
}

/// Has all jobs from now on done by the second module. False if it cannot be fetched.
pub async fn use_second_module() -> bool {
    if POOL.with_borrow(|pool| pool.second.is_some()) {
        return true;
    }
    let module = Some(second_module().await).filter(|module| !module.is_null());
    POOL.with_borrow_mut(|pool| {
        pool.second = module;
        for index in 0..pool.slots.len() {
            if pool.slots[index].worker.is_some() && pool.slots[index].task.is_none() {
                pool.staff(index);
            }
        }
        pool.second.is_some()
    })
}

pub async fn submit(
    request: Vec<u8>,
    table: Option<Arc<Table>>,
    priority: Priority,
) -> Result<Vec<u8>, Refusal> {
    let (reply, answer) = oneshot::channel();
    let _ticket = POOL.with_borrow_mut(|pool| {
        pool.submitted += 1;
        let number = pool.submitted;
        pool.queues[priority as usize].push_back(Task {
            number,
            request,
            table,
            priority,
            attempts: 0,
            reply,
        });
        pool.dispatch();
        Ticket(number)
    });
    answer.await.map_err(|_| {
        Refusal::of_data(match priority {
            Priority::Files => "The part of Mixwell that handles files and lessons could not be fetched, or failed. Check the network, and try again.",
            _ => "The background workers keep failing. Try a shorter run, or reload: the address holds your experiment.",
        })
    })
}

/// Held while a caller waits for a task. A worker still on the task [`GRACE`] after the caller
/// has gone is ended.
struct Ticket(u64);

impl Drop for Ticket {
    fn drop(&mut self) {
        let number = self.0;
        let is_on_it =
            move |slot: &Slot| slot.task.as_ref().is_some_and(|task| task.number == number);
        let end_worker = move |pool: &mut Pool| {
            pool.slots
                .iter_mut()
                .filter(|slot| is_on_it(slot))
                .for_each(|slot| *slot = Slot::default());
            pool.dispatch();
        };
        if POOL.with_borrow(|pool| pool.slots.iter().any(is_on_it)) {
            set_timeout(move || POOL.with_borrow_mut(end_worker), GRACE);
        }
    }
}

impl Pool {
    fn new() -> Self {
        let cores = window().navigator().hardware_concurrency().clamp(1.0, MOST_CORES) as usize;
        let options = BlobPropertyBag::new();
        options.set_type("text/javascript");
        let script =
            Blob::new_with_str_sequence_and_options(&Array::of1(&BOOTSTRAP.into()), &options);
        Self {
            slots: (0..cores + 2).map(|_| Slot::default()).collect(),
            queues: Default::default(),
            submitted: 0,
            bootstrap_url: script.and_then(|script| Url::create_object_url_with_blob(&script)).ok(),
            second: None,
            on_failure: Rc::new(|_| ()),
            on_progress: Rc::new(|_| ()),
        }
    }

    /// The next task that has a free slot to go to.
    fn next(&mut self) -> Option<(usize, Task)> {
        let [immediate, urgent, background, files] = &mut self.queues;
        if self.slots[FILES].task.is_none() && !files.is_empty() {
            return Some((FILES, files.pop_front()?));
        }
        let index =
            (FILES + 1..self.slots.len()).find(|&index| self.slots[index].task.is_none())?;
        // More workers than cores would only slow whichever job the user is waiting for.
        let cores = self.slots.len() - 2;
        let busy_with = |priority: Priority| {
            self.slots
                .iter()
                .filter_map(|slot| slot.task.as_ref())
                .filter(|task| task.priority == priority)
                .count()
        };
        let task = immediate
            .pop_front()
            .or_else(|| (busy_with(Priority::Urgent) < cores.max(2)).then(|| urgent.pop_front())?)
            .or_else(|| {
                (busy_with(Priority::Background) < cores).then(|| background.pop_front())?
            })?;
        Some((index, task))
    }

    /// Sees that an idle slot has a worker, on the best module at hand.
    fn staff(&mut self, index: usize) {
        let (worker, second) = (&mut self.slots[index].worker, self.second.as_ref());
        let is_spent =
            |worker: &Running| (worker.is_interim && second.is_some()) || worker.jobs >= MOST_JOBS;
        if worker.as_ref().is_none_or(is_spent) {
            *worker = self.bootstrap_url.as_deref().and_then(|url| spawn(url, index, second).ok());
        }
    }

    fn dispatch(&mut self) {
        while let Some((index, task)) = self.next() {
            if task.reply.is_canceled() {
                continue;
            }
            self.staff(index);
            let slot = &mut self.slots[index];
            // A task that cannot be posted is dropped, which its caller hears as a failure.
            slot.task = slot
                .worker
                .as_mut()
                .is_some_and(|worker| worker.begin(&task).is_ok())
                .then_some(task);
        }
    }

    fn finish(&mut self, index: usize, output: Vec<u8>) {
        if let Some(task) = self.slots[index].task.take() {
            // The caller may have stopped waiting.
            let _ = task.reply.send(output);
        }
        self.dispatch();
    }

    fn recover(&mut self, index: usize) {
        let Slot { task, .. } = std::mem::take(&mut self.slots[index]);
        if let Some(task) = task.filter(|task| task.attempts + 1 < MOST_ATTEMPTS) {
            self.queues[task.priority as usize]
                .push_front(Task { attempts: task.attempts + 1, ..task });
        }
        self.dispatch();
    }
}

fn fail(index: usize, cause: String) {
    POOL.with_borrow_mut(|pool| pool.recover(index));
    POOL.with_borrow(|pool| pool.on_failure.clone())(cause);
}

/// The lock comes free when the worker ends. That is a failure unless the pool has let it go.
fn watch(index: usize, worker: Worker, lock: JsValue) {
    let on_end = move || {
        let is_ours = |pool: &Pool| {
            pool.slots[index].worker.as_ref().is_some_and(|present| present.worker == worker)
        };
        if POOL.with_borrow(is_ours) {
            fail(index, "It ended without a word.".into());
        }
    };
    request_lock(lock, Closure::once_into_js(on_end));
}

fn spawn(bootstrap_url: &str, index: usize, second: Option<&JsValue>) -> Result<Running, JsValue> {
    let worker = Worker::new(bootstrap_url)?;
    let sender = worker.clone();
    let on_message = Closure::new(move |event: Event| {
        let data = event.unchecked_into::<MessageEvent>().data();
        match (data.as_f64(), data.as_string()) {
            (Some(share), _) => POOL.with_borrow(|pool| pool.on_progress.clone())(share),
            (_, Some(panic)) => fail(index, panic),
            _ if data.is_array() => watch(index, sender.clone(), Array::from(&data).get(0)),
            _ => POOL.with_borrow_mut(|pool| pool.finish(index, received(data.unchecked_into()))),
        }
    });
    let on_error = Closure::new(move |event: Event| {
        event.prevent_default();
        fail(index, event.dyn_ref().map_or("It could not start.".into(), ErrorEvent::message));
    });
    worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
    worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
    if let Some(module) = second {
        worker.post_message(module)?;
    } else if index == FILES {
        let worker = worker.clone();
        leptos::task::spawn_local(async move { drop(worker.post_message(&second_module().await)) });
    } else {
        worker.post_message(&GLUE_URL.with(|url| Array::of2(url, &wasm_bindgen::module())))?;
    }
    let is_interim = second.is_none() && index != FILES;
    Ok(Running {
        worker,
        lent: Weak::new(),
        is_interim,
        jobs: 0,
        _listeners: [on_message, on_error],
    })
}
