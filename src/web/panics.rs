//! A panic is a bug of ours. Whoever meets one is shown its message, so that they can report it.

use super::worker;
use wasm_bindgen::JsValue;
use web_sys::Document;

pub fn show() {
    std::panic::set_hook(Box::new(|panic| {
        let message = format!("Mixwell {panic}");
        web_sys::console::error_1(&message.as_str().into());
        match web_sys::window().and_then(|window| window.document()) {
            Some(document) => drop(add_banner(&document, &message)),
            None => worker::tell_page(&message.into()),
        }
    }));
}

/// Without Leptos, which may be what has stopped.
fn add_banner(document: &Document, message: &str) -> Result<(), JsValue> {
    let banner = document.create_element("p")?;
    banner.set_class_name("notice");
    banner.set_attribute("role", "alert")?;
    banner
        .set_text_content(Some(&format!("{message}. Reload: the address holds your experiment.")));
    document.body().ok_or("no body")?.prepend_with_node_1(&banner)
}
