//! Models in the BUGS language, against JAGS's answers.

use crate::{harness::*, typed::*};

const FORMS: &str = "--sampler as-written --sampler non-centred --sampler asis";

#[test]
#[ignore = "long"]
fn the_examples_match_jags_under_every_sampler_and_interweaving_keeps_up_with_the_better_form() {
    let models = models("example-posteriors.csv");
    assert_eq!(models.len(), 17);
    for rows in models {
        let (name, model) = (rows[0].text("model"), of_folder("data/models", &rows));
        // The sd of the gap in `eyes` comes partly from rare visits to one group, which a short run misses.
        let race = race(&format!("{model} {} --draws 25000", fitting_samplers(&model)));
        race.iter().for_each(|sampler| assert_matches(sampler, &rows));
        if ["eight_schools", "rats", "seeds", "pump", "nile"].contains(&name) {
            let [written, held, both] = [0, 1, 2].map(|place| least_ess(&race[place]));
            assert!(both > 0.8 * written.max(held), "{name}: {written}, {held} and {both}");
            let least = [("eight_schools", 350.0), ("nile", 30.0)]
                .into_iter()
                .find(|&(model, _)| model == name);
            assert!(both / 100.0 > least.map_or(0.0, |(_, least)| least), "{name}: {both}");
        }
    }
}

#[test]
#[ignore = "long"]
fn twenty_other_models_match_jags_in_every_form() {
    let models = models("models/posteriors.csv");
    assert_eq!(models.len(), 20);
    for rows in models {
        let model = of_folder("tests/reference/models", &rows);
        let race = race(&format!("{model} {} --draws 12000", fitting_samplers(&model)));
        race.iter().for_each(|sampler| assert_matches(sampler, &rows));
    }
}

#[test]
fn the_general_samplers_match_or_say_why_they_cannot_run() {
    let models = models("example-posteriors.csv");
    for (name, sampler) in [
        ("darwin", "metropolis"),
        ("eight_schools", "nuts-non-centred"),
        ("pump", "nuts"),
        ("motorettes", "nuts"),
        ("jaws", "nuts"),
        ("occupancy", "nuts"),
    ] {
        let rows = models.iter().find(|rows| rows[0].text("model") == name).unwrap();
        assert_matches(
            &race(&format!("{} --sampler {sampler}", of_folder("data/models", rows)))[0],
            rows,
        );
    }
    assert_refused("run #/model?example=coal --sampler nuts", "“last” is discrete");
}

#[test]
#[ignore = "long"]
fn the_code_to_take_home_has_the_same_posterior() {
    let examples = models("example-posteriors.csv").into_iter().map(|rows| ("data/models", rows));
    let others =
        models("models/posteriors.csv").into_iter().map(|rows| ("tests/reference/models", rows));
    let wanted = [
        "eight_schools",
        "seeds",
        "pump",
        "lasso",
        "logistic-abilities",
        "lognormal-rates",
        "exponential-waits",
        "t-trials",
    ];
    for (folder, rows) in
        examples.chain(others).filter(|(_, rows)| wanted.contains(&rows[0].text("model")))
    {
        let (name, code) =
            (rows[0].text("model"), text(&format!("code {}", of_folder(folder, &rows))));
        assert!(code.contains("z."));
        let model = arguments(
            &scratch_file(&format!("{name}.bug"), code),
            &format!("{folder}/{name}.json"),
            &rows,
        );
        assert_matches(&race(&format!("{model} --sampler as-written --draws 20000"))[0], &rows);
    }
    assert_refused("code #/model?example=darwin", "no layer");
}

#[test]
fn as_the_errors_grow_the_two_forms_cross_with_interweaving_above_both() {
    let [precise, vague] = [0.1, 2.0].map(|k| {
        figures::<3>(&race(&format!("model {FORMS} --set k={k} --draws 10000")), "tau", "ess_bulk")
    });
    assert!(precise[0] > 5.0 * precise[1] && vague[1] > 5.0 * vague[0], "{precise:?} {vague:?}");
    assert!(
        [precise, vague].iter().all(|sizes| sizes[2] > 0.9 * sizes[0].max(sizes[1])),
        "{precise:?} {vague:?}"
    );
}

#[test]
fn a_model_with_no_layer_says_so_and_runs_as_written() {
    for sampler in race(&format!("#/model?example=darwin {FORMS} --draws 100")) {
        assert!(sampler["remarks"][0].as_str().unwrap().contains("no layer"));
        assert_eq!(sampler["steps"][1]["note"], "(conjugate: gamma)");
    }
}

#[test]
fn a_link_and_a_saved_experiment_make_the_files_draws() {
    let model =
        scratch_file("mean.txt", "model { m ~ dflat() for (i in 1:N) { y[i] ~ dnorm(m, 1) } }");
    for count in [4, 5_000] {
        let table = String::from_iter((0..count).map(|row| format!("{}\n", row % 4)));
        let (data, saved) = (scratch_file("mean.csv", format!("y\n{table}")), scratch("mean.json"));
        let summary = json(&format!("run {model} --data {data} --save {}", saved.display()));
        assert_estimates(variable(&summary["samplers"][0], "m"), "mean", 1.5);
        let first = draws(&format!("{model} --data {data}"), "m");
        assert_eq!(draws(&saved.display().to_string(), "m"), first);
        assert_eq!(
            summary["link"].as_str().map(|link| draws(link, "m")),
            (count == 4).then_some(first)
        );
    }
}

#[test]
fn a_fault_names_its_file_line_and_column() {
    let (model, data) = (
        scratch_file("faulty.bug", "model {\n  m ~ dnrom(0, 1)\n}"),
        scratch_file("faulty.R", "y <- c(1,\n oops)"),
    );
    assert_refused(
        &format!("run {model}"),
        "faulty.bug, line 2, column 7: There is no distribution `dnrom`. Did you mean `dnorm`?",
    );
    assert_refused(
        &format!("run data/models/darwin.bug --data {data}"),
        "faulty.R, line 2, column 2",
    );
    assert_refused("run model --monitor theta[9]", "The model has `theta[1:8]`");
    assert_refused("run probit --monitor beta", "only with a model of your own");
    assert_refused("run missing.bug", "cannot read missing.bug");
}
