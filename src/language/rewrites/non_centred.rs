//! Writes a layer x as location + scale × z, so that its parents can be drawn with z held
//! (Papaspiliopoulos, Roberts & Sköld 2007). z has a standard law, so no Jacobian appears.

use super::{
    Drawn, Form, Offer, Replacement, Rewrite,
    layers::{Layer, Layers},
};
use crate::language::{
    algebra::{Known, Term, Terms, Variables},
    graph::{Graph, Model, Plate, Standing},
    laws::{LocationScale, Point},
};
use std::{collections::BTreeMap, rc::Rc, sync::Arc};

pub static NON_CENTRED: Rewrite = Rewrite { id: "non-centred", offers };

/// Each parent of a layer, with the layers below it rewritten. Then the coefficients together, since with z
/// held a layer's mean is one of them.
fn offers(model: &Model, layers: &Layers, steps: &[Vec<u32>]) -> Vec<Offer> {
    let mut forms = BTreeMap::<Vec<usize>, Rc<Form>>::new();
    let mut offer = |places: &[u32], drawn: Drawn| {
        if !layers.has_parent_among(model, places) {
            return None;
        }
        let below = layers.below(places);
        let is_drawn = |layer: &&Layer| {
            places.iter().any(|&place| model.graph.plate_at(place).relation == layer.relation)
        };
        if below.is_empty() || below.iter().any(is_drawn) {
            return None;
        }
        let relations = below.iter().map(|layer| layer.relation).collect();
        let form = forms.entry(relations).or_insert_with(|| rewritten(model, &below).into());
        Some(Offer { form: form.clone(), places: places.into(), held: "z".into(), drawn })
    };
    let twins =
        steps.iter().enumerate().filter_map(|(step, places)| offer(places, Drawn::AsIn(step)));
    let mut offers = Vec::from_iter(twins);
    let coefficients = coefficients(model);
    if coefficients.len() > 1 {
        offers.extend(offer(&coefficients, Drawn::Together));
    }
    offers
}

/// The places of the continuous unknowns that have no unknown parent, and set no spread.
fn coefficients(model: &Model) -> Vec<u32> {
    let spreads = model.spreads();
    let plates = model.graph.with_standing(Standing::Latent).filter(|plate| {
        plate.law.has_real_elements()
            && plate.is_top_level(&model.terms)
            && !model.is_chain(plate.variable)
            && !spreads.overlaps(Variables::only(plate.variable))
    });
    let columns = plates.flat_map(|plate| plate.places(&model.terms));
    columns.flat_map(|places| places.to_vec()).collect()
}

/// With every layer that is on.
pub fn whole(model: &Model, layers: &Layers) -> Form {
    rewritten(model, &Vec::from_iter(layers.switched_on()))
}

fn rewritten(model: &Model, layers: &[&Layer]) -> Form {
    let terms = &model.terms;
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
        let standard = standard_plate(terms, plate, form);
        entering.push((standard.value.first(), form.standardised(plate.point(terms)).term));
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
            let value = form.unstandardised(point, terms.expr(z_of_x.in_term(x))).term;
            new_x.define(x, value);
            leaving.push((x, value));
        }
    }
    let plates = plates.iter().flat_map(|plate| new_x.in_plate(plate)).collect();
    Form { graph: Graph::new(terms, plates), entering, leaving }
}

/// The plate of z.
fn standard_plate(terms: &Terms, plate: &Plate, form: LocationScale) -> Plate {
    let law = form.of_log.unwrap_or(plate.law);
    let parameters =
        form.standard_parameters(&plate.parameters, Term::ZERO.into(), Term::ONE.into());
    let range = law.support_at(&parameters);
    let known = terms.known(range[0]).shared_with(Known::NOT_NEGATIVE);
    let value = terms.new_unknown(plate.rows, known, plate.variable).into();
    let standard = Plate { law, value, parameters, range, ..plate.clone() };
    // The law of z no longer keeps the spread from being negative.
    let is_valid = plate.point(terms).parameter(form.spread).require_at_least(0.0);
    Plate {
        log_density: terms.sum(&[standard.density_addends(terms), vec![is_valid.term]].concat()),
        ..standard
    }
}
