use crate::harness::*;

#[test]
#[ignore = "long"]
fn the_best_alpha_of_table_1_is_the_one_nearest_the_em_optimum() {
    let table =
        json("sweep student-t --study table-1 --values 0,0.1,0.2,0.3,0.4,0.5,0.6 --draws 250000");
    for (line, best) in list(&table["lines"]).iter().zip([0.5, 0.3, 0.2, 0.1]) {
        assert_eq!(
            (number(line, "best"), line["best_is_clear"].as_bool()),
            (best, Some(true)),
            "{line}"
        );
    }
}

#[test]
fn figure_1_rises_from_the_best_rate_to_the_standard_samplers() {
    let figure = json("sweep student-t --study figure-1");
    for lines in list(&figure["lines"]).chunks(2) {
        let (marginal, standard) = (list(&lines[0]["cells"]), &lines[1]["cells"][0]);
        let gap = |cell| {
            (number(standard, "estimate") - number(cell, "estimate"))
                / number(cell, "mcse").hypot(number(standard, "mcse"))
        };
        assert!(
            gap(&marginal[0]) > STANDARD_ERRORS && gap(&marginal[7]).abs() < STANDARD_ERRORS,
            "{lines:?}"
        );
    }
}

/// With n = 100 the posterior is close to normal, where the two fractions are equal.
#[test]
fn the_bayesian_fraction_of_missing_information_is_near_ems() {
    let arguments = "--data t4 --set nu=4 --sampler conditional --knob alpha --draws 10000";
    let sweep = json(&format!("sweep student-t {arguments} --score missing-information"));
    for cell in list(&sweep["lines"][0]["cells"]) {
        assert!((number(cell, "estimate") - number(cell, "theory")).abs() < 0.03, "{cell}");
    }
}

#[test]
fn a_cell_that_cannot_be_computed_says_why_and_spares_the_others() {
    let sweep = json(
        "sweep student-t --sampler marginal --sampler asis --knob gamma --values -100,0,20 --score bias",
    );
    let cells = list(&sweep["lines"][0]["cells"]);
    assert!(
        cells[0]["estimate"].is_null()
            && cells[0]["note"].as_str().unwrap().contains("must exceed")
    );
    assert_eq!([&cells[1]["verdict"], &cells[2]["verdict"]], ["on target", "too large"]);
    assert_eq!(list(&sweep["lines"][1]["cells"]).len(), 1, "ASIS has no γ, so one cell serves");
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    for command in
        ["sweep student-t --knob nu --score ess", "run student-t --sampler marginal --out -"]
    {
        assert_eq!(
            text(&format!("{command} --threads 1")),
            text(&format!("{command} --threads 3"))
        );
    }
}

#[test]
fn a_cell_that_is_off_target_or_has_not_converged_is_never_the_best() {
    let command = "sweep student-t --sampler marginal --knob gamma --values 0,20,50";
    let line = &json(command)["lines"][0];
    let lag1 = |place: usize| number(&line["cells"][place], "estimate");
    assert!(lag1(2) < lag1(0), "a wrong chain mixes better: {line}");
    assert_eq!(number(line, "best"), 0.0);
    assert_eq!(text(command).matches("off target").count(), 2);

    let command =
        "sweep two-level --sampler sufficient --knob variance --values 0.001,0.002 --draws 200";
    assert!(json(command)["lines"][0]["best"].is_null());
    assert_eq!(text(command).matches("not converged").count(), 2);
}
