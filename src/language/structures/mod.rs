//! What a graph has that the five papers' methods can use, however the model is spelt.
//!
//! A [`Version`] is a model with missing data added to it, or with labels summed out of it. Within a
//! version, the [rewrites](super::rewrites) work on its layers, products and latent normals.

mod labels;
mod latent_normals;
pub mod layers;
mod links;
pub mod missing;
mod products;

pub use latent_normals::LatentNormals;
pub use products::Product;

use super::{
    algebra::{Known, Term},
    graph::Model,
    spelling::Spelling,
};
use layers::Layers;
use missing::{Kind, MissingData};
use std::{ops::Range, rc::Rc};

pub struct Version<'a> {
    pub model: Model,
    pub layers: Rc<Layers>,
    pub missing: Vec<Rc<MissingData>>,
    /// The variables that are summed out.
    pub summed: Vec<usize>,
    pub products: Vec<Product>,
    pub normals: Vec<LatentNormals>,
    pub dials: Dials,
    pub spelling: Spelling<'a>,
}

/// The version that a sampler asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    Written,
    Adding(&'static [Kind]),
    SummingLabels,
}

/// Unknowns that stand for a sampler's knobs, so that moving one compiles nothing.
#[derive(Clone, Copy)]
pub struct Dials {
    pub alpha: Term,
    pub gamma: Term,
    /// β over the present working scale.
    pub prior_rate: Term,
}

/// Every version that has been asked for. Those that come to the same are one.
pub struct Versions<'a> {
    pub written: Rc<Version<'a>>,
    pub missing: Vec<Rc<MissingData>>,
    /// Those of all the missing data. They follow the state's own.
    pub missing_places: Range<usize>,
    /// Why some data that seem to have missing data get none.
    pub not_augmented: Vec<String>,
    /// Why some discrete unknowns are not summed out.
    pub not_summed: Vec<String>,
    completed: Vec<Rc<Version<'a>>>,
    summed: Option<Rc<Version<'a>>>,
}

impl<'a> Versions<'a> {
    /// `plain` names the layers to leave as written. The model must have taken no other places yet.
    pub fn new(model: &Model, plain: &[String], spelling: Spelling<'a>) -> Self {
        let mut not_augmented = Vec::new();
        let missing = missing::add(model, spelling, &mut not_augmented);
        let missing_places = model.unknown_count()..model.terms.place_count();
        let dials = Dials {
            alpha: model.new_held(1, Known::UNIT),
            gamma: model.new_held(1, Known::NOTHING),
            prior_rate: model.new_held(1, Known::NOT_NEGATIVE),
        };
        let written = Version {
            model: model.with_plates(model.graph.plates.clone()),
            layers: Layers::find(model, plain).into(),
            missing: Vec::new(),
            summed: Vec::new(),
            products: products::written(model),
            normals: latent_normals::written(model),
            dials,
            spelling,
        };
        Self {
            written: written.into(),
            missing: missing.into_iter().map(Rc::new).collect(),
            missing_places,
            not_augmented,
            not_summed: Vec::new(),
            completed: Vec::new(),
            summed: None,
        }
    }

    /// From now on, every basis gives the model as written.
    pub fn keep_to_written(&mut self) {
        self.missing.clear();
        self.summed = Some(self.written.clone());
    }

    pub fn on(&mut self, basis: Basis) -> Rc<Version<'a>> {
        match basis {
            Basis::Written => self.written.clone(),
            Basis::Adding(kinds) => self.adding(kinds),
            Basis::SummingLabels => self.summing(),
        }
    }

    fn adding(&mut self, kinds: &[Kind]) -> Rc<Version<'a>> {
        let mut missing = self.missing.clone();
        missing.retain(|data| kinds.contains(&data.kind));
        let has_just_these = |version: &&Rc<Version>| {
            version.missing.iter().map(Rc::as_ptr).eq(missing.iter().map(Rc::as_ptr))
        };
        if let Some(made) = self.completed.iter().chain([&self.written]).find(has_just_these) {
            return made.clone();
        }
        let written = &*self.written;
        let added_products = missing.iter().filter_map(|data| products::of_weights(data, written));
        let added_normals = missing.iter().filter_map(|data| latent_normals::added(data));
        let version = Rc::new(Version {
            model: missing::completed(&written.model, &missing),
            layers: written.layers.clone(),
            products: added_products.chain(written.products.clone()).collect(),
            normals: added_normals.chain(written.normals.clone()).collect(),
            summed: Vec::new(),
            missing,
            ..*written
        });
        self.completed.push(version.clone());
        version
    }

    fn summing(&mut self) -> Rc<Version<'a>> {
        let Self { written, not_summed, summed, .. } = self;
        let make = || {
            let Some((model, summed)) = labels::summed_out(&written.model, not_summed) else {
                return written.clone();
            };
            Rc::new(Version {
                layers: written.layers.kept_in(&model).into(),
                products: products::written(&model),
                normals: Vec::new(),
                missing: Vec::new(),
                model,
                summed,
                ..**written
            })
        };
        summed.get_or_insert_with(make).clone()
    }
}

impl Version<'_> {
    /// Whether the user has written out some missing data.
    pub fn has_own_missing_data(&self) -> bool {
        !self.normals.is_empty() || self.products.iter().any(|product| product.weighed.is_some())
    }

    pub fn name(&self, variable: usize) -> &str {
        &self.model.variables[variable].name
    }
}
