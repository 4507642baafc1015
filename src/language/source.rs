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
        match self {
            Self::ByColumn => "column",
            Self::ByRow => "row",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::ByColumn => Self::ByRow,
            Self::ByRow => Self::ByColumn,
        }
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

    /// The reverse of [`Source::fields`]. `None` if they are not as many.
    pub fn from_fields(fields: &[String]) -> Option<Self> {
        let [model, data, inits, monitor, axes, plain, fill] = fields.to_vec().try_into().ok()?;
        Some(Self { model, data, inits, monitor, axes, plain, fill })
    }

    /// Each field, under its key.
    pub fn texts(&self) -> [(&'static str, &String); 7] {
        std::array::from_fn(|place| (Self::KEYS[place], self.fields()[place]))
    }

    /// False if there is no such key.
    pub fn set(&mut self, key: &str, text: &str) -> bool {
        let Self { model, data, inits, monitor, axes, plain, fill } = self;
        let fields = [model, data, inits, monitor, axes, plain, fill];
        let Some(place) = Self::KEYS.iter().position(|&known| known == key) else { return false };
        *fields[place] = text.replace('\0', "\u{fffd}");
        true
    }

    pub fn text(&self, part: Part) -> &str {
        self.fields()[part as usize]
    }

    pub fn order(&self) -> Result<Option<Order>, Fault> {
        match [Order::ByColumn, Order::ByRow].into_iter().find(|order| order.id() == self.fill) {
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
    let mut items = vec![String::new()];
    let mut depth = 0;
    for character in list.chars().filter(|character| !character.is_whitespace()) {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        match items.last_mut() {
            Some(item) if character != ',' || depth > 0 => item.push(character),
            _ => items.push(String::new()),
        }
    }
    items.retain(|item| !item.is_empty());
    items
}
