//! Many unknowns x that the data see only in a product x·f with some parameters: the weights of t errors,
//! which multiply a precision, and effects that are non-centred by hand, which multiply a scale.

use super::{
    Version,
    missing::{Kind, MissingData},
};
use crate::language::{
    algebra::{Applied, Id, Kind as Made, Known, Op, Term, Terms, Variables},
    graph::{Model, Plate, Standing},
};
use rustc_hash::FxHashSet;
use std::{collections::BTreeMap, sync::Arc};

/// With fewer, they are parameters.
const FEWEST: usize = 3;
const MOST_DEPTH: usize = 10;

#[derive(Clone)]
pub struct Product {
    /// Those of x, and of f.
    pub names: [String; 2],
    /// That of x.
    pub variable: usize,
    pub columns: Vec<Column>,
    /// A scale move takes x to gᵖx, and f to f/gᵖ.
    pub power: f64,
    /// If they are weights.
    pub weighed: Option<Weighed>,
    /// If they are effects, the terms x·f.
    pub terms: Vec<Id>,
}

/// No two have a place in common.
#[derive(Clone)]
pub struct Column {
    pub unknown: Term,
    /// It is positive, and does not read x.
    pub factor: Term,
    /// Any plate with a row for each of the unknowns.
    pub plate: Arc<Plate>,
}

/// The first column of some weights, as a t's.
#[derive(Clone, Copy)]
pub struct Weighed {
    pub weight: Term,
    pub residual: Term,
    pub degrees: Term,
    pub rows: usize,
}

impl Product {
    pub fn factors(&self) -> impl Iterator<Item = Term> {
        self.columns.iter().map(|column| column.factor)
    }
}

pub fn of_weights(
    data: &MissingData,
    Version { model, spelling, .. }: &Version,
) -> Option<Product> {
    let first = data.parts.first().filter(|_| data.kind == Kind::Weights)?;
    let columns = data.parts.iter().map(|part| Column {
        unknown: part.column,
        factor: part.completed.parameters[1].first(),
        plate: part.completed.clone(),
    });
    let plate = &first.completed;
    Some(Product {
        names: [data.name.clone(), spelling.argument(data.relation, 1)],
        variable: model.held_variable(),
        columns: columns.collect(),
        power: 1.0,
        weighed: Some(Weighed {
            weight: first.column,
            residual: model.terms.sub(plate.value.first(), first.location),
            degrees: plate.parameters[2].first(),
            rows: plate.rows,
        }),
        terms: Vec::new(),
    })
}

/// Those that the user has written out.
pub fn written(model: &Model) -> Vec<Product> {
    [written_weights(model), written_effects(model)].concat()
}

/// A base and its exponent.
#[derive(Clone, Copy)]
struct Power {
    base: Term,
    exponent: f64,
}

/// Positive unknowns whose power is a factor of some normal observations' precision.
fn written_weights(model: &Model) -> Vec<Product> {
    let terms = &*model.terms;
    let mut products = BTreeMap::<usize, Product>::new();
    let mut taken = FxHashSet::default();
    let is_normal = |plate: &&Arc<Plate>| plate.law.name() == "dnorm" && model.is_response(plate);
    for child in model.graph.fitted().filter(is_normal) {
        let mut powers = powers_in(terms, child.parameters[1].first());
        let Some(place) = powers.iter().position(|power| are_weights(model, power.base)) else {
            continue;
        };
        let Power { base, exponent } = powers.remove(place);
        let unknown = terms.unrepeated(base);
        let Some(places) = terms.places(unknown) else { continue };
        let prior = model.graph.plate_at(places[0]);

        // Weights that several observations share can be held only against what is the same for all.
        let is_shared = unknown != base;
        powers.retain(|power| {
            !terms.is_fixed(power.base) && (!is_shared || terms.rows(power.base) == 1)
        });
        let factors = powers.iter().map(|power| terms.pow(power.base, power.exponent / exponent));
        let factor = factors.fold(Term::ONE, |product, factor| terms.mul(product, factor));
        if (is_shared && powers.is_empty())
            || !terms.is(factor, Known::NOT_NEGATIVE)
            || terms.may_read(factor, Variables::only(prior.variable))
            || !places.iter().all(|&place| taken.insert(place))
        {
            continue;
        }

        let shape = prior.parameters.first().filter(|_| prior.law.name() == "dgamma");
        let weighed = Weighed {
            weight: terms.pow(base, exponent),
            residual: terms.sub(child.value.first(), child.parameters[0].first()),
            degrees: shape
                .map_or(Term::ONE, |shape| terms.mul(2.0, terms.take(shape.first(), &[0]))),
            rows: child.rows,
        };
        let product = products.entry(prior.variable).or_insert_with(|| Product {
            names: [
                model.variables[prior.variable].name.clone(),
                in_words(model, &powers, exponent),
            ],
            variable: prior.variable,
            columns: Vec::new(),
            power: 1.0 / exponent,
            weighed: Some(weighed),
            terms: Vec::new(),
        });
        let plate = prior.take(terms, &vec![0; places.len()]).into();
        product.columns.push(Column { unknown, factor, plate });
    }
    products.into_values().collect()
}

fn are_weights(model: &Model, term: Term) -> bool {
    let Some(places) = model.terms.places(model.terms.unrepeated(term)) else { return false };
    let prior = model.graph.plate_at(places[0]);
    places.len() >= FEWEST && prior.law.is_positive() && !prior.is_truncated()
}

/// The factors of a product.
fn powers_in(terms: &Terms, product: Term) -> Vec<Power> {
    let mut powers = vec![Power { base: product, exponent: 1.0 }];
    let is_positive = |term: Term| terms.is(term, Known::NOT_NEGATIVE);
    for _ in 0..MOST_DEPTH {
        let mut finer = Vec::new();
        for Power { base, exponent } in powers {
            let mut add =
                |base: Term, inner: f64| finer.push(Power { base, exponent: exponent * inner });
            match terms.applied(base) {
                Some(Applied(op @ (Op::Mul | Op::Weigh | Op::Div), a, b))
                    if is_positive(a) && is_positive(b) =>
                {
                    add(a, 1.0);
                    add(b, if op == Op::Div { -1.0 } else { 1.0 });
                }
                Some(Applied(Op::Pow, inner, Term::Number(power))) if is_positive(inner) => {
                    add(inner, power)
                }
                _ => add(base, 1.0),
            }
        }
        powers = finer;
        powers.truncate(2 * MOST_DEPTH);
    }
    powers
}

/// "tau", "(sigma^-2)", or "f(a, b)" where it is no product of powers.
fn in_words(model: &Model, powers: &[Power], root: f64) -> String {
    let name_at = |place: u32| model.variables[model.graph.plate_at(place).variable].name.clone();
    let word = |power: &Power| {
        let places = power.base.id().map(|id| model.terms.store().places_beneath(id, 0, 100));
        let names = Vec::from_iter(places.into_iter().flatten().take(3).map(name_at)).join(", ");
        match (model.terms.places(power.base), power.exponent / root) {
            (Some(_), 1.0) => names,
            (Some(_), exponent) => format!("{names}^{exponent}"),
            (None, _) => format!("f({names})"),
        }
    };
    let words = Vec::from_iter(powers.iter().map(word)).join(" × ");
    if words.contains(['^', '×']) { format!("({words})") } else { words }
}

/// Unknowns with a fixed prior, which every other density reads times one and the same positive scale.
fn written_effects(model: &Model) -> Vec<Product> {
    let terms = &*model.terms;
    let mut by_variable = BTreeMap::<usize, Vec<&Arc<Plate>>>::new();
    for plate in model.graph.with_standing(Standing::Latent) {
        by_variable.entry(plate.variable).or_default().push(plate);
    }
    let is_standard = |plate: &&Arc<Plate>| {
        plate
            .law
            .location_scale
            .is_some_and(|form| form.location.is_some() && form.of_log.is_none())
            && plate.is_top_level(terms)
            && !plate.is_truncated()
    };
    let of_variable = |(variable, plates): (usize, Vec<&Arc<Plate>>)| {
        let count: usize = plates.iter().map(|plate| plate.rows).sum();
        if count < FEWEST || !plates.iter().all(is_standard) {
            return None;
        }
        let (scale, products) = common_scale(model, variable)?;
        let factor = terms.pow(scale.base, scale.exponent);
        let column = |plate: &Arc<Plate>| Column {
            unknown: plate.value.first(),
            factor,
            plate: plate.clone(),
        };
        Some(Product {
            names: [
                model.variables[variable].name.clone(),
                in_words(model, &powers_in(terms, factor), 1.0),
            ],
            variable,
            columns: plates.into_iter().map(column).collect(),
            power: -0.5,
            weighed: None,
            terms: products,
        })
    };
    by_variable.into_iter().filter_map(of_variable).collect()
}

/// What multiplies a variable wherever it is read, and those products.
fn common_scale(model: &Model, variable: usize) -> Option<(Power, Vec<Id>)> {
    let terms = &*model.terms;
    let only = Variables::only(variable);
    let children = model.graph.fitted().filter(|plate| plate.variable != variable);
    let roots = children.filter_map(|plate| plate.log_density.id());
    let readers = terms.store().beneath(roots, |_, entry| entry.reads.overlaps(only));
    let is_effect = |term: Term| terms.may_read(term, only) && terms.places(term).is_some();

    let mut common: Option<Power> = None;
    let mut products = Vec::new();
    for reader in readers {
        let kind = terms.entry(reader).kind;
        let operands = Vec::from_iter(terms.store().operands(kind).map(Term::Stored));
        if matches!(kind, Made::Repeat { .. }) || !operands.into_iter().any(is_effect) {
            continue;
        }
        let scale = match terms.applied(Term::Stored(reader))? {
            Applied(Op::Mul | Op::Weigh, base, effect)
            | Applied(Op::Mul | Op::Weigh, effect, base)
                if is_effect(effect) =>
            {
                Power { base, exponent: 1.0 }
            }
            Applied(Op::Div, _, base) => Power { base, exponent: -1.0 },
            _ => return None,
        };
        let first = *common.get_or_insert(scale);
        if (first.base, first.exponent) != (scale.base, scale.exponent) {
            return None;
        }
        products.push(reader);
    }
    let is_scale = |&Power { base, .. }: &Power| {
        terms.rows(base) == 1
            && !terms.is_fixed(base)
            && !terms.may_read(base, only)
            && terms.is(base, Known::NOT_NEGATIVE)
            && !terms.is(base, Known::WHOLE)
    };
    Some((common.filter(is_scale)?, products))
}
