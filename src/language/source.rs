//! All that a user gives for a model of their own.

use super::fault::{Fault, Part};
use serde::{Deserialize, Serialize};

/// How `structure(…)` fills an array.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Order {
    ByColumn,
    ByRow,
}

impl Order {
    pub fn id(self) -> &'static str {
        ["column", "row"][self as usize]
    }

    pub fn other(self) -> Self {
        [Self::ByRow, Self::ByColumn][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub model: String,
    pub data: String,
    pub inits: String,
    /// This and the next two are lists, such as "mu, B[1,2]".
    pub monitor: String,
    /// Two for the first plane, each perhaps in `log(…)`.
    pub axes: String,
    /// The layers to leave as written.
    pub plain: String,
    /// The id of an [`Order`]. Empty has it guessed.
    pub fill: String,
}

impl Source {
    /// In links, in the order of [`Source::fields`].
    pub const KEYS: [&str; 7] = ["model", "values", "inits", "monitor", "axes", "plain", "fill"];

    pub fn fields(&self) -> [&String; 7] {
        [&self.model, &self.data, &self.inits, &self.monitor, &self.axes, &self.plain, &self.fill]
    }

    /// Each field, under its key.
    pub fn texts(&self) -> [(&'static str, &String); 7] {
        std::array::from_fn(|place| (Self::KEYS[place], self.fields()[place]))
    }

    /// False if there is no such key.
    pub fn set(&mut self, key: &str, text: &str) -> bool {
        let Self { model, data, inits, monitor, axes, plain, fill } = self;
        let mut fields =
            Self::KEYS.into_iter().zip([model, data, inits, monitor, axes, plain, fill]);
        fields.find(|own| own.0 == key).map(|own| *own.1 = text.replace('\0', "\u{fffd}")).is_some()
    }

    pub fn text(&self, part: Part) -> &str {
        self.fields()[part as usize]
    }

    /// As one text, for a lab's origin.
    pub fn pack(&self) -> String {
        self.fields().map(String::as_str).join("\0")
    }

    pub fn unpack(text: &str) -> Self {
        let mut source = Self::default();
        Self::KEYS
            .into_iter()
            .zip(text.split('\0'))
            .for_each(|(key, text)| _ = source.set(key, text));
        source
    }

    pub fn order(&self) -> Result<Option<Order>, Fault> {
        match [Order::ByColumn, Order::ByRow].into_iter().find(|own| own.id() == self.fill) {
            None if !self.fill.is_empty() => {
                Err(Fault::of(Part::Data, "Arrays fill by `row` or by `column`."))
            }
            order => Ok(order),
        }
    }

    /// "In the data, line 3, column 9: …".
    pub fn explain(&self, fault: &Fault) -> String {
        let located = fault.located(self.text(fault.part));
        if fault.span.is_some() {
            format!("In the {}, {located}", fault.part.name())
        } else {
            located
        }
    }
}

/// The items of a list, without their spaces. A comma within brackets parts nothing.
pub fn items(list: &str) -> Vec<String> {
    let (mut items, mut depth) = (vec![String::new()], 0);
    for character in list.chars().filter(|own| !own.is_whitespace()) {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        match items.last_mut() {
            Some(item) if character != ',' || depth > 0 => item.push(character),
            _ => items.push(String::new()),
        }
    }
    items.retain(|item| !item.is_empty());
    items
}
