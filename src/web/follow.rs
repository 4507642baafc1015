//! Keeps asynchronous work in step with a changing input.

use super::browser::sleep;
use futures::{
    FutureExt, StreamExt,
    channel::mpsc,
    future::{abortable, select},
};
use leptos::{prelude::*, task::spawn_local};
use std::{pin::pin, time::Duration};
use web_time::Instant;

/// Work this young is left to finish, or a slider in motion would never see a result.
const PATIENCE: Duration = Duration::from_millis(150);

/// The work on the latest value of an input.
#[derive(Clone, Copy)]
pub struct Task {
    /// Counts the input's values.
    version: Memo<u64>,
    finished: RwSignal<u64>,
    cancelled: RwSignal<Option<u64>>,
    pub is_pending: Memo<bool>,
    /// Until it is resumed, or the input changes.
    pub is_cancelled: Memo<bool>,
}

impl Task {
    fn new(version: Memo<u64>) -> Self {
        let (finished, cancelled) = (RwSignal::new(0), RwSignal::new(None));
        let is_open = move || finished.get() != version.get();
        let is_cancelled = Memo::new(move |_| is_open() && cancelled.get() == Some(version.get()));
        let is_pending = Memo::new(move |_| is_open() && !is_cancelled.get());
        Self { version, finished, cancelled, is_pending, is_cancelled }
    }

    pub fn cancel(self) {
        self.cancelled.set(Some(self.version.get_untracked()));
    }

    pub fn resume(self) {
        self.cancelled.set(None);
    }
}

/// Runs `work` on the latest value of `input`. A newer value ends older work, and so does
/// the end of the component.
pub fn follow<K, F>(
    input: impl Fn() -> K + Send + Sync + 'static,
    work: impl Fn(K) -> F + 'static,
) -> Task
where
    K: PartialEq + Clone + Send + Sync + 'static,
    F: Future<Output = ()> + 'static,
{
    let input = Memo::new(move |_| input());
    let task = Task::new(Memo::new(move |before| {
        input.with(|_| before.map_or(1, |before: &u64| before + 1))
    }));
    let (changed, changes) = mpsc::unbounded();
    // The receiver goes only when this effect does.
    Effect::new(move |_| _ = changed.unbounded_send((task.version.get(), task.is_cancelled.get())));
    let (driver, handle) = abortable(async move {
        let mut changes = pin!(changes.peekable());
        while changes.next().await.is_some() {
            while let Some(Some(_)) = changes.next().now_or_never() {}
            if task.is_pending.get_untracked() {
                let (began, latest) = (Instant::now(), task.version.get_untracked());
                let superseded = async {
                    changes.as_mut().peek().await;
                    sleep(PATIENCE.saturating_sub(began.elapsed())).await;
                };
                let work = work(input.get_untracked()).map(|()| task.finished.set(latest));
                select(pin!(work), pin!(superseded)).await;
            }
        }
    });
    on_cleanup(move || handle.abort());
    spawn_local(driver.map(drop));
    task
}

/// Calls `react` whenever `value` changes. It reads the value: a memo that is only tracked never runs, and so never fires.
pub fn on_change<T: PartialEq + 'static>(
    value: impl Fn() -> T + 'static,
    react: impl Fn() + 'static,
) {
    Effect::new(move |before: Option<T>| {
        let now = value();
        if before.is_some_and(|before| before != now) {
            untrack(&react);
        }
        now
    });
}

/// Whether `is_on` has held for longer than a flicker.
pub fn lasting(is_on: Signal<bool>) -> Memo<bool> {
    let wait = follow(
        move || is_on.get(),
        async |is_on| {
            if is_on {
                sleep(PATIENCE).await
            }
        },
    );
    Memo::new(move |_| is_on.get() && !wait.is_pending.get())
}
