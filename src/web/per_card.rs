//! Further work on each card's run, such as a view needs.

use super::{
    Shared,
    follow::Task,
    of_race::OfRace,
    worker::{Job, Priority},
};
use crate::report::results::{Card, Results};
use futures::future::join_all;

/// The outputs of one further job for each card, kept with the results that they came from.
pub struct PerCard<T: Send + Sync + 'static> {
    outputs: OfRace<Outputs<T>>,
    pub task: Task,
}

type Outputs<T> = (Shared<Results>, Vec<Option<T>>);

impl<T: Send + Sync> Clone for PerCard<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for PerCard<T> {}

impl<T: Send + Sync> PerCard<T> {
    pub fn follow<J: Job<Output = T>>(
        results: impl Fn() -> Option<Shared<Results>> + Send + Sync + 'static,
        job: fn(&Results, &Card) -> Option<J>,
    ) -> Self {
        let outputs = OfRace::new();
        let task = outputs.follow(results, move |results| async move {
            let results = results?;
            let output = async |card| job(&results, card)?.run(Priority::Background).await.ok();
            let arrived = join_all(results.cards.iter().map(output)).await;
            Some(Shared::new((results, arrived)))
        });
        Self { outputs, task }
    }

    pub fn with<R>(self, read: impl FnOnce(&Results, &[(&Card, &T)]) -> R) -> Option<R> {
        self.outputs.with(|(results, outputs)| {
            let pairs = results.cards.iter().zip(outputs);
            let pairs = pairs.filter_map(|(card, output)| Some((card, output.as_ref()?)));
            read(results, &Vec::from_iter(pairs))
        })
    }

    pub fn with_card<R>(self, index: usize, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.outputs.with(|(_, outputs)| outputs.get(index)?.as_ref().map(read))?
    }
}
