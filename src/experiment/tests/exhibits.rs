use super::*;
use crate::{
    engine::exhibit::{Content, Exhibit, Reads},
    experiment::show::Show,
};

/// Opens an exhibit. A refusal is a fine answer away from the defaults; a panic or a NaN never is.
fn opens(page: &Page, exhibit: &Exhibit) -> bool {
    let mut show = Show::new(page, exhibit);
    let trials = page.experiment.trials().enumerate().filter(|_| exhibit.reads != Reads::Nothing);
    for (index, trial) in trials {
        if let Ok(sampler) = trial.build() {
            show.enter(&page.experiment, index, &trial.run(sampler.as_ref()), exhibit.reads);
        }
    }
    let Ok(display) = show.display() else { return false };
    for panel in display.panels {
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

fn every_exhibit() -> impl Iterator<Item = (Page, &'static Exhibit)> {
    LABS.iter().flat_map(|&lab| {
        let page = Page::from_link(&format!("#/{}?draws=40&warmup=10&chains=2", lab.id)).0;
        lab.exhibits.iter().map(move |&exhibit| (page.clone(), exhibit))
    })
}

#[test]
fn every_exhibit_opens_on_every_data_set_and_with_every_preset() {
    for (page, exhibit) in every_exhibit() {
        assert!(opens(&page, exhibit), "{} {exhibit:?}", page.link());
        for (_, query) in exhibit.presets {
            let mut page = page.clone();
            page.view.preset(&page.experiment, exhibit, query);
            assert!(opens(&page, exhibit), "{}", page.link());
        }
        for set in page.experiment.lab().data_sets.iter().skip(1) {
            let mut page = page.clone();
            page.experiment.use_data_set(set);
            assert!(opens(&page, exhibit), "{} {exhibit:?}", page.link());
        }
    }
}

#[test]
fn no_exhibit_fails_at_the_ends_of_any_knob() {
    for (page, exhibit) in every_exhibit() {
        for &knob in page.experiment.knobs().iter().chain(exhibit.knobs) {
            for end in [knob.limits.low, knob.limits.high] {
                let mut page = page.clone();
                assert_eq!(page.apply(vec![(knob.id.into(), knob.text(end))]), [""; 0]);
                opens(&page, exhibit);
            }
        }
    }
}
