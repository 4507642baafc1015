//! The address bar and the history behind it.

use leptos::prelude::*;
use std::{cell::RefCell, time::Duration};
use wasm_bindgen::JsValue;

/// Safari refuses more than a hundred writes in half a minute.
const PAUSE: Duration = Duration::from_millis(320);

thread_local! {
    /// `Some` during the pause after a write, holding the fragment that waits for its end.
    static WAITING: RefCell<Option<Option<String>>> = const { RefCell::new(None) };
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
pub fn push(fragment: &str) {
    if let Some(waiting) = take_waiting() {
        replace(&waiting);
    }
    let pushed = window()
        .history()
        .and_then(|history| history.push_state_with_url(&JsValue::NULL, "", Some(fragment)));
    if pushed.is_err() {
        replace_soon(fragment.into());
    }
}

pub fn replace(fragment: &str) {
    take_waiting();
    let replaced = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(fragment)));
    if replaced.is_err() {
        pause(Some(fragment.into()));
    }
}

/// [`replace`], for a value that changes many times a second.
pub fn replace_soon(fragment: String) {
    if WAITING.with_borrow(Option::is_none) {
        replace(&fragment);
        return pause(None);
    }
    pause(Some(fragment));
}

/// Drops a write that was meant for the entry that the user has just left.
pub fn forget_waiting() {
    take_waiting();
}

fn take_waiting() -> Option<String> {
    WAITING.with_borrow_mut(|waiting| waiting.as_mut()?.take())
}

fn pause(then: Option<String>) {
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
