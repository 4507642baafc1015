//! Follows the recipes, and lists each sampler's steps. Samplers share what steps they can.

use super::{
    planned::PlannedStep,
    recipes::{Outcome, Recipe, Review, Sweep, Use},
    stock::{Stock, Wanted},
};
use crate::language::{
    algebra::Variables,
    limits::SHARE_FOR_MORE_FORMS,
    rewrites::{CENTRED, NON_CENTRED, Rewrite},
    strategies::{Strategy, USUAL},
    structures::{Basis, Version, Versions, missing::Kind},
};
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub struct Plan<'a> {
    pub steps: Vec<PlannedStep<'a>>,
    /// The first steps, which a start climbs with: each as written followed by those that stand for it, and then the rest.
    pub interwoven: Vec<usize>,
    /// The step that imputes all the missing data.
    pub imputation: Option<usize>,
    /// By recipe.
    pub samplers: Vec<PlannedSampler<'a>>,
}

pub struct PlannedSampler<'a> {
    pub version: Rc<Version<'a>>,
    /// In order. They come after a general kernel's.
    pub steps: Vec<usize>,
    pub review: Review,
}

impl<'a> Plan<'a> {
    pub fn new(versions: &mut Versions<'a>, recipes: &[Recipe]) -> Self {
        let mut stock = Stock::default();
        for wanted in [Wanted::Plain, Wanted::Of(&NON_CENTRED), Wanted::Of(&CENTRED)] {
            stock.get(&versions.written, wanted, USUAL);
        }
        let mut interwoven = Vec::from_iter(0..stock.steps.len());
        interwoven.sort_by_key(|&step| match stock.steps[step].rewritten() {
            None => step,
            Some(rewritten) => rewritten.twin.unwrap_or(usize::MAX),
        });
        let is_large = versions.written.model.terms.has_used_one_part_in(SHARE_FOR_MORE_FORMS);
        if is_large {
            versions.keep_to_written();
        }
        let imputation =
            stock.get(&versions.on(Basis::Adding(&Kind::ALL)), Wanted::Imputing, USUAL).next();

        let mut samplers = Vec::new();
        for recipe in recipes {
            let version = versions.on(recipe.basis);
            let mut steps = Vec::new();
            if is_large && !recipe.is_essential {
                let lack = Some("too many nodes and links to be compiled in so many forms");
                let review = Review { lack, ..Review::default() };
                samplers.push(PlannedSampler { version, steps, review });
                continue;
            }
            if let Sweep::Gibbs { rewrites, strategies } = &recipe.sweep {
                let mut sweep = Sweeper { stock: &mut stock, version: &version, strategies, steps };
                sweep.follow(rewrites);
                sweep.impute_first(&versions.written);
                steps = sweep.steps;
            }
            steps.extend(stock.labelling(&versions.written, &version.summed, USUAL));
            let has_rewritten_steps =
                steps.iter().any(|&step| stock.steps[step].rewritten().is_some());
            let review =
                (recipe.review)(&Outcome { versions, version: &version, has_rewritten_steps });
            if review.lack.is_some() {
                steps.clear();
            }
            samplers.push(PlannedSampler { version, steps, review });
        }
        Self { steps: stock.steps, interwoven, imputation, samplers }
    }

    /// By step. They all differ.
    pub fn step_ids(&self) -> Vec<String> {
        let mut taken = FxHashSet::default();
        let id = |step: &PlannedStep| {
            let mut id = step.id();
            while !taken.insert(id.clone()) {
                id += "-more";
            }
            id
        };
        self.steps.iter().map(id).collect()
    }
}

/// One sampler's sweep, as it is put together.
struct Sweeper<'a, 'b> {
    stock: &'b mut Stock<'a>,
    version: &'b Rc<Version<'a>>,
    strategies: &'static [Strategy],
    steps: Vec<usize>,
}

impl<'a> Sweeper<'a, '_> {
    fn follow(&mut self, rewrites: &[Use]) {
        self.steps.extend(self.stock.get(self.version, Wanted::Plain, self.strategies));
        for &usage in rewrites {
            match usage {
                Use::Instead(rewrite) => self.beside_twins(rewrite, true),
                Use::AsWell(rewrite) => self.beside_twins(rewrite, false),
                Use::Ahead(rewrite) => self.ahead(rewrite),
            }
        }
    }

    fn beside_twins(&mut self, rewrite: &'static Rewrite, replaces: bool) {
        for step in self.stock.get(self.version, Wanted::Of(rewrite), self.strategies) {
            let all = &self.stock.steps;
            let twin = all[step].rewritten().and_then(|rewritten| rewritten.twin);
            if replaces {
                self.steps.retain(|&other| !all[other].gives_way_to(&all[step]));
            }
            match self.steps.iter().position(|&other| Some(other) == twin) {
                Some(position) if replaces => self.steps[position] = step,
                Some(position) => self.steps.insert(position + 1, step),
                None => self.steps.push(step),
            }
        }
    }

    fn ahead(&mut self, rewrite: &'static Rewrite) {
        let new = self.stock.get(self.version, Wanted::Of(rewrite), self.strategies);
        let all = &self.stock.steps;
        let drawn = FxHashSet::from_iter(all[new.clone()].iter().flat_map(|step| &step.places));
        self.steps.retain(|&step| all[step].places.iter().any(|place| !drawn.contains(place)));
        self.steps.splice(0..0, new);
    }

    /// The weights of a t say so much of its degrees of freedom that those are drawn as written, just before them.
    fn impute_first(&mut self, written: &Rc<Version<'a>>) {
        let weights = self.version.missing.iter().filter(|data| data.kind == Kind::Weights);
        let degrees =
            weights.flat_map(|data| &data.parts).map(|part| part.completed.parameters[2].first());
        let degrees: Variables = self.version.model.terms.read_by(degrees);
        let mut first = Vec::from_iter(self.stock.get(written, Wanted::Plain, self.strategies));
        let imputation = self.stock.get(self.version, Wanted::Imputing, USUAL);

        let sets_degrees = |&step: &usize| {
            let step = &self.stock.steps[step];
            step.is_plain() && degrees.overlaps(step.variables.iter().copied().collect())
        };
        first.retain(|step| sets_degrees(step) && !self.stock.steps[*step].is_together);
        // A block may have more in it than these steps draw.
        let drawn =
            FxHashSet::from_iter(first.iter().flat_map(|&step| &self.stock.steps[step].places));
        let is_drawn =
            |&step: &usize| self.stock.steps[step].places.iter().all(|place| drawn.contains(place));
        let is_group = |&step: &usize| self.stock.steps[step].is_together;
        self.steps.retain(|step| !(sets_degrees(step) && (is_drawn(step) || is_group(step))));
        self.steps.splice(0..0, first.into_iter().chain(imputation));
    }
}
