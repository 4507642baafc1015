//! Draws the model's graph: parents to the left of children, and each loop a band of rows.

mod svg;

use super::{fault::Span, graph::Graph, sampler::layers::Layers, syntax::Tree};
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

pub fn of(text: &str, tree: &Tree, graph: &Graph, layers: &Layers) -> String {
    let (relations, loops) = (&tree.model.relations, &tree.model.loops);
    let squeezed = |span: &Span| String::from_iter(text[span.clone()].split_whitespace());
    let path = |relation: usize| {
        let plate = |&own: &usize| {
            format!("{} in {}", loops[own].counter, squeezed(&loops[own].values.span))
        };
        Vec::from_iter(relations[relation].loops.iter().map(plate))
    };
    let kind = |relation: usize| match relations[relation].law() {
        None => "computed",
        Some(_) if !graph.variables[relations[relation].target.variable].data.is_empty() => {
            "observed"
        }
        Some(_) if layers.list.iter().any(|own| own.is_on && own.relation == relation) => "layer",
        Some(_) => "unknown",
    };
    let mut neighbours = vec![[Vec::new(), Vec::new()]; relations.len()];
    for &[parent, child] in &graph.edges {
        neighbours[child][0].push(parent);
        neighbours[parent][1].push(child);
    }
    let varies = Vec::from_iter(
        graph
            .variables
            .iter()
            .map(|own| own.cells.iter().flatten().any(|term| term.id().is_some())),
    );

    // Relations that play the same part, such as b[1] ~ … and b[2] ~ …, share a vertex.
    let (mut parts, mut vertex_of) = (Vec::new(), vec![None; relations.len()]);
    let mut vertices = Vec::<Vertex>::new();
    for (index, relation) in relations.iter().enumerate() {
        let variable = relation.target.variable;
        if relation.law().is_none() && (!varies[variable] || neighbours[index][0].is_empty()) {
            continue;
        }
        let part = (path(index), variable, kind(index), &neighbours[index]);
        let twin = parts.iter().position(|own| *own == part);
        vertex_of[index] = twin.or(Some(parts.len()));
        match twin {
            Some(twin) => vertices[twin].label = format!("{}[…]", tree.names[variable]),
            None if parts.len() == MOST_VERTICES => return String::new(),
            None => {
                let label = squeezed(&relation.target.span);
                vertices.push(Vertex { label, kind: part.2, column: 0, row: 0 });
                parts.push(part);
            }
        }
    }
    let edges =
        graph.edges.iter().filter_map(|&[from, to]| Some([vertex_of[from]?, vertex_of[to]?]));
    let edges =
        Vec::from_iter(BTreeSet::from_iter(edges.filter(|[parent, child]| parent != child)));
    let columns = columns(vertices.len(), &edges);
    vertices.iter_mut().zip(columns).for_each(|(vertex, column)| vertex.column = column);

    let paths = parts.into_iter().map(|part| part.0).collect();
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
                (0..layout.paths.len()).filter(|&own| layout.paths[own].starts_with(path)),
            )
        };
        floor.resize(self.paths.len() + 1, 0);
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
