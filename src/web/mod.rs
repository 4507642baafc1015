//! The page and its workers.

mod browser;
mod components;
mod compute;
mod crowds;
mod draft;
mod follow;
mod inference;
mod notebook;
mod of_race;
mod opener;
mod panics;
mod per_card;
mod player;
mod route;
mod runner;
mod session;
mod shelf;
mod speeds;
mod worker;

use std::{ops::Deref, sync::Arc};

pub fn serve_workers() {
    panics::show();
    crate::labs::own::install();
    worker::serve(&[
        worker::jobs::FIRST_KINDS,
        worker::jobs::LATER_KINDS,
        worker::file_jobs::KINDS,
    ]);
}

pub fn main() {
    panics::show();
    if web_sys::window().is_none() {
        return worker::serve(&[worker::jobs::FIRST_KINDS]);
    }
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(components::App);
}

/// A large value that signals pass on, and compare, by address.
pub struct Shared<T>(pub Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
