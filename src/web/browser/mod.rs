//! Browser APIs, each behind a hook that cleans up after itself.

pub mod address;
pub mod canvas;
pub mod editor;
pub mod raster;
pub mod store;
pub mod theme;

use futures::channel::oneshot;
use js_sys::{Array, Uint8Array};
use leptos::{html, prelude::*};
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, BlobPropertyBag, Element, HtmlAnchorElement, HtmlElement, IntersectionObserver,
    IntersectionObserverEntry, ResizeObserver, Url,
};

pub async fn sleep(duration: Duration) {
    let (wake, woken) = oneshot::channel();
    set_timeout(move || wake.send(()).unwrap_or_default(), duration);
    let _ = woken.await;
}

pub async fn next_frame() {
    let (wake, woken) = oneshot::channel();
    request_animation_frame(move || wake.send(()).unwrap_or_default());
    let _ = woken.await;
}

/// Whether a media query holds, now and as it changes.
pub fn use_media(query: &str) -> ReadSignal<bool> {
    let list = window().match_media(query).ok().flatten();
    let (matches, set_matches) = signal(list.as_ref().is_some_and(|list| list.matches()));
    if let Some(list) = list {
        let changed = list.clone();
        let listener = Closure::<dyn Fn()>::new(move || set_matches.set(changed.matches()));
        list.set_onchange(Some(listener.as_ref().unchecked_ref()));
        let kept = StoredValue::new_local((list, listener));
        on_cleanup(move || kept.with_value(|(list, _)| list.set_onchange(None)));
    }
    matches
}

/// An element's width, height and font size, in CSS pixels, before any transform.
pub fn use_measurements(element: NodeRef<html::Div>) -> ReadSignal<Option<[f64; 3]>> {
    let (measurements, set_measurements) = signal(None);
    let listener = Closure::<dyn Fn()>::new(move || {
        let Some(element) = element.try_get_untracked().flatten() else { return };
        let [width, height] = [element.offset_width(), element.offset_height()].map(f64::from);
        let font = crate::plot::number::parse(
            computed_style(&element, "font-size").trim_end_matches("px"),
        )
        .unwrap_or(12.0);
        set_measurements.set((width > 0.0).then_some([width, height, font]));
    });
    if let Ok(observer) = ResizeObserver::new(listener.as_ref().unchecked_ref()) {
        let kept = StoredValue::new_local((observer, listener));
        element.on_load(move |element| kept.with_value(|(observer, _)| observer.observe(&element)));
        on_cleanup(move || kept.with_value(|(observer, _)| observer.disconnect()));
    }
    measurements
}

pub fn computed_style(element: &web_sys::Element, property: &str) -> String {
    let style = window().get_computed_style(element).ok().flatten();
    style.and_then(|style| style.get_property_value(property).ok()).unwrap_or_default()
}

/// A file on its way to the user's downloads.
#[derive(Default)]
pub struct Download(Array);

impl Download {
    pub fn append(&self, bytes: &[u8]) {
        self.0.push(&Uint8Array::from(bytes));
    }

    pub fn save(self, name: &str, media_type: &str) -> Result<(), JsValue> {
        let options = BlobPropertyBag::new();
        options.set_type(media_type);
        let blob = Blob::new_with_u8_array_sequence_and_options(&self.0, &options)?;
        let url = Url::create_object_url_with_blob(&blob)?;
        let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
        anchor.set_href(&url);
        anchor.set_download(name);
        anchor.click();
        set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(30));
        Ok(())
    }
}

/// `None` where the browser withholds it.
pub fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?
}

pub async fn copy_text(text: &str) -> bool {
    // Absent on a page served over plain HTTP.
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined()
        && wasm_bindgen_futures::JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Some of a user's words, as the start of a file's name.
pub fn file_stem(words: &str) -> String {
    let words =
        words.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    Vec::from_iter(["mixwell"].into_iter().chain(words.take(7))).join("-")
}

pub fn download(name: &str, media_type: &str, bytes: &[u8]) -> Option<()> {
    let file = Download::default();
    file.append(bytes);
    file.save(name, media_type).ok()
}

/// The nearest element that matches `selector` and holds an event's target.
pub fn closest(event: &web_sys::Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

pub fn is_within(event: &web_sys::Event, selector: &str) -> bool {
    closest(event, selector).is_some()
}

pub fn find(selector: &str) -> Option<HtmlElement> {
    find_all(selector).into_iter().next()
}

pub fn find_all(selector: &str) -> Vec<HtmlElement> {
    let Ok(list) = document().query_selector_all(selector) else { return Vec::new() };
    (0..list.length()).filter_map(|index| Some(list.get(index)?.unchecked_into())).collect()
}

/// Whether any of this page is on screen, even from inside another site's frame.
pub fn use_in_view() -> ReadSignal<bool> {
    let (is_in_view, set_in_view) = signal(true);
    let listener = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
        set_in_view
            .set(entries.pop().unchecked_into::<IntersectionObserverEntry>().is_intersecting());
    });
    if let (Ok(observer), Some(body)) =
        (IntersectionObserver::new(listener.into_js_value().unchecked_ref()), document().body())
    {
        observer.observe(&body);
    }
    is_in_view
}

/// Tells the loader, once what is due has been painted, that the network is free for other things.
pub async fn announce_ready() {
    next_frame().await;
    let _ = web_sys::Event::new("mixwell-ready").and_then(|ready| window().dispatch_event(&ready));
}
