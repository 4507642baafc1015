//! Light or dark, and the colours that canvases must then use.

use super::storage;
use super::{computed_style, use_media};
use crate::{plot::figure::Ink, web::Shared};
use leptos::{ev, prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;

/// Holds "light" or "dark" once the user has chosen. See `docs/links.md`.
const STORAGE_KEY: &str = "mixwell.theme";

#[derive(Clone, Copy)]
pub struct Theme {
    chosen: RwSignal<Option<bool>>,
    system_is_dark: ReadSignal<bool>,
    /// Changes whenever every canvas needs painting again.
    pub palette: RwSignal<Shared<Palette>>,
    pub reduces_motion: ReadSignal<bool>,
}

pub struct Palette {
    colours: Vec<String>,
    pub font_family: String,
    pub pixel_ratio: f64,
}

/// An inline style that makes `ink` the element's accent.
pub fn accent(ink: Ink) -> String {
    format!("--accent: var({})", ink.property())
}

impl Palette {
    fn read() -> Shared<Self> {
        let style = |property: &str| {
            document().body().map(|body| computed_style(&body, property)).unwrap_or_default()
        };
        Shared::new(Self {
            colours: Ink::all().map(|ink| style(&ink.property())).collect(),
            font_family: style("font-family"),
            pixel_ratio: window().device_pixel_ratio(),
        })
    }

    pub fn colour(&self, ink: Ink) -> &str {
        &self.colours[ink.index()]
    }
}

impl Theme {
    pub fn provide() -> Self {
        let stored = storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?);
        let theme = Self {
            chosen: RwSignal::new(stored.map(|name| name == "dark")),
            system_is_dark: use_media("(prefers-color-scheme: dark)"),
            palette: RwSignal::new(Palette::read()),
            reduces_motion: use_media("(prefers-reduced-motion: reduce)"),
        };
        let repaint = move || theme.palette.set(Palette::read());
        Effect::new(move |_| {
            if let Some(root) = document().document_element() {
                let _ = root.set_attribute("data-theme", theme.name());
            }
            repaint();
        });
        // Zooming, or moving to another screen, changes the pixel ratio.
        window_event_listener(ev::resize, move |_| {
            if theme.palette.read_untracked().pixel_ratio != window().device_pixel_ratio() {
                repaint();
            }
        });
        spawn_local(async move {
            // Unlike the page, a canvas does not redraw its text when the font arrives.
            let _ = JsFuture::from(document().fonts().load("1em Inter")).await;
            repaint();
        });
        provide_context(theme);
        theme
    }

    pub fn is_dark(self) -> bool {
        self.chosen.get().unwrap_or_else(|| self.system_is_dark.get())
    }

    fn name(self) -> &'static str {
        if self.is_dark() { "dark" } else { "light" }
    }

    pub fn toggle(self) {
        self.chosen.set(Some(!self.is_dark()));
        // Without storage, the choice lasts until the page is closed.
        let _ = storage().map(|storage| storage.set_item(STORAGE_KEY, self.name()));
    }
}
