use crate::{
    experiment::link::Page,
    families::em::{
        climb::{Climb, Ending},
        *,
    },
    labs::LABS,
    run::analysis::Show,
};
use proptest::prelude::*;

fn ascent(link: &str) -> Ascent {
    let (page, problems) = Page::from_link(link);
    assert_eq!(problems, [""; 0]);
    Show::new(&page, &ANALYSIS).with_inputs(Ascent::new).unwrap()
}

#[test]
fn no_iteration_of_any_method_lowers_the_likelihood() {
    let usual =
        LABS.iter().filter(|lab| lab.optimiser.is_some()).map(|lab| format!("#/{}", lab.id));
    let others = [
        "#/student-t?data=darwin&nu=0.7",
        "#/multivariate-t?data=stackloss&nu=3",
        "#/robit?nu=1.5&prior_sd=2",
        "#/probit?data=simulated&signal=100&prior_sd=1",
        "#/missing-normal?means=unknown&prior_df=2",
    ];
    for link in usual.chain(others.map(String::from)) {
        let Ascent { likelihood, top, climbs } = ascent(&link);
        let surface = likelihood.surface(&top);
        proptest!(crate::seeded(), |(x in 0.01..0.99, y in 0.01..0.99, setting in 0.0..1.0)| {
            let start = (surface.place)([surface.spans.0.at(x), surface.spans.1.map_or(0.0, |span| span.at(y))]);
            for Climb { method, .. } in &climbs {
                let mut theta = start.clone();
                for _ in 0..6 {
                    let before = likelihood.height(&theta);
                    theta = likelihood.update(method.id, setting, &theta).theta;
                    prop_assert!(likelihood.height(&theta) >= before - 1e-9, "{link} {}", method.id);
                }
            }
        });
    }
}

#[test]
fn measured_rates_are_the_theory_and_expansion_parameters_return_to_null() {
    for lab in LABS.iter().filter(|lab| lab.optimiser.is_some()) {
        let Ascent { likelihood, climbs, .. } = ascent(&format!("#/{}", lab.id));
        for climb in climbs {
            let (measured, theory) = (climb.measured_rate().unwrap(), climb.rate.unwrap());
            assert_eq!(climb.ending, Ending::Maximum);
            assert!(
                (measured - theory).abs() < 0.05,
                "{lab:?} {}: {measured}, {theory}",
                climb.method.id
            );
            let expansion =
                likelihood.update(climb.method.id, climb.setting, climb.estimate()).expansion;
            assert_eq!(expansion.len(), climb.method.expansion.len());
            assert!(expansion.iter().all(|[estimate, null]| (estimate - null).abs() < 1e-8));
        }
    }
}

#[test]
fn the_rate_by_differences_is_the_t_models_fraction_of_missing_information() {
    let link = "#/student-t?data=darwin&nu=3&sampler=conditional:alpha=0.6";
    let sampler = Page::from_link(link).0.experiment.trials().next().unwrap().build().unwrap();
    assert!(
        (ascent(link).climbs[1].rate.unwrap() - sampler.properties().em_rate().unwrap()).abs()
            < 1e-6
    );
}
