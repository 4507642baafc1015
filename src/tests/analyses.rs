use super::*;
use crate::{
    engine::analysis::{Analysis, Content, Findings, Reads},
    run::analysis::Show,
};

pub fn findings(page: &Page, analysis: &Analysis) -> Option<Findings> {
    let mut show = Show::new(page, analysis);
    let trials = page.experiment.trials().enumerate().filter(|_| analysis.reads != Reads::Nothing);
    for (index, trial) in trials {
        if let Ok(sampler) = trial.build() {
            show.enter(&page.experiment, index, &trial.run(sampler.as_ref()), analysis.reads);
        }
    }
    show.findings().ok()
}

/// Opens an analysis. A refusal is a fine answer away from the defaults; a panic or a NaN never is.
fn opens(page: &Page, analysis: &Analysis) -> bool {
    let Some(found) = findings(page, analysis) else { return false };
    for panel in found.panels {
        let text = match panel.content {
            Content::Table(rows) => rows.concat().join(" "),
            Content::Plot { figure, .. } => {
                let widths = [figure.x.span.width(), figure.y.span.width()];
                assert!(
                    widths.iter().all(|width| width.is_finite() && *width != 0.0),
                    "{} {}",
                    page.link(),
                    panel.title
                );
                figure.description
            }
        };
        assert!(!(text + &panel.note).contains("NaN"), "{} {}", page.link(), panel.title);
    }
    true
}

pub fn every_analysis() -> impl Iterator<Item = (Page, &'static Analysis)> {
    EVERY_LAB.iter().flat_map(|lab| {
        let page = Page::from_link(&format!("#/{}?draws=40&warmup=10&chains=2", lab.id)).0;
        lab.analyses.iter().map(move |&analysis| (page.clone(), analysis))
    })
}

#[test]
fn every_analysis_opens_on_every_data_set_and_with_every_preset() {
    for (page, analysis) in every_analysis() {
        assert!(opens(&page, analysis), "{} {analysis:?}", page.link());
        for (_, query) in analysis.presets {
            let mut page = page.clone();
            page.view.preset(&page.experiment, analysis, query);
            assert!(opens(&page, analysis), "{}", page.link());
        }
        for set in page.experiment.lab().data_sets.iter().skip(1) {
            let mut page = page.clone();
            page.experiment.use_data_set(set);
            assert!(opens(&page, analysis), "{} {analysis:?}", page.link());
        }
    }
}

#[test]
fn no_analysis_fails_at_the_ends_of_any_knob() {
    for (page, analysis) in every_analysis() {
        for knob in page.experiment.knobs().iter().chain(analysis.knobs) {
            for end in [knob.limits.low, knob.limits.high] {
                let mut page = page.clone();
                assert_eq!(page.apply(vec![(knob.id.to_string(), knob.text(end))]), [""; 0]);
                opens(&page, analysis);
            }
        }
    }
}
