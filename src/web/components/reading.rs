//! The controls that say how to read a file, and the reader's notes on it.

use super::controls::{Select, button};
use crate::{
    import::{
        Decimal, Delimiter, Dialect, Header, Note, Setting,
        draws::{Layout, Part},
        roles::Columns,
    },
    web::opener::Opener,
};
use leptos::prelude::*;

const MOST_NOTES: usize = 16;

/// What the user has said of a file.
#[derive(Clone, Copy)]
pub struct Choices {
    pub dialect: RwSignal<Dialect>,
    pub columns: RwSignal<Columns>,
    pub layout: RwSignal<Layout>,
}

impl Choices {
    pub fn new() -> Self {
        Self {
            dialect: RwSignal::default(),
            columns: RwSignal::new(Columns::Guessed),
            layout: RwSignal::default(),
        }
    }

    /// Another dialect may give other columns, so what was said of the old ones goes.
    fn set_dialect(self, change: impl FnOnce(&mut Dialect)) {
        self.dialect.update(change);
        self.columns.set(Columns::Guessed);
        self.layout.set(Layout::default());
    }

    fn apply(self, setting: Setting) {
        match setting {
            Setting::Header(header) => self.set_dialect(|dialect| dialect.header = Some(header)),
            Setting::KeepsLastLine(keeps) => self.dialect.write().keeps_last_line = Some(keeps),
            Setting::Columns(names) => self.columns.set(Columns::Named(names)),
            Setting::Part(part, name) => drop(self.layout.write().columns.insert(part, name)),
            Setting::SideBySide(are_chains) => self.layout.write().side_by_side = Some(are_chains),
        }
    }

    /// Warnings first, each with a button for its alternative.
    pub fn notes(self, mut notes: Vec<Note>) -> AnyView {
        notes.sort_by_key(|note| !note.is_warning);
        let item = move |Note { text, is_warning, alternative }| {
            let otherwise = alternative.map(|other| {
                view! { <button on:click=move |_| self.apply(other.setting.clone())>{other.action.clone()}</button> }
            });
            view! { <li class:warning=is_warning><span>{text}</span>{otherwise}</li> }
        };
        view! { <ul class="notes">{notes.into_iter().take(MOST_NOTES).map(item).collect_view()}</ul> }.into_any()
    }

    pub fn dialect_menus(self, sheets: Signal<Vec<String>>) -> AnyView {
        let dialect = self.dialect;
        let headers = move || {
            let said = dialect.read().header;
            let rows = (1..=5).chain(if let Some(Header::Row(row @ 6..)) = said {
                Some(row)
            } else {
                None
            });
            let rows = rows.map(|row| (Header::Row(row), format!("row {row}")));
            named([(Header::Present, "yes"), (Header::Absent, "no")])
                .into_iter()
                .chain(rows)
                .collect()
        };
        let sheet = move || {
            let names = move || sheets.get().into_iter().map(|name| (name.clone(), name)).collect();
            (sheets.read().len() > 1).then(|| {
                choice(
                    "Sheet",
                    names,
                    move || dialect.get().sheet,
                    move |new| self.set_dialect(|dialect| dialect.sheet = new),
                )
            })
        };
        view! {
            {choice("Delimiter", || named(Delimiter::ALL), move || dialect.read().delimiter, move |new| self.set_dialect(|dialect| dialect.delimiter = new))}
            {choice("Decimal mark", || named([(Decimal::Point, "point"), (Decimal::Comma, "comma")]), move || dialect.read().decimal, move |new| self.set_dialect(|dialect| dialect.decimal = new))}
            {choice("Header", headers, move || dialect.read().header, move |new| self.set_dialect(|dialect| dialect.header = new))}
            {choice("Last line", || named([(true, "kept"), (false, "left out")]), move || dialect.read().keeps_last_line, move |new| dialect.write().keeps_last_line = new)}
            {sheet}
        }
        .into_any()
    }

    pub fn layout_menus(self, columns: Signal<Vec<String>>) -> AnyView {
        let layout = self.layout;
        let options = move || {
            let named = columns.get().into_iter().map(|name| (Some(name.clone()), name));
            [(None, "none".into())].into_iter().chain(named).collect()
        };
        let menu = move |(part, _, label): (Part, _, &'static str)| {
            let set = move |new| match new {
                Some(name) => self.apply(Setting::Part(part, name)),
                None => drop(layout.write().columns.remove(&part)),
            };
            choice(label, options, move || layout.read().columns.get(&part).cloned(), set)
        };
        view! {
            {Part::ALL.map(menu)}
            {choice("Chains side by side", || named([(true, "yes"), (false, "no")]), move || layout.read().side_by_side, move |new| layout.write().side_by_side = new)}
        }
        .into_any()
    }
}

fn named<T>(options: impl IntoIterator<Item = (T, &'static str)>) -> Vec<(T, String)> {
    options.into_iter().map(|(value, name)| (value, name.into())).collect()
}

/// A menu whose first entry leaves the choice to Mixwell.
fn choice<T: PartialEq>(
    label: &'static str,
    options: impl Fn() -> Vec<(T, String)> + Copy + Send + Sync + 'static,
    chosen: impl Fn() -> Option<T> + Send + Sync + 'static,
    on_pick: impl Fn(Option<T>) + Send + Sync + 'static,
) -> AnyView {
    let names = Signal::derive(move || {
        let names =
            ["automatic".into()].into_iter().chain(options().into_iter().map(|(_, label)| label));
        names.enumerate().map(|(place, name)| (place.to_string(), name)).collect()
    });
    let value = Signal::derive(move || {
        let chosen = chosen();
        options()
            .iter()
            .position(|(option, _)| Some(option) == chosen.as_ref())
            .map_or(0, |place| place + 1)
            .to_string()
    });
    let pick = move |place: usize| {
        on_pick(place.checked_sub(1).map(|place| untrack(options).remove(place).0))
    };
    view! { <Select label options=names value on_pick=pick /> }.into_any()
}

pub fn reading_bar(cancel: impl Fn() + Send + Sync + 'static) -> AnyView {
    let progress = expect_context::<Opener>().progress;
    progress.set(0.0);
    view! {
        <div class="row waiting" aria-busy="true">
            <label>"Reading "<progress value=move || progress.get().to_string()></progress></label>
            {button("Cancel", cancel)}
        </div>
    }
    .into_any()
}
