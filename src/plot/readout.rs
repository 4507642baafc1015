//! What a figure tells the pointer that hovers over it.

use super::{
    Point,
    figure::{Figure, Ink},
    number,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Readout {
    /// The pointer's own coordinates.
    Position,
    /// Each curve's value at its x nearest to the pointer.
    Curves(Vec<Curve>),
    /// The note nearest to the pointer.
    Notes(Vec<(Point, String)>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub name: String,
    pub ink: Ink,
    pub points: Vec<Point>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub ink: Ink,
    pub name: String,
    pub value: String,
}

impl Figure {
    pub fn read_at(&self, [x, y]: Point) -> Vec<Entry> {
        let plain = |name: &str, value| Entry { ink: Ink::Text, name: name.into(), value };
        match &self.readout {
            Readout::Position => {
                vec![plain(&self.x.label, self.x.text(x)), plain(&self.y.label, self.y.text(y))]
            }
            Readout::Notes(notes) => {
                let distance = |[px, py]: Point| {
                    ((px - x) / self.x.span.width()).hypot((py - y) / self.y.span.width())
                };
                let nearest = notes.iter().min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)));
                let lines = nearest.into_iter().flat_map(|(_, note)| note.lines());
                lines.map(|line| plain(line, String::new())).collect()
            }
            Readout::Curves(curves) => {
                let mut entries = Vec::new();
                for Curve { name, ink, points } in curves {
                    let gap = |point: &&Point| (point[0] - x).abs();
                    let Some(nearest) = points.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))
                    else {
                        continue;
                    };
                    if entries.is_empty() {
                        entries.push(plain(&self.x.label, self.x.text(nearest[0])));
                    }
                    let value = number::significant(nearest[1], 3);
                    entries.push(Entry { ink: *ink, name: name.clone(), value });
                }
                entries
            }
        }
    }
}
