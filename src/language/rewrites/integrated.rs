//! Draws a layer's parents with the layer integrated out, and then the layer (Liu 1994).
//!
//! The layer must be conjugate to its children. Their part in each node's conditional is computed on entering,
//! as a few statistics, and the integral is a function of those and of the prior's parameters.

use super::{Aim, Assignments, Drawn, Form, Offer, Rewrite, non_centred};
use crate::language::{
    algebra::{Expr, Kind, Known, Op, Term, Variables},
    graph::{Graph, Model, Node, Plate, Standing},
    moves::{Batch, Move, batches},
    structures::{Product, Version, layers::places_read},
};
use rustc_hash::FxHashSet;
use std::{collections::BTreeMap, rc::Rc, sync::Arc};

pub static INTEGRATED: Rewrite = Rewrite { id: "collapsed", offers };

/// The nodes of one variable, which could be integrated out.
pub struct Integrable<'a> {
    pub variable: usize,
    /// If they are effects that are non-centred by hand.
    product: Option<&'a Product>,
    batches: Vec<Summarised>,
    /// The places of the parents that the children do not read.
    parents: FxHashSet<u32>,
}

struct Summarised {
    plate: Arc<Plate>,
    /// The coefficients of the law's functions in the children's log densities, with a row for each node.
    statistics: Vec<Term>,
}

fn offers(version: &Version, steps: &[Vec<u32>]) -> Vec<Offer> {
    let model = &version.model;
    let mut offers = Vec::new();
    for layer in find(version).into_iter().flatten() {
        let form = Rc::new(layer.form(model));
        let offer = |places, drawn| Offer {
            form: form.clone(),
            places,
            drawn,
            aim: Aim::Integrating(layer.variable),
        };
        let mut all = Vec::new();
        for step in steps {
            let parents =
                Vec::from_iter(step.iter().copied().filter(|place| layer.parents.contains(place)));
            if !parents.is_empty() {
                all.extend(&parents);
                offers.push(offer(parents, Drawn::Anew));
            }
        }
        offers.push(offer(all, Drawn::InGroups));

        // Drawn in one block with the layer, the coefficients beside it are as good as drawn without it.
        let places = layer.batches.iter().flat_map(|batch| batch.plate.all_places(&model.terms));
        let beside = places_read(
            &model.terms,
            children(model, layer.variable).map(|child| child.log_density),
        );
        let mut coefficients = non_centred::coefficients(model);
        coefficients.retain(|&place| {
            beside.contains(&place) && model.graph.plate_at(place).variable != layer.variable
        });
        offers.push(Offer {
            form: Form::as_written(version).into(),
            places: places.collect(),
            drawn: Drawn::InBlockWith(coefficients),
            aim: Aim::Restoring(layer.variable),
        });
    }
    offers
}

/// Each variable that has many nodes and unknown parents, or why it cannot be integrated out.
pub fn find<'a>(version: &'a Version) -> Vec<Result<Integrable<'a>, String>> {
    let model = &version.model;
    let mut by_variable = BTreeMap::<usize, Vec<Node>>::new();
    for (plate, index) in model.graph.plates.iter().zip(0..) {
        if plate.standing == Standing::Latent
            && !plate.law.is_discrete()
            && !model.is_response(plate)
        {
            let nodes = (0..plate.rows as u32).map(|row| Node { plate: index, row });
            by_variable.entry(plate.variable).or_default().extend(nodes);
        }
    }
    let mut found = Vec::new();
    for (variable, mut nodes) in by_variable {
        let product = version
            .products
            .iter()
            .find(|product| product.variable == variable && product.weighed.is_none());
        nodes.retain(|&node| {
            product.is_some() || !model.graph.plate(node).is_top_level(&model.terms)
        });
        let is_off = version.layers.iter().any(|layer| layer.variable == variable && !layer.is_on);
        if nodes.len() > 1 && !is_off {
            let name = version.name(variable);
            let layer = Integrable::new(model, variable, &nodes, product);
            let after =
                if version.summed.is_empty() { "" } else { " once the labels are summed out" };
            found.push(
                layer.map_err(|why| format!("{name} is not integrated out{after}, since {why}.")),
            );
        }
    }
    found
}

/// The plates of other variables whose densities read this one.
pub fn children(model: &Model, variable: usize) -> impl Iterator<Item = &Arc<Plate>> {
    let only = Variables::only(variable);
    model.graph.fitted().filter(move |plate| {
        plate.variable != variable && model.terms.may_read(plate.log_density, only)
    })
}

impl<'a> Integrable<'a> {
    fn new(
        model: &Model,
        variable: usize,
        nodes: &[Node],
        product: Option<&'a Product>,
    ) -> Result<Self, String> {
        let priors = model.graph.plates.iter().filter(|plate| is_prior(plate, variable));
        if model
            .terms
            .read_by(priors.flat_map(|plate| plate.inputs()))
            .overlaps(Variables::only(variable))
        {
            return Err("it is a chain, in which each link depends on the last".into());
        }
        let mut summarised = Vec::new();
        for mut batch in batches(&model.terms, &model.graph, nodes) {
            if batch.colour > 0 {
                return Err("its elements share children, and so depend on each other".into());
            }
            // Its own density may have gone into a sum over labels.
            if batch.plate.is_truncated() || batch.plate.log_density == Term::ZERO {
                return Err("its prior is truncated, or a mixture".into());
            }
            batch.factors.retain(|factor| !is_prior(&model.graph.plates[factor.plate], variable));
            let statistics = statistics(model, &batch)?;
            summarised.push(Summarised { plate: batch.plate, statistics });
        }
        let inputs = summarised.iter().flat_map(|batch| batch.plate.inputs());
        let factors = product.into_iter().flat_map(Product::factors);
        let mut parents = places_read(&model.terms, inputs.chain(factors));
        let read_directly = read_by_children(model, variable, product);
        parents.retain(|place| !read_directly.contains(place));
        if parents.is_empty() {
            return Err("its children read its parents too".into());
        }
        Ok(Self { variable, product, batches: summarised, parents })
    }

    fn form(&self, model: &Model) -> Form {
        let terms = &*model.terms;
        let mut entering = Assignments::new();
        let mut plates = Vec::new();
        for Summarised { plate, statistics } in &self.batches {
            let mut held = |value: Expr| {
                if terms.is_fixed(value.term) {
                    return value.term;
                }
                let place = model.new_held(terms.rows(value.term), Known::NOTHING);
                entering.push((place, value.term));
                place
            };
            let statistics =
                Vec::from_iter(statistics.iter().map(|&statistic| terms.expr(statistic)));
            let scale = self.product.and_then(|product| product.factors().next());
            let log_integral = log_integral(model, plate, &statistics, scale, &mut held);
            let domains = plate.law.domain_addends(plate.point(terms));
            plates.push((**plate).clone().into_factor(log_integral + terms.sum_of(domains)).into());
        }

        // What is left of the children does not depend on the parents.
        let gone = FxHashSet::from_iter(children(model, self.variable).map(Arc::as_ptr));
        for plate in &model.graph.plates {
            let is_gone = gone.contains(&Arc::as_ptr(plate)) || is_prior(plate, self.variable);
            plates.push(if is_gone {
                plate.with_density(Term::ZERO).into()
            } else {
                plate.clone()
            });
        }
        Form { graph: Graph::new(terms, plates), entering: vec![entering], leaving: Vec::new() }
    }
}

fn is_prior(plate: &Plate, variable: usize) -> bool {
    plate.variable == variable && plate.standing == Standing::Latent
}

/// The places that a variable's children read, other than in a product with it.
fn read_by_children(model: &Model, variable: usize, product: Option<&Product>) -> FxHashSet<u32> {
    let store = model.terms.store();
    let products = product.map_or(&[][..], |product| &product.terms);
    let roots = children(model, variable).filter_map(|child| child.log_density.id());
    let mut read = FxHashSet::default();
    for id in store.beneath(roots, |id, entry| !entry.is_fixed() && !products.contains(&id)) {
        if let Kind::Unknown { places } = store.entry(id).kind {
            read.extend(store.list(places));
        }
    }
    read
}

/// From a batch whose factors are its children's.
fn statistics(model: &Model, batch: &Batch) -> Result<Vec<Term>, String> {
    let law = batch.plate.law.name();
    let not_conjugate = || format!("its children are not conjugate to {law}");
    let node = Move::of_nodes(&model.terms, batch).ok_or_else(not_conjugate)?;
    let x = node.trial();
    let functions = match law {
        "dnorm" => vec![x, x.squared()],
        "dgamma" | "dexp" => vec![x.log(), x],
        "dbeta" => vec![x.log(), x.log_complement()],
        "ddirch" => node.trials().map(|share| share.log()).collect(),
        _ => return Err(format!("its law is {law}, and not dnorm, dgamma, dbeta or ddirch")),
    };
    let statistics = node.all_coefficients(&functions).map_err(|_| not_conjugate())?;
    node.require_no_limits().map_err(|_| not_conjugate())?;
    if law == "dnorm" && statistics[1].term == Term::ZERO && statistics[0].term != Term::ZERO {
        return Err(not_conjugate());
    }
    Ok(statistics.into_iter().map(Term::from).collect())
}

/// Of a node's prior times its children's densities, but for what does not depend on the parents.
/// `scale` multiplies effects that are non-centred by hand. `held` keeps a value as it is on entering.
fn log_integral<'a>(
    model: &'a Model,
    plate: &'a Plate,
    statistics: &[Expr<'a>],
    scale: Option<Term>,
    held: &mut impl FnMut(Expr) -> Term,
) -> Expr<'a> {
    let terms = &*model.terms;
    let point = plate.point(terms);
    let mut held = |value: Expr| terms.expr(held(value));
    let rising = |a: Expr<'a>, count: Expr<'a>| a.with(Op::LogRising, count);
    match plate.law.name() {
        // The children are as one observation of each node, which is normal with the two variances added.
        "dnorm" => {
            let scale = terms.expr(scale.unwrap_or(Term::ONE));
            let information = -2.0 * statistics[1];
            let estimate = held(scale * (point.x() + statistics[0].weighing(1.0 / information)));
            let information = held(information / scale.squared());
            let inflation = 1.0 + information * (scale.squared() / point.parameter(1));
            let gap = estimate - scale * point.parameter(0);
            -0.5 * inflation.log() - 0.5 * (information / inflation * gap.squared())
        }
        // Γ(a + n) bᵃ / (Γ(a) (b + t)ᵃ⁺ⁿ), from children that give xⁿ exp(−tx).
        "dgamma" | "dexp" => {
            let [count, exposure] = [held(statistics[0]), held(-statistics[1])];
            let rate = point.parameter(plate.parameters.len() - 1);
            let shape =
                if plate.parameters.len() == 1 { terms.expr(1.0) } else { point.parameter(0) };
            let log_growth = (exposure.log() - rate.log()).apply(Op::Softplus);
            rising(shape, count) - shape * log_growth - count.weighing((rate + exposure).log())
        }
        // B(a + n) / B(a), for a beta or a Dirichlet.
        _ => {
            let weights = plate.parameters.iter().flat_map(|value| value.terms());
            let weights = weights.filter(|&&weight| weight != Term::ZERO);
            let weights = Vec::from_iter(weights.map(|&weight| terms.expr(weight)));
            let counts = Vec::from_iter(statistics.iter().map(|&count| held(count)));
            let each = weights.iter().zip(&counts).map(|(&weight, &count)| rising(weight, count));
            terms.sum_of(each) - rising(terms.sum_of(weights.clone()), terms.sum_of(counts.clone()))
        }
    }
}
