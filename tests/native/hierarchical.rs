use crate::harness::*;

#[test]
fn every_sampler_and_the_quadrature_match_the_reference() {
    let one_at_a_time =
        "--sampler custom:steps=impute,ancillary-mu,ancillary-tau,sufficient-mu,sufficient-tau";
    let joint = "--sampler sufficient --sampler ancillary --sampler alternating --sampler asis";
    assert_reference_posteriors("hierarchical", &format!("{joint} {one_at_a_time} --draws 100000"));
}

#[test]
fn the_winner_flips_with_the_standard_errors_and_asis_is_never_far_behind() {
    let ess = |scale| {
        figures(&race(&format!("hierarchical --set scale={scale} --draws 10000")), "mu", "ess_bulk")
    };
    let ([centred, non_centred, _, asis], [precise_centred, precise_non_centred, _, precise_asis]) =
        (ess(1.0), ess(0.1));
    assert!(non_centred > 5.0 * centred && asis > 0.9 * non_centred);
    assert!(precise_centred > 5.0 * precise_non_centred && precise_asis > 0.9 * precise_centred);
    assert_on_target("hierarchical --set scale=0.2 --draws 20000");
}
