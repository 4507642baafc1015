//! Which method to choose for a typed model, and why.

use super::{methods::Method, ranking::ess_text};
use crate::{
    diagnostics::Measured,
    engine::Recipe,
    experiment::{Experiment, SamplerChoice, Trial},
    plot::number::{listed, significant},
    run::tryout::Slowest,
};

/// One timing differs from the next by about this much, so a smaller gain is no reason to change.
const LEAST_GAIN: f64 = 1.25;
const MOST_STEPS_TOLD: usize = 6;

#[derive(Clone, PartialEq)]
pub struct Candidate {
    pub name: String,
    pub method: &'static Method,
    /// Or why it is not run.
    pub trial: Result<Trial, String>,
}

/// A candidate that has run and been timed.
#[derive(Clone, Debug, PartialEq)]
pub struct Entrant {
    pub name: String,
    pub sampler: SamplerChoice,
    pub slowest: Slowest,
    /// Draws a second.
    pub speed: Measured,
}

impl Experiment {
    /// Every method of the lab. One that races has the knobs that it has there.
    pub fn candidates(&self) -> Vec<Candidate> {
        let recipes = &self.lab().samplers;
        let trial = |recipe: &Recipe| {
            if let Some(misfit) = &recipe.misfit {
                return Err(misfit.to_string());
            }
            match recipes.iter().find(|other| other.steps == recipe.steps) {
                Some(twin) if twin.id != recipe.id => {
                    Err(format!("Here it takes the same steps as “{}”.", twin.name))
                }
                _ => {
                    let racing = self.samplers.iter().find(|sampler| sampler.id == recipe.id);
                    Ok(self.trial(racing.unwrap_or(&SamplerChoice::new(&recipe.id))))
                }
            }
        };
        let candidate = |recipe: &Recipe| {
            let method = Method::of(&recipe.id)?;
            Some(Candidate { name: recipe.name.to_string(), method, trial: trial(recipe) })
        };
        recipes.iter().filter_map(candidate).collect()
    }
}

impl Candidate {
    /// Its idea, and the steps that this comes to in the model.
    pub fn explanation(&self) -> Option<String> {
        let Trial { posterior, sampler, .. } = self.trial.as_ref().ok()?;
        let steps = sampler.steps(&posterior.lab);
        let labels = Vec::from_iter(steps.iter().take(MOST_STEPS_TOLD).map(|step| &*step.label));
        let end = if steps.len() > MOST_STEPS_TOLD { "; …" } else { "." };
        Some(format!("{} Here it draws {}{end}", self.method.idea, labels.join("; ")))
    }
}

impl Entrant {
    pub fn ess_per_second(&self) -> Measured {
        self.slowest.ess.times(self.speed)
    }

    pub fn worth_of_thousand(&self) -> String {
        ess_text(1e3 * self.slowest.ess.value)
    }

    /// The time of a draw, as a multiple of the baseline's.
    pub fn cost(&self, baseline: &Self) -> f64 {
        baseline.speed.value / self.speed.value
    }

    fn is_as_good_as(&self, best: &Self) -> bool {
        let (ours, theirs) = (self.ess_per_second(), best.ess_per_second());
        LEAST_GAIN * ours.value > theirs.value || !ours.differs_from(theirs)
    }
}

/// The best by the second, and then any that are about as good. None is in doubt. The model as
/// written comes first if it is among them, since it needs no rewriting.
pub fn leaders(entrants: &[Entrant]) -> Vec<&Entrant> {
    let mut sound =
        Vec::from_iter(entrants.iter().filter(|entrant| entrant.slowest.doubt.is_none()));
    sound.sort_by(|a, b| b.ess_per_second().value.total_cmp(&a.ess_per_second().value));
    let Some(&best) = sound.first() else { return sound };
    sound.retain(|entrant| entrant.is_as_good_as(best));
    sound.sort_by_key(|&entrant| *entrant != entrants[0]);
    sound
}

/// What to do, and the figures that say so. The first entrant is the baseline.
pub fn advice(entrants: &[Entrant]) -> [String; 2] {
    let leaders = leaders(entrants);
    let [chosen, others @ ..] = &leaders[..] else {
        let remedy = "Ask for more draws under Set up. Results says what is amiss.";
        return ["No method has converged, so none is chosen.".into(), remedy.into()];
    };
    let baseline = &entrants[0];
    let reason = if *chosen == baseline {
        "It is the simplest, and no other that has converged gives clearly more in a second.".into()
    } else if baseline.slowest.doubt.is_some() {
        format!(
            "It gives the most independent draws a second. “{}” has not even converged.",
            baseline.name
        )
    } else {
        let worth = chosen.slowest.ess.value / baseline.slowest.ess.value;
        let cost = chosen.cost(baseline);
        let [worth, cost, gain] = [worth, cost, worth / cost].map(|ratio| significant(ratio, 2));
        format!(
            "Against “{}”, a draw is worth {worth} times as much and takes {cost} times as long, so a second is worth {gain} times as much.",
            baseline.name
        )
    };
    let names = Vec::from_iter(others.iter().map(|entrant| format!("“{}”", entrant.name)));
    let ties = match names[..] {
        [] => String::new(),
        _ => format!(
            " Too close to call: {}.",
            listed(&Vec::from_iter(names.iter().map(String::as_str)))
        ),
    };
    [format!("Choose {}.", chosen.name), reason + &ties]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{diagnostics::doubt::Doubt, experiment::link::Page, run::tryout::Tryout};

    fn entrant(name: &str, ess: f64, speed: f64, doubt: Option<Doubt>) -> Entrant {
        let exact = |value| Measured { value, error: 0.0 };
        let slowest = Slowest { label: "tau".into(), ess: exact(ess), doubt, end: None };
        Entrant {
            name: name.into(),
            sampler: SamplerChoice::new(name),
            slowest,
            speed: exact(speed),
        }
    }

    #[test]
    fn the_best_by_the_second_is_chosen_if_it_clearly_beats_the_baseline() {
        let plain = entrant("A", 0.1, 1000.0, None);
        let told =
            |others: &[Entrant]| advice(&[std::slice::from_ref(&plain), others].concat()).join(" ");
        assert!(told(&[entrant("B", 0.9, 50.0, None)]).starts_with("Choose A."));
        assert!(told(&[entrant("B", 0.11, 1000.0, None)]).ends_with("Too close to call: “B”."));
        let close = [entrant("B", 0.5, 1000.0, None), entrant("C", 0.55, 1000.0, None)];
        assert!(told(&close).starts_with("Choose C."));
        assert_eq!(
            told(&[
                entrant("B", 0.8, 500.0, None),
                entrant("C", 0.9, 900.0, Some(Doubt::OffTarget))
            ]),
            "Choose B. Against “A”, a draw is worth 8.0 times as much and takes 2.0 times as long, so a second is worth 4.0 times as much."
        );
        let [headline, _] = advice(&[entrant("A", 0.1, 1000.0, Some(Doubt::NotConverged))]);
        assert!(headline.starts_with("No method has converged"));
    }

    #[test]
    fn each_method_is_tried_once_or_says_what_the_model_lacks() {
        let (page, _) = Page::from_link("#/model?v=1&example=cancer");
        let candidates = page.experiment.candidates();
        let trial = |name| candidates.iter().find(|one| one.name == name).unwrap().trial.clone();
        assert!(trial("Marginal").unwrap_err().contains("does not fit this model"));
        assert_eq!(
            trial("Interwoven").unwrap_err(),
            "Here it takes the same steps as “As written”."
        );
        let slowest = |name| Tryout(trial(name).unwrap()).slowest().unwrap();
        let (written, collapsed) = (slowest("As written"), slowest("Collapsed"));
        assert_eq!(written.label, "size");
        assert!(collapsed.doubt.is_none() && collapsed.ess.value > 5.0 * written.ess.value);
    }
}
