//! Contours of a surface known on a grid, by marching squares.

use super::{Point, axis::Span, between};

/// A surface at evenly spaced nodes, ends included. `values[row * size + column]`.
#[derive(Clone, Debug)]
pub struct Grid {
    pub spans: [Span; 2],
    pub size: usize,
    pub values: Vec<f64>,
}

impl Grid {
    pub fn from_fn(spans: [Span; 2], size: usize, surface: impl Fn(Point) -> f64) -> Self {
        let nodes = spans[1].spaced(size).flat_map(|y| spans[0].spaced(size).map(move |x| [x, y]));
        Self { spans, size, values: nodes.map(surface).collect() }
    }

    /// The surface between the nodes, bilinearly; 0 off the grid.
    pub fn at(&self, point: Point) -> f64 {
        let last = (self.size - 1) as f64;
        let [x, y] = [0, 1].map(|k| self.spans[k].fraction(point[k]) * last);
        if !((0.0..last).contains(&x) && (0.0..last).contains(&y)) {
            return 0.0;
        }
        let along_row = |row: usize| {
            let node = row * self.size + x as usize;
            Span::new(self.values[node], self.values[node + 1]).at(x.fract())
        };
        Span::new(along_row(y as usize), along_row(y as usize + 1)).at(y.fract())
    }

    /// The closed rings around the region where the surface exceeds `level`.
    pub fn rings(&self, level: f64) -> Vec<Vec<Point>> {
        // A border of nodes that count as low closes the rings that reach the grid's edge.
        let side = self.size + 2;
        let height = |node: usize| {
            let (column, row) = ((node % side).wrapping_sub(1), (node / side).wrapping_sub(1));
            (column < self.size && row < self.size).then(|| self.values[row * self.size + column])
        };
        let is_high = |node| height(node).is_some_and(|height| height > level);

        // Edge 2k runs right from node k, and edge 2k + 1 runs up from it.
        let mut next_edge = vec![None; 2 * side * side];
        for node in (0..side * (side - 1)).filter(|node| node % side < side - 1) {
            let high = [node, node + 1, node + side + 1, node + side].map(is_high);
            let edges = [2 * node, 2 * (node + 1) + 1, 2 * (node + side), 2 * node + 1];
            for entry in (0..4).filter(|&k| !high[k] && high[(k + 1) % 4]) {
                let exit = (1..4).map(|turn| (entry + turn) % 4).find(|&k| !high[(k + 1) % 4]);
                next_edge[edges[entry]] = exit.map(|exit| edges[exit]);
            }
        }

        let place = |node: usize| {
            let fraction = |index: usize| (index as f64 - 1.0) / (self.size - 1) as f64;
            [self.spans[0].at(fraction(node % side)), self.spans[1].at(fraction(node / side))]
        };
        let crossing = |edge: usize| {
            let from = edge / 2;
            let to = from + if edge.is_multiple_of(2) { 1 } else { side };
            match (height(from), height(to)) {
                (Some(a), Some(b)) => between(place(from), place(to), (level - a) / (b - a)),
                (Some(_), None) => place(from),
                _ => place(to),
            }
        };
        let mut rings = Vec::new();
        for first in 0..next_edge.len() {
            let (mut edge, mut ring) = (first, Vec::new());
            while let Some(next) = next_edge[edge].take() {
                ring.push(crossing(edge));
                edge = next;
            }
            if !ring.is_empty() {
                rings.push(ring);
            }
        }
        rings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: [Span; 2] = [Span::new(-5.0, 5.0); 2];

    #[test]
    fn a_normal_has_circles_of_the_right_radius() {
        let grid = Grid::from_fn(SQUARE, 101, |[x, y]| (-(x * x + y * y) / 2.0).exp());
        let radius = 2.15;
        let rings = grid.rings(grid.at([radius * 0.6, radius * 0.8]));
        assert_eq!(rings.len(), 1);
        assert!(rings[0].iter().all(|[x, y]| (x.hypot(*y) - radius).abs() < 0.02));
    }

    #[test]
    fn two_modes_give_two_rings_even_at_the_edge() {
        let grid = Grid::from_fn(SQUARE, 41, |[x, y]| (-(x.abs() - 4.5).hypot(y)).exp());
        let rings = grid.rings(0.2);
        assert_eq!(rings.len(), 2);
        assert!(rings.iter().flatten().all(|[x, _]| (2.8..=5.0).contains(&x.abs())));
    }
}
