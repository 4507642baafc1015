//! Changes what is held of some missing data while their parents are drawn.
//!
//! For a product x·f it is x·f^α: Meng & van Dyk's conditional augmentation (1999, 2.9), which at α = 1 is
//! Yu & Meng's sufficient one. For a latent normal it is the residual, their ancillary one (2011, section 4.1).

use super::{Aim, Assignments, Drawn, Form, Offer, Replacement, Rewrite};
use crate::language::{
    algebra::{Known, Term, Variables},
    graph::{Graph, Model, Plate},
    structures::{LatentNormals, Product, Version, layers::VectorLayer},
};
use std::{cell::LazyCell, rc::Rc, sync::Arc};

pub static MULTIPLIED: Rewrite =
    Rewrite { id: "sufficient", offers: |version, steps| of_products(version, steps, false) };
pub static PARTLY_MULTIPLIED: Rewrite =
    Rewrite { id: "conditional", offers: |version, steps| of_products(version, steps, true) };
pub static RESIDUALS: Rewrite = Rewrite { id: "ancillary", offers: of_normals };

fn of_products(version: &Version, steps: &[Vec<u32>], takes_alpha: bool) -> Vec<Offer> {
    let model = &version.model;
    let offers = |product: &Product| {
        let [x, f] = &product.names;
        let (alpha, held) = if takes_alpha {
            (version.dials.alpha, format!("{x} × {f}^α"))
        } else {
            (Term::ONE, format!("{x} × {f}"))
        };
        let aim = Aim::Holding { held, lines: Vec::new(), takes_alpha };
        let parents = model.terms.read_by(product.factors());
        for_parents(model, steps, parents, aim, || multiplied(model, product, alpha))
    };
    version.products.iter().flat_map(offers).collect()
}

fn of_normals(version: &Version, steps: &[Vec<u32>]) -> Vec<Offer> {
    let model = &version.model;
    // Those of `dbern(step(z))` are a layer, whose non-centred form is the same.
    let is_layer = |normals: &&LatentNormals| {
        version.layers.iter().any(|layer| Some(layer.variable) == normals.variable)
    };
    let offers = |normals: &LatentNormals| {
        let held = format!("{} − mean", normals.name);
        let aim = Aim::Holding { held, lines: Vec::new(), takes_alpha: false };
        let parents = model.terms.read_by(normals.columns.iter().map(|&[_, mean]| mean));
        let variable = normals.variable.unwrap_or(model.held_variable());
        let form = || shifted(model, variable, &normals.columns, Term::ONE);
        let mut offers = for_parents(model, steps, parents, aim, form);
        // An effect has so few signs to keep that its own step moves it as far.
        offers.retain(|offer| model.graph.plate_at(offer.places[0]).is_top_level(&model.terms));
        offers
    };
    version.normals.iter().filter(|normals| !is_layer(normals)).flat_map(offers).collect()
}

/// Vectors with an unknown mean, such as a subject's intercept and slope, move with a share of that mean.
pub fn of_vectors(version: &Version, steps: &[Vec<u32>], takes_alpha: bool) -> Vec<Offer> {
    let model = &version.model;
    let offers = |layer: &VectorLayer| {
        let [x, mean] = [
            version.spelling.target(layer.relation),
            &version.spelling.argument(layer.relation, 0),
        ]
        .map(String::from);
        let (share, held, line) = if takes_alpha {
            let held = version.spelling.unused(&["held"]);
            (version.dials.alpha, held.clone(), format!("{held} = {x} − α {mean}"))
        } else {
            (Term::ONE, version.spelling.z(), format!("{} = {x} − {mean}", version.spelling.z()))
        };
        let aim = Aim::Holding { held, lines: vec![line], takes_alpha };
        let parents = model.terms.read_by(layer.columns.iter().map(|&[_, mean]| mean));
        for_parents(model, steps, parents, aim, || {
            shifted(model, layer.variable, &layer.columns, share)
        })
    };
    version.layers.vectors.iter().filter(|layer| layer.is_on).flat_map(offers).collect()
}

/// A twin for each step that draws some of these variables, if they are continuous.
fn for_parents(
    model: &Model,
    steps: &[Vec<u32>],
    parents: Variables,
    aim: Aim,
    form: impl FnOnce() -> Form,
) -> Vec<Offer> {
    let form = LazyCell::new(|| Rc::new(form()));
    let is_parent = |(_, places): &(usize, &Vec<u32>)| {
        model.variables_at(places).overlaps(parents)
            && model.graph.plate_at(places[0]).law.has_real_elements()
    };
    let offer = |(step, places): (usize, &Vec<u32>)| Offer {
        form: Rc::clone(&form),
        places: places.clone(),
        drawn: Drawn::AsIn(step),
        aim: aim.clone(),
    };
    steps.iter().enumerate().filter(is_parent).map(offer).collect()
}

/// x = w·f^−α, with a Jacobian of f^−α for each.
pub fn multiplied(model: &Model, product: &Product, alpha: Term) -> Form {
    let terms = &*model.terms;
    let mut change = Change::new(model, product.variable);
    let mut jacobians = Vec::new();
    for column in &product.columns {
        let x = terms.expr(column.unknown);
        let f = terms.expr(column.factor);
        let w = x.of(model.new_held(column.plate.rows, terms.known(x.term)));
        let minus_alpha = -x.of(alpha);
        change.add([x.term, (w * f.pow(minus_alpha)).term], [w.term, (x * f.pow(alpha)).term]);
        jacobians.push((*column.plate).clone().into_factor(minus_alpha * f.log()).into());
    }
    change.into_form(jacobians)
}

/// x = share × mean + e, for each column of x with its mean.
fn shifted(model: &Model, variable: usize, columns: &[[Term; 2]], share: Term) -> Form {
    let terms = &*model.terms;
    let mut change = Change::new(model, variable);
    for &[x, mean] in columns {
        let shift = terms.mul(share, mean);
        let e = model.new_held(terms.rows(x), Known::NOTHING);
        change.add([x, terms.add(shift, e)], [e, terms.sub(x, shift)]);
    }
    change.into_form(Vec::new())
}

/// A change of variables, as it is put together.
struct Change<'a> {
    model: &'a Model,
    replacement: Replacement<'a>,
    entering: Assignments,
    leaving: Assignments,
}

impl<'a> Change<'a> {
    fn new(model: &'a Model, variable: usize) -> Self {
        let replacement = Replacement::of_variables(&model.terms, Variables::only(variable));
        Self { model, replacement, entering: Vec::new(), leaving: Vec::new() }
    }

    /// Each is a column of unknowns, and its value in terms of the other.
    fn add(&mut self, [old, old_value]: [Term; 2], [new, new_value]: [Term; 2]) {
        self.replacement.define(old, old_value);
        self.entering.push((new, new_value));
        self.leaving.push((old, old_value));
    }

    fn into_form(mut self, mut plates: Vec<Arc<Plate>>) -> Form {
        plates.extend(
            self.model.graph.plates.iter().flat_map(|plate| self.replacement.in_plate(plate)),
        );
        let graph = Graph::new(&self.model.terms, plates);
        Form { graph, entering: vec![self.entering], leaving: vec![self.leaving] }
    }
}
