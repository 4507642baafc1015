//! A model with its data, as plates of nodes. `build` makes one from the text.

mod plate;
mod variables;

pub use plate::{Plate, Standing};
pub use variables::{Cell, Element, Variable};

use super::{
    algebra::{Known, Partition, Term, Terms, Variables, at_row},
    laws::Law,
};
use std::{collections::BTreeSet, rc::Rc, sync::Arc};

pub struct Model {
    pub terms: Rc<Terms>,
    /// In the order of the tree's names, and then [`Model::held_variable`] and [`Model::working_variable`].
    pub variables: Rc<[Variable]>,
    pub graph: Graph,
    /// From each relation to those that read an element which it defines.
    pub edges: BTreeSet<[usize; 2]>,
    /// For each place of the state, the most unknowns in a line of descent down to it, itself included.
    pub generations: Rc<[u32]>,
    pub observations: usize,
    /// The observed plates as they were written, before any rows were pooled.
    pub observed: Rc<[Plate]>,
}

/// The stochastic nodes. Their log densities add up to the log posterior.
pub struct Graph {
    pub plates: Vec<Arc<Plate>>,
    /// By place.
    nodes: Vec<Node>,
}

/// A row of a plate.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub plate: u32,
    pub row: u32,
}

/// What a chain needs to know of one number of its state.
#[derive(Clone, Copy)]
pub struct Unknown {
    pub law: &'static Law,
    pub known: Known,
    /// As far as the data fix it.
    pub range: [f64; 2],
    pub generation: u32,
    pub variable: usize,
    pub standing: Standing,
    pub is_top_level: bool,
}

impl Graph {
    pub fn new(terms: &Terms, plates: Vec<Arc<Plate>>) -> Self {
        let mut nodes = vec![Node::default(); terms.place_count()];
        for (plate, index) in plates.iter().zip(0..) {
            for places in plate.places(terms) {
                for (&place, row) in places.iter().zip(0..) {
                    nodes[place as usize] = Node { plate: index, row };
                }
            }
        }
        Self { plates, nodes }
    }

    pub fn node_at(&self, place: u32) -> Node {
        self.nodes[place as usize]
    }

    pub fn plate(&self, node: Node) -> &Arc<Plate> {
        &self.plates[node.plate as usize]
    }

    pub fn plate_at(&self, place: u32) -> &Arc<Plate> {
        self.plate(self.node_at(place))
    }

    /// The plates that the posterior is made of.
    pub fn fitted(&self) -> impl Iterator<Item = &Arc<Plate>> {
        self.plates.iter().filter(|plate| plate.standing != Standing::Predicted)
    }

    pub fn with_standing(&self, standing: Standing) -> impl Iterator<Item = &Arc<Plate>> {
        self.plates.iter().filter(move |plate| plate.standing == standing)
    }
}

impl Model {
    /// The same unknowns, with other densities.
    pub fn with_plates(&self, plates: Vec<Arc<Plate>>) -> Self {
        Self {
            terms: self.terms.clone(),
            variables: self.variables.clone(),
            graph: Graph::new(&self.terms, plates),
            edges: self.edges.clone(),
            generations: self.generations.clone(),
            observations: self.observations,
            observed: self.observed.clone(),
        }
    }

    /// That of the numbers which a sampler adds, and which no strategy draws: missing data, statistics and knobs.
    pub fn held_variable(&self) -> usize {
        self.variables.len() - 2
    }

    /// That of a scale move's factor.
    pub fn working_variable(&self) -> usize {
        self.variables.len() - 1
    }

    /// A column of numbers of [`Model::held_variable`].
    pub fn new_held(&self, rows: usize, known: Known) -> Term {
        self.terms.new_unknown(rows, known, self.held_variable())
    }

    /// `None` at a place that a sampler has added.
    pub fn own_plate_at(&self, place: u32) -> Option<&Arc<Plate>> {
        ((place as usize) < self.unknown_count()).then(|| self.graph.plate_at(place))
    }

    /// The variables that have these places.
    pub fn variables_at(&self, places: &[u32]) -> Variables {
        places.iter().map(|&place| self.graph.plate_at(place).variable).collect()
    }

    /// The numbers in a chain's state.
    pub fn unknown_count(&self) -> usize {
        self.generations.len()
    }

    /// By place.
    pub fn unknowns(&self) -> Vec<Unknown> {
        let mut unknowns = Vec::new();
        for plate in &self.graph.plates {
            let ranges = plate.fixed_ranges(&self.terms);
            let is_top_level = plate.is_top_level(&self.terms);
            for column in plate.unknowns(&self.terms) {
                let known = self.terms.known(column);
                for (row, &place) in
                    self.terms.places(column).iter().flat_map(|places| places.iter().enumerate())
                {
                    unknowns.push((
                        place,
                        Unknown {
                            law: plate.law,
                            known,
                            range: at_row(&ranges, row),
                            generation: self.generations[place as usize],
                            variable: plate.variable,
                            standing: plate.standing,
                            is_top_level,
                        },
                    ));
                }
            }
        }
        unknowns.sort_by_key(|&(place, _)| place);
        unknowns.into_iter().map(|(_, unknown)| unknown).collect()
    }

    /// By place, an element that it is.
    pub fn elements(&self) -> Vec<Element> {
        let mut elements = vec![Element { variable: 0, index: 0 }; self.unknown_count()];
        for (variable, array) in self.variables.iter().enumerate() {
            for element in (0..array.cells.len()).map(|index| Element { variable, index }) {
                if let Some(place) = self.drawn_place(element) {
                    elements[place as usize] = element;
                }
            }
        }
        elements
    }

    /// Up to a constant.
    pub fn log_posterior(&self) -> Term {
        self.total_log_density(self.graph.plates.iter())
    }

    pub fn log_likelihood(&self) -> Term {
        self.total_log_density(self.graph.with_standing(Standing::Observed))
    }

    fn total_log_density<'a>(&self, plates: impl Iterator<Item = &'a Arc<Plate>>) -> Term {
        let totals = plates.map(|plate| self.terms.total(plate.log_density, plate.rows));
        self.terms.sum(&Vec::from_iter(totals))
    }

    /// Whether a plate's values are in the data, or are missing from them, or censored.
    pub fn is_response(&self, plate: &Plate) -> bool {
        plate.standing == Standing::Observed
            || self.variables[plate.variable].is_in_data()
            || plate.is_censored
    }

    /// Whether some of a variable's nodes are what is left of a fixed total, and so have no place.
    pub fn has_remainders(&self, variable: usize) -> bool {
        let plates = self.graph.plates.iter().filter(|plate| plate.variable == variable);
        let mut elements = plates.flat_map(|plate| plate.value.terms());
        elements.any(|&term| !self.terms.is_fixed(term) && self.terms.places(term).is_none())
    }

    /// The variables that set how far some node lies from its location.
    pub fn spreads(&self) -> Variables {
        let located = self.graph.plates.iter().filter(|plate| plate.law.has_location());
        let parameters = located.flat_map(|plate| &plate.parameters[1..]);
        self.terms.read_by(parameters.flat_map(|value| value.terms()).copied())
    }

    /// "theta[3]", or "p[2,1:4]".
    pub fn name_of(&self, node: Node) -> String {
        self.graph.plate(node).name_of_row(&self.variables, node.row as usize)
    }

    pub fn name_of_element(&self, element: Element) -> String {
        self.variables[element.variable].name_at(element.index)
    }

    /// With one row.
    pub fn term(&self, element: Element) -> Option<Term> {
        match self.variables[element.variable].cell(element.index) {
            Cell::Undefined => None,
            Cell::Number(number) => Some(number.into()),
            Cell::Row { column, row } => Some(self.terms.take(Term::Stored(column), &[row])),
        }
    }

    /// Its place in the state, if the element is an unknown, or another name for one.
    pub fn place(&self, element: Element) -> Option<u32> {
        let Cell::Row { column, row } = self.variables[element.variable].cell(element.index) else {
            return None;
        };
        Some(at_row(&self.terms.places(Term::Stored(column))?, row as usize))
    }

    /// The same, but only if it stands on the left of a `~` itself.
    pub fn drawn_place(&self, element: Element) -> Option<u32> {
        self.place(element).filter(|&place| self.graph.plate_at(place).variable == element.variable)
    }

    /// Some plates of unknowns in parts, such that each part comes after all that it descends from.
    pub fn parents_first<'a>(
        &self,
        plates: impl IntoIterator<Item = &'a Arc<Plate>>,
    ) -> Vec<Arc<Plate>> {
        let mut parts = Vec::new();
        for plate in plates {
            let Some(places) = plate.first_places(&self.terms) else { continue };
            let generation = |row: usize| self.generations[places[row] as usize];
            let alike = Partition::by(plate.rows, generation);
            let generations = alike.first_rows.iter().map(|&row| generation(row as usize));
            parts.extend(generations.zip(plate.split(&self.terms, &alike)));
        }
        parts.sort_by_key(|&(generation, _)| generation);
        parts.into_iter().map(|(_, part)| part).collect()
    }

    /// Whether some of a variable's nodes may descend from others, as the links of a chain in time do.
    pub fn is_chain(&self, variable: usize) -> bool {
        let latent =
            self.graph.with_standing(Standing::Latent).filter(|plate| plate.variable == variable);
        let relations = BTreeSet::from_iter(latent.map(|plate| plate.relation));
        !descendants(&self.edges, relations.iter().copied()).is_disjoint(&relations)
    }
}

/// All that can be reached along one edge or more.
pub fn descendants(
    edges: &BTreeSet<[usize; 2]>,
    from: impl IntoIterator<Item = usize>,
) -> BTreeSet<usize> {
    let mut reached = BTreeSet::new();
    let mut due = Vec::from_iter(from);
    while let Some(parent) = due.pop() {
        let children = edges.range([parent, 0]..[parent + 1, 0]).map(|&[_, child]| child);
        due.extend(children.filter(|&child| reached.insert(child)));
    }
    reached
}
