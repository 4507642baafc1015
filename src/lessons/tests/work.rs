//! A student's work: kept, handed in, and shown back.

use crate::lessons::{
    Document, OWN, hand_in,
    work::{Solution, Work},
};

proptest::proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn any_work_survives_storage_and_handing_in(name in "\\PC{0,20}", reasoning in "(?s).{0,40}", text in "(?s).{0,40}", choice in 0..4usize) {
        let mut work = Work { name, ..Work::default() };
        work.open_own(text);
        work.answers_mut("gibbs", 2).predictions = [choice, 3].into();
        let answers = work.answers_mut(OWN, 1);
        answers.reasoning = reasoning;
        answers.tasks.insert(1, Solution { link: "#/two-level?v=1&variance=2".into(), was_shown: choice > 1 });
        proptest::prop_assert_eq!(Work::parse(&work.write()), Some(work.clone()));
        proptest::prop_assert_eq!(hand_in::parse(&hand_in::write(&work)), Ok(Work { own: String::new(), ..work }));
    }
}

#[test]
fn a_later_versions_work_is_left_alone() {
    assert_eq!(Work::parse("v=3&name=A"), None);
    let later = r#"{"format": "mixwell-hand-in", "version": 3}"#;
    assert!(hand_in::parse(later).unwrap_err().contains("newer Mixwell"));
}

#[test]
fn the_course_ticks_a_lesson_and_says_where_to_go_on() {
    let mut work = Work::default();
    let course = |work: &Work| Document::Course(work.clone()).html().unwrap();
    assert!(!course(&work).contains("Go on"));
    (1..=4).for_each(|stop| work.answers_mut("gibbs", stop).predictions = [1].into());
    assert!(course(&work).contains("3 of 4 stops done") && course(&work).contains("step?, stop 4"));
    work.answers_mut("gibbs", 4).tasks.entry(1).or_default().link = "#/two-level".into();
    assert!(course(&work).contains("✓ Done") && course(&work).contains(", stop 1"));
}
