//! A figure: two axes and a list of marks in data coordinates.

use super::{Point, axis::Axis, readout::Readout};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub x: Axis,
    pub y: Axis,
    /// Painted in order, clipped to the axes.
    pub marks: Vec<Mark>,
    pub readout: Readout,
    /// What the figure shows, in words, for those who cannot see it.
    pub description: String,
}

impl Figure {
    pub fn new(x: Axis, y: Axis, description: impl Into<String>) -> Self {
        let description = description.into();
        Self { x, y, marks: Vec::new(), readout: Readout::Position, description }
    }

    /// A line across the whole figure at height `y`.
    pub fn level(&self, y: f64) -> Shape {
        Shape::Line(vec![[self.x.span.low, y], [self.x.span.high, y]])
    }

    /// A line up the whole figure at `x`.
    pub fn upright(&self, x: f64) -> Shape {
        Shape::Line(vec![[x, self.y.span.low], [x, self.y.span.high]])
    }

    /// The full-height strip between two values of x.
    pub fn strip(&self, from: f64, to: f64) -> Shape {
        Shape::rectangle([from, self.y.span.low], [to, self.y.span.high])
    }
}

/// A colour by its role. The theme decides what it looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ink {
    Text,
    Muted,
    Rule,
    Paper,
    /// The two ends of a diverging scale.
    High,
    Low,
    Series(Series),
}

impl Ink {
    pub fn all() -> impl Iterator<Item = Self> {
        let plain = [Self::Text, Self::Muted, Self::Rule, Self::Paper, Self::High, Self::Low];
        plain.into_iter().chain((0..Series::COUNT).map(Series).map(Self::Series))
    }

    /// Its place in [`Ink::all`].
    pub fn index(self) -> usize {
        match self {
            Self::Text => 0,
            Self::Muted => 1,
            Self::Rule => 2,
            Self::Paper => 3,
            Self::High => 4,
            Self::Low => 5,
            Self::Series(Series(number)) => PLAIN_INKS.len() + number % Series::COUNT,
        }
    }

    /// The CSS variable that holds its colour.
    pub fn property(self) -> String {
        let index = self.index();
        PLAIN_INKS.get(index).map_or_else(
            || format!("--series-{}", index - PLAIN_INKS.len()),
            |name| format!("--{name}"),
        )
    }
}

const PLAIN_INKS: [&str; 6] = ["text", "muted", "rule", "paper", "high", "low"];

/// One of the things compared in a figure. It has a colour and, since colour alone will not
/// do for everyone, a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Series(pub usize);

impl Series {
    pub const COUNT: usize = 8;
    pub const GREY: Self = Self(0);
    pub const BLUE: Self = Self(1);
    pub const ORANGE: Self = Self(2);
    pub const GREEN: Self = Self(3);
    pub const PURPLE: Self = Self(4);
    pub const OCHRE: Self = Self(5);
    pub const SEVENTH: Self = Self(6);
    pub const EIGHTH: Self = Self(7);

    pub fn glyph(self) -> Glyph {
        use Glyph::*;
        [Circle, Square, Triangle, Diamond, Nabla, Star, Circle, Square][self.0 % Self::COUNT]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Glyph {
    Circle,
    Square,
    Triangle,
    Diamond,
    Nabla,
    Star,
}

impl Glyph {
    pub fn character(self) -> char {
        ['●', '■', '▲', '◆', '▼', '✦'][self as usize]
    }
}

/// Which part of a text sits at its anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Align {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Line(Vec<Point>),
    /// Separate strokes, such as error bars.
    Segments(Vec<[Point; 2]>),
    /// The inside of closed rings; a ring within a ring is a hole.
    Area(Vec<Vec<Point>>),
    Dots(Vec<Point>, Glyph),
    Arrow(Point, Point),
    /// The endless line through two points.
    Through(Point, Point),
    /// A density standing on a straight run of points, at right angles to it on screen.
    /// Heights run from 0 to 1.
    Profile(Vec<(Point, f64)>),
    /// `shift` moves the text from its anchor, rightwards and upwards, in ems.
    Label {
        at: Point,
        text: String,
        align: Align,
        shift: Point,
    },
    /// Centred text that is squeezed, if need be, into `room` along x. `rise` is in ems.
    FittedLabel {
        at: Point,
        text: String,
        rise: f64,
        room: f64,
    },
    /// Text that reads upwards, centred on its anchor.
    UprightLabel(Point, String),
}

impl Shape {
    pub fn rectangle([x0, y0]: Point, [x1, y1]: Point) -> Self {
        Self::Area(vec![vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]])
    }

    /// The area between a curve and y = 0.
    pub fn under(mut curve: Vec<Point>) -> Self {
        if let (Some(&[first, _]), Some(&[last, _])) = (curve.first(), curve.last()) {
            curve.extend([[last, 0.0], [first, 0.0]]);
        }
        Self::Area(vec![curve])
    }

    pub fn label(at: Point, text: impl Into<String>, align: Align, shift: Point) -> Self {
        Self::Label { at, text: text.into(), align, shift }
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Self::Label { .. } | Self::FittedLabel { .. } | Self::UprightLabel(..))
    }

    pub fn inked(self, ink: Ink) -> Mark {
        Mark { shape: self, ink, opacity: 1.0, size: 1.5, dashed: false, takes_turns: false }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub shape: Shape,
    pub ink: Ink,
    pub opacity: f64,
    /// A line's width or a dot's radius, in pixels at the usual type size.
    pub size: f64,
    pub dashed: bool,
    /// Lines that do so come to the top in turn, so that any which coincide are all seen.
    pub takes_turns: bool,
}

impl Mark {
    pub fn opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    pub fn size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub fn taking_turns(self) -> Self {
        Self { takes_turns: true, ..self }
    }

    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}
