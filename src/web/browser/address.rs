//! The address bar and the history behind it.

use leptos::prelude::*;
use std::{cell::RefCell, time::Duration};

/// Safari refuses more than a hundred writes in half a minute.
const PAUSE: Duration = Duration::from_millis(320);

/// A place in the history.
#[derive(Clone, PartialEq)]
pub struct Entry {
    pub fragment: String,
    /// The id of the model on the shelf that was being edited there. It is no part of the link.
    pub shelved: Option<String>,
}

thread_local! {
    /// `Some` during the pause after a write, holding the entry that waits for its end.
    static WAITING: RefCell<Option<Option<Entry>>> = const { RefCell::new(None) };
}

pub fn entry() -> Entry {
    let state = window().history().and_then(|history| history.state());
    Entry { fragment: fragment(), shelved: state.unwrap_or_default().as_string() }
}

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// This page's address with another fragment.
pub fn with_fragment(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{fragment}", address.split('#').next().unwrap_or_default())
}

/// Makes a new entry in the history.
pub fn push(entry: Entry) {
    if let Some(waiting) = take_waiting() {
        replace(waiting);
    }
    let (state, fragment) = (entry.shelved.clone().into(), Some(&*entry.fragment));
    let pushed =
        window().history().and_then(|history| history.push_state_with_url(&state, "", fragment));
    if pushed.is_err() {
        replace_soon(entry);
    }
}

pub fn replace(entry: Entry) {
    take_waiting();
    let (state, fragment) = (entry.shelved.clone().into(), Some(&*entry.fragment));
    let replaced =
        window().history().and_then(|history| history.replace_state_with_url(&state, "", fragment));
    if replaced.is_err() {
        pause(Some(entry));
    }
}

/// [`replace`], for a value that changes many times a second.
pub fn replace_soon(entry: Entry) {
    if WAITING.with_borrow(Option::is_none) {
        replace(entry);
        return pause(None);
    }
    pause(Some(entry));
}

/// Drops a write that was meant for the entry that the user has just left.
pub fn forget_waiting() {
    take_waiting();
}

fn take_waiting() -> Option<Entry> {
    WAITING.with_borrow_mut(|waiting| waiting.as_mut()?.take())
}

fn pause(then: Option<Entry>) {
    let was_paused = WAITING.with_borrow_mut(|waiting| {
        let earlier = waiting.take();
        let was_paused = earlier.is_some();
        *waiting = Some(then.or(earlier.flatten()));
        was_paused
    });
    if !was_paused {
        set_timeout(|| WAITING.take().flatten().into_iter().for_each(replace_soon), PAUSE);
    }
}
