//! Keeps asynchronous work in step with a changing input.

use super::browser::sleep;
use crate::web::memo::{effect, memo};
use futures::{
    FutureExt, StreamExt,
    channel::mpsc,
    future::{LocalBoxFuture, abortable, select},
    stream::FuturesUnordered,
};
use leptos::{prelude::*, task::spawn_local};
use std::{pin::pin, time::Duration};
use web_time::Instant;

/// Work this young is left to finish, or a slider in motion would never see a result.
const PATIENCE: Duration = Duration::from_millis(150);

/// Runs `work` on the latest value of `input`. A newer value cancels older work, and so does
/// the end of the component.
pub fn follow<K, F>(input: impl Fn() -> K + Send + Sync + 'static, work: impl Fn(K) -> F + 'static)
where
    K: PartialEq + Clone + Send + Sync + 'static,
    F: Future<Output = ()> + 'static,
{
    let input = memo(input);
    drive(
        Box::new(move || input.track()),
        Box::new(move || work(input.get_untracked()).boxed_local()),
    );
}

/// Runs futures side by side, and gives their outputs in order. Boxing them lets every caller
/// share one copy of the joining code.
pub async fn all<T>(futures: impl Iterator<Item: Future<Output = T>>) -> Vec<T> {
    let futures: Vec<_> = futures.collect();
    let mut outputs: Vec<Option<T>> = futures.iter().map(|_| None).collect();
    let storing = futures.into_iter().zip(&mut outputs);
    join_boxed(
        storing
            .map(|(future, output)| future.map(|value| *output = Some(value)).boxed_local())
            .collect(),
    )
    .await;
    outputs.into_iter().flatten().collect()
}

fn join_boxed(futures: Vec<LocalBoxFuture<'_, ()>>) -> LocalBoxFuture<'_, ()> {
    FuturesUnordered::from_iter(futures).collect().boxed_local()
}

/// Not generic, so that the download holds one copy.
fn drive(track: Box<dyn Fn()>, begin: Box<dyn Fn() -> LocalBoxFuture<'static, ()>>) {
    let (changed, changes) = mpsc::unbounded();
    effect(move || {
        track();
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
            select(begin(), pin!(superseded)).await;
        }
    });
    on_cleanup(move || handle.abort());
    spawn_local(driver.map(drop));
}
