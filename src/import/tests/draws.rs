use super::*;
use crate::import::draws::{Draws, Layout, Opened};

type Named = (String, Vec<Vec<f64>>);

pub fn open(texts: &[&str], layout: Layout) -> Result<Draws, String> {
    Opened::read(&Vec::from_iter(texts.iter().map(file)), &Dialect::default(), &layout, &|_| ())
        .draws
}

fn draws(texts: &[&str]) -> Result<Vec<Named>, String> {
    let draws = open(texts, Layout::default())?;
    Ok(draws.variables.into_iter().map(|variable| (variable.name, variable.chains)).collect())
}

#[test]
fn every_layout_gives_the_same_chains() {
    let layouts: [&[&str]; 5] = [
        &[".chain,.iteration,.draw,a,b[1]\n1,1,1,0.5,5\n1,2,2,0.25,6\n2,1,3,3,7\n2,2,4,4,8\n"],
        &["iter chain a b[1]\n1 0 0.5 5\n1 1 3 7\n2 0 0.25 6\n2 1 4 8\n"],
        &["a;b[1]\n0,5;5\n0,25;6\n", "b[1],a\n7,3\n8,4\n9,9\n"],
        &["11 0.5\n12 0.25\n11 5\n12 6\n", "a 1 2\nb[1] 3 4\n", "11 3\n12 4\n11 7\n12 8\n"],
        &[
            "# save_warmup = 1\nlp__,energy__,a,b.1\n0,0,9,9\n# Adaptation terminated\n0,0,0.5,5\n0,0,0.25,6\n# Elapsed\n",
            "# num_warmup = 3\n# thin = 2\n# save_warmup = true\nlp__,energy__,a,b.1\n0,0,9,9\n0,0,9,9\n0,0,3,7\n0,0,4,8\n",
        ],
    ];
    let expected = [
        ("a".into(), vec![vec![0.5, 0.25], vec![3.0, 4.0]]),
        ("b[1]".into(), vec![vec![5.0, 6.0], vec![7.0, 8.0]]),
    ];
    for texts in layouts {
        let mut found = draws(texts).unwrap();
        found.retain(|variable| variable.0 != "lp__");
        assert_eq!(found, expected, "{texts:?}");
    }
    assert_eq!(draws(&["chain1,chain2\n1,3\n2,4\n"]).unwrap()[0].1, [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn files_that_do_not_belong_together_are_refused() {
    for (texts, cause) in [
        (&["a,b\n1,2\n", "a,c\n1,2\n"][..], "it has no “b”"),
        (&["a 1 2\n"], "needs its chain files"),
        (&["a 1 3\n", "1 0.5\n2 0.7\n"], "the index describes 3 rows"),
        (&["a\n1\nx\n2\n"], "row 3, column “a”"),
    ] {
        assert!(draws(texts).unwrap_err().contains(cause), "{texts:?}: {:?}", draws(texts));
    }
}
