//! What users stored with a release still opens. `tests/released/` holds a file in each format.

use super::analyses::{every_analysis, findings};
use crate::{
    experiment::{link::Page, saved::Saved},
    lessons,
    lessons::Document,
};

#[test]
fn a_saved_experiment_of_version_1_keeps_its_data_and_its_draws() {
    let saved = Saved::read(include_bytes!("../../tests/released/experiment-1.json"));
    let (page, problems) = saved.unwrap().page();
    assert_eq!(problems, [""; 0]);
    let trial = page.experiment.trials().next().unwrap();
    assert_eq!(trial.posterior.table().rows(), 600);
    let first = trial.run(trial.build().unwrap().as_ref()).kept("beta[1]")[0][0];
    assert!((first - 0.3807416367143982).abs() < 1e-9, "{first}");
}

#[test]
fn a_lesson_file_keeps_its_stops_choices_and_tasks() {
    let text = include_str!("../../tests/released/lesson.md").to_owned();
    let link = lessons::own::open(text.as_bytes(), &Default::default()).unwrap().link;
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
        assert!(titles.iter().any(|found| found.starts_with(title)), "{title}");
    }
}

#[test]
fn a_released_lesson_and_stop_open_the_same_stop() {
    let subject = |Page { experiment, view }: Page| {
        (
            experiment.posterior.clone(),
            Vec::from_iter(experiment.samplers.iter().map(|sampler| sampler.id.clone())),
            view.tab,
        )
    };
    for link in include_str!("../../tests/released/stops.txt").lines() {
        let (then, problems) = Page::from_link(link);
        let framing = &then.view.framing;
        let lesson = lessons::catalogue::lessons(lessons::catalogue::COURSE)
            .find(|lesson| Some(lesson.id) == framing.lesson.as_deref())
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
        (&*kept.name, answers.predictions.clone(), &*answers.reasoning),
        ("Student 1", [1].into(), "The moves are short.")
    );
    assert!(answers.tasks[&1].link.contains("variance=0.05"));
    assert_eq!(
        lessons::hand_in::parse(include_str!("../../tests/released/hand-in-1.json")),
        Ok(kept)
    );
}

#[test]
fn version_2_progress_and_hand_ins_open_whole() {
    let kept =
        lessons::work::Work::parse(include_str!("../../tests/released/progress-2.txt")).unwrap();
    assert_eq!(kept.answers(lessons::OWN, 1).unwrap().predictions, [1, 4].into());
    let handed_in =
        lessons::hand_in::parse(include_str!("../../tests/released/hand-in-2.json")).unwrap();
    assert_eq!(kept.replaced.len(), 1);
    assert_eq!(handed_in, lessons::work::Work { own: String::new(), ..kept });
}

#[test]
fn a_lesson_link_of_version_1_holds_its_students_copy() {
    let unpacked =
        lessons::students_copy::unpack(include_str!("../../tests/released/lesson-link-1.txt"));
    assert_eq!(unpacked.unwrap(), include_bytes!("../../tests/released/students-copy-1.md"));
}

/// A student's work on the course holds only the numbers of their choices.
#[test]
fn the_course_keeps_its_right_answers_in_their_places() {
    let lessons = Vec::from_iter(lessons::catalogue::lessons(lessons::catalogue::COURSE));
    for line in include_str!("../../tests/released/answers.txt").lines() {
        let (id, released) = line.split_once(": ").unwrap();
        let stops = &lessons.iter().find(|lesson| lesson.id == id).unwrap().stops;
        let ticks = stops.iter().map(|stop| {
            let choices = stop.questions().into_iter().flat_map(|question| question.choices);
            String::from_iter(choices.map(|choice| if choice.is_right { 'x' } else { '-' })) + ";"
        });
        assert!(String::from_iter(ticks).starts_with(released), "{line}");
    }
}

#[test]
fn a_saved_experiment_of_version_2_keeps_its_model_and_so_does_a_draft_of_version_1() {
    let saved = Saved::read(include_bytes!("../../tests/released/experiment-2.json")).unwrap();
    let (page, problems) = saved.page();
    assert_eq!((problems, page.experiment.schedule.seed), (Vec::new(), 5));
    let trial = page.experiment.trials().next().unwrap();
    let mean = crate::math::mean(&trial.run(trial.build().unwrap().as_ref()).kept("m").concat());
    assert!((mean - 3.0 / 2.01).abs() < 4.5 * (1.0f64 / 2.01 / 1e4).sqrt(), "{mean}");

    let text = include_str!("../../tests/released/draft-1.txt").trim();
    let draft = crate::experiment::shelf::OldDraft::parse(text).unwrap();
    assert_eq!((Some(draft.source), &*draft.base), (saved.source, "00000000"));
}

#[test]
fn a_saved_table_beneath_constants_keeps_its_numbers() {
    let saved =
        Saved::read(include_bytes!("../../tests/released/experiment-2-table.json")).unwrap();
    assert_eq!(saved.page().1, [""; 0]);
    let arrays = |text: &str| {
        Vec::from_iter(crate::language::read_data(text, None, "").unwrap().arrays().cloned())
    };
    let expected = "list(k = 0.01, N = 2, y = c(1, 2), site = c(2, 1))";
    assert_eq!(arrays(&saved.source.unwrap().data), arrays(expected));
}

#[test]
fn a_solution_with_its_stops_table_in_r_notation_still_counts() {
    let model = "model { m ~ dflat() for (i in 1:N) { y[i] ~ dnorm(m, 1) } }";
    let link = |data: &str| {
        let pairs = [("model", model), ("values", data), ("draws", "200")];
        crate::experiment::link::write("model", &pairs.map(|(key, text)| (key.into(), text.into())))
    };
    let task = lessons::task::Task {
        stop: link("y\n1\nNA\n2\n"),
        goal: "lag1/as-written/under/0.9".into(),
        solution: String::new(),
    };
    let check = |data| lessons::task::Attempt { task: task.clone(), link: link(data) }.check();
    assert_eq!(check("y\n1\nNA\n2\n"), Ok(()));
    assert_eq!(check("N <- 3\ny <- c(1, NA, 2)\n"), Ok(()));
    assert!(check("N <- 3\ny <- c(1, NA, 3)\n").unwrap_err().contains("changes more"));
}
