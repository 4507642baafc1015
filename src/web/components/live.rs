//! Wrappers for the closures in a view.
//!
//! Leptos compiles its effect machinery anew for every closure type that it meets in a view,
//! about 700 gzipped bytes each. Boxed closures share one copy. `docs/performance.md` has the budget.

use leptos::prelude::*;

type Live<T> = Box<dyn Fn() -> T + Send + Sync>;

/// An attribute that follows signals.
pub fn live<T>(value: impl Fn() -> T + Send + Sync + 'static) -> Live<T> {
    Box::new(value)
}

/// A text, or any part of a view, that follows signals.
pub fn part<V: IntoView + 'static>(view: impl Fn() -> V + Send + Sync + 'static) -> Live<AnyView> {
    Box::new(move || view().into_any())
}

/// A part of a view that is a list.
pub fn each<V: IntoView + 'static>(items: impl IntoIterator<Item = V>) -> Vec<AnyView> {
    items.into_iter().map(IntoAny::into_any).collect()
}
