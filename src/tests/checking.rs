//! What a lab draws as it opens passes the check that the menu of Check draws makes of it.

use super::*;
use crate::{
    import::{File, draws::Opened},
    report::quantity::Report,
    run::exact::Exact,
};
use rayon::prelude::*;

#[test]
fn every_labs_own_draws_pass_against_its_opening() {
    let checks = LABS.par_iter().map(|lab| {
        let opening = Page::opening(lab).experiment;
        let exact = Exact::of(&experiment(&opening.posterior.link()).posterior.target()).unwrap();
        if exact.quantities().is_empty() {
            return 0;
        }
        let trial = opening.trial(&SamplerChoice::new(&lab.reference));
        let (run, mut bytes) = (trial.run(trial.build().unwrap().as_ref()), Vec::new());
        run.write_csv(&mut bytes, 0..run.csv_rows()).unwrap();
        let files = [File { name: "draws.csv".into(), bytes }];
        let draws =
            Opened::read(&files, &Default::default(), &Default::default(), &|_| ()).draws.unwrap();
        let mut checked = 0;
        for variable in &draws.variables {
            if let Some(check) = Report::of(&variable.after(0), exact.get(&variable.name)).check {
                assert!(!check.verdict.is_miss(), "{lab:?} {}: {check}", variable.name);
                checked += 1;
            }
        }
        assert!(checked > 0, "{lab:?}");
        1
    });
    assert!(checks.sum::<usize>() > LABS.len() / 2);
}
