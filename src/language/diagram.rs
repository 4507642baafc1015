//! Draws the model's graph: parents to the left of children, and each loop a band of rows.

use super::{
    graph::Graph,
    sampler::layers::Layers,
    syntax::{Relation, Tree},
};

/// A larger model's graph would be too small to read.
const MOST_VERTICES: usize = 40;

/// A vertex for each variable that the model defines, laid out in columns and rows.
#[derive(Default)]
struct Diagram {
    vertices: Vec<Vertex>,
    /// From parent to child.
    edges: Vec<[usize; 2]>,
    plates: Vec<Plate>,
}

struct Vertex {
    label: String,
    /// Its class in the style sheet.
    kind: &'static str,
    column: usize,
    row: usize,
}

struct Plate {
    /// "j in 1:8".
    label: String,
    /// The first and last of each, both included. Its label has the last row to itself.
    columns: [usize; 2],
    rows: [usize; 2],
    /// How many plates it lies within.
    depth: usize,
}

struct Layout<'a> {
    /// The relation that stands for each vertex: of its variable's, the one in most loops.
    relations: Vec<&'a Relation>,
    /// Each vertex's loops, as text. Loops that read alike are one plate.
    paths: Vec<Vec<String>>,
    diagram: Diagram,
}

pub fn of(text: &str, tree: &Tree, graph: &Graph, layers: &Layers) -> String {
    let (all, mut relations) = (&tree.model.relations, Vec::<&Relation>::new());
    let is_shown = |own: &&Relation| {
        own.law().is_some()
            || graph.variables[own.target.variable]
                .cells
                .iter()
                .flatten()
                .any(|term| term.id().is_some())
    };
    for relation in all.iter().filter(is_shown) {
        match relations.iter().position(|own| own.target.variable == relation.target.variable) {
            Some(place) if relations[place].loops.len() < relation.loops.len() => {
                relations[place] = relation
            }
            Some(_) => {}
            None if relations.len() == MOST_VERTICES => return String::new(),
            None => relations.push(relation),
        }
    }
    let vertex_of =
        |variable: usize| relations.iter().position(|own| own.target.variable == variable);
    let edges = all.iter().flat_map(|own| {
        own.reads()
            .into_iter()
            .map(|read| Some([vertex_of(read.variable)?, vertex_of(own.target.variable)?]))
    });
    let mut edges = Vec::from_iter(edges.flatten().filter(|[parent, child]| parent != child));
    edges.sort_unstable();
    edges.dedup();

    let squeezed = |own: &str| String::from_iter(own.split_whitespace());
    let vertex = |(relation, column): (&&Relation, usize)| {
        let variable = relation.target.variable;
        let kind = match relation.law() {
            None => "computed",
            Some(_) if !graph.variables[variable].data.is_empty() => "observed",
            Some(_)
                if layers
                    .list
                    .iter()
                    .any(|own| own.is_on && all[own.relation].target.variable == variable) =>
            {
                "layer"
            }
            Some(_) => "unknown",
        };
        Vertex { label: squeezed(&text[relation.target.span.clone()]), kind, column, row: 0 }
    };
    let vertices = relations.iter().zip(columns(relations.len(), &edges)).map(vertex).collect();
    let plate = |&own: &usize| {
        format!(
            "{} in {}",
            tree.model.loops[own].counter,
            squeezed(&text[tree.model.loops[own].values.span.clone()])
        )
    };
    let paths = relations.iter().map(|own| own.loops.iter().map(plate).collect()).collect();
    let mut layout =
        Layout { relations, paths, diagram: Diagram { vertices, edges, plates: Vec::new() } };
    layout.arrange(&[], &mut Vec::new());
    layout.diagram.svg()
}

/// Each vertex stands just right of its last parent, or if it has none, just left of its first child.
fn columns(count: usize, edges: &[[usize; 2]]) -> Vec<usize> {
    fn place(vertex: usize, edges: &[[usize; 2]], columns: &mut [Option<usize>]) -> usize {
        if columns[vertex].is_none() {
            // Arrays may depend on each other in turn, and this ends the circle.
            columns[vertex] = Some(0);
            columns[vertex] = edges
                .iter()
                .filter(|edge| edge[1] == vertex)
                .map(|edge| place(edge[0], edges, columns) + 1)
                .max()
                .or(Some(0));
        }
        columns[vertex].unwrap_or(0)
    }
    let mut known = vec![None; count];
    let columns = Vec::from_iter((0..count).map(|vertex| place(vertex, edges, &mut known)));
    let first_child = |vertex: usize| {
        edges
            .iter()
            .filter(|edge| edge[0] == vertex)
            .map(|edge| columns[edge[1]].saturating_sub(1))
            .min()
    };
    (0..count)
        .map(
            |vertex| {
                if columns[vertex] == 0 {
                    first_child(vertex).unwrap_or(0)
                } else {
                    columns[vertex]
                }
            },
        )
        .collect()
}

impl Layout<'_> {
    /// Places all that lies within a plate. `floor` holds the first free row of each column.
    fn arrange(&mut self, path: &[String], floor: &mut Vec<usize>) {
        let members = |layout: &Self, path: &[String]| {
            Vec::from_iter(
                (0..layout.relations.len()).filter(|&own| layout.paths[own].starts_with(path)),
            )
        };
        floor.resize(self.relations.len() + 1, 0);
        let mut done = Vec::<Vec<String>>::new();
        for vertex in members(self, path) {
            let Some(inner) = self.paths[vertex]
                .get(..=path.len())
                .map(<[String]>::to_vec)
                .filter(|own| !done.contains(own))
            else {
                continue;
            };
            let used = Vec::from_iter(
                members(self, &inner).into_iter().map(|own| self.diagram.vertices[own].column),
            );
            let (first, last) =
                (used.iter().copied().min().unwrap_or(0), used.iter().copied().max().unwrap_or(0));
            let top = floor[first..=last].iter().copied().max().unwrap_or(0);
            floor[first..=last].fill(top);
            self.arrange(&inner, floor);
            let bottom = floor[first..=last].iter().copied().max().unwrap_or(0);
            floor[first..=last].fill(bottom + 1);
            self.diagram.plates.push(Plate {
                label: inner[path.len()].clone(),
                columns: [first, last],
                rows: [top, bottom],
                depth: path.len(),
            });
            done.push(inner);
        }
        for own in
            members(self, path).into_iter().filter(|&own| self.paths[own].len() == path.len())
        {
            let vertex = &mut self.diagram.vertices[own];
            vertex.row = floor[vertex.column];
            floor[vertex.column] += 1;
        }
    }
}

/// In pixels, for type of 12.
const LETTER: f64 = 6.6;
const GAP: f64 = 30.0;
const ROW: f64 = 29.0;
/// Of a row that holds only plates' labels.
const LABEL_ROW: f64 = 16.0;
const HALF_HEIGHT: f64 = 11.0;

fn escaped(text: &str) -> String {
    let start = text.chars().take(30).chain(text.chars().nth(30).map(|_| '…'));
    String::from_iter(start).replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

impl Vertex {
    fn half_width(&self) -> f64 {
        (LETTER * self.label.chars().count().min(31) as f64 / 2.0 + 8.0).max(16.0)
    }
}

impl Diagram {
    fn svg(&self) -> String {
        let (vertices, plates) = (&self.vertices, &self.plates);
        let [columns, rows] = [
            vertices.iter().map(|own| own.column).max(),
            vertices.iter().map(|own| own.row).chain(plates.iter().map(|own| own.rows[1])).max(),
        ];
        let edges = |last: Option<usize>, size: &dyn Fn(usize) -> f64| {
            (0..=last.unwrap_or(0)).fold(vec![1.0], |edges, place| {
                [&edges[..], &[edges[place] + size(place)]].concat()
            })
        };
        let xs = edges(columns, &|column| {
            vertices
                .iter()
                .filter(|own| own.column == column)
                .map(|own| 2.0 * own.half_width() + GAP)
                .fold(0.0, f64::max)
        });
        let ys = edges(rows, &|row| {
            if vertices.iter().any(|own| own.row == row) { ROW } else { LABEL_ROW }
        });
        let centre = |own: &Vertex| {
            [xs[own.column].midpoint(xs[own.column + 1]), ys[own.row] + ROW / 2.0 + 2.0]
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
                escaped(label)
            );
        }
        for [parent, child] in self.edges.iter().map(|edge| edge.map(|own| &vertices[own])) {
            let ([x0, y0], [x1, y1]) = (centre(parent), centre(child));
            let (x0, x1) = (x0 + parent.half_width(), x1 - child.half_width());
            // It keeps to its parent's row until the last gap, and bows round anything that stands in that row.
            let is_blocked = vertices.iter().any(|own| {
                own.row == parent.row && parent.column < own.column && own.column < child.column
            });
            let bow = y0 + if is_blocked { ROW } else { 0.0 };
            body += &format!(
                r#"<path d="M{x0:.1} {y0:.1}C{:.1} {bow:.1} {:.1} {y1:.1} {x1:.1} {y1:.1}m-5 -3l5 3l-5 3"/>"#,
                x0.midpoint(x1),
                x1 - GAP / 2.0
            );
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
                escaped(&vertex.label)
            );
        }
        let words = self
            .edges
            .iter()
            .map(|edge| edge.map(|own| escaped(&vertices[own].label)).join(" to "));
        let (width, height) = (xs[xs.len() - 1] + 1.0, ys[ys.len() - 1] + 1.0);
        format!(
            r#"<svg role="img" aria-label="The model’s graph: {}" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">{body}</svg>"#,
            Vec::from_iter(words).join(", ")
        )
    }
}
