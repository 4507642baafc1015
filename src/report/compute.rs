//! An experiment's results in one go, where nothing is to be drawn.

use super::{
    quantity::Report,
    results::{Card, Results},
};
use crate::{
    engine::{Refusal, choose, contours::Contours, spread::Spread},
    experiment::link::Page,
    plot::axis::Span,
    run::exact::Exact,
};
use std::sync::Arc;

impl Results {
    /// They have no contours.
    pub fn compute(Page { experiment, view }: &Page) -> Result<Self, Refusal> {
        let quantities = experiment.posterior.outline()?.quantities;
        experiment.schedule.check_memory(quantities.len() * experiment.samplers.len())?;
        let quantity =
            choose("quantity", &view.quantity_id(experiment), quantities, |own| &own.id)?;
        let shared = Arc::new(Exact::of(&experiment.posterior.target())?);
        let mut cards = Vec::new();
        for (index, trial) in experiment.trials().enumerate() {
            let exact = trial
                .own_target()
                .map_or(Ok(shared.clone()), |own| Exact::of(&own).map(Arc::new))?;
            let run = trial.build().map(|sampler| Arc::new(trial.run(sampler.as_ref())));
            let sound = run.as_ref().ok().filter(|run| run.overflow().is_none());
            let report = sound
                .map(|run| Report::of(&run.kept(&quantity.id), exact.get(&quantity.id)).into());
            cards.push(Card::new(
                experiment,
                index,
                trial.profile(&quantity.id, 0).ok(),
                exact,
                run,
                report,
            ));
        }
        let contours = Arc::new(Contours {
            spans: [Span::new(0.0, 1.0); 2],
            levels: Vec::new(),
            spread: Spread::default(),
        });
        Ok(Self {
            experiment: experiment.clone(),
            quantity,
            plane: 0,
            exact: shared,
            contours,
            limit: None,
            cards,
        })
    }
}
