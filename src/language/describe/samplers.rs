//! A model's samplers in words, and which of them race at first.

use super::Parts;
use crate::language::{
    description::{Description, FORWARD, SamplerNote},
    sampler::{
        plan::PlannedSampler,
        recipes::{Recipe, Sweep},
    },
};

const MOST_RACING: usize = 4;
/// Of the things that one sampler leaves alone.
const MOST_REMARKS: usize = 3;

/// Each in the order of preference. The first is the race of the student-t lab.
const FOR_WEIGHTS: &[&str] = &["augmented", "conditional", "marginal", "asis"];
const FOR_LAYERS: &[&str] =
    &["as-written", "non-centred", "asis", "collapsed", "augmented", "conditional"];
const FOR_PROBIT_LAYERS: &[&str] = &["as-written", "non-centred", "asis", "marginal"];
const FOR_OTHERS: &[&str] = &["as-written", "augmented", "marginal", "asis", "collapsed"];

impl Parts<'_> {
    pub(super) fn samplers(&self, ids: &[String], has_forward_step: bool) -> Vec<SamplerNote> {
        let note = |(Recipe { card, sweep, .. }, planned): (&Recipe, &PlannedSampler)| {
            let kernel =
                if let Sweep::General { kernel, .. } = sweep { Some(*kernel) } else { None };
            let mut steps = Vec::from_iter(kernel.map(|_| card.id.to_string()));
            steps.extend(planned.steps.iter().map(|&step| ids[step].clone()));
            if has_forward_step && planned.review.lack.is_none() {
                steps.push(FORWARD.into());
            }
            let remarks =
                Vec::from_iter(planned.review.left_alone.iter().take(MOST_REMARKS).cloned());
            let misfit = planned.review.lack.map(|lack| {
                let lack = format!("{} does not fit this model, which has {lack}.", card.name);
                [vec![lack], remarks.clone()].concat().join(" ")
            });
            SamplerNote {
                id: card.id.to_string(),
                name: card.name.to_string(),
                series: card.series,
                gist: card.gist.to_string(),
                steps,
                kernel,
                misfit,
                remarks,
            }
        };
        self.recipes.iter().zip(&self.plan.samplers).map(note).collect()
    }

    pub(super) fn choose_line_up(&self, description: &mut Description) {
        let fitting = |id: &str| description.sampler(id).filter(|sampler| sampler.misfit.is_none());
        let products = self.plan.samplers.iter().flat_map(|sampler| &sampler.version.products);
        let has_weights = products.into_iter().any(|product| product.weighed.is_some());
        let has_layers = description.has_forms();
        let is_probit =
            self.plan.samplers.iter().any(|sampler| !sampler.version.normals.is_empty());
        let wanted = if has_layers && is_probit {
            FOR_PROBIT_LAYERS
        } else if has_layers {
            FOR_LAYERS
        } else if has_weights && fitting("conditional").is_some() {
            FOR_WEIGHTS
        } else {
            FOR_OTHERS
        };
        let mut racing = Vec::<&SamplerNote>::new();
        for sampler in wanted.iter().filter_map(|id| fitting(id)) {
            if racing.len() < MOST_RACING && racing.iter().all(|other| other.steps != sampler.steps)
            {
                racing.push(sampler);
            }
        }
        description.line_up = racing.iter().map(|sampler| sampler.id.clone()).collect();
        // Without a layer to mend, missing data mostly slow a chain down.
        let is_plain_best = !has_layers && !self.versions.missing.is_empty();
        description.reference = if is_plain_best { "as-written" } else { "asis" }.into();
    }
}
