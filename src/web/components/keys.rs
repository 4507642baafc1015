//! The keyboard, a clicker's keys, and presenting.

use crate::web::{
    browser::{find, find_all, is_within},
    player::Player,
    route::Route,
    session::Session,
};
use leptos::{ev, prelude::*};

#[derive(Clone, Copy)]
pub struct Keys {
    pub is_presenting: RwSignal<bool>,
    /// Keys that are single characters get in the way of speech input, so they can be turned off.
    pub has_letters: RwSignal<bool>,
}

/// What each key does, for the user.
pub const HELP: [(&str, &str); 8] = [
    ("Space, B or .", "Play or pause"),
    ("← →", "A step back or on"),
    ("Page Up, Page Down", "The same, when presenting; in a lesson, a stop back or on"),
    ("R", "Restart"),
    ("− +", "Slower or faster"),
    ("P", "Present"),
    ("E", "Enlarge each plot in turn"),
    ("Escape", "Close an enlarged plot or a drawer, or stop presenting"),
];

impl Keys {
    pub fn provide(session: Session, player: Player) {
        let keys = Self { is_presenting: RwSignal::new(false), has_letters: RwSignal::new(true) };
        window_event_listener(ev::keydown, move |event| {
            // A key belongs first to the control that has the focus.
            let closes_drawer = event.key() == "Escape" && is_within(&event, ".drawer");
            let is_taken = event.ctrl_key()
                || event.meta_key()
                || event.alt_key()
                || find("dialog[open]").is_some()
                || (is_within(&event, "input[type=text], textarea, select, .cm-editor")
                    && !closes_drawer);
            if !is_taken
                && *session.route.read_untracked() == Route::Workbench
                && keys.obey(player, &event).is_some()
            {
                event.prevent_default();
            }
        });
        window_event_listener(ev::fullscreenchange, move |_| {
            keys.is_presenting.set(document().fullscreen_element().is_some())
        });
        Effect::new(move |_| {
            document()
                .document_element()?
                .toggle_attribute_with_force("data-presenting", keys.is_presenting.get())
                .ok()
        });
        provide_context(keys);
    }

    /// Where the browser will not fill the screen, the large layout is still used.
    pub fn present(self, is_on: bool) {
        self.is_presenting.set(is_on);
        match (is_on, document().fullscreen_element(), document().document_element()) {
            (true, None, Some(root)) if document().fullscreen_enabled() => {
                drop(root.request_fullscreen())
            }
            (false, Some(_), _) => document().exit_fullscreen(),
            _ => {}
        }
    }

    fn obey(self, player: Player, event: &ev::KeyboardEvent) -> Option<()> {
        let (key, is_presenting) = (event.key(), self.is_presenting.get_untracked());
        let is_in = |selector| is_within(event, selector);
        match key.as_str() {
            " " if !is_in("button, summary, a, input:not([type=range])") => player.toggle(),
            "ArrowRight" if !is_in("input:not([type=checkbox]), .values") => player.step(),
            "ArrowLeft" if !is_in("input:not([type=checkbox]), .values") => player.step_back(),
            "PageDown" if is_presenting => {
                find(".lesson.asking [data-act=commit]:enabled, .lesson.asking [data-act=skip], .lesson:not([hidden]) :is(details:not([open]) > summary, [rel=next])")
                    .map_or_else(|| player.step(), |next| next.click())
            }
            "PageUp" if is_presenting => find(".lesson:not([hidden]) [rel=prev]")
                .map_or_else(|| player.step_back(), |previous| previous.click()),
            // A clicker's start button sends it, and a reload would end the presentation.
            "F5" if is_presenting => player.restart(),
            "Escape" if find(":popover-open").is_none() => {
                match (find(".enlarged .enlarge").or(find(".dismiss")), find(".explained:focus")) {
                    (Some(button), _) => button.click(),
                    (_, Some(explained)) => explained.blur().ok()?,
                    _ => self.present(false),
                }
            }
            _ if !self.has_letters.get_untracked() => return None,
            "b" | "B" | "." => player.toggle(),
            "r" | "R" => player.restart(),
            "p" | "P" => self.present(!is_presenting),
            "e" | "E" => enlarge_next(),
            "+" | "=" => player.change_speed(1),
            "-" => player.change_speed(-1),
            _ => return None,
        }
        Some(())
    }
}

fn enlarge_next() {
    let buttons = Vec::from_iter(
        find_all(".plot:not(.empty) .enlarge")
            .into_iter()
            .filter(|button| button.offset_parent().is_some()),
    );
    let current = find(".enlarged .enlarge")
        .and_then(|open| buttons.iter().position(|button| *button == open));
    let places = current.into_iter().chain([current.map_or(0, |place| place + 1)]);
    places.filter_map(|place| buttons.get(place)).for_each(|button| button.click());
}
