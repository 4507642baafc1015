use super::*;
use crate::experiment::{Schedule, tab::Tab};
use proptest::{prelude::*, sample::Index};

const DESIGN_LINK: &str = "#/student-t?v=1&data=newcomb&nu=1&sampler=standard&sampler=conditional:alpha=0.5\
                           &sampler=marginal:beta=0:gamma=0&sampler=asis&seed=12";

#[test]
fn an_empty_address_opens_the_first_lab() {
    for address in ["", "#", "#/", "https://example.org/class/mixwell/#/student-t"] {
        assert_eq!(Page::new(experiment(address)).link(), DESIGN_LINK);
    }
}

/// What a link leaves out must mean the same in every release.
#[test]
fn version_1_links_keep_their_meaning_and_their_draws() {
    let usual =
        Schedule { draws: 2_500, warmup: 200, thin: 1, chains: 4, seed: 12, start: Vec::new() };
    assert_eq!(experiment(DESIGN_LINK).schedule, usual);
    let pinned = include_str!("../../tests/reference/released-links.txt");
    for (link, expected) in pinned.lines().map(|line| line.split_once(' ').unwrap()) {
        let trial = trial(link);
        let run = trial.run(trial.build().unwrap().as_ref());
        let first = run.kept(&trial.posterior.lab.shown)[0][0];
        assert!((first - expected.parse::<f64>().unwrap()).abs() < 1e-9, "{link} {first}");
    }
}

#[test]
fn a_damaged_link_names_each_fault_and_keeps_the_rest() {
    let link = "#/student-t?v=1&data=darwin&nu=-3&sampler=gibbs&sampler=marginal:beta=x:gamma=2&seed=7&colour=red&show=rho";
    let (page, problems) = Page::from_link(link);
    assert_eq!(
        page.link(),
        "#/student-t?v=1&data=darwin&nu=1&sampler=marginal:beta=0:gamma=2&seed=7"
    );
    let faults = [
        "no sampler “gibbs”",
        "nu must be a number from 0.5 to 100",
        "“colour”",
        "beta must be",
        "“rho”",
    ];
    assert_eq!(problems.len(), faults.len(), "{problems:?}");
    assert!(
        problems.iter().zip(faults).all(|(problem, fault)| problem.contains(fault)),
        "{problems:?}"
    );
}

#[test]
fn a_link_survives_being_escaped_by_a_mail_program() {
    assert_eq!(
        experiment(&DESIGN_LINK.replace(':', "%3A").replace("alpha=", "alpha%3D")),
        experiment(DESIGN_LINK)
    );
}

#[test]
fn a_samplers_own_knob_wins_over_one_set_for_all() {
    let link = Page::new(experiment(
        "#/student-t?sampler=conditional:alpha=0.5&sampler=conditional&alpha=0.2",
    ))
    .link();
    assert!(link.contains("sampler=conditional:alpha=0.5&sampler=conditional:alpha=0.2"), "{link}");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_page_comes_back_from_its_link(
        picks in any::<[Index; 8]>(),
        fractions in prop::array::uniform16(0.0..=1.0f64),
        (seed, draws, start) in (any::<u64>(), 1..100_000usize, -1e3..1e3f64),
        switches in any::<[bool; 3]>(),
    ) {
        let lab = picks[0].get(&EVERY_LAB);
        let mut page = Page::new(Experiment::new(lab));
        let Page { experiment, view } = &mut page;
        if !lab.data_sets.is_empty() {
            experiment.use_data_set(picks[1].get(&lab.data_sets));
        }
        experiment.samplers = picks[2..5].iter().map(|pick| SamplerChoice::new(&pick.get(&lab.samplers).id)).collect();
        for (knob, fraction) in experiment.knobs().into_iter().zip(fractions) {
            let value = knob.limits.at(fraction);
            experiment.set_knob(&knob, if knob.parse(&knob.text(value)) == Ok(value) { value } else { value.round() });
        }
        let planes = &lab.engine.planes;
        (experiment.schedule.seed, experiment.schedule.draws) = (seed, draws);
        experiment.schedule.start = vec![(planes[0].coordinates[0].to_string(), start)];
        let outline = experiment.posterior.outline().ok();
view.plane = outline.as_ref().map_or(0, |outline| *picks[5].get(&outline.planes));
        view.tab = *picks[6].get(&Tab::offered_for(experiment, outline.as_ref()));
        let quantities = experiment.quantities();
        view.quantity = (!quantities.is_empty()).then(|| picks[7].get(&quantities).id.clone());
        [view.switches.hide_warmup, view.switches.whole_trace, view.switches.played_only] = switches;
        prop_assert_eq!(Page::from_link(&page.link()), (page, Vec::new()));
    }

    #[test]
    fn no_damage_makes_the_parser_panic(cut in any::<[Index; 2]>(), junk in "[&=:,#?%/a-z0-9.eé−-]{0,12}") {
        let (from, to) = (cut[0].index(DESIGN_LINK.len()), cut[1].index(DESIGN_LINK.len()));
        let (page, _) = Page::from_link(&format!("{}{junk}{}", &DESIGN_LINK[..from], &DESIGN_LINK[to..]));
        prop_assert_eq!(Page::from_link(&page.link()), (page, Vec::new()));
    }
}
