//! Knobs, the numbers that a user may set, and their values.

use super::Text;
use crate::plot::{axis::Span, number};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, mem};

#[derive(Clone, Debug, PartialEq)]
pub struct Knob {
    /// Its name in links and on the command line.
    pub id: Text,
    pub label: Text,
    /// Links leave defaults out, so a released default never changes.
    pub default: f64,
    pub travel: Travel,
    /// What may be typed, which can be more than the slider reaches.
    pub limits: Span,
    /// The values that a sweep visits unless told otherwise.
    pub sweep: Cow<'static, [f64]>,
    pub is_whole: bool,
    /// Folded away until asked for.
    pub is_advanced: bool,
    /// What it does, in plain words, if its label is not enough.
    pub about: Text,
    pub when_unset: Option<Unset>,
}

/// What happens when a knob is given no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unset {
    /// It stands in the value's place.
    pub word: &'static str,
    pub sentence: &'static str,
}

/// The values that a knob's control offers.
#[derive(Clone, Debug, PartialEq)]
pub enum Travel {
    /// Evenly from limit to limit, at this many stops to the unit.
    Even(f64),
    /// These stops, evenly spaced on the slider.
    Stops(Cow<'static, [f64]>),
    /// The value is the index.
    Choices(Cow<'static, [Choice]>),
    /// No slider: the value is typed.
    Typed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub id: Text,
    pub label: Text,
}

impl Choice {
    pub const fn new(id: &'static str, label: &'static str) -> Self {
        Self { id: Cow::Borrowed(id), label: Cow::Borrowed(label) }
    }
}

/// Assignment for a `const fn`, which may not drop the old value. A constant's owns no memory.
const fn assign<T>(field: &mut T, value: T) {
    mem::forget(mem::replace(field, value));
}

/// The `const` methods declare a built-in knob. One made at run time sets the fields.
impl Knob {
    /// A slider from `low` to `high` in hundredths. The methods below vary it.
    pub const fn new(id: &'static str, label: &'static str, low: f64, high: f64) -> Self {
        Self {
            id: Cow::Borrowed(id),
            label: Cow::Borrowed(label),
            default: low,
            travel: Travel::Even(100.0),
            limits: Span::new(low, high),
            sweep: Cow::Borrowed(&[]),
            is_whole: false,
            is_advanced: false,
            about: Cow::Borrowed(""),
            when_unset: None,
        }
    }

    pub const fn choice(id: &'static str, label: &'static str, choices: &'static [Choice]) -> Self {
        Self::new(id, label, 0.0, (choices.len() - 1) as f64)
            .travel(Travel::Choices(Cow::Borrowed(choices)))
    }

    pub const fn renamed(mut self, id: &'static str, label: &'static str) -> Self {
        assign(&mut self.id, Cow::Borrowed(id));
        assign(&mut self.label, Cow::Borrowed(label));
        self
    }

    pub const fn default(mut self, default: f64) -> Self {
        self.default = default;
        self
    }

    pub const fn limits(mut self, low: f64, high: f64) -> Self {
        self.limits = Span::new(low, high);
        self
    }

    pub const fn travel(mut self, travel: Travel) -> Self {
        assign(&mut self.travel, travel);
        self
    }

    pub const fn stopping_at(self, stops: &'static [f64]) -> Self {
        self.travel(Travel::Stops(Cow::Borrowed(stops)))
    }

    pub const fn sweep(mut self, values: &'static [f64]) -> Self {
        assign(&mut self.sweep, Cow::Borrowed(values));
        self
    }

    /// Takes only whole numbers, and offers each unless given stops afterwards.
    pub const fn whole(mut self) -> Self {
        self.is_whole = true;
        self.travel(Travel::Even(1.0))
    }

    pub const fn advanced(mut self) -> Self {
        self.is_advanced = true;
        self
    }

    pub const fn about(mut self, about: &'static str) -> Self {
        assign(&mut self.about, Cow::Borrowed(about));
        self
    }

    pub const fn optional(mut self, word: &'static str, sentence: &'static str) -> Self {
        self.when_unset = Some(Unset { word, sentence });
        self
    }

    /// The label up to its first comma: "ν" of "ν, degrees of freedom".
    pub fn symbol(&self) -> &str {
        self.label.split(',').next().unwrap_or(&self.label)
    }

    pub fn parse(&self, text: &str) -> Result<f64, String> {
        let Self { id, limits, .. } = self;
        if let Travel::Choices(choices) = &self.travel {
            let (index, _) = super::choose(id, text, choices.iter().enumerate(), |(_, c)| &c.id)?;
            return Ok(index as f64);
        }
        let is_whole = self.is_whole;
        let kind = if is_whole { "a whole number" } else { "a number" };
        let (low, high) = (number::plain(limits.low), number::plain(limits.high));
        number::parse(text)
            .filter(|&value| limits.contains(value) && (!is_whole || value.fract() == 0.0))
            .ok_or_else(|| format!("{id} must be {kind} from {low} to {high}, not “{text}”"))
    }

    /// The inverse of [`Knob::parse`].
    pub fn text(&self, value: f64) -> String {
        match &self.travel {
            Travel::Choices(choices) => choices[value as usize].id.to_string(),
            _ => number::exact(value),
        }
    }

    /// A value for running text.
    pub fn shown(&self, value: f64) -> String {
        if matches!(self.travel, Travel::Choices(_)) {
            self.text(value)
        } else {
            number::plain(value)
        }
    }

    /// "ν = 4".
    pub fn equation(&self, value: f64) -> String {
        format!("{} = {}", self.symbol(), self.shown(value))
    }

    pub fn stops(&self) -> Vec<f64> {
        let even = |per_unit: f64| {
            let [first, last] =
                [self.limits.low, self.limits.high].map(|end| (end * per_unit).round());
            (first as i32..=last as i32).map(|stop| f64::from(stop) / per_unit).collect()
        };
        match &self.travel {
            Travel::Stops(stops) => stops.to_vec(),
            Travel::Even(per_unit) => even(*per_unit),
            Travel::Choices(_) => even(1.0),
            Travel::Typed => vec![self.default],
        }
    }

    pub fn sweep_values(&self) -> Vec<f64> {
        if self.sweep.is_empty() { self.stops() } else { self.sweep.to_vec() }
    }
}

/// Where `value` falls among rising `stops`, from 0 at the first to `len − 1` at the last.
pub fn position(stops: &[f64], value: f64) -> f64 {
    match stops.partition_point(|&stop| stop <= value) {
        0 => 0.0,
        above if above == stops.len() => (above - 1) as f64,
        above => (above - 1) as f64 + Span::new(stops[above - 1], stops[above]).fraction(value),
    }
}

/// The knobs that are not at their defaults. Equal settings compare equal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings(Vec<(String, f64)>);

impl Settings {
    pub fn get(&self, knob: &Knob) -> f64 {
        self.given(knob).unwrap_or(knob.default)
    }

    pub fn given(&self, knob: &Knob) -> Option<f64> {
        self.0.iter().find(|(id, _)| *id == knob.id).map(|&(_, value)| value)
    }

    pub fn set(&mut self, knob: &Knob, value: f64) {
        self.unset(knob);
        if value != knob.default || knob.when_unset.is_some() {
            let place = self.0.partition_point(|(id, _)| **id < *knob.id);
            self.0.insert(place, (knob.id.to_string(), value));
        }
    }

    pub fn unset(&mut self, knob: &Knob) {
        self.0.retain(|(id, _)| *id != knob.id);
    }

    /// The values worth writing out: those of the main knobs, and of any other that was moved.
    pub fn stated(&self, knobs: &[Knob]) -> Vec<(Knob, f64)> {
        let is_main = |knob: &Knob| !knob.is_advanced && knob.when_unset.is_none();
        let stated = knobs.iter().filter(|knob| is_main(knob) || self.given(knob).is_some());
        stated.map(|knob| (knob.clone(), self.get(knob))).collect()
    }

    /// Only the values of `knobs`.
    pub fn only(&self, knobs: &[Knob]) -> Self {
        let is_wanted = |(id, _): &&(String, f64)| knobs.iter().any(|knob| knob.id == *id);
        Self(self.0.iter().filter(is_wanted).cloned().collect())
    }

    pub fn joined(&self, other: &Self) -> Self {
        Self([self.0.as_slice(), &other.0].concat())
    }
}
