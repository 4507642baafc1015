//! Draws the model's graph: parents to the left of children, and each loop a band of rows.

mod svg;

use super::{
    fault::Span,
    graph::{Cell, Model},
    structures::layers::Layers,
    syntax::{Relation, Tree},
};
use std::collections::BTreeSet;

/// A larger model's graph would be too small to read.
const MOST_VERTICES: usize = 40;

/// A vertex for each relation of the model, laid out in columns and rows.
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

struct Layout {
    /// Each vertex's loops, as text. Loops that read alike are one plate.
    paths: Vec<Vec<String>>,
    diagram: Diagram,
}

/// What makes relations share a vertex, as b[1] ~ … and b[2] ~ … do.
#[derive(PartialEq)]
struct Role {
    /// Its loops, as text.
    path: Vec<String>,
    variable: usize,
    kind: &'static str,
    parents: Vec<usize>,
    children: Vec<usize>,
}

pub fn of(text: &str, tree: &Tree, model: &Model, layers: &Layers) -> String {
    let relations = &tree.model.relations;
    let loops = &tree.model.loops;
    let squeezed = |span: &Span| String::from_iter(text[span.clone()].split_whitespace());
    let plate = |&index: &usize| {
        format!("{} in {}", loops[index].counter, squeezed(&loops[index].values.span))
    };
    let kind = |relation: usize| match relations[relation].distribution() {
        None => "computed",
        Some(_) if model.variables[relations[relation].target.variable].is_in_data() => "observed",
        Some(_) if layers.switched_on().any(|layer| layer.relation == relation) => "layer",
        Some(_) => "unknown",
    };
    let role = |(index, relation): (usize, &Relation)| Role {
        path: relation.loops.iter().map(plate).collect(),
        variable: relation.target.variable,
        kind: kind(index),
        parents: Vec::new(),
        children: Vec::new(),
    };
    let mut roles = Vec::from_iter(relations.iter().enumerate().map(role));
    for &[parent, child] in &model.edges {
        roles[child].parents.push(parent);
        roles[parent].children.push(child);
    }
    let is_unknown = |cell: &Cell| matches!(cell, Cell::Row { .. });
    let varies = Vec::from_iter(
        model.variables.iter().map(|variable| variable.cells.iter().any(is_unknown)),
    );

    let mut drawn = Vec::<Role>::new();
    let mut vertex_of = vec![None; relations.len()];
    let mut vertices = Vec::<Vertex>::new();
    for (index, role) in roles.into_iter().enumerate() {
        if role.kind == "computed" && (!varies[role.variable] || role.parents.is_empty()) {
            continue;
        }
        let twin = drawn.iter().position(|other| *other == role);
        vertex_of[index] = twin.or(Some(drawn.len()));
        match twin {
            Some(twin) => vertices[twin].label = format!("{}[…]", tree.names[role.variable]),
            None if drawn.len() == MOST_VERTICES => return String::new(),
            None => {
                let label = squeezed(&relations[index].target.span);
                vertices.push(Vertex { label, kind: role.kind, column: 0, row: 0 });
                drawn.push(role);
            }
        }
    }
    let edges =
        model.edges.iter().filter_map(|&[from, to]| Some([vertex_of[from]?, vertex_of[to]?]));
    let edges =
        Vec::from_iter(BTreeSet::from_iter(edges.filter(|[parent, child]| parent != child)));
    let columns = columns(vertices.len(), &edges);
    for (vertex, column) in vertices.iter_mut().zip(columns) {
        vertex.column = column;
    }

    let paths = drawn.into_iter().map(|role| role.path).collect();
    let mut layout = Layout { paths, diagram: Diagram { vertices, edges, plates: Vec::new() } };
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

impl Layout {
    /// Places all that lies within a plate. `floor` holds the first free row of each column.
    fn arrange(&mut self, path: &[String], floor: &mut Vec<usize>) {
        let members = |layout: &Self, path: &[String]| {
            Vec::from_iter(
                (0..layout.paths.len()).filter(|&member| layout.paths[member].starts_with(path)),
            )
        };
        floor.resize(self.paths.len() + 1, 0);
        let mut done = Vec::<Vec<String>>::new();
        for vertex in members(self, path) {
            let Some(inner) = self.paths[vertex]
                .get(..=path.len())
                .map(<[String]>::to_vec)
                .filter(|inner| !done.contains(inner))
            else {
                continue;
            };
            let used = Vec::from_iter(
                members(self, &inner)
                    .into_iter()
                    .map(|member| self.diagram.vertices[member].column),
            );
            let first = used.iter().copied().min().unwrap_or(0);
            let last = used.iter().copied().max().unwrap_or(0);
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
        for member in
            members(self, path).into_iter().filter(|&member| self.paths[member].len() == path.len())
        {
            let vertex = &mut self.diagram.vertices[member];
            vertex.row = floor[vertex.column];
            floor[vertex.column] += 1;
        }
    }
}
