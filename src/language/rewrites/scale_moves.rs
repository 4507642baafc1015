//! Marginal augmentation (Meng & van Dyk 1999, section 3), which is PX-DA (Lewandowski, Liu & Vander Wiel 2010).
//!
//! A chain carries a working scale a ~ β/χ²_γ, and a move takes (x, a) to (g·x, a/g). With J the move's
//! Jacobian, log g has the density π(g·x) J(g) g^(γ/2) exp(−βg/2a). So g is a node, which starts at 1 and is drawn as any other.

use super::{
    Aim, Drawn, Form, Offer, Replacement, Rewrite, ScaleMove,
    non_centred::{self, Held},
    stretch::{Action, Stretch},
};
use crate::language::{
    algebra::{Expr, Known, Term, Variables, at_row},
    graph::{Graph, Plate, Standing},
    jags_code::LayerWords,
    laws::{Law, UNBOUNDED},
    structures::{LatentNormals, Product, Version, layers::Layer},
};
use std::collections::BTreeMap;

pub static RESCALED: Rewrite = Rewrite { id: "rescale", offers };

fn offers(version: &Version, _: &[Vec<u32>]) -> Vec<Offer> {
    let mut found = Vec::new();
    found.extend(version.products.iter().filter_map(|product| of_product(version, product)));
    found.extend(version.normals.iter().filter_map(|normals| of_normals(version, normals)));
    for layer in version.layers.switched_on() {
        let are_weights = version.products.iter().any(|product| product.variable == layer.variable);
        let new = if are_weights { None } else { of_layer(version, layer) };
        found.extend(new.filter(|new| found.iter().all(|old: &Found| old.actions != new.actions)));
    }
    found.into_iter().map(|found| found.into_offer(version)).collect()
}

/// A move, in the form in which it is plainest.
struct Found {
    form: Form,
    actions: BTreeMap<u32, Action>,
    told: ScaleMove,
}

/// The data see x·f, which stays as it is: for t errors, q → gq and τ → τ/g.
fn of_product(version: &Version, product: &Product) -> Option<Found> {
    let terms = &version.model.terms;
    let mut stretch = Stretch::new(&version.model);
    let mut has_lever = false;
    let mut count = 0;
    for column in &product.columns {
        stretch.multiply(column.unknown, product.power);
        has_lever |= stretch.multiply(column.factor, -product.power);
        count += column.plate.rows;
    }
    let fixed_degrees = product.weighed.and_then(|weighed| terms.numbers(weighed.degrees));
    let degrees = fixed_degrees.map_or(f64::INFINITY, |degrees| {
        (0..count).map(|row| at_row(&degrees, row % degrees.len())).sum()
    });
    let told = ScaleMove { subject: product.names[0].clone(), lines: Vec::new(), degrees };
    has_lever.then(|| Found { form: Form::as_written(version), actions: stretch.actions, told })
}

/// Their signs stay as they are if they, the coefficients, and any effects and their sd are all multiplied by √g.
fn of_normals(version: &Version, normals: &LatentNormals) -> Option<Found> {
    let terms = &version.model.terms;
    let mut stretch = Stretch::new(&version.model);
    let mut has_lever = false;
    for &[z, mean] in &normals.columns {
        stretch.multiply(z, 0.5);
        has_lever |= stretch.multiply(mean, 0.5);
    }
    for &cut in &normals.cuts {
        stretch.multiply(cut, 0.5);
    }
    // Each pass reaches the layers one level further up.
    for _ in version.layers.iter() {
        for layer in version.layers.iter() {
            if stretch.actions.get(&layer.places[0]) == Some(&Action::Times(0.5)) {
                for plate in &layer.plates {
                    stretch.multiply(layer.form.location(plate.point(terms)).term, 0.5);
                    stretch.multiply(layer.form.scale(plate.point(terms)).term, 0.5);
                }
            }
        }
    }
    let degrees = 2.0 * stretch.actions.values().map(|action| action.power()).sum::<f64>();
    let told = ScaleMove { subject: normals.name.clone(), lines: Vec::new(), degrees };
    has_lever.then(|| Found { form: Form::as_written(version), actions: stretch.actions, told })
}

/// θ − m and s are both multiplied by √g, which is to move s alone with z held.
fn of_layer(version: &Version, layer: &Layer) -> Option<Found> {
    let mut stretch = Stretch::new(&version.model);
    for plate in &layer.plates {
        stretch.multiply(layer.form.scale(plate.point(&version.model.terms)).term, 0.5);
    }
    let levers = Vec::from_iter(stretch.actions.keys().copied());
    let below = non_centred::movable_below(version, &levers)?;
    let gap = LayerWords::of(version.spelling, layer)?.gap(false);
    let lines = vec![Action::Times(0.5).in_words(&gap, &name_of_factor(version))];
    let told =
        ScaleMove { subject: version.name(layer.variable).into(), lines, degrees: f64::INFINITY };
    let form = non_centred::rewritten(version, &below, Held::Standardised);
    Some(Found { form, actions: stretch.actions, told })
}

pub fn name_of_factor(version: &Version) -> String {
    version.spelling.unused(&["g", "h", "stretch"])
}

/// Unknowns of one column that take the same action.
struct Moved<'a> {
    name: &'a str,
    column: Term,
    action: Action,
}

impl Found {
    fn into_offer(self, version: &Version) -> Offer {
        let model = &version.model;
        let terms = &*model.terms;
        let g = terms.expr(terms.new_unknown(1, Known::NOT_NEGATIVE, model.working_variable()));
        let moved = self.moved(version);
        let Self { mut form, actions, mut told } = self;

        let variables: Variables = terms.read_by(moved.iter().map(|moved| moved.column));
        let mut replacement = Replacement::of_variables(terms, variables);
        let mut leaving = Vec::new();
        let mut bounds = Vec::new();
        for &Moved { name, column, action } in &moved {
            let new = action.on(terms.expr(column), g);
            replacement.define(column, new.term);
            leaving.push((column, new.term));
            // The densities take for granted what is known of an unknown, such as that it is below 1.
            let is_inside = new.require_between(terms.known(column).range().map(Term::from));
            if is_inside.term != Term::ZERO {
                bounds.push(
                    factor_plate(version, g, terms.rows(column)).into_factor(is_inside).into(),
                );
            }
            let line = action.in_words(name, &name_of_factor(version));
            if !told.lines.contains(&line) {
                told.lines.push(line);
            }
        }

        let jacobian: f64 = actions.values().map(|action| action.power()).sum();
        let [gamma, rate] = [version.dials.gamma, version.dials.prior_rate].map(|dial| g.of(dial));
        let log_density = (jacobian - 1.0 + 0.5 * gamma) * g.log() - 0.5 * rate * g;
        let mut plates = vec![factor_plate(version, g, 1).with_density(log_density).into()];
        plates.extend(bounds);
        plates.extend(form.graph.plates.iter().flat_map(|plate| replacement.in_plate(plate)));
        form.graph = Graph::new(terms, plates);
        form.entering.push(vec![(g.term, Term::ONE)]);
        form.leaving.insert(0, leaving);
        let places = terms.places(g.term).map_or(Vec::new(), |places| places.to_vec());
        Offer { form: form.into(), places, drawn: Drawn::Anew, aim: Aim::Rescaling(told) }
    }

    fn moved<'a>(&self, version: &'a Version) -> Vec<Moved<'a>> {
        let terms = &version.model.terms;
        let mut columns = Vec::new();
        for data in &version.missing {
            columns.extend(data.parts.iter().map(|part| (&*data.name, part.column)));
        }
        for plate in version.model.graph.with_standing(Standing::Latent) {
            let name = version.name(plate.variable);
            columns.extend(plate.unknowns(terms).into_iter().map(|column| (name, column)));
        }
        let mut moved = Vec::new();
        for (name, column) in columns {
            let mut rows_by_action = Vec::<(Action, Vec<u32>)>::new();
            for (place, row) in
                terms.places(column).iter().flat_map(|places| places.iter().zip(0..))
            {
                let Some(&action) = self.actions.get(place) else { continue };
                match rows_by_action.iter_mut().find(|(other, _)| *other == action) {
                    Some((_, rows)) => rows.push(row),
                    None => rows_by_action.push((action, vec![row])),
                }
            }
            for (action, rows) in rows_by_action {
                moved.push(Moved { name, column: terms.take(column, &rows), action });
            }
        }
        moved
    }
}

/// That of g, with no density yet.
fn factor_plate(version: &Version, g: Expr, rows: usize) -> Plate {
    Plate {
        law: Law::named("dgamma").expect("it is in the table"),
        rows,
        value: g.term.into(),
        parameters: Vec::new(),
        bounds: UNBOUNDED,
        range: Known::NOT_NEGATIVE.range().map(Term::from),
        is_censored: false,
        log_density: Term::ZERO,
        standing: Standing::Latent,
        relation: usize::MAX,
        variable: version.model.working_variable(),
        elements: vec![[0, 0]; rows].into(),
    }
}
