//! Further work on each card's run, such as a view needs.

use super::{
    Shared,
    follow::follow,
    worker::{Job, Priority},
};
use crate::report::results::{Card, Results};
use futures::future::join_all;
use leptos::prelude::*;

/// The outputs of one further job for each card, kept with the results that they came from.
pub struct PerCard<T: 'static>(RwSignal<Option<Outputs<T>>>);

type Outputs<T> = (Shared<Results>, Vec<Option<T>>);

impl<T> Clone for PerCard<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for PerCard<T> {}

impl<T: Send + Sync> PerCard<T> {
    pub fn follow<J: Job<Output = T>>(
        results: impl Fn() -> Option<Shared<Results>> + Send + Sync + 'static,
        job: fn(&Results, &Card) -> Option<J>,
    ) -> Self {
        let outputs = RwSignal::new(None);
        follow(results, move |results| async move {
            let Some(results) = results else { return outputs.set(None) };
            let output = async |card| job(&results, card)?.run(Priority::Background).await.ok();
            let arrived = join_all(results.cards.iter().map(output)).await;
            outputs.set(Some((results, arrived)));
        });
        Self(outputs)
    }

    pub fn with<R>(self, read: impl FnOnce(&Results, &[(&Card, &T)]) -> R) -> Option<R> {
        let outputs = self.0.read();
        let (results, outputs) = outputs.as_ref()?;
        let pairs = results
            .cards
            .iter()
            .zip(outputs)
            .filter_map(|(card, output)| Some((card, output.as_ref()?)));
        Some(read(results, &pairs.collect::<Vec<_>>()))
    }

    pub fn with_card<R>(self, index: usize, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.0.read().as_ref()?.1.get(index)?.as_ref().map(read)
    }
}
