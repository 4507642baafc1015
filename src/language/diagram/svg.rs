//! Writes a diagram as SVG.

use super::{Diagram, Plate, Vertex};
use crate::plot::words::escaped;

/// In pixels, for type of 12.
const LETTER: f64 = 6.6;
const GAP: f64 = 30.0;
const ROW: f64 = 29.0;
/// Of a row that holds only plates' labels.
const LABEL_ROW: f64 = 16.0;
const HALF_HEIGHT: f64 = 11.0;

/// Cut short, and safe in SVG.
fn label_text(text: &str) -> String {
    let start = text.chars().take(30).chain(text.chars().nth(30).map(|_| '…'));
    escaped(&String::from_iter(start))
}

impl Vertex {
    fn half_width(&self) -> f64 {
        (LETTER * self.label.chars().count().min(31) as f64 / 2.0 + 8.0).max(16.0)
    }
}

impl Diagram {
    /// The row in which a long edge can pass the columns on its way. With none, it runs between two rows.
    fn lane(&self, parent: &Vertex, child: &Vertex) -> Option<usize> {
        let passed = parent.column + 1..child.column;
        let is_free = |&row: &usize| {
            self.vertices.iter().all(|vertex| vertex.row != row || !passed.contains(&vertex.column))
        };
        [parent.row, child.row].into_iter().filter(|_| !passed.is_empty()).find(is_free)
    }

    pub(super) fn svg(&self) -> String {
        let vertices = &self.vertices;
        let plates = &self.plates;
        let [columns, rows] = [
            vertices.iter().map(|vertex| vertex.column).max(),
            vertices
                .iter()
                .map(|vertex| vertex.row)
                .chain(plates.iter().map(|plate| plate.rows[1]))
                .max(),
        ];
        let edges = |last: Option<usize>, size: &dyn Fn(usize) -> f64| {
            (0..=last.unwrap_or(0)).fold(vec![1.0], |edges, place| {
                [&edges[..], &[edges[place] + size(place)]].concat()
            })
        };
        let xs = edges(columns, &|column| {
            vertices
                .iter()
                .filter(|vertex| vertex.column == column)
                .map(|vertex| 2.0 * vertex.half_width() + GAP)
                .fold(0.0, f64::max)
        });
        let ys = edges(rows, &|row| {
            if vertices.iter().any(|vertex| vertex.row == row) { ROW } else { LABEL_ROW }
        });
        let centre = |vertex: &Vertex| {
            [xs[vertex.column].midpoint(xs[vertex.column + 1]), ys[vertex.row] + ROW / 2.0 + 2.0]
        };

        let mut body = String::new();
        for Plate { label, columns, rows, depth } in plates {
            let inset = 3.0 + 4.0 * *depth as f64;
            let [left, right, top, bottom] = [
                xs[columns[0]] + inset,
                xs[columns[1] + 1] - inset,
                ys[rows[0]] + 2.0 * *depth as f64,
                ys[rows[1] + 1] - 2.0,
            ];
            body += &format!(
                r#"<g class="plate"><rect x="{left:.1}" y="{top:.1}" width="{:.1}" height="{:.1}" rx="5"/><text x="{:.1}" y="{:.1}" text-anchor="end">{}</text></g>"#,
                (right - left).max(0.0),
                bottom - top,
                right - 4.0,
                bottom - 3.0,
                label_text(label)
            );
        }
        for [parent, child] in self.edges.iter().map(|edge| edge.map(|index| &vertices[index])) {
            let ([x0, y0], [x1, y1]) = (centre(parent), centre(child));
            // No vertex stands within half a gap of a column's edge, so the bends are made there.
            let leave = xs[parent.column + 1];
            let enter = xs[child.column];
            let bend = |x: f64, from: f64, to: f64, ends: [f64; 2]| {
                let [before, after] = ends.map(|side| x + side * (GAP / 2.0 - 4.0));
                format!("H{before:.1}C{x:.1} {from:.1} {x:.1} {to:.1} {after:.1} {to:.1}")
            };
            let bends = if child.column == parent.column + 1 {
                bend(leave, y0, y1, [-1.0, 1.0])
            } else {
                let lane = self.lane(parent, child).map_or_else(
                    || ys[parent.row + usize::from(child.row >= parent.row)] + 2.0,
                    |row| ys[row] + ROW / 2.0 + 2.0,
                );
                let onwards = if enter > leave { 1.0 } else { -1.0 };
                bend(leave, y0, lane, [-1.0, onwards]) + &bend(enter, lane, y1, [-onwards, 1.0])
            };
            let from = x0 + parent.half_width();
            let to = x1 - child.half_width();
            body += &format!(r#"<path d="M{from:.1} {y0:.1}{bends}H{to:.1}m-5 -3l5 3l-5 3"/>"#);
        }
        for vertex in vertices {
            let ([x, y], half) = (centre(vertex), vertex.half_width());
            body += &format!(
                r#"<g class="{}"><rect x="{:.1}" y="{:.1}" width="{:.1}" height="{}" rx="{HALF_HEIGHT}"/><text x="{x:.1}" y="{:.1}" text-anchor="middle">{}</text></g>"#,
                vertex.kind,
                x - half,
                y - HALF_HEIGHT,
                2.0 * half,
                2.0 * HALF_HEIGHT,
                y + 4.0,
                label_text(&vertex.label)
            );
        }
        let words = self
            .edges
            .iter()
            .map(|edge| edge.map(|index| label_text(&vertices[index].label)).join(" to "));
        let width = xs[xs.len() - 1] + 1.0;
        let height = ys[ys.len() - 1] + 1.0;
        format!(
            r#"<svg role="img" aria-label="The model’s graph: {}" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">{body}</svg>"#,
            Vec::from_iter(words).join(", ")
        )
    }
}
