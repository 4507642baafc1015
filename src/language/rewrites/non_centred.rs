//! Writes a layer x as location + scale × z, so that its parents can be drawn with z held
//! (Papaspiliopoulos, Roberts & Sköld 2007), or goes only a share α of the way (Meng & van Dyk 1999, section 2).
//!
//! What is held has the layer's own law, with other parameters, so no Jacobian appears.

use super::{Aim, Drawn, Form, Offer, Replacement, Rewrite, held};
use crate::language::{
    algebra::{Expr, Known, Term, Terms, Variables},
    graph::{Graph, Model, Plate, Standing},
    jags_code::LayerWords,
    laws::{LocationScale, Point},
    structures::{Version, layers::Layer},
};
use std::{collections::BTreeMap, rc::Rc, sync::Arc};

pub static NON_CENTRED: Rewrite =
    Rewrite { id: "non-centred", offers: |version, steps| offers(version, steps, false) };
pub static PARTLY_CENTRED: Rewrite =
    Rewrite { id: "conditional", offers: |version, steps| offers(version, steps, true) };

/// What is held of x, with its location m and its scale s.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Held {
    /// (x − m)/s.
    Standardised,
    /// x − αm, for a parent of the location.
    PartOfLocation,
    /// (x − m)/s^α, for a parent of the scale.
    PartOfScale,
    /// (x − αm)/s^α, for a parent of both.
    PartOfBoth,
}

/// What is held is (x − location × m)/s^scale.
#[derive(Clone, Copy)]
struct Shares {
    location: Term,
    scale: Term,
}

/// Each parent of a layer, with the layers below it rewritten. Then the coefficients together, since with z
/// held a layer's mean is one of them.
fn offers(version: &Version, steps: &[Vec<u32>], takes_alpha: bool) -> Vec<Offer> {
    let model = &version.model;
    let mut forms = BTreeMap::<(Vec<usize>, Held), Rc<Form>>::new();
    let mut offer = |places: &[u32], drawn: Drawn| {
        let below = movable_below(version, places)?;
        let held = if takes_alpha { part_for(model, &below, places) } else { Held::Standardised };
        let relations = below.iter().map(|layer| layer.relation).collect();
        let form = forms
            .entry((relations, held))
            .or_insert_with(|| rewritten(version, &below, held).into());
        let name =
            if takes_alpha { version.spelling.unused(&["held"]) } else { version.spelling.z() };
        let line = |layer: &&Layer| {
            Some(format!("{name} = {}", LayerWords::of(version.spelling, layer)?.held(held)))
        };
        let lines = below.iter().filter_map(line).collect();
        let aim = Aim::Holding { held: name, lines, takes_alpha };
        Some(Offer { form: form.clone(), places: places.into(), drawn, aim })
    };
    let twins =
        steps.iter().enumerate().filter_map(|(step, places)| offer(places, Drawn::AsIn(step)));
    let mut offers = Vec::from_iter(twins);
    let coefficients = coefficients(model);
    if coefficients.len() > 1 {
        offers.extend(offer(&coefficients, Drawn::WithParents));
    }
    offers.extend(held::of_vectors(version, steps, takes_alpha));
    offers
}

/// The layers that would move with these unknowns, if there are some and these are in none of them.
pub fn movable_below<'a>(
    Version { model, layers, .. }: &'a Version,
    places: &[u32],
) -> Option<Vec<&'a Layer>> {
    if !layers.has_parent_among(model, places) {
        return None;
    }
    let below = layers.below(places);
    let is_drawn = |layer: &&Layer| {
        places.iter().any(|&place| model.graph.plate_at(place).relation == layer.relation)
    };
    (!below.is_empty() && !below.iter().any(is_drawn)).then_some(below)
}

fn part_for(model: &Model, layers: &[&Layer], parents: &[u32]) -> Held {
    let parents = model.variables_at(parents);
    let are_read_by = |part: for<'a> fn(&LocationScale, Point<'a>) -> Expr<'a>| {
        layers.iter().any(|layer| {
            let mut parts =
                layer.plates.iter().map(|plate| part(&layer.form, plate.point(&model.terms)));
            parts.any(|part| model.terms.may_read(part.term, parents))
        })
    };
    match (are_read_by(LocationScale::location), are_read_by(LocationScale::rate)) {
        (_, false) => Held::PartOfLocation,
        (false, true) => Held::PartOfScale,
        (true, true) => Held::PartOfBoth,
    }
}

/// The places of the continuous unknowns that have no unknown parent, and set no spread.
pub fn coefficients(model: &Model) -> Vec<u32> {
    let spreads = model.spreads();
    let plates = model.graph.with_standing(Standing::Latent).filter(|plate| {
        plate.law.has_real_elements()
            && plate.is_top_level(&model.terms)
            && !model.is_chain(plate.variable)
            && !spreads.overlaps(Variables::only(plate.variable))
    });
    plates.flat_map(|plate| plate.all_places(&model.terms)).collect()
}

/// With every layer that is on.
pub fn whole(version: &Version) -> Form {
    rewritten(version, &Vec::from_iter(version.layers.switched_on()), Held::Standardised)
}

pub fn rewritten(Version { model, dials, .. }: &Version, layers: &[&Layer], held: Held) -> Form {
    let terms = &model.terms;
    let shares = Shares::of(held, dials.alpha);
    let variables = Variables::from_iter(layers.iter().map(|layer| layer.variable));
    let form_of = |plate: &Arc<Plate>| {
        let layer = layers.iter().find(|layer| layer.relation == plate.relation)?;
        layer.plates.iter().any(|member| Arc::ptr_eq(member, plate)).then_some(layer.form)
    };

    let mut plates = Vec::new();
    let mut entering = Vec::new();
    let mut z_of_x = Replacement::of_variables(terms, variables);
    for plate in &model.graph.plates {
        let Some(form) = form_of(plate) else {
            plates.push(plate.clone());
            continue;
        };
        let standard = shares.plate(terms, plate, form);
        entering.push((standard.value.first(), shares.held(form, plate.point(terms)).term));
        z_of_x.define(plate.value.first(), standard.value.first());
        plates.push(standard.into());
    }

    // A layer may lie within another, or be a chain in time, so x is defined from the top down.
    let mut new_x = Replacement::of_variables(terms, variables);
    let mut leaving = Vec::new();
    for generation in model.parents_first(layers.iter().flat_map(|layer| &layer.plates)) {
        for part in new_x.alike_parts(&generation, generation.inputs()) {
            let (Some(form), x) = (part.law.location_scale, part.value.first()) else { continue };
            let parameters = Vec::from_iter(
                part.parameters.iter().map(|value| value.map(|term| new_x.in_term(term))),
            );
            let point = Point { parameters: &parameters, ..part.point(terms) };
            let value = shares.value(form, point, terms.expr(z_of_x.in_term(x))).term;
            new_x.define(x, value);
            leaving.push((x, value));
        }
    }
    let plates = plates.iter().flat_map(|plate| new_x.in_plate(plate)).collect();
    Form { graph: Graph::new(terms, plates), entering: vec![entering], leaving: vec![leaving] }
}

impl Shares {
    fn of(held: Held, alpha: Term) -> Self {
        let [location, scale] = match held {
            Held::Standardised => [Term::ONE, Term::ONE],
            Held::PartOfLocation => [alpha, Term::ZERO],
            Held::PartOfScale => [Term::ONE, alpha],
            Held::PartOfBoth => [alpha, alpha],
        };
        Self { location, scale }
    }

    fn held<'a>(self, form: LocationScale, point: Point<'a>) -> Expr<'a> {
        let x = if form.of_log.is_some() { point.x().log() } else { point.x() };
        (x - form.location(point) * self.location) * form.rate(point).pow(self.scale)
    }

    /// The inverse of [`Shares::held`].
    fn value<'a>(self, form: LocationScale, point: Point<'a>, held: Expr<'a>) -> Expr<'a> {
        let x = form.location(point) * self.location + form.scale(point).pow(self.scale) * held;
        if form.of_log.is_some() { x.exp() } else { x }
    }

    /// The plate of what is held.
    fn plate(self, terms: &Terms, plate: &Plate, form: LocationScale) -> Plate {
        let point = plate.point(terms);
        let spread = point.parameter(form.spread);
        let location_left = (1.0 - terms.expr(self.location)) * form.location(point);
        let parameters = form.standard_parameters(
            &plate.parameters,
            (location_left * form.rate(point).pow(self.scale)).into(),
            spread.pow(1.0 - terms.expr(self.scale)).into(),
        );
        let law = form.of_log.unwrap_or(plate.law);
        let range = law.support_at(&parameters);
        let known = terms.known(range[0]).shared_with(Known::NOT_NEGATIVE);
        let value = terms.new_unknown(plate.rows, known, plate.variable).into();
        let standard = Plate { law, value, parameters, range, ..plate.clone() };
        // Its law no longer keeps the spread from being negative.
        let is_valid = spread.require_at_least(0.0);
        standard.with_density(
            terms.sum(&[standard.density_addends(terms), vec![is_valid.term]].concat()),
        )
    }
}
