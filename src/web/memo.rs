//! Memos and effects that share one copy of Leptos's machinery.
//!
//! Leptos compiles a memo's node anew for every type of value, about 300 gzipped bytes each.
//! These hold their value behind `dyn Any`, and hand it out without copying.

use super::Shared;
use leptos::prelude::{Effect, Get, GetUntracked, Track};
use std::{any::Any, marker::PhantomData, sync::Arc};

type Erased = Arc<dyn Any + Send + Sync>;

pub struct Memo<T>(leptos::prelude::Memo<Slot>, PhantomData<fn() -> T>);

/// Equal values share an address, because a memo keeps the old one when the new one equals it.
#[derive(Clone)]
struct Slot(Erased);

impl PartialEq for Slot {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// A value that follows the signals it reads, and tells its own readers only when it changes.
pub fn memo<T: PartialEq + Send + Sync + 'static>(
    compute: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<T> {
    let is_same = |old: &Erased, new: &Erased| old.downcast_ref::<T>() == new.downcast_ref();
    Memo(erased(Box::new(move || Arc::new(compute())), is_same), PhantomData)
}

/// Runs now, and again whenever a signal that it read changes. What it returns is ignored.
pub fn effect<T>(run: impl Fn() -> T + 'static) {
    fn erased(run: Box<dyn Fn()>) {
        Effect::new(run);
    }
    erased(Box::new(move || drop(run())));
}

/// Runs `react` whenever a signal that `track` read changes, but not at first.
pub fn on_change(track: impl Fn() + 'static, react: impl Fn() + 'static) {
    let is_first = std::cell::Cell::new(true);
    effect(move || {
        track();
        (!is_first.replace(false)).then(|| leptos::prelude::untrack(&react))
    });
}

fn erased(
    compute: Box<dyn Fn() -> Erased + Send + Sync>,
    is_same: fn(&Erased, &Erased) -> bool,
) -> leptos::prelude::Memo<Slot> {
    leptos::prelude::Memo::new(move |old: Option<&Slot>| {
        let new = compute();
        old.filter(|old| is_same(&old.0, &new)).cloned().unwrap_or(Slot(new))
    })
}

impl<T: Send + Sync + 'static> Memo<T> {
    pub fn read(&self) -> Shared<T> {
        Self::typed(self.0.get())
    }

    pub fn read_untracked(&self) -> Shared<T> {
        Self::typed(self.0.get_untracked())
    }

    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        read(&self.read())
    }

    /// False once its component has gone.
    pub fn is_alive(&self) -> bool {
        self.0.try_get_untracked().is_some()
    }

    pub fn track(&self) {
        self.0.track();
    }

    fn typed(slot: Slot) -> Shared<T> {
        Shared(slot.0.downcast().unwrap_or_else(|_| unreachable!("a memo holds one type")))
    }
}

impl<T: Clone + Send + Sync + 'static> Memo<T> {
    pub fn get(&self) -> T {
        T::clone(&self.read())
    }

    pub fn get_untracked(&self) -> T {
        T::clone(&self.read_untracked())
    }
}

impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Memo<T> {}
