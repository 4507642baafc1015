//! Keeps old results from standing under new names. Whatever a worker makes of the experiment is held here.

use super::{
    Shared,
    follow::{Task, follow, on_change},
    session::{Race, Session},
};
use leptos::prelude::*;

/// A value that can be seen only during the [`Race`] that it was made for.
pub struct OfRace<T: Send + Sync + 'static> {
    race: Signal<Race>,
    made: RwSignal<Option<(Race, Shared<T>)>>,
    pub current: Memo<Option<Shared<T>>>,
}

impl<T: Send + Sync> Clone for OfRace<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for OfRace<T> {}

impl<T: Send + Sync> OfRace<T> {
    pub fn new() -> Self {
        let (race, made) =
            (expect_context::<Session>().race, RwSignal::new(None::<(Race, Shared<T>)>));
        let current = Memo::new(move |_| {
            let race = race.get();
            made.get().filter(|&(made_for, _)| made_for == race).map(|(_, value)| value)
        });
        Self { race: race.into(), made, current }
    }

    /// As [`follow`], with what the work returns as the value. Cancel clears it, or it would
    /// stand for good under knobs that it was not made with.
    pub fn follow<K, F>(
        self,
        input: impl Fn() -> K + Send + Sync + 'static,
        work: impl Fn(K) -> F + 'static,
    ) -> Task
    where
        K: PartialEq + Clone + Send + Sync + 'static,
        F: Future<Output = Option<Shared<T>>> + 'static,
    {
        let task = follow(
            move || (self.race.get(), input()),
            move |(race, input)| {
                let work = work(input);
                async move { self.made.set(work.await.map(|value| (race, value))) }
            },
        );
        on_change(
            move || task.is_cancelled.get(),
            move || {
                if task.is_cancelled.get() {
                    self.made.set(None)
                }
            },
        );
        task
    }

    pub fn with<R>(self, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.current.get().map(|value| read(&value))
    }

    /// For work that has nothing newer to offer.
    pub fn unchanged(self) -> Option<Shared<T>> {
        self.current.get_untracked()
    }
}
