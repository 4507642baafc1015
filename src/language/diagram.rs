//! Lays out the model's graph: parents to the left of children, and each loop a band of rows.

use super::{
    description::{Diagram, Plate, Vertex, VertexKind},
    graph::Graph,
    sampler::layers::Layers,
    syntax::{Relation, Tree},
};

/// A larger model's graph would be too small to read.
const MOST_VERTICES: usize = 40;

struct Layout<'a> {
    /// The relation that stands for each vertex: of its variable's, the one in most loops.
    relations: Vec<&'a Relation>,
    /// Each vertex's loops, as text. Loops that read alike are one plate.
    paths: Vec<Vec<String>>,
    diagram: Diagram,
}

pub fn of(text: &str, tree: &Tree, graph: &Graph, layers: &Layers) -> Diagram {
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
            None if relations.len() == MOST_VERTICES => return Diagram::default(),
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
            None => VertexKind::Computed,
            Some(_) if !graph.variables[variable].data.is_empty() => VertexKind::Observed,
            Some(_)
                if layers
                    .list
                    .iter()
                    .any(|own| own.is_on && all[own.relation].target.variable == variable) =>
            {
                VertexKind::Layer
            }
            Some(_) => VertexKind::Unknown,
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
    layout.diagram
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
