//! `mixwell mark`.

use crate::harness::*;

const HANDED_IN: &str = include_str!("../released/hand-in-1.json");

fn marks(files: &[(&str, &str)]) -> Vec<Row> {
    let paths = Vec::from_iter(files.iter().map(|(name, text)| scratch_file(name, text)));
    rows(&text(&format!("mark --csv {}", paths.join(" "))))
}

#[test]
fn each_task_is_run_again_and_a_damaged_file_spoils_no_other() {
    let edited = |from, to| HANDED_IN.replace(from, to);
    let marks = marks(&[
        ("good.json", HANDED_IN),
        ("cut.json", &HANDED_IN[..200]),
        ("unsolved.json", &edited("variance=0.05", "variance=0.5")),
        ("reseeded.json", &edited("variance=0.05", "variance=0.05&seed=1")),
        ("shown.json", &edited("false", "true")),
        ("formula.json", &edited("Student 1", "=1+1")),
    ]);
    let column = |name| Vec::from_iter(marks.iter().map(|row| row.text(name)));
    assert_eq!(column("tasks_solved"), ["1", "", "0", "0", "0", "1"]);
    assert_eq!(column("tasks_shown"), ["0", "", "0", "0", "1", "0"]);
    let first = ["predictions_right", "predictions_made", "predictions", "reasoning", "problems"]
        .map(|name| marks[0].text(name));
    assert_eq!(first, ["1", "2", "4", "4: The moves are short.", ""]);
    assert!(marks[1].text("file").ends_with("cut.json"));
    for (row, cause) in
        [(1, "damaged"), (2, "stop 4: its link gives"), (3, "more than the stop allows")]
    {
        assert!(marks[row].text("problems").contains(cause), "{}", marks[row].text("problems"));
    }
    assert_eq!(marks[5].text("name"), "'=1+1");
}

#[test]
fn a_lecturers_own_file_outranks_a_students_copy() {
    let lesson = "# Mine\n\n## One\n\n#/two-level?sampler=sufficient\n\n- [x] yes\n- [ ] no\n\n[Slow it](task:lag1/1/over/0.9?variance=0.05)\n";
    let stops = serde_json::json!([{"stop": 1, "prediction": 1, "reasoning": "", "tasks": [{"task": 1, "link": "#/two-level?sampler=sufficient&variance=0.5", "shown": false}]}]);
    let easier = lesson.replace("over/0.9", "over/0.1");
    let file = serde_json::json!({"format": "mixwell-hand-in", "version": 1, "name": "", "lessons": [{"id": "own", "text": easier, "stops": stops}]}).to_string();
    assert_eq!(marks(&[("copy.json", &file)])[0].text("tasks_solved"), "1");
    let marked = &marks(&[("copy.json", &file), ("mine.md", lesson)])[0];
    assert_eq!(
        ["lesson", "predictions_right", "tasks_solved"].map(|name| marked.text(name)),
        ["Mine", "1", "0"]
    );
}
