//! A lesson that is corrected or handed out: what becomes of a student's answers, and of their marks.

use crate::{
    import::File,
    lessons::{
        Document, OWN, catalogue, hand_in,
        lesson::Lesson,
        marking::Pile,
        own::{self, Handout},
        students_copy,
        task::Attempt,
        work::Work,
    },
};

const LESSON: &str = include_str!("../../../tests/browser/ridges.md");

fn open(work: &mut Work, text: &str) -> Option<Vec<String>> {
    let opened = own::open(text.as_bytes(), work).unwrap();
    work.take_in(&opened);
    opened.lost
}

/// With every answer right.
fn done(text: &str) -> Work {
    let mut work = Work::default();
    open(&mut work, text);
    work.answers_mut(OWN, 1).predictions = [1, 4].into();
    work.answers_mut(OWN, 2).tasks.entry(1).or_default().link =
        "#/two-level?sampler=sufficient&variance=0.05".into();
    work
}

/// Each row's lesson, predictions, tasks and problems.
fn marked(works: &[&Work], master: Option<&str>) -> Vec<[String; 4]> {
    let files =
        works.iter().map(|work| File { name: "a.json".into(), bytes: hand_in::write(work).into() });
    let master = master.map(|text| File { name: "lesson.md".into(), bytes: text.into() });
    let pile = Pile::read(&Vec::from_iter(files.chain(master)));
    let marks = pile.marks(&Vec::from_iter(pile.attempts.iter().map(Attempt::check)));
    marks.brief[1..].iter().map(|row| [2, 3, 4, 6].map(|column| row[column].clone())).collect()
}

#[test]
fn a_correction_keeps_every_answer_that_still_applies() {
    let swapped = ("- [x] shrink\n- [ ] grow", "- [ ] grow\n- [x] shrink");
    let new_first_stop = ("## Narrow", "## Welcome\n\n#/two-level\n\nHello.\n\n## Narrow");
    let reworded = [
        ("the chain", "the sampler"),
        ("shrink", "get shorter"),
        ("## Narrow", "## Thin"),
        ("# Ridges", "# Ridge"),
        ("over/0.9", "over/0.8"),
    ];
    for (old, new) in [swapped, new_first_stop].into_iter().chain(reworded) {
        let (mut work, corrected) = (done(LESSON), LESSON.replace(old, new));
        let [row] = &marked(&[&work], Some(&corrected))[..] else { panic!("{new}") };
        assert!(row[1..3] == ["2 of 2", "1 of 1"] && row[3].contains("differs"), "{new}: {row:?}");

        assert_eq!(open(&mut work, &corrected), Some(Vec::new()), "{new}");
        assert_eq!(work.texts.len(), 1, "{new}");
        assert_eq!(marked(&[&work], Some(&corrected))[0][1..], ["2 of 2", "1 of 1", ""], "{new}");
    }
}

#[test]
fn an_answer_to_what_is_no_longer_asked_is_named_and_not_marked_wrong() {
    let turned = LESSON
        .replace("variance falls", "variance rises")
        .replace("[x] shrink\n- [ ] grow", "[ ] shrink\n- [x] grow");
    let harder = turned.replace("over/0.9?variance=0.05", "over/0.98?variance=0.005");
    let mut work = done(LESSON);
    assert!(
        marked(&[&work], Some(&turned))[0][3].contains("“shrink”, made for “As the variance falls")
    );
    let lost = open(&mut work, &harder).unwrap();
    assert!(
        lost.len() == 2 && lost[0].contains("“shrink”") && lost[1].contains("task"),
        "{lost:?}"
    );
    assert_eq!(work.answers(OWN, 1).unwrap().predictions, [4].into());
    assert!(work.answers(OWN, 2).unwrap().solved(1).is_none());
}

#[test]
fn an_answer_is_never_moved_to_a_question_that_only_looks_like_its_own() {
    let question = |of: &str, choices: &str| {
        format!("As the variance falls, what does {of} do?\n\n{choices}\n\n")
    };
    let (rises, falls) = ("- [x] rises\n- [ ] falls", "- [ ] rises\n- [x] falls");
    let lesson = |questions: &[String]| {
        format!("# T\n\n## One\n\n#/two-level\n\n{}### Why\n\nSo.", questions.concat())
    };
    let mut work = Work::default();
    open(
        &mut work,
        &students_copy::of(&lesson(&[question("lag-1", rises), question("the ESS", falls)])),
    );
    work.answers_mut(OWN, 1).predictions = [1, 4].into();
    for (questions, kept) in [
        (vec![question("the effective size", falls)], 0),
        (vec![question("the effective size", falls), question("the autocorrelation", rises)], 0),
        (vec![question("lag-1", rises), question("the error", rises)], 1),
    ] {
        let [_, predictions, _, problems] = &marked(&[&work], Some(&lesson(&questions)))[0];
        assert!(
            predictions.starts_with(&kept.to_string())
                && problems.contains("made for “As the variance falls, what does the ESS"),
            "{problems}"
        );
        let mut work = work.clone();
        open(&mut work, &students_copy::of(&lesson(&questions)));
        assert_eq!(work.answers(OWN, 1).unwrap().predictions.len(), kept);
    }
}

#[test]
fn opening_the_wrong_copy_destroys_nothing() {
    let (mut work, second_stop) = (done(LESSON), LESSON.find("## Your turn").unwrap());
    work.answers_mut(OWN, 1).reasoning = "Because.".into();
    let (before, draft) = (
        work.clone(),
        format!("# Ridges\n\n{}", &LESSON[second_stop..])
            .replace("turn\n", "turn\n\n#/two-level?sampler=sufficient\n"),
    );
    assert_eq!(open(&mut work, &draft).unwrap().len(), 3);
    assert_eq!(Work::parse(&work.write()).as_ref(), Some(&work));
    assert_eq!(Document::Course(work.clone()).html().unwrap().matches("Your file").count(), 1);
    assert_eq!(marked(&[&work], Some(LESSON)).len(), 1);
    assert_eq!(marked(&[&work], Some(LESSON))[0][1..3], ["2 of 2", "1 of 1"]);

    let mut removed = work.clone();
    removed.forget(&work.own);
    assert!(removed.texts.is_empty() && removed.lessons.is_empty());
    open(&mut work, LESSON);
    assert_eq!(work, before);
}

#[test]
fn a_lesson_file_that_marked_nothing_and_text_that_may_give_answers_away_are_pointed_out() {
    let other = LESSON.replace("# Ridges", "# Valleys").replace("the chain", "it");
    assert!(
        marked(&[&done(LESSON)], Some(&other))[1][3]
            .contains("no hand-in has its title, “Valleys”")
    );
    let task_under_why = Handout::of(&LESSON.replace("## Your turn", "")).unwrap();
    assert!(task_under_why.doubts[0].contains("“Why” stays"));
    let leaky = LESSON
        .replace("reason.", "reason.\n\n### The algebra\n\n<!-- hidden\nanswer -->")
        .replace("# Recap", "## Recap");
    let Handout { text, doubts, .. } = Handout::of(&leaky).unwrap();
    assert!(
        !text.contains("answer") && doubts.len() == 2 && doubts[0].contains("“The algebra” stays"),
        "{doubts:?}"
    );
}

#[test]
fn another_lesson_under_the_same_title_takes_nothing_over() {
    let mut work = done(LESSON);
    assert_eq!(
        open(
            &mut work,
            "# Ridges\n\n## Narrow\n\n#/probit\n\nIs Finney’s slope positive?\n\n- [x] yes\n- [ ] no"
        ),
        None
    );
    assert_eq!((work.texts.len(), work.lessons.len()), (2, 1));
}

#[test]
fn work_on_two_copies_makes_one_row_and_a_class_on_two_is_pointed_out() {
    let (mut both, later) = (done(LESSON), done(&LESSON.replace("the chain", "the sampler")));
    let rows = marked(&[&both, &later], None);
    assert!(
        rows.iter().all(|row| row[1] == "2 of 2" && row[3].contains("2 different copies")),
        "{rows:?}"
    );
    both.texts.extend(later.texts);
    both.lessons.extend(later.lessons);
    for master in [None, Some(LESSON)] {
        let rows = marked(&[&both], master);
        assert!(rows.len() == 1 && rows[0][1..3] == ["2 of 2", "1 of 1"], "{rows:?}");
    }
}

#[test]
fn a_students_copy_holds_no_answers_and_is_marked_against_the_lecturers() {
    let by_reference = LESSON.replace("(task:lag1/1/over/0.9?variance=0.05)", "[slow]")
        + "\n[slow]: task:lag1/1/over/0.9?variance=0.05\n";
    for master in
        [LESSON, &LESSON.replace('\n', "\r\n"), &LESSON.replace("[x]", "[X]"), &by_reference]
    {
        let Handout { text, link, .. } = Handout::of(master).unwrap();
        assert!(
            ["[x]", "[X]", "secret", "0.05"].iter().all(|answer| !text.contains(answer)),
            "{text}"
        );
        assert_eq!(students_copy::unpack(&link.unwrap()).unwrap(), text.as_bytes());
        let work = done(&text);
        assert_eq!(marked(&[&work], Some(master)), [["Ridges", "2 of 2", "1 of 1", ""]]);
        let alone = &marked(&[&work], None)[0];
        assert!(alone[1] == "2 made" && alone[3].contains("Add your lesson file"), "{alone:?}");
    }
    let mut lecturers = done(LESSON);
    open(&mut lecturers, &Handout::of(LESSON).unwrap().text);
    assert!(lecturers.texts.values().any(|text| text == LESSON));
}

#[test]
fn each_lesson_of_the_course_can_be_handed_out_as_a_link() {
    for (id, text) in catalogue::COURSE {
        let handout = Handout::of(text).unwrap();
        let [full, copy] = [*text, &handout.text].map(|text| Lesson::parse(id, text).unwrap());
        assert!(
            handout.link.is_some() && copy.is_copy_of(&full) && !handout.text.contains("### Why"),
            "{id}"
        );
        assert!(
            catalogue::lessons(catalogue::COURSE)
                .all(|other| other.id == *id || !copy.is_copy_of(&other))
        );
    }
}

#[test]
fn a_link_that_is_cut_short_or_unpacks_to_too_much_is_refused() {
    let link = Handout::of(LESSON).unwrap().link.unwrap();
    for length in 0..link.len() {
        assert!(students_copy::unpack(&link[..length]).is_err(), "{length}");
    }
    let bomb = students_copy::link(&format!("{LESSON}{}", " ".repeat(3_000_000))).unwrap();
    let unpacked = students_copy::unpack(&bomb).unwrap();
    assert!(unpacked.len() == 1_000_001 && own::read(&unpacked).unwrap_err().contains("1 MB"));
    assert!(students_copy::unpack(&link.replace("v=1", "v=2")).unwrap_err().contains("newer"));
}

#[test]
fn the_courses_lessons_are_marked_by_title_and_in_order() {
    let mut work = Work::default();
    ["centring", "gibbs"].iter().for_each(|id| _ = work.answers_mut(id, 1));
    let titles = Vec::from_iter(marked(&[&work], None).into_iter().map(|[title, ..]| title));
    assert_eq!(titles, ["1. What is a Gibbs step?", "6. Sufficient against ancillary"]);
}
