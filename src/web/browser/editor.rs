//! The text editor of `static/editor.ts`.

use crate::language::fault::Span;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

#[wasm_bindgen]
extern "C" {
    type View;

    /// Nothing if its script cannot be had. The page's HTML defines it, since only that knows where the script is.
    #[wasm_bindgen(js_name = mixwellEditor)]
    async fn make(
        parent: &HtmlElement,
        label: &str,
        hint: &str,
        on_change: &Closure<dyn Fn(String)>,
    ) -> JsValue;

    #[wasm_bindgen(method, js_name = setText)]
    fn set_text(this: &View, text: &str);

    #[wasm_bindgen(method)]
    fn reset(this: &View, text: &str);

    #[wasm_bindgen(method, js_name = setMarks)]
    fn set_marks(this: &View, marks: &Array);

    #[wasm_bindgen(method)]
    fn destroy(this: &View);
}

/// A span, its kind ("error", "warning" or "layer"), and what to say of it.
pub type Mark<'a> = (&'a Span, &'static str, &'a str);

pub struct Editor {
    view: View,
    _listener: Closure<dyn Fn(String)>,
}

impl Editor {
    /// `on_change` hears only the user's own edits.
    pub async fn open(
        parent: &HtmlElement,
        label: &str,
        hint: &str,
        on_change: impl Fn(String) + 'static,
    ) -> Option<Self> {
        let listener = Closure::new(on_change);
        let view = Some(make(parent, label, hint, &listener).await).filter(JsValue::is_object)?;
        Some(Self { view: view.unchecked_into(), _listener: listener })
    }

    pub fn show(&self, text: &str) {
        self.view.set_text(text);
    }

    /// Shows another model's text, with nothing to undo.
    pub fn reset(&self, text: &str) {
        self.view.reset(text);
    }

    pub fn mark(&self, marks: &[Mark]) {
        let mark = |&(span, kind, message): &Mark| {
            Array::of4(&span.start.into(), &span.end.into(), &kind.into(), &message.into())
        };
        self.view.set_marks(&marks.iter().map(mark).collect());
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.view.destroy();
    }
}
