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

/// Runs `work` on the latest value of `input`. A newer value cancels older work, and so does
/// the end of the component. Returns whether work on the latest value is still pending.
pub fn follow<K, F>(
    input: impl Fn() -> K + Send + Sync + 'static,
    work: impl Fn(K) -> F + 'static,
) -> Memo<bool>
where
    K: PartialEq + Clone + Send + Sync + 'static,
    F: Future<Output = ()> + 'static,
{
    let input = Memo::new(move |_| input());
    let version =
        Memo::new(move |before| input.with(|_| before.map_or(1, |before: &u64| before + 1)));
    let finished = RwSignal::new(0);
    let (changed, changes) = mpsc::unbounded();
    Effect::new(move |_| {
        input.track();
        // The receiver goes only when this effect does.
        let _ = changed.unbounded_send(());
    });
    let (driver, handle) = abortable(async move {
        let mut changes = pin!(changes.peekable());
        while changes.next().await.is_some() {
            while let Some(Some(())) = changes.next().now_or_never() {}
            let began = Instant::now();
            let superseded = async {
                changes.as_mut().peek().await;
                sleep(PATIENCE.saturating_sub(began.elapsed())).await;
            };
            let latest = version.get_untracked();
            let work = work(input.get_untracked()).map(|()| finished.set(latest));
            select(pin!(work), pin!(superseded)).await;
        }
    });
    on_cleanup(move || handle.abort());
    spawn_local(driver.map(drop));
    Memo::new(move |_| finished.get() != version.get())
}
