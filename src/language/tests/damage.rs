//! Sound models and data, damaged at random, are refused or run. Neither panics.

use super::*;
use crate::{
    labs::own::examples::EXAMPLES,
    random::{Stream, index},
};
use std::{
    fs,
    time::{Duration, Instant},
};

const PIECES: &str = "( ) [ ] { } , ; : ~ <- = - + * / ^ %*% [] [,] () 0 1 -1 2 0.5 1e308 1e-320 1e5 NA null Inf i N y mu for in data var T(0,) T(,1) \
    I(1,2) dnorm dcat dmnorm dwish ddirch dmulti dinterval dflat() dunif dbin dpois dt dgamma sum sort inverse logdet rank t c rep dim length step \
    round ifelse max log exp logit pnorm list structure matrix .Dim 1:0 2:3 \" # /* é \n";

pub fn sound_sources() -> Vec<Source> {
    let mut paths = Vec::from_iter(
        fs::read_dir("tests/reference/models").unwrap().map(|entry| entry.unwrap().path()),
    );
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "bug"));
    paths.sort();
    let read = |path: std::path::PathBuf| {
        source(
            &fs::read_to_string(&path).unwrap(),
            &fs::read_to_string(path.with_extension("json")).unwrap(),
        )
    };
    EXAMPLES.iter().map(|example| example.source()).chain(paths.into_iter().map(read)).collect()
}

/// Drops, repeats, replaces or adds a word or a sign. A word is most often replaced by another of the text.
fn damage(text: &str, rng: &mut Stream) -> String {
    let characters = Vec::from_iter(text.chars());
    let pieces = Vec::from_iter(PIECES.split(' ').filter(|piece| !piece.is_empty()));
    let is_in_word = |letter: &char| letter.is_alphanumeric() || *letter == '.';
    let mut words = Vec::from_iter(
        characters.chunk_by(|a, b| is_in_word(a) && is_in_word(b)).map(String::from_iter),
    );
    words.push(String::new());
    let named = Vec::from_iter(
        (0..words.len()).filter(|&word| words[word].chars().all(|letter| is_in_word(&letter))),
    );
    let ([place, other], piece) =
        ([(); 2].map(|()| index(words.len(), rng)), pieces[index(pieces.len(), rng)]);
    let [word, twin] = [(); 2].map(|()| named[index(named.len(), rng)]);
    match index(8, rng) {
        0 => drop(words.remove(place)),
        1 => words.insert(place, words[other].clone()),
        2 => words.insert(place, piece.into()),
        3 => words[word] = format!("{piece}({})", words[word]),
        4 | 5 => words[word] = piece.into(),
        _ => words[word] = words[twin].clone(),
    }
    words.concat()
}

/// `MIXWELL_FUZZ_SECONDS` makes a fuzzer of it, which goes on for that long.
#[test]
fn no_damage_to_a_model_or_its_data_causes_a_panic() {
    let seconds = std::env::var("MIXWELL_FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
    let mut sources = sound_sources();
    let began = Instant::now();
    let rng = &mut random::stream(seconds, "damage", 0);
    let in_r = "list(N = 2L, y = c(1, NA), M = structure(.Data = c(2, 0, 0, 1), .Dim = c(2, 2)), w = rep(1:2, 1), A = matrix(0, 2, 2))";
    let model = "for (i in 1:N) { y[i] ~ dnorm(b[i] + A[i, 1], w[i]) } b[1:2] ~ dmnorm(w, M)";
    sources.extend(vec![
        Source {
            inits: "b <- c(0, 1)".into(),
            monitor: "b[1:2],y".into(),
            axes: "b[1],b[2]".into(),
            ..source(model, in_r)
        };
        8
    ]);
    let mut cases = 0;
    let mut accepted = 0;
    let mut slowest = Duration::ZERO;
    while cases < 3_000 || began.elapsed().as_secs() < seconds {
        let mut source = sources[index(sources.len(), rng)].clone();
        let started = Instant::now();
        for _ in 0..=index(2, rng) {
            let field = [0, 0, 0, 0, 1, 1, 2, 3, 4]
                [index(if source.inits.is_empty() { 6 } else { 9 }, rng)];
            source.set(Source::KEYS[field], &damage(source.fields()[field], rng));
        }
        let run = || match Compiled::new(&source, &request(&["nuts-non-centred"])).map(Arc::new) {
            Err(fault) => source.explain(&fault).is_empty(),
            Ok(model) => {
                let samplers = if model.generals[0].smooth.is_ok() {
                    &["asis", "nuts-non-centred"][..]
                } else {
                    &["asis"]
                };
                samplers.iter().all(|id| {
                    !after(&scan(&model, id), 1, &mut random::stream(1, "", 0)).is_empty()
                })
            }
        };
        accepted +=
            usize::from(std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{source:#?}")));
        (cases, slowest) = (cases + 1, slowest.max(started.elapsed()));
    }
    println!("{cases} cases, of which {accepted} ran. The slowest took {slowest:?}.");
    assert!((cases / 20..cases * 9 / 10).contains(&accepted), "{accepted} of {cases}");
}
