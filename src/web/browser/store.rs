//! The storage of `static/shelf.ts`, in Rust's types.

use crate::{experiment::shelf::Label, language::source::Source};
use js_sys::{Array, Object, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    type Store;

    /// The page's one store, which connects when it is first asked for.
    #[wasm_bindgen(js_name = mixwellShelf)]
    fn store() -> Store;

    #[wasm_bindgen(method)]
    fn list(this: &Store) -> Promise;

    #[wasm_bindgen(method)]
    fn read(this: &Store, id: &str) -> Promise;

    #[wasm_bindgen(method)]
    fn add(this: &Store, label: &Object, texts: &Object) -> Promise;

    #[wasm_bindgen(method)]
    fn change(this: &Store, label: &Object, texts: &Object) -> Promise;

    #[wasm_bindgen(method)]
    fn remove(this: &Store, id: &str) -> Promise;

    #[wasm_bindgen(method)]
    fn claim(this: &Store, id: Option<&str>) -> Promise;

    #[wasm_bindgen(method, getter)]
    fn editing(this: &Store) -> Option<String>;

    #[wasm_bindgen(method, js_name = isOpenElsewhere)]
    fn is_open_elsewhere(this: &Store, id: &str) -> Promise;
}

/// Work that has begun, and goes on whether or not it is waited for.
pub struct Pending(Promise);

impl Pending {
    pub async fn done(self) -> JsValue {
        JsFuture::from(self.0).await.unwrap_or_default()
    }
}

fn field(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or_default()
}

fn object<'a>(fields: impl IntoIterator<Item = (&'a str, JsValue)>) -> Object {
    let object = Object::new();
    for (key, value) in fields {
        let _ = Reflect::set(&object, &key.into(), &value);
    }
    object
}

fn label_object(Label { id, name, edited, mark, .. }: &Label) -> Object {
    object([
        ("id", id.into()),
        ("name", name.into()),
        ("edited", (*edited).into()),
        ("mark", mark.into()),
    ])
}

fn texts_object<'a>(texts: impl IntoIterator<Item = (&'a str, &'a String)>) -> Object {
    object(texts.into_iter().map(|(key, text)| (key, text.into())))
}

pub async fn list() -> Vec<Label> {
    let label = |object: JsValue| {
        let text = |key| field(&object, key).as_string().unwrap_or_default();
        Label {
            id: text("id"),
            name: text("name"),
            edited: field(&object, "edited").as_f64().unwrap_or_default(),
            mark: text("mark"),
            is_kept: field(&object, "isKept").is_truthy(),
        }
    };
    let labels = Pending(store().list()).done().await.dyn_into::<Array>();
    labels.unwrap_or_default().iter().map(label).collect()
}

pub async fn read(id: &str) -> Option<Source> {
    let texts = Some(Pending(store().read(id)).done().await).filter(JsValue::is_object)?;
    let mut source = Source::default();
    for key in Source::KEYS {
        source.set(key, &field(&texts, key).as_string().unwrap_or_default());
    }
    Some(source)
}

pub fn add(label: &Label, source: &Source) -> Pending {
    Pending(store().add(&label_object(label), &texts_object(source.texts())))
}

pub fn change(label: &Label, texts: Vec<(&str, &String)>) -> Pending {
    Pending(store().change(&label_object(label), &texts_object(texts)))
}

pub fn remove(id: &str) -> Pending {
    Pending(store().remove(id))
}

/// Lets go of the last model, and asks to be the one tab that edits this.
pub fn claim(id: Option<&str>) -> Pending {
    Pending(store().claim(id))
}

/// The id of the model that this tab has claimed, or had before a reload.
pub fn editing() -> Option<String> {
    store().editing()
}

pub async fn is_open_elsewhere(id: &str) -> bool {
    Pending(store().is_open_elsewhere(id)).done().await.is_truthy()
}
