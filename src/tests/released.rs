//! What users stored with a release still opens. `tests/released/` holds a file in each format.

use super::analyses::{every_analysis, findings};
use crate::{experiment::link::Page, import, lessons, lessons::Document};

#[test]
fn a_saved_experiment_of_version_1_keeps_its_data_and_its_draws() {
    let saved = import::saved_experiment(include_bytes!("../../tests/released/experiment-1.json"));
    let (page, problems) = saved.unwrap().page();
    assert_eq!(problems, [""; 0]);
    let trial = page.experiment.trials().next().unwrap();
    assert_eq!(trial.posterior.table().rows(), 600);
    let first = trial.run(trial.build().unwrap().as_ref()).kept("beta[1]")[0][0];
    assert!((first - 0.3807416367143982).abs() < 1e-9, "{first}");
}

#[test]
fn a_lesson_file_keeps_its_stops_choices_and_tasks() {
    let (text, link) = lessons::open(include_bytes!("../../tests/released/lesson.md")).unwrap();
    assert_eq!(crate::experiment::link::Page::from_link(&link).1, [""; 0]);
    let stop = |stop| {
        Document::Stop { lesson: lessons::OWN.into(), own_text: Some(text.clone()), stop }
            .html()
            .unwrap()
    };
    assert!(
        ["choice right", "choice wrong", "<math", "<details>"]
            .iter()
            .all(|part| stop(1).contains(part))
    );
    assert!(stop(2).contains(r#"data-measure="lag1/conditional/under/0.5""#));
}

/// Links choose panels by how their titles begin, so a title may grow only at its end.
#[test]
fn every_released_panel_keeps_its_title() {
    let mut titles = Vec::new();
    for (page, analysis) in every_analysis() {
        let (lab, panels) = (&page.experiment.lab().id, findings(&page, analysis).unwrap().panels);
        titles.extend(panels.iter().map(|panel| format!("{lab} {} {}", analysis.id, panel.title)));
    }
    let released = Vec::from_iter(include_str!("../../tests/released/panels.txt").lines());
    assert!(released.len() > 50);
    for title in released {
        assert!(titles.iter().any(|own| own.starts_with(title)), "{title}");
    }
}

#[test]
fn a_released_lesson_and_stop_open_the_same_stop() {
    let subject = |Page { experiment, view }: Page| {
        (
            experiment.posterior.clone(),
            Vec::from_iter(experiment.samplers.iter().map(|own| own.id.clone())),
            view.tab,
        )
    };
    for link in include_str!("../../tests/released/stops.txt").lines() {
        let (then, problems) = Page::from_link(link);
        let framing = &then.view.framing;
        let lesson = lessons::catalogue::lessons(lessons::catalogue::COURSE)
            .find(|own| Some(own.id) == framing.lesson.as_deref())
            .unwrap();
        let now = Page::from_link(&lesson.link(framing.stop.unwrap())).0;
        assert!(problems.is_empty() && subject(now) == subject(then), "{link}");
    }
}

#[test]
fn version_1_progress_and_hand_ins_open_whole() {
    let kept =
        lessons::work::Work::parse(include_str!("../../tests/released/progress-1.txt")).unwrap();
    let answers = kept.answers("gibbs", 4).unwrap();
    assert_eq!(
        (&*kept.name, answers.prediction, &*answers.reasoning),
        ("Student 1", Some(1), "The moves are short.")
    );
    assert!(answers.tasks[&1].link.contains("variance=0.05"));
    assert_eq!(
        lessons::hand_in::parse(include_str!("../../tests/released/hand-in-1.json")),
        Ok(kept)
    );
}

#[test]
fn a_saved_experiment_of_version_2_keeps_its_model_and_so_does_a_draft_of_version_1() {
    let saved =
        import::saved_experiment(include_bytes!("../../tests/released/experiment-2.json")).unwrap();
    let (page, problems) = saved.page();
    assert_eq!((problems, page.experiment.schedule.seed), (Vec::new(), 5));
    let trial = page.experiment.trials().next().unwrap();
    let mean = crate::math::mean(&trial.run(trial.build().unwrap().as_ref()).kept("m").concat());
    assert!((mean - 3.0 / 2.01).abs() < 4.5 * (1.0f64 / 2.01 / 1e4).sqrt(), "{mean}");

    let text = include_str!("../../tests/released/draft-1.txt").trim();
    let draft = crate::experiment::draft::Stored::parse(text).unwrap();
    assert_eq!((Some(&draft.source), &*draft.write()), (saved.source.as_ref(), text));
}
